"""Exchanging branches and tags with another store."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

from fgraph.core.messages import FGraphWarning, FormatError, InvalidError, brief
from fgraph.store.commits import Record
from fgraph.store.databases import Location
from fgraph.store.history import History
from fgraph.store.refs import Kind, Remote, StaleHeadError, is_name
from fgraph.store.transfer import transfer


def clone(origin: Location, location: Location) -> None:
    with closing(History(origin, create=False)) as source, _created(location) as target:
        _clone(source, target)


def _clone(source: History, target: History) -> None:
    _check_distinct(source, target)
    with source.database.transaction(), target.database.transaction(write=True):
        if target.refs.heads() or target.commits.starting_with(""):
            cause = "there is a store with commits here already; pull into it, or name a new one"
            raise InvalidError(f"{target.database.name}: {cause}")
        branches, tags = _refs(source, "branch"), _refs(source, "tag")
        transfer(source, target, [*branches.values(), *tags.values()])
        for name, digest in branches.items():
            target.refs.create("branch", name, digest)
        for name, digest in tags.items():
            target.refs.create("tag", name, digest)
        target.refs.note_fetched("origin", branches, is_all=True)
        target.refs.set_origin(source.database.location.absolute)


def fetch(own: History, other: History) -> dict[str, Record]:
    """Take in all its branches and its new tags. Returns the former, by names like origin/main."""
    _check_distinct(own, other)
    with own.database.transaction(write=True), other.database.transaction():
        branches = _refs(other, "branch")
        tags = _new_tags(_refs(other, "tag"), own)
        transfer(other, own, [*branches.values(), *tags.values()])
        for name, digest in tags.items():
            own.refs.create("tag", name, digest)
        remote = _called(own, other)
        own.refs.note_fetched(remote, branches, is_all=True)
        return {f"{remote}/{name}": own.commits[digest] for name, digest in branches.items()}


def push(own: History, other: History, branch: str) -> Record:
    """Move its branch forward to ours, with the tags of what it then has. Returns its head."""
    _check_distinct(own, other)
    with other.database.transaction(write=True), own.database.transaction():
        head, old = own.commits[own.refs.require("branch", branch)], other.head(branch)
        if old and not (old.digest in own.commits and own.commits.leads_to(old, [head.digest])):
            if not _has_only_merged(other, head, old):
                raise StaleHeadError(
                    f"{other.database.name}: its branch {brief(branch)} has commits that yours "
                    "lacks; pull first, and then push again"
                )
            head = old
        transfer(own, other, [head.digest])
        other.refs.move(branch, old.digest if old else None, head.digest)
        held = {name: at for name, at in own.refs.all("tag").items() if at in other.commits}
        for name, digest in _new_tags(held, other).items():
            other.refs.create("tag", name, digest)
        is_origin = _called(own, other) == "origin"
    with suppress(PermissionError), own.database.transaction(write=is_origin):
        if is_origin and head.digest in own.commits:
            own.refs.note_fetched("origin", {branch: head.digest}, is_all=False)
    return head


@contextmanager
def _created(location: Location) -> Iterator[History]:
    """If the file did not exist, a failure leaves none."""
    is_new = not location.is_url and not os.path.lexists(location.name)
    try:
        with closing(History(location, create=True)) as history:
            yield history
    except BaseException:
        if is_new:
            with suppress(OSError):
                os.unlink(location.name)
        raise


def back_up(own: History, location: Location) -> None:
    with _created(location) as copy:
        if own.database.identity() == copy.database.identity():
            raise InvalidError(f"{location.name}: a store cannot be its own backup")
        with copy.database.transaction():
            heads = [*copy.refs.all("branch").values(), *copy.refs.all("tag").values()]
            origin = copy.refs.origin()
        with own.database.transaction():
            if origin and (origin == own.database.location.absolute or not own.refs.origin()):
                raise InvalidError(f"{location.name} is a clone, not a backup; name another store")
            if not all(head in own.commits for head in heads):
                raise InvalidError(
                    f"{location.name} has commits that {own.database.name} lacks; "
                    "remove it first, or back up under another name"
                )
            own.database.copy_to(copy.database)


def _has_only_merged(other: History, head: Record, theirs: Record) -> bool:
    """Then pulling may well add nothing, and asking for it would go on for ever."""
    commits = other.commits
    is_ahead = head.digest in commits and commits.leads_to(head, [theirs.digest])
    return is_ahead and all(len(record.parents) > 1 for record in commits.since([head], theirs))


def _check_distinct(one: History, other: History) -> None:
    if one.database.identity() == other.database.identity():
        raise InvalidError(f"{other.database.name}: that is this very store")


def _called(own: History, other: History) -> Remote:
    return "origin" if own.refs.origin() == other.database.location.absolute else "fetched"


def _refs(history: History, kind: Kind) -> dict[str, bytes]:
    refs = history.refs.all(kind)
    for name, digest in refs.items():
        if not is_name(name) or type(digest) is not bytes:
            raise FormatError(f"the {kind} {brief(name)} is malformed", file=history.database.name)
    return refs


def _new_tags(tags: dict[str, bytes], target: History) -> dict[str, bytes]:
    taken = target.refs.all("branch") | target.refs.all("tag")
    for name, digest in tags.items():
        if taken.get(name, digest) != digest:
            message = f"{target.database.name} has another {brief(name)}, so that tag was left out"
            warnings.warn(message, FGraphWarning, stacklevel=4)
    return {name: digest for name, digest in tags.items() if name not in taken}
