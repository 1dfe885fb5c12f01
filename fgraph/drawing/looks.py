"""The options of a picture, and the words that they put on nodes and edges."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Final, Literal, NamedTuple, TypeAlias, TypedDict, get_args

from fgraph.core.changes import differing
from fgraph.core.matching import fields_of
from fgraph.core.messages import InvalidError, NotFoundError, WrongTypeError, brief
from fgraph.core.values import Label, same
from fgraph.drawing.lettering import legible, old_to_new, text_of
from fgraph.drawing.sketch import EdgeMark, NodeMark

LayoutName: TypeAlias = Literal["positions", "layers", "plane", "forces"]

_LONGEST_NAME, _LONGEST_CAPTION = 48, 28
_POSITIONS: Final = {"x", "y", "z", "X", "Y", "Z", "pos", "_pos", "viz_x", "viz_y", "viz_z"}
_TITLES: Final = "label", "name", "Label", "Name", "LABEL", "NAME"
_SERIAL = re.compile(r"n?-?\d+")  # GraphML's writers count n0, n1 and so on.


class DrawOptions(TypedDict, total=False):
    """The fields of `Looks`, as keyword arguments."""

    around: Hashable
    hops: int | None
    layout: LayoutName | None
    color: str | None
    label: str | None
    labels: bool
    numbers: bool


class Words(NamedTuple):
    name: str
    caption: str


@dataclass(frozen=True, kw_only=True)
class Looks:
    around: Hashable = None
    hops: int | None = None
    layout: LayoutName | None = None
    color: str | None = None
    label: str | None = None
    labels: bool = True
    numbers: bool = False
    embed: bool = False  # Whether to look for a plane rotation, and prefer it to all else.
    titles: bool = False  # Whether titles stand in for numbers, as on a page, which has both.
    must_draw: bool = False  # Whether it is an error if all is too large, in SVG too.
    # The rest is what a file's format says.
    may_embed: bool = False  # Its rotations mean nothing, so plane ones may replace them.
    y_down: bool = False

    @staticmethod
    def of(options: DrawOptions, *, embed: bool = False) -> Looks:
        if unknown := options.keys() - DrawOptions.__annotations__:
            known = ", ".join(DrawOptions.__annotations__)
            raise WrongTypeError(f"there is no option {brief(min(unknown))}; there are {known}")
        return Looks(**options, embed=embed)

    def __post_init__(self) -> None:
        if self.layout not in (None, *get_args(LayoutName)):
            known = ", ".join(get_args(LayoutName))
            raise InvalidError(f"there is no layout {brief(self.layout)}; there are {known}")
        if self.hops is not None and self.around is None:
            raise InvalidError("hops are counted from a node, so name one with around=")
        if self.hops is not None and (type(self.hops) is not int or self.hops < 0):
            raise InvalidError(f"hops is a whole number from 0, not {brief(self.hops)}")
        for name in "color", "label":
            if not isinstance(given := getattr(self, name), str | None):
                raise WrongTypeError(f"{name} is the name of an attribute, not {brief(given)}")

    def check(self, nodes: Sequence[NodeMark]) -> None:
        """An attribute that no node has is most likely misspelt."""
        for name in self.color, self.label:
            if name is not None and nodes and all(attribute(x, name) is None for x in nodes):
                labels = [node.label for node in nodes if isinstance(node.label, Mapping)]
                known = [*dict.fromkeys(field for label in labels for field in label)]
                hint = ", ".join(map(brief, known[:12])) or "none"
                raise NotFoundError(f"no node has the attribute {brief(name)}; they have {hint}")

    def of_node(self, node: NodeMark) -> Words:
        number = str(node.number) if self.numbers and node.key is None else ""
        key = caption_of(node.key, _LONGEST_NAME) if self.labels else ""
        if self.label is not None:
            chosen = caption_of(attribute(node, self.label), _LONGEST_NAME)
            return Words(number, chosen) if number else Words(chosen or key, "")
        if not self.labels:
            return Words(number, "")
        title = caption_of(title_of(node), _LONGEST_NAME) if self.titles and not number else ""
        if node.accent and node.accent.status == "changed":
            old = node.accent.old or node
            name = _transition(old.key, node.key) or title or key or number
            reordered = "edges reordered" if node.accent.reordering else ""
            return Words(name, _transition(old.label, node.label) or reordered)
        if title:
            return Words(title, "")
        label = node.label
        if isinstance(label, Mapping):  # Its place and its colour say these already.
            label = {k: v for k, v in label.items() if k != self.color and k not in _POSITIONS}
        caption = caption_of(label)
        return Words(key or number, "" if caption == key else caption)

    def of_edge(self, edge: EdgeMark) -> str:
        if not self.labels:
            return ""
        old = edge.accent and edge.accent.old
        return _transition(old.label, edge.label) if old else caption_of(edge.label)


def _transition(old: Label, new: Label) -> str:
    if same(old, new):
        return ""
    labels = differing(old, new)
    was, now = map(caption_of, labels)
    values = [value for label in labels for value in fields_of(label).values()]
    if was == now or any(value == "" for value in values if isinstance(value, str)):
        was, now = map(brief, labels)  # Plain words would not tell 1 from "1", or "" from nothing.
    return old_to_new(was, now)


def title_of(node: NodeMark, field: str | None = None) -> str | None:
    """Return the name of a node whose key is a mere number, or that has none.

    That is its `label` or `name`, or else the text in this field.
    """
    key = node.key
    if key is None or type(key) is int or (type(key) is str and _SERIAL.fullmatch(key)):
        for name in _TITLES if field is None else (*_TITLES, field):
            if isinstance(value := attribute(node, name), str) and value.strip():
                return value
    return None


def key_of(node: NodeMark) -> str:
    """Return the words of a node's key. One that has none goes by its number."""
    return f"node {node.number}" if node.key is None else text_of(node.key)


def name_of(node: NodeMark) -> str:
    return text_of(title) if (title := title_of(node)) else key_of(node)


def attribute(node: NodeMark, name: str) -> Any:
    """Where a label has no such field, `key` is the key, and `label` a label that has no fields."""
    if isinstance(node.label, Mapping):
        return node.label.get(name, node.key if name == "key" else None)
    return {"key": node.key, "label": node.label}.get(name)


def caption_of(value: Label, longest: int = _LONGEST_CAPTION) -> str:
    """A few words for a key or label."""
    if isinstance(value, Mapping):
        best = [value[name] for name in ("label", "name", "weight") if name in value]
        fields = (f"{caption_of(k)}={caption_of(v)}" for k, v in value.items())
        value = best[0] if best else ", ".join(fields)
    if type(value) is float:  # A subclass may have a spelling of its own, such as 1.10.
        return f"{value:g}"
    words = "" if value is None else value if isinstance(value, str) else brief(value)
    return legible(words if len(words) <= longest else f"{words[: longest - 1]}…")
