import math
import os
import subprocess
import sys
import time

import pytest

from gare import InputError
from gare.dispatch import check, read_problem, solve
from gare.dispatch.model import (
    DelayCost,
    DispatchMethod,
    DispatchProblem,
    Operation,
    OperationStart,
    Solution,
    Status,
    Use,
)
from gare.dispatch.solver.bounds import Bounds
from gare.dispatch.solver.cpsat import optimise
from gare.dispatch.solver.criticality import Demand
from gare.dispatch.solver.crossing import Candidate, graft
from gare.dispatch.solver.pool import SolutionPool
from gare.dispatch.solver.scope import Scope
from gare.dispatch.solver.settings import DispatchSettings
from gare.dispatch.solver.tasks import Fresh, PolishTask, Reheat, RepairTask, Reversal, Splice, Transplant
from gare.dispatch.solver.workshop import Workshop
from gare.runtime.deadline import Deadline
from tests.dispatch.problems import DISPLIB, EXAMPLE, brute_force, crowded, exit_times, random_problem, run_through
from tests.support import ROOT, needs_data

SEEDS = range(60)
FOREVER = Deadline(math.inf)


@pytest.fixture(scope="module")
def optima():
    optima = [brute_force(random_problem(seed)) for seed in SEEDS]
    assert 5 < optima.count(None) < len(optima) / 2
    return optima


def worked(problem, steps):
    """The solutions of insertion in the trains' order and of each kind of task, or nothing if insertion fails."""
    workshop = Workshop(Bounds(problem), DispatchSettings(barrier=0.5), -1)
    first = workshop.insert_all(list(workshop.trains), FOREVER)
    if first is None:
        return []
    found = [first, *(workshop.do(Fresh(seed, steps, first), FOREVER).candidate for seed in range(2))]
    found += [workshop.do(Splice(time, steps, found[1], first, time), FOREVER).candidate for time in (3, 8, 20)]
    found += [workshop.do(Transplant(0, steps, first, donor), FOREVER).candidate for donor in found[1:3]]
    found += [workshop.do(Reheat(seed, steps, first), FOREVER).candidate for seed in range(2) if any(first.excesses)]
    found += [workshop.do(kind(0, steps, found[1]), FOREVER).candidate for kind in (PolishTask, Reversal)]
    found += [graft(workshop.network, found[2], first), graft(workshop.network, found[1], found[2])]
    solutions = [workshop.network.solution(each.ranks) for each in found if each]
    assert [solution.objective_value for solution in solutions] == [each.cost for each in found if each]
    return solutions


def crowded_runs():
    runs = [worked(random_problem(seed, 7, 9, "abcdefgh"), 20) for seed in range(6)]
    return [*runs, solve(crowded(), iterations=60, workers=1).solution]


@pytest.mark.parametrize("method", DispatchMethod)
def test_every_method_proves_what_brute_force_finds(method, optima):
    for seed, optimum in zip(SEEDS, optima, strict=True):
        problem = random_problem(seed)
        result = solve(problem, 600, seed=seed, method=method, workers=1)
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


@pytest.mark.parametrize("method", DispatchMethod)
def test_trains_do_not_swap_resources_in_one_instant(method):
    assert solve(exit_times(run_through("a", "b"), run_through("b", "a")), method=method).lower_bound == 30
    facing = exit_times(run_through("a", "b", inside=True), run_through("b", "a", inside=True))
    assert solve(facing, method=method).status is Status.INFEASIBLE
    ring = exit_times(*(run_through(*pair, inside=True) for pair in ("ab", "bc", "ca")))
    assert solve(ring, method=method).status is Status.INFEASIBLE


@pytest.mark.parametrize("method", DispatchMethod)
def test_no_time_is_not_a_proof(method):
    result = solve(read_problem(EXAMPLE), 0, method=method)
    assert (result.status, result.solution) == (Status.UNKNOWN, None)


@pytest.mark.parametrize("method", DispatchMethod)
def test_nothing_to_dispatch(method):
    assert solve(DispatchProblem(()), method=method).solution.events == ()
    alone = solve(DispatchProblem(((Operation(3, (), start_lb=4),),), (DelayCost(0, 0, 1, 2),)), method=method)
    assert (alone.status, alone.solution.objective_value) == (Status.OPTIMAL, 6)


@pytest.mark.parametrize("method", DispatchMethod)
def test_times_near_the_limit(method):
    late = 9 * 10**10
    train = (Operation(10**9, (1,), (Use("a", 10**8),), start_lb=late), Operation(0, ()))
    problem = DispatchProblem((train, train), (DelayCost(0, 1, late, 10**6), DelayCost(1, 1, late, 10**5)))
    result = solve(problem, method=method)
    assert check(problem, result.solution).objective == result.lower_bound == 10**15 + 21 * 10**13


def test_a_target_ends_the_search():
    result = solve(read_problem(EXAMPLE), 600, target=10**6)
    assert (result.status, len(result.progress)) == (Status.FEASIBLE, 1)


def test_a_problem_built_by_hand_is_validated():
    with pytest.raises(InputError, match="7 is not a later operation"):
        solve(DispatchProblem(((Operation(1, (7,)), Operation(0, ())),)))


def test_every_task_keeps_crowded_schedules_feasible_and_they_improve():
    improved = 0
    for seed in range(60):
        problem = random_problem(seed, 7, 9 + seed % 2 * 12, "abcdefgh")
        if solutions := worked(problem, 60):
            costs = [check(problem, solution).objective for solution in solutions]
            assert costs == [solution.objective_value for solution in solutions], seed
            improved += min(costs) < costs[0]
    assert improved > 20


def two_queues():
    """A slow and a quick train want `a` in the morning, and two more want `b` at night. Each schedule has one right."""
    trains = [run_through(name, duration=duration) for name in "ab" for duration in (10, 1)]
    trains[2:] = [(entry, stay._replace(start_lb=1000), out) for entry, stay, out in trains[2:]]
    workshop = Workshop(Bounds(exit_times(*trains)), DispatchSettings(), 0)

    def in_order(*order):
        events = [OperationStart(0, train, operation) for train in order for operation in range(3)]
        workshop.annealer.load(workshop.network.ranks(Solution(tuple(events))))
        return Candidate(workshop.annealer.best_total, workshop.annealer.excesses(), workshop.annealer.best[:])

    return workshop, in_order(1, 0, 2, 3), in_order(0, 1, 3, 2)


def test_graft_transplant_and_splice_take_the_better_half_of_each_schedule():
    workshop, good_morning, good_night = two_queues()
    assert good_morning.cost == good_night.cost == 2033
    assert graft(workshop.network, good_morning, good_night).cost == 2024
    assert workshop.do(Transplant(0, 0, good_morning, good_night), FOREVER).candidate.cost == 2024
    assert workshop.do(Splice(0, 0, good_morning, good_night, 500), FOREVER).candidate.cost == 2024
    assert workshop.do(Splice(0, 0, good_night, good_morning, 500), FOREVER).candidate.cost == 2042


@pytest.mark.parametrize("number", [1, DispatchSettings().harm_rounds])
def test_a_repair_holds_its_order_though_going_back_would_pay(number):
    workshop, good_morning, good_night = two_queues()
    best = graft(workshop.network, good_morning, good_night)
    slow_first = workshop.network.first[2] + 1, workshop.network.first[3] + 1
    assert workshop.do(RepairTask(0, 200, best, good_morning, slow_first, number), FOREVER).candidate.cost == 2033
    assert workshop.do(PolishTask(0, 200, good_morning), FOREVER).candidate.cost == 2024


def test_a_reversal_turns_a_wait_round_if_that_pays_at_once_or_costs_much():
    reversals = 0
    for seed in range(30):
        workshop = Workshop(Bounds(random_problem(seed, 7, 9, "abcdefgh")), DispatchSettings(barrier=1.0), -1)
        start = workshop.insert_all(list(workshop.trains), FOREVER)
        if start and (outcome := workshop.do(Reversal(seed, 0, start), FOREVER)).candidate:
            (op, blocker), upset = outcome.order, outcome.candidate
            assert start.ranks[op] > start.ranks[blocker]
            assert 0 <= upset.ranks[op] < upset.ranks[blocker]
            assert not 0 <= upset.cost - start.cost < start.typical()
            reversals += 1
    assert reversals > 3


def test_the_pool_keeps_a_variant_of_its_best_only_later_in_the_run():
    best, variant = Candidate(200, [100, 100], None), Candidate(210, [20, 190], None)
    pool = SolutionPool(best, DispatchSettings())
    pool.add(variant)
    assert pool.members == [best]
    pool.advance(DispatchSettings().refining)
    pool.add(variant)
    assert pool.members == [best, variant]


def test_a_seed_and_a_number_of_steps_give_one_solution_even_if_no_fork_can_be_had(monkeypatch):
    problem = random_problem(3, 12, 20, "abcdefgh")
    steps = {f"{kind}_steps": 100 for kind in ("splice", "transplant", "reheat", "polish", "repair")}
    settings = DispatchSettings(proofs=(), fresh_steps=20, barrier=0.5, **steps)
    monkeypatch.setattr("gare.dispatch.solver.DispatchSettings", lambda: settings)
    results = [solve(problem, iterations=3000, workers=2) for _ in range(2)]
    monkeypatch.delattr(os, "fork")
    results.append(solve(problem, iterations=3000, workers=2))
    assert results[0].solution == results[1].solution == results[2].solution
    assert check(problem, results[0].solution).objective < solve(problem, iterations=0).solution.objective_value


def test_both_builds_give_the_same_solutions():
    script = "from tests.dispatch.test_solver import crowded_runs; print(crowded_runs())"
    environment = os.environ | {"GARE_INTERPRETED": "1"}
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.stdout.strip() == str(crowded_runs()), done.stderr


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
@pytest.mark.parametrize("method", DispatchMethod)
@pytest.mark.parametrize(
    ("name", "optimum"),
    [("headway1", 34), ("swapping1", 30), ("swapping2", 15), ("infeasible1", None), ("infeasible2", None)],
)
def test_the_tiny_cases_of_displib(name, optimum, method):
    problem = read_problem(DISPLIB / "tiny" / f"displib_testinstances_{name}.json")
    result = solve(problem, method=method)
    assert result.status is (Status.INFEASIBLE if optimum is None else Status.OPTIMAL)
    assert (result.solution and check(problem, result.solution).objective) == optimum
