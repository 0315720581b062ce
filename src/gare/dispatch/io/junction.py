"""A junction of `gare saturate`, a timetable and the trains' delays, as a dispatching problem."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from gare.dispatch.model import DelayCost, DispatchProblem, Operation, Use
from gare.dispatch.validation import limit_operations, validate
from gare.errors import Fault
from gare.io.faults import Faults, shown, suggestion
from gare.io.numbers import parse_whole
from gare.io.tables import Row, parse_name, parse_table, parses
from gare.io.text import read_text
from gare.io.times import parse_duration
from gare.saturation.io.junction import read_junction
from gare.saturation.io.timetable import read_timetable
from gare.saturation.model import Flow, Junction, JunctionTrain, Route, Timetable

MAX_WEIGHT = 10**6

_ALIASES = {
    "train": "train_id train_number train_no id name",
    "delay": "delay_s delay_seconds seconds lateness late",
    "weight": "cost_per_second",
}


class EntryDelay(NamedTuple):
    """How late a train reaches the junction, and what each second of delay costs when it leaves."""

    seconds: int = 0
    weight: int = 1


class Conversion(NamedTuple):
    """For each train of the problem: its id, and the operation at which each of its routes begins."""

    problem: DispatchProblem
    ids: tuple[str, ...]
    routes: tuple[dict[str, int], ...]


def read_disturbance(
    junction_path: str | Path, timetable_path: str | Path, delays_path: str | Path | None
) -> Conversion:
    """Read the three files and convert them. With no delays file, every train comes on time."""
    junction, timetable = read_junction(junction_path), read_timetable(timetable_path)
    faults = Faults()
    for number, train in enumerate(timetable):
        if train.route not in junction.routes:
            cause = f"the junction has no route {shown(train.route)}{suggestion(train.route, junction.routes)}"
            faults.add(Fault(cause, str(timetable_path), column=f"trains[{number + 1}].route"))
        if train.start < 0:
            faults.add(Fault(f"{train.start} is negative", str(timetable_path), column=f"trains[{number + 1}].start"))
    delays = {} if delays_path is None else _read_delays(delays_path, timetable, faults)
    faults.raise_any()
    limit_operations(
        sum(_operations(junction, junction.line_of(train.route)) for train in timetable), str(timetable_path)
    )
    conversion = convert(junction, timetable, delays)
    validate(conversion.problem, str(timetable_path))
    return conversion


def _read_delays(path: str | Path, timetable: Timetable, faults: Faults) -> dict[str, EntryDelay]:
    known = {train.id for train in timetable}

    def is_row(row: Row) -> bool:
        """A mistyped train counts too, unless it is a mere word, as in the title `Week,23`."""
        return row["train"] in known or (parses(_parse_delay, row["delay"]) and not row["train"].isalpha())

    table = parse_table(
        read_text(path), str(path), ["train", "delay"], ["weight"], faults, aliases=_ALIASES, is_row=is_row
    )
    names = table.column("train", parse_name, "")
    seconds = table.column("delay", _parse_delay, 0)
    weights = table.column("weight", lambda text: parse_whole(text, 0, MAX_WEIGHT) if text else 1, 1)
    delays: dict[str, EntryDelay] = {}
    for line, name, delay, weight in zip(table.lines, names, seconds, weights, strict=True):
        if name and name not in known:
            table.fault(line, "train", f"the timetable has no train {shown(name)}{suggestion(name, known)}")
        elif name and name in delays:
            table.fault(line, "train", f"{shown(name)} has a delay on an earlier line")
        delays[name] = EntryDelay(delay, weight)
    return delays


def _parse_delay(text: str) -> int:
    return parse_duration(text) if ":" in text else parse_whole(text)


def convert(junction: Junction, timetable: Timetable, delays: Mapping[str, EntryDelay]) -> Conversion:
    """A train may take any route of its line, and wait before the junction or at any signal in it."""
    trains, routes, objective = [], [], []
    for number, train in enumerate(timetable):
        delay = delays.get(train.id, EntryDelay())
        operations, entries = _train(junction, train, delay.seconds)
        due = train.start + sum(section.running for section in junction.routes[train.route].sections)
        trains.append(operations)
        routes.append(entries)
        objective.append(DelayCost(number, len(operations) - 1, threshold=due, coeff=delay.weight))
    return Conversion(
        DispatchProblem(tuple(trains), tuple(objective)), tuple(train.id for train in timetable), tuple(routes)
    )


def _operations(junction: Junction, line: Flow) -> int:
    return 2 + sum(1 + len(junction.routes[name].sections) for name in line.routes)


def _train(junction: Junction, train: JunctionTrain, delay: int) -> tuple[tuple[Operation, ...], dict[str, int]]:
    """An operation for the approach, one for each track circuit of each route, and one for the exit."""
    line = junction.line_of(train.route)
    headway = Use(_line_resource(junction, line.name), line.headway)
    last = _operations(junction, line) - 1
    operations: list[Operation] = []
    entries = {}
    for name in line.routes:
        route = junction.routes[name]
        entries[name] = len(operations) + 1
        # The line's headway runs from the instant of entry, which has an operation of its own.
        held = tuple(Use(use.resource) for use in _held(route, 0))
        operations.append(Operation(0, (len(operations) + 2,), (headway, *held), start_lb=train.start + delay))
        for index, section in enumerate(route.sections):
            successor = last if index == len(route.sections) - 1 else len(operations) + 2
            operations.append(Operation(section.running, (successor,), _held(route, index)))
    return (Operation(0, tuple(entries.values())), *operations, Operation(0, ())), entries


def _line_resource(junction: Junction, line: str) -> str:
    """A name that no track circuit has."""
    name = f"line {line}"
    while name in junction.circuits:
        name = "·" + name
    return name


def _held(route: Route, head: int) -> tuple[Use, ...]:
    """The circuits that a train blocks with its head in this section (equations 5 to 8 of the saturation paper).

    They are those that its tail has yet to clear, its own, and those that the signals reserve ahead.
    """
    sections = route.sections
    uses = [Use(sections[head].circuit, sections[head].clearing)]
    run = 0
    for behind in range(head - 1, -1, -1):
        run += sections[behind + 1].running
        if sections[behind].clearing > run:
            uses.append(Use(sections[behind].circuit, sections[behind].clearing - run))
    furthest = sections[head].block + route.aspects - 2
    return (*uses, *(Use(section.circuit) for section in sections[head + 1 :] if section.block <= furthest))
