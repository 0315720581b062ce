"""The search from start to finish: a first plan, then rounds of annealing shared among workers.

Each round forks its workers afresh from the one true plan, so they cannot drift apart, and none lives longer than
a round.
"""

import math
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from functools import cached_property, partial
from typing import NamedTuple

from gare.runtime.deadline import Deadline
from gare.runtime.forks import CAN_FORK, Fork
from gare.runtime.rng import Rng
from gare.solver.occupancy import records
from gare.solver.occupancy.route import Route
from gare.solver.occupancy.schedule import Schedule
from gare.solver.search.annealer import Annealer
from gare.solver.search.stretches import WHOLE, Cutter, Stretch
from gare.solver.settings import Settings

SMALL_ROUNDS, FEWEST_ROUNDS = 30, 10  # the fewest rounds in a run on a small instance, and on any
# A given plan is first annealed gently, from the point WARM of the cooling and for the share TRIAL of the run.
# Only if that brings its cost under POOR times what it was is the plan poor enough to be melted.
WARM, TRIAL, POOR = 0.6, 0.05, 0.9


class Limits(NamedTuple):
    """Where each worker's round ends."""

    elapsed: float
    steps: float
    workers: int


class Outcome(NamedTuple):
    """What a forked worker sends back."""

    steps: int
    guided_cost: float
    routes: list[records.Record]
    bounties: dict[int, float]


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
        self.steps = 0
        self._best_cost = math.inf
        self._best: list[records.Record] = []
        self._began = 0.0
        self._coolness = WARM if schedule.tally.trains else 0.0
        self._frozen = 0.0  # the share of routes that the last cuts crossed
        self._process = os.getpid()

    def run(self, meanwhile: Callable[[], None]) -> Iterator[None]:
        """Yields after every round. `meanwhile` is called as each starts, when the other workers are already busy."""
        self._keep_if_best()
        self.annealer.guide.cool(self._coolness)
        for call in (*self.schedule.problem.departures, *self.schedule.problem.units):
            if not self.deadline.expired():
                self.annealer.cover(call)
        self._keep_if_best()
        self._began = self.deadline.elapsed()
        on_trial, given_cost = self._coolness > 0, self._best_cost
        yield
        while self._progress() < 1 and not self.deadline.expired() and self._best_cost > 0:
            self._round(meanwhile)
            self._keep_if_best()
            if on_trial and self._progress() > TRIAL:
                on_trial, self._coolness = False, 0.0 if self._best_cost < POOR * given_cost else WARM
            yield

    def best(self) -> Schedule:
        """The cheapest plan that any round has ended with."""
        if self.schedule.cost() <= self._best_cost:
            return self.schedule
        if self._spare.cost() != self._best_cost:
            routes = (self._spare.route_of(unit) for unit in self.schedule.problem.units)
            records.replace(self._spare, [route for route in routes if route], self._best)
        return self._spare

    @cached_property
    def _spare(self) -> Schedule:
        return Schedule(self.schedule.problem, Rng(0))

    def _keep_if_best(self) -> None:
        if self.schedule.cost() < self._best_cost:
            self._best_cost, self._best = self.schedule.cost(), records.encode(self._routes(WHOLE))

    def _progress(self, steps: int = 0) -> float:
        if self.iterations is not None:
            return (self.steps + steps) / self.iterations if self.iterations else 1.0
        spent = self.deadline.elapsed() - self._began
        return spent / (spent + self.deadline.remaining() + 1e-9)

    def _routes(self, stretch: Stretch) -> list[Route]:
        self.annealer.draft.confine(stretch.start, stretch.end)
        return self.annealer.draft.routes()

    def _round(self, meanwhile: Callable[[], None]) -> None:
        own, *others = self._share_out()
        limits = self._limits(1 + len(others))
        with ExitStack() as stack:
            tasks = [partial(self._report, stretch, limits, self.schedule.rng.bits()) for stretch in others]
            forks = [stack.enter_context(closing(Fork(task))) for task in tasks]
            meanwhile()
            self.steps += self._anneal(own, limits)
            for stretch, fork in zip(others, forks, strict=True):
                if outcome := fork.result():
                    self._merge(stretch, outcome)

    def _share_out(self) -> list[Stretch]:
        """A stretch for each worker; or now and then, so that long stays change too, the whole horizon for all."""
        whole = self.workers == 1 or self.schedule.rng.chance(max(self.settings.whole_rounds, self._frozen))
        stretches = [WHOLE] if whole else self.cutter.cut(self.workers)
        if len(stretches) == 1:
            return stretches * self.workers
        owned = sum(len(self._routes(stretch)) for stretch in stretches)
        self._frozen = min(0.9, 1 - owned / max(1, self.schedule.tally.trains))
        own = self.schedule.rng.below(len(stretches))  # this process has other duties too
        return stretches[own:] + stretches[:own]

    def _limits(self, workers: int) -> Limits:
        size = max(1.0, len(self.schedule.problem.calls) / self.settings.round_calls)
        rounds = max(FEWEST_ROUNDS, SMALL_ROUNDS / size)  # a merge takes time in proportion to the size
        if self.iterations is not None:
            steps = min(self.settings.round_steps * size, self.iterations / workers / rounds)
            return Limits(math.inf, math.ceil(min(steps, (self.iterations - self.steps) / workers)), workers)
        total = self.deadline.elapsed() - self._began + self.deadline.remaining()
        seconds = min(self.settings.round_seconds * size, total / rounds)
        return Limits(self.deadline.elapsed() + seconds, math.inf, workers)

    def _anneal(self, stretch: Stretch, limits: Limits) -> int:
        """Returns the steps done."""
        annealer, slots = self.annealer, self.schedule.slots
        annealer.draft.confine(stretch.start, stretch.end)
        withheld = {day: slots[day] for day in stretch.closed_days}
        for day, spare in withheld.items():
            slots[day] -= spare
        done = 0
        while done < limits.steps and self.deadline.elapsed() < limits.elapsed and not self._must_stop():
            annealer.guide.cool(self._coolness + (1 - self._coolness) * self._progress(done * limits.workers))
            batch = int(min(self.settings.batch, limits.steps - done))
            annealer.run(batch)
            done += batch
        for day, spare in withheld.items():
            slots[day] += spare
        return done

    def _must_stop(self) -> bool:
        """The time is up, or this is a worker whose parent has been killed."""
        return self.deadline.expired() or self._process not in (os.getpid(), os.getppid())

    def _report(self, stretch: Stretch, limits: Limits, seed: int) -> Outcome:
        """What a forked worker does."""
        self.schedule.rng.seed(seed)
        steps = self._anneal(stretch, limits)
        bounties = {call.index: self.schedule.bounties[call.index] for call in self.annealer.draft.calls}
        return Outcome(steps, self.annealer.guide.cost(), records.encode(self._routes(stretch)), bounties)

    def _merge(self, stretch: Stretch, outcome: Outcome) -> None:
        """The work on a stretch is always kept; of the work on the whole horizon, the best."""
        self.steps += outcome.steps
        if stretch != WHOLE or outcome.guided_cost < self.annealer.guide.cost():
            records.replace(self.schedule, self._routes(stretch), outcome.routes)
            for index, bounty in outcome.bounties.items():
                self.schedule.bounties[index] = bounty
