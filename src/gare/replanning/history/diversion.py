"""Another end for a move that is under way. It is bound only as far as it has gone, but it cannot stop or slow down."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

from gare.checker.conflicts import GroupPassage, are_too_near, imposed_passages, passages_of
from gare.checker.disruption import set_off
from gare.checker.replay import replay_plan
from gare.checker.visits import LocatedStay
from gare.model import Event, EventType, Fixed, Gate, Instance, Kind, Pin, Plan, Resource, Running, ThroatRoute
from gare.replanning.history.history import History

NEAR = 600  # seconds after it gets there, in which it would be in the way of other trains on its new stop
# What decides between ways. Crossing a move that can still be changed counts 1.
DISPLACING, NOT_PREFERRED = 2.0, 0.5

Way = tuple[float, tuple[Event, ...]]  # its cost, and its rows


def diverted(instance: Instance, history: History, train: str) -> History | None:
    """With the train and its convoy heading for another stop, by the same track groups. None if there is no way."""
    if train in history.diverted or not (diversion := _Diversion(instance, history, train)).legs:
        return None
    cost, rows = min(diversion.ways(), key=lambda way: way[0], default=(inf, ()))
    if cost == inf:
        return None
    schedules, now = dict(history.plan.schedules), history.now_of(train)
    for member in diversion.convoy:
        past = [event for event in schedules[member] if event.time < now]
        time, _, stop, *_ = rows[-1]
        arrival = diversion.replay.visits[member].arrival if diversion.is_arrival else None
        schedules[member] = (
            *past,
            *rows,
            *([Event(time, EventType.ARRIVAL, stop, "", arrival.id)] if arrival else []),
            Event(instance.horizon_end, EventType.EXIT_RESOURCE, stop),
            Event(instance.horizon_end, EventType.EXIT_SYSTEM, stop),
        )
    return replace(history, plan=Plan(schedules), diverted=history.diverted.union(diversion.convoy))


class _Diversion:
    """`legs` are the crossing that the train is on and those still ahead; none if it is not heading for a stop."""

    def __init__(self, instance: Instance, history: History, train: str) -> None:
        self.instance, self.site, self.history, self.train = instance, instance.site, history, train
        self.replay = replay_plan(instance, history.plan)
        self.imposed, self.routes = imposed_passages(self.replay), instance.site.routes_by_ends()
        self.legs: list[LocatedStay] = []
        now, visit = history.now_of(train), self.replay.visits.get(train)
        ahead = [leg for leg in visit.legs if leg.exit.time >= now] if visit else []
        stops = [place for place, leg in enumerate(ahead) if leg.resource.kind is not Kind.TRACK_GROUP]
        if visit and stops and ahead[0].enter.time < now and ahead[0].way_in:
            self.legs, self.target = ahead[: stops[0]], ahead[stops[0]]
            self.convoy = ahead[0].convoy_in
            self.is_arrival = self.target is visit.arrival_leg

    def ways(self) -> Iterator[Way]:
        """The cheapest to each gate of a stop. Their rows are those from now on, up to its entry."""
        reached: dict[Gate, Way] = {self.legs[0].way_in: (0.0, ())}  # type: ignore[dict-item]
        for leg in self.legs:
            beyond: dict[Gate, Way] = {}
            others = self._passages_near(leg)
            for gate, (cost, rows) in reached.items():
                for way_out, route in self._ways_across(leg, gate):
                    passage = GroupPassage(leg.enter.time, gate, way_out, leg, route)
                    met = (
                        weight for other, weight in others if are_too_near(leg.resource, passage, other, self.routes)
                    )
                    total, following = cost + sum(met), self.site.gates[way_out]
                    if following and total < beyond.get(following, (inf, ()))[0]:
                        entry = Event(
                            leg.enter.time, leg.enter.type, gate.resource, gate.label, route.id if route else ""
                        )
                        exit_ = Event(leg.exit.time, leg.exit.type, gate.resource, way_out.label)
                        beyond[following] = total, (exit_,) if leg is self.legs[0] else (*rows, entry, exit_)
            reached = beyond
        for gate, (cost, rows) in reached.items():
            entry = Event(self.target.enter.time, EventType.ENTER_RESOURCE, gate.resource, gate.label)
            yield cost + self._cost_of(self.site.resources[gate.resource]), (*rows, entry)

    def _ways_across(self, leg: LocatedStay, gate: Gate) -> Iterator[tuple[Gate, ThroatRoute | None]]:
        """A route that the train has entered is set."""
        if gate.resource != leg.resource.id or not self.site.allows(gate, Running.IN):
            return
        for way_out in self.site.gates:
            if way_out[:2] == (gate.resource, "AB".replace(gate.side, "")) and self.site.allows(way_out, Running.OUT):
                if leg.route is None:
                    yield way_out, None
                for route in self.routes.get((gate, way_out), ()):
                    if route.travel_time == leg.duration and (leg is not self.legs[0] or route is leg.route):
                        yield way_out, route

    def _passages_near(self, leg: LocatedStay) -> list[tuple[GroupPassage, float]]:
        """Each with the cost of meeting it. Those that stand for a closure do not stop a move that has begun."""
        group, disruption = leg.resource, self.instance.disruption
        reach = 2 * max(leg.duration, group.travel_time) + group.headway
        legs = [other for other in self.replay.legs[group.id] if abs(other.enter.time - leg.enter.time) < reach]
        own = passages_of([other for other in legs if other.train not in self.convoy])
        imposed = (each for each in self.imposed[group.id] if abs(each.time - leg.enter.time) < reach)
        near = [(each, inf) for each in imposed if not (disruption and disruption.closure_at(group.id, each.time))]
        return near + [(each, inf if each.leg and self._has_begun(each.leg) else 1.0) for each in own]

    def _has_begun(self, leg: LocatedStay) -> bool:
        return set_off(self.replay, leg) < self.history.now_of(leg.train)

    def _cost_of(self, stop: Resource) -> float:
        """Of ending the move there. A train that already stands there, or is on its way, rules it out."""
        instance, time = self.instance, self.target.enter.time
        visits = [self.replay.visits[member] for member in self.convoy]
        if stop is self.target.resource or (self.train, stop.id) in self.history.dead_ends:
            return inf
        if stop.kind is Kind.TRACK_GROUP or (self.is_arrival and stop.kind is not Kind.PLATFORM):
            return inf
        if any(visit.unit.category.id not in stop.categories for visit in visits):
            return inf
        uses = (use for use in instance.imposed_stays if use.resource == stop.id)
        imposed = [use.trains for use in uses if use.begin < time + NEAR and time < use.end]
        legs = self.replay.legs.get(stop.id, ())
        others = [leg for leg in legs if leg.enter.time < time + NEAR and time <= leg.exit.time]
        present = sum(map(self._has_begun, others))
        if stop.kind is Kind.YARD:
            return inf if present + len(visits) + max(imposed, default=0) > (stop.capacity or 0) else 0.0
        length = sum(visit.unit.category.length for visit in visits)
        if imposed or present or length > (stop.length or 0) or len(visits) > (stop.capacity or inf):
            return inf
        arrival = visits[0].arrival if self.is_arrival else None
        if arrival is None or stop.id in arrival.preferred_platforms:
            return DISPLACING * len(others)
        return inf if Pin(arrival.id, Fixed.PLATFORM) in instance.pins else DISPLACING * len(others) + NOT_PREFERRED
