"""Stored files keep working. Each folder here holds one file of each format, as that release wrote or read it.

Never make them again. Only the instance's `path` in the records of `bench` was edited, to be relative.
"""

import json
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from gare.cli import app


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).with_name("0.1.0"), tmp_path / "files"))


def answer(command):
    done = CliRunner().invoke(app, [*command.split(), "--json"], catch_exceptions=False)
    assert done.exit_code == 0, done.output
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
