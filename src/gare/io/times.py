"""Times such as `d3 08:21:00` and durations such as `72:00:00`, in seconds.

A parser raises ValueError with a cause fit for a message.
"""

import re

from gare.io.faults import shown
from gare.io.numbers import MAX_WHOLE

_DAY = 86_400
_TWO_DIGITS = [f"{number:02}" for number in range(60)]  # quicker than a format, for a plan's many rows
_CLOCK = r"([0-9]{1,12}):([0-5]?[0-9])(?::([0-5]?[0-9])(?:[.,]0+)?)?(?:\s*([ap])m)?"
_DURATION = re.compile(_CLOCK, re.IGNORECASE)
_TIME = re.compile(rf"d\s*(-?[0-9]{{1,12}})\s+{_CLOCK}", re.IGNORECASE)
_SPAN = re.compile(r"(?:([0-9]{1,6}) ?h)? ?(?:([0-9]{1,6}) ?min)? ?(?:([0-9]{1,8}) ?s)?", re.IGNORECASE)


def format_time(seconds: int) -> str:
    day, rest = divmod(seconds, _DAY)
    return f"d{day + 1} {_TWO_DIGITS[rest // 3600]}:{_TWO_DIGITS[rest // 60 % 60]}:{_TWO_DIGITS[rest % 60]}"


def format_period(begin: int, end: int) -> str:
    """`d3 08:21:00 to 09:00:00`, with the second day only if it is another."""
    last = format_time(end)
    return f"{format_time(begin)} to {last.partition(' ')[2] if begin // _DAY == end // _DAY else last}"


def format_duration(seconds: int) -> str:
    size = abs(seconds)
    return f"{'-' if seconds < 0 else ''}{size // 3600:02}:{size // 60 % 60:02}:{size % 60:02}"


def parse_time(text: str) -> int:
    """Seconds since `d1 00:00:00`, negative on `d0`. Zeros in front and the seconds may be left out."""
    match = _TIME.fullmatch(text)
    if not match:
        raise ValueError(f"{shown(text)} is not a time such as d1 08:21:00" if text else "a time is missing")
    clock = _seconds(text, *match.groups()[1:])
    if clock > _DAY:
        raise ValueError(f"{shown(text)} is not a time: a day has 24 hours")
    return _bounded(text, (int(match[1]) - 1) * _DAY + clock)


def parse_duration(text: str) -> int:
    """`hh:mm:ss` or `hh:mm`, where the hours may pass 23."""
    match = _DURATION.fullmatch(text)
    if match:
        return _bounded(text, _seconds(text, *match.groups()))
    if text.startswith(("-", "−")):
        raise ValueError(f"{shown(text)} is a negative duration")
    raise ValueError(f"{shown(text)} is not a duration such as 00:05:00" if text else "a duration is missing")


def parse_span(text: str) -> int:
    """A short duration as people type it: `40 s`, `2 min 30 s`, `72 h` or `00:02:30`."""
    if text.strip() and (span := _SPAN.fullmatch(" ".join(text.split()))):
        return sum(int(number or 0) * unit for number, unit in zip(span.groups(), (3600, 60, 1), strict=True))
    if text.count(":") == 2:  # with one colon, 2:30 could be hours or minutes
        return parse_duration(text)
    raise ValueError(f"{shown(text)} is not a duration such as 10 min, 1 h 30 min or 00:10:00")


def _seconds(text: str, hours: str, minutes: str, seconds: str | None, half_day: str | None) -> int:
    hour = int(hours)
    if half_day:  # an American spreadsheet shows 00:05:00 as 12:05:00 AM
        if not 1 <= hour <= 12:
            raise ValueError(f"{shown(text)} is not on a 12-hour clock")
        hour = hour % 12 + (12 if half_day in "pP" else 0)
    return hour * 3600 + int(minutes) * 60 + int(seconds or 0)


def _bounded(text: str, seconds: int) -> int:
    if abs(seconds) > MAX_WHOLE:
        raise ValueError(f"{shown(text)} is past the limit of {MAX_WHOLE // _DAY:,} days")
    return seconds
