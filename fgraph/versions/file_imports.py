"""Reading a file as an import, with the options that its earlier versions needed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from typing import Any

from fgraph.codecs.kit import Format
from fgraph.codecs.pipeline import Opened, batches, only_listing, open_graphs, selected
from fgraph.codecs.streams import File, Settings
from fgraph.codecs.tables import KEY, Form, Memory, Note, Recording, read_with_spelling, remembered
from fgraph.core.listing import Listing, content_of
from fgraph.core.matching import EdgeKey
from fgraph.core.values import Key
from fgraph.rules import NO_RULES, RuleSet
from fgraph.versions.importing import Import, edge_key_after
from fgraph.versions.notes import LISTED
from fgraph.versions.version import Provenance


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
    names = edge_key_after(before, edge_key)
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
