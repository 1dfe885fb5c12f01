"""Keeping SQLite's locks alive.

SQLite takes POSIX locks, and a process loses all of those on a file when it closes *any*
descriptor of that file, as `shutil.copy` does. The next process to close the store then believes
itself the last, and deletes the log that this one still commits to. So the two locks that say
"in use" are taken a second time, as open file description locks, which no other `close` drops.
"""

from __future__ import annotations

import os
import struct
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")

_F_OFD_SETLKW = 38  # On every Linux. A Python that was built on an old glibc lacks the name.
_SHARED = 0x40000002, 510  # In the database: whoever can lock these bytes may delete the log.
_INDEX_IN_USE = 128, 1  # In the -shm file: whoever can lock this byte resets the file.
_GATE = 0x40000400, 1  # Our own, in the database: held while a connection opens or closes.

_guards: dict[tuple[int, int], Guard] = {}
_mutex = threading.RLock()


def _lock(descriptor: int, kind: str, span: tuple[int, int]) -> bool:
    """Wait for a lock. False if the system has none of this kind."""
    if sys.platform != "linux":
        return False
    import fcntl

    request = struct.pack("hhqqi4x", getattr(fcntl, kind), os.SEEK_SET, *span, 0)
    try:
        fcntl.fcntl(descriptor, _F_OFD_SETLKW, request)
    except OSError:
        return False
    return True


class Guard:
    """The second locks on one store, which all its connections in this process share."""

    def __init__(self, path: Path) -> None:
        self.holds = True  # Whether a connection may safely stay open between transactions.
        self._index_path = f"{path}-shm"
        self._index: int | None = None
        self._connections = 0
        self._at_gate = False
        try:
            self._file, self._gate_lock = os.open(path, os.O_RDWR), "F_WRLCK"
        except OSError:
            self._file, self._gate_lock = os.open(path, os.O_RDONLY), "F_RDLCK"

    @staticmethod
    def entered(
        path: Path, connect: Callable[[], T], close: Callable[[T], None]
    ) -> tuple[T, Guard]:
        """Guard a new connection, which takes SQLite's own locks in `connect`."""
        with _mutex:
            status = path.stat()
            identity = status.st_dev, status.st_ino
            guard = _guards[identity] = _guards.get(identity) or Guard(path)
            with guard._gate():
                connection = connect()
                try:
                    guard._hold()
                except BaseException:
                    close(connection)
                    raise
                guard._connections += 1
            return connection, guard

    def leave(self, close: Callable[[], None]) -> None:
        """Let go before the last connection closes, so that it can fold the log into the file."""
        with _mutex, self._gate():
            self._connections -= 1
            if not self._connections:
                self._set("F_UNLCK")
            close()

    @contextmanager
    def _gate(self) -> Iterator[None]:
        """Keep others from opening or closing while only SQLite's own locks protect us."""
        self._at_gate = True  # The collector may close another store meanwhile, and sweep.
        try:
            _lock(self._file, self._gate_lock, _GATE)
            yield
        finally:
            _lock(self._file, "F_UNLCK", _GATE)
            self._at_gate = False
            _sweep()

    def _hold(self) -> None:
        if self._index is not None and not os.fstat(self._index).st_nlink:
            os.close(self._index)
            self._index = None
        if self._index is None and os.path.exists(self._index_path):
            self._index = os.open(self._index_path, os.O_RDONLY)
        # With no index SQLite holds no lock. Ours then keeps a writer who comes and goes from
        # folding its log into the file while that is being read.
        self.holds = self._set("F_RDLCK") or self._index is None

    def _set(self, kind: str) -> bool:
        return _lock(self._file, kind, _SHARED) and (
            self._index is None or _lock(self._index, kind, _INDEX_IN_USE)
        )

    def _close(self) -> None:
        for descriptor in self._file, self._index:
            if descriptor is not None:
                os.close(descriptor)


def _sweep() -> None:
    for identity, guard in list(_guards.items()):
        # While the index exists, the program may have an SQLite connection of its own, which
        # would lose its locks with our descriptors.
        in_use = guard._connections or guard._at_gate or os.path.exists(guard._index_path)
        if not in_use and identity in _guards:
            del _guards[identity]
            guard._close()


def forget_inherited() -> None:
    """In a forked child, give up the descriptors whose locks are the parent's too."""
    while _guards:
        _guards.popitem()[1]._close()
