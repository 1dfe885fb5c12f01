"""The library's options as the flags that the command has for them."""

from __future__ import annotations

import shlex
from collections.abc import Mapping

from fgraph.core.messages import Option

_FLAGS = {"format": "--from", "from_format": "--from", "to_format": "--to"}
_NEGATIONS = {"directed": "--undirected"}
_WORDS = {"\t": "tab", " ": "space"}


def as_flag(option: Option) -> str:
    """Return an option as it is typed in a shell.

    >>> as_flag(Option("header", False)), as_flag(Option("delimiter", ";"))
    ('--no-header', "--delimiter ';'")
    """
    name = option.keyword.replace("_", "-")
    flag = _FLAGS.get(option.keyword, f"--{name}")
    match option.value:
        case None | True:
            return flag
        case False:
            return _NEGATIONS.get(name, f"--no-{name}")
        case Mapping() as renames:
            return " ".join(f"--rename {shlex.quote(f'{a}={b}')}" for a, b in renames.items())
        case value:
            return f"{flag} {shlex.quote(_WORDS.get(str(value), str(value)))}"
