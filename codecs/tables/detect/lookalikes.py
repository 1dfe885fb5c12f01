"""Are there signs that a table of edges means something other than it is taken to?"""

from __future__ import annotations

import re
from collections.abc import Iterator

from fgraph.codecs.streams import Settings
from fgraph.codecs.tables.cell_values import is_count, marks
from fgraph.codecs.tables.cells import SPACES, filled
from fgraph.codecs.tables.detect.excerpt import Excerpt
from fgraph.codecs.tables.detect.header import IS_EDGE, IS_HEADER
from fgraph.codecs.tables.detect.keys import are_shared, column, count_up, is_fraction
from fgraph.codecs.tables.layout import ARCS_OR_EDGES, Doubt, Layout, Rival, Roles, Undecided
from fgraph.codecs.tables.names import DIRECTIONS
from fgraph.codecs.tables.sample import Row

ARE_LISTS = Rival("each row is a node and its neighbours", {"format": "adjlist"})
_FIRST_TWO = Rival("the first two are the ends", {"source_column": 1, "target_column": 2})


def refuse_tgf(excerpt: Excerpt, rows: list[Row]) -> None:
    """Trivial Graph Format has the nodes, a line with only #, and then edges between those."""
    if excerpt.settings.comments is not None or "#" not in excerpt.sample.joined:
        return
    mark = next((number for number, line in excerpt.sample.numbered() if line.strip() == "#"), 0)
    nodes = [row[0] for line, row in rows if line < mark]
    ends = {end for line, row in rows if line > mark for end in row[:2]}
    if ends and ends <= set(nodes) and len(set(nodes)) == len(nodes):
        raise Undecided(
            "this looks like Trivial Graph Format, which is not read",
            Rival("all its rows are edges", {"comments": True}),
            line=mark,
        )


def of_file(excerpt: Excerpt, layout: Layout, rows: list[list[str]]) -> Iterator[Doubt]:
    """Yield the doubts that comments and the targets give."""
    settings, comments = excerpt.settings, "\n".join(text for _, text in excerpt.comments)
    if settings.directed is None and re.search(r"(?mi)^\W*directed graph\b", comments):
        yield Doubt("a comment calls the graph directed", ARCS_OR_EDGES)
    if settings.comments is None and comments and _has_sources_in_comments(excerpt, rows):
        cause = "this may be LGL, which is not read: its lines with # were taken for comments"
        yield Doubt(cause, (Rival("they are", {"comments": True}),))
    is_told = settings.names_columns or settings.header is not None
    for mark, name in {",": "comma", " ": "space"}.items():
        if not is_told and layout.delimiter != mark and _has_lists_for_targets(rows, mark):
            yield Doubt(f"a target with a {name} was taken for one key", (ARE_LISTS, _FIRST_TWO))
    if not (settings.names_columns or layout.header) and _starts_with_positions(rows):
        yield Doubt("the first rows were taken for edges, but may be the positions of nodes")


def of_columns(rows: list[list[str]], settings: Settings, roles: Roles) -> Doubt | None:
    """Return a doubt about the ends of a table with no header."""
    if settings.source_column or settings.target_column or roles.source or roles.width < 3:
        return None
    if _has_verbs(rows):
        verb = Rival("it is the kind of edge, and the third the target", {"target_column": 3})
        return Doubt("the second column was taken for the target", (verb, _FIRST_TWO))
    if _has_late_ends(rows) or _has_numbered_rows(rows):
        late = Rival("that column is a time or a number", {"source_column": 2, "target_column": 3})
        return Doubt("the first column was taken for the source", (late, _FIRST_TWO))
    if not settings.names_columns and settings.header is None and _has_more_targets(rows):
        rivals = (
            Rival("they are", {"header": False}),
            Rival("the first row names them", {"header": True}),
        )
        return Doubt("cells after the second were taken for attributes", (ARE_LISTS, *rivals))
    return None


def of_first_row(layout: Layout, rows: list[Row]) -> Doubt | None:
    """Return a doubt about a first row that is not of the others' kind."""
    if len(rows) < 2:
        return None
    is_text = not any(map(marks, rows[0][1]))
    are_text = not any(marks(row[0]) for _, row in rows[1:])
    is_odd = (is_text and not are_text) if layout.delimiter == SPACES else (is_text or are_text)
    return (
        Doubt(f"line {rows[0][0]} was taken for an edge", (IS_HEADER, IS_EDGE)) if is_odd else None
    )


def could_be_lists(rows: list[list[str]]) -> bool:
    """Tell whether rows differ in length, no source repeats, and no cell is a weight."""
    numbers = {cell for row in rows for cell in row[2:] if marks(cell)}
    has_weights = numbers and not (all(map(str.isdigit, numbers)) and marks(rows[0][0]))
    is_ragged = len(set(map(filled, rows))) > 1
    return is_ragged and len({row[0] for row in rows}) == len(rows) and not has_weights


def _has_sources_in_comments(excerpt: Excerpt, rows: list[list[str]]) -> bool:
    """LGL has `# source`, and then a line for each target and its weight."""
    lines = [line for _, line in excerpt.sample.numbered()]
    named = [found[1] for line in lines if (found := re.fullmatch(r"# (\S+)\s*", line))]
    is_first = bool(named) and lines[0].split() == ["#", named[0]]
    return is_first and any(len(row) == 2 and row[0] in named for row in rows)


def _has_lists_for_targets(rows: list[list[str]], mark: str) -> bool:
    sources = {row[0] for row in rows}
    listed = [set(row[1].split(mark)) for row in rows if len(row) == 2 and mark in row[1]]
    return len(sources) == len(rows) and any(targets <= sources for targets in listed)


def _starts_with_positions(rows: list[list[str]]) -> bool:
    """Tell whether rows of fractions give way to rows of whole numbers."""
    if not any(map(is_fraction, rows[0][:2])):
        return False
    return all(map(marks, rows[0])) and all(
        cell.isdigit() and cell == str(int(cell[:19])) for cell in rows[-1][:2]
    )


def _has_verbs(rows: list[list[str]]) -> bool:
    """As in `a -> b` or `a knows b`: few words, which are no source, stand between two keys."""
    if len(rows) < 2 or any(len(row) < 3 for row in rows):
        return False
    sources, verbs, targets = ({row[at] for row in rows} for at in range(3))
    if not verbs.isdisjoint(sources):
        return False
    if any(map(marks, targets)):
        return not any(map(marks, verbs)) and all(map(marks, sources)) and bool(sources & targets)
    return len(verbs) == 1 or len(verbs) < len(targets) or not sources.isdisjoint(targets)


def _has_late_ends(rows: list[list[str]]) -> bool:
    """As in `time a b`: the second and third columns name the same things, and the first not."""
    if any(len(row) < 3 or row[1] == row[2] for row in rows):
        return False
    first, second, third = ({row[at] for row in rows} for at in range(3))
    is_late = are_shared(second, third) and first.isdisjoint(second | third)
    return is_late and not any(map(is_fraction, third - second))


def _has_numbered_rows(rows: list[list[str]]) -> bool:
    """As in `number a b weight`: the first column counts up, and the next two span one range."""
    if len(rows) < (4 if len(rows[0]) > 3 else 20) or not count_up(column(rows, 0)):
        return False
    second, third = column(rows, 1), column(rows, 2)
    if not (all(map(is_count, second + third)) and are_shared(second, third)):
        return False
    low, high = sorted(max(map(int, cells)) for cells in (second, third))
    return 2 * low >= high


def _has_more_targets(rows: list[list[str]]) -> bool:
    """Tell whether no source repeats, and the further cells are like keys."""
    if len(rows) < 2 or len({row[0] for row in rows}) < len(rows):
        return False
    lists = {row[0]: {*row[1:]} - {""} for row in rows}
    more = [cell for row in rows for cell in row[2:] if cell]
    if more and not any(map(marks, more)):
        is_kind = any(cell.lower() in DIRECTIONS for cell in more)
        return not is_kind and (len(set(more)) == len(more) or not lists.keys().isdisjoint(more))
    known = [(a, b) for a, targets in lists.items() for b in targets if b in lists]
    return len(known) > len(rows) and all(a != b and a in lists[b] for a, b in known)
