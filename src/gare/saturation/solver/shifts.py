"""The paper's set packing model (10): one variable for each train, route and time shift."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from typing import NamedTuple

from gare.errors import InputError
from gare.saturation.model import SetPacking
from gare.saturation.solver.traffic import JunctionTraffic, TimedRoute

MAX_VARIABLES = 200_000
MAX_ENTRIES = 10_000_000


@dataclass(frozen=True)
class Grid:
    """Shifts are multiples of `granularity`. With `rounded`, trains are due every floor(h / g) * g seconds."""

    granularity: int = 30
    rounded: bool = False

    def spacing(self, headway: int) -> int:
        return max(1, headway // self.granularity) * self.granularity if self.rounded else headway


class ShiftModel(NamedTuple):
    problem: SetPacking
    runs: list[TimedRoute]  # what each variable stands for


def shift_model(traffic: JunctionTraffic, grid: Grid) -> ShiftModel:
    """Conflicts always use the true headway, so that a rounded one changes the times on offer and not the rules."""
    if (entries := estimated_entries(traffic, grid)) > MAX_ENTRIES or variable_count(traffic, grid) > MAX_VARIABLES:
        raise InputError(
            f"at a granularity of {grid.granularity} s the packing has {variable_count(traffic, grid):,} variables and "
            f"some {entries:,} conflicts, past the limits of {MAX_VARIABLES:,} and {MAX_ENTRIES:,}; "
            "take a coarser granularity or a shorter period"
        )
    runs: list[TimedRoute] = []
    trains: list[range] = []
    for line, routes in zip(traffic.lines, traffic.routes_of, strict=True):
        spacing = grid.spacing(line.headway)
        for due in range(0, traffic.period // spacing * spacing, spacing):
            first = len(runs)
            runs += [
                TimedRoute(start, route)
                for route in routes
                for start in range(due, due + spacing + 1, grid.granularity)
            ]
            trains.append(range(first, len(runs)))
    constraints = [*map(list, trains), *_conflict_constraints(traffic, runs, trains)]
    return ShiftModel(SetPacking([traffic.weight[run.route] for run in runs], constraints), runs)


def _conflict_constraints(traffic: JunctionTraffic, runs: list[TimedRoute], trains: list[range]) -> list[list[int]]:
    """For each variable and each other train: the variable, and those of that train which conflict with it."""
    train_of = [number for number, variables in enumerate(trains) for _ in variables]
    on_route: list[list[int]] = [[] for _ in traffic.routes]  # in order of start, as they were made
    for variable, run in enumerate(runs):
        on_route[run.route].append(variable)
    starts = [[runs[variable].start for variable in variables] for variables in on_route]
    constraints: list[list[int]] = []
    for variable, (start, route) in enumerate(runs):
        by_train: dict[int, list[int]] = {}
        for other, ranges in traffic.forbidden[route].items():
            for low, high in ranges:
                first, end = bisect_left(starts[other], start + low), bisect_right(starts[other], start + high)
                for rival in on_route[other][first:end]:
                    by_train.setdefault(train_of[rival], [variable]).append(rival)
        by_train.pop(train_of[variable], None)
        constraints += by_train.values()
    return constraints


def _starts_on_offer(traffic: JunctionTraffic, grid: Grid) -> list[int]:
    spacings = [grid.spacing(traffic.lines[line].headway) for line in traffic.line_of]
    return [traffic.period // spacing * (spacing // grid.granularity + 1) for spacing in spacings]


def variable_count(traffic: JunctionTraffic, grid: Grid) -> int:
    return sum(_starts_on_offer(traffic, grid))


def estimated_entries(traffic: JunctionTraffic, grid: Grid) -> int:
    """The size of the constraint matrix, if starts were spread evenly."""
    offer = _starts_on_offer(traffic, grid)
    return sum(
        offer[r] * offer[q] * min(traffic.period, sum(high - low + 1 for low, high in ranges)) // traffic.period
        for r, row in enumerate(traffic.forbidden)
        for q, ranges in row.items()
    )
