"""How much of a train's rows, which may be as wrong as they like, describes a way through the site."""

from collections.abc import Sequence
from typing import NamedTuple

from gare.checker.visits import route_taken
from gare.model import Event, EventType, Gate
from gare.solver.data.constants import MOST_STEPS, SERVICES
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import Unit

ENTER, EXIT = EventType.ENTER_RESOURCE, EventType.EXIT_RESOURCE
SYSTEM = (EventType.ENTER_SYSTEM, EventType.EXIT_SYSTEM)


class ValidPrefix(NamedTuple):
    events: Sequence[Event]  # that are safe to make an itinerary of
    dropped: Sequence[Event]


class PrefixFinder:
    """It asks only what compiled code takes for granted. Whether the rules are kept is for `admit` to say."""

    def __init__(self, problem: Problem) -> None:
        self.site = problem.instance.site
        self.departures = problem.instance.departures
        self.stops = problem.graph.stops
        self.horizon_end = problem.parameters.horizon_end
        self.gates = {(gate.resource, gate.label): gate for gate in self.site.gates}
        self.routes, self.routed = self.site.routes_by_ends(), self.site.routed_groups()

    def read(self, unit: Unit, events: Sequence[Event]) -> ValidPrefix:
        """After a fault the train is taken to stay where it last stood."""
        length = self._sound_length(unit, events)
        sound, dropped = events[:length], events[length:]
        if sound and dropped:
            sound = [*sound, Event(self.horizon_end, EXIT, sound[-1].resource)]
        departs = bool(sound) and sound[-1].resource not in self.stops
        void = [e for e in sound if e.type is EventType.DEPARTURE and not (departs and e.complement in self.departures)]
        return ValidPrefix([event for event in sound if event not in void] if void else sound, [*void, *dropped])

    def _sound_length(self, unit: Unit, events: Sequence[Event]) -> int:
        """All of them, or those before the exit from the last stop that the train surely gets to."""
        length = time = 0
        entered = left = None
        crossings: list[Event] = []  # since the last stop
        for place, event in enumerate(events):
            if event.time < time:
                return length
            time = event.time
            if event.type is ENTER:
                if entered or not self._may_enter(unit, left, event) or not self._may_go_on(crossings, event):
                    return length
                entered = event
                crossings = [] if event.resource in self.stops else [*crossings, event]
            elif event.type in SYSTEM:
                continue
            elif not entered or not self._may_happen(entered, event):
                return length
            elif event.type is EXIT:
                entered, left = None, event
            if entered and not crossings:
                length = place + 1
        return len(events) if length and left and not entered and self._may_end(left, events[-1]) else length

    def _gate(self, event: Event) -> Gate | None:
        return self.gates.get((event.resource, event.gate))

    def _is_at_boundary(self, event: Event) -> bool:
        gate = self._gate(event)
        return gate is not None and self.site.gates[gate] is None and event.resource not in self.stops

    def _may_enter(self, unit: Unit, left: Event | None, event: Event) -> bool:
        if event.time > self.horizon_end and (left is None or event.resource in self.stops):
            return False
        if left is not None:
            way_out, way_in = self._gate(left), self._gate(event)
            return bool(way_out and way_in and self.site.gates[way_out] == way_in and left.time == event.time)
        if unit.start is None:
            return self._is_at_boundary(event)
        return event.resource == unit.start.name and event.time == 0

    def _may_go_on(self, crossings: list[Event], event: Event) -> bool:
        """The solver does not look for a conflict of a move with itself."""
        for earlier in crossings:
            if earlier.resource == event.resource:
                group = self.site.resources[event.resource]
                if group.id in self.routed or event.time - earlier.time < group.travel_time + group.headway:
                    return False
        return len(crossings) < MOST_STEPS or event.resource in self.stops

    def _may_happen(self, entered: Event, event: Event) -> bool:
        if event.resource != entered.resource:
            return False
        if stop := self.stops.get(event.resource):
            is_served = event.type is EventType.BEGIN_MAINTENANCE
            return event.time <= self.horizon_end and (not is_served or SERVICES.get(event.complement) == stop.service)
        crosses = event.type is EXIT and self._gate(event) is not None and event.gate[0] != entered.gate[0]
        if event.resource in self.routed:
            route = route_taken(self.routes, self._gate(entered), self._gate(event), entered.complement)
            return crosses and route is not None and event.time - entered.time == route.travel_time
        return crosses and event.time - entered.time == self.site.resources[event.resource].travel_time

    def _may_end(self, left: Event, last: Event) -> bool:
        if last.resource != left.resource:
            return False
        return left.time == self.horizon_end if left.resource in self.stops else self._is_at_boundary(left)
