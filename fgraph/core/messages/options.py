"""How a message names an option: by its keyword, unless the caller knows it by another name."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeAlias


class Option(NamedTuple):
    """An option that a message names. In an f-string, it is worded for whoever called us.

    >>> f"see {Option('delimiter')} or {Option('skip_rows', 1)}"
    'see delimiter= or skip_rows=1'
    """

    keyword: str
    value: object = None  # None leaves the value to the user.
    command: str | None = None  # The command that has this option, if no function does.

    def __str__(self) -> str:
        return _wording.get()(self)


Wording: TypeAlias = Callable[[Option], str]


def _as_keyword(option: Option) -> str:
    keyword, value, command = option
    if command is not None:
        return f"the {keyword} option of `fgraph {command}`"
    argument = f"{keyword}={'' if value is None else repr(value)}"
    return f"Limits({argument}...)" if keyword.startswith("max_") else argument


_wording: ContextVar[Wording] = ContextVar("wording", default=_as_keyword)


def option_wording() -> Wording:
    """Return the wording that is in force, for handing to another process."""
    return _wording.get()


@contextmanager
def wording_options(wording: Wording) -> Iterator[None]:
    """Word the options of the messages that are made inside in this way."""
    token = _wording.set(wording)
    try:
        yield
    finally:
        _wording.reset(token)


class Renamed(NamedTuple):
    """The wording of a function that has other keywords for some options."""

    wording: Wording
    keywords: Mapping[str, str]

    def __call__(self, option: Option) -> str:
        keyword = self.keywords.get(option.keyword, option.keyword)
        return self.wording(option._replace(keyword=keyword))
