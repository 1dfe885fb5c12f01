"""Connections to one SQLite file, lent for a transaction at a time.

Invariant: no connection is open while the process forks. SQLite keeps count of its locks in
memory, so a child would believe that it held its parent's, and take none of its own.
"""

from __future__ import annotations

import errno
import os
import sqlite3
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from fgraph.store.databases import locks
from fgraph.store.databases.access import Access
from fgraph.store.databases.locks import Guard


class _Open(NamedTuple):
    connection: sqlite3.Connection
    access: Access
    fingerprint: object  # That of the watched files, from before anything was read.

    def close(self) -> None:
        self.connection.close()

    def check_unchanged(self) -> None:
        if self.access.fingerprint() != self.fingerprint:
            raise OSError(errno.EAGAIN, "the store was written to while it was read; try again")


class Pool:
    """Each transaction has a connection to itself, so a reader never queues behind a writer."""

    def __init__(self, path: Path, prepare: Callable[[sqlite3.Connection], None]):
        self.closed = False
        self._path, self._prepare = path, prepare
        self._idle: list[tuple[_Open, Guard]] = []
        _traffic.pools.add(self)

    @contextmanager
    def lent(self) -> Iterator[sqlite3.Connection]:
        with _traffic.passing():
            try:
                entry, guard = self._idle.pop()
            except IndexError:
                entry, guard = Guard.entered(self._path, self._open, _Open.close)
            try:
                yield entry.connection
            finally:
                entry.connection.rollback()
                if entry.access.watched:  # It would never see a later commit.
                    try:
                        entry.check_unchanged()
                    finally:
                        guard.leave(entry.close)
                else:
                    self._idle.append((entry, guard))
                    if self.closed or not guard.holds:
                        self.empty()

    def create_file(self) -> None:
        with _traffic.passing():
            Access("mode=rwc").connect(self._path).close()

    def close(self) -> None:
        """A connection that is lent out closes when it comes back."""
        self.closed = True
        with _traffic.passing():
            self.empty()

    def empty(self) -> None:
        while True:
            try:
                entry, guard = self._idle.pop()
            except IndexError:
                return
            guard.leave(entry.close)

    def _open(self) -> _Open:
        access = Access.to(self._path)
        fingerprint = access.fingerprint()
        connection = access.connect(self._path)
        try:
            self._prepare(connection)
        except BaseException:
            connection.close()
            raise
        return _Open(connection, access, fingerprint)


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
