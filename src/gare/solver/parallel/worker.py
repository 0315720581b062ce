"""A worker anneals one part of the horizon at a time, on a copy of the plan of its own."""

import pickle
import time
from collections.abc import Iterator
from functools import cached_property
from multiprocessing.connection import Connection
from typing import NamedTuple

from gare.runtime.forks import messages
from gare.solver.assignment.rounds import Rounds
from gare.solver.assignment.share import Share
from gare.solver.data.traffic import Call
from gare.solver.parallel.episodes import Episodes
from gare.solver.parallel.merger import Merger
from gare.solver.parallel.proposal import Proposal, propose
from gare.solver.parallel.weights import SamplingWeights
from gare.solver.schedule.records import Changes, Recorder
from gare.solver.schedule.suggestions import Pair, RoundResult
from gare.solver.search.annealer import Annealer
from gare.solver.settings import Settings


class Task(NamedTuple):
    calls: list[int]  # that its ruins start from, in time order
    steps: int
    progress: float  # of the cooling; beyond 1, the task is one of episodes
    until: float  # on the monotonic clock, if the steps are not done by then
    total_steps: float  # that the whole run will do
    share: Share | None  # this worker's share of the assignment model


class Order(NamedTuple):
    task: Task
    changes: list[bytes]  # the changes to the plan that it has not heard of, pickled once for all the workers
    suggestions: list[Pair] | None  # if that has changed


class Report(NamedTuple):
    steps: int
    proposal: Proposal
    result: RoundResult | None  # if it has ended a round of the assignment model
    seconds: float  # of the processor, for the task alone
    overhead: float  # and for the rest


class Worker:
    def __init__(self, annealer: Annealer, settings: Settings) -> None:
        self.annealer = annealer
        self.schedule = annealer.schedule
        self.recorder = Recorder(self.schedule)
        self.merger = Merger(annealer, self.recorder)
        self.settings = settings
        self.calls = self.schedule.problem.timeline  # that its ruins may start from

    @cached_property
    def rounds(self) -> Rounds:
        return Rounds(self.annealer, self.settings.assignment)

    @cached_property
    def episodes(self) -> Episodes:
        return Episodes(self.annealer, self.recorder, SamplingWeights(self.annealer.draft, self.calls, self.settings))

    def do(self, task: Task) -> Iterator[int]:
        """Yields the steps of each batch. While a round of the assignment model lasts, the task's time goes to that."""
        if task.progress > 1:
            return self._do_episodes(task)
        if task.share is not None and self.settings.assignment.effort:
            if self.rounds.has_work(task.progress, task.total_steps, task.share):
                return self.rounds.work(task.progress, task.steps)
        return self._anneal(task)

    def _do_episodes(self, task: Task) -> Iterator[int]:
        """Where no call pays for its dwell or its platform, plain steps look for what else is left."""
        calls, left = [self.schedule.problem.calls[index] for index in task.calls], task.steps
        while left and (steps := self.episodes.run(calls, left, task.until)):
            left -= steps
            yield steps
        yield from self._anneal(task._replace(steps=left))

    def _anneal(self, task: Task) -> Iterator[int]:
        calls = [self.schedule.problem.calls[index] for index in task.calls]
        done = 0
        if self.annealer.stretch is not None:
            self.annealer.stretch.until = task.until
        while done < task.steps and time.monotonic() < task.until:
            steps = min(self.settings.sweep.batch, task.steps - done)
            self.annealer.run(self._window(calls, (done + steps // 2) / task.steps), steps)
            done += steps
            yield steps

    def _window(self, calls: list[Call], done: float) -> list[Call]:
        """It moves from one end of the task's calls to the other, as the share `done` goes from 0 to 1."""
        width = min(len(calls), self.settings.sweep.window)
        first = int((len(calls) - width + 1) * done)
        return calls[first : first + width]

    def serve(self, connection: Connection, seed: int, number: int) -> None:
        """The life of a forked worker."""
        schedule, guide = self.schedule, self.annealer.guide
        schedule.become_copy(number, seed)
        proposal = Proposal([], {}, {}, 0.0)
        inbox, last = messages(connection), time.process_time()
        in_plan: Changes = {}
        for task, changes, suggestions in inbox:
            self.catch_up(in_plan | _read(changes))
            if suggestions is not None:
                schedule.suggestions.replace(suggestions, schedule.ledger.booked())
            guide.cool(task.progress)
            cost, given = guide.cost(), schedule.suggestions.pairs
            self.merger.retry(proposal)
            began = time.process_time()
            steps = sum(self.do(task))
            seconds = time.process_time() - began
            proposal = propose(self.recorder, cost - guide.cost())
            result = None if schedule.suggestions.pairs is given else self.rounds.result
            overhead, last = time.process_time() - last - seconds, time.process_time()
            connection.send(Report(steps, proposal, result, seconds, overhead))
            in_plan = self.anticipate(proposal, _read(next(inbox, [])))

    def anticipate(self, proposal: Proposal, changes: Changes) -> Changes:
        """While the proposal is being merged, book the others' changes beside it as far as they fit.

        Returns the plan's records, before that merge, of all the units in which the copy may now differ from it.
        """
        self.recorder.book(changes)
        self.schedule.commit()
        disturbed = self.recorder.outdated()
        self.recorder.changes()
        return disturbed | proposal.known | changes

    def catch_up(self, in_plan: Changes) -> None:
        """Make the copy the same as the plan. What the merge refused is taken back."""
        own = self.recorder.records
        self.recorder.copy({unit: record for unit, record in in_plan.items() if record != own[unit]})


def _read(pickles: list[bytes]) -> Changes:
    changes: Changes = {}
    for each in pickles:
        changes |= pickle.loads(each)
    return changes
