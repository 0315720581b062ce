"""Sharing work out among forks."""

import os
import time
from functools import partial

import pytest

from gare import check, read_instance, solve
from gare.checker import check_with
from gare.model import Plan
from gare.runtime.forks import shared_map
from tests.support import INSTANCES


def meet_at(folder, count):
    """Wait until so many processes have each begun an item."""
    (folder / str(os.getpid())).touch()
    until = time.monotonic() + 60
    while len(list(folder.iterdir())) < count and time.monotonic() < until:
        time.sleep(0.005)


@pytest.mark.parametrize("processes", [1, 3])
def test_every_process_takes_items_and_the_results_keep_their_order(tmp_path, processes):
    def square(number):
        meet_at(tmp_path, processes)
        return number * number, os.getpid()

    squares, pids = zip(*shared_map(square, range(40), processes), strict=True)
    assert list(squares) == [number * number for number in range(40)]
    assert len(set(pids)) == processes


def test_the_item_of_a_fork_that_dies_is_done_again(tmp_path):
    parent = os.getpid()

    def double(number):
        meet_at(tmp_path, 2)
        if os.getpid() != parent:
            os._exit(1)
        return 2 * number

    assert shared_map(double, range(5), 2) == [0, 2, 4, 6, 8]
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("call", ["fork", "pipe"])
def test_a_system_that_refuses_leaves_all_the_items_to_this_process(monkeypatch, call):
    def refuse():
        raise OSError(24, "Too many open files")

    monkeypatch.setattr(os, call, refuse)
    assert shared_map(str, range(3), 2) == ["0", "1", "2"]


@pytest.mark.parametrize("strict", [False, True])
def test_a_check_that_is_shared_out_finds_the_same_faults(strict):
    instance = read_instance(INSTANCES / "day")
    schedules = solve(instance, iterations=50, workers=1).plan.schedules
    hurried = {
        train: tuple(event._replace(time=event.time // 9) for event in events) for train, events in schedules.items()
    }
    verdict = check(instance, Plan(hurried), strict=strict)
    assert len({violation.rule for violation in verdict.violations}) > 5
    assert check_with(partial(shared_map, processes=3), instance, Plan(hurried), strict) == verdict
