"""The whole constraint model in CP-SAT, with free routes and exact times. It proves small junctions optimal."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ortools.sat.python import cp_model

from gare.runtime.deadline import Deadline
from gare.saturation.solver.cpsat import maximise
from gare.saturation.solver.traffic import UNIT, JunctionTraffic, TimedRoute


class _Option(NamedTuple):
    """One train of the saturating set on one of its routes."""

    route: int
    start: cp_model.IntVar
    taken: cp_model.IntVar


def solve_exactly(
    traffic: JunctionTraffic, hint: Sequence[TimedRoute], seed: int, deadline: Deadline
) -> tuple[list[TimedRoute], float]:
    """The best trains that CP-SAT finds, and its bound."""
    model = cp_model.CpModel()
    options = [option for line in range(len(traffic.lines)) for option in _line_options(model, traffic, line, hint)]
    holds = defaultdict(list)
    for route, start, taken in options:
        for circuit, reserved, _, freed in traffic.routes[route].blocking:
            holds[circuit].append(
                model.new_optional_fixed_size_interval_var(start + reserved, freed - reserved, taken, "")
            )
    for intervals in holds.values():
        model.add_no_overlap(intervals)
    choices = [option.taken for option in options]
    for category, share in enumerate(traffic.min_share):
        factors = [UNIT * (traffic.category_of[option.route] == category) - share for option in options]
        model.add(cp_model.LinearExpr.weighted_sum(choices, factors) >= 0)
    model.maximize(cp_model.LinearExpr.weighted_sum(choices, [traffic.weight[option.route] for option in options]))
    solver, bound = maximise(model, deadline, seed=seed)
    if solver is None:
        return [], bound
    return [TimedRoute(solver.value(start), route) for route, start, taken in options if solver.value(taken)], bound


def _line_options(
    model: cp_model.CpModel, traffic: JunctionTraffic, number: int, hint: Sequence[TimedRoute]
) -> list[_Option]:
    """A line's trains run in their order, a headway apart, and those that do not run are the last."""
    line = traffic.lines[number]
    hinted = sorted(run for run in hint if traffic.line_of[run.route] == number)
    options = []
    previous = None
    for rank, earliest in enumerate(traffic.junction.earliest_starts(line)):
        start, runs = model.new_int_var(earliest, traffic.period, ""), model.new_bool_var("")
        own = [_Option(route, start, model.new_bool_var("")) for route in traffic.routes_of[number]]
        model.add_exactly_one([~runs, *(option.taken for option in own)])
        model.add(start == earliest).only_enforce_if(~runs)
        if previous is not None:
            model.add_implication(runs, previous[1])
            model.add(start >= previous[0] + line.headway).only_enforce_if(runs)
        if hint:
            guess = hinted[rank] if rank < len(hinted) else TimedRoute(earliest, -1)
            model.add_hint(start, guess.start)
            model.add_hint(runs, rank < len(hinted))
            for option in own:
                model.add_hint(option.taken, option.route == guess.route)
        options += own
        previous = start, runs
    return options
