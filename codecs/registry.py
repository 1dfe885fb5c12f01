"""The formats: what each can hold, and how to tell which one a file is in.

A format's module has `encode(batch, settings) -> bytes`, and perhaps `HEADER` and `FOOTER`.
To be read, it has `split(source)`, which cuts the input into chunks of records, and
`decode(chunk, settings) -> Batch`.
"""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Literal

from fgraph.codecs import compression
from fgraph.core.errors import FormatError
from fgraph.core.text import brief


@dataclass(frozen=True)
class Format:
    name: str
    extensions: str
    header: bytes | None = None  # A pattern for the first bytes of a file.
    rotation: Literal["none", "plane", "any"] = "none"
    direction: Literal["undirected", "directed", "mixed"] = "undirected"
    labels: Literal["none", "edge attributes", "attributes", "all"] = "none"
    binary: bool = False

    @property
    def codec(self) -> Any:
        return import_module(f"fgraph.codecs.{self.name}")


FORMATS = [
    Format(
        "msgpack", ".msgpack .mpk", rb"[\x92-\x9f]\xa6fgraph", "any", "mixed", "all", binary=True
    ),
    Format(
        "planar_code", ".pc .plc .planar_code", rb">>planar_code( le| be)?<<", "plane", binary=True
    ),
]
MSGPACK = FORMATS[0]


def named(name: str) -> Format:
    for format in FORMATS:
        if str(name).lower() == format.name or f".{name}".lower() in format.extensions.split():
            return format
    known = ", ".join(format.name for format in FORMATS)
    raise FormatError(f"unknown format {brief(name)}; the formats are {known}")


def extension(name: str) -> str:
    """A file's extension in lower case, not counting that of its compression."""
    method = compression.for_name(name)
    return os.path.splitext(name.lower().removesuffix(method.extension if method else ""))[1]


def by_extension(name: str) -> Format | None:
    return next((f for f in FORMATS if extension(name) in f.extensions.split()), None)


def by_header(head: bytes | bytearray) -> Format | None:
    return next((f for f in FORMATS if f.header and re.match(f.header, head)), None)
