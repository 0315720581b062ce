"""How the values of a request are written. A parser raises ValueError with a cause fit for a message."""

import re
from collections.abc import Callable
from fractions import Fraction

from gare.io.faults import shown, suggestion
from gare.io.numbers import parse_decimal
from gare.io.times import format_duration, format_time, parse_duration, parse_time
from gare.model import DAY
from gare.periodic.model import MAX_DURATION, MAX_SLACK, Line, Range, SectionClosure

_TO = re.compile(r"\.\.|(?<=.)[-–]")
_DAY_NAME = re.compile(r"\bd", re.IGNORECASE)


def parse_minutes(text: str) -> int:
    """Seconds, from minutes (`90`, `1.5`) or from seconds (`45s`)."""
    try:
        seconds = parse_decimal(text[:-1].strip()) if text.lower().endswith("s") else parse_decimal(text) * 60
    except ValueError:
        raise ValueError(f"{shown(text)} is neither minutes, such as 90 or 1.5, nor seconds, such as 45s") from None
    if seconds < 0:
        raise ValueError(f"{shown(text)} is a negative duration")
    if seconds > MAX_DURATION:
        raise ValueError(f"{shown(text)} is past the limit of {MAX_DURATION // 60:,} minutes")
    if seconds.denominator != 1:
        raise ValueError(f"{shown(text)} is not a whole number of seconds")
    return int(seconds)


def format_minutes(seconds: int) -> str:
    return f"{seconds}s" if seconds % 60 else str(seconds // 60)


def parse_frequency(text: str) -> Range:
    frequency = _range(text, *_ends(text, parse_minutes))
    if not frequency.low:
        raise ValueError("a period is longer than zero")
    return frequency


def format_frequency(frequency: Range) -> str:
    return "..".join(map(format_minutes, dict.fromkeys(frequency)))


def parse_window(text: str) -> Range:
    """Hours such as `23:00..05:00` run into the next day."""
    start, end = _ends(text, parse_duration)
    return _range(text, start, start + (end - start) % DAY if end < min(start, DAY) else end)


def format_window(window: Range) -> str:
    return "..".join(map(format_duration, window))


def parse_slack(text: str) -> Fraction:
    slack = parse_decimal(text.removesuffix("%").strip())
    if not 0 <= slack <= MAX_SLACK:
        raise ValueError(f"{shown(text)} is not a percentage from 0 to {MAX_SLACK:,}")
    return slack


def parse_type(line: Line, text: str) -> str:
    if text.lower() not in line.types:
        raise ValueError(f"the line has no train type {shown(text)}; it has {', '.join(line.types)}")
    return text.lower()


def parse_stop(line: Line, text: str) -> tuple[int | None, int]:
    """`LOCATION=MINUTES`, or `MINUTES` for every location between the termini, which is given as None."""
    name, named, minutes = (part.strip() for part in text.rpartition("="))
    if not named:
        return None, parse_minutes(minutes)
    if (k := _parse_location(line, name)) not in line.inner:
        raise ValueError(f"{shown(name)} is a terminus; commercial stops lie between the termini")
    return k, parse_minutes(minutes)


def parse_closure(line: Line, text: str) -> SectionClosure:
    """`FROM..TO@START..END`. Names may hold dots and hyphens, so every split is tried.

    It holds every day unless it names its day: by `d2`, by a start past 23:59, or by lasting more than a day.
    """
    place, _, hours = text.rpartition("@")
    splits = [
        (place[: match.start()].strip(), place[match.end(1) :].strip()) for match in re.finditer(r"(?=(\.\.|-))", place)
    ]
    if not splits:
        raise ValueError(f"{shown(text)} is not a closure such as Alder..Birch@10:00..12:00")
    names = max(splits, key=lambda split: sum(name in line.index for name in split))
    first, last = sorted(_parse_location(line, name) for name in names)
    named = bool(_DAY_NAME.search(hours))
    start, end = (_parse_named_hours if named else parse_window)(hours.strip())
    if first == last or start == end:
        raise ValueError(f"{shown(text)} closes nothing: give two locations and two times")
    return SectionClosure(first, last, start, end, named or start >= DAY or end - start > DAY)


def format_closure(line: Line, closure: SectionClosure) -> str:
    hours = map(format_time if closure.once else format_duration, (closure.start, closure.end))
    return f"{line.between(closure.first, closure.last)}@{'..'.join(hours)}"


def _parse_named_hours(text: str) -> Range:
    """`d2 22:00..d4 05:00`, or `d2 23:00..05:00`, which ends the next morning."""
    first, *last = (end.strip() for end in _TO.split(text, maxsplit=1))
    if (start := parse_time(first)) < 0:
        raise ValueError(f"{shown(first)} is before the first day, which is d1")
    if not last or _DAY_NAME.match(last[0]):
        return _range(text, start, parse_time(last[0]) if last else start)
    end = start - start % DAY + parse_duration(last[0])
    return Range(start, end + DAY * (end < start))


def _parse_location(line: Line, name: str) -> int:
    if name not in line.index:
        raise ValueError(f"{shown(name)} is not on the line{suggestion(name, line.index)}")
    return line.index[name]


def _ends(text: str, parse: Callable[[str], int]) -> tuple[int, int]:
    """`LOW..HIGH`, `LOW-HIGH` or one value."""
    ends = [parse(end.strip()) for end in _TO.split(text, maxsplit=1)]
    return ends[0], ends[-1]


def _range(text: str, low: int, high: int) -> Range:
    if low > high:
        raise ValueError(f"{shown(text)} ends before it starts")
    return Range(low, high)
