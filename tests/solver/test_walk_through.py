"""The train that docs/algorithms.md takes through the router."""

import pytest

from gare.model import Gate, ImposedMove, ImposedStay, Kind
from gare.solver.router.request import RouterRequest
from gare.solver.router.router import Router
from gare.solver.settings import RouterSettings
from tests.solver.sites import HOUR, assert_checked, empty_schedule, terminal


@pytest.mark.parametrize("seed", range(5))
def test_it_waits_for_the_throat_on_the_platform_that_stays_open(seed):
    site = terminal()
    site.arrive("a", 6 * HOUR)
    site.depart("d", 9 * HOUR)
    site.stays = [ImposedStay("P1", 6 * HOUR + 240, 6 * HOUR + 1800)]
    site.moves = [ImposedMove(Gate("throat", "B", 1), Gate("throat", "A", 2), 6 * HOUR + 290)]
    schedule, request = empty_schedule(site.instance(), seed), RouterRequest()
    [request.unit], [request.departure] = schedule.problem.units, schedule.problem.departures
    request.trials, request.budget = 8, 1000
    assert Router(schedule, RouterSettings()).route(request)
    first, yard, last = schedule.ledger.itinerary_of(request.unit).stays
    assert (first.stop.name, first.exit, yard.stop.name, last.enter) == ("P2", 6 * HOUR + 380, "yard", 9 * HOUR - 300)
    assert assert_checked(schedule).objective == 8


def cost_with_a_far_yard(seed, enough, patience=1000, shut_at=(290,)):
    """The throat is shut at the ideal instant, and another yard lies on the line's side of the platforms."""
    site = terminal(platforms=1)
    site.add("far yard", Kind.YARD, capacity=4)
    site.link("line", "A", "far yard", "B")
    site.arrive("a", 6 * HOUR)
    site.depart("d", 9 * HOUR)
    site.moves = [ImposedMove(Gate("throat", "B", 1), Gate("throat", "A", 1), 6 * HOUR + time) for time in shut_at]
    schedule, request = empty_schedule(site.instance(), seed), RouterRequest()
    [request.unit], [request.departure] = schedule.problem.units, schedule.problem.departures
    request.trials, request.budget, request.enough, request.patience = 24, 1000, enough, patience
    return assert_checked(schedule).objective if Router(schedule, RouterSettings()).route(request) else None


def test_the_trials_go_on_until_a_route_is_cheap_enough():
    assert {cost_with_a_far_yard(seed, enough=1000) for seed in range(10)} == {0, 8}
    assert {cost_with_a_far_yard(seed, enough=1) for seed in range(10)} == {0}
    assert {cost_with_a_far_yard(seed, enough=0) for seed in range(10)} == {0}


def test_the_trials_end_when_patience_runs_out():
    throughout = range(0, 1500, 100)
    assert {cost_with_a_far_yard(seed, 0, patience=1, shut_at=throughout) for seed in range(20)} == {0, None}
    assert {cost_with_a_far_yard(seed, 0, patience=60, shut_at=throughout) for seed in range(20)} == {0}
