"""Renamed nodes. A file shows only that one key went and another came, so a user must say."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

from fgraph.codecs.streams import File, Settings, opened
from fgraph.codecs.tables import read_plain
from fgraph.core.messages import FormatError, InvalidError, WrongTypeError, brief
from fgraph.core.pages import NONE, Draft, State
from fgraph.core.values import Key, token

_HEADERS = [["old", "new"], ["from", "to"]]


def read_renames(file: File) -> list[tuple[str, str]]:
    """Read a table of two columns, the old key and the new. Its header, if any, is old,new."""

    def is_header(row: list[str]) -> bool:
        return [name.lower() for name in row] in _HEADERS

    with opened(file, Settings(comments=False, header=False)) as source:
        rows = read_plain(source, is_header, False)[1] if source.peek(1) else []
        pairs = []
        for line, row in rows[1:] if rows and is_header(list(rows[0][1])) else rows:
            if len(row) != 2 or not all(row):
                raise FormatError("a row must have two cells, the old key and the new", line=line)
            pairs.append((row[0], row[1]))
    if pairs and is_header(list(reversed(pairs[0]))):
        return [(old, new) for new, old in pairs[1:]]
    return pairs


def checked_renames(renames: Mapping[Any, Any] | None) -> Mapping[Key, Key]:
    if not isinstance(renames, Mapping | None):
        raise WrongTypeError(f"renames must map old keys to new ones, not be {brief(renames)}")
    return dict(renames or {})


def renamed(state: State, renames: Mapping[Key, Key], keys: Sequence[Key], name: str) -> State:
    """Return a state with some keys edited, all at once. `keys` are those of the file `name`."""
    find_old = _finder(lambda: [state.key(node) for node in state.nodes], state.find)
    places = {key: at for at, key in enumerate(keys)}
    find_new = _finder(lambda: keys, lambda key: places.get(key, NONE))
    nodes: dict[int, Key] = {}
    taken: set[Key] = set()
    for old, new in renames.items():
        start = f"cannot rename {brief(old)} to {brief(new)}"
        if (node := find_old(old)) == NONE:
            raise InvalidError(f"{start}: the version before {name} has no node {brief(old)}")
        if (at := find_new(new)) == NONE:
            raise InvalidError(f"{start}: {name} has no node {brief(new)}")
        if keys[at] in taken:
            raise InvalidError(f"{start}: another node is renamed to that too")
        nodes[node] = keys[at]
        taken.add(keys[at])
    draft = Draft(state)
    for node in nodes:
        draft.set_key(node, None)
    for node, key in nodes.items():
        if draft.find(key) != NONE:
            start = f"cannot rename {brief(state.key(node))} to {brief(key)}"
            raise InvalidError(f"{start}: that node exists already, and two cannot become one")
        draft.set_key(node, key)
    return draft.freeze()


def _finder(keys: Callable[[], Sequence[Key]], find: Callable[[Key], int]) -> Callable[[Key], int]:
    """On a command line every key is text, so "7" stands for 7 where nothing else does."""
    by_text: dict[str, Key] = {}

    def found(key: Key) -> int:
        if (at := find(key)) != NONE or not isinstance(key, str):
            return at
        if not by_text:
            by_text.update({str(each): each for each in keys() if each is not None})
        return find(by_text[key]) if key in by_text else NONE

    return found


def likely_renames(old: State, new: State) -> list[tuple[Key, Key]]:
    """Return each node that went, with the only one that came and has the very same edges.

    `new` must have been laid over `old`.
    """
    come = [node for node in range(old.nodes.issued, new.nodes.issued) if node in new.nodes]
    if not come or new.nodes.count - len(come) == old.nodes.count:
        return []
    gone = [node for node in old.nodes.differences(new.nodes) if node not in new.nodes]
    alike: dict[Hashable, tuple[list[Key], list[Key]]] = defaultdict(lambda: ([], []))
    for side, (state, nodes) in enumerate([(old, gone), (new, come)]):
        for node in nodes:
            if state.degree(node) and state.key(node) is not None:
                alike[_edges_of(state, node)][side].append(state.key(node))
    return [(was[0], now[0]) for was, now in alike.values() if len(was) == len(now) == 1]


def _edges_of(state: State, node: int) -> Hashable:
    edges = (
        (NONE if other == node else other, token(label), token(back))
        for _, other, label, back in state.around(node)
    )
    return frozenset(Counter(edges).items())
