"""Instances × methods × seeds: what is still to do in a folder of results, and doing it."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace
from itertools import product

from gare.errors import Fault, InputError
from gare.io.instance_file import read_instance
from gare.io.output import ensure_writable
from gare.io.text import printable
from gare.runtime.deadline import Deadline
from gare.study.bench.jobs import Job, JobOutcome, failure, pack
from gare.study.bench.pools import JobPool
from gare.study.bench.results import BOUND, Record, ResultFolder
from gare.study.scope import why_no_bound
from gare.study.sets import SetMember

ATTEMPTS = 3  # at a run whose answer the pool loses
POLL = 0.25  # seconds


class Batch:
    """`runs` are the methods and seeds that each instance gets. With `bound_time` it gets a lower bound too."""

    def __init__(
        self,
        folder: ResultFolder,
        members: Sequence[SetMember],
        runs: Sequence[tuple[str, int]],
        bound_time: float | None,
    ) -> None:
        self.folder, self.members, self.bound_time = folder, members, bound_time
        self.runs = [*runs, (BOUND, 0)] if bound_time else list(runs)
        self.faults: list[Fault] = []  # of instances that were passed over
        self.warnings: list[str] = []
        self.finished = {_key(record): record for record in folder.records() if folder.is_finished(record)}
        self.total = len(members) * len(self.runs)
        self.already_done = sum((*member[:2], *run) in self.finished for member in members for run in self.runs)
        self._ensure_no_instance_is_replaced()

    def run(self, pool: JobPool, deadline: Deadline) -> Iterator[Record]:
        """Each record as it is saved, until all are done or the deadline is stopped."""
        jobs = self._jobs()
        under_way: dict[Future[JobOutcome], tuple[Job, int]] = {}
        while not deadline.expired():
            places = pool.places()
            while len(under_way) < places and (job := next(jobs, None)):
                if job.record.error:
                    self.folder.save(job.record)
                    yield job.record
                else:
                    under_way[pool.submit(job)] = job, 1
            if not under_way:
                return
            for future in wait(under_way, POLL, FIRST_COMPLETED).done:
                job, attempts = under_way.pop(future)
                trouble = "it was cancelled" if future.cancelled() else future.exception()
                if trouble and attempts < ATTEMPTS and pool.places():
                    under_way[pool.submit(job)] = job, attempts + 1
                    continue
                outcome = failure(job, str(trouble) or repr(trouble)) if trouble else future.result()
                self.folder.save(*outcome)
                yield outcome.record

    def records(self) -> list[Record]:
        """Those of this batch that the folder holds."""
        stored = {_key(record): record for record in self.folder.records()}
        return [stored[key] for member in self.members for run in self.runs if (key := (*member[:2], *run)) in stored]

    def _ensure_no_instance_is_replaced(self) -> None:
        for member, (method, seed) in product(self.members, self.runs):
            plan = self.folder.plan_path(Record(member.set, member.name, method, seed, ""))
            if (*member[:2], method, seed) not in self.finished and os.path.exists(plan):
                ensure_writable(plan, *(each.path for each in self.members))

    def _jobs(self) -> Iterator[Job]:
        """Instances are read one at a time, as their turn comes."""
        settings = self.folder.settings
        fingerprints = {key[:2]: record.fingerprint for key, record in self.finished.items()}
        for member in self.members:
            runs = self.runs
            blank = Record(member.set, member.name, "", 0, printable(str(member.path.resolve())))
            try:
                instance = read_instance(member.path, settings.overrides)
            except InputError as error:
                self.faults += error.faults
                blank, packed = replace(blank, error=printable(str(error.faults[0]))), b""
            else:
                self.warnings += instance.warnings
                blank, packed = blank.of(instance), pack(instance)
                if fingerprints.get(member[:2], blank.fingerprint) != blank.fingerprint:
                    cause = f"it has changed since the runs in {self.folder.path} were made; use another folder"
                    self.faults.append(Fault(cause, str(member.path)))
                    continue
                if self.bound_time and (cause := why_no_bound(instance)):
                    self.warnings.append(f"{printable(str(member.path))}: {cause}")
                    runs, self.total = [run for run in runs if run[0] != BOUND], self.total - 1
            for method, seed in runs:
                if (*member[:2], method, seed) not in self.finished:
                    limit = self.bound_time if method == BOUND and self.bound_time else settings.time_limit
                    yield Job(replace(blank, method=method, seed=seed), replace(settings, time_limit=limit), packed)


def ensure_distinct(members: Sequence[SetMember]) -> None:
    """Results are filed by set and name, on disks that may not tell letter case."""
    counts = Counter((member.set.casefold(), member.name.casefold()) for member in members)
    if twins := [member for member in members if counts[member.set.casefold(), member.name.casefold()] > 1]:
        raise InputError(*(Fault(f"another instance is also {m.set}/{m.name}; give one", str(m.path)) for m in twins))


def _key(record: Record) -> tuple[str, str, str, int]:
    return record.set, record.instance, record.method, record.seed
