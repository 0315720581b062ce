"""One step of the search in progress: what its ruin took out, for the repair to put back."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from gare.solver.constants import FAR

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route, Run
    from gare.solver.occupancy.schedule import Schedule
    from gare.solver.search.guide import Guide
    from gare.solver.settings import Settings
    from gare.solver.traffic import Call, Departure, Unit

_TIME = attrgetter("time")


class Draft:
    """A worker changes only the routes that lie wholly within its stretch of the horizon, [start, end]."""

    def __init__(self, schedule: Schedule, settings: Settings, guide: Guide) -> None:
        self.schedule = schedule
        self.settings = settings
        self.guide = guide
        self.rng = schedule.rng
        self.removed: list[Route] = []
        self.wanted: list[Departure] = []
        self.spare: list[Unit] = []
        self.confine(-FAR, FAR)
        self.clear()

    def confine(self, start: int, end: int) -> None:
        self.start, self.end = start, end
        timeline = self.schedule.problem.timeline
        self.calls: list[Call] = timeline[
            bisect_left(timeline, start, key=_TIME) : bisect_right(timeline, end, key=_TIME)
        ]
        self.cursor = -1

    def clear(self) -> None:
        self.removed.clear()
        self.wanted.clear()
        self.spare.clear()
        self.focus = -FAR  # the instant that the ruin is about
        self.seed: Call | None = None  # to be routed first; the step is given up if it cannot be
        self.partner: Call | None = None  # the seed's, if the ruin chose one
        self.steal = False  # whether the seed may take another route's partner

    def spans(self, unit: Unit, departure: Departure | None) -> bool:
        return self.start <= unit.time and (FAR if departure is None else departure.time) <= self.end

    def owns(self, route: Route) -> bool:
        return self.start <= route.start and route.end <= self.end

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

    def move_on(self) -> None:
        """The window of the steps sweeps through the stretch, which keeps its ledgers in the processor's cache."""
        if self.cursor < 0:
            self.cursor = self.rng.below(len(self.calls))
        self.cursor = (self.cursor + self.settings.stride) % len(self.calls)

    def any_call(self) -> Call:
        return self.calls[(self.cursor + self.rng.below(self.settings.window)) % len(self.calls)]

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

    def put_back(self, count: int) -> None:
        """Forget all but the first `count` removed routes, whose removal the schedule has undone."""
        while len(self.removed) > count:
            route = self.removed.pop()
            self.spare.pop()
            if route.departure is not None:
                self.wanted.pop()

    def owns_convoy(self, run: Run) -> bool:
        for stay in run.riders():
            assert stay.unit is not None
            route = self.schedule.route_of(stay.unit)
            if route is None or not self.owns(route):
                return False
        return True

    def take_convoy(self, run: Run | None) -> bool:
        """Clear a run by taking all its trains."""
        if run is None or not self.owns_convoy(run):
            return False
        riders = run.riders()
        while riders:
            stay = riders[0]
            assert stay.unit is not None
            self.take(self.schedule.route_of(stay.unit))
        return True

    def invite_mates(self, call: Call) -> None:
        """List the uncovered members of a call's joint: with one of them in, the others may follow."""
        for mate in call.mates:
            if self.schedule.route_of(mate) is None:
                waiting: list[Any] = self.spare if call.sign > 0 else self.wanted
                if mate not in waiting and self.former(mate) is None:
                    waiting.append(mate)

    def take_with_mates(self, route: Route | None) -> bool:
        """A route and, by chance, the trains that it arrives or leaves with, so that they can be placed anew."""
        if route is None or not self.take(route):
            return False
        if route.unit.mates and self.rng.chance(self.settings.with_mates):
            self.take_convoy(route.first.in_run)
        if route.departure is not None and route.departure.mates and self.rng.chance(self.settings.with_mates):
            self.take_convoy(route.last.out_run)
        return True
