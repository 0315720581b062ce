"""Small random problems, and their optimum by trying every order of events."""

import random

from gare.dispatch.model import DelayCost, DispatchProblem, Operation, Use
from tests.support import DATA, INSTANCES

DISPLIB = DATA / "displib"
EXAMPLE = INSTANCES / "dispatch" / "single-track.json"
EXAMPLE_SOLUTION = INSTANCES / "dispatch" / "single-track-solution.json"


def run_through(*resources, duration=5, release=0, inside=False):
    """A train that uses the resources in turn; with `inside`, it stands on the first at time 0."""
    steps = [] if inside else [Operation(0, (1,), start_ub=0)]
    for name in resources:
        steps.append(Operation(duration, (len(steps) + 1,), (Use(name, release),), start_ub=None if steps else 0))
    return (*steps, Operation(0, ()))


def exit_times(*trains):
    """The problem of minimising the sum of the trains' exit times."""
    return DispatchProblem(
        trains, tuple(DelayCost(number, len(train) - 1, coeff=1) for number, train in enumerate(trains))
    )


def crowded():
    """Quick to solve, and far too hard to prove."""
    return exit_times(*(run_through(*"abcd"[n % 4 :], *"abcd"[: n % 4], duration=3 + n) for n in range(16)))


def random_problem(seed, trains=3, length=5, resources="abc"):
    """With every feature of the format: forks, zero durations, repeated resources, upper bounds, flat costs."""
    rng = random.Random(seed)
    made, objective = [], []
    for train in range(trains):
        count = rng.randint(2, length)
        operations = []
        for number in range(count):
            last = number == count - 1
            successors = () if last else (number + 1, *([rng.randrange(number + 1, count)] * (rng.random() < 0.4)))
            held = rng.choice([0] * 15 + [1]) if last else rng.choice([0, 1, 1, 1, 2])
            uses = tuple(Use(rng.choice(resources), rng.choice([0, 0, 0, 2, 7])) for _ in range(held))
            start_lb = rng.choice([0, 0, 0, rng.randrange(9)])
            bounded = rng.random() < (0.4 if number == 0 else 0.05) * min(1, 3 / trains) ** 2
            start_ub = start_lb + (rng.randrange(15) if number else 0) if bounded else None
            operations.append(Operation(rng.choice([0, 0, 1, 3, 5]), successors, uses, start_lb, start_ub))
            if last or rng.random() < 0.3:
                objective.append(DelayCost(train, number, rng.randrange(12), rng.randrange(4), rng.choice([0, 0, 6])))
        made.append(tuple(operations))
    return DispatchProblem(tuple(made), tuple(objective))


def brute_force(problem):
    """The least cost, or None if there is no solution."""
    best = None

    def visit(now, cost, places, releases):
        nonlocal best
        if best is not None and cost >= best:
            return
        if all(place and place[0] == len(train) - 1 for place, train in zip(places, problem.trains, strict=True)):
            best = cost
        for train, operations in enumerate(problem.trains):
            current = operations[places[train][0]] if places[train] else None
            others = [problem.trains[t][place[0]] for t, place in enumerate(places) if place and t != train]
            held = {use.resource for operation in others for use in operation.resources}
            for number in set(current.successors) if current else {0}:
                operation = operations[number]
                wanted = {use.resource for use in operation.resources}
                time = max(
                    now,
                    operation.start_lb,
                    places[train][1] + current.min_duration if current else 0,
                    *(until for name, holder, until in releases if name in wanted and holder != train),
                )
                if wanted & held or (operation.start_ub is not None and time > operation.start_ub):
                    continue
                extra = sum(
                    each.coeff * (time - each.threshold) + each.increment
                    for each in problem.objective
                    if (each.train, each.operation) == (train, number) and time >= each.threshold
                )
                freed = [(name, train, time + wait) for name, wait in current.resources] if current else []
                visit(time, cost + extra, [*places[:train], (number, time), *places[train + 1 :]], releases + freed)

    visit(0, 0, [None] * len(problem.trains), [])
    return best
