"""What it would cost for a unit to serve a departure, as far as can be told without routing it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.model import DAY
from gare.solver.constants import IMPOSSIBLE, SERVICE_D, SERVICE_T

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route
    from gare.solver.search.draft import Draft
    from gare.solver.settings import PartnerSettings
    from gare.solver.traffic import Departure, Stock, Unit

LINK_DEPTH = 5


class Pairs:
    def __init__(self, draft: Draft, settings: PartnerSettings) -> None:
        self.draft = draft
        self.schedule = draft.schedule
        self.guide = draft.guide
        self.rules = draft.schedule.rules
        self.settings = settings
        self.shunt = draft.schedule.problem.shortest_shunt()
        self.freed_slots = 0  # that the caller is about to give up
        self.in_convoy = False  # whether to take it that two joints will be paired whole
        # After `estimate`: the maintenance that it chose, and the part of the cost that falls on later visits.
        self.services = 0
        self.onward = 0.0

    def estimate(self, unit: Unit, departure: Departure | None) -> float:
        """In the guided cost, or IMPOSSIBLE."""
        cost = self._estimate(unit, departure)
        if self.schedule.revision is None or cost >= IMPOSSIBLE:
            return cost
        return cost + self.schedule.revision.toll(unit, departure)

    def _estimate(self, unit: Unit, departure: Departure | None) -> float:
        self.services, self.onward = 0, 0.0
        if departure is None:
            return self.guide.shunt_price
        condition = self.schedule.condition(unit)
        stock, dbm, tbm = condition.stock, condition.dbm, condition.tbm
        needed = self.needs(unit, departure, stock, dbm, tbm)
        if needed < 0:
            return IMPOSSIBLE
        advised = self._advised(unit, departure, stock, needed)
        if advised >= 0:
            needed = advised
        elif needed and not self._has_slots(unit, departure, stock, needed):
            return IMPOSSIBLE
        cost = self._visit(unit, departure, stock, dbm, tbm, needed)
        self.services = needed
        onward = self.onward
        # It may be better served now than when it is back.
        if onward > self.guide.slot_price and not needed and advised < 0:
            for service in range(SERVICE_D, SERVICE_T + 1):
                if self._has_slots(unit, departure, stock, service):
                    ahead = self._visit(unit, departure, stock, dbm, tbm, service)
                    if ahead < cost:
                        cost, onward, self.services = ahead, self.onward, service
        self.onward = onward
        cost += 0.0 if self.schedule.advice.allows(unit, departure, self.services) else self.guide.advice_price
        for wanted in unit.reuses:
            cost -= self.rules.reuse_cost if wanted is departure else 0.0
        return cost + self._coupling(unit, departure) if unit.mates or departure.mates else cost

    def needs(self, unit: Unit, departure: Departure, stock: Stock, dbm: int, tbm: int) -> int:
        """The services without which a unit in this condition cannot serve the departure; -1 if none would do."""
        if departure.time - unit.time < self.rules.min_stay or not departure.accepts[stock.index]:
            return -1
        if stock.max_dbm < departure.dbm > dbm or stock.max_tbm < departure.tbm > tbm:
            return -1
        needed = SERVICE_D * (dbm < departure.dbm) + SERVICE_T * (tbm < departure.tbm)
        return -1 if needed & ~stock.services else needed

    def _advised(self, unit: Unit, departure: Departure, stock: Stock, needed: int) -> int:
        """The services that are advised for this pair; -1 if it is not advised, or cannot have them."""
        if self.schedule.advice.partner(unit) is not departure or self.guide.advice_price == 0:
            return -1
        services = self.schedule.advice.services[unit.index]
        if needed & ~services or (services and not self._has_slots(unit, departure, stock, services)):
            return -1
        return services

    def current(self, route: Route) -> float:
        """The same for a pair that has a route, with a part of what that route pays besides."""
        self.onward = 0.0
        unit, departure, condition = route.unit, route.departure, route.condition
        paid = route.dwell * self.rules.dwell_cost + route.off_platform * self.rules.platform_cost
        if departure is None:
            return self.guide.shunt_price + self.settings.relief * paid
        cost = self._visit(unit, departure, condition.stock, condition.dbm, condition.tbm, route.services)
        if cost >= IMPOSSIBLE:  # the router does better than `_dwell` thought possible
            return paid
        cost += self.settings.relief * max(0.0, paid - self._dwell(unit, departure, condition.stock, route.services))
        cost -= route.reuses * self.rules.reuse_cost
        cost += 0.0 if self.schedule.advice.allows(unit, departure, route.services) else self.guide.advice_price
        return cost + self._coupling(unit, departure) if unit.mates or departure.mates else cost

    def is_immediate(self, unit: Unit, departure: Departure) -> bool:
        """Whether staying on one platform looks best."""
        gap = departure.time - unit.time
        if unit.start is not None or gap > max(unit.max_dwell, departure.max_dwell):
            return False
        in_place = self.rules.dwell_cost * abs(gap - unit.ideal_dwell - departure.ideal_dwell)
        return in_place <= self._dwell(unit, departure, self.schedule.condition(unit).stock, 0)

    def service_cost(self, services: int, dbm: int, tbm: int) -> float:
        return self.rules.service_cost(services, dbm, tbm, self.guide.slot_price)

    def uncovered(self, departure: Departure) -> float:
        """What falls on later visits if it has no train, so that the unit linked to it comes as the files say."""
        if not departure.returns:
            return 0.0
        unit = departure.returns[0]
        return self._later(unit, unit.condition.stock, unit.condition.dbm, unit.condition.tbm, LINK_DEPTH)

    def _visit(self, unit: Unit, departure: Departure, stock: Stock, dbm: int, tbm: int, services: int) -> float:
        cost = self._dwell(unit, departure, stock, services)
        self.onward = 0.0
        if cost < IMPOSSIBLE and departure.returns:
            self.onward = self._after(departure, stock, dbm, tbm, services, LINK_DEPTH)
        return cost + self.service_cost(services, dbm, tbm) + self.onward

    def _after(self, departure: Departure, stock: Stock, dbm: int, tbm: int, services: int, depth: int) -> float:
        """What the unit's later visits cost in maintenance, if it has these services and then this departure."""
        if not departure.returns or depth == 0:
            return 0.0
        dbm = stock.dbm_after(services, dbm) - departure.dbm
        tbm = stock.tbm_after(services, tbm) - departure.tbm
        return self._later(departure.returns[0], stock, dbm, tbm, depth - 1)

    def _later(self, unit: Unit, stock: Stock, dbm: int, tbm: int, depth: int) -> float:
        """The same for a unit that comes back in this condition, and keeps the departure that it has."""
        route = self.schedule.route_of(unit)
        if route is None:
            route = self.draft.former(unit)
        if route is None or route.departure is None:
            return 0.0
        departure, lost = route.departure, self.settings.broken_link * self.rules.uncovered_cost
        if not departure.accepts[stock.index]:
            return lost
        needed = SERVICE_D * (dbm < departure.dbm) + SERVICE_T * (tbm < departure.tbm)
        cost = self.service_cost(needed, dbm, tbm) + self._after(departure, stock, dbm, tbm, needed, depth)
        if needed & ~route.services:
            if self._dwell(unit, departure, stock, needed) >= IMPOSSIBLE:
                return cost + lost
            return cost + self.settings.new_service * self.rules.uncovered_cost
        if needed != route.services and cost > self.guide.slot_price:
            kept = self.service_cost(route.services, dbm, tbm)
            cost = min(cost, kept + self._after(departure, stock, dbm, tbm, route.services, depth))
        return cost

    def services_to_keep(self, route: Route) -> int:
        """Of those of a booked route whose unit is now in another condition."""
        departure, condition = route.departure, self.schedule.condition(route.unit)
        if not route.services or departure is None:
            return 0
        stock, dbm, tbm = condition.stock, condition.dbm, condition.tbm
        needed = SERVICE_D * (dbm < departure.dbm) + SERVICE_T * (tbm < departure.tbm)
        fewer = self.service_cost(needed, dbm, tbm) + self._after(departure, stock, dbm, tbm, needed, LINK_DEPTH)
        kept = self.service_cost(route.services, dbm, tbm)
        kept += self._after(departure, stock, dbm, tbm, route.services, LINK_DEPTH)
        return needed if fewer <= kept else route.services

    def _has_slots(self, unit: Unit, departure: Departure, stock: Stock, services: int) -> bool:
        wanted = (2 if services == SERVICE_D + SERVICE_T else 1) - self.freed_slots
        last = max(0, min(departure.time - stock.service_time(services), self.rules.horizon_end))
        for day in range(unit.time // DAY, last // DAY + 1):
            left: int = self.schedule.slots[day]
            wanted -= left
        return wanted <= 0

    def _dwell(self, unit: Unit, departure: Departure, stock: Stock, services: int) -> float:
        return self.dwell(unit, departure, stock, services, self.guide.shunt_price)

    def dwell(self, unit: Unit, departure: Departure, stock: Stock, services: int, shunt_price: float) -> float:
        """On one platform or by a parking, whichever looks cheaper."""
        gap, rate = departure.time - unit.time, self.rules.dwell_cost
        work = stock.service_time(services & SERVICE_D) + stock.service_time(services & SERVICE_T)
        if unit.start is not None:
            return shunt_price if gap >= work else IMPOSSIBLE
        excess = gap - unit.ideal_dwell - departure.ideal_dwell
        cost = IMPOSSIBLE
        if gap >= self.shunt + work:
            cost = shunt_price + rate * max(0, self.shunt + work - self.settings.quick_shunt - excess)
        if not services and gap <= max(unit.max_dwell, departure.max_dwell):
            cost = min(cost, rate * abs(excess))
        return cost

    def _coupling(self, unit: Unit, departure: Departure) -> float:
        """Nothing if its neighbour in the arrival could be, or is, its neighbour in the departure."""
        for mate in unit.mates:
            for other in departure.mates:
                same_hand = (mate.position < unit.position) == (other.position < departure.position)
                if same_hand and (self.in_convoy or self.schedule.route_of(mate) is self.schedule.route_of(other)):
                    return 0.0
        cost = self.rules.disjunction_cost if unit.mates else 0.0
        return cost + (self.rules.junction_cost if departure.mates else 0.0)
