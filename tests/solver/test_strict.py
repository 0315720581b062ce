"""Strict plans: from every method and every front end, and from a start plan that is not strict."""

import json

import pytest

import gare as library
from gare.io.instance_file import write_instance
from gare.model import InitialTrain
from tests.solver.sites import HOUR, terminal
from tests.solver.test_solve import challenge
from tests.support import DATA, INSTANCES, gare, needs_data

ROADEF = DATA / "roadef"


def solved(instance, strict, **options):
    plan = library.solve(instance, strict=strict, **{"iterations": 1500, "workers": 1} | options).plan
    verdict = library.check(instance, plan, strict=strict)
    assert verdict.feasible
    return plan, verdict


def two_trains_for_one_siding():
    site = terminal(yard=0, workshops="D")
    site.arrive("a", 6 * HOUR)
    site.arrive("b", 7 * HOUR)
    return site.instance()


def two_initial_trains_for_one_joint():
    site = terminal()
    site.initial = {name: InitialTrain(name, "unit", "yard", 900, 9 * HOUR) for name in "xy"}
    for name in "cd":
        site.depart(name, 6 * HOUR, joint="J")
    return site.instance()


def test_a_siding_holds_one_train_to_the_end_not_two():
    instance = two_trains_for_one_siding()
    assert [solved(instance, strict)[1].trains for strict in (False, True)] == [2, 1]


def test_initial_trains_are_joined_only_after_they_have_moved():
    assert solved(two_initial_trains_for_one_joint(), True)[1].departures == 2


def test_a_start_plan_that_is_not_strict_is_mended():
    instance = two_trains_for_one_siding()
    start, verdict = solved(instance, False)
    assert verdict.doubts["S1"]
    assert solved(instance, True, start=start, iterations=0)[1].trains == 1


def test_the_commands(tmp_path):
    day, plan = INSTANCES / "day", tmp_path / "plan.csv"
    assert gare("solve", day, "-o", plan, "--iterations", 300, "--strict").returncode == 0
    assert gare("check", day, plan, "--strict").returncode == 0
    write_instance(two_trains_for_one_siding(), tmp_path / "siding")
    assert challenge("-t", 5, "-p", tmp_path / "siding", "-o", plan).returncode == 0
    assert json.loads(gare("check", tmp_path / "siding", plan, "--strict", "--json").stdout)["trains"] == 1

    bench = "bench", tmp_path / "siding", "-o", tmp_path / "results", "--iterations", 300
    assert gare(*bench, "--strict").returncode == 0
    [record] = (json.loads(file.read_text()) for file in tmp_path.glob("results/runs/*/*/*.json"))
    assert (record["settings"]["strict"], record["trains"]) == (True, 1)
    assert "strict True, not False" in gare(*bench).stderr


@needs_data
@pytest.mark.parametrize("name", ["sncf-week", "hard/crowded", *(f"course/{number}" for number in range(1, 11))])
def test_public_instances(name):
    instance = library.read_instance(ROADEF / name)
    assert solved(instance, True, iterations=2000)[1].departures
    assert solved(instance, True, method="greedy", iterations=None)[1].departures


@needs_data
def test_mending_a_good_plan_of_a_week_loses_little():
    instance = library.read_instance(ROADEF / "sncf-week")
    start = library.read_plan(ROADEF / "plans/sncf-week-142003.csv")
    assert solved(instance, True, start=start, iterations=0)[1].objective < 170_000
