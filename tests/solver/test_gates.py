"""Runs give way to each other on their lanes."""

import pytest

from gare.model import Gate, ImposedMove, Kind
from gare.solver.router.request import RouterRequest
from gare.solver.router.router import Router
from gare.solver.settings import RouterSettings
from tests.solver.sites import HOUR, Builder, assert_checked, empty_schedule

NOON = 12 * HOUR


def fan(lanes, platforms=5, twisted=False):
    """Two track groups in a row, then the platforms. At noon a train is to come to each, and leave it again."""
    site = Builder()
    for name in ("line", "throat"):
        site.add(name, Kind.TRACK_GROUP, travel_time=30, headway=60)
    for lane in range(1, lanes + 1):
        site.link("line", "A")
        near, far = Gate("line", "B", lane), Gate("throat", "A", lanes + 1 - lane if twisted else lane)
        site.gates |= {near: far, far: near}
    for number in range(platforms):
        platform = site.add(f"P{number}", Kind.PLATFORM, length=100)
        site.link("throat", "B", platform, "A")
        wishes = {"preferred_platforms": frozenset({platform}), "ideal_dwell": 300 * (number + 1), "max_dwell": HOUR}
        site.arrive(f"a{number}", NOON, **wishes)
        site.depart(f"d{number}", NOON + 600 * (number + 1), **wishes)
    site.sequences = {"in": ("line", "throat"), "out": ("throat", "line")}
    return site


def route_in_order(site, order, seed):
    """Whether each train gets its own platform, with no train ever taken out."""
    schedule, request = empty_schedule(site.instance(), seed), RouterRequest()
    router, request.budget = Router(schedule, RouterSettings()), 1
    routed = []
    for number in order:
        request.unit, request.departure = schedule.problem.units[number], schedule.problem.departures[number]
        routed.append(router.route(request))
    assert_checked(schedule)
    return routed


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("order", [(0, 1, 2, 3), (3, 0, 2, 1), (1, 2, 0, 3)])
def test_as_many_trains_as_lanes_come_in_at_once_whatever_lanes_the_first_took(order, seed):
    assert route_in_order(fan(lanes=4), (*order, 4), seed) == [True] * 4 + [False]


@pytest.mark.parametrize("seed", range(10))
def test_an_imposed_move_does_not_give_way(seed):
    site = fan(lanes=3)
    site.moves = [ImposedMove(Gate("throat", "A", 3), Gate("throat", "B", 2), NOON - 30)]
    assert route_in_order(site, (2, 0), seed) == [False, True]


@pytest.mark.parametrize("seed", range(10))
def test_links_that_cross_over_carry_two_trains_at_once(seed):
    assert any(all(route_in_order(fan(lanes=2, twisted=True), order, seed)) for order in ((0, 1), (1, 0)))
