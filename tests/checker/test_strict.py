"""The strict rules, S1 to S4, each on both sides of its edge. Every day here is feasible as we read the rules."""

import pytest

from gare import check
from tests.checker.station import Day


def refused(day):
    """The trains that a strict check refuses, by rule. A plain check must accept the day and count the same trains."""
    plain, strict = day.verdict, check(day.instance, day.plan, strict=True)
    trains = {}
    for violation in strict.violations:
        trains.setdefault(violation.rule, set()).update(violation.trains)
    assert plain.violations == ()
    assert plain.doubts == strict.doubts == {rule: len(trains.get(rule, ())) for rule in ("S1", "S2", "S3", "S4")}
    assert plain.costs == strict.costs
    return {rule: " ".join(sorted(names)) for rule, names in trains.items()}


def pair(where):
    return Day().arrive("a b", "8:00").go("a b", "8:05", where)


@pytest.mark.parametrize("track", ["P1", "Loop", "Shed"])
def test_s1_two_convoys_end_on_one_track(track):
    assert refused(Day().start("a b", track)) == {"S1": "a b"}
    assert refused(Day().start("a", track).start("b", "Spur")) == {}


def test_s1_spares_a_yard_and_one_convoy():
    assert refused(Day().start("a b", "Yard")) == {}
    assert refused(pair("Loop")) == {}
    assert refused(Day().start("a b", "Loop").join("a", "b", "9:00")) == {}
    assert refused(Day().start("a b c", "Loop").join("a", "b", "9:00")) == {"S1": "a b c"}


def test_s1_counts_a_train_that_leaves_in_the_last_second():
    assert refused(Day().start("a b", "P1").depart("a", "23:59:58")) == {}
    assert refused(Day().start("a b", "P1").depart("a", "23:59:59")) == {"S1": "a b"}


def test_s1_counts_a_train_that_comes_in_the_last_second():
    day = Day(min_stay=0, reversal_time=0).start("a", "P1")
    assert refused(day.arrive("b", "23:59:59")) == {"S1": "a b"}


@pytest.mark.parametrize("start", ["Yard", "Loop"])
def test_s2_first_stay_of_an_initial_train(start):
    assert refused(Day().start("a", start).go("a", "0:02:59", "Far")) == {"S2": "a"}
    assert refused(Day().start("a", start).go("a", "0:03:00", "Far")) == {}


def test_s2_initial_train_that_departs_from_where_it_starts():
    assert refused(Day().start("a", "P1").depart("a", "0:02:59")) == {"S2": "a"}
    assert refused(Day().start("a", "P1").depart("a", "0:03:00")) == {}


def test_s2_last_stay_runs_to_the_last_second():
    assert refused(Day().arrive("a", "23:57:00")) == {"S2": "a"}
    assert refused(Day().arrive("a", "23:56:59")) == {}
    assert refused(Day().start("a", "Far").go("a", "23:56:00", "Yard")) == {"S2": "a"}
    assert refused(Day().start("a", "Far").go("a", "23:55:59", "Yard")) == {}


def test_s2_spares_a_stay_between_two_gates_and_a_train_that_never_moves():
    assert refused(Day().arrive("a", "8:00").go("a", "8:01", "Yard")) == {}
    assert refused(Day(reversal_time=10**6).start("a", "Yard")) == {}


def test_a_train_counts_once_for_a_rule():
    day = Day(reversal_time=10**6).start("a", "Yard").go("a", "9:00", "Far")
    assert [violation.rule for violation in check(day.instance, day.plan, strict=True).violations] == ["S2", "S2"]
    assert day.verdict.doubts["S2"] == 1


def test_s3_junction_in_the_yard_where_a_train_starts():
    assert refused(Day().start("a b", "Yard").join("a", "b", "9:00")) == {"S3": "a b"}
    assert refused(Day().start("a b", "Shed").join("a", "b", "9:00")) == {}


def test_s3_one_unmoved_train_is_enough():
    def newcomer():
        return Day().start("a", "Yard").arrive("b", "8:00").go("b", "8:05", "Yard")

    assert refused(newcomer().join("b", "a", "9:00")) == {"S3": "a b"}
    assert refused(newcomer().go("a", "8:20", "Far").go("a", "8:30", "Yard").join("b", "a", "9:00")) == {}


def test_s3_disjunction_in_a_stay_kept_to_the_end():
    assert refused(pair("Yard").split("a", "b", "9:00")) == {"S3": "a b"}
    assert refused(pair("Loop").split("a", "b", "9:00")) == {"S1": "a b", "S3": "a b"}
    one_left = pair("Loop").split("a", "b", "9:00").go("b", "10:00", "Far")
    assert refused(one_left) == {"S3": "a b"}
    assert refused(one_left.go("a", "11:00", "Far")) == {}


@pytest.mark.parametrize("where", ["Loop", "Yard"])
def test_s4_split_and_joined_in_one_stay(where):
    day = pair(where).split("a", "b", "9:00").join("a", "b", "10:00")
    assert refused(day.go("a b", "11:00", "Far")) == {"S4": "a b"}


def test_s4_spares_trains_of_which_one_has_been_away():
    day = pair("Loop").split("a", "b", "9:00").go("b", "9:10", "Far").go("b", "9:20", "Loop")
    assert refused(day.join("a", "b", "10:00").go("a b", "11:00", "Far")) == {}


def test_s4_spares_a_junction_with_another_train():
    day = pair("Loop").start("c", "Far").go("c", "8:30", "Loop").split("a", "b", "9:00").join("b", "c", "10:00")
    assert refused(day.go("b c", "11:00", "Far").go("a", "12:00", "Far")) == {}


def test_s4_looks_past_other_couplings_of_the_stay():
    day = pair("Loop").start("c", "Far").go("c", "8:30", "Loop").split("a", "b", "9:00").join("b", "c", "10:00")
    assert refused(day.join("a", "b c", "10:30").go("a b c", "11:00", "Far")) == {"S4": "a b c"}


def test_s4_goes_by_the_order_of_events_within_a_second():
    def joined_and_split():
        day = Day(junction_time=0, disjunction_time=0).start("a b", "Loop")
        return day.join("a", "b", "9:00").split("a", "b", "9:00")

    assert refused(joined_and_split().go("b", "10:00", "Far").go("a", "11:00", "Far")) == {}
    assert refused(joined_and_split().join("a", "b", "9:00").go("a b", "10:00", "Far")) == {"S4": "a b"}


def test_strict_violations_take_their_place_among_the_others():
    day = Day().start("a b", "Shed").start("c", "Yard").go("c", "0:02", "Far").change("Far", capacity=0)
    assert [v.rule for v in check(day.instance, day.plan, strict=True).violations] == ["S2", "4.3.12", "S1"]
    assert (day.broken, day.verdict.doubts) == ({"4.3.12"}, {"S1": 2, "S2": 1, "S3": 0, "S4": 0})
