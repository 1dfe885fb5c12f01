"""Which kind of table is this? Each kind lays its claim, and the best fit gives the layout."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import names
from fgraph.codecs.tables.cells import SPACES
from fgraph.codecs.tables.detect import counts, edges, lists, lookalikes, matrices
from fgraph.codecs.tables.detect.count_lines import Stated, stated_counts
from fgraph.codecs.tables.detect.delimiters import COMMAS_OR_SPACES
from fgraph.codecs.tables.detect.excerpt import Claim, Excerpt, Fit, excerpt_of
from fgraph.codecs.tables.detect.header import IsHeader, with_expected_header, with_named_header
from fgraph.codecs.tables.layout import Doubt, Layout, Rival, Undecided
from fgraph.codecs.tables.sample import Sample
from fgraph.core.messages import FormatError, LimitError

_EDGES, _MATRIX, _LISTS = "edgelist", "matrix", "adjlist"
_KINDS = {"csv": _EDGES, "tsv": _EDGES, _EDGES: _EDGES, _MATRIX: _MATRIX, _LISTS: _LISTS}
_ARE_EDGES = Rival("its rows are edges", {"source_column": 1, "target_column": 2})
_RIVALS = {
    _MATRIX: Rival("it is a matrix", {"format": _MATRIX}),
    _LISTS: lookalikes.ARE_LISTS,
}


def detect_graph(sample: Sample, settings: Settings) -> Layout | Doubt:
    """Return the layout of a table that holds a graph, or else why that cannot be told."""
    try:
        return _layout(sample, settings)
    except Undecided as error:
        return error.doubt
    except LimitError:
        raise
    except FormatError as error:
        return Doubt(error.cause, line=error.line)


def detect_plain(
    is_header: IsHeader, header: bool | None, sample: Sample, settings: Settings
) -> Layout | Doubt:
    """Return the layout of any other table. `header` says whether it has one, if that is known."""
    excerpt = excerpt_of(sample, settings, is_header)
    if excerpt.delimiter_guess is COMMAS_OR_SPACES:
        return COMMAS_OR_SPACES
    if excerpt.first_delimiter:  # Only the ends of edges are parted in another way.
        excerpt = excerpt_of(sample, replace(settings, delimiter=excerpt.delimiter), is_header)
    first = excerpt.rows[0][1] if excerpt.rows else []
    if excerpt.delimiter == SPACES and len(first) == 1 and is_header(first):  # It has one column.
        excerpt = excerpt_of(sample, replace(settings, delimiter=","), is_header)
    layout = excerpt.layout()
    if header is False:
        return layout
    try:
        named = with_named_header(layout, sample, excerpt.comments, is_header, bool(header))
    except Undecided as error:
        return error.doubt
    return named or (with_expected_header(layout, excerpt.rows) if header else layout)


def _layout(sample: Sample, settings: Settings) -> Layout:
    excerpt = excerpt_of(sample, settings, partial(names.is_header, settings))
    stated = stated_counts(sample, excerpt.start)
    claims = _claims(sample, excerpt, stated)
    best = max(claims, key=lambda kind: claims[kind].fit)  # Edges come first, and win a tie.
    is_tie = claims[best].fit == claims[_MATRIX].fit == Fit.POSSIBLE
    kind = _KINDS.get(settings.format or "", best)
    if is_tie and kind == _EDGES and settings.format not in _KINDS:
        doubt = Doubt("this may be a matrix or a table of edges", (_RIVALS[_MATRIX], _ARE_EDGES))
        if not settings.skip_rows:
            raise Undecided(doubt.cause, *doubt.rivals)
        return _with_guess(claims[kind].layout(), doubt)
    if kind != best and kind == _EDGES:
        doubt = Doubt(f"this looks like {best}, and was read as edges", (_RIVALS[best], _ARE_EDGES))
        try:
            return _with_guess(claims[kind].layout(), doubt)
        except Undecided as error:
            raise Undecided(error.cause, _RIVALS[best], line=error.line) from None
    layout = claims[kind].layout()
    is_unexplained = kind == _EDGES and not (layout.counts or layout.header or layout.guesses)
    if stated and is_unexplained and settings.header is None and not settings.skip_rows:
        return _with_guess(layout, counts.doubt_about_first_edge(stated, excerpt))
    return layout


def _claims(sample: Sample, excerpt: Excerpt, stated: Stated | None) -> dict[str, Claim]:
    """Each kind is asked whether it agrees with any counts, and else whether it fits without."""
    settings = excerpt.settings
    of_edges, has_header = edges.claim(excerpt)
    claims = {
        _EDGES: of_edges,
        _MATRIX: matrices.claim(excerpt, of_edges.fit),
        _LISTS: lists.claim(excerpt, stated),
    }
    if stated is None or has_header:
        return claims
    below = excerpt_of(sample, settings, partial(names.is_header, settings), stated.start)
    if counted := matrices.counted_claim(below, stated):
        claims[_MATRIX] = counted
    if found := counts.counts_of_edges(stated, below):
        claims[_EDGES] = Claim(of_edges.fit, partial(edges.counted_layout, below, *found))
    return claims


def _with_guess(layout: Layout, guess: Doubt | None) -> Layout:
    return layout._replace(guesses=(guess, *layout.guesses)) if guess else layout
