"""Every tuning constant of the solvers."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SaturationSettings:
    """A `_time` or a `_turn` is a part of the run, or of what is left of it. A pair is a range to draw from."""

    # With `iterations`, work stands for time. These are its usual seconds.
    steps_a_second: int = 100_000
    seconds_a_visit: float = 5e-9  # to a variable or a conflict
    visits_a_call: int = 1_000  # what a call of compiled code costs besides
    seconds_a_move: float = 5e-8  # of jostling
    seconds_a_branch: float = 2e-8  # of the beam: a node, a route to add, and ten routes to update
    seconds_a_turn: float = 2e-6  # of a loop in Python
    seconds_a_solve: float = 0.01  # of CP-SAT, besides its own count
    cpsat_seconds: float = 2.0  # for each second of that count

    # GRASP, as in the paper
    alphas: tuple[float, ...] = (0.85, 0.9, 0.95)
    runs_per_alpha: int = 20
    grasp_time: float = 0.4  # the most that it may take as the first stage of the hybrid

    clique_time: float = 0.3  # of a bound, for one search for cliques
    least_seconds_for_ortools: float = 0.8  # importing it takes half a second, and cannot be cut short

    # Annealing of a packing. Temperatures are parts of a selected variable's mean weight.
    hot: tuple[float, float] = (0.12, 0.3)
    cold: tuple[float, float] = (0.02, 0.1)
    first_sweeps: int = 200
    sweep_growth: float = 1.25
    temperature_steps: int = 40
    work_between_clock_reads: int = 2_000_000

    # Set packing
    packing_search_time: float = 0.05  # before the bound, so that CP-SAT has a good solution to prove
    packing_task_seconds: float = 0.02
    long_coolings: float = 0.25  # their share of the time
    short_sweeps: int = 600
    stocks: int = 8
    packing_bound_time: float = 0.2
    max_compatible_pairs: int = 50_000  # for trying every selection
    max_compatible_part: float = 0.2
    clique_covers: int = 6
    max_exact_entries: int = 20_000
    max_cover_variables: int = 20_000

    # Junctions
    packing_entries_a_second: int = 200_000  # of the time left: a larger packing model is not worth building
    max_entries: int = 5_000_000
    junction_packing_time: float = 0.03
    junction_bound_time: float = 0.22
    exact_time: float = 0.3
    max_exact_trains: int = 50

    # The two searches on exact times take turns, and the one that holds the best timetable has the longer.
    long_turn: float = 0.15
    short_turn: float = 0.06
    longest_turn: float = 10.0  # seconds
    jostle_hot: tuple[float, float] = (0.08, 0.25)
    jostle_cold: float = 0.05
    moves_between_clock_reads: int = 2_000
    max_jostle_cells: int = 10_000_000

    # Rebuilding a stretch of the order of trains
    stretch: tuple[float, float] = (4, 60)
    beam_width: tuple[float, float] = (4, 300)
    price_noise: tuple[float, float] = (0.6, 1.6)
    share_penalty: tuple[float, float] = (0.05, 3)
    patience: int = 40  # rebuilds with no gain before a fresh start


SETTINGS = SaturationSettings()
