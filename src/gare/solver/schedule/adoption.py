"""From the events of a feasible plan, ours or not, to itineraries."""

import struct
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from gare.model import DAY, Event, EventType, Gate, Plan
from gare.solver.data.constants import NO_MOVE, SERVICES
from gare.solver.data.graph import Link
from gare.solver.data.traffic import Unit
from gare.solver.schedule.records import Record, Recorder
from gare.solver.schedule.schedule import Schedule


class MoveRow(NamedTuple):
    numbers: tuple[int, ...]  # as in a record's shape
    path: bytes | None
    flip: int


NO_ROW = MoveRow((NO_MOVE,), None, 1)


def adopt(schedule: Schedule, plan: Plan) -> int:
    """Book the plan's trains in an empty schedule. Returns how many it could not take.

    The solver splits a convoy on entry and joins one before exit. A train whose operations fit only in another
    order, or that stays somewhere for no time, is left out for the search to route again.
    """
    reader = EventReader(schedule)
    used = (unit for unit in schedule.problem.units if plan.schedules.get(unit.name))
    lost = Recorder(schedule).book({unit.index: reader.record(unit, plan.schedules[unit.name]) for unit in used})
    schedule.commit()
    return len(lost)


class EventReader:
    def __init__(self, schedule: Schedule) -> None:
        self.problem = schedule.problem
        self.conflicts = schedule.ledger.conflicts
        self.serials: dict[object, int] = {}
        self.departures = {departure.name: departure for departure in self.problem.departures}

    def record(self, unit: Unit, events: Sequence[Event]) -> Record:
        moves = self._moves(unit, events)
        stays: list[list[int]] = []
        departure = -1
        for event in events:
            if (stop := self.problem.graph.stops.get(event.resource)) is None:
                continue
            match event.type:
                case EventType.ENTER_RESOURCE:
                    rank = stays[-1][2] * moves[len(stays)].flip if stays else unit.position * stop.turned
                    stays.append([stop.index, rank, rank, 0, 0])
                case EventType.END_JUNCTION | EventType.END_DISJUNCTION:
                    before = f"+{event.complement}+".partition(f"+{unit.name}+")[0]
                    stays[-1][2] = before.count("+") * stop.turned
                case EventType.BEGIN_MAINTENANCE:
                    stays[-1][3:] = SERVICES[event.complement], event.time // DAY
                case EventType.DEPARTURE:
                    departure = self.departures[event.complement].index
                    stays[-1][2] = self.departures[event.complement].position * stop.turned
        shape = [number for move, stay in zip(moves, [*stays, []], strict=True) for number in (*move.numbers, *stay)]
        return departure, struct.pack(f"<{len(shape)}i", *shape), tuple(move.path for move in moves)

    def _moves(self, unit: Unit, events: Sequence[Event]) -> list[MoveRow]:
        passes = [e for e in events if e.type in (EventType.ENTER_RESOURCE, EventType.EXIT_RESOURCE)]
        stops = self.problem.graph.stops
        departs = passes[-1].resource not in stops
        ends: list[Event | None] = [*([None] if unit.start is None else []), *passes, *([None] if departs else [])]
        moves = [] if unit.start is None else [NO_ROW]
        crossed: list[tuple[Link, Event]] = []
        convoys = self._convoys(unit, events)
        for left, entered in list(pairwise(ends))[unit.start is not None :: 2]:
            event = entered or left
            assert event
            crossed.append(((_gate(left), _gate(entered)), event))
            if entered is None or entered.resource in stops:
                moves.append(self._move(crossed, convoys[len(moves)]))
                crossed = []
        return moves if departs else [*moves, NO_ROW]

    def _convoys(self, unit: Unit, events: Sequence[Event]) -> list[str]:
        """By move, a name for the convoy that takes it. Not by time, since moves and couplings may take none."""
        convoys = [(unit.joint or [unit])[0].name]
        for event in events:
            if event.type is EventType.ENTER_RESOURCE and event.resource in self.problem.graph.stops:
                convoys.append(convoys[-1])
            elif event.type in (EventType.END_JUNCTION, EventType.END_DISJUNCTION):
                convoys[-1] = event.complement
        return convoys

    def _move(self, crossed: list[tuple[Link, Event]], convoy: str) -> MoveRow:
        """Each link comes with the event that enters what lies beyond it, or else with the last exit."""
        gates, events = [link for link, _ in crossed], [event for _, event in crossed]
        chain = tuple(self.problem.graph.connector_of[link][0] for link in gates)
        corridor = self.problem.corridors.along(chain, tuple(end.time - start.time for start, end in pairwise(events)))
        path = self.conflicts.path_by(corridor, gates, [event.complement for event in events[:-1]])
        time, serial = events[0].time, 0
        if corridor.origin.wide and corridor.target.wide:  # between two yards, several convoys may go as one would
            serial = self.serials.setdefault((corridor, time, path, convoy), -1 - len(self.serials))
        return MoveRow((corridor.index, time, serial), path, corridor.flip)


def _gate(event: Event | None) -> Gate | None:
    return event and Gate(event.resource, event.gate[0], int(event.gate[1:]))
