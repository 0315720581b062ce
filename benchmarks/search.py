"""The search's timed figures. Each run is a whole `gare solve` process with two workers, and goes through `gare check`.

Usage: python benchmarks/search.py DATA [--old PYTHON] [--seeds N...] [STUDY]...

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

INSTANCES = "sncf-week", "reuses", "scarce", "hard/crowded", "hard/planted-week", "hard/planted-crowded"


class Bench:
    def __init__(self, data: Path, old: str | None, seeds: list[int], scratch: Path) -> None:
        self.data, self.old, self.seeds, self.scratch = data / "roadef", old, seeds, scratch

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
        process = subprocess.Popen(
            [*command, "--workers", "2", "--strict"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        result = json.loads(process.stdout.read())
        memory, seconds = os.wait4(process.pid, 0)[2].ru_maxrss // 1000, time.monotonic() - began
        check = [sys.executable, "-m", "gare", "check", instance, plan, "--json", "--strict"]
        assert json.loads(subprocess.check_output(check))["objective"] == result["objective"]
        costs = " ".join(f"{term} {cost:,.0f}" for term, cost in result["costs"].items())
        figures = f"{result['departures']:,} departures, {seconds:.1f} s, {memory} MB, {result['iterations']:,} steps"
        label = f"{'old' if old else 'new'} {name} {' '.join(words)}"
        print(f"{label:48}{result['objective']:10,.0f}  {figures}; {costs}", flush=True)
        return result["objective"]

    def in_turn(self, name: str, *seconds: int) -> None:
        builds = (False, True) if self.old else (False,)
        rows = [[self.run(name, "-t", seconds[-old], "-s", seed, old=old) for old in builds] for seed in self.seeds]
        print(f"medians on {name}:", *(f"{median(column):,.0f}" for column in zip(*rows, strict=True)), flush=True)

    def greedy(self) -> None:
        for method in ("immediate", "greedy"):
            self.run("sncf-week", "--method", method)

    def sprint(self) -> None:
        """The other installation has three times as long."""
        for name in INSTANCES[:4]:
            self.in_turn(name, 5, 15)

    def short(self) -> None:
        for name in INSTANCES:
            self.in_turn(name, 15)

    def minute(self) -> None:
        for name in INSTANCES:
            self.in_turn(name, 60)

    def planted(self) -> None:
        for name in INSTANCES[4:]:
            self.in_turn(name, 60)

    def disguise(self) -> None:
        self.in_turn("disguised", 15)

    def long(self) -> None:
        self.run("sncf-week", "-t", 600, "-s", 1)

    def horizon(self) -> None:
        for seed in self.seeds:
            for name in ("sncf-week", "ten weeks"):
                self.run(name, "-t", 60, "-s", seed)


if __name__ == "__main__":
    studies = "greedy", "sprint", "short", "minute", "planted", "disguise", "long", "horizon"
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("studies", nargs="*", help=", ".join(studies))
    parser.add_argument("--old")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    arguments = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.data, arguments.old, arguments.seeds, Path(folder))
        for study in arguments.studies or studies:
            getattr(bench, study)()
