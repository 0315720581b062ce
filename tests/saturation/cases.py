"""Small random problems, and their optima by brute force."""

import random
from fractions import Fraction
from functools import cache

from gare.saturation.checker import check
from gare.saturation.model import CircuitRun, Flow, Junction, JunctionTrain, Route, SetPacking, TrainCategory
from tests.support import INSTANCES

CROSSING = INSTANCES / "junction" / "crossing.toml"
GONESSE = INSTANCES / "junction" / "gonesse.toml"
FLYOVER = INSTANCES / "junction" / "gonesse-flyover.toml"


def random_junction(seed, scale=1, period=None, line_count=None, circuit_count=6):
    """Routes take circuits in any order, so trains cross, meet head on and overtake."""
    rng = random.Random(seed)
    circuits = tuple(f"c{number}" for number in range(circuit_count))
    aspects = rng.choice([2, 2, 3])
    categories = {
        name: TrainCategory(name, Fraction(rng.choice([2, 2, 3, 5]), 2), Fraction(rng.choice([0, 0, 0, 3]), 10))
        for name in "AB"
    }
    lines, routes = {}, {}
    for number in range(line_count or rng.randint(2, 3)):
        line, names = f"l{number}", [f"r{number}{k}" for k in range(rng.randint(1, 2))]
        lines[line] = Flow(line, "AB"[number % 2], rng.randint(4 * scale, 9 * scale), tuple(names))
        for name in names:
            path = enumerate(rng.sample(circuits, rng.randint(2, 4)))
            sections = (
                CircuitRun(circuit, k, rng.randint(scale, 3 * scale), rng.randint(0, scale)) for k, circuit in path
            )
            routes[name] = Route(name, line, tuple(sections), aspects)
    return Junction("random", period or rng.randint(12, 22), circuits, categories, lines, routes, {})


def best_timetable_value(junction):
    """Every set of trains at every second. Only the checker says which two conflict."""
    trains = [JunctionTrain("t", route, start) for start in range(junction.period + 1) for route in junction.routes]
    lines = list(junction.lines.values())

    @cache
    def conflict(first, second, gap):
        verdict = check(junction, [JunctionTrain("a", first, 0), JunctionTrain("b", second, gap)])
        return any(violation.rule in ("circuit", "headway") for violation in verdict.violations)

    rivals = [
        sum(1 << j for j, b in enumerate(trains) if j >= i and conflict(a.route, b.route, b.start - a.start))
        for i, a in enumerate(trains)
    ]

    @cache
    def counts(candidates):
        """Every tuple of trains by line that the candidates allow."""
        if not candidates:
            return {(0,) * len(lines)}
        i = (candidates & -candidates).bit_length() - 1
        own = junction.line_of(trains[i].route)
        taken = counts(candidates & ~rivals[i])
        return counts(candidates ^ 1 << i) | {
            tuple(n + (line is own) for n, line in zip(c, lines, strict=True)) for c in taken
        }

    def value(count):
        by_line = list(zip(count, lines, strict=True))
        within = all(n <= junction.capacity(line) for n, line in by_line)
        fair = all(
            sum(n for n, line in by_line if line.category == name) >= category.min_share * sum(count)
            for name, category in junction.categories.items()
        )
        return sum(n * junction.categories[line.category].weight for n, line in by_line) if within and fair else 0

    return max(map(value, counts((1 << len(trains)) - 1)))


def random_packing(seed, size=12):
    rng = random.Random(seed)
    constraints = [rng.sample(range(size), rng.randint(0, 5)) for _ in range(rng.randint(0, 2 * size))]
    return SetPacking([rng.randint(0, 9) for _ in range(size)], constraints)


def best_packing_value(problem):
    masks = [sum(1 << variable for variable in constraint) for constraint in problem.constraints]
    return max(
        sum(weight for variable, weight in enumerate(problem.weights) if chosen >> variable & 1)
        for chosen in range(1 << len(problem.weights))
        if all((chosen & mask).bit_count() <= 1 for mask in masks)
    )
