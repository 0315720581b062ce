"""The figures under the operating rules. Each run is a whole `gare solve` process with two workers.

Usage: python benchmarks/operating.py SHARED [--seeds N...] [--closed N...] [STUDY]...

SHARED holds `data/liverpool-street`, `data/roadef/sncf-week`, and in `tools` the judge `terminus.py` and the CP-SAT
model `platforming.py`. The study `cp-sat` runs that model on the same cases, for minutes each.
"""

import argparse
import ast
import csv
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

GARE = [sys.executable, "-m", "gare"]
FAULTS = "cancelled", "no_route", "conflicts", "platform_faults", "early", "overtakings", "relinked"


class Bench:
    def __init__(self, shared: Path, seeds: list[int], closed: list[str], scratch: Path) -> None:
        self.shared, self.seeds, self.closed, self.scratch = shared, seeds, closed, scratch
        self.home, self.plan = shared / "data" / "liverpool-street", scratch / "plan.csv"
        self.station = (self.home / "station.toml").read_text("utf-8")
        shutil.copy(self.home / "routes.csv", scratch)

    def build(self, station: str, timetable: Path) -> Path:
        folder, file = self.scratch / "instance", self.scratch / "station.toml"
        file.write_text(station, "utf-8")
        command = [*GARE, "build", "--station", file, "--timetable", timetable, "-o", folder, "--force"]
        subprocess.run(command, check=True, capture_output=True)
        return folder

    def solve(self, label: str, instance: Path, seconds: int, seed: int, *options: str) -> dict:
        command = [*GARE, "solve", instance, "-o", self.plan, "--json", "-t", str(seconds), "-s", str(seed), *options]
        began = time.monotonic()
        process = subprocess.Popen([*command, "--workers", "2"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        result = json.loads(process.stdout.read())
        memory = os.wait4(process.pid, 0)[2].ru_maxrss // 1000
        print(f"{label}, -t {seconds}, seed {seed}: {time.monotonic() - began:.1f} s, {memory} MB;", end=" ")
        return result

    def tool(self, name: str, *arguments: object) -> list[str]:
        command = [sys.executable, self.shared / "tools" / name, *map(str, arguments)]
        return subprocess.check_output(command, text=True).splitlines()

    def judged(self, closed: list[str], limits: list[int]) -> None:
        closures = "".join(f'\n[[closures]]\ntrack = "Platform {number}"' for number in closed)
        instance = self.build(self.station + closures, self.home / "timetable.csv")
        for seconds in limits:
            for seed in self.seeds:
                self.solve(f"closed {closed}", instance, seconds, seed)
                print(told(self.tool("terminus.py", self.plan, *closed)[0]), flush=True)

    def day(self) -> None:
        self.judged([], [2, 5, 30])

    def closures(self) -> None:
        for number in self.closed:
            self.judged([number], [15])

    def cp_sat(self) -> None:
        for closed in ([], *([number] for number in self.closed)):
            *_, verdict, seconds = self.tool("platforming.py", "rolling", 20, self.plan, *closed)
            print(f"CP-SAT, closed {closed}: {seconds}; {told(verdict)}", flush=True)

    def units(self) -> None:
        """`8/317` is two units of four cars, and `6/170` two of three."""
        with open(self.home / "stock.csv", encoding="utf-8") as file:
            lengths = {row["stock"]: int(row["length"]) for row in csv.DictReader(file)}
        with open(self.home / "timetable.csv", encoding="utf-8") as file:
            rows, fleet = [row | {"units": ""} for row in csv.DictReader(file)], {}
        for row in rows:
            if row["stock"]:
                cars, _, kind = row["stock"].partition("/")
                row["units"] = int(cars) // (3 if kind == "170" else 4) if kind else 1
                fleet[f"Class {kind or cars}"] = lengths[row["stock"]] // row["units"]
                row["stock"] = f"Class {kind or cars}"
        with open(timetable := self.scratch / "units.csv", "w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)
        table = "".join(f'"{name}" = {length}\n' for name, length in fleet.items())
        instance = self.build(re.sub(r"(?s)(?<=\[fleet\]\n).*?\n\n", table, self.station), timetable)
        for seed in self.seeds:
            summary = self.solve("as units", instance, 5, seed)["summary"]
            print(summary, "disjunctions:", self.plan.read_text("utf-8").count("BegDisjunction"), flush=True)

    def week(self) -> None:
        for seed in self.seeds:
            holds = "--set", "maxHold=00:05:00", "--set", "holdCost=0.5"
            result = self.solve("sncf-week with holds", self.shared / "data/roadef/sncf-week", 60, seed, *holds)
            print(f"{result['objective']:,.0f}, {result['departures']:,} departures", flush=True)


def told(verdict: str) -> str:
    found = ast.literal_eval(verdict)
    return f"score {found['score']:g}, faults { ({name: found[name] for name in FAULTS if found[name]} or 'none') }"


if __name__ == "__main__":
    studies = "day", "closures", "units", "week", "cp-sat"
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("shared", type=Path)
    parser.add_argument("studies", nargs="*", help=", ".join(studies))
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--closed", nargs="+", default=["6"])
    arguments = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.shared, arguments.seeds, arguments.closed, Path(folder))
        for study in arguments.studies or studies:
            getattr(bench, study.replace("-", "_"))()
