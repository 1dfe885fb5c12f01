"""`same` for many labels at once. It does not recurse, and so can be compiled."""

from __future__ import annotations

from collections.abc import Iterable

from fgraph.core.values.labels import FrozenDict, Label, Weighted, same


def unequal(olds: Iterable[Label], news: Iterable[Label]) -> list[int]:
    """The positions at which two sequences do not have the same.

    >>> unequal([1, {"km": 1}, 0.0, "a"], [1, {"km": 1.0}, -0.0, "a"])
    [1, 2]
    """
    found = []
    for at, (a, b) in enumerate(zip(olds, news)):
        if a is not b and not (_is_one(a, b) or _is_one_row(a, b) or same(a, b)):
            found.append(at)
    return found


def _is_one(a: Label, b: Label) -> bool:
    if a is b:
        return True
    kind = type(a)
    return kind is type(b) and (kind is str or kind is int or (kind is float and a)) and a == b


def _is_one_row(a: Label, b: Label) -> bool:
    if type(b) is Weighted:  # A store gives it back as a dict.
        is_alike = type(a) is Weighted or (type(a) is FrozenDict and len(a) == 1)
        return is_alike and _is_one(a.get("weight", a), b._weight)
    if type(a) is not FrozenDict or type(b) is not FrozenDict or len(a) != len(b):
        return False
    others = iter(b)
    for name, value in a.items():  # noqa: SIM110
        if not (_is_one(name, next(others)) and _is_one(value, b[name])):
            return False
    return True
