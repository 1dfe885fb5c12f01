"""The options of one run of reading or writing, and the warnings that it has given."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field
from typing import TypedDict

from fgraph.core.errors import FGraphWarning, InvalidError, LossError
from fgraph.core.limits import DEFAULT_LIMITS, Limits


class ReadOptions(TypedDict, total=False):
    """The keyword arguments of every function that reads."""

    limits: Limits
    select: slice  # Of the file's graphs, counted from 0.


class WriteOptions(TypedDict, total=False):
    """The keyword arguments of every function that writes."""

    lossy: bool  # Drop structure that the format cannot hold.
    embed: bool  # Replace a rotation that is not plane with one that is.
    any_genus: bool  # Keep a rotation that is not plane, even in a format for plane graphs.


class ConvertOptions(ReadOptions, WriteOptions, total=False):
    pass


@dataclass(frozen=True, kw_only=True)
class Settings:
    limits: Limits = DEFAULT_LIMITS
    select: slice = field(default_factory=lambda: slice(None))
    lossy: bool = False
    embed: bool = False
    any_genus: bool = False
    quiet: bool = False  # Only note the warnings in `warned`.
    warned: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        part = self.select
        if not isinstance(part, slice) or part.step or min(part.start or 0, part.stop or 0) < 0:
            raise InvalidError(
                f"select must be a slice with no step and no negative end, not {part!r}"
            )

    def warn(self, topic: str, message: str) -> None:
        """Warn, once per topic."""
        if topic not in self.warned:
            self.warned[topic] = message
            if not self.quiet:
                warnings.warn(message, FGraphWarning, stacklevel=2)

    def lose(self, graph: int, loss: str, keeper: str) -> None:
        """Refuse to change a graph's structure, unless the user has allowed it."""
        if not self.lossy:
            raise LossError(f"{loss}; write {keeper}, or allow the loss with --lossy", graph=graph)
