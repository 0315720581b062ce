import json
import re

import pytest

from gare.saturation import read_junction
from gare.saturation.io.junction import parse_junction
from tests.saturation.cases import CROSSING
from tests.support import ROOT, gare


def answer(*arguments, status=0):
    done = gare("saturate", *arguments, "--json")
    assert done.returncode == status, done.stderr
    return json.loads(done.stdout)


def test_solve_then_check_then_break(tmp_path):
    junction, timetable, diagram = tmp_path / "j.toml", tmp_path / "t.json", tmp_path / "d.html"
    junction.write_text(CROSSING.read_text().replace("Crossing", "<img src=x>"))
    solved = answer(
        "solve", junction, "-o", timetable, "--iterations", 50_000, "--diagram", diagram, "--weight", "Freight=1.5"
    )
    assert solved["optimal"] and solved["objective"] == 17 and solved["categories"] == {"Express": 8, "Freight": 6}
    assert "Freight, occupied" in diagram.read_text() and "u003cimg src=x" not in diagram.read_text()
    assert answer("check", junction, timetable)["objective"] == 14
    unfair = answer("check", junction, timetable, "--min-share", "Freight=50%", status=1)
    assert [violation["rule"] for violation in unfair["violations"]] == ["share"]


def test_set_packing_counts_from_one(tmp_path):
    problem, solution = tmp_path / "p.dat", tmp_path / "s.json"
    problem.write_text("2 3\n5 6 7\n2 1 2\n2 2 3\n")
    assert answer("solve", problem, "-o", solution, "--iterations", 100)["objective"] == 12
    assert json.loads(solution.read_text())["selected"] == [1, 3]
    solution.write_text('{"selected": [1, 2]}')
    assert not answer("check", problem, solution, status=1)["feasible"]


def test_compare_layouts_within_each_scenario(tmp_path):
    longer = tmp_path / "longer.toml"
    longer.write_text(CROSSING.read_text().replace("block_length = 1000", "block_length = 2000"))
    scenarios = "--scenario", "mixed", "--scenario", "passenger"
    cases = answer("compare", CROSSING, longer, *scenarios, "-t", 1, "-o", tmp_path / "out")["cases"]
    assert [(case["objective"], case["change"]) for case in cases] == [(14, 0), (10, -4), (9, 0), (4, -5)]
    assert answer("check", longer, cases[3]["timetable"])["objective"] == 4


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--scenario", "night"], "mixed, passenger"),
        (["--weight", "Fright=2"], "did you mean 'Freight'"),
        (["--weight", "Freight"], "CATEGORY=NUMBER"),
        (["--min-share", "Freight=20"], "from 0 to 1"),
        (["--min-share", "Freight=0.6", "--min-share", "Express=0.6"], "more than 1"),
        (["--diagram", "missing/d.html"], "cannot be written"),
    ],
)
def test_bad_options_leave_the_old_output(tmp_path, options, cause):
    (tmp_path / "t.json").write_text("old")
    done = gare("saturate", "solve", CROSSING, "-o", "t.json", *options, cwd=tmp_path)
    assert done.returncode == 2 and cause in done.stderr
    assert (tmp_path / "t.json").read_text() == "old"


def test_the_manual_shows_the_bundled_junction():
    page = (ROOT / "docs" / "saturation.md").read_text()
    [example] = re.findall(r"```toml\n(.*?)```", page, re.DOTALL)
    assert parse_junction(example, "page").routes == read_junction(CROSSING).routes
