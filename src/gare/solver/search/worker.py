"""A worker anneals one part of the horizon at a time, on a copy of the plan of its own."""

import time
from collections.abc import Iterator
from multiprocessing.connection import Connection
from typing import NamedTuple

from gare.runtime.forks import messages
from gare.solver.occupancy.advice import Pair
from gare.solver.occupancy.records import Changes, Recorder
from gare.solver.search.annealer import Annealer
from gare.solver.settings import SweepSettings


class Task(NamedTuple):
    """Steps whose ruins start from `width` calls of the problem's timeline, which is taken as a ring."""

    first: int
    width: int
    steps: int
    progress: float  # of the cooling
    until: float  # on the monotonic clock, if the steps are not done by then


class Order(NamedTuple):
    task: Task
    news: Changes  # where the worker's copy differs from the plan
    advice: list[Pair] | None  # if that has changed


class Report(NamedTuple):
    steps: int
    changes: Changes
    gain: float  # in the guided cost
    seconds: float  # of the processor, for the steps alone
    overhead: float  # and for the rest


class Worker:
    def __init__(self, annealer: Annealer, recorder: Recorder, settings: SweepSettings) -> None:
        self.annealer = annealer
        self.recorder = recorder
        self.settings = settings
        self.ring = annealer.schedule.problem.timeline * 2

    def anneal(self, task: Task) -> Iterator[int]:
        """Yields the steps of each batch. Its window moves from one end of the task's calls to the other."""
        self.annealer.guide.cool(task.progress)
        width = min(task.width, self.settings.window)
        done = 0
        while done < task.steps and time.monotonic() < task.until:
            steps = min(self.settings.batch, task.steps - done)
            first = task.first + (task.width - width + 1) * (done + steps // 2) // task.steps
            self.annealer.run(self.ring[first : first + width], steps)
            done += steps
            yield steps

    def serve(self, connection: Connection, seed: int, number: int) -> None:
        """The life of a forked worker."""
        schedule, guide = self.annealer.schedule, self.annealer.guide
        schedule.become_copy(number, seed)
        last = time.process_time()
        for task, news, advice in messages(connection):
            self.recorder.copy(news)
            if advice is not None:
                schedule.advice.replace(advice, schedule.booked())
            guide.cool(task.progress)
            cost, began = guide.cost(), time.process_time()
            steps = sum(self.anneal(task))
            seconds = time.process_time() - began
            changes = self.recorder.changes()
            overhead, last = time.process_time() - last - seconds, time.process_time()
            connection.send(Report(steps, changes, cost - guide.cost(), seconds, overhead))
