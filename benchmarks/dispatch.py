"""Run `gare dispatch` on DISPLIB problems, and hold the results against the best known values.

    python benchmarks/dispatch.py DATA --stop-at-best
    python benchmarks/dispatch.py DATA -t 10 --method criticality sequential --only 'smi_*' 'nor1_critical_*'

DATA has problems/NAME.json and best_known.csv (instance, operations, best_known, open_source_peer_600s). Each run is
a process of its own, so times include starting and reading, and `gare dispatch check` gives each solution's cost.
With --results, runs are kept in a file and not made again, so a benchmark can be taken in parts.
The exit status is 1 if the default method misses a target that the problems run so far can decide.
"""

import argparse
import csv
import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from fnmatch import fnmatch
from pathlib import Path

SMALL = ("smi_", "nor1_critical_")
MEDIUM = ("nor1_full_", "nor2_", "nor3_")


def dispatch(*arguments):
    command = [sys.executable, "-m", "gare", "dispatch", *map(str, arguments), "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if not done.stdout:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def measure(row, method, options):
    problem = options.data / "problems" / f"{row['instance']}.json"
    target = row["best_known"] if options.stop_at_best else 0
    with tempfile.TemporaryDirectory() as folder:
        solution = Path(folder) / "solution.json"
        flags = ["-t", options.time_limit, "-s", options.seed, "--method", method, "--target", target]
        started = time.monotonic()
        answer = dispatch("solve", problem, "-o", solution, *flags)
        seconds = time.monotonic() - started
        cost = dispatch("check", problem, solution)["objective"] if answer["feasible"] else None
    times = [step["seconds"] for step in answer["progress"]] or [math.inf]
    return {
        "name": row["instance"],
        "method": method,
        "operations": int(row["operations"]),
        "best_known": int(row["best_known"]),
        "peer": int(row["open_source_peer_600s"]),
        "cost": math.inf if cost is None else cost,
        "status": answer["status"],
        "first": times[0],
        "last": times[-1],
        "seconds": seconds,
        "limit": options.time_limit,
    }


def gap(run):
    return 100 * (run["cost"] - run["best_known"]) / max(1, run["best_known"])


def describe(run):
    return (
        f"{run['name']:16} {run['method']:11} {run['status']:8} {run['cost']:>7} best known {run['best_known']:>6} "
        f"{gap(run):+7.1f}%  first {run['first']:5.1f} s  best {run['last']:5.1f} s  ended {run['seconds']:5.1f} s"
    )


def targets(runs):
    """Each target, with its figure and whether it is met."""
    solved = sum(run["cost"] < math.inf for run in runs)
    yield f"feasible: {solved} of {len(runs)}", solved == len(runs)
    over = max(run["seconds"] - run["limit"] for run in runs)
    yield f"the longest run ended {over:+.2f} s from its limit", over <= 0
    if firsts := [run["first"] for run in runs if run["operations"] < 5000]:
        yield f"slowest first solution under 5,000 operations: {max(firsts):.2f} s", max(firsts) <= 5
    if small := [gap(run) <= 0 for run in runs if run["name"].startswith(SMALL)]:
        yield f"best known value on smi and nor1_critical: {sum(small)} of {len(small)}", small.count(False) <= 2
    if medium := [run for run in runs if run["name"].startswith(MEDIUM)]:
        level = sum(run["cost"] <= run["peer"] for run in medium)
        yield f"no worse than the peer on nor1_full, nor2 and nor3: {level} of {len(medium)}", level == len(medium)
        median = statistics.median(map(gap, medium))
        yield f"median gap on those: {median:.2f}%", median < 5


def summarise(runs, methods):
    by_method = {method: {run["name"]: run for run in runs if run["method"] == method} for method in methods}
    for method, own in by_method.items():
        gaps = [gap(run) for run in own.values()]
        print(
            f"{method}: {sum(each < math.inf for each in gaps)} of {len(gaps)} solved, "
            f"{sum(each <= 0 for each in gaps)} at the best known value, "
            f"{sum(run['status'] == 'optimal' for run in own.values())} proved, "
            f"median gap {statistics.median(gaps):.1f}%"
        )
        for other, theirs in by_method.items():
            if other != method:
                wins = sum(run["cost"] < theirs[name]["cost"] for name, run in own.items())
                print(f"  better than {other} on {wins}")
    verdicts = list(targets(list(by_method["search"].values()))) if "search" in methods else []
    for figure, met in verdicts:
        print("met   " if met else "MISSED", figure)
    return all(met for _, met in verdicts)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("-t", "--time-limit", type=float, default=60)
    parser.add_argument("-s", "--seed", type=int, default=0)
    parser.add_argument("--method", nargs="+", default=["search"], choices=["search", "criticality", "sequential"])
    parser.add_argument("--only", nargs="+", default=["*"], metavar="PATTERN")
    parser.add_argument("--stop-at-best", action="store_true", help="end a run when it reaches the best known value")
    parser.add_argument("--results", type=Path, help="JSON lines; use one file for one limit and seed")
    options = parser.parse_args()

    rows = csv.DictReader((options.data / "best_known.csv").read_text().splitlines())
    lines = options.results.read_text().splitlines() if options.results and options.results.exists() else []
    kept = {(run["name"], run["method"]): run for run in map(json.loads, lines)}
    runs = []
    for row in rows:
        for method in options.method if any(fnmatch(row["instance"], each) for each in options.only) else ():
            if (run := kept.get((row["instance"], method))) is None:
                run = measure(row, method, options)
                if options.results:
                    with options.results.open("a") as file:
                        print(json.dumps(run), file=file)
            runs.append(run)
            print(describe(run), flush=True)
    if not runs:
        parser.error("no problem matches --only")
    if options.stop_at_best:
        print("Runs were stopped on reaching the best known value.")
    sys.exit(0 if summarise(runs, options.method) else 1)


if __name__ == "__main__":
    main()
