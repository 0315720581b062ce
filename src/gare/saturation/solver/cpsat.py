"""Running CP-SAT on one core, within a part of the time that is left."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

from ortools.sat.python import cp_model

from gare.runtime.deadline import Deadline

_POLL = 0.02  # seconds


class Answer(NamedTuple):
    solver: cp_model.CpSolver | None  # holds the values, if a solution was found
    bound: float  # infinite if nothing was proved


def maximise(
    model: cp_model.CpModel, deadline: Deadline, *, seed: int = 0, full_lp: bool = False, presolve: bool = True
) -> Answer:
    """Solve a feasible model with an integer objective. A thread does it, so that this one can still take signals."""
    if deadline.expired():
        return Answer(None, math.inf)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.random_seed = seed % 2**31
    solver.parameters.catch_sigint_signal = False
    solver.parameters.max_time_in_seconds = deadline.remaining()
    solver.parameters.linearization_level = 2 if full_lp else 1
    solver.parameters.cp_model_presolve = presolve
    if not presolve:
        solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
    bounds = [math.inf]  # the response's own bound reads 0 when the search stops before it has one
    solver.best_bound_callback = bounds.append
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(solver.solve, model)
        try:
            while not wait([search], _POLL).done and not deadline.expired():
                pass
        finally:
            while not search.done():
                solver.stop_search()
                wait([search], _POLL)
    if search.result() not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(None, min(bounds))
    return Answer(solver, solver.best_objective_bound)
