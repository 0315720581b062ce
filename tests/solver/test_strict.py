"""Strict plans: from every method and every front end, and from a start plan that is not strict."""

import json

import pytest

import gare as library
from gare.io.instance_file import write_instance
from gare.model import InitialTrain
from gare.report.causes.explainer import explain
from gare.report.causes.findings import Cause
from tests.solver.sites import HOUR, terminal
from tests.solver.test_solve import challenge
from tests.support import DATA, gare, needs_data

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
    with pytest.warns(UserWarning, match="start plan is not strict"):
        assert solved(instance, True, start=start, iterations=0)[1].trains == 1


def test_a_start_plan_that_must_be_mended_is_not_lost_for_lack_of_time():
    instance = two_trains_for_one_siding()
    with pytest.warns(UserWarning, match="start plan is not strict"):
        assert library.solve(instance, start=solved(instance, False)[0], time_limit=0).verdict.trains == 1


def test_the_library_is_strict_unless_told_otherwise():
    assert library.solve(two_trains_for_one_siding(), iterations=300).verdict.trains == 1


@pytest.mark.parametrize(
    ("was_strict", "asked", "trains"), [(True, None, 1), (False, None, 2), (True, False, 2), (False, True, 1)]
)
def test_a_new_plan_is_as_strict_as_the_old_one_unless_told_otherwise(was_strict, asked, trains):
    instance = two_trains_for_one_siding()
    old, _ = solved(instance, was_strict)
    assert library.replan(instance, old, strict=asked, iterations=300).verdict.trains == trains


def test_a_strict_plan_is_not_told_of_a_route_that_is_not_strict():
    instance = two_trains_for_one_siding()
    [gap] = explain(instance, solved(instance, True)[0]).explanations
    assert (gap.cause, "0 of the 2 places" in gap.detail) == (Cause.PARKING, True)


@pytest.fixture
def siding(tmp_path):
    write_instance(two_trains_for_one_siding(), tmp_path / "siding")
    return tmp_path / "siding"


def trains_of(*command):
    return json.loads(gare(*command, "--json").stdout)["trains"]


def test_the_commands_are_strict_unless_told_otherwise(tmp_path, siding):
    strict, lax, new = (tmp_path / f"{name}.csv" for name in ("strict", "lax", "new"))
    steps = "--iterations", 300
    assert trains_of("solve", siding, "-o", strict, *steps) == 1
    assert trains_of("solve", siding, "-o", lax, *steps, "--no-strict") == 2
    assert [gare("check", siding, lax, *option).returncode for option in ((), ("--strict",))] == [0, 1]
    assert [trains_of("replan", siding, old, "-o", new, *steps) for old in (strict, lax)] == [1, 2]
    assert trains_of("replan", siding, strict, "-o", new, *steps, "--no-strict") == 2
    assert challenge("-t", 5, "-p", siding, "-o", new).returncode == 0
    assert trains_of("check", siding, new, "--strict") == 1


@pytest.mark.parametrize(("first", "other", "trains"), [((), "--no-strict", 1), (("--no-strict",), "--strict", 2)])
def test_a_folder_of_results_goes_on_as_it_began(tmp_path, siding, first, other, trains):
    bench = "bench", siding, "-o", tmp_path / "results", "--iterations", 300
    assert gare(*bench, *first).returncode == gare(*bench, "--seeds", 1).returncode == 0
    records = [json.loads(file.read_text()) for file in tmp_path.glob("results/runs/*/*/*.json")]
    assert [(record["settings"]["strict"], record["trains"]) for record in records] == [(not first, trains)] * 2
    assert "its runs were made with strict" in gare(*bench, other).stderr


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
    with pytest.warns(UserWarning, match="start plan is not strict"):
        assert solved(instance, True, start=start, iterations=0)[1].objective < 170_000
