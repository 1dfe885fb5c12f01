"""Invariants of graphs by name, measured a batch at a time, and conditions on them."""

from fgraph.measures.conditions import Condition, condition_of
from fgraph.measures.table import INVARIANTS, Invariant, invariants_named, measured, tallied

__all__ = [
    "INVARIANTS",
    "Condition",
    "Invariant",
    "condition_of",
    "invariants_named",
    "measured",
    "tallied",
]
