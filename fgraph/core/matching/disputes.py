"""Stand-ins for what two merge bases could not agree on. They match nothing."""

from __future__ import annotations

from collections.abc import Mapping

from fgraph.core.values import FrozenDict, Label


class Disputed:
    """A disputed value is equal to nothing else."""

    def __repr__(self) -> str:
        return "<disputed>"


def disputed(label: Label, kind: str) -> Label:
    """Return a label that equals no other, but keeps the fields by which its edge is known."""
    if label is None or isinstance(label, Mapping):
        return FrozenDict({**(label or {}), Disputed(): kind})
    return Disputed()


def is_unpaired(label: Label) -> bool:
    """Tell whether an edge only stands in for parallel ones that two bases could not agree on."""
    fields = label.items() if isinstance(label, Mapping) else ()
    return any(isinstance(name, Disputed) and kind == "pairing" for name, kind in fields)
