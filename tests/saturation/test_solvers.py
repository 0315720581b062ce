import math
import os
import subprocess
import sys
from itertools import combinations

import pytest

from gare.errors import InputError
from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline
from gare.runtime.run import Run
from gare.saturation import read_junction, solve
from gare.saturation.checker import check, check_packing
from gare.saturation.io.problem import read_problem
from gare.saturation.model import JunctionTrain, SetPacking
from gare.saturation.scenario import in_scenario, with_priorities
from gare.saturation.solver.anneal import PackingAnnealer
from gare.saturation.solver.bound import clique_bound
from gare.saturation.solver.dense import enumerate_if_dense
from gare.saturation.solver.graph import ConflictGraph
from gare.saturation.solver.grasp import grasp
from gare.saturation.solver.jostle import Jostler
from gare.saturation.solver.packing import solve_packing
from gare.saturation.solver.shifts import Grid, shift_model, variable_count
from gare.saturation.solver.traffic import UNIT, JunctionTraffic
from tests.saturation.cases import (
    CROSSING,
    GONESSE,
    best_packing_value,
    best_timetable_value,
    random_junction,
    random_packing,
)
from tests.support import DATA, ROOT, needs_data

FOREVER = Deadline(math.inf)


def value(junction, result):
    verdict = check(junction, result.solution)
    assert verdict.violations == []
    return verdict.objective


@pytest.mark.parametrize("seed", range(25))
def test_the_default_finds_and_proves_the_brute_force_optimum(seed):
    junction = random_junction(seed)
    optimum = best_timetable_value(junction)
    result = solve(junction, iterations=20_000, workers=1, seed=seed, granularity=2)
    assert value(junction, result) == result.upper_bound == optimum
    assert optimum * UNIT <= clique_bound(JunctionTraffic(junction), 0, FOREVER) < math.inf
    for options in ({"method": "greedy"}, {"method": "grasp"}, {"method": "grasp", "rounded": True}):
        assert value(junction, solve(junction, FOREVER, granularity=2, **options)) <= optimum


@pytest.mark.parametrize("seed", range(10))
def test_jostling_alone_gives_a_feasible_timetable_of_the_value_it_claims(seed):
    traffic = JunctionTraffic(random_junction(seed, period=60))
    jostler = Jostler(traffic, [], seed)
    jostler.move(20_000, 200.0, 1.0)
    verdict = check(traffic.junction, traffic.timetable(jostler.best()))
    assert verdict.feasible and verdict.objective * UNIT == jostler.best_value > 0


def test_greedy_takes_the_earliest_train_on_its_usual_route():
    trains = solve(read_junction(CROSSING), FOREVER, method="greedy").solution
    assert [train[1:] for train in trains[:4]] == [("through", 0), ("flat", 39), ("through", 111), ("flat", 189)]
    assert {train.route for train in trains} == {"through", "flat"}


def test_the_packing_model_forbids_exactly_what_the_checker_does():
    junction = read_junction(CROSSING)
    traffic = JunctionTraffic(junction)
    problem, runs = shift_model(traffic, Grid(50))
    trains, conflicts = problem.constraints[:15], problem.constraints[15:]
    same_train = {pair for variables in trains for pair in combinations(variables, 2)}
    forbidden = {(first, rival) for first, *rivals in conflicts for rival in rivals}
    for pair in set(combinations(range(len(runs)), 2)) - same_train:
        two = [JunctionTrain(str(v), traffic.routes[runs[v].route].name, runs[v].start) for v in pair]
        assert check(junction, two).feasible == (pair not in forbidden)


def test_shifts_with_either_headway():
    traffic = JunctionTraffic(in_scenario(read_junction(CROSSING), "passenger"))
    assert [run.start for run in shift_model(traffic, Grid()).runs[:6]] == [0, 30, 60, 90, 96, 126]
    assert [run.start for run in shift_model(traffic, Grid(rounded=True)).runs[:6]] == [0, 30, 60, 90, 90, 120]
    example = JunctionTraffic(read_junction(GONESSE))
    assert all(3000 <= variable_count(example, Grid(rounded=rounded)) <= 4000 for rounded in (False, True))
    with pytest.raises(InputError, match="coarser"):
        shift_model(example, Grid(1))


def test_the_default_keeps_least_shares_that_grasp_starves():
    junction = read_junction(GONESSE)
    fair = with_priorities(junction, {}, {"Freight": 0.2, "IC": 0.3})
    starved = check(fair, solve(junction, FOREVER, method="grasp").solution)
    assert "share" in {violation.rule for violation in starved.violations}
    assert (
        value(fair, solve(fair, iterations=5_000, workers=1)) >= value(fair, solve(fair, FOREVER, method="greedy")) > 0
    )


@pytest.mark.parametrize("seed", range(15))
def test_packing_against_brute_force(seed):
    problem = random_packing(seed)
    optimum = best_packing_value(problem)
    result = solve_packing(problem, Run(FOREVER, seed), effort=Effort(1, 20_000))
    verdict = check_packing(problem, result.solution)
    assert verdict.feasible and verdict.objective == result.upper_bound == optimum


def test_a_seed_and_a_number_of_steps_give_one_result_even_if_no_fork_can_be_had(monkeypatch):
    def results():
        packing = solve_packing(random_packing(1, size=300), Run(FOREVER), effort=Effort(2, 3_000))
        return solve(read_junction(GONESSE), iterations=3_000, workers=2), packing

    forked = results()
    monkeypatch.delattr(os, "fork")
    assert forked == results()
    assert len(forked[0].solution) > len(solve(read_junction(GONESSE), method="greedy").solution)


def test_dense_packings_are_enumerated():
    pairs = [pair for pair in combinations(range(12), 2) if pair not in {(0, 1), (0, 2), (1, 2), (3, 11), (2, 4)}]
    graph = ConflictGraph(SetPacking([5, 5, 5, 4, 9, 1, 1, 1, 1, 1, 1, 10], pairs))
    assert enumerate_if_dense(graph, FOREVER) == [0, 1, 2]
    assert enumerate_if_dense(ConflictGraph(SetPacking([1] * 5, [])), FOREVER) is None


def test_grasp_gives_sixty_solutions_that_no_exchange_improves():
    problem = random_packing(3, size=20)
    selections = list(grasp(ConflictGraph(problem), 0, FOREVER))
    assert len(selections) == 60
    for selection in selections[:3]:
        chosen = set(selection.variables())
        assert check_packing(problem, chosen).feasible
        for out in chosen:
            for pair in combinations(set(range(20)) - chosen, 2):
                verdict = check_packing(problem, chosen - {out} | set(pair))
                assert not verdict.feasible or verdict.objective <= selection.weight


def test_grafts_keep_the_best_feasible_and_its_weight_true():
    problem = random_packing(5, size=200)
    annealer = PackingAnnealer(ConflictGraph(problem), [], 0)
    for _ in range(30):
        annealer.sweep(1, 2.0, 10**6)
        annealer.graft()
        verdict = check_packing(problem, annealer.best())
        assert verdict.feasible and verdict.objective == annealer.best_weight


def test_a_bad_index_never_reaches_compiled_code():
    with pytest.raises(InputError):
        solve_packing(SetPacking([1], [[0, 1]]), Run(FOREVER))


@needs_data
def test_a_published_optimum():
    problem = read_problem(DATA / "set-packing" / "pb_100rnd0500.dat")
    assert (
        check_packing(problem, solve_packing(problem, Run(FOREVER), effort=Effort(1, 20_000)).solution).objective == 639
    )


BOTH_BUILDS = """
import math
from gare.runtime.deadline import Deadline
from gare.saturation.solver.anneal import PackingAnnealer
from gare.saturation.solver.graph import ConflictGraph
from gare.saturation.solver.grasp import grasp
from gare.saturation.solver.jostle import Jostler
from gare.saturation.solver.resequence import Resequencer
from gare.saturation.solver.traffic import JunctionTraffic
from tests.saturation.cases import random_junction, random_packing

for seed in range(2):
    graph = ConflictGraph(random_packing(seed, size=60))
    print([selection.variables() for selection in grasp(graph, seed, Deadline(math.inf))])
    annealer = PackingAnnealer(graph, [], seed)
    annealer.sweep(50, 1.5, 10**9)
    annealer.graft()
    search = Resequencer(JunctionTraffic(random_junction(seed, period=30)), [], seed)
    search.take_turn(Deadline(math.inf))
    jostler = Jostler(search.traffic, [], seed)
    jostler.move(2000, 200.0, 1.0)
    print(annealer.best(), search.best(), jostler.best())
"""


def test_both_builds_agree():
    def run(interpreted):
        environment = os.environ | {"GARE_INTERPRETED": interpreted}
        return subprocess.check_output([sys.executable, "-c", BOTH_BUILDS], env=environment, cwd=ROOT, text=True)

    compiled = run("0")
    assert "TimedRoute(" in compiled and compiled == run("1")
