"""The words on a line of adjacency lists: a node, and then its neighbours."""

from __future__ import annotations

import re

from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import cells
from fgraph.codecs.tables.layout import Lists, Rival, Undecided
from fgraph.core.messages import check_limit

COLON = re.compile(r"\s*+([^\s:\"#]++)\s*+:(?:\s++|$|(?=[0-9]++(?:[\s,;]|$)))")
NEEDS_CARE = re.compile("[\"'#%]")
_TAB = re.compile(r"(?<=[^\s,;])\t(?=[^\s,;])")
# networkx quotes nothing, so a quote that does not enclose a whole word is a part of one.
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(#.*)|(\S++)')
_LONG_LINE = 1 << 20


def split_words(
    line: str, number: int, settings: Settings, delimiter: str | None = None
) -> list[str]:
    """A line that lists more neighbours than a graph may have nodes is refused unsplit."""
    if len(line) > _LONG_LINE:
        gaps = sum(map(line.count, delimiter or " \t"))
        check_limit(settings.limits, "max_nodes", gaps // 2, line=number)
    return line.split(delimiter)


def words_in(
    line: str, number: int, delimiter: str, body: Lists, settings: Settings, place: int = 0
) -> list[str]:
    """Return the node and its neighbours, from a line that has `place` other lists above it."""
    words = _all_words(line, number, delimiter, body.has_colons, settings)
    if body.first_node is not None:
        words.insert(0, str(body.first_node + place))
    if body.terminator and words[1:][-1:] == [body.terminator]:
        del words[-1]
    if body.has_degrees:
        if words[1:2] != [str(len(words) - 2)]:
            raise Undecided("the node's neighbours are not as many as it says", line=number)
        del words[1]
    return words


def _all_words(
    line: str, number: int, delimiter: str, has_colon: bool, settings: Settings
) -> list[str]:
    if has_colon and (match := COLON.match(line)):
        return [match[1], *split_words(re.sub("[,;]", " ", line[match.end() :]), number, settings)]
    if delimiter == cells.SPACES and not NEEDS_CARE.search(line):
        return split_words(line, number, settings)
    if delimiter in ",;" and not settings.delimiter and '"' not in line:
        line = _TAB.sub(delimiter, line, count=1)  # The node may stand apart from its list.
        if _TAB.search(line):
            raise Undecided(
                f"tabs or {delimiter!r} may part the words",
                Rival("tabs do", {"delimiter": "\t"}),
                Rival("they do not", {"delimiter": delimiter}),
                line=number,
            )
    cells.check_width(line, number)
    words = cells.split(line, delimiter)
    if words is None and delimiter == cells.SPACES:
        found = _WORD.findall(line)
        words = [
            quoted.replace('""', '"') or bare for quoted, comment, bare in found if not comment
        ]
    if words is None:
        raise Undecided("the quotes do not pair up", line=number)
    if any(words) and not words[0]:
        raise Undecided("the node is empty", line=number)
    return [word for word in words if word]
