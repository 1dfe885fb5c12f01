"""From the label of an edge to its checked value."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from inspect import signature
from numbers import Number
from types import FunctionType
from typing import Any, TypeAlias

from fgraph.algorithms.adjacency import Adjacency
from fgraph.algorithms.semirings import Semiring
from fgraph.core.messages import InvalidError, WrongTypeError, brief
from fgraph.core.values import FrozenDict, Label, native
from fgraph.core.values import Weighted as WeightOnly

Weight: TypeAlias = str | Callable[[Any], Any] | Callable[[Any, Any, Any], Any] | None
Weighted: TypeAlias = Callable[[Any], Iterable[tuple[Any, Any]]]
_EXACT = 2**53


class WeightError(InvalidError):
    """An edge has no weight, or one that the algorithm cannot use."""


def weight_error(view: Adjacency[Any], v: Any, w: Any, problem: str) -> WeightError:
    return WeightError(f"the edge from {brief(view.outer(v))} to {brief(view.outer(w))} {problem}")


def improvement_error(view: Adjacency[Any], v: Any, w: Any, step: Any) -> WeightError:
    problem = f"has the weight {brief(step)}, which improves a path"
    return weight_error(view, v, w, f"{problem}; use bellman_ford")


def _plain(label: Label) -> Any:
    if type(label) is float or type(label) is int:
        return label
    return 1 if label is None else label["weight"] if _is_mapping(label) else label


def _is_mapping(label: Label) -> bool:
    return isinstance(label, dict) or type(label) is WeightOnly or isinstance(label, Mapping)


def plain_weights(labels: list[Label], field: str | None) -> tuple[array[float], bool] | None:
    """Each label's weight, and whether all are ints. None unless doubles add them up exactly.

    So all must be floats, or all ints with a sum below 2**53, and none negative.
    """
    column = weights = array("d", [0]) * len(labels)
    wholes, total = 0, 0.0
    for at, label in enumerate(labels):
        if type(label) is FrozenDict or type(label) is WeightOnly:
            value = label.get("weight" if field is None else field)
        else:
            value = None if field is not None else 1 if label is None else label
        if type(value) is int and 0 <= value < _EXACT:
            wholes += 1
            total += value
        elif type(value) is not float or not value >= 0:
            return None
        column[at] = value
    return (weights, wholes > 0) if wholes in (0, len(labels)) and total < _EXACT else None


def weigher(weight: Weight, default: Any = None) -> Callable[..., Any]:
    """By default a label is its own weight, None weighs 1, and a mapping has a "weight"."""
    if callable(weight):
        return weight
    if weight is not None and not isinstance(weight, str):
        raise WrongTypeError(f"weight must be a field's name or a function, not {brief(weight)}")
    if default is not None:
        return partial(_if_any, weight)
    if weight is None:
        return _plain
    return lambda label: label[weight] if _is_mapping(label) else getattr(label, weight)


def _if_any(field: str | None, label: Label) -> Any:
    if _is_mapping(label):
        return label.get("weight" if field is None else field)
    if field is None or (field == "weight" and isinstance(label, Number)):
        return label
    return getattr(label, field, None)


def _takes_ends(weight: Weight) -> bool:
    """Whether it is a function of (source, target, label), and not of the label alone."""
    if type(weight) is FunctionType and weight.__code__.co_argcount == 1:
        return False
    try:
        shape = signature(weight)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return False
    for count in 1, 3:
        with suppress(TypeError):
            shape.bind(*range(count))
            return count == 3
    raise WrongTypeError(
        f"a weight function takes (label) or (source, target, label), and this one takes {shape}"
    )


def check_semiring(semiring: object) -> None:
    if not isinstance(semiring, Semiring):
        raise WrongTypeError(
            f"expected a Semiring, not {brief(semiring)}; a weight goes in weight="
        )


def weighted(
    view: Adjacency[Any], semiring: Semiring[Any], weight: Weight, default: Any = None
) -> Weighted:
    """A function from a vertex to the (target, value) of its edges."""
    check_semiring(semiring)
    weigh = weigher(weight, default)
    in_domain, constant = semiring.in_domain, semiring.every_edge
    takes_ends = callable(weight) and _takes_ends(weight)

    def edges(v: Any) -> Iterable[tuple[Any, Any]]:
        found = []
        for w, label in view.edges(v):
            try:
                value = weigh(view.outer(v), view.outer(w), label) if takes_ends else weigh(label)
            except (LookupError, AttributeError, TypeError) as error:
                if default is None or not (label is None or isinstance(error, KeyError)):
                    raise weight_error(view, v, w, _lacking(weight, label)) from error
                value = None
            if type(value) is not float and type(value) is not int:
                value = native(value)
                value = native(default) if value is None else value
            try:
                fits = in_domain(value)
            except (TypeError, ValueError, ArithmeticError):
                fits = False
            if not fits:
                problem = f"has the weight {brief(value)}, which {semiring.name} does not allow"
                raise weight_error(view, v, w, problem)
            found.append((w, value))
        return found

    return edges if constant is None else lambda v: ((w, constant) for w in view.targets(v))


def _lacking(weight: Weight, label: Label) -> str:
    wanted = "weight" if callable(weight) else repr(weight or "weight")
    return f"has no {wanted} in {brief(label)}; see weight= and default="
