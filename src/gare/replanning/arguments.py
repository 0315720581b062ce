"""What a re-plan must leave alone, from a caller's values or a command's. A wrong value raises InputError."""

import reprlib
from collections.abc import Iterable, Set

from gare.errors import Fault, InputError
from gare.io.faults import Faults, shown, suggestion
from gare.io.text import composed
from gare.io.times import format_time
from gare.model import Instance
from gare.replanning.clock import Clock
from gare.runtime.arguments import whole_number


def checked_now(name: str, value: object, instance: Instance) -> int | None:
    """A time such as `d3 05:30:00`, one of the day if there is only one, or seconds from the horizon's start."""
    if value is None:
        return None
    now = _time(name, value, instance) if isinstance(value, str) else whole_number(name, value)
    if not 0 <= now <= instance.horizon_end:
        horizon = f"{format_time(0)} to {format_time(instance.horizon_end)}"
        raise InputError(Fault(f"{format_time(now)} is outside the horizon, {horizon}", name))
    return now


def checked_keep(name: str, value: object, instance: Instance, unchanged: Instance) -> frozenset[str]:
    """One train's name, or several."""
    names = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    if wrong := [each for each in names if not isinstance(each, str)]:
        raise InputError(f"{name} must be the names of trains, not {reprlib.repr(wrong[0])}")
    trains = [composed(str(each)) for each in names]
    known, formerly, faults = instance.trains, unchanged.trains, Faults()
    for train in trains:
        if train not in known:
            faults.add(Fault(_why_unknown(train, formerly, unchanged), name))
    faults.raise_any()
    return frozenset(trains)


def _time(name: str, text: str, instance: Instance) -> int:
    try:
        return Clock(instance).read(text.strip())
    except ValueError as error:
        raise InputError(Fault(str(error), name)) from None


def _why_unknown(train: str, trains: Set[str], unchanged: Instance) -> str:
    if train in trains:
        return f"the arrival of {shown(train)} is cancelled, so it cannot be kept"
    if train in unchanged.arrivals:
        return f"{shown(train)} is an arrival; its train is {shown(unchanged.arrivals[train].train)}"
    return f"there is no train {shown(train)}{suggestion(train, trains)}"
