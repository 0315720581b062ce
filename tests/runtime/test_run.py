"""The parts that every solver stands on."""

import math
import threading
from unittest.mock import mock_open

import pytest

from gare.runtime import cores
from gare.runtime.deadline import Deadline
from gare.runtime.run import Run


def later(run, seconds=1000):
    run.start -= seconds
    assert not run.expired()


def test_a_solution_that_had_to_wait_is_saved_at_a_look_at_the_clock():
    saved = []
    run = Run(Deadline(math.inf), save=saved.append)
    for solution in ("first", "second", "third"):
        run.keep(solution)
    later(run)
    later(run)
    assert saved == ["first", "third"]


def test_progress_is_told_at_first_then_now_and_then_and_last():
    told = []
    with Run(Deadline(math.inf), watch=lambda now: told.append(now.objective)) as run:
        run.note(9)
        run.note(8)
        run.note(7)
        later(run)
        run.note(6)
    assert told == [9, 7, 6]


def test_news_from_another_thread_is_passed_on_in_the_runs_own():
    threads = []
    run = Run(Deadline(math.inf), save=lambda _: threads.append(threading.current_thread()))
    other = threading.Thread(target=run.keep, args=("solution",))
    other.start()
    other.join()
    assert not threads
    later(run, 0)
    assert threads == [threading.current_thread()]


@pytest.mark.parametrize(("quota", "workers"), [("50000", 1), ("200000", 2), ("250000", 3), ("max", 64)])
def test_the_default_workers_keep_to_a_containers_quota(monkeypatch, quota, workers):
    cores.available_cores()  # imports what it needs, while files can still be opened
    with monkeypatch.context() as machine:
        machine.setattr("os.cpu_count", lambda: 128)
        machine.setattr("os.sched_getaffinity", lambda _: set(range(64)), raising=False)
        machine.setattr("os.path.exists", lambda path: path == "/sys/fs/cgroup/cpu.max")
        machine.setattr("builtins.open", mock_open(read_data=f"{quota} 100000\n"))
        found = cores.available_cores()
    assert found == workers
