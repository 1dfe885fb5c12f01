"""The index from keys to nodes as a store holds it: linear hashing over the leaves of a tree.

A leaf is a bucket: the codes of its keys and then their nodes, in order of node, each in four
bytes. It holds no key, so a match is checked against the node. The index follows from the nodes
alone, however it was arrived at. In its `Tree`, `issued` counts the keys and `rows` those that
have a code.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import chain, compress, count
from typing import Any

import numpy as np

from fgraph.core.pages import NO_KEYS, NO_PAGES, NODE_BITS, NONE, KeyIndex, Page, Rows
from fgraph.core.values import Key, plain_key, unequal
from fgraph.store.trees import tree as trees
from fgraph.store.trees.batch import Batch
from fgraph.store.trees.key_codes import code_of, codes_of
from fgraph.store.trees.reader import Reader
from fgraph.store.trees.tree import NO_TREE, Tree

_KEYS_PER_BUCKET = 256
_CODE = 0xFFFFFFFF
_WORD = np.dtype("<u4")


def _bucket_count(keys: int) -> int:
    return keys // _KEYS_PER_BUCKET + 1


def _bucket_of(codes: Any, buckets: int) -> Any:
    """Return the bucket of a code, or of each in an array. One not yet split serves two numbers."""
    span = 1 << buckets.bit_length()
    number = (codes * 0x4F1BBCDD >> 24) & (span - 1)  # A CRC is linear, and keys have patterns.
    return number - (number >= buckets) * (span >> 1)


class StoredKeys(KeyIndex):
    """The key index of a lazy graph, which reads a bucket when it is needed."""

    def __init__(self, find: Callable[[Hashable], int], count: int, edits: KeyIndex = NO_KEYS):
        """`edits` has one more than each node, so that a key that was removed has 0."""
        super().__init__(NO_PAGES, 1, count)
        self._find, self._edits = find, edits

    @staticmethod
    def over(reader: Reader, index: Tree, nodes: Rows) -> StoredKeys:
        """Return a stored index. For a key that has no code, it reads all the nodes, once."""
        whole: list[KeyIndex] = []

        def find(key: Hashable) -> int:
            if (code := code_of(key := plain_key(key))) is not None:
                for node in _candidates(reader, index, code):
                    if (held := nodes.value(2 * node + 1)) is key or held == key:
                        return node
            if not index.issued or (code is not None and index.rows == index.issued):
                return NONE
            whole[:] = whole or [in_memory(nodes)]
            return whole[0].find(key)

        return StoredKeys(find, index.issued)

    def find(self, key: Hashable) -> int:
        hash(key)
        edited = self._edits.find(plain_key(key))
        return NONE if key is None else self._find(key) if edited == NONE else edited - 1

    def update(self, changes: dict[Hashable, int]) -> KeyIndex:
        more = sum((node != NONE) - (self.find(key) != NONE) for key, node in changes.items())
        edits = self._edits.update({key: node + 1 for key, node in changes.items()})
        return StoredKeys(self._find, self.count + more, edits)


def in_memory(nodes: Rows) -> KeyIndex:
    found = [_keyed(number, page) for number, page in nodes.table.items()]
    return KeyIndex.of(chain(*(keys for _, keys in found)), [*chain(*(at for at, _ in found))])


def _keyed(number: int, page: Page) -> tuple[list[int], list[Any]]:
    keys = page.values[1::2]
    nodes = [node for node, key in enumerate(keys, number << NODE_BITS) if key is not None]
    return nodes, [key for key in keys if key is not None]


def _candidates(reader: Reader, index: Tree, code: int) -> Iterable[int]:
    digest = trees.leaf(reader, index, _bucket_of(code, _bucket_count(index.rows)))
    bucket = reader.one(bytes, digest) if digest else b""
    at, middle = -1, len(bucket) // 2
    while (at := bucket.find(code.to_bytes(4, "little"), at + 1, middle)) >= 0:
        if not at % 4:
            yield int.from_bytes(bucket[middle + at : middle + at + 4], "little")


class _Entries:
    """The entries that come into an index, or leave it. Each is `node << 32 | code`."""

    def __init__(self) -> None:
        self.keys = 0
        self.nodes, self.codes = array("q"), array("q")

    def add(self, nodes: Iterable[int], keys: Sequence[Key]) -> None:
        held = [key is not None for key in keys]
        codes: Any = codes_of(list(compress(keys, held)))
        nodes = compress(nodes, held)
        self.keys += len(codes)
        if None in codes:
            nodes = compress(nodes, [code is not None for code in codes])
            codes = [code for code in codes if code is not None]
        self.nodes.fromlist(list(nodes))
        self.codes.fromlist(codes)

    def array(self) -> Any:
        return np.asarray(self.nodes) << 32 | np.asarray(self.codes)


def updated(
    reader: Reader, batch: Batch, index: Tree, pages: Iterable[tuple[int, Page | None, Page | None]]
) -> Tree:
    """Return the index after these pages of nodes have changed. Only changed buckets are read."""
    gone, come = _Entries(), _Entries()
    for number, before, after in pages:
        if before and after and before.values is not after.values:
            rows = unequal(before.values[1::2], after.values[1::2])
            for entries, page in (gone, before), (come, after):
                keys = [page.values[2 * row + 1] for row in rows]
                entries.add([number << NODE_BITS | row for row in rows], keys)
        elif not (before and after) and (only := before or after):
            (gone if before else come).add(count(number << NODE_BITS), only.values[1::2])
    rows_now = index.rows + len(come.codes) - len(gone.codes)
    counted = index._replace(rows=rows_now, issued=index.issued + come.keys - gone.keys)
    if not (gone.codes or come.codes or index is NO_TREE):
        return counted
    leaves: dict[int, bytes | None] = {}
    for number, data in _refilled(reader, index, gone.array(), come.array()):
        like = trees.leaf(reader, index, number)
        leaves[number] = reader.note(bytes, batch.add(data, like), data) if data else None
    return trees.rewritten(reader, batch, counted, leaves)


def _refilled(reader: Reader, index: Tree, gone: Any, come: Any) -> Iterator[tuple[int, bytes]]:
    """Yield the buckets whose entries come or go, and those that are split or joined."""
    was, now = _bucket_count(index.rows), _bucket_count(index.rows + len(come) - len(gone))
    touched = set(range(min(was, now), max(was, now)))
    touched |= {number ^ (1 << number.bit_length() - 1) for number in touched}
    touched.update(_bucket_of(np.concatenate([gone, come]) & _CODE, was).tolist())
    digests = [digest for number in touched if (digest := trees.leaf(reader, index, number))]
    stored = reader.many(bytes, digests).values()
    halves = (np.frombuffer(data, _WORD).astype(np.int64).reshape(2, -1) for data in stored)
    entries = np.concatenate([come[:0], *(nodes << 32 | codes for codes, nodes in halves)])
    entries = np.concatenate([entries[~np.isin(entries, gone)] if len(gone) else entries, come])
    entries.sort()

    numbers = _bucket_of(entries & _CODE, now)
    order = numbers.argsort(kind="stable")
    entries, numbers = entries[order], numbers[order]
    for number in sorted(touched):
        own = entries[slice(*numbers.searchsorted([number, number + 1]))]
        yield number, own.astype(_WORD).tobytes() + (own >> 32).astype(_WORD).tobytes()
