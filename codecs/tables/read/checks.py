"""Doubts that only the whole graph can give. None of them changes what is read."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from itertools import filterfalse

from fgraph.codecs.streams import Settings
from fgraph.codecs.tables.layout import Doubt
from fgraph.codecs.tables.table import Table
from fgraph.core.messages import brief, counted
from fgraph.core.values import Key


def warn_of_repeated_header(table: Table) -> None:
    cause = f"line {table.repeated_header} was taken for the header again, and left out"
    table.warn(Doubt(f"{cause}; if it is a row, spell the header in another case"))


def check_count(stated: int, found: int, noun: str, settings: Settings) -> None:
    if stated != found:
        settings.warn("count", miscount(stated, found, noun))


def miscount(stated: int, found: int, noun: str) -> str:
    return f"the file says that it has {counted(stated, noun)}, but {found:,} were read"


def warn_of_twins(keys: Sequence[Key], settings: Settings) -> None:
    """Warn of keys that differ only in how they spell an accent, or in pandas' final .0."""
    texts = [key for key in keys if type(key) is str]
    joined = "\n".join(texts) + "\n"
    wholes = set(re.findall(r"(?m)^([0-9]++)\.0$", joined)) if ".0\n" in joined else set()
    if wholes and (twin := next(filter(wholes.__contains__, texts), None)):
        settings.warn("twins", f"the keys {twin} and {twin}.0 are two nodes")
    if joined.isascii():
        return
    seen: dict[str, str] = {}
    for key in filterfalse(str.isascii, texts):
        if seen.setdefault(unicodedata.normalize("NFC", key), key) != key:
            note = "differ only in Unicode normalisation, and are two nodes"
            settings.warn("twins", f"two keys that look like {brief(key)} {note}")
            return
