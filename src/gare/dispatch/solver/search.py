"""The default method: a pool of schedules, which the workers found, cross and reheat, and CP-SAT for a proof."""

import math
import random
from collections.abc import Iterator

from gare.dispatch.solver.bounds import Bounds
from gare.dispatch.solver.crossing import DEPTH_BITS, Candidate, graft, path
from gare.dispatch.solver.incumbent import BestSolution
from gare.dispatch.solver.pool import SolutionPool
from gare.dispatch.solver.reversals import Stall, earns_a_round
from gare.dispatch.solver.settings import DispatchSettings
from gare.dispatch.solver.tasks import (
    Fresh,
    PolishTask,
    Proof,
    Reheat,
    RepairTask,
    Reversal,
    Splice,
    Task,
    TaskOutcome,
    Transplant,
)
from gare.dispatch.solver.workshop import Workshop
from gare.runtime.budget import Budget, Effort
from gare.runtime.crew import Crew
from gare.runtime.deadline import Stage


class DispatchSearch:
    def __init__(self, bounds: Bounds, incumbent: BestSolution, settings: DispatchSettings, effort: Effort) -> None:
        self.bounds = bounds
        self.incumbent = incumbent
        self.settings = settings
        self.workers = effort.workers
        self.random = random.Random(incumbent.run.seed)
        self.workshop = Workshop(bounds, settings, incumbent.target)
        self.budget = Budget(incumbent.run, effort.iterations)
        # How often each kind of task has beaten its start of late.
        self.success: dict[type, float] = {Splice: 0.5, Transplant: 0.5, Reheat: 0.5, PolishTask: 0.0}
        self.repairs: list[RepairTask] = []  # rounds that reversals have earned
        self.improved = 0.0  # how much of the run had gone at the last improvement
        self.ties = 0  # fresh starts that have ended at the same cost since
        self.stall = Stall(settings)

    def run(self) -> None:
        first = self._find_first()
        if first is None:
            return
        self._offer(first)
        pool = SolutionPool(first, self.settings)
        with Crew(self.workshop.do, self.workers, self.budget) as crew:
            for task, outcome in crew.outcomes(self._tasks(pool)):
                self._take(task, outcome, pool)
                if self.incumbent.closed or self.incumbent.is_enough(pool.best.cost):
                    break
        self._offer(pool.best)

    def _find_first(self) -> Candidate | None:
        """Insertion nearly always works. If it does not, CP-SAT takes turns with it, and may prove that nothing can."""
        run, budget, workshop = self.incumbent.run, self.budget, self.workshop
        workshop.seed(self._seed())
        order = sorted(workshop.trains, key=lambda train: self.bounds.alone[train].entry)
        attempts, seconds = 10 * len(order) + 10, 2.0
        while not self.incumbent.finished():
            turn = Stage(run, seconds=math.inf if budget.repeatable else seconds)
            for _ in range(attempts):
                if first := workshop.insert_all(order, run):
                    return first
                budget.take(len(order))
                if turn.expired():
                    break
            if run.expired():
                break
            outcome = workshop.do(
                Proof(self._seed(), None, self.settings.most_pairs, 2 * seconds, budget.repeatable), run
            )
            self._take_proof(outcome)
            if outcome.candidate or budget.is_spent():
                return outcome.candidate
            attempts, seconds = 4 * attempts, 2 * seconds
        return None

    def _tasks(self, pool: SolutionPool) -> Iterator[Task]:
        settings, budget = self.settings, self.budget
        proofs = list(settings.proofs)
        steps_a_train = settings.first_steps
        while not (budget.is_spent() or self.incumbent.closed or self.incumbent.is_enough(pool.best.cost)):
            if proofs and budget.used() >= proofs[0][0] and self._seems_optimal():
                yield from self._proof(proofs.pop(0)[1], pool.best.cost - 1)
            elif budget.used() < settings.founding:
                delayed = sum(excess > 0 for excess in pool.best.excesses)
                yield Fresh(self._seed(), budget.take(steps_a_train * delayed), pool.best)
                steps_a_train = min(2 * steps_a_train, settings.fresh_steps)
            elif self.repairs:
                repair = self.repairs.pop()
                yield repair._replace(steps=budget.take(repair.steps))
            elif self.random.random() < self.stall.share_of_reversals(pool.best, budget.used()):
                yield Reversal(self._seed(), budget.take(settings.repair_steps), pool.best)
            else:
                yield self._improvement(pool)

    def _improvement(self, pool: SolutionPool) -> Task:
        """The kinds of task share the work by how often each has paid of late."""
        settings, take = self.settings, self.budget.take
        least = settings.least_share * sum(self.success.values()) + 1e-9
        (kind,) = self.random.choices(list(self.success), [max(rate, least) for rate in self.success.values()])
        start = pool.draw(self.random)
        if kind is PolishTask:
            return PolishTask(self._seed(), take(settings.polish_steps), start)
        if kind is Reheat or len(pool.members) == 1:
            return Reheat(self._seed(), take(settings.reheat_steps), start)
        if kind is Transplant:
            donor = self.random.choice([member for member in pool.members if member is not start])
            return Transplant(self._seed(), take(settings.transplant_steps), start, donor)
        draws = [self._some_splice(pool) for _ in range(settings.splice_draws)]
        return Splice(self._seed(), take(settings.splice_steps), *max(draws, key=self._promise))

    def _seems_optimal(self) -> bool:
        """Only then is a proof worth a worker's time: fresh starts end at the best cost, or it has stood for long."""
        return self.ties >= self.settings.ties or self.budget.used() - self.improved >= self.settings.calm

    def _some_splice(self, pool: SolutionPool) -> tuple[Candidate, Candidate, int]:
        """Two schedules, and the time of an event of a delayed train."""
        one = pool.draw(self.random)
        early, late = self.random.sample([one, pool.draw(self.random, besides=one)], 2)
        (train,) = self.random.choices(self.workshop.trains, early.excesses)
        return (
            early,
            late,
            early.ranks[self.random.choice(path(self.workshop.network, early.ranks, train))] >> DEPTH_BITS,
        )

    def _promise(self, splice: tuple[Candidate, Candidate, int]) -> float:
        """By how much it seems to beat both schedules."""
        early, late, time = splice
        return min(0, early.cost - late.cost) + self.workshop.network.splice_gain(
            early.ranks, late.ranks, time << DEPTH_BITS
        )

    def _proof(self, part: float, ceiling: int) -> Iterator[Proof]:
        """An attempt that takes this part of the run, unless there is no time to load OR-Tools."""
        settings, budget = self.settings, self.budget
        if budget.iterations is not None:
            seconds = max(settings.least_proof, part * budget.iterations / settings.steps_a_second)
            yield Proof(self._seed(), ceiling, settings.provable_pairs, seconds, deterministic=True)
        elif budget.deadline.remaining() > settings.least_seconds_for_ortools:
            yield Proof(self._seed(), ceiling, settings.provable_pairs, part * budget.seconds, deterministic=False)

    def _take(self, task: Task, outcome: TaskOutcome, pool: SolutionPool) -> None:
        best, candidate = pool.best, outcome.candidate
        pool.advance(self.budget.used())
        if candidate is not None:
            pool.add(candidate)
        if isinstance(task, Splice):
            self._score(Splice, candidate is not None and candidate.cost < min(task.early.cost, task.late.cost))
        elif isinstance(task, Reheat | PolishTask | Transplant) and candidate is not None:
            self._score(type(task), candidate.cost < task.start.cost)
            if max(candidate.cost, best.cost) < task.start.cost and pool.are_alike(best, task.start):
                # Another worker has gained meanwhile, perhaps elsewhere in the same schedule.
                pool.add(graft(self.workshop.network, best, candidate))
        elif isinstance(task, Reversal | RepairTask):
            self._take_reversal(task, outcome, pool)
        if pool.best.cost < best.cost:
            self.improved, self.ties = self.budget.used(), 0
            self.stall.note(best, pool.best.cost, self.improved)
        elif isinstance(task, Fresh) and candidate is not None:
            self.ties += candidate.cost == best.cost
        self.incumbent.note(pool.best.cost)
        if isinstance(task, Proof) or self.incumbent.would_save(pool.best.cost):
            self._offer(pool.best)
        self._take_proof(outcome)

    def _take_reversal(self, task: Reversal | RepairTask, outcome: TaskOutcome, pool: SolutionPool) -> None:
        """Keep what has gained, and perhaps repair the rest further."""
        settings, start, upset = self.settings, task.start, outcome.candidate
        if upset is None or outcome.order is None:
            return
        grafted = graft(self.workshop.network, start, upset)
        if grafted.cost < start.cost:
            pool.add(grafted)
        done = task.round if isinstance(task, RepairTask) else 0
        if earns_a_round(start, upset, done, settings):
            self.repairs.append(RepairTask(self._seed(), settings.repair_steps, start, upset, outcome.order, done + 1))

    def _score(self, kind: type, paid: bool) -> None:
        self.success[kind] += (1 - self.settings.memory) * (paid - self.success[kind])

    def _take_proof(self, outcome: TaskOutcome) -> None:
        if outcome.complete and outcome.candidate:
            self._offer(outcome.candidate)
        self.incumbent.raise_bound(outcome.bound)
        if outcome.complete:
            self.incumbent.close()

    def _offer(self, candidate: Candidate) -> None:
        if candidate.cost != self.incumbent.cost:
            self.incumbent.offer(self.workshop.network.solution(candidate.ranks))

    def _seed(self) -> int:
        return self.random.getrandbits(31)
