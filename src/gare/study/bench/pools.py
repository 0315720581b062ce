"""Where runs go: this machine's cores, or a Dask cluster."""

import logging
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple

from gare.errors import Fault, InputError
from gare.study.bench.jobs import Job, JobOutcome, run_job

CONNECTION_TIMEOUT = 10  # seconds


class JobPool(NamedTuple):
    submit: Callable[[Job], Future[JobOutcome]]
    places: Callable[[], int]  # how many runs to have under way now


@contextmanager
def local_pool(workers: int) -> Iterator[JobPool]:
    """Leaving the block ends the runs that are under way."""
    stop = threading.Event()
    with ThreadPoolExecutor(workers) as threads:
        try:
            yield JobPool(lambda job: threads.submit(run_job, job, stop), lambda: workers)
        finally:
            stop.set()


@contextmanager
def cluster_pool(address: str, workers: int | None, warn: Callable[[str], None]) -> Iterator[JobPool]:
    """A job holds all its data, so the scheduler can give it to another worker when one is lost."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'gare[cluster]'") from None
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # it logs tracebacks for what is told below
    try:
        client: Any = Client(address, timeout=CONNECTION_TIMEOUT, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(Fault(f"no Dask scheduler answers there: {error}", address)) from None

    def threads() -> int:
        try:
            if client.status == "running":
                return sum(client.nthreads().values())
        except OSError:
            pass
        raise InputError(Fault("the scheduler is gone; the same command resumes the runs", address))

    with client:
        if not threads():
            warn("the cluster has no workers yet; waiting for some")
        executor = client.get_executor(pure=False)
        yield JobPool(lambda job: executor.submit(run_job, job), lambda: min(threads() + 1, workers or sys.maxsize))
