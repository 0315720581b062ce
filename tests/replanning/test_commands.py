"""`replan`, `diff` and `--changes`, as a user runs them."""

import json
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from gare import read_plan
from tests.replanning.typed import changes_file
from tests.support import INSTANCES, gare, wait_for

CHANGES = ("--changes", "tiny-changes.csv")
QUICK = ("--iterations", 300, "--workers", 1)
REPLAN = ("replan", "tiny", "tiny-plan.csv", "-o", "new.csv", *QUICK)


@pytest.fixture(autouse=True)
def among_the_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(INSTANCES, tmp_path / "examples"))


def answer(*arguments, status=0):
    done = gare(*arguments, "--json")
    assert done.returncode == status, done.stderr
    return json.loads(done.stdout)


def rows_of(train, file):
    return [row for row in Path(file).read_text().splitlines() if row.startswith(f"{train};")]


def test_check_judges_the_changed_instance_and_names_the_trains_hit():
    verdict = answer("check", "tiny", "tiny-plan.csv", *CHANGES, status=1)
    assert {violation["rule"] for violation in verdict["violations"]} == {"4.1.1", "4.3.5"}
    assert [(hit["line"], hit["trains"]) for hit in verdict["hits"]] == [(3, ["Train2"]), (4, ["Train1"])]
    assert "hits" not in answer("check", "tiny", "tiny-plan.csv")
    told = gare("check", "tiny", "tiny-plan.csv", *CHANGES).stdout
    assert told.startswith("Arr2 delayed by 00:20:00 to d1 11:20:00: hits Train2\n")


def test_solve_explain_and_report_take_changes():
    changes = ("--changes", changes_file(Path(), "close,Main,,d1 07:45,d1 08:30"))
    assert answer("solve", "tiny", "-o", "new.csv", *QUICK, *changes, "--report", "solved.html")["departures"] == 3
    assert answer("check", "tiny", "new.csv", *changes)["feasible"]
    (why,) = answer("explain", "tiny", "new.csv", "Dep2", *changes)["explanations"]
    assert (why["cause"], why["any_plan"]) == ("track group closed", True)
    assert "infeasible" in gare("report", "tiny", "tiny-plan.csv", "-o", "old.html", *changes).stdout
    assert all("Main closed from d1 07:45:00" in Path(page).read_text("utf-8") for page in ("solved.html", "old.html"))


def test_replan_moves_the_trains_hit_and_diff_tells_the_same():
    result = answer(*REPLAN, *CHANGES, "--now", "d1 07:00")
    assert answer("check", "tiny", "new.csv", *CHANGES)["objective"] == result["objective"]
    changed = result["changed"]
    first, second = changed["trains"]
    assert (first["train"], first["what"][0], second["train"]) == ("Train1", "platform", "Train2")
    call = {"id": "Dep2", "time": "d1 07:50:00", "begin": "d1 07:30:00", "end": "d1 07:50:00"}
    assert first["before"]["departure"] == call | {"platform": "Platform2"}
    assert first["after"]["departure"].items() >= {"id": "Dep2", "platform": "Platform1"}.items()
    assert second["after"]["arrival"]["time"] == "d1 11:20:00"
    assert changed["before"]["costs"] == answer("check", "tiny", "tiny-plan.csv")["costs"]
    assert changed["after"]["costs"] == result["costs"]
    assert all(rows_of(train, "new.csv") == rows_of(train, "tiny-plan.csv") for train in ("Train0", "Train3"))
    same = answer("diff", "tiny", "tiny-plan.csv", "new.csv", *CHANGES)
    assert same == {"changed": changed, "hits": result["hits"]}


def test_a_new_plan_is_hit_by_nothing_and_can_be_replanned_again():
    assert [hit["trains"] for hit in answer("check", "tiny", "tiny-replanned.csv", *CHANGES)["hits"]] == [[], []]
    with Path("tiny-changes.csv").open("a") as file:
        file.write("delay,Evening,10 min\n")
    result = answer("replan", "tiny", "tiny-replanned.csv", "-o", "new.csv", *QUICK, *CHANGES, "--now", "d1 15:00")
    assert {each["train"] for each in result["changed"]["trains"]} == {"Train2", "Train3"}
    assert result["departures"] == 4


def test_the_terminal_has_old_and_new_and_what_is_lost():
    changes = changes_file(Path(), "cancel,Arr1", "close,Platform1,,d1 05:00,d1 07:00")
    done = gare(*REPLAN, "--changes", changes, "--keep", "Train3", "--keep", "Train2")
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert "Train1 was Arr1 Platform2 d1 07:30:00 to 07:50:00 Dep2 Platform2 d1 07:30:00 to 07:50:00 cancelled" in lines
    assert {"Arr1 cancelled: hits Train1", "1 train cancelled: Train1", "plan feasible feasible"} <= set(lines)
    assert any(line.startswith("1 departure lost: Dep") for line in lines)


def test_an_edited_instance_is_a_change_too():
    with Path("tiny/imposedConsumptions.csv").open("a") as file:
        file.write("Platform2;d1 07:15:00;d1 09:00:00;;;;;\n")
    changed = answer(*REPLAN, "--strict")["changed"]
    assert [each["train"] for each in changed["trains"]] == ["Train1"]
    assert (changed["before"]["feasible"], changed["after"]["feasible"]) == (False, True)


def test_with_no_change_and_a_high_price_the_plan_comes_back():
    assert "no train changed" in gare(*REPLAN, "--change-cost", "1e6").stdout
    assert Path("new.csv").read_text() == Path("tiny-plan.csv").read_text()


def test_news_overrides_the_past_and_the_answer_says_so():
    assert answer(*REPLAN, *CHANGES, "--now", "07:40")["overridden"] == ["Train1"]
    assert "override what the old plan had before now for Train1" in gare(*REPLAN, *CHANGES, "--now", "07:40").stdout


def test_knock_on_delays_are_told():
    holds = "--set", "maxHold=00:01:00", "--set", "holdCost=1"
    late = "--changes", changes_file(Path(), "delay,Arr1,30 min"), "--now", "07:20", *holds
    changed = answer(*REPLAN, *late)["changed"]
    [knock_on] = changed["knock_on"]
    assert knock_on["id"] == "Dep2" and knock_on["expected"] == "d1 07:50:00"
    assert knock_on["seconds"] == changed["knock_on_seconds"] >= 12 * 60
    assert "knock-on delay: 00:1" in gare(*REPLAN, *late, "--report", "new.html").stdout
    assert "Knock-on delay, 00:1" in Path("new.html").read_text("utf-8")


def test_a_closed_throat_is_called_closed_and_causes_respect_the_past():
    Path("idle.csv").write_text(
        "".join(row + "\n" for row in Path("tiny-plan.csv").read_text().splitlines() if "Train1" not in row)
    )
    assert answer("explain", "tiny", "idle.csv", "Dep2")["explanations"][0]["cause"] == "can be covered"
    assert (
        answer("explain", "tiny", "idle.csv", "Dep2", "--now", "12:00")["explanations"][0]["cause"] == "over before now"
    )
    closed = "--changes", changes_file(Path(), "close,Main,,16:55,17:30")
    gare("replan", "tiny", "idle.csv", "-o", "new.csv", *QUICK, *closed, "--now", "12:00", "--report", "new.html")
    page = Path("new.html").read_text("utf-8")
    assert "which is closed from d1 16:55:00 to 17:30:00" in page and "over before now" in page
    assert "can be covered" not in page and "an imposed move (" not in page
    imposed = re.search(r"<th>Main</th><td>\d+</td><td>\d+</td><td>(\d+)</td>", page)[1]
    assert int(imposed) == Path("tiny/imposedConsumptions.csv").read_text().count("Main")


def test_a_stranded_train_is_named_and_nothing_is_written():
    held = "--keep", "Train1"
    Path("new.csv").write_text("an earlier result")
    result = answer(*REPLAN, *CHANGES, *held, "--report", "new.html", status=1)
    assert (result["feasible"], list(result["stranded"])) == (False, ["Train1"])
    done = gare(*REPLAN, *CHANGES, *held)
    assert done.returncode == 1 and f"Train1: {result['stranded']['Train1']}" in done.stdout
    assert Path("new.csv").read_text() == "an earlier result" and not Path("new.html").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--now", "noon"], "--now: 'noon' is not a time such as d1 08:21:00"),
        (["--now", "d2 07:00"], "--now: d2 07:00:00 is outside the horizon"),
        (["--keep", "train1"], "--keep: there is no train 'train1'; did you mean 'Train1'?"),
        (["--keep", "Arr1"], "its train is 'Train1'"),
        (["--change-cost", "nan"], "--change-cost must be a number from 0"),
        (["--changes", "nowhere.csv"], "nowhere.csv: cannot be read"),
        (["--changes", "tiny-plan.csv"], "expected a header with the columns change, id"),
    ],
)
def test_bad_input_is_told_and_nothing_is_written(options, message):
    done = gare(*REPLAN, *options)
    assert (done.returncode, done.stdout, Path("new.csv").exists()) == (2, "", False)
    assert done.stderr.startswith("error: ") and message in done.stderr


def test_a_signal_finishes_with_the_best_so_far():
    gare("solve", "day", "-o", "old.csv", *QUICK)
    changes = changes_file(Path(), "close,Platform9,,d1 08:00,d1 12:00")
    words = f"-m gare replan day old.csv -o new.csv --changes {changes} -t 600 --json".split()
    with subprocess.Popen([sys.executable, *words], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            wait_for(Path("new.csv").exists)
            process.send_signal(signal.SIGTERM)
            result = json.loads(process.communicate(timeout=60)[0])
        finally:
            process.kill()
    assert process.returncode == 0 and result["changed"]["trains"]
    assert answer("check", "day", "new.csv", "--changes", changes)["objective"] == result["objective"]


def test_the_new_plan_may_go_to_stdout():
    done = gare("replan", "tiny", "tiny-plan.csv", "-o", "-", *QUICK, *CHANGES)
    Path("new.csv").write_text(done.stdout)
    assert len(read_plan("new.csv").schedules) == 4
    assert "2 trains changed" in done.stderr


def test_checking_with_changes_loads_no_solver_and_starting_no_tree():
    script = """if True:
        import sys, gare.cli
        app = gare.cli.application()
        assert "intervaltree" not in sys.modules
        app("check tiny tiny-plan.csv --changes tiny-changes.csv".split(), standalone_mode=False)
        assert "intervaltree" in sys.modules and "gare.solver" not in sys.modules
    """
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=False).returncode == 0
