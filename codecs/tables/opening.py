"""From a text to a table with its layout. Advice about a doubt is tried before it is given."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from fgraph.codecs.streams import Settings, Source
from fgraph.codecs.tables.layout import Doubt, Grid, Layout, Rival, Undecided
from fgraph.codecs.tables.sample import Sample
from fgraph.codecs.tables.table import Table
from fgraph.core.messages import FormatError, Option

_MOST_RIVALS = 4
_MOST_STEPS = 3  # Doubts in a row that one piece of advice may settle.


class Method(NamedTuple):
    """How tables of one purpose are detected and read."""

    detect: Callable[[Sample, Settings], Layout | Doubt]
    read: Callable[[Table], Iterable[object]]
    options: frozenset[str] | None = None  # Those that a user can give for them, if not all.


def open_table(source: Source, method: Method, sample: Sample | None = None) -> Table:
    """Work out a table's layout and warn of the guesses in it, or refuse the table."""
    settings = source.settings
    sample = sample or Sample(source, settings.skip_rows)
    worded = partial(_with_tried_advice, method, sample, settings)
    found = method.detect(sample, settings)
    if isinstance(found, Doubt):
        raise FormatError(worded(found), line=found.line)
    table = Table(source, sample, found, worded)
    for guess in found.guesses:
        table.warn(guess)
    return table


@contextmanager
def advising(worded: Callable[[Doubt], str]) -> Iterator[None]:
    """Turn a doubt that stops the reading into an error with advice."""
    try:
        yield
    except Undecided as error:
        raise FormatError(worded(error.doubt), line=error.line) from None


def with_advice(doubt: Doubt) -> str:
    """Return a doubt's cause, and for each of its rivals when and how to ask for that."""
    advice = (
        f"if {condition}, use {' '.join(str(Option(*each)) for each in options.items())}"
        for condition, options in doubt.rivals
    )
    return "; ".join([doubt.cause, *advice])


def _with_tried_advice(method: Method, sample: Sample, settings: Settings, doubt: Doubt) -> str:
    def working(doubt: Doubt, chosen: Rival, steps: int) -> Iterator[Rival]:
        """Yield the rivals that leave no doubt, each with those that settle what it leaves."""
        for condition, options in doubt.rivals if steps else ():
            is_new = chosen.options.keys().isdisjoint(options)
            if is_new and (method.options is None or options.keys() <= method.options):
                both = " and ".join(filter(None, [chosen.condition, condition]))
                rival = Rival(both, {**chosen.options, **options})
                left = _doubt_left(method, sample, settings, rival.options)
                yield from [rival] if left is None else working(left, rival, steps - 1)

    rivals = islice(working(doubt, Rival("", {}), _MOST_STEPS), _MOST_RIVALS)
    return with_advice(doubt._replace(rivals=tuple(rivals)))


def _doubt_left(
    method: Method, sample: Sample, settings: Settings, options: Mapping[str, Any]
) -> Doubt | None:
    """Read the sample with these options too, and return the first doubt that this meets."""
    settings = replace(settings, quiet=True, warned={}, nodes=None, encoding="utf-8", **options)
    layout = method.detect(sample, settings)
    if isinstance(layout, Doubt):
        return layout
    if layout.guesses:
        return layout.guesses[0]
    if not sample.is_whole and (isinstance(layout.body, Grid) or layout.counts):
        return None  # A part of such a table does not read as one.
    met: list[Doubt] = []

    def note(doubt: Doubt) -> str:
        met.append(doubt)
        return doubt.cause

    source = Source(io.BytesIO(sample.joined.encode()), "", settings)
    try:
        for _ in method.read(Table(source, sample.replayed(source), layout, note)):
            pass
    except Undecided as error:
        return error.doubt
    except FormatError as error:
        return Doubt(error.cause)
    return met[0] if met else None
