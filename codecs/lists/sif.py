"""Cytoscape's SIF: `source interaction target target ...`, or a lone name for a node.

Tabs part the words if the file has any, and otherwise spaces do. A repeated edge counts once.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from fgraph.codecs.kit import Batch, Document, Format, Preview, Writer, attributes
from fgraph.codecs.lists import numbered
from fgraph.codecs.streams import Settings, Source, split_text, text_blocks
from fgraph.codecs.tables import marks, split_words, warn_of_twins, with_nodes
from fgraph.core.listing import Builder, Listing, skeleton_of
from fgraph.core.messages import FormatError, check_limit
from fgraph.core.values import FrozenDict, Key

_FIELD = "interaction"
_UNSAID = "interacts"  # What we write for an edge that has no interaction.
_USUAL = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", _UNSAID}


def read(source: Source) -> Iterator[Listing]:
    settings, builder = source.settings, Builder(source.settings.limits)
    blocks, size = [], 0
    for block in text_blocks(source):
        check_limit(settings.limits, "max_record_bytes", size := size + len(block))
        blocks.append(block)
    delimiter = "\t" if any("\t" in block for block in blocks) else None

    edges: dict[tuple[str, str, str], None] = {}
    for number, line in _lines(blocks):
        words = filter(None, map(str.strip, split_words(line, number, settings, delimiter)))
        match list(words):
            case [name]:
                builder.add_node(name)
            case [_, _]:
                raise FormatError("expected a source, an interaction and a target", line=number)
            case [name, kind, *targets]:
                edges.update({(name, kind, target): None for target in targets})
                check_limit(settings.limits, "max_edges", len(edges), line=number)

    label = cache(lambda kind: None if kind == _UNSAID else FrozenDict({_FIELD: kind}))
    ends = [end for name, _, target in edges for end in (name, target)]
    builder.add_edges(ends, [label(kind) for _, kind, _ in edges], bool(settings.directed))
    listing = builder.listing(directed=settings.directed)
    warn_of_twins(listing.keys, settings)
    yield with_nodes(listing, settings)


def _lines(blocks: list[str]) -> Iterator[tuple[int, str]]:
    first = 1
    for block in blocks:
        if not block.isspace():
            yield from enumerate(split_text(block), first)
        first += block.count("\n") or block.count("\r")


def encode(batch: Batch, settings: Settings) -> bytes:
    listing, number = batch[0], batch.numbers[0]

    def word(value: Key) -> str:
        text = attributes.as_text(value, "sif", settings)
        if (plain := re.sub(r"[\t\r\n\ufeff]", " ", text).strip() or "_") != text:
            attributes.lose_labels("sif", "tabs, line breaks or outer spaces in a name", settings)
        return plain

    numbered.lose_node_labels(batch, "sif", settings)
    ids, links = attributes.node_ids(listing, number, "sif", settings, word), []
    for source, target, _, fields in attributes.links(listing, "sif", settings):
        if fields.keys() - {_FIELD}:
            attributes.lose_labels("sif", f"attribute of an edge but {_FIELD!r}", settings)
        links.append(f"{ids[source]}\t{word(fields.get(_FIELD, _UNSAID))}\t{ids[target]}")
    if len(set(links)) < len(links):
        settings.lose(number, "sif holds no parallel edges with one interaction", "graphml")
    # A tab after a lone name says that its spaces part nothing, even if there is no edge.
    alone = [f"{id}\t" for id, degree in zip(ids, skeleton_of(listing).degrees) if not degree]
    return numbered.joined([*dict.fromkeys(links), *alone])


def _recognise(preview: Preview) -> bool:
    delimiter = "\t" if "\t" in "".join(preview.lines) else None
    words = (line.strip().split(delimiter) for line in preview.lines if line.strip())
    if not preview.is_named:
        is_usual = (len(row) > 2 and row[1] in _USUAL if row[1:] else None for row in words)
        return next((x for x in is_usual if x is not None), False) and False not in is_usual
    rows = list(words)
    long = [row for row in rows if len(row) > 2]
    # An edge list has keys in its second column, and weights in its third.
    sources = {row[0] for row in rows}
    has_weights = all(marks(row[2]) and not marks(row[0]) for row in long) or (
        any(row[1] in sources for row in long) and not any(row[2] in sources for row in long)
    )
    is_header = bool(rows) and [cell.lower() for cell in rows[0][:2]] == ["source", "target"]
    return not is_header and (not has_weights if long else all(len(row) == 1 for row in rows))


FORMAT = Format(
    name="sif",
    extensions=(".sif",),
    reader=Document(read),
    writer=Writer(encode),
    recognise=_recognise,
    labels="edge attributes",
    many=False,
    options=frozenset({"directed", "nodes"}),
)
