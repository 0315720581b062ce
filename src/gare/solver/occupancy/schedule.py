"""The plan in the making. Nothing enters it but through `admit`, so it is feasible whatever the routers propose."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import METRE
from gare.solver.occupancy.advice import Advice
from gare.solver.occupancy.convoys import Convoys
from gare.solver.occupancy.gates import Gates
from gare.solver.occupancy.headways import Headways, LinkChange
from gare.solver.occupancy.route import Route, Run, Stay
from gare.solver.occupancy.tally import Tally
from gare.solver.occupancy.tracks import Track
from gare.solver.occupancy.yards import Yard

if TYPE_CHECKING:
    from gare.runtime.rng import Rng
    from gare.solver.problem import Problem
    from gare.solver.revision.revision import Revision
    from gare.solver.station.network import Stop
    from gare.solver.traffic import Call, Condition, Unit

SERIALS = 1 << 20  # for each copy of a plan


class Schedule:
    """A train keeps the condition it was admitted with. When a link may have changed that, it is listed in `stale`."""

    def __init__(self, problem: Problem, rng: Rng) -> None:
        self.problem = problem
        self.rules = problem.rules
        self.rng = rng
        self.journal: list[Route | LinkChange] = []
        self.headways = Headways(problem.rules.horizon_end, self.journal)
        self.gates = Gates(self.headways, rng)
        self.tracks = [(Yard if stop.group.wide else Track)(stop, self.rules) for stop in problem.graph.stops.values()]
        self.routes: list[Route | None] = [None] * len(problem.calls)  # by call
        self.paired = bytearray(len(problem.calls))  # by call: whether its route has both a unit and a departure
        self.slots = [problem.rules.max_maintenances] * problem.rules.days  # maintenances left, by day
        self.tally = Tally(len(problem.calls), len(problem.instance.reuses))
        self.convoys = Convoys(problem.rules, self.tally)
        self.advice = Advice(problem.calls)
        self.revision: Revision | None = None  # set while it is empty, if it is to stay close to an old plan
        self.stale: list[Unit] = []
        self.touched: set[int] = set()  # the units whose routes have changed since someone last emptied this
        self.serial_base = self.serials = 0
        self._impose()

    def _impose(self) -> None:
        problem = self.problem
        for move in problem.instance.imposed_moves:
            corridor, links = problem.corridors.imposed(move)
            run = Run(corridor, move.time, 1, 1)
            run.set_links(bytes(links), 0)
            self.headways.book(run)
        for use in problem.instance.imposed_stays:
            if use.begin < use.end and use.begin <= self.rules.horizon_end:
                stop = problem.graph.stops[use.resource]
                stay = Stay(stop, None, None)
                stay.load = min(use.trains, stop.capacity) if stop.group.wide else (stop.length + 1) * METRE
                stay.fix(1, use.begin, 0, 0, None)
                stay.fix(-1, use.end, 0, 0, None)
                self.track(stop).add(stay)

    def become_copy(self, number: int, seed: int) -> None:
        """For a worker: its random numbers, and the serials of its runs, must differ from those of the others."""
        self.rng.seed(seed)
        self.serial_base = number * SERIALS

    def track(self, stop: Stop) -> Track:
        return self.tracks[stop.index]

    def route_of(self, call: Call) -> Route | None:
        return self.routes[call.index]

    def booked(self) -> list[Route]:
        """Every route, in the order of the units."""
        return [route for route in self.routes[: len(self.problem.units)] if route is not None]

    def host(self, call: Call) -> Route | None:
        """The route of the nearest covered member of its joint, with which its train would have to run."""
        host, nearest = None, len(call.mates) + 1
        for mate in call.mates:
            if self.routes[mate.index] is not None and abs(mate.position - call.position) < nearest:
                host, nearest = self.routes[mate.index], abs(mate.position - call.position)
        return host

    def condition(self, unit: Unit) -> Condition:
        upstream = None if unit.source is None else self.route_of(unit.source)
        return unit.condition if upstream is None else upstream.onward

    def cost(self) -> float:
        return self.tally.cost(self.rules)

    def admit(self, route: Route) -> bool:
        """Book the route if it keeps every rule. Its runs get gates, for which others may have to change lanes."""
        if not self._has_its_calls(route) or not route.is_sound(self.rules):
            return False
        if self.revision is not None and not self.revision.may_take(route):
            return False
        for stay in route.stays:
            if not self.track(stay.stop).admits(stay):
                return False
        mark = len(self.journal)
        if not self._book_runs(route):
            self._release_runs(route)
            self.undo(mark)
            return False
        self._attach(route)
        fits = self.convoys.allow(route) and (not route.services or self._has_slots(route))
        if not fits or not self._keeps_the_past(route):
            self._detach(route)
            self.undo(mark)
            return False
        self._record(route)
        return True

    def remove(self, route: Route) -> None:
        self._detach(route)
        self._record(route)

    def refit(self, route: Route, services: int) -> bool:
        """Give a booked train its present condition, keeping only these services. If that fails it is left out."""
        condition = self.condition(route.unit)
        if self.revision is not None:
            services |= self.revision.services_held(route)
        elif condition.stock is route.condition.stock and services == route.services:
            # Only its km and hours differ, which the ledgers know nothing of.
            renewed = Route(route.unit, condition, route.departure, route.stays)
            if renewed.is_sound(self.rules):
                self._count(route, -1)
                self._record(route)
                self._count(renewed, 1)
                self._record(renewed)
                return True
        self.remove(route)
        return self.admit(route.refitted(condition, services))

    def mark(self) -> int:
        return len(self.journal)

    def undo(self, mark: int) -> None:
        """Go back to the state in which `mark` was taken."""
        while len(self.journal) > mark:
            entry = self.journal.pop()
            if isinstance(entry, LinkChange):
                self.headways.restore(entry)
            else:
                self._reverse(entry)

    def commit(self) -> None:
        """Forget the way back."""
        for entry in self.journal:
            if isinstance(entry, LinkChange):
                change = entry
                for stay in change.run.riders():
                    assert stay.unit is not None
                    self.touched.add(stay.unit.index)
            else:
                route = entry
                self.touched.add(route.unit.index)
        self.journal.clear()
        self.stale.clear()

    def _keeps_the_past(self, route: Route) -> bool:
        return self.revision is None or self.revision.allows(route)

    def _record(self, route: Route) -> None:
        self.journal.append(route)
        if route.departure is not None:
            for unit in route.departure.returns:
                self.stale.append(unit)

    def _reverse(self, route: Route) -> None:
        if self.routes[route.unit.index] is route:
            self._detach(route)
            return
        for index in range(len(route.stays) + 1):
            run = route.run(index)
            if run is not None and not run.booked:
                self.headways.book(run)
        self._attach(route)

    def _has_its_calls(self, route: Route) -> bool:
        """They have no other route, and the train comes and goes with the rest of their joints (4.4.1, 4.4.2)."""
        if self.routes[route.unit.index] is not None:
            return False
        host = self.host(route.unit)
        if host is not None and host.first.in_run is not route.first.in_run:
            return False
        if route.departure is None:
            return True
        host = self.host(route.departure)
        return self.routes[route.departure.index] is None and (host is None or host.last.out_run is route.last.out_run)

    def _has_slots(self, route: Route) -> bool:
        for stay in route.stays:
            if stay.service and self.slots[stay.service_day] < 0:
                return False
        return True

    def _book_runs(self, route: Route) -> bool:
        """One after the other, because a route can conflict with itself."""
        for index in range(len(route.stays) + 1):
            run = route.run(index)
            if run is not None and not run.booked:
                if not run.has_links and run.corridor.origin.wide and run.corridor.target.wide:
                    self.serials += 1
                    run.serial = self.serial_base + self.serials % SERIALS
                if not self.gates.book(run):
                    return False
        return True

    def _release_runs(self, route: Route) -> None:
        """Those that no train rides."""
        for index in range(len(route.stays) + 1):
            run = route.run(index)
            if run is not None and run.booked and not run.before and not run.after:
                self.headways.release(run)

    def _attach(self, route: Route) -> None:
        self._count(route, 1)
        for stay in route.stays:
            self.track(stay.stop).add(stay)
            self.convoys.board(stay)
        if self.revision is not None:
            self.revision.count(route, 1)

    def _detach(self, route: Route) -> None:
        self._count(route, -1)
        for stay in route.stays:
            self.track(stay.stop).remove(stay)
            self.convoys.alight(stay)
        if self.revision is not None:
            self.revision.count(route, -1)
        self._release_runs(route)

    def _count(self, route: Route, times: int) -> None:
        self.tally.count(route, times)
        self.advice.count(route, times)
        self.routes[route.unit.index] = route if times > 0 else None
        if route.departure is not None:
            self.routes[route.departure.index] = route if times > 0 else None
            self.paired[route.unit.index] = self.paired[route.departure.index] = times > 0
        if route.services:
            for stay in route.stays:
                if stay.service:
                    self.slots[stay.service_day] -= times
