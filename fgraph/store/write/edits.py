"""Committing a graph exactly as it is, IDs and all."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice
from typing import Any

from fgraph.core.graphs import AnyGraph, Descent, Graph, as_graph, graph_of, state_of, ticket_of
from fgraph.core.matching import Drift
from fgraph.store.commits import Record
from fgraph.store.history import Description, History, NewCommit
from fgraph.store.trees import view
from fgraph.store.write.claims import Claim, new_ticket
from fgraph.store.write.gate import Gate, Move, Proposal


def check_out(history: History, record: Record, lazy: bool) -> Graph[Any, Any]:
    """Return a commit's graph, with a ticket. It needs a transaction."""
    snapshot = record.snapshot
    state = view(history.reader(record), snapshot) if lazy else history.snapshots.load(snapshot)
    return graph_of(state, new_ticket(history, record, state), Descent())


def commit(
    gate: Gate, graph: Graph[Any, Any], description: Description, branch: str, force: bool
) -> Record:
    def propose() -> Proposal:
        return _proposal(gate.history, graph, description, branch, gate.history.head(branch), force)

    return gate.publish(propose, is_quick=True).heads[0]


def update(
    gate: Gate,
    edit: Callable[[Graph[Any, Any]], AnyGraph],
    description: Description,
    branch: str,
    lazy: bool,
) -> Record:
    history = gate.history

    def propose() -> Proposal:
        with history.database.transaction():
            head = history.head(branch)
            old = check_out(history, head, lazy) if head else Graph()
        # The edit has seen the head, so whatever it returns is meant.
        return _proposal(history, as_graph(edit(old)), description, branch, head, force=True)

    return gate.publish(propose).heads[0]


def _proposal(
    history: History,
    graph: Graph[Any, Any],
    description: Description,
    branch: str,
    head: Record | None,
    force: bool,
) -> Proposal:
    new = NewCommit(state_of(graph), description, _drift(history, graph, head))
    return Proposal([Move("branch", branch, head, new)], Claim.of_graph(graph, force))


def _drift(history: History, graph: Graph[Any, Any], head: Record | None) -> Drift:
    """Return how far a graph's IDs may differ in meaning from those of the head that it follows."""
    if head is None:
        return Drift.NONE
    ticket = ticket_of(graph)
    drift = Drift.REMATCHED if ticket.guessed else Drift.NONE
    if head.digest == ticket.checked_out:
        return drift | Drift.BY_HAND
    origins = ticket.checked_out, *islice(reversed(ticket.made), 1)
    with history.database.reading():
        if head.digest in origins or any(x and x in history.commits for x in origins):
            return drift | Drift.REUSED | Drift.BY_HAND
    if ticket.is_unedited(state_of(graph)):
        return drift | Drift.RENUMBERED
    return drift | Drift.RENUMBERED | Drift.BY_HAND
