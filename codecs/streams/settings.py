"""The options of one run of reading or writing, and the warnings that it has given."""

from __future__ import annotations

import io
import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import IO, TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, TypedDict

from fgraph.core.messages import (
    DEFAULT_LIMITS,
    FGraphWarning,
    InvalidError,
    Limits,
    LossError,
    Option,
)

if TYPE_CHECKING:
    from fgraph.measures import Condition

File: TypeAlias = str | os.PathLike[str] | IO[bytes] | io.BufferedIOBase


class Frame(Protocol):
    """A data frame."""

    @property
    def columns(self) -> object: ...


class ReadOptions(TypedDict, total=False):
    """The keyword arguments of every function that reads."""

    limits: Limits
    select: slice  # Of the file's graphs, counted from 0.
    where: str  # A condition on those, such as "planar and girth >= 5".
    encoding: str  # Of text that has no byte-order mark.
    directed: bool  # Whether edges are arcs, where the file does not say.
    # The rest are for tables. A column is given by name, or by number from 1.
    sheet: str | int  # Of a spreadsheet.
    delimiter: str  # One character. A space stands for any run of spaces and tabs.
    decimal: Literal[".", ","]
    header: bool
    comments: bool  # Whether a line that starts with # or % is a comment.
    skip_rows: int
    source_column: str | int
    target_column: str | int
    weight_column: str | int
    nodes: File | Frame  # A table with a row for each node. A frame goes only with a frame.
    node_column: str | int  # Its key, or in a document the attribute that is a node's key.


class WriteOptions(TypedDict, total=False):
    """The keyword arguments of every function that writes."""

    lossy: bool  # Drop structure that the format cannot hold.
    embed: bool  # Replace a rotation that is not plane with one that is.
    any_genus: bool  # Keep a rotation that is not plane, even in a format for plane graphs.
    json_links: bool  # Call the edges of a JSON file "links", as d3 and older networkx do.
    to_nodes: File  # Where to write a table's node table.


class ConvertOptions(ReadOptions, WriteOptions, total=False):
    pass


@dataclass(frozen=True, kw_only=True)
class Settings:
    limits: Limits = DEFAULT_LIMITS
    select: slice = field(default_factory=lambda: slice(None))
    where: str | None = None
    encoding: str | None = None
    directed: bool | None = None
    sheet: str | int | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    comments: bool | None = None
    skip_rows: int = 0
    source_column: str | int | None = None
    target_column: str | int | None = None
    weight_column: str | int | None = None
    nodes: Any = None  # A `File`.
    node_column: str | int | None = None
    to_nodes: File | None = None
    format: str | None = None  # That of the input, if the user has named it.
    legacy_encoding: str | None = None  # Of text that turns out not to be UTF-8.
    edge_ids: bool = False  # Whether the edges' own IDs in the file are their field "id".
    # The types that rules declare for fields, by the names of Frictionless Table Schema.
    node_types: Mapping[str, str] = field(default_factory=dict)
    edge_types: Mapping[str, str] = field(default_factory=dict)
    json_links: bool = False
    lossy: bool = False
    embed: bool = False
    any_genus: bool = False
    quiet: bool = False  # Only note the warnings in `warned`.
    undeclared: set[Any] = field(default_factory=set)  # A document's keys that only edges name.
    warned: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        part = self.select
        if not isinstance(part, slice) or part.step or min(part.start or 0, part.stop or 0) < 0:
            raise InvalidError(
                f"select must be a slice with no step and no negative end, not {part!r}"
            )
        if hasattr(type(self.nodes), "columns"):
            raise InvalidError("a data frame of nodes goes only with a data frame of edges")
        if self.delimiter is not None and (len(self.delimiter) != 1 or self.delimiter in '"\r\n'):
            raise InvalidError(f"the delimiter must be one character, not {self.delimiter!r}")
        if self.decimal not in (None, ".", ",") or self.skip_rows < 0:
            raise InvalidError('decimal must be "." or ",", and skip_rows cannot be negative')
        try:
            "".encode(self.encoding or "utf-8")
        except (LookupError, ValueError):
            raise InvalidError(f"unknown encoding {self.encoding!r}") from None
        _ = self.condition  # So that a mistake in it is told before anything is read.

    @property
    def condition(self) -> Condition | None:
        if self.where is None:
            return None
        from fgraph.measures import condition_of  # Most runs need none of its searches.

        return condition_of(self.where)

    @property
    def names_columns(self) -> bool:
        """Whether the user has named a column of a table of edges."""
        named = self.source_column, self.target_column, self.weight_column
        return any(option is not None for option in named)

    @property
    def describes_table(self) -> bool:
        """Whether the user has said anything of a table's title, header or columns."""
        return bool(self.skip_rows) or self.header is not None or self.names_columns

    def warn(self, topic: str, message: str) -> None:
        """Warn, once per topic."""
        if topic not in self.warned:
            self.warned[topic] = message
            if not self.quiet:
                warnings.warn(message, FGraphWarning, stacklevel=2)

    def lose(self, graph: int, loss: str, keeper: str) -> None:
        """Refuse to change a graph's structure, unless the user has allowed it."""
        if not self.lossy:
            advice = f"write {keeper}, or allow the loss with {Option('lossy', True)}"
            raise LossError(f"{loss}; {advice}", graph=graph)
