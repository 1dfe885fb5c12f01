"""A history as tables: for SQL, and its changes as a data frame."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import fgraph.sql as sql
from fgraph.core.changes import keyed
from fgraph.interop.change_frames import as_indices, change_columns
from fgraph.interop.frame_columns import frame_library, frame_of
from fgraph.store.commits import EPOCH, Commit
from fgraph.store.history import Hints, History, Range
from fgraph.store.questions import Focus, changes_by_commit, lifetimes
from fgraph.store.trees import chunks, view
from fgraph.versions import EDGES, NODES, RowKind

_KEYS = "key", "source", "target"
_ROWS_PER_BATCH = 1 << 16


class HistoryTables:
    """The tables of a range of commits, and of the version at its end. They need a transaction."""

    def __init__(self, history: History, span: Range, hints: Hints) -> None:
        self._history, self._span, self._hints = history, span, hints

    @property
    def tables(self) -> sql.Tables:
        return {
            **sql.GraphTables(partial(self._history.version, self._span.end)).tables,
            "commits": self._commits,
            "changes": self._changes,
            "node_history": partial(self._lifetimes, NODES),
            "edge_history": partial(self._lifetimes, EDGES),
        }

    def frame_of_changes(self, focus: Focus | None, library: str) -> Any:
        frame_library(library)
        commits: list[Commit] = []
        rows = list(self._change_rows(commits, focus))
        if not rows:  # Columns take their types from their values.
            commits = [Commit("", (), "", EPOCH, "")]
        own = [commits[row[-1]] for row in rows] or commits
        columns = change_columns(rows or [("", "", *[None] * 7)])
        if self._is_numbered():
            keys = as_indices([key for name in _KEYS for key in columns[name]])
            columns |= dict(zip(_KEYS, chunks(keys, len(own))))
        signed = {
            "commit_id": [commit.id for commit in own],
            "time": [commit.time for commit in own],
            "author": [commit.author for commit in own],
        }
        return frame_of(signed | columns, library).head(len(rows))

    def _commits(self) -> Any:
        records = self._span.records(self._history.commits)
        return _commit_table([record.public() for record in records])

    def _changes(self) -> Any:
        """Keys wait until their type is known. All else becomes columns a batch at a time."""
        arrow = sql.libraries().arrow
        commits: list[Commit] = []
        places: list[int] = []
        waiting: dict[str, list[Any]] = {name: [] for name in (*_KEYS, "edge_key")}
        texts: dict[str, list[Any]] = {n: [] for n in keyed.CHANGE_COLUMNS if n not in waiting}
        for batch in chunks(self._change_rows(commits, None), _ROWS_PER_BATCH):
            places += [row[-1] for row in batch]
            for name, values in change_columns(batch).items():
                if name in waiting:
                    waiting[name] += values
                else:
                    texts[name].append(sql.text_column(values))
        keys = sql.key_columns([waiting[name] for name in _KEYS], is_numbered=self._is_numbered())
        columns = dict(zip(_KEYS, keys), edge_key=sql.typed_column(waiting["edge_key"]))
        columns |= {name: arrow.chunked_array(x, arrow.string()) for name, x in texts.items()}
        signed = _rows_at(_commit_table(commits).select(["commit_id", "time", "author"]), places)
        first = dict(zip(signed.column_names, signed.columns))
        return arrow.table(first | {name: columns[name] for name in keyed.CHANGE_COLUMNS})

    def _change_rows(self, commits: list[Commit], focus: Focus | None) -> Iterator[tuple[Any, ...]]:
        """Yield the rows of changes. Each ends in its commit's place in `commits`, which grows."""
        records = self._span.records(self._history.commits)
        for record, changes in changes_by_commit(self._history, records, self._hints, focus):
            place = len(commits)
            commits.append(record.public())
            for some in chunks(changes, _ROWS_PER_BATCH):
                yield from ((*row, place) for row in keyed.change_rows(some))

    def _lifetimes(self, kind: RowKind) -> Any:
        records, states, came, went = lifetimes(self._history, self._span.end, kind, self._hints)
        commits = _commit_table([x.public() for x in records]).select(["commit_id", "time"])
        first, last = _rows_at(commits, came), _rows_at(commits, went)
        validity = {
            "valid_from": first["time"],
            "valid_to": last["time"],
            "from_commit": first["commit_id"],
            "to_commit": last["commit_id"],
        }
        return sql.table_of(states, validity, is_numbered=self._is_numbered())

    def _is_numbered(self) -> bool:
        end = self._span.end
        return not view(self._history.reader(end), end.snapshot).keys.count


def _commit_table(commits: Sequence[Commit]) -> Any:
    arrow = sql.libraries().arrow
    return arrow.table(
        {
            "commit_id": sql.text_column(commit.id for commit in commits),
            "parents": arrow.array([x.parents for x in commits], arrow.list_(arrow.string())),
            "time": arrow.array([x.time for x in commits], arrow.timestamp("us", "UTC")),
            "author": sql.text_column(commit.author for commit in commits),
            "message": sql.text_column(commit.message for commit in commits),
        }
    )


def _rows_at(table: Any, places: Iterable[int | None]) -> Any:
    arrow = sql.libraries().arrow
    return table.take(arrow.array(places, arrow.int32()))
