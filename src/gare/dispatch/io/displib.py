"""DISPLIB's JSON files: problems and solutions."""

import re
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import orjson

from gare.dispatch import validation
from gare.dispatch.model import DelayCost, DispatchProblem, Operation, Solution
from gare.errors import Fault, InputError
from gare.io.bulk import collector_paused
from gare.io.jsonfile import MAX_BYTES, parse_json
from gare.io.output import write_atomically
from gare.io.schema import Schema, described, format_path, one_of, optional, table, then, validated, whole
from gare.io.text import read_text

# Not JSON, but what Python writes for a cost that was never worked out.
_NOT_FINITE = re.compile(r'("objective_value"\s*:\s*)(-?Infinity|NaN)')


def _object(kind: Any, **keys: Schema) -> Schema:
    """A JSON object that becomes one of the model's classes. A key may be left out where the class has a default."""
    defaults = {"objective_value": None} if kind is Solution else getattr(kind, "_field_defaults", {})
    keys |= {key: optional(keys[key], default) for key, default in defaults.items()}
    if kind is DelayCost:
        return then(table("an object", type=one_of("op_delay"), **keys), lambda own: kind(*map(own.get, kind._fields)))
    return then(table("an object", **keys), lambda own: kind(**own))


def _read(schema: Schema, document: object, file: str, size: int) -> Any:
    return validated(schema, document, lambda path, cause: Fault(cause, file, column=format_path(path) or None), size)


@collector_paused()
def read_problem(path: str | Path) -> DispatchProblem:
    """Read and validate a DISPLIB problem."""
    text, file = read_text(path, MAX_BYTES), str(path)
    validation.limit_operations(text.count('"min_duration"'), file)  # before parsing takes the memory
    document = parse_json(text, file)
    if isinstance(document, dict) and "events" in document and "trains" not in document:
        raise InputError(Fault("this is a solution, and a problem was expected", file))
    problem: DispatchProblem = _read(validation.problem_schema(_object, whole), document, file, len(text))
    validation.ensure_consistent(problem, file)
    return problem


@collector_paused()
def read_solution(path: str | Path) -> Solution:
    """Read a DISPLIB solution. Whether its events make sense is for the checker to say."""
    text = _NOT_FINITE.sub(r'\1"\2"', read_text(path, MAX_BYTES))
    document = parse_json(text, str(path))
    if isinstance(document, dict) and "trains" in document and "events" not in document:
        raise InputError(Fault("this is a problem, and a solution was expected", str(path)))
    solution: Solution = _read(validation.solution_schema(_object, whole), document, str(path), len(text))
    if "objective_value" not in document:
        return solution
    return replace(solution, objective_value=_stated(document["objective_value"], str(path)))


def _stated(value: Any, file: str) -> int | None:
    """The events decide the cost, so what the file says of it is never a fault."""
    if type(value) is int or (type(value) is float and value.is_integer() and abs(value) <= 2**53):
        return int(value)
    warnings.warn(f"{file}: objective_value is {described(value)}, not an integer; it is ignored", stacklevel=1)
    return None


def write_solution(solution: Solution, path: str | Path) -> None:
    """Write a DISPLIB solution, one event a line."""
    validation.validate_solution(solution)
    stated = "" if solution.objective_value is None else f'"objective_value": {solution.objective_value}, '
    write_atomically(path, f'{{{stated}"events": {_lines([event._asdict() for event in solution.events])}}}\n')


def write_problem(problem: DispatchProblem, path: str | Path) -> None:
    """Write a DISPLIB problem, one operation a line."""
    validation.validate(problem)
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
