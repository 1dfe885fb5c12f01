"""The one way in which a ref changes. `make lint` keeps all other code from writing one.

An operation works out what it wants, with no side effect, and calls that a **proposal**. The gate
checks it and carries it out in one transaction, or has it worked out again if a ref has moved.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, Literal, NamedTuple, TypeVar

from fgraph.core.messages import DuplicateError, InvalidError, brief, warn
from fgraph.rules import Places
from fgraph.store.commits import Record
from fgraph.store.history import History, Kind, NewCommit, Refs, is_name
from fgraph.store.write.claims import Claim, Sightings
from fgraph.store.write.guard import Arrival
from fgraph.store.write.staleness import Review


class Move(NamedTuple):
    """A change of one ref. With no `new` commit it is deleted, and with no `old` one made."""

    kind: Kind
    name: str
    old: Record | None
    new: NewCommit | Record | None  # A new commit gets `old` for its first parent.


@dataclass(frozen=True)
class Proposal:
    """All that one operation wants to change in a store."""

    moves: Sequence[Move] = ()
    claim: Claim | None = None  # Where the content of a new commit comes from.
    warnings: Sequence[str] = ()
    settings: Mapping[str, str | None] = field(default_factory=dict)  # None removes one.
    is_arrival: bool = False  # Whether it moves a branch to take in another store's work.
    transfer: Callable[[], None] | None = None  # It copies in the commits of another store.
    # Whose rules a move to an existing commit must keep. A new commit is checked by its own.
    keeps_rules_of: Collection[Literal["old", "new"]] = ()
    places: Places | None = None  # Where in a file the content of a new commit came from.


P = TypeVar("P", bound=Proposal)


@dataclass(frozen=True)
class Published(Generic[P]):
    """A proposal that was carried out, and the commits that its moves led to."""

    proposal: P
    heads: Sequence[Record]


class Gate:
    """The gate of one store, which any number of threads may pass."""

    def __init__(self, history: History) -> None:
        self.history = history
        self.sightings = Sightings()

    def publish(self, propose: Callable[[], P], *, is_quick: bool = False) -> Published[P]:
        """Carry out what `propose` returns: all of it, durably, or nothing.

        It is called outside any transaction, and again whenever another writer came first.
        If it `is_quick`, it is called once, with the other writers kept waiting.
        """
        database = self.history.database
        if is_quick:
            with database.transaction(write=True):
                return self._carry_out(propose())
        while True:
            proposal = propose()
            if not (proposal.moves or proposal.settings):  # Then a reader may do it too.
                return self._carry_out(proposal)
            with database.transaction(write=True):
                if all(map(self._is_current, proposal.moves)):
                    return self._carry_out(proposal)

    def add(
        self, branch: str, parent: Record | None, new: NewCommit, places: Places | None
    ) -> Record:
        """Write a commit for a branch, and check its rules. It needs a write transaction.

        Stored versions are compared by their hashes, so the check is cheapest after the writing.
        """
        record = self.history.add(parent, new)
        if not record.remarks.skipped_rules:
            arrival = Arrival(self.history, parent, record, new.state)
            arrival.check(branch, self.history.rules(record), places)
        return record

    def replace_with(self, source: History, check: Callable[[], None]) -> None:
        """Make this store a copy of what `source` sees in its transaction, if `check` passes."""
        source.database.copy_to(self.history.database, check)

    def _is_current(self, move: Move) -> bool:
        """Tell whether the ref is where it was, and gc has left the commit that it is to reach."""
        history = self.history
        if history.refs.get(move.kind, move.name) != (move.old.digest if move.old else None):
            return False
        needed = move.new.second_parent if isinstance(move.new, NewCommit) else move.new
        return needed is None or needed.digest in history.commits

    def _carry_out(self, proposal: P) -> Published[P]:
        claim = proposal.claim
        doubts = [doubt for move in proposal.moves for doubt in self._review(move, claim)]
        # Before any write, so that a warning which is turned into an error changes nothing.
        for warning in *proposal.warnings, *doubts:
            warn(warning)

        if proposal.transfer:
            proposal.transfer()
        for name, value in proposal.settings.items():
            self._write_setting(name, value)
        heads = []
        for kind, name, old, new in proposal.moves:
            if isinstance(new, NewCommit):
                head: Record | None = self.add(name, old, new, proposal.places)
            else:
                head = new
                self._check_rules(proposal, name, old, new)
            self._write_ref(kind, name, old, head)
            if proposal.is_arrival and old and head and head != old:
                self._write_setting(*Refs.arrival_setting(name, old.digest, head.digest))
            # Before the transaction ends, since another thread may ask as soon as it has.
            if head and claim:
                self.sightings.note(name, old, head)
                claim.note_commit(head, name)
            elif head and old:
                self.sightings.follow(name, old, head)
            else:
                self.sightings.forget(name)
            if head:
                heads.append(head)
        return Published(proposal, heads)

    def _check_rules(
        self, proposal: Proposal, name: str, old: Record | None, new: Record | None
    ) -> None:
        if old and new and old != new:
            arrival, whose = Arrival(self.history, old, new), proposal.keeps_rules_of
            has_others = "old" in whose and old.remarks.rules != new.remarks.rules
            if has_others and not arrival.only_sets_rules():
                arrival.check(name, self.history.rules(old))
            if "new" in whose:
                arrival.check(name, self.history.rules(new))

    def _review(self, move: Move, claim: Claim | None) -> list[str]:
        """Return the warnings about a move, or raise an error if it may not be made."""
        kind, name, old, new = move
        if new and not old:
            self._check_new_name(kind, name)
        if not isinstance(new, NewCommit):
            return []
        found = (
            Review(self.history, self.sightings, claim, name, old).warnings(new) if claim else []
        )
        date = new.description.microseconds
        if (
            old
            and date is not None
            and (latest := self.history.commits.latest_dated(old)).microseconds > date
        ):
            found.append(
                f"this commit is dated before {latest.short_id} {brief(latest.message)}, "
                f"so the head of {name} is now older data than that"
            )
        return found

    def _check_new_name(self, kind: Kind, name: str) -> None:
        for holder in "branch", "tag":
            if self.history.refs.get(holder, name):
                raise DuplicateError(f"{self.history.name}: {brief(name)} is a {holder} already")
        if not is_name(name):
            raise InvalidError(
                f"{brief(name)} cannot name a {kind}: a name has no spaces, ~ or ^, "
                "does not start with -, and is not a commit ID"
            )

    def _write_ref(self, kind: Kind, name: str, old: Record | None, new: Record | None) -> None:
        execute = self.history.database.execute
        if new is None:
            execute("DELETE FROM refs WHERE name = ?", name)
            for setting in Refs.settings_of(name):
                self._write_setting(setting, None)
        elif old is None:
            execute("INSERT INTO refs VALUES (?, ?, ?)", name, kind, new.digest)
        else:
            execute("UPDATE refs SET hash = ? WHERE name = ?", new.digest, name)

    def _write_setting(self, name: str, value: str | None) -> None:
        database = self.history.database
        if value is not None:
            database.upgrade()
            upsert = "INSERT INTO settings VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET value = ?"
            database.execute(upsert, name, value, value)
        elif database.has_current_format():
            database.execute("DELETE FROM settings WHERE name = ?", name)
