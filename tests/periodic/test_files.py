import random
import re
from dataclasses import replace

import pytest

from gare import InputError, periodic
from gare.periodic.io.running_map import write_running_map
from gare.periodic.model import Location, Range, SectionClosure
from tests.periodic.lines import DOWN, INVENTED, UP, make_line

HEADER = "from,to,tracks_in_from,tracks_in_to,line_tracks"
LINE = f"""{HEADER},run_s,run_slow_down_s,run_slow_up_s
Aé,B-1,2,2,1,600,700,710
B-1,C,2,1,1,200,250,260
C,D,1,2,1,300,350,360
"""


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (path := tmp_path / "file.csv").write_bytes(text.encode(encoding))
        return path

    return save


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    """The line, a timetable, and its text."""
    (path := tmp_path_factory.mktemp("periodic") / "file.csv").write_text(LINE, encoding="utf-8")
    line = periodic.read_line(path)
    options = {
        "frequency": "40..2450s",
        "stop": "C=0.5",
        "type_up": "slow",
        "slack": "30.5",
        "close": "Aé-B-1@3:00-4:00",
    }
    timetable = periodic.solve(periodic.make_problem(line, trains=2, **options)).timetable
    periodic.write_timetable(line, timetable, path)
    return line, timetable, path.read_text(encoding="utf-8")


def facts(timetable):
    times = {(one.name, one.type, name): call[:2] for one in timetable.trains for name, call in one.calls.items()}
    return replace(timetable, trains=(), notes=None), times


def test_line(saved):
    line = periodic.read_line(saved(LINE))
    assert (line.types, line.running_time(1, "slow", UP), line.running_time(1, "standard", UP)) == (
        ("standard", "slow"),
        260,
        200,
    )
    assert [line.is_halt(k) for k in range(4)] == [False, False, True, False]


def test_the_example_has_the_size_of_the_papers_line():
    line = periodic.read_line(INVENTED)
    assert (len(line.locations), sum(map(line.is_halt, line.inner))) == (40, 17)


SPREADSHEETS = [
    (lambda text: text, "utf-8"),
    (lambda text: text.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
    (lambda text: "Title\n\n" + text.replace(",", " ; ").replace("30.5", "30,5") + ";;;\n", "cp1252"),
    (
        lambda text: text.replace("\n", "\n\n").replace("from", "FROM").replace("run_slow_up_s", "Run Slow Up (s)"),
        "utf-8-sig",
    ),
    (lambda text: "\n".join(",".join(f'"{cell}"' for cell in row.split(",")[::-1]) for row in text.split()), "utf-8"),
    (lambda text: re.sub(r",0(\d:\d\d):00,", r",\1,", text), "utf-8"),
]


@pytest.mark.parametrize(("change", "encoding"), SPREADSHEETS)
def test_files_through_a_spreadsheet(saved, solved, change, encoding):
    line, timetable, text = solved
    assert periodic.read_line(saved(change(LINE), encoding)) == line
    assert facts(periodic.read_timetable(line, saved(change(text), encoding))) == facts(timetable)


def test_rows_may_be_sorted(saved, solved):
    line, timetable, text = solved
    header, *rows = text.split()
    read = periodic.read_timetable(line, saved("\n".join([header, *sorted(rows, reverse=True)])))
    assert facts(read) == facts(timetable)
    assert periodic.check(line, read).feasible


def test_a_timetable_needs_no_request(saved):
    line = make_line([2, 2], [600])
    text = "train,direction,location,arrival,departure\nx,Down,A,,8:00\nx,Down,B,8:10,\n"
    verdict = periodic.check(line, periodic.read_timetable(line, saved(text)))
    assert (verdict.feasible, verdict.objective) == (True, 600)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("B-1,C", "X,C", "line 3, column from: 'X' is not where"),
        ("B-1,C,2", "B-1,C,3", "line 3, column tracks_in_from: 'B-1' has 3 tracks here and 2"),
        ("C,D", "C,Aé", "line 4, column to: the line comes to 'Aé' twice"),
        (",200,", ",-200,", "line 3, column run_s: '-200' is less than 1"),
        (",200,", ",1e9,", "line 3, column run_s: '1e9' is past the limit"),
        ("run_slow_up_s", "note", "has down running times, but no up ones"),
        ("run_slow_up_s", "run_up_s", "another column gives the up times"),
        ("run_s,", "run_minutes,", "line 1, column run_minutes: name a running time"),
        ("run_", "x_", "lacks a column of running times"),
        ("360", "360,9", "line 4, column 9: the row has more filled cells"),
    ],
)
def test_bad_line(saved, old, new, message):
    with pytest.raises(InputError, match=re.escape(message)):
        periodic.read_line(saved(LINE.replace(old, new)))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version,2", "version,3", "line 2, column value: version '3' is unknown"),
        ("slack", "slak", "column setting: unknown setting 'slak'; did you mean 'slack'?"),
        ("1,slack", ",slack", "say which service slack belongs to"),
        (",headway", "1,headway", "holds for the whole timetable"),
        ("headway,2", "reception,2", "reception is set twice"),
        ("D1,down,C", "D1,down,B-1", "train 'D1' is at 'B-1' in line"),
        ("D1,down,C", "D1,up,C", "train 'D1' has another direction"),
        ("D1,down,C", "D1,left,C", "'left' is neither down nor up"),
        ("slow,1,", "slow,7,", "service '7' has no settings"),
        ("D1,down,Aé,,", "D1,down,Aé,,x", "column departure"),
    ],
)
def test_bad_timetable(saved, solved, old, new, message):
    line, _, text = solved
    with pytest.raises(InputError, match=re.escape(message)):
        periodic.read_timetable(line, saved(text.replace(old, new)))


def test_bad_options_are_told_at_once(solved):
    with pytest.raises(InputError) as error:
        periodic.make_problem(
            solved[0],
            trains=-1,
            frequency="9..8",
            stop=["Aé=1", "B-2x=1"],
            type="fast",
            close="C..C@1:00..2:00",
            slak=1,
        )
    options = sorted(fault.column for fault in error.value.faults)
    assert options == ["--close", "--frequency", "--slak", "--stop", "--stop", "--trains", "--type"]


def test_options(solved):
    problem = periodic.make_problem(
        solved[0], frequency="60-90", stop=[1, "C=0"], stop_up="C=45s", close="D..B-1@1:00..2:00"
    )
    series = problem.request.series
    assert (series[DOWN].stops, series[UP].stops) == ({1: 60}, {1: 60, 2: 45})
    assert (problem.request.frequency, series[UP].window) == (Range(3600, 5400), Range(21600, 27000))
    assert problem.existing.closures == (SectionClosure(1, 3, 3600, 7200),)


def mutated(rng, text):
    rows = [row.split(",") for row in text.split()]
    for _ in range(rng.randint(1, 2)):
        row = rng.choice(rows)
        if rng.random() < 0.25:
            rows.remove(row) if rng.random() < 0.5 else rows.append(list(row))
        else:
            odd = ["", "0", "-1", "1e30", "99999:00", '"', "=1", "..", "@", rng.choice(rng.choice(rows))]
            row[rng.randrange(len(row))] = rng.choice(odd)
    return "\n".join(map(",".join, rows))


def test_mutated_files_give_a_verdict_or_a_clear_error(saved, solved):
    line, _, text = solved
    rng, outcomes = random.Random(1), set()
    for turn in range(600):
        try:
            read = periodic.read_line(saved(mutated(rng, LINE))) if turn % 3 == 0 else line
            timetable = periodic.read_timetable(read, saved(text if turn % 3 == 0 else mutated(rng, text)))
            outcomes.add(periodic.check(read, timetable).feasible)
        except InputError as error:
            assert error.faults[0].file
            outcomes.add("refused")
    assert outcomes == {True, False, "refused"}


def test_names_stay_text(tmp_path):
    names = ("=1+1", "</script><b>x", "@C")
    line = replace(make_line([2, 2, 2], [600, 600]), locations=tuple(Location(name, 2) for name in names))
    timetable = periodic.solve(periodic.make_problem(line, trains=1, close="=1+1..@C@1:00..2:00")).timetable
    periodic.write_timetable(line, timetable, path := tmp_path / "t.csv")
    assert ",=" not in path.read_text()
    assert facts(periodic.read_timetable(line, path)) == facts(timetable)
    write_running_map(line, timetable, page := tmp_path / "map.html")
    assert names[1] not in page.read_text(encoding="utf-8")
    assert "&lt;b&gt;x" in page.read_text(encoding="utf-8")
