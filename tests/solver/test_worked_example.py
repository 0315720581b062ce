"""The example of Joudrier and Thiard (2016), Tables 1 and 2, on a site whose throat takes one minute to cross."""

from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from gare.model import ImposedStay
from gare.solver.greedy.matching import match_in_order
from gare.solver.router.contractors import Passage
from gare.solver.router.paths import GroupPath, PathRouter
from tests.solver.sites import HOUR, assert_checked, empty_schedule, terminal


def at(minute):
    return 8 * HOUR + 60 * minute


def minutes(interval):
    return [((low - at(0)) / 60, (high - at(0)) / 60) for low, high in interval.pairs()]


def example():
    site = terminal(yard=1, travel=60, stay=120, reversal=300)
    site.arrive("Arr1", at(0), ideal_dwell=180, max_dwell=720, preferred_platforms=frozenset({"P1"}))
    site.depart("Dep1", at(17), ideal_dwell=240, max_dwell=600, preferred_platforms=frozenset({"P2"}))
    site.stays = [ImposedStay("yard", at(minute), at(minute + 1), 1) for minute in (1, 8, 15)]
    return empty_schedule(site.instance())


def test_the_contractors_step_by_step():
    schedule = example()
    first, yard, last = Passage(), Passage(), Passage()
    first.reset(at(-60), at(60), 120, 720)
    yard.reset(at(-60), at(60), 300, 10 * HOUR)
    last.reset(at(-60), at(60), 120, 600)
    first.enter.reset(at(0), at(0))
    last.leave.reset(at(17), at(17))

    # 49: the yard is full three times.
    track = schedule.ledger.track(schedule.problem.graph.stops["yard"])
    yard.contract_room(track, schedule.problem.stocks["unit"].load, True)
    assert minutes(yard.usage) == [(-60, 1), (2, 8), (9, 15), (16, 60)]

    # 51 on the platforms: 2 to 12 minutes after the arrival, 2 to 10 before the departure.
    first.contract_duration()
    last.contract_duration()
    assert (minutes(first.leave), minutes(last.enter)) == ([(2, 12)], [(7, 15)])

    # The throat takes a minute; then 50: the yard is used between its earliest entry and its latest exit.
    yard.enter.intersect(first.leave, 60)
    yard.leave.intersect(last.enter, -60)
    yard.contract_usage()
    assert minutes(yard.usage) == [(3, 8), (9, 14)]

    # 51 in the yard: turning back takes 5 minutes.
    yard.contract_duration()
    assert (minutes(yard.enter), minutes(yard.leave)) == ([(3, 9)], [(8, 14)])

    # 52 keeps both windows, as each holds an entry and an exit. 53 takes out the minute in which the yard is full.
    yard.contract_windows()
    yard.contract_transitions()
    assert minutes(yard.usage) == [(3, 8), (9, 14)]
    assert minutes(yard.enter) == [(3, 8), (9, 9)]
    assert minutes(yard.leave) == [(8, 8), (9, 14)]

    # Within each window, only one stay is long enough.
    yard.contract_within_windows()
    assert (minutes(yard.enter), minutes(yard.leave)) == ([(3, 3), (9, 9)], [(8, 8), (14, 14)])

    # Were the train to leave the yard by 08:08, 52 would drop the second window.
    yard.leave.clip(at(0), at(8))
    yard.contract_windows()
    assert minutes(yard.usage) == [(3, 8)]


def test_algorithm_1_takes_the_earliest_times_and_the_preferred_platforms():
    schedule = example()
    [unit], [departure] = schedule.problem.units, schedule.problem.departures
    [entry], [leaving] = unit.approaches, departure.approaches
    [way] = unit.condition.stock.ways(entry.target, schedule.problem.graph.stops["yard"].group, 1)
    assert (way.least, way.greatest) == (60, 60)
    path = GroupPath([entry, way.last, way.last.reverse, leaving.reverse], [(0, 720), (0, HOUR), (0, 600)])
    assert PathRouter(schedule).route([unit], [departure], path)
    stays = [(stay.stop.name, stay.enter, stay.exit) for stay in schedule.ledger.itinerary_of(unit).stays]
    assert stays == [("P1", at(0), at(2)), ("yard", at(3), at(8)), ("P2", at(9), at(17))]
    assert_checked(schedule)


@given(st.sets(st.tuples(st.integers(0, 3), st.integers(0, 3))))
def test_joints_are_matched_in_order_and_as_fully_as_can_be(fitting):
    pairs = match_in_order(range(4), range(4), lambda *pair: pair in fitting)
    orders = [
        list(zip(arrivals, departures, strict=True))
        for size in range(5)
        for arrivals in combinations(range(4), size)
        for departures in combinations(range(4), size)
    ]
    possible = [order for order in orders if fitting.issuperset(order)]
    assert pairs in possible
    assert len(pairs) == max(map(len, possible))
