import csv
import subprocess
import sys

import pytest

from gare.dispatch import check, read_problem, read_solution
from gare.dispatch.model import DelayCost, DispatchProblem, Operation, OperationStart, Solution, Use
from tests.dispatch.problems import DISPLIB, exit_times, run_through
from tests.support import needs_data

FOLLOWING = exit_times(run_through("a", release=2), run_through("a"))
GOOD = [(0, 0, 0), (0, 1, 0), (0, 0, 1), (5, 0, 2), (7, 1, 1), (12, 1, 2)]


def verdict(problem, events):
    return check(problem, Solution(tuple(OperationStart(*event) for event in events)))


def rules(problem, events):
    return [violation.rule for violation in verdict(problem, events).violations]


def test_a_feasible_solution_has_its_cost_and_delays():
    result = verdict(FOLLOWING, GOOD)
    assert (result.feasible, result.objective, result.delays) == (True, 17, ((0, 5, 5), (1, 12, 12)))


@pytest.mark.parametrize(
    ("events", "broken"),
    [
        ([*GOOD, (13, 2, 0)], ["unknown"]),
        ([*GOOD, (13, -1, 0)], ["unknown"]),
        ([*GOOD, (13, 1, 3)], ["unknown"]),
        ([GOOD[0], *GOOD[2:4], GOOD[1], *GOOD[4:]], ["order"]),
        ([(-1, 0, 0), *GOOD[1:]], ["start_lb"]),
        ([GOOD[0], GOOD[2], (1, 1, 0), *GOOD[3:]], ["start_ub"]),
        (GOOD[1:], ["path"]),
        (GOOD[:-1], ["path"]),
        ([*GOOD[:4], GOOD[5]], ["path"]),
        ([*GOOD, GOOD[5]], ["path"]),
        ([], ["path", "path"]),
        ([*GOOD[:5], (11, 1, 2)], ["min_duration"]),
        ([*GOOD[:3], (4, 1, 1), GOOD[3], GOOD[5]], ["resource"]),
        ([*GOOD[:4], (6, 1, 1), GOOD[5]], ["release_time"]),
    ],
)
def test_each_rule(events, broken):
    assert rules(FOLLOWING, events) == broken
    assert verdict(FOLLOWING, events).objective is None


def test_the_order_within_an_instant_counts():
    problem = exit_times(run_through("a"), run_through("a"))
    assert rules(problem, [*GOOD[:3], (5, 0, 2), (5, 1, 1), GOOD[5]]) == []
    (violation,) = verdict(problem, [*GOOD[:3], (5, 1, 1), (5, 0, 2), GOOD[5]]).violations
    assert (violation.trains, violation.resource, violation.time, violation.event) == ((1, 0), "a", 5, 3)


def test_a_long_release_outlasts_a_later_short_one_of_the_same_train():
    first = (Operation(1, (1,), (Use("a", 9), Use("a", 1))), Operation(1, (2,), (Use("a"),)), Operation(0, ()))
    problem = exit_times(first, (Operation(0, (), (Use("a"),)),))
    run = [(0, 0, 0), (1, 0, 1), (2, 0, 2)]
    assert rules(problem, [*run, (9, 1, 0)]) == ["release_time"]
    assert rules(problem, [*run, (10, 1, 0)]) == []


def test_a_last_operation_never_ends():
    parked = (Operation(0, (), (Use("a"),)),)
    assert rules(exit_times(parked, parked), [(0, 0, 0), (999, 1, 0)]) == ["resource"]


@pytest.mark.parametrize(("time", "cost"), [(9, 0), (10, 7), (12, 13)])
def test_costs_start_at_the_threshold_and_only_on_the_path(time, cost):
    train = (Operation(0, (1, 2)), Operation(0, (2,)), Operation(0, ()))
    problem = DispatchProblem((train,), (DelayCost(0, 1, 0, 5, 100), DelayCost(0, 2, 10, 3, 7)))
    assert verdict(problem, [(0, 0, 0), (time, 0, 2)]).objective == cost


def test_checking_does_not_load_the_solver():
    script = "import sys; from gare.dispatch import check; print([m for m in sys.modules if 'solver' in m])"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "[]\n"


@needs_data
def test_the_published_solutions_have_their_published_values():
    rows = list(csv.DictReader((DISPLIB / "best_known.csv").read_text().splitlines()))
    assert len(rows) == 26
    for row in rows:
        name = f"{row['instance']}.json"
        result = check(read_problem(DISPLIB / "problems" / name), read_solution(DISPLIB / "solutions" / name))
        assert result.objective == int(row["best_known"]), name
