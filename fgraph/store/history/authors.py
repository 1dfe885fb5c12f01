"""Whose a commit is."""

from __future__ import annotations

import configparser
import getpass
import os
import subprocess
from contextlib import suppress
from functools import cache

_GIT_VARIABLES = "HOME", "XDG_CONFIG_HOME", "GIT_CONFIG_GLOBAL", "PATH"


def is_author(text: object) -> bool:
    return isinstance(text, str) and len(text.splitlines()) == 1


def default_author() -> str:
    """Return FGRAPH_AUTHOR, or else the user in git's global settings, or else the login name."""
    if given := " ".join(os.environ.get("FGRAPH_AUTHOR", "").split()):
        return given
    folder = None
    with suppress(OSError):
        folder = os.getcwd()
    return _user((folder, *map(os.environ.get, _GIT_VARIABLES)))


@cache
def _user(surroundings: tuple[str | None, ...]) -> str:
    """git's answer depends on the `surroundings`, so it is asked once for each."""
    settings = _ask_git()
    if settings is None:
        settings = _read_gits_files()
    name, mail = settings.get("name"), settings.get("email")
    with suppress(OSError, KeyError):
        name = name or getpass.getuser()
    return " ".join([*(name or "unknown").split(), *(f"<{mail}>".split() if mail else ())])


def _ask_git() -> dict[str, str] | None:
    """Return the global settings under [user], or None if git cannot say."""
    # With --global, git would read only one of the user's two files.
    command = ["git", "config", "--show-scope", "--null", "--get-regexp", r"^user\.(name|email)$"]
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=5)
    except (OSError, subprocess.TimeoutExpired):
        return None
    if done.returncode not in (0, 1):  # 1 says that there are none.
        return None
    words, found = done.stdout.decode(errors="replace").split("\0"), {}
    for scope, setting in zip(words[::2], words[1::2]):
        name, _, value = setting.partition("\n")
        if scope == "global":
            found[name.removeprefix("user.")] = value
    return found


def _read_gits_files() -> dict[str, str]:
    """Read what can be read without git, which leaves out the files that are included."""
    parser = configparser.RawConfigParser(
        strict=False, allow_no_value=True, inline_comment_prefixes=("#", ";")
    )
    folder = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")
    for path in os.path.join(folder, "git", "config"), os.path.expanduser("~/.gitconfig"):
        with (
            suppress(OSError, UnicodeError, configparser.Error),
            open(path, encoding="utf-8") as file,
        ):
            parser.read_file(map(str.strip, file))  # An indented line would continue a value.
    return {x: (parser.get("user", x, fallback="") or "").strip('"') for x in ("name", "email")}
