"""Section 4.1."""

import pytest

from gare import check
from gare.model import DAY, Plan
from tests.checker.station import HOUR, Day, seconds


def turn(**parameters):
    return Day(**parameters).arrive("a", "8:00").depart("a", "8:15")


def parked(where="Yard", **parameters):
    return Day(**parameters).arrive("a", "8:00").go("a", "8:05", where)


def test_plain_schedules_are_feasible():
    assert turn().broken == parked().broken == Day().start("a", "Yard").broken == set()


@pytest.mark.parametrize(
    ("day", "rule", "words"),
    [
        (turn().edit("a", "EnterSystem", "Line"), "4.1.1", "not EnterSystem"),
        (turn().edit("a", "EnterSystem", "Line", time=0), "4.1.1", "same time"),
        (turn().edit("a", "Arrival", "P1"), "4.1.1", "no Arrival"),
        (turn().edit("a", "Arrival", "P1", complement="in-b"), "4.1.1", "names 'in-b'"),
        (turn().edit("a", "Arrival", "P1", time=8 * HOUR + 1), "4.1.1", "due at d1 08:00:00"),
        (turn().edit("a", "EnterResource", "Line", gate="A9"), "4.1.1", "gate 'A9'"),
        (Day().arrive("a", "8:00", sequence="Other"), "4.1.1", "sequence is West"),
        (Day().arrive("a", "8:00").add("a", "8:00", "Arrival", "in-a"), "4.1.1", "second Arrival"),
        (Day().arrive("a", "8:00").add("a", "8:01", "EnterSystem"), "4.1.1", "not its first"),
        (Day().arrive("a", "0:00:59"), "4.1.1", "before the horizon"),
        (Day().start("a", "P1").add("a", "0:00", "Arrival", "in-a"), "4.1.1", "initial train"),
        (
            Day().start("a", "Far").edit("a", "EnterSystem", "Far", time=5).edit("a", "EnterResource", "Far", time=5),
            "4.1.1",
            "must start",
        ),
        (turn().edit("a", "ExitSystem", "Line"), "4.1.2", "not ExitSystem"),
        (turn().edit("a", "Departure", "P1"), "4.1.2", "must stay until d1 23:59:59"),
        (turn().edit("a", "Departure", "P1", complement="nowhere"), "4.1.2", "not a departure"),
        (turn().edit("a", "Departure", "P1", time=seconds("8:14")), "4.1.2", "due at d1 08:15:00"),
        (Day().arrive("a", "8:00").depart("a", "8:15", sequence="Other"), "4.1.2", "sequence is West"),
        (Day().arrive("a", "23:00").depart("a", "23:58:59").edit("a", "Departure", "P1"), "4.1.2", "track group"),
        (parked().edit("a", "ExitResource", "West"), "4.1.3", "no ExitResource from West"),
        (parked().edit("a", "EnterResource", "West"), "4.1.3", "while it is on no resource"),
        (parked().edit("a", "Arrival", "P1", resource="P2"), "4.1.3", "while it is on P1"),
        (parked().edit("a", "EnterResource", "Yard", gate="B1"), "4.1.4", "leads to A1 of Yard"),
        (parked().edit("a", "EnterResource", "Yard", gate=""), "4.1.4", "gives no gate"),
        (parked().edit("a", "EnterResource", "Yard", time=9 * HOUR), "4.1.4", "another second"),
        (
            parked()
            .edit("a", "EnterResource", "West", resource="Moon")
            .edit("a", "ExitResource", "West", resource="Moon"),
            "4.1.4",
            "not a resource",
        ),
        (parked("Wash").maintain("a", "9:00", "D"), "4.1.5", "not a facility of type D"),
        (parked().maintain("a", "9:00", "T"), "4.1.5", "not a facility of type T"),
        (parked("Shed").maintain("a", "9:00", "X"), "4.1.5", "not D or T"),
        (parked("Shed").maintain("a", "9:00", "D").maintain("a", "11:00", "D"), "4.1.5", "second maintenance"),
        (
            parked("Shed").maintain("a", "9:00", "D").edit("a", "EndMaintenance", "Shed", time=10 * HOUR + 1),
            "4.1.5",
            "takes 01:00:00",
        ),
        (parked("Shed").add("a", "9:00", "BegMaintenance", "D"), "4.1.5", "not by EndMaintenance"),
        (parked("Shed").add("a", "9:00", "EndMaintenance", "D"), "4.1.5", "no BegMaintenance"),
        (parked().add("a", "9:00", "BegJunction", "a"), "4.1.6", "not by EndJunction"),
        (parked().change("West", travel_time=59), "4.1.7", "trTime is 00:00:59"),
        (parked().change("West", travel_time=61), "4.1.7", "trTime is 00:01:01"),
        (turn(reversal_time=901), "4.1.8", "revTime is 00:15:01"),
    ],
)
def test_one_fault_breaks_one_rule(day, rule, words):
    assert day.broken == {rule}
    assert any(words in violation.message for violation in day.verdict.violations)


def test_limits_may_be_met_exactly():
    assert turn(reversal_time=900).broken == Day().arrive("a", "0:01").broken == set()


def test_running_through_needs_no_reversal_time():
    assert parked(reversal_time=HOUR).broken == set()


def test_a_departure_may_end_after_the_horizon():
    day = Day().arrive("a", "23:00").depart("a", "23:59:59")
    assert day.plan.schedules["a"][-1].time > DAY
    assert day.broken == set()


def test_a_train_enters_and_leaves_at_the_boundary():
    assert "4.1.1" in turn().edit("a", "EnterResource", "Line", gate="B2").broken
    day = turn()
    day.events["a"][-2] = day.events["a"][-2]._replace(gate="B2")
    assert day.broken == {"4.1.2", "4.1.7"}


def test_going_back_in_time():
    assert "4.1.3" in parked().go("a", "8:00", "P2").broken


def test_gates_at_the_start_and_the_end_are_ignored():
    day = Day().start("a b", "Loop").edit("b", "EnterResource", "Loop", gate="A1")
    assert day.edit("b", "ExitResource", "Loop", gate="A1").edit("a", "ExitResource", "Loop", gate="Z9").broken == set()


def test_an_unknown_train_is_a_violation_and_earns_nothing():
    day = turn()
    verdict = check(day.instance, Plan({"ghost": day.plan.schedules["a"]}))
    assert [(v.rule, v.trains, v.resource, v.line) for v in verdict.violations] == [("4.1.1", ("ghost",), "Line", None)]
    assert (verdict.trains, verdict.departures, verdict.objective) == (0, 0, 2000)


def test_both_maintenances_in_one_visit():
    day = parked("Shed").maintain("a", "9:00", "D").go("a", "10:00", "P1").go("a", "10:10", "Wash")
    day.maintain("a", "11:00", "T").go("a", "12:00", "P1").depart(
        "a", "12:10", required_dbm=1000, required_tbm=10 * HOUR
    )
    assert day.broken == set()
