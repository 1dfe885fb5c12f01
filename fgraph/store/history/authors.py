"""Whose a commit is."""

from __future__ import annotations

import configparser
import getpass
import os
from contextlib import suppress
from functools import cache


def is_author(text: object) -> bool:
    return isinstance(text, str) and len(text.splitlines()) == 1


def default_author() -> str:
    return " ".join(os.environ.get("FGRAPH_AUTHOR", "").split()) or _user(os.path.expanduser("~"))


@cache
def _user(home: str) -> str:
    """As git's settings for the user have it, or else the login name."""
    git = configparser.RawConfigParser(
        strict=False, allow_no_value=True, inline_comment_prefixes=("#", ";")
    )
    for path in ".config/git/config", ".gitconfig":
        with (
            suppress(OSError, UnicodeError, configparser.Error),
            open(os.path.join(home, path), encoding="utf-8") as file,
        ):
            git.read_file(map(str.strip, file))  # An indented line would continue a value.
    name, mail = ((git.get("user", x, fallback="") or "").strip('"') for x in ("name", "email"))
    with suppress(OSError, KeyError):
        name = name or getpass.getuser()
    return " ".join(f"{name or 'unknown'} {mail and f'<{mail}>'}".split())
