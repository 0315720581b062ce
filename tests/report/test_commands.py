import json

import pytest

from tests.support import INSTANCES, gare

TINY, PLAN = INSTANCES / "tiny", INSTANCES / "tiny-plan.csv"


@pytest.fixture
def empty(tmp_path):
    path = tmp_path / "empty.csv"
    path.write_text("Train;Time;Event type;Resource;Gate;Complement;\n")
    return path


def payload(path):
    return json.loads(path.read_text().partition('type="application/json">')[2].partition("</script>")[0])


def test_explain_counts_every_gap_and_both_builds_agree(empty):
    compiled, interpreted = (gare("explain", TINY, empty, "--json", interpreted=flag) for flag in (False, True))
    result = json.loads(compiled.stdout)
    assert result == json.loads(interpreted.stdout)
    assert len(result["explanations"]) == sum(c["departures"] + c["trains"] for c in result["causes"]) == 8
    assert any(line.split()[:3] == ["total", "4", "4"] for line in gare("explain", TINY, empty).stdout.splitlines())


def test_explain_one_id(empty):
    assert gare("explain", TINY, empty, "Train1").stdout.startswith("Arr1 (arrival, d1 ")
    assert gare("explain", TINY, PLAN, "Dep1").stdout.startswith("Dep1 is in the plan: ")


def test_an_unknown_id_is_refused_with_a_suggestion():
    run = gare("explain", TINY, PLAN, "dep1")
    assert (run.returncode, run.stdout) == (2, "")
    assert "did you mean 'Dep1'?" in run.stderr


def test_report_of_an_infeasible_plan(tmp_path):
    run = gare("report", TINY, PLAN, "-o", tmp_path / "r.html", "--set", "minResTime=20:00:00")
    assert run.returncode == 0 and "infeasible" in run.stdout
    assert "4.3.4" in {violation[2] for violation in payload(tmp_path / "r.html")["violations"]}


def test_bad_files_are_told_at_once_and_the_old_report_stays(tmp_path):
    (old := tmp_path / "r.html").write_text("old")
    run = gare("report", tmp_path / "no-instance", tmp_path / "no-plan.csv", "-o", old)
    assert run.returncode == 2 and "no-instance" in run.stderr and "no-plan.csv" in run.stderr
    assert old.read_text() == "old"


def test_a_report_never_replaces_the_plan(empty):
    before = empty.read_text()
    assert gare("report", TINY, empty, "-o", empty).returncode == 2
    assert gare("solve", TINY, "-o", empty, "--report", empty).returncode == 2
    assert empty.read_text() == before


def test_solve_reports_the_objective_over_time(tmp_path):
    run = gare("solve", TINY, "-o", tmp_path / "p.csv", "--iterations", 200, "--report", tmp_path / "r.html", "--json")
    data = payload(tmp_path / "r.html")
    assert data["history"][-1][1] == pytest.approx(json.loads(run.stdout)["objective"])
    assert all("not examined" not in gap["cause"] for gap in data["gaps"])
