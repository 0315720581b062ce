from dataclasses import replace
from itertools import pairwise

import pytest

from gare.io.instance_file import read_instance
from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline
from gare.runtime.run import Run
from gare.solver.incumbent import Incumbent
from gare.solver.options import Options
from gare.solver.parallel import search
from gare.solver.schedule.snapshot import Snapshot
from gare.solver.settings import Settings
from gare.study.generator import Recipe, generate
from tests.solver.sites import empty_schedule
from tests.support import INSTANCES

TINY = read_instance(INSTANCES / "tiny")


def saves(seconds, improves_until):
    """On a clock that the test moves, the times at which a run saves."""
    clock, times = [0.0], []
    deadline = Deadline(seconds, 0.0)
    run = Run(deadline, save=lambda _: times.append(clock[0]))
    deadline.now = run.now = lambda: clock[0]
    incumbent, best = Incumbent(TINY, run, Options()), Snapshot.of(empty_schedule(TINY))
    while clock[0] < seconds:
        best = replace(best) if clock[0] < improves_until else best
        incumbent.follow(best, may_fork=False)
        clock[0] += 0.05
    return times


@pytest.mark.parametrize("seconds", [5, 8.4, 60])
def test_the_saved_plan_is_never_three_seconds_old_and_seldom_much_newer(seconds):
    times = saves(seconds, improves_until=seconds)
    assert times[0] == 0
    assert max(later - earlier for earlier, later in pairwise([*times, seconds])) <= 3
    assert len(times) <= 2 + seconds / 2.5


def test_a_plan_is_not_saved_twice():
    assert max(saves(60, improves_until=10)) < 13


@pytest.mark.parametrize(("asked", "workers"), [(None, 4), (6, 6)])
def test_a_large_machine_gets_only_the_workers_that_help(monkeypatch, asked, workers):
    monkeypatch.setattr(search, "available_cores", lambda: 64)
    schedule = empty_schedule(generate(Recipe(4, 400, None, 3, 0.4, 0.8, 0.3, 0.5), 1))
    assert search.Search(schedule, Settings(), Deadline(1), Effort(asked)).workers == workers
