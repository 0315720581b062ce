"""The solvers' library calls take the same values, and tell and keep their results in the same way."""

import math
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import gare
from gare import dispatch, saturation
from tests.dispatch.problems import crowded
from tests.support import INSTANCES


def station():
    solve = partial(gare.solve, gare.read_instance(INSTANCES / "day"), workers=1)
    return solve, {"method": "immediate"}, lambda result: float(result.verdict.objective)


def replanning():
    day = gare.read_instance(INSTANCES / "day")
    replan = partial(gare.replan, day, gare.solve(day, method="immediate").plan, now="d1 04:00", workers=1)
    return replan, {"iterations": 50}, lambda result: float(result.verdict.objective)


def junction():
    problem = saturation.read_junction(INSTANCES / "junction" / "gonesse.toml")
    solve = partial(saturation.solve, problem)
    return solve, {"method": "greedy"}, lambda result: saturation.check(problem, result.solution).objective


def dispatching():
    solve = partial(dispatch.solve, crowded())
    return solve, {"target": 10**9}, lambda result: dispatch.check(crowded(), result.solution).objective


@pytest.fixture(params=[station, replanning, junction, dispatching], scope="module")
def tool(request):
    """A call that uses all its time, the options that make it quick, and the checker's objective of its result."""
    return request.param()


@pytest.fixture
def ctrl_c():
    """A test runner's worker may have been started with SIGINT ignored."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda _: signal.raise_signal(signal.SIGINT)
    signal.signal(signal.SIGINT, previous)


def test_numpys_numbers_and_none(tool):
    solve, quick, objective = tool
    plain = objective(solve(time_limit=60, seed=3, **quick))
    assert objective(solve(time_limit=np.float32(60), seed=np.int64(3), **quick)) == pytest.approx(plain)
    assert objective(solve(time_limit=None, seed=None, **quick)) > 0


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("time_limit", [-1, math.nan, "10", True, np.array([1, 2]), 1j]),
        ("seed", [1.5, "3", math.inf, np.True_, [3]]),
        ("on_progress", [True]),
    ],
)
def test_a_wrong_value_is_refused_by_name(tool, name, values):
    for value in values:
        with pytest.raises(gare.InputError, match=name):
            tool[0](**{name: value})


@pytest.mark.parametrize("tool", [station, junction, dispatching])
def test_a_wrong_method_is_refused_by_name(tool):
    for value in ("best", None, ["greedy"]):
        with pytest.raises(gare.InputError, match="method"):
            tool()[0](method=value)


@pytest.mark.parametrize(
    ("tool", "name", "value"),
    [
        (station, "workers", 0),
        (station, "iterations", 2.5),
        (station, "start", "plan.csv"),
        (station, "time_limit", math.inf),
        (junction, "granularity", 0),
        (junction, "workers", 0),
        (junction, "iterations", -1),
        (dispatching, "target", None),
        (dispatching, "workers", 1.5),
        (dispatching, "iterations", "many"),
    ],
)
def test_a_wrong_value_of_one_solvers_own(tool, name, value):
    with pytest.raises(gare.InputError, match=name):
        tool()[0](**{name: value})


@pytest.mark.parametrize(("tool", "method"), [(junction, "grasp"), (dispatching, "criticality")])
def test_only_a_search_counts_steps(tool, method):
    with pytest.raises(gare.InputError, match="iteration limit"):
        tool()[0](method=method, iterations=10)


def test_progress_ends_with_the_results_objective_in_any_thread(tool):
    solve, quick, objective = tool
    told = []
    with ThreadPoolExecutor(1) as pool:
        result = pool.submit(solve, on_progress=told.append, **quick).result()
    assert told[-1].objective == pytest.approx(objective(result))


def test_ctrl_c_raises_with_the_best_so_far(tool, ctrl_c):
    solve, _, objective = tool
    told = []
    with pytest.raises(KeyboardInterrupt) as stop:
        solve(time_limit=600, on_progress=lambda now: (told or ctrl_c(now), told.append(now)))
    assert isinstance(stop.value, gare.Interrupted)
    assert objective(stop.value.result) == pytest.approx(told[-1].objective)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_an_error_of_the_watcher_ends_the_call(tool):
    with pytest.raises(ZeroDivisionError):
        tool[0](time_limit=600, on_progress=lambda now: now.seconds / 0)


@pytest.mark.parametrize("tool", [junction, dispatching])
def test_a_search_goes_on_without_ortools(tool, monkeypatch, ctrl_c):
    """The warning presses Ctrl-C, so that the test neither waits for the limit nor depends on the machine's speed."""
    solve, _, objective = tool()
    warned = []
    monkeypatch.setitem(sys.modules, "ortools.sat.python.cp_model", None)
    monkeypatch.setattr("warnings.warn", lambda message, **_: ctrl_c(warned.append(message)))
    with pytest.raises(gare.Interrupted) as stop:
        solve(iterations=30_000, workers=1)
    assert "OR-Tools cannot be loaded" in warned[0]
    assert objective(stop.value.result) > 0
