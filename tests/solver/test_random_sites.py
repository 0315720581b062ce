"""Whatever the site, the solver's plan passes the checker at the cost it claims."""

import math
from collections import Counter

import pytest

from gare.runtime.deadline import Deadline
from gare.solver.adoption import adopt
from gare.solver.export import to_plan
from gare.solver.greedy.phases import COMPLETE, Greedy
from gare.solver.occupancy import records
from gare.solver.router.router import Request, Router
from gare.solver.search.annealer import Annealer
from gare.solver.settings import Settings
from tests.solver.sites import assert_checked, empty_schedule, random_instance

SEEDS = range(60)


def annealed(seed, steps=300):
    schedule = empty_schedule(random_instance(seed), seed)
    annealer = Annealer(schedule, Settings())
    annealer.run(steps)
    return schedule, annealer


def moves_in(bucket):
    return sorted(bucket.cells[: bucket.count] + moves_in(bucket.more)) if bucket else []


def state_of(schedule):
    """All that a later step could depend on."""
    routes = [route for unit in schedule.problem.units if (route := schedule.route_of(unit))]
    moves = [[moves_in(bucket) for bucket in group.buckets] for group in schedule.headways.groups]
    stays = [
        [
            sorted((stay.enter, stay.exit, stay.in_load, stay.out_load) for stay in bucket)
            for bucket in track.stays.lists
        ]
        for track in schedule.tracks
    ]
    costs = schedule.tally.exact_costs(schedule.problem.instance.parameters)
    return records.encode(routes), moves, stays, list(schedule.slots), costs, schedule.headways.booked


@pytest.mark.parametrize("seed", SEEDS)
def test_greedy(seed):
    schedule = empty_schedule(random_instance(seed))
    Greedy(schedule, Deadline(math.inf)).run(COMPLETE)
    verdict = assert_checked(schedule)
    assert verdict.costs["maintenance"] == verdict.costs["coupling"] == 0


@pytest.mark.parametrize("seed", SEEDS)
def test_running_cost_is_the_checkers(seed):
    schedule, annealer = annealed(seed)
    for _ in range(5):
        annealer.run(100)
        assert_checked(schedule)


def test_random_sites_exercise_every_feature():
    seen = Counter()
    for seed in SEEDS:
        for events in to_plan(annealed(seed, 800)[0]).schedules.values():
            seen.update(f"{event.type} {event.complement.count('+')}" for event in events)
            seen["both services"] += sum(event.type == "BegMaintenance" for event in events) == 2
    for feature in ("Departure 0", "BegMaintenance 0", "EndJunction 1", "EndJunction 2", "BegDisjunction 2"):
        assert seen[feature], feature
    assert seen["both services"]


@pytest.mark.parametrize("seed", SEEDS[:25])
def test_undo_restores_the_state_exactly(seed):
    schedule, annealer = annealed(seed)
    before = state_of(schedule)
    router, request = Router(schedule, Settings()), Request()
    request.trials, request.budget = 4, 1e6
    routes = annealer.draft.routes()
    for route in routes[::2]:
        schedule.remove(route)
    for route in routes[1::2]:
        if route.first.out_run:
            schedule.regate(route.first.out_run, 1)
    for route in routes[::2]:
        request.unit, request.departure, request.services = route.unit, route.departure, route.services
        router.route(request)
    assert schedule.mark() >= len(routes) // 2
    schedule.undo(0)
    assert state_of(schedule) == before


@pytest.mark.parametrize("seed", SEEDS[:25])
def test_a_plan_comes_back_whole_from_its_events_and_from_records(seed):
    schedule, annealer = annealed(seed)
    plan = to_plan(schedule)
    adopted, copied = (empty_schedule(schedule.problem.instance) for _ in range(2))
    assert adopt(adopted, plan) == records.replace(copied, [], records.encode(annealer.draft.routes())) == 0
    assert to_plan(adopted) == to_plan(copied) == plan
