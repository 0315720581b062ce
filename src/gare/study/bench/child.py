"""The process of one run: it reads a pickled `Job` from its standard input, and writes the outcome as JSON."""

import os
import pickle
import signal
import sys
import tempfile
import threading
import time
from dataclasses import replace
from pathlib import Path

import orjson

import gare
from gare.checker import check
from gare.io.plan_file import read_plan, write_plan
from gare.model import Instance
from gare.runtime.cores import available_cores
from gare.study.bench.jobs import Job, JobOutcome
from gare.study.bench.results import BOUND, this_machine

_PATROL = 0.5  # seconds


def main(parent: int) -> None:
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    job: Job = pickle.load(sys.stdin.buffer)
    if job.record.gare_version != gare.__version__:
        sys.exit(f"this worker has gare {gare.__version__}, and the client has {job.record.gare_version}")
    job = job._replace(record=replace(job.record, machine=this_machine()))
    record, plan = (_bound if job.record.method == BOUND else _solve)(job, job.instance())
    sys.stdout.buffer.write(orjson.dumps([record, plan]))


def _solve(job: Job, instance: Instance) -> JobOutcome:
    """What is checked is the plan as it is kept: written, then read back."""
    solve, record = gare.solve, job.record  # the import is not on the clock
    start = time.monotonic()
    result = solve(
        instance,
        time_limit=job.settings.time_limit,
        seed=record.seed,
        method=record.method,
        workers=min(job.settings.cores_per_run, available_cores()),
        iterations=job.settings.iterations if record.method == "search" else None,
        strict=job.settings.strict,
    )
    seconds = round(time.monotonic() - start, 3)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "plan.csv"
        write_plan(result.plan, file)
        verdict = check(instance, read_plan(file), strict=job.settings.strict)
        return JobOutcome(replace(record.with_verdict(verdict), seconds=seconds), file.read_text("utf-8"))


def _bound(job: Job, instance: Instance) -> JobOutcome:
    from gare.study.bound import lower_bound

    start = time.monotonic()
    bound = lower_bound(instance, job.settings.time_limit)
    return JobOutcome(
        replace(job.record, objective=bound.total, costs=bound.parts, seconds=round(time.monotonic() - start, 3))
    )


def _end_with(parent: int) -> None:
    """Once whoever waits for this run has been killed, free the cores. The run leads a process group of its own."""
    while os.getppid() == parent:
        time.sleep(_PATROL)
    os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    main(int(sys.argv[1]))
