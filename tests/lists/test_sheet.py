"""The three lists, as rows and as files."""

import csv
from datetime import timedelta

import pandas as pd
import pytest
from openpyxl import load_workbook
from typer.testing import CliRunner

import gare
from gare.errors import InputError
from gare.model import Fixed, Plan
from gare.replanning import read_changes
from tests.checker.station import Day
from tests.replanning.typed import changes_file
from tests.support import INSTANCES, app

HOME = INSTANCES / "brackwell"


def at(clock):
    return pd.to_timedelta(f"{clock}:00")


def saved(folder, instance, plan=None):
    plan = plan or gare.solve(instance, iterations=3000, workers=1).plan
    gare.write_instance(instance, folder / "day")
    gare.write_plan(plan, folder / "plan.csv")
    return plan


def sheet(folder, name, *options):
    words = ["sheet", folder / "day", folder / "plan.csv", "-o", folder / name, *options]
    CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
    return folder / name


@pytest.fixture(scope="module")
def brackwell(tmp_path_factory):
    folder, instance = tmp_path_factory.mktemp("brackwell"), gare.build(HOME / "station.toml", HOME / "timetable.csv")
    return folder, instance, saved(folder, instance)


def test_a_row_has_the_train_as_planned_and_as_run(brackwell):
    trains = pd.DataFrame(gare.sheet(*brackwell[1:])).set_index(["train", "event"])
    held = trains.loc["2H05", "departure"]
    assert (held.time, held.run_time, held.minutes_late, held.run_status) == (at("07:20"), at("07:22"), 2, "late")
    assert (held.line, held.run_route, held.run_platform) == ("Hills", "Platform 1 > Down Hills", "Platform 1")
    assert (held.run_units, held.turnaround, held.run_turnaround) == ("Train 2H04", "2H04", "2H04")
    assert trains.run_time.is_monotonic_increasing and (trains.minutes_late > 0).sum() == 1


def test_one_platform_for_a_period(brackwell):
    everything, rows = gare.sheet(*brackwell[1:]), gare.sheet(*brackwell[1:], platform=1, start="7:02", end="07:22")
    assert rows == [
        r for r in everything if r["run_platform"] == "Platform 1" and at("07:02") <= r["run_time"] <= at("07:22")
    ]
    assert [row["train"] for row in rows] == ["2H04", "2H05"]
    page = sheet(brackwell[0], "one.html", "--platform", "1", "--from", "7:10", "--to", "8:00").read_text("utf-8")
    assert "<h1>Platform 1, 07:10 to 08:00</h1>" in page and "due 07:20, 2 min late" in page
    assert "Train 2H04 stands here as the period begins: arrived as 2H04 at 07:02." in page


@pytest.mark.parametrize("name", ["again.csv", "again.xlsx"])
@pytest.mark.parametrize("source", ["brackwell", "alderport", "challenge"])
def test_the_platform_list_builds_the_same_traffic_again(tmp_path, name, source):
    home, rules = (
        HOME if source == "brackwell" else INSTANCES / "alderport",
        {"challenge": "challenge"}.get(source, "operating"),
    )
    instance = gare.build(home / "station.toml", home / "timetable.csv", rules=rules)
    saved(tmp_path, instance)
    again = gare.build(home / "station.toml", sheet(tmp_path, name), rules=rules)
    assert (again.arrivals, again.departures) == (instance.arrivals, instance.departures)
    assert (set(again.reuses), set(again.pins), again.warnings) == (
        set(instance.reuses),
        set(instance.pins),
        instance.warnings,
    )


def test_a_row_is_pinned_and_built_again(brackwell):
    path = sheet(brackwell[0], "pinned.csv")
    rows = list(csv.reader(path.read_text("utf-8").splitlines()))
    next(row for row in rows if row[0] == "2H05")[rows[1].index("pin")] = "time"
    path.write_text("\n".join(map(",".join, rows)), "utf-8")
    assert ("Dep 2H05", Fixed.TIME) in gare.build(HOME / "station.toml", path).pins


def busy_day():
    day = Day().arrive("a b", "06:00").split("a", "b", "06:01").go("b", "06:10", "Shed").maintain("b", "06:30", "D")
    return day.go("b", "08:00", "P1").join("a", "b", "08:05").depart("a b", "08:30")


def test_shunting_and_units():
    day = busy_day()
    tasks = [(r["task"], r["from"], r["to"], r["units"]) for r in gare.sheet(day.instance, day.plan, "shunting")]
    assert tasks == [
        ("uncouple", "P1", "P1", "a + b"),
        ("move", "P1", "Shed", "b"),
        ("maintenance (km)", "Shed", "Shed", "b"),
        ("move", "Shed", "P1", "b"),
        ("couple", "P1", "P1", "a + b"),
    ]
    stays = gare.sheet(day.instance, day.plan, "units", platform="Shed")
    assert [(r["track"], r["work"]) for r in stays] == [
        ("P1", "uncouple"),
        ("Shed", "maintenance (km)"),
        ("P1", "couple"),
    ]
    assert stays[0]["arrives_as"] and stays[2]["leaves_as"] and stays[2]["until"] == timedelta(hours=8.5)


def test_changes_show_against_the_timetable(brackwell, tmp_path):
    _, instance, plan = brackwell
    changes = read_changes(instance, changes_file(tmp_path, "delay,Arr 2H04,5 min", "cancel,Dep 2H07"))
    new = gare.replan(instance, plan, changes=changes, now="06:50", iterations=500, workers=1).plan
    rows = {row["train"]: row for row in gare.sheet(instance, new, changes=changes)}
    assert (rows["2H04"]["time"], rows["2H04"]["minutes_late"]) == (at("07:02"), 5)
    assert (rows["2H07"]["run_status"], rows["2H07"]["run_time"]) == ("cancelled", None)


def test_text_stays_text_and_times_are_times(tmp_path):
    (tmp_path / "trains.csv").write_text("train,event,time\n=1+1,arr,8:00\n1E05,dep,24:30\n<b>,arr,9:00\n007,dep,9:30")
    saved(tmp_path, gare.build(timetable=tmp_path / "trains.csv"))
    book = load_workbook(sheet(tmp_path, "all.xlsx", "--kind", "units"))
    assert (book.sheetnames, book.active.title) == (["platforms", "shunting", "units"], "units")
    assert {each.freeze_panes for each in book} == {"A2"}
    rows = list(book["platforms"].iter_rows(min_row=2))
    assert [(row[0].value, row[0].data_type) for row in rows] == [
        (name, "s") for name in ("=1&1", "<b>", "007", "1E05")
    ]
    assert rows[-1][3].value == timedelta(hours=24.5)
    assert "\n'=1&1,arrival" in sheet(tmp_path, "all.csv").read_text("utf-8")
    page = sheet(tmp_path, "all.html").read_text("utf-8")
    assert "<b>" not in page and "The layout is invented" in page


def test_a_broken_plan_is_listed_with_a_warning(tmp_path):
    day = busy_day().edit("b", "ExitResource", "Shed")
    saved(tmp_path, day.instance, day.plan)
    assert "cannot be run as it is" in sheet(tmp_path, "list.html", "--kind", "shunting").read_text("utf-8")
    assert {row["run_status"] for row in gare.sheet(day.instance, Plan({}))} == {"cancelled"}


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("list.pdf", (), "must end in .csv, .xlsx or .html"),
        ("plan.csv", (), "it is an input"),
        ("list.csv", ("--platform", "Bay"), "there is no platform"),
        ("list.csv", ("--from", "soon"), "--from: 'soon' is not a time"),
        ("list.csv", ("--from", "d1 9:00", "--to", "d1 8:00"), "--from is after --to"),
    ],
)
def test_bad_options(brackwell, name, options, cause):
    with pytest.raises(InputError, match=cause):
        sheet(brackwell[0], name, *options)
