"""The search's timed figures. Each run is a whole `gare solve` process with two workers, and goes through `gare check`.

Usage: python benchmarks/search.py DATA [--old PYTHON] [--seeds N] [--old-seeds N] [STUDY]...

DATA holds `roadef/sncf-week` and `roadef/hard`. PYTHON is the interpreter of another installation of gare, which is
then run in turn with this one, because a machine's speed drifts.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from variants import disguised, repeated, with_reuses, with_scarce_room

from gare import read_instance
from gare.io.instance_file import write_instance

CHANGES = {
    "reuses": with_reuses,
    "scarce": with_scarce_room,
    "disguised": disguised,
    "ten weeks": lambda week: repeated(week, 10),
}


class Bench:
    def __init__(self, data: Path, old: str | None, seeds: int, old_seeds: int, scratch: Path) -> None:
        self.old_seeds = old_seeds if old else 0
        self.data, self.old, self.seeds, self.scratch = data / "roadef", old, range(1, seeds + 1), scratch

    def path(self, name: str) -> Path:
        if name not in CHANGES:
            return self.data / name
        if not (self.scratch / name).exists():
            write_instance(CHANGES[name](read_instance(self.data / "sncf-week")), self.scratch / name)
        return self.scratch / name

    def run(self, name: str, *options: object, old: bool = False) -> float:
        instance, plan = self.path(name), self.scratch / "plan.csv"
        words = [*map(str, options)]
        command = [self.old if old else sys.executable, "-m", "gare", "solve", instance, "-o", plan, "--json", *words]
        began = time.monotonic()
        process = subprocess.Popen([*command, "--workers", "2"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        result = json.loads(process.stdout.read())
        memory, seconds = os.wait4(process.pid, 0)[2].ru_maxrss // 1000, time.monotonic() - began
        check = [sys.executable, "-m", "gare", "check", instance, plan, "--json", *{"--strict"}.intersection(words)]
        assert json.loads(subprocess.check_output(check))["objective"] == result["objective"]
        costs = " ".join(f"{term} {cost:,.0f}" for term, cost in result["costs"].items())
        figures = f"{result['departures']:,} departures, {seconds:.1f} s, {memory} MB, {result['iterations']:,} steps"
        label = f"{'old' if old else 'new'} {name} {' '.join(words)}"
        print(f"{label:48}{result['objective']:10,.0f}  {figures}; {costs}", flush=True)
        return result["objective"]

    def in_turn(self, name: str, *runs: tuple[bool, tuple[object, ...]]) -> None:
        """Each run is whether it is the old one's, and its options."""
        columns = [[] for _ in runs]
        for seed in self.seeds:
            for column, (old, options) in zip(columns, runs, strict=True):
                if not old or seed <= self.old_seeds:
                    column.append(self.run(name, *options, "-s", seed, old=old))
        print(f"medians on {name}:", *(f"{median(column):,.0f}" for column in columns if column), flush=True)

    def greedy(self) -> None:
        for method in ("immediate", "greedy"):
            self.run("sncf-week", "--method", method)

    def sooner(self) -> None:
        for name in ("sncf-week", "hard/crowded", "reuses", "scarce"):
            self.in_turn(name, (False, ("-t", 15)), (True, ("-t", 60)))

    def planted(self) -> None:
        for name in ("hard/planted-week", "hard/planted-crowded"):
            self.in_turn(name, (False, ("-t", 60)), (True, ("-t", 60)))

    def strict(self) -> None:
        self.in_turn("sncf-week", (False, ("-t", 60)), (False, ("-t", 60, "--strict")))

    def short(self) -> None:
        self.in_turn("sncf-week", (False, ("-t", 5)), (True, ("-t", 5)), (True, ("-t", 15)))

    def disguise(self) -> None:
        self.in_turn("disguised", (False, ("-t", 15)))

    def long(self) -> None:
        self.run("sncf-week", "-t", 600, "-s", 1)

    def horizon(self) -> None:
        for seed in self.seeds:
            for name in ("sncf-week", "ten weeks"):
                self.run(name, "-t", 60, "-s", seed)


if __name__ == "__main__":
    studies = "greedy", "sooner", "planted", "strict", "short", "disguise", "long", "horizon"
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("studies", nargs="*", help=", ".join(studies))
    parser.add_argument("--old")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--old-seeds", type=int, default=3)
    arguments = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.data, arguments.old, arguments.seeds, arguments.old_seeds, Path(folder))
        for study in arguments.studies or studies:
            getattr(bench, study)()
