"""Copying a whole store, over nothing but an earlier backup.

A backup gets a **seal**, which is a hash of its commits and refs. While that still fits, all that
it holds was once in the store that it was made from, and nobody has worked in it since.
"""

from __future__ import annotations

import hashlib
import os
from functools import partial

from fgraph.core.messages import InvalidError, brief, warn
from fgraph.store.databases import Location
from fgraph.store.history import History
from fgraph.store.remote.births import created
from fgraph.store.write import Gate, Proposal

_SEAL = "backup"
_ADVICE = "back up under another name, or move that store away first"


def back_up(own: History, location: Location) -> None:
    with created(location) as copy:
        if own.database.identity() == copy.database.identity():
            raise InvalidError(f"{location.name}: a store cannot be its own backup")
        gate = Gate(copy)
        with own.database.transaction():
            gate.replace_with(own, partial(_check_replaceable, copy, own))
            seal = _seal_of(own) if own.database.has_current_format() else None
        if seal:
            gate.publish(lambda: Proposal(settings={_SEAL: seal}))


def _check_replaceable(copy: History, own: History) -> None:
    """Refuse a store that is in use as something else, or whose commits would be lost."""
    if _is_origin_of(own, copy):
        raise InvalidError(f"{copy.name} is the origin of {own.name}, not a backup; use push")
    if _is_origin_of(copy, own) or copy.refs.was_cloned_here():
        raise InvalidError(f"{copy.name} is a clone, not a backup; name another store")
    names = copy.refs.all("branch") | copy.refs.all("tag")
    is_sealed = copy.refs.settings().get(_SEAL) == _seal_of(copy)
    if not is_sealed and names and copy.refs.origin() != own.refs.origin():
        kind = "a clone" if copy.refs.origin() else "another store"
        raise InvalidError(f"{copy.name} is {kind}, not a backup; {_ADVICE}")
    # What a sealed backup holds under no name of its own, the store has since collected.
    needed = names.values() if is_sealed else copy.commits.digests()
    if not set(own.commits.digests()).issuperset(needed):
        raise InvalidError(f"{copy.name} has commits that {own.name} lacks; {_ADVICE}")
    lost = names.keys() - own.refs.all("branch") - own.refs.all("tag").keys()
    if lost and not is_sealed:
        heads = ", ".join(f"{brief(name)} at {names[name].hex()[:12]}" for name in sorted(lost))
        warn(f"{copy.name} loses the names that {own.name} lacks: {heads}")


def _is_origin_of(clone: History, other: History) -> bool:
    origin, location = clone.refs.origin(), other.database.location
    if origin is None or location.is_url or not os.path.exists(origin):
        return origin == location.absolute
    return os.path.samefile(origin, location.name)


def _seal_of(history: History) -> str:
    refs = history.refs
    content = sorted(history.commits.digests()), refs.all("branch"), refs.all("tag"), refs.origin()
    return hashlib.sha256(ascii(content).encode()).hexdigest()
