"""Decoded objects, read on demand."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any, Final, TypeVar

from fgraph.core.messages import FGraphError, FormatError, brief, placing
from fgraph.core.pages import Page
from fgraph.core.values import FrozenDict, packing
from fgraph.store.databases import DamageError
from fgraph.store.trees.batch import Batch
from fgraph.store.trees.cache import Cache
from fgraph.store.trees.objects import MissingError, Objects
from fgraph.store.trees.page_coding import decode_branch, decode_page, decode_revision

T = TypeVar("T")

MALFORMED: Final = TypeError, ValueError, LookupError, ArithmeticError, AttributeError
"""What decoding raises when the bytes are msgpack, but of another shape."""


def decoded(decode: Callable[[bytes], T], digest: bytes, data: bytes) -> T:
    try:
        return decode(data)
    except FormatError:
        raise
    except MALFORMED as error:
        raise DamageError(f"object {digest.hex()} is malformed ({brief(error)})") from None


class Reader:
    """A reader decodes objects and caches them. It needs no transaction, since none changes."""

    def __init__(
        self,
        objects: Objects | Batch,
        cache: Cache,
        in_memory: Mapping[bytes, Any] | None = None,
        explain: Callable[[], FGraphError | None] = lambda: None,
        *,
        opaque: bool = False,
    ) -> None:
        """Pages that are `in_memory` are not read again. `explain` says why an object is gone.

        With `opaque`, values of registered types are left as they were saved.
        """
        self._objects, self._cache, self._explain = objects, cache, explain
        self._in_memory = {} if in_memory is None else in_memory
        self._decode_page = _decode_opaque_page if opaque else decode_page
        self._decode_meta = _decode_opaque_meta if opaque else _decode_meta

    def children(self, digest: bytes | None) -> dict[int, bytes]:
        return {} if digest is None else self.one(decode_branch, digest)

    def meta(self, digest: bytes) -> FrozenDict:
        return self.one(self._decode_meta, digest)

    def page(self, digest: bytes) -> Page:
        return self._cache.get((self._decode_page, digest)) or self.pages([digest])[digest]

    def pages(
        self, digests: Collection[bytes], olders: Mapping[bytes, Page | None] | None = None
    ) -> dict[bytes, Page]:
        """Return some pages. For a comparison, `olders` has the pages that some of them replace."""
        held = {d: page for d in digests if type(page := self._in_memory.get(d)) is Page}
        wanted = [digest for digest in digests if digest not in held]
        if olders is None or self._decode_page is not decode_page:
            read = self.many(self._decode_page, wanted)
        else:
            read = self._many(
                decode_page, wanted, lambda d: partial(decode_revision, older=olders.get(d))
            )
        for digest, page in held.items():
            self._cache.put((self._decode_page, digest), page, 0)
        for digest, page in read.items():
            page.digest = digest
        return held | read

    def one(self, decode: Callable[[bytes], T], digest: bytes) -> T:
        found: T | None = self._cache.get((decode, digest))
        return self.many(decode, [digest])[digest] if found is None else found

    def many(self, decode: Callable[[bytes], T], digests: Collection[bytes]) -> dict[bytes, T]:
        return self._many(decode, digests, lambda _: decode)

    def _many(
        self,
        kind: object,
        digests: Collection[bytes],
        decoder_of: Callable[[bytes], Callable[[bytes], T]],
    ) -> dict[bytes, T]:
        found = {digest: self._cache.get((kind, digest)) for digest in digests}
        if missing := [digest for digest, value in found.items() if value is None]:
            with placing(self._objects.name):
                for digest, data in self._read(missing).items():
                    found[digest] = decoded(decoder_of(digest), digest, data)
                    self._cache.put((kind, digest), found[digest], len(data))
        return found

    def note(self, decode: Callable[[bytes], T], digest: bytes, value: T) -> bytes:
        """Cache a small object that has just been written, since the next commit will read it."""
        self._cache.put((decode, digest), value, 0)
        return digest

    def _read(self, digests: list[bytes]) -> dict[bytes, bytes]:
        try:
            return self._objects.many(digests)
        except MissingError as error:
            raise self._explain() or error from None


def _decode_opaque_page(data: bytes) -> Page:
    with packing.opaque_types():
        return decode_page(data)


def _decode_meta(data: bytes) -> FrozenDict:
    if type(meta := packing.revive(packing.unpack(data))) is not FrozenDict:
        raise TypeError("meta is not a mapping")
    return meta


def _decode_opaque_meta(data: bytes) -> FrozenDict:
    with packing.opaque_types():
        return _decode_meta(data)
