"""Diffs, commits and blame as JSON."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import fgraph
from fgraph.core.messages import plain

if TYPE_CHECKING:
    from fgraph.core.values import Key

CHANGES = "added", "removed", "changed"


def counts(diff: fgraph.Diff) -> dict[str, int]:
    names = [f"{how}_{kind}" for kind in ("nodes", "edges") for how in CHANGES]
    found = {name: len(getattr(diff, name)) for name in [*names, "reordered_nodes"]}
    return found | {"changed_meta": int(diff.changed_meta is not None)}


def commit(commit: fgraph.Commit) -> dict[str, Any]:
    """Only a commit that skipped its rules says anything of them."""
    fields = {name: x for name, x in vars(commit).items() if name != "skipped_rules" or x}
    return fields | {"time": commit.time.isoformat()}


def part(g: fgraph.Graph[Any, Any], id: fgraph.Node | fgraph.Edge) -> dict[str, Any]:
    """A node or an edge, as a diff shows it."""

    def name(node: fgraph.Node) -> Any:
        return plain(node if g.key(node) is None else g.key(node))

    if isinstance(id, fgraph.Node):
        return {"id": str(id), "key": name(id), "label": plain(g.label(id))}
    ends = {"source": name(g.source(id)), "target": name(g.target(id))}
    directed = g.label(g.inverse(id)) is fgraph.INVERSE
    return {"id": str(id), **ends, "directed": directed, "label": plain(g.label(id))}


def diff(diff: fgraph.Diff) -> dict[str, Any]:
    from fgraph.core.changes import captions_of, sides_of
    from fgraph.core.values import to_index

    def name(keys: Mapping[int, Key], node: fgraph.Node) -> Any:
        return plain(node if (key := keys.get(to_index(node))) is None else key)

    def node(_: Mapping[int, Any], record: Any) -> dict[str, Any]:
        return {"key": plain(record.key), "label": plain(record.label)}

    def edge(keys: Mapping[int, Key], record: Any) -> dict[str, Any]:
        directed = record.inverse_label is fgraph.INVERSE
        ends = {"source": name(keys, record.source), "target": name(keys, record.target)}
        back = {} if directed else {"inverse_label": plain(record.inverse_label)}
        return {**ends, "directed": directed, "label": plain(record.label), **back}

    def cells(kind: str, id: fgraph.Node | fgraph.Edge) -> dict[str, Any]:
        """A change such as 1.1 to 1.10 does not show in the labels."""
        row = to_index(id) & ~1 if kind == "edges" else to_index(id)
        fields = getattr(captions_of(diff), kind).get(row, {})
        shown = {str(name): list(map(repr, values)) for name, values in fields.items()}
        return {"cells": shown} if shown else {}

    old, new = (side.keys for side in sides_of(diff))
    result: dict[str, Any] = {}
    for kind, form in ("nodes", node), ("edges", edge):
        for change, keys in ("added", new), ("removed", old):
            records = getattr(diff, f"{change}_{kind}").items()
            result[f"{change}_{kind}"] = [{"id": str(id), **form(keys, r)} for id, r in records]
        result[f"changed_{kind}"] = [
            {"id": str(id), "old": form(old, was), "new": form(new, now)} | cells(kind, id)
            for id, (was, now) in getattr(diff, f"changed_{kind}").items()
        ]
    result["reordered_nodes"] = [name(new, node) for node in diff.reordered_nodes]
    result["changed_meta"] = plain(diff.changed_meta)
    return result
