from dataclasses import replace

import pytest

from gare.saturation import read_junction
from gare.saturation.checker import check, check_packing
from gare.saturation.model import CircuitRun, JunctionTrain, Route, SetPacking
from gare.saturation.scenario import with_priorities
from tests.saturation.cases import CROSSING

JUNCTION = read_junction(CROSSING)


def rules(*runs, junction=JUNCTION):
    trains = [JunctionTrain(f"t{number}", route, start) for number, (route, start) in enumerate(runs)]
    return [violation.rule for violation in check(junction, trains).violations]


def test_headway_capacity_and_saturating_trains():
    main = JUNCTION.lines["main"]
    assert main.headway == 96  # (3 x 1,000 m + 200 m) at 120 km/h
    assert JUNCTION.capacity(main) == 9
    assert list(JUNCTION.earliest_starts(main)) == [96 * j for j in range(9)]


@pytest.mark.parametrize(("aspects", "reserved"), [(2, [0, 0, 30, 60]), (3, [0, 0, 0, 30]), (4, [0, 0, 0, 0])])
def test_blocking_times_follow_the_aspects(aspects, reserved):
    sections = (
        CircuitRun("a", 0, 10, 1),
        CircuitRun("b", 0, 20, 2),
        CircuitRun("c", 1, 30, 3),
        CircuitRun("d", 2, 40, 4),
    )
    blocking = Route("r", "l", sections, aspects).blocking
    assert [held.start for held in blocking] == reserved
    assert [held.entry for held in blocking] == [0, 10, 30, 60]
    assert [held.end for held in blocking] == [11, 32, 63, 104]


@pytest.mark.parametrize(
    ("runs", "broken"),
    [
        ([], []),
        ([("through", 0), ("flat", 39)], []),
        ([("through", 0), ("flat", 38)], ["circuit"]),
        ([("through", 0), ("round", 0)], []),
        ([("through", 0), ("through", 96)], []),
        ([("through", 95), ("through", 0)], ["headway"]),
        ([("through", 900)], []),
        ([("through", 901)], ["period"]),
        ([("through", -1)], ["period"]),
        ([("through", 96 * j) for j in range(10)], ["capacity"]),
        ([("nowhere", 0)], ["route"]),
    ],
)
def test_each_rule_at_its_edge(runs, broken):
    assert rules(*runs) == broken


def test_a_long_hold_conflicts_with_every_train_inside_it():
    slow = replace(JUNCTION.routes["flat"], sections=(CircuitRun("diamond", 0, 500, 0),))
    junction = replace(JUNCTION, routes={**JUNCTION.routes, "flat": slow})
    assert rules(("flat", 0), ("through", 100), ("through", 300), junction=junction) == ["circuit"] * 2


def test_shares_weights_and_busiest_circuits():
    junction = with_priorities(JUNCTION, {"Freight": 2.5}, {"Freight": 0.5})
    verdict = check(junction, [JunctionTrain("a", "through", 0), JunctionTrain("b", "flat", 39)])
    assert (verdict.feasible, verdict.objective, verdict.categories) == (True, 3.5, {"Express": 1, "Freight": 1})
    assert verdict.circuits[0] == ("diamond", 2, 39 + 72)
    assert rules(("through", 0), ("flat", 39), ("through", 200), junction=junction) == ["share"]


def test_packing_rules():
    problem = SetPacking([3, 4, 5], [[0, 1], [1, 2]])
    assert (check_packing(problem, [0, 2]).feasible, check_packing(problem, [0, 2]).objective) == (True, 8)
    assert [found.rule for found in check_packing(problem, [-1, 0, 1, 3]).violations] == ["variable"] * 2 + [
        "constraint"
    ]
