"""Which of a table's columns is the source, the target, the weight or the direction."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from itertools import count, islice
from typing import Any, NamedTuple

from fgraph.codecs.streams import Settings
from fgraph.codecs.tables.cell_values import marks
from fgraph.codecs.tables.spelling import forms
from fgraph.core.messages import FormatError, brief

DIRECTED_COMMENT = "# fgraph: directed"
HEADER_COMMENT = "# fgraph: the next line is the header"
HEADER_ROWS = 20  # Those among which a header is looked for.
DIRECTIONS = {"directed": True, "undirected": False}
_ENDS = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("source", "destination"),
    ("origin", "destination"),
    ("sourceid", "targetid"),
    ("fromid", "toid"),
    ("fromnode", "tonode"),
    ("fromnodeid", "tonodeid"),
    ("startid", "endid"),
    ("node1", "node2"),
    ("vertex1", "vertex2"),
    ("sourcenode", "targetnode"),
    ("id1", "id2"),
    ("v1", "v2"),
    ("var1", "var2"),
]
_NODE_KEYS = ["id", "key", "node", "name"]
# neo4j-admin writes `name:START_ID(Space)`, of which the name and the space may be missing.
_NEO4J = re.compile(r"[^:]*:(START_ID|END_ID|ID)(?:\((.*)\))?")


class Roles(NamedTuple):
    width: int
    source: int
    target: int
    weight: int | None
    direction: int | None
    others: dict[int, str]

    def ids(self) -> list[str]:
        ids: dict[int | None, str] = {at: f".{name}" for at, name in self.others.items()}
        ids |= {self.weight: forms.WEIGHT, self.direction: forms.DIRECTION}
        ids |= {self.source: forms.SOURCE, self.target: forms.TARGET}
        return [ids.get(at, forms.INDEX) for at in range(self.width)]


def _folded(name: str) -> str:
    neo4j = _NEO4J.fullmatch(name)
    return re.sub(r"[\s_:~-]", "", neo4j[1] if neo4j else name).casefold()


@lru_cache(maxsize=4)
def _positions(header: tuple[str, ...]) -> dict[str, int]:
    return {_folded(name): at for at, name in reversed(list(enumerate(header)))}


def position(header: Sequence[str], name: str) -> int | None:
    return _positions(tuple(header)).get(_folded(name))


def id_space(name: str) -> str | None:
    """That of a column of neo4j's. Keys in different spaces are different nodes."""
    return match[2] if (match := _NEO4J.fullmatch(name)) else None


def named_ends(header: Sequence[str], settings: Settings) -> tuple[int, int] | None:
    given = [
        None if str(name).isdigit() else name
        for name in (settings.source_column, settings.target_column)
    ]
    for pair in _ENDS:
        source, target = (position(header, str(own or usual)) for own, usual in zip(given, pair))
        if source is not None and target is not None:
            return source, target
    first, second, *_ = *map(_folded, header[:2]), "", ""
    is_pair = first.startswith("source") and second == "target" + first.removeprefix("source")
    return (0, 1) if is_pair and first.isalpha() and given == [None, None] else None


def is_header(settings: Settings, row: list[str]) -> bool:
    named = settings.source_column, settings.target_column, settings.weight_column
    is_unnamed = len(row) > 2 and row[:3] == ["", "0", "1"]  # As pandas numbers its columns.
    return (
        is_unnamed
        or bool(named_ends(row, settings))
        or any(
            name and not str(name).isdigit() and position(row, str(name)) is not None
            for name in named
        )
    )


def key_column(header: Sequence[str]) -> int | None:
    """That of a node table, if its name shows it."""
    return next((at for name in _NODE_KEYS if (at := position(header, name)) is not None), None)


def key_name(taken: Collection[Any], usual: str = "id") -> str:
    """A name that is not taken, and that passes for the usual one."""
    return next(name for n in count() if (name := usual + "_" * n) not in taken)


def has_false_header(rows: Iterable[Sequence[str]]) -> bool:
    """Whether a reader would find a header among these rows of edges, such as `from to`."""
    return any(is_header(Settings(), list(row)) for row in islice(rows, HEADER_ROWS))


def chosen(header: Sequence[str], width: int, name: str | int | None, otherwise: Any) -> Any:
    """The column that an option gives, by name or by number."""
    if name is None:
        return otherwise
    at = int(name) - 1 if str(name).isdigit() else position(header, str(name))
    if at not in range(width):
        have = (
            f"the columns are {brief(header)}" if header else f"there are {width}, with no header"
        )
        raise FormatError(f"there is no column {brief(name)}; {have}")
    return at


def roles_of(header: list[str], rows: list[list[str]], settings: Settings) -> Roles:
    """`rows` are the first few."""
    filled = [
        [at for at, cell in enumerate(row, 1) if cell] for row in ([header] if header else rows)
    ]
    widths = [max(positions, default=0) for positions in filled]
    width = max(2, max(widths, key=widths.count, default=2))

    def values(at: int) -> list[str]:
        return [row[at] for row in rows if row[at:]]

    has_index = bool(header) and not header[0] and width > 2  # pandas and R number their rows.
    first = 1 if has_index else 0
    source, target = named_ends(header, settings) or (first, first + 1)
    source = chosen(header, width, settings.source_column, source)
    target = chosen(header, width, settings.target_column, target)
    if source == target:
        raise FormatError(
            "the source and the target are one column; see --source-column and --target-column"
        )
    rest = [at for at in range(first, width) if at not in (source, target)]
    if header:
        usual = position(header, "weight")
        types = [at for at in rest if at == position(header, "type")]
    else:
        usual = next((at for at in rest[:1] if any(map(marks, values(at)))), None)
        types = rest
    weight = chosen(header, width, settings.weight_column, usual)
    direction = next((at for at in types if DIRECTIONS.keys() & map(str.lower, values(at))), None)
    rest = [at for at in rest if at not in (weight, direction)]
    if weight is not None and header and header[weight] != "weight" in [header[at] for at in rest]:
        cause = f"{brief(header[weight])} would be the weight, but another column is named 'weight'"
        raise FormatError(f"{cause}; rename that")
    others = field_names(header, rest, set() if weight is None else {"weight"})
    return Roles(width, source, target, weight, direction, others)


def field_names(header: Sequence[str], positions: list[int], taken: set[str]) -> dict[int, str]:
    names = {at: (header[at] if header else "") or f"column{at + 1}" for at in positions}
    for name in names.values():
        if name in taken:
            raise FormatError(f"two columns are named {brief(name)}")
        taken.add(name)
    return names
