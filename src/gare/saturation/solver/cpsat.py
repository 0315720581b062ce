"""Maximising with CP-SAT, for a solution and a bound."""

import math
from typing import NamedTuple

from ortools.sat.python import cp_model

from gare.runtime.cpsat import new_solver, solve_until
from gare.runtime.deadline import Deadline
from gare.saturation.solver.settings import SETTINGS


class Answer(NamedTuple):
    solver: cp_model.CpSolver | None  # holds the values, if a solution was found
    bound: float  # infinite if nothing was proved


def maximise(
    model: cp_model.CpModel, deadline: Deadline, *, seed: int = 0, full_lp: bool = False, presolve: bool = True
) -> Answer:
    """Solve a feasible model with an integer objective."""
    if deadline.expired():
        return Answer(None, math.inf)
    solver = new_solver(math.inf if deadline.counts_work else deadline.remaining(), seed)
    if deadline.counts_work:
        solver.parameters.max_deterministic_time = deadline.remaining() / SETTINGS.cpsat_seconds
    solver.parameters.linearization_level = 2 if full_lp else 1
    solver.parameters.cp_model_presolve = presolve
    if not presolve:
        solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
    bounds = [math.inf]  # the response's own bound reads 0 when the search stops before it has one
    solver.best_bound_callback = bounds.append
    status = solve_until(solver, model, deadline)
    deadline.spend(SETTINGS.seconds_a_solve + solver.deterministic_time * SETTINGS.cpsat_seconds)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(None, min(bounds))
    return Answer(solver, solver.best_objective_bound)
