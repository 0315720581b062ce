"""Whether 00:20 in a timetable is at the start of its day or on the next morning. The order of the rows tells."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from gare.builder.station import HOUR
from gare.builder.traffic import TimetabledCall
from gare.errors import InputError
from gare.io.times import format_duration
from gare.model import DAY

NIGHT_ENDS, _MORNING, _NOON, _EVENING = (hour * HOUR for hour in (4, 6, 12, 18))
_SLACK = 3 * HOUR  # by which a list in time order may step back, as where each departure follows its own arrival
_NONE = frozenset[int]()

# What a day's rows may be listed by, before their times.
_LISTINGS: tuple[Callable[[TimetabledCall], Hashable], ...] = (
    lambda call: None,
    lambda call: call.arrives,
    lambda call: call.platform,
    lambda call: call.services,
    lambda call: call.places,
    lambda call: (call.arrives, call.platform),
    lambda call: (call.arrives, call.services),
    lambda call: (call.arrives, call.places),
)


def after_midnight(
    calls: list[TimetabledCall], partners: Sequence[str], dated: Sequence[bool]
) -> tuple[list[TimetabledCall], tuple[str, ...]]:
    """The calls, with those a day later that follow the evening in a list in time order; and what was assumed.

    `partners` has each row's turnaround, and `dated` whether its time names its day. Where the rows can be read as
    listed in two ways that disagree, and no turnaround decides, it raises an InputError that asks.
    """
    clocks = [call.time - call.day * DAY for call in calls]
    early = [row for row, clock in enumerate(clocks) if clock < NIGHT_ENDS and not dated[row]]
    if not early or max(clocks) < _NOON:
        return calls, ()
    readings = {reading for by in _LISTINGS if (reading := _as_listed(by, calls, clocks, dated)) is not None}
    likely = {late for late in readings if all(clocks[row] < _MORNING for row in late)}
    best, broken = likely or readings, _broken_turns(calls, partners, clocks, readings | {_NONE})
    least = min(broken.values())
    late, *others = sorted(
        {late for late in best if broken[late] == least} or {late for late in broken if broken[late] == least},
        key=lambda late: (-len(late), sorted(late)),
    )
    if not late:
        jumps = (row for row in early if row and calls[row - 1].day == calls[row].day and clocks[row - 1] >= _EVENING)
        doubtful = [calls[row] for row in jumps]
        return calls, (_assumed(doubtful, "at the start of its day"),) if doubtful and not readings else ()
    # One who writes 24:10 elsewhere may not mean the same by 00:20.
    plain = late in likely and _EVENING <= max(clocks) < DAY
    if others or not (plain or least < broken[_NONE]):
        call = calls[min(late.difference(*others) or late)]
        cause = f"is {call} on the next morning, or at the start of the day? {_how(call)}"
        raise InputError(call.source._replace(cause=cause, column="time"))
    moved = [replace(call, time=call.time + DAY) if row in late else call for row, call in enumerate(calls)]
    return moved, (_assumed([calls[row] for row in sorted(late)], "on the next morning"),)


def _as_listed(
    by: Callable[[TimetabledCall], Hashable],
    calls: Sequence[TimetabledCall],
    clocks: Sequence[int],
    dated: Sequence[bool],
) -> frozenset[int] | None:
    """The rows that must be after midnight if the file is listed in that way, or None if it is not."""
    late, seen = set[int](), set()
    for heading, block in groupby(range(len(calls)), lambda row: (calls[row].day, by(calls[row]))):
        if heading in seen:
            return None
        seen.add(heading)
        rows = list(block)
        first = latest = clocks[rows[0]]
        for row in rows:
            clock = clocks[row]
            if clock < latest - _SLACK:
                at_night = clock < NIGHT_ENDS and latest >= _NOON
                if dated[row] or not (at_night or (latest >= DAY and clock < first)) or clock + DAY < latest - _SLACK:
                    return None
                late.add(row)
                clock += DAY
            latest = max(latest, clock)
    return frozenset(late)


def _broken_turns(
    calls: Sequence[TimetabledCall], partners: Sequence[str], clocks: Sequence[int], readings: Iterable[frozenset[int]]
) -> dict[frozenset[int], int]:
    """Under each reading, how many trains would leave before the arrival that forms them, or before their own."""
    rows = {(call.day, call.train, call.arrives): row for row, call in enumerate(calls)}
    turns = {
        (row, other) if call.arrives else (other, row)
        for row, (call, partner) in enumerate(zip(calls, partners, strict=True))
        if (other := rows.get((call.day, partner or call.train, not call.arrives))) is not None
        and (partner or (clocks[other] - clocks[row]) * (1 if call.arrives else -1) % DAY < HOUR)
    }
    return {
        late: sum(clocks[a] + DAY * (a in late) > clocks[d] + DAY * (d in late) for a, d in turns) for late in readings
    }


def _assumed(calls: Sequence[TimetabledCall], when: str) -> str:
    more = f", like {len(calls) - 1:,} more" if calls[1:] else ""
    return f"On line {calls[0].source.line}, {calls[0]} is {when}{more}. {_how(calls[0])}."


def _how(call: TimetabledCall) -> str:
    clock = call.time % DAY
    late, early = (format_duration(seconds).removesuffix(":00") for seconds in (clock + DAY, clock))
    return f"Write {late} for the next morning, or d{call.day + 1} {early} for the start of the day"
