"""Stored files keep working. Each folder here holds the formats that a commit released, as it wrote or read them.

Never make them again. Only the instance's `path` in the records of `bench` was edited, to be relative.
"""

import json
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from tests.support import app


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).with_name("ae0136b"), tmp_path / "files" / "station")
    monkeypatch.chdir(shutil.copytree(Path(__file__).with_name("8eabb40"), tmp_path / "files", dirs_exist_ok=True))


def answer(command, status=0):
    done = CliRunner().invoke(app, [*command.split(), "--json"], catch_exceptions=False)
    assert done.exit_code == status, done.output
    return json.loads(done.stdout)


@pytest.mark.parametrize(
    ("command", "objective"),
    [
        ("check set/instance plan.csv", 344),
        ("saturate check junction.toml timetable.json", 14),
        ("saturate check packing.dat selection.json", 12),
        ("dispatch check problem.json solution.json", 936),
        ("periodic check line.csv periodic.csv", 19578),
    ],
)
def test_a_problem_and_its_solution(command, objective):
    verdict = answer(command)
    assert (verdict["feasible"], verdict["objective"]) == (True, objective)


def test_a_folder_of_results_is_compared_and_resumed():
    (row,) = answer("compare results")["instances"]
    assert (row["method"], row["best"], row["lower_bound"]) == ("greedy", 3330, 343.99)
    assert answer("bench set/instance -o results --methods greedy --bound -t 3")["resumed"] == 2


def test_a_station_and_its_timetable_build_the_instance_that_their_plan_fits():
    answer("build --station station/station.toml --timetable station/timetable.csv -o built --rules challenge")
    verdict = answer("check built station/plan.csv")
    assert (verdict["objective"], verdict["departures"], verdict["trains"]) == (0, 4, 6)
    (hit,) = answer("check built station/plan.csv --changes station/changes.csv", status=1)["hits"]
    assert (hit["line"], hit["trains"]) == (3, ["Train 202"])


def test_they_build_under_the_operating_rules_too():
    answer("build --station station/station.toml --timetable station/timetable.csv -o built")
    assert answer("solve built -o new.csv --iterations 500")["departures"] == 4
