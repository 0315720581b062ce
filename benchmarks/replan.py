"""Re-planning SNCF's week: Platform9 closed for a morning, then seeded disruptions. Each run is a whole process.

Usage: python benchmarks/replan.py DATA [--runs N] [--first SEED] [-t SECONDS] [--workers N] [--change-cost COST]

DATA holds `roadef/sncf-week` and `roadef/plans/sncf-week-142003.csv`.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

from gare import check, read_instance, read_plan
from gare.checker.stays import split_stays
from gare.io.tables import write_table
from gare.io.times import format_time, parse_time
from gare.model import DAY, Instance, Kind, Plan
from gare.replanning import apply_changes, read_changes

MINUTE, HOUR = 60, 3600
NOTICE = 30 * MINUTE  # from now to the first thing that changes
LATE, CANCELLED = 10, 3  # arrivals; arrivals, and as many departures
KINDS = (*Kind, "late", "cancelled")
POLL = 0.005  # seconds between two looks for the output


class Disruption(NamedTuple):
    name: str
    now: int
    rows: list[tuple[object, ...]]


class Figures(NamedTuple):
    objective: float
    changed: int
    first_plan: float  # seconds
    seconds: float
    megabytes: int


def closure(resource: str, begin: int, hours: int) -> Disruption:
    row = ("close", resource, None, format_time(begin), format_time(begin + hours * HOUR))
    return Disruption(f"{resource} closed for {hours} h", begin - NOTICE, [row])


def drawn(week: Instance, plan: Plan, seed: int) -> Disruption:
    """The kinds take turns. Each strikes something that the plan uses, on neither the first day nor the last."""
    random, kind = Random(seed), KINDS[seed % len(KINDS)]
    inner = range(DAY, week.horizon_end - DAY)
    if isinstance(kind, Kind):
        stays = [stay for schedule in plan.schedules.values() for stay in split_stays(schedule) if stay.begin in inner]
        stay = random.choice([stay for stay in stays if week.site.resources[stay.resource].kind is kind])
        begin, hours = stay.begin - stay.begin % (10 * MINUTE), 1 if kind is Kind.TRACK_GROUP else random.randint(2, 6)
        if kind is not Kind.YARD:
            return closure(stay.resource, begin, hours)
        places = week.site.resources[stay.resource].capacity // 2
        row = ("take", stay.resource, places, format_time(begin), format_time(begin + hours * HOUR))
        return Disruption(f"half of {stay.resource} taken for {hours} h", begin - NOTICE, [row])
    begin = random.choice([arrival.time for arrival in week.arrivals.values() if arrival.time in inner])
    arrivals, departures = next_calls(week.arrivals, begin), next_calls(week.departures, begin)
    if kind == "late":
        rows = [("delay", name, f"{random.randint(5, 30)} min") for name in random.sample(arrivals, LATE)]
        return Disruption(f"{LATE} arrivals late", begin - NOTICE, rows)
    names = random.sample(arrivals, CANCELLED) + random.sample(departures, CANCELLED)
    return Disruption(f"{len(names)} cancellations", begin - NOTICE, [("cancel", name) for name in names])


def next_calls(calls, begin: int) -> list[str]:
    """The next thirty, a joint counting as one."""
    later = sorted((call for call in calls.values() if call.time >= begin), key=lambda call: call.time)
    return list({call.joint or call.id: call.id for call in later}.values())[:30]


def past(plan: Plan, now: int) -> set[tuple[object, ...]]:
    return {(train, *event[:-1]) for train, events in plan.schedules.items() for event in events if event.time < now}


class Bench:
    def __init__(self, data: Path, options: list[str], scratch: Path) -> None:
        self.inputs = data / "roadef/sncf-week", data / "roadef/plans/sncf-week-142003.csv"
        self.week, self.plan = read_instance(self.inputs[0]), read_plan(self.inputs[1])
        self.options, self.scratch = options, scratch

    def run(self, label: object, disruption: Disruption) -> Figures | None:
        """Prints a row of the table. None if the past leaves no plan."""
        changes, new, first = (self.scratch / f"{label}-{name}.csv" for name in ("changes", "new", "first"))
        write_table(changes, ("change", "id", "value", "from", "to"), disruption.rows)
        result, first_plan, seconds, megabytes = self._timed(changes, disruption.now, new, first)
        hit = len({train for each in result["hits"] for train in each["trains"]})
        row = f"| {label} | {disruption.name} | {format_time(disruption.now)} | {hit} |"
        if "stranded" in result:
            print(f"{row} {len(result['stranded'])} stranded | | | {seconds:.1f} | {megabytes} |", flush=True)
            return None
        instance = apply_changes(self.week, read_changes(self.week, changes))
        for plan in map(read_plan, (first, new)):
            verdict = check(instance, plan)
            assert verdict.feasible and past(plan, disruption.now) == past(self.plan, disruption.now)
        assert float(verdict.objective) == result["objective"]
        figures = Figures(result["objective"], len(result["changed"]["trains"]), first_plan, seconds, megabytes)
        print(row, cells(figures), flush=True)
        return figures

    def _timed(self, changes: Path, now: int, new: Path, first: Path) -> tuple[dict, float, float, int]:
        """The first plan that is saved is kept by a link, since each later one is a new file."""
        words = [*self.inputs, "-o", new, "--changes", changes, "--now", format_time(now), "--json", *self.options]
        with tempfile.TemporaryFile() as output:
            began, first_plan = time.monotonic(), None
            command = [sys.executable, "-m", "gare", "replan", *words]
            process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
            while True:
                ended, _, usage = os.wait4(process.pid, 0 if first_plan else os.WNOHANG)
                seconds = time.monotonic() - began
                if not first_plan and new.exists():
                    first_plan = seconds
                    os.link(new, first)
                if ended:
                    output.seek(0)
                    return json.load(output), first_plan, seconds, usage.ru_maxrss // 1000
                time.sleep(POLL)


def cells(figures: Figures) -> str:
    return "{:,.0f} | {:g} | {:.2f} | {:.1f} | {:.0f} |".format(*figures)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--runs", type=int, default=30, help="seeded disruptions")
    parser.add_argument("--first", type=int, default=0, help="the first one's seed")
    arguments, options = parser.parse_known_args()  # the rest go to `gare replan`
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.data, options, Path(folder))
        print("| seed | disruption | now | trains hit | objective | trains changed | first plan, s | whole, s | MB |")
        print("|---" * 9 + "|")
        bench.run("-", closure("Platform9", parse_time("d3 06:00:00"), 6))
        seeds = range(arguments.first, arguments.first + arguments.runs)
        runs = [figures for seed in seeds if (figures := bench.run(seed, drawn(bench.week, bench.plan, seed)))]
        for name, summary in (("median", median), ("most", max)) if runs else ():
            print(f"| | {name} of {len(runs)} | | |", cells(Figures(*map(summary, zip(*runs, strict=True)))))


if __name__ == "__main__":
    main()
