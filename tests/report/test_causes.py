"""Each cause, on a small day built to have it. `tests/checker/station.py` draws the site."""

from dataclasses import replace

import pytest

from gare import check, read_instance, read_plan, solve, write_plan
from gare.checker.replay import replay_plan
from gare.io.times import parse_duration as at
from gare.model import DAY, ImposedMove, ImposedStay, Plan
from gare.report import Cause, explain
from gare.report.causes.access import Access
from gare.report.causes.explainer import diagnose
from gare.runtime.deadline import Deadline
from tests.checker.station import HOUR, Day, gate
from tests.support import DATA, INSTANCES, needs_data

STOPS = ("Loop", "Spur", "Yard", "Far", "Shed", "Wash")


def station(**parameters):
    return Day(**{"max_dwell": 600} | parameters).change("Line", headway=120)


def wanted(day, name, time, **fields):
    """Add the departure `out-NAME`, with no train."""
    other = Day().arrive(name, "00:10").depart(name, time, **{"max_dwell": HOUR} | fields)
    day.departures |= other.departures
    return day


def cancelled(day, name, time, **fields):
    """Add the arrival `in-NAME`, and leave its train out."""
    del day.arrive(name, time, **{"max_dwell": HOUR} | fields).events[name]
    return day


def why(day, name):
    assert day.verdict.feasible, day.verdict.violations
    (found,) = explain(day.instance, day.plan, [name]).explanations
    return found


def verdict(day, name):
    found = why(day, name)
    return found.cause, found.any_plan


def test_no_train_of_the_category_exists():
    day = wanted(station().start("a", "Yard"), "x", "09:00", categories=frozenset({"Diesel"}))
    assert verdict(day, "out-x") == (Cause.TRAIN, True)


def test_the_only_train_comes_too_late():
    assert verdict(wanted(cancelled(station(), "a", "09:30"), "x", "09:00"), "out-x") == (Cause.TRAIN, True)


def test_the_only_train_has_another_departure():
    day = wanted(station().arrive("a", "08:00").depart("a", "08:20"), "x", "09:00")
    assert verdict(day, "out-x") == (Cause.TRAIN, False)


def test_a_link_could_bring_the_category_so_nothing_is_proved():
    day = station().arrive("a", "06:00").depart("a", "06:20")
    cancelled(day, "b", "08:00", linked_departure="out-a")
    wanted(day, "x", "09:00", categories=frozenset({"Diesel"}))
    assert verdict(day, "out-x") == (Cause.TRAIN, False)


@pytest.mark.parametrize(
    ("day", "needs", "reason"),
    [
        (station(max_maintenances=0), {"required_dbm": 900}, "maxMaint is 0"),
        (station(), {"required_dbm": 1001}, "does not give Short that much"),
        (station().change("Shed", length=10), {"required_dbm": 900}, "no type D facility"),
        (station().change("Wash", categories=frozenset()), {"required_tbm": 9 * HOUR}, "no type T facility"),
    ],
)
def test_too_worn_in_any_plan(day, needs, reason):
    found = why(wanted(day.start("a", "Yard"), "x", "09:00", **needs), "out-x")
    assert (found.cause, found.any_plan) == (Cause.MAINTENANCE, True)
    assert reason in found.detail


def test_too_few_km_and_no_time_for_maintenance():
    found = why(wanted(cancelled(station(), "a", "08:30"), "x", "09:00", required_dbm=900), "out-x")
    assert (found.cause, found.any_plan) == (Cause.MAINTENANCE, True)
    assert "no time" in found.detail


@pytest.mark.parametrize(("slots", "cause"), [(1, Cause.MAINTENANCE), (2, Cause.NONE)])
def test_too_few_km_and_the_last_slot_is_taken(slots, cause):
    day = station(max_maintenances=slots).start("a", "Yard").start("b", "Shed")
    day.maintain("b", "00:10", "D").go("b", "02:00", "P1").depart("b", "02:11")
    found = why(wanted(day, "x", "09:00", required_dbm=900), "out-x")
    assert (found.cause, found.any_plan, found.trains) == (cause, False, ("a",))
    assert ("maxMaint allows on day 1" if slots == 1 else "Shed") in found.detail


def test_too_few_km_and_the_facility_is_closed():
    day = wanted(station().start("a", "Yard"), "x", "09:00", required_dbm=900)
    day.imposed_stays.append(ImposedStay("Shed", 0, DAY))
    found = why(day, "out-x")
    assert (found.cause, found.any_plan) == (Cause.MAINTENANCE, False)
    assert "free facility" in found.detail


@pytest.mark.parametrize(
    ("origin", "destination", "time", "cause"),
    [
        ("B2", "A1", "09:01:59", Cause.SEQUENCE),  # following: hwTime
        ("B2", "A1", "09:02:00", Cause.NONE),
        ("A1", "B2", "08:57:01", Cause.SEQUENCE),  # opposing: trTime + hwTime
        ("A1", "B2", "08:57:00", Cause.NONE),
        ("A2", "B2", "09:00:00", Cause.NONE),  # alongside
    ],
)
def test_an_imposed_move_across_the_sequence(origin, destination, time, cause):
    day = wanted(station().start("a", "Yard"), "x", "09:00")
    day.imposed_moves.append(ImposedMove(gate("Line", origin), gate("Line", destination), at(time)))
    found = why(day, "out-x")
    assert (found.cause, found.any_plan) == (cause, cause is Cause.SEQUENCE)
    if cause is Cause.SEQUENCE:
        assert found.resources == ("Line",)
        assert f"an imposed move ({origin} to {destination} at d1 {time})" in found.detail


def test_a_train_and_an_imposed_move_block_a_sequence_together_and_a_bystander_is_not_named():
    day = cancelled(station().arrive("b", "08:40").depart("b", "08:57"), "a", "09:00")
    day.imposed_moves.append(ImposedMove(gate("Line", "A2"), gate("Line", "B2"), at("09:00")))
    day.imposed_moves.append(ImposedMove(gate("Line", "A9"), gate("Line", "B9"), at("08:59")))
    found = why(day, "in-a")
    assert (found.cause, found.any_plan, found.trains, found.resources) == (Cause.SEQUENCE, False, ("b",), ("Line",))
    assert "A2 to B2" in found.detail and "A9" not in found.detail
    assert explain(day.instance, day.plan).bottlenecks() == [("Line", 1)]


def test_every_platform_is_closed():
    day = cancelled(station(), "a", "09:00")
    day.imposed_stays += [ImposedStay(name, at("09:00:59"), at("10:00")) for name in ("P1", "P2")]
    assert verdict(day, "in-a") == (Cause.PLATFORM, True)


def test_every_platform_is_too_short():
    day = cancelled(station().change("P1", length=100).change("P2", length=100), "a", "09:00", category="Long")
    assert verdict(day, "in-a") == (Cause.PLATFORM, True)


def test_every_platform_is_taken():
    day = station().change("P1", length=60).change("P2", length=60)
    day.arrive("b", "08:30", "P1").depart("b", "09:30").arrive("c", "08:40", "P2").depart("c", "09:40")
    found = why(cancelled(day, "a", "09:00"), "in-a")
    assert (found.cause, found.any_plan, found.trains) == (Cause.PLATFORM, False, ("b", "c"))


def test_an_arrival_that_would_enter_before_the_horizon():
    assert verdict(cancelled(station(), "a", "00:00:59"), "in-a") == (Cause.HORIZON, True)
    assert verdict(cancelled(station(), "a", "00:01:00"), "in-a") == (Cause.NONE, False)


def test_no_way_to_park():
    day = wanted(cancelled(station(), "a", "06:00"), "x", "18:00")
    assert verdict(day, "in-a") == verdict(day, "out-x") == (Cause.NONE, False)
    day.imposed_stays += [ImposedStay(name, at("10:00"), at("14:00"), 8) for name in STOPS]
    assert verdict(day, "in-a") == verdict(day, "out-x") == (Cause.PARKING, False)
    assert "0 of the 6 places" in why(day, "in-a").detail


def test_a_worn_train_that_could_not_wait_anyway_is_not_blamed_on_maintenance():
    day = wanted(cancelled(station(), "a", "06:00"), "x", "18:00", required_dbm=900)
    day.imposed_stays += [ImposedStay(name, at("10:00"), at("14:00"), 8) for name in STOPS]
    assert verdict(day, "out-x") == (Cause.PARKING, False)


@pytest.mark.parametrize(("junction_time", "cause"), [(300, Cause.NONE), (2 * HOUR, Cause.COUPLING)])
def test_no_time_to_couple(junction_time, cause):
    day = station(junction_time=junction_time).start("b", "Yard").arrive("a", "08:20").depart("a", "09:00", joint="j")
    wanted(day, "x", "09:00", joint="j").joint_departures["j"] = ("out-a", "out-x")
    assert verdict(day, "out-x") == (cause, False)


@pytest.mark.parametrize(("disjunction_time", "cause"), [(240, Cause.NONE), (HOUR, Cause.COUPLING)])
def test_no_time_to_split(disjunction_time, cause):
    day = station(disjunction_time=disjunction_time).arrive("a b", "08:30").depart("a", "09:00")
    del day.events["b"]
    assert verdict(day, "in-b") == (cause, False)


def test_covering_it_would_send_back_a_unit_too_worn_for_its_next_trip():
    day = wanted(station().start("a", "Yard", dbm=150), "x", "06:00")
    day.arrive("b", "12:00", linked_departure="out-x").depart("b", "12:20")
    found = why(day, "out-x")
    assert (found.cause, found.any_plan) == (Cause.LINK, False)
    assert "out-b" in found.detail


def test_covering_it_costs_more_than_it_saves():
    day = station(uncovered_cost=10).start("a", "Yard")
    assert verdict(wanted(day, "x", "09:00", preferred_platforms=frozenset()), "out-x") == (Cause.COST, False)


def test_the_saving_is_the_checkers():
    day = station().arrive("a", "08:00").depart("a", "08:15")
    saving = check(day.instance, Plan({})).objective - day.verdict.objective
    (found,) = explain(day.instance, Plan({}), ["out-a"]).explanations
    assert found.detail == f"a can cover it, by P1, which saves {float(saving):,.2f}."


def test_a_maintenance_type_in_lower_case_is_read_as_the_checker_reads_it(tmp_path):
    day = wanted(station().start("a", "Shed").maintain("a", "01:00", "d"), "x", "09:00")
    day.edit("a", "EndMaintenance", "Shed", time=2 * HOUR)
    assert explain(day.instance, day.plan).caveats  # only the reader mends letter case
    write_plan(day.plan, tmp_path / "plan.csv")
    plan = read_plan(tmp_path / "plan.csv")
    assert check(day.instance, plan).feasible
    (found,) = explain(day.instance, plan, ["out-x"]).explanations
    assert (found.cause, found.any_plan) == (Cause.NONE, False)


def test_an_unused_initial_train():
    day = station().start("a", "Yard")
    del day.events["a"]
    assert (why(day, "a").kind, why(day, "a").cause) == ("initial train", Cause.NONE)


def test_an_infeasible_plan_is_examined_without_its_offenders():
    day = wanted(station().start("a", "Yard").arrive("b", "07:00").depart("b", "07:00:10"), "x", "09:00")
    diagnosis = explain(day.instance, day.plan)
    assert [(each.id, each.cause) for each in diagnosis.explanations] == [("out-x", Cause.NONE)]
    assert "without the 1 train at fault" in diagnosis.caveats[0]


def test_what_the_deadline_leaves_out_is_said_to_be_so():
    day = wanted(station().start("a", "Yard"), "x", "09:00")
    (found,) = diagnose(replay_plan(day.instance, day.plan), day.verdict, Deadline(0)).explanations
    assert (found.cause, found.any_plan) == (Cause.UNKNOWN, False)


def assert_no_proof_is_refuted(instance, plan):
    """Whatever some feasible plan covers is never said to be impossible."""
    replay = replay_plan(instance, plan)
    served = {*replay.covering, *(visit.origin.id for visit in replay.visits.values())}
    proved = {each.id for each in explain(instance, Plan({})).explanations if each.any_plan}
    assert proved and served and not proved & served


def test_proofs_stand_against_the_solver():
    instance = read_instance(INSTANCES / "day")
    morning = {
        kind: {key: replace(call, joint=None) for key, call in getattr(instance, kind).items() if call.time < 8 * HOUR}
        for kind in ("arrivals", "departures")
    }
    shifted = tuple(move._replace(time=5 * HOUR + move.time // 8) for move in instance.imposed_moves)
    instance = replace(instance, **morning, joint_arrivals={}, joint_departures={}, reuses=(), imposed_moves=shifted)
    assert_no_proof_is_refuted(instance, solve(instance, iterations=300, workers=1).plan)


@needs_data
def test_on_real_data_no_covered_call_is_found_obstructed_by_the_other_trains():
    instance = read_instance(DATA / "roadef" / "sncf-week")
    replay = replay_plan(instance, read_plan(DATA / "roadef" / "plans" / "sncf-week-262118.csv"))
    site = Access(instance, replay)
    moves, uses = site.throats.moves, site.uses
    for visit in list(replay.visits.values())[:300]:
        site.throats.moves = {group: [m for m in own if visit.train not in m.trains] for group, own in moves.items()}
        site.uses = uses.copy()
        site.uses.update({name: [use for use in own if use.train != visit.train] for name, own in uses.items()})
        for call in filter(None, (visit.arrival, visit.departure)):
            assert site.obstacle(call, [visit.unit.category.id]) is None
