"""The three ways to saturate a junction: the paper's two, and the hybrid that its conclusion asks for."""

import math

from gare.runtime import run as runtime
from gare.runtime.arguments import choice, whole_number
from gare.runtime.deadline import Deadline, Stage
from gare.runtime.libraries import load_ortools
from gare.saturation.model import METHODS, Junction, Method, Timetable
from gare.saturation.solver.anneal import Annealer
from gare.saturation.solver.graph import Graph
from gare.saturation.solver.grasp import grasp
from gare.saturation.solver.jostle import jostle
from gare.saturation.solver.propagation import greedy, retimed
from gare.saturation.solver.resequence import Resequencer
from gare.saturation.solver.result import Result
from gare.saturation.solver.settings import SETTINGS
from gare.saturation.solver.shifts import Grid, estimated_entries, shift_model
from gare.saturation.solver.traffic import UNIT, Run, Traffic


def solve(
    junction: Junction,
    time_limit: float | Deadline | None = 10,
    *,
    method: Method = "hybrid",
    seed: int | None = 0,
    granularity: int = 30,
    rounded: bool = False,
    on_progress: runtime.Watcher | None = None,
) -> Result[Timetable]:
    """The timetable of greatest weight that the method finds. It is always feasible, and may be empty."""
    options = choice("method", method, METHODS), Grid(whole_number("granularity", granularity, least=1), bool(rounded))
    return runtime.run_for_caller(
        lambda solving: solve_by(junction, solving, *options), time_limit, seed, on_progress, default_seconds=10
    )


def solve_by(junction: Junction, solving: runtime.Run[Timetable], method: Method, grid: Grid) -> Result[Timetable]:
    traffic = Traffic(junction)
    best = _Best(traffic, solving)
    if method == "greedy":
        best.offer(greedy(traffic, solving))
        return Result(traffic.timetable(best.runs))
    if method == "grasp":
        problem, runs = shift_model(traffic, grid)
        for selection in grasp(Graph(problem), solving.seed, solving):
            best.offer([runs[variable] for variable in selection.variables()])
        return Result(traffic.timetable(best.runs), variables=len(runs))
    _hybrid(best, grid, solving.seed, solving)
    return Result(traffic.timetable(best.runs), best.bound / UNIT)


class _Best:
    """The best timetable that any stage has offered, and the least bound that any has proved."""

    def __init__(self, traffic: Traffic, solving: runtime.Run[Timetable]) -> None:
        self.traffic = traffic
        self.solving = solving
        self.runs: list[Run] = []
        self.value = 0
        weights = [traffic.weight[routes[0]] for routes in traffic.routes_of]
        self.bound = sum(weight * capacity for weight, capacity in zip(weights, traffic.capacity, strict=True))

    def offer(self, runs: list[Run]) -> None:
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


def _hybrid(best: _Best, grid: Grid, seed: int, deadline: Deadline) -> None:
    traffic = best.traffic
    best.offer(greedy(traffic, deadline))
    best.offer(retimed(traffic, [], Stage(deadline, SETTINGS.junction_packing_time)))
    for variant in (grid, Grid(grid.granularity, not grid.rounded)):
        affordable = deadline.remaining() * SETTINGS.packing_entries_a_second
        if best.is_open(deadline) and estimated_entries(traffic, variant) <= min(affordable, SETTINGS.max_entries):
            _routes_from_packing(best, variant, seed, deadline)

    search = Resequencer(traffic, best.runs, seed, best.offer)
    _search(best, search, Stage(deadline, SETTINGS.first_search_time))
    if best.is_open(deadline) and deadline.remaining() > SETTINGS.least_seconds_for_ortools and load_ortools():
        _prove(best, seed, deadline)
    _search(best, search, deadline)


def _search(best: _Best, search: Resequencer, deadline: Deadline) -> None:
    """Orders of trains give the tightest patterns; jostling finds those that no order describes."""
    traffic, seconds = best.traffic, deadline.remaining()
    while best.is_open(deadline):
        turns = SETTINGS.long_turn * seconds, SETTINGS.short_turn * seconds
        ordering, jostling = turns if traffic.value(search.best()) >= best.value or not search.turns else turns[::-1]
        search.run(Stage(deadline, seconds=ordering), best.bound)
        best.offer(search.best())
        if best.is_open(deadline):
            seed = search.random.getrandbits(31)
            jostle(traffic, best.runs, seed, Stage(deadline, seconds=jostling), best.bound, best.offer)


def _routes_from_packing(best: _Best, grid: Grid, seed: int, deadline: Deadline) -> None:
    """The paper's GRASP in full, so that the hybrid is never below it; then annealing; then exact times."""
    problem, runs = shift_model(best.traffic, grid)

    def offer(variables: list[int]) -> None:
        best.offer([runs[variable] for variable in variables])

    graph = Graph(problem)
    selections = []
    for selection in grasp(graph, seed, Stage(deadline, SETTINGS.grasp_time)):
        selections.append(selection)
        offer(selection.variables())
    annealer = Annealer(graph, max(selections, key=lambda selection: selection.weight).variables(), seed)
    annealer.run(Stage(deadline, SETTINGS.junction_packing_time), best.bound, offer)
    best.offer(retimed(best.traffic, [runs[variable] for variable in annealer.best()], deadline))


def _prove(best: _Best, seed: int, deadline: Deadline) -> None:
    from gare.saturation.solver.bound import clique_bound
    from gare.saturation.solver.exact import solve_exactly

    traffic = best.traffic
    best.tighten(clique_bound(traffic, best.value, Stage(deadline, SETTINGS.junction_bound_time)))
    if best.is_open(deadline) and sum(traffic.capacity) <= SETTINGS.max_exact_trains:
        runs, bound = solve_exactly(traffic, best.runs, seed, Stage(deadline, SETTINGS.exact_time))
        best.offer(runs)
        best.tighten(bound)
