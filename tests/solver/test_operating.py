"""Under random route tables, holds and pins, every plan passes the checker, and on tiny sites it is the best."""

import math
import os
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

from gare import check, read_instance, solve
from gare.checker.replay import replay_plan
from gare.io.instance_file import write_instance
from gare.model import Event, EventType, Plan
from gare.report import explain
from gare.runtime.deadline import Deadline
from gare.solver.greedy.phases import COMPLETE, Greedy
from gare.solver.schedule.adoption import adopt
from gare.solver.schedule.export import to_plan
from gare.solver.schedule.snapshot import Snapshot
from gare.solver.search.annealer import Annealer
from gare.solver.search.shortcuts import drop_needless_shunts
from gare.solver.settings import Settings
from tests.solver.operating_sites import MINUTE, random_operating, tiny_terminus
from tests.solver.sites import HOUR, assert_checked, empty_schedule
from tests.support import ROOT

SEEDS = range(80)
LAST = 7 * HOUR  # by when every train of a tiny site has come and gone


def annealed(seed):
    schedule = empty_schedule(random_operating(seed), seed)
    annealer = Annealer(schedule, Settings())
    annealer.run(schedule.problem.timeline, 300)
    return schedule, annealer


@pytest.mark.parametrize("seed", SEEDS)
def test_running_cost_is_the_checkers(seed):
    schedule, annealer = annealed(seed)
    for _ in range(5):
        annealer.run(schedule.problem.timeline, 100)
        assert_checked(schedule)
    drop_needless_shunts(schedule)
    assert_checked(schedule)


@pytest.mark.parametrize("seed", SEEDS[:40])
def test_greedy(seed):
    schedule = empty_schedule(random_operating(seed))
    Greedy(schedule, Deadline(math.inf)).run(COMPLETE)
    assert_checked(schedule)


@pytest.mark.parametrize("seed", SEEDS[:30])
def test_a_plan_comes_back_whole_from_its_events_and_from_records(seed):
    schedule, _ = annealed(seed)
    plan = to_plan(schedule)
    adopted = empty_schedule(schedule.problem.instance)
    assert adopt(adopted, plan) == 0
    assert to_plan(adopted) == Snapshot.of(schedule).plan() == plan


@pytest.mark.parametrize("seed", SEEDS[:20])
def test_an_instance_comes_back_whole_from_its_files(seed, tmp_path):
    instance = random_operating(seed)
    write_instance(instance, tmp_path / "test")
    again = read_instance(tmp_path / "test")
    assert (again.site, again.parameters, again.pins) == (instance.site, instance.parameters, instance.pins)


@pytest.mark.parametrize("seed", SEEDS[:40])
def test_what_a_whole_run_covers_is_never_said_to_be_impossible(seed):
    instance = random_operating(seed)
    plan = solve(instance, iterations=600, workers=1, seed=seed).plan
    replay = replay_plan(instance, plan)
    served = {*replay.covering, *(visit.origin.id for visit in replay.visits.values())}
    assert not served & {each.id for each in explain(instance, Plan({})).explanations if each.any_plan}
    assert served.isdisjoint(each.id for each in explain(instance, plan).explanations)


def test_random_sites_exercise_the_rules():
    seen = Counter()
    for seed in SEEDS:
        schedule, _ = annealed(seed)
        instance, plan = schedule.problem.instance, to_plan(schedule)
        replay = replay_plan(instance, plan)
        seen.update(name for name, count in check(instance, plan).summary._asdict().items() if count)
        seen.update({fixed for name, fixed in instance.pins if replay.service_of(name).legs})
        seen.update({"route" for legs in replay.legs.values() for leg in legs if leg.route})
    assert len(seen) == 12 and min(seen.values()) > 1, seen


def every_schedule(instance, arrival):
    """At a terminus with no other track: by each route, with each hold, to each departure or to the horizon's end."""
    site, holds = instance.site, range(0, instance.parameters.max_hold + 1, MINUTE)

    def move(route, time):
        gates = (site.gates[route.origin], route.origin), (route.destination, site.gates[route.destination])
        for at, (left, entered) in zip((time, time + route.travel_time), gates, strict=True):
            yield left and Event(at, EventType.EXIT_RESOURCE, left.resource, left.label)
            named = route.id * (entered == route.origin)
            yield entered and Event(at, EventType.ENTER_RESOURCE, entered.resource, entered.label, named)

    for inward, hold in product((route for route in site.routes.values() if route.origin.side == "A"), holds):
        platform, start = site.gates[inward.destination].resource, arrival.time + hold - inward.travel_time
        coming = [Event(start, EventType.ENTER_SYSTEM, "throat"), *filter(None, move(inward, start))]
        coming.append(Event(arrival.time + hold, EventType.ARRIVAL, platform, "", arrival.id))
        ends = EventType.EXIT_RESOURCE, EventType.EXIT_SYSTEM
        yield (*coming, *(Event(instance.horizon_end, end, platform) for end in ends))
        outwards = [route for route in site.routes.values() if route.origin == inward.destination]
        for outward, departure, wait in product(outwards, instance.departures.values(), holds):
            time = departure.time + wait
            going = [Event(time, EventType.DEPARTURE, platform, "", departure.id), *filter(None, move(outward, time))]
            yield (*coming, *going, Event(time + outward.travel_time, EventType.EXIT_SYSTEM, "throat"))


def claims(instance, events):
    """What a train takes, and what it bars others from. This only spares the checker most of the pairs that clash."""
    site, both = instance.site, {event.complement for event in events if event.type is EventType.DEPARTURE}
    takes, bars = set(), set()
    entries = [event for event in events if event.type is EventType.ENTER_RESOURCE]
    for entry, exit_ in zip(entries, (e for e in events if e.type is EventType.EXIT_RESOURCE), strict=True):
        minutes = range(entry.time, min(exit_.time, LAST) + 1, MINUTE)
        if route := site.routes.get(entry.complement):
            parts = route.origin, route.destination, *route.sections
            both |= {(part, entry.gate[0], end.type, end.time) for part in parts for end in (entry, exit_)}
            takes |= set(product(parts, entry.gate[0], minutes))
            bars |= set(product(parts, exit_.gate[0], minutes))
        elif site.resources[entry.resource].trains:
            both |= {(entry.resource, time) for time in minutes}
    return both | takes, both | bars


def least_cost(instance):
    """Branch and bound over every train's schedules, which the checker judges and prices."""
    best = nothing = check(instance, Plan({})).objective
    trains = {}
    for arrival in instance.arrivals.values():
        alone = ((check(instance, Plan({arrival.train: each})), each) for each in every_schedule(instance, arrival))
        own = [(v.objective - nothing, each, *claims(instance, each)) for v, each in alone if v.feasible]
        trains[arrival.train] = sorted([*own, (0, (), set(), set())], key=lambda choice: choice[0])

    def extend(plan, cost, rest):
        nonlocal best
        if cost + sum(own[0][0] for _, own in rest) < best and check(instance, Plan(plan)).feasible:
            best = min(best, cost)
            for train, own in rest[:1]:
                for gain, events, _, barred in own:
                    left = [(name, [each for each in more if barred.isdisjoint(each[2])]) for name, more in rest[1:]]
                    extend(plan | {train: events} if events else plan, cost + gain, left)

    extend({}, nothing, list(trains.items()))
    return best


@pytest.mark.parametrize("seed", [*range(20), 97, 201, 262])
def test_the_search_finds_the_optimum_of_a_tiny_site(seed):
    instance = tiny_terminus(seed)
    assert solve(instance, iterations=5000, workers=1).verdict.objective == least_cost(instance)


@pytest.mark.parametrize("seed", range(40))
def test_a_beam_that_is_wide_enough_finds_it_by_itself(seed):
    """Where every turnaround is kept, and a platform holds one train at a time."""
    instance = tiny_terminus(seed)
    resources = {name: replace(each, trains=each.length and 1) for name, each in instance.site.resources.items()}
    instance = replace(instance, site=replace(instance.site, resources=resources))
    best = solve(instance, iterations=2000, workers=1).verdict
    schedule = empty_schedule(instance)
    Annealer(schedule, Settings()).cover_stretch(0, 3, 1000)
    assert best.summary.turnarounds_broken or assert_checked(schedule).objective == best.objective


def test_both_builds_give_the_same_plans():
    script = """
import hashlib, gare
from tests.solver.operating_sites import random_operating, tiny_terminus
for instance in (*map(random_operating, range(6)), *map(tiny_terminus, range(6))):
    print(hashlib.md5(repr(gare.solve(instance, iterations=80, workers=1).plan).encode()).hexdigest())
"""
    environments = (os.environ | {"GARE_INTERPRETED": flag} for flag in "01")
    command = [sys.executable, "-W", "error", "-c", script]
    compiled, interpreted = (subprocess.check_output(command, cwd=ROOT, env=each) for each in environments)
    assert compiled == interpreted
