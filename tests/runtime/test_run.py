"""The parts that every solver stands on."""

import math
import threading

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


@pytest.mark.parametrize(
    ("membership", "files", "quota"),
    [
        ("0::/", {"cpu.max": "200000 100000\n"}, 2),
        ("0::/", {"cpu.max": "max 100000\n"}, math.inf),
        ("0::/pod/box", {"pod/cpu.max": "50000 100000\n", "pod/box/cpu.max": "max 100000\n"}, 0.5),
        (
            "4:cpu,cpuacct:/docker/1f\n0::/",
            {"cpu/cpu.cfs_quota_us": "150000\n", "cpu/cpu.cfs_period_us": "100000"},
            1.5,
        ),
        ("4:cpu:/", {"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, math.inf),
        (None, {}, math.inf),
    ],
)
def test_the_quota_of_a_cgroup(tmp_path, membership, files, quota):
    texts = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (texts | {"proc/self/cgroup": membership}).items():
        if text:
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
    assert cores.cpu_quota(tmp_path) == quota


@pytest.mark.parametrize(("quota", "workers"), [(0.5, 1), (2, 2), (2.5, 3), (math.inf, 64)])
def test_the_default_workers_keep_to_the_quota(monkeypatch, quota, workers):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(cores, "cpu_quota", lambda: quota)
    assert cores.available_cores() == workers
