"""Keeping the counts above a table true, and keeping a first row from passing for counts."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from fgraph.codecs.streams import Settings, Source, split_text
from fgraph.codecs.tables import cells
from fgraph.codecs.tables.detect import detect_graph, stated_counts
from fgraph.codecs.tables.layout import Doubt, Layout
from fgraph.codecs.tables.read.graphs import read_graphs
from fgraph.codecs.tables.sample import Sample
from fgraph.codecs.tables.spelling.forms import Form
from fgraph.codecs.tables.spelling.restore import with_header
from fgraph.codecs.tables.table import Table
from fgraph.core.listing import Listing, skeleton_of
from fgraph.core.messages import FormatError

_NUMBER = re.compile("[0-9]+")


def with_true_counts(
    write: Callable[[Form], bytes], form: Form, listing: Listing, options: Mapping[str, Any]
) -> tuple[bytes, bool]:
    """Return a table's text, and whether counts in it hold the nodes that no edge names.

    `write` makes the text, and `options` are those that it will be read with.
    """
    if form.has_header:
        return write(form), False
    usable = {name: x for name, x in options.items() if name not in ("sheet", "encoding")}
    settings = Settings(quiet=True, format="edgelist", encoding=form.encoding, **usable)
    counting = _lines_of_counts(form, settings)
    for title in _recounted(form.title, counting, listing) if counting else ():
        data = write(form._replace(title=title))
        if _reads_back(data, listing, settings):
            return data, True
    lines = enumerate(split_text(form.title), 1)
    form = form._replace(title="".join(line for at, line in lines if at not in counting))
    data = write(form)
    layout = _detected(data, settings)[2]
    return write(with_header(form)) if isinstance(layout, Layout) and layout.counts else data, False


def _detected(data: bytes, settings: Settings) -> tuple[Source, Sample, Layout | Doubt]:
    source = Source(io.BytesIO(data), "", settings)
    sample = Sample(source, settings.skip_rows)
    return source, sample, detect_graph(sample, settings)


def _lines_of_counts(form: Form, settings: Settings) -> list[int]:
    """Return the lines of the title that are counts, with any words that go with those."""
    source = Source(io.BytesIO(form.title.encode(errors="replace")), "", Settings(quiet=True))
    sample, start = Sample(source, 0), settings.skip_rows + 1
    lines = [number for number, line in sample.numbered(start) if not cells.comment_in(line)]
    lines = [number for number in lines if "sep=" not in sample.line(number)]
    return lines if lines and stated_counts(sample, lines[0]) else []


def _recounted(title: str, counting: list[int], listing: Listing) -> Iterator[str]:
    """Yield the title as it is, and then with the graph's counts in each order that is read."""
    yield title
    order, size = len(listing), skeleton_of(listing).size
    lines = (line.replace("{", "{{").replace("}", "}}") for line in split_text(title))
    gaps = [_NUMBER.subn("{}", x) if at in counting else (x, 0) for at, x in enumerate(lines, 1)]
    template, wanted = "".join(line for line, _ in gaps), sum(count for _, count in gaps)
    for numbers in (order,), (size,), (order, size), (size, order), (order, order, size):
        if len(numbers) == wanted:
            yield template.format(*numbers)


def _reads_back(data: bytes, listing: Listing, settings: Settings) -> bool:
    source, sample, layout = _detected(data, settings)
    if isinstance(layout, Doubt) or layout.counts is None:
        return False
    size, stated = skeleton_of(listing).size, layout.counts
    try:
        (found,) = read_graphs(Table(source, sample, layout, lambda doubt: doubt.cause))
    except FormatError:
        return False
    is_true = stated.edges in (None, size) and stated.nodes in (None, len(listing), size)
    is_same = set(found.keys) == set(map(str, listing.keys)) and skeleton_of(found).size == size
    return is_true and is_same
