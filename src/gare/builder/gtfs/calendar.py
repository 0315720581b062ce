"""Which services run on which days: calendar.txt, and its exceptions in calendar_dates.txt."""

from collections import defaultdict
from datetime import date
from functools import partial

from gare.builder.gtfs.feed import Feed
from gare.errors import Fault, InputError
from gare.io.faults import shown
from gare.io.numbers import parse_whole

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_REMOVED = 2


def service_days(feed: Feed, first: date, days: int) -> dict[str, set[int]]:
    """For every service, the days on which it runs, counted from `first`."""
    running: defaultdict[str, set[int]] = defaultdict(set)
    known: set[int] = set()  # dates within the feed, as ordinals
    start = first.toordinal()
    for table in feed.pieces("calendar", ("service_id", *_WEEKDAYS, "start_date", "end_date")):
        weeks = zip(*(table.column(name, partial(parse_whole, high=1), 0) for name in _WEEKDAYS), strict=True)
        begins, ends = table.column("start_date", _parse_date, 1), table.column("end_date", _parse_date, 1)
        for service, week, begin, end in zip(table.cells["service_id"], weeks, begins, ends, strict=True):
            if any(week):
                known |= {begin, end}
            within = range(max(0, begin - start), min(days, end + 1 - start))
            running[service].update(day for day in within if week[(first.weekday() + day) % 7])
    for table in feed.pieces("calendar_dates", ("service_id", "date", "exception_type")):
        kinds = table.column("exception_type", partial(parse_whole, low=1, high=2), 0)
        for service, when, kind in zip(
            table.cells["service_id"], table.column("date", _parse_date, 1), kinds, strict=True
        ):
            on = running[service]
            if kind == _REMOVED:
                on.discard(when - start)
                continue
            known.add(when)
            if 0 <= when - start < days:
                on.add(when - start)
        feed.ensure_few("calendar_dates", len(running))
    if not known:
        raise InputError(Fault("its calendar has no day of service", str(feed.path)))
    if start < min(known) or start + days - 1 > max(known):
        asked = f"{first} is outside" if days == 1 else f"{days} days from {first} are not all within"
        valid = f"{date.fromordinal(min(known))} to {date.fromordinal(max(known))}"
        raise InputError(Fault(f"{asked} the feed, which runs from {valid}", str(feed.path)))
    return dict(running)


def _parse_date(text: str) -> int:
    try:
        return date.fromisoformat(text).toordinal()
    except ValueError:
        raise ValueError(f"{shown(text)} is not a date such as 20260826") from None
