import json

from tests.support import INSTANCES, gare

TINY, PLAN = INSTANCES / "tiny", INSTANCES / "tiny-plan.csv"


def test_a_feasible_plan():
    run = gare("check", TINY, PLAN)
    assert (run.returncode, run.stderr) == (0, "")
    assert run.stdout.startswith("feasible\n4 of 4 departures covered, 4 of 4 trains used\n")
    assert ["objective", "250.00"] in map(str.split, run.stdout.splitlines())
    assert run.stdout.endswith(": 330.00\n")


def test_json_with_overrides():
    run = gare("check", TINY, PLAN, "--json", "--set", "junCost=0", "--set", "maxMaint=0")
    assert run.returncode == 1
    assert json.loads(run.stdout) == {
        "feasible": False,
        "objective": 170,
        "objective_per_event": 170,
        "departures": 4,
        "trains": 4,
        "costs": {"uncovered": 0, "maintenance": 20, "coupling": 0, "dwell": 150, "platform": 0, "reuse": 0},
        "violations": [
            {
                "rule": "4.3.7",
                "message": "the maintenance of Train2 is number 1 on d1; maxMaint is 0",
                "trains": ["Train2"],
                "resource": "Shed",
                "time": "d1 11:10:00",
                "line": 40,
            }
        ],
    }


def test_unknown_names_in_a_plan_make_it_infeasible(tmp_path):
    plan = tmp_path / "plan.csv"
    plan.write_text(PLAN.read_text().replace("Train1;", "Ghost;").replace("Shed", "Barn").replace(";B5;", ";B77;"))
    run = gare("check", TINY, plan)
    assert (run.returncode, run.stderr) == (1, "")
    assert all(name in run.stdout for name in ("Ghost", "Barn", "B77", "rule 4.1.4, line 5, d1 05:49:00, Throat: "))


def test_faults_of_both_files_come_at_once(tmp_path):
    run = gare("check", TINY, tmp_path / "absent.csv", "--set", "uncovCots=5", "--json")
    assert (run.returncode, run.stdout) == (2, "")
    assert "did you mean 'uncovCost'?" in run.stderr
    assert "absent.csv: cannot be read" in run.stderr


def test_set_needs_a_value():
    run = gare("check", TINY, PLAN, "--set", "uncovCost")
    assert (run.returncode, run.stderr) == (2, "error: --set: expected NAME=VALUE, found 'uncovCost'\n")
