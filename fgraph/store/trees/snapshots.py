"""Graphs as trees of objects, so that versions share on disk what they share in memory.

Saving stops at the first branch that the store has. It asks the database itself, since `gc` may
have run meanwhile.
"""

from __future__ import annotations

import weakref
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any, NamedTuple

from fgraph.core.messages import FGraphError
from fgraph.core.pages import (
    BITS,
    EMPTY,
    HALF_BITS,
    NO_PAGES,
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
from fgraph.store.trees import key_index
from fgraph.store.trees import tree as trees
from fgraph.store.trees.batch import Batch
from fgraph.store.trees.cache import Cache
from fgraph.store.trees.key_index import StoredKeys
from fgraph.store.trees.objects import Objects
from fgraph.store.trees.page_coding import decode_branch, decode_page, encode_page
from fgraph.store.trees.reader import Reader, decoded
from fgraph.store.trees.stored_table import StoredTable
from fgraph.store.trees.tree import NO_TREE, Tree

Namer = Callable[[int], str]  # Says whose value stands at a position, if it cannot be saved.


class Snapshot(NamedTuple):
    """A snapshot is the graph of one commit: its trees, and the hash of its meta."""

    nodes: Tree
    halves: Tree
    meta: bytes
    # A snapshot has all of these or none.
    census: Census | None = None
    was_directed: bool = False
    keys: Tree | None = None

    @staticmethod
    def revived(plain: Any) -> Snapshot:
        nodes, halves, meta, *more = plain
        if more:
            counts, was_directed, keys = more
            more = [Census(*counts), was_directed, Tree(*keys)]
        return Snapshot(Tree(*nodes), Tree(*halves), meta, *more)


# A page has a slot for its hash. A pmap has none, so a branch's is kept here while it lives.
_branch_digests: dict[int, tuple[bytes, weakref.ref[Any]]] = {}


def _digest_of(part: Any) -> bytes | None:
    return part.digest if type(part) is Page else _branch_digests.get(id(part), (None,))[0]


def _key_index(nodes: Rows, near: State) -> KeyIndex:
    """Return the index of these nodes' keys in memory, starting from a similar state's."""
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


def _paged(
    reader: Reader, shelves: list[list[trees.Pair]]
) -> Iterator[tuple[int, Page | None, Page | None]]:
    for pairs in shelves:
        pages: Any = reader.pages([digest for _, *both in pairs for digest in both if digest])
        yield from ((number, pages.get(old), pages.get(new)) for number, old, new in pairs)


def stored_rows(reader: Reader, tree: Tree, bits: int = HALF_BITS) -> Rows:
    return Rows(bits, StoredTable(reader, tree), tree.rows, tree.issued)


class Snapshots:
    """The saving and loading of one store's graphs, which share the pages that are in memory."""

    def __init__(self, objects: Objects) -> None:
        self._objects = objects
        self._loaded: weakref.WeakValueDictionary[bytes, Any] = weakref.WeakValueDictionary()
        self._cache = Cache()
        self._reader = self.reader()
        # Kept alive, so that a nearby version loads at the cost of the change.
        self._latest = EMPTY

    def forget(self) -> None:
        self._latest = EMPTY
        self._cache.clear()
        self._loaded.clear()
        self._objects.forget()

    def reader(self, explain: Callable[[], FGraphError | None] = lambda: None) -> Reader:
        """Return a reader that shares the store's bounded cache."""
        return Reader(self._objects, self._cache, self._loaded, explain)

    def own_reader(
        self, objects: float, explain: Callable[[], FGraphError | None] = lambda: None
    ) -> Reader:
        """Return a reader that caches so many objects, for work that keeps coming back to pages."""
        return Reader(self._objects, Cache(objects), self._loaded, explain)

    # Saving

    def save(self, batch: Batch, state: State, parent: Snapshot | None) -> Snapshot:
        def node_name(at: int) -> str:
            return f"{'the key of ' * (at % 2)}node {state.node_name(at // 2)}"

        def edge_name(half: int) -> str:
            return f"edge {state.edge_name(half)}"

        nodes = self.save_rows(batch, state.nodes, parent and parent.nodes, node_name)
        halves = self.save_rows(batch, state.halves, parent and parent.halves, edge_name)
        meta = batch.add(packing.pack(packing.flatten_meta(state.meta)), parent and parent.meta)
        keys = self.index(batch, nodes, parent)
        if {type(state.nodes.table), type(state.halves.table), type(state.keys)} == {
            Table,
            KeyIndex,
        }:
            self._latest = state
        return Snapshot(nodes, halves, meta, census.census_of(state), state.was_directed, keys)

    def index(
        self, batch: Batch, nodes: Tree, parent: Snapshot | None, reader: Reader | None = None
    ) -> Tree:
        """Write the index of some nodes that have been saved."""
        reader = reader or Reader(batch, self._cache, self._loaded, opaque=True)
        old, index = (parent.nodes, parent.keys) if parent and parent.keys else (NO_TREE, NO_TREE)
        if old.root == nodes.root and index is not NO_TREE:
            return index
        shelves = list(trees.differences((reader, old), (reader, nodes)))
        if sum(map(len, shelves)) > 8 + (nodes.rows >> NODE_BITS + 1):
            index, shelves = NO_TREE, list(trees.differences((reader, NO_TREE), (reader, nodes)))
        return key_index.updated(reader, batch, index, _paged(reader, shelves))

    def save_rows(self, batch: Batch, rows: Rows, old: Tree | None, name: Namer = str) -> Tree:
        if isinstance(rows.table, StoredTable):
            tree = self._save_edits(batch, rows.table, name)
        else:
            tree = self._save_trie(batch, rows.table.trie(), old, name)
        # Going back to an older graph must not free the IDs that the branch has used since.
        return tree._replace(rows=rows.count, issued=max(rows.issued, old.issued if old else 0))

    def _save_trie(self, batch: Batch, trie: Trie, old: Tree | None, name: Namer) -> Tree:
        def save(
            parts: dict[int, Any], height: int, above: int, likes: dict[int, bytes]
        ) -> dict[int, bytes]:
            known = {slot: digest for slot, part in parts.items() if (digest := _digest_of(part))}
            missing = self._objects.missing(d for slot, d in known.items() if d != likes.get(slot))
            for slot, part in parts.items():
                if slot in known and known[slot] not in missing:
                    continue
                number, like = (above << BITS) | slot, likes.get(slot)
                if height == 0:
                    known[slot] = self._save_page(batch, part, number, like, name)
                    continue
                below = save(dict(part.iteritems()), height - 1, number, reader.children(like))
                known[slot] = self._note(part, trees.add_branch(reader, batch, below, like))
            return known

        reader, likes = self._reader, {0: old.root} if old and old.height == trie.height else {}
        return Tree(save({0: trie.root}, trie.height, 0, likes)[0], trie.height, 0, 0)

    def _save_edits(self, batch: Batch, table: StoredTable, name: Namer) -> Tree:
        """Change a tree that this store has. A table from another store is copied whole."""
        pages: Iterable[tuple[int, Page | None]]
        for tree, edits in table.saved, (table.tree, NO_PAGES):
            if tree.root in self._objects:
                pages = table.edited_since(edits)
                break
        else:
            tree, pages = NO_TREE, table.items()
        leaves: dict[int, bytes | None] = {}
        for number, page in pages:
            like = trees.leaf(self._reader, tree, number)
            leaves[number] = self._save_page(batch, page, number, like, name) if page else None
        if leaves or tree is NO_TREE:
            tree = trees.rewritten(self._reader, batch, tree, leaves)
        table.saved = tree, table.edits
        return tree

    def _save_page(
        self, batch: Batch, page: Page, number: int, like: bytes | None, name: Namer
    ) -> bytes:
        data = encode_page(page, lambda at: name((number << VALUE_BITS) | at))
        return self._note(page, batch.add(data, like))

    # Loading

    def load(self, snapshot: Snapshot) -> State:
        """Read a whole graph into memory."""
        nodes = self.load_rows(snapshot.nodes, NODE_BITS)
        keys = _key_index(nodes, self._latest)
        self._latest = state = _state(
            self._reader, snapshot, nodes, self.load_rows(snapshot.halves), keys
        )
        return state

    def load_rows(self, tree: Tree, bits: int = HALF_BITS) -> Rows:
        trie = Trie(self._load([tree.root], tree.height)[0], tree.height)
        return Rows(bits, Table(trie, {}), tree.rows, tree.issued)

    def _load(self, digests: list[bytes], height: int) -> list[Any]:
        parts = {digest: self._loaded.get(digest) for digest in digests}
        missing = [digest for digest, part in parts.items() if part is None]
        for digest, data in self._objects.many(missing).items() if missing else ():
            if height == 0:
                parts[digest] = decoded(decode_page, digest, data)
            else:
                below = decoded(decode_branch, digest, data)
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


def view(reader: Reader, snapshot: Snapshot, *, needs_keys: bool = True) -> State:
    """Return a state that reads its pages as they are needed.

    If it `needs_keys` and the snapshot has no index of them, all its nodes are read at once.
    """
    nodes = stored_rows(reader, snapshot.nodes, NODE_BITS)
    if snapshot.keys:
        keys: KeyIndex = StoredKeys.over(reader, snapshot.keys, nodes)
    else:
        keys = key_index.in_memory(nodes) if needs_keys else EMPTY.keys
    return _state(reader, snapshot, nodes, stored_rows(reader, snapshot.halves), keys)


def _state(reader: Reader, snapshot: Snapshot, nodes: Rows, halves: Rows, keys: KeyIndex) -> State:
    state = State(nodes, halves, keys, reader.meta(snapshot.meta))
    state.census, state.was_directed = snapshot.census, snapshot.was_directed
    return state
