"""Writing a version as it was imported."""

from __future__ import annotations

import io
from contextlib import ExitStack
from dataclasses import replace

import numpy as np

from fgraph.codecs import registry
from fgraph.codecs.kit import Batch, Format, attributes
from fgraph.codecs.pipeline import encoded, write_encoded, write_with_nodes
from fgraph.codecs.streams import File, Settings, created, name_of
from fgraph.codecs.tables import KEY, SOURCE, TARGET, csv, restore
from fgraph.core.listing import Listing, Skeleton, content_of, listing_from, skeleton_of, to_listing
from fgraph.core.messages import FormatError, Option
from fgraph.core.values import NO_META
from fgraph.versions.version import Provenance, Version


def export(
    version: Version, target: File, format: Format, settings: Settings, nodes: File | None = None
) -> None:
    """A table gets the form that it came in. With `nodes`, its node table is written there."""
    provenance = version.provenance or Provenance()
    is_own = provenance.table == format.name
    listing = to_listing(version.state)
    if format.rotation == "none" and format.labels != "none":
        listing = _turned(listing, version)
    form = provenance.edge_form if is_own else None
    if form is None and nodes is None:
        settings = replace(settings, edge_ids="id" in provenance.edge_key)
        write_encoded(format, [encoded(format, Batch.of([listing], [1]), settings)], target)
        return
    if not format.is_table:
        raise FormatError(f"{format.name} holds its own nodes; {Option('nodes')} is for a table")
    if nodes is not None and not format.is_text_table:
        batches = iter([Batch.of([listing], [1])])
        write_with_nodes(format, batches, target, nodes, replace(settings, to_nodes=nodes))
        return

    tables: list[tuple[File, bytes]] = []
    if nodes is None:
        if provenance.node_form and content_of(listing).node_labels:
            settings.warn(
                "nodes",
                f"this version has a node table, which {Option('nodes', 'FILE')} would write",
            )
            listing = listing_from(
                skeleton_of(listing), content_of(listing)._replace(node_labels=None)
            )
        csv.lose_nodes(listing, 1, format.name, settings, f"the node table with {Option('nodes')}")
    else:
        if listing.meta:
            attributes.lose_labels(format.name, "meta", settings)
        tables.append((nodes, _node_table(version, listing, name_of(nodes), settings)))
    form = form or restore.usual_form(format.name, SOURCE, TARGET)
    notes = [version.notes.edges.get(edge[0], NO_META) for edge in version.state.edges()]
    tables.append((target, restore.edge_table(listing, form, notes, format.name, settings)))
    with ExitStack() as stack:  # Neither file appears unless both can be written.
        for file, data in tables:
            stack.enter_context(created(file))(data)


def exported(
    version: Version, target: File, format: Format, settings: Settings, nodes: File | None
) -> list[bytes]:
    """Return what `export` would write to the target, and then to `nodes`, before compression."""
    buffers = [_NamedBuffer(name_of(file)) for file in (target, nodes) if file is not None]
    export(version, buffers[0], format, settings, *buffers[1:])
    return [buffer.getvalue() for buffer in buffers]


class _NamedBuffer(io.BytesIO):
    def __init__(self, name: str) -> None:
        self.name = name


def _turned(listing: Listing, version: Version) -> Listing:
    """With each undirected edge's ends the way round that they were written. It has no rotation."""
    state = version.state
    noted = (e for e in version.notes.edges if e in state.halves and not state.is_arc(e))
    edges = [edge >> 1 for edge in noted if version.first_half(edge) != edge]
    if not edges:
        return listing
    content, order = content_of(listing), np.arange(2 * skeleton_of(listing).size)
    at = np.array(edges) if content.edge_ids is None else content.edge_ids.searchsorted(edges)
    order[2 * at] += 1
    order[2 * at + 1] -= 1
    labels = content.labels and [content.labels[half] for half in order.tolist()]
    skeleton = Skeleton(len(listing), skeleton_of(listing).ends[order])
    return listing_from(skeleton, content._replace(labels=labels))


def _node_table(version: Version, listing: Listing, name: str, settings: Settings) -> bytes:
    state = version.state
    named = registry.by_extension(name)
    format = "tsv" if named and named.name == "tsv" else "csv"
    form = version.provenance and version.provenance.node_form
    notes = {
        at: version.notes.nodes.get(node, NO_META)
        for at, node in enumerate(state.nodes)
        if not form
        or version.is_listed(node)
        or state.node_label(node) is not None
        or not state.degree(node)
    }
    form = form or restore.usual_form(format, KEY)
    return restore.node_table(listing, form, notes, format, settings)
