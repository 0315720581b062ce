"""parameters.csv, and the overrides of `--set`."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from gare.errors import Fault
from gare.io.faults import shown, suggestion
from gare.io.instance_file.layout import MAX_COST, MAX_DAYS, MAX_HOLD, MAX_OPERATION_TIME
from gare.io.instance_file.sheets import Sheets, duration_up_to
from gare.io.numbers import format_decimal, parse_decimal, parse_whole
from gare.io.tables import refuse_other_version
from gare.io.times import format_duration, parse_duration, parse_span
from gare.model import Parameters

DEFAULT_UNCOVERED_COST = 1000
DEFAULT_HOLD_COST = 1
OPERATING_VERSION = "operatingVersion", 1  # of the tables and parameters that the challenge lacks


class Parameter(NamedTuple):
    field: str
    parse: Callable[[str], Any]
    format: Callable[[Any], str]


def _parse_cost(text: str) -> Fraction:
    cost = parse_decimal(text)
    if not 0 <= cost <= MAX_COST:
        raise ValueError(
            f"{shown(text)} is negative" if cost < 0 else f"{shown(text)} is past the limit of {MAX_COST:,}"
        )
    return cost


def _parse_short_time(text: str) -> int:
    """Also `5 min`. With one colon, 05:00 would be five hours, which nobody means here."""
    if (seconds := parse_span(text)) > MAX_HOLD:
        raise ValueError(f"{shown(text)} is past the limit of {format_duration(MAX_HOLD)}")
    return seconds


def _parse_switch(text: str) -> bool:
    if text.lower() not in ("1", "true", "yes", "0", "false", "no"):
        raise ValueError(f"expected 1 or 0, found {shown(text)}")
    return text.lower() in ("1", "true", "yes")


_switch = partial(Parameter, parse=_parse_switch, format=lambda value: str(int(value)))
_time = partial(Parameter, parse=duration_up_to(MAX_OPERATION_TIME), format=format_duration)
_cost = partial(Parameter, parse=_parse_cost, format=format_decimal)

PARAMETERS = {
    "junTime": _time("junction_time"),
    "disjTime": _time("disjunction_time"),
    "revTime": _time("reversal_time"),
    "minAsbTime": _time("min_assembly_time"),
    "junCost": _cost("junction_cost"),
    "disjCost": _cost("disjunction_cost"),
    "remDCost": _cost("km_left_cost"),
    "remTCost": _cost("seconds_left_cost"),
    "platAsgCost": _cost("platform_cost"),
    "dwellCost": _cost("dwell_cost"),
    "reuseCost": _cost("reuse_cost"),
    "minResTime": _time("min_stay"),
    "maxDwellTime": Parameter("max_dwell", parse_duration, format_duration),
    "nbDays": Parameter("days", partial(parse_whole, low=1, high=MAX_DAYS), str),
    "maxMaint": Parameter("max_maintenances", parse_whole, str),
    "uncovCost": _cost("uncovered_cost"),
}
OPERATING_PARAMETERS = {
    "maxHold": Parameter("max_hold", _parse_short_time, format_duration),
    "holdCost": _cost("hold_cost"),
    "moveCost": _cost("move_cost"),
    "minTurnTime": Parameter("min_turnaround", _parse_short_time, format_duration),
    "freeStanding": _switch("free_standing"),
    "pricesByService": _switch("by_service"),
}
_ALL = PARAMETERS | OPERATING_PARAMETERS
_BY_LOWER_CASE = {name.lower(): name for name in (*_ALL, OPERATING_VERSION[0])}


def read_parameters(sheets: Sheets, overrides: Mapping[str, str]) -> Parameters:
    """With a fault, a value is 0, and nbDays the most there can be: no time is then out of the horizon by its fault."""
    table = sheets["parameters"]
    rows = zip(table.cells["parameterName"], table.cells["value"], table.lines, strict=True)
    given = _by_name(sheets, [(name, text, Fault("", table.file, line, "parameterName")) for name, text, line in rows])
    given |= _by_name(
        sheets, [(name.strip(), str(text).strip(), Fault("", "--set")) for name, text in overrides.items()]
    )
    if OPERATING_VERSION[0] in given:
        text, place = given[OPERATING_VERSION[0]]
        refuse_other_version(text, OPERATING_VERSION[1], "operating rules", place._replace(column=None))
    values: dict[str, Any] = {parameter.field: 0 for parameter in PARAMETERS.values()} | {"days": MAX_DAYS}
    for name, parameter in _ALL.items():
        if name in given:
            text, place = given[name]
            try:
                values[parameter.field] = parameter.parse(text)
            except ValueError as error:
                sheets.faults.add(place._replace(cause=f"{name}: {error}", column=place.column and "value"))
        elif name == "uncovCost":
            values[parameter.field] = Fraction(DEFAULT_UNCOVERED_COST)
            cause = f"uncovCost is missing; it is taken as {DEFAULT_UNCOVERED_COST} (change it with --set uncovCost=N)"
            sheets.slip(name, Fault(cause, table.file))
        elif name == "holdCost" and values.get("max_hold"):
            values[parameter.field] = Fraction(DEFAULT_HOLD_COST)
            cause = f"holdCost is missing; it is taken as {DEFAULT_HOLD_COST} (change it with --set holdCost=N)"
            sheets.slip(name, Fault(cause, table.file))
        elif name in PARAMETERS:
            sheets.faults.add(Fault(f"the parameter {name} is missing", table.file))
    return Parameters(**values)


def _by_name(sheets: Sheets, entries: list[tuple[str, str, Fault]]) -> dict[str, tuple[str, Fault]]:
    given: dict[str, tuple[str, Fault]] = {}
    for written, text, place in entries:
        name = _BY_LOWER_CASE.get(written.lower())
        if name is None:
            hint = suggestion(written, _ALL) or f"; the parameters are {', '.join(_ALL)}"
            sheets.faults.add(place._replace(cause=f"unknown parameter {shown(written)}{hint}"))
        elif name in given:
            sheets.faults.add(place._replace(cause=f"{name} is given twice"))
        else:
            given[name] = (text, place)
    return given
