"""What the names of a table and of its columns mean."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from itertools import count, islice
from typing import Any

from fgraph.codecs.streams import Settings
from fgraph.core.messages import FormatError, brief

DIRECTED_COMMENT = "# fgraph: directed"
HEADER_COMMENT = "# fgraph: the next line is the header"
HEADER_ROWS = 20  # Those among which a header is looked for.
DIRECTIONS = {"directed": True, "undirected": False}
# In the names of files and sheets.
OF_NODES = re.compile(r"(?i)node|vert(ex|ices)")
OF_EDGES = re.compile(
    r"(?i)(?<![a-z])(edge|link|arc|relation(?:ship)?)s?(?:[ _]?(?:list|table))?(?![a-z])"
)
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
    ("startnodeid", "endnodeid"),
]
_NODE_KEYS = ["id", "key", "node", "name"]
# neo4j-admin writes `name:START_ID(Space)`, of which the name and the space may be missing.
_NEO4J = re.compile(r"[^:]*:(START_ID|END_ID|ID)(?:\((.*)\))?")


@lru_cache(maxsize=1024)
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
    """Return the columns of the source and the target, if the user or a usual name tells."""
    own_source, own_target = (
        None if name is None or str(name).isdigit() else _folded(str(name))
        for name in (settings.source_column, settings.target_column)
    )
    positions = _positions(tuple(header))
    for source, target in _ENDS:
        if (own_source or source) in positions and (own_target or target) in positions:
            return positions[own_source or source], positions[own_target or target]
    if len(header) < 2 or own_source or own_target:
        return None
    if "start" in positions and "end" in positions and is_from_neo4j(header):
        own = [name.lower() for name in header]
        return own.index("_start"), own.index("_end")
    first, second = map(_folded, header[:2])
    is_pair = first.startswith("source") and second == "target" + first.removeprefix("source")
    return (0, 1) if is_pair and first.isalpha() else None


def is_from_neo4j(header: Sequence[str]) -> bool:
    """Tell whether this is the header of an export from Bloom or APOC, whose rows are arcs."""
    own = set(map(str.lower, header))
    return {"~start_node_id", "~end_node_id"} <= own or {"_start", "_end", "_type"} <= own


def is_from_r(names: Iterable[str], header: str) -> bool:
    """R puts every name in quotes, and leaves NA bare for a missing value."""
    given = [name for name in names if name]
    return given[:2] == ["V1", "V2"] or (bool(given) and all(f'"{x}"' in header for x in given))


def has_default_names_of_r(header: Sequence[str]) -> bool:
    """Tell whether these are V1, V2, V3 and so on. Only two would be a table of edges."""
    return len(header) > 2 and all(name == f"V{at}" for at, name in enumerate(header, 1))


def is_header(settings: Settings, row: list[str]) -> bool:
    """Tell whether a row has the names that the header of a table of edges is known by."""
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


def sheets_of_nodes(sheets: Iterable[str], edges: str = "edges") -> list[str]:
    """Return the sheets that may have the nodes. Of several, one may be named to match `edges`."""
    found = [name for name in sheets if OF_NODES.search(name) and not OF_EDGES.search(name)]
    rest = _folded(OF_EDGES.sub("", edges))
    matching = [
        name for name in found if _folded(OF_NODES.sub("", name)) in (rest, f"s{rest}", f"{rest}s")
    ]
    return matching if len(matching) == 1 else found


def key_name(taken: Collection[Any], usual: str = "id") -> str:
    """A name that is not taken, and that passes for the usual one."""
    return next(name for n in count() if (name := usual + "_" * n) not in taken)


def has_false_header(rows: Iterable[Sequence[str]]) -> bool:
    """Whether a reader would find a header among these rows of edges, such as `from to`."""
    usual = Settings()
    return any(is_header(usual, list(row)) for row in islice(rows, HEADER_ROWS))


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


def field_names(header: Sequence[str], positions: list[int], taken: set[str]) -> dict[int, str]:
    names = {at: (header[at] if header else "") or f"column{at + 1}" for at in positions}
    for name in names.values():
        if name in taken:
            raise FormatError(f"two columns are named {brief(name)}")
        taken.add(name)
    return names
