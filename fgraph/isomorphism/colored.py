"""Any graph as a simple one with coloured nodes, which has just the same isomorphisms."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

from fgraph.core.listing import Listing, content_of, edge_rows, skeleton_of
from fgraph.core.values import INVERSE, Label, packing, token

Spelling: TypeAlias = Callable[[Label], bytes]
"""A function that gives two labels equal bytes just if they are the same."""

_Bundle: TypeAlias = tuple[tuple[bytes, bytes], ...]  # The edges between two nodes, from one.
_BARE_EDGE: _Bundle = ((b"", b""),)
T = TypeVar("T")


class Colored(NamedTuple):
    """A simple graph, whose node v has the colour `colors[v]`, if there are colours.

    Beside its plain `edges` it may have `marked` ones, each of which has its two ends and then a
    number for how it looks from each.
    """

    order: int
    edges: list[tuple[int, int]]
    colors: list[int] | None = None
    marked: Sequence[tuple[int, int, int, int]] = ()

    def neighbors(self) -> list[set[int]]:
        neighbors: list[set[int]] = [set() for _ in range(self.order)]
        for v, w in self.edges:
            neighbors[v].add(w)
            neighbors[w].add(v)
        return neighbors

    def without_marks(self) -> Colored:
        """Make each marked edge a path through two new nodes, which its marks colour."""
        if not self.marked:
            return self
        edges, colors = list(self.edges), list(self.colors or [0] * self.order)
        first_mark = max(colors) + 1
        for v, w, there, back in self.marked:
            near, far = len(colors), len(colors) + 1
            edges += (v, near), (near, far), (far, w)
            colors += first_mark + there, first_mark + back
        return Colored(len(colors), edges, colors)


class Group(NamedTuple):
    order: int
    generators: list[list[int]]  # Each has the image of every node.


def spelled(label: Label) -> bytes:
    """Spell a label in the same way in every process."""
    return packing.pack(packing.flatten(label, in_any_order=True))


def numbering() -> Spelling:
    """Return a spelling for labels of any type, which holds only among the calls of itself."""
    numbers: dict[Hashable, int] = {}
    return lambda label: b"%d" % numbers.setdefault(token(label), len(numbers))


def colored(listing: Listing, spell: Spelling | None) -> tuple[Colored, Any]:
    """Return the coloured graph, and what its plain edges, colours and marks stand for.

    Nodes are coloured by their labels and loops. The commonest kind of bundle of edges becomes a
    plain edge, and any other a marked one. With no `spell`, labels do not count.
    """
    skeleton, content = skeleton_of(listing), content_of(listing)
    if not content.labels and not (spell and content.node_labels):
        ends = skeleton.ends.tolist()
        edges = list(zip(ends[::2], ends[1::2]))
        if len({(v, w) if v < w else (w, v) for v, w in edges if v != w}) == len(edges):
            return Colored(skeleton.order, edges), None

    def word(label: Label) -> bytes:
        if label is INVERSE:
            return b"<"
        return b"" if spell is None or label is None else b"=" + spell(label)

    bundles, loops = _bundles(listing, word)
    labels = content.node_labels or [None] * len(listing)
    kinds = [(word(label), loops.get(v, ())) for v, label in enumerate(labels)]
    counts = Counter(bundles.values())
    turned = {bundle: tuple(sorted((back, there) for there, back in bundle)) for bundle in counts}
    symmetric = (bundle for bundle in counts if bundle == turned[bundle])
    plain = max(symmetric, key=lambda bundle: (counts[bundle], bundle), default=_BARE_EDGE)
    edges = [ends for ends, bundle in bundles.items() if bundle == plain]
    colors, marks = ranks(kinds), ranks({*turned, *turned.values()} - {plain})
    if plain == _BARE_EDGE and not marks and colors.keys() <= {(b"", ())}:
        return Colored(len(kinds), edges), None
    marked = [(v, w, marks[x], marks[turned[x]]) for (v, w), x in bundles.items() if x != plain]
    graph = Colored(len(kinds), edges, [colors[kind] for kind in kinds], marked)
    return graph, (plain, list(colors), list(marks))


def ranks(values: Iterable[T]) -> dict[T, int]:
    """Number the distinct values in ascending order."""
    ordered: list[T] = sorted(set(values))  # type: ignore[type-var]
    return {value: rank for rank, value in enumerate(ordered)}


def _bundles(
    listing: Listing, word: Spelling
) -> tuple[dict[tuple[int, int], _Bundle], dict[int, _Bundle]]:
    """Return the bundle between each two nodes, seen from the lower, and each node's loops."""
    found: dict[tuple[int, int], list[tuple[bytes, bytes]]] = defaultdict(list)
    for v, w, label, inverse_label in edge_rows(listing):
        there = word(label)
        back = there if inverse_label is label else word(inverse_label)
        if (v, there) > (w, back):
            v, w, there, back = w, v, back, there
        found[v, w].append((there, back))
    bundles = {(v, w): tuple(sorted(edges)) for (v, w), edges in found.items() if v != w}
    return bundles, {v: tuple(sorted(edges)) for (v, w), edges in found.items() if v == w}
