"""The dates of commits, which are kept as microseconds since 1970."""

from __future__ import annotations

from contextlib import suppress
from datetime import MAXYEAR, MINYEAR, UTC, date, datetime, time
from typing import Final, TypeAlias

from fgraph.core.messages import InvalidError, WrongTypeError, brief
from fgraph.core.values import native
from fgraph.store.commits import EPOCH, MICROSECOND

When: TypeAlias = datetime | date | str

TIMES: Final = range(
    *((datetime(year, 1, 1, tzinfo=UTC) - EPOCH) // MICROSECOND for year in (2, 9999))
)
"""The dates that can be shown in any time zone."""


def microseconds_of(when: When, time_of_day: time = time.min) -> int:
    """Read a date. Without a zone it is local, and a day alone stands for its `time_of_day`."""
    moment = _moment(when, time_of_day)
    with suppress(ValueError, OverflowError, OSError):
        aware = moment if moment.tzinfo else moment.astimezone()
        if (found := (aware - EPOCH) // MICROSECOND) in TIMES:
            return found
    raise _no_date(when)


def bound_of(when: When, time_of_day: time) -> int:
    """Read a date that bounds others. The first and the last year stand for no bound."""
    ends = {MINYEAR: TIMES.start, MAXYEAR: TIMES.stop}
    return ends.get(_moment(when, time_of_day).year) or microseconds_of(when, time_of_day)


def _moment(when: When, time_of_day: time) -> datetime:
    """Return a datetime of Python's own, also for one of numpy or pandas."""
    moment = native(when)
    if isinstance(moment, str):
        is_date = len(moment := moment.strip()) <= len("2026-03-01")
        try:
            moment = (date if is_date else datetime).fromisoformat(moment)
        except ValueError:
            raise _no_date(when) from None
    if moment is None and when is not None:  # It is NaT.
        raise _no_date(when)
    if not isinstance(moment, date):
        raise WrongTypeError(f"expected a date or a time, not {brief(when)}")
    return datetime.combine(
        moment, moment.timetz() if isinstance(moment, datetime) else time_of_day
    )


def _no_date(when: When) -> InvalidError:
    return InvalidError(f"{brief(when)} is not a date such as 2026-03-01 or 2026-03-01T14:30+01:00")
