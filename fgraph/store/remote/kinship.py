"""Keeping a rewritten history and the one that it replaces from flowing into each other.

The two share no commit, so any exchange between them has to bring a root along. Each root of a
rewritten history names the rewrite, and the roots that it replaces.
"""

from __future__ import annotations

from collections.abc import Iterable

from fgraph.core.messages import InvalidError
from fgraph.store.commits import Record
from fgraph.store.history import History


def check_kinship(source: History, target: History, arriving: Iterable[Record]) -> None:
    """Refuse commits of another form of a history that the target has."""
    if not (roots := [record for record in arriving if not record.parents]):
        return
    for own in target.commits.roots():
        for root in roots:
            if relation := _relation(root, own, source.name, target.name):
                raise InvalidError(
                    f"{relation}, so an exchange could bring back what was taken out; "
                    "clone the rewritten store, and commit your changes there"
                )


def _relation(root: Record, own: Record, source: str, target: str) -> str | None:
    theirs, ours = root.remarks.replaces, own.remarks.replaces
    if theirs and own.digest in theirs.roots:
        return f"{source} is a rewrite of the history in {target}"
    if ours and root.digest in ours.roots:
        return f"{target} is a rewrite of the history in {source}"
    if ours and theirs and ours.id != theirs.id and set(ours.roots) & set(theirs.roots):
        return f"{source} and {target} are two rewrites of one history"
    return None
