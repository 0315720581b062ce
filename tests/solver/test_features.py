"""Each decision that the rules allow, on an instance that cannot be covered without it."""

from dataclasses import replace
from fractions import Fraction

import pytest

from gare import solve
from gare.model import Category, Gate, ImposedMove, InitialTrain, Kind, Reuse
from tests.solver.sites import HOUR, terminal


def best(site, method="search"):
    limit = {"iterations": 1500, "workers": 1} if method == "search" else {}
    result = solve(site.instance(), method=method, **limit)
    assert result.verdict.feasible
    return result


def events(result, kind):
    return [(train, e.complement) for train, es in result.plan.schedules.items() for e in es if e.type == kind]


def test_a_joint_arrival_feeds_two_departures():
    site = terminal()
    site.arrive("a", 6 * HOUR, joint="J")
    site.arrive("b", 6 * HOUR, joint="J")
    site.depart("c", 8 * HOUR)
    site.depart("d", 10 * HOUR)
    assert best(site).verdict.objective == site.parameters.disjunction_cost


def test_two_arrivals_make_one_joint_departure():
    site = terminal()
    site.arrive("a", 6 * HOUR)
    site.arrive("b", 7 * HOUR)
    site.depart("c", 10 * HOUR, joint="J")
    site.depart("d", 10 * HOUR, joint="J")
    assert best(site).verdict.objective == site.parameters.junction_cost


@pytest.mark.parametrize("method", ["search", "greedy"])
def test_a_convoy_stays_whole_from_joint_to_joint(method):
    site = terminal()
    for name in "abc":
        site.arrive(name, 6 * HOUR, joint="in")
        site.depart(name.upper(), 9 * HOUR, joint="out")
    assert best(site, method).verdict.objective == 0


def test_both_kinds_of_maintenance_in_one_visit():
    site = terminal(workshops="DT")
    site.arrive("a", 6 * HOUR, dbm=10, tbm=60)
    site.depart("d", 10 * HOUR)
    result = best(site)
    assert result.verdict.departures == 1
    assert sorted(kind for _, kind in events(result, "BegMaintenance")) == ["D", "T"]


def test_maintenance_ahead_of_need_for_a_unit_that_returns_with_no_time_for_it():
    site = terminal(workshops="D")
    site.arrive("a", 6 * HOUR, dbm=400)
    site.depart("d", 9 * HOUR)
    site.arrive("back", 12 * HOUR, link="d")
    site.depart("again", 12 * HOUR + 600)
    result = best(site)
    assert result.verdict.costs["uncovered"] == 0
    assert events(result, "BegMaintenance") == [("train a", "D")]


def test_the_daily_limit_of_maintenance_holds():
    site = terminal(workshops="D", slots=1)
    for hour in (4, 12):
        site.arrive(f"a{hour}", hour * HOUR, dbm=10)
        site.depart(f"d{hour}", (hour + 4) * HOUR)
    assert best(site).verdict.departures == 1


@pytest.mark.parametrize("method", ["search", "greedy"])
def test_reuses_are_met(method):
    site = terminal()
    for hour in (6, 7):
        site.arrive(f"a{hour}", hour * HOUR)
        site.depart(f"d{hour}", (hour + 4) * HOUR)
    site.reuses = [Reuse("a6", "d6")]
    assert ("train a6", "d6") in events(best(site, method), "Departure")


@pytest.mark.parametrize("method", ["search", "greedy"])
def test_one_initial_train_leaves_and_the_other_stays(method):
    site = terminal()
    site.initial = {name: InitialTrain(name, "unit", "yard", 900, 9 * HOUR) for name in "xy"}
    site.depart("d", 6 * HOUR)
    assert best(site, method).verdict.objective == 0


def test_two_trains_share_a_dead_end():
    site = terminal(yard=0, workshops="D")
    for hour in (6, 7):
        site.arrive(f"a{hour}", hour * HOUR)
        site.depart(f"d{hour}", (hour + 4) * HOUR)
    assert sorted(events(best(site), "Departure")) == [("train a6", "d7"), ("train a7", "d6")]


def test_immediate_stops_before_the_parking_phase():
    site = terminal()
    site.arrive("a", 6 * HOUR)
    site.depart("at once", 6 * HOUR + 600)
    site.arrive("b", 8 * HOUR)
    site.depart("later", 12 * HOUR)
    assert [best(site, method).verdict.departures for method in ("immediate", "greedy")] == [1, 2]


@pytest.mark.parametrize("method", ["search", "greedy"])
def test_nothing_is_covered_that_costs_more_than_it_saves(method):
    site = terminal()
    site.parameters = replace(site.parameters, uncovered_cost=Fraction(10))
    site.arrive("a", 6 * HOUR, preferred_platforms=frozenset())
    site.depart("d", 6 * HOUR + 600, preferred_platforms=frozenset())
    assert best(site, method).verdict.objective == 20


@pytest.mark.parametrize("method", ["search", "greedy"])
def test_more_gates_and_categories_than_a_mask_has_bits(method):
    categories = [Category(f"c{i}", 100, "G", 1000, 20 * HOUR, 600, 600) for i in range(70)]
    site = terminal(platforms=70, categories=categories)
    for _ in range(70):
        site.link("line", "A")
    last = frozenset(site.of_kind(Kind.PLATFORM)[-1:])
    site.arrive("a", 6 * HOUR, category="c69", preferred_platforms=last)
    site.depart("d", 9 * HOUR, categories=frozenset({"c69"}), preferred_platforms=last)
    site.moves = [ImposedMove(Gate("line", "A", 71), Gate("line", "B", 69), time) for time in (6 * HOUR, 9 * HOUR)]
    costs = best(site, method).verdict.costs
    assert costs["uncovered"] == 0
    assert method == "greedy" or costs["platform"] == 0
