"""Copying a whole store, over nothing but an earlier backup."""

from __future__ import annotations

from functools import partial

from fgraph.core.messages import InvalidError
from fgraph.store.databases import Location
from fgraph.store.history import History
from fgraph.store.remote.exchange import created
from fgraph.store.write import Gate


def back_up(own: History, location: Location) -> None:
    with created(location) as copy:
        if own.database.identity() == copy.database.identity():
            raise InvalidError(f"{location.name}: a store cannot be its own backup")
        with own.database.transaction():
            Gate(copy).replace_with(own, partial(_check_replaceable, copy, own))


def _check_replaceable(copy: History, own: History) -> None:
    heads = [*copy.refs.all("branch").values(), *copy.refs.all("tag").values()]
    origin = copy.refs.origin()
    if origin and (origin == own.database.location.absolute or not own.refs.origin()):
        raise InvalidError(f"{copy.name} is a clone, not a backup; name another store")
    if not all(head in own.commits for head in heads):
        raise InvalidError(
            f"{copy.name} has commits that {own.name} lacks; "
            "remove it first, or back up under another name"
        )
