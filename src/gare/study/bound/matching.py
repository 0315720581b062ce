"""Units as a flow from arrivals to departures, through time and through levels of wear.

A node holds the units of one pool and level that are ready for the departures from some instant on. A unit may wait,
or count itself more worn than it is. It leaves by a departure that its level allows; if that departure is linked, it
comes back in the same pool, that much lower. On coming in it may be maintained, which takes time and one of a day's
slots. There is one such flow for km and one for hours; they share the coverage and the slots.
"""

from bisect import bisect_left
from collections import defaultdict
from typing import NamedTuple

from gare.model import DAY, Arrival, Departure, Instance
from gare.study.bound.pools import CategoryPool, distance_to_facilities, find_pools
from gare.study.bound.program import Terms
from gare.study.bound.relaxation import Relaxation
from gare.study.wear import Wear


class _Node(NamedTuple):
    pool: CategoryPool
    departure: int  # its place among the pool's departures
    level: int


class _Arc(NamedTuple):
    cost: float
    rows: Terms
    tail: _Node | None = None
    head: _Node | None = None
    upper: int = 1


class _Supply(NamedTuple):
    """A way for a unit to come onto the site, and the rows that it uses up."""

    pool: CategoryPool
    arrival: Arrival | None  # None for an initial train
    rows: Terms


def add_matching(relaxation: Relaxation, levels: dict[Wear, int]) -> None:
    """A flow for each wear, with at most that many levels a pool. A plan has one dwell cost: the first charges it."""
    parameters = relaxation.instance.parameters
    slots = [relaxation.program.at_least(-parameters.max_maintenances) for _ in range(parameters.days)]
    for number, (wear, count) in enumerate(levels.items()):
        _Flow(relaxation, wear, count, slots, charges_dwell=number == 0).build()


class _Flow:
    def __init__(self, relaxation: Relaxation, wear: Wear, levels: int, slots: list[int], charges_dwell: bool) -> None:
        self.instance: Instance = relaxation.instance
        self.program, self.covered, self.wear, self.slots = relaxation.program, relaxation.covered, wear, slots
        self.pools = find_pools(self.instance, wear, levels)
        self.times = {pool: [departure.time for departure in pool.departures] for pool in self.pools.values()}
        self.dwells = {pool: min((d.ideal_dwell for d in pool.departures), default=0) for pool in self.times}
        self.distance = distance_to_facilities(self.instance, wear)
        parameters = self.instance.parameters
        self.min_stay = parameters.min_stay
        self.dwell_price = float(parameters.dwell_cost) if charges_dwell else 0.0
        self.waste_price = float(parameters.km_left_cost if wear is Wear.KM else parameters.seconds_left_cost)
        self.units = len(self.instance.arrivals) + len(self.instance.initial_trains)
        self.arcs: list[_Arc] = []
        self.backlog: dict[CategoryPool, list[int]] = {}  # by day, the units whose maintenance was put off until then

    def build(self) -> None:
        instance, program = self.instance, self.program
        for pool in self.times:
            self._add_backlog(pool)
        for train in instance.initial_trains.values():
            self._come_in(_Supply(self.pools[train.category], None, {program.at_least(-1): -1}), self.wear.left(train))
        returns: defaultdict[str, list[tuple[Arrival, int]]] = defaultdict(list)
        for arrival in instance.arrivals.values():
            used = program.at_least(0, {self.covered[arrival]: 1})
            rows: Terms = {used: -1}
            if link := arrival.linked_departure:
                returns[link].append((arrival, used))
                rows[program.at_least(-1, {self.covered[instance.departures[link]]: -1})] = -1
            self._come_in(_Supply(self.pools[arrival.category], arrival, rows), self.wear.left(arrival))
        served = {name: program.exactly(0, {self.covered[d]: -1}) for name, d in instance.departures.items()}
        for pool in self.times:
            for place, departure in enumerate(pool.departures):
                self._leave(pool, place, departure, served[departure.id], returns[departure.id])
        self._lay_arcs()

    def _leave(
        self, pool: CategoryPool, place: int, departure: Departure, served: int, returns: list[tuple[Arrival, int]]
    ) -> None:
        required = self.wear.required(departure)
        lowest = _Node(pool, place, pool.level(required))
        if lowest.level == len(pool.ceilings):
            return
        self.arcs.append(_Arc(0, {served: 1}, lowest))
        for arrival, used in returns[1:]:  # one unit cannot flow into two arrivals, so the others get a fresh one
            self._enter(_Supply(pool, arrival, {used: -1}), len(pool.ceilings) - 1)
            self._maintain(_Supply(pool, arrival, {used: -1}), 0)
        for arrival, used in returns[:1]:
            supply = _Supply(pool, arrival, {served: 1, used: -1})
            self._maintain(supply, 0, lowest)
            reached = -1
            for level in range(lowest.level, len(pool.ceilings)):
                if (after := pool.level(pool.ceilings[level] - required)) > reached:
                    self._enter(supply, after, tail=_Node(pool, place, level))
                    reached = after

    def _come_in(self, supply: _Supply, left: int) -> None:
        self._enter(supply, supply.pool.level(left))
        if supply.pool.level(left) < supply.pool.level(supply.pool.maximum):
            self._maintain(supply, self.waste_price * left)

    def _maintain(self, supply: _Supply, cost: float, tail: _Node | None = None) -> None:
        """Begin on the first day that the unit can, or join the next day's backlog."""
        pool, arrival = supply.pool, supply.arrival
        day = (arrival.time + self.min_stay + self.distance) // DAY if arrival else 0
        if pool.work is None or day >= len(self.slots):
            return
        detour = pool.work + self.distance + (self.distance if arrival else 0)
        booked = supply._replace(rows=supply.rows | {self.slots[day]: -1})
        self._enter(booked, pool.level(pool.maximum), cost, tail, detour)
        if day + 1 < len(self.slots):
            self.arcs.append(_Arc(cost, supply.rows | {self.backlog[pool][day + 1]: 1}, tail))

    def _enter(self, supply: _Supply, level: int, cost: float = 0, tail: _Node | None = None, detour: int = 0) -> None:
        """Arcs to the first departure that leaves time for both ideal dwells, and at a price to those before it."""
        pool, arrival, times = supply.pool, supply.arrival, self.times[supply.pool]
        start = (arrival.time if arrival else 0) + detour
        at_ease = start + (arrival.ideal_dwell if arrival else 0) + self.dwells[pool]
        place = bisect_left(times, start + self.min_stay)
        while place < len(times):
            dwell = self.dwell_price * max(0, at_ease - times[place])
            self.arcs.append(_Arc(cost + dwell, supply.rows, tail, _Node(pool, place, level)))
            if not dwell:
                break
            place = bisect_left(times, times[place] + 1)

    def _add_backlog(self, pool: CategoryPool) -> None:
        if pool.work is None:
            return
        rows = self.backlog[pool] = [self.program.at_least(0) for _ in self.slots]
        for day in range(1, len(rows)):
            self.program.free_arc(rows[day - 1], rows[day], self.units)
            place = bisect_left(self.times[pool], day * DAY + pool.work + self.distance)
            if place < len(pool.departures):
                head = _Node(pool, place, pool.level(pool.maximum))
                most = min(self.units, self.instance.parameters.max_maintenances)
                self.arcs.append(_Arc(0, {rows[day]: -1, self.slots[day]: -1}, head=head, upper=most))

    def _lay_arcs(self) -> None:
        """Departures with no unit entering between them share their nodes."""
        program = self.program
        entered = {arc.head[:2] for arc in self.arcs if arc.head}
        nodes: dict[tuple[CategoryPool, int], list[int]] = {}
        for pool in self.times:
            column: list[int] = []
            for place in range(len(pool.departures)):
                if not column or (pool, place) in entered:
                    earlier, column = column, [program.at_least(0) for _ in pool.ceilings]
                    for before, now in zip(earlier, column, strict=False):
                        program.free_arc(before, now, self.units)
                    for level in range(len(column) - 1, 0, -1):
                        program.free_arc(column[level], column[level - 1], self.units)
                nodes[pool, place] = column
        for arc in self.arcs:
            rows = dict(arc.rows)
            for node, sign in ((arc.tail, -1), (arc.head, 1)):
                if node:
                    row = nodes[node.pool, node.departure][node.level]
                    rows[row] = rows.get(row, 0) + sign
            program.variable(arc.cost, arc.upper, rows)
