"""Connections to one SQLite file, lent for a transaction at a time.

Invariant: no connection is open while the process forks. SQLite keeps count of its locks in
memory, so a child would believe that it held its parent's, and take none of its own.
"""

from __future__ import annotations

import os
import sqlite3
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from fgraph.store.databases import locks
from fgraph.store.databases.locks import Guard

_WAIT = 0.05  # Seconds that SQLite waits for a lock at a time. It hears no Ctrl-C meanwhile.


class _Open(NamedTuple):
    connection: sqlite3.Connection
    guard: Guard

    def close(self) -> None:
        self.guard.leave(self.connection.close)


class Pool:
    """Each transaction has a connection to itself, so a reader never queues behind a writer."""

    def __init__(self, path: Path, mode: str, prepare: Callable[[sqlite3.Connection], None]):
        self.closed = False
        self._path, self._mode, self._prepare = path, mode, prepare
        self._idle: list[_Open] = []
        _traffic.pools.add(self)

    @contextmanager
    def lent(self) -> Iterator[sqlite3.Connection]:
        with _traffic.passing():
            try:
                entry = self._idle.pop()
            except IndexError:
                entry = self._open()
            try:
                yield entry.connection
            finally:
                entry.connection.rollback()
                self._idle.append(entry)
                if self.closed or not entry.guard.holds:
                    self.empty()

    def close(self) -> None:
        """A connection that is lent out closes when it comes back."""
        self.closed = True
        with _traffic.passing():
            self.empty()

    def empty(self) -> None:
        while True:
            try:
                entry = self._idle.pop()
            except IndexError:
                return
            entry.close()

    def _open(self) -> _Open:
        connection = sqlite3.connect(
            f"{self._path.as_uri()}?mode={self._mode}",
            timeout=_WAIT,
            isolation_level=None,
            check_same_thread=False,
            uri=True,
        )
        guard = Guard.entered(self._path, lambda: self._prepare(connection), connection.close)
        self._mode = self._mode.replace("rwc", "rw")  # A store that vanishes is not made again.
        return _Open(connection, guard)


class _Traffic:
    """The threads that are using a connection, for which a fork waits."""

    def __init__(self) -> None:
        self.pools: weakref.WeakSet[Pool] = weakref.WeakSet()
        self._threads: list[int] = []
        self._forks = 0
        self._change = threading.Condition()

    @contextmanager
    def passing(self) -> Iterator[None]:
        thread = threading.get_ident()
        with self._change:
            self._change.wait_for(lambda: not self._forks or thread in self._threads)
            self._threads.append(thread)
        try:
            yield
        finally:
            with self._change:
                self._threads.remove(thread)
                self._change.notify_all()

    def before_fork(self) -> None:
        thread = threading.get_ident()
        with self._change:
            self._forks += 1
            self._change.wait_for(lambda: set(self._threads) <= {thread})
            self._threads.append(thread)
        for pool in list(self.pools):
            pool.empty()

    def after_fork(self) -> None:
        with self._change:
            self._forks -= 1
            self._change.notify_all()
            self._threads.remove(threading.get_ident())

    def in_child(self) -> None:
        locks.forget_inherited()
        self._change, self._forks = threading.Condition(), 1
        self.after_fork()


_traffic = _Traffic()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_traffic.before_fork,
        after_in_parent=_traffic.after_fork,
        after_in_child=_traffic.in_child,
    )
