"""Times such as `d3 08:21:00` and durations such as `72:00:00`, in seconds.

A parser raises ValueError with a cause fit for a message.
"""

import re

from gare.io.faults import shown
from gare.io.numbers import MAX_WHOLE

_DAY = 86_400
_CLOCK = r"([0-9]{1,12}):([0-5]?[0-9])(?::([0-5]?[0-9])(?:[.,]0+)?)?(?:\s*([ap])m)?"
_DURATION = re.compile(_CLOCK, re.IGNORECASE)
_TIME = re.compile(rf"d\s*(-?[0-9]{{1,12}})\s+{_CLOCK}", re.IGNORECASE)


def format_time(seconds: int) -> str:
    day, rest = divmod(seconds, _DAY)
    return f"d{day + 1} {rest // 3600:02}:{rest // 60 % 60:02}:{rest % 60:02}"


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
