"""Re-planning as a controller uses it: at the last minute, and with an answer whatever happened."""

from dataclasses import replace
from functools import cache
from random import Random

import pytest

import gare
from benchmarks.disruptions import KINDS, Incidents
from gare.io.tables import write_table
from gare.io.times import parse_time
from gare.model import EventType
from gare.replanning import Stranded, apply_changes, read_changes
from gare.replanning.hops import calls_made
from tests import support
from tests.replanning.disruptions import changed, rows
from tests.replanning.typed import PLAN, TINY, changes_file
from tests.support import INSTANCES

pytestmark = pytest.mark.filterwarnings("error")

STATION = """
format = "gare-station"
version = 1
[platforms]
"Track 1..4" = 200
[throats.West]
side_a = ["Hills x2"]
side_b = ["Track 1..4"]
[throats.East]
side_a = ["Track 1..4"]
side_b = ["Coast x2"]
[lines.Hills]
[lines.Coast]
[fleet]
Railcar = 120
"""
THROUGH = [f"{n},arrival,08:{4 * n:02},Hills\n{n},departure,08:{4 * n + 1:02},Coast" for n in range(4)]


def at(clock):
    return parse_time(f"d1 {clock}")


def solved(folder, station, timetable):
    assert support.gare("build", "--station", station, "--timetable", timetable, "-o", folder).returncode == 0
    instance = gare.read_instance(folder)
    return instance, gare.solve(instance, iterations=2000, workers=1).plan


@pytest.fixture(scope="module")
def halt(tmp_path_factory):
    """Four trains run through, four minutes apart from 08:00. One more turns round from 09:00 to 09:20."""
    folder = tmp_path_factory.mktemp("halt")
    (folder / "station.toml").write_text(STATION)
    turning = ["8,arrival,09:00,Hills", "9,departure,09:20,Hills"]
    (folder / "timetable.csv").write_text("\n".join(["train,event,time,line", *THROUGH, *turning]))
    return solved(folder / "instance", folder / "station.toml", folder / "timetable.csv")


@pytest.fixture(scope="module")
def brackwell(tmp_path_factory):
    home = INSTANCES / "brackwell"
    return solved(tmp_path_factory.mktemp("brackwell") / "day", home / "station.toml", home / "timetable.csv")


@pytest.fixture
def replan(tmp_path):
    """The result, which `check` must accept under the same changes, and in which only `overridden` has another past."""

    def replan(case, now, *changes, overridden=(), **options):
        instance, old = case
        given = read_changes(instance, changes_file(tmp_path, *changes))
        result = gare.replan(instance, old, changes=given, now=now, iterations=600, workers=1, **options)
        assert gare.check(apply_changes(instance, given), result.plan).violations == ()
        differing = (
            train
            for train in changed(old, result.plan)
            if rows(old, train, at(now)) != rows(result.plan, train, at(now))
        )
        assert set(differing) == set(overridden)
        return result

    return replan


def call(plan, name):
    """Its time and its platform."""
    event = calls_made(plan)[name].event
    return event.time, event.resource


def exits(plan, train, resource):
    return [e.time for e in plan.schedules[train] if e.type is EventType.EXIT_RESOURCE and e.resource == resource]


def test_a_late_through_train_runs_late_and_passes_its_delay_on(halt, replan):
    result = replan(halt, "07:50", "delay,Train 0,1 min")
    platform = call(halt[1], "Arr 0")[1]
    assert [call(result.plan, name) for name in ("Arr 0", "Dep 0")] == [
        (at("08:01"), platform),
        (at("08:02"), platform),
    ]
    assert [(each.id, each.seconds) for each in result.changed.knock_on] == [("Dep 0", 60)]


def test_a_closed_throat_holds_trains_beyond_max_hold_and_cancels_none(halt, replan):
    result = replan(halt, "07:55", "close,West,,07:58,08:28")
    assert result.verdict.summary.cancelled == 0
    times = [call(result.plan, f"Arr {n}")[0] for n in range(4)]
    assert times == sorted(times) and at("08:28") < times[0] <= at("08:30")
    assert result.changed.knock_on_seconds == sum(each.seconds for each in result.changed.knock_on) > 8 * 15 * 60


def test_max_hold_still_binds_before_anything_went_wrong(halt, replan, tmp_path):
    held = replan(halt, "07:55", "close,West,,07:58,08:28").plan
    evening = apply_changes(halt[0], read_changes(halt[0], changes_file(tmp_path, "delay,Arr 8,1 min")))
    assert any(each.rule == "O3" and "Arr 0" in each.message for each in gare.check(evening, held).violations)


@pytest.mark.parametrize("seed", range(4))
def test_a_minute_late_at_an_empty_station_keeps_its_platform(halt, replan, seed):
    result = replan(halt, "08:50", "delay,Arr 8,1 min", seed=seed)
    assert call(result.plan, "Arr 8") == (at("09:01"), call(halt[1], "Arr 8")[1])
    assert call(result.plan, "Dep 9") == call(halt[1], "Dep 9")


def test_a_platform_is_dearer_to_change_the_nearer_it_is(halt, replan):
    """Closed until just after the train is due: it waits if it is about to come, and goes elsewhere if told early."""
    instance, old = halt
    cheap = replace(instance, parameters=replace(instance.parameters, platform_cost=0)), old
    row = f"close,{call(old, 'Arr 8')[1]},,08:58:30,09:04"
    assert call(replan(cheap, "08:57", row).plan, "Arr 8") == (at("09:04"), call(old, "Arr 8")[1])
    assert call(replan(cheap, "03:00", row).plan, "Arr 8")[0] == at("09:00")


@pytest.mark.parametrize(("name", "now"), [("Arr 8", "09:02"), ("Dep 9", "09:22")])
def test_a_delay_that_is_reported_late_overrides_what_was_expected(halt, replan, name, now):
    time, platform = call(halt[1], name)
    result = replan(halt, now, f"delay,{name},10 min", overridden=["Train 8"])
    assert call(result.plan, name) == (time + 600, platform)


def test_a_unit_whose_departure_is_cancelled_as_it_stands_ready_is_split_off(replan):
    result = replan((TINY, PLAN), "16:50", "cancel,Dep4")
    assert call(result.plan, "Dep3") == call(PLAN, "Dep3")
    assert exits(result.plan, "Train2", "Platform1")[-1] < at("17:00")


@pytest.mark.parametrize(("now", "minutes"), [("16:50", 25), ("16:55", 5)])
def test_a_coupled_departure_that_is_late_waits(replan, now, minutes):
    result = replan((TINY, PLAN), now, f"delay,Evening,{minutes} min")
    assert [call(result.plan, name) for name in ("Dep3", "Dep4")] == [(at("17:00") + 60 * minutes, "Platform1")] * 2
    assert [each.what for each in result.changed.trains] == [("times",)] * 2


def test_a_stay_that_no_change_forces_is_still_too_long(tmp_path):
    short = replace(TINY, departures={**TINY.departures, "Dep1": replace(TINY.departures["Dep1"], max_dwell=60)})
    late = apply_changes(short, read_changes(short, changes_file(tmp_path, "delay,Evening,0 s")))
    assert [each.rule for each in gare.check(late, PLAN).violations] == ["4.3.3"]


def test_a_train_in_the_first_track_group_is_sent_to_another_platform(replan):
    result = replan((TINY, PLAN), "07:27:10", "close,Platform2,,07:27:10,09:00")
    assert call(result.plan, "Arr1") == (at("07:30"), "Platform1") and result.verdict.departures == 4


def test_a_train_that_cannot_be_turned_aside_comes_in_and_leaves_again(replan):
    result = replan((TINY, PLAN), "07:27:10", "close,Platform2,,07:27:10,09:00", "close,Platform1,,07:27:10,07:36")
    assert call(result.plan, "Arr1") == (at("07:30"), "Platform2")
    assert exits(result.plan, "Train1", "Platform2")[0] <= at("07:35")


def test_a_train_leaves_a_track_that_closes_under_it(replan):
    result = replan((TINY, PLAN), "07:32", "close,Platform2,,07:32,09:00")
    assert exits(result.plan, "Train1", "Platform2")[0] <= at("07:35")
    assert call(result.plan, "Dep2") == (at("07:50"), "Platform1")


def test_a_train_that_cannot_leave_stays_shut_in(replan):
    result = replan((TINY, PLAN), "07:32", "close,Platform2,,07:32,09:00", "close,Throat,,07:32,09:00")
    assert at("09:00") <= exits(result.plan, "Train1", "Platform2")[0] <= at("09:15")


def test_a_move_that_has_begun_crosses_a_throat_that_closes(replan):
    result = replan((TINY, PLAN), "07:27:10", "close,Throat,,07:27:10,07:45")
    assert rows(result.plan, "Train1") == rows(PLAN, "Train1")


def test_a_second_delay_is_planned_from_the_first(halt, replan):
    first = replan(halt, "08:50", "delay,Arr 8,30 min")
    second = replan((halt[0], first.plan), "08:55", "delay,Arr 8,30 min", "delay,Arr 8,5 min")
    assert call(first.plan, "Dep 9")[0] > at("09:30")
    assert (call(second.plan, "Arr 8")[0], call(second.plan, "Dep 9")[0]) == (at("09:05"), at("09:20"))


def test_a_train_is_put_on_a_platform(halt, replan):
    other = "Track 1" if call(halt[1], "Arr 8")[1] != "Track 1" else "Track 2"
    assert call(replan(halt, "08:50", f"platform,Train 8,{other}").plan, "Arr 8") == (at("09:00"), other)


def test_an_arrival_forms_the_departure_that_it_is_told_to(replan):
    result = replan((TINY, PLAN), "10:00", "form,Arr2,Dep3")
    assert [calls_made(result.plan)[name].train for name in ("Dep3", "Dep4")] == ["Train2", "Train3"]


def test_an_added_train_runs(halt, replan):
    result = replan(halt, "08:30", "add,Special,Arr 8,,09:05", "add,Return,Dep 9,,09:40")
    assert (call(result.plan, "Special")[0], call(result.plan, "Return")[0]) == (at("09:05"), at("09:40"))
    assert changed(halt[1], result.plan) == {"Special"}


def test_a_failed_unit_stays_where_it_stands_until_it_is_mended(halt, replan):
    platform = call(halt[1], "Arr 8")[1]
    for_good = replan(halt, "09:10", "fail,Train 8,,09:10")
    assert exits(for_good.plan, "Train 8", platform) == [halt[0].horizon_end]
    assert call(replan(halt, "09:10", "fail,Train 8,,09:10,09:50").plan, "Dep 9") == (at("09:50"), platform)


def test_a_failure_to_come_finds_the_unit_where_the_plan_has_it(replan):
    result = replan((TINY, PLAN), "07:00", "fail,Train1,,07:40,08:30")
    assert call(result.plan, "Arr1") == call(PLAN, "Arr1") and exits(result.plan, "Train1", "Platform2")[0] >= at(
        "08:30"
    )


def test_orders_that_contradict_each_other_leave_no_plan(halt, replan):
    with pytest.raises(Stranded, match="no way was found to carry out its order"):
        replan(halt, "08:50", "platform,Arr 8,Track 1", "platform,Dep 9,Track 2")


@cache
def day():
    instance = gare.read_instance(INSTANCES / "day")
    return instance, gare.solve(instance, iterations=2000, workers=1).plan


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("may_hold", [False, True])
def test_a_day_of_disruptions_always_has_a_plan(brackwell, tmp_path, may_hold, seed):
    (instance, plan), random = brackwell if may_hold else day(), Random(seed)
    instance = replace(instance, pins=())  # a train whose time is pinned cannot be held
    times = sorted(arrival.time for arrival in instance.arrivals.values())
    step, now, told, current, struck = (times[-1] - times[0]) // len(KINDS), times[0], [], instance, 0
    for number, kind in enumerate(random.sample(KINDS, len(KINDS)), 1):
        if (incident := Incidents(current, plan, random).draw(kind, now, times[0] + number * step)) is None:
            continue
        now, told, struck = incident.now, told + incident.rows, struck + 1
        write_table(tmp_path / "changes.csv", ("change", "id", "value", "from", "to"), told)
        changes = read_changes(instance, tmp_path / "changes.csv")
        result = gare.replan(instance, plan, changes=changes, now=now, iterations=300, workers=1)
        current, plan = apply_changes(instance, changes), result.plan
        assert gare.check(current, plan).feasible
        assert kind == "reported late" or all(each.time >= now for each in result.changed.trains)
        assert not (may_hold and kind in KINDS[:6] and any(result.changed.lost)), incident
    assert struck >= 10
