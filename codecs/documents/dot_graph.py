"""What DOT's statements mean: defaults by scope, and edges that merge."""

from __future__ import annotations

from collections.abc import Collection, Hashable
from dataclasses import dataclass, field
from typing import Any

from fgraph.codecs.documents.assembly import frozen
from fgraph.codecs.documents.budget import BYTES_PER_ATTRIBUTE, Budget
from fgraph.codecs.documents.dot_text import own_name
from fgraph.codecs.documents.multigraphs import strip_numbering
from fgraph.codecs.documents.note import Kind, Note
from fgraph.codecs.kit import attributes
from fgraph.core.listing import Builder, Listing
from fgraph.core.messages import Limits, check_limit
from fgraph.core.values import Label

Row = dict[str, Any]
End = tuple[str, str]  # A node, and its port or "".

_BYTES_PER_EDGE = 300


@dataclass
class Scope:
    """The graph, or a subgraph. `own` has the defaults that it sets itself."""

    parent: Scope | None = None
    own: dict[str, Row] = field(default_factory=lambda: {"graph": {}, "node": {}, "edge": {}})
    members: dict[End, None] = field(default_factory=dict)
    children: dict[str, Scope] = field(default_factory=dict)

    def defaults(self, kind: Kind) -> Row:
        return self.parent.defaults(kind) | self.own[kind] if self.parent else self.own[kind]


class DotGraph:
    def __init__(self, directed: bool, strict: bool, limits: Limits, budget: Budget) -> None:
        self.directed, self.strict, self.limits, self.budget = directed, strict, limits, budget
        self.root, self.note = Scope(), Note()
        self.nodes: dict[str, Row] = {}
        self.ends: list[str] = []
        self.edges: list[Row] = []
        self.known: dict[Hashable, Row] = {}  # The edges that a later statement can name again.

    def node(self, name: str, scope: Scope) -> Row:
        """A node takes the defaults of the place where it is first named."""
        if scope.parent:
            scope.members[name, ""] = None
        if name not in self.nodes:
            self.nodes[name] = row = dict(scope.defaults("node"))
            self.budget.items += 1
            self.budget.charge_bytes(BYTES_PER_ATTRIBUTE * len(row))
            check_limit(self.limits, "max_nodes", len(self.nodes))
        return self.nodes[name]

    def join(
        self, tails: Collection[End], heads: Collection[End], given: Row, scope: Scope
    ) -> None:
        defaults, count = scope.defaults("edge"), len(tails) * len(heads)
        if count > 1 or defaults or len(given) > 16:
            check_limit(self.limits, "max_edges", len(self.edges) + count)
            size = _BYTES_PER_EDGE * (count > 1) + BYTES_PER_ATTRIBUTE * len(defaults | given)
            self.budget.charge_bytes(count * size)
        self.budget.items += count
        for tail, tail_port in tails:
            for head, head_port in heads:
                row = self._edge(tail, head, given.get("key"), defaults)
                if tail_port:
                    row["tailport"] = tail_port
                if head_port:
                    row["headport"] = head_port
                row |= given
        if len(self.edges) > self.limits.max_edges:
            check_limit(self.limits, "max_edges", len(self.edges))

    def _edge(self, tail: str, head: str, key: Any, defaults: Row) -> Row:
        row = dict(defaults)
        if self.strict or key is not None:
            pair = (tail, head) if self.directed or tail < head else (head, tail)
            known = self.known.setdefault(pair if self.strict else (pair, str(key)), row)
            if known is not row:
                return known
        self.ends += tail, head
        self.edges.append(row)
        return row

    def listing(self) -> Listing:
        arcs = [self.directed and row.get("dir") != "none" for row in self.edges]
        for row, is_arc in zip(self.edges, arcs):
            if self.directed and not is_arc:
                del row["dir"]
        if any("key" in row for row in self.edges):
            strip_numbering(self.edges, self.ends, self.directed)
        builder = Builder(self.limits)
        builder.add_nodes(self.nodes, self._labels("node", list(self.nodes.values())))
        builder.add_edges(self.ends, self._labels("edge", self.edges), arcs)
        return builder.listing(_with_own_names([self.root.own["graph"]])[0], directed=self.directed)

    def _labels(self, kind: Kind, rows: list[Row]) -> list[Label]:
        rows = _with_own_names(rows)
        return frozen([self.note.label(kind, x) for x in rows] if self.note.affects(kind) else rows)


def _with_own_names(rows: list[Row]) -> list[Row]:
    """Undo the prefix that we write, unless that would make two attributes one."""
    owns = {name: own_name(name) for name in attributes.names_in(rows)}
    if all(name == own for name, own in owns.items()):
        return rows
    restored = [{owns[name]: value for name, value in row.items()} for row in rows]
    return [new if len(new) == len(old) else old for old, new in zip(rows, restored)]
