from fractions import Fraction

from gare.model import Reuse
from tests.checker.station import Day


def test_trains_left_out_and_departures_with_no_train():
    day = Day().start("idle", "Yard").start("parked", "Yard").arrive("a", "8:00").depart("a", "8:15")
    assert (day.verdict.objective, day.verdict.trains, day.verdict.departures) == (0, 3, 1)
    del day.events["idle"], day.events["a"]
    assert day.verdict.costs["uncovered"] == day.verdict.objective == 3000


def test_maintenance_costs_exactly_what_was_left():
    day = (
        Day()
        .start("a", "Shed", dbm=333)
        .start("b", "Wash", tbm=7)
        .maintain("a", "1:00", "D")
        .maintain("b", "1:00", "T")
    )
    assert day.verdict.costs["maintenance"] == Fraction("33.30035")


def test_maintenance_after_a_link_costs_what_the_unit_has_left():
    day = Day().start("a", "P1", dbm=170).depart("a", "1:00").arrive("b", "8:00", linked_departure="out-a")
    assert day.go("b", "8:05", "Shed").maintain("b", "9:00", "D").verdict.costs["maintenance"] == 7


def test_coupling_is_charged_once_and_also_told_per_event():
    verdict = (
        Day().start("a b c", "Yard").join("a", "b", "1:00").join("a b", "c", "2:00").split("a", "b c", "3:00").verdict
    )
    assert (verdict.objective, verdict.objective_per_event) == (100 + 100 + 70, 200 + 300 + 210)


def test_dwell_of_one_stay_is_against_the_sum_of_the_ideals():
    assert Day().arrive("a", "8:00").depart("a", "8:14").verdict.costs["dwell"] == 30
    day = Day().arrive("a", "8:00").go("a", "8:04", "Yard").go("a", "9:00", "P1").go("a", "9:30", "Loop")
    assert day.go("a", "10:00", "P1").depart("a", "10:12").verdict.costs["dwell"] == 30 + 30


def test_each_arrival_and_departure_off_its_platforms():
    assert Day().arrive("a b", "8:00", "P2").depart("a b", "8:15").verdict.costs["platform"] == 4 * 30
    assert Day().arrive("a", "8:00", preferred_platforms=frozenset()).verdict.costs["platform"] == 30


def test_each_reuse_row_not_met_covered_or_not():
    day = Day().arrive("a", "8:00").depart("a", "8:15").arrive("b", "9:00").depart("b", "9:15")
    day.reuses += [Reuse("in-a", "out-a"), Reuse("in-b", "out-a"), Reuse("in-b", "out-b")]
    assert day.verdict.costs["reuse"] == 11
    del day.events["b"]
    assert day.verdict.costs["reuse"] == 22
