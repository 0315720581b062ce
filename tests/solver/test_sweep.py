"""Where the workers' tasks lie, and how many steps they have."""

from gare.solver.parallel.sweep import Sweep
from gare.solver.parallel.weights import SamplingWeights
from gare.solver.search.annealer import Annealer
from gare.solver.settings import Settings, SweepSettings
from tests.solver.sites import empty_schedule, random_instance


def sweep_and_timeline(window):
    """The ring lists each call once, and a place has two steps."""
    schedule = empty_schedule(random_instance(0, calls=45))
    settings = SweepSettings(window=window, focus=0, fewest_steps=2, batch=3, longest_share=0.5)
    weights = SamplingWeights(Annealer(schedule, Settings()).draft, schedule.problem.timeline, Settings(sweep=settings))
    return Sweep(weights, settings), [call.index for call in schedule.problem.timeline]


def merge_many(sweep, kept):
    for _ in range(300):
        sweep.learn(10, kept)


def test_refused_changes_take_steps_from_a_task_but_no_calls():
    sweep, timeline = sweep_and_timeline(window=20)
    merge_many(sweep, kept=0)
    assert sweep.advance(0, 1, 0) == (timeline[:20], 6)
    assert sweep.advance(0, 1, 0) == (timeline[3:23], 6)


def test_kept_changes_give_a_task_more_of_both():
    sweep, timeline = sweep_and_timeline(window=20)
    merge_many(sweep, kept=10)
    assert sweep.advance(0, 1, 0) == (timeline[: len(timeline) // 2], len(timeline) // 2 * 2)


def test_a_window_wider_than_the_horizon_has_each_call_once():
    sweep, timeline = sweep_and_timeline(window=1000)
    merge_many(sweep, kept=0)
    for worker in range(3):
        assert sorted(sweep.advance(worker, 3, 0)[0]) == sorted(timeline)
