"""Every error and warning of the package. Each error is also the built-in that fits it."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any, Self

from fgraph.core.messages.secrets import without_secrets


class FGraphError(Exception):
    """The base of every error about a graph, a file or a store."""


class FGraphWarning(UserWarning):
    """Something was left out of a file, or a file could be read in more than one way."""


def warn(message: str) -> None:
    """Give an `FGraphWarning` that points at the line of the user's program which called us."""
    level, frame = 2, inspect.currentframe()
    while frame and (frame := frame.f_back):
        if frame.f_globals.get("__name__", "").partition(".")[0] not in ("fgraph", "contextlib"):
            break
        level += 1
    warnings.warn(message, FGraphWarning, stacklevel=level)


class NotFoundError(FGraphError, KeyError):
    """An ID, key or revision that is not there."""

    def __str__(self) -> str:
        return Exception.__str__(self)  # KeyError would put the sentence in quotes.


class DuplicateError(FGraphError, ValueError):
    """A key, ID or name that is taken."""


class WrongTypeError(FGraphError, TypeError):
    """A value of the wrong kind, such as an `Edge` where a `Node` belongs."""


class InvalidError(FGraphError, ValueError):
    """A value of the right kind that breaks a rule, such as a half-edge with no inverse."""


class ManyCausesError(InvalidError):
    """A refusal that has several causes. Its `lines` list them, below its `headline`."""

    def __init__(self, headline: str, lines: Sequence[str] = ()) -> None:
        super().__init__(headline, *([lines] if lines else []))
        self.headline, self.lines = headline, lines

    def __str__(self) -> str:
        return "\n  ".join([self.headline, *self.lines])


class LabelError(FGraphError, TypeError, ValueError):
    """A label or key that cannot be kept or encoded."""


class MissingExtraError(FGraphError, ImportError):
    """A library is not installed."""


class PlacedError(FGraphError, ValueError):
    """An error with its place in a file, as far as that is known.

    Graphs and lines count from 1, byte offsets from 0.
    """

    def __init__(
        self,
        cause: str,
        *,
        file: str | None = None,
        graph: int | None = None,
        line: int | None = None,
        offset: int | None = None,
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.graph = graph
        self.line = line
        self.offset = offset

    def at(self, **place: str | int | None) -> Self:
        """Fill in the parts of the place that the code nearer the fault did not know."""
        for part, value in place.items():
            if getattr(self, part) is None:
                setattr(self, part, value)
        return self

    def __str__(self) -> str:
        parts = {"graph": self.graph, "line": self.line, "offset": self.offset}
        place = ", ".join(f"{part} {value}" for part, value in parts.items() if value is not None)
        file = self.file and without_secrets(self.file)
        return ": ".join(filter(None, [file, place, self.cause]))


class FormatError(PlacedError):
    """A file that cannot be read or written as asked. It has `file`, `graph`, `line`, `offset`."""


class LimitError(FormatError):
    """Input past one of the `Limits`."""


class LossError(FormatError):
    """A graph whose structure the chosen format would change."""


class FileError(FGraphError, OSError):
    """The system refused a file. It is also the `OSError` subclass that the system raised."""

    def __str__(self) -> str:
        return f"{self.filename}: {self.strerror}"

    def __reduce__(self) -> tuple[Any, ...]:
        return file_error, (OSError(self.errno, self.strerror), self.filename)


@cache
def _file_error_class(builtin: type) -> type[FileError]:
    return FileError if builtin is OSError else type("FileError", (FileError, builtin), {})


def file_error(error: OSError, name: str) -> FileError:
    """The system's `error` as one of ours, about the file that the user knows as `name`."""
    if isinstance(error, FileError):
        error = OSError(error.errno, error.strerror)
    builtin: type = type(error)
    cause = without_secrets(error.strerror or str(error))
    return _file_error_class(builtin)(error.errno, cause, name and without_secrets(name))


@contextmanager
def placing(name: str) -> Iterator[None]:
    """Make our errors raised inside say which file they are about."""
    try:
        yield
    except PlacedError as error:
        error.at(file=name)
        raise


@contextmanager
def naming(name: str) -> Iterator[None]:
    """As `placing`, and the system's errors become ours, about the same file."""
    try:
        with placing(name):
            yield
    except FileError:
        raise
    except OSError as error:
        is_discreet = without_secrets(str(error)) == str(error)  # A traceback would show it.
        raise file_error(error, name) from (error if is_discreet else None)
