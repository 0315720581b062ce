"""Times run on past 24:00, and people do not write them so."""

from dataclasses import replace

from gare.model import DAY
from gare.periodic.model import Line, Range, Train


def unwrapped(line: Line, train: Train) -> Train:
    """The train with 23:50, 00:10 read as 23:50, 24:10. A step back of under half a day stays a mistake."""
    calls, before = dict(train.calls), 0
    for k in line.path(train.direction):
        if call := calls.get(name := line.locations[k].name):
            arrival = _following(before, call.arrival)
            before = _following(arrival, call.departure)
            if (arrival, before) != call[:2]:
                calls[name] = call._replace(arrival=arrival, departure=before)
    return replace(train, calls=calls)


def _following(before: int, time: int) -> int:
    return time + DAY * round((before - time) / DAY) if time < min(before, DAY) else time


def days_to_meet(moved: Range, fixed: Range, margin: int = 0) -> range:
    """The numbers of days, forwards or back, that bring one span of time within the margin of another."""
    return range(-((moved.high + margin - fixed.low) // DAY), (fixed.high + margin - moved.low) // DAY + 1)
