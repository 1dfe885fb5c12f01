"""What a merge cannot decide alone."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Final, Literal, TypeAlias

from fgraph.core.matching import Disputed, disputed
from fgraph.core.messages import FGraphError, InvalidError, Option, brief, counted
from fgraph.core.values import ABSENT, Edge, Node

Kind: TypeAlias = Literal["label", "removal", "key", "ends", "direction", "rotation", "pairing"]
_HINTS = {
    "key": " (to commit an unrelated graph, sync it onto the head)",
    "pairing": " (name the fields that tell these edges apart with {edge_key})",
}


@dataclass(frozen=True)
class Conflict:
    """Two branches disagree about one thing. "Ours" is the branch that is merged into.

    In a "label" or "removal" conflict the three values are labels, or the values at the path
    `fields` inside them, or ABSENT. Any such value settles it. A conflict of another kind can
    be settled only with `ours` or `theirs`. In a "pairing" conflict the values are the labels of
    all the edges between two ends. `id` is None for the graph's meta.
    """

    kind: Kind
    id: Node | Edge | None
    name: str
    fields: tuple[Any, ...]
    base: Any
    ours: Any
    theirs: Any

    def __str__(self) -> str:
        place = self.name + "".join(f"[{brief(field)}]" for field in self.fields)
        if self.kind == "removal":
            gone, kept = ("ours", "theirs") if self.ours is ABSENT else ("theirs", "ours")
            edges = " it or its edges" if isinstance(self.id, Node) else " it"
            return f"{place}: {gone} removed it, and {kept} changed{edges}"
        if self.kind == "key" and self.base is ABSENT and self.ours == self.id:
            nodes = f"ours to {self.ours}, theirs to {self.theirs}"
            return f"{place}: each side gave this key to another node, {nodes}"
        hint = _HINTS.get(self.kind, "").format(edge_key=Option("edge_key"))
        if self.kind == "key" and self.base not in (self.ours, self.theirs):
            hint = ""  # Both renamed it.
        what = "" if self.kind == "label" else f" {self.kind}"
        was = "both added it" if self.base is ABSENT else f"was {brief(self.base)}"
        now = f"ours is {brief(self.ours)}, theirs is {brief(self.theirs)}"
        return f"{place}{what}: {was}, {now}{hint}"


Resolver: TypeAlias = Literal["ours", "theirs"] | Callable[[Conflict], Any]


@dataclass(frozen=True)
class Verbatim:
    """A resolver's answer that is the value to take, even if that is the word "ours"."""

    value: Any


UNSETTLED: Final = object()
"""A resolver's answer that lets the conflict stand."""


def leave_open(conflict: Conflict) -> Any:
    """Answer a conflict between two bases, so that it returns unless both sides agree."""
    if conflict.kind == "removal":
        kept = conflict.theirs if conflict.ours is ABSENT else conflict.ours
        return Verbatim(disputed(kept, "removal"))
    is_rename = conflict.kind == "key" and conflict.ours != conflict.id
    if conflict.kind in ("label", "pairing") or is_rename:
        return Verbatim(Disputed())
    # These have no stand-in, but what was there before differs from both as well.
    has_past = conflict.kind in ("ends", "direction", "rotation") and conflict.base
    if has_past and conflict.base[0] is not ABSENT:
        return Verbatim(conflict.base)
    return "ours"


def check_resolver(resolve: Resolver | None) -> None:
    if not (resolve in (None, "ours", "theirs") or callable(resolve)):
        raise InvalidError(f'resolve must be "ours", "theirs" or a function, not {brief(resolve)}')


class MergeConflictError(FGraphError, ValueError):
    """A merge met `conflicts`, and changed nothing."""

    __module__ = "fgraph.store.conflicts"

    def __init__(self, conflicts: Sequence[Conflict]) -> None:
        super().__init__(conflicts)
        self.conflicts = tuple(conflicts)

    def __str__(self) -> str:
        count = counted(len(self.conflicts), "conflict")
        head = f'{count}; settle with resolve="ours", "theirs" or a function'
        return "\n  ".join([head, *map(str, self.conflicts)])
