"""Recreate: give trains to the departures that a ruin opened, and follow the changes down the links."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import SERVICE_D, SERVICE_T
from gare.solver.router.router import Request, Router
from gare.solver.search.partners import Partners
from gare.solver.traffic import Departure, Unit

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route
    from gare.solver.search.draft import Draft
    from gare.solver.traffic import Call

MOST_RELINKS = 64  # in one step


class Repair:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.schedule = draft.schedule
        self.rules = draft.schedule.rules
        self.rng = draft.rng
        self.settings = draft.settings
        self.calls = draft.schedule.problem.calls
        self.router = Router(draft.schedule, draft.settings)
        self.partners = Partners(draft)
        self.request = Request()

    def run(self, limit: float) -> bool:
        """Returns whether the result is whole and its guided cost under the limit. It gives up once it cannot be."""
        draft = self.draft
        if draft.seed is not None and not self._assign(draft.seed, draft.steal):
            return False
        for _ in range(MOST_RELINKS):
            if not self._refill(limit):
                return False
            if not self.schedule.stale:
                return draft.guided_cost() < limit
            if not self._relink():
                return False
        return False

    def _refill(self, limit: float) -> bool:
        draft = self.draft
        while draft.wanted or draft.spare:
            if draft.guided_cost() - self._most_to_gain() > limit:
                return False
            if draft.wanted:
                departure = self._next_departure()
                if self.schedule.route_of(departure) is None and not self._assign(departure, False):
                    if len(draft.removed) < self.settings.chain and self.rng.chance(self.settings.pass_on):
                        self._assign(departure, True)
            else:
                unit = draft.spare.pop()
                if self.schedule.route_of(unit) is None and not self._assign(unit, False):
                    self._insert(unit, None)
        return True

    def _most_to_gain(self) -> float:
        departures = units = reuses = 0
        for departure in self.draft.wanted:
            departures += self.schedule.route_of(departure) is None
            reuses += len(departure.reuses)
        for unit in self.draft.spare:
            units += self.schedule.route_of(unit) is None
        return (departures + max(departures, units)) * self.rules.uncovered_cost + reuses * self.rules.reuse_cost

    def _next_departure(self) -> Departure:
        """At random, but a joint is finished before another departure is begun."""
        wanted = self.draft.wanted
        at = self.rng.below(len(wanted))
        for index in range(len(wanted)):
            departure = wanted[index]
            if departure.mates and self.schedule.host(departure) is not None:
                at = index
        return wanted.pop(at)

    def _assign(self, call: Call, steal: bool) -> bool:
        """Route a call with the best-looking partner that can be routed."""
        if not self.router.is_reachable(call):
            return False
        if isinstance(call, Departure):
            self.partners.list_units(call, steal)
        elif isinstance(call, Unit):
            self.partners.list_departures(call, steal)
        tries = self.settings.candidates
        for rank in range(self.partners.count):
            partner = self.calls[self.partners.indices[rank]]
            if tries and self.router.is_reachable(partner):
                tries -= 1
                unit, departure = (call, partner) if call.sign > 0 else (partner, call)
                if self._insert(unit, departure):  # type: ignore[arg-type]
                    return True
        return call.sign > 0 and call is self.draft.seed and self._insert(call, None)  # type: ignore[arg-type]

    def _insert(self, unit: Unit, departure: Departure | None) -> bool:
        """Route this pair, in place of any route that either has."""
        schedule = self.schedule
        if not self.draft.spans(unit, departure):
            return False
        mark, stale = schedule.mark(), len(schedule.stale)
        of_unit = schedule.route_of(unit)
        of_departure = None if departure is None else schedule.route_of(departure)
        if of_unit is not None:
            schedule.remove(of_unit)
        if of_departure is not None:
            schedule.remove(of_departure)
        if not self._route(unit, departure, of_unit, of_departure):
            schedule.undo(mark)
            while len(schedule.stale) > stale:
                schedule.stale.pop()
            return False
        if of_unit is not None:
            self.draft.note(of_unit)
        if of_departure is not None:
            self.draft.note(of_departure)
        if departure is not None:
            self._invite_mates(unit, departure)
        return True

    def _invite_mates(self, unit: Unit, departure: Departure) -> None:
        """A joint that was wholly lost is worth trying again now that one member is in."""
        if self.draft.former(departure) is None:
            for mate in departure.mates:
                if self.schedule.route_of(mate) is None and self.draft.former(mate) is None:
                    self.draft.wanted.append(mate)  # type: ignore[arg-type]
        if self.draft.former(unit) is None:
            for mate in unit.mates:
                if self.schedule.route_of(mate) is None and self.draft.former(mate) is None:
                    self.draft.spare.append(mate)  # type: ignore[arg-type]

    def _route(
        self, unit: Unit, departure: Departure | None, of_unit: Route | None, of_departure: Route | None
    ) -> bool:
        request, settings = self.request, self.settings
        request.unit, request.departure = unit, departure
        request.services = 0 if departure is None else self._services(unit, departure)
        request.budget = settings.budget * self.rules.uncovered_cost
        roomy = self.rng.chance(settings.keep_room)
        request.arrival_room = self._room(unit, unit) if roomy else 0
        request.departure_room = self._room(departure, unit) if roomy and departure is not None else 0
        request.arrival_former = self._half_to_keep(unit, of_unit)
        request.departure_former = None if departure is None else self._half_to_keep(departure, of_departure)
        if request.arrival_former is not None or request.departure_former is not None:
            request.trials = 1
            if self.router.route(request):
                return True
            request.arrival_former = request.departure_former = None
        request.trials = settings.trials
        return self.router.route(request)

    def _half_to_keep(self, call: Call, former: Route | None) -> Route | None:
        if abs(call.time - self.draft.focus) < self.settings.far_away or not self.rng.chance(self.settings.keep_half):
            return None
        return self.draft.former(call) if former is None else former

    def _room(self, call: Call, unit: Unit) -> int:
        """The load of a joint's other members, taking them to be like this unit."""
        return len(call.mates) * self.schedule.condition(unit).stock.size

    def _services(self, unit: Unit, departure: Departure) -> int:
        """What the departure needs and, by chance, what the unit's later links do."""
        condition = self.schedule.condition(unit)
        needed = SERVICE_D * (condition.dbm < departure.dbm) + SERVICE_T * (condition.tbm < departure.tbm)
        if needed or not departure.returns or not self.rng.chance(self.settings.service_ahead):
            return needed
        self.partners.weigh_links(departure)
        ahead = SERVICE_D if condition.dbm < self.partners.dbm else SERVICE_T * (condition.tbm < self.partners.tbm)
        possible = ahead and self.partners.can_service(unit, departure, 1, condition.stock.service_time(ahead))
        return ahead if possible else 0

    def _relink(self) -> bool:
        """Bring the earliest stale unit up to date. False if it is not this worker's to change."""
        stale = self.schedule.stale
        at = 0
        for index in range(len(stale)):
            unit, earliest = stale[index], stale[at]
            if unit.index < earliest.index:
                at = index
        unit = stale.pop(at)
        route, condition = self.schedule.route_of(unit), self.schedule.condition(unit)
        if route is None:
            return unit.time <= self.draft.end
        if route.condition.equals(condition):
            return True
        if not self.draft.owns(route):
            return False
        needed = 0
        if route.services and route.departure is not None:
            self.partners.weigh_links(route.departure)
            needed = SERVICE_D * (condition.dbm < self.partners.dbm) + SERVICE_T * (condition.tbm < self.partners.tbm)
        if not self.schedule.refit(route, needed):
            self.draft.note(route)
        return True
