"""Merging the rules of two branches, field by field."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from fgraph.core.changes import Conflict, MergeConflictError, Resolver
from fgraph.core.matching import Drift, Rules
from fgraph.core.messages import InvalidError
from fgraph.core.pages import EMPTY, Draft
from fgraph.core.values import FrozenDict
from fgraph.rules import GuardError, RuleSet
from fgraph.versions import Version, merge_versions

RULES = "rules"  # The name of a conflict among them.


def merged_rules(
    base: Mapping[str, Any],
    ours: Mapping[str, Any],
    theirs: Mapping[str, Any],
    resolve: Resolver | None,
) -> Mapping[str, Any]:
    """Merge plain rules, as the meta of three empty graphs would be."""
    if base == theirs:
        return ours

    def holding(rules: Mapping[str, Any]) -> Version:
        draft = Draft(EMPTY)
        draft.meta = FrozenDict(rules)
        return Version(draft.freeze())

    def named(conflict: Conflict) -> Conflict:
        return replace(conflict, name=RULES)

    asking = (lambda conflict: resolve(named(conflict))) if callable(resolve) else resolve
    old, own, other = map(holding, (base, ours, theirs))
    drifts, by_field = (Drift.NONE, Drift.NONE), Rules(by_content=True)
    try:
        merged = merge_versions(old, own, other, drifts, by_field, asking, lineage=False)
    except MergeConflictError as error:
        raise MergeConflictError(list(map(named, error.conflicts))) from None
    return merged.version.state.meta


def checked_rules(merged: Mapping[str, Any]) -> RuleSet:
    try:
        return RuleSet.of(merged)
    except InvalidError as error:
        cause = f"the rules of the two sides do not go together: {error}"
        raise GuardError(f"{cause}; change them on one side first") from None
