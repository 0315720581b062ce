"""One run, in a process of its own, so that a crash or a hang costs that run alone."""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import zlib
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import orjson

from gare.model import Instance
from gare.runtime.cores import available_cores
from gare.runtime.deadline import Deadline
from gare.study.bench.results import BenchSettings, Record

GRACE = 120  # seconds past twice its time limit, after which a run is taken to hang
POLL = 0.1  # seconds


class Job(NamedTuple):
    """It carries its instance, so that a worker needs no file."""

    record: Record  # still without results
    settings: BenchSettings
    packed_instance: bytes

    def instance(self) -> Instance:
        instance: Instance = pickle.loads(zlib.decompress(self.packed_instance))
        return instance


class JobOutcome(NamedTuple):
    record: Record
    plan: str | None = None


def pack(instance: Instance) -> bytes:
    return zlib.compress(pickle.dumps(instance), level=1)


def failure(job: Job, cause: str) -> JobOutcome:
    return JobOutcome(replace(job.record, error=cause))


def run_job(job: Job, stop: threading.Event | None = None) -> JobOutcome:
    """Wait for free cores, since a cluster's worker may have more threads than cores, and run."""
    with _places(job.settings.cores_per_run):
        return _run_child(job, stop or threading.Event())


@cache
def _places(cores_per_run: int) -> threading.Semaphore:
    return threading.Semaphore(max(1, available_cores() // cores_per_run))


def _run_child(job: Job, stop: threading.Event) -> JobOutcome:
    patience = Deadline(2 * job.settings.time_limit + GRACE)
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as answer, tempfile.TemporaryFile() as errors:
        pickle.dump(job, given)
        given.seek(0)
        command = [sys.executable, "-P", "-m", "gare.study.bench.child", str(os.getpid())]
        child = subprocess.Popen(command, stdin=given, stdout=answer, stderr=errors, start_new_session=True)
        while child.returncode is None:
            if stop.is_set() or patience.expired():
                os.killpg(child.pid, signal.SIGKILL)
                child.wait()
                return failure(job, f"it was stopped after {patience.elapsed():.0f} s")
            with suppress(subprocess.TimeoutExpired):
                child.wait(POLL)
        if child.returncode < 0:
            return failure(job, f"its process was ended by a signal: {signal.strsignal(-child.returncode)}")
        if child.returncode:
            errors.seek(0)
            return failure(job, errors.read().decode(errors="replace").strip().rpartition("\n")[2] or "it crashed")
        answer.seek(0)
        values, plan = orjson.loads(answer.read())
        return JobOutcome(Record(**values), plan)
