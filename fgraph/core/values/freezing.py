"""Freezing and checking labels and keys on their way in."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from fgraph.core.messages import LabelError, WrongTypeError, brief
from fgraph.core.values.labels import (
    FROZEN,
    INVERSE,
    UNSET,
    FrozenDict,
    Key,
    Label,
    frozen_deeply,
    plain_key,
)


def freeze(label: Label) -> Label:
    """Make every dict, list and set in a label read-only. Other objects stay as they are.

    >>> original = {"tags": ["a"]}
    >>> frozen = freeze(original)
    >>> original["tags"].append("b")
    >>> frozen == {"tags": ["a"]}
    True
    """
    if type(label) in FROZEN:
        return label
    if type(label) is dict and _is_flat(label):
        return FrozenDict(label)
    try:
        return frozen_deeply(label)
    except RecursionError:
        raise LabelError("a label contains itself, or is nested too deeply") from None


def _is_flat(fields: dict[Any, Any]) -> bool:
    for name, value in fields.items():  # A generator would take longer than the loop.
        if type(value) not in FROZEN or type(name) is not str:
            return False
    return True


def freeze_all(labels: Iterable[Label]) -> list[Any]:
    labels = list(labels)
    return labels if FROZEN.issuperset(map(type, labels)) else list(map(freeze, labels))


def node_label(label: Label) -> Label:
    """Freeze a label for a node."""
    if label is INVERSE:
        raise LabelError("INVERSE marks the backward half of an arc, and cannot label a node")
    return freeze(label)


def edge_labels(label: Label, inverse_label: Label = UNSET) -> tuple[Label, Label]:
    """Freeze the labels for the halves of an edge. By default both get the same one."""
    forward = freeze(label)
    backward = (
        forward if inverse_label is UNSET or inverse_label is label else freeze(inverse_label)
    )
    if forward is INVERSE and backward is INVERSE:
        raise LabelError("only one half of an edge can be labelled INVERSE")
    return forward, backward


def checked_key(key: Key) -> Hashable:
    """`key` as it is kept, if a node can be found by it."""
    if key is None or type(key) is str or type(key) is int:
        return key
    try:
        hash(key)
    except TypeError:
        raise WrongTypeError(f"a key must be hashable, and {brief(key)} is not") from None
    kept = plain_key(key)
    if kept is None or kept is INVERSE or kept != kept:
        raise LabelError(f"{brief(key)} cannot be a key")
    return kept  # type: ignore[no-any-return]


def frozen_meta(meta: Mapping[Any, Any]) -> FrozenDict:
    if not isinstance(meta, Mapping):
        raise WrongTypeError(f"meta must be a mapping, not {brief(meta)}")
    frozen: FrozenDict = freeze(dict(meta))
    return frozen
