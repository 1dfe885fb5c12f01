"""What reading options do beyond a format's own reader. None is ever ignored without a word."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from fgraph.codecs.kit import Format
from fgraph.codecs.streams import ReadOptions, Settings
from fgraph.core.listing import (
    Listing,
    backward_halves,
    content_of,
    listing_from,
    skeleton_of,
    unless_blank,
)
from fgraph.core.messages import FormatError, Option, brief
from fgraph.core.values import FrozenDict, Key, Label

_FOR_ANY_FORMAT = "limits", "select", "where"
_OPTIONS = [name for name in ReadOptions.__annotations__ if name not in _FOR_ANY_FORMAT]


def warn_of_idle_options(format: Format, file: str, settings: Settings) -> None:
    """Warn of the options that were given and mean nothing for this format."""
    given = [name for name in _OPTIONS if getattr(settings, name) != getattr(Settings, name)]
    if idle := [name for name in given if not _applies(name, format, settings)]:
        named = " and ".join(str(_as_given(name, settings)) for name in idle)
        verb = "does" if len(idle) == 1 else "do"
        note = f"{named} {verb} not apply to {file}, which is {format.name}"
        if idle == ["node_column"] and "nodes" in format.options:
            note += f", without {Option('nodes')}"
        settings.warn("options", note)


def _applies(option: str, format: Format, settings: Settings) -> bool:
    has_node_table = "nodes" in format.options and settings.nodes is not None
    if option == "encoding":
        return has_node_table or not format.binary
    if option == "node_column":
        return has_node_table or format.has_node_attributes
    if option == "directed" and format.direction in ("undirected", "directed"):
        return option in format.options or settings.directed == (format.direction == "directed")
    return option in format.options or (has_node_table and option in ("decimal", "comments"))


def _as_given(option: str, settings: Settings) -> Option:
    value = getattr(settings, option)
    return Option(option, value if isinstance(value, bool) else None)


def keyed_by_attribute(listing: Listing, format: Format, settings: Settings) -> Listing:
    """Take each node's key from the attribute that `node_column` names. The attribute stays."""
    name = settings.node_column
    has_node_table = "nodes" in format.options and settings.nodes is not None
    if not name or has_node_table or not format.has_node_attributes or not len(listing):
        return listing
    content, holders = content_of(listing), dict[Key, Key]()
    for own, label in zip(listing.keys, content.node_labels or [None] * len(listing)):
        fields = label if isinstance(label, Mapping) else {}
        key = fields.get(name, own if name == format.key_attribute else None)
        if key in (None, ""):
            has = f"; it has {brief(list(fields))}" if fields else ""
            cause = f"the node {brief(own)} has no {brief(name)} for {Option('node_column')}"
            raise FormatError(cause + has)
        if not isinstance(key, str | int | float) or key != key:
            raise FormatError(f"the {brief(name)} of the node {brief(own)} cannot be a key")
        if key in holders:
            raise FormatError(
                f"the nodes {brief(holders[key])} and {brief(own)} both have the {brief(name)} "
                f"{brief(key)}, so that cannot be their key"
            )
        holders[key] = own
    labels = content.node_labels
    if labels and format.key_attribute not in (None, name):
        labels = unless_blank(list(map(partial(_without_id, format), listing.keys, labels)))
    content = content._replace(keys=list(holders), node_labels=labels)
    return listing_from(skeleton_of(listing), content)


def _without_id(format: Format, id: Key, label: Label) -> Label:
    """networkx repeats a node's number as its label, and that is as passing as the number."""
    fields = dict(label) if isinstance(label, Mapping) else {}
    is_repeated = str(id).isdecimal() and fields.pop(format.key_attribute, None) == str(id)
    return FrozenDict(fields) or None if is_repeated else label


def warn_of_other_direction(listing: Listing, file: str, settings: Settings) -> None:
    """Warn if the user has asked for a direction, and the file itself says the opposite."""
    if settings.directed is not None and skeleton_of(listing).size:
        arcs = int(backward_halves(listing).sum())
        if arcs == (0 if settings.directed else skeleton_of(listing).size):
            own = "undirected" if settings.directed else "directed"
            given = Option("directed", settings.directed)
            settings.warn(
                "options", f"{given} does not apply to {file}, which says that it is {own}"
            )
