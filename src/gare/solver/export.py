"""From routes to the events of a plan."""

from collections.abc import Iterator
from itertools import pairwise

from gare.model import Event, EventType, Gate, Plan
from gare.solver.constants import SERVICES
from gare.solver.occupancy.route import Route, Run, Stay
from gare.solver.occupancy.schedule import Schedule

ENTER, EXIT = EventType.ENTER_RESOURCE, EventType.EXIT_RESOURCE
_SERVICE_NAMES = {service: name for name, service in SERVICES.items()}


def to_plan(schedule: Schedule) -> Plan:
    writer = Writer(schedule)
    return Plan({route.unit.name: writer.events(route) for route in schedule.booked()})


class Writer:
    def __init__(self, schedule: Schedule) -> None:
        self.rules = schedule.rules
        self.given = schedule.problem.instance.parameters  # whose couplings may take no time at all
        # By connector and link: the gate that is left and the one that is entered, as a plan names them.
        connectors = schedule.problem.graph.connectors
        self.gates = [[(_named(left), _named(entered)) for left, entered in each.links] for each in connectors]
        self.crossings: dict[Run | None, list[Event]] = {None: []}  # the trains of a convoy share them

    def events(self, route: Route) -> tuple[Event, ...]:
        events = list(self._run(route.first.in_run))
        for stay in route.stays:
            events += self._stay(route, stay)
            events += self._run(stay.out_run)
        enter = Event(events[0].time, EventType.ENTER_SYSTEM, events[0].resource)
        return (enter, *events, Event(events[-1].time, EventType.EXIT_SYSTEM, events[-1].resource))

    def _gate(self, run: Run | None, end: int) -> str:
        """The stop's gate at a run's start (0) or end (-1)."""
        if run is None:
            return ""
        _, label = self.gates[run.corridor.key[end]][run.link(0 if end == 0 else run.corridor.moves)][end]
        return label

    def _run(self, run: Run | None) -> list[Event]:
        if run is not None and run not in self.crossings:
            events = self.crossings.setdefault(run, [])
            links = [self.gates[connector][run.link(at)] for at, connector in enumerate(run.corridor.key)]
            for step, (_, (name, way_in)), ((_, way_out), _) in zip(run.corridor.steps, links, links[1:], strict=False):
                time = run.time + step.offset
                events += Event(time, ENTER, name, way_in), Event(time + step.travel, EXIT, name, way_out)
        return self.crossings[run]

    def _stay(self, route: Route, stay: Stay) -> Iterator[Event]:
        name = stay.stop.name
        yield Event(stay.enter, ENTER, name, self._gate(stay.in_run, -1))
        if stay is route.first and route.unit.arrival:
            yield Event(stay.enter, EventType.ARRIVAL, name, "", route.unit.arrival)
        yield from self.operations(stay)
        if stay is route.last and route.departure:
            yield Event(stay.exit, EventType.DEPARTURE, name, "", route.departure.name)
        yield Event(stay.exit, EXIT, name, self._gate(stay.out_run, 0))

    def operations(self, stay: Stay) -> Iterator[Event]:
        if (run := stay.in_run) and run.disjunctions:
            yield from self.disjunctions(stay, run.after, _seams(run.after), stay.enter)
        if stay.service:
            yield from self.maintenance(stay, stay.service_start(self.rules))
        if (run := stay.out_run) and run.junctions:
            yield from self.junctions(stay, run.before, _seams(run.before), run.assembly_start(self.rules))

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
            time += self.rules.disjunction_time

    def junctions(self, stay: Stay, trains: list[Stay], seams: list[int], time: int) -> Iterator[Event]:
        """The blocks are added one at a time."""
        for seam, end in pairwise([*seams, len(trains)]):
            convoy, parts = trains[:end], (trains[:seam], trains[seam:end])
            if stay in convoy:
                yield _coupling(time, EventType.BEGIN_JUNCTION, stay, *parts)
                yield _coupling(time + self.given.junction_time, EventType.END_JUNCTION, stay, convoy)
            time += self.rules.junction_time


def _named(gate: Gate | None) -> tuple[str, str]:
    """Its resource and its label. Outside the site there are none."""
    return (gate.resource, gate.label) if gate else ("", "")


def _seams(convoy: list[Stay]) -> list[int]:
    return [index for index in range(1, len(convoy)) if not convoy[index].in_block_with(convoy[index - 1])]


def _coupling(time: int, event: EventType, stay: Stay, *convoys: list[Stay]) -> Event:
    """An event that names the one of these convoys which holds the stay."""
    convoy = next(convoy for convoy in convoys if stay in convoy)[:: stay.stop.turned]
    return Event(time, event, stay.stop.name, "", "+".join(member.unit.name for member in convoy if member.unit))
