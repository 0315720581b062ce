"""From a feed's times to the station's clock.

A feed counts a day's times from noon less twelve hours, in its agency's zone. That is not midnight on a day when the
clocks change, nor at a station in another zone.
"""

from collections.abc import Iterable
from datetime import date, datetime, time, timedelta, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from gare.builder.gtfs.feed import Feed
from gare.builder.station import HOUR, MINUTE
from gare.errors import Fault, InputError
from gare.io.faults import shown, suggestion
from gare.model import DAY

CLOSE = 2 * MINUTE  # an interval that is never shortened


def agency_zone(feed: Feed) -> tzinfo | None:
    """All the agencies of a feed have the same."""
    for table in feed.pieces("agency", ("agency_timezone",)):
        for line, name in zip(table.lines, table.cells["agency_timezone"], strict=True):
            if name:
                return zone_named(name, Fault("", table.file, line, "agency_timezone"))
    return None


def zone_named(name: str, place: Fault) -> tzinfo:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        cause = f"{shown(name)} is not a time zone such as Europe/Paris{suggestion(name, available_timezones())}"
        raise InputError(place._replace(cause=cause)) from None


@cache
def start_of(day: date, zone: tzinfo) -> int:
    """The *instant*, in seconds since 1970, from which a feed counts this day's times."""
    return int(datetime.combine(day, time(12), zone).timestamp()) - 12 * HOUR


class StationClock:
    def __init__(self, first: date, days: int, zone: tzinfo) -> None:
        self.first, self.days, self.zone = first, days, zone

    def instant(self, day: int, seconds: int, agency: tzinfo | None) -> int:
        return start_of(self.first + timedelta(day), agency or self.zone) + seconds

    def time(self, instant: int) -> int:
        """Since the first day's midnight."""
        local = datetime.fromtimestamp(instant, self.zone)
        return (local.date() - self.first).days * DAY + local.hour * HOUR + local.minute * MINUTE + local.second

    def is_wanted(self, day: int, instant: int) -> bool:
        """A call during the days asked for, or of one of those days of service after the last midnight."""
        return self.time(instant) >= 0 and (0 <= day < self.days or self.time(instant) < self.days * DAY)

    def times(self, instants: Iterable[int]) -> dict[int, int]:
        """In their true order. When the clock goes back, later trains follow at half their intervals until it is
        level with them again: a day of an instance has no 25th hour.
        """
        times: dict[int, int] = {}
        last = None
        for instant in sorted(set(instants)):
            times[instant] = self.time(instant)
            if last is not None:
                interval = min(instant - last, HOUR)
                times[instant] = max(times[instant], times[last] + max(interval // 2, min(interval, CLOSE)))
            last = instant
        return times
