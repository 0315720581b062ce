"""Times as a controller types them: with no day, where the instance has only one."""

import re
from datetime import date

from gare.io.faults import shown
from gare.io.tables import parses
from gare.io.times import format_time, parse_duration, parse_time
from gare.model import DAY, Instance

MARGIN = 3600  # seconds before the first train and after the last that still belong to their day
_DATED = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})[ T](.+)")


class Clock:
    """A day's traffic may run on past midnight, so that 00:30 is on d2."""

    def __init__(self, instance: Instance) -> None:
        times = [call.time for calls in (instance.arrivals, instance.departures) for call in calls.values()]
        self.first, self.last = min(times, default=0), max(times, default=0)
        self.days, self.first_day = instance.parameters.days, instance.about.first_day

    def read(self, text: str) -> int:
        """Raises ValueError with a cause fit for a message."""
        if dated := _DATED.fullmatch(text):
            if self.first_day is None:
                raise ValueError(f"{shown(text)} has a date, and the instance has none; write a time such as d1 08:21")
            return parse_time(f"d{(date.fromisoformat(dated[1]) - self.first_day).days + 1} {dated[2]}")
        if (
            self.days == 2
            and self.last < DAY + DAY // 2
            and parses(parse_duration, text)
            and parse_duration(text) > DAY
        ):
            return parse_duration(text)  # 24:30, as in the timetable
        if not parses(parse_time, f"d1 {text}"):
            return parse_time(text)
        options = [parse_time(f"d1 {text}") + day * DAY for day in range(self.days)]
        distances = {time: max(0, self.first - time, time - self.last) for time in options}
        best, *others = sorted(options, key=distances.__getitem__)
        if others and (distances[others[0]] <= MARGIN or self.last - self.first > DAY + DAY // 2):
            either = " or ".join(map(format_time, sorted((best, others[0]))))
            raise ValueError(f"{shown(text)} needs its day here: it could be {either}")
        return best
