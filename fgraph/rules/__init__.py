"""Rules that a graph must keep, and the search for what breaks them.

The guards of `fgraph.layers` and a store's branches share these checks. Each takes a graph, and
perhaps the diff that led to it from one that kept the rule; then it looks only at what changed.
Rules are data, and nothing in them is ever run.
"""

from fgraph.rules import shapes
from fgraph.rules.breaches import Breach, GuardError, Places, worded
from fgraph.rules.field_values import field_breaches, misnamed_fields
from fgraph.rules.files import as_toml, read_rules
from fgraph.rules.rule_set import NO_RULES, RuleSet

__all__ = [
    "NO_RULES",
    "Breach",
    "GuardError",
    "Places",
    "RuleSet",
    "as_toml",
    "field_breaches",
    "misnamed_fields",
    "read_rules",
    "shapes",
    "worded",
]
