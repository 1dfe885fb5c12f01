"""Taking in a file or a graph, and laying it over the version that it follows."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import chain, count, islice
from typing import Any, NamedTuple

import numpy as np

from fgraph.codecs.kit import Format, attributes
from fgraph.codecs.pipeline import Opened, batches, only_listing, open_graphs, selected
from fgraph.codecs.streams import File, Settings
from fgraph.codecs.tables import KEY, Form, Memory, Note, Recording, read_with_spelling, remembered
from fgraph.core.arrays import Ints
from fgraph.core.changes import synced
from fgraph.core.graphs import Graph, KeyedGraph, state_of
from fgraph.core.listing import Listing, content_of, listing_from, skeleton_of, to_state
from fgraph.core.matching import EdgeKey, has_chosen_rotations, key_fields
from fgraph.core.messages import InvalidError
from fgraph.core.pages import State
from fgraph.core.values import NO_META, Edge, FrozenDict, Key, Node, to_index
from fgraph.interop.frames import listing_of_frame
from fgraph.interop.networkx import listing_of_networkx
from fgraph.rules import NO_RULES, Places, RuleSet
from fgraph.versions.notes import FIRST_END, LISTED, NO_NOTES
from fgraph.versions.renames import renamed
from fgraph.versions.version import FRAME, Provenance, Version, rules_of


class Import(NamedTuple):
    """What has been read, but has no IDs yet."""

    name: str
    listing: Listing
    provenance: Provenance
    node_notes: Mapping[int, Note] = NO_META  # By position.
    edge_notes: Mapping[int, Note] = NO_META
    is_exact: bool = False  # Whether to keep its rotations even where they are not compared.
    lacks_node_table: bool = False
    renames: Mapping[Key, Key] = NO_META  # From the keys of the version that it is laid over.
    recording: Recording | None = None  # If it is from a file.
    lists_nodes: bool = False  # Whether its notes tell which nodes have an entry of their own.

    def onto(self, old: Version | None) -> Version:
        """A version with this content, which keeps the IDs and pages of the old one."""
        return self.placed_onto(old)[0]

    def placed_onto(self, old: Version | None) -> tuple[Version, Places]:
        """Return what `onto` does, and the lines that its nodes and edges came from."""
        listing, provenance = self.listing, self.provenance.after(old.provenance if old else None)
        if old is None:
            if self.renames:
                raise InvalidError(f"{self.name} is the first version, so no node can be renamed")
            state = to_state(listing)
            nodes, halves = np.arange(len(listing)), np.arange(2 * skeleton_of(listing).size)
        else:
            if provenance.has_text_keys:
                listing = _with_keys_of(old.state, listing)
            rules = replace(rules_of(provenance), rotations=provenance.rotations or self.is_exact)
            state = old.state
            if self.renames:
                state = renamed(state, self.renames, listing.keys, self.name)
            are_tables = all(x and x.has_implied_nodes for x in (old.provenance, provenance))
            first_half = old.first_half if are_tables else None
            state, nodes, halves, _ = synced(state, listing, rules, first_half)

        edges = {int(halves[2 * at]) & ~1: dict(note) for at, note in self.edge_notes.items()}
        if old is not None and not provenance.is_table:  # A note is believed only while it fits.
            edges = {e: dict(note) for e, note in old.notes.edges.items() if e in state.halves}
        if provenance.format is not None and not provenance.rotations:
            for note in edges.values():
                note.pop(FIRST_END, None)
            turned = halves[::2][halves[::2] & 1 == 1]
            for half in turned.tolist():
                if not state.is_arc(half) and (key := state.key(state.source(half))) is not None:
                    edges.setdefault(half - 1, {})[FIRST_END] = key
        node_notes = {
            int(nodes[at]): {**note, LISTED: state.key(int(nodes[at]))} if LISTED in note else note
            for at, note in self.node_notes.items()
        }
        if old is not None and not provenance.is_table and provenance.format != FRAME:
            kept = {n: note for n, note in old.notes.nodes.items() if n in state.nodes}
            node_notes = kept | {n: {**kept.get(n, {}), **x} for n, x in node_notes.items()}
        notes = (old.notes if old else NO_NOTES).replaced(node_notes, edges)
        return Version(state, provenance, notes), partial(self._place, nodes, halves)

    def _place(self, nodes: Ints, halves: Ints, thing: Node | Edge) -> str | None:
        if (table := self.recording) is None:
            return None
        if isinstance(thing, Edge):
            (rows,) = np.nonzero(halves[::2] >> 1 == to_index(thing) >> 1)
            line = next(islice(chain(*table.edge_lines), int(rows[0]), None), None)
            return None if line is None else f"line {line}"
        key = self.listing.keys[int(np.argmax(nodes == to_index(thing)))]
        line = dict(zip(table.listed, chain(*table.node_lines))).get(key)
        return None if line is None else f"line {line} of the nodes"


def _with_keys_of(old: State, listing: Listing) -> Listing:
    """A format whose keys are all text writes the key 1 as "1", and that is still the same node."""
    keys = [key for key in old.nodes.columns()[2][1::2] if key is not None]
    kinds = set(map(type, keys))
    if kinds <= {str} or not all(type(key) is str for key in listing.keys):
        return listing
    quiet = Settings(quiet=True)
    known = {attributes.as_text(key, "", quiet): key for key in keys if type(key) is not str}
    known |= {key: key for key in keys if type(key) is str}
    if kinds == {int}:
        known |= {key: int(key) for key in listing.keys if re.fullmatch("0|-?[1-9][0-9]{,17}", key)}
    content = content_of(listing)._replace(
        keys=[known.get(key, key) for key in listing.keys] or None
    )
    return listing_from(skeleton_of(listing), content)


def import_graph(graph: Any, edge_key: EdgeKey, before: Provenance | None) -> Import:
    """One of ours, or of networkx."""
    names = _edge_key(edge_key, before)
    if isinstance(graph, Graph | KeyedGraph):
        own = graph if isinstance(graph, Graph) else graph.graph
        had_them = before is not None and before.rotations
        rotations = had_them or has_chosen_rotations(state_of(own))
        provenance = Provenance(None, names, rotations)
        return Import("the graph", own.to_listing(), provenance, is_exact=True)
    listing = listing_of_networkx(graph, whole_bundles=True)
    rotations = skeleton_of(listing).given_rotation is not None
    return Import("the networkx graph", listing, Provenance(None, names, rotations))


def import_frame(
    frame: Any, options: Mapping[str, Any], edge_key: EdgeKey, before: Provenance | None
) -> Import:
    """Options that are not given are those of the latest frame, or its direction the table's."""
    old = before or Provenance()
    given = {name: x for name, x in options.items() if x is not None}
    options = {"directed": old.options.get("directed"), **old.frame_options, **given}
    listing = listing_of_frame(frame, options)
    kept = {name: x for name, x in options.items() if name != "nodes" and x is not None}
    provenance = Provenance(FRAME, _edge_key(edge_key, before), frame_options=FrozenDict(kept))
    listed = {}
    if "nodes" in given:
        labels = content_of(listing).node_labels or [None] * len(listing)
        keys, rows = listing.keys, range(len(given["nodes"]))
        listed = {at: {LISTED: keys[at]} for at in rows if labels[at] is None}
    return Import(
        "the data frame", listing, provenance, listed, lacks_node_table="nodes" not in given
    )


def import_file(
    file: File,
    format_name: str | None,
    options: Mapping[str, Any],
    edge_key: EdgeKey = None,
    before: Provenance | None = None,
    *,
    may_be_blank: bool = False,
    is_stored: bool = False,
    rules: RuleSet = NO_RULES,
) -> Import:
    """Options that are not given are those of `before`. A blank file is a graph of nothing.

    A table that `is_stored` needs no note for the zeros that fill up a column's numbers. Once a
    column's habit is known it stays, so that rows mean the same on every branch.
    """
    names = _edge_key(edge_key, before)
    last = before or Provenance()
    old = {name: x for name, x in last.options.items() if options.get(name) is None}
    settings = Settings(**options, **declared_types(rules), edge_ids="id" in names)
    with open_graphs(file, format_name, settings, Memory(old, last.edge_form)) as opened:
        format, source, *_ = opened
        if may_be_blank and not source.peek(1) and not source.offset:
            return Import(source.name, Listing(), Provenance(None, names, rotations=True))
        places = [_places(x) if is_stored else None for x in (last.edge_form, last.node_form)]
        if (found := _recorded(opened, settings, *places)) is None:
            if format.has_node_attributes and settings.node_column is None:
                source.settings = replace(source.settings, node_column=_node_attribute(last))
            found = Recording(only_listing(batches(opened), settings))
    return _import_of(opened, found, settings, options, names, last, rules)


@contextmanager
def import_each(
    file: File, format_name: str | None, options: Mapping[str, Any], rules: RuleSet
) -> Iterator[tuple[Format, Iterator[tuple[int, Import]]]]:
    """Give a file's format, and each of its graphs with its number there."""
    settings = Settings(**options, **declared_types(rules))

    def recordings() -> Iterator[tuple[int, Recording]]:
        if table := _recorded(opened, settings, None, None):
            yield 1, table
            return
        for batch in batches(opened):
            yield from zip(batch.numbers, map(Recording, batch))

    with open_graphs(file, format_name, settings) as opened:
        how = settings, options, (), Provenance(), rules
        yield opened.format, ((n, _import_of(opened, found, *how)) for n, found in recordings())


def declared_types(rules: RuleSet) -> dict[str, Any]:
    """Return the settings that have a table read by the types which some rules declare."""
    return {"node_types": rules.types_of("nodes"), "edge_types": rules.types_of("edges")}


def _recorded(
    opened: Opened, settings: Settings, *places: Mapping[str, int] | None
) -> Recording | None:
    """Read a table of edges with its spelling. Return None for any other file."""
    if opened.table is None or opened.table.layout.kind != "edges":
        return None
    found = read_with_spelling(opened.table, *places)
    only_listing(selected(opened, [found.listing]), settings)
    return found


def _import_of(
    opened: Opened,
    found: Recording,
    settings: Settings,
    options: Mapping[str, Any],
    edge_key: tuple[str, ...],
    last: Provenance,
    rules: RuleSet,
) -> Import:
    (format, source, _, recalled, _), (listing, edges, nodes, listed, *_) = opened, found
    form, kept = None, {}
    if format.is_text_table:
        form = edges.form or last.edge_form
        kept = remembered.to_remember({**options, **recalled}, form)
    elif format.has_node_attributes and settings.node_column is not None and not settings.nodes:
        kept = {"node_column": settings.node_column}
    kind, rotations = format.name if format.is_text_table else None, format.rotation != "none"
    provenance = Provenance(format.name, edge_key, rotations, kind, kept, form, nodes.form)
    lacks = provenance.is_table and not nodes.form and not content_of(listing).node_labels
    is_declaring = format.declares_nodes and rules.has("known_nodes")
    if is_declaring:
        listed = [key for key in listing.keys if key is not None and key not in settings.undeclared]
    notes = _notes_by_node(listing, nodes.notes, listed)
    return Import(
        source.name,
        listing,
        provenance,
        notes,
        edges.notes,
        lacks_node_table=lacks,
        recording=found,
        lists_nodes=is_declaring or bool(listed),
    )


def _places(form: Form | None) -> dict[str, int]:
    return {column.id: column.places for column in form.columns} if form else {}


def _notes_by_node(
    listing: Listing, by_row: Mapping[int, Note], listed: Sequence[Key]
) -> dict[int, Note]:
    """Return the notes of a node table's rows, and note the rows that only name a node."""
    keys, labels = content_of(listing).keys or (), content_of(listing).node_labels
    positions = dict(zip(keys, count())) if listed else {}
    notes = {positions[listed[row]]: note for row, note in by_row.items()}
    for key in listed:
        if labels is None or labels[positions[key]] is None:
            notes[positions[key]] = {**notes.get(positions[key], {}), LISTED: key}
    return notes


def _node_attribute(before: Provenance) -> str | None:
    """Return the attribute that gave earlier documents their keys, if that was remembered."""
    name = before.options.get("node_column")
    column = before.node_form and before.node_form.column(KEY)
    is_of_table = column is not None and (name == column.name or str(name).isdigit())
    return None if is_of_table else name


def _edge_key(given: EdgeKey, before: Provenance | None) -> tuple[str, ...]:
    return before.edge_key if given is None and before else key_fields(given)
