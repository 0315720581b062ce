import csv
import json
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

import gare
from gare.checker import check
from gare.io.instance_file import read_instance
from gare.io.plan_file import read_plan
from gare.io.times import parse_time
from gare.model import Gate, ImposedMove, ImposedStay, Reuse
from gare.runtime.deadline import Deadline
from gare.study.bound import lower_bound
from gare.study.bound.clusters import study_clusters
from gare.study.bound.convoys import find_convoys
from gare.study.bound.generation import Generation
from gare.study.bound.matching import Matching
from gare.study.bound.relaxation import Relaxation
from gare.study.generator import Recipe, generate
from tests import support
from tests.solver.sites import random_instance
from tests.support import DATA, INSTANCES, needs_data

TINY = read_instance(INSTANCES / "tiny")
JUNCTION = 80  # two single units leave together
WASTE = 20  # Train0 comes back from Dep1 with 200 km, and must be maintained for the evening
LEAST = JUNCTION + WASTE


def at(clock):
    return parse_time(f"d1 {clock}")


def tiny(parameters=(), **changes):
    """The tiny instance with changes to parameters, to trains and departures by id, and to its own fields."""
    tables = {}
    for table in ("arrivals", "departures", "initial_trains"):
        tables[table] = {name: replace(row, **changes.pop(name, {})) for name, row in getattr(TINY, table).items()}
    return replace(TINY, parameters=replace(TINY.parameters, **dict(parameters)), **tables, **changes)


def total(instance):
    return pytest.approx(lower_bound(instance, 20).total, abs=0.05)


def test_the_tiny_instance_needs_its_junction_and_wastes_the_km_of_a_unit_that_returns():
    assert total(TINY) == LEAST <= check(TINY, read_plan(INSTANCES / "tiny-plan.csv")).objective


def test_three_arrivals_on_two_tracks_lose_one_and_its_departure():
    crowded = tiny(Arr1={"time": at("07:30")}, Arr2={"time": at("07:31")}, Arr3={"time": at("07:32")}, reuses=())
    bound = lower_bound(replace(crowded, imposed_moves=()), 20)
    assert (bound.lost, bound.conflicts) == (1, 1000)
    assert bound.total == pytest.approx(2000, abs=0.05)


@pytest.mark.parametrize(("seconds", "lost"), [(179, 1), (180, 0)])
def test_an_imposed_move_across_both_tracks_needs_its_headway(seconds, lost):
    entry = at("16:27")  # of Arr3 into Main
    moves = [ImposedMove(Gate("Main", "B", track), Gate("Main", "A", track), entry - seconds) for track in (1, 2)]
    assert lower_bound(tiny(imposed_moves=tuple(moves)), 20).lost == lost


def test_a_loss_that_two_arguments_find_counts_once():
    closed = tuple(ImposedStay(platform, at("07:45"), at("08:00")) for platform in ("Platform1", "Platform2"))
    too_far = {"required_dbm": 10**6}
    assert total(tiny(imposed_stays=closed, reuses=())) == 1000 + LEAST
    assert total(tiny(Dep2=too_far, reuses=())) == 1000 + LEAST
    assert total(tiny(Dep2=too_far, imposed_stays=closed, reuses=())) == 1000 + LEAST


def test_a_joint_too_long_for_any_platform_loses_one_member():
    length = TINY.categories["Regional"].length
    resources = {name: replace(r, length=r.length and 2 * length - 1) for name, r in TINY.site.resources.items()}
    regional = {"categories": frozenset({"Regional"})}
    assert lower_bound(tiny(Dep3=regional, Dep4=regional, site=replace(TINY.site, resources=resources)), 20).lost == 1


def test_a_closed_preferred_platform_is_charged():
    closed = (ImposedStay("Platform1", at("10:00"), at("12:00")),)
    bound = lower_bound(tiny(Arr2={"preferred_platforms": frozenset({"Platform1"})}, imposed_stays=closed), 20)
    assert bound.parts == pytest.approx({"conflicts": 0, "platforms": 50, "matching": LEAST}, abs=0.05)


def test_a_link_carries_the_km_and_the_daily_limit_holds():
    """Train0 comes back from Dep1 with 200 km, whatever the file says, and the evening's departures need 400."""
    assert total(tiny({"max_maintenances": 1}, Arr2={"dbm": 1000}, reuses=())) == LEAST
    assert 500 < lower_bound(tiny({"max_maintenances": 0}, Arr2={"dbm": 1000}, reuses=()), 20).total <= 1000 + JUNCTION
    assert total(tiny({"max_maintenances": 0}, Train0={"dbm": 900}, Arr2={"dbm": 0}, reuses=())) == JUNCTION


def test_hours_need_a_facility_of_their_own_type():
    worn = {"Arr3": {"time": at("12:00"), "tbm": 0}, "reuses": ()}
    assert total(tiny(**worn)) == 1000 + WASTE
    resources = {**TINY.site.resources, "Shed": replace(TINY.site.resources["Shed"], maintenance="T")}
    assert total(tiny(**worn, Train0={"dbm": 900}, site=replace(TINY.site, resources=resources))) == JUNCTION


def test_a_forced_maintenance_wastes_the_km_left():
    assert total(tiny(Arr3={"time": at("12:00"), "dbm": 300}, reuses=())) == LEAST + 30


def test_a_short_turnround_pays_for_its_dwell():
    assert total(tiny(Arr1={"time": at("07:43")})) == LEAST + 8 * 60 / 4


def test_a_stay_that_may_not_last_its_ideal_time_pays_unless_a_shared_one_may():
    assert total(tiny(Dep1={"max_dwell": 6 * 60})) == LEAST + 4 * 60 / 4
    assert total(tiny(Dep2={"max_dwell": 6 * 60}, Arr1={"time": at("07:35")})) == LEAST


def test_a_wait_too_short_to_shunt_in_pays_for_its_dwell():
    assert total(tiny(Arr1={"time": at("07:34")})) == LEAST + 60 / 4


def test_a_service_that_prefers_no_platform_pays_for_any():
    assert total(tiny(Arr1={"preferred_platforms": frozenset()})) == LEAST + 50


def pair_for_the_evening(km):
    """Two units come together at noon, and may leave together in the evening."""
    together = {"time": at("12:00"), "joint": "Noon", "linked_departure": None, "tbm": 10**5}
    joints = {"joint_arrivals": {"Noon": ("Arr2", "Arr3")}}
    return tiny(Arr2=together | {"dbm": km[0]}, Arr3=together | {"dbm": km[1]}, **joints)


@pytest.mark.parametrize(("km", "cost"), [((400, 400), 0), ((100, 200), 30), ((100, 600), 70), ((100, 1500), 150)])
def test_a_pair_stays_coupled_only_if_both_are_maintained_or_neither(km, cost):
    assert total(pair_for_the_evening(km)) == cost


def test_two_arrivals_linked_to_one_departure_both_come_back():
    twice = tiny(Arr3={"linked_departure": "Dep1", "time": at("12:00"), "dbm": 0})
    assert (
        LEAST <= lower_bound(twice, 20).total + 0.05 <= gare.solve(twice, iterations=2000, workers=1).verdict.objective
    )


def test_a_reuse_back_in_time_is_never_met():
    assert total(tiny(reuses=(Reuse("Arr3", "Dep1"),))) == LEAST + 40


def test_an_empty_timetable_and_free_losses_cost_nothing():
    assert total(replace(TINY, arrivals={}, departures={}, joint_departures={}, reuses=())) == 0
    assert total(tiny({"uncovered_cost": Fraction(0), "platform_cost": Fraction(0)}, reuses=())) == 0


def test_no_time_gives_a_bound_of_zero():
    assert lower_bound(tiny(Dep2={"required_dbm": 10**6}), 0).total == 0


def strained(seed):
    """A small generated instance, made hard in a random mix of the ways that the bound argues from."""
    random = Random(seed)
    instance = generate(Recipe(random.randint(1, 2), 16, None, random.randint(1, 5), 0.4, 0.8, 0.3, 0.5), seed)
    slower, thirstier = random.choice((1, 4, 12)), random.choice((1, 2, 3))
    platforms = [name for name in instance.site.resources if name.startswith("Platform")]

    def fussy(service, **changes):
        return replace(service, preferred_platforms=frozenset(random.sample(platforms, 2)), **changes)

    resources = {name: replace(r, headway=r.headway * slower) for name, r in instance.site.resources.items()}
    return replace(
        instance,
        parameters=replace(
            instance.parameters,
            max_maintenances=random.randint(0, 4),
            uncovered_cost=Fraction(random.choice((150, 1000))),
        ),
        site=replace(instance.site, resources=resources),
        arrivals={name: fussy(arrival) for name, arrival in instance.arrivals.items()},
        departures={
            name: fussy(d, required_dbm=d.required_dbm * thirstier, required_tbm=d.required_tbm * thirstier)
            for name, d in instance.departures.items()
        },
    )


@pytest.mark.parametrize("seed", range(12))
def test_no_plan_of_the_solver_beats_it(seed):
    instance = strained(seed)
    verdict = check(instance, gare.solve(instance, iterations=1500, seed=seed, workers=1).plan)
    assert verdict.feasible
    assert 0 < lower_bound(instance, 3).total <= verdict.objective


@pytest.mark.parametrize("seed", range(16))
def test_nor_on_a_random_site(seed):
    instance = random_instance(seed)
    verdict = gare.solve(instance, iterations=1500, seed=seed, workers=1, strict=False).verdict
    assert lower_bound(instance, 1).total <= verdict.objective


@pytest.mark.parametrize("seed", range(4))
def test_coarse_levels_only_weaken_it(seed):
    instance = strained(seed)
    coarse, fine = (
        Generation(Matching(Relaxation(instance, find_convoys(instance)), cells), Deadline(20)).run()
        for cells in (200, 10**6)
    )
    assert 0 < coarse <= fine + 0.05


@needs_data
def test_no_feasible_case_beats_it():
    cases = DATA / "roadef" / "cases"
    rows = csv.DictReader((cases / "expected.csv").read_text().splitlines(), delimiter=";")
    feasible = {row["case"]: float(row["objective"]) for row in rows if row["feasible"] == "yes"}
    assert len(feasible) > 5
    for case, objective in feasible.items():
        assert lower_bound(read_instance(cases / f"{case}.instance.csv"), 5).total <= objective


@needs_data
def test_the_best_known_plan_of_the_week_obeys_every_cluster():
    week = read_instance(DATA / "roadef" / "sncf-week")
    plan = read_plan(DATA / "roadef" / "plans" / "sncf-week-262118.csv")
    covered = {event.complement for events in plan.schedules.values() for event in events}
    clusters = study_clusters(week, find_convoys(week), Deadline(120))
    assert sum(cluster.lost for cluster in clusters) >= 74
    for cluster in clusters:
        assert sum(m.id not in covered for convoy in cluster.convoys for m in convoy.members) >= cluster.lost
        for clash in cluster.clashes:
            assert not all(any(member.id in covered for member in convoy.members) for convoy in clash)


def test_the_command_gives_the_bound_and_its_parts():
    done = support.gare("bound", INSTANCES / "tiny", "--set", "junCost=7", "--json")
    result = json.loads(done.stdout)
    assert result["lower_bound"] == sum(result["parts"].values()) == pytest.approx(7 + WASTE, abs=0.05)
    assert [one["instance"] for one in result["instances"]] == ["tiny"]
