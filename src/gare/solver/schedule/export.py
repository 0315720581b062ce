"""From itineraries to the events of a plan."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from gare.model import Event, EventType, Gate, Plan
from gare.solver.data.constants import SERVICES
from gare.solver.data.graph import Link
from gare.solver.data.itinerary import Itinerary, Move, Stay
from gare.solver.schedule.schedule import Schedule

ENTER, EXIT = EventType.ENTER_RESOURCE, EventType.EXIT_RESOURCE
_SERVICE_NAMES = {service: name for name, service in SERVICES.items()}


def to_plan(schedule: Schedule) -> Plan:
    writer = EventWriter(schedule)
    return Plan({itinerary.unit.name: writer.events(itinerary) for itinerary in schedule.ledger.booked()})


class EventWriter:
    def __init__(self, schedule: Schedule) -> None:
        self.parameters = schedule.parameters
        self.given = schedule.problem.instance.parameters  # whose couplings may take no time at all
        self.conflicts = schedule.ledger.conflicts
        # By move, since the trains of a convoy share them:
        self.gates: dict[Move, list[Link]] = {}
        self.crossings: dict[Move | None, list[Event]] = {None: []}

    def events(self, itinerary: Itinerary) -> tuple[Event, ...]:
        events = list(self._move(itinerary.first.in_move))
        for stay in itinerary.stays:
            events += self._stay(itinerary, stay)
            events += self._move(stay.out_move)
        enter = Event(events[0].time, EventType.ENTER_SYSTEM, events[0].resource)
        return (enter, *events, Event(events[-1].time, EventType.EXIT_SYSTEM, events[-1].resource))

    def _gates(self, move: Move) -> list[Link]:
        if move not in self.gates:
            self.gates[move] = self.conflicts.gates_of(move)
        return self.gates[move]

    def _gate(self, move: Move | None, end: int) -> str:
        """The stop's gate at a move's start (0) or end (-1)."""
        gate = move and self._gates(move)[end][end]
        return _label(gate) if gate else ""

    def _move(self, move: Move | None) -> list[Event]:
        if move is not None and move not in self.crossings:
            events = self.crossings[move] = []
            steps = zip(move.corridor.steps, self.conflicts.routes_of(move), pairwise(self._gates(move)), strict=True)
            for step, route, ((_, way_in), (way_out, _)) in steps:
                assert way_in and way_out
                time, name = move.time + step.offset, way_in.resource
                events += (
                    Event(time, ENTER, name, _label(way_in), route),
                    Event(time + step.travel, EXIT, name, _label(way_out)),
                )
        return self.crossings[move]

    def _stay(self, itinerary: Itinerary, stay: Stay) -> Iterator[Event]:
        name = stay.stop.name
        yield Event(stay.enter, ENTER, name, self._gate(stay.in_move, -1))
        if stay is itinerary.first and itinerary.unit.arrival:
            yield Event(stay.enter, EventType.ARRIVAL, name, "", itinerary.unit.arrival)
        yield from self.operations(stay)
        if stay is itinerary.last and itinerary.departure:
            yield Event(stay.exit, EventType.DEPARTURE, name, "", itinerary.departure.name)
        yield Event(stay.exit, EXIT, name, self._gate(stay.out_move, 0))

    def operations(self, stay: Stay) -> Iterator[Event]:
        if (move := stay.in_move) and move.disjunctions:
            yield from self.disjunctions(stay, move.after, _seams(move.after), stay.enter)
        if stay.service:
            yield from self.maintenance(stay, stay.service_start(self.parameters))
        if (move := stay.out_move) and move.junctions:
            yield from self.junctions(stay, move.before, _seams(move.before), move.assembly_start(self.parameters))

    def maintenance(self, stay: Stay, time: int) -> Iterator[Event]:
        name, kind = stay.stop.name, _SERVICE_NAMES[stay.service]
        yield Event(time, EventType.BEGIN_MAINTENANCE, name, "", kind)
        yield Event(time + stay.service_time, EventType.END_MAINTENANCE, name, "", kind)

    def disjunctions(self, stay: Stay, trains: list[Stay], seams: list[int], time: int) -> Iterator[Event]:
        """The blocks come off one at a time."""
        for start, seam in pairwise([0, *seams]):
            convoy, parts = trains[start:], (trains[start:seam], trains[seam:])
            if stay in convoy:
                yield _coupling(time, EventType.BEGIN_DISJUNCTION, stay, convoy)
                yield _coupling(time + self.given.disjunction_time, EventType.END_DISJUNCTION, stay, *parts)
            time += self.parameters.disjunction_time

    def junctions(self, stay: Stay, trains: list[Stay], seams: list[int], time: int) -> Iterator[Event]:
        """The blocks are added one at a time."""
        for seam, end in pairwise([*seams, len(trains)]):
            convoy, parts = trains[:end], (trains[:seam], trains[seam:end])
            if stay in convoy:
                yield _coupling(time, EventType.BEGIN_JUNCTION, stay, *parts)
                yield _coupling(time + self.given.junction_time, EventType.END_JUNCTION, stay, convoy)
            time += self.parameters.junction_time


@lru_cache(maxsize=10_000)
def _label(gate: Gate) -> str:
    return gate.label


def _seams(convoy: list[Stay]) -> list[int]:
    return [index for index in range(1, len(convoy)) if not convoy[index].in_block_with(convoy[index - 1])]


def _coupling(time: int, event: EventType, stay: Stay, *convoys: list[Stay]) -> Event:
    """An event that names the one of these convoys which holds the stay."""
    convoy = next(convoy for convoy in convoys if stay in convoy)[:: stay.stop.turned]
    return Event(time, event, stay.stop.name, "", "+".join(member.unit.name for member in convoy if member.unit))
