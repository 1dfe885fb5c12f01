"""What makes two things the same, when versions of a graph are compared or merged."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from enum import IntFlag
from typing import Any, Final, TypeAlias

import numpy as np

from fgraph.core.arrays import stable_order
from fgraph.core.listing import skeleton_of, to_listing
from fgraph.core.messages import InvalidError, WrongTypeError, brief
from fgraph.core.pages import State
from fgraph.core.values import FrozenDict, Label, same, token

EdgeKey: TypeAlias = str | Iterable[str] | None
MULTIGRAPH_KEY: Final = "key"
"""The field in which the keys of a networkx multigraph arrive."""


class Drift(IntFlag):
    """How far a later version's IDs may have come to mean other things. Stores save the values."""

    NONE = 0
    REUSED = 1  # An ID may have been issued twice.
    REMATCHED = 2  # Parallel edges were given their IDs by their looks.
    RENUMBERED = 4  # The IDs of keyed nodes and their edges say nothing.
    BY_HAND = 8  # Edits were made, so a second edge between two nodes may be meant as one.


@dataclass(frozen=True, kw_only=True)
class Rules:
    """The rules of a comparison or a merge. The defaults are those of a history of plain edits."""

    by_content: bool = False  # What both sides added is one thing, and None has no fields.
    edge_key: tuple[str, ...] = ()  # The fields that tell parallel edges apart.
    default_key: tuple[str, ...] = (MULTIGRAPH_KEY,)  # Those that do if none are named.
    rotations: bool = True  # Whether the order round a node means anything.
    keeps_places: bool = False  # Whether, even if not, a merged edge stands where its side has it.
    implied_nodes: bool = False  # Whether a node may exist only because edges name it.
    # What a value means, apart from a type that its neighbours forced on it. Values that mean
    # the same have not changed.
    meaning: Callable[[Any], Any] | None = None
    # The keys of ends between which both sides may have added one edge, under different IDs.
    shared_ends: frozenset[frozenset[Hashable]] = frozenset()
    # Whether ours and theirs meant to reorder the edges of a node with these keys. Merges alone
    # can put them in another order, since each has its own way with edges that both sides added.
    meant_order: Callable[[set[Hashable]], tuple[bool, bool]] = lambda _: (True, True)

    @property
    def key_fields(self) -> tuple[str, ...]:
        """The fields that tell parallel edges apart, whether or not they were named."""
        return self.edge_key or self.default_key

    def key_of(self, label: Label) -> Hashable:
        """Return an edge's key, or None if it has none."""
        fields = fields_of(label)
        values = tuple(self.loosened(fields.get(name)) for name in self.key_fields)
        return None if all(value is None for value in values) else token(values)

    def loosened(self, value: Any) -> Any:
        return value if self.meaning is None else self.meaning(value)

    def harmonised(self, label: Label, model: Any) -> Label:
        """Return a label in which all that only looks different from the model's is the model's."""
        if not (fields_of(label) or fields_of(model)):
            return model
        if not (isinstance(label, Mapping) and isinstance(model, Mapping)):
            return model if self.is_retyped(label, model) else label
        alike = {n: model[n] for n in label if n in model and self.is_retyped(label[n], model[n])}
        return FrozenDict({**label, **alike}) if alike else label

    def is_retyped(self, a: Any, b: Any) -> bool:
        """Tell whether two values differ only in a type that their column forced on them."""
        return type(a) is not type(b) and same(self.loosened(a), self.loosened(b))


def fields_of(label: Label) -> Mapping[Any, Any]:
    """Return a label as fields. None has none, and another single value is one with no name."""
    return label if isinstance(label, Mapping) else {} if label is None else {None: label}


def key_fields(edge_key: EdgeKey) -> tuple[str, ...]:
    """Return the `edge_key` argument, which is a field's name or several, as a tuple."""
    if edge_key is None or edge_key == "":
        return ()
    is_one = isinstance(edge_key, str) or not isinstance(edge_key, Iterable)
    names: tuple[Any, ...] = (edge_key,) if is_one else tuple(edge_key)
    if not all(isinstance(name, str) for name in names):
        raise WrongTypeError(f"edge_key must be a field's name or several, not {brief(edge_key)}")
    return names


def check_key_fields(names: tuple[str, ...], states: Iterable[State]) -> None:
    """Refuse a field that no edge has. It is mistyped, and would tell nothing apart."""
    known: dict[Any, None] = {}
    has_edges = False
    for state in states if names else ():
        for _, _, _, *labels in state.edges():
            has_edges = True
            known.update((n, None) for x in labels if isinstance(x, Mapping) for n in x)
            if known.keys() >= set(names):
                return
    if has_edges:
        missing = next(name for name in names if name not in known)
        have = f"the fields are {brief(list(known))}" if known else "they have no fields"
        raise InvalidError(f"no edge has the field {brief(missing)} for the edge key; {have}")


def has_chosen_rotations(state: State) -> bool:
    """Tell whether the order round a node is other than that in which the edges were added."""
    if state.keys.count < state.nodes.count:
        return True
    skeleton = skeleton_of(to_listing(state))
    return not np.array_equal(skeleton.rotation, stable_order(skeleton.ends))
