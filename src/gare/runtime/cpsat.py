"""The one way to run CP-SAT: on one core, and so that a deadline or a signal can stop it."""

from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

from gare.runtime.deadline import Deadline

_POLL = 0.02  # seconds between looks at the deadline


def new_solver(seconds: float, seed: int = 1) -> cp_model.CpSolver:
    """A solver with one worker, which leaves signals to us. The default seed is CP-SAT's own."""
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 1
    solver.parameters.random_seed = seed % 2**31
    solver.parameters.catch_sigint_signal = False
    return solver


def limit_search(solver: cp_model.CpSolver, seconds: float, deterministic: bool) -> None:
    """A further limit. Deterministic seconds count CP-SAT's work, so it stops at the same point on every run."""
    if deterministic:
        solver.parameters.max_deterministic_time = seconds
    else:
        solver.parameters.max_time_in_seconds = min(seconds, solver.parameters.max_time_in_seconds)


def solve_until(solver: cp_model.CpSolver, model: cp_model.CpModel, deadline: Deadline) -> cp_model.CpSolverStatus:
    """Solve in another thread, because Python handles signals only while its main thread is free."""
    with ThreadPoolExecutor(1) as pool:
        try:
            search = pool.submit(solver.solve, model)
        except RuntimeError:  # the system refuses another thread; the solver's own time limit still holds
            return solver.solve(model)
        try:
            while wait([search], _POLL).not_done and not deadline.expired():
                pass
        finally:
            while not search.done():  # a request to stop is lost if the search has not begun
                solver.stop_search()
                wait([search], _POLL)
    return search.result()
