"""Merging commits: find their bases, make a plan, and run it. Nothing here writes."""

from fgraph.store.merge import bases
from fgraph.store.merge.bases import Fork
from fgraph.store.merge.lineage import BelowFloorError, Lineage, Origin
from fgraph.store.merge.plan import MergePlan, MergeResult, Outcome, Rule, make_plan, run
from fgraph.store.merge.rule_sets import RULES
from fgraph.store.merge.sides import Sides, aligned, aligned_sides, diff_of_commits

__all__ = [
    "RULES",
    "BelowFloorError",
    "Fork",
    "Lineage",
    "MergePlan",
    "MergeResult",
    "Origin",
    "Outcome",
    "Rule",
    "Sides",
    "aligned",
    "aligned_sides",
    "bases",
    "diff_of_commits",
    "make_plan",
    "run",
]
