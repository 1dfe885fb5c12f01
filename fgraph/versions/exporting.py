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
from fgraph.codecs.tables import (
    KEY,
    SOURCE,
    TARGET,
    Form,
    Note,
    csv,
    excel,
    restore,
    with_true_counts,
    workbook_of,
)
from fgraph.core.listing import Listing, Skeleton, content_of, listing_from, skeleton_of, to_listing
from fgraph.core.messages import FormatError, Option, calling_option
from fgraph.core.values import NO_META
from fgraph.versions.version import Provenance, Version


def export(
    version: Version, target: File, format: Format, settings: Settings, nodes: File | None = None
) -> None:
    """A table gets the form that it came in. With `nodes`, its node table is written there."""
    provenance = version.provenance or Provenance()
    came_in = provenance.table and registry.named(provenance.table)
    is_own = came_in and (
        came_in is format or (came_in.binary and format.is_text_table and format.binary)
    )
    listing = to_listing(version.state)
    if format.rotation == "none" and format.labels != "none":
        listing = _turned(listing, version)
    form = provenance.edge_form if is_own else None
    if form is None and nodes is None:
        settings = replace(settings, edge_ids="id" in provenance.edge_key)
        with calling_option("to_nodes", "nodes"):
            write_encoded(format, [encoded(format, Batch.of([listing], [1]), settings)], target)
        return
    if not format.is_table:
        raise FormatError(f"{format.name} holds its own nodes; {Option('nodes')} is for a table")
    if nodes is not None and not format.is_text_table:
        batches = iter([Batch.of([listing], [1])])
        write_with_nodes(format, batches, target, nodes, replace(settings, to_nodes=nodes))
        return
    if format.writer is None:
        raise FormatError(f"{format.name} can be read, but not written")

    form = form or restore.usual_form(format.name, SOURCE, TARGET)
    tables: list[tuple[File, bytes]] = []
    if listing.meta and (nodes is not None or format.binary):
        attributes.lose_labels(format.name, "meta", settings)
    if nodes is not None:
        tables.append((nodes, _node_file(version, listing, name_of(nodes), settings)))
    write_edges = _workbook if format.binary else _edge_text
    tables.append((target, write_edges(version, listing, form, format, settings, nodes is None)))
    with ExitStack() as stack:  # Neither file appears unless both can be written.
        for file, data in tables:
            stack.enter_context(created(file))(data)


def _edge_text(
    version: Version,
    listing: Listing,
    form: Form,
    format: Format,
    settings: Settings,
    is_alone: bool,
) -> bytes:
    provenance, notes = version.provenance or Provenance(), _edge_notes(version)

    def write(form: Form) -> bytes:
        return restore.edge_table(listing, form, notes, format.name, settings).as_text(settings)

    data, has_counts = with_true_counts(write, form, listing, provenance.options)
    if is_alone:
        if provenance.node_form and content_of(listing).node_labels:
            note = f"this version has a node table, which {Option('nodes', 'FILE')} would write"
            settings.warn("nodes", note)
            content = content_of(listing)._replace(node_labels=None)
            listing = listing_from(skeleton_of(listing), content)
        keeper = f"the node table with {Option('nodes')}"
        csv.lose_nodes(listing, 1, format.name, settings, keeper, has_counts)
    return data


def _workbook(
    version: Version,
    listing: Listing,
    form: Form,
    format: Format,
    settings: Settings,
    is_alone: bool,
) -> bytes:
    provenance = version.provenance or Provenance()
    if not form.has_header:  # Only counts could stand above it, and a header is clearer.
        form = restore.with_header(form._replace(title="", delimiter=","))
    edges = restore.edge_table(listing, form, _edge_notes(version), format.name, settings)
    name = str(provenance.options.get("sheet", excel.EDGES))
    sheets = {excel.EDGES if name.lower() == excel.NODES else name: edges.as_sheet()}
    if is_alone and (provenance.node_form or excel.needs_node_sheet(listing)):
        sheets[excel.NODES] = _node_table(version, listing, format.name, settings).as_sheet()
    return workbook_of(sheets)


def _edge_notes(version: Version) -> list[Note]:
    return [version.notes.edges.get(edge[0], NO_META) for edge in version.state.edges()]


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


def _node_file(version: Version, listing: Listing, name: str, settings: Settings) -> bytes:
    named = registry.by_extension(name)
    format = named.name if named and named.name in ("tsv", "xlsx") else "csv"
    table = _node_table(version, listing, format, settings)
    return (
        workbook_of({excel.NODES: table.as_sheet()})
        if format == "xlsx"
        else table.as_text(settings)
    )


def _node_table(
    version: Version, listing: Listing, format: str, settings: Settings
) -> restore.Cells:
    state = version.state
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
