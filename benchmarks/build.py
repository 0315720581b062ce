"""What `gare build` takes on real feeds, and how well their instances solve.

Usage: python benchmarks/build.py DATA [OPTION...]    (DATA holds gtfs/metro-north.zip and gtfs/nj-transit-2014.zip)

Options such as `--workers 1 --iterations 100000` replace the time limits of `gare solve`.
"""

import csv
import io
import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

GARE = [sys.executable, "-m", "gare"]
# Name, feed, stop, date, days, and seconds to solve.
CASES = (
    ("Grand Central", "metro-north.zip", "Grand Central", "2026-08-26", 1, 30),
    ("Hoboken", "nj-transit-2014.zip", "Hoboken", "2014-03-19", 1, 30),
    ("Stamford", "metro-north.zip", "Stamford", "2026-08-26", 1, 30),
    ("Grand Central, a week", "metro-north.zip", "Grand Central", "2026-08-24", 7, 30),
)
IDS = {"trip_id", "stop_id", "stop_name", "route_id", "service_id", "shape_id", "block_id", "parent_station"}


def build(feed: Path, stop: str, date: str, days: int, folder: Path) -> tuple[dict, float, int]:
    """Its JSON, seconds and MB."""
    command = [*GARE, "build", "--gtfs", feed, "--stop", stop, "--date", date, "--days", str(days), "-o", folder]
    start = time.perf_counter()
    with subprocess.Popen(
        [*command, "--as-rail", "all", "--json"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as child:
        output = child.stdout.read()
        _, _, usage = os.wait4(child.pid, 0)
    return json.loads(output), time.perf_counter() - start, usage.ru_maxrss // 1000


def shares(folder: Path, plan: Path) -> tuple[str, str]:
    """Departures covered; and of the arrivals and departures that have a planned track, those covered on it."""
    from gare import check, read_instance, read_plan
    from gare.model import EventType

    instance, events = read_instance(folder), read_plan(plan)
    verdict = check(instance, events)
    assert verdict.feasible
    calls = {**instance.arrivals, **instance.departures}
    planned = {name: call.preferred_platforms for name, call in calls.items() if len(call.preferred_platforms) == 1}
    kept = sum(
        event.type in (EventType.ARRIVAL, EventType.DEPARTURE) and event.resource in planned.get(event.complement, ())
        for schedule in events.schedules.values()
        for event in schedule
    )
    return f"{verdict.departures / len(instance.departures):.1%}", f"{kept / len(planned):.1%}" if planned else ""


def enlarge(feed: Path, larger: Path, copies: int) -> None:
    """The same network several times over, each copy under ids of its own."""
    with zipfile.ZipFile(feed) as old, zipfile.ZipFile(larger, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name in old.namelist():
            with io.TextIOWrapper(new.open(name, "w"), "utf-8", newline="") as target:
                writer = csv.writer(target)
                for copy in range(copies):
                    rows = csv.reader(io.TextIOWrapper(old.open(name), "utf-8-sig", newline=""))
                    header = next(rows)
                    renamed = [place for place, column in enumerate(header) if copy and column in IDS]
                    writer.writerows([] if copy else [header])
                    for row in rows:
                        for place in renamed:
                            row[place] = row[place] and f"{row[place]}~{copy}"
                        writer.writerow(row)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main(data: Path, options: list[str], scratch: Path) -> None:
    # Everything is built first, while this process is small: a child's peak memory starts from its parent's.
    built = [build(data / "gtfs" / feed, *what, scratch / name) for name, feed, *what, _ in CASES]
    enlarge(data / "gtfs" / CASES[0][1], scratch / "larger.zip", 10)
    larger, *cost = build(scratch / "larger.zip", *CASES[0][2:5], scratch / "larger")
    row("station", "arrivals", "departures", "build, s", "build, MB", "departures covered", "on the planned track")
    for (name, *_, limit), (counts, seconds, size) in zip(CASES, built, strict=True):
        plan = scratch / "plan.csv"
        solve = [*GARE, "solve", scratch / name, "-o", plan, *(options or ["-t", str(limit)])]
        subprocess.run(solve, check=True, capture_output=True)
        row(name, counts["arrivals"], counts["departures"], f"{seconds:.1f}", size, *shares(scratch / name, plan))
    row("Grand Central, feed × 10", larger["arrivals"], larger["departures"], f"{cost[0]:.1f}", cost[1], "", "")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), sys.argv[2:], Path(folder))
