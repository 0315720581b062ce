"""From a feed's Traffic to a file that gives the same again."""

from gare.builder.timetable_file.cells import AND, EVENTS, NO_TRAIN
from gare.builder.timetable_file.heading import Heading
from gare.builder.timetable_file.midnight import NIGHT_ENDS
from gare.builder.traffic import LISTING, TimetabledCall, Traffic, Turn
from gare.io.tables import format_table
from gare.io.times import format_duration, format_time
from gare.model import DAY, Fixed

_WORDS = {meaning: word for word, meaning in EVENTS.items()}


def format_timetable(traffic: Traffic) -> str:
    """In time order, with blank columns for what a feed cannot tell."""
    passes = {call: [turn] for turn in traffic.passes for call in turn[:2]}
    turns, names = traffic.turns_by_call() | passes, {(call.train, call.arrives) for call in traffic.moves}
    rows = [
        _row(call, call in passes, turns.get(call, []), (call.train, not call.arrives) in names)
        for call in sorted(traffic.moves, key=lambda call: call.time)
    ]
    heading = Heading(station=traffic.station, first=traffic.first, days=traffic.days)
    return format_table(heading.cells(), [rows[0], *(row.values() for row in rows)])


def format_clock(day: int, time: int) -> str:
    """An early time names its day, since the order of the rows must not decide it."""
    return format_time(time) if time - day * DAY < NIGHT_ENDS else format_duration(time - day * DAY)


def _row(call: TimetabledCall, passes: bool, turns: list[Turn], has_namesake: bool) -> dict[str, object]:
    partners = AND.join(turn.other(call).train for turn in turns)
    is_renamed = any(turn.arrival.train != turn.departure.train for turn in turns)
    return {
        "train": call.train,
        "event": _WORDS[call.arrives, passes],
        "day": call.day + 1,
        "time": format_clock(call.day, call.time),
        "platform": call.platform,
        "line": LISTING.join(call.places[:1]),
        "service": LISTING.join(call.services[:1]),
        "units": "",
        "stock": "",
        "turnaround": partners or NO_TRAIN * has_namesake,
        "pin": Fixed.THROUGH if is_renamed and all(turn.through for turn in turns) else "",
        "km": call.km,
        "trip_time": format_duration(call.seconds),
        "mode": call.mode.lower(),
        "bearing": call.bearing,
        "heading": call.heading,
        "also_called": LISTING.join(call.services[1:]),
        "beyond": LISTING.join(call.places[1:]),
    }
