"""Are the first lines written as counts are, such as `23 71` or `VERTICES = 68`?"""

from __future__ import annotations

import re
from itertools import islice
from typing import NamedTuple

from fgraph.codecs.tables import cells
from fgraph.codecs.tables.cell_values import marks
from fgraph.codecs.tables.sample import Sample

_NODES = r"vertices|vertexes|vertex|nodes?|order|[nv](?=\s*=)"
_EDGES = r"edges?|arcs?|links?|size|[me](?=\s*=)"
_NAME = rf"(?:(?:number[ _]?of|num|no\.?(?: of)?|n)[ _]?)?(?:({_NODES})|({_EDGES}))(?:[ _]?count)?"
_NUMBER = "([0-9]{1,18})"
_NAME_FIRST = re.compile(rf"(?i)\|?{_NAME}\|?\s*[=:]?\s*{_NUMBER}[\s,;]*")
_NUMBER_FIRST = re.compile(rf"(?i){_NUMBER}\s+{_NAME}[\s,;]*")
_BARE = re.compile(r"((?:(?:0|[1-9][0-9]{0,17})(?:[\s,;]++|$)){1,4})(?:(?:#|//).*)?")
_MOST_LINES = 6


class Stated(NamedTuple):
    """Lines above the rows that may be counts."""

    line: int  # The first.
    start: int  # The line below the last.
    numbers: tuple[int | None, ...]  # If they have names, those of the nodes and of the edges.
    words: int | None  # How many they are, if they are all on one line that could be a row.
    titles: tuple[str, ...] = ()  # Other lines above or between them.
    is_named: bool = False


def stated_counts(sample: Sample, start: int) -> Stated | None:
    """Return what the first lines say, if they are written as counts are."""
    lines = (each for each in sample.numbered(start) if not cells.comment_in(each[1]))
    found, titles = None, list[str]()
    for number, line in islice(lines, _MOST_LINES):
        text = line.strip()
        if named := _named_counts(text):
            if found and not found.is_named:
                break
            pairs = zip(named, found.numbers if found else (None, None))
            both = tuple(old if new is None else new for new, old in pairs)
            words = None if found or re.search("[=:]", text) else len(text.split())
            found = Stated(
                found.line if found else number, number + 1, both, words, (*titles,), True
            )
        elif bare := _BARE.fullmatch(text):
            numbers = tuple(map(int, re.findall("[0-9]+", bare[1])))
            if found is None:
                found = Stated(number, number + 1, numbers, len(numbers), (*titles,))
            elif found.words == len(numbers) == 1 and not found.is_named:
                return found._replace(start=number + 1, numbers=found.numbers + numbers, words=None)
            else:
                break
        elif "=" in text and (found is None or found.is_named):
            found = found and found._replace(start=number + 1, words=None)
        elif found or titles or marks(text.split()[0]):
            break
        else:
            titles.append(text)
    return found


def _named_counts(text: str) -> tuple[int | None, int | None] | None:
    """Return the nodes and the edges that a line such as `Nodes: 5 Edges: 3` counts."""
    counts: dict[bool, int] = {}
    while text:
        if match := _NAME_FIRST.match(text):
            counts[bool(match[1])] = int(match[3])
        elif match := _NUMBER_FIRST.match(text):
            counts[bool(match[2])] = int(match[1])
        else:
            return None
        text = text[match.end() :]
    return counts.get(True), counts.get(False)
