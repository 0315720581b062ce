import json
import re
from dataclasses import replace

import pytest

from gare.dispatch import check, read_problem, read_solution, write_problem
from tests.dispatch.problems import EXAMPLE, EXAMPLE_SOLUTION, exit_times, run_through
from tests.support import gare


def test_solve_writes_a_solution_the_delays_and_a_diagram(tmp_path):
    solution, report, page = (tmp_path / name for name in ("s.json", "r.csv", "d.html"))
    done = gare("dispatch", "solve", EXAMPLE, "-o", solution, "--delays", report, "--diagram", page, "--json")
    answer = json.loads(done.stdout)
    optimum = read_solution(EXAMPLE_SOLUTION).objective_value
    assert (done.returncode, answer["feasible"], answer["status"]) == (0, True, "optimal")
    assert answer["objective"] == answer["lower_bound"] == answer["progress"][-1]["objective"] == optimum
    assert check(read_problem(EXAMPLE), read_solution(solution)).objective == optimum
    rows = [f"{each['train']},{each['delay']},{each['cost']}" for each in answer["delays"]]
    assert report.read_text(encoding="utf-8-sig").splitlines() == ["train,delay,cost", *rows]
    assert "Brie-Cerf" in page.read_text()


def test_infeasible_and_nothing_found_are_told_apart(tmp_path):
    problem, output = tmp_path / "p.json", tmp_path / "s.json"
    write_problem(exit_times(run_through("a", "b", inside=True), run_through("b", "a", inside=True)), problem)
    output.write_text("old")
    proved = gare("dispatch", "solve", problem, "-o", output, "--json")
    assert (proved.returncode, json.loads(proved.stdout)["status"]) == (1, "infeasible")
    hurried = gare("dispatch", "solve", EXAMPLE, "-o", output, "-t", 0.001)
    assert (hurried.returncode, hurried.stdout.split(":")[0]) == (1, "unknown")
    assert output.read_text() == "old"


@pytest.mark.parametrize("stated", ["5.0001", "null", '"5"', "Infinity", "1e300"])
def test_a_stated_value_that_is_no_integer_is_only_warned_of(tmp_path, stated):
    path = tmp_path / "s.json"
    path.write_text(re.sub(r'(?<="objective_value": )\d+', stated, EXAMPLE_SOLUTION.read_text()))
    with pytest.warns(UserWarning, match=r"s\.json: objective_value is .*, not an integer"):
        solution = read_solution(path)
    assert solution == replace(read_solution(EXAMPLE_SOLUTION), objective_value=None)


def test_check_gives_violations_and_warns_of_a_wrong_stated_value(tmp_path):
    path = tmp_path / "s.json"
    path.write_text(EXAMPLE_SOLUTION.read_text().replace('"objective_value": ', '"objective_value": 9'))
    done = gare("dispatch", "check", EXAMPLE, path)
    assert (done.returncode, done.stdout.split(":")[0]) == (0, "feasible")
    assert "states objective_value 9" in done.stderr
    path.write_text(EXAMPLE_SOLUTION.read_text().replace('"objective_value": ', '"objective_value": 0.'))
    done = gare("dispatch", "check", EXAMPLE, path)
    assert (done.returncode, done.stderr.partition(": objective_value")[0]) == (0, f"warning: {path}")
    path.write_text(EXAMPLE_SOLUTION.read_text().replace('"train":3', '"train":4', 1))
    done = gare("dispatch", "check", EXAMPLE, path, "--json")
    assert (done.returncode, json.loads(done.stdout)["violations"][0]["rule"]) == (1, "unknown")


def test_bad_files_and_outputs_are_refused_before_the_solve(tmp_path):
    for arguments, cause in [
        (["solve", EXAMPLE, "-o", tmp_path / "no" / "s.json"], "cannot be written"),
        (["solve", EXAMPLE, "-o", tmp_path / "s", "--delays", tmp_path / "s"], "two outputs"),
        (["check", tmp_path / "absent.json", EXAMPLE], "cannot be read.*\n.*this is a problem"),
    ]:
        done = gare("dispatch", *arguments)
        assert done.returncode == 2
        assert re.match(f"error: .*{cause}", done.stderr)
    assert not list(tmp_path.iterdir())
