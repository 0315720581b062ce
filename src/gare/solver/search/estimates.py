"""What it would cost for a unit to serve a departure, as far as can be told without routing it."""

from gare.model import DAY
from gare.solver.data.constants import IMPOSSIBLE, SERVICE_D, SERVICE_T
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import DepartureCall, Stock, Unit
from gare.solver.rules.pins import pins_allow
from gare.solver.search.draft import Draft
from gare.solver.search.guide import Guide

LINK_DEPTH = 5


class Estimates:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.schedule = draft.schedule
        self.ledger = draft.schedule.ledger
        self.objective = draft.schedule.objective
        self.guide: Guide = draft.guide
        self.parameters = draft.schedule.parameters
        self.freed_slots = 0  # that the caller is about to give up
        self.in_convoy = False  # whether to take it that two joints will be paired whole
        # After `estimate`: the maintenance that it chose, and the part of the cost that falls on later visits.
        self.services = 0
        self.onward = 0.0

    def estimate(self, unit: Unit, departure: DepartureCall | None) -> float:
        """In the guided cost, or IMPOSSIBLE."""
        if self.guide.keeps_turnarounds and self.objective.reuse.forgone(unit, departure) > 0:
            return IMPOSSIBLE
        cost = self._estimate(unit, departure)
        if cost >= IMPOSSIBLE or not self.objective.further:
            return cost
        return cost + self.objective.further_estimate(unit, departure)

    def _estimate(self, unit: Unit, departure: DepartureCall | None) -> float:
        self.services, self.onward = 0, 0.0
        if departure is None:
            return self.guide.shunt_price
        condition = self.ledger.condition(unit)
        stock, dbm, tbm = condition.stock, condition.dbm, condition.tbm
        needed = self.needs(unit, departure, stock, dbm, tbm)
        if needed < 0:
            return IMPOSSIBLE
        suggested = self._suggested(unit, departure, stock, needed)
        if suggested >= 0:
            needed = suggested
        elif needed and not self._has_slots(unit, departure, stock, needed):
            return IMPOSSIBLE
        cost = self._visit(unit, departure, stock, dbm, tbm, needed)
        self.services = needed
        onward = self.onward
        # It may be better served now than when it is back.
        if onward > self.guide.slot_price and not needed and suggested < 0:
            for service in range(SERVICE_D, SERVICE_T + 1):
                if self._has_slots(unit, departure, stock, service):
                    ahead = self._visit(unit, departure, stock, dbm, tbm, service)
                    if ahead < cost:
                        cost, onward, self.services = ahead, self.onward, service
        self.onward = onward
        cost += 0.0 if self.schedule.suggestions.allows(unit, departure, self.services) else self.guide.suggestion_price
        cost += self.objective.reuse.estimate(unit, departure) if unit.reuses else 0.0
        return cost + self._coupling(unit, departure) if unit.mates or departure.mates else cost

    def needs(self, unit: Unit, departure: DepartureCall, stock: Stock, dbm: int, tbm: int) -> int:
        """The services without which a unit in this condition cannot serve the departure; -1 if none would do."""
        if departure.time + departure.max_hold - unit.time < unit.least_turn or not departure.accepts[stock.index]:
            return -1
        if self.parameters.is_operating and not pins_allow(unit, departure):
            return -1
        if stock.max_dbm < departure.dbm > dbm or stock.max_tbm < departure.tbm > tbm:
            return -1
        needed = SERVICE_D * (dbm < departure.dbm) + SERVICE_T * (tbm < departure.tbm)
        return -1 if needed & ~stock.services else needed

    def _suggested(self, unit: Unit, departure: DepartureCall, stock: Stock, needed: int) -> int:
        """The services that are suggested for this pair; -1 if it is not suggested, or cannot have them."""
        if self.schedule.suggestions.partner(unit) is not departure or self.guide.suggestion_price == 0:
            return -1
        services = self.schedule.suggestions.services[unit.index]
        if needed & ~services or (services and not self._has_slots(unit, departure, stock, services)):
            return -1
        return services

    def current(self, itinerary: Itinerary) -> float:
        """The same for a pair that has an itinerary, with what that one pays besides."""
        return self._current(itinerary) + self.objective.further_cost_of(itinerary)

    def _current(self, itinerary: Itinerary) -> float:
        self.onward = 0.0
        unit, departure, condition = itinerary.unit, itinerary.departure, itinerary.condition
        paid = self.objective.on_platforms(itinerary)
        if departure is None:
            return self.guide.shunt_price + paid
        cost = self._visit(unit, departure, condition.stock, condition.dbm, condition.tbm, itinerary.services)
        if cost >= IMPOSSIBLE:  # the router does better than `_dwell` thought possible
            return paid
        cost += max(0.0, paid - self._dwell(unit, departure, condition.stock, itinerary.services))
        cost += self.objective.reuse.cost_of(itinerary) if unit.reuses else 0.0
        if not self.schedule.suggestions.allows(unit, departure, itinerary.services):
            cost += self.guide.suggestion_price
        return cost + self._coupling(unit, departure) if unit.mates or departure.mates else cost

    def is_immediate(self, unit: Unit, departure: DepartureCall) -> bool:
        """Whether staying on one platform looks best."""
        cost = self.objective.dwell.in_place(unit, departure)
        return cost < IMPOSSIBLE and cost <= self._dwell(unit, departure, self.ledger.condition(unit).stock, 0)

    def service_cost(self, services: int, dbm: int, tbm: int) -> float:
        return self.objective.maintenance.of_services(services, dbm, tbm, self.guide.slot_price)

    def uncovered(self, departure: DepartureCall) -> float:
        """What falls on later visits if it has no train, so that the unit linked to it comes as the files say."""
        if not departure.returns:
            return 0.0
        unit = departure.returns[0]
        return self._later(unit, unit.condition.stock, unit.condition.dbm, unit.condition.tbm, LINK_DEPTH)

    def _visit(self, unit: Unit, departure: DepartureCall, stock: Stock, dbm: int, tbm: int, services: int) -> float:
        cost = self._dwell(unit, departure, stock, services)
        self.onward = 0.0
        if cost < IMPOSSIBLE and departure.returns:
            self.onward = self._after(departure, stock, dbm, tbm, services, LINK_DEPTH)
        return cost + self.service_cost(services, dbm, tbm) + self.onward

    def _after(self, departure: DepartureCall, stock: Stock, dbm: int, tbm: int, services: int, depth: int) -> float:
        """What the unit's later visits cost in maintenance, if it has these services and then this departure."""
        if not departure.returns or depth == 0:
            return 0.0
        dbm = stock.dbm_after(services, dbm) - departure.dbm
        tbm = stock.tbm_after(services, tbm) - departure.tbm
        return self._later(departure.returns[0], stock, dbm, tbm, depth - 1)

    def _later(self, unit: Unit, stock: Stock, dbm: int, tbm: int, depth: int) -> float:
        """The same for a unit that comes back in this condition, and keeps the departure that it has."""
        itinerary = self.ledger.itinerary_of(unit)
        if itinerary is None:
            itinerary = self.draft.former(unit)
        if itinerary is None or itinerary.departure is None:
            return 0.0
        departure, lost = itinerary.departure, self.guide.scale
        if not departure.accepts[stock.index]:
            return lost
        needed = SERVICE_D * (dbm < departure.dbm) + SERVICE_T * (tbm < departure.tbm)
        cost = self.service_cost(needed, dbm, tbm) + self._after(departure, stock, dbm, tbm, needed, depth)
        if needed & ~itinerary.services:
            if self._dwell(unit, departure, stock, needed) >= IMPOSSIBLE:
                return cost + lost
            return cost + self.guide.shunt_price
        if needed != itinerary.services and cost > self.guide.slot_price:
            kept = self.service_cost(itinerary.services, dbm, tbm)
            cost = min(cost, kept + self._after(departure, stock, dbm, tbm, itinerary.services, depth))
        return cost

    def services_to_keep(self, itinerary: Itinerary) -> int:
        """Of those of a booked itinerary whose unit is now in another condition."""
        departure, condition = itinerary.departure, self.ledger.condition(itinerary.unit)
        if not itinerary.services or departure is None:
            return 0
        stock, dbm, tbm = condition.stock, condition.dbm, condition.tbm
        needed = SERVICE_D * (dbm < departure.dbm) + SERVICE_T * (tbm < departure.tbm)
        fewer = self.service_cost(needed, dbm, tbm) + self._after(departure, stock, dbm, tbm, needed, LINK_DEPTH)
        kept = self.service_cost(itinerary.services, dbm, tbm)
        kept += self._after(departure, stock, dbm, tbm, itinerary.services, LINK_DEPTH)
        return needed if fewer <= kept else itinerary.services

    def _has_slots(self, unit: Unit, departure: DepartureCall, stock: Stock, services: int) -> bool:
        wanted = (2 if services == SERVICE_D + SERVICE_T else 1) - self.freed_slots
        last = max(0, min(departure.time - stock.service_time(services), self.parameters.horizon_end))
        for day in range(unit.time // DAY, last // DAY + 1):
            left: int = self.ledger.slots[day]
            wanted -= left
        return wanted <= 0

    def _dwell(self, unit: Unit, departure: DepartureCall, stock: Stock, services: int) -> float:
        return self.objective.dwell.of_pair(unit, departure, stock, services, self.guide.shunt_price)

    def _coupling(self, unit: Unit, departure: DepartureCall) -> float:
        return self.objective.coupling.of_pair(unit, departure, self.in_convoy)
