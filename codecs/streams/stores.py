"""Knowing a store's files, so that no writer of graphs replaces one."""

from __future__ import annotations

import os
from typing import Final

APPLICATION_ID: Final = int.from_bytes(b"fgph")
"""The mark of a store in the header of its SQLite file."""

_SQLITE = b"SQLite format 3\0"
_MARK = slice(68, 72)
_SIDE_FILES = "-wal", "-shm", "-journal"


def is_store(path: str) -> bool:
    if not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as file:
            header = file.read(_MARK.stop)
    except OSError:
        return False
    if not header.startswith(_SQLITE):
        return False
    # A new store has its mark in the log, until that is folded into the file.
    mark = int.from_bytes(header[_MARK])
    return mark == APPLICATION_ID or (not mark and os.path.exists(f"{os.path.realpath(path)}-wal"))


def store_beside(path: str) -> str | None:
    """Return the store whose log, or other side file, has this path or would have it."""
    path = os.path.realpath(path)
    owners = (path[: -len(end)] for end in _SIDE_FILES if path.lower().endswith(end))
    return next(filter(is_store, owners), None)
