import os
import subprocess
import sys
import time

import pytest

from gare import InputError
from gare.dispatch import check, read_problem, solve
from gare.dispatch.model import DelayCost, Method, Operation, Problem, Status, Use
from gare.dispatch.solver.annealer import Annealer
from gare.dispatch.solver.bounds import Bounds
from gare.dispatch.solver.cpsat import optimise
from gare.dispatch.solver.criticality import Demand
from gare.dispatch.solver.network import Network
from gare.dispatch.solver.scope import Scope
from gare.dispatch.solver.settings import Settings
from gare.runtime.deadline import Deadline
from tests.dispatch.problems import DISPLIB, EXAMPLE, brute_force, exit_times, random_problem, run_through
from tests.support import ROOT, needs_data

SEEDS = range(60)


@pytest.fixture(scope="module")
def optima():
    optima = [brute_force(random_problem(seed)) for seed in SEEDS]
    assert 5 < optima.count(None) < len(optima) / 2
    return optima


def annealed(problem, steps):
    """The solutions of insertion in the trains' order and of annealing from there, or None if insertion fails."""
    bounds = Bounds(problem)
    annealer = Annealer(Network(problem), [alone.floor for alone in bounds.alone], bounds.journey, Settings(), 1)
    if not all(annealer.add(train) for train in range(len(problem.trains))):
        return None
    annealer.record()
    first = annealer.solution()
    annealer.run(steps, 5.0)
    assert annealer.solution().objective_value == annealer.best_total
    return first, annealer.solution()


def crowded_runs():
    runs = [annealed(random_problem(seed, 7, 9, "abcdefgh"), 40) for seed in range(25)]
    return [*runs, annealed(read_problem(EXAMPLE), 100)]


@pytest.mark.parametrize("method", Method)
def test_every_method_proves_what_brute_force_finds(method, optima):
    for seed, optimum in zip(SEEDS, optima, strict=True):
        problem = random_problem(seed)
        result = solve(problem, 60, seed=seed, method=method)
        if optimum is None:
            assert (result.status, result.solution) == (Status.INFEASIBLE, None), seed
        else:
            assert (result.status, result.lower_bound) == (Status.OPTIMAL, optimum), seed
            assert check(problem, result.solution).objective == result.solution.objective_value == optimum, seed


def test_the_exact_model_alone_finds_the_optimum(optima):
    for seed, optimum in zip(SEEDS, optima, strict=True):
        problem = random_problem(seed)
        answer = optimise(Scope.whole(Bounds(problem), None), 60, Deadline(60), 0)
        assert answer.complete
        assert (answer.solution and check(problem, answer.solution).objective) == optimum, seed


@pytest.mark.parametrize("method", Method)
def test_trains_do_not_swap_resources_in_one_instant(method):
    assert solve(exit_times(run_through("a", "b"), run_through("b", "a")), method=method).lower_bound == 30
    facing = exit_times(run_through("a", "b", inside=True), run_through("b", "a", inside=True))
    assert solve(facing, method=method).status is Status.INFEASIBLE
    ring = exit_times(*(run_through(*pair, inside=True) for pair in ("ab", "bc", "ca")))
    assert solve(ring, method=method).status is Status.INFEASIBLE


@pytest.mark.parametrize("method", Method)
def test_no_time_is_not_a_proof(method):
    result = solve(read_problem(EXAMPLE), 0, method=method)
    assert (result.status, result.solution) == (Status.UNKNOWN, None)


@pytest.mark.parametrize("method", Method)
def test_nothing_to_dispatch(method):
    assert solve(Problem(()), method=method).solution.events == ()
    alone = solve(Problem(((Operation(3, (), start_lb=4),),), (DelayCost(0, 0, 1, 2),)), method=method)
    assert (alone.status, alone.solution.objective_value) == (Status.OPTIMAL, 6)


@pytest.mark.parametrize("method", Method)
def test_times_near_the_limit(method):
    late = 9 * 10**10
    train = (Operation(10**9, (1,), (Use("a", 10**8),), start_lb=late), Operation(0, ()))
    problem = Problem((train, train), (DelayCost(0, 1, late, 10**6), DelayCost(1, 1, late, 10**5)))
    result = solve(problem, method=method)
    assert check(problem, result.solution).objective == result.lower_bound == 10**15 + 21 * 10**13


def test_a_target_ends_the_search():
    result = solve(read_problem(EXAMPLE), 600, target=10**6)
    assert (result.status, len(result.progress)) == (Status.FEASIBLE, 1)


def test_a_problem_built_by_hand_is_validated():
    with pytest.raises(InputError, match="7 is not a later operation"):
        solve(Problem(((Operation(1, (7,)), Operation(0, ())),)))


def test_annealing_keeps_crowded_schedules_feasible_and_improves_them():
    improved = 0
    for seed in range(40):
        problem = random_problem(seed, 7, 9, "abcdefgh")
        if solutions := annealed(problem, 60):
            first, best = (check(problem, solution).objective for solution in solutions)
            assert [first, best] == [solution.objective_value for solution in solutions], seed
            improved += best < first
    assert improved > 10


def test_both_builds_give_the_same_solutions():
    script = "from tests.dispatch.test_solver import crowded_runs; print(crowded_runs())"
    environment = os.environ | {"GARE_INTERPRETED": "1"}
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.stdout.strip() == str(crowded_runs()), done.stderr


def test_a_subproblem_moves_the_free_train_and_keeps_the_order_of_the_others():
    problem = exit_times(*(run_through("a", duration=duration) for duration in (40, 30, 1)))
    bounds = Bounds(problem)
    start = optimise(
        Scope.whole(Bounds(Problem(problem.trains, (DelayCost(0, 2, coeff=9), DelayCost(1, 2, coeff=1)))), None),
        9,
        Deadline(9),
        0,
    )
    assert [event.train for event in start.solution.events if event.operation == 1] == [0, 1, 2]
    answer = optimise(Scope.around(bounds, start.solution, None, [2]), 9, Deadline(9), 0)
    assert [event.train for event in answer.solution.events if event.operation == 1] == [2, 0, 1]
    assert check(problem, answer.solution).objective == 1 + 41 + 71


def test_a_demand_curve_spreads_the_task_over_its_window():
    demand = Demand(earliest=10, latest=13, length=2, chance=0.5)
    assert [demand.at(time) for time in range(9, 16)] == [0, 0.125, 0.25, 0.25, 0.25, 0.125, 0]
    assert demand.corners() == (11, 13)


def test_a_stop_ends_the_exact_search_at_once():
    class StopsSoon(Deadline):
        def expired(self):
            return self.elapsed() > 0.3

    hard = exit_times(*(run_through(*"abcd"[n % 4 :], *"abcd"[: n % 4], duration=3 + n) for n in range(14)))
    started = time.monotonic()
    assert not optimise(Scope.whole(Bounds(hard), None), 600, StopsSoon(600), 0).complete
    assert time.monotonic() - started < 60


@needs_data
@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize(
    ("name", "optimum"),
    [("headway1", 34), ("swapping1", 30), ("swapping2", 15), ("infeasible1", None), ("infeasible2", None)],
)
def test_the_tiny_cases_of_displib(name, optimum, method):
    problem = read_problem(DISPLIB / "tiny" / f"displib_testinstances_{name}.json")
    result = solve(problem, method=method)
    assert result.status is (Status.INFEASIBLE if optimum is None else Status.OPTIMAL)
    assert (result.solution and check(problem, result.solution).objective) == optimum
