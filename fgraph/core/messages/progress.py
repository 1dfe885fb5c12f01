"""How far long work has come. The library only reports that, and the command may show it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import TypeAlias, TypeVar

T = TypeVar("T")

Meter: TypeAlias = Callable[[str, int], AbstractContextManager[Callable[[float], None]]]
"""A meter is told the name of some work and its size. It gives a function for the amount done."""

_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


@contextmanager
def showing_progress(meter: Meter) -> Iterator[None]:
    token = _meter.set(meter)
    try:
        yield
    finally:
        _meter.reset(token)


def metered(work: str, total: int) -> AbstractContextManager[Callable[[float], None]]:
    """Give a function that takes how much of the work is done."""
    meter = _meter.get()
    return nullcontext(lambda _: None) if meter is None else meter(work, total)


def with_progress(work: str, items: Collection[T]) -> Iterator[T]:
    with metered(work, len(items)) as report:
        for done, item in enumerate(items):
            report(done)
            yield item
