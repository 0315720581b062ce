"""The best solution and the best bound so far."""

from gare.dispatch.model import DispatchResult, Improvement, Solution, Status
from gare.runtime.run import Run


class BestSolution:
    def __init__(self, run: Run[Solution], lower_bound: int, target: int = 0) -> None:
        self.run = run
        self.target = target
        self.lower_bound = lower_bound
        self.solution: Solution | None = None
        self.cost: int | None = None
        self.closed = False  # nothing better exists
        self.progress: list[Improvement] = []

    @property
    def ceiling(self) -> int | None:
        """The most that a better solution can cost."""
        return None if self.cost is None else self.cost - 1

    def finished(self) -> bool:
        return self.closed or self.run.expired() or (self.cost is not None and self.is_enough(self.cost))

    def is_enough(self, cost: int) -> bool:
        return cost <= max(self.lower_bound, self.target)

    def note(self, cost: int) -> None:
        """Log the moment at which a cost was reached; its solution may be offered later."""
        if not self.progress or cost < self.progress[-1].objective:
            self.progress.append(Improvement(self.run.elapsed(), cost))
            self.run.note(cost)

    def would_save(self, cost: int) -> bool:
        """Whether a solution of this cost is worth putting together in mid-round."""
        return self.cost is not None and cost < self.cost and self.run.save_is_due()

    def offer(self, solution: Solution) -> None:
        """Keep the solution unless it is worse."""
        cost = solution.objective_value
        if cost is not None and (self.cost is None or cost <= self.cost):
            if cost != self.cost:
                self.run.keep(solution)
            self.solution, self.cost = solution, cost
            self.note(cost)
            self.raise_bound(self.lower_bound)

    def raise_bound(self, bound: int) -> None:
        """No solution that is better than ours costs less than this."""
        self.lower_bound = max(self.lower_bound, bound)
        if self.cost is not None and self.lower_bound >= self.cost:
            self.close()

    def close(self) -> None:
        """It is proved that there is no better solution; if we have none, that there is none at all."""
        self.closed = True
        if self.cost is not None:
            self.lower_bound = self.cost

    def result(self) -> DispatchResult:
        if self.solution is None:
            status = Status.INFEASIBLE if self.closed else Status.UNKNOWN
        else:
            status = Status.OPTIMAL if self.closed else Status.FEASIBLE
        return DispatchResult(status, self.solution, self.lower_bound, tuple(self.progress))
