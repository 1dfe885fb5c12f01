"""What a format says about itself."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from fgraph.codecs.streams import Chunk, Settings, Source
from fgraph.core.listing import Batch, Listing


class Read(Protocol):
    def __call__(self, source: Source, /) -> Iterator[Listing]:
        """The file's graphs, one by one."""


class Split(Protocol):
    def __call__(self, source: Source, /) -> Iterator[Chunk]:
        """Cut the input into runs of whole records, without decoding them."""


class Decode(Protocol):
    def __call__(self, chunk: Chunk, settings: Settings, /) -> Batch:
        """The graphs of one run. This may be called in another process."""


class Encode(Protocol):
    def __call__(self, batch: Batch, settings: Settings, /) -> bytes:
        """What stands for these graphs between the file's header and its footer."""


class Preview(NamedTuple):
    """The first lines of a text."""

    lines: list[str]  # Without their ends.
    is_whole: bool
    is_named: bool  # Whether the file has one of the extensions of the format that is asked.
    settings: Settings


class Recognise(Protocol):
    def __call__(self, preview: Preview, /) -> bool:
        """Whether the file is in this format."""


class Document(NamedTuple):
    """The reader of a file that has to be read from its start."""

    read: Read


class Records(NamedTuple):
    """The reader of a run of records. It is quick on many small graphs, and can use many cores."""

    split: Split
    decode: Decode


class Tabular(NamedTuple):
    """The reader of tables. It works out their layout, and may find another kind than this."""

    kind: Literal["edges", "matrix", "lists"] = "edges"


class Writer(NamedTuple):
    encode: Encode
    header: bytes = b""
    footer: bytes = b""
    encode_nodes: Encode | None = None  # For a table: its node table.
    arrange: Callable[[Iterable[bytes]], Iterator[bytes]] = iter  # All that `encode` gave.


@dataclass(frozen=True, kw_only=True)
class Format:
    name: str
    extensions: tuple[str, ...]
    reader: Document | Records | Tabular
    writer: Writer | None

    # How it is recognised. Both are patterns for the start of a file: its first 64 KiB, after
    # decompression, and as UTF-8 if a byte-order mark names another encoding.
    signature: bytes | None = None  # It settles the format, whatever the file is called.
    shape: bytes | None = None  # It suggests the format, if the name does not.
    # For a format whose files pass for tables, and whose extensions are given to tables too.
    recognise: Recognise | None = None

    # What it can hold.
    rotation: Literal["none", "plane", "any"] = "none"
    # "either" is all arcs or none, and "mixed" is arcs beside undirected edges.
    direction: Literal["undirected", "directed", "either", "mixed"] = "undirected"
    labels: Literal["none", "keys", "weights", "edge attributes", "attributes", "all"] = "none"
    many: bool = True  # Whether a file can hold several graphs.
    binary: bool = False
    is_table: bool = False  # A row for each edge, so that a node needs no row.
    may_imply_nodes: bool = False  # Whether, though it is no table, an edge may bring its nodes.
    has_typed_keys: bool = False  # Otherwise the key 1 is written as the key "1" is.
    has_typed_columns: bool = False  # Whether a field has one type, so that one n/a makes it text.
    key_attribute: str | None = None  # What a node's key stands in for, where the node lacks it.

    # The reading options that its reader heeds, besides limits, selection and encoding.
    options: frozenset[str] = frozenset()

    @property
    def has_node_attributes(self) -> bool:
        return self.labels == "attributes"

    @property
    def declares_nodes(self) -> bool:
        """Whether a sound file has an entry for each node."""
        return self.has_node_attributes and not self.may_imply_nodes

    @property
    def can_be_empty(self) -> bool:
        """Whether what is written for no graphs is a sound file."""
        return isinstance(self.reader, Records) or bool(self.writer and self.writer.header)

    @property
    def is_text_table(self) -> bool:
        """Whether it is a table of edges whose cells are read as text, as a spreadsheet's are."""
        return self.is_table and isinstance(self.reader, Tabular)
