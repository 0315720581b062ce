"""The three ways to saturate a junction: the paper's two, and the hybrid that its conclusion asks for."""

import math
import random
from collections.abc import Iterator
from functools import partial
from itertools import chain, cycle

from gare.runtime import run as runtime
from gare.runtime.arguments import choice, whole_number
from gare.runtime.budget import Effort
from gare.runtime.crew import Crew
from gare.runtime.deadline import Deadline, Stage
from gare.saturation.model import DEFAULT_SECONDS, METHODS, Junction, Method, Timetable
from gare.saturation.solver.anneal import PackingAnnealer
from gare.saturation.solver.graph import ConflictGraph
from gare.saturation.solver.grasp import grasp
from gare.saturation.solver.pace import Pace
from gare.saturation.solver.propagation import greedy, retimed
from gare.saturation.solver.result import SaturationResult
from gare.saturation.solver.settings import SETTINGS
from gare.saturation.solver.shifts import Grid, estimated_entries, shift_model
from gare.saturation.solver.traffic import UNIT, JunctionTraffic, TimedRoute
from gare.saturation.solver.turns import Technique, WorkerTurn, take_turn
from gare.saturation.validation import ensure_valid_junction


def solve(
    junction: Junction,
    time_limit: float | Deadline | None = None,
    *,
    method: Method = "hybrid",
    seed: int | None = 0,
    granularity: int = 30,
    rounded: bool = False,
    workers: int | None = None,
    iterations: int | None = None,
    on_progress: runtime.Watcher | None = None,
) -> SaturationResult[Timetable]:
    """The timetable of greatest weight that the method finds. It is always feasible, and may be empty.

    The time is 10 s if neither it nor `iterations` is given. The hybrid uses every core unless `workers` says
    otherwise. The same `seed`, `iterations` and `workers` give the same timetable.
    """
    method = choice("method", method, METHODS)
    grid = Grid(whole_number("granularity", granularity, least=1), bool(rounded))
    effort = Effort.checked(workers, iterations, method, "hybrid")
    ensure_valid_junction(junction)
    solver = partial(solve_by, junction, method=method, grid=grid, effort=effort)
    seconds = effort.default_seconds(DEFAULT_SECONDS)
    return runtime.run_for_caller(solver, time_limit, seed, on_progress, default_seconds=seconds)


def solve_by(
    junction: Junction, solving: runtime.Run[Timetable], method: Method, grid: Grid, effort: Effort
) -> SaturationResult[Timetable]:
    traffic = JunctionTraffic(junction)
    best = _BestTimetable(traffic, solving)
    if method == "greedy":
        best.offer(greedy(traffic, solving))
        return SaturationResult(traffic.timetable(best.runs))
    if method == "grasp":
        problem, runs = shift_model(traffic, grid)
        for selection in grasp(ConflictGraph(problem), solving.seed, solving):
            best.offer([runs[variable] for variable in selection.variables()])
        return SaturationResult(traffic.timetable(best.runs), variables=len(runs))
    _hybrid(best, grid, effort)
    return SaturationResult(traffic.timetable(best.runs), best.bound / UNIT)


class _BestTimetable:
    """The best timetable that any stage has offered, and the least bound that any has proved."""

    def __init__(self, traffic: JunctionTraffic, solving: runtime.Run[Timetable]) -> None:
        self.traffic = traffic
        self.solving = solving
        self.runs: list[TimedRoute] = []
        self.value = 0
        weights = [traffic.weight[routes[0]] for routes in traffic.routes_of]
        self.bound = sum(weight * capacity for weight, capacity in zip(weights, traffic.capacity, strict=True))

    def offer(self, runs: list[TimedRoute]) -> None:
        runs = self.traffic.trimmed(runs)
        if self.traffic.value(runs) > self.value:
            self.runs, self.value = runs, self.traffic.value(runs)
            self.solving.note(self.value / UNIT, f"{len(runs):,} trains")
            self.solving.keep(self.traffic.timetable(runs))

    def tighten(self, bound: float) -> None:
        if bound < self.bound:
            step = math.gcd(*self.traffic.weight)
            self.bound = round(bound) // step * step

    def is_open(self, deadline: Deadline) -> bool:
        return self.value < self.bound and not deadline.expired()


def _hybrid(best: _BestTimetable, grid: Grid, effort: Effort) -> None:
    traffic, pace = best.traffic, Pace(best.solving, effort.iterations)
    clock, seed = pace.clock, best.solving.seed
    best.offer(greedy(traffic, best.solving))
    best.offer(retimed(traffic, [], Stage(clock, SETTINGS.junction_packing_time)))
    for variant in (grid, Grid(grid.granularity, not grid.rounded)):
        affordable = clock.remaining() * SETTINGS.packing_entries_a_second
        if best.is_open(clock) and estimated_entries(traffic, variant) <= min(affordable, SETTINGS.max_entries):
            _routes_from_packing(best, variant, seed, clock)

    ordered = best.runs  # the best timetable that an order of trains describes

    def turns() -> Iterator[WorkerTurn]:
        """The search that holds the best timetable has the longer turn. The bounds come after the first of each."""
        seeds = random.Random(seed)
        exactly = [Technique.EXACT] if sum(traffic.capacity) <= SETTINGS.max_exact_trains else []
        searches = [Technique.ORDER, Technique.JOSTLE]
        for job in chain(searches, [Technique.BOUND, *exactly], cycle(searches)):
            if not best.is_open(clock):
                return
            if job in searches:
                leads = (job is Technique.ORDER) == (traffic.value(ordered) >= best.value)
                part = SETTINGS.long_turn if leads else SETTINGS.short_turn
                seconds = min(part * pace.seconds, SETTINGS.longest_turn)
            elif pace.has_time_for_ortools():
                seconds = pace.seconds * (
                    SETTINGS.junction_bound_time if job is Technique.BOUND else SETTINGS.exact_time
                )
            else:
                continue
            start = ordered if job is Technique.ORDER else best.runs
            yield WorkerTurn(job, start, best.bound, seeds.getrandbits(31), pace.allot(seconds))

    with Crew(partial(take_turn, traffic, pace), effort.workers, pace.budget) as crew:
        for turn, (runs, bound) in crew.outcomes(turns()):
            if turn.job is Technique.ORDER and (ordered is turn.start or traffic.value(runs) >= traffic.value(ordered)):
                ordered = runs
            best.offer(runs)
            best.tighten(bound)
            if best.value >= best.bound:
                break


def _routes_from_packing(best: _BestTimetable, grid: Grid, seed: int, deadline: Deadline) -> None:
    """The paper's GRASP in full, so that the hybrid is never below it; then annealing; then exact times."""
    problem, runs = shift_model(best.traffic, grid)

    def offer(variables: list[int]) -> None:
        best.offer([runs[variable] for variable in variables])

    graph = ConflictGraph(problem)
    selections = []
    for selection in grasp(graph, seed, Stage(deadline, SETTINGS.grasp_time)):
        selections.append(selection)
        offer(selection.variables())
    annealer = PackingAnnealer(graph, max(selections, key=lambda selection: selection.weight).variables(), seed)
    annealer.run(
        Stage(deadline, SETTINGS.junction_packing_time), best.bound, SETTINGS.first_sweeps, SETTINGS.sweep_growth
    )
    offer(annealer.best())
    best.offer(retimed(best.traffic, [runs[variable] for variable in annealer.best()], deadline))
