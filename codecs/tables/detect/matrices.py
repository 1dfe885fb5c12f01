"""Is this an adjacency matrix, and if so, how is it laid out?"""

from __future__ import annotations

import sys
from functools import partial

from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import names
from fgraph.codecs.tables.cells import filled, trimmed
from fgraph.codecs.tables.detect import margins
from fgraph.codecs.tables.detect.count_lines import Stated
from fgraph.codecs.tables.detect.excerpt import Claim, Excerpt, Fit
from fgraph.codecs.tables.detect.frames import Frame, are_bits, frame_of, is_mirrored_square
from fgraph.codecs.tables.layout import Counts, Doubt, Grid, Layout, Rival
from fgraph.codecs.tables.matrix_cells import is_bit, is_value, is_zero

EXTENSIONS = (".mat",)


def claim(excerpt: Excerpt, to_beat: Fit) -> Claim:
    """Only a square can beat a table of edges that has a header, so no other is looked at then."""
    width = max((len(row) for _, row in excerpt.rows), default=0)
    if to_beat >= Fit.NAMED and len(excerpt.rows) > width + 2 * names.HEADER_ROWS:
        return Claim(Fit.NO, lambda: _layout(excerpt, frame_of(excerpt), None))
    frame = frame_of(excerpt)
    return Claim(_fit(frame, excerpt), partial(_layout, excerpt, frame, None))


def counted_claim(below: Excerpt, stated: Stated) -> Claim | None:
    """Return the claim of a square matrix below a count of its rows, if this is one."""
    frame, order = frame_of(below), stated.numbers[0]
    if not frame.body or order is None or (stated.words or 0) >= order > 1:
        return None
    width = len(trimmed(frame.body[0][1])) - frame.has_names
    if width != order or not (frame.is_cut or len(frame.body) == order):
        return None
    fit = _fit(frame, below)
    if fit is Fit.POSSIBLE or (order < 3 and all(is_bit(x) for _, row in frame.body for x in row)):
        fit = Fit.LIKELY
    layout = partial(_layout, below, frame, Counts(stated.line, order))
    return Claim(Fit.CERTAIN, layout) if fit or below.settings.format == "matrix" else None


def _fit(frame: Frame, excerpt: Excerpt) -> Fit:
    is_named = excerpt.sample.extension in EXTENSIONS
    if not frame.body:
        return Fit.LIKELY if is_named and not frame.rows else Fit.NO
    is_from_r = names.has_default_names_of_r([name for name in frame.rows[0][1] if name])
    if frame.has_header and frame.has_names and not is_from_r:
        return _fit_with_names(frame, is_named)
    body = [row[frame.has_names :] for _, row in frame.body]
    while len(body) > 2 and filled(body[-1]) < 2 and not all(map(is_value, body[-1])):
        body.pop()
    width = max(len(trimmed(row)) for row in body[:20])
    is_square = width == len(body) or (frame.is_cut and width > len(body))
    is_binary = are_bits(body)
    if is_named and frame.has_header and width > 3:
        return Fit.LIKELY
    if not (is_square or is_binary) or len(set(map(len, body))) > 1:
        return Fit.NO
    bad = [cell for cell in {cell for row in body for cell in row} if not is_value(cell)]
    if bad:  # One bad cell is named by the reader.
        is_alone = len(bad) == 1 and sum(row.count(bad[0]) for row in body) == 1
        has_odd_header = frame.has_header and any(map(is_value, frame.rows[0][1]))
        if has_odd_header or not (is_alone and width > 2):
            return Fit.NO
        body = [["1" if cell == bad[0] else cell for cell in row] for row in body]
        is_binary = are_bits(body)
    has_no_loops = is_square and all(is_zero(row[at]) for at, row in enumerate(body))
    if is_square and (is_named or (width > 2 and (is_binary or has_no_loops))):
        return Fit.LIKELY
    is_mirrored = is_square and is_mirrored_square(body)
    if frame.has_header or frame.has_names:
        is_numbered = is_mirrored and width > 3 and all(map(is_value, frame.rows[0][1]))
        return Fit.LIKELY if (is_named and is_binary) or is_numbered else Fit.NO
    if is_mirrored and width > 4:
        return Fit.LIKELY
    is_block = is_binary and min(width, len(body)) > 2
    if is_block or (is_square and (width > 4 or (is_mirrored and width > 3))):
        return Fit.LIKELY if is_named else Fit.POSSIBLE
    return Fit.NO


def _fit_with_names(frame: Frame, is_named: bool) -> Fit:
    middle = [cell for cell in frame.body[(len(frame.body) - 1) // 2][1][1:] if cell]
    if 2 * sum(map(is_value, middle)) < len(middle) - 1:
        return Fit.NO
    rows, columns, _ = frame.without_margins()
    if not (rows and columns):
        return Fit.NO
    row_names, column_names = {row.name for row in rows}, [column.name for column in columns]
    body = [row.cells[: len(columns)] for row in rows]
    spellings = {cell for row in body for cell in row}
    bad = sum(not is_value(cell) for cell in spellings)
    has_corner, are_distinct = bool(frame.header[0]), len(row_names) == len(rows)
    are_numbered = all(map(str.isdigit, row_names))  # pandas and R number a table of edges too.
    is_plain_frame = not (has_corner or are_numbered)

    unmatched = row_names - {*column_names, ""}
    has_same_names = are_distinct and len(rows) > 1 and len(unmatched) <= column_names.count("")
    has_values = 2 * bad <= len(spellings) or (is_plain_frame and bad < len(spellings))
    if has_same_names and has_values and (not frame.is_cut or len(columns) > len(rows)):
        if not are_numbered or len(rows) > 2:
            return Fit.CERTAIN
        if len(columns) == 2 and is_mirrored_square(body) and not bad:
            is_like_edges = row_names == {"0", "1"} and are_bits(body) and not is_named
            return Fit.NO if is_like_edges else Fit.CERTAIN

    # The rows and the columns name different things, if this is a matrix at all.
    if len(set(map(len, body))) > 1 or bad > is_plain_frame:
        return Fit.NO
    if is_named:
        return Fit.LIKELY
    if not are_distinct or len(columns) < 2 or column_names.count("") > len(columns) // 3:
        return Fit.NO
    if are_numbered:
        is_block = not has_corner and are_bits(body) and len(columns) > 2 and len(rows) > 1
        return Fit.LIKELY if is_block else Fit.NO
    if not has_corner or (len(rows) > 2 and 2 * len(unmatched) < len(rows)):
        return Fit.LIKELY
    is_of_nodes = names.key_column(frame.header[:1]) is not None
    return Fit.POSSIBLE if are_bits(body) and not is_of_nodes else Fit.NO


def _layout(excerpt: Excerpt, frame: Frame, counts: Counts | None) -> Layout:
    settings, layout = excerpt.settings, excerpt.layout()
    is_marked = any(text == names.DIRECTED_COMMENT for _, text in excerpt.comments[:1])
    directed = (is_marked or None) if settings.directed is None else settings.directed
    layout = layout._replace(counts=counts, directed=directed, body=Grid())
    if not frame.rows:
        return layout
    grid = Grid(frame.margin, frame.margin if frame.has_names else None)
    layout = layout._replace(start=frame.rows[0][0], guesses=_guesses(frame, settings))
    if not frame.has_header:
        return layout._replace(body=grid._replace(left_out=_footer(frame)))
    header = [""] * frame.margin + frame.header
    layout = layout._replace(start=layout.start + 1, header=tuple(header), header_line=layout.start)
    if not (frame.has_names and frame.body):
        places = range(frame.margin + frame.has_names, len(trimmed(header)))
        return layout._replace(body=grid._replace(values=tuple(places), left_out=_footer(frame)))

    rows, columns, guess = frame.without_margins()
    if frame.is_cut and columns:
        has_margins = len(columns) < len(trimmed(frame.header)) - 1
        has_margins = has_margins or margins.could_have_totals(rows, columns)
        if has_margins or excerpt.count_rows(layout.start, len(columns)) != len(columns):
            frame = frame_of(excerpt.widened(sys.maxsize))
            rows, columns, guess = frame.without_margins()
    grid = Grid(
        frame.margin,
        frame.margin + frame.names_column,
        tuple(frame.margin + column.place for column in columns),
        frame.margin + max(len(row) for _, row in frame.rows[:21]),
        frozenset({line for line, _ in frame.body} - {row.place for row in rows}),
    )
    return layout._replace(body=grid, guesses=(*layout.guesses, *filter(None, [guess])))


def _footer(frame: Frame) -> frozenset[int]:
    """Return the lines of words that stand below a whole square of values."""
    width = len(trimmed(frame.body[0][1])) - frame.has_names if frame.body else 0
    below = frame.body[width:]
    return frozenset(
        line for line, row in below if filled(row) == 1 and not all(map(is_value, row))
    )


def _guesses(frame: Frame, settings: Settings) -> tuple[Doubt, ...]:
    if settings.header is not None or not (frame.has_names and frame.is_framed_by_numbers):
        return ()
    named = {} if settings.format == "matrix" else {"format": "matrix"}
    rivals = (
        Rival("they are weights", named | {"header": False}),
        Rival("they are names", named | {"header": True}),
    )
    return (Doubt("the first row and column were taken for names", rivals),)
