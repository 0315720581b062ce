"""Re-planning on a small terminal, where the answer can be seen, and on the public plans."""

import csv
import math
from dataclasses import replace

import pytest

import gare
from gare.io.times import parse_time
from gare.model import Event, EventType, Plan
from gare.replanning import Stranded
from gare.replanning.history.history import History
from gare.replanning.hops import calls_made
from gare.replanning.old_plan.expectations import note_expectations
from gare.replanning.old_plan.reading import OldPlan
from gare.replanning.old_plan.revision import Revision
from gare.replanning.replanner import Replanner, default_change_cost
from gare.replanning.search.mending import Manner, Mending
from gare.replanning.settings import RevisionSettings
from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline
from gare.runtime.run import Run
from gare.solver.data.problem import Problem
from gare.solver.options import Options
from gare.solver.settings import Settings
from tests.replanning.disruptions import assert_faithful, cancelled, changed, closed, delayed
from tests.solver.sites import HOUR, terminal
from tests.support import DATA, needs_data

pytestmark = pytest.mark.filterwarnings("error")


def solved(site):
    instance = site.instance()
    return instance, gare.solve(instance, iterations=500, workers=1).plan


def replanned(instance, old, now=None, keep=(), **options):
    new = gare.replan(instance, old, now=now, keep=keep, iterations=300, workers=1, **options).plan
    assert_faithful(instance, old, new, now, keep)
    return new


def event_of(plan, train, event_type):
    return next((event for event in plan.schedules[train] if event.type is event_type), None)


@pytest.fixture(scope="module")
def day():
    """Two trains, each of which waits two hours in the yard."""
    site = terminal()
    for name, hour in (("1", 6), ("2", 12)):
        site.arrive(f"a{name}", hour * HOUR)
        site.depart(f"d{name}", (hour + 2) * HOUR)
    return solved(site)


@pytest.fixture(scope="module")
def pair():
    """Two trains that come in coupled at 06:00, and leave so at 09:00."""
    site = terminal()
    for name in "12":
        site.arrive(f"a{name}", 6 * HOUR, joint="in")
        site.depart(f"d{name}", 9 * HOUR, joint="out")
    return solved(site)


def test_a_train_in_the_yard_goes_on_to_another_platform(day):
    instance, old = day
    platform = event_of(old, "train a1", EventType.DEPARTURE).resource
    new = replanned(closed(instance, platform, 7 * HOUR, 9 * HOUR), old, now=7 * HOUR)
    departure = event_of(new, "train a1", EventType.DEPARTURE)
    assert departure.complement == "d1" and departure.resource != platform
    assert changed(old, new) == {"train a1"}


def test_a_move_under_way_is_finished(day):
    instance, old = day
    yard = next(event for event in old.schedules["train a1"] if event.resource == "yard")
    new = replanned(delayed(instance, "departures", "d1", 600), old, now=yard.time - 10)
    assert yard in new.schedules["train a1"]
    assert event_of(new, "train a1", EventType.DEPARTURE).time == 8 * HOUR + 600


def test_a_train_that_has_come_in_stays_when_its_departure_is_cancelled(day):
    instance, old = day
    new = replanned(cancelled(instance, "departures", "d1"), old, now=7 * HOUR)
    assert new.schedules["train a1"][-1].time == instance.horizon_end
    assert changed(old, new) == {"train a1"}


def test_a_convoy_is_split_no_sooner_than_now(pair):
    instance, old = pair
    assert event_of(old, "train a1", EventType.BEGIN_DISJUNCTION) is None
    instance = cancelled(instance, "departures", "d2")
    new = replanned(instance, old, now=8 * HOUR)
    assert event_of(new, "train a1", EventType.BEGIN_DISJUNCTION).time >= 8 * HOUR
    assert gare.check(instance, new).departures == 1


def test_a_past_disjunction_is_still_counted_when_both_trains_stay_where_it_was():
    site = terminal()
    for name, hour in (("1", 9), ("2", 11)):
        site.arrive(f"a{name}", 6 * HOUR, joint="in", ideal_dwell=30, max_dwell=30)  # too short to be split there
        site.depart(f"d{name}", hour * HOUR)
    instance, old = solved(site)
    split = event_of(old, "train a1", EventType.END_DISJUNCTION)
    instance = cancelled(cancelled(instance, "departures", "d1"), "departures", "d2")
    past = OldPlan(Problem(instance, takes_plans=True), History(old, split.time + 1), frozenset(), 1.0)
    note_expectations(past, calls_made(old), RevisionSettings())
    revision = Revision(past, 0, RevisionSettings())
    schedule, mending = revision.schedule, Mending(revision, Settings(), RevisionSettings(), Manner())
    mending.adopt()
    assert not mending.mend(Deadline(math.inf))
    assert [itinerary.last.stop.name for itinerary in schedule.ledger.booked()] == [split.resource] * 2
    assert schedule.ledger.convoys.disjunctions == 1


def test_a_kept_train_cannot_lose_the_mate_that_it_is_split_from():
    site = terminal()
    for name, hour in (("1", 9), ("2", 11)):
        site.arrive(f"a{name}", 6 * HOUR, joint="in")
        site.depart(f"d{name}", hour * HOUR)
    instance, old = solved(site)
    with pytest.raises(Stranded, match="train a1: it is kept"):
        replanned(cancelled(instance, "arrivals", "a2"), old, keep=["train a1"])


def test_a_train_that_is_kept_out_stays_out(day):
    instance, old = day
    without = Plan({"train a1": old.schedules["train a1"]})
    assert "train a2" in replanned(instance, without).schedules
    assert replanned(instance, without, keep=["train a2"]) == without


def test_a_change_must_be_worth_its_price(day):
    instance, old = day
    without = Plan({"train a1": old.schedules["train a1"]})
    assert replanned(instance, without, change_cost=2100) == without  # it would save two calls
    assert "train a2" in replanned(instance, without, change_cost=1900).schedules
    assert 0 < default_change_cost(instance) < instance.parameters.uncovered_cost


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (
            lambda instance: closed(instance, "yard", 6 * HOUR, 9 * HOUR),
            "what it had begun by d1 07:00:00 .*rule 4.3.12",
        ),
        (lambda instance: delayed(instance, "arrivals", "a1", 600), "a1 is due at d1 06:10:00"),
        (lambda instance: cancelled(instance, "arrivals", "a1"), "no longer in the instance"),
    ],
)
def test_a_past_that_the_change_contradicts_is_told(day, change, reason):
    instance, old = day
    with pytest.raises(Stranded, match=reason) as caught:
        replanned(change(instance), old, now=7 * HOUR)
    assert list(caught.value.trains) == ["train a1"]


def test_a_train_with_nowhere_to_go_is_told(day):
    instance, old = day
    instance = closed(instance, "yard", 6 * HOUR + 60, 24 * HOUR)
    with pytest.raises(Stranded, match=r"train a1: at d1 06:00:10 it stands on P., and no way on was found"):
        replanned(instance, old, now=6 * HOUR + 10)


def test_a_train_to_come_gives_way_to_one_that_has_come_in():
    site = terminal(yard=1)
    site.arrive("a1", 6 * HOUR)
    site.depart("d1", 6 * HOUR + 600)
    site.arrive("a2", 7 * HOUR)
    instance, old = solved(site)
    assert old.schedules.keys() == {"train a1", "train a2"}
    new = replanned(cancelled(instance, "departures", "d1"), old, now=6 * HOUR + 60)
    assert new.schedules.keys() == {"train a1"}


def test_a_parked_train_steps_aside_while_its_yard_is_closed():
    site = terminal(workshops="D")
    site.arrive("a1", 6 * HOUR)
    instance, old = solved(site)
    parked = old.schedules["train a1"][-1].resource
    other = "yard" if parked == "shop D" else "shop D"
    instance = closed(closed(instance, parked, 9 * HOUR, 10 * HOUR), other, 12 * HOUR, 13 * HOUR)
    new = replanned(instance, old, now=8 * HOUR)
    stays = [event.resource for event in new.schedules["train a1"] if event.type is EventType.ENTER_RESOURCE]
    assert other in stays and stays[-1] == parked


def test_the_first_plan_is_saved_before_any_search(day):
    instance, old = day
    instance, saved = delayed(instance, "arrivals", "a2", 600), []
    with Run(Deadline(math.inf), save=saved.append) as run:
        replanner = Replanner(instance, old, run, Options(effort=Effort(iterations=0)), frozenset(), 200.0)
        result = replanner.run_from(0, may_bend=False)
    assert saved[0] == result.plan and changed(old, result.plan) == {"train a2"}


def test_rows_are_compared_without_their_lines():
    early, late = Event(5, EventType.ENTER_SYSTEM, "line", line=2), Event(9, EventType.EXIT_SYSTEM, "line")
    old, new = Plan({"t": (early, late)}), Plan({"t": (early._replace(line=None), late._replace(time=10))})
    assert History(old, 9).disturbed(new, frozenset()) == History(old, 10, {"t": 9}).disturbed(new, frozenset()) == []
    assert History(old, 10).disturbed(new, frozenset()) == History(old).disturbed(new, frozenset("t")) == ["t"]
    assert History(old, 6).disturbed(replace(new, schedules={}), frozenset()) == ["t"]


@needs_data
def test_every_case_is_mended_or_left_alone():
    cases = DATA / "roadef" / "cases"
    for row in csv.DictReader((cases / "expected.csv").read_text().splitlines(), delimiter=";"):
        case = cases / row["case"]
        instance, old = gare.read_instance(f"{case}.instance.csv"), gare.read_plan(f"{case}.plan.csv")
        new = replanned(instance, old, change_cost=1e6)
        assert (new == old) == (row["feasible"] == "yes"), row["case"]


@needs_data
def test_another_solvers_week_is_changed_only_round_a_closure():
    week = gare.read_instance(DATA / "roadef" / "sncf-week")
    old = gare.read_plan(DATA / "roadef" / "plans" / "sncf-week-262118.csv")
    instance = closed(week, "Platform9", parse_time("d3 06:00:00"), parse_time("d3 12:00:00"))
    hit = {train for violation in gare.check(instance, old).violations for train in violation.trains}
    new = replanned(instance, old, now=parse_time("d3 05:30:00"), change_cost=1e5)
    assert hit <= changed(old, new) and len(changed(old, new)) <= 2 * len(hit)
