"""Recreate: give trains to the departures that a ruin opened, and follow the changes down the links."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import SERVICE_D, SERVICE_T
from gare.solver.router.router import Request, Router
from gare.solver.search.partners import Partners
from gare.solver.search.shove import Shove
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
        self.guide = draft.guide
        self.settings = draft.settings
        self.calls = draft.schedule.problem.calls
        self.router = Router(draft.schedule, draft.settings)
        self.partners = Partners(draft)
        self.shove = Shove(draft)
        self.request = Request()
        self.limit = 0.0

    def run(self, limit: float) -> bool:
        """Returns whether the result is whole and its guided cost under the limit. It gives up once it cannot be."""
        draft, self.limit = self.draft, limit
        if draft.seed is not None and not self._plant(draft.seed, draft.partner):
            return False
        for _ in range(MOST_RELINKS):
            if not self._refill():
                return False
            if not self.schedule.stale:
                return self.guide.cost() < limit
            if not self._relink():
                return False
        return False

    def _plant(self, seed: Call, partner: Call | None) -> bool:
        if partner is None:
            return self._assign(seed, self.draft.steal) or (seed.sign > 0 and self._pair(seed, None))
        return self._is_open(seed) and self._is_open(partner) and self._pair(seed, partner)

    def _pair(self, call: Call, partner: Call | None) -> bool:
        unit = call if call.sign > 0 else partner
        departure = partner if call.sign > 0 else call
        return self._insert(unit, departure)  # type: ignore[arg-type]

    def _refill(self) -> bool:
        draft = self.draft
        while draft.wanted or draft.spare:
            if self._leeway(None, None) < 0:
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

    def _leeway(self, unit: Unit | None, departure: Departure | None) -> float:
        """What the step may still spend, were this pair and all that is waiting covered for nothing."""
        units = departures = 0
        gain = 0.0
        if unit is not None:
            units, gain = 1, self.guide.bounty(unit)
        if departure is not None:
            departures, gain = 1, gain + self._extra_gain(departure)
        for wanted in self.draft.wanted:
            if wanted is not departure and self.schedule.route_of(wanted) is None:
                departures, gain = departures + 1, gain + self._extra_gain(wanted)
        for spare in self.draft.spare:
            if spare is not unit and self.schedule.route_of(spare) is None:
                units, gain = units + 1, gain + self.guide.bounty(spare)
        gain += (departures + max(departures, units)) * self.rules.uncovered_cost
        return self.limit - self.guide.cost() + gain

    def _extra_gain(self, departure: Departure) -> float:
        return self.guide.bounty(departure) + len(departure.reuses) * self.rules.reuse_cost

    def _is_open(self, call: Call) -> bool:
        """Whether its sequence is open, or can be opened if this step took the call out."""
        if self.router.is_reachable(call):
            return True
        if self.draft.former(call) is None or not self.rng.chance(self.settings.reopen):
            return False
        most = len(self.draft.removed) < self.settings.chain and self.rng.chance(self.settings.evict_again)
        return self.shove.make_way(call, most, self.settings.shoves) is not None

    def _next_departure(self) -> Departure:
        """Joints first, and one that is begun before any other; the rest at random."""
        wanted = self.draft.wanted
        at = self.rng.below(len(wanted))
        for index in range(len(wanted)):
            departure = wanted[index]
            if departure.mates and self.schedule.host(departure) is not None:
                return wanted.pop(index)
            if departure.mates:
                at = index
        return wanted.pop(at)

    def _assign(self, call: Call, steal: bool) -> bool:
        """Route a call with the best-looking partner that can be routed."""
        if not self._is_open(call):
            return False
        if isinstance(call, Departure):
            self.partners.list_units(call, steal)
        elif isinstance(call, Unit):
            self.partners.list_departures(call, steal)
        tries = self.settings.candidates
        for rank in range(self.partners.count):
            partner = self.calls[self.partners.indices[rank]]
            if tries and self._is_open(partner):
                tries -= 1
                if self._pair(call, partner):
                    return True
        return False

    def _insert(self, unit: Unit, departure: Departure | None) -> bool:
        """Route this pair, in place of any route that either has."""
        schedule, draft = self.schedule, self.draft
        if not draft.spans(unit, departure) or (departure is not None and departure.time <= unit.time):
            return False
        mark, stale, removed = schedule.mark(), len(schedule.stale), len(draft.removed)
        if self._free(unit) and (departure is None or self._free(departure)) and self._route(unit, departure):
            draft.invite_mates(unit)
            if departure is not None:
                draft.invite_mates(departure)
            return True
        schedule.undo(mark)
        draft.put_back(removed)
        while len(schedule.stale) > stale:
            schedule.stale.pop()
        return False

    def _free(self, call: Call) -> bool:
        route = self.schedule.route_of(call)
        return route is None or self.draft.take(route)

    def _route(self, unit: Unit, departure: Departure | None) -> bool:
        request, settings = self.request, self.settings
        request.unit, request.departure = unit, departure
        request.services = 0 if departure is None else self._services(unit, departure)
        leeway = self._leeway(unit, departure) - (self.guide.slot_price if request.services else 0.0)
        if leeway <= 0:
            return False
        request.budget = min(settings.budget * self.rules.uncovered_cost, leeway)
        request.content, request.move_price = self.guide.shunt_price, self.guide.move_price
        roomy = self.rng.chance(settings.keep_room)
        request.arrival_room = self._room(unit, unit) if roomy else 0
        request.departure_room = self._room(departure, unit) if roomy and departure is not None else 0
        request.arrival_former = self._half_to_keep(unit)
        request.departure_former = None if departure is None else self._half_to_keep(departure)
        if request.arrival_former is not None or request.departure_former is not None:
            request.trials = 1
            if self.router.route(request):
                return True
            request.arrival_former = request.departure_former = None
        request.trials = settings.trials
        return self.router.route(request)

    def _half_to_keep(self, call: Call) -> Route | None:
        if abs(call.time - self.draft.focus) < self.settings.far_away or not self.rng.chance(self.settings.keep_half):
            return None
        return self.draft.former(call)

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
