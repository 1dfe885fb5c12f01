"""Any graph as a simple one with coloured nodes, which has just the same isomorphisms."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeAlias

from fgraph.core.listing import Listing, content_of, edge_rows, skeleton_of
from fgraph.core.values import INVERSE, Label, packing, token

Spelling: TypeAlias = Callable[[Label], bytes]
"""A function that gives two labels equal bytes just if they are the same."""

_Bundle: TypeAlias = tuple[tuple[bytes, bytes], ...]  # The edges between two nodes, from one.
_NODE, _EDGE_END = range(2)


class Colored(NamedTuple):
    """A simple undirected graph, whose node v has the colour `colors[v]`, if there are colours."""

    order: int
    edges: list[tuple[int, int]]
    colors: list[int] | None = None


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
    """Return the coloured graph, and what its plain edges and its colours stand for.

    The listing's nodes come first, coloured by their labels and loops. The commonest kind of
    bundle of edges becomes a plain edge. Any other becomes a path through a new node for each of
    its ends, coloured by how the bundle looks from there. With no `spell`, labels do not count.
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
    kinds: list[Any] = [(_NODE, word(label), loops.get(v, ())) for v, label in enumerate(labels)]
    plain, edges = _commonest_symmetric(Counter(bundles.values())), []
    for (v, w), bundle in bundles.items():
        if bundle == plain:
            edges.append((v, w))
        else:
            edges += (v, len(kinds)), (len(kinds), len(kinds) + 1), (len(kinds) + 1, w)
            kinds += (_EDGE_END, bundle), (_EDGE_END, _turned(bundle))
    palette = sorted(set(kinds))
    if palette in ([], [(_NODE, b"", ())]) and plain in (None, ((b"", b""),)):
        return Colored(len(kinds), edges), None
    numbers = {kind: number for number, kind in enumerate(palette)}
    return Colored(len(kinds), edges, [numbers[kind] for kind in kinds]), (plain, palette)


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


def _turned(bundle: _Bundle) -> _Bundle:
    return tuple(sorted((back, there) for there, back in bundle))


def _commonest_symmetric(counts: Counter[_Bundle]) -> _Bundle | None:
    symmetric = (bundle for bundle in counts if bundle == _turned(bundle))
    return max(symmetric, key=lambda bundle: (counts[bundle], bundle), default=None)
