"""Conditions such as "planar and girth == 5", and finding the graphs of a batch that meet one."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Sequence
from functools import lru_cache
from math import floor
from typing import NamedTuple, Protocol

import numpy as np

from fgraph.core.arrays import Flags
from fgraph.core.listing import Batch
from fgraph.core.messages import InvalidError, WrongTypeError, brief
from fgraph.measures.markers import INFINITE
from fgraph.measures.table import INVARIANTS, Cost, Invariant, tallied
from fgraph.measures.terms import Term, is_true, items_of, term_of

_LONGEST = 2000
_DEEPEST = 100
_SLIPS = {r"&&": "and", r"\|\|": "or", r"!(?!=)": "not", r"=>": ">=", r"=<": "<="}
_SLIPS |= {r"(?<![=!<>])=(?!=)": "==", r"\b(AND|OR|NOT|IN)\b": "its words in lower case"}


class Condition(Protocol):
    @property
    def invariants(self) -> Sequence[Invariant]:
        """The invariants that it names."""

    def holds(self, batch: Batch) -> Flags:
        """Return for each graph whether it meets the condition."""


class _Test(NamedTuple):
    """A term, which is worked out once for each distinct row of its invariants' values."""

    term: Term
    invariants: Sequence[Invariant]
    cap: int

    def holds(self, batch: Batch) -> Flags:
        rows, kinds = tallied(self.invariants, batch, self.cap)
        names = [invariant.name for invariant in self.invariants]
        truths: Flags = np.array([is_true(self.term(dict(zip(names, row)))) for row in rows])
        return truths[kinds]


class _Negation(NamedTuple):
    part: Condition

    @property
    def invariants(self) -> Sequence[Invariant]:
        return self.part.invariants

    def holds(self, batch: Batch) -> Flags:
        return ~self.part.holds(batch)


class _Junction(NamedTuple):
    """An `and` or an `or`. Each part sees only the graphs that the cheaper ones leave open."""

    parts: Sequence[Condition]
    decisive: bool  # The result of a part that settles the whole.

    @property
    def invariants(self) -> Sequence[Invariant]:
        return [invariant for part in self.parts for invariant in part.invariants]

    def holds(self, batch: Batch) -> Flags:
        left = np.arange(len(batch))
        for part in self.parts:
            if len(left):
                left = left[part.holds(batch.only(left)) != self.decisive]
        result = np.full(len(batch), self.decisive)
        result[left] = not self.decisive
        return result


def condition_of(text: str) -> Condition:
    """Parse a condition. Nothing in it is ever run as Python."""
    if not isinstance(text, str):
        raise WrongTypeError(f'a condition is a text such as "girth >= 5", not {brief(text)}')
    return _parsed(" ".join(text.split()))


@lru_cache(32)
def _parsed(text: str) -> Condition:
    if not 0 < len(text) <= _LONGEST:
        raise InvalidError(f"a condition must have from 1 to {_LONGEST:,} characters")
    if "#" in text:  # The rest would be dropped as a comment.
        raise InvalidError(f"the condition {brief(text)} cannot be read at its #")
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        column = getattr(error, "offset", None)
        place = f"column {column}" if column and column <= len(text) else "its end"
        hint = next((f"; write {x}" for slip, x in _SLIPS.items() if re.search(slip, text)), "")
        raise InvalidError(f"the condition {brief(text)} cannot be read at {place}{hint}") from None
    level: list[ast.AST] = [tree]
    for _ in range(_DEEPEST):
        level = [child for node in level for child in ast.iter_child_nodes(node)]
    if level:
        raise InvalidError(f"a condition can be nested {_DEEPEST} levels deep at most")
    return _condition(tree)


def _condition(node: ast.expr) -> Condition:
    match node:
        case ast.BoolOp(op=word, values=operands):
            _refuse_bare_numbers(operands)
            return _Junction(sorted(map(_condition, operands), key=_cost), type(word) is ast.Or)
        case ast.UnaryOp(op=ast.Not(), operand=operand):
            return _Negation(_condition(operand))
    term = term_of(node)
    return _Test(term, _named_in(node), _cap(node, term))


def _refuse_bare_numbers(operands: list[ast.expr]) -> None:
    """`girth == 3 or 4` would hold for every graph."""
    for operand in operands:
        if isinstance(operand, ast.Constant) and type(operand.value) in (int, float):
            raise InvalidError(
                f"the number {ast.unparse(operand)} stands alone in the condition; "
                "compare it with a name, as in girth in (3, 4)"
            )


def _named_in(node: ast.expr) -> list[Invariant]:
    names = dict.fromkeys(each.id for each in ast.walk(node) if isinstance(each, ast.Name))
    return [INVARIANTS[name] for name in names if name in INVARIANTS]


def _cost(condition: Condition) -> Cost:
    return max((invariant.cost for invariant in condition.invariants), default=Cost.COUNT)


def _cap(node: ast.expr, term: Term) -> int:
    """Return a value from which on a test's one invariant no longer makes a difference.

    So `connectivity >= 2` looks for a cut node, and for no larger cut.
    """
    if not isinstance(node, ast.Compare) or len(named := _named_in(node)) != 1:
        return INFINITE
    operands = [item for each in (node.left, *node.comparators) for item in items_of(each)]
    if any(_named_in(operand) and not isinstance(operand, ast.Name) for operand in operands):
        return INFINITE
    limits = [term_of(operand)({}) for operand in operands if not _named_in(operand)]
    if not limits or not all(-INFINITE < limit < INFINITE - 1 for limit in limits):
        return INFINITE
    cap, name = max(floor(max(limits)) + 1, 1), named[0].name
    return cap - 1 if cap > 1 and term({name: cap - 1}) == term({name: cap}) else cap
