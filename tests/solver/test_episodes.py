"""The end of a long run, which anneals one trouble at a time."""

import math
from itertools import pairwise

import pytest

from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline
from gare.solver.parallel import episodes
from gare.solver.parallel.cooling import Cooling
from gare.solver.parallel.search import Search
from gare.solver.schedule.snapshot import Snapshot
from gare.solver.settings import Settings, SweepSettings
from tests.solver.sites import assert_checked, empty_schedule, random_instance


def searched(seed, workers, iterations):
    schedule = empty_schedule(random_instance(seed, calls=45), seed)
    search = Search(schedule, Settings(sweep=SweepSettings(window=5)), Deadline(600), Effort(workers, iterations))
    list(search.run())
    return search


def test_episodes_gain_and_what_they_change_is_still_published(monkeypatch):
    monkeypatch.setattr(episodes, "SLACK", 0.0)
    gains = []
    for seed in range(6):
        search = searched(seed, 1, 0)
        worker, costs = search.worker, [search.schedule.cost()]
        for _ in range(8):
            assert worker.episodes.run(worker.calls, 700, math.inf) <= 700
            costs.append(search.schedule.cost())
        worker.recorder.changes()
        published = Snapshot.of(search.schedule, worker.recorder.records).schedule()
        assert assert_checked(published).objective == pytest.approx(costs[-1])
        gains += [before - after for before, after in pairwise(costs)]
    assert max(gains) > 0 and sum(gain < -1e-6 for gain in gains) <= 1


def test_a_team_ends_with_episodes_and_does_just_its_steps():
    first, again = searched(1, 2, 60_000), searched(1, 2, 60_000)
    assert first.cooling.has_ended and "episodes" in vars(first.worker)
    assert first.steps == 60_000 and first.best.records == again.best.records


@pytest.mark.parametrize(("local", "steps", "share"), [(0, 1e6, 0.9), (1, 1e6, 0.3), (1, 0, 1.0)])
def test_the_cooling_leaves_more_time_where_the_cost_is_local(local, steps, share):
    cooling = Cooling(type("Objective", (), {"local_share": lambda self: local})(), 100, True)
    cooling.advance(0.15, steps)
    assert cooling.progress == pytest.approx(0.15 / share)
