"""DISPLIB's JSON files: problems and solutions."""

import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import orjson

from gare.dispatch.model import DelayCost, Event, Operation, Problem, Solution, Use
from gare.dispatch.validation import limit_operations, validate
from gare.errors import Fault, InputError
from gare.io.bulk import collector_paused
from gare.io.faults import MAX_LISTED, Faults, shown, suggestion
from gare.io.jsonfile import MAX_BYTES, parse_json
from gare.io.output import write_atomically
from gare.io.text import read_text

# Not JSON, but what Python writes for a cost that was never worked out.
_NOT_FINITE = re.compile(r'("objective_value"\s*:\s*)(-?Infinity|NaN)')
_PLAIN_KEYS = {"min_duration", "successors", "start_lb", "resources"}


class _Reader:
    """Checks the shape of a document as it is read, and keeps the faults so that they are reported together."""

    def __init__(self, file: str | Path) -> None:
        self.file = str(file)
        self.faults = Faults()

    def fault(self, place: str, cause: str) -> None:
        self.faults.add(Fault(cause, self.file, column=place or None))
        if len(self.faults) >= MAX_LISTED:
            self.faults.raise_any()  # the rest of a large file would take long and tell nothing new

    def fields(self, value: Any, place: str, required: tuple[str, ...], optional: tuple[str, ...]) -> dict[str, Any]:
        if not isinstance(value, dict):
            self.fault(place, f"expected an object with {' and '.join(required)}, found {_described(value)}")
            return {}
        known = required + optional
        for key in value:
            if key not in known:
                advice = suggestion(key, known) or f"; the keys are {', '.join(known)}"
                self.fault(place, f"unknown key {shown(key)}{advice}")
        for key in required:
            if key not in value:
                self.fault(place, f"{key!r} is missing")
        return value

    def items(self, value: Any, place: str) -> Iterator[tuple[Any, str]]:
        if isinstance(value, list):
            yield from ((item, f"{place}[{index}]") for index, item in enumerate(value))
        else:
            self.fault(place, f"expected a list, found {_described(value)}")

    def integer(self, value: Any, place: str) -> int:
        if _is_integer(value):
            return int(value)
        self.fault(place, f"expected an integer of at most 64 bits, found {_described(value)}")
        return 0

    def integers(self, fields: dict[str, Any], place: str, *keys: str) -> list[int]:
        """The fields' values, with 0 for those that are absent."""
        return [self.integer(fields.get(key, 0), f"{place}.{key}") for key in keys]


def _is_integer(value: Any) -> bool:
    return type(value) is int or (type(value) is float and value.is_integer() and abs(value) <= 2**53)


def _described(value: Any) -> str:
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    return f"the text {shown(value)}" if isinstance(value, str) else orjson.dumps(value).decode()


@collector_paused()
def read_problem(path: str | Path) -> Problem:
    """Read and validate a DISPLIB problem."""
    reader = _Reader(path)
    text = read_text(path, MAX_BYTES)
    limit_operations(text.count('"min_duration"'), str(path))  # before parsing takes the memory
    document = parse_json(text, str(path))
    if isinstance(document, dict) and "events" in document and "trains" not in document:
        raise InputError(Fault("this is a solution, and a problem was expected", str(path)))
    fields = reader.fields(document, "", ("trains", "objective"), ())
    trains = tuple(
        tuple(_plain_operation(item[0]) or _operation(reader, *item) for item in reader.items(*train))
        for train in reader.items(fields.get("trains", []), "trains")
    )
    objective = tuple(_cost(reader, *item) for item in reader.items(fields.get("objective", []), "objective"))
    reader.faults.raise_any()
    problem = Problem(trains, objective)
    validate(problem, str(path))
    return problem


def _plain_operation(value: Any) -> Operation | None:
    """A quick way for an operation with nothing to report or to convert, which nearly all are."""
    try:
        duration, successors, start_lb = value["min_duration"], value["successors"], value.get("start_lb", 0)
        resources = value.get("resources", [])
        uses = tuple([Use(use["resource"], use.get("release_time", 0)) for use in resources])
    except (TypeError, KeyError):
        return None
    if not (type(successors) is type(resources) is list and value.keys() <= _PLAIN_KEYS):
        return None
    for (name, release_time), use in zip(uses, resources, strict=True):
        if type(name) is not str or type(release_time) is not int or len(use) > 1 + ("release_time" in use):
            return None
    if {type(duration), type(start_lb), *map(type, successors)} != {int}:
        return None
    return Operation(duration, tuple(successors), uses, start_lb)


def _operation(reader: _Reader, value: Any, place: str) -> Operation:
    fields = reader.fields(value, place, ("min_duration", "successors"), ("start_lb", "start_ub", "resources"))
    duration, start_lb = reader.integers(fields, place, "min_duration", "start_lb")
    start_ub = None if fields.get("start_ub") is None else reader.integer(fields["start_ub"], f"{place}.start_ub")
    successors = [reader.integer(*item) for item in reader.items(fields.get("successors", []), f"{place}.successors")]
    uses = [_use(reader, *item) for item in reader.items(fields.get("resources", []), f"{place}.resources")]
    return Operation(duration, tuple(successors), tuple(uses), start_lb, start_ub)


def _use(reader: _Reader, value: Any, place: str) -> Use:
    fields = reader.fields(value, place, ("resource",), ("release_time",))
    name = fields.get("resource", "")
    if not isinstance(name, str):
        reader.fault(f"{place}.resource", f"expected a name in quotes, found {_described(name)}")
    return Use(name, *reader.integers(fields, place, "release_time"))


def _cost(reader: _Reader, value: Any, place: str) -> DelayCost:
    fields = reader.fields(value, place, ("type", "train", "operation"), ("threshold", "coeff", "increment"))
    if fields.get("type", "op_delay") != "op_delay":
        reader.fault(f"{place}.type", f'the only type is "op_delay", found {_described(fields["type"])}')
    return DelayCost(*reader.integers(fields, place, *DelayCost._fields))


@collector_paused()
def read_solution(path: str | Path) -> Solution:
    """Read a DISPLIB solution. Whether its events make sense is for the checker to say."""
    reader = _Reader(path)
    document = parse_json(_NOT_FINITE.sub(r'\1"\2"', read_text(path, MAX_BYTES)), str(path))
    if isinstance(document, dict) and "trains" in document and "events" not in document:
        raise InputError(Fault("this is a problem, and a solution was expected", str(path)))
    fields = reader.fields(document, "", ("events",), ("objective_value",))
    events = tuple(
        Event(*reader.integers(reader.fields(value, place, Event._fields, ()), place, *Event._fields))
        for value, place in reader.items(fields.get("events", []), "events")
    )
    reader.faults.raise_any()
    return Solution(events, _stated(fields["objective_value"], reader.file) if "objective_value" in fields else None)


def _stated(value: Any, file: str) -> int | None:
    """The events decide the cost, so what the file says of it is never a fault."""
    if _is_integer(value):
        return int(value)
    warnings.warn(f"{file}: objective_value is {_described(value)}, not an integer; it is ignored", stacklevel=1)
    return None


def write_solution(solution: Solution, path: str | Path) -> None:
    """Write a DISPLIB solution, one event a line."""
    stated = "" if solution.objective_value is None else f'"objective_value": {solution.objective_value}, '
    write_atomically(path, f'{{{stated}"events": {_lines([event._asdict() for event in solution.events])}}}\n')


def write_problem(problem: Problem, path: str | Path) -> None:
    """Write a DISPLIB problem, one operation a line."""
    trains = ", ".join(_lines([_operation_fields(operation) for operation in train]) for train in problem.trains)
    objective = _lines([{"type": "op_delay", **cost._asdict()} for cost in problem.objective])
    write_atomically(path, f'{{"trains": [{trains}], "objective": {objective}}}\n')


def _operation_fields(operation: Operation) -> dict[str, Any]:
    fields: dict[str, Any] = {"min_duration": operation.min_duration, "successors": operation.successors}
    if operation.start_lb:
        fields["start_lb"] = operation.start_lb
    if operation.start_ub is not None:
        fields["start_ub"] = operation.start_ub
    if operation.resources:
        fields["resources"] = [use._asdict() for use in operation.resources]
    return fields


def _lines(objects: list[dict[str, Any]]) -> str:
    return "[" + ",".join(f"\n  {orjson.dumps(each).decode()}" for each in objects) + "\n]"
