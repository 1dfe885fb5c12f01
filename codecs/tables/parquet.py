"""Parquet: a table of edges whose columns keep their types. Needs the extra `parquet`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from fgraph.codecs.kit import Batch, Document, Format, Writer, attributes
from fgraph.codecs.streams import Settings, Source
from fgraph.codecs.tables import arrow, csv
from fgraph.codecs.tables.names import key_name
from fgraph.codecs.tables.read.typed import listing_of_columns
from fgraph.core.listing import Listing
from fgraph.core.values import Key


def read(source: Source) -> Iterator[Listing]:
    yield listing_of_columns(*arrow.read_columns(source, "max_edges"), source.settings)


def encode(batch: Batch, settings: Settings) -> bytes:
    listing = batch[0]
    csv.lose_nodes(listing, batch.numbers[0], "parquet", settings)
    keys, links = _keys(batch, settings), attributes.links(listing, "parquet", settings)
    columns: dict[str, list[Any]] = {
        "source": [keys[link.source] for link in links],
        "target": [keys[link.target] for link in links],
    }
    if any(link.directed for link in links):
        columns["type"] = ["Directed" if link.directed else "Undirected" for link in links]
    return _with_fields(columns, [link.attributes for link in links], settings)


def encode_nodes(batch: Batch, settings: Settings) -> bytes:
    rows = attributes.node_attributes(batch[0])
    name = key_name(attributes.names_in(rows))
    return _with_fields({name: _keys(batch, settings)}, rows, settings)


def _keys(batch: Batch, settings: Settings) -> list[Key]:
    """Numbers if all are, and otherwise text."""
    keys = [key for key in batch[0].keys if key is not None]
    is_numbered = all(type(key) is int and abs(key) < 2**63 for key in keys)

    def form(key: Key) -> Key:
        return key if is_numbered else attributes.as_text(key, "parquet", settings)

    return attributes.node_ids(batch[0], batch.numbers[0], "parquet", settings, form)


def _with_fields(
    columns: dict[str, list[Any]], rows: Sequence[Mapping[Any, Any]], settings: Settings
) -> bytes:
    for name in attributes.names_in(rows):
        text = attributes.as_text(name, "parquet", settings)
        while text in columns:
            attributes.lose_labels("parquet", f"second column named {text!r}", settings)
            text += "_"
        columns[text] = [row.get(name) for row in rows]
    return arrow.encode_columns(columns, settings)


FORMAT = Format(
    name="parquet",
    extensions=(".parquet",),
    reader=Document(read),
    writer=Writer(encode, encode_nodes=encode_nodes),
    signature=arrow.MAGIC + rb"[\x00-\x1f]",
    direction="mixed",
    labels="edge attributes",
    many=False,
    binary=True,
    is_table=True,
    has_typed_keys=True,
    has_typed_columns=True,
    options=frozenset({"directed", "nodes", "source_column", "target_column", "weight_column"}),
)
