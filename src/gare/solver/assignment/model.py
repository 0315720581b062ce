"""A matching and its cost, kept up to date through changes that can be undone."""

from gare.solver.assignment.entry import Entry
from gare.solver.data.constants import SERVICE_D, SERVICE_T
from gare.solver.data.traffic import DepartureCall, Stock, Unit
from gare.solver.search.estimates import Estimates
from gare.solver.settings import AssignmentSettings


class AssignmentModel:
    """A change is made by `pair` and `serve`, priced by `settle`, and ended by `keep` or `undo`.

    A day may hand out more maintenance slots than it has, for a fine on each. One that it spares earns a part of that.
    """

    def __init__(self, estimates: Estimates, settings: AssignmentSettings) -> None:
        self.estimates = estimates
        self.objective = self.estimates.objective
        self.parameters = self.estimates.parameters
        self.shunt_cost = settings.shunt_cost * self.estimates.guide.small_cost
        problem = self.estimates.schedule.problem
        self.entries = [Entry(call) for call in problem.calls]
        for entry in self.entries:
            entry.saved = Entry(entry.call)
        for unit in problem.units:
            entry = self.entries[unit.index]
            entry.stock, entry.dbm, entry.tbm = unit.condition.stock, unit.condition.dbm, unit.condition.tbm
            if unit.source is not None:
                self.entries[unit.source.index].returns.append(entry)
        self.slots = [self.parameters.max_maintenances] * self.parameters.days  # left, by day
        self.fines = [self.estimates.guide.slot_price] * self.parameters.days
        self.spare_slot = settings.spare_slot
        self.dbm_price = self.tbm_price = 0.0  # of wasting all that one maintenance gives
        self.changed = list(self.entries)  # up to `count`
        self.count = 0
        self.stale: Entry | None = None  # the first of the units whose condition has changed since they were priced
        self.change = 0.0  # in cost

    def may_serve(self, entry: Entry, other: Entry) -> bool:
        """A quick test: whether a unit could be ready for a departure."""
        unit: Unit = entry.call  # type: ignore[assignment]
        departure: DepartureCall = other.call  # type: ignore[assignment]
        stock: Stock = entry.stock  # type: ignore[assignment]
        services = self.estimates.needs(unit, departure, stock, entry.dbm, entry.tbm)
        if services < 0:
            return False
        return self.objective.dwell.of_pair(unit, departure, stock, services, 0.0) < self.objective.uncovered.price

    def pair(self, unit: Entry | None, departure: Entry | None) -> None:
        """Their former partners must be paired anew too, if only with nobody."""
        if unit is not None:
            self._save(unit)
            unit.partner = departure
        if departure is not None:
            self._save(departure)
            departure.partner = unit

    def serve(self, unit: Entry, extra: int) -> None:
        self._save(unit)
        unit.extra = extra

    def settle(self) -> float:
        """The change in cost."""
        count = self.count
        for index in range(count):
            entry = self.changed[index]
            self._free_slots(entry)
        for index in range(count):
            entry = self.changed[index]
            if entry.call.sign > 0:
                self._settle_unit(entry)
            elif entry.partner is None:
                entry.is_served = False
                self._send_back(entry)
            while self.stale is not None:
                entry, self.stale = self.stale, self.stale.next_stale
                self._settle_unit(entry)
        for index in range(self.count):
            entry = self.changed[index]
            if entry.before is not None:
                self._settle_seam(entry.before, entry)
            if entry.after is not None:
                self._settle_seam(entry, entry.after)
        return self.change

    def keep(self) -> None:
        for index in range(self.count):
            entry = self.changed[index]
            entry.is_saved = False
        self.count, self.change = 0, 0.0

    def undo(self) -> None:
        for index in range(self.count):
            entry = self.changed[index]
            self._take_slots(entry, -1)
            entry.copy(entry.saved)  # type: ignore[arg-type]
            self._take_slots(entry, 1)
        self.keep()

    def _save(self, entry: Entry) -> None:
        if not entry.is_saved:
            assert entry.saved is not None
            entry.saved.copy(entry)
            entry.is_saved = True
            self.changed[self.count] = entry
            self.count += 1

    def _free_slots(self, unit: Entry) -> None:
        self._take_slots(unit, -1)
        unit.services = 0

    def _take_slots(self, unit: Entry, times: int) -> None:
        if unit.services:
            left: int = self.slots[unit.day]
            fine: float = self.fines[unit.day]
            self.slots[unit.day] = after = left - times * unit.slots()
            self.change += fine * (self._worth(left) - self._worth(after))

    def _worth(self, left: int) -> float:
        """What it is worth for a day to have this many slots left, as a multiple of its fine."""
        return left * (1.0 if left < 0 else self.spare_slot)

    def _settle_unit(self, unit: Entry) -> None:
        self._free_slots(unit)
        self.change -= unit.cost
        unit.cost, unit.is_served = 0.0, False
        departure = unit.partner
        if departure is not None:
            self._price(unit, unit.call, unit.stock, departure.call)  # type: ignore[arg-type]
            self.change += unit.cost
            self._take_slots(unit, 1)
            self._save(departure)
            departure.is_served = unit.is_served
            self._send_back(departure)

    def _price(self, entry: Entry, unit: Unit, stock: Stock, departure: DepartureCall) -> None:
        objective = self.objective
        services = self.estimates.needs(unit, departure, stock, entry.dbm, entry.tbm)
        if services < 0:
            return
        services |= entry.extra & stock.services
        cost = objective.dwell.of_pair(unit, departure, stock, services, self.shunt_cost) - objective.uncovered.price
        cost += objective.maintenance.of_services(services, entry.dbm, entry.tbm, 0.0) if services else 0.0
        cost += self._waste(entry, stock, departure, services) if self.dbm_price or self.tbm_price else 0.0
        cost -= entry.keep_bonus if entry.partner is entry.planned else 0.0
        cost += objective.reuse.estimate(unit, departure) if unit.reuses else 0.0
        cost += objective.further_estimate(unit, departure) if objective.further else 0.0
        if cost < objective.uncovered.price:
            entry.is_served, entry.services, entry.cost = True, services, cost
            if services:
                latest = departure.time - stock.service_time(services)
                entry.day = self.estimates.ledger.roomiest_day(self.slots, unit.time + unit.ideal_dwell, latest)

    def _waste(self, entry: Entry, stock: Stock, departure: DepartureCall, services: int) -> float:
        """The price of the km and the time that a unit throws away: by maintenance, or by leaving for good."""
        dbm = entry.dbm if services & SERVICE_D else 0
        tbm = entry.tbm if services & SERVICE_T else 0
        if not departure.returns:
            dbm += stock.dbm_after(services, entry.dbm) - departure.dbm
            tbm += stock.tbm_after(services, entry.tbm) - departure.tbm
        return self.dbm_price * dbm / max(1, stock.max_dbm) + self.tbm_price * tbm / max(1, stock.max_tbm)

    def _send_back(self, entry: Entry) -> None:
        """Give the arrivals that are linked to a departure their new condition."""
        for back in entry.returns:
            unit: Unit = back.call  # type: ignore[assignment]
            stock, dbm, tbm = unit.condition.stock, unit.condition.dbm, unit.condition.tbm
            gone = entry.partner
            if gone is not None and gone.stock is not None and entry.is_served:
                departure: DepartureCall = entry.call  # type: ignore[assignment]
                stock = gone.stock
                dbm = stock.dbm_after(gone.services, gone.dbm) - departure.dbm
                tbm = stock.tbm_after(gone.services, gone.tbm) - departure.tbm
            if stock is not back.stock or dbm != back.dbm or tbm != back.tbm:
                self._save(back)
                back.stock, back.dbm, back.tbm = stock, dbm, tbm
                back.next_stale, self.stale = self.stale, back

    def _settle_seam(self, before: Entry, after: Entry) -> None:
        """Neighbours in a joint need no coupling if their partners are neighbours too, with the same maintenance."""
        is_arrival = after.call.sign > 0
        if before.partner is not None and after.partner is not None and before.is_served and after.is_served:
            has_seam = before.partner.after is not after.partner
            has_seam |= before.services + before.partner.services != after.services + after.partner.services
        else:
            has_seam = is_arrival and before.is_served != after.is_served
        seam = has_seam * self.objective.coupling.of_seam(after.call.sign)
        if seam != after.seam:
            self._save(after)
            self.change += seam - after.seam
            after.seam = seam
