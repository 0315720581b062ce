"""Times run on past 24:00, and people do not write them so."""

from collections.abc import Iterator
from dataclasses import replace

from gare.io.times import format_duration as clock
from gare.model import DAY
from gare.periodic.model import Closure, Line, Timetable, Train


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


def closures_on_other_days(line: Line, timetable: Timetable) -> Iterator[str]:
    """A closure holds once. Warn of the first train that each would catch if it held every day."""
    for closed in timetable.closures:
        caught = (
            (enters, train.name, again)
            for train in timetable.trains
            for enters, leaves in _runs(line, train, closed)
            if (again := _repeat(closed, enters, leaves))
        )
        if first := min(caught, default=None):
            enters, name, again = first
            place = line.between(closed.first, closed.last)
            yield (
                f"{place} is closed from {clock(closed.start)} to {clock(closed.end)} only, and {name} runs there "
                f"in those hours on day {enters // DAY + 1}, at {clock(enters)}; "
                f"to close it then too, add the closure {place}@{clock(again.start)}..{clock(again.end)}"
            )


def _runs(line: Line, train: Train, closed: Closure) -> Iterator[tuple[int, int]]:
    """When the train enters and leaves each of the closure's sections."""
    for k in range(closed.first, closed.last):
        one, other = (train.calls.get(location.name) for location in line.locations[k : k + 2])
        if one and other:
            yield min(one.departure, other.departure), max(one.arrival, other.arrival)


def _repeat(closed: Closure, enters: int, leaves: int) -> Closure | None:
    """The closure on a later day on which it catches this run. One over midnight also covers the first morning."""
    days = (enters - closed.end) // DAY + 1
    start, end = closed.start + days * DAY, closed.end + days * DAY
    if start < leaves and (days > 0 or (days < 0 and closed.start < DAY)):
        return closed._replace(start=max(start, 0), end=end)
    return None
