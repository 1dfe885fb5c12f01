"""How SQLite is to open a store's file, given what this user may do to it.

A reader of a file in WAL mode needs the side files `-wal` and `-shm`, and makes them if they are
missing. One who may not write must not or cannot do that, and then reads without SQLite's locks.
"""

from __future__ import annotations

import os
import sqlite3
from pathlib import Path, PurePath
from typing import NamedTuple

_WAIT = 0.05  # Seconds that SQLite waits for a lock at a time. It hears no Ctrl-C meanwhile.
_NO_LOCKS = "win32-none" if os.name == "nt" else "unix-none"


class Access(NamedTuple):
    """The options of a connection. It is blind to writers if it has files to be `watched`."""

    options: str
    watched: tuple[str, ...] = ()
    setup: str = ""  # A statement that must come before any other.

    @staticmethod
    def to(path: Path) -> Access:
        """Choose anew for each connection, since the side files come and go with the writers."""
        log, may_add_files = f"{path}-wal", os.access(path.parent, os.W_OK)
        if path.stat().st_mode & 0o222 and os.access(path, os.W_OK) and may_add_files:
            return Access("mode=rw")
        if not os.path.exists(log):
            return Access("mode=ro&immutable=1", (str(path),))
        if may_add_files or os.path.exists(f"{path}-shm"):
            return Access("mode=ro")
        # A connection that believes itself alone keeps the log's index in its own memory.
        return Access(
            f"mode=ro&vfs={_NO_LOCKS}", (str(path), log), "PRAGMA locking_mode = EXCLUSIVE"
        )

    def connect(self, path: Path) -> sqlite3.Connection:
        connection = sqlite3.connect(
            f"{uri_of(path)}?{self.options}",
            timeout=_WAIT,
            isolation_level=None,
            check_same_thread=False,
            uri=True,
        )
        if self.setup:
            connection.execute(self.setup).fetchall()
        return connection

    def fingerprint(self) -> list[tuple[int, int] | None]:
        """Return what changes when somebody writes to the watched files."""
        found = (os.stat(name) if os.path.exists(name) else None for name in self.watched)
        return [status and (status.st_mtime_ns, status.st_size) for status in found]


def uri_of(path: PurePath) -> str:
    r"""Return a path as SQLite wants it, which is with no server in the URI's authority.

    >>> from pathlib import PureWindowsPath
    >>> uri_of(PureWindowsPath(r"\\server\share\a b.fgdb")), uri_of(PureWindowsPath(r"C:\a"))
    ('file:////server/share/a%20b.fgdb', 'file:///C:/a')
    """
    uri = path.as_uri()
    return uri if uri.startswith("file:///") else f"file://{uri.removeprefix('file:')}"
