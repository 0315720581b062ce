import pytest

from gare import solve
from gare.model import DAY, Kind
from tests.builder.cases import STATION, built, faults_of, from_rows

HEADER = "train,event,time,line,platform,units,turnaround\n"
both_rules = pytest.mark.parametrize("is_operating", [True, False])


def test_a_turnaround_of_two_units_is_solved_as_planned(tmp_path):
    traffic = from_rows(tmp_path, HEADER + "=1+2,arrival,8:00,Upton,2,2,7\n7,Departure,08:25,Hills,P2,,\n")
    instance, warnings = built(tmp_path, traffic, STATION)
    assert instance.reuses == (("Arr =1&2/1", "Dep 7/1"), ("Arr =1&2/2", "Dep 7/2"))
    assert list(instance.joint_departures.values()) == [("Dep 7/1", "Dep 7/2")]
    assert {call.preferred_platforms for call in instance.arrivals.values()} == {frozenset(["P2"])}
    assert (warnings, solve(instance, iterations=200, workers=1).verdict.objective) == ([], 0)


@both_rules
def test_a_train_that_runs_through_makes_a_through_station(tmp_path, is_operating):
    instance, _ = built(
        tmp_path, from_rows(tmp_path, HEADER + "5,arr,23:59,Up\n5,dep,24:01,Down\n"), None, is_operating
    )
    arrival, departure = instance.arrivals["Arr 5"], instance.departures["Dep 5"]
    assert (instance.parameters.days, departure.time) == (2, DAY + 60)
    assert arrival.ideal_dwell + departure.ideal_dwell == 120
    assert is_operating or arrival.max_dwell == 120
    assert {gate.side for gate in instance.site.gates if gate.resource == "Platform 1"} == {"A", "B"}
    assert solve(instance, iterations=200, workers=1).verdict.objective == 0


@both_rules
def test_there_are_units_to_start_the_day_even_at_midnight(tmp_path, is_operating):
    rows = "1,dep,00:01,,4\n2,dep,05:00\n3,dep,05:10\n4,arr,06:00\n5,dep,07:00\n"
    instance, warnings = built(tmp_path, from_rows(tmp_path, HEADER + rows), None, is_operating)
    kinds = [instance.site.resources[train.resource].kind for train in instance.initial_trains.values()]
    assert kinds == [Kind.PLATFORM] + [Kind.YARD] * 3
    assert ["solve needs --no-strict to run them: " in each for each in warnings] == [True] * (not is_operating)
    assert solve(instance, iterations=500, workers=1, strict=is_operating).verdict.departures == 4


def test_a_strict_plan_takes_in_an_arrival_just_before_midnight(tmp_path):
    instance, _ = built(tmp_path, from_rows(tmp_path, HEADER + "1,dep,06:00\n2,arr,23:58\n"), None, False)
    assert solve(instance, iterations=200, workers=1).verdict.costs["uncovered"] == 0


def test_services_choose_lines_and_types(tmp_path):
    station = STATION.replace('towards = ["Upton"]', 'services = ["Fast"]').replace('towards = ["Downton"]', "")
    station += "Arrow = { length = 150, services = 'Fast', units = 2 }"
    rows = "train,event,time,service,km,km_left\n1,arr,8:00,fast,100,\n2,arr,9:00,Slow,,30\n3,dep,10:00,Slow,12.5,\n"
    instance, _ = built(tmp_path, from_rows(tmp_path, rows), station)
    assert [(a.id, a.sequence, a.category, a.dbm) for a in instance.arrivals.values()] == [
        ("Arr 1/1", "From Hills", "Arrow", 1400),
        ("Arr 1/2", "From Hills", "Arrow", 1400),
        ("Arr 2", "From Sea", "Unit", 30),
    ]
    assert (instance.departures["Dep 3"].categories, instance.departures["Dep 3"].required_dbm) == ({"Unit"}, 13)
    instance, _ = built(
        tmp_path, from_rows(tmp_path, rows), station.replace("[platforms]", "leave_out = 'Fast'\n[platforms]")
    )
    assert list(instance.arrivals) == ["Arr 2"]


def test_a_train_takes_the_way_to_its_platform(tmp_path):
    station = STATION.replace('side_b = ["P1..3"]', 'side_b = ["P1..2", "Low"]')
    station += '[throats.Low]\nside_a = "West"\nside_b = "P3"'
    instance, _ = built(tmp_path, from_rows(tmp_path, HEADER + "1,arr,8:00,Hills,3\n2,arr,9:00,Hills\n"), station)
    assert [instance.site.sequences[a.sequence] for a in instance.arrivals.values()] == [("West", "Low"), ("West",)]


def test_what_will_spoil_the_plan_is_told(tmp_path):
    rows = "1,arr,8:00,Sea,9,,2\n2,dep,8:02,Sea\n3,dep,9:00,Sea,,4\n4,arr,0:00,Sea\n"
    _, warnings = built(tmp_path, from_rows(tmp_path, HEADER + rows), STATION + "[start]", False)
    assert [warning.partition(";")[0] for warning in warnings] == [
        "the station has no platform 9",
        "these trains reach no platform that takes them: 3",
        "these trains have less than revTime to reverse: 2",
        "these trains would have to enter the station before d1 00:00:00: 4",
        "the departures need about 3 units at the start, and there are 0",
    ]


@pytest.mark.parametrize(
    ("place", "cause"), [("", "could take any of the lines Hills, Sea"), ("Moon", "no line takes")]
)
def test_a_train_needs_one_line(tmp_path, place, cause):
    (fault,) = faults_of(built, tmp_path, from_rows(tmp_path, f"{HEADER}1,arr,8:00,Sea\n2,arr,9:00,{place}\n"), STATION)
    assert fault.line == 3 and cause in fault.cause


def test_as_a_spreadsheet_saves_it(tmp_path):
    rows = "gare-traffic;1;;\nTime;Train;Event;Day;Platform\n"
    rows += "1:05 PM;101,0;Arr.;2026-06-30;2,0\n7:00;1,02E+02;D;2026/07/01;\n"
    calls = from_rows(tmp_path, rows).calls
    assert [(c.train, c.time, c.platform) for c in calls] == [("101", 47_100, "2"), ("102", DAY + 25_200, "")]


@pytest.mark.parametrize(
    ("rows", "line", "cause"),
    [
        ("gare-traffic,3\n" + HEADER + "1,arr,8:00", 1, "unknown version '3'"),
        (HEADER + "1,stop,8:00", 2, "neither arrival nor departure"),
        (HEADER + "1,arr,8.30", 2, "is not a time"),
        (HEADER + "#REF!,arr,8:30", 2, "a spreadsheet's error"),
        (HEADER + "1,arr,8:00\n1,arr,9:00", 3, "also on line 2"),
        (HEADER + "1,arr,8:00,,,,2\n2,dep,7:00", 2, "no departure after"),
        (HEADER + "1,arr,8:00,,,,3\n2,arr,8:10,,,,3\n3,dep,9:00", 3, "already turns round"),
        (HEADER + "1,dep,00:01\n1,arr,23:59", 2, "after midnight"),
        ("train,event,time,day\n1,arr,8:00,03/06/2026", 2, "nor a date"),
        ("train,event,time,day\n1,arr,d2 8:00,1", 2, "different days"),
    ],
)
def test_a_fault_has_its_line_and_cause(tmp_path, rows, line, cause):
    (fault,) = faults_of(from_rows, tmp_path, rows)
    assert fault.line == line and cause in fault.cause
