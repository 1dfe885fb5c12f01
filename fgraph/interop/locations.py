"""Files for a cluster: local paths, and fsspec's URLs."""

from __future__ import annotations

import errno
import glob
import io
import os
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from tempfile import TemporaryDirectory
from typing import Any

from fsspec.core import url_to_fs
from fsspec.implementations.local import LocalFileSystem

from fgraph.core.messages import InvalidError, file_error, naming, without_secrets


@dataclass(frozen=True)
class Location:
    """A file or a glob pattern, in a form that can go to another process."""

    path: str
    system: Any = None  # None for the local one.
    chain: str = ""  # What follows the path in a URL such as "zip://a.pc::s3://b/c.zip".

    @classmethod
    def of(cls, name: str, storage_options: Mapping[str, Any] | None) -> Location:
        if "://" not in name:
            return cls(name)
        try:
            with _discreetly(name):
                system, path = url_to_fs(name, **(storage_options or {}))
        except (ImportError, ValueError) as error:
            raise InvalidError(without_secrets(f"cannot open {name}: {error}")) from None
        return cls(path, system, "".join(name.partition("::")[1:]))

    def __str__(self) -> str:
        if self.system is None:
            return os.path.abspath(self.path)
        return f"{self.system.unstrip_protocol(self.path)}{self.chain}"

    def __repr__(self) -> str:
        return f"Location({without_secrets(str(self))!r})"

    def at(self, path: str) -> Location:
        return replace(self, path=path if self.system else os.path.abspath(path))

    def matches(self) -> list[Location]:
        """The file of this name, or else those that it matches as a pattern, in order."""
        with _discreetly(str(self)):
            if self.system is None:
                exists = os.path.exists(self.path)
                found = [self.path] if exists else glob.glob(self.path, recursive=True)
            else:
                self.system.invalidate_cache()
                found = (
                    [self.path] if self.system.isfile(self.path) else self.system.glob(self.path)
                )
        return list(map(self.at, sorted(found)))

    def siblings(self) -> list[Location]:
        """What its folder holds. The folder is made if need be."""
        folder = os.path.dirname(self.path)
        with _discreetly(str(self.at(folder))):
            if self.system is None:
                os.makedirs(folder, exist_ok=True)
                return [self.at(os.path.join(folder, name)) for name in os.listdir(folder)]
            self.system.makedirs(folder, exist_ok=True)
            self.system.invalidate_cache()
            with suppress(FileNotFoundError):  # An object store has no empty folders.
                return list(map(self.at, self.system.ls(folder, detail=False)))
        return []

    def size(self) -> int:
        with _discreetly(str(self)):
            return int((self.system.size if self.system else os.path.getsize)(self.path) or 0)

    def read(self, start: int, stop: int) -> bytes:
        with _discreetly(str(self)):
            if self.system:
                return bytes(self.system.cat_file(self.path, start, stop))
            with open(self.path, "rb") as stream:
                stream.seek(start)
                return stream.read(stop - start)

    @contextmanager
    def reading(self) -> Iterator[Any]:
        """A path or an open file, for `fgraph.read_all`."""
        if self.system is None:
            yield self.path
            return
        with _discreetly(str(self)):
            stream = self.system.open(self.path, "rb")
        with stream:
            yield _Named(stream, without_secrets(str(replace(self, chain=""))))

    @contextmanager
    def writing(self) -> Iterator[str]:
        """A path to write. A remote file is sent once it is whole."""
        if self.system is None or isinstance(self.system, LocalFileSystem):
            yield self.path
            return
        with TemporaryDirectory() as folder:
            yield (draft := os.path.join(folder, os.path.basename(self.path)))
            with _discreetly(str(self)):
                self.system.put_file(draft, self.path)

    def remove(self) -> None:
        with _discreetly(str(self)):
            (self.system.rm_file if self.system else os.unlink)(self.path)


@contextmanager
def _discreetly(name: str) -> Iterator[None]:
    """As `naming`, and an error of a file system's own that quotes a secret becomes ours too."""
    try:
        with naming(name):
            yield
    except Exception as error:
        told = "".join(traceback.format_exception(error))
        if without_secrets(told) == told:
            raise
        cause = error if isinstance(error, OSError) else OSError(errno.EIO, str(error))
        raise file_error(cause, name) from None


class _Named(io.RawIOBase):
    """An open file with a name to go by, and a position of its own: in memory that is shared."""

    def __init__(self, stream: Any, name: str) -> None:
        self.name, self._stream, self._position = name, stream, 0

    def readinto(self, buffer: Any) -> int:
        with _discreetly(self.name):
            if self._stream.tell() != self._position:
                self._stream.seek(self._position)
            data = self._stream.read(len(buffer))
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)
