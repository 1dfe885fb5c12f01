"""Exchanging branches and tags with another store. Each goes through the receiver's gate."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from functools import partial

from fgraph.core.messages import FormatError, InvalidError, NotFoundError, brief
from fgraph.store.commits import Record
from fgraph.store.databases import Location
from fgraph.store.history import History, Kind, Refs, Remote, is_name
from fgraph.store.merge import MergeResult
from fgraph.store.remote.births import created
from fgraph.store.remote.transfer import missing_commits, transfer
from fgraph.store.write import Gate, Move, Proposal, StaleHeadError, merges


def clone(origin: Location, location: Location) -> None:
    """Fill a store that has no commits with all the branches and tags of another."""
    with closing(History(origin, create=False)) as source, created(location) as target:
        _check_distinct(source, target)

        def propose() -> Proposal:
            if target.refs.heads() or target.commits.starting_with(""):
                cause = "there is a store with commits here already; pull into it, or name another"
                raise InvalidError(f"{target.name}: {cause}")
            branches, tags = _heads(source, "branch"), _heads(source, "tag")
            sent = missing_commits(source, target, [*branches.values(), *tags.values()])
            places = Refs.place_settings("origin", origin.absolute)
            places |= Refs.place_settings("clone", location.absolute)
            return Proposal(
                [*_new_refs("branch", branches), *_new_refs("tag", tags)],
                settings=_fetched("origin", branches) | places,
                transfer=partial(transfer, source, target, sent),
            )

        with source.database.transaction():
            Gate(target).publish(propose, is_quick=True)


def fetch(gate: Gate, other: History) -> dict[str, Record]:
    """Take in another store's branches and new tags, and return the former as origin/main etc."""
    own = gate.history
    _check_distinct(own, other)
    with own.database.transaction():
        remote = _remote_name(own, other)
    with other.database.transaction():
        branches, offered = _heads(other, "branch"), _heads(other, "tag")

        def propose() -> Proposal:
            tags, warnings = _tags_for(own, offered)
            sent = missing_commits(other, own, [*branches.values(), *tags.values()])
            gone = dict.fromkeys(x for x in own.refs.fetched() if x.startswith(f"{remote}/"))
            return Proposal(
                _new_refs("tag", tags),
                warnings=warnings,
                settings=gone | _fetched(remote, branches),
                transfer=partial(transfer, other, own, sent),
            )

        gate.publish(propose, is_quick=True)
    return {f"{remote}/{name}": head for name, head in branches.items()}


def pull(gate: Gate, other: History, request: merges.Request) -> MergeResult:
    """Fetch, and merge another store's branch into the one of that name, or start that."""
    branch = request.branch
    heads = {name.partition("/")[2]: (name, head) for name, head in fetch(gate, other).items()}
    if branch not in heads:
        raise NotFoundError(f"{other.name}: there is no branch {brief(branch)}")
    name, head = heads[branch]

    def start_branch() -> Proposal:
        with gate.history.database.transaction():
            if gate.history.refs.get("branch", branch):
                return Proposal()
            return Proposal(_new_refs("branch", {branch: gate.history.resolve(head.public())}))

    gate.publish(start_branch)
    description = request.description.with_defaults(f"Merge {name} into {branch}")
    return merges.merge(
        gate, head.public(), request._replace(description=description), is_pull=True
    )


def push(gate: Gate, other: History, branch: str, *, skips_rules: bool) -> Record:
    """Move another store's branch forward to ours, and return its head there.

    The tags of the commits that it then has go along.
    """
    own = gate.history
    _check_distinct(own, other)

    def propose() -> Proposal:
        head, old = own.required_head(branch), other.head(branch)
        if old and not (old.digest in own.commits and own.commits.leads_to(old, [head.digest])):
            if not _has_only_merged(other, head, old):
                missing_commits(own, other, [head])  # A pull is no help if it refuses those.
                raise StaleHeadError(
                    f"{other.name}: its branch {brief(branch)} has commits that yours lacks; "
                    "pull first, and then push again"
                )
            head = old
        sent = missing_commits(own, other, [head])
        arriving = {record.digest for record in sent}
        held = {
            name: own.commits[digest]
            for name, digest in own.refs.all("tag").items()
            if digest in arriving or digest in other.commits
        }
        tags, warnings = _tags_for(other, held)
        return Proposal(
            [Move("branch", branch, old, head), *_new_refs("tag", tags)],
            warnings=warnings,
            is_arrival=True,
            transfer=partial(transfer, own, other, sent),
            keeps_rules_of=() if skips_rules else ["old", "new"],
        )

    with own.database.transaction():
        head = Gate(other).publish(propose, is_quick=True).heads[0]
        is_origin = _remote_name(own, other) == "origin"

    def note_head() -> Proposal:
        is_known = head.digest in own.commits
        return Proposal(settings=_fetched("origin", {branch: head}) if is_known else {})

    if is_origin:
        with suppress(PermissionError):  # One may push from a store that one cannot write to.
            gate.publish(note_head, is_quick=True)
    return head


def _has_only_merged(other: History, head: Record, theirs: Record) -> bool:
    """Tell whether their head is ours and then only merges.

    Pulling those may well add nothing, so asking for a pull would go on for ever.
    """
    commits = other.commits
    is_ahead = head.digest in commits and commits.leads_to(head, [theirs.digest])
    return is_ahead and all(record.is_merge for record in commits.since([head], theirs))


def _check_distinct(one: History, other: History) -> None:
    if one.database.identity() == other.database.identity():
        raise InvalidError(f"{other.name}: that is this very store")


def _remote_name(own: History, other: History) -> Remote:
    return "origin" if own.refs.origin() == other.database.location.absolute else "fetched"


def _heads(source: History, kind: Kind) -> dict[str, Record]:
    refs = source.refs.all(kind)
    for name, digest in refs.items():
        if not is_name(name) or type(digest) is not bytes:
            raise FormatError(f"the {kind} {brief(name)} is malformed", file=source.name)
    return {name: source.commits[digest] for name, digest in refs.items()}


def _new_refs(kind: Kind, heads: Mapping[str, Record]) -> list[Move]:
    return [Move(kind, name, None, head) for name, head in heads.items()]


def _fetched(remote: Remote, branches: Mapping[str, Record]) -> dict[str, str]:
    """Return the settings that record where another store's branches stand."""
    return {f"{remote}/{name}": head.digest.hex() for name, head in branches.items()}


def _tags_for(
    target: History, tags: Mapping[str, Record]
) -> tuple[dict[str, Record], Sequence[str]]:
    """Return the tags that are new to a store, and warnings of those whose names are taken."""
    taken = target.refs.all("branch") | target.refs.all("tag")
    warnings = [
        f"{target.name} has another {brief(name)}, so that tag was left out"
        for name, head in tags.items()
        if taken.get(name, head.digest) != head.digest
    ]
    return {name: head for name, head in tags.items() if name not in taken}, warnings
