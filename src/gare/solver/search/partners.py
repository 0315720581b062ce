"""Which unit looks best for a departure, and which departure for a unit, before any routing."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.model import DAY
from gare.solver.constants import SERVICE_D, SERVICE_T

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route
    from gare.solver.search.draft import Draft
    from gare.solver.traffic import Call, Departure, Unit

NEVER = 1e30
SHORTLIST = 12  # the length of its arrays
LINK_DEPTH = 6


class Partners:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.schedule = draft.schedule
        self.guide = draft.guide
        self.rules = draft.schedule.rules
        self.settings = draft.settings
        self.shunt = draft.schedule.problem.shortest_shunt()
        self.count = 0
        self.indices = [0] * 12  # the shortlist, best first
        self.scores = [0.0] * 12
        self.dbm = self.tbm = 0  # after `weigh_links`

    def weigh_links(self, departure: Departure) -> None:
        """Find the km and seconds that a unit needs for this departure and for those it is to serve on its returns."""
        self.dbm, self.tbm = departure.dbm, departure.tbm
        counted = SERVICE_D + SERVICE_T
        for _ in range(LINK_DEPTH):
            if not departure.returns:
                return
            unit = departure.returns[0]
            route = self.schedule.route_of(unit)
            if route is None:
                route = self.draft.former(unit)
            else:
                counted &= ~route.services
            if route is None or route.departure is None or not counted:
                return
            departure = route.departure
            self.dbm = min(1 << 29, self.dbm + (departure.dbm if counted & SERVICE_D else 0))
            self.tbm = min(1 << 29, self.tbm + (departure.tbm if counted & SERVICE_T else 0))

    def list_units(self, departure: Departure, steal: bool) -> None:
        self.count = 0
        self.weigh_links(departure)
        first = max(0, departure.partners_before - self.settings.horizon)
        for index in range(first, departure.partners_before):
            unit: Unit = departure.partners[index]  # type: ignore[assignment]
            if not self.schedule.paired[unit.index] or (
                steal and index >= departure.partners_before - self.settings.steal_horizon
            ):
                self._offer_unit(unit, departure, steal)
        if first:
            edge = departure.partners[first]
            for unit in self.draft.spare:
                if unit.index < edge.index:
                    self._offer_unit(unit, departure, False)

    def list_departures(self, unit: Unit, steal: bool) -> None:
        self.count = 0
        last = min(len(unit.partners), unit.partners_before + self.settings.horizon)
        for index in range(unit.partners_before, last):
            departure: Departure = unit.partners[index]  # type: ignore[assignment]
            if self.schedule.paired[departure.index] and not (
                steal and index < unit.partners_before + self.settings.steal_horizon
            ):
                continue
            route = self.schedule.route_of(departure)
            if route is None or self.draft.owns(route):
                self.dbm, self.tbm = departure.dbm, departure.tbm
                score = self._estimate(unit, departure)
                if route is not None and score < NEVER:
                    score += self._theft(route, route.start - unit.time, route.unit, self._first_wanted())
                if not (steal and self._was_with(unit, departure)):
                    self._shortlist(departure, score)

    def _offer_unit(self, unit: Unit, departure: Departure, steal: bool) -> None:
        route = self.schedule.route_of(unit)
        if route is None:
            if not (steal and self._was_with(unit, departure)):
                self._shortlist(unit, self._estimate(unit, departure))
        elif route.departure is None:
            if self.draft.owns(route):
                self._shortlist(
                    unit, self._estimate(unit, departure) + self.settings.parked_weight * self.rules.uncovered_cost
                )
        elif steal and self.draft.owns(route):
            score = self._estimate(unit, departure)
            if score < NEVER:
                self._shortlist(
                    unit,
                    score + self._theft(route, departure.time - route.end, self._first_spare(), route.departure),
                )

    def _was_with(self, unit: Unit, departure: Departure) -> bool:
        former = self.draft.former(unit)
        return former is not None and former.departure is departure

    def _first_spare(self) -> Unit | None:
        return self.draft.spare[0] if self.draft.spare else None

    def _first_wanted(self) -> Departure | None:
        return self.draft.wanted[0] if self.draft.wanted else None

    def _theft(self, victim: Route, extra_wait: int, unit: Unit | None, departure: Departure | None) -> float:
        """Taking a route's partner is dearer the more waiting it adds, and cheaper if the two left over could pair."""
        scale = self.rules.uncovered_cost
        cost = self.settings.wait_weight * scale * max(
            0, extra_wait
        ) / 3600 - self.settings.relief * self.guide.cost_of(victim)
        if unit is None or departure is None:
            return cost + self.settings.orphan_weight * scale
        dbm, tbm = self.dbm, self.tbm
        self.dbm, self.tbm = departure.dbm, departure.tbm
        cost += min(self._estimate(unit, departure), self.settings.orphan_weight * scale)
        self.dbm, self.tbm = dbm, tbm
        return cost

    def _shortlist(self, call: Call, score: float) -> None:
        if score >= NEVER:
            return
        score += self.guide.noise * self.draft.rng.uniform()
        at = self.count
        if at == SHORTLIST:
            at -= 1
            if score >= self.scores[at]:
                return
        self.count = at + 1
        while at and self.scores[at - 1] > score:
            self.scores[at], self.indices[at] = self.scores[at - 1], self.indices[at - 1]
            at -= 1
        self.scores[at], self.indices[at] = score, call.index

    def _estimate(self, unit: Unit, departure: Departure) -> float:
        condition, rules = self.schedule.condition(unit), self.rules
        stock, gap = condition.stock, departure.time - unit.time
        if gap < rules.min_stay or not departure.accepts[stock.index] or not self.draft.spans(unit, departure):
            return NEVER
        cost, work, slots = 0.0, 0, 0
        dbm, tbm = condition.dbm, condition.tbm
        if dbm < departure.dbm:
            cost, work, slots, dbm = rules.km_left_cost * dbm, stock.time_d, 1, stock.max_dbm
        if tbm < departure.tbm:
            cost, work, slots, tbm = cost + rules.seconds_left_cost * tbm, work + stock.time_t, slots + 1, stock.max_tbm
        if dbm < departure.dbm or tbm < departure.tbm or (slots and not self.can_service(unit, departure, slots, work)):
            return NEVER
        cost += slots * (self.guide.slot_price + self.settings.service_weight * rules.uncovered_cost)
        if dbm < self.dbm or tbm < self.tbm:
            cost += self.settings.link_weight * rules.uncovered_cost
        elif not slots:
            cost += self.settings.thrift * rules.uncovered_cost * (dbm - self.dbm) / (stock.max_dbm + dbm + 1) * 2
        if unit.start is None:
            cost += self._dwell(unit, departure, work)
        for wanted in unit.reuses:
            cost -= rules.reuse_cost if wanted is departure else 0.0
        return cost + self._coupling(unit, departure) if unit.mates or departure.mates else cost

    def can_service(self, unit: Unit, departure: Departure, slots: int, work: int) -> bool:
        if departure.time - unit.time < work + (self.shunt if unit.start is None else 0):
            return False
        for day in range(unit.time // DAY, min(departure.time - work, self.rules.horizon_end) // DAY + 1):
            left: int = self.schedule.slots[day]
            slots -= left
        return slots <= 0

    def _dwell(self, unit: Unit, departure: Departure, work: int) -> float:
        """On one platform or by a parking, whichever looks cheaper."""
        gap, rate = departure.time - unit.time, self.rules.dwell_cost
        excess = gap - unit.ideal_dwell - departure.ideal_dwell
        cost = NEVER
        if gap >= self.shunt + work:
            cost = self.guide.shunt_price + rate * max(0, self.shunt + work - excess)
        if not work and gap <= max(unit.max_dwell, departure.max_dwell):
            cost = min(cost, rate * abs(excess))
        return cost

    def _coupling(self, unit: Unit, departure: Departure) -> float:
        """Nothing if its neighbour in the arrival could be, or is, its neighbour in the departure."""
        for mate in unit.mates:
            for other in departure.mates:
                same_hand = (mate.position < unit.position) == (other.position < departure.position)
                if same_hand and self.schedule.route_of(mate) is self.schedule.route_of(other):
                    return -self.settings.convoy_weight * self.rules.uncovered_cost
        cost = self.rules.disjunction_cost if unit.mates else 0.0
        return cost + (self.rules.junction_cost if departure.mates else 0.0)
