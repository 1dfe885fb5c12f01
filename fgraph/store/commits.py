"""What a commit is: as a user sees it, and as it is stored."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, Final, NamedTuple

from fgraph.core.matching import Drift
from fgraph.store.databases import VERSION, VERSION_WITH_RULES
from fgraph.store.trees import Snapshot, Tree

EPOCH: Final = datetime.fromtimestamp(0, UTC)
MICROSECOND: Final = timedelta(microseconds=1)
# The remarks that are saved by name.
_NAMED = "drift", "source", "notes", "author", "replaces", "condensed"


@dataclass(frozen=True)
class Commit:
    """One version in a store. A merge has two parents, of which the first was merged into."""

    id: str
    parents: tuple[str, ...]
    message: str
    time: datetime
    author: str | None = None  # The first release recorded none.
    skipped_rules: bool = False  # Whether it was let through without a check of its rules.


class Additions(NamedTuple):
    """What a merge or a cherry-pick adds to the lineage of its first parent."""

    node_runs: Sequence[tuple[Any, int, int, int]]  # Commit, start, stop, and the start here.
    half_runs: Sequence[tuple[Any, int, int, int]]
    aliases: Sequence[tuple[Any, int, int]]  # Commit, index, and the index here.


class Replacement(NamedTuple):
    """What a root of a rewritten history says of the rewrite."""

    id: bytes  # It is random, and the same in all the new roots.
    roots: tuple[bytes, ...]  # Of the old history, and of those that it replaced in turn.


class Remarks(NamedTuple):
    """What a commit says of how it was made."""

    drift: Drift = Drift.NONE  # From the first parent.
    source: bytes | None = None  # The hash of its `Provenance`.
    notes: Tree | None = None
    author: str | None = None
    replaces: Replacement | None = None
    condensed: bool | None = (
        None  # Whether its additions stand for commits that a rewrite left out.
    )
    rules: bytes | None = None  # Their hash.
    skipped_rules: bool = False

    @staticmethod
    def revived(plain: Any, ruling: Any = (None, False)) -> Remarks:
        source, notes, author, replaces, condensed = map(plain.get, _NAMED[1:])
        tree = None if notes is None else Tree(*notes)
        replacement = None if replaces is None else Replacement(*replaces)
        rules, were_skipped = ruling
        return Remarks(
            Drift(plain["drift"]), source, tree, author, replacement, condensed, rules, were_skipped
        )

    def flattened(self) -> list[Any]:
        """Return a commit's last items. Rules stand apart, where an older release fails on them."""
        plain = {name: value for name, value in zip(_NAMED, self) if value is not None}
        return [plain] if self.rules is None else [plain, [self.rules, self.skipped_rules]]


class Record(NamedTuple):
    """A commit as it is stored.

    `sequence` is higher than its parents'. It is the time of making in microseconds where the
    clock allows, so that it orders the commits of all clones.
    """

    digest: bytes
    sequence: int
    parents: tuple[bytes, ...]
    microseconds: int  # Its date, which its author may have chosen.
    message: str
    snapshot: Snapshot
    additions: Additions | None
    remarks: Remarks

    @property
    def rank(self) -> tuple[int, bytes]:
        """The commit's place in an order of all commits, in which parents come first."""
        return self.sequence, self.digest

    @property
    def short_id(self) -> str:
        return self.digest.hex()[:12]

    @property
    def is_merge(self) -> bool:
        return len(self.parents) > 1

    @property
    def is_cherry_pick(self) -> bool:
        return self.additions is not None and not (self.is_merge or self.remarks.condensed)

    @property
    def format_version(self) -> int:
        """The lowest version of a store that can take it in."""
        return VERSION if self.remarks.rules is None else VERSION_WITH_RULES

    def public(self) -> Commit:
        parents = tuple(parent.hex() for parent in self.parents)
        time = EPOCH + self.microseconds * MICROSECOND
        signed = self.remarks.author, self.remarks.skipped_rules
        return Commit(self.digest.hex(), parents, self.message, time, *signed)
