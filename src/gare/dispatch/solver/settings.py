"""Every tuning constant of the solvers."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    # A step of the annealing.
    most_removed: int = 4
    one_more: float = 0.5  # the chance of removing a further train
    keep_times: float = 0.4  # the chance that the others do not close up before the first train goes back
    most_repairs: int = 5  # trains that were held up and get a new route in turn
    shun: float = 0.1  # the chance that the first train must do without one of its operations
    width: int = 4  # labels an operation in the router
    reach: float = 0.5  # the longest hold-up, in mean journey times
    courtesy: float = 1.6  # the greatest share of others' costs that the router charges
    caution: float = 0.6
    noise: float = 0.5  # in temperatures

    # Rounds of annealing. Temperatures are in mean costs of a delayed train above what it would cost alone.
    hot: float = 0.5
    heat: float = 2.0  # each round starts up to this much hotter or colder
    cold: float = 0.09
    afresh: float = 0.4  # the chance that a round begins by inserting its trains again
    first_steps: int = 40  # for each train; every round has twice as many as the one before
    most_steps: int = 5_000
    focus: int = 20  # trains, next to each other in time, in a round on part of a large problem

    # CP-SAT.
    provable_pairs: int = 40_000  # of operations that may clash: up to here the whole problem is tried
    most_pairs: int = 400_000  # and up to here if there is no solution yet
    calm_rounds: int = 3  # with no improvement, before a proof is tried
    proofs: tuple[tuple[float, float], ...] = ((0.0, 0.15), (0.45, 0.45))  # from when and how long, in time limits
    subproblem_share: float = 0.15  # of the annealing's time
    subproblem_trains: int = 3
    subproblem_seconds: float = 2.0

    # The paper's heuristic.
    first_failures: int = 40  # before a restart
    failure_growth: float = 1.1
