"""Where the search's steps go."""

from collections import Counter

import pytest

from gare.model import ImposedStay
from gare.solver.parallel.weights import SamplingWeights
from gare.solver.search.annealer import Annealer
from gare.solver.settings import Settings
from tests.solver.sites import HOUR, empty_schedule, terminal

TRAINS = 20


def shuttles(seed, *, closed=None, **last_arrival):
    """One train an hour, which parks for half of it. The last arrival may be given other values."""
    site = terminal()
    for hour in range(1, TRAINS + 1):
        site.arrive(f"a{hour}", hour * HOUR, **(last_arrival if hour == TRAINS else {}))
        site.depart(f"d{hour}", hour * HOUR + 2400)
    site.stays = [ImposedStay(closed, TRAINS * HOUR - 60, (TRAINS + 1) * HOUR)] if closed else []
    schedule = empty_schedule(site.instance(), seed)
    annealer = Annealer(schedule, Settings())
    annealer.guide.cool(1.0)
    for departure in schedule.problem.departures:
        annealer.cover(departure)
    return schedule, SamplingWeights(annealer.draft, schedule.problem.timeline, Settings()).draw()


@pytest.mark.parametrize("seed", range(3))
def test_a_plan_that_pays_nothing_has_each_call_drawn_once(seed):
    schedule, ring = shuttles(seed)
    assert schedule.cost() == 0
    assert ring == [call.index for call in schedule.problem.timeline]


@pytest.mark.parametrize("seed", range(3))
def test_most_draws_go_to_the_call_that_pays_and_its_neighbours(seed):
    schedule, ring = shuttles(seed, closed="P1", preferred_platforms=frozenset({"P1"}))
    timeline = [call.index for call in schedule.problem.timeline]
    assert schedule.cost() == schedule.objective.platform.price
    assert len(ring) == len(timeline)
    assert ring == sorted(ring, key=timeline.index)
    draws = Counter(ring)
    assert sum(draws[index] for index in timeline[-5:]) > 0.7 * len(ring)
    assert any(draws[index] for index in timeline[:10])
