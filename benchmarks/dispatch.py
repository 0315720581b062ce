"""Run `gare dispatch` on DISPLIB problems, and print Markdown tables beside the best known values.

    python benchmarks/dispatch.py reach DATA --seeds 0 1 2           # until the best known value
    python benchmarks/dispatch.py against DATA OLD/bin/gare --seeds 0 1 2 --only 'wab_large_*'
    python benchmarks/dispatch.py prove DATA --only 'smi_*' 'nor1_critical_*'
    python benchmarks/dispatch.py paper DATA -t 5

DATA has problems/NAME.json and best_known.csv (instance, trains, operations, best_known). Each run is a process of its
own, so times include starting and reading, and `gare dispatch check` gives each solution's cost. Runs that use one
core, those of the paper's methods and of the old install, are made as many at a time as there are workers.
The exit status is 1 if `reach` or `against` misses a target.
"""

import argparse
import csv
import json
import math
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from fnmatch import fnmatch
from pathlib import Path
from statistics import median
from typing import NamedTuple

GARE = (sys.executable, "-m", "gare")
FIRST_SECONDS, MEGABYTES, GAIN = 2, 1000, 0.05  # the targets


class Run(NamedTuple):
    cost: float
    optimal: bool
    progress: list[dict]
    seconds: float
    megabytes: float

    def reached(self, cost=math.inf):
        return min((step["seconds"] for step in self.progress if step["objective"] <= cost), default=math.inf)


def resident(pid):
    """Megabytes of a process and all below it, on Linux. Pages that they share count each time."""
    with suppress(OSError):
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096 / 1e6 + sum(map(resident, children))
    return 0


def measure(options, row, seed, *flags, program=GARE):
    problem = options.data / "problems" / f"{row['instance']}.json"
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        solution = Path(folder) / "solution.json"
        words = [*program, "dispatch", "solve", problem, "-o", solution, "-t", options.time_limit, "-s", seed, *flags]
        started, megabytes = time.monotonic(), 0
        with subprocess.Popen([*map(str, words), "--json"], stdout=output, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None:
                megabytes = max(megabytes, resident(process.pid))
                time.sleep(0.05)
        seconds, cost = time.monotonic() - started, math.inf
        output.seek(0)
        answer = json.load(output)
        if answer["feasible"]:
            cost = json.loads(subprocess.check_output([*GARE, "dispatch", "check", problem, solution, "--json"]))[
                "objective"
            ]
    return Run(cost, answer["optimal"], answer["progress"], seconds, megabytes)


def line(*cells):
    def shown(cell):
        if isinstance(cell, list):
            return " / ".join(map(shown, cell))
        return cell if isinstance(cell, str) else "none" if cell == math.inf else f"{round(cell, 1):,}"

    print("|", " | ".join(map(shown, cells)), "|", flush=True)


def heading(*names):
    line("Problem", *names)
    print("|---|" + "--:|" * len(names))


def within_limits(runs, options):
    first, memory = max(run.reached() for run in runs), max(run.megabytes for run in runs)
    over = max(run.seconds for run in runs) - options.time_limit
    print(f"\nSlowest first solution {first:.1f} s, most memory {memory:.0f} MB, latest end {over:+.1f} s from -t.")
    return first <= FIRST_SECONDS and memory < MEGABYTES and over <= 0


def reach(options, rows):
    heading("Trains", "Operations", "Best known", "Found", "Reached, s", "First, s", "MB")
    every, level = [], 0
    for row in rows:
        best = int(row["best_known"])
        runs = [measure(options, row, seed, "--workers", options.workers, "--target", best) for seed in options.seeds]
        costs, times = [run.cost for run in runs], [run.reached(best) for run in runs]
        first, memory = max(run.reached() for run in runs), round(max(run.megabytes for run in runs))
        line(row["instance"], int(row["trains"]), int(row["operations"]), best, costs, times, first, memory)
        every += runs
        level += median(costs) <= best
    print(f"\nThe median is at or below the best known value on {level} of {len(rows)}.")
    return within_limits(every, options) and level == len(rows)


def against(options, rows):
    with ThreadPoolExecutor(options.workers) as pool:
        olds = [
            [pool.submit(measure, options, row, seed, program=[options.old]) for seed in options.seeds] for row in rows
        ]
    heading("Best known", "Old", "Found", "Median against old", "Best known reached, s")
    every, gains = [], []
    for row, old_runs in zip(rows, olds, strict=True):
        runs = [measure(options, row, seed, "--workers", options.workers) for seed in options.seeds]
        best, old, new = int(row["best_known"]), [run.result().cost for run in old_runs], [run.cost for run in runs]
        gains.append(1 - median(new) / median(old))
        line(row["instance"], best, old, new, f"{-gains[-1]:+.1%}", [run.reached(best) for run in runs])
        every += runs
    return within_limits(every, options) and min(gains) >= GAIN


def prove(options, rows):
    heading("Found", "Proved, s")
    for row in rows:
        runs = [measure(options, row, seed, "--workers", options.workers) for seed in options.seeds]
        line(row["instance"], [run.cost for run in runs], [run.seconds if run.optimal else math.inf for run in runs])
    return True


def paper(options, rows):
    methods = ("criticality", "sequential")
    heading("Best known", *(f"`{method}`" for method in methods))
    with ThreadPoolExecutor(options.workers) as pool:
        runs = [
            [pool.submit(measure, options, row, options.seeds[0], "--method", each) for each in methods] for row in rows
        ]
        for row, own in zip(rows, runs, strict=True):
            line(row["instance"], int(row["best_known"]), *(run.result().cost for run in own))
    return True


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    tables = {table.__name__: table for table in (reach, against, prove, paper)}
    parser.add_argument("table", choices=tables)
    parser.add_argument("data", type=Path)
    parser.add_argument("old", nargs="?", help="the gare command of an older install, for `against`")
    parser.add_argument("-t", "--time-limit", type=float, default=60)
    parser.add_argument("--seeds", type=int, nargs="+", default=[0])
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--only", nargs="+", default=["*"], metavar="PATTERN")
    options = parser.parse_args()

    rows = csv.DictReader((options.data / "best_known.csv").read_text().splitlines())
    rows = [row for row in rows if any(fnmatch(row["instance"], pattern) for pattern in options.only)]
    if not rows:
        parser.error("no problem matches --only")
    if options.table == "against" and not options.old:
        parser.error("`against` needs an older install")
    sys.exit(0 if tables[options.table](options, rows) else 1)


if __name__ == "__main__":
    main()
