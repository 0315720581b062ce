"""How the file spells names, ranges of names, durations and times."""

import datetime
import re
from collections.abc import Container, Iterable, Iterator
from itertools import groupby

from gare.builder.station import HOUR, MINUTE
from gare.builder.traffic import FORMULA_SIGNS, MAX_LABEL, label
from gare.io.faults import shown
from gare.io.instance_file.layout import MAX_DAYS
from gare.io.times import parse_duration, parse_span, parse_time
from gare.model import DAY
from gare.saturation.io.fields import Field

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
    text = " ".join(item.string().split())
    if not text or text in known:
        return [text] if text else []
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


def one_or_more(field: Field) -> list[Field]:
    """A list's items. One name needs no brackets."""
    return [field] if isinstance(field.value, str) else field.items(MAX_NAMES) if field.given else []


def labels(field: Field) -> tuple[str, ...]:
    """Names from the timetable, where a service may be a bare number."""
    return tuple(label(str(item.value) if type(item.value) is int else item.string()) for item in one_or_more(field))


def duration(field: Field, most: int, least: int = 0) -> int:
    """`40 s`, `2 min 30 s` or `72 h`; or `00:02:30`, as in an instance."""
    try:
        seconds = parse_span(_clock_text(field))
    except ValueError:
        seconds = None
    if seconds is None:
        field.expected('a duration such as "40 s", "3 min" or "2 h 30 min"')
    elif not least <= seconds <= most:
        field.refuse(f"it must be from {format_span(least)} to {format_span(most)}")
    return least if seconds is None else seconds


def format_span(seconds: int) -> str:
    size, unit = next(pair for pair in ((HOUR, "h"), (MINUTE, "min"), (1, "s")) if seconds % pair[0] == 0)
    return f"{seconds // size} {unit}" if seconds else "0 s"


def moment(field: Field, default: int) -> int:
    """`d2 06:00`, or `06:00` on the first day."""
    text = _clock_text(field)
    try:
        if field.given and 0 <= (time := (parse_time if text[:1] in "dD" else parse_duration)(text)) <= MAX_DAYS * DAY:
            return time
    except ValueError:
        pass
    if field.given:
        field.expected('a time such as "06:00" or "d2 06:00"')
    return default


def _clock_text(field: Field) -> str:
    """TOML reads 06:00:00 without quotes as a time of day."""
    return str(field.value).strip() if isinstance(field.value, str | datetime.time) else ""
