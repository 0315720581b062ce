"""The ledgers of stays, against a plain list of them."""

import random

import pytest

from gare.model import DAY
from gare.runtime.rng import Rng
from gare.solver.data.itinerary import Stay
from gare.solver.search.annealer import Annealer
from gare.solver.settings import Settings
from tests.solver.sites import HOUR, assert_checked, empty_schedule, terminal

DAYS = 6
CAPACITY = 3


def random_stay(rng, problem, stop):
    """On a coarse grid that the buckets' edges lie on, so that instants often coincide."""
    grid = range(0, DAYS * DAY, 1 << 12)
    enter = rng.choice(grid)
    leave = min(enter + (1 << 12) * rng.choice((0, 1, 2, 4, 7, 30, 200)), problem.parameters.horizon_end)
    stay = Stay(stop, None, problem.stocks["unit"])
    stay.fix(1, enter, -1, 0, None)
    stay.fix(-1, leave, -1, 0, None)
    return stay


def present(stays, time):
    return [stay for stay in stays if stay.enter <= time < stay.exit]


@pytest.mark.parametrize("seed", range(6))
def test_a_yard_admits_a_stay_just_if_it_has_room_at_every_instant(seed):
    rng, schedule = random.Random(seed), empty_schedule(terminal(yard=CAPACITY, days=DAYS).instance())
    stop = schedule.problem.graph.stops["yard"]
    yard, stays, refused = schedule.ledger.track(stop), [], 0
    for _ in range(400):
        stay = random_stay(rng, schedule.problem, stop)
        instants = [stay.enter, *(other.enter for other in stays if stay.enter < other.enter < stay.exit)]
        fits = all(len(present(stays, time)) < CAPACITY for time in instants)
        assert yard.admits(stay) == fits
        assert yard.load_at(stay.enter) == len(present(stays, stay.enter))
        if fits:
            yard.add(stay)
            stays.append(stay)
        elif (refused := refused + 1) % 2:
            yard.remove(stays.pop(rng.randrange(len(stays))))
    assert 50 < refused < 350


def test_asking_for_blockers_leaves_the_ledger_as_it_was():
    site = terminal(yard=2)
    for name, hour in (("a", 2), ("b", 3)):
        site.arrive(name, hour * HOUR)
    schedule = empty_schedule(site.instance())
    problem, stop = schedule.problem, schedule.problem.graph.stops["yard"]
    yard, stays = schedule.ledger.track(stop), []
    for unit in (*problem.units, None):
        stays.append(Stay(stop, unit, problem.stocks["unit"]))
        stays[-1].fix(1, HOUR, -1, 0, None)
        stays[-1].fix(-1, 9 * HOUR, -1, 0, None)
    *standing, wanted = stays
    for stay in standing:
        yard.add(stay)
    assert yard.blockers(wanted, 0, Rng(0)) is None
    assert {yard.blockers(wanted, 3, Rng(seed))[0] for seed in range(20)} == set(standing)
    assert set(yard.during(0, DAY)) == set(standing)
    assert not yard.admits(wanted)


@pytest.mark.parametrize(("unlinked_dbm", "stays_booked"), [(700, True), (500, False)])
def test_a_unit_that_comes_back_with_other_km_keeps_its_stays_if_they_are_enough(unlinked_dbm, stays_booked):
    site = terminal()
    site.arrive("a", 2 * HOUR, dbm=900)
    site.depart("A", 4 * HOUR, required_dbm=100)
    site.arrive("back", 8 * HOUR, link="A", dbm=unlinked_dbm)
    site.depart("B", 12 * HOUR, required_dbm=600)
    schedule = empty_schedule(site.instance())
    annealer = Annealer(schedule, Settings())
    for call in schedule.problem.departures:
        annealer.cover(call)
    first, back = schedule.ledger.booked()
    assert back.condition.dbm == 800
    schedule.remove(first)
    assert schedule.refit(back, 0) == stays_booked
    assert [(itinerary.stays, itinerary.condition.dbm) for itinerary in schedule.ledger.booked()] == [
        (back.stays, 700)
    ] * stays_booked
    assert_checked(schedule)
    schedule.undo(0)
    assert schedule.ledger.booked() == [first, back]
    assert_checked(schedule)
