"""Numbered leaves under branches of 32 slots, with the shape that a `Trie` has in memory.

Invariant: if a branch is in the store, so is everything below it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Final, NamedTuple

from fgraph.core.pages import BITS, FANOUT
from fgraph.store.databases import DamageError
from fgraph.store.trees.batch import Batch
from fgraph.store.trees.objects import chunks, digest_of
from fgraph.store.trees.page_coding import decode_branch, encode_branch
from fgraph.store.trees.reader import Reader

Pair = tuple[int, bytes | None, bytes | None]  # A leaf's number, and its hash in two trees.

LOWEST: Final = 2
_EMPTY = digest_of(encode_branch({}))


class Tree(NamedTuple):
    """A tree is the hash of its root, with the counts of the rows that its leaves hold."""

    root: bytes
    height: int
    rows: int
    issued: int


NO_TREE: Final = Tree(_EMPTY, LOWEST, 0, 0)


def children(reader: Reader, tree: Tree, height: int, number: int) -> dict[int, bytes]:
    """Return the children of a branch. Above the root there is only the way down to it."""
    if tree.root == _EMPTY or number >> max(tree.height - height, 0) * BITS:
        return {}
    if height > tree.height:
        return {0: tree.root}
    found = reader.children(tree.root)
    for level in range(tree.height - height - 1, -1, -1):
        found = reader.children(found.get((number >> level * BITS) % FANOUT))
    return found


def leaf(reader: Reader, tree: Tree, number: int) -> bytes | None:
    return children(reader, tree, 1, number >> BITS).get(number % FANOUT)


def differences(a: tuple[Reader, Tree], b: tuple[Reader, Tree]) -> Iterator[list[Pair]]:
    """Yield the leaves that differ, in order and a shelf at a time. What is shared is not read."""

    def below(height: int, number: int) -> Iterator[list[Pair]]:
        left, right = children(*a, height, number), children(*b, height, number)
        if not (left or right) and height < top:
            raise DamageError("a tree has an empty branch")
        slots = sorted({slot for slot, _ in left.items() ^ right.items()})
        if height == 1:
            yield [((number << BITS) | slot, left.get(slot), right.get(slot)) for slot in slots]
        for slot in slots if height > 1 else ():
            yield from below(height - 1, (number << BITS) | slot)

    top = max(a[1].height, b[1].height)
    return iter(()) if a[1][:2] == b[1][:2] else below(top, 0)


def shelves(reader: Reader, tree: Tree) -> Iterator[dict[int, bytes]]:
    for pairs in differences((reader, tree), (reader, NO_TREE)):
        yield {number: digest for number, digest, _ in pairs if digest}


def objects_of(reader: Reader, trees: Iterable[Tree]) -> set[bytes]:
    """Return the hash of every object that these trees need, reading a level of all at a time."""
    levels: dict[int, dict[bytes, None]] = defaultdict(dict)  # In order, so that chains are shared.
    for tree in trees:
        levels[tree.height][tree.root] = None
    for height in range(max(levels, default=0), 0, -1):
        for chunk in chunks(levels[height]):
            for below in reader.many(decode_branch, chunk).values():
                levels[height - 1].update(dict.fromkeys(below.values()))
    return set().union(*levels.values())


def add_branch(reader: Reader, batch: Batch, below: dict[int, bytes], like: bytes | None) -> bytes:
    return reader.note(decode_branch, batch.add(encode_branch(below), like, may_chain=True), below)


def rewritten(reader: Reader, batch: Batch, tree: Tree, leaves: Mapping[int, bytes | None]) -> Tree:
    """Return a tree with these leaves replaced, or removed if None, and with the old counts."""
    height = max(tree.height, -(-max(leaves, default=0).bit_length() // BITS))
    made: dict[tuple[int, int], dict[int, bytes]] = {}
    changes = dict(leaves)
    for level in range(1, height + 1):
        groups = {0: dict(children(reader, tree, level, 0))} if level >= tree.height else {}
        for number, digest in changes.items():
            at, slot = divmod(number, FANOUT)
            if at not in groups:
                groups[at] = dict(children(reader, tree, level, at))
            if digest is None:
                groups[at].pop(slot, None)
            else:
                groups[at][slot] = digest
        made |= {(level, at): group for at, group in groups.items()}
        changes = {at: digest_of(encode_branch(x)) if x else None for at, x in groups.items()}

    top = made[height, 0]
    while height > LOWEST and top.keys() <= {0}:
        height -= 1
        top = made[height, 0] if (height, 0) in made else children(reader, tree, height, 0)
    for (level, at), group in made.items():
        if group and level < height:
            like = children(reader, tree, level + 1, at >> BITS).get(at % FANOUT)
            add_branch(reader, batch, group, like)
    root = add_branch(reader, batch, top, None if tree.root == _EMPTY else tree.root)
    return tree._replace(root=root, height=height)
