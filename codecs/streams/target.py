"""Output: a file appears whole or not at all."""

from __future__ import annotations

import errno
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from typing import IO, Any

from fgraph.codecs.streams import compression
from fgraph.codecs.streams.descriptors import descriptor_named
from fgraph.codecs.streams.settings import File
from fgraph.codecs.streams.source import name_of
from fgraph.codecs.streams.stores import is_store, store_beside
from fgraph.core.messages import FileError, file_error, naming


@contextmanager
def created(file: File) -> Iterator[Callable[[bytes], None]]:
    """Give a function that writes to a path, compressed if its name says so, or to a file."""
    name = name_of(file)
    stream: Any = file

    def write(data: bytes) -> None:
        with naming(name):
            rest = memoryview(data)
            while rest:  # An unbuffered file may take only part.
                count = stream.write(data if len(rest) == len(data) else rest)
                rest = rest[len(rest) if count is None else count :]

    inside = False  # An error of the caller's own, raised inside, is not about this file.
    try:
        with ExitStack() as stack:
            if isinstance(file, str | os.PathLike):
                stream = stack.enter_context(_opened(name))
                if method := compression.for_name(name):
                    stream = stack.enter_context(method.wrap(stream, "wb"))
            inside = True
            yield write
            inside = False
            if stream is file and hasattr(stream, "flush"):
                stream.flush()
    except OSError as error:
        if isinstance(error, FileError) or (inside and error.__context__ is None):
            raise
        raise file_error(error, name) from error


def is_replaced(path: str) -> bool:
    """Tell whether writing to a path takes the place of a regular file that is there."""
    return os.path.isfile(path) and not descriptor_named(path)


def draft_beside(path: str) -> str:
    """Return a free name for a file that is to take this one once it is whole."""
    return os.path.join(os.path.dirname(path), f".fgraph-{os.urandom(6).hex()}.part")


def sync_folder(path: str) -> None:
    """Make a file's name durable, on the systems that can sync a folder."""
    with suppress(OSError):
        folder = os.open(os.path.dirname(path) or os.curdir, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _opened(path: str) -> AbstractContextManager[IO[bytes]]:
    if is_store(path):
        raise OSError(errno.EEXIST, "this is an fgraph store, and is not overwritten")
    if store := store_beside(path):
        raise OSError(errno.EEXIST, f"this name belongs to the store {os.path.basename(store)}")
    if descriptor := descriptor_named(path):
        # Whoever opened it chose where writing goes on, and will go on writing there after us.
        if descriptor.is_ours:
            return open(descriptor.number, "wb", closefd=False)
        return open(path, "ab")
    names_folder = os.path.basename(path) in ("", os.curdir, os.pardir)
    if names_folder or (os.path.exists(path) and not os.path.isfile(path)):
        return open(path, "wb")  # A device or a pipe cannot be replaced, and a folder is refused.
    return _replacing(path)


@contextmanager
def _replacing(path: str) -> Iterator[IO[bytes]]:
    exists = os.path.exists(path)
    if exists and not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    path = os.path.realpath(path)
    draft = draft_beside(path)
    try:
        with open(draft, "xb") as stream:
            if exists:
                shutil.copymode(path, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, path)
        sync_folder(path)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(draft)
