"""Deflating an object, with another for the dictionary."""

from __future__ import annotations

import zlib
from typing import Any, Final

LARGEST: Final = 1 << 30
_RAW_DEFLATE = -15
_PAGE = b"\x94"  # How one starts.


def deflated(data: bytes, dictionary: bytes = b"") -> bytes:
    deflater = zlib.compressobj(wbits=_RAW_DEFLATE, memLevel=2, zdict=dictionary)
    stream = deflater.compress(data) + deflater.flush()
    return _checksum(stream) + stream


def inflated(stored: Any, dictionary: bytes) -> bytes | None:
    """Return what was deflated, or None if it is damaged."""
    try:
        if stored[:4] == _checksum(stream := stored[4:]):
            return zlib.decompressobj(_RAW_DEFLATE, dictionary).decompress(stream, LARGEST)
    except (TypeError, zlib.error):
        pass
    return None


def _checksum(stream: bytes) -> bytes:
    """Damaged data can happen to inflate to the right bytes, and should still be found."""
    return zlib.crc32(stream).to_bytes(4)


class Models:
    """The first page of each kind is the dictionary of those that follow it."""

    def __init__(self) -> None:
        self._models: dict[bytes, tuple[int, bytes]] = {}

    def stored_form(self, row: int, data: bytes) -> tuple[int | None, bytes]:
        """Return a row's base and data. What would shrink by less than a sixth is left as it is."""
        kind = data[:5]  # As far as the size of its links.
        model, dictionary = self._models.get(kind, (0, b""))
        smaller = deflated(data, dictionary)
        if not model and data.startswith(_PAGE) and len(data) < 1 << 15:
            self._models[kind] = row, data
            return 0, smaller  # So that it never gets a model of its own.
        return (-model, smaller) if 6 * len(smaller) < 5 * len(data) else (None, data)
