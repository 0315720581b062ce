"""The search's figures. A timed run is a whole `gare solve` process, and its plan goes through `gare check`.

Usage: python benchmarks/search.py INSTANCE [greedy | limits | long | workers | variants | horizon | parts]...
"""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from statistics import mean, median

from variants import disguised, repeated, with_reuses, with_tight_maintenance

from gare import read_instance
from gare.io.instance_file import write_instance
from gare.runtime.deadline import Deadline
from gare.solver.settings import Settings
from gare.solving import Options, solve_by

GARE = [sys.executable, "-m", "gare"]
SEEDS = (1, 2, 3)
NEVER = 10**8  # as a cost
# What to leave out: changes to the settings, and to the instance's parameters.
PARTS = {
    "nothing": ({}, {}),
    "maintenance": ({}, {"maxMaint": "0"}),
    "junctions and disjunctions": ({}, {"junCost": str(NEVER), "disjCost": str(NEVER)}),
    "opening": ({"opening": 0}, {}),
    "eviction, in opening a sequence": ({"evictions": 0, "evict_again": 0}, {}),
    "crowd and siding": ({"crowd": 0, "siding": 0}, {}),
    "exchange, fleet and workshop": ({"exchange": 0, "fleet": 0, "workshop": 0}, {}),
    "bounties": ({"bounty_limit": 0}, {}),
    "prices": ({"slot_price": 0, "move_price": 0}, {}),
    "keeping half a route": ({"keep_half": 0}, {}),
    "room for mates": ({"keep_room": 0}, {}),
    "temperature": ({"first_temperature": 1e-4, "last_temperature": 1e-4}, {}),
}


def run(name: str, instance: str | Path, *options: object) -> dict:
    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder) / "plan.csv"
        began = time.monotonic()
        command = [*GARE, "solve", instance, "-o", plan, "--json", *map(str, options)]
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        output = process.stdout.read()
        memory = os.wait4(process.pid, 0)[2].ru_maxrss // 1000
        seconds, result = time.monotonic() - began, json.loads(output)
        checked = json.loads(subprocess.check_output([*GARE, "check", instance, plan, "--json"]))
    assert checked["objective"] == result["objective"]
    costs = " ".join(f"{term} {cost:,.0f}" for term, cost in result["costs"].items())
    figures = f"{result['departures']:,} departures, {seconds:.2f} s, {memory} MB, {result['iterations']:,} steps"
    print(f"{name:24}{result['objective']:10,.0f}  {figures}; {costs}", flush=True)
    return result


def run_changed(name: str, instance, *options: object) -> dict:
    with tempfile.TemporaryDirectory() as folder:
        write_instance(instance, Path(folder) / "instance")
        return run(name, Path(folder) / "instance", *options)


def greedy(path: str) -> None:
    for method in ("immediate", "greedy"):
        run(method, path, "--method", method)


def limits(path: str) -> None:
    for seconds in (10, 60):
        results = [run(f"{seconds} s, seed {seed}", path, "-t", seconds, "-s", seed) for seed in SEEDS]
        print(f"median at {seconds} s: {median(result['objective'] for result in results):,.0f}")


def long(path: str) -> None:
    run("600 s, seed 1", path, "-t", 600, "-s", 1)


def workers(path: str) -> None:
    means = [
        mean(run(f"{count} for {t} s", path, "-t", t, "--workers", count, "-s", seed)["objective"] for seed in SEEDS)
        for count, t in ((2, 30), (1, 60))
    ]
    print(f"two workers against one with twice the time: {means[0] / means[1] - 1:+.1%}")


def variants(path: str) -> None:
    instance = read_instance(path)
    for change in (replace, disguised, with_reuses, with_tight_maintenance):
        changed = change(instance)
        name = "as it is" if change is replace else change.__name__.replace("_", " ")
        run_changed(f"{name} ({len(changed.reuses)} reuses)", changed, "-t", 30, "-s", 1)


def horizon(path: str) -> None:
    for copies in (1, 10):
        run_changed(f"horizon x {copies}", repeated(read_instance(path), copies), "-t", 60, "-s", 1)


def without(path: str, part: str, seed: int) -> float:
    changes, overrides = PARTS[part]
    options = Options(seed=seed, workers=1, iterations=300_000, settings=Settings(**changes))
    return float(solve_by(read_instance(path, overrides), Deadline(math.inf), options).verdict.objective)


def parts(path: str) -> None:
    """By steps, not seconds, so that the machine's load makes no difference."""
    with ProcessPoolExecutor() as pool:
        runs = {part: [pool.submit(without, path, part, seed) for seed in SEEDS] for part in PARTS}
        for part, futures in runs.items():
            objectives = [future.result() for future in futures]
            print(f"without {part:36}{mean(objectives):10,.0f}", *(f"{value:,.0f}" for value in objectives), flush=True)


if __name__ == "__main__":
    studies = {study.__name__: study for study in (greedy, limits, long, workers, variants, horizon, parts)}
    for chosen in sys.argv[2:] or studies:
        studies[chosen](sys.argv[1])
