"""Is this a table of edges, and if so, how is it laid out?"""

from __future__ import annotations

import re
from functools import partial

from fgraph.codecs.tables import cells, names
from fgraph.codecs.tables.cells import SPACES, filled
from fgraph.codecs.tables.detect import lookalikes
from fgraph.codecs.tables.detect.columns import refuse_nodes, roles_of
from fgraph.codecs.tables.detect.delimiters import COMMAS_OR_SPACES
from fgraph.codecs.tables.detect.excerpt import Claim, Excerpt, Fit
from fgraph.codecs.tables.detect.header import (
    recurs,
    with_expected_header,
    with_guessed_header,
    with_header_at,
    with_named_header,
)
from fgraph.codecs.tables.detect.pairs import pairs_in, words_of
from fgraph.codecs.tables.layout import Counts, Doubt, Layout, Rival, Roles, Undecided
from fgraph.codecs.tables.sample import ROWS, Row

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")


def claim(excerpt: Excerpt) -> tuple[Claim, bool]:
    """Return the claim of edges, and whether a row is their header.

    Nearly any rows could be edges, so only a header or the user can make that more than possible.
    """
    settings = excerpt.settings
    try:
        named = None if settings.header is False else _with_header(excerpt)
    except Undecided as error:
        return Claim(Fit.POSSIBLE, partial(_refuse, error)), True
    if settings.names_columns or (named and named.has_header_in_comment):
        fit = Fit.STATED
    elif named and not names.has_default_names_of_r([name for name in named.header if name]):
        fit = Fit.NAMED if names.named_ends(named.header, settings) else Fit.POSSIBLE
    else:
        fit = Fit.POSSIBLE
    if settings.header is not None:
        fit = max(fit, Fit.NAMED)
    return Claim(fit, partial(_layout, excerpt, named)), named is not None


def counted_layout(below: Excerpt, counts: Counts, start: int, guess: Doubt | None) -> Layout:
    """Return the layout of the edges that stand below counts, and so have no header."""
    if start > below.start:
        below = below.widened(len(counts.node_lines) + ROWS - len(below.rows))
    layout = below.layout()._replace(start=start, counts=counts, guesses=(guess,) if guess else ())
    return _with_roles(below, layout)


def _refuse(error: Undecided) -> Layout:
    raise error


def _with_header(excerpt: Excerpt) -> Layout | None:
    layout, settings = excerpt.layout(), excerpt.settings
    is_header = partial(names.is_header, settings)
    named = with_named_header(
        layout, excerpt.sample, excerpt.comments, is_header, bool(settings.header)
    )
    if named or not excerpt.rows:
        return named
    # Other names that go together show a header only where a header would stand.
    width = len(excerpt.rows[-1][1])
    tops = enumerate(excerpt.rows[: names.HEADER_ROWS])
    at = next((at for at, (_, row) in tops if filled(row) > 1 and len(row) >= width - 1), 0)
    header, below = excerpt.rows[at][1], excerpt.rows[at + 1 :]
    for pair in pairs_in(header, [row for _, row in below]):
        ends = pair.source, pair.target
        has_rows = below or len(header) > 2 or len(words_of(header[0])) > 1
        if pair.is_directed and has_rows and not recurs([header[at] for at in ends], below, ends):
            return with_header_at(layout, excerpt.rows, at)
    return None


def _layout(excerpt: Excerpt, named: Layout | None) -> Layout:
    layout, expected = excerpt.layout(), excerpt.settings.header
    if named is None and expected is None:
        layout = with_guessed_header(layout, excerpt.rows)
    elif named is None and expected:
        layout = with_expected_header(layout, excerpt.rows)
    return _with_roles(excerpt, named or layout)


def _with_roles(excerpt: Excerpt, layout: Layout) -> Layout:
    if excerpt.delimiter_guess is COMMAS_OR_SPACES:
        raise Undecided(COMMAS_OR_SPACES.cause, *COMMAS_OR_SPACES.rivals)
    settings, header = excerpt.settings, list(layout.header)
    numbered = [each for each in excerpt.rows if each[0] >= layout.start and each[1] != header]
    rows, comments = [row for _, row in numbered], [text for _, text in excerpt.comments]
    konect = _KONECT.match(comments[0]) if comments else None
    is_marked = names.DIRECTED_COMMENT in comments or names.is_from_neo4j(header)
    is_marked |= konect is not None and konect[1] == "asym"
    layout = layout._replace(directed=is_marked if settings.directed is None else settings.directed)

    literal = r"\{.*\}" if layout.delimiter == SPACES else r"\{('.*)?\}"
    if not header and rows and len(rows[0]) == 3 and re.fullmatch(literal, rows[0][2]):
        return layout._replace(body=Roles(3, 0, 1, literal=2))
    if not (settings.describes_table or layout.counts):
        _refuse_nodes(layout, rows, comments, excerpt)
    lookalikes.refuse_tgf(excerpt, numbered)
    roles, guess = roles_of(header, rows, settings)
    if konect and konect[1] == "bip":
        roles = roles._replace(sides=("left", "right"))
    _check_widths(layout, numbered, roles.width)
    guesses = [excerpt.delimiter_guess, *layout.guesses, guess]
    if rows:
        guesses += lookalikes.of_file(excerpt, layout, rows)
    if rows and not header and not (layout.counts and layout.counts.edges):
        guesses.append(about_columns := lookalikes.of_columns(rows, settings, roles))
        if settings.header is None and not (about_columns or layout.counts):
            layout = layout._replace(header_guess=lookalikes.of_first_row(layout, numbered))
    return layout._replace(body=roles, guesses=tuple(filter(None, guesses)))


def _refuse_nodes(
    layout: Layout, rows: list[list[str]], comments: list[str], excerpt: Excerpt
) -> None:
    header, needed = list(layout.header), {"header": True}
    if not header and comments and re.match(r"# index\b", comments[-1]):
        # Netzschleuder's. Its second column is no end, whatever it holds.
        header, needed = ["id", "label"], {"header": False}
    elif not header and rows:
        header, *rows = rows
    if header:
        refuse_nodes(header, rows, excerpt.settings, needed)


def _check_widths(layout: Layout, rows: list[Row], width: int) -> None:
    for line, row in rows:
        if cause := cells.misfit(row, width):
            raise Undecided(cause, *([] if layout.header else _rivals(rows, width)), line=line)


def _rivals(rows: list[Row], width: int) -> list[Rival]:
    """Return the other ways to read rows of which some do not fit."""
    rivals = []
    fits = [filled(row) == width for _, row in rows]
    top = fits.index(True) if True in fits else 0
    if 0 < top <= names.HEADER_ROWS and all(fits[top:]):
        last = rows[top - 1][0]
        title = f"line {last} is a title" if top == 1 else f"the lines to {last} are a title"
        rivals.append(Rival(title, {"skip_rows": last}))
    elif len(rows) == 2 and not fits[1] and filled(rows[0][1]) < filled(rows[1][1]) > 1:
        rivals.append(Rival(f"line {rows[0][0]} is a title", {"skip_rows": rows[0][0]}))
    if lookalikes.could_be_lists([row for _, row in rows]):
        rivals.append(lookalikes.ARE_LISTS)
    return rivals
