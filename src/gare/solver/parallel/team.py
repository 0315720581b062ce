"""Workers that change one plan at the same time, each starting from another part of the horizon.

This process holds the one true plan, and is the first worker. It hands each of the others a task of some hundred
steps. It answers a report at once with what has changed meanwhile, merges it, and sends the result with the next task.
"""

import pickle
import time
from dataclasses import dataclass, field
from functools import partial

from gare.runtime.forks import Fork, ready
from gare.solver.assignment.share import Share
from gare.solver.parallel.worker import Order, Task, Worker
from gare.solver.schedule.suggestions import Pair, RoundResult


@dataclass(eq=False)
class Member:
    """A forked worker."""

    number: int
    fork: Fork
    task: Task | None = None
    changes: list[bytes] = field(default_factory=list)  # that it has not been sent
    suggestions: list[Pair] | None = None  # that it was last sent


@dataclass
class Spent:
    """Processor seconds."""

    annealing: float = 0.0  # of the forked workers, on their tasks
    copying: float = 0.0  # of the same, on keeping their copies up to date
    merging: float = 0.0  # of this process, on all that it does for them: they may have to wait for it


class Team:
    def __init__(self, worker: Worker) -> None:
        self.worker = worker
        self.recorder = worker.recorder
        self.merger = worker.merger
        self.members: list[Member] = []
        self.size = 1
        self.spent = Spent()

    def grow(self, size: int) -> None:
        """As far as the system lets us."""
        self.publish()
        began = time.process_time()
        while self.size < size:
            seed = self.worker.schedule.rng.bits()
            if not (fork := Fork.start(partial(self.worker.serve, seed=seed, number=self.size))):
                break
            self.members.append(Member(self.size, fork))
            self.size += 1
        self.spent.merging += time.process_time() - began

    def publish(self) -> None:
        """Bring the plan's records up to date, and note for each member what it has missed."""
        if (changes := self.recorder.changes()) and self.members:
            pickled = pickle.dumps(changes)
            for member in self.members:
                member.changes.append(pickled)

    def assign(self, member: Member, task: Task) -> None:
        self.publish()
        suggestions = self.worker.schedule.suggestions.pairs
        member.fork.send(Order(task, member.changes, None if suggestions is member.suggestions else suggestions))
        member.task, member.changes, member.suggestions = task, [], suggestions

    def share(self, number: int) -> Share | None:
        """Up to half of the living workers share the assignment model: the last, since the first is busy merging."""
        numbers = [0, *(member.number for member in self.members)]
        sharers = numbers[-max(1, min(len(numbers) // 2, self.worker.settings.assignment.most_shares)) :]
        return Share(sharers.index(number), len(sharers)) if number in sharers else None

    def working(self) -> list[Member]:
        return [member for member in self.members if member.task is not None]

    def finished(self, members: list[Member], seconds: float) -> list[Member]:
        """Those of them that have a report, as soon as there are any."""
        forks = ready([member.fork for member in members], seconds) if members else []
        return [member for member in members if member.fork in forks]

    def collect(self, member: Member) -> int:
        """Merge its report. Returns the steps that it did."""
        self.publish()
        report, member.task = member.fork.receive(), None
        if report is None:  # the others go on without it
            self.members.remove(member)
            member.fork.close()
            return 0
        member.fork.send(member.changes)  # for it to book while it waits
        member.changes = []
        if report.result is not None:
            self._take_result(member, report.result)
        self.merger.merge(report.proposal)
        self.publish()
        self.spent.annealing += report.seconds
        self.spent.copying += report.overhead
        return int(report.steps)

    def _take_result(self, member: Member, result: RoundResult) -> None:
        """The member has taken it too, so it needs the result only if it has missed another's."""
        schedule = self.worker.schedule
        was_current = member.suggestions is schedule.suggestions.pairs
        schedule.suggestions.renew(result, schedule.ledger.booked())
        if was_current:
            member.suggestions = schedule.suggestions.pairs

    def close(self) -> None:
        while self.members:
            self.members.pop().fork.close()
