import random
import time
from dataclasses import replace

import pytest

from gare import InputError, periodic
from gare.periodic.model import PeriodicMethod, Range, Timetable
from gare.periodic.solver import program
from gare.periodic.solver.endless import within_one_period
from gare.periodic.solver.pairs import Pairs
from gare.periodic.solver.phase import by_phase
from gare.periodic.solver.relaxation import relaxed_schedule
from gare.periodic.solver.schedule import least_total_journey
from gare.periodic.summary import patterns
from gare.runtime.deadline import Deadline
from tests.periodic.lines import (
    DOWN,
    INVENTED,
    UP,
    brute_force,
    make_line,
    random_line,
    small_problem,
    tiny_problem,
    train,
)
from tests.support import DATA, needs_data

EXACT = ("full", "filter1", "shift", "auto")


def optimum(problem, method="auto"):
    """The checked objective, or None if the problem is proved infeasible."""
    result = periodic.solve(problem, method=method, advice=False)
    if result.status == "infeasible":
        return None
    assert result.status == "optimal" or method not in EXACT
    verdict = periodic.check(problem.line, result.timetable)
    assert verdict.violations == ()
    return verdict.objective


def kind(problem, best):
    free = problem.existing.total_journey + least_total_journey(problem)
    return "infeasible" if best is None else "waits" if best > free else "free"


def test_exact_methods_agree_with_brute_force():
    kinds = set()
    for problem in map(tiny_problem, range(60)):
        best = brute_force(problem)
        assert [optimum(problem, method) for method in EXACT] == [best] * len(EXACT), problem
        kinds.add(kind(problem, best))
    assert kinds == {"infeasible", "waits", "free"}


def tiny_insertion(seed):
    rng, problem = random.Random(seed), tiny_problem(seed)
    line, existing = problem.line, problem.existing
    for name in "XYZ":
        dwells = {k: rng.choice([0, 1, 9]) for k in line.inner}
        trains = (*existing.trains, train(line, name, rng.choice([DOWN, UP]), rng.randint(0, 20), dwells))
        if periodic.check(line, replace(existing, trains=trains)).feasible:
            existing = replace(existing, trains=trains)
    start = rng.randint(5, 25)
    return periodic.make_problem(
        line,
        existing,
        trains_down=rng.randint(1, 2),
        frequency="15s",
        window_down="0:00:01..0:00:05",
        window_up="0:00:08..0:00:10",
        slack=60,
        close=rng.choice([None, f"B..C@0:00:{start}..0:00:{start + 2}"]),
    )


def test_insertion_agrees_with_brute_force():
    kinds = set()
    for problem in map(tiny_insertion, range(24)):
        best = brute_force(problem)
        assert [optimum(problem, method) for method in ("filter1", "auto")] == [best] * 2, problem
        kinds.add(kind(problem, best))
    assert kinds == {"infeasible", "waits", "free"}


@pytest.mark.parametrize("seed", range(8))
def test_methods_on_small_lines(seed):
    problem = small_problem(seed)
    found = {method: optimum(problem, method) for method in PeriodicMethod}
    best = found["full"]
    assert {found[method] for method in EXACT} == {best}
    for method in ("filter2", "incremental"):
        assert found[method] is None if best is None else found[method] >= best


def endless_problem(seed):
    rng = random.Random(seed)
    return periodic.make_problem(
        random_line(rng, rng.randint(4, 9), 20),
        trains_down=rng.randint(20, 30),
        trains_up=rng.randint(20, 30),
        frequency=f"{rng.randint(40, 110)}s",
        window_up=rng.choice([None, "06:00:00..06:00:09"]),
        window_down=rng.choice([None, "06:00:30"]),
        slack=rng.choice([30, 200]),
        **{name: f"{rng.choice([0, 0, 1, 6])}s" for name in ("stop_down", "stop_up", "headway")},
        **{name: f"{rng.randint(0, 12)}s" for name in ("reception", "expedition")},
    )


def test_the_path_over_phases_agrees_with_the_integer_program():
    kinds = set()
    for problem in map(endless_problem, range(60)):
        best = optimum(problem, "shift")
        assert optimum(problem) == best, problem
        settled = by_phase(problem, problem.request.frequency.low, Deadline(60)).proved
        kinds.add(kind(problem, best) if settled else "unsettled")
    assert kinds == {"infeasible", "waits", "free", "unsettled"}


def test_narrowing_the_windows_keeps_the_optimum():
    narrowed = 0
    for problem in map(endless_problem, range(12)):
        whole = program.TimetableProgram(problem, Pairs.DIFFERENCES, Deadline(60)).solve(0).schedule
        assert optimum(problem, "shift") == (whole and whole.journey)
        narrowed += within_one_period(problem) != problem
    assert narrowed


def test_a_crossing_costs_reception_and_expedition():
    line = make_line([2, 2, 2], [600, 600])
    problem = periodic.make_problem(line, trains=1, window="06:00..06:05", reception=2, expedition=1)
    stops = [one.technical_stops for one in patterns(line, periodic.solve(problem).timetable)]
    assert sorted(stops, key=len) == [{}, {"B": 180}]


def test_the_shift_model_does_not_grow_with_the_trains():
    line = periodic.read_line(INVENTED)

    def size(trains, pairs):
        built = program.TimetableProgram(periodic.make_problem(line, trains=trains), pairs, Deadline(60))
        return len(built.model.proto.constraints)

    assert size(5, Pairs.DIFFERENCES) == size(1000, Pairs.DIFFERENCES) < size(5, Pairs.POSSIBLE) < size(5, Pairs.ALL)


def test_the_relaxation_lets_trains_cross_on_single_track():
    problem = periodic.make_problem(periodic.read_line(INVENTED), trains=3)
    relaxed = relaxed_schedule(program.TimetableProgram(problem, Pairs.POSSIBLE, Deadline(60)))
    assert relaxed.journey == least_total_journey(problem) < optimum(problem)


@needs_data
@pytest.mark.parametrize("name", ["line-a.csv", "line-b.csv"])
def test_real_lines(name):
    problem = periodic.make_problem(periodic.read_line(DATA / "lines" / name), trains=75, frequency=90)
    assert kind(problem, optimum(problem)) == "waits"


def test_existing_trains_stay_and_keep_their_names():
    line = make_line([2, 2, 2], [600, 600])
    first = periodic.solve(periodic.make_problem(line, trains=2)).timetable
    second = periodic.solve(periodic.make_problem(line, first)).timetable
    assert second.trains[:4] == first.trains
    assert [(one.name, one.service) for one in second.trains[4:]] == [("D3", "2"), ("U3", "2")]


def test_a_closure_over_an_existing_train_is_reported():
    line = make_line([2, 2], [600])
    existing = Timetable((train(line, "X", DOWN, 3600),))
    result = periodic.solve(periodic.make_problem(line, existing, close="A..B@01:05..02:00"))
    assert (result.status, [(one.rule, one.trains) for one in result.violations]) == (
        "infeasible",
        [("closure", ("X",))],
    )


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (
            {"trains": 1, "window": "06:00..06:01", "slack": 5},
            {"slack": "10", "window-down": "05:40:00..06:21:00", "window-up": "05:40:00..06:21:00"}
            | {"reception": "0", "expedition": "0"},
        ),
        ({"trains": 2, "trains_up": 0, "frequency": 1}, {"frequency": "1..2", "headway": "1", "trains": "1"}),
        (
            {"trains": 1, "trains_up": 0, "window": "06:00", "close": "B..C@06:00..06:20"},
            {"slack": "50", "window-down": "05:54:00..06:06:00", "close": "B..C@06:00:00..06:14:00"},
        ),
    ],
)
def test_advice_is_the_least_change_that_works(options, expected):
    line = make_line([2, 2, 2], [600, 600])
    result = periodic.solve(periodic.make_problem(line, **options))
    assert result.status == "infeasible"
    assert {one.setting: one.value for one in result.advice if one.least} == expected
    for setting, value in expected.items():
        assert optimum(periodic.make_problem(line, **options | {setting: value})) is not None


def test_capacity_is_the_shortest_feasible_period():
    line = make_line([2, 2, 1, 2, 2], [300, 200, 250, 400], [320, 200, 240, 380])
    found = periodic.capacity(periodic.make_problem(line, slack=30))
    assert (found.optimal, found.bottleneck, found.lower_bound) == (True, "B..D", 890)
    problem = periodic.make_problem(line, slack=30, trains=20, frequency=f"{found.period}s")
    assert optimum(problem) is not None
    shorter = replace(problem.request, frequency=Range(600, found.period - 1))
    assert optimum(replace(problem, request=shorter)) is None


def test_double_track_carries_a_train_a_headway():
    found = periodic.capacity(periodic.make_problem(make_line([2, 2, 2], [600, 600], line_tracks=[2, 2]), headway=3))
    assert (found.period, found.optimal, found.bottleneck) == (180, True, None)


@pytest.mark.parametrize("method", PeriodicMethod)
def test_no_time_is_not_infeasible(method):
    problem = periodic.make_problem(periodic.read_line(INVENTED), trains=1000)
    assert periodic.solve(problem, Deadline(1, time.monotonic() - 2), method=method).status == "unknown"


def test_too_large_a_model_is_refused(monkeypatch):
    monkeypatch.setattr(program, "MAX_CONSTRAINTS", 100)
    with pytest.raises(InputError, match="past the limit"):
        periodic.solve(periodic.make_problem(periodic.read_line(INVENTED)), method="full")
