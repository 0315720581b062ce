"""Section 4.3, but for the order of trains."""

from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gare.io.times import format_duration
from gare.model import DAY, ImposedMove, ImposedStay
from tests.checker.station import HOUR, Day, gate, seconds


def turn(**parameters):
    return Day(**parameters).arrive("a", "8:00").depart("a", "8:15")


@pytest.mark.parametrize("resource", ["Line", "P1"])
def test_the_category_fits_every_resource(resource):
    assert turn().change(resource, categories=frozenset({"Long"})).broken == {"4.3.1"}


@pytest.mark.parametrize(
    ("resource", "full", "overfull", "rule"),
    [
        ("Loop", {"capacity": 2}, {"capacity": 1}, "4.3.2"),
        ("Loop", {"length": 100}, {"length": 99}, "4.3.6"),
        ("Shed", {"length": 100}, {"length": 99}, "4.3.6"),
        ("Yard", {"capacity": 2}, {"capacity": 1}, "4.3.12"),
    ],
)
def test_each_train_of_a_convoy_takes_room(resource, full, overfull, rule):
    day = Day().arrive("a b", "8:00").go("a b", "8:05", resource)
    assert day.change(resource, **full).broken == set()
    (violation,) = day.change(resource, **overfull).verdict.violations
    assert violation[2:5] == (("a", "b"), resource, seconds("8:06"))
    assert violation.rule == rule


@pytest.mark.parametrize(("leaves", "broken"), [("8:06:00", set()), ("8:06:01", {"4.3.2"})])
def test_a_place_is_free_in_the_second_that_it_is_left(leaves, broken):
    day = Day().change("Loop", capacity=1).start("old", "Loop").go("old", leaves, "Far")
    assert day.arrive("a", "8:00").go("a", "8:05", "Loop").broken == broken


@pytest.mark.parametrize(("arrival", "departure", "broken"), [(900, 1, set()), (1, 900, set()), (899, 899, {"4.3.3"})])
def test_a_turn_has_the_larger_max_dwell(arrival, departure, broken):
    day = Day(max_dwell=1).arrive("a", "8:00", max_dwell=arrival).depart("a", "8:15", max_dwell=departure)
    assert day.broken == broken


@pytest.mark.parametrize(("most", "broken"), [(540, set()), (539, {"4.3.3"})])
def test_passing_over_a_platform_has_max_dwell_time(most, broken):
    assert Day(max_dwell=most).start("a", "Yard").go("a", "8:00", "P1").go("a", "8:10", "Loop").broken == broken


def test_least_stay_holds_to_the_end_of_the_horizon():
    assert turn(min_stay=900).broken == set()
    assert turn(min_stay=901).broken == Day().start("a", "P1").go("a", "23:58", "Yard").broken == {"4.3.4"}


@pytest.mark.parametrize(
    ("begin", "end", "broken"),
    [
        ("7:00", "8:00:00", set()),
        ("7:00", "8:00:01", {"4.3.5"}),
        ("8:05", "8:06", {"4.3.5"}),
        ("8:14:59", "9:00", {"4.3.5"}),
        ("8:15:00", "9:00", set()),
    ],
)
def test_closures(begin, end, broken):
    day = turn()
    day.imposed_stays += [ImposedStay("P1", seconds(begin), seconds(end))] * 2
    assert day.broken == broken


def test_maintenances_count_per_train_on_the_day_they_begin():
    def day(second):
        day = (
            Day(days=2, max_maintenances=2).arrive("a b", "8:00").go("a b", "8:05", "Shed").maintain("a b", "9:00", "D")
        )
        return day.start("c", "Wash").maintain("c", format_duration(second), "T")

    assert (day(DAY - 1).broken, day(DAY).broken) == ({"4.3.7"}, set())


@pytest.mark.parametrize(
    ("imposed", "begin", "broken"), [(7, "0:00", set()), (8, "0:59:59", {"4.3.12"}), (99, "1:00", set())]
)
def test_imposed_trains_take_room_in_a_yard(imposed, begin, broken):
    day = Day().start("a", "Yard").go("a", "1:00", "Far")
    day.imposed_stays.append(ImposedStay("Yard", seconds(begin), 2 * HOUR, imposed))
    assert day.broken == broken


@pytest.mark.parametrize(
    ("origin", "destination", "apart", "broken"),
    [
        ("A2", "B1", 119, {"4.3.11"}),
        ("A2", "B1", -119, {"4.3.11"}),
        ("A2", "B1", 120, set()),
        ("A1", "B9", 0, {"4.3.11"}),
        ("B1", "A2", 179, {"4.3.11"}),
        ("B1", "A2", -179, {"4.3.11"}),
        ("B1", "A2", -180, set()),
        ("A2", "B2", 0, set()),
    ],
)
def test_headway_to_an_imposed_move(origin, destination, apart, broken):
    day = turn().change("Line", headway=120)
    day.imposed_moves += [ImposedMove(gate("Line", origin), gate("Line", destination), seconds("7:59") + apart)] * 2
    assert day.broken == broken  # the two imposed moves clash, which is not the plan's fault


def test_a_train_conflicts_with_itself_but_a_convoy_is_one_move():
    assert turn().change("Line", headway=901).broken == {"4.3.11"}
    assert Day().change("Line", headway=900).arrive("a b", "8:00").depart("a b", "8:15").broken == set()


@given(st.lists(st.tuples(st.integers(1, 2), st.integers(1, 4), st.booleans(), st.integers(100, 600)), max_size=6))
def test_conflicts_are_those_of_the_rule_read_pair_by_pair(moves):
    day = Day().change("West", headway=120)
    for train, (a, b, outward, time) in enumerate(moves):
        origin, destination = (f"P{a}", ["Yard", "Loop", "Shed", "Wash"][b - 1])[:: 1 if outward else -1]
        day.start(str(train), origin).go(str(train), format_duration(time), destination)
    expected = {
        frozenset({str(i), str(j)})
        for (i, (a1, b1, way1, h1)), (j, (a2, b2, way2, h2)) in combinations(enumerate(moves), 2)
        if (a1 - a2) * (b1 - b2) <= 0 and abs(h1 - h2) < (120 if way1 == way2 else 180)
    }
    assert {frozenset(v.trains) for v in day.verdict.violations if v.rule == "4.3.11"} == expected
