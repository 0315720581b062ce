"""The search's figures by steps, which do not depend on the machine's speed or on how many cores it has.

Usage: python benchmarks/steps.py INSTANCE workers | parts [SEEDS [GROUP.SETTING=VALUE]...]

`parts` leaves out each part of the search in turn or, if settings are given, tries each of those.
"""

import gc
import math
import sys
import time
from ast import literal_eval
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from statistics import mean

from gare import check, read_instance
from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline
from gare.runtime.rng import Rng
from gare.solver.data.problem import Problem
from gare.solver.parallel.search import Search
from gare.solver.schedule.schedule import Schedule
from gare.solver.settings import Settings

STEPS = 600_000  # of all the workers together
TEAMS = 2, 4, 8, 12, 16
PART_STEPS = 80_000
# What to leave out: a part of the settings, and its values.
PARTS = {
    "nothing": ("guide", {}),
    "the assignment model": ("assignment", {"effort": 0}),
    "opening": ("ruins", {"opening": 0}),
    "polish": ("ruins", {"polish": 0}),
    "swap and convoy": ("ruins", {"swap": 0, "convoy": 0}),
    "fleet, crowd and siding": ("ruins", {"fleet": 0, "crowd": 0, "siding": 0}),
    "eviction": ("ruins", {"evictions": 0}),
    "the cheapest of the trials": ("repair", {"enough": math.inf}),
    "sampling weights": ("sweep", {"focus": 0}),
    "displacement": ("repair", {"most_displaced": 0}),
    "drift": ("guide", {"drift": 0}),
    "prices": ("guide", {"slot_price": 0, "crossing_price": 0}),
}


def search(path: str, seed: int, workers: int, steps: int, settings: Settings) -> tuple[Search, float]:
    """Also returns this process's processor seconds."""
    gc.disable()
    instance = read_instance(path)
    began = time.process_time()
    search = Search(Schedule(Problem(instance), Rng(seed)), settings, Deadline(math.inf), Effort(workers, steps))
    for _ in search.run():
        pass
    seconds = time.process_time() - began
    assert check(instance, search.best.plan()).feasible
    return search, seconds


def alone(path: str, seed: int, steps: int, change: tuple[str, dict]) -> tuple[float, float]:
    group, changes = change
    settings = replace(Settings(), **{group: replace(getattr(Settings(), group), **changes)})
    result, seconds = search(path, seed, 1, steps, settings)
    return result.best.cost, seconds


def workers(path: str, seeds: range) -> None:
    """With a core each, a team would take its mean processor time, but never less than the first worker's merging."""
    for count in TEAMS:
        for seed in seeds:
            result, seconds = search(path, seed, count, STEPS, Settings())
            spent, merger = result.team.spent, result.team.merger
            mean_time = (seconds + spent.annealing + spent.copying) / count
            print(
                f"{count:2} workers: {result.best.cost:,.0f}, {merger.kept / merger.offered:.0%} of changes kept;",
                f"{mean_time:.1f} s each, {spent.merging:.1f} s of merging",
                flush=True,
            )


def changed(text: str) -> tuple[str, dict]:
    group, _, setting = text.partition(".")
    name, _, value = setting.partition("=")
    return group, {name: literal_eval(value)}


def parts(path: str, seeds: range, *settings: str) -> None:
    changes = {"nothing": PARTS["nothing"], **{text: changed(text) for text in settings}} if settings else PARTS
    with ProcessPoolExecutor() as pool:
        runs = {part: [pool.submit(alone, path, seed, PART_STEPS, changes[part]) for seed in seeds] for part in changes}
        for part, futures in runs.items():
            costs, seconds = zip(*(future.result() for future in futures), strict=True)
            print(f"{part:28}{mean(costs):10,.0f} in {mean(seconds):4.1f} s:", *map(round, costs), flush=True)


if __name__ == "__main__":
    instance, study, count = (*sys.argv[1:], "3")[:3]
    {"workers": workers, "parts": parts}[study](instance, range(1, int(count) + 1), *sys.argv[4:])
