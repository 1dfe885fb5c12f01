"""An adjacency matrix as a table, with or without the names of its rows and columns.

A symmetric one is undirected. If the rows and the columns are different things, it is bipartite.
Matrices without names may follow one another, as in House of Graphs' files.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any

import numpy as np

from fgraph.codecs.kit import Batch, Document, Format, Preview, Writer, attributes, two_sides
from fgraph.codecs.lists import numbered
from fgraph.codecs.lists.words import one_line
from fgraph.codecs.streams import Lines, Settings, Source
from fgraph.codecs.tables import (
    DIRECTED_COMMENT,
    MISSING,
    Numbers,
    cells,
    csv,
    find_delimiter,
    marks,
    roles,
    warn_of_twins,
)
from fgraph.core.arrays import ints
from fgraph.core.listing import Listing, is_directed
from fgraph.core.messages import FormatError, brief, check_limit, counted

Rows = Sequence[Sequence[str]]
_NOTHING = frozenset({"", "0", "0.0", "-", "."})
_TITLE = re.compile(r"Graph [0-9]+, order [0-9]+\.")  # As nauty's listg has it.
_SAMPLE = 200


def read(source: Source) -> Iterator[Listing]:
    settings, text = source.settings, Lines(source)
    text.skip_blank()
    head = list(text.ahead(_SAMPLE))
    if any(line.strip() == DIRECTED_COMMENT for line in head[:1]) and settings.directed is None:
        directed: bool | None = True
    else:
        directed = settings.directed
    delimiter, sample = _sampled(head, settings)
    has_header, has_names = _layout(sample) if sample else (False, False)
    if sample and _is_framed(sample) and _starts_with_values(sample):
        has_header = has_names = has_names if settings.header is None else settings.header
        if has_names and settings.header is None:
            note = "the first row and column were taken for names"
            settings.warn(
                "header", f"{note}; settle it with --from matrix, and --header or --no-header"
            )

    def started() -> _Matrix:
        return _Matrix(has_names, Numbers(settings.decimal, delimiter), settings)

    matrix, last, count = started(), 0, 0
    for line, found in cells.rows(text, delimiter, settings.comments is not False, settings.limits):
        if isinstance(found, str) or _TITLE.fullmatch(" ".join(found[:4])):
            continue
        row = _spread(found)
        if has_header and not matrix.columns:
            matrix.columns = row[1:] if has_names and len(row) >= len(sample[-1]) else row
            continue
        if line > last + 1 and not (has_header or has_names) and matrix.height == matrix.width > 0:
            yield matrix.listing(directed)
            matrix, count = started(), count + 1
        matrix.add(row, last := line)
    if matrix.height or not count:
        yield matrix.listing(directed)


@dataclass
class _Matrix:
    has_names: bool
    values: Numbers
    settings: Settings
    columns: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    places: list[tuple[int, int]] = field(default_factory=list)
    height: int = 0
    width: int = 0

    def add(self, row: list[str], line: int) -> None:
        if self.has_names:
            self.rows.append(row[0])
            row = row[1:]
        if not self.height:
            self.columns = _trimmed(self.columns)
            self.width = len(self.columns or _trimmed(row))
        if len(row) < self.width or any(row[self.width :]):
            cause = f"the row has {counted(len(row), 'value')}, and the matrix {self.width} columns"
            raise FormatError(cause, line=line)
        used = [at for at, cell in enumerate(row) if cell not in _NOTHING]
        self.values.extend([row[at] for at in used], [line] * len(used))
        self.places += ((self.height, at) for at in used)
        self.height += 1
        check_limit(self.settings.limits, "max_nodes", max(self.height, self.width), line=line)
        check_limit(self.settings.limits, "max_edges", len(self.places) // 2, line=line)

    def listing(self, directed: bool | None) -> Listing:
        rows, columns = self.rows, self.columns
        if self.height == self.width:
            rows, columns = rows or columns, columns or rows
        rows = rows or numbered.numbers_as_keys(self.height)
        columns = columns or numbered.numbers_as_keys(self.width)
        for names in rows, columns:
            if len(set(names)) < len(names) or "" in names:
                wrong = next(x for at, x in enumerate(names) if not x or x in names[:at])
                raise FormatError(f"the name {brief(wrong)} is empty, or was given before")
        is_numbered = _has_rs_own_names(columns) and rows == numbered.numbers_as_keys(self.width)
        if is_numbered or list(map(_as_r_names_it, rows)) == columns:
            columns = rows

        nodes: dict[int, dict[str, Any]] = {}
        if set(rows) == set(columns):
            keys = rows
        else:
            if self.rows and self.columns and len({*rows} & {*columns}) > len(rows) // 2:
                odd = brief(min({*rows} ^ {*columns}))
                note = f"{odd} names only a row or a column, so the matrix was read as bipartite"
                self.settings.warn("sides", note)
            left, right = two_sides(rows, columns, ("row", "column"))
            keys, columns, directed = [*left, *right], list(right), bool(directed)
            nodes = {node: {"bipartite": int(node >= len(rows))} for node in range(len(keys))}
        numbers = {key: node for node, key in enumerate(keys)}
        entries = {
            (row, numbers[columns[column]]): value
            for (row, column), value in zip(self.places, self.values.finish())
            if value and abs(value) != np.inf
        }
        mirrored = {(a, b) for (a, b), value in entries.items() if entries.get((b, a)) == value}
        directed = len(mirrored) < len(entries) if directed is None else directed
        kept = [(a, b) for a, b in entries if directed or a <= b or (a, b) not in mirrored]
        is_binary = all(value == 1 for value in entries.values())
        labels = None if is_binary else numbered.weighted(map(entries.get, kept))
        edges = numbered.Edges(self.settings)
        edges.add(ints(a for a, _ in kept), ints(b for _, b in kept), labels, directed)
        warn_of_twins(keys, self.settings)
        return edges.listing(keys, nodes)


def _as_r_names_it(name: str) -> str:
    """What R makes of a column's name when it reads a table."""
    return re.sub(r"[^\w.]", ".", name if name[:1].isalpha() else f"X{name}")


def _has_rs_own_names(names: list[str]) -> bool:
    """Those that it gives to columns with none. Only two would be a table of edges."""
    return len(names) > 2 and all(name == f"V{at}" for at, name in enumerate(names, 1))


def _trimmed(row: Sequence[str]) -> list[str]:
    end = max((at for at, cell in enumerate(row, 1) if cell), default=0)
    return list(row[:end])


def _spread(row: list[str]) -> list[str]:
    """A row of bits may have nothing between them."""
    return list(row[0]) if len(row) == 1 and re.fullmatch("[01]+", row[0]) else row


def _sampled(lines: list[str], settings: Settings) -> tuple[str, list[list[str]]]:
    """The delimiter, and the rows of the first matrix as far as these lines have them."""
    lines = [x for x in lines if not cells.comment_in(x) and not _TITLE.fullmatch(x.strip())]
    if not any(re.search(r"\S[\s,;|]+\S", line.strip()) for line in lines[:3]):
        delimiter = cells.SPACES
    else:
        delimiter = settings.delimiter or find_delimiter(lines, lambda _: False, ".csv")
    rows: list[list[str]] = []
    for line in lines:
        if any(row := cells.split(line, delimiter) or []):
            rows.append(_spread(row))
        elif rows and len(rows) >= len(rows[-1]):
            break
    return delimiter, rows


def _is_value(cell: str) -> bool:
    return cell in _NOTHING or bool(marks(cell)) or cell.lower() in MISSING


def _layout(rows: Rows) -> tuple[bool, bool]:
    """Whether the columns have names, and whether the rows do."""
    first, body = rows[0], rows[1:]
    names = [row[0] for row in body]
    if body and (not first[0] or len(first) == len(body[0]) - 1):
        return True, True
    if _is_framed(rows) and not (_starts_with_values(rows) and _are_distances(rows)):
        return True, True
    has_names = not all(map(_is_value, names or first[:1]))
    has_header = not all(map(_is_value, first[1:]))
    is_numbered = len(body) == len(first) and list(first) in _countings(len(first))
    return has_header or is_numbered, has_names


def _is_framed(rows: Rows) -> bool:
    """Whether the first row repeats the first column, and no cell of it comes twice."""
    names = [row[0] for row in rows[1:]]
    return len(set(names)) == len(names) > 2 and list(rows[0][1:])[: len(names)] == names


def _starts_with_values(rows: Rows) -> bool:
    return bool(rows[0][0]) and all(_is_value(row[0]) for row in rows)


def _are_distances(rows: Rows) -> bool:
    """Any symmetric matrix of unlike weights has such a frame, which is then like the rest."""
    names, square = [row[0] for row in rows[1:]], [tuple(row[: len(rows)]) for row in rows]
    is_binary = all(cell in _NOTHING or cell == "1" for row in rows[1:] for cell in row[1:])
    is_like_keys = all(map(str.isdigit, names)) and (is_binary or names in _countings(len(names)))
    return not is_like_keys and square == list(zip(*square))


def _countings(count: int) -> tuple[list[str], list[str]]:
    return numbered.numbers_as_keys(count, 0), numbered.numbers_as_keys(count)


def _recognise(preview: Preview) -> bool:
    try:
        _, rows = _sampled(preview.lines[: _SAMPLE + 2], preview.settings)
    except FormatError:
        return False
    if not rows:
        return preview.is_named
    is_from_r = _has_rs_own_names([name for name in rows[0] if name])
    if roles.named_ends(rows[0], preview.settings) and not is_from_r:
        return False
    has_header, has_names = _layout(rows)
    body = [row[1:] if has_names else row for row in (rows[1:] if has_header else rows)]
    if not body or len(set(map(len, body))) > 1:
        return False
    spellings = {cell for row in body for cell in row}
    if not all(map(_is_value, spellings)):
        return False

    width = max(len(_trimmed(row)) for row in body)
    is_cut = not preview.is_whole or len(rows) > _SAMPLE
    is_square = width == len(body) or (is_cut and width > len(body))
    is_binary = all(
        cell in _NOTHING or re.fullmatch(r"[01]([.,]0*)?(e\+00)?", cell) for cell in spellings
    )
    if has_header and has_names and not is_from_r:
        return _is_named_matrix(rows, is_binary, width) or preview.is_named

    def is_zero(cell: str) -> bool:
        return cell in _NOTHING or re.fullmatch(r"0[.,]?0*(e\+00)?", cell) is not None

    has_no_loops = is_square and all(is_zero(row[at]) for at, row in enumerate(body))
    if is_square and (preview.is_named or (width > 2 and (is_binary or has_no_loops))):
        return True
    if has_header or has_names:
        return preview.is_named and is_binary
    is_mirrored = is_square and all(
        row[b] == body[b][a] for a, row in enumerate(body) for b in range(a)
    )
    if is_mirrored and width > 4:
        return True
    if (is_binary and min(width, len(body)) > 2) or (
        is_square and (width > 4 or (is_mirrored and width > 3))
    ):
        if preview.is_named:
            return True
        raise FormatError(_DOUBT)
    return False


_DOUBT = (
    "this may be a matrix or a table of edges; settle it with --from matrix, "
    "or with --source-column and --target-column"
)


def _is_named_matrix(rows: Rows, is_binary: bool, width: int) -> bool:
    first, names = rows[0], [row[0] for row in rows[1:]]
    columns = first if len(first) < len(rows[1]) else first[1:]
    has_corner = len(first) == len(rows[1]) and bool(first[0])
    is_same = {*names} <= {*columns} or {*map(_as_r_names_it, names)} <= {*columns}
    if len(set(names)) < len(names) or width < 2 or len(_trimmed(columns)) < width:
        return False
    if all(map(str.isdigit, names)):  # pandas and R number the rows of a table of edges too.
        return (is_same and len(names) > 2) or (is_binary and width > 2 and len(names) > 1)
    if (is_same and len(names) > 1) or not has_corner:
        return True
    if is_binary and roles.key_column(first[:1]) is None:
        raise FormatError(_DOUBT)
    return False


def encode(batch: Batch, settings: Settings) -> bytes:
    listing, name = batch[0], "matrix"
    order, number = len(listing), batch.numbers[0]
    check_limit(settings.limits, "max_record_bytes", 2 * order * order, graph=number)
    numbered.lose_node_labels(batch, name, settings)
    arcs = numbered.weighted_arcs(batch, range(order), name, settings)
    arcs = numbered.without_parallels(
        numbered.of_one_kind(arcs, batch, name, settings), batch, name, settings
    )
    if any(arc.weight in (0, np.inf, -np.inf) for arc in arcs):
        settings.lose(number, "in a matrix, the weight 0 or infinity means no edge", "csv")
    if any(arc.weight not in (None, 1) for arc in arcs):
        arcs = numbered.all_weighted(arcs, name, settings)
    elif any(arc.weight for arc in arcs):
        attributes.lose_labels(name, "weights that are all 1", settings)

    values: list[dict[int, str]] = [{} for _ in range(order)]
    for a, b, directed, weight in arcs:
        values[a][b] = text = "1" if weight is None else str(weight)
        if not directed:
            values[b][a] = text
    rows: Iterator[list[str]] = (
        [row.get(column, "0") for column in range(order)] for row in values
    )
    is_symmetric = all(
        values[b].get(a) == x for a, row in enumerate(values) for b, x in row.items()
    )
    head = [DIRECTED_COMMENT] if is_symmetric and is_directed(batch[0]) else []
    if list(listing.keys) in ([None] * order, numbered.numbers_as_keys(order)):
        top = list(islice(rows, _SAMPLE - len(head)))
        rows = chain(top, rows)
        if not (top and any(_layout(top))):  # Else its values would pass for names.
            return numbered.joined([*head, *map(" ".join, rows)])
    texts = csv.node_ids(listing, number, name, settings)
    ids = [cells.quoted(one_line(text, name), ",") for text in texts]
    named = (",".join([id, *row]) for id, row in zip(ids, rows))
    return numbered.joined([*head, ",".join(["", *ids]), *named])


FORMAT = Format(
    name="matrix",
    extensions=(".mat",),
    reader=Document(read),
    writer=Writer(encode),
    recognise=_recognise,
    direction="mixed",
    labels="weights",
    many=False,
    options=frozenset({"directed", "delimiter", "decimal", "header", "comments", "nodes"}),
)
