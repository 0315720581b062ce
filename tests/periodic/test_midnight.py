"""Times past 24:00, and what is assumed of a train's type."""

import json
import re

import pytest

from gare import InputError, periodic
from gare.io.times import parse_duration as at
from gare.periodic.model import Closure, Range, Timetable
from tests.periodic.lines import DOWN, INVENTED, make_line, train
from tests.support import gare

LINE = make_line([2, 2, 2], [600, 600])


def read(tmp_path, rows, line=LINE):
    (path := tmp_path / "t.csv").write_text("\n".join(["train,direction,location,arrival,departure", *rows.split()]))
    return periodic.read_timetable(line, path)


def test_hours_run_into_the_next_day():
    problem = periodic.make_problem(LINE, window="23:50..00:10", close=["A..B@23:00..05:00", "B..C@22:00-0:00"])
    assert problem.request.series[DOWN].window == Range(at("23:50"), at("24:10"))
    assert problem.existing.closures == (
        Closure(0, 1, at("23:00"), at("29:00")),
        Closure(1, 2, at("22:00"), at("24:00")),
    )
    with pytest.raises(InputError, match="ends before it starts"):
        periodic.make_problem(LINE, window="30:00..25:00")


@pytest.mark.parametrize(
    ("rows", "journey"),
    [
        ("x,down,A,,23:55 x,down,B,00:05,00:05 x,down,C,00:15,", 1200),
        ("x,up,A,0:12, x,up,C,,23:48 x,up,B,23:58,0:02", 1440),
        ("x,down,A,,23:55 x,down,B,00:05,24:05 x,down,C,00:15,", 1200),
        ("x,down,A,,47:55 x,down,B,00:05,00:05 x,down,C,00:15,", 1200),
    ],
)
def test_a_train_wraps_at_midnight(tmp_path, rows, journey):
    verdict = periodic.check(LINE, read(tmp_path, rows))
    assert (verdict.violations, verdict.objective) == ((), journey)


def test_a_small_step_back_stays_a_mistake(tmp_path):
    timetable = read(tmp_path, "x,down,A,,8:00 x,down,B,8:10,8:05 x,down,C,8:15,")
    assert [one.message for one in periodic.check(LINE, timetable).violations] == ["x leaves B 300 s before it arrives"]


@pytest.mark.parametrize(
    ("start", "hours", "again"),
    [
        ("24:55", "00:30..04:00", "24:30:00..28:00:00"),
        ("72:21", "00:30..04:00", "72:30:00..76:00:00"),
        ("04:00", "23:00..05:00", "00:00:00..05:00:00"),
        ("24:20", "00:30..04:00", None),
        ("28:00", "00:30..04:00", None),
        ("01:00", "00:30..04:00", None),
        ("01:00", "24:30..28:00", None),
    ],
)
def test_a_closure_that_would_catch_a_train_on_another_day(start, hours, again):
    closures = periodic.make_problem(LINE, close=f"A..B@{hours}").existing.closures
    timetable = Timetable((train(LINE, "x", DOWN, at(start)),), closures=closures)
    warnings = periodic.check(LINE, timetable).warnings
    assert [warning.rpartition("@")[2] for warning in warnings] == ([again] if again else [])


def test_solve_warns_of_the_closure_and_the_advice_helps(tmp_path):
    (line := tmp_path / "line.csv").write_text(
        "from,to,tracks_in_from,tracks_in_to,line_tracks,run_s\nA,B,2,2,1,600\nB,C,2,2,1,600"
    )
    request = {"trains": 2, "frequency": 60, "window": "23:50..23:55", "close": "A..B@00:30..04:00"}
    options = (f"--{name}={value}" for name, value in request.items())
    done = gare("periodic", "solve", line, *options, "-o", tmp_path / "t.csv", "--json")
    (warning,) = json.loads(done.stdout)["warnings"]
    assert re.search(r"D2 runs there in those hours on day 2, at 24:5", warning)
    assert f"warning: {warning}" in done.stderr
    assert periodic.solve(periodic.make_problem(LINE, **request)).warnings == (warning,)
    assert (
        periodic.solve(periodic.make_problem(LINE, **request | {"close": warning.split()[-1]})).status == "infeasible"
    )


def test_the_type_taken_is_told(tmp_path):
    line = periodic.read_line(INVENTED)
    told = "no train type is given, so regional was taken; the line also has freight"
    for options, count in (({}, 1), ({"type_up": "freight"}, 1), ({"type": "regional"}, 0)):
        warnings = periodic.make_problem(line, **options).existing.assumptions
        assert [warning.startswith(told) for warning in warnings] == [True] * count
    assert not periodic.make_problem(line, type_down="freight", trains_up=0).existing.assumptions
    assert read(tmp_path, "x,down,Alderport,,8:00", line).assumptions[0].startswith(told)
    (path := tmp_path / "t.csv").write_text(
        "train,direction,location,arrival,departure,service,setting,value\n,,,,,7,slack,5"
    )
    assert periodic.read_timetable(line, path).assumptions == (f"{told}: add the setting type to service 7",)
    done = gare("periodic", "capacity", INVENTED, "-t", 0.1, "--json")
    assert told in done.stderr and json.loads(done.stdout)["types"] == {"down": "regional", "up": "regional"}
