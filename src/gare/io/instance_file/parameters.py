"""parameters.csv, and the overrides of `--set`."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from gare.errors import Fault
from gare.io.faults import shown, suggestion
from gare.io.instance_file.layout import MAX_COST, MAX_DAYS, MAX_OPERATION_TIME
from gare.io.instance_file.sheets import Sheets, duration_up_to
from gare.io.numbers import format_decimal, parse_decimal, parse_whole
from gare.io.times import format_duration, parse_duration
from gare.model import Parameters

DEFAULT_UNCOVERED_COST = 1000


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
_BY_LOWER_CASE = {name.lower(): name for name in PARAMETERS}


def read_parameters(sheets: Sheets, overrides: Mapping[str, str]) -> Parameters:
    """With a fault, a value is 0, and nbDays the most there can be: no time is then out of the horizon by its fault."""
    table = sheets["parameters"]
    rows = zip(table.cells["parameterName"], table.cells["value"], table.lines, strict=True)
    given = _by_name(sheets, [(name, text, Fault("", table.file, line, "parameterName")) for name, text, line in rows])
    given |= _by_name(
        sheets, [(name.strip(), str(text).strip(), Fault("", "--set")) for name, text in overrides.items()]
    )
    values: dict[str, Any] = {parameter.field: 0 for parameter in PARAMETERS.values()} | {"days": MAX_DAYS}
    for name, parameter in PARAMETERS.items():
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
        else:
            sheets.faults.add(Fault(f"the parameter {name} is missing", table.file))
    return Parameters(**values)


def _by_name(sheets: Sheets, entries: list[tuple[str, str, Fault]]) -> dict[str, tuple[str, Fault]]:
    given: dict[str, tuple[str, Fault]] = {}
    for written, text, place in entries:
        name = _BY_LOWER_CASE.get(written.lower())
        if name is None:
            hint = suggestion(written, PARAMETERS) or f"; the parameters are {', '.join(PARAMETERS)}"
            sheets.faults.add(place._replace(cause=f"unknown parameter {shown(written)}{hint}"))
        elif name in given:
            sheets.faults.add(place._replace(cause=f"{name} is given twice"))
        else:
            given[name] = (text, place)
    return given
