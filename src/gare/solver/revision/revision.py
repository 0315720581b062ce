"""A schedule's ties to an old plan: what it may admit, and what it pays for the trains that differ."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.model import DAY
from gare.solver.constants import IMPOSSIBLE
from gare.solver.revision.agenda import Agenda

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route, Stay
    from gare.solver.occupancy.schedule import Schedule
    from gare.solver.revision.precedent import Precedent
    from gare.solver.traffic import Call, Departure, Unit

PENALTY = 1000  # times all that one train can be charged


class Revision:
    """Each *changed* train costs `price`. A *stranded* one is bound but has no route, or is kept but changed.

    A step of the search may take a bound train out, so stranding is not refused but priced beyond any gain.
    """

    def __init__(self, schedule: Schedule, precedents: list[Precedent], now: int, price: float) -> None:
        self.routes = schedule.routes
        self.tally = schedule.tally
        self.rules = rules = schedule.rules
        self.precedents = precedents
        self.now = now
        self.price = price
        self.agenda = Agenda(precedents, self.routes, rules)
        costs = rules.uncovered_cost + rules.platform_cost + rules.junction_cost + rules.disjunction_cost
        self.penalty = PENALTY * (1 + price + costs + rules.reuse_cost) + DAY * rules.dwell_cost
        self.changed = self.stranded = 0
        # By unit.
        self.is_changed = bytearray(len(precedents))
        self.is_stranded = bytearray(len(precedents))
        self.is_on_old_route = bytearray(len(precedents))
        self.hides_a_disjunction = bytearray(len(precedents))
        self.stakes = [self._stake(precedent) for precedent in precedents]
        self.is_spoken_for = bytearray(len(self.routes))  # by call: whether it is a fixed train's departure
        for precedent in precedents:
            self._enter(precedent)

    def _stake(self, precedent: Precedent) -> float:
        stake = self.price * precedent.was_used + self.penalty * precedent.is_bound
        for unit in precedent.mates:
            mate = self.precedents[unit.index]
            stake += self.price + self.penalty * mate.is_kept
        return stake

    def _enter(self, precedent: Precedent) -> None:
        self._review(precedent.unit)
        if precedent.is_fixed and precedent.route is not None and precedent.route.departure is not None:
            self.is_spoken_for[precedent.route.departure.index] = True

    def precedent(self, unit: Unit) -> Precedent:
        return self.precedents[unit.index]

    def is_fixed(self, unit: Unit) -> bool:
        return self.precedent(unit).is_fixed

    def stake(self, unit: Unit) -> float:
        """The most that giving it a route can take off the surcharge."""
        return self.stakes[unit.index]

    def toll(self, unit: Unit, departure: Departure | None) -> float:
        """What this pair is likely to add to the surcharge, or IMPOSSIBLE."""
        old = self.precedent(unit).route
        is_new = old is None or old.departure is not departure
        if is_new and (self.is_fixed(unit) or (departure is not None and self.is_spoken_for[departure.index])):
            return IMPOSSIBLE
        return self.price * (is_new - self.is_changed[unit.index])

    def services_held(self, route: Route) -> int:
        """Those that a booked train keeps even if it no longer needs them."""
        return route.services if self._is_held(route.unit) else self.precedent(route.unit).past_services

    def meets(self, route: Route, call: Call) -> bool:
        """Whether a route, which may be from the old plan, comes or goes as this call now asks."""
        if call.sign > 0:
            run = route.first.in_run
            return run is None or (route.first.enter == call.time and run.corridor in call.approaches)
        run = route.last.out_run
        return run is not None and run.time == call.time and run.corridor.reverse in call.approaches

    def may_take(self, route: Route) -> bool:
        """What can be told of a route before it is booked."""
        if not self.meets(route, route.unit) or not self._is_in_its_joint(route.first, route.unit):
            return False
        if route.departure is None:
            return route.last.out_run is None and self._has_its_past(route, False)
        if not self.meets(route, route.departure) or not self._is_in_its_joint(route.last, route.departure):
            return False
        return self._has_its_past(route, False)

    def allows(self, route: Route) -> bool:
        """The rest, once it has its gates and is in its convoys."""
        for stay in route.stays:
            if not self.agenda.allows(stay):
                return False
        return self._has_its_past(route, True)

    def count(self, route: Route, times: int) -> None:
        """A route was booked (1) or taken out (-1), which may change the rows of those that it runs with."""
        unit = route.unit
        precedent = self.precedent(unit)
        if times > 0:
            self.is_on_old_route[unit.index] = precedent.is_followed(route, True)
        for index in range(len(route.stays) + 1 if self._is_held(unit) else precedent.index + 1):
            run = route.run(index)
            if run is not None:
                run.pins += times
                run.surveyed = 0
        self._review(unit)
        for stay in route.stays:
            if stay.in_run is not None:
                self._review_others(stay.in_run.after, stay)
            if stay.out_run is not None:
                self._review_others(stay.out_run.before, stay)

    def _is_held(self, unit: Unit) -> bool:
        """Whether a booked train is on its old route, and may not be moved off it for nothing."""
        return self.is_on_old_route[unit.index] != 0 and (self.price > 0 or self.is_fixed(unit))

    def _is_in_its_joint(self, own: Stay, call: Call) -> bool:
        """An old plan may have a joint in the wrong order, or two trains come or go as one that are no joint."""
        run = own.in_run if call.sign > 0 else own.out_run
        if run is not None:
            if (own.in_rank if call.sign > 0 else own.out_rank) != call.position * own.stop.turned:
                return False
            for stay in run.riders():
                assert stay.unit is not None
                route = self.routes[stay.unit.index]
                if route is not None and (route.unit if call.sign > 0 else route.departure) not in call.mates:
                    return False
        return True

    def _has_its_past(self, route: Route, by_links: bool) -> bool:
        precedent = self.precedent(route.unit)
        if precedent.is_fixed:
            return precedent.is_followed(route, by_links)
        if precedent.current is None:
            return (0 if route.first.in_run is None else route.first.in_run.time) >= self.now
        if len(route.stays) <= precedent.index or not precedent.shares(route, precedent.index, by_links):
            return False
        stay = route.stays[precedent.index]
        if precedent.current.service & precedent.past_services:
            return precedent.is_current(stay) and precedent.is_served_alike(stay, precedent.current)
        return precedent.is_current(stay)

    def _review_others(self, convoy: list[Stay], own: Stay) -> None:
        for stay in convoy:
            if stay is not own and stay.unit is not None:
                self._review(stay.unit)

    def _review(self, unit: Unit) -> None:
        index, precedent = unit.index, self.precedent(unit)
        route = self.routes[index]
        if route is None:
            changed, stranded = precedent.was_used, precedent.is_bound
        else:
            changed = not (precedent.is_whole and self.is_on_old_route[index])
            changed = changed or precedent.signature_of(route, self.rules) != precedent.signature
            changed = changed or self._is_hurried(precedent, route)
            stranded = changed and precedent.is_kept
        self.changed += changed - self.is_changed[index]
        self.stranded += stranded - self.is_stranded[index]
        self.is_changed[index], self.is_stranded[index] = changed, stranded
        hides = route is not None and self.agenda.hides_a_disjunction(route.last)
        self.tally.disjunctions += hides - self.hides_a_disjunction[index]
        self.hides_a_disjunction[index] = hides
        self.tally.surcharge = self.price * self.changed + self.penalty * self.stranded

    def _is_hurried(self, precedent: Precedent, route: Route) -> bool:
        """Whether a mate's new route leaves no time for their couplings to be when the old plan has them."""
        for index in range(len(precedent.margins)):
            stay = route.stays[index]
            late, early = precedent.margins[index]
            if stay.in_run is not None and not self._can_spare(stay.in_run.after, late):
                return True
            if stay.out_run is not None and not self._can_spare(stay.out_run.before, early):
                return True
        return False

    def _can_spare(self, convoy: list[Stay], seconds: int) -> bool:
        for stay in convoy:
            assert stay.unit is not None
            if seconds and not self.is_on_old_route[stay.unit.index] and stay.slack(self.rules) < seconds:
                return False
        return True

    def units(self, flags: bytearray) -> list[Unit]:
        """Those that `is_changed` or `is_stranded` marks."""
        units = []
        for index in range(len(flags)):
            if flags[index]:
                precedent = self.precedents[index]
                units.append(precedent.unit)
        return units
