import csv
import json
import shutil
from dataclasses import replace

import pytest

from gare.checker import check
from gare.errors import InputError
from gare.io.instance_file import read_instance
from gare.io.plan_file import read_plan
from gare.study.bench.results import BenchSettings, Record, ResultFolder
from gare.study.compare.comparison import Comparison
from gare.study.compare.references import References
from gare.study.compare.sources import gather
from gare.study.compare.views import figure
from gare.study.sets import find_instances
from gare.study.tables import Column, TitledTable, as_latex, as_markdown, as_text
from tests.support import INSTANCES, gare


def run(instance, method, objective, seed=0, **changes):
    record = Record("B", instance, method, seed, "", instance, 200, feasible=True, objective=objective, departures=150)
    return replace(record, **changes)


def stored(path, *records):
    folder = ResultFolder.start_or_resume(path, BenchSettings(1.0))
    for record in records:
        folder.save(record, "")
    return path


RUNS = [
    *(run("B1", "ours", objective, seed) for seed, objective in enumerate((100, 110, 120))),
    run("B1", "theirs", 105),
    run("B1", "theirs", 1, 1, feasible=False),
    run("B1", "bound", 55),
    run("B2", "ours", 40),
    run("B2", "theirs", 40),
    run("B10", "ours", 0),
    run("B10", "theirs", None, feasible=False, error="it crashed", fingerprint=None),
]


def test_only_feasible_runs_make_the_figures():
    ours, theirs, *_ = Comparison(RUNS, None, pytest.fail).by_instance()
    assert (ours["best"], ours["mean"], ours["stdev"], ours["coverage_percent"]) == (100, 110, 10, 75)
    assert (ours["gap_to_best_percent"], ours["gap_to_bound_percent"], ours["result"]) == (10, 50, "loss")
    assert (theirs["runs"], theirs["feasible"], theirs["best"], theirs["result"]) == (2, 1, 105, "win")


def test_wins_ties_and_losses_by_set_and_by_pair():
    comparison = Comparison([*RUNS, run("B3", "ours", 5)], None, pytest.fail)
    assert [contest.instance for contest in comparison.contests] == ["B1", "B2", "B3", "B10"]
    keys = ("instances", "solved", "wins", "ties", "losses")
    assert [[row[key] for key in keys] for row in comparison.by_set()] == [[4, 4, 1, 1, 1], [3, 2, 1, 1, 1]]
    assert comparison.by_pair() == [
        {"set": "B", "method": "ours", "against": "theirs", "wins": 1, "ties": 1, "losses": 1}
    ]


def test_runs_meet_by_contents_and_not_by_place():
    warnings = []
    records = [run("B1", "a", 1), run("B1", "b", 2, set="copy"), run("B1", "c", 3, fingerprint="edited")]
    contests = Comparison(records, None, warnings.append).contests
    assert [(contest.instance, list(contest.runs)) for contest in contests] == [("B1", ["a", "b"]), ("B1 (2)", ["c"])]
    assert len(warnings) == 1


def test_the_bundled_reference_is_only_for_instances_of_the_official_size():
    warnings = []
    records = [run("B2", "ours", 828_090, total_departures=1235), run("B3", "ours", 1)]
    rows = Comparison(records, References("joudrier-thiard"), warnings.append).by_instance()
    assert [(row["reference"], row["gap_to_reference_percent"]) for row in rows] == [(1_656_180, -50), (None, None)]
    assert "B3 has 200 departures" in warnings[0]


def test_a_reference_from_a_spreadsheet_and_a_faulty_one(tmp_path):
    file = tmp_path / "reference.csv"
    file.write_text("Best known\nObjective;Instance\n12,5;b1\n;B2\n", "utf-16")
    assert [References(str(file)).value(record, pytest.fail) for record in (RUNS[0], RUNS[6])] == [12.5, None]
    file.write_text("instance,objective\nB1,1\nB1,2\nB2,n/a\n")
    with pytest.raises(InputError) as error:
        References(str(file))
    assert [(fault.line, fault.column) for fault in error.value.faults] == [(3, "instance"), (4, "objective")]


def test_plans_of_others_are_checked_against_the_instances_of_the_results(tmp_path):
    tiny, good = read_instance(INSTANCES / "tiny"), INSTANCES / "tiny-plan.csv"
    results = stored(tmp_path / "mine", run("tiny", "search", 9999, path=str(INSTANCES / "tiny")).of(tiny))
    theirs = tmp_path / "theirs"
    theirs.mkdir()
    shutil.copy(good, theirs / "TINY_1.csv")
    shutil.copy(good, theirs / "tiny2.csv")
    (theirs / "tiny_2.csv").write_text("".join(good.read_text().splitlines(keepends=True)[:-1]))
    (theirs / "tiny_3.csv").write_text("header\nTrain0;noon;Arrival;;;\n")
    warnings = []
    mine, other = Comparison(gather([results, theirs], [], {}, warnings.append), None, pytest.fail).by_instance()
    assert (mine["method"], other["method"], other["runs"], other["feasible"]) == ("mine:search", "theirs", 3, 1)
    assert other["best"] == float(check(tiny, read_plan(good)).objective)
    assert [next(name for name in ("tiny2", "tiny_2", "tiny_3") if name in w) for w in warnings] == [
        "tiny2",
        "tiny_2",
        "tiny_3",
    ]
    with pytest.raises(InputError, match="--instances"):
        gather([theirs], [], {}, warnings.append)
    assert len(gather([theirs], find_instances([INSTANCES]), {}, warnings.append)) == 3


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "format version 2"),
        ("100", '"many"', "objective"),
        ("}\n", "", "not valid JSON"),
    ],
)
def test_a_record_that_cannot_be_used_is_refused(tmp_path, old, new, cause):
    (file,) = stored(tmp_path, RUNS[0]).glob("runs/*/*/*.json")
    file.write_text(file.read_text().replace(old, new))
    with pytest.raises(InputError, match=cause):
        ResultFolder.open(tmp_path).records()


def test_names_stay_text_in_every_format():
    table = TitledTable(
        "T", [Column("name", "%"), Column("cost", "cost", ",.0f")], [{"name": "[b]a_|<i>\n&", "cost": 1234.5}]
    )
    assert "[b]a_|<i> &  1,234" in as_text(table)
    assert r"| \[b\]a\_\|\<i\> \& | 1,234 |" in as_markdown(table)
    assert r"{[}b{]}a\_\textbar{}\textless{}i\textgreater{} \& & 1,234 \\" in as_latex(table)
    assert r"\% & cost \\" in as_latex(table)


def test_the_plot_shows_the_spread_and_the_bound():
    drawn = figure(Comparison([*RUNS, run("B1", "<b>", 130)], None, pytest.fail))
    ours = drawn.data[0]
    assert (ours.y, ours.error_y.array, ours.error_y.arrayminus) == ((110, 40, 0), (10, 0, 0), (10, 0, 0))
    assert [trace.name for trace in drawn.data][-2:] == ["&lt;b&gt;", "lower bound"]


def test_the_command_on_two_folders(tmp_path):
    old = stored(tmp_path / "old", run("=B1", "search", 200))
    new = stored(tmp_path / "new", run("=B1", "search", 100))
    done = gare("compare", old, new, "--format", "csv", "--table", "means", "--plot", tmp_path / "plot.html")
    assert list(csv.reader(done.stdout.splitlines())) == [
        ["set", "instance", "mean of old:search", "mean of new:search"],
        ["B", "'=B1", "200.0", "100.0"],
    ]
    assert "new:search" in (tmp_path / "plot.html").read_text()
    assert [row["wins"] for row in json.loads(gare("compare", old, new, "--json").stdout)["sets"]] == [0, 1]
