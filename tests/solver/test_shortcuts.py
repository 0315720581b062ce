"""No plan of a real station has a shunt that could simply be left out."""

from dataclasses import replace
from fractions import Fraction

import pytest

from gare import check, solve
from gare.model import Plan
from gare.solver.schedule.adoption import adopt
from gare.solver.search.shortcuts import drop_needless_shunts
from tests.checker.station import Day
from tests.solver.operating_sites import random_operating
from tests.solver.sites import assert_checked, empty_schedule


@pytest.mark.parametrize(("in_the_way", "shunts"), [(False, 0), (True, 2)])
def test_a_trip_to_the_yard_and_back_is_dropped_unless_it_makes_room(in_the_way, shunts):
    day = Day(free_standing=True, move_cost=Fraction(1)).change("P1", trains=1)
    day.arrive("a", "08:00").go("a", "08:10", "Yard").go("a", "10:00", "P1").depart("a", "10:20")
    if in_the_way:
        day.arrive("b", "09:00").depart("b", "09:20")
    schedule = empty_schedule(day.instance, takes_plans=True)
    assert adopt(schedule, day.plan) == 0
    drop_needless_shunts(schedule)
    assert assert_checked(schedule).summary.shunting_moves == shunts


def round_trips(events):
    """The schedule without each stretch from leaving a resource to entering it again."""
    for first, leaving in enumerate(events):
        for last, entering in enumerate(events[first:], first):
            if (leaving.type, entering.type) == ("ExitResource", "EnterResource"):
                if leaving.resource == entering.resource:
                    yield (*events[:first], *events[last + 1 :])


@pytest.mark.parametrize("seed", range(15))
def test_no_round_trip_can_be_cut_out_of_a_plan(seed):
    instance = random_operating(seed)
    instance = replace(instance, parameters=replace(instance.parameters, free_standing=True, max_dwell=86_400))
    result = solve(instance, iterations=200, workers=1)
    for train, events in result.plan.schedules.items():
        for shorter in round_trips(events):
            verdict = check(instance, Plan({**result.plan.schedules, train: shorter}))
            assert not verdict.feasible or verdict.objective > result.verdict.objective
