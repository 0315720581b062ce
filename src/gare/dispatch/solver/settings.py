"""Every tuning constant of the solvers."""

from dataclasses import dataclass

Range = tuple[float, float]  # to draw from, evenly on a logarithmic scale


@dataclass(frozen=True)
class DispatchSettings:
    """Times are in *sections*: see `Bounds`. Temperatures and costs are in `Candidate.typical`."""

    # A step of the annealing.
    most_removed: int = 6
    one_more: float = 0.35  # the chance of cutting a further train
    span: Range = (2.0, 24.0)  # how much is cut, besides the wait that the step is about
    waiting: float = 10.0  # how much likelier a step is about an event that is held back than about another
    long_waiting: float = 60.0  # and how much more for each section of the wait
    in_window: float = 20.0  # the same, for an event in the window of the focus
    upstream: float = 0.25  # the chance that it turns to the wait that caused this one
    keep_times: float = 0.45  # the chance that the others do not close up before the first train goes back
    shun: float = 0.04  # the chance that the first train must do without one of its operations
    width: int = 4  # labels an operation in the router
    reach: Range = (0.7, 4.0)  # the longest hold-up
    far_reach: float = 0.03  # the chance that there is no such limit
    courtesy: float = 1.6  # the greatest values of the router's fields
    caution: float = 2.0
    span_caution: float = 3.5  # where trains are cut for a span only, so that the others' slack is out of date
    haste: float = 0.6
    noise: float = 0.5  # in temperatures
    noisy: float = 0.1  # the chance that there is any

    # The tasks. `long_cuts` is the share of steps that cut trains to their exit, or take them out whole.
    stages: int = 20  # temperatures in a cooling
    patience: int = 4  # stages, before one that has changed nothing is given up
    cold: float = 0.03
    first_steps: int = 20  # of a fresh start, for each delayed train; each has twice as many as the one before
    fresh_steps: int = 100  # up to this
    fresh_heat: float = 0.3
    fresh_long_cuts: float = 0.5
    fresh_blur: float = 0.2  # in journeys: how far the order of insertion strays from that of entry
    fresh_attempts: int = 5  # orders to try
    seam: Range = (0.5, 3.0)  # half its length
    splice_window: tuple[float, float] = (-5.0, 15.0)  # where the cooling works, from the middle of the seam
    splice_draws: int = 12  # of two schedules and a time, of which the most promising is tried
    splice_steps: int = 1_500
    splice_heat: float = 0.1
    splice_long_cuts: float = 0.08
    transplant_steps: int = 500
    transplant_trains: Range = (3.0, 30.0)
    transplant_long_cuts: float = 0.3
    reheat_steps: int = 1_000
    reheat_shaking: float = 0.1  # the part of them that is made before it cools
    reheat_heat: Range = (0.3, 6.0)
    reheat_long_cuts: Range = (0.05, 0.6)
    reheat_boldness: Range = (1.0, 8.0)
    right_of_way: float = 0.5  # the chance that a reheat lets its train through instead
    right_of_way_heat: Range = (0.1, 0.6)
    right_of_way_courtesy: Range = (0.02, 0.5)
    right_of_way_power: Range = (1.0, 2.5)  # the train is drawn by this power of its excess,
    outlier: float = 20.0  # which counts up to this
    spared_stages: int = 14  # for which that may not be undone
    reheat_window: Range = (5.0, 60.0)
    reheat_trains: Range = (2.0, 20.0)
    polish_steps: int = 1_000
    polish_heat: Range = (0.02, 0.1)
    polish_cooling: float = 0.1  # it ends at this part of `cold`
    polish_long_cuts: float = 0.3
    polish_boldness: float = 2.0

    # A reversal, and the rounds of repair that follow it.
    reversal_draws: int = 20  # waits to try
    reversal_attempts: int = 10  # for each
    reversal_boldness: float = 2.0
    reversal_long_cuts: float = 0.5
    barrier: float = 10.0  # the least that it must cost at first: the other tasks find those that cost less
    repair_steps: int = 700  # of a round
    # By how much it may still pass its start after each round, to earn another.
    repair_gaps: tuple[float, ...] = (7.0, 3.5, 2.0, 1.5, 1.2, 1.0, 0.8, 0.6, 0.6)
    repair_gain: float = 0.3  # and what some trains must have gained, from the second round on
    repair_heat: float = 0.25
    repair_long_cuts: float = 0.25
    repair_boldness: float = 3.5
    repair_lead: float = 2.0  # how long before the reversed wait its window opens
    repair_trains: int = 30  # drawn by their harm, for a stage to start its steps from
    harm_rounds: int = 3  # the first rounds do so; later ones start from every train whose cost has changed
    new_waiting: float = 3_000.0  # like `long_waiting`, for what a wait has grown by in those rounds
    stall: float = 0.25  # the share of reversals among the tasks grows while the best stands, for this part of the run
    most_reversals: float = 0.75  # to this, or to the share of the trains that are delayed
    stride: float = 0.3  # the best counts as standing until it has gained this much

    # The pool.
    founding: float = 0.2  # the part of the run that goes to fresh starts
    pool: int = 24  # the most schedules in it
    narrowing: float = 0.9  # the part of the run after which only one is left
    favour: float = 1.5  # the higher, the more often a task starts from one of the best
    spread: float = 0.4  # the most by which one of them may pass the best, as a part of its cost above the floor
    least_share: float = 0.2  # of the tasks, for a kind that has not been paying
    memory: float = 0.95  # how much of that record is left after a task
    alike: Range = (4.0, 0.5)  # two schedules are, if no more than this of the cost falls on other trains: first, last
    refining: float = 0.6  # the part of the run in which it goes from the one to the other

    # CP-SAT.
    provable_pairs: int = 40_000  # of operations that may clash: up to here the whole problem is tried
    most_pairs: int = 400_000  # and up to here if there is no solution yet
    ties: int = 2  # fresh starts that end at the best cost, before a proof is tried
    calm: float = 0.6  # or the part of the run that brings no improvement
    proofs: tuple[tuple[float, float], ...] = ((0.0, 0.15), (0.45, 0.45))  # from when and how long, in parts of the run
    steps_a_second: int = 50_000  # what a second of its deterministic time counts for
    least_proof: float = 0.5  # such seconds
    least_seconds_for_ortools: float = 2.0  # with less time than this left, loading it is not worth it

    # The paper's heuristic.
    first_failures: int = 40  # before a restart
    failure_growth: float = 1.1
