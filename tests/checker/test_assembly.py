"""Couplings (4.1.6), departures (4.2) and assembled trains (4.4)."""

import pytest

from tests.checker.station import HOUR, Day


def pair(where="Yard"):
    return Day().arrive("a b", "8:00").go("a b", "8:05", where)


def test_a_coupling_lasts_exactly_its_time():
    day = Day().start("a b", "Yard").join("a", "b", "9:00")
    assert day.broken == set()
    assert "4.1.6" in day.edit("a", "EndJunction", "Yard", time=9 * HOUR + 301).broken
    day = pair().split("a", "b", "9:00")
    assert day.broken == set()
    assert day.edit("a", "EndDisjunction", "Yard", time=9 * HOUR + 300).broken == {"4.1.6"}


def test_no_coupling_on_a_track_group():
    day = Day(disjunction_time=30).arrive("a b", "8:00").go("a b", "8:05", "Yard")
    for events in day.events.values():
        events[-2:] = []
    day.split("a", "b", "8:05")
    for train, events in pair().events.items():
        day.events[train] += events[-2:]
    assert any("on a track group" in v.message and v.rule == "4.1.6" for v in day.verdict.violations)


@pytest.mark.parametrize(
    "day",
    [
        Day().start("a b", "Yard").add("a", "9:00", "BegJunction", "a").add("a", "9:05", "EndJunction", "a+b"),
        Day().start("a", "Yard").add("a", "9:00", "BegJunction", "a").add("a", "9:05", "EndJunction", "a"),
        Day().start("a", "Yard").add("a", "9:00", "BegJunction", "a").add("a", "9:05", "EndJunction", "a+a"),
        Day().start("a", "Yard").add("a", "9:00", "BegJunction", "").add("a", "9:05", "EndJunction", ""),
        Day().start("a", "Yard").start("b", "Far").join("a", "b", "9:00"),
        Day().start("a b", "Yard").split("a", "b", "9:00"),
        Day().start("a b c", "Yard").join("a b", "c", "9:00"),
        Day().arrive("a b c", "8:00").split("a", "b c", "8:10").edit("b", "EndDisjunction", "P1", complement="b"),
        pair().join("a", "b", "9:00"),
    ],
    ids=["alone", "nothing", "itself", "blank", "far apart", "never joined", "three", "three parts", "already joined"],
)
def test_a_coupling_joins_two_convoys_or_makes_two(day):
    assert "4.1.6" in day.broken


def test_couplings_that_take_no_time_are_each_counted():
    day = Day(junction_time=0, disjunction_time=0).start("a b", "Loop")
    verdict = day.join("a", "b", "9:00").split("a", "b", "9:00").join("a", "b", "9:00").verdict
    assert (verdict.violations, verdict.costs["coupling"]) == ((), 270)


def test_an_id_may_hold_a_plus():
    day = Day().start("x+1 + y", "Loop").join("x+1", "+", "9:00").join("x+1 +", "y", "9:10").split("x+1", "+ y", "9:20")
    assert day.broken == set()


def test_one_train_a_departure():
    day = Day().arrive("a", "8:00").arrive("b", "8:00", "P2").depart("a", "8:15").depart("b", "8:15")
    assert day.edit("b", "Departure", "P2", complement="out-a").broken == {"4.2.1"}


def test_trains_leave_assembled_only_on_a_joint_departure():
    assert Day().arrive("a b", "8:00").depart("a b", "8:15").broken == set()
    assert Day().arrive("a b", "8:00").depart("a", "8:15").depart("b", "8:15").broken == {"4.2.1"}
    assert Day().arrive("a b c", "8:00").depart("a b", "8:15").depart("c", "8:15").broken == {"4.2.1", "4.4.2"}


@pytest.mark.parametrize(
    ("needs", "broken"),
    [
        ({"required_dbm": 500, "required_tbm": 5 * HOUR}, set()),
        ({"required_dbm": 501}, {"4.2.2"}),
        ({"required_tbm": 5 * HOUR + 1}, {"4.2.3"}),
        ({"categories": frozenset({"Long"})}, {"4.2.4"}),
    ],
)
def test_a_departure_needs(needs, broken):
    assert Day().arrive("a", "8:00").depart("a", "8:15", **needs).broken == broken


def linked(**needs):
    """Three visits of one unit: long, maintained to 1,000 km, then out twice for 100 km and an hour."""
    day = Day().start("a", "Shed", "Long").maintain("a", "1:00", "D").go("a", "5:00", "P1").depart("a", "6:00")
    day.arrive("c", "12:00", linked_departure="out-b").depart("c", "12:15", **needs)
    return day.arrive("b", "9:00", linked_departure="out-a").depart("b", "9:15")


def test_links_chain_and_carry_category_and_maintenance():
    assert linked(required_dbm=800, required_tbm=3 * HOUR, categories=frozenset({"Long"})).broken == set()
    needs = {"required_dbm": 801, "required_tbm": 3 * HOUR + 1, "categories": frozenset({"Short"})}
    assert linked(**needs).broken == {"4.2.2", "4.2.3", "4.2.4"}


def test_an_uncovered_link_keeps_the_values_of_the_file():
    day = linked(required_dbm=500, required_tbm=5 * HOUR, categories=frozenset({"Short"}))
    del day.events["b"]
    assert day.broken == set()


def test_groups_do_not_mix_in_a_junction_or_a_joint_departure():
    assert Day().start("a", "Yard").start("b", "Yard", "Long").join("a", "b", "9:00").broken == set()
    assert Day().start("a", "Yard").start("b", "Yard", "Diesel").join("a", "b", "9:00").broken == {"4.2.5"}
    day = Day().start("old", "P1", "Diesel").depart("old", "1:00").arrive("a b", "8:00")
    day.arrivals["in-a"] = Day().arrive("a b", "8:00", linked_departure="out-old").arrivals["in-a"]
    assert day.broken == set()  # reading 8: it may come in
    assert day.depart("a b", "8:15").broken == {"4.2.5"}


def test_assembled_trains_have_the_same_events():
    assert pair("Shed").maintain("a b", "9:00", "D").broken == set()
    assert pair("Shed").maintain("a", "9:00", "D").broken == {"4.4.1"}
    assert pair().go("a", "9:00", "P1").broken == {"4.4.1"}
    assert Day().start("a b", "Yard").join("a", "b", "9:00").go("a", "10:00", "P1").broken == {"4.4.1"}


def test_a_joint_arrival_comes_in_assembled_or_in_part():
    day = Day().arrive("a b", "8:00")
    day.events["b"] = Day().arrive("b", "8:00", "P2").events["b"]
    assert day.broken == {"4.4.1"}
    del day.events["a"]
    assert day.broken == set()


def test_a_joint_departure_leaves_as_one_convoy_in_order():
    assert Day().arrive("a b", "8:00").depart("b a", "8:15").broken == {"4.4.2"}
    assert Day().arrive("a", "8:00").arrive("b", "8:00", "P2").depart("a b", "8:15").broken == {"4.4.2"}


def test_a_convoy_flips_between_equal_side_letters():
    assert pair("Spur").split("b", "a", "9:00").broken == set()
    assert "4.4.3" in pair("Spur").split("a", "b", "9:00").broken
    day = Day().start("a b", "Spur").join("a", "b", "1:00").go("a b", "2:00", "P1")
    assert day.depart("b a", "2:15").broken == set()


@pytest.mark.parametrize(("time", "broken"), [("9:15:00", set()), ("9:14:59", {"4.4.2"})])
def test_assembly_time_runs_from_the_junction_or_the_entry(time, broken):
    assert Day().start("a b", "P1").join("a", "b", "9:00").depart("a b", time).broken == broken
    assert Day().arrive("a b", "9:06").depart("a b", time).broken == broken


def test_a_lone_member_of_a_joint_departure_needs_no_assembly_time():
    day = Day().arrive("a b", "8:00").depart("a b", "8:05")
    del day.events["b"]
    assert day.broken == set()


def test_a_joint_arrival_stands_in_the_listed_order():
    assert Day().arrive("a b", "8:00").split("a", "b", "8:00").broken == set()
    assert Day().arrive("a b", "8:00").split("b", "a", "8:00").broken == {"4.1.6", "4.4.3"}
