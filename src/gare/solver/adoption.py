"""From the events of a feasible plan, ours or not, to routes."""

import struct
from collections.abc import Sequence
from itertools import pairwise

from gare.model import DAY, Event, EventType, Gate, Plan
from gare.solver.constants import NO_RUN, SERVICES
from gare.solver.occupancy.records import Record, Recorder
from gare.solver.occupancy.schedule import Schedule
from gare.solver.problem import Problem
from gare.solver.station.graph import Link
from gare.solver.traffic import Unit

RunRow = tuple[int, int, int]  # as in a record


def adopt(schedule: Schedule, plan: Plan) -> int:
    """Book the plan's trains in an empty schedule. Returns how many it could not take.

    The solver splits a convoy on entry and joins one before exit. A train whose operations fit only in another
    order, or that stays somewhere for no time, is left out for the search to route again.
    """
    reader = Reader(schedule.problem)
    used = (unit for unit in schedule.problem.units if plan.schedules.get(unit.name))
    lost = Recorder(schedule).book({unit.index: reader.record(unit, plan.schedules[unit.name]) for unit in used})
    schedule.commit()
    return len(lost)


class Reader:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.serials: dict[object, int] = {}
        self.departures = {departure.name: departure for departure in problem.departures}
        self.links: dict[Link, tuple[int, int]] = {
            link: (index, number)
            for index, connector in enumerate(problem.graph.connectors)
            for number, link in enumerate(connector.links)
        }

    def record(self, unit: Unit, events: Sequence[Event]) -> Record:
        links = bytearray()
        runs = self._runs(unit, events, links)
        stays: list[list[int]] = []
        departure = -1
        for event in events:
            if (stop := self.problem.graph.stops.get(event.resource)) is None:
                continue
            match event.type:
                case EventType.ENTER_RESOURCE:
                    run = runs[len(stays)]
                    flip = self.problem.corridors.all[run[0]].flip if run else 1
                    rank = stays[-1][2] * flip if stays else unit.position * stop.turned
                    stays.append([stop.index, rank, rank, 0, 0])
                case EventType.END_JUNCTION | EventType.END_DISJUNCTION:
                    before = f"+{event.complement}+".partition(f"+{unit.name}+")[0]
                    stays[-1][2] = before.count("+") * stop.turned
                case EventType.BEGIN_MAINTENANCE:
                    stays[-1][3:] = SERVICES[event.complement], event.time // DAY
                case EventType.DEPARTURE:
                    departure = self.departures[event.complement].index
                    stays[-1][2] = self.departures[event.complement].position * stop.turned
        shape = [number for run, stay in zip(runs, [*stays, []], strict=True) for number in (*(run or [NO_RUN]), *stay)]
        return departure, struct.pack(f"<{len(shape)}i", *shape), bytes(links)

    def _runs(self, unit: Unit, events: Sequence[Event], taken: bytearray) -> list[RunRow | None]:
        """Their links are appended to `taken`."""
        passes = [e for e in events if e.type in (EventType.ENTER_RESOURCE, EventType.EXIT_RESOURCE)]
        stops = self.problem.graph.stops
        departs = passes[-1].resource not in stops
        ends: list[Event | None] = [*([None] if unit.start is None else []), *passes, *([None] if departs else [])]
        runs: list[RunRow | None] = [] if unit.start is None else [None]
        crossed: list[tuple[int, int, int]] = []
        convoys = self._convoys(unit, events)
        for left, entered in list(pairwise(ends))[unit.start is not None :: 2]:
            event = left or entered
            assert event
            crossed.append((*self.links[_gate(left), _gate(entered)], event.time))
            if entered is None or entered.resource in stops:
                chain, links, times = zip(*crossed, strict=True)
                runs.append(self._run(chain, times[0], links, convoys[len(runs)]))
                taken.extend(links)
                crossed = []
        return runs if departs else [*runs, None]

    def _convoys(self, unit: Unit, events: Sequence[Event]) -> list[str]:
        """By run, a name for the convoy that takes it. Not by time, since runs and couplings may take none."""
        convoys = [(unit.joint or [unit])[0].name]
        for event in events:
            if event.type is EventType.ENTER_RESOURCE and event.resource in self.problem.graph.stops:
                convoys.append(convoys[-1])
            elif event.type in (EventType.END_JUNCTION, EventType.END_DISJUNCTION):
                convoys[-1] = event.complement
        return convoys

    def _run(self, chain: tuple[int, ...], time: int, links: tuple[int, ...], convoy: str) -> RunRow:
        """Between two yards, several convoys may take the same links at the same time."""
        corridor = self.problem.corridors.along(chain)
        if not (corridor.origin.wide and corridor.target.wide):
            return corridor.index, time, 0
        return corridor.index, time, self.serials.setdefault((chain, time, links, convoy), -1 - len(self.serials))


def _gate(event: Event | None) -> Gate | None:
    return event and Gate(event.resource, event.gate[0], int(event.gate[1:]))
