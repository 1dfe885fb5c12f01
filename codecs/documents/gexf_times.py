"""When the nodes and edges of a GEXF graph exist.

A time is an attribute such as `start`, kept as the text that it was, and `spells` is a list of
such. They are written as times again if the graph's `meta` has the `mode` "dynamic".
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

from fgraph.codecs.documents.note import Kind
from fgraph.codecs.documents.outline import Outline

TIMES = "start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"
SPELLS = "spells"
DYNAMIC = {"mode": "dynamic"}
OF_GRAPH = "timeformat", "timerepresentation", "timezone", *TIMES
_SINCE_1_3 = {"timerepresentation", "timezone", "timestamp", "timestamps", "intervals"}
_TIME = re.compile(r"(?i)[-+0-9.:/ etz,;<>\[\]()]*+|[-+]?inf(inity)?|<.*>")


class Times:
    """The times of a graph that is being written, taken out of its attributes."""

    def __init__(self, outline: Outline, escaped: Callable[[str], str]) -> None:
        self._escaped, meta = escaped, outline.rows["graph"][0]
        self._columns: dict[Kind, dict[str, list[Any]]] = {"graph": {}, "node": {}, "edge": {}}
        if meta.get("mode") != "dynamic":
            return
        own = [name for name in ("mode", *OF_GRAPH) if isinstance(meta.get(name), str)]
        found: dict[Kind, dict[str, str]] = {kind: _in(outline, kind) for kind in ("node", "edge")}
        if not any(found.values()):
            return
        found["graph"] = dict(zip(own, own))
        for kind, names in found.items():
            self._columns[kind] = {time: outline.column(kind, x) for time, x in names.items()}
            taken = set(names.values())
            rows = outline.rows[kind]
            outline.rows[kind] = [{x: row[x] for x in row if x not in taken} for row in rows]

    @property
    def need_version_1_3(self) -> bool:
        spells = (x for each in self._columns.values() for x in each.get(SPELLS, ()) if x)
        names = {name for each in self._columns.values() for name in each}
        return not _SINCE_1_3.isdisjoint(names.union(*(spell for x in spells for spell in x)))

    def fields(self, kind: Kind, at: int) -> str:
        """Return what stands in the tag of the node, edge or graph at this position."""
        columns = self._columns[kind].items()
        return self._fields({name: column[at] for name, column in columns if name != SPELLS})

    def spells(self, kind: Kind, at: int) -> str:
        spells = self._columns[kind][SPELLS][at] if SPELLS in self._columns[kind] else None
        tags = "".join(f"<spell{self._fields(spell)}/>" for spell in spells or ())
        return tags and f"<spells>{tags}</spells>"

    def _fields(self, times: Mapping[str, str | None]) -> str:
        return "".join(
            f' {name}="{self._escaped(x)}"' for name, x in times.items() if x is not None
        )


def _in(outline: Outline, kind: Kind) -> dict[str, str]:
    """Return the attribute that holds each time. The reader gives way to one of the same name."""
    names, found = set(outline.names(kind)), {}
    for time in (*TIMES, SPELLS):
        name = f"viz_{time}" if {time, f"viz_{time}"} <= names else time
        values = [value for value in outline.column(kind, name) if value is not None]
        if values and all(map(_are_spells if time == SPELLS else _is_time, values)):
            found[time] = name
    return found


def _is_time(value: object) -> bool:
    return isinstance(value, str) and _TIME.fullmatch(value) is not None


def _are_spells(value: object) -> bool:
    return (
        isinstance(value, list)
        and len(value) > 0
        and all(isinstance(spell, Mapping) and spell.keys() <= {*TIMES} for spell in value)
        and all(_is_time(time) for spell in value for time in spell.values())
    )
