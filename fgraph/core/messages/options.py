"""How a message names an option: by its keyword, unless the caller knows it by another name."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import partial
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


def calling_option(keyword: str, own: str) -> AbstractContextManager[None]:
    """Word the options inside for a function that has its `own` keyword for one of them."""
    return wording_options(partial(_renamed, _wording.get(), keyword, own))


def _renamed(wording: Wording, keyword: str, own: str, option: Option) -> str:
    return wording(option._replace(keyword=own) if option.keyword == keyword else option)
