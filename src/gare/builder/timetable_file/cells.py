"""How the file's cells are spelt. A parser raises ValueError with a cause fit for a message."""

import re
from datetime import date

from gare.builder.traffic import FORMULA_SIGNS, MODES, label
from gare.io.faults import shown
from gare.io.instance_file.layout import MAX_DAYS
from gare.io.numbers import parse_decimal, parse_whole
from gare.io.tables import parse_name
from gare.io.times import parse_duration, parse_time
from gare.model import DAY, Fixed

FORMAT, VERSION = "gare-traffic", 2
MAX_KM = 100_000
ALL_PINS = ("all", "yes", "y", "x", "true", "1")
EVENTS = {"arrival": (True, False), "departure": (False, False), "pass in": (True, True), "pass out": (False, True)}
AND, NO_TRAIN = " + ", "none"  # in the column turnaround

_PINS = (Fixed.PLATFORM, Fixed.TIME, Fixed.TURNAROUND)
_NO_PIN = ("no", "n", "none", "false", "0", "-")
_SHORT = {"arr": "arrival", "a": "arrival", "dep": "departure", "d": "departure"}
_AS_NUMBER = re.compile(r"[0-9]+[.,]00?|[0-9][.,][0-9]+[eE]\+?[0-9]{1,2}")
_FAILED_FORMULA = re.compile(r"#(N/A|[A-Z/0]+[!?])")
_DATE = re.compile(  # with slashes and the year last, either the day or the month may come first
    r"(?:([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})|(20[0-9]{2})([0-9]{2})([0-9]{2})"
    r"|([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{4}))(?:[ T]00:00(?::00)?)?"
)
_DATED = re.compile(r"([0-9]{4}-[0-9]{1,2}-[0-9]{1,2}|[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{4})[ T]([0-9]{1,2}:.*)")


def parse_train(text: str) -> str:
    """A spreadsheet may save train 101 as 101.0 or 1.01E+02."""
    if _FAILED_FORMULA.fullmatch(text):
        raise ValueError(f"{shown(text)} is a spreadsheet's error, not a name")
    if _AS_NUMBER.fullmatch(text) and (number := parse_decimal(text)).denominator == 1:
        return str(number)
    return parse_name(text)


def parse_label(text: str) -> str:
    return label(parse_train(text))


def parse_stock(text: str) -> str:
    if text[0] in FORMULA_SIGNS:
        raise ValueError(f"{shown(text)}: a type's name cannot begin with {text[0]}")
    return parse_label(text)


def parse_pins(text: str) -> frozenset[Fixed]:
    if text.casefold() in (*ALL_PINS, *_NO_PIN):
        return frozenset(_PINS if text.casefold() in ALL_PINS else ())
    words = set(re.findall(r"\w+", text.casefold())) - {"and"}
    if not words or not words <= {*_PINS, Fixed.THROUGH}:
        raise ValueError(f"{shown(text)} is not what can be pinned: write {', '.join(_PINS)} or all")
    return frozenset(map(Fixed, words))


def parse_event(text: str) -> tuple[bool, bool]:
    """Whether it comes in, and whether it only passes."""
    word = " ".join(text.casefold().rstrip(".").split())
    if (event := EVENTS.get(_SHORT.get(word, word))) is None:
        hint = "; a train that does not stop has a row pass in and a row pass out" * word.startswith("pass")
        raise ValueError(
            f"{shown(text)} is neither arrival nor departure{hint}" if text else "write arrival or departure"
        )
    return event


def parse_mode(text: str) -> str:
    if text.title() not in MODES:
        raise ValueError(f"{shown(text)} is not one of {', '.join(MODES).lower()}")
    return text.title()


def parse_names(text: str) -> tuple[str, ...]:
    return tuple(parse_label(name.strip()) for name in text.split("|") if name.strip())


def split_date(text: str) -> tuple[str, str]:
    """A spreadsheet's `2026-06-03 07:45:00` as its date and its time. The date is blank if there is none."""
    return (match[1], match[2]) if (match := _DATED.fullmatch(text)) else ("", text)


def parse_clock(text: str) -> tuple[int | None, int]:
    """The day, if it is told, and the seconds since its midnight."""
    try:
        day, clock = divmod(parse_time(text), DAY) if text[:1] in "dD" else (None, parse_duration(text))
    except ValueError:
        cause = f"{shown(text)} is not a time such as 07:45, 24:10 or d2 07:45" if text else "a time is missing"
        raise ValueError(cause) from None
    if day is not None and day < 0:
        raise ValueError(f"{shown(text)} is before the first day, d1")
    return day, clock


def parse_km(text: str) -> int:
    if re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", text):
        return parse_whole(text)  # which refuses it, as thousands or decimals
    if not 0 <= (km := parse_decimal(text)) <= MAX_KM:
        raise ValueError(f"{shown(text)} is not from 0 to {MAX_KM:,} km")
    return -(-km // 1)


def parse_day(text: str) -> int | date | None:
    if not text:
        return None
    try:
        if match := _DATE.fullmatch(text):
            parts = [int(part) for part in match.groups() if part]
            return date(*(parts[::-1] if match[9] else parts))
        return parse_whole(text.lstrip("dD"), 0, MAX_DAYS) - 1
    except ValueError:
        raise ValueError(f"{shown(text)} is neither a day from 1 to {MAX_DAYS} nor a date such as 2026-08-26") from None
