"""An instance, prepared for the solver."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping

from gare import model
from gare.solver.data.atlas import Atlas
from gare.solver.data.constants import FOREVER
from gare.solver.data.corridors import Corridors
from gare.solver.data.graph import Graph
from gare.solver.data.network import Corridor
from gare.solver.data.parameters import SolverParameters
from gare.solver.data.start import Bar
from gare.solver.data.traffic import Call, Condition, DepartureCall, Stock, Unit


class Problem:
    """`calls` holds the units and then the departures, each in time order, and a call's index is its place there."""

    def __init__(self, instance: model.Instance, strict: bool = False, takes_plans: bool = False) -> None:
        self.instance = instance
        self.parameters = SolverParameters(instance, strict, takes_plans)
        self.graph = Graph(instance)
        self.imposed_stays = list(instance.imposed_stays)  # a caller may put bars in the place of some
        self.bars: list[Bar] = []
        self.corridors = Corridors(instance, self.graph)
        self._atlases: dict[object, tuple[Atlas, Atlas]] = {}
        self._approaches: dict[tuple[str, int], list[Corridor]] = {}
        self._masks: dict[frozenset[str], list[int]] = {}
        self._accepted: dict[frozenset[str], bytearray] = {}
        self._any = self._mask(frozenset(self.graph.stops))
        self.stocks = {name: self._stock(index, name) for index, name in enumerate(instance.categories)}
        self.units: list[Unit] = []
        self.departures: list[DepartureCall] = []
        self._add_initial_trains()
        arrivals = self._add_arrivals()
        departures = self._add_departures()
        self.calls: list[Call] = [*self.units, *self.departures]
        self.timeline = sorted(self.calls, key=lambda call: call.time)
        _join(arrivals, instance.joint_arrivals.values())
        _join(departures, instance.joint_departures.values())
        for reuse in instance.reuses:
            arrivals[reuse.arrival].reuses.append(departures[reuse.departure])
            departures[reuse.departure].reuses.append(arrivals[reuse.arrival])
        for name, unit in arrivals.items():
            if link := instance.arrivals[name].linked_departure:
                unit.source = departures[link]
                departures[link].returns.append(unit)
        self._add_pins(arrivals, departures)
        self._limit_holds(list(arrivals.values()))
        self._find_partners()
        self._share_lists()
        self.shortest_shunt = self._shortest_shunt()
        # Of the calls, those that a planner's timetable has in turnarounds.
        self.planned_share = instance.parameters.by_service * 2 * len(instance.reuses) / max(1, len(self.calls))
        self.locks_routes = bool(instance.site.routes) or (instance.parameters.by_service and self._has_one_path_each())

    def _has_one_path_each(self) -> bool:
        """Whether its platform settles the path of every call, as good as a route table would."""
        connectors = {index for each in self._approaches.values() for way in each for index in way.connectors[:-1]}
        return all(len(self.graph.connectors[index].links) == 1 for index in connectors)

    def _shortest_shunt(self) -> int:
        """The least time from arriving on a platform to leaving from one, for a train that goes to a stop between."""
        atlases = (atlas for both in self._atlases.values() for atlas in both)
        leaving = (atlas.leaving[group] for atlas in atlases for group in atlas.groups if group.platform)
        quickest = min((corridor.duration for corridors in leaving for corridor in corridors), default=FOREVER)
        return min(FOREVER, 2 * quickest + 3 * self.parameters.min_stay)

    def _stock(self, index: int, name: str) -> Stock:
        category = self.instance.categories[name]
        resources = self.instance.site.resources
        taking = (stop for stop in self.graph.stops.values() if category.length <= stop.length)
        members = self._mask(frozenset(stop.name for stop in taking if name in resources[stop.name].categories))
        groups = tuple(group for group in self.graph.groups if members[group.index])
        track_groups = frozenset(i for i, resource in enumerate(self.graph.track_groups) if name in resource.categories)
        if (groups, track_groups) not in self._atlases:
            shunts = self.corridors.shunts(track_groups)
            usable = [c for c in shunts if members[c.origin.index] and members[c.target.index]]
            forward = backward = Atlas(list(groups), usable, self.parameters.min_stay)
            if not all(corridor.reverse.ends for corridor in usable):
                backward = Atlas(list(groups), [corridor.reverse for corridor in usable], self.parameters.min_stay)
            self._atlases[groups, track_groups] = forward, backward
        coupling_group = [other.group for other in self.instance.categories.values()].index(category.group)
        return Stock(index, category, coupling_group, members, *self._atlases[groups, track_groups])

    def _mask(self, names: frozenset[str]) -> list[int]:
        """By group, the members among these stops."""
        if names not in self._masks:
            self._masks[names] = [sum(s.bit for s in group.stops if s.name in names) for group in self.graph.groups]
        return self._masks[names]

    def _add_initial_trains(self) -> None:
        for train in self.instance.initial_trains.values():
            unit = Unit(len(self.units), train.id, 0, Condition(self.stocks[train.category], train.dbm, train.tbm))
            unit.start = self.graph.stops[train.resource]
            unit.position, unit.platforms, unit.least_turn = unit.index, self._any, self.parameters.min_stay
            self.units.append(unit)

    def _add_arrivals(self) -> dict[str, Unit]:
        units = {}
        for arrival in sorted(self.instance.arrivals.values(), key=lambda arrival: arrival.time):
            condition = Condition(self.stocks[arrival.category], arrival.dbm, arrival.tbm)
            unit = units[arrival.id] = Unit(len(self.units), arrival.train, arrival.time, condition)
            unit.arrival = arrival.id
            unit.least_turn = max(self.parameters.min_stay, self.instance.parameters.min_turnaround)
            self._describe(unit, arrival)
            self.units.append(unit)
        return units

    def _add_departures(self) -> dict[str, DepartureCall]:
        departures = {}
        for row in sorted(self.instance.departures.values(), key=lambda departure: departure.time):
            index = len(self.units) + len(self.departures)
            accepts = self._accepted.setdefault(row.categories, bytearray(n in row.categories for n in self.stocks))
            departures[row.id] = DepartureCall(index, row.id, row.time, row.required_dbm, row.required_tbm, accepts)
            self._describe(departures[row.id], row)
            self.departures.append(departures[row.id])
        return departures

    def _describe(self, call: Call, row: model.Arrival | model.Departure) -> None:
        key, instance = (row.sequence, call.sign), self.instance
        if key not in self._approaches:
            self._approaches[key] = self.corridors.approaches(*key)
        if row.time <= self.parameters.horizon_end:
            call.max_hold = min(instance.longest_hold(row.time), self.parameters.horizon_end - row.time)
            latest = row.time + call.max_hold
            call.approaches = [c for c in self._approaches[key] if call.sign < 0 or c.duration <= latest]
        call.ideal_dwell = row.ideal_dwell
        call.max_dwell = min(row.max_dwell, FOREVER)
        preferred = row.preferred_platforms
        if self.parameters.by_service:
            preferred = preferred.union(*(self._row(name).preferred_platforms for name in instance.service_of(row.id)))
        call.preferred, call.platforms = self._mask(preferred), self._any

    def _row(self, name: str) -> model.Arrival | model.Departure:
        return self.instance.arrivals.get(name) or self.instance.departures[name]

    def _add_pins(self, arrivals: Mapping[str, Unit], departures: Mapping[str, DepartureCall]) -> None:
        calls: dict[str, Call] = {**arrivals, **departures}
        for name, fixed in self.instance.pins:
            for call in (calls[member] for member in self.instance.service_of(name)):
                if fixed is model.Fixed.TIME:
                    call.max_hold = 0
                elif fixed is model.Fixed.PLATFORM:
                    pinned = self._mask(self._row(name).preferred_platforms)
                    call.platforms = [own & its for own, its in zip(call.platforms, pinned, strict=True)]
        for (arrival, departure), fixed in self.instance.pinned_turnarounds().items():
            calls[arrival].pinned.append(calls[departure])
            calls[departure].pinned.append(calls[arrival])
            if fixed is model.Fixed.THROUGH:
                arrivals[arrival].least_turn = self.parameters.min_stay

    def _limit_holds(self, arrivals: list[Unit]) -> None:
        """A departure is not held until its unit is due back, so that links always lead forward in the timetable."""
        most, times = self.instance.longest_hold(self.parameters.horizon_end), [unit.time for unit in arrivals]
        for unit in arrivals if most else ():
            unit.queue_from = arrivals[0].index + bisect_left(times, unit.time - most)
            unit.queue_until = arrivals[0].index + bisect_right(times, unit.time + most)
            if unit.source is not None:
                unit.source.max_hold = min(unit.source.max_hold, unit.time - unit.source.time - 1)

    def _find_partners(self) -> None:
        """Split the traffic into fleets that never exchange a train, so that a call looks only at its own."""
        categories: dict[Call, set[int]] = {
            departure: {index for index, accepted in enumerate(departure.accepts) if accepted}
            for departure in self.departures
        }
        for unit in self.units:
            categories[unit] = {unit.condition.stock.index} | (categories[unit.source] if unit.source else set())
        fleet = list(range(len(self.stocks)))
        for shared in {frozenset(shared) for shared in categories.values()}:
            merged = {fleet[index] for index in shared}
            fleet = [min(merged) if label in merged else label for label in fleet]
        calls: dict[tuple[int, int], list[Call]] = defaultdict(list)
        for call in self.calls:
            if categories[call]:
                call.fleet = fleet[min(categories[call])]
                calls[call.fleet, call.sign].append(call)
                call.partners = calls[call.fleet, -call.sign]
        for call in self.calls:
            time = call.time - call.sign * self.parameters.max_hold
            call.partners_before = bisect_left(call.partners, time, key=lambda partner: partner.time)

    def _share_lists(self) -> None:
        """Most calls have equal lists, empty ones above all. One copy stays in the processor's cache."""
        copies: dict[tuple[object, ...], list[object]] = {}
        for call in self.calls:
            for name in ("approaches", "mates", "joint", "reuses", "pinned"):
                setattr(call, name, copies.setdefault(tuple(own := getattr(call, name)), own))
        for departure in self.departures:
            departure.returns = departure.returns or copies.setdefault((), [])  # type: ignore[assignment]


def _join(calls: Mapping[str, Call], joints: Iterable[tuple[str, ...]]) -> None:
    for joint in joints:
        for position, name in enumerate(joint):
            calls[name].position = position
            calls[name].joint = [calls[member] for member in joint]
            calls[name].mates = [calls[other] for other in joint if other != name]
