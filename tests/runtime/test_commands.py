"""Commands lose neither work nor input, whatever the output is and however they are ended."""

import json
import os
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from typer.testing import CliRunner

from gare import InputError, read_plan
from gare.dispatch import write_problem
from tests.dispatch.problems import crowded
from tests.support import INSTANCES, app, gare, wait_for

# The words before and after `solve` or `check`, and the options that make a solve quick.
TOOLS = {
    "station": ([], "day", ["--iterations", 50, "--workers", 1]),
    "junction": (["saturate"], "junction/gonesse.toml", ["--method", "greedy"]),
    "packing": (["saturate"], "packing.dat", ["--method", "greedy"]),
    "dispatch": (["dispatch"], "crowded.json", ["--target", 10**9]),
}


@pytest.fixture(autouse=True)
def among_the_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(INSTANCES, tmp_path / "examples"))
    write_problem(crowded(), "crowded.json")
    pairs = [(a, b) for a in range(1, 301) for b in range(1, a) if (a * a * b + b * b * 7 + a) % 31 == 0]
    Path("packing.dat").write_text(f"{len(pairs)} 300 {'1 ' * 300}" + " ".join(f"2 {a} {b}" for a, b in pairs))


@contextmanager
def started(*arguments, **options):
    command = [sys.executable, "-m", "gare", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def verdict(tool, file):
    words, problem, _ = TOOLS[tool]
    return json.loads(CliRunner().invoke(app, [*words, "check", problem, file, "--json"]).stdout)


def everything():
    return {file: file.read_bytes() for file in Path().rglob("*") if file.is_file()}


@pytest.mark.parametrize(
    "command",
    [
        "solve tiny -o tiny/departures.csv",
        "solve tiny -o day/../tiny/Departures.csv",
        "solve tiny -o tiny/inputData.csv",
        "solve tiny -o soft",
        "solve tiny -o hard",
        "solve folder-link -o tiny/gates.csv",
        "solve table-link -o elsewhere.csv",
        "solve tiny -o new.csv --report tiny/gates.csv",
        "solve tiny -o new.csv --start tiny-plan.csv --report tiny-plan.csv",
        "solve tiny -o tiny-changes.csv --changes tiny-changes.csv",
        "replan tiny tiny-plan.csv -o tiny-plan.csv",
        "replan tiny tiny-plan.csv -o new.csv --report tiny-plan.csv",
        "replan tiny tiny-plan.csv -o tiny-changes.csv --changes tiny-changes.csv",
        "replan tiny tiny-plan.csv -o soft",
        "diff tiny tiny-plan.csv plans/tiny.csv --report plans/tiny.csv",
        "diff tiny tiny-plan.csv plans/tiny.csv --changes tiny-changes.csv --report tiny-changes.csv",
        "report tiny tiny-plan.csv -o tiny-changes.csv --changes tiny-changes.csv",
        "report tiny tiny-plan.csv -o tiny/arrivals.csv",
        "report tiny tiny-plan.csv -o tiny-plan.csv",
        "compare plans --instances tiny --plot plans/tiny.csv",
        "compare plans --instances tiny --plot tiny/yards.csv",
        "saturate solve junction/crossing.toml -o junction/crossing.toml",
        "saturate check junction/crossing.toml dispatch/crossing-timetable.json --diagram junction/crossing.toml",
        "dispatch solve crowded.json -o new.json --delays crowded.json",
        "dispatch convert junction/crossing.toml dispatch/crossing-timetable.json -o dispatch/crossing-timetable.json",
        "periodic solve line/invented.csv -o line/invented.csv",
    ],
)
def test_no_output_replaces_an_input(command):
    os.symlink("tiny/departures.csv", "soft")
    os.link("tiny/departures.csv", "hard")
    os.symlink("tiny", "folder-link")
    shutil.copytree("tiny", "table-link")
    os.rename("table-link/gates.csv", "elsewhere.csv")
    os.symlink("../elsewhere.csv", "table-link/gates.csv")
    os.mkdir("plans")
    shutil.copy("tiny-plan.csv", "plans/tiny.csv")
    before = everything()
    error = CliRunner().invoke(app, command.split()).exception
    assert isinstance(error, InputError)
    assert "it is an input of this run" in str(error)
    assert everything() == before


def test_a_plan_may_lie_in_its_instances_folder():
    shutil.copy("tiny-plan.csv", "tiny/plan.csv")
    assert gare("solve", "tiny", "-o", "tiny/plan.csv", "--iterations", 10).returncode == 0


@pytest.mark.parametrize("tool", TOOLS)
def test_the_best_so_far_is_saved_and_a_hangup_finishes_with_the_best(tool):
    words, problem, _ = TOOLS[tool]
    with started(*words, "solve", problem, "-o", "out", "-t", 600, "--json") as process:
        wait_for(Path("out").exists)
        shutil.copy("out", "as-sigkill-would-leave-it")
        assert process.poll() is None
        process.send_signal(signal.SIGHUP)
        summary = json.loads(process.communicate(timeout=60)[0])
    assert process.returncode == 0
    assert verdict(tool, "as-sigkill-would-leave-it")["feasible"]
    assert verdict(tool, "out")["objective"] == summary["objective"]


def test_under_nohup_a_hangup_is_ignored():
    ignoring = {"preexec_fn": lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN)}
    with started("solve", "day", "-o", "out", "--iterations", 3000, "--workers", 1, "--json", **ignoring) as process:
        process.stderr.readline()
        process.send_signal(signal.SIGHUP)
        assert json.loads(process.stdout.read())["iterations"] == 3000


@pytest.mark.parametrize(("tool", "name"), [*((tool, "-") for tool in TOOLS), ("station", "/dev/stdout")])
def test_stdout_gets_the_result_once_and_stderr_the_summary(tool, name):
    words, problem, quick = TOOLS[tool]
    done = gare(*words, "solve", problem, "-o", name, *quick)
    Path("out").write_text(done.stdout)
    assert verdict(tool, "out")["feasible"]
    assert "feasible" in done.stderr
    assert not Path("-").exists()


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("solve tiny -o - --json", "cannot share standard output"),
        ("solve tiny -o - --report /dev/stdout", "two outputs"),
        ("solve tiny -o /dev/fd/999", "cannot be written"),
        ("bench tiny -o -", "is a folder"),
    ],
)
def test_streams_that_cannot_be_used(command, cause):
    assert cause in str(CliRunner().invoke(app, command.split()).exception)


def test_a_named_pipe_gets_the_result_once():
    os.mkfifo("pipe")
    with started("solve", "day", "-o", "pipe", "--iterations", 500, "--workers", 1) as process:
        assert read_plan("pipe").schedules
        output, errors = process.communicate(timeout=60)
    assert (process.returncode, output) == (0, "")
    assert "departures covered" in errors


def test_a_signal_ends_a_run_whose_pipe_nobody_reads():
    os.mkfifo("pipe")
    with started("solve", "day", "-o", "pipe", "-t", 600, "--workers", 1) as process:
        process.stderr.readline()
        process.terminate()
        errors = process.communicate(timeout=60)[1]
    assert process.returncode == 2
    assert "pipe: cannot be written: a signal ended the wait" in errors


def test_a_reader_that_leaves_stops_nothing():
    with started("solve", "day", "-o", "out", "--iterations", 200, "--workers", 1) as process:
        process.stdout.close()
        process.stderr.close()
        assert process.wait(60) == 0
    assert verdict("station", "out")["departures"] > 100


def test_ortools_prints_nothing_before_the_json():
    for table in ("arrivals", "departures", "initialTrains", "jointArrDep", "prefPlat", "compCatDep", "reuses"):
        file = Path(f"tiny/{table}.csv")
        file.write_text(file.read_text().partition("\n")[0])
    assert json.loads(gare("bound", "tiny", "--json").stdout)["lower_bound"] == 0


@pytest.mark.parametrize("encoding", ["ascii", "latin-1"])
def test_json_is_valid_in_any_locale(monkeypatch, encoding):
    Path("plan.csv").write_text(Path("tiny-plan.csv").read_text().replace("Train0", "Zoë🚆"), "utf-8")
    monkeypatch.setenv("PYTHONIOENCODING", encoding)
    violations = json.loads(gare("check", "tiny", "plan.csv", "--json").stdout)["violations"]
    assert any("Zoë🚆" in violation["trains"] for violation in violations)


def test_a_command_that_needs_ortools_says_that_it_cannot_be_loaded(monkeypatch):
    Path("broken").mkdir()
    Path("broken/ortools.py").write_text("raise ImportError('undefined symbol')")
    monkeypatch.setenv("PYTHONPATH", "broken", prepend=os.pathsep)
    done = gare("bound", "tiny")
    assert done.returncode == 2
    assert done.stderr == "error: this command needs a library that cannot be loaded: undefined symbol\n"
