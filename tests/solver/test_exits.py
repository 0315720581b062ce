"""What an attempt learns of the instants at which a stay cannot be left, and what that spares its trials."""

import random

import pytest

from gare.model import Gate, ImposedMove, ImposedStay, Kind
from gare.solver.data.constants import FOREVER
from gare.solver.router.exits import BlockedIntervals, LastExits
from gare.solver.router.request import RouterRequest
from gare.solver.router.router import Router
from gare.solver.settings import RouterSettings
from tests.solver.sites import HOUR, assert_checked, empty_schedule, terminal


@pytest.fixture(scope="module")
def problem():
    return empty_schedule(terminal().instance()).problem


def test_a_spell_holds_for_fewer_members_and_targets_but_not_for_others(problem):
    corridor, another, *_ = problem.corridors.all
    blocked = BlockedIntervals()
    blocked.note(corridor, 0b011, 0b110, 100, 199)
    blocked.note(corridor, 0b011, 0b110, 200, 249)
    assert blocked.blocked_for(corridor, 0b011, 0b110, 100, True) == 150
    assert blocked.blocked_for(corridor, 0b001, 0b100, 249, False) == 150
    unknown = [(corridor, 0b111, 0b110, 150), (corridor, 0b011, 0b111, 150), (another, 0b011, 0b110, 150)]
    unknown += [(corridor, 0b011, 0b110, 99), (corridor, 0b011, 0b110, 250)]
    assert [blocked.blocked_for(*question, True) for question in unknown] == [0] * 5
    blocked.clear()
    assert blocked.blocked_for(corridor, 0b011, 0b110, 100, True) == 0


@pytest.mark.parametrize("seed", range(5))
def test_no_instant_is_skipped_that_was_not_noted_however_many_spells_there_are(problem, seed):
    rng, corridor, blocked, shut = random.Random(seed), problem.corridors.all[0], BlockedIntervals(), set()
    for _ in range(80):
        first = rng.randrange(2000)
        last = first + rng.randrange(20)
        blocked.note(corridor, 1, 1, first, last)
        shut.update(range(first, last + 1))
    skipped = set()
    for time in range(2100):
        skipped.update(range(time, time + blocked.blocked_for(corridor, 1, 1, time, True)))
        skipped.update(range(time, time - blocked.blocked_for(corridor, 1, 1, time, False), -1))
    assert set() < skipped < shut


def test_a_member_can_be_left_at_its_limit_and_no_later(problem):
    one, other, last_exits = problem.graph.stops["P1"], problem.graph.stops["P2"], LastExits()
    last_exits.note(one, 500)
    last_exits.note(other, 300)
    assert last_exits.last == 500
    assert [last_exits.too_late(time) for time in (300, 301, 501)] == [0, other.bit, one.bit | other.bit]
    assert [last_exits.since(time) for time in (300, 340, 510)] == [FOREVER, 40, 10]


def route_off_a_platform_that_closes(seed, closes, moves, patience):
    """The ideal dwell is 300 s. The throat is shut by imposed moves, and a far yard lies on the line's side."""
    site = terminal(platforms=1)
    site.add("far yard", Kind.YARD, capacity=4)
    site.link("line", "A", "far yard", "B")
    site.arrive("a", 6 * HOUR)
    site.depart("d", 9 * HOUR)
    site.stays = [ImposedStay("P1", 6 * HOUR + closes, 7 * HOUR)]
    site.moves = [ImposedMove(Gate("throat", "B", 1), Gate("throat", "A", 1), 6 * HOUR + time) for time in moves]
    schedule, request = empty_schedule(site.instance(), seed), RouterRequest()
    [request.unit], [request.departure] = schedule.problem.units, schedule.problem.departures
    request.trials, request.budget, request.patience = 24, 1000, patience
    if not Router(schedule, RouterSettings()).route(request):
        return None
    assert_checked(schedule)
    return schedule.ledger.itinerary_of(request.unit)


@pytest.mark.parametrize("closes", [30, 299, 300])
def test_a_train_leaves_in_the_very_second_in_which_its_platform_closes(closes):
    exits = {route_off_a_platform_that_closes(seed, closes, (), 1000).first.exit for seed in range(5)}
    assert exits == {6 * HOUR + closes}


def test_a_platform_that_closes_before_the_least_stay_is_over_gives_no_route():
    assert route_off_a_platform_that_closes(0, 29, (), 1000) is None


def test_no_patience_is_spent_on_instants_after_the_platform_has_closed():
    itineraries = [route_off_a_platform_that_closes(seed, 400, range(0, 1500, 100), 8) for seed in range(20)]
    assert {itinerary and itinerary.stays[1].stop.name for itinerary in itineraries} == {"far yard"}
