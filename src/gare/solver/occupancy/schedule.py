"""The plan in the making. Nothing enters it but through `admit`, so it is feasible whatever the routers propose."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import SIDES
from gare.solver.occupancy.headways import Headways
from gare.solver.occupancy.moves import TrackGroup
from gare.solver.occupancy.route import Route, Run, Stay
from gare.solver.occupancy.tally import Tally
from gare.solver.occupancy.tracks import Track

if TYPE_CHECKING:
    from gare.runtime.rng import Rng
    from gare.solver.problem import Problem
    from gare.solver.station.network import Stop
    from gare.solver.traffic import Call, Condition, Unit

ANY_HAND = 0.05  # the chance that a run's gates ignore where its platform is


class Regating:
    """The gates that a run had before they were drawn again."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.links = run.links


class Schedule:
    """A train keeps the condition it was admitted with. When a link may have changed that, it is listed in `stale`."""

    def __init__(self, problem: Problem, rng: Rng) -> None:
        self.problem = problem
        self.rules = problem.rules
        self.rng = rng
        end = problem.rules.horizon_end
        groups = [TrackGroup(group.travel_time, group.headway, end) for group in problem.graph.track_groups]
        self.headways = Headways(groups, end, rng)
        self.tracks = [Track(stop, end) for stop in problem.graph.stops.values()]
        self.routes: list[Route | None] = [None] * len(problem.calls)  # by call
        self.paired = bytearray(len(problem.calls))  # by call: whether its route has both a unit and a departure
        self.bounties = [0.0] * len(problem.calls)  # set by the search, and no part of the cost
        self.earned = 0.0  # of those, since the last commit
        self.slots = [problem.rules.max_maintenances] * problem.rules.days  # maintenances left, by day
        self.tally = Tally(len(problem.calls), len(problem.instance.reuses))
        self.journal: list[Route | Regating] = []
        self.stale: list[Unit] = []
        self._impose()

    def _impose(self) -> None:
        graph, instance = self.problem.graph, self.problem.instance
        for move in instance.imposed_moves:
            a, b = sorted([move.origin, move.destination])
            group = self.headways.groups[graph.track_group_index[a.resource]]
            group.change(move.time, SIDES[move.destination.side], graph.places[a], graph.places[b], True)
        for use in instance.imposed_stays:
            if use.begin < use.end and use.begin <= self.rules.horizon_end:
                stop = graph.stops[use.resource]
                stay = Stay(stop, None, None)
                stay.size = min(use.trains, stop.capacity) if stop.group.wide else (stop.length + 1) << 20
                stay.fix(1, use.begin, 0, 0, None)
                stay.fix(-1, use.end, 0, 0, None)
                self.track(stop).add(stay)

    def track(self, stop: Stop) -> Track:
        return self.tracks[stop.index]

    def route_of(self, call: Call) -> Route | None:
        return self.routes[call.index]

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
        """Book the route if it keeps every rule, drawing gates for the runs that have none."""
        if not route.is_sound(self.rules):
            return False
        for stay in route.stays:
            if not self.track(stay.stop).admits(stay):
                return False
        if not self._book_runs(route):
            return False
        self._attach(route)
        if not self._operations_fit(route):
            self._detach(route)
            return False
        self._record(route)
        return True

    def remove(self, route: Route) -> None:
        self._detach(route)
        self._record(route)

    def refit(self, route: Route, services: int) -> bool:
        """Give a booked train its present condition, keeping only these services. If that fails it is left out."""
        self.remove(route)
        return self.admit(route.refitted(self.condition(route.unit), services))

    def regate(self, run: Run, lean: int) -> None:
        """Draw a booked run's gates again; its own are always free to it."""
        self.lift(run)
        self.headways.draw_gates(run, lean)
        self.headways.book(run)

    def lift(self, run: Run) -> None:
        """Take a run's moves out of the ledger, for the caller to book again by any gates. `undo` restores these."""
        self.journal.append(Regating(run))
        self.headways.release(run)

    def mark(self) -> int:
        return len(self.journal)

    def undo(self, mark: int) -> None:
        """Go back to the state in which `mark` was taken."""
        while len(self.journal) > mark:
            entry = self.journal.pop()
            if isinstance(entry, Regating):
                self._restore_gates(entry)
            else:
                self._reverse(entry)

    def commit(self) -> None:
        """Forget the way back."""
        self.journal.clear()
        self.stale.clear()
        self.earned = 0.0

    def _record(self, route: Route) -> None:
        self.journal.append(route)
        if route.departure is not None:
            for unit in route.departure.returns:
                self.stale.append(unit)

    def _restore_gates(self, regating: Regating) -> None:
        self.headways.release(regating.run)
        regating.run.links = regating.links
        self.headways.book(regating.run)

    def _reverse(self, route: Route) -> None:
        if self.routes[route.unit.index] is route:
            self._detach(route)
        else:
            for run in self._own_runs(route):
                self.headways.book(run)
            self._attach(route)

    def _own_runs(self, route: Route) -> list[Run]:
        """The runs of a route that is not booked which no other train rides."""
        runs = []
        for stay in route.stays:
            if stay.in_run is not None and not stay.in_run.after:
                runs.append(stay.in_run)
        if route.last.out_run is not None and not route.last.out_run.before:
            runs.append(route.last.out_run)
        return runs

    def _book_runs(self, route: Route) -> bool:
        """One after the other, because a route can conflict with itself."""
        runs = self._own_runs(route)
        for index, run in enumerate(runs):
            if not (self.headways.is_clear(run) if run.links else self.headways.draw_gates(run, self._lean(run))):
                for earlier in range(index):
                    self.headways.release(runs[earlier])
                return False
            self.headways.book(run)
        return True

    def _lean(self, run: Run) -> int:
        """A run keeps to the hand that its platform is on, the more surely the further out that is."""
        corridor, platform = run.corridor, run.origin
        if not corridor.origin.platform:
            corridor, platform = corridor.reverse, run.target
        if not corridor.origin.platform or not corridor.steps or self.rng.chance(ANY_HAND):
            return self.rng.below(3) - 1
        step = corridor.steps[0]
        low: int = step.near.below[self.rng.below(len(step.near.below))]
        return -1 if platform & low else 1

    def _attach(self, route: Route) -> None:
        self._count(route, 1)
        for stay in route.stays:
            self.track(stay.stop).add(stay)
            if stay.in_run is not None:
                _insert(stay.in_run.after, stay, 1)
            if stay.out_run is not None:
                _insert(stay.out_run.before, stay, -1)
            self._recount(stay)

    def _detach(self, route: Route) -> None:
        self._count(route, -1)
        for stay in route.stays:
            self.track(stay.stop).remove(stay)
            if stay.in_run is not None:
                _delete(stay.in_run.after, stay)
            if stay.out_run is not None:
                _delete(stay.out_run.before, stay)
            self._recount(stay)
        for run in self._own_runs(route):
            self.headways.release(run)

    def _count(self, route: Route, times: int) -> None:
        self.tally.count(route, times)
        self._earn(route.unit, times)
        self.routes[route.unit.index] = route if times > 0 else None
        if route.departure is not None:
            self._earn(route.departure, times)
            self.routes[route.departure.index] = route if times > 0 else None
            self.paired[route.unit.index] = self.paired[route.departure.index] = times > 0
        for stay in route.stays:
            if stay.service:
                self.slots[stay.service_day] -= times

    def _earn(self, call: Call, times: int) -> None:
        bounty: float = self.bounties[call.index]
        self.earned += times * bounty

    def _recount(self, stay: Stay) -> None:
        if stay.in_run is not None:
            self.tally.disjunctions -= stay.in_run.disjunctions
            stay.in_run.disjunctions = _seams(stay.in_run.after)
            self.tally.disjunctions += stay.in_run.disjunctions
        if stay.out_run is not None:
            self.tally.junctions -= stay.out_run.junctions
            stay.out_run.junctions = _seams(stay.out_run.before)
            self.tally.junctions += stay.out_run.junctions

    def _operations_fit(self, route: Route) -> bool:
        """Maintenance and coupling, for the train just attached and for those it runs with."""
        for stay in route.stays:
            if stay.slack(self.rules) < 0 or (stay.service and self.slots[stay.service_day] < 0):
                return False
            if stay.in_run is not None:
                for other in stay.in_run.after:
                    if other.slack(self.rules) < 0:
                        return False
            if (
                stay.out_run is not None
                and len(stay.out_run.before) > 1
                and not self._may_couple(route, stay, stay.out_run)
            ):
                return False
        return True

    def _may_couple(self, route: Route, stay: Stay, run: Run) -> bool:
        """Rules 4.2.5 and 4.4.2, and time for the junctions."""
        one_group = run.junctions > 0 or stay is route.last
        for other in run.before:
            assert other.stock is not None
            if other.slack(self.rules) < 0:
                return False
            if one_group and other.stock.coupling_group != route.condition.stock.coupling_group:
                return False
        entered = 0 if route.first.in_run is None else route.first.in_run.time
        return stay is not route.last or run.time - entered >= self.rules.min_assembly_time


def _insert(convoy: list[Stay], stay: Stay, sign: int) -> None:
    at = 0
    for other in convoy:
        at += other.in_rank < stay.in_rank if sign > 0 else other.out_rank < stay.out_rank
    if at == len(convoy):
        convoy.append(stay)
    else:
        convoy.insert(at, stay)


def _delete(convoy: list[Stay], stay: Stay) -> None:
    at = 0
    while convoy[at] is not stay:
        at += 1
    convoy.pop(at)


def _seams(convoy: list[Stay]) -> int:
    """The boundaries between blocks: each takes one junction or disjunction."""
    seams = 0
    for index in range(1, len(convoy)):
        stay = convoy[index]
        seams += not stay.in_block_with(convoy[index - 1])
    return seams
