"""A warning for a query that puts numbers in order while they are text, so that 9 is after 10."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from fgraph.core.messages import brief, warn
from fgraph.interop.extras import extra

_NUMBER = r"^\s*[+-]?([0-9]+[.,]?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?\s*$"
_KEYS = frozenset({"key", "source", "target", "commit_id", "from_commit", "to_commit"})
_COMPARISONS = frozenset(
    f"COMPARE_{name}{more}" for name in ("LESSTHAN", "GREATERTHAN") for more in ("", "OREQUALTO")
) | {"COMPARE_BETWEEN", "COMPARE_NOT_BETWEEN"}
_FUNCTIONS = frozenset({"min", "max", "least", "greatest", "median", "quantile", "quantile_disc"})
_BY_SECOND = frozenset({"arg_min", "arg_max", "argmin", "argmax", "min_by", "max_by"})


def warn_of_text_order(connection: Any, query: str, tables: Mapping[str, Any]) -> None:
    """Warn of each such column that the query orders or compares with no cast."""
    (text,) = connection.execute("SELECT json_serialize_sql(?)", [query]).fetchone()
    try:
        ordered = set(_ordered_columns(json.loads(text))) - _KEYS
    except RecursionError:
        return
    doubtful = {
        name: None
        for table in tables.values()
        for name, column in zip(table.column_names, table.columns)
        if name.lower() in ordered and _holds_numbers(column, is_any_enough=name in ("old", "new"))
    }
    for name in doubtful:
        cause = f"the column {brief(name)} is text, so '9' comes after '10'"
        warn(f"{cause}; write try_cast({name} AS DOUBLE) for numbers, or {name}::VARCHAR for text")


def _holds_numbers(column: Any, *, is_any_enough: bool) -> bool:
    if str(column.type) != "string":
        return False
    compute = extra("pyarrow.compute", "sql")
    share = compute.mean(compute.match_substring_regex(column, _NUMBER)).as_py() or 0
    return share > 0 if is_any_enough else share >= 0.5


def _ordered_columns(tree: Any) -> Iterator[str]:
    """Yield the bare columns whose order counts, in DuckDB's syntax tree of a query."""
    if isinstance(tree, dict):
        for operand in _ordered_operands(tree):
            if isinstance(operand, dict) and operand.get("class") == "COLUMN_REF":
                yield operand["column_names"][-1].lower()
        tree = list(tree.values())
    for child in tree if isinstance(tree, list) else ():
        yield from _ordered_columns(child)


def _selected_by(term: dict[str, Any], selected: list[Any]) -> list[Any]:
    """Return what a term of an ORDER BY names by its position, or as ALL."""
    if term["class"] == "STAR":
        return selected
    digits = re.search(r'"(?:value|text)": "?([0-9]+)', json.dumps(term))
    place = int(digits[1]) if digits and term["class"] == "CONSTANT" else 0
    return selected[place - 1 : place] if place else []


def _ordered_operands(node: dict[str, Any]) -> list[Any]:
    if isinstance(kind := node.get("type"), str) and kind in _COMPARISONS:
        return [node.get(side) for side in ("left", "right", "input", "lower", "upper")]
    if "null_order" in node:  # A term of an ORDER BY.
        return [node.get("expression")]
    if "select_list" in node:
        terms = (x["expression"] for each in node["modifiers"] for x in each.get("orders", ()))
        return [x for term in terms for x in _selected_by(term, node["select_list"])]
    arguments = node.get("children") or [x.get("expression") for x in node.get("arguments", ())]
    name = str(node.get("function_name")).lower()
    return arguments if name in _FUNCTIONS else arguments[1:2] if name in _BY_SECOND else []
