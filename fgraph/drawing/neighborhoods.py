"""The part of a graph near one node. Only that part is read, so the graph may be lazy."""

from __future__ import annotations

import ast
import warnings
from collections.abc import Collection, Hashable
from typing import Any

from fgraph.core.messages import InvalidError, NotFoundError, brief, counted
from fgraph.core.pages import EMPTY, NONE, Draft, State
from fgraph.drawing.sketch import LARGEST


def named(state: State, name: Hashable) -> int:
    """The node with that key, or with no key and that number, or else NONE.

    A shell has only text, so text may also stand for what it spells, such as `7` or `(1, 2)`.
    """
    spelled: Any = _spelled(name) if isinstance(name, str) else name
    for guess in name, spelled:
        if (node := state.find(guess)) != NONE:
            return node
    is_number = type(spelled) is int and 0 <= spelled < state.nodes.issued
    return spelled if is_number and spelled in state.nodes and state.key(spelled) is None else NONE


def _spelled(text: str) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            hash(value := ast.literal_eval(text[:1000]))
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        return text
    return value


def no_such_node(name: Hashable) -> NotFoundError:
    return NotFoundError(f"there is no node {brief(name)} to draw around")


def nearby(state: State, center: int, hops: int | None) -> set[int]:
    """The nodes within so many edges, or one, whichever way those point."""
    found, frontier = {center}, [center]
    for hop in range(1 if hops is None else hops):
        rim, frontier = frontier, []
        for node in rim:
            for _, other, _, _ in state.around(node):
                if other not in found:
                    found.add(other)
                    frontier.append(other)
            if len(found) > LARGEST.nodes:
                raise InvalidError(
                    f"more than {LARGEST.nodes:,} nodes are within {counted(hop + 1, 'hop')} of "
                    f"{state.node_name(center)}, which is too many to draw"
                )
        if not frontier:
            break
    return found


def excerpt(state: State, nodes: Collection[int]) -> State:
    """These nodes and the edges among them, with their IDs and rotations."""
    draft = Draft(EMPTY)
    draft.reserve(state.nodes.issued, state.halves.issued)
    for node in sorted(nodes):
        draft.put_node(node, state.node_label(node), state.key(node))
        for half, other, label, inverse_label in state.around(node):
            if other in nodes:
                draft.label_edge(half, label, inverse_label)
                draft.attach(half, node)
    return draft.freeze()
