"""The router skips the trials that cannot leave a platform, and none that can."""

import random

import pytest

from gare.model import Gate, ImposedMove
from gare.solver.router.request import Request
from gare.solver.router.router import Router
from gare.solver.settings import RouterSettings
from tests.solver.sites import HOUR, assert_checked, empty_schedule, terminal

CLEAR = 90  # seconds between two moves that meet head on in the throat: its trTime and hwTime


def request_for(schedule, unit, departure, budget):
    request = Request()
    request.unit, request.departure = schedule.problem.units[unit], schedule.problem.departures[departure]
    request.trials, request.budget, request.enough = 24, budget, 0
    return request


@pytest.mark.parametrize("seed", range(20))
def test_a_retry_with_more_to_spend_finds_the_nearest_gap_in_the_throat(seed):
    rng, site = random.Random(seed), terminal(platforms=1)
    site.arrive("a", 6 * HOUR)
    site.depart("d", 9 * HOUR)
    ideal = 6 * HOUR + 300
    times = [ideal, *(ideal + rng.randint(-300, 500) for _ in range(5))]
    site.moves = [ImposedMove(Gate("throat", "B", 1), Gate("throat", "A", 1), time) for time in times]
    gaps = [time for time in range(6 * HOUR + 30, 6 * HOUR + 1201) if all(abs(time - t) >= CLEAR for t in times)]
    least = min(abs(time - ideal) for time in gaps) / 10

    schedule = empty_schedule(site.instance(), seed)
    router, request = Router(schedule, RouterSettings()), request_for(schedule, 0, 0, least - 0.05)
    assert not router.route(request)
    request.is_retry, request.budget = True, least + 0.05
    assert router.route(request)
    assert float(assert_checked(schedule).objective) == pytest.approx(least)


def test_a_new_request_sees_a_throat_that_has_opened():
    site = terminal(platforms=2, headway=100)
    site.gates = {gate: other for gate, other in site.gates.items() if gate != Gate("yard", "A", 2)}
    del site.gates[Gate("throat", "B", 2)]
    for name, minute in (("first", 0), ("second", 2)):
        site.arrive(name, 6 * HOUR + 60 * minute, ideal_dwell=300 - 60 * minute)
        site.depart(name.upper(), 9 * HOUR + 600 * minute)
    schedule = empty_schedule(site.instance())
    router = Router(schedule, RouterSettings())
    assert router.route(request_for(schedule, 0, 0, 1))
    assert not router.route(request_for(schedule, 1, 1, 1))
    schedule.remove(schedule.booked()[0])
    assert router.route(request_for(schedule, 1, 1, 1))
