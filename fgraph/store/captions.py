"""What a commit says: its message, its author and its time."""

from __future__ import annotations

import configparser
import getpass
import os
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import Final, NamedTuple, TypeAlias

from fgraph.core.messages import InvalidError, WrongTypeError, brief

When: TypeAlias = datetime | date | str

_EPOCH = datetime.fromtimestamp(0, UTC)
_MICROSECOND = timedelta(microseconds=1)
TIMES: Final = range(
    *((datetime(year, 1, 1, tzinfo=UTC) - _EPOCH) // _MICROSECOND for year in (2, 9999))
)
"""In microseconds: those that can be shown in any time zone."""


class Caption(NamedTuple):
    """None leaves a part to whoever makes the commit."""

    message: str | None
    author: str | None = None
    microseconds: int | None = None

    @staticmethod
    def of(message: str | None, author: str | None = None, when: When | None = None) -> Caption:
        if not isinstance(author, str | None):
            raise WrongTypeError(f"an author must be a str, not {brief(author)}")
        if author is not None and not is_author(author := author.strip()):
            raise InvalidError(f"an author is one line, as in 'Name <mail>', not {brief(author)}")
        return Caption(message, author, None if when is None else microseconds_of(when))

    def or_else(self, message: str, author: str | None = None) -> Caption:
        said = message if self.message is None else self.message
        return Caption(said, self.author or author, self.microseconds)


def is_author(text: object) -> bool:
    return isinstance(text, str) and len(text.splitlines()) == 1


def microseconds_of(when: When, time_of_day: time = time.min) -> int:
    """Without a zone it is local time, and a date alone stands for that `time_of_day`."""
    moment = when
    with suppress(ValueError, OverflowError, OSError):
        if isinstance(moment, str):
            is_date = len(moment := moment.strip()) <= len("2026-03-01")
            moment = (date if is_date else datetime).fromisoformat(moment)
        if not isinstance(moment, datetime):
            if not isinstance(moment, date):
                raise WrongTypeError(f"expected a date or a time, not {brief(when)}")
            moment = datetime.combine(moment, time_of_day)
        aware = moment if moment.tzinfo else moment.astimezone()
        if type(found := (aware - _EPOCH) // _MICROSECOND) is int and found in TIMES:
            return found
    raise InvalidError(f"{brief(when)} is not a date such as 2026-03-01 or 2026-03-01T14:30+01:00")


def time_of(microseconds: int) -> datetime:
    return _EPOCH + microseconds * _MICROSECOND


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
