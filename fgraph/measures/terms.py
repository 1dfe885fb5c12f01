"""The arithmetic and comparisons of a condition. They are parsed by `ast`, and never compiled.

A term is worked out exactly, in Python's ints and fractions, for one row of values at a time.
"""

from __future__ import annotations

import ast
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from math import inf, nan
from typing import Any, TypeAlias

from fgraph.core.messages import InvalidError, brief
from fgraph.measures.table import invariant_named

Term: TypeAlias = Callable[[Mapping[str, Any]], Any]
"""A function from the values of the invariants to a number or a truth."""

CONSTANTS = {"true": True, "false": False, "inf": inf}
_LONGEST_POWER = 1 << 16  # In bits.
_HINTS: dict[type, str] = {
    ast.BitAnd: "and",
    ast.BitOr: "or",
    ast.Invert: "not",
    ast.BitXor: "**",
    ast.Is: "==",
    ast.IsNot: "!=",
}


def _quotient(a: Any, b: Any) -> Any:
    if not b:  # Fraction's own error would spell out `a`, which fails if that is long.
        return nan
    return a / b if isinstance(a, float) or isinstance(b, float) else Fraction(a, b)


def _whole_quotient(a: Any, b: Any) -> Any:
    return a / b if abs(a) == inf else a // b


def _power(base: Any, exponent: Any) -> Any:
    if isinstance(base, float) or isinstance(exponent, float) or exponent % 1:
        return float(base) ** float(exponent) if base >= 0 else nan
    exact = Fraction(base)
    width = (max(abs(exact.numerator), exact.denominator) - 1).bit_length()
    if abs(exponent) * width > _LONGEST_POWER:
        raise InvalidError(f"a power in the condition has more than {_LONGEST_POWER:,} bits")
    return exact ** int(exponent)


_OPERATIONS: dict[type, Callable[..., Any]] = {
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: _quotient,
    ast.FloorDiv: _whole_quotient,
    ast.Mod: operator.mod,
    ast.Pow: _power,
    ast.Eq: operator.eq,
    ast.NotEq: lambda a, b: a < b or a > b,  # So that it too fails for what is undefined.
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: lambda a, items: any(a == item for item in items),
    ast.NotIn: lambda a, items: all(a < item or a > item for item in items),
}


def is_true(value: Any) -> bool:
    """Tell whether a value is a number other than 0. What is undefined is nan."""
    return bool(value < 0 or value > 0)


def term_of(node: ast.expr) -> Term:
    match node:
        case ast.Constant(value=int(number)):
            return lambda _: number
        case ast.Constant(value=float(decimal)):
            exact = decimal if decimal == inf else Fraction(repr(decimal))
            return lambda _: exact
        case ast.Name(id=word) if word in CONSTANTS:
            return lambda _: CONSTANTS[word]
        case ast.Name(id=name):
            return operator.itemgetter(invariant_named(name).name)
        case ast.UnaryOp(op=ast.Not(), operand=operand):
            negated = term_of(operand)
            return lambda values: not is_true(negated(values))
        case ast.UnaryOp(op=sign, operand=operand):
            return _applied(_operation(sign, node), term_of(operand))
        case ast.BinOp(left=left, op=sign, right=right):
            return _applied(_operation(sign, node), term_of(left), term_of(right))
        case ast.BoolOp(op=between, values=operands):
            parts, joint = list(map(term_of, operands)), all if type(between) is ast.And else any
            return lambda values: joint(is_true(part(values)) for part in parts)
        case ast.Compare():
            return _comparison(node)
    raise InvalidError(
        f"a condition cannot have {brief(ast.unparse(node))}; it has names, numbers, arithmetic, "
        "comparisons, in, and, or and not"
    )


def _operation(sign: ast.AST, node: ast.expr) -> Callable[..., Any]:
    if type(sign) not in _OPERATIONS:
        hint = f"; write {_HINTS[type(sign)]}" if type(sign) in _HINTS else ""
        cause = f"a condition cannot have the operator in {brief(ast.unparse(node))}"
        raise InvalidError(cause + hint)
    return _OPERATIONS[type(sign)]


def _applied(operation: Callable[..., Any], *operands: Term) -> Term:
    def term(values: Mapping[str, Any]) -> Any:
        try:
            return operation(*[operand(values) for operand in operands])
        except ZeroDivisionError:
            return nan
        except OverflowError:
            raise InvalidError("a number in the condition is too large") from None

    return term


def _comparison(node: ast.Compare) -> Term:
    links = []
    for left, sign, right in zip([node.left, *node.comparators], node.ops, node.comparators):
        is_membership = isinstance(sign, ast.In | ast.NotIn)
        operands = term_of(left), _items(right) if is_membership else term_of(right)
        links.append(_applied(_operation(sign, node), *operands))
    return lambda values: all(link(values) for link in links)


def items_of(node: ast.expr) -> list[ast.expr]:
    """Return the items of a list. To Python's parser `(3)` is a number, and here a list of one."""
    return node.elts if isinstance(node, ast.Tuple | ast.List | ast.Set) else [node]


def _items(node: ast.expr) -> Term:
    items = list(map(term_of, items_of(node)))
    return lambda values: [item(values) for item in items]
