"""CSV: a header, then a row for each edge."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, Self

import numpy as np

from fgraph.codecs.kit import Batch, Format, Tabular, Writer, attributes
from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import cells
from fgraph.codecs.tables.cell_values import marks, typed
from fgraph.codecs.tables.names import key_name
from fgraph.core.arrays import first_true
from fgraph.core.listing import Listing, content_of, node_name, skeleton_of
from fgraph.core.messages import FormatError, Option, brief

TEXT = rb"(?=[^\0-\x08\x0e-\x1a]*+\Z)(?s:.*?)"  # A pattern: no byte that only binary files have.


class Spelled(str):
    """The cell for a number or a boolean, which a spreadsheet can hold as it is."""

    value: int | float

    def __new__(cls, text: str, value: int | float) -> Self:
        cell = super().__new__(cls, text)
        cell.value = value
        return cell


def encode(batch: Batch, settings: Settings) -> bytes:
    return joined(rows(batch, "csv", settings), ",")


def encode_nodes(batch: Batch, settings: Settings, format: str = "csv") -> bytes:
    return joined(node_rows(batch, format, settings), "\t" if format == "tsv" else ",")


def node_rows(batch: Batch, format: str, settings: Settings) -> list[list[str]]:
    """Return the header and the nodes of the batch's first graph, as text."""
    listing, text = batch[0], partial(_text, format, settings)
    labels = attributes.node_attributes(listing)
    names = attributes.names_in(labels)
    ids, header = node_ids(listing, batch.numbers[0], format, settings), list(map(text, names))
    table = [[id, *(text(label.get(name)) for name in names)] for id, label in zip(ids, labels)]
    twins = [row[0] for row in table if row[1:] == header]  # They must not repeat the header.
    table.insert(0, [key_name({*header, *twins}), *header])
    for name in names:
        _check_types(name, [label.get(name) for label in labels], text, format, settings)
    return table


def _text(format: str, settings: Settings, value: Any) -> str:
    text = "" if value is None else attributes.as_text(value, format, settings)
    return Spelled(text, value) if format == "xlsx" and type(value) in (int, float, bool) else text


def joined(table: list[list[str]], delimiter: str) -> bytes:
    lines = (delimiter.join([cells.quoted(cell, delimiter) for cell in row]) for row in table)
    return "".join(f"{line}\n" for line in lines).encode(errors="backslashreplace")


def lose_nodes(
    listing: Listing,
    number: int,
    format: str,
    settings: Settings,
    keeper: str | None = None,
    has_counts: bool = False,
) -> None:
    """Refuse, or warn of, what an edge table cannot say alone."""
    if settings.to_nodes is not None:
        if listing.meta:
            attributes.lose_labels(format, "meta", settings)
        return
    if not has_counts and (alone := first_true(skeleton_of(listing).degrees == 0)) is not None:
        loss = f"{format} cannot hold the isolated node {node_name(listing, alone)}"
        settings.lose(number, loss, keeper or f"graphml, or a node table with {Option('to_nodes')}")
    if content_of(listing).node_labels or listing.meta:
        attributes.lose_labels(format, "node labels or meta", settings)


def node_ids(listing: Listing, number: int, format: str, settings: Settings) -> list[str]:
    if "" in listing.keys:
        raise FormatError(f"{format} cannot hold the empty key; write json", graph=number)
    text = partial(_key_text, format, settings)
    return attributes.node_ids(listing, number, format, settings, text)


def _key_text(format: str, settings: Settings, key: Any) -> str:
    return (
        _text(format, settings, key)
        if type(key) is int
        else attributes.as_text(key, format, settings)
    )


def rows(batch: Batch, format: str, settings: Settings) -> list[list[str]]:
    """Return the header and the edges, for a file that has no place for nodes."""
    lose_nodes(batch[0], batch.numbers[0], format, settings)
    return edge_rows(batch, format, settings)


def edge_rows(batch: Batch, format: str, settings: Settings) -> list[list[str]]:
    """Return the header and the edges of the batch's first graph, as text."""
    listing, number, text = batch[0], batch.numbers[0], partial(_text, format, settings)

    def weight(value: Any) -> str:
        if value is None or (marks(spelled := text(value).removesuffix(".0")) and value == value):
            return "" if value is None else text(value) if format == "xlsx" else spelled
        attributes.lose_labels(format, "weight that is no number", settings)
        return ""

    ids = node_ids(listing, number, format, settings)
    links = attributes.links(listing, format, settings)
    names = attributes.names_in(link.attributes for link in links)
    forms = [weight if text(name).lower() == "weight" else text for name in names]
    # The first column named "type" is taken for the direction, so an attribute must not be first.
    has_type = any(link.directed for link in links) or "type" in map(str.lower, map(text, names))
    table = [["source", "target", "type", *map(text, names)]]
    for source, target, directed, own in links:
        kind = "Directed" if directed else "Undirected"
        table.append(
            [ids[source], ids[target], kind, *(f(own.get(n)) for f, n in zip(forms, names))]
        )
    for name, form in zip(names, forms):
        if form is text:
            _check_types(
                name, [link.attributes.get(name) for link in links], text, format, settings
            )
    if has_type:
        return table
    # A row that repeats the header is passed over, but with its direction none does.
    plain = [row[:2] + row[3:] for row in table]
    return plain if format == "edgelist" or plain.count(plain[0]) == 1 else table


def _check_types(
    name: Any, values: list[Any], text: Callable[[Any], str], format: str, settings: Settings
) -> None:
    values = [value for value in values if value is not None]
    read_back = typed(list(map(text, values)), range(len(values)), ".", ",")
    if np.ndarray in map(type, values) or read_back != values:
        attributes.lose_labels(format, f"types, so {brief(name)} will read back changed", settings)


FORMAT = Format(
    name="csv",
    extensions=(".csv",),
    reader=Tabular(),
    writer=Writer(encode, encode_nodes=encode_nodes),
    shape=TEXT + rb"[,;\t]",
    direction="mixed",
    labels="edge attributes",
    many=False,
    is_table=True,
    has_typed_columns=True,
    options=frozenset(
        {
            "directed",
            "delimiter",
            "decimal",
            "header",
            "comments",
            "skip_rows",
            "nodes",
            "source_column",
            "target_column",
            "weight_column",
        }
    ),
)
