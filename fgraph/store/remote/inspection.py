"""Checking a commit from another store. Right hashes say only that it arrived as it was sent.

Its first parent has passed already, so the check costs what the commit changed.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import Any

from fgraph.core.changes import delta
from fgraph.core.matching import Drift
from fgraph.core.messages import DEFAULT_LIMITS, InvalidError
from fgraph.core.pages import BITS, NO_PAGES, NODE_BITS, KeyIndex, Rows, State, census, invariants
from fgraph.core.values import MAX_ROWS, checked_key, node_label, packing
from fgraph.store import format1
from fgraph.store.commits import Record
from fgraph.store.history import TIMES, Commits, History, decode_rules, is_author
from fgraph.store.merge import BelowFloorError, Lineage
from fgraph.store.trees import (
    NO_TREE,
    Batch,
    Cache,
    Reader,
    Tree,
    in_memory,
    stored_rows,
    trees,
    view,
)
from fgraph.versions import Notes, Provenance

_HEIGHTS = range(trees.LOWEST, MAX_ROWS.bit_length() // BITS)
_MOST_REPEATS = DEFAULT_LIMITS.max_nodes >> NODE_BITS


def _require(condition: object, otherwise: str) -> None:
    if not condition:
        raise InvalidError(otherwise)


def _is_int(value: Any, among: range) -> bool:
    return type(value) is int and value in among


def _is_hash(value: Any) -> bool:
    return type(value) is bytes and len(value) == 20


def _is_tree(tree: Tree) -> bool:
    is_counted = _is_int(tree.issued, range(MAX_ROWS + 1)) and _is_int(
        tree.rows, range(tree.issued + 1)
    )
    return is_counted and _is_hash(tree.root) and _is_int(tree.height, _HEIGHTS)


def check_fields(record: Record) -> None:
    """Check all that can be said of a commit by itself."""
    _, sequence, parents, microseconds, message, snapshot, additions, remarks = record
    _require(_is_int(sequence, range(1 << 62)), "its sequence number is out of range")
    are_hashes = type(parents) is tuple and all(map(_is_hash, parents))
    _require(are_hashes and len({*parents}) == len(parents) <= 2, "its parents are not commits")
    _require(_is_int(microseconds, TIMES), "its time is out of range")
    _require(type(message) is str, "its message is not text")
    _require(remarks.author is None or is_author(remarks.author), "its author is not a line")
    _require(remarks.drift <= sum(Drift), "its drift is unknown")
    held = snapshot.nodes, snapshot.halves, snapshot.keys, remarks.notes
    _require(all(map(_is_tree, filter(None, held))), "a tree's size or hash is impossible")
    _require(not snapshot.halves.issued % 2, "it has issued half an edge")
    source = snapshot.meta if remarks.source is None else remarks.source
    _require(_is_hash(snapshot.meta) and _is_hash(source), "its meta or source is not a hash")
    _require(remarks.rules is None or _is_hash(remarks.rules), "its rules are not a hash")
    if replaces := remarks.replaces:
        are_roots = type(replaces.roots) is tuple and all(map(_is_hash, replaces.roots))
        _require(are_roots and _is_hash(replaces.id), "what it replaces is not commits")
    _require(type(remarks.skipped_rules) is bool, "its mark of skipped rules is not a boolean")
    _require(type(snapshot.was_directed) is bool, "its direction is not a boolean")
    if snapshot.census:
        arcs, suspects, is_complete = snapshot.census
        nodes = range(snapshot.nodes.issued)
        are_pairs = all(
            type(x) is tuple and [_is_int(n, nodes) for n in x] == [True] * 2 for x in suspects
        )
        is_typed = (type(arcs), type(suspects), type(is_complete)) == (int, tuple, bool)
        _require(are_pairs and is_typed, "its census is malformed")
    _require(parents or additions is None, "it has additions, and no parent")
    _check_format(record, [])


def _check_format(record: Record, parents: Sequence[Record]) -> None:
    if misfit := format1.misfit(record, parents):
        raise InvalidError(misfit)


class Inspector:
    """An inspector checks commits that come parents first, once the batch has their objects."""

    def __init__(self, history: History, batch: Batch) -> None:
        self._history, self._batch = history, batch
        self._last_keys: dict[bytes, KeyIndex] = {}  # For snapshots that have no index.

    def check(self, record: Record, parents: Sequence[Record]) -> None:
        parent = parents[0] if parents else None
        _check_descent(record, parents)
        reader = Reader(self._batch, Cache(inf), opaque=True)
        self._check_graph(reader, record, parent)
        if record.remarks.source and record.remarks.source != (parent and parent.remarks.source):
            reader.one(_checked_provenance, record.remarks.source)
        if record.remarks.rules and record.remarks.rules != (parent and parent.remarks.rules):
            reader.one(decode_rules, record.remarks.rules)
        if tree := record.remarks.notes:
            before = (parent and parent.remarks.notes) or NO_TREE
            _check_shape(reader, before, tree)
            old, new = stored_rows(reader, before), stored_rows(reader, tree)
            invariants.check_pages(new, "note", old)
            Notes(new).check(Notes(old))

    def _check_graph(self, reader: Reader, record: Record, parent: Record | None) -> None:
        snapshot = record.snapshot
        before = parent.snapshot if parent else snapshot._replace(nodes=NO_TREE, halves=NO_TREE)
        changed = sum(_check_shape(reader, *pair) for pair in zip(before[:2], snapshot[:2]))
        old, new = (view(reader, each, needs_keys=False) for each in (before, snapshot))
        if parent is None or changed > 64 + (new.nodes.count + new.halves.count) // 128:
            nodes, halves = _loaded(new.nodes), _loaded(new.halves)
            _check_node_values(old.nodes, nodes)
            valid = State(nodes, halves, in_memory(nodes), new.meta)
            invariants.validate(valid)
        else:
            invariants.check_pages(new.nodes, "node", old.nodes)
            invariants.check_pages(new.halves, "half-edge", old.halves)
            _check_node_values(old.nodes, new.nodes)
            if not before.keys:
                old.keys = self._last_keys.get(parent.digest) or in_memory(old.nodes)
            # A patch gives a valid graph or none.
            valid = delta.apply(old, *delta.between(old, new))
            for made, given in (valid.nodes, new.nodes), (valid.halves, new.halves):
                is_equal = (made.count, made.issued) == (given.count, given.issued)
                _require(is_equal and not [*made.differences(given)], "its links contradict")
        self._last_keys = {record.digest: valid.keys}
        if snapshot.census:
            _require(census.is_true_of(snapshot.census, valid), "its census is wrong")
        if snapshot.keys:  # The index does not travel, but is made again.
            snapshots = self._history.snapshots
            keys = snapshots.index(self._batch, snapshot.nodes, parent and before, reader)
            _require(keys == snapshot.keys, "its index of keys does not match its nodes")


def _check_descent(record: Record, parents: Sequence[Record]) -> None:
    for parent in parents:
        _require(parent.sequence < record.sequence, "it is older than its parent")
    _check_format(record, parents)
    if not parents:
        return
    *all_runs, aliases = record.additions or ((), (), ())
    for runs, old, new in zip(all_runs, parents[0].snapshot[:2], record.snapshot[:2]):
        issued = old.issued
        for _, start, stop, here in runs:
            is_run = _is_int(start, range(MAX_ROWS)) and _is_int(
                stop, range(start + 1, MAX_ROWS + 1)
            )
            _require(
                is_run and _is_int(here, range(issued, issued + 1)), "its runs of IDs have gaps"
            )
            issued += stop - start
        _require(issued <= new.issued, "it takes back IDs that were issued")
    for _, index, here in aliases:
        is_alias = _is_int(index, range(MAX_ROWS)) and _is_int(
            here, range(record.snapshot.nodes.issued)
        )
        _require(is_alias, "an alias is out of range")


def check_aliases(commits: Commits, record: Record) -> None:
    """Check the aliases of a stored commit. It walks back only as far as its merge had to."""
    if not (record.additions and record.additions.aliases):
        return
    try:
        nodes = Lineage(commits, record, commits.fork(commits[x] for x in record.parents)).nodes
    except BelowFloorError:
        nodes = Lineage(commits, record, None).nodes
    for commit, index in nodes.aliases:
        _require(index in range(*nodes.runs[commit][:2]), "a merge names a node that never was")


def _check_shape(reader: Reader, old: Tree, new: Tree) -> int:
    """Check and count a tree's new pages. A few branches that repeat could stand for billions."""
    top = trees.children(reader, new, new.height, 0)
    _require(new.height == trees.LOWEST or top.keys() - {0}, "a tree is higher than it need be")
    count, distinct = 0, set()
    for pairs in trees.differences((reader, old), (reader, new)):
        digests = [digest for _, _, digest in pairs if digest]
        count += len(digests)
        distinct.update(digests)
        _require(count <= new.rows, "a tree has more pages than rows")
        _require(count - len(distinct) <= _MOST_REPEATS, "too many of its pages are the same")
    return count


def _loaded(rows: Rows) -> Rows:
    return Rows(rows.bits, NO_PAGES.update(dict(rows.table.items())), rows.count, rows.issued)


def _check_node_values(old: Rows, new: Rows) -> None:
    for _, _, page in old.table.differences(new.table):
        for label, key in zip(page.values[::2], page.values[1::2]) if page else ():
            node_label(label)
            checked_key(key)


def _checked_provenance(data: bytes) -> Provenance:
    provenance = Provenance.revived(packing.unpack(data))
    provenance.check()
    return provenance
