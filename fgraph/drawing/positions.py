"""The positions that nodes bring with them."""

from __future__ import annotations

import cmath
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fgraph.core.values import Label
from fgraph.drawing.layouts import Points

_AXES = ("viz_x", "viz_y"), ("x", "y"), ("X", "Y")
_NUMBER = re.compile(r"(?<![\w.])[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_NOWHERE = complex("nan")


def positions_of(labels: Sequence[Label]) -> Points:
    """NaN for a node that has none, and for all if they would stand in one spot."""
    found = np.array(
        [_position(x) if isinstance(x, Mapping) else _NOWHERE for x in labels], complex
    )
    return found if len(np.unique(found[~np.isnan(found)])) > 1 else found + _NOWHERE


def _position(fields: Mapping[Any, Any]) -> complex:
    pairs = [(fields.get(x), fields.get(y)) for x, y in _AXES]
    for pair in *pairs, fields.get("pos"), fields.get("_pos"):
        if pair is not None and cmath.isfinite(point := _point(pair)):
            return point
    return _NOWHERE


def _point(pair: Any) -> complex:
    """Text may be Graphviz's `1,2!`, or a list or an array as Python prints it."""
    try:
        x, y, *_ = _NUMBER.findall(pair[:200]) if isinstance(pair, str) else pair
        return complex(float(x), float(y))
    except (TypeError, ValueError, OverflowError):
        return _NOWHERE
