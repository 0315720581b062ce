"""Measure `gare saturate`: python benchmarks/saturation.py packing DATA/set-packing | junction [FILE]

Each run is a whole command, start-up included, and its file is checked by `gare saturate check`. The exit status is 1
if a target is missed. The tables are those of docs/saturation.md.
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from gare.runtime.deadline import Deadline
from gare.saturation import read_junction
from gare.saturation.checker import check
from gare.saturation.solver.cliques import packing_model
from gare.saturation.solver.cpsat import maximise
from gare.saturation.solver.exact import solve_exactly
from gare.saturation.solver.propagation import greedy
from gare.saturation.solver.shifts import Grid, shift_model
from gare.saturation.solver.traffic import JunctionTraffic

EXAMPLE = Path(__file__).resolve().parent.parent / "instances" / "junction" / "gonesse.toml"


def saturate(*arguments):
    command = [sys.executable, "-m", "gare", "saturate", *map(str, arguments), "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def solve(problem, options, *solving, scope=(), seed=None):
    """The result of a solve, with the checker's objective and the wall-clock time."""
    with tempfile.TemporaryDirectory() as folder:
        output, began = Path(folder) / "solution.json", time.monotonic()
        limits = "-t", options.seconds, "-s", options.seed if seed is None else seed, "--workers", options.workers
        result = saturate("solve", problem, "-o", output, *limits, *solving, *scope)
        result["wall"] = time.monotonic() - began
        return result | {"objective": saturate("check", problem, output, *scope)["objective"]}


def packing(options):
    with (options.folder / "best_known.csv").open() as file:
        known = {row["instance"]: int(row["best_known"]) for row in csv.DictReader(file)}
    reached, proofs = [], []
    print("| file | seed | best known | found | bound | seconds |\n|---|--:|--:|--:|--:|--:|")
    for name in options.only or known:
        for seed in range(options.seed, options.seed + options.runs):
            result = solve(options.folder / name, options, seed=seed)
            reached.append(result["objective"] >= known[name])
            proofs += [result["wall"]] if result["optimal"] else []
            cells = [f"{value:,}" for value in (seed, known[name], result["objective"], result["upper_bound"])]
            print(f"| {name}", *cells, f"{result['wall']:.1f} |", sep=" | ", flush=True)
    print(f"\nThe best known value in {sum(reached)} of {len(reached)} runs.")
    print(f"{len(proofs)} proved optimal, the slowest in {max(proofs, default=0):.1f} s.")
    return all(reached)


def cp_sat(junction, options):
    """CP-SAT with the whole limit for each model: exact times, from the greedy timetable, then the packing model."""
    traffic = JunctionTraffic(junction)
    timed, _ = solve_exactly(
        traffic, greedy(traffic, Deadline(options.seconds)), options.seed, Deadline(options.seconds)
    )
    problem, runs = shift_model(traffic, Grid())
    model, chosen = packing_model(problem.weights, problem.constraints)
    solver, _ = maximise(model, Deadline(options.seconds), seed=options.seed)
    packed = [run for run, variable in zip(runs, chosen, strict=True) if solver and solver.value(variable)]
    verdicts = [check(junction, traffic.timetable(traffic.trimmed(found))) for found in (timed, packed)]
    assert all(verdict.feasible for verdict in verdicts)
    return [verdict.objective or "none" for verdict in verdicts]


def junction(options):
    whole = read_junction(options.file)
    met = True
    others = "greedy | grasp | grasp, rounded | CP-SAT, exact times | CP-SAT, packing"
    print(f"| scenario | {others} | hybrid | bound | seconds |")
    print("|---" * 9 + "|")
    for name in options.only or whole.scenarios:
        scope = ("--scenario", name)
        methods = (("greedy",), ("grasp",), ("grasp", "--headway", "rounded"))
        paper = [solve(options.file, options, "--method", *method, scope=scope)["objective"] for method in methods]
        result = solve(options.file, options, scope=scope)
        cells = [*paper, *cp_sat(whole.with_lines(whole.scenarios[name]), options), result["objective"]]
        print(f"| `{name}`", *cells, result["upper_bound"], f"{result['wall']:.1f} |", sep=" | ", flush=True)
        met &= result["objective"] >= max(paper) and result["wall"] < options.seconds
    return met


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--only", action="append", help="one file or scenario; may be repeated")
    commands = parser.add_subparsers(required=True)
    command = commands.add_parser("packing")
    command.add_argument("folder", type=Path)
    command.add_argument("--runs", type=int, default=1, help="of each file, with successive seeds")
    command.set_defaults(measure=packing)
    command = commands.add_parser("junction")
    command.add_argument("file", type=Path, nargs="?", default=EXAMPLE)
    command.set_defaults(measure=junction)
    options = parser.parse_args()
    sys.exit(0 if options.measure(options) else 1)


if __name__ == "__main__":
    main()
