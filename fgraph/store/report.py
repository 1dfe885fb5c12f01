"""The outcome of a rewrite."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import NamedTuple


class Report(NamedTuple):
    """A report says what a rewrite has done."""

    commits: dict[str, str | None]  # Each old commit's new ID, or None if it went.
    keys: Mapping[Hashable, list[Hashable]]  # Each dropped key, with its other names.
    fields: Mapping[Hashable, list[Hashable]]
    old_size: int  # In bytes.
    new_size: int
