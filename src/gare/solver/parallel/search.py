"""The search from start to finish: a first plan, annealing that sweeps through the horizon, and then episodes."""

import math
import time
from collections.abc import Generator, Iterator
from contextlib import closing

from gare.runtime.budget import Effort
from gare.runtime.cores import available_cores
from gare.runtime.deadline import Deadline
from gare.solver.parallel.cooling import Cooling
from gare.solver.parallel.cycles import Cycles
from gare.solver.parallel.sweep import Sweep
from gare.solver.parallel.team import Member, Team
from gare.solver.parallel.weights import SamplingWeights
from gare.solver.parallel.worker import Task, Worker
from gare.solver.schedule.schedule import Schedule
from gare.solver.schedule.snapshot import Snapshot
from gare.solver.search.annealer import Annealer
from gare.solver.search.first_plan import make_first_plan
from gare.solver.search.recall import Recall
from gare.solver.search.shortcuts import drop_needless_shunts
from gare.solver.settings import Settings

# A given plan is first annealed gently, from the point WARM of the cooling and for the share TRIAL of the run.
# Only if that brings its cost under POOR times what it was is the plan poor enough to be melted.
WARM, TRIAL, POOR = 0.6, 0.05, 0.9
MOLTEN = -2.0  # a point before the start of the cooling, at which turnarounds are broken and trains cancelled
USUAL_TEAM = 4  # the most workers unless more are asked for: further ones spoil as much work as they do
LONGEST_TASK = 0.5  # seconds, under a time limit
EPISODES = 4000  # steps of a task of episodes
PATIENCE = 0.05  # seconds of waiting for a report between two looks at the clock


class Search:
    """Progress is the share of `iterations` done if that is given, else the share of the time.

    With `iterations`, the workers' reports are taken in a fixed order, so that timing cannot decide the result.
    """

    def __init__(self, schedule: Schedule, settings: Settings, deadline: Deadline, effort: Effort) -> None:
        self.schedule = schedule
        self.deadline = deadline
        self.iterations = effort.iterations
        most_workers = max(1, len(schedule.problem.calls) // (2 * settings.sweep.window))  # more would collide
        self.workers = min(effort.workers or min(available_cores(), USUAL_TEAM), most_workers)
        self.worker = self._make_worker(settings)
        self.team = Team(self.worker)
        self.sweep = Sweep(SamplingWeights(self.worker.annealer.draft, self.worker.calls, settings), settings.sweep)
        cycle = settings.operating.cycle * len(schedule.problem.calls) if schedule.parameters.by_service else math.inf
        self.cycles = Cycles(max(1.0, cycle))
        self.cooling = Cooling(schedule.objective, len(schedule.problem.calls), not schedule.parameters.by_service)
        self.recall = Recall(self.worker.annealer, self.worker.recorder, settings.ruins)
        self.steps = 0
        self.best = self._snapshot()
        self._elite = self.best  # the best of the cycles that have ended
        self._promised = 0  # steps done or handed out
        self._began = 0.0
        self._coolness = WARM if schedule.ledger.trains else 0.0
        self._cost_on_trial = math.inf

    def run(self) -> Generator[None, None, None]:
        """Yields all the time. `best` is the cheapest plan so far."""
        self._cover()
        yield
        with closing(self.team):
            self.team.grow(self.workers if self._goes_on() else 1)
            for member in self.team.members:
                self._assign(member)
            while self._goes_on():
                yield from self._do_own_task()
                if self.iterations is not None:
                    yield from self._collect_round()
            yield from self._collect_rest()
        if self.cycles.ended:
            self._combine()
        if self.schedule.parameters.is_operating:
            self._tidy_up()

    def _make_worker(self, settings: Settings) -> Worker:
        return Worker(Annealer(self.schedule, settings), settings)

    def _cover(self) -> None:
        self.worker.annealer.guide.cool(self._coolness)
        make_first_plan(self.worker.annealer, self.deadline)
        self._keep_if_best()
        self._began = self.deadline.elapsed()
        self._cost_on_trial = self.best.cost if self._coolness else math.inf

    def _combine(self) -> None:
        """Give the plan what the earlier cycles did better, and the other way round if they are still ahead."""
        self.worker.annealer.guide.cool(1.0)
        self.team.publish()
        if self._elite.trains:
            self.recall.run(self._elite.records)
        self._keep_if_best()
        if self.schedule.cost() > self.best.cost:
            latest = self._snapshot()
            self._go_back_to(self.best)
            self.recall.run(latest.records)
            self._keep_if_best()
        self._elite = self.best

    def _may_gain_by_melting(self) -> bool:
        """If trains are still cancelled, other pairs may run more."""
        hopeless, ledger = self.worker.annealer.draft.hopeless, self.schedule.ledger
        lost = (ledger.itinerary_of(call) is None and not hopeless[call.index] for call in self.worker.calls)
        return any(lost)

    def _go_back_to(self, plan: Snapshot) -> None:
        self.team.publish()
        recorder = self.worker.recorder
        recorder.book({unit: record for unit, record in enumerate(plan.records) if record != recorder.records[unit]})
        self.schedule.commit()
        self.team.publish()

    def _tidy_up(self) -> None:
        """Go back to the best plan, and take its needless shunts out."""
        self._go_back_to(self.best)
        drop_needless_shunts(self.schedule)
        if self.schedule.cost() <= self.best.cost + 1e-6:
            self.best = self._snapshot()

    def _do_own_task(self) -> Iterator[None]:
        task = self._next_task(0)
        self._promised -= task.steps
        self.worker.annealer.guide.cool(task.progress)
        for steps in self.worker.do(task):
            self.steps += steps
            self._promised += steps
            if self.deadline.expired():
                break
            if self.iterations is None:
                for member in self.team.finished(self.team.working(), 0):
                    self._collect(member)
        self._keep_if_best()
        yield

    def _collect_round(self) -> Iterator[None]:
        """Wait for each task that is out, in the members' order."""
        for member in self.team.working():
            while not self.team.finished([member], PATIENCE):
                if self.deadline.expired():
                    return
                yield
            self._collect(member)

    def _collect_rest(self) -> Iterator[None]:
        """A task that went to the assignment model has done none of its steps, so they are handed out again."""
        while self.team.working():
            yield from self._collect_round()
            if self.deadline.expired():
                return

    def _collect(self, member: Member) -> None:
        assert member.task is not None
        began = time.process_time()
        merger, promised = self.team.merger, member.task.steps
        offered, kept = merger.offered, merger.kept
        done = self.team.collect(member)
        self.steps += done
        self._promised -= promised - done
        self.sweep.learn(merger.offered - offered, merger.kept - kept)
        self._keep_if_best()
        if member in self.team.members:
            self._assign(member)
        self.team.spent.merging += time.process_time() - began

    def _assign(self, member: Member) -> None:
        if self._goes_on():
            self.team.assign(member, self._next_task(member.number))

    def _goes_on(self) -> bool:
        return self._progress() < 1 and not self.deadline.expired() and self.best.cost > 0

    def _progress(self) -> float:
        if self.iterations is not None:
            return self._promised / self.iterations if self.iterations else 1.0
        spent = self.deadline.elapsed() - self._began
        return spent / (spent + self.deadline.remaining() + 1e-9)

    def _total_steps(self) -> float:
        """That the whole run will do, at its pace so far."""
        return self.steps / max(self._progress(), 1e-9) if self.iterations is None else self.iterations

    def _next_task(self, number: int) -> Task:
        progress, seconds = self._progress(), self.deadline.remaining()
        if progress > TRIAL and self._cost_on_trial < math.inf:
            self._coolness = 0.0 if self.best.cost < POOR * self._cost_on_trial else WARM
            self._cost_on_trial = math.inf
        self.cooling.advance(progress, self._total_steps())
        progress, total_steps = self.cooling.progress, self.cooling.share * self._total_steps()
        if self.cycles.has_ended(progress, total_steps):
            own = self.worker.annealer.guide.progress
            self._combine()
            self.worker.annealer.guide.cool(own)
            self._coolness = MOLTEN if self.cycles.ended % 2 == 0 and self._may_gain_by_melting() else 0.0
        if self.cooling.has_ended:
            calls, steps, progress = self.sweep.part(number, self.team.size), EPISODES, 2.0
        else:
            calls, steps = self.sweep.advance(number, self.team.size, min(total_steps, 2 * self.cycles.steps))
            progress = self._coolness + (1 - self._coolness) * self.cycles.progress
        if self.iterations is None:
            seconds = min(seconds, LONGEST_TASK)
        else:
            steps = min(steps, self.iterations - self._promised)
        self._promised += steps
        return Task(calls, steps, progress, time.monotonic() + seconds, total_steps, self.team.share(number))

    def _keep_if_best(self) -> None:
        if self.schedule.cost() < self.best.cost:
            self.best = self._snapshot()

    def _snapshot(self) -> Snapshot:
        self.team.publish()
        return Snapshot.of(self.schedule, self.worker.recorder.records)
