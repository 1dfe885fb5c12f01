"""Graphs as trees of objects, so that versions share on disk what they share in memory.

Invariant: if a branch is in the file, so is everything below it. Saving therefore stops at the
first branch that the file has, and asks the file itself, since `gc` may have run meanwhile.
"""

from __future__ import annotations

import weakref
from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from fgraph.core.arrays import ints
from fgraph.core.pages import (
    BITS,
    EMPTY,
    FANOUT,
    HALF_BITS,
    LINKS,
    NO_VALUES,
    NODE_BITS,
    NONE,
    VALUE_BITS,
    Census,
    KeyIndex,
    Page,
    Rows,
    State,
    Table,
    Trie,
    branch,
    census,
    index_keys,
)
from fgraph.core.values import packing
from fgraph.store.objects import Objects
from fgraph.store.page_coding import decode_branch, decode_page, encode_branch, encode_page


class Tree(NamedTuple):
    root: bytes
    height: int
    rows: int
    issued: int


class Snapshot(NamedTuple):
    nodes: Tree
    halves: Tree
    meta: bytes
    census: Census | None = None  # Format 1 has none.
    was_directed: bool = False

    @staticmethod
    def revived(plain: Any) -> Snapshot:
        nodes, halves, meta, *more = plain
        if more:
            more[0] = Census(*more[0])
        return Snapshot(Tree(*nodes), Tree(*halves), meta, *more)


# A page has a slot for its hash. A pmap has none, so a branch's is kept here while it lives.
_branch_digests: dict[int, tuple[bytes, weakref.ref[Any]]] = {}


def _digest_of(part: Any) -> bytes | None:
    return part.digest if type(part) is Page else _branch_digests.get(id(part), (None,))[0]


def _key_index(nodes: Rows, near: State) -> KeyIndex:
    """The index of these nodes' keys. It is never stored, but a similar state's is a good start."""
    if 2 * near.nodes.count < nodes.count:
        return index_keys(nodes)
    gone: dict[Hashable, int] = {}
    come: dict[Hashable, int] = {}
    for number, *pages in near.nodes.table.differences(nodes.table):
        old, new = ((page.values if page else NO_VALUES)[1::2] for page in pages)
        for node, (a, b) in enumerate(zip(old, new), number << NODE_BITS):
            if a != b:
                gone[a], come[b] = NONE, node
    return near.keys.update({key: node for key, node in (gone | come).items() if key is not None})


class Snapshots:
    def __init__(self, objects: Objects) -> None:
        self._objects = objects
        self._loaded: weakref.WeakValueDictionary[bytes, Any] = weakref.WeakValueDictionary()
        # Kept alive, so that a nearby version loads at the cost of the change.
        self._latest = EMPTY

    def forget(self) -> None:
        self._latest = EMPTY

    def save(self, state: State, parent: Snapshot | None) -> Snapshot:
        def node_name(at: int) -> str:
            return f"{'the key of ' * (at % 2)}node {state.node_name(at // 2)}"

        def edge_name(half: int) -> str:
            return f"edge {state.edge_name(half)}"

        nodes = self._save_rows(state.nodes, parent and parent.nodes, node_name)
        halves = self._save_rows(state.halves, parent and parent.halves, edge_name)
        meta = self._objects.add(
            packing.pack(packing.flatten_meta(state.meta)), parent and parent.meta
        )
        self._latest = state
        return Snapshot(nodes, halves, meta, census.census_of(state), state.was_directed)

    def save_values(self, values: Mapping[int, Any], like: Tree | None) -> Tree:
        """Numbered values, paged as the labels of half-edges are."""
        numbers = sorted(values)
        links, column = np.zeros((len(numbers), LINKS), np.intc), [values[n] for n in numbers]
        rows = Rows.from_columns(HALF_BITS, ints(numbers), links, column, numbers[-1] + 1)
        return self._save_rows(rows, like, str)

    def load_values(self, tree: Tree) -> dict[int, Any]:
        numbers, _, values = Rows(HALF_BITS, self._table(tree), tree.rows, tree.issued).columns()
        return dict(zip(numbers.tolist(), values))

    def _save_rows(self, rows: Rows, old: Tree | None, name: Callable[[int], str]) -> Tree:
        def save(part: Any, height: int, number: int, like: bytes | None) -> bytes:
            digest = _digest_of(part)
            if digest is not None and (digest == like or digest in self._objects):
                return digest
            if height == 0:
                data = encode_page(part, lambda at: name((number << VALUE_BITS) | at))
            else:
                before = self.children(like)
                data = encode_branch(
                    {
                        slot: save(child, height - 1, (number << BITS) | slot, before.get(slot))
                        for slot, child in part.iteritems()
                    }
                )
            return self._note(part, self._objects.add(data, like))

        trie = rows.table.trie()
        height = trie.height
        root = save(trie.root, height, 0, old.root if old and old.height == height else None)
        # Going back to an older graph must not free the IDs that the branch has used since.
        return Tree(root, height, rows.count, max(rows.issued, old.issued if old else 0))

    def load(self, snapshot: Snapshot) -> State:
        """The whole graph, in memory."""
        state = self._state(snapshot, self._table)
        state.keys = _key_index(state.nodes, self._latest)
        self._latest = state
        return state

    def view(self, snapshot: Snapshot) -> State:
        """A state without a key index that reads pages as they are needed, within a transaction."""
        return self._state(snapshot, lambda tree: _StoredTable(self, tree))

    def mark(self, tree: Tree, live: set[bytes]) -> None:
        """Add the hash of every object that a tree needs."""
        pending = [(tree.root, tree.height)]
        while pending:
            digest, height = pending.pop()
            if height == 1 and digest not in live:
                live.update(self.children(digest).values())
            elif digest not in live:
                pending += [(child, height - 1) for child in self.children(digest).values()]
            live.add(digest)

    def children(self, digest: bytes | None) -> dict[int, bytes]:
        return {} if digest is None else decode_branch(self._objects[digest])

    def page(self, digest: bytes) -> Page:
        page: Page = self._load([digest], 0)[0]
        return page

    def _table(self, tree: Tree) -> Table:
        return Table(Trie(self._load([tree.root], tree.height)[0], tree.height), {})

    def _state(self, snapshot: Snapshot, table: Callable[[Tree], Table]) -> State:
        nodes, halves = (
            Rows(bits, table(tree), tree.rows, tree.issued)
            for bits, tree in ((NODE_BITS, snapshot.nodes), (HALF_BITS, snapshot.halves))
        )
        meta = packing.revive(packing.unpack(self._objects[snapshot.meta]))
        state = State(nodes, halves, EMPTY.keys, meta)
        state.census, state.was_directed = snapshot.census, snapshot.was_directed
        return state

    def _load(self, digests: list[bytes], height: int) -> list[Any]:
        parts = {digest: self._loaded.get(digest) for digest in digests}
        missing = [digest for digest, part in parts.items() if part is None]
        for digest, data in self._objects.many(missing).items() if missing else ():
            if height == 0:
                parts[digest] = decode_page(data)
            else:
                below = decode_branch(data)
                children = self._load([*below.values()], height - 1)
                parts[digest] = branch(dict(zip(below, children)), height)
            self._note(parts[digest], digest)
        return [parts[digest] for digest in digests]

    def _note(self, part: Any, digest: bytes) -> bytes:
        if type(part) is Page:
            part.digest = digest
        else:
            key, forget = id(part), _branch_digests.pop
            _branch_digests[key] = digest, weakref.ref(part, lambda _: forget(key, None))
        self._loaded[digest] = part
        return digest


class _StoredTable(Table):
    """A table that stays in the file. It compares hashes where `Table` compares identities."""

    def __init__(self, snapshots: Snapshots, tree: Tree) -> None:
        super().__init__(Trie(), {})
        self._snapshots, self._tree = snapshots, tree
        self._root, self.height = tree.root, tree.height
        self._branches: dict[tuple[int, int], dict[int, bytes]] = {}
        self._pages: dict[int, Page | None] = {}
        self._edited: dict[int, Page | None] = {}  # These stand in front of the file's.

    def update(self, pages: dict[int, Page | None]) -> Table:
        table = _StoredTable(self._snapshots, self._tree)
        table._branches, table._pages = self._branches, self._pages
        table._edited = {**self._edited, **pages}
        return table

    def get(self, number: int) -> Page | None:
        if number in self._edited:
            return self._edited[number]
        if number not in self._pages:
            digest = self._digest(0, number)
            self._pages[number] = None if digest is None else self._snapshots.page(digest)
        return self._pages[number]

    def differences(self, other: Table) -> Iterator[tuple[int, Page | None, Page | None]]:
        assert isinstance(other, _StoredTable)
        for number in sorted({*self._stored_differences(other), *self._edited, *other._edited}):
            yield number, self.get(number), other.get(number)

    def _stored_differences(self, other: _StoredTable) -> Iterator[int]:
        pending = [(max(self.height, other.height), 0)]
        while pending:
            height, number = pending.pop()
            if height == 0:
                yield number
                continue
            ours, theirs = self._children(height, number), other._children(height, number)
            slots = {slot for slot, _ in ours.items() ^ theirs.items()}
            pending += [(height - 1, (number << BITS) | slot) for slot in slots]

    def _digest(self, height: int, number: int) -> bytes | None:
        if height == self.height:
            return None if number else self._root
        return self._children(height + 1, number >> BITS).get(number % FANOUT)

    def _children(self, height: int, number: int) -> dict[int, bytes]:
        if height > self.height:  # Above the root, only the way down to it.
            return {} if number else {0: self._root}
        if (height, number) not in self._branches:
            self._branches[height, number] = self._snapshots.children(self._digest(height, number))
        return self._branches[height, number]
