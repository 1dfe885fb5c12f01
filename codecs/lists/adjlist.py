"""Adjacency lists: a node and then its neighbours, on a line.

networkx writes `a b c`, with each edge once. Gephi parts them by semicolons. House of Graphs
writes `1: 2 3`, with each edge in both lists, and an empty line between graphs.
"""

from __future__ import annotations

import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, count

import numpy as np

from fgraph.codecs.kit import Batch, Document, Format, Preview, Writer, attributes
from fgraph.codecs.lists import numbered
from fgraph.codecs.lists.words import one_line, split_words
from fgraph.codecs.streams import Lines, Settings, Source, split_text
from fgraph.codecs.tables import DIRECTED_COMMENT, cells, csv, roles, warn_of_twins, with_nodes
from fgraph.core.arrays import Ints, bounds, repeated
from fgraph.core.listing import Content, Listing, Skeleton, is_directed, listing_from
from fgraph.core.messages import FormatError, check_limit
from fgraph.core.values import INVERSE

_COLON = re.compile(r"\s*+([^\s:\"#]++)\s*+:(?:\s++|$|(?=[0-9]++(?:[\s,;]|$)))")
_NEEDS_CARE = re.compile("[\"'#%]")
_TAB = re.compile(r"(?<=[^\s,;])\t(?=[^\s,;])")
_SAMPLE = 200


class _Lists:
    """Words are numbered as they come, since keeping millions of them as text is slow."""

    def __init__(self) -> None:
        self.numbers: defaultdict[str, int] = defaultdict(count().__next__)
        self.nodes, self.lengths = array("q"), array("q")

    def extend(self, lists: list[list[str]]) -> None:
        self.nodes.extend(map(self.numbers.__getitem__, chain.from_iterable(lists)))
        self.lengths.extend(map(len, lists))

    def entries(self) -> tuple[list[str], Ints, Ints]:
        """The keys, those with a list first, and the two ends of each entry."""
        words = list(self.numbers)
        nodes, lengths = np.asarray(self.nodes, np.intp), np.asarray(self.lengths, np.intp)
        starts = bounds(lengths)[:-1]
        first_list = np.full(len(words), len(starts))
        np.minimum.at(first_list, nodes[starts], np.arange(len(starts)))
        order = first_list.argsort(kind="stable")
        nodes = order.argsort()[nodes]
        keys = [words[at] for at in order.tolist()]
        return keys, nodes[starts].repeat(lengths - 1), np.delete(nodes, starts)


def read(source: Source) -> Iterator[Listing]:
    settings, text = source.settings, Lines(source)
    text.skip_blank()
    head = list(text.ahead(_SAMPLE))
    rows = [line for line in head if line.strip() and not cells.comment_in(line)]
    if any("{" in line and line.rstrip().endswith("}") for line in rows):
        raise FormatError("this is networkx's multiline adjacency list, which is not read")
    is_marked = DIRECTED_COMMENT in map(str.strip, head)
    directed = is_marked if settings.directed is None else settings.directed
    has_colons = _has_colons(rows)
    delimiter = settings.delimiter or _delimiter(rows)

    lists, after_gap = _Lists(), False
    text.regroup()
    while True:
        if (size := len(lists.nodes)) > settings.limits.max_edges:
            check_limit(settings.limits, "max_edges", size // 4, line=text.number - 1)
        if not has_colons and delimiter == cells.SPACES and (plain := _plain_lists(text)):
            lists.extend(plain)
        elif not (line := text.next()):
            break
        elif line.isspace():
            text.skip_blank()
            after_gap = True
        elif words := _words(line, text.number - 1, delimiter, has_colons, settings):
            if has_colons and after_gap and lists.numbers.get(words[0]) == 0:
                yield _listing(lists, directed, settings)
                lists = _Lists()
            lists.extend([words])
            after_gap = False
    yield _listing(lists, directed, settings)


def _plain_lists(text: Lines) -> list[list[str]]:
    """The next block at once, if it has no quotes or comments."""
    if not (block := text.take_block()):
        return []
    if block.isspace() or _NEEDS_CARE.search(block):
        text.put_back(block)
        return []
    lines = split_text(block)
    text.number += len(lines)
    return list(filter(None, map(str.split, lines)))


def _has_colons(rows: list[str]) -> bool:
    return (
        bool(rows) and all(map(_COLON.match, rows)) and any(re.search(r":(\s|$)", x) for x in rows)
    )


def _delimiter(rows: list[str]) -> str:
    """Another than spaces must be in most of the lines that have several words."""
    bare = [re.sub('"[^"]*"', "_", line).strip() for line in rows]
    parted = [line for line in bare if re.search(r"[\s;,]", line)]
    usual = (mark for mark in ";,\t" if 2 * sum(mark in line for line in parted) > len(parted))
    return next(usual, cells.SPACES)


def _words(
    line: str, number: int, delimiter: str, has_colon: bool, settings: Settings
) -> list[str]:
    if has_colon and (match := _COLON.match(line)):
        return [match[1], *split_words(re.sub("[,;]", " ", line[match.end() :]), number, settings)]
    if delimiter == cells.SPACES and not _NEEDS_CARE.search(line):
        return split_words(line, number, settings)
    if settings.comments is not False and cells.comment_in(line):
        return []
    if delimiter in ",;" and not settings.delimiter and '"' not in line:
        line = _TAB.sub(delimiter, line, count=1)  # The node may stand apart from its list.
        if _TAB.search(line):
            cause = f"tabs or {delimiter!r} may part the words; settle it with --delimiter"
            raise FormatError(cause, line=number)
    cells.check_width(line, number)
    if (words := cells.split(line, delimiter)) is None:
        raise FormatError("the quotes do not pair up", line=number)
    if any(words) and not words[0]:
        raise FormatError("the node is empty", line=number)
    return [word for word in words if word]


def _listing(lists: _Lists, directed: bool, settings: Settings) -> Listing:
    check_limit(settings.limits, "max_nodes", len(lists.numbers))
    keys, tails, heads = lists.entries()
    if not directed:
        kept = _unmirrored(tails, heads, len(keys), settings)
        tails, heads = tails[kept], heads[kept]
    check_limit(settings.limits, "max_edges", len(tails))
    labels = (None, INVERSE) * len(tails) if directed else None
    skeleton = Skeleton(len(keys), np.stack([tails, heads], axis=1).ravel())
    warn_of_twins(keys, settings)
    content = Content(
        keys=keys or None, labels=labels or None, was_directed=directed and not labels
    )
    return with_nodes(listing_from(skeleton, content), settings)


def _unmirrored(tails: Ints, heads: Ints, order: int, settings: Settings) -> Ints:
    """The entries that are left when an edge that stands in both lists is taken once."""
    codes, mirrors = tails * order + heads, heads * order + tails
    if not repeated(np.minimum(codes, mirrors), order * order).any():
        return np.arange(len(tails))
    is_mirrored = np.isin(codes, mirrors) & (tails != heads)
    if not is_mirrored.any():
        return np.arange(len(tails))
    unmatched: Counter[int] = Counter()
    kept = np.ones(len(tails), np.bool_)
    for at in np.flatnonzero(is_mirrored).tolist():
        if unmatched[mirror := int(mirrors[at])]:
            unmatched[mirror] -= 1
            kept[at] = False
        else:
            unmatched[int(codes[at])] += 1
    if settings.directed is None and not (is_mirrored | (tails == heads)).all():
        note = "only some edges stand in both lists, and were read once; see --directed"
        settings.warn("direction", note)
    return np.flatnonzero(kept)


def encode(batch: Batch, settings: Settings) -> bytes:
    listing, name = batch[0], "adjlist"
    numbered.lose_node_labels(batch, name, settings)
    ids = [_quoted(id) for id in csv.node_ids(listing, batch.numbers[0], name, settings)]
    arcs = numbered.weighted_arcs(batch, range(len(ids)), name, settings)
    if any(arc.weight is not None for arc in arcs):
        attributes.lose_labels(name, "weights", settings)
    arcs = numbered.of_one_kind(arcs, batch, name, settings)
    rows = [[id] for id in ids]
    for a, b, directed, _ in arcs:
        source, target = (a, b) if directed else sorted((a, b))
        rows[source].append(ids[target])
    head = [DIRECTED_COMMENT] if is_directed(batch[0]) else []
    return numbered.joined([*head, *map(" ".join, rows)])


def _quoted(id: str) -> str:
    is_unsafe = one_line(id, "adjlist").endswith((":", "}"))
    return cells.in_quotes(cells.guarded(id)) if is_unsafe else cells.quoted(id, cells.SPACES)


def _recognise(preview: Preview) -> bool:
    rows = [line for line in preview.lines if line.strip() and not cells.comment_in(line)]
    if _has_colons(rows) and (preview.is_named or not any("," in line for line in rows)):
        return True
    if any(line.startswith("# GMT ") for line in preview.lines[:3]):  # networkx's header.
        return True
    if not preview.is_named:
        return False
    # A table of edges has a header, or weights, or one source on several rows.
    delimiter = _delimiter(rows)
    table = [cells.split(line, delimiter) or [""] for line in rows]
    is_even = len(set(map(len, table))) == 1 and len(table[0]) > 1
    has_repeats = len({row[0] for row in table}) < len(table)
    has_weights = is_even and any(re.fullmatch(r"-?[0-9]*\.[0-9]+|\{.*", row[-1]) for row in table)
    return not (is_even and (has_repeats or has_weights or roles.named_ends(table[0], Settings())))


FORMAT = Format(
    name="adjlist",
    extensions=(".adjlist", ".lst"),
    reader=Document(read),
    writer=Writer(encode),
    recognise=_recognise,
    direction="mixed",
    labels="keys",
    many=False,
    options=frozenset({"directed", "delimiter", "comments", "nodes"}),
)
