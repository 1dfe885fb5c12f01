"""Labels and keys: their frozen forms, and when two count as the same."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Set
from copy import deepcopy
from datetime import datetime
from decimal import Decimal
from enum import Enum
from operator import is_
from typing import Any, Final, NoReturn, TypeAlias

import numpy as np
from pyrsistent import PVector

from fgraph.core.messages import WrongTypeError
from fgraph.core.values.scalars import native

Label: TypeAlias = Any
"""Whatever a user puts on a node or half-edge. Inside the package it is frozen."""

Key: TypeAlias = Any
"""A node's key as it comes back: the hashable value that the user gave, or None."""


class Marker(Enum):
    INVERSE = "INVERSE"
    ABSENT = "ABSENT"
    UNSET = "UNSET"

    def __repr__(self) -> str:
        return self.name

    __str__ = __repr__


INVERSE: Final = Marker.INVERSE
"""The label of an arc's backward half."""

ABSENT: Final = Marker.ABSENT
"""In a merge conflict, stands for a node, edge or field that one version does not have."""

UNSET: Final = Marker.UNSET
"""Stands for an argument that was left out, where None is a value like any other."""

SCALARS: Final = frozenset({type(None), bool, int, float, str, bytes})


def _refuse(*_: object, **__: object) -> NoReturn:
    raise WrongTypeError("a label is read-only: change a copy, and pass that to set_label")


class FrozenDict(dict[Any, Any]):
    """A dict that cannot change. Unlike a pmap it keeps its order, and passes for a dict."""

    __slots__ = ()
    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)

    def __copy__(self) -> dict[Any, Any]:
        return dict(self)  # Whoever copies a label means to change the copy.

    def __deepcopy__(self, memo: dict[int, Any]) -> dict[Any, Any]:
        return deepcopy(dict(self), memo)


class FrozenList(list[Any]):
    """A list that cannot change."""

    __slots__ = ()
    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = clear = extend = insert = pop = remove = reverse = sort = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenList, (list(self),)

    def __copy__(self) -> list[Any]:
        return list(self)

    def __deepcopy__(self, memo: dict[int, Any]) -> list[Any]:
        return deepcopy(list(self), memo)


class Weighted(Mapping[str, Any]):
    """The label `{"weight": x}`, in a quarter of a dict's memory. Edge lists have millions."""

    __slots__ = ("_weight",)

    def __init__(self, weight: float) -> None:
        self._weight = weight

    def __getitem__(self, name: str) -> float:
        if name != "weight":
            raise KeyError(name)
        return self._weight

    def __iter__(self) -> Iterator[str]:
        return iter(("weight",))

    def __len__(self) -> int:
        return 1

    def __hash__(self) -> int:
        return hash(FrozenDict(self))

    def __repr__(self) -> str:
        return repr(self.copy())

    def __or__(self, other: Mapping[Any, Any]) -> dict[Any, Any]:
        return {**self, **other}

    def __ror__(self, other: Mapping[Any, Any]) -> dict[Any, Any]:
        return {**other, **self}

    def copy(self, memo: object = None) -> dict[str, Any]:
        return {"weight": self._weight}

    __copy__ = __deepcopy__ = copy


class Pair(tuple[Any, Any]):
    """A context's (label, node), which knows its `context`. In a label it is a plain tuple."""

    context: Any

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)


NO_META: Final = FrozenDict()
_TEXT = frozenset({str})
FROZEN = SCALARS | {FrozenDict, FrozenList, Weighted, Marker}


def frozen_deeply(value: Any) -> Any:
    """This stays interpreted, since compiled code would recurse until the C stack ends."""
    if type(value) in FROZEN:
        return value
    if isinstance(value, dict):
        return FrozenDict({plain_key(name): frozen_deeply(item) for name, item in value.items()})
    if isinstance(value, list):
        return FrozenList([frozen_deeply(item) for item in value])
    if isinstance(value, set) or type(value) is frozenset:
        is_flat = SCALARS.issuperset(map(type, value))
        return frozenset(value if is_flat else map(frozen_deeply, value))
    if isinstance(value, tuple):
        items = [frozen_deeply(item) for item in value]
        if type(value) is Pair or not all(map(is_, items, value)):
            return getattr(value, "_make", tuple)(items)
        return value
    return native(value)


def plain_key(key: Key, depth: int = 100) -> Key:
    """A key or a field's name without scalars of numpy or pandas: itself, if it has none."""
    if type(key) in SCALARS or not depth:
        return key
    if not (isinstance(key, tuple) or type(key) is frozenset):
        return native(key)
    if SCALARS.issuperset(map(type, key)):
        return key
    items = [plain_key(item, depth - 1) for item in key]
    kind = tuple if isinstance(key, tuple) else frozenset
    return key if all(map(is_, items, key)) else getattr(key, "_make", kind)(items)


def thaw(label: Label) -> Label:
    """A frozen label with ordinary dicts, lists and sets again, for code that will change it."""
    if type(label) in SCALARS:
        return label
    if type(label) is frozenset:
        return set(label)
    if isinstance(label, tuple):
        items = [thaw(item) for item in label]
        return label if all(map(is_, items, label)) else getattr(label, "_make", tuple)(items)
    if type(label) is np.ndarray:
        return label.copy()
    if type(label) in (FrozenDict, Weighted):
        return {name: thaw(item) for name, item in label.items()}
    if type(label) is FrozenList:
        return [thaw(item) for item in label]
    return label


def same(a: Any, b: Any) -> bool:
    """Whether replacing `a` with `b` would change nothing, the type included.

    >>> same(1, 1.0), same([1], [True]), same(float("nan"), float("nan"))
    (False, False, True)
    """
    if a is b:
        return True
    if type(a) is Weighted and type(b) is Weighted:
        a, b = a._weight, b._weight
    if type(a) in SCALARS or type(b) in SCALARS:
        if type(a) is not type(b):
            return False
        if a and a == a:  # Zero has two signs, and NaN equals nothing.
            return bool(a == b)
    if type(a) is type(b) is FrozenDict and [*a] == [*b] and _TEXT.issuperset(map(type, [*a, *b])):
        return all(map(same, a.values(), b.values()))
    try:
        return bool(fingerprint(a) == fingerprint(b))
    except (TypeError, ValueError, ArithmeticError):  # Arrays have no yes or no for ==.
        return False


def fingerprint(value: Any) -> object:
    """A stand-in whose == and hash tell labels apart just as `same` does."""
    kind = type(value)
    if isinstance(value, float | Decimal):
        return kind, str(value)
    if kind in SCALARS:
        return kind, value
    if isinstance(value, tuple):
        return tuple if kind is Pair else kind, *map(fingerprint, value)
    if isinstance(value, Mapping):
        return dict, FrozenDict({fingerprint(k): fingerprint(v) for k, v in value.items()})
    if isinstance(value, list | PVector):
        return list, *map(fingerprint, value)
    if isinstance(value, Set):
        return set, frozenset(map(fingerprint, value))
    if isinstance(value, datetime):
        return kind, value.isoformat(), value.fold, getattr(value.tzinfo, "key", None)
    if kind is np.ndarray:
        items = fingerprint(value.tolist()) if value.dtype.kind in "OT" else value.tobytes()
        return kind, value.dtype, value.shape, items
    return kind, value


def token(label: Label) -> Hashable:
    """A dict key for a label: its fingerprint, or its identity if that cannot be hashed."""
    try:
        hash(result := fingerprint(label))
    except TypeError:
        return id(label)
    return result
