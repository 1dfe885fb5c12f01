"""Signs that a table is something other than the table of edges that it is being read as."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from itertools import filterfalse

from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import roles
from fgraph.codecs.tables.cell_values import marks
from fgraph.codecs.tables.cells import SPACES
from fgraph.codecs.tables.dialect import Table
from fgraph.core.listing import Listing, skeleton_of
from fgraph.core.messages import FormatError, brief
from fgraph.core.values import Key

_ENDS = "--source-column and --target-column"


def refuse_node_table(table: Table, settings: Settings) -> None:
    rows = [row for _, row in table.sample]
    if table.header:
        names = table.header
    elif table.comments and re.match(r"# index\b", table.comments[-1]):
        names = ["id", "label"]  # Netzschleuder's. Its second column is no end, whatever it holds.
    else:
        names, rows = (rows[0], rows[1:]) if rows else ([], [])
    if rows and not (settings.describes_table or roles.named_ends(names, settings)):
        refuse_nodes(names, rows)


def refuse_tgf(table: Table, settings: Settings) -> None:
    """Trivial Graph Format has the nodes, a line with only #, and then edges between those."""
    mark = next((number for number, line in table.lines.items() if line.strip() == "#"), 0)
    nodes = [row[0] for line, row in table.sample if line < mark]
    ends = {end for line, row in table.sample if line > mark for end in row[:2]}
    if ends and ends <= set(nodes) and len(set(nodes)) == len(nodes) and settings.comments is None:
        cause = "this looks like Trivial Graph Format, which is not read"
        raise FormatError(f"{cause}; if all its rows are edges, use --comments", line=mark)


def refuse_nodes(names: list[str], rows: list[list[str]]) -> None:
    """Those whose first column is named as a key, never repeats, and is not met in the second."""
    first = 1 if names[0] == "" else 0
    keys = {row[first] for row in rows if row[first:]}
    is_linked = not keys.isdisjoint(row[first + 1] for row in rows if row[first + 1 :])
    is_labelled = roles.position(names[first + 1 : first + 2], "label") is not None
    is_keyed = roles.key_column(names[first : first + 1]) is not None and len(keys) == len(rows)
    if is_keyed and (is_labelled or not is_linked):
        raise FormatError(
            "this looks like a table of nodes, which goes with --nodes beside a table of edges; "
            f"if its rows are edges, name their ends with --header, {_ENDS}"
        )


def doubt_repeat(table: Table, settings: Settings) -> None:
    line, advice = table.repeats[0], "if it is a row, spell the header in another case"
    settings.warn("repeat", f"line {line} was taken for the header again, and left out; {advice}")


def voice(table: Table, listing: Listing, settings: Settings) -> None:
    if table.repeats and not set(table.header or ()).isdisjoint(listing.keys):
        doubt_repeat(table, settings)
    if not table.sample:
        return
    line, comments = table.sample[0][0], "\n".join(table.comments)
    rows = [row for _, row in table.sample]
    if settings.directed is None and re.search(r"(?mi)^\W*directed graph\b", comments):
        settings.warn("direction", "a comment calls the graph directed; see --directed")
    if settings.comments is None and _has_sources_in_comments(table):
        note = "this may be LGL, which is not read: its lines with # were taken for comments"
        settings.warn("comments", f"{note}; if they are, use --comments")
    if not settings.describes_table and _has_lists_for_targets(rows):
        advice = "if it is a list of neighbours, use --from adjlist"
        settings.warn("columns", f"a target with a comma was taken for one key; {advice}")
    is_told = settings.source_column or settings.target_column or len(rows[0]) < 3
    if not (is_told or table.header) and (doubt := _doubt_about_columns(rows, settings)):
        settings.warn("columns", doubt)
    elif table.header is None and settings.header is None:
        if _starts_with_counts(rows[0], listing) and not settings.skip_rows:
            advice = f"if it counts the nodes and edges, leave it out with --skip-rows {line}"
            settings.warn("header", f"line {line} was taken for an edge; {advice}")
        elif _starts_with_names(rows, listing, table.delimiter):
            note = f"line {line} was taken for an edge; --header makes it a header"
            settings.warn("header", note)
    if table.header and not (is_told or roles.named_ends(table.header, settings)):
        warn_of_first_two(settings)


def _doubt_about_columns(rows: list[list[str]], settings: Settings) -> str | None:
    """For a table with no header."""
    if _has_verbs(rows):
        advice = "if it is the kind of edge, and the third the target, use --target-column 3"
        return f"the second column was taken for the target; {advice}"
    if _has_late_ends(rows):
        advice = "if it is a time or a number, use --source-column 2 --target-column 3"
        return f"the first column was taken for the source; {advice}"
    if not settings.describes_table and _has_more_targets(rows):
        advice = "if they are more targets, use --from adjlist, and if not, --no-header"
        advice += ", or --header if the first row names them"
        return f"cells after the second were taken for attributes; {advice}"
    return None


def warn_of_first_two(settings: Settings) -> None:
    settings.warn("columns", f"the first two columns were taken for the ends; see {_ENDS}")


def warn_of_twins(keys: Sequence[Key], settings: Settings) -> None:
    """Keys that differ only in how they spell an accent, or in the .0 that pandas may add."""
    texts = [key for key in keys if type(key) is str]
    joined = "\n".join(texts) + "\n"
    wholes = set(re.findall(r"(?m)^([0-9]++)\.0$", joined)) if ".0\n" in joined else set()
    if wholes and (twin := next(filter(wholes.__contains__, texts), None)):
        settings.warn("twins", f"the keys {twin} and {twin}.0 are two nodes")
    seen: dict[str, str] = {}
    for key in () if joined.isascii() else filterfalse(str.isascii, texts):
        if seen.setdefault(unicodedata.normalize("NFC", key), key) != key:
            note = "differ only in Unicode normalisation, and are two nodes"
            settings.warn("twins", f"two keys that look like {brief(key)} {note}")
            return


def _starts_with_counts(first: list[str], listing: Listing) -> bool:
    """As in `nodes edges`, or in `rows columns entries`."""
    if len(first) > 3 or not all(re.fullmatch("[0-9]{1,18}", cell) for cell in first):
        return False
    order, size = int(first[0]), int(first[-1])
    if size != skeleton_of(listing).size - 1 or (size < 3 and first[0] != first[1]):
        return False
    others = (listing.keys[node] for node in set(skeleton_of(listing).ends[2:].tolist()))
    return size > 0 and all(
        key.isdecimal() and len(key) < 19 and int(key) <= order for key in others
    )


def _starts_with_names(rows: list[list[str]], listing: Listing, delimiter: str) -> bool:
    """Whether the first row's ends are in no other row, and are not of the others' kind."""
    skeleton = skeleton_of(listing)
    if len(rows) < 2 or skeleton.degrees[skeleton.ends[:2]].max() > 1:
        return False
    is_text, are_text = not any(map(marks, rows[0])), not any(marks(row[0]) for row in rows[1:])
    return (is_text and not are_text) if delimiter == SPACES else (is_text or are_text)


def _has_sources_in_comments(table: Table) -> bool:
    """LGL has `# source`, and then a line for each target and its weight."""
    lines = list(table.lines.values())
    named = [found[1] for line in lines if (found := re.fullmatch(r"# (\S+)\s*", line))]
    is_first = bool(named) and lines[0].split() == ["#", named[0]]
    return is_first and any(len(row) == 2 and row[0] in named for _, row in table.sample)


def _has_lists_for_targets(rows: list[list[str]]) -> bool:
    sources = {row[0] for row in rows}
    listed = [set(row[1].split(",")) for row in rows if len(row) == 2 and "," in row[1]]
    return len(sources) == len(rows) and any(targets <= sources for targets in listed)


def _has_verbs(rows: list[list[str]]) -> bool:
    """As in `a -> b` or `a knows b`: few words, which are no source, between two keys."""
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
    is_shared = 4 * len(second & third) >= min(len(second), len(third))
    return is_shared and first.isdisjoint(second | third)


def _has_more_targets(rows: list[list[str]]) -> bool:
    """Whether no source repeats, and the further cells are like keys."""
    lists = {row[0]: {*row[1:]} - {""} for row in rows}
    more = [cell for row in rows for cell in row[2:] if cell]
    if len(lists) < len(rows) or len(rows) < 2 or not more:
        return False
    if not any(map(marks, more)):
        is_kind = any(cell.lower() in roles.DIRECTIONS for cell in more)
        return not is_kind and (len(set(more)) == len(more) or not lists.keys().isdisjoint(more))
    known = [(a, b) for a, targets in lists.items() for b in targets if b in lists]
    return len(known) > len(rows) and all(a != b and a in lists[b] for a, b in known)
