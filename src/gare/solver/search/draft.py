"""One step of the search in progress: what its ruin took out, for the repair to put back."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import FAR

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route, Run
    from gare.solver.occupancy.schedule import Schedule
    from gare.solver.settings import Settings
    from gare.solver.traffic import Call, Departure, Unit


class Draft:
    """A worker changes only the routes that lie wholly within its stretch of the horizon, [start, end]."""

    def __init__(self, schedule: Schedule, settings: Settings) -> None:
        self.schedule = schedule
        self.settings = settings
        self.rng = schedule.rng
        self.removed: list[Route] = []
        self.wanted: list[Departure] = []
        self.spare: list[Unit] = []
        self.slot_price = self.move_price = 0.0
        self.confine(-FAR, FAR)
        self.clear()

    def confine(self, start: int, end: int) -> None:
        self.start, self.end = start, end
        self.calls: list[Call] = [call for call in self.schedule.problem.calls if start <= call.time <= end]

    def clear(self) -> None:
        self.removed.clear()
        self.wanted.clear()
        self.spare.clear()
        self.focus = -FAR  # the instant that the ruin is about
        self.seed: Call | None = None  # to be routed first; the step is given up if it cannot be
        self.steal = False  # whether the seed may take another route's partner

    def guided_cost(self) -> float:
        """The objective, plus prices on what is scarce, so that a step which spares it counts as a gain."""
        schedule = self.schedule
        return (
            schedule.cost() + self.slot_price * schedule.tally.maintenances + self.move_price * schedule.headways.booked
        )

    def spans(self, unit: Unit, departure: Departure | None) -> bool:
        return self.start <= unit.time and (FAR if departure is None else departure.time) <= self.end

    def owns(self, route: Route) -> bool:
        return self.spans(route.unit, route.departure)

    def routes(self) -> list[Route]:
        """All that it owns."""
        routes = []
        for call in self.calls:
            route = self.schedule.route_of(call)
            if route is not None and route.unit is call and self.owns(route):
                routes.append(route)
        return routes

    def former(self, call: Call) -> Route | None:
        """The route that a call had before this step."""
        for route in self.removed:
            if route.unit is call or route.departure is call:
                return route
        return None

    def any_call(self) -> Call:
        return self.calls[self.rng.below(len(self.calls))]

    def any_route(self) -> Route | None:
        route = self.schedule.route_of(self.any_call())
        return route if route is not None and self.owns(route) else None

    def take(self, route: Route | None) -> bool:
        if route is None or not self.owns(route) or self.schedule.route_of(route.unit) is not route:
            return False
        self.schedule.remove(route)
        self.note(route)
        return True

    def note(self, route: Route) -> None:
        """List the unit and the departure of a route that was removed."""
        self.removed.append(route)
        self.spare.append(route.unit)
        if route.departure is not None:
            self.wanted.append(route.departure)

    def take_convoy(self, run: Run | None) -> bool:
        """Clear a run by taking all its trains."""
        if run is None:
            return False
        riders = run.riders()
        for stay in riders:
            assert stay.unit is not None
            route = self.schedule.route_of(stay.unit)
            if route is None or not self.owns(route):
                return False
        while riders:
            stay = riders[0]
            assert stay.unit is not None
            self.take(self.schedule.route_of(stay.unit))
        return True

    def take_with_mates(self, route: Route | None) -> bool:
        """A route and, by chance, the trains that it arrives or leaves with, so that they can be placed anew."""
        if route is None or not self.take(route):
            return False
        if route.unit.mates and self.rng.chance(self.settings.with_mates):
            self.take_convoy(route.first.in_run)
        if route.departure is not None and route.departure.mates and self.rng.chance(self.settings.with_mates):
            self.take_convoy(route.last.out_run)
        return True
