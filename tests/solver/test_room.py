"""When a train finds no room to stand."""

import random
from dataclasses import replace

import pytest

from gare.model import Category, ImposedStay, Kind
from gare.solver.data.constants import SERVICE_D
from gare.solver.data.itinerary import Stay
from gare.solver.router.failures import FailureCache
from gare.solver.router.request import RouterRequest
from gare.solver.search.annealer import Annealer
from gare.solver.search.room import Room
from gare.solver.settings import RepairSettings, RuinSettings, Settings
from tests.solver.sites import HOUR, assert_checked, empty_schedule, random_instance, terminal

ONLY_OPENING = RuinSettings(**dict.fromkeys(("polish", "swap", "fleet", "crowd", "siding"), 0.0))
FLEET = [Category(name, length, name, 1000, 20 * HOUR, 600, 600) for name, length in (("short", 50), ("long", 250))]


def annealer_for(site, **repair):
    settings = replace(Settings(), ruins=ONLY_OPENING, repair=RepairSettings(**repair))
    annealer = Annealer(empty_schedule(site.instance()), settings)
    annealer.guide.cool(1.0)
    return annealer


def park_in_yard(annealer, unit):
    schedule, request = annealer.schedule, RouterRequest()
    request.unit, request.trials, request.budget = unit, 24, 1000
    while (itinerary := schedule.ledger.itinerary_of(unit)) is None or itinerary.last.stop.name != "yard":
        schedule.undo(0)
        assert annealer.repair.router.route(request)
    schedule.commit()


def short_train_in_the_only_place_for_a_long_one(**repair):
    site = terminal(yard=1, categories=FLEET)
    site.add("stub", Kind.SINGLE_TRACK, length=60, capacity=1)
    site.link("throat", "B", "stub", "A")
    site.arrive("short", 2 * HOUR, category="short")
    site.arrive("long", 4 * HOUR, category="long")
    annealer = annealer_for(site, **repair)
    park_in_yard(annealer, annealer.schedule.problem.units[0])
    return annealer


def places(schedule):
    return {itinerary.unit.arrival: itinerary.last.stop.name for itinerary in schedule.ledger.booked()}


@pytest.mark.parametrize(("displaced", "found"), [(0, {"short": "yard"}), (1, {"short": "stub", "long": "yard"})])
def test_a_short_train_gives_up_the_only_place_that_takes_a_long_one(displaced, found):
    annealer = short_train_in_the_only_place_for_a_long_one(most_displaced=displaced)
    annealer.run(annealer.schedule.problem.units, 50)
    assert_checked(annealer.schedule)
    assert places(annealer.schedule) == found


def test_the_first_plan_displaces_nobody():
    annealer = short_train_in_the_only_place_for_a_long_one()
    annealer.cover(annealer.schedule.problem.units[1])
    assert places(annealer.schedule) == {"short": "yard"}


@pytest.mark.parametrize(("displace", "departures"), [(0.0, 0), (1.0, 1)])
def test_a_train_with_a_departure_takes_the_place_of_one_that_has_none(displace, departures):
    site = terminal(yard=1, categories=FLEET)
    site.arrive("short", 2 * HOUR, category="short")
    site.arrive("long", 4 * HOUR, category="long")
    site.depart("out", 9 * HOUR, categories=frozenset({"long"}))
    annealer = annealer_for(site, may_displace=displace)
    park_in_yard(annealer, annealer.schedule.problem.units[0])
    annealer.run(annealer.schedule.problem.departures, 50)
    assert assert_checked(annealer.schedule).departures == departures


def wanted_stay(schedule, stop, enter, leave, sides=(-1, -1)):
    stay = Stay(stop, None, next(iter(schedule.problem.stocks.values())))
    stay.fix(1, enter, sides[0], 0, None)
    stay.fix(-1, leave, sides[1], 0, None)
    return stay


@pytest.mark.parametrize(("imposed", "most", "gone"), [(0, 1, 1), (1, 1, 0), (1, 2, 2), (2, 3, 0)])
def test_trains_go_only_if_few_enough_of_them_make_room_on_every_day(imposed, most, gone):
    site = terminal(yard=2, days=3)
    site.arrive("a", 2 * HOUR)
    site.depart("A", 30 * HOUR)
    site.arrive("b", 3 * HOUR)
    site.depart("B", 31 * HOUR)
    site.arrive("c", 50 * HOUR)
    site.stays.append(ImposedStay("yard", 60 * HOUR, 61 * HOUR, imposed))
    annealer = annealer_for(site)
    schedule = annealer.schedule
    for call in (*schedule.problem.departures, *schedule.problem.units):
        annealer.cover(call)
    before = schedule.ledger.trains
    stay = wanted_stay(schedule, schedule.problem.graph.stops["yard"], 5 * HOUR, 70 * HOUR)
    freed = Room(annealer.draft, most).free_one([stay])
    assert (freed, before - schedule.ledger.trains) == (gone > 0, gone)


def test_a_stop_admits_the_stay_that_it_was_freed_for():
    displaced = 0
    for seed in range(25):
        rng, schedule = random.Random(seed), empty_schedule(random_instance(seed))
        annealer = Annealer(schedule, Settings())
        for call in (*schedule.problem.departures, *schedule.problem.units):
            annealer.cover(call)
        for stop in schedule.problem.graph.stops.values():
            enter, leave = sorted(rng.sample(range(schedule.parameters.horizon_end), 2))
            stay, trains = wanted_stay(schedule, stop, enter, leave, rng.choices((-1, 1), k=2)), schedule.ledger.trains
            fitted = schedule.ledger.track(stop).admits(stay)
            assert Room(annealer.draft, 3).free_one([stay]) == schedule.ledger.track(stop).admits(stay)
            assert trains - schedule.ledger.trains in ((0,) if fitted else range(4))
            displaced += trains - schedule.ledger.trains
            schedule.undo(0)
    assert displaced > 20


@pytest.mark.parametrize(
    ("refused_service", "service", "hours", "asked_again"),
    [
        (0, 0, (4, 10), False),
        (0, SERVICE_D, (5, 9), False),
        (SERVICE_D, SERVICE_D, (4, 10), False),
        (SERVICE_D, 0, (4, 10), True),
        (0, 0, (6, 10), True),
        (0, 0, (4, 8), True),
    ],
)
def test_a_parking_is_not_asked_again_for_what_it_has_refused(refused_service, service, hours, asked_again):
    schedule = empty_schedule(terminal().instance())
    stops = schedule.problem.graph.stops
    platforms = next(stop.group for stop in stops.values() if stop.group.platform)
    parkings = schedule.problem.stocks["unit"].parkings(platforms, platforms, 1)
    failures = FailureCache(len(schedule.problem.graph.groups))
    failures.note_refusal(wanted_stay(schedule, stops["yard"], 5 * HOUR, 9 * HOUR), stops["yard"], refused_service)
    wait = service, hours[0] * HOUR, hours[1] * HOUR
    dropped = [parking.group for parking in parkings if failures.has_refused(parking.group, *wait)]
    assert dropped == ([] if asked_again else [stops["yard"].group])
    failures.clear()
    assert not failures.has_refused(stops["yard"].group, *wait)


@pytest.mark.parametrize("by_first_plan", [True, False])
def test_a_train_that_must_wait_for_days_gets_its_departure(by_first_plan):
    site = terminal(days=9)
    site.arrive("in", 2 * HOUR)
    site.depart("out", 200 * HOUR)
    annealer = annealer_for(site)
    departures = annealer.schedule.problem.departures
    if by_first_plan:
        annealer.cover(departures[0])
    else:
        annealer.run(departures, 200)
    assert assert_checked(annealer.schedule).departures == 1
