"""4.3.8 to 4.3.10."""

from itertools import combinations, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gare.io.times import format_duration
from gare.model import DAY
from tests.checker.station import Day

BEYOND = {"A": "P1", "B": "Far"}  # where a train comes from or goes to, by its side of Loop or Yard


def comes(day, train, where, side, time):
    """Enter a minute after `time`."""
    return day.start(train, "P2" if side == "A" else "Far").go(train, time, where)


def test_initial_trains_stand_in_file_order():
    assert Day().start("a b", "Loop").go("a", "1:00", "P1").broken == set()
    assert Day().start("a b", "Loop").go("b", "1:00", "Far").broken == set()
    (violation,) = Day().start("a b", "Loop").go("b", "1:00", "P1").verdict.violations
    assert (violation.rule, violation.trains) == ("4.3.8", ("b", "a"))


def test_a_yard_has_no_order_among_strangers():
    assert Day().start("a b c", "Yard").go("b", "1:00", "P1").broken == set()


def test_stays_that_touch_have_an_order():
    def day(leaves_to):
        return comes(Day().start("old", "Loop").go("old", "1:01", leaves_to), "new", "Loop", "A", "1:00")

    assert "4.3.8" in day("P1").broken
    assert day("Far").broken == set()


def test_two_trains_do_not_enter_a_track_in_one_second():
    assert comes(comes(Day(), "a", "Loop", "A", "1:00"), "b", "Loop", "B", "1:00").broken == {"4.3.8"}


def test_only_assembled_trains_leave_in_one_second_by_one_side():
    assert Day().start("a b", "Loop").join("a", "b", "0:30").go("a b", "1:00", "Far").broken == set()
    assert Day().start("a b", "Loop").go("a b", "1:00", "Far").broken == {"4.3.8"}
    assert Day().start("a b", "Loop").go("a", "1:00", "P1").go("b", "1:00", "Far").broken == set()


SIDES = st.sampled_from("AB")


@settings(max_examples=400)
@given(st.lists(st.tuples(st.none() | SIDES, st.integers(1, 6), st.none() | SIDES, st.integers(1, 4)), max_size=4))
def test_order_on_a_track_is_that_of_the_rule_read_pair_by_pair(trains):
    day, stays, line = Day(), [], []
    for train, (side_in, slot, side_out, slots) in enumerate(trains):
        begin = 600 * slot if side_in else 0
        end = begin + 600 * slots if side_out else DAY - 1
        name = str(train)
        comes(day, name, "Loop", side_in, format_duration(begin - 60)) if side_in else day.start(name, "Loop")
        if side_out:
            day.go(name, format_duration(end), BEYOND[side_out])
        stays.append((begin, end, side_in, side_out))
    for stay in sorted(stays, key=lambda stay: stay[0]):
        line.insert(0 if stay[2] == "A" else len(line), stay)

    def breaks(left, right):
        if left[0] == right[0] > 0:
            return True
        return max(left[0], right[0]) <= min(left[1], right[1]) and (
            (left[3] == "B" and not (right[3] == "B" and right[1] < left[1]))
            or (right[3] == "A" and not (left[3] == "A" and left[1] < right[1]))
        )

    found = any(v.rule == "4.3.8" and v.resource == "Loop" for v in day.verdict.violations)
    assert found == any(breaks(left, right) for left, right in combinations(line, 2))


@pytest.mark.parametrize("where", ["Loop", "Yard"])
@pytest.mark.parametrize(("side", "order"), [("A", ("new", "old")), ("B", ("old", "new"))])
def test_a_junction_follows_the_standing_order(where, side, order):
    def day():
        return comes(Day().start("old", where), "new", where, side, "1:00")

    assert day().join(*order, "2:00").broken == set()
    assert day().join(*reversed(order), "2:00").broken == {"4.3.9"}


def test_a_stranger_stands_between_the_parts_on_a_track_but_not_in_a_yard():
    assert Day().start("a x b", "Loop").join("a", "b", "1:00").broken == {"4.1.6", "4.3.9"}
    assert Day().start("a x b", "Yard").join("a", "b", "1:00").broken == set()


@pytest.mark.parametrize(
    ("partner_leaves", "broken"), [("9:50", set()), ("10:00", set()), ("10:01", {"4.1.6", "4.3.9"})]
)
def test_a_former_partner_stands_between_the_parts_in_a_yard(partner_leaves, broken):
    day = Day().arrive("p q", "8:00").go("p q", "8:05", "Yard").split("p", "q", "8:10")
    comes(day, "r", "Yard", "A", "9:00").join("r", "q", "10:00")
    assert day.go("p", partner_leaves, "P1").broken == broken


def test_a_train_passed_over_in_a_yard_cannot_be_joined_afterwards():
    for left, right in permutations(["a c", "b"]):
        assert Day().start("a b c", "Yard").join("a", "c", "1:00").join(left, right, "2:00").broken == {"4.3.9"}


def test_partners_enter_a_yard_in_one_second_only_by_opposite_sides():
    def day(side):
        return comes(Day().start("a", "P1").go("a", "1:00", "Yard"), "b", "Yard", side, "1:00")

    assert day("A").broken == day("B").join("a", "b", "2:00").broken == set()
    assert day("B").join("b", "a", "2:00").broken == {"4.3.9"}
    assert day("A").join("a", "b", "2:00").broken == {"4.3.8"}


@pytest.mark.parametrize(("where", "rules"), [("Yard", {"4.3.10"}), ("Loop", {"4.3.8", "4.3.10"})])
@pytest.mark.parametrize(
    ("moves", "allowed"),
    [
        ([("a", "9:00", "P1"), ("b", "9:10", "P2")], True),
        ([("b", "9:00", "Far"), ("a", "9:10", "Far")], True),
        ([("a", "9:00", "P1"), ("b", "9:00", "Far")], True),
        ([("b", "9:00", "P1"), ("a", "9:10", "P2")], False),
        ([("a", "9:00", "P1"), ("b", "9:00", "P2")], False),
        ([("a", "9:00", "Far")], False),
    ],
)
def test_the_parts_of_a_disjunction_leave_in_order(where, rules, moves, allowed):
    day = Day().arrive("a b", "8:00").go("a b", "8:05", where).split("a", "b", "8:10")
    for move in moves:
        day.go(*move)
    assert day.broken == (set() if allowed else rules)


def test_parts_joined_again_leave_together():
    day = Day().arrive("a b", "8:00").go("a b", "8:05", "Yard").split("a", "b", "8:10").join("a", "b", "8:20")
    assert day.go("a b", "9:00", "P1").depart("a b", "9:15").broken == set()
