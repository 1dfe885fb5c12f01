"""How large an input may be."""

from __future__ import annotations

from dataclasses import dataclass, fields

from fgraph.core.messages.errors import InvalidError, LimitError
from fgraph.core.messages.options import Option

_UNITS = {
    "max_nodes": "nodes in a graph",
    "max_edges": "edges in a graph",
    "max_record_bytes": "bytes in a record",
    "max_depth": "levels of nesting",
}


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Bounds on what a reader accepts, so that a small file cannot ask for all the memory.

    A record is one graph in a binary format, a line of text, an XML element or a JSON file.
    Its size is measured after decompression. `max_depth` bounds the nesting of a label.
    """

    max_nodes: int = 20_000_000
    max_edges: int = 100_000_000
    max_record_bytes: int = 1 << 29
    max_depth: int = 100

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if not isinstance(value, int) or value < 1:
                raise InvalidError(f"{field.name} must be a positive int, not {value!r}")


DEFAULT_LIMITS = Limits()


def check_limit(limits: Limits, name: str, amount: int, **place: int | None) -> None:
    """Raise `LimitError` if `amount` is past the limit of this name."""
    if amount > (limit := getattr(limits, name)):
        raise LimitError(
            f"more than the limit of {limit:,} {_UNITS[name]} ({amount:,}); "
            f"raise it with {Option(name)}"
        ).at(**place)


def check_depth(limits: Limits, value: object, spare: int = 0, **place: int | None) -> None:
    """Check the nesting of plain containers, of which the outer `spare` levels are no label."""
    depth, level = 0, [value]
    while nested := [x for x in level if isinstance(x, dict | list | tuple | set)]:
        depth += 1
        check_limit(limits, "max_depth", depth - spare, **place)
        level = [y for x in nested for y in (x.values() if isinstance(x, dict) else x)]
