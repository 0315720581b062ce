"""`periodic` runs as the other solvers do: arguments, progress, signals, streams and outputs."""

import json
import os
import signal
import subprocess
import sys

import numpy as np
import pytest

from gare import InputError, Interrupted, periodic
from gare.periodic.model import PeriodicMethod
from tests.periodic.lines import INVENTED, make_line
from tests.support import gare

LINE = make_line([2, 2, 2], [600, 600])
SMALL = periodic.make_problem(LINE, trains=3, frequency=30, window="6:00..6:05")
SOLVE = ("periodic", "solve", INVENTED, "--type", "regional")
# The path over phases has a timetable at once, and the proof over so wide a range takes many seconds.
SLOW = {"trains": 75, "frequency": "12..33", "slack": 300}


@pytest.mark.parametrize(("time_limit", "seed"), [(None, None), (np.float32(60), np.int64(3)), (np.int8(60), 2**70)])
def test_kinds_of_values(time_limit, seed):
    assert periodic.solve(SMALL, time_limit, seed=seed, method="shift").status == "optimal"
    assert periodic.capacity(SMALL, time_limit, seed=seed).optimal


@pytest.mark.parametrize("call", [periodic.solve, periodic.capacity])
@pytest.mark.parametrize("wrong", [{"time_limit": "1"}, {"time_limit": -1}, {"seed": 1.5}, {"seed": "x"}])
def test_wrong_values(call, wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        call(SMALL, **wrong)


@pytest.mark.parametrize("method", PeriodicMethod)
def test_progress_is_of_the_whole_request_and_ends_with_the_result(method):
    seen = []
    result = periodic.solve(SMALL, method=method, on_progress=lambda now: seen.append(now.objective))
    assert seen == sorted(seen, reverse=True) and seen[-1] == result.timetable.total_journey


def test_ctrl_c_keeps_the_best():
    problem = periodic.make_problem(periodic.read_line(INVENTED), **SLOW)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    once = iter([signal.SIGINT])
    try:
        with pytest.raises(Interrupted) as stop:
            periodic.solve(problem, on_progress=lambda _: [signal.raise_signal(number) for number in once])
    finally:
        signal.signal(signal.SIGINT, previous)
    assert stop.value.result.status == "feasible"
    assert periodic.check(problem.line, stop.value.result.timetable).feasible


@pytest.mark.parametrize(("number", "status"), [(signal.SIGHUP, 0), (signal.SIGKILL, -signal.SIGKILL)])
def test_the_best_so_far_outlives_a_signal(tmp_path, number, status):
    options = [f"--{name}={value}" for name, value in SLOW.items()]
    words = [sys.executable, "-m", "gare", *SOLVE, *options, "-o", path := tmp_path / "t.csv"]

    def heed_hangups():  # the tests may run under nohup
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True, preexec_fn=heed_hangups) as process:
        assert "total journey time" in process.stderr.readline()
        process.stderr.close()  # as `head` would
        process.send_signal(number)
        assert process.wait(60) == status
    line = periodic.read_line(INVENTED)
    assert periodic.check(line, periodic.read_timetable(line, path)).feasible


def test_a_stream_gets_the_timetable_once_and_the_summary_goes_to_stderr(tmp_path):
    done = gare(*SOLVE, "--frequency", "88..90", "-o", "-", cwd=tmp_path)
    assert (done.returncode, os.listdir(tmp_path)) == (0, [])
    assert done.stdout.count("train,direction") == 1 and done.stdout.endswith(",regional,1,,\n")
    assert "optimal: 20 trains" in done.stderr
    assert "cannot share standard output" in gare(*SOLVE, "-o", "-", "--json").stderr


def test_no_output_replaces_an_input(tmp_path):
    (line := tmp_path / "line.csv").write_bytes(INVENTED.read_bytes())
    (link := tmp_path / "link.csv").hardlink_to(line)
    for words in (("solve", line, "-o", link), ("check", INVENTED, line, "--diagram", link)):
        done = gare("periodic", *words)
        assert (done.returncode, "it is an input of this run" in done.stderr) == (2, True)
    assert line.read_bytes() == INVENTED.read_bytes()


def test_json_is_clean_in_an_ascii_locale_and_without_ortools(tmp_path):
    (line := tmp_path / "line.csv").write_text(INVENTED.read_text().replace("regional", "zoë"), "utf-8")
    code = "import sys; sys.modules['ortools'] = None; from gare.cli import main; main()"
    options = ["--frequency", "88..90"]
    words = [sys.executable, "-c", code, "periodic", "solve", line, *options, "-o", tmp_path / "t.csv", "--json"]
    done = subprocess.run(words, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}, check=True)
    result = json.loads(done.stdout)
    assert result["status"] == "feasible" and b"OR-Tools cannot be loaded" in done.stderr
    assert result["series"][0]["type"] == "zoë" and b"was taken" in done.stderr
