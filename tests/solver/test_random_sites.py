"""Whatever the site, the solver's plan passes the checker at the cost it claims."""

import math
from collections import Counter
from dataclasses import replace

import pytest

from gare import solve
from gare.runtime.deadline import Deadline
from gare.solver.greedy.phases import COMPLETE, Greedy
from gare.solver.ledger.yards import Yard
from gare.solver.router.request import RouterRequest
from gare.solver.router.router import Router
from gare.solver.schedule.adoption import adopt
from gare.solver.schedule.export import to_plan
from gare.solver.schedule.snapshot import Snapshot
from gare.solver.search.annealer import Annealer
from gare.solver.settings import RouterSettings, Settings
from tests.solver.sites import assert_checked, empty_schedule, random_instance

SEEDS = range(60)
plain_and_strict = pytest.mark.parametrize("strict", [False, True])


def annealed(seed, steps=300, strict=False):
    schedule = empty_schedule(random_instance(seed), seed, strict=strict)
    annealer = Annealer(schedule, Settings())
    annealer.run(schedule.problem.timeline, steps)
    return schedule, annealer


def items_in(buckets):
    for bucket in buckets.buckets:
        while bucket:
            yield from bucket.items[: bucket.count]
            bucket = bucket.more


def state_of(schedule):
    """All that a later step could depend on."""
    ledger = schedule.ledger
    moves = {
        own: (set(own.neighbours[: own.neighbour_count]), own.path(), own.move and own.move.path)
        for own in items_in(ledger.conflicts.headways.booked)
    }
    stays = [Counter((stay, stay.total_load) for stay in items_in(track.stays)) for track in ledger.tracks]
    yards = [(list(track.openings), list(track.peaks)) for track in ledger.tracks if isinstance(track, Yard)]
    return (
        ledger.booked(),
        moves,
        stays,
        yards,
        list(ledger.slots),
        schedule.objective.by_term(),
        ledger.conflicts.crossings,
    )


@plain_and_strict
@pytest.mark.parametrize("seed", SEEDS)
def test_greedy(seed, strict):
    schedule = empty_schedule(random_instance(seed), strict=strict)
    Greedy(schedule, Deadline(math.inf)).run(COMPLETE)
    verdict = assert_checked(schedule)
    assert verdict.costs["maintenance"] == verdict.costs["coupling"] == 0


@plain_and_strict
@pytest.mark.parametrize("seed", SEEDS)
def test_running_cost_is_the_checkers(seed, strict):
    schedule, annealer = annealed(seed, strict=strict)
    for _ in range(5):
        annealer.run(schedule.problem.timeline, 100)
        assert_checked(schedule)


def test_random_sites_exercise_every_feature():
    seen = Counter()
    for seed in SEEDS:
        schedule, _ = annealed(seed)
        for events in to_plan(schedule).schedules.values():
            seen.update(f"{event.type} {event.complement.count('+')}" for event in events)
    for feature in ("Departure 0", "BegMaintenance 0", "EndJunction 1", "EndJunction 2", "BegDisjunction 2"):
        assert seen[feature], feature


@pytest.mark.parametrize("seed", SEEDS[:25])
def test_undo_restores_the_state_exactly(seed):
    schedule, _ = annealed(seed)
    before = state_of(schedule)
    router, request = Router(schedule, RouterSettings()), RouterRequest()
    request.trials, request.budget = 4, 1e6
    itineraries = schedule.ledger.booked()
    for itinerary in itineraries[::2]:
        schedule.remove(itinerary)
    for itinerary in itineraries[::2]:
        request.unit, request.departure, request.services = itinerary.unit, itinerary.departure, itinerary.services
        router.route(request)
    assert schedule.mark() >= len(itineraries) // 2
    schedule.undo(0)
    assert state_of(schedule) == before


@pytest.mark.parametrize("seed", SEEDS[:25])
def test_a_plan_comes_back_whole_from_its_events_and_from_records(seed):
    schedule, _ = annealed(seed)
    plan = to_plan(schedule)
    adopted = empty_schedule(schedule.problem.instance)
    assert adopt(adopted, plan) == 0
    assert to_plan(adopted) == Snapshot.of(schedule).plan() == plan


def test_an_operation_of_no_length_has_ended_a_second_before_the_next_event():
    seen = Counter()
    for seed in SEEDS[:25]:
        instance = random_instance(seed)
        instant = {name: replace(each, maintenance_time_d=0) for name, each in instance.categories.items()}
        parameters = replace(instance.parameters, junction_time=0, disjunction_time=0)
        plan = solve(replace(instance, parameters=parameters, categories=instant), iterations=300, workers=1).plan
        for events in plan.schedules.values():
            for begin, end, following in zip(events, events[1:], events[2:], strict=False):
                if begin.type.startswith("Beg") and begin.time == end.time:
                    assert end.time < following.time
                    seen[begin.type] += 1
    assert len(seen) == 3


def test_plain_plans_do_rest_on_the_strict_rules():
    """Or the strict runs above would show nothing. S2 is always kept."""
    doubts = Counter()
    for seed in SEEDS:
        doubts.update(assert_checked(annealed(seed, 800)[0]).doubts)
    assert {rule for rule, trains in doubts.items() if trains} == {"S1", "S3", "S4"}
