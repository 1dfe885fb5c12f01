"""What a commit is: as a user sees it, and as it is stored."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, Final, NamedTuple

from fgraph.core.matching import Drift
from fgraph.store.trees import Snapshot, Tree

EPOCH: Final = datetime.fromtimestamp(0, UTC)
MICROSECOND: Final = timedelta(microseconds=1)


@dataclass(frozen=True)
class Commit:
    """One version in a store. A merge has two parents, of which the first was merged into."""

    id: str
    parents: tuple[str, ...]
    message: str
    time: datetime
    author: str | None = None  # The first release recorded none.


class Additions(NamedTuple):
    """What a merge or a cherry-pick adds to the lineage of its first parent."""

    node_runs: Sequence[tuple[Any, int, int, int]]  # Commit, start, stop, and the start here.
    half_runs: Sequence[tuple[Any, int, int, int]]
    aliases: Sequence[tuple[Any, int, int]]  # Commit, index, and the index here.


class Remarks(NamedTuple):
    """What a commit says of how it was made."""

    drift: Drift = Drift.NONE  # From the first parent.
    source: bytes | None = None  # The hash of its `Provenance`.
    notes: Tree | None = None
    author: str | None = None

    @staticmethod
    def revived(plain: Any) -> Remarks:
        source, notes, author = map(plain.get, ("source", "notes", "author"))
        return Remarks(
            Drift(plain["drift"]), source, None if notes is None else Tree(*notes), author
        )

    def flattened(self) -> dict[str, Any]:
        return {name: value for name, value in self._asdict().items() if value is not None}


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

    def public(self) -> Commit:
        parents = tuple(parent.hex() for parent in self.parents)
        time = EPOCH + self.microseconds * MICROSECOND
        return Commit(self.digest.hex(), parents, self.message, time, self.remarks.author)
