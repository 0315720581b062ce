"""The search from start to finish: a first plan, then rounds of annealing shared among workers."""

import math
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from typing import NamedTuple

from gare.runtime.deadline import Deadline
from gare.runtime.forks import CAN_FORK, Fork
from gare.solver.occupancy import records
from gare.solver.occupancy.route import Route
from gare.solver.occupancy.schedule import Schedule
from gare.solver.search.annealer import Annealer
from gare.solver.search.stretches import WHOLE, Cutter, Stretch
from gare.solver.settings import Settings

BATCH = 25  # steps between looks at the clock
FEWEST_ROUNDS = 30
# A given plan is first annealed gently, from this point of the cooling and for this share of the run. Only if
# that gains much is the plan poor enough to be melted.
WARM, TRIAL, POOR = 0.6, 0.05, 0.9


class Outcome(NamedTuple):
    routes: list[records.Record]
    guided_cost: float
    steps: int
    attempts: int


class Search:
    """Progress is the share of `iterations` done if that is given, else the share of the time."""

    def __init__(
        self, schedule: Schedule, settings: Settings, deadline: Deadline, workers: int, iterations: int | None
    ) -> None:
        self.schedule = schedule
        self.settings = settings
        self.deadline = deadline
        self.workers = workers if CAN_FORK else 1
        self.iterations = iterations
        self.annealer = Annealer(schedule, settings)
        self.cutter = Cutter(schedule)
        self.steps = self.attempts = 0
        self.best_cost = math.inf
        self._best: list[records.Record] = []
        self._began = 0.0
        self._coolness = WARM if schedule.tally.trains else 0.0
        self._frozen = 0.0  # the share of routes that the last cuts crossed
        self._process = os.getpid()

    def run(self, meanwhile: Callable[[], None]) -> Iterator[None]:
        """Yields after every round, and ends with the best plan in the schedule.

        `meanwhile` is called as each round starts, when the other workers are already busy.
        """
        self._keep_if_best()
        for call in (*self.schedule.problem.departures, *self.schedule.problem.units):
            if not self.deadline.expired():
                self.annealer.cover(call)
        self._keep_if_best()
        self._began = self.deadline.elapsed()
        on_trial, given_cost = self._coolness > 0, self.best_cost
        yield
        while self._progress() < 1 and not self.deadline.expired() and self.best_cost > 0:
            self._round(meanwhile)
            self._keep_if_best()
            if on_trial and self._progress() > TRIAL:
                on_trial, self._coolness = False, 0.0 if self.best_cost < POOR * given_cost else WARM
            yield
        if self.schedule.cost() > self.best_cost:
            records.replace(self.schedule, self._routes(WHOLE), self._best)

    def _keep_if_best(self) -> None:
        if self.schedule.cost() < self.best_cost:
            self.best_cost, self._best = self.schedule.cost(), records.encode(self._routes(WHOLE))

    def _progress(self, steps: int = 0) -> float:
        if self.iterations is not None:
            return (self.steps + steps) / self.iterations if self.iterations else 1.0
        spent = self.deadline.elapsed() - self._began
        return spent / (spent + self.deadline.remaining() + 1e-9)

    def _routes(self, stretch: Stretch) -> list[Route]:
        self.annealer.draft.confine(stretch.start, stretch.end)
        return self.annealer.draft.routes()

    def _round(self, meanwhile: Callable[[], None]) -> None:
        """Workers take a stretch each, and all their work is kept.

        Now and then, so that long stays change too, they all take the whole horizon and the best is kept.
        """
        whole = self.workers == 1 or self.schedule.rng.chance(max(self.settings.whole_rounds, self._frozen))
        stretches = [WHOLE] if whole else self.cutter.cut(self.workers)
        if len(stretches) > 1:
            owned = sum(len(self._routes(stretch)) for stretch in stretches)
            self._frozen = 1 - owned / max(1, self.schedule.tally.trains) if owned else 0.9
        else:
            stretches *= self.workers
        until, steps = self._round_limits(len(stretches))
        work = partial(self._anneal, until=until, steps=steps, workers=len(stretches))
        with ExitStack() as stack:
            others = [partial(self._report, work, stretch, self.schedule.rng.bits()) for stretch in stretches[1:]]
            forks = [stack.enter_context(closing(Fork(other))) for other in others]
            meanwhile()
            own = work(stretches[0])
            outcomes = [own, *(fork.result() for fork in forks)]
            for stretch, outcome in zip(stretches, outcomes, strict=True):
                if outcome is not None:
                    self.steps += outcome.steps
                    self.attempts += outcome.attempts
                    if outcome is not own and (
                        stretch != WHOLE or outcome.guided_cost < self.annealer.draft.guided_cost()
                    ):
                        records.replace(self.schedule, self._routes(stretch), outcome.routes)

    def _round_limits(self, workers: int) -> tuple[float, float]:
        """The elapsed time, and the number of steps, at which each worker ends this round."""
        size = max(1.0, len(self.schedule.problem.calls) / self.settings.round_calls)
        if self.iterations is not None:
            steps = min(self.settings.round_steps * size, self.iterations / workers / FEWEST_ROUNDS)
            return math.inf, math.ceil(min(steps, (self.iterations - self.steps) / workers))
        total = self.deadline.elapsed() - self._began + self.deadline.remaining()
        return self.deadline.elapsed() + min(self.settings.round_seconds * size, total / FEWEST_ROUNDS), math.inf

    def _anneal(self, stretch: Stretch, until: float, steps: float, workers: int) -> Outcome:
        annealer, slots = self.annealer, self.schedule.slots
        annealer.draft.confine(stretch.start, stretch.end)
        withheld = {day: slots[day] for day in stretch.closed_days}
        for day, spare in withheld.items():
            slots[day] -= spare
        done, attempts = 0, annealer.repair.router.attempts
        while (
            done < steps and self.deadline.elapsed() < until and not self.deadline.expired() and not self._is_orphan()
        ):
            annealer.cool(self._coolness + (1 - self._coolness) * self._progress(done * workers))
            batch = int(min(BATCH, steps - done))
            annealer.run(batch)
            done += batch
        for day, spare in withheld.items():
            slots[day] += spare
        return Outcome([], annealer.draft.guided_cost(), done, annealer.repair.router.attempts - attempts)

    def _report(self, work: Callable[[Stretch], Outcome], stretch: Stretch, seed: int) -> Outcome:
        """What a forked worker does."""
        self.schedule.rng.seed(seed)
        return work(stretch)._replace(routes=records.encode(self._routes(stretch)))

    def _is_orphan(self) -> bool:
        return self._process not in (os.getpid(), os.getppid())
