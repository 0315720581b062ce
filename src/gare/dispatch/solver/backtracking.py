"""Depth-first branch and bound with restarts, for the paper's heuristic and for its baseline."""

import random

from gare.dispatch.solver.bounds import Bounds
from gare.dispatch.solver.criticality import Branch, Criticality, Decision
from gare.dispatch.solver.domains import Domains, Failure
from gare.dispatch.solver.incumbent import BestSolution
from gare.dispatch.solver.settings import DispatchSettings


class Backtracking:
    """The two methods differ in one thing: whether every route is fixed before any two tasks are ordered."""

    def __init__(
        self, bounds: Bounds, incumbent: BestSolution, settings: DispatchSettings, seed: int, routes_first: bool
    ) -> None:
        self.bounds = bounds
        self.incumbent = incumbent
        self.settings = settings
        self.random = random.Random(seed)
        self.domains = Domains(bounds)
        self.criticality = Criticality(self.domains, self.random)
        self.routes_first = routes_first

    def run(self) -> None:
        """Demand curves need finite windows, so each restart allows every train some delay, and no more."""
        least = self.bounds.journey // 8 + 1  # no smaller allowance is worth trying
        failures = float(self.settings.first_failures)
        while not self.incumbent.finished():
            allowance = least << self.random.randrange(5)
            self.domains.undo(0)
            uncut = self.domains.restrict(self.incumbent.ceiling, allowance)
            if not self._dive(int(failures)):
                failures *= self.settings.failure_growth
            elif uncut:
                self.incumbent.close()
            else:
                least = 2 * allowance

    def _decide(self) -> Decision | None:
        if self.routes_first:
            return self.criticality.on_routes() or self.criticality.on_resources()
        return self.criticality.on_resources() or self.criticality.on_routes()

    def _dive(self, failures: int) -> bool:
        """Search until a better solution or so many failures. True if the whole tree held nothing better."""
        domains, ceiling = self.domains, self.incumbent.ceiling
        stack: list[tuple[int, Branch, str | None]] = [(len(domains.trail), domains.propagate, None)]
        while stack:
            if failures <= 0 or self.incumbent.finished():
                return False
            mark, branch, resource = stack.pop()
            if mark < len(domains.trail):
                domains.undo(mark)
            try:
                branch()
                if ceiling is not None and domains.least_cost() > ceiling:
                    raise Failure
            except Failure:
                failures -= 1
                if resource is not None:
                    self.criticality.weight[resource] += 1
                continue
            decision = self._decide()
            if decision is None:
                self.incumbent.offer(domains.solution())
                return False
            failures -= not decision.branches
            stack += [(len(domains.trail), each, decision.resource) for each in reversed(decision.branches)]
        return True
