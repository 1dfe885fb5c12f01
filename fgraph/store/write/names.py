"""Making, moving and deleting names, with no new commit."""

from __future__ import annotations

from fgraph.store.commits import Record
from fgraph.store.history import Kind, Refs, Revision
from fgraph.store.write.gate import Gate, Move, Proposal


def create(gate: Gate, kind: Kind, name: str, at: Revision) -> None:
    def propose() -> Proposal:
        return Proposal([Move(kind, name, None, gate.history.resolve(at))])

    gate.publish(propose, is_quick=True)


def delete(gate: Gate, kind: Kind, name: str) -> None:
    def propose() -> Proposal:
        gate.history.refs.require(kind, name)
        return Proposal([Move(kind, name, None, None)])

    gate.publish(propose, is_quick=True)


def reset(gate: Gate, branch: str, revision: Revision) -> Record:
    """Move a branch to any commit, and return its old head."""

    def propose() -> Proposal:
        old, new = gate.history.required_head(branch), gate.history.resolve(revision)
        warnings = []
        if old.remarks.rules not in (None, new.remarks.rules):
            now = "other rules" if new.remarks.rules else "no rules"
            warnings.append(f"{branch} now has {now}, as {new.short_id} had")
        move = Move("branch", branch, old, new)
        return Proposal([move], warnings=warnings, settings={Refs.reset_setting(branch): ""})

    (move,) = gate.publish(propose, is_quick=True).proposal.moves
    assert move.old is not None
    return move.old


def set_origin(gate: Gate, place: str) -> None:
    gate.publish(lambda: Proposal(settings=Refs.place_settings("origin", place)))
