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
_UNREAD = 1  # stands for a faulty date
LONGEST_TRIP = 14  # days


def service_days(feed: Feed, first: date, days: int) -> dict[str, set[int]]:
    """For every service, the days on which it runs, counted from `first`: those asked for, the next, and earlier
    ones whose trips may still be under way.
    """
    running: defaultdict[str, set[int]] = defaultdict(set)
    known: set[int] = set()  # dates within the feed, as ordinals
    start = first.toordinal()
    for table in feed.pieces("calendar", ("service_id", *_WEEKDAYS, "start_date", "end_date")):
        weeks = zip(*(table.column(name, partial(parse_whole, high=1), 0) for name in _WEEKDAYS), strict=True)
        begins, ends = table.column("start_date", _parse_date, _UNREAD), table.column("end_date", _parse_date, _UNREAD)
        for service, week, begin, end in zip(table.cells["service_id"], weeks, begins, ends, strict=True):
            if any(week):
                known |= {begin, end}
            within = range(max(-LONGEST_TRIP, begin - start), min(days, end - start) + 1)
            running[service].update(day for day in within if week[(first.weekday() + day) % 7])
    for table in feed.pieces("calendar_dates", ("service_id", "date", "exception_type")):
        kinds = table.column("exception_type", partial(parse_whole, low=1, high=2), 0)
        for service, when, kind in zip(
            table.cells["service_id"], table.column("date", _parse_date, _UNREAD), kinds, strict=True
        ):
            on = running[service]
            if kind == _REMOVED:
                on.discard(when - start)
                continue
            known.add(when)
            if -LONGEST_TRIP <= when - start <= days:
                on.add(when - start)
        feed.ensure_few("calendar_dates", len(running))
    if not known - {_UNREAD}:
        for name in ("calendar", "calendar_dates"):
            feed.require(name, feed.flaws[name])
        raise InputError(Fault("its calendar has no day of service", str(feed.path)))
    known.discard(_UNREAD)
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
