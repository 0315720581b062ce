"""The bundled station with a route table, through every command. What the tutorial quotes is what they print."""

import json
import re
import shlex
import shutil

import pytest
from typer.testing import CliRunner

from gare.errors import InputError
from tests.support import INSTANCES, ROOT, app

BUILD = "build --station station.toml --timetable timetable.csv -o day --force"
SOLVE = "solve day -o plan.csv --iterations 3000 --workers 1"


def run(command):
    done = CliRunner().invoke(app, shlex.split(command), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done


def answer(command):
    return json.loads(run(f"{command} --json").stdout)


@pytest.fixture(autouse=True)
def solved(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(INSTANCES / "brackwell", tmp_path / "brackwell"))
    run(BUILD)
    run(SOLVE)


def test_what_the_tutorial_quotes():
    page = (ROOT / "docs" / "your-own-station.md").read_text("utf-8")
    assert "\n".join(run("check day plan.csv").stdout.splitlines()[:8]) in page
    assert run("explain day plan.csv 'Dep 2H05'").stdout.partition("\n")[2] in page
    assert (INSTANCES / "brackwell" / "station.toml").read_text().partition("\n")[2] in page


def test_a_pin_moves_the_hold_to_the_other_train(tmp_path):
    timetable = tmp_path / "brackwell" / "timetable.csv"
    timetable.write_text(re.sub("(?m)^(2H05,.*)$", r"\1time", timetable.read_text()))
    run(BUILD)
    run(SOLVE)
    assert [each["service"] for each in answer("explain day plan.csv")["deviations"]] == ["Arr 2H06"]


def test_a_closure_moves_trains_and_cancels_none():
    new = answer("replan day plan.csv -o new.csv --changes works.csv --now 'd1 06:30' --iterations 3000 --workers 1")
    assert new["summary"]["cancelled"] == new["summary"]["turnarounds_broken"] == 0 < new["summary"]["platform_changes"]
    difference = answer("diff day plan.csv new.csv --changes works.csv")["changed"]
    assert difference["after"]["summary"] == new["summary"] != difference["before"]["summary"]
    assert any("hold" in each["what"] for each in difference["trains"])
    assert re.search(r"platform changes +0 +\d", run("diff day plan.csv new.csv --changes works.csv").stdout)
    moved = answer("explain day new.csv 'Arr 1C10' --changes works.csv")["deviations"]
    assert [each["detail"] for each in moved] == ["During its stay Platform 3 is closed."]


def test_the_report_has_the_summary_and_the_held_trains(tmp_path):
    run("report day plan.csv -o report.html")
    page = (tmp_path / "brackwell" / "report.html").read_text("utf-8")
    assert "<th>minutes held</th><td>2</td>" in page and "<td>Dep 2H05</td>" in page


def test_the_studies_take_it_but_for_the_bound():
    assert answer("info day")["instances"][0]["departures"] == 19
    done = run("bench day -o results --iterations 500 --bound --json")
    assert "no lower bound can be proved" in done.stderr
    assert [json.loads(done.stdout)[key] for key in ("runs", "failed", "missing")] == [1, 0, 0]
    assert answer("compare results")["instances"][0]["best"] == answer("check day plan.csv")["objective"]
    with pytest.raises(InputError, match="holds, a route table"):
        run("bound day")
