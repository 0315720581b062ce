"""How the file spells names, ranges of names, durations and times."""

import datetime
import re
from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from itertools import groupby

from gare.builder.station import HOUR, MINUTE
from gare.builder.traffic import FORMULA_SIGNS, MAX_LABEL, label
from gare.io.document import Field
from gare.io.faults import shown
from gare.io.instance_file.layout import MAX_DAYS
from gare.io.schema import ANYTHING, NAME, Schema, described, expecting, integer, list_of, optional, prepared, then
from gare.io.times import parse_duration, parse_span, parse_time
from gare.model import DAY

MAX_NAMES = 1_000  # of one kind, or in one list
MAX_TRACKS = 100  # side by side, between two neighbours
MAX_NAME_LENGTH = MAX_LABEL + 10

_RANGE = re.compile(r"(.*?)([0-9]{1,6}) *\.\. *(?:\1)?([0-9]{1,6})")
_NUMBERED = re.compile(r"(|.*[^0-9])(0|[1-9][0-9]{0,5})")
_TIMES = re.compile(r"(.+?) +[x×] ?([0-9]{1,6})")


def declared(key: str, entry: Field) -> list[str]:
    """The names that a key brings in."""
    if not key or key != " ".join(key.split()) or label(key) != key[:MAX_LABEL].rstrip() or len(key) > MAX_NAME_LENGTH:
        entry.refuse(f"a name is one line of at most {MAX_NAME_LENGTH} characters, with no stray spaces")
    elif key[0] in FORMULA_SIGNS:
        entry.refuse(f"a name cannot begin with {key[0]}, which a spreadsheet would not take as text")
    return _range(key, entry)


def mentioned(item: Field, known: Container[str]) -> list[str]:
    """`Platform 1..3` is three names, and `Yard x2` the same name twice."""
    text = " ".join(item.value.split())
    if text in known:
        return [text]
    times = _TIMES.fullmatch(text)
    if times and not 1 <= int(times[2]) <= MAX_TRACKS:
        item.refuse(f"{shown(text)}: there may be from 1 to {MAX_TRACKS} tracks")
        return []
    return [name for name in _range(times[1] if times else text, item) for _ in range(int(times[2]) if times else 1)]


def _range(text: str, place: Field) -> list[str]:
    if not (match := _RANGE.fullmatch(text)):
        return [text]
    first, last = int(match[2]), int(match[3])
    if abs(last - first) >= MAX_NAMES:
        place.refuse(f"the range {shown(text)} is past the limit of {MAX_NAMES:,} names")
        return []
    width = max(len(end) if end[0] == "0" else 1 for end in match.group(2, 3))  # keeps the zeros of 01..12
    step = 1 if first <= last else -1
    return [f"{match[1]}{number:0{width}}" for number in range(first, last + step, step)]


def shortened(names: Iterable[str]) -> Iterator[str]:
    """The reverse of `mentioned`."""
    run: list[re.Match[str]] = []
    for name, same in (*((name, len(list(group))) for name, group in groupby(names)), ("", 0)):
        match = _NUMBERED.fullmatch(name) if same == 1 else None
        if run and not (match and match[1] == run[0][1] and _continues([int(m[2]) for m in (*run[-2:], match)])):
            yield run[0][0] + (f"..{run[-1][2]}" if len(run) > 1 else "")
            run = []
        if match:
            run.append(match)
        elif same:
            yield name if same == 1 else f"{name} x{same}"


def _continues(numbers: list[int]) -> bool:
    return abs(numbers[-1] - numbers[-2]) == 1 and numbers[-1] != numbers[0]


def one_or_more(item: Schema = NAME, least: int = 1) -> Schema:
    """A list. One item needs no brackets."""
    items = list_of(item, MAX_NAMES, least)
    return prepared(lambda value: [value] if isinstance(value, str | datetime.time) else value, items)


def labels(least: int = 1) -> Schema:
    """Names from the timetable, where a service may be a bare number."""
    name = expecting("a name in quotes", NAME, integer(-(2**63), 2**63))
    return optional(one_or_more(then(name, lambda value: label(str(value))), least), ())


def or_length(entry: Schema) -> Schema:
    """A bare number is a length."""
    return prepared(lambda value: value if isinstance(value, dict) else {"length": value}, entry)


def duration(most: int, least: int = 0) -> Schema:
    """`40 s`, `2 min 30 s` or `72 h`; or `00:02:30`, as in an instance."""

    def parse(value: object) -> int:
        try:
            seconds = parse_span(_clock_text(value))
        except ValueError:
            examples = '"40 s", "3 min" or "2 h 30 min"'
            raise ValueError(f"expected a duration such as {examples}, found {described(value)}") from None
        if not least <= seconds <= most:
            raise ValueError(f"it must be from {format_span(least)} to {format_span(most)}")
        return seconds

    return then(ANYTHING, parse)


def format_span(seconds: int) -> str:
    size, unit = next(pair for pair in ((HOUR, "h"), (MINUTE, "min"), (1, "s")) if seconds % pair[0] == 0)
    return f"{seconds // size} {unit}" if seconds else "0 s"


def moment(value: object) -> int:
    """`d2 06:00`, or `06:00` on the first day."""
    with suppress(ValueError):
        if 0 <= (time := (parse_time if names_day(value) else parse_duration)(_clock_text(value))) <= MAX_DAYS * DAY:
            return time
    raise ValueError(f'expected a time such as "06:00" or "d2 06:00", found {described(value)}')


def names_day(value: object) -> bool:
    return _clock_text(value).startswith(("d", "D"))


def _clock_text(value: object) -> str:
    """TOML reads 06:00:00 without quotes as a time of day."""
    return str(value).strip() if isinstance(value, str | datetime.time) else ""
