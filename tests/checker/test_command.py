import json

from gare.checker.verdict import Summary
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
        "summary": Summary(shunting_moves=3)._asdict(),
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
        "doubts": {"S1": 0, "S2": 0, "S3": 0, "S4": 0},
    }


def test_a_strict_plan_gets_the_same_answer_either_way():
    run = gare("check", TINY, PLAN, "--strict")
    assert (run.returncode, run.stdout) == (0, gare("check", TINY, PLAN).stdout)


def test_a_doubt_is_one_line_unless_strict(tmp_path):
    plan = tmp_path / "plan.csv"
    to_the_platform = PLAN.read_text().splitlines()[:7]  # Train0, which leaves its yard at 05:49
    stays = [f"Train0;d1 23:59:59;{event};Platform1;;;" for event in ("ExitResource", "ExitSystem")]
    plan.write_text("\n".join(to_the_platform + stays))
    arguments = ("check", TINY, plan, "--set", "revTime=06:00:00", "--set", "maxDwellTime=24:00:00")
    plain, strict = gare(*arguments), gare(*arguments, "--strict")
    assert (plain.returncode, strict.returncode) == (0, 1)
    assert plain.stdout.startswith("feasible\n")
    assert plain.stdout.endswith("which --strict refuses: 0 on S1, 1 on S2, 0 on S3, 0 on S4\n")
    assert strict.stdout.startswith("rule S2, line 4, ")
    assert json.loads(gare(*arguments, "--json").stdout)["doubts"] == {"S1": 0, "S2": 1, "S3": 0, "S4": 0}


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
