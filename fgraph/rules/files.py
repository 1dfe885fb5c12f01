"""Rules as TOML."""

from __future__ import annotations

import os
import re
import tomllib
from collections.abc import Mapping
from typing import IO, Any

from fgraph.core.messages import FormatError, InvalidError, naming
from fgraph.rules.rule_set import KINDS, RuleSet

_MOST_BYTES = 1 << 22


def read_rules(file: str | os.PathLike[str] | IO[bytes]) -> RuleSet:
    """Read and check a file of rules, which is in UTF-8 or has a byte-order mark."""
    if isinstance(file, str | os.PathLike):
        with naming(os.fsdecode(file)), open(file, "rb") as stream:
            return read_rules(stream)
    name, data = os.fsdecode(getattr(file, "name", "the rules")), file.read(_MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise FormatError(f"a file of rules has at most {_MOST_BYTES >> 20} MiB", file=name)
    is_wide = data.startswith((b"\xff\xfe", b"\xfe\xff"))
    try:
        text = data.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise FormatError("the text is not in UTF-8", file=name, line=line) from None
    try:
        return RuleSet.of(tomllib.loads(re.sub("\r\n?", "\n", text)))
    except InvalidError as error:
        raise FormatError(str(error), file=name) from None
    except (ValueError, RecursionError) as error:
        raise FormatError(f"not valid TOML: {error}", file=name) from None


def as_toml(rules: Mapping[str, Any]) -> str:
    """Return the text that reads as some plain rules.

    >>> print(as_toml({"edges": {"top speed": {"enum": [30, 50]}}, "simple": True}), end="")
    simple = true
    <BLANKLINE>
    [edges."top speed"]
    enum = [30, 50]
    """
    parts = [_entries({name: value for name, value in rules.items() if name not in KINDS})]
    for kind in KINDS:
        fields = rules.get(kind, {})
        parts += [f"[{kind}.{_key(field)}]\n{_entries(own)}" for field, own in fields.items()]
    return "\n".join(filter(None, parts))


def _entries(table: Mapping[str, Any]) -> str:
    return "".join(f"{name} = {_value(value)}\n" for name, value in table.items())


def _key(name: str) -> str:
    return name if re.fullmatch("[A-Za-z0-9_-]+", name) else _value(name)


def _value(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if not isinstance(value, str):
        return str(value).lower()
    if "\\" in value and "'" not in value and value.isprintable():
        return f"'{value}'"  # As a pattern is best written.
    text = value.replace("\\", "\\\\").replace('"', '\\"')
    return '"{}"'.format("".join(c if c.isprintable() else f"\\U{ord(c):08X}" for c in text))
