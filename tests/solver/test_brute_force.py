"""Both routers against a listing of every second and every gate, on sites where seconds are few."""

import random
from itertools import product

import pytest

from gare.model import Gate, ImposedMove, ImposedStay
from gare.solver.router.paths import GroupPath, PathRouter
from gare.solver.router.request import RouterRequest
from gare.solver.router.router import Router
from gare.solver.settings import RouterSettings
from tests.solver.sites import OTHER, assert_checked, empty_schedule, terminal

ARRIVAL, DEPARTURE, DWELL = 100, 130, 9
TRAVEL, HEADWAY, REVERSAL = 2, 2, 3
PLATFORMS = (1, 2, 3)


def crowded(seed):
    rng = random.Random(seed)
    site = terminal(platforms=3, yard=1, travel=TRAVEL, headway=HEADWAY, reversal=REVERSAL, stay=1)
    site.arrive("a", ARRIVAL, ideal_dwell=4, max_dwell=DWELL)
    site.depart("d", DEPARTURE, ideal_dwell=4, max_dwell=DWELL)
    for group in ["line"] * 3 + ["throat"] * rng.randint(4, 14):
        side = rng.choice("AB")
        gates = Gate(group, side, rng.randint(1, 3)), Gate(group, OTHER[side], rng.randint(1, 3))
        site.moves.append(ImposedMove(*gates, rng.randint(ARRIVAL - 5, DEPARTURE + 5)))
    for name in ("P1", "P2", "P3", "yard"):
        begin = rng.randint(ARRIVAL - 10, DEPARTURE + 10)
        site.stays.append(ImposedStay(name, begin, begin + rng.randint(2, 4), int(name == "yard")))
    return site.instance()


def is_open(instance, group, time, towards, gates):
    """Whether any of these (side A, side B) gate pairs is free."""

    def conflicts(move, a, b):
        on_a, on_b = sorted((move.origin, move.destination))
        gap = HEADWAY if move.destination.side == towards else HEADWAY + TRAVEL
        return on_a.resource == group and (on_a.position - a) * (on_b.position - b) <= 0 and abs(move.time - time) < gap

    return any(not any(conflicts(move, a, b) for move in instance.imposed_moves) for a, b in gates)


def is_free(instance, name, enter, leave):
    return not any(use.resource == name and use.begin < leave and enter < use.end for use in instance.imposed_stays)


def every_route(instance):
    """(arrival platform, departure platform, leaving the first, leaving the yard)."""
    ins = [
        (platform, time)
        for platform, time in product(PLATFORMS, range(ARRIVAL + 1, ARRIVAL + DWELL + 1))
        if is_open(instance, "line", ARRIVAL - TRAVEL, "B", [(1, platform), (2, platform)])
        and is_free(instance, f"P{platform}", ARRIVAL, time)
        and is_open(instance, "throat", time, "B", [(platform, 1), (platform, 2)])
    ]
    outs = [
        (platform, time)
        for platform, time in product(PLATFORMS, range(DEPARTURE - DWELL - TRAVEL, DEPARTURE - TRAVEL))
        if is_open(instance, "line", DEPARTURE, "A", [(1, platform), (2, platform)])
        and is_free(instance, f"P{platform}", time + TRAVEL, DEPARTURE)
        and is_open(instance, "throat", time, "A", [(platform, 1), (platform, 2)])
    ]
    return [
        (f"P{first}", f"P{last}", there, back)
        for (first, there), (last, back) in product(ins, outs)
        if back - there - TRAVEL >= REVERSAL and is_free(instance, "yard", there + TRAVEL, back)
    ]


def found(schedule):
    assert_checked(schedule)
    first, yard, last = schedule.ledger.itinerary_of(schedule.problem.units[0]).stays
    return first.stop.name, last.stop.name, first.exit, yard.exit


def test_the_cases_go_both_ways():
    assert 25 < sum(bool(every_route(crowded(seed))) for seed in range(150)) < 125


@pytest.mark.parametrize("seed", range(150))
def test_algorithm_1_finds_the_first_path_at_its_earliest(seed):
    schedule = empty_schedule(crowded(seed))
    [unit], [departure] = schedule.problem.units, schedule.problem.departures
    [entry], [leaving] = unit.approaches, departure.approaches
    shunt = unit.condition.stock.ways(entry.target, schedule.problem.graph.stops["yard"].group, 1)[0].last
    path = GroupPath([entry, shunt, shunt.reverse, leaving.reverse], [(0, DWELL), (0, 100), (0, DWELL)])
    routed = PathRouter(schedule).route([unit], [departure], path)
    assert (found(schedule) if routed else None) == min(every_route(schedule.problem.instance), default=None)


@pytest.mark.parametrize("seed", range(150))
def test_the_searchs_router_finds_a_route_if_there_is_one(seed):
    schedule = empty_schedule(crowded(seed))
    request = RouterRequest()
    [request.unit], [request.departure] = schedule.problem.units, schedule.problem.departures
    request.trials, request.budget = 20, 1e6
    routed = Router(schedule, RouterSettings(retry=1)).route(request)
    itineraries = every_route(schedule.problem.instance)
    assert routed or not itineraries
    assert_checked(schedule)
    if routed and len(schedule.ledger.itinerary_of(request.unit).stays) == 3:  # it may also go to the yard twice
        assert found(schedule) in itineraries
