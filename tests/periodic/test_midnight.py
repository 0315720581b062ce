"""How times past 24:00 and closures are read, and what is assumed of a train's type."""

import json

import pytest

from gare import InputError, periodic
from gare.io.times import parse_duration as at
from gare.periodic.model import Range, SectionClosure, Timetable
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
        SectionClosure(0, 1, at("23:00"), at("29:00")),
        SectionClosure(1, 2, at("22:00"), at("24:00")),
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
    ("hours", "start", "end", "once"),
    [
        ("10:45..11:30", "10:45", "11:30", False),
        ("23:00..29:00", "23:00", "29:00", False),
        ("0:00..24:00", "0:00", "24:00", False),
        ("d1 10:45..11:30", "10:45", "11:30", True),
        (" D2 10:45 - 11:30", "34:45", "35:30", True),
        ("34:45..35:30", "34:45", "35:30", True),
        ("d2 23:00..05:00", "47:00", "53:00", True),
        ("d2 22:00..d4 05:00", "46:00", "77:00", True),
        ("10:00..40:00", "10:00", "40:00", True),
    ],
)
def test_a_closure_may_name_its_day(tmp_path, hours, start, end, once):
    closures = periodic.make_problem(LINE, close=f"A..B@{hours}").existing.closures
    assert closures == (SectionClosure(0, 1, at(start), at(end), once),)
    periodic.write_timetable(LINE, Timetable((train(LINE, "x", DOWN, 0),), closures=closures), tmp_path / "t.csv")
    assert periodic.read_timetable(LINE, tmp_path / "t.csv").closures == closures


@pytest.mark.parametrize(
    ("hours", "cause"),
    [
        ("d0 10:00..11:00", "before the first day"),
        ("d3 10:00..d2 11:00", "ends before it starts"),
        ("d2 10:00", "closes nothing"),
        ("10:00..d2 11:00", "is not a time such as d1"),
        ("day 2 10:00..11:00", "is not a time such as d1"),
    ],
)
def test_a_bad_day(hours, cause):
    with pytest.raises(InputError, match=cause):
        periodic.make_problem(LINE, close=f"A..B@{hours}")


@pytest.mark.parametrize(
    ("version", "hours", "caught"),
    [
        ("1", "10:45..11:30", ["d1"]),
        ("1", "34:45..35:30", ["d2"]),
        ("2", "34:45..35:30", ["d2"]),
        ("2", "10:45..11:30", ["d1", "d2", "d3"]),
        (None, "10:45..11:30", ["d1", "d2", "d3"]),
    ],
)
def test_a_stored_closure_keeps_its_sense(tmp_path, version, hours, caught):
    rows = [f"d{n + 1},down,A,,{11 + 24 * n}:00 d{n + 1},down,B,{11 + 24 * n}:10," for n in range(3)]
    rows += [f",,,,,close,A..B@{hours}", f",,,,,version,{version}" if version else ""]
    (path := tmp_path / "t.csv").write_text(
        "\n".join(["train,direction,location,arrival,departure,setting,value", *" ".join(rows).split()])
    )
    line = make_line([2, 2], [600])
    stored = periodic.read_timetable(line, path)
    assert bool(periodic.check(line, stored).warnings) == (caught == ["d1"])
    periodic.write_timetable(line, stored, path)
    for timetable in (stored, periodic.read_timetable(line, path)):
        assert [one.trains[0] for one in periodic.check(line, timetable).violations] == caught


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
