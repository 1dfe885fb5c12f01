"""Values under XML Schema's types, which GraphML and GEXF declare for each attribute."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from fgraph.codecs.kit import attributes
from fgraph.codecs.streams import Settings
from fgraph.core.messages import FormatError, brief, xml_escaped, xml_legal

TRUTHS = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}
_LONGS = range(-(1 << 63), 1 << 63)
_TYPES = {bool: "boolean", int: "long", float: "double"}
_ITEM = re.compile(
    r"""\s*+(?:("(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+')\s*+|([^,]*[^,\s])\s*+)(?:,|$)""", re.DOTALL
)
_BARE = {"null": None}


def _integer(text: str) -> int:
    whole, _, fraction = text.strip().partition(".")
    return int(text if fraction.strip("0") else whole)


def _real(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        if "0x" in text.lower():  # As Java and C may write it.
            return float.fromhex(text)
        raise


_PARSERS: dict[str, Callable[[str], Any]] = {
    "boolean": lambda text: TRUTHS[text.strip().lower()],
    **dict.fromkeys(["int", "integer", "long", "short", "byte", "biginteger"], _integer),
    **dict.fromkeys(["float", "double", "bigdecimal"], _real),
}


def _items(parse: Callable[[str], Any], text: str) -> list[Any] | str:
    """Read a list as GEXF 1.3 and APOC write it, `[a, "b"]`, or as GEXF 1.2 does, `a|b`."""
    inner = text.strip()
    if inner in ("", "<empty>"):
        return []
    if inner[0] + inner[-1] == "[]":
        found = (match.group(1, 2) for match in _ITEM.finditer(inner[1:-1]))
        items = [_unescaped(quoted) if quoted else _BARE.get(bare, bare) for quoted, bare in found]
    else:
        items = [item.strip() for item in re.split(r"\|" if "|" in inner else "[,;]", inner)]
    try:
        return [None if item is None else parse(item) for item in items]
    except (ValueError, KeyError, OverflowError):
        return text


def _unescaped(quoted: str) -> str:
    with suppress(ValueError):
        if quoted[0] == '"':
            return str(json.loads(quoted, strict=False))
    return re.sub(r"""\\(['"\\])""", r"\1", quoted[1:-1])


class Declared:
    """An attribute's name and type. The type of a list is "list" and that of its items."""

    def __init__(self, name: str, type: str = "string") -> None:
        self.name, self.type, self._parse = name, type, _PARSERS.get(type)
        if type.startswith("list"):
            self._parse = partial(_items, _PARSERS.get(type.removeprefix("list"), str))

    def assign(self, values: dict[str, Any], text: str) -> None:
        """A blank is no value, unless the type is text."""
        try:
            values[self.name] = self._parse(text) if self._parse else text
        except (ValueError, KeyError, OverflowError):
            if text.strip():
                cause = f"{brief(self.name)} is a {self.type}, and {brief(text)} is not"
                raise FormatError(cause) from None


@dataclass(frozen=True)
class Spelling:
    """How one format writes values."""

    format: str
    settings: Settings

    def text(self, value: Any) -> str:
        whole = attributes.as_text(value, self.format, self.settings)
        if (legal := xml_legal(whole)) != whole:
            self._lose("control characters, so they are spelled out")
        return xml_escaped(legal)

    def value(self, value: Any) -> str:
        if isinstance(value, float) and not math.isfinite(value):
            return "NaN" if math.isnan(value) else "INF" if value > 0 else "-INF"
        return self.text(value)

    def type_of(self, column: Iterable[Any]) -> str:
        """The type that holds every value. Where no other does, text keeps all their digits."""
        values = [value for value in column if value is not None]
        types = {
            next((name for known, name in _TYPES.items() if issubclass(kind, known)), "string")
            for kind in set(map(type, values))
        }
        integers = [int(x) for x in values if isinstance(x, int)] if "long" in types else []
        if len(types) > 1 and types != {"long", "double"}:
            self._lose("attribute of mixed types but as text")
        elif any(x not in _LONGS for x in integers):
            self._lose("integer past 64 bits but as text")
        elif "double" in types and any(float(x) != x for x in integers):
            self._lose("integer past 53 bits beside a float but as text")
        else:
            return min(types, default="string")
        return "string"

    def item_type_of(self, column: Iterable[Any]) -> str | None:
        """Return the type of the items, if the values are lists of one plain type."""
        lists = [value for value in column if value is not None]
        if not lists or not all(isinstance(value, list) for value in lists):
            return None
        kinds = {type(item) for items in lists for item in items} or {str}
        return {str: "string", **_TYPES}.get(kinds.pop()) if len(kinds) == 1 else None

    def items(self, items: list[Any]) -> str:
        return self.text(json.dumps(items))

    def _lose(self, what: str) -> None:
        attributes.lose_labels(self.format, what, self.settings)
