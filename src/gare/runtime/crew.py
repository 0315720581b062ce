"""Forked workers for a search that is cut into tasks, each of which can be done by any of them."""

import mmap
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Generic, Self, TypeVar

from gare.runtime.budget import Budget
from gare.runtime.cores import available_cores
from gare.runtime.deadline import Deadline, Stage
from gare.runtime.forks import Fork, messages, ready

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_POLL = 0.02  # seconds between looks at the deadline
_GRACE = 0.1  # seconds for the workers to hand in what they have when time is up


@dataclass(eq=False)
class _Job(Generic[Task, Outcome]):
    task: Task
    fork: Fork | None = None
    outcome: Outcome | None = None


class _Shift(Stage):
    """A worker's deadline, which also ends when its parent says so, or dies."""

    def __init__(self, whole: Deadline, called_off: mmap.mmap, parent: int) -> None:
        super().__init__(whole)
        self.called_off = called_off
        self.parent = parent

    def remaining(self) -> float:
        return 0.0 if self.called_off[0] or os.getppid() != self.parent else super().remaining()


class Crew(Generic[Task, Outcome]):
    """`work` must give the same outcome for a task in any process, whatever it has done before, and never None.

    This process only hands out the tasks, unless it is the one worker or is left with no other.
    """

    def __init__(self, work: Callable[[Task, Deadline], Outcome], workers: int | None, budget: Budget) -> None:
        self.work = work
        self.size = workers or available_cores()
        self.deadline = budget.deadline
        self.in_order = budget.repeatable
        self._forks: list[Fork] = []
        self._unborn = self.size if self.size > 1 else 0
        self._jobs: deque[_Job[Task, Outcome]] = deque()
        self._called_off = mmap.mmap(-1, 1)  # shared with the forks
        self._pid = os.getpid()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._forks:
            self._forks.pop().close()
        self._called_off.close()

    def outcomes(self, tasks: Iterable[Task]) -> Iterator[tuple[Task, Outcome]]:
        """Each task is drawn as late as can be, so it may depend on the outcomes so far.

        In a repeatable search these come in the order of the tasks, which are drawn a fixed number ahead so that a slow
        one keeps no worker idle. Nothing then depends on who is quicker, nor on whether a fork is refused or dies.
        """
        ahead = 2 * self.size - 1 if self.in_order else self.size
        for task in tasks:
            self._jobs.append(_Job(task))
            self._hand_out()
            if len(self._jobs) == ahead:
                yield from self._next()
            if self.deadline.expired():
                break
        while self._jobs and not self.deadline.expired():
            yield from self._next()
        yield from self._last()

    def _next(self) -> Iterator[tuple[Task, Outcome]]:
        """One outcome, or none if time is up."""
        while not self.deadline.expired():
            for job in [self._jobs[0]] if self.in_order else self._jobs:
                if job.outcome is not None:
                    self._jobs.remove(job)
                    yield job.task, job.outcome
                    return
            if self._forks:
                self._collect(_POLL)
                self._hand_out()
            else:
                self._jobs[0].outcome = self.work(self._jobs[0].task, self.deadline)

    def _last(self) -> Iterator[tuple[Task, Outcome]]:
        self._called_off[0] = 1
        grace = Deadline(_GRACE)
        while any(job.fork for job in self._jobs) and not grace.expired():
            self._collect(grace.remaining())
        yield from ((job.task, job.outcome) for job in self._jobs if job.outcome is not None)

    def _hand_out(self) -> None:
        for job in self._jobs:
            if job.fork is None and job.outcome is None and (fork := self._idle()):
                job.fork = fork
                fork.send(job.task)

    def _idle(self) -> Fork | None:
        busy = [job.fork for job in self._jobs]
        fork = next((each for each in self._forks if each not in busy), None)
        if fork is None and self._unborn:
            self._unborn -= 1
            if fork := Fork.start(self._serve):
                self._forks.append(fork)
        return fork

    def _collect(self, seconds: float) -> None:
        working = {job.fork: job for job in self._jobs if job.fork}
        for fork in ready(list(working), seconds):
            job = working[fork]
            job.fork, job.outcome = None, fork.receive()
            if job.outcome is None:  # it has died, and another takes its task
                self._forks.remove(fork)
                fork.close()

    def _serve(self, connection: Connection) -> None:
        shift = _Shift(self.deadline, self._called_off, self._pid)
        for task in messages(connection):
            connection.send(self.work(task, shift))
