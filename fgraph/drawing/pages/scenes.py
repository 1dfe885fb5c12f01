"""The JSON that the scripts read. `scene.js` describes it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from fgraph.core.changes import differing
from fgraph.core.matching import fields_of
from fgraph.core.messages import full
from fgraph.core.values import Label, same
from fgraph.drawing.colors import ink_on, tint_of
from fgraph.drawing.figure import Figure
from fgraph.drawing.layouts import Points, sampled
from fgraph.drawing.legends import Legend
from fgraph.drawing.lettering import text_of
from fgraph.drawing.looks import Looks, Words, key_of, title_of
from fgraph.drawing.sketch import EdgeMark, NodeMark

Json: TypeAlias = dict[str, Any]


def figure_json(figure: Figure) -> Json:
    """The places alone."""
    points, routes, spots = figure.layout
    tracks: list[Any] = figure.sketch.skeleton.ends.reshape(-1, 2).tolist()
    for track, mark in zip(tracks, figure.sketch.edges):
        track.append(int(mark.is_arc))
    for edge, route in routes.items():
        tracks[edge].append(_flat(sampled(route, 12 if len(route) < 20 else 6)))
    return {
        "shape": figure.shape,
        "points": _flat(points),
        "sizes": _flat(figure.sizes),
        "tracks": tracks,
        "spots": {edge: _flat(np.array([spot])) for edge, spot in spots.items()},
    }


def legend_json(legend: Legend | None) -> Json | None:
    return legend and {"attribute": text_of(legend.attribute), "entries": legend.in_full()}


def node_json(slot: int, mark: NodeMark, words: Words, fill: str | None, looks: Looks) -> Json:
    title = title_of(mark, looks.label)
    paint = {"fill": fill, "ink": fill and ink_on(fill), **words._asdict(), **_accent_json(mark)}
    facts = {"title": title and text_of(title), "fields": _fields(mark.label)}
    return {"slot": slot, "key": key_of(mark), **_given(paint | facts)}


def edge_json(track: int, mark: EdgeMark, caption: str) -> Json:
    fields = _fields(mark.label)
    if not (mark.is_arc or same(mark.label, mark.inverse_label)):
        fields += [(f"{name} (back)", value) for name, value in _fields(mark.inverse_label)]
    return {"track": track, **_given({"caption": caption, "fields": fields, **_accent_json(mark)})}


def _accent_json(mark: NodeMark | EdgeMark) -> Json:
    if mark.accent is None or mark.accent.status == "center":
        return {"tint": tint_of(mark)}
    status, old, reordering = mark.accent
    found = {"status": status, "differences": old and differences(old, mark)}
    return found | {"reordering": reordering}


def differences(old: Any, new: NodeMark | EdgeMark) -> list[tuple[str, str, str]]:
    """From a mark or a diff's record of the same kind."""
    found = transitions(old.label, new.label)
    if isinstance(new, NodeMark):
        return transitions({"key": old.key}, {"key": new.key}) + found
    if all(same(side.label, side.inverse_label) for side in (old, new)):
        return found
    return found + transitions(old.inverse_label, new.inverse_label, " (back)")


def transitions(old: Label, new: Label, suffix: str = "") -> list[tuple[str, str, str]]:
    """Each field that differs, with its old and its new value, or nothing where it has none."""
    before, after = differing(fields_of(old), fields_of(new))
    found = []
    for name in before | after:
        was, now = (_value(side[name]) if name in side else "" for side in (before, after))
        if was == now:  # Such as 1 and "1".
            was, now = (full(side[name]) if name in side else "" for side in (before, after))
        found.append((_field_name(name) + suffix, was, now))
    return found


def _value(value: Any) -> str:
    """Empty text is in quotes, or it would pass for no value."""
    return text_of(value) or full(value)


def _field_name(name: Any) -> str:
    return "label" if name is None else text_of(name)


def _fields(label: Label) -> list[tuple[str, str]]:
    return [(_field_name(name), text_of(value)) for name, value in fields_of(label).items()]


def _given(parts: Mapping[str, Any]) -> Json:
    return {name: part for name, part in parts.items() if part}


def _flat(points: Points) -> list[float]:
    pairs: list[float] = np.column_stack([points.real, points.imag]).round(1).ravel().tolist()
    return pairs
