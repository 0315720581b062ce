"""Re-planning at the last minute: seeded disruptions one at a time, and in chains. Each run is a whole process.

Usage: python benchmarks/replan.py DATA [STATION]... [--runs N] [--chains N] [--jobs N] [OPTION OF REPLAN]...

DATA holds `liverpool-street`, `gtfs/metro-north.zip` and `roadef/sncf-week`. With several jobs, give `--workers 1`.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple
from unittest.mock import patch

from disruptions import KINDS, Incident, Incidents

import gare
from gare.io.tables import write_table
from gare.io.times import format_time
from gare.model import DAY, Plan
from gare.replanning import Stranded, apply_changes, read_changes, replanner

GARE = [sys.executable, "-m", "gare"]
STATIONS = "liverpool-street", "stamford", "sncf-week"
CHAIN = 20  # disruptions
POLL = 0.005  # seconds between two looks for the output
FIRM_STEPS = 1000


class Figures(NamedTuple):
    faults: list[str]
    first_plan: float = 0.0  # seconds
    seconds: float = 0.0
    changed: int = 0


def prepare(data: Path, name: str, folder: Path) -> Path:
    """The instance, with a plan beside it."""
    home = data / "liverpool-street"
    sources = {
        "liverpool-street": ["--station", home / "station.toml", "--timetable", home / "timetable.csv"],
        "stamford": ["--gtfs", data / "gtfs/metro-north.zip", "--stop", "Stamford", "--date", "2026-08-26"],
    }
    if name in sources:
        subprocess.run([*GARE, "build", *sources[name], "-o", folder / name], check=True, capture_output=True)
    else:
        (folder / name).symlink_to((data / "roadef" / name).resolve())
    solve = [*GARE, "solve", folder / name, "-o", folder / f"{name}.csv", "-t", "5" if name in sources else "15"]
    subprocess.run(solve, check=True, capture_output=True)
    return folder / name


def past(plan: Plan, now: int, but: list[str]) -> set[tuple[object, ...]]:
    rows = ((train, event) for train, events in plan.schedules.items() if train not in but for event in events)
    return {(train, *event[:-1]) for train, event in rows if event.time < now}


class Day:
    """Disruptions of one plan, each re-planned from the last."""

    def __init__(self, path: Path, options: list[str], seed: int, folder: Path) -> None:
        self.path, self.options, self.seed, self.folder = path, options, seed, folder
        self.given = self.instance = gare.read_instance(path)
        self.file = path.with_suffix(".csv")
        self.plan, self.rows = gare.read_plan(self.file), []

    def run(self, count: int) -> list[Figures]:
        random, times = Random(self.seed), sorted(arrival.time for arrival in self.given.arrivals.values())
        now, last = times[len(times) // 20], times[-len(times) // 20]
        if count > 1 and last - now > DAY:
            now += DAY * random.randrange((last - now) // DAY)
            last = now + DAY * 2 // 3
        ends, results = range(last, now, -((last - now) // count))[:count], []
        for number, end in enumerate(reversed(ends)):
            incidents = Incidents(self.instance, self.plan, random)
            kinds = (KINDS[(self.seed + number + skip) % len(KINDS)] for skip in range(len(KINDS)))
            incident = next(filter(None, (incidents.draw(kind, now, end) for kind in kinds)))
            results.append(self.replan(incident, self.folder / f"{number}.csv"))
            if results[-1].faults:
                print(f"{self.path.name}, seed {self.seed}, {incident}:", *results[-1].faults, flush=True)
            now = incident.now
        return results

    def replan(self, incident: Incident, new: Path) -> Figures:
        changes = self.folder / "changes.csv"
        write_table(changes, ("change", "id", "value", "from", "to"), self.rows + incident.rows)
        first = new.with_suffix(".first")
        words = [self.path, self.file, "-o", new, "--changes", changes, "--now", format_time(incident.now), "--json"]
        result, first_plan, seconds = timed([*GARE, "replan", *words, *self.options], new, first)
        if not result["feasible"]:
            return Figures(["no plan"], seconds, seconds)
        instance, faults = apply_changes(self.given, read_changes(self.given, changes)), []
        overridden = result["overridden"] if incident.kind == "reported late" else []
        for plan in map(gare.read_plan, (first, new)):
            faults += ["infeasible"] * (not gare.check(instance, plan).feasible)
        if past(plan, incident.now, overridden) != past(self.plan, incident.now, overridden):
            faults.append("past changed")
        if self.given.parameters.max_hold and incident.kind in KINDS[:7] and any(result["changed"]["lost"].values()):
            faults.append("cancelled")
        is_on_closed_track = incident.kind in ("closed under a train", "closed ahead of a train")  # were it to keep it
        if not is_on_closed_track and any("platform" in each["what"] for each in result["changed"]["trains"]):
            faults += ["needless platform change"] * self.moves_needlessly(words, changes, incident.now, result)
        self.instance, self.plan, self.file, self.rows = instance, plan, new, self.rows + incident.rows
        return Figures(faults, first_plan, seconds, len(result["changed"]["trains"]))

    def moves_needlessly(self, words: list, changes: Path, now: int, result: dict) -> bool:
        """A run that was given less than the default limit is judged by one that has it."""
        if self.options and self.could_keep_platforms(changes, now, result["objective"]):
            again = [*GARE, "replan", *words[:3], self.folder / "again.csv", *words[4:], "--workers", "1"]
            result = json.loads(subprocess.run(again, capture_output=True, check=True).stdout)
        elif self.options:
            return False
        moves = any("platform" in each["what"] for each in result["changed"]["trains"])
        return moves and self.could_keep_platforms(changes, now, result["objective"])

    def could_keep_platforms(self, changes: Path, now: int, objective: float) -> bool:
        """By a re-plan in which moving one is all but forbidden. It is a search, and proves nothing if it fails."""
        with patch.object(replanner, "TUNING", replace(replanner.TUNING, far_platform=1000.0)):
            try:
                options = {"now": now, "iterations": FIRM_STEPS, "workers": 1}
                firm = gare.replan(self.given, self.plan, changes=read_changes(self.given, changes), **options)
            except Stranded:
                return False
        keeps = not any("platform" in each.what for each in firm.changed.trains)
        return keeps and firm.verdict.objective <= objective


def timed(command: list, new: Path, first: Path) -> tuple[dict, float, float]:
    """The first plan that is saved is kept by a link, since each later one is a new file."""
    with tempfile.TemporaryFile() as output:
        began, first_plan = time.monotonic(), None
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        while True:
            ended, *_ = os.wait4(process.pid, 0 if first_plan else os.WNOHANG)
            seconds = time.monotonic() - began
            if not first_plan and new.exists():
                first_plan = seconds
                os.link(new, first)
            if ended:
                output.seek(0)
                return json.load(output), first_plan, seconds
            time.sleep(POLL)


def one_day(path: Path, options: list[str], count: int, seed: int) -> list[Figures]:
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        return Day(path, options, seed, Path(folder)).run(count)


def row(label: str, runs: list[Figures]) -> str:
    faults = [fault for run in runs for fault in run.faults]
    counts = [
        faults.count(name)
        for name in ("no plan", "infeasible", "past changed", "cancelled", "needless platform change")
    ]
    first, whole, changed = ([getattr(run, name) for run in runs] for name in ("first_plan", "seconds", "changed"))
    figures = f"{median(changed):g} ({max(changed)}) | {median(first):.2f} ({max(first):.2f}) | {max(whole):.1f}"
    return f"| {label} | {len(runs)} | {' | '.join(map(str, counts))} | {figures} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("stations", nargs="*", help=", ".join(STATIONS))
    parser.add_argument("--runs", type=int, default=200, help="single disruptions")
    parser.add_argument("--chains", type=int, default=2)
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time")
    arguments, options = parser.parse_known_args()  # the rest go to `gare replan`
    print("| station | runs | no plan | infeasible | past changed | cancelled | needless platform changes |", end=" ")
    print("trains changed | first plan, s | whole, s |")
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(arguments.jobs) as pool:
        for name in arguments.stations or STATIONS:
            path = prepare(arguments.data, name, Path(folder))
            for label, count, seeds in (name, 1, arguments.runs), (f"{name}, chains", CHAIN, arguments.chains):
                if runs := [
                    run for day in pool.map(partial(one_day, path, options, count), range(seeds)) for run in day
                ]:
                    print(row(label, runs), flush=True)


if __name__ == "__main__":
    main()
