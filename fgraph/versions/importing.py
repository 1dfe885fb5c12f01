"""Taking in a graph or a frame, and laying it over the version that it follows."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from fgraph.codecs.kit import attributes
from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import Note, Recording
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
from fgraph.rules import Places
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
    names = edge_key_after(before, edge_key)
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
    provenance = Provenance(FRAME, edge_key_after(before, edge_key), frame_options=FrozenDict(kept))
    listed = {}
    if "nodes" in given:
        labels = content_of(listing).node_labels or [None] * len(listing)
        keys, rows = listing.keys, range(len(given["nodes"]))
        listed = {at: {LISTED: keys[at]} for at in rows if labels[at] is None}
    return Import(
        "the data frame", listing, provenance, listed, lacks_node_table="nodes" not in given
    )


def edge_key_after(before: Provenance | None, given: EdgeKey) -> tuple[str, ...]:
    """Return the edge key that is given, or else the one that is remembered."""
    return before.edge_key if given is None and before else key_fields(given)
