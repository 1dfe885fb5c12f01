"""The dates of commits, which are kept as microseconds since 1970."""

from __future__ import annotations

from contextlib import suppress
from datetime import UTC, date, datetime, time
from typing import Final, TypeAlias

from fgraph.core.messages import InvalidError, WrongTypeError, brief
from fgraph.store.commits import EPOCH, MICROSECOND

When: TypeAlias = datetime | date | str

TIMES: Final = range(
    *((datetime(year, 1, 1, tzinfo=UTC) - EPOCH) // MICROSECOND for year in (2, 9999))
)
"""The dates that can be shown in any time zone."""


def microseconds_of(when: When, time_of_day: time = time.min) -> int:
    """Read a date. Without a zone it is local, and a day alone stands for its `time_of_day`."""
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
        if type(found := (aware - EPOCH) // MICROSECOND) is int and found in TIMES:
            return found
    raise InvalidError(f"{brief(when)} is not a date such as 2026-03-01 or 2026-03-01T14:30+01:00")
