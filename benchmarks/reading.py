"""How reading, checking and writing grow with size, and what it takes to refuse a file at or past the limits.

Usage: python benchmarks/reading.py DATA    (DATA holds roadef/sncf-week and roadef/plans/sncf-week-262118.csv)
"""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from variants import repeated

from gare import InputError, check, read_instance, read_plan, write_plan
from gare.builder.timetable_file import read_timetable
from gare.io.instance_file import write_instance
from gare.io.plan_file import format_plan
from gare.io.text import MAX_BYTES
from gare.model import DAY, Event, EventType, Instance, Plan
from gare.replanning.arguments import checked_keep
from gare.replanning.changes_file import read_changes

TINY = Path(__file__).resolve().parent.parent / "instances" / "tiny"
NAMING = (EventType.ARRIVAL, EventType.DEPARTURE)


def repeated_plan(week: Instance, plan: Plan, copies: int) -> Plan:
    """For `repeated(week, copies)`. Initial and parked trains break rules where weeks meet."""
    period = (week.parameters.days + 1) * DAY

    def moved(event: Event, copy: int) -> Event:
        complement = f"{event.complement}.{copy}" if event.type in NAMING else event.complement
        return Event(event.time + copy * period, event.type, event.resource, event.gate, complement)

    schedules = ((copy, *schedule) for copy in range(copies) for schedule in plan.schedules.items())
    return Plan({f"{train}.{copy}": tuple(moved(event, copy) for event in events) for copy, train, events in schedules})


def timed(function, *arguments):
    """The result, and the least processor time of three calls."""
    times = []
    for _ in range(3):
        result, start = None, time.process_time()
        result = function(*arguments)
        times.append(time.process_time() - start)
    return result, min(times)


def growth(data: Path, scratch: Path) -> None:
    week = read_instance(data / "roadef/sncf-week")
    best = read_plan(data / "roadef/plans/sncf-week-262118.csv")
    print("weeks  arrivals    events  read instance  read plan  check  format plan  violations")
    for copies in (1, 10):
        instance, plan = (repeated(week, copies), repeated_plan(week, best, copies)) if copies > 1 else (week, best)
        write_instance(instance, scratch / "instance")
        write_plan(plan, scratch / "plan.csv")
        del instance, plan
        instance, reading = timed(read_instance, scratch / "instance")
        plan, parsing = timed(read_plan, scratch / "plan.csv")
        verdict, checking = timed(check, instance, plan)
        _, formatting = timed(format_plan, plan)
        sizes = f"{copies:5}{len(instance.arrivals):10,}{sum(map(len, plan.schedules.values())):10,}"
        print(f"{sizes}{reading:15.2f}{parsing:11.2f}{checking:7.2f}{formatting:13.2f}{len(verdict.violations):12}")


def refusals(scratch: Path) -> None:
    """Each is the tiny instance in a zip, with its gates.csv made too large in some way."""
    just_under = MAX_BYTES // 2**20 - 1
    cases = {
        "unpacks to 2 GiB": (b"\n", 2048),
        "too many lines": (b"\r\n", just_under),
        "one endless line": (b";x", just_under),
        "too many rows": (b"Main;B;1;;;;" + b" " * 51 + b"\n", just_under),
    }
    print("refused           status  seconds   MB")
    for name, (piece, mebibytes) in cases.items():
        with zipfile.ZipFile(scratch / "large.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for table in TINY.iterdir():
                with archive.open(table.name, "w", force_zip64=True) as member:
                    member.write(table.read_bytes())
                    for _ in range(mebibytes if table.name == "gates.csv" else 0):
                        member.write(piece * (2**20 // len(piece)))
        command = [sys.executable, "-m", "gare", "check", scratch / "large.zip", f"{TINY}-plan.csv"]
        _, status, usage = os.wait4(subprocess.Popen(command, stderr=subprocess.DEVNULL).pid, 0)
        seconds = usage.ru_utime + usage.ru_stime
        print(f"{name:18}{os.waitstatus_to_exitcode(status):6}{seconds:9.2f}{usage.ru_maxrss // 1000:5}")


def unknown_names(data: Path, scratch: Path) -> None:
    """Files full of names that are nearly right, against the week and against 50 copies of it."""

    def refuse(read, *arguments) -> None:
        with contextlib.suppress(InputError):
            read(*arguments)
            raise SystemExit("it was not refused")

    def table(header: str, row: str, count: int) -> Path:
        (path := scratch / f"{header}.csv").write_text(f"{header}\n" + "".join(map(row.format, range(count))))
        return path

    week = read_instance(data / "roadef/sncf-week")
    large = repeated(week, 50)
    changes = table("change,id", "cancel,Dep{}x\n", 10_000)
    cases = {
        "10,000 changes, 1,235 arrivals": (read_changes, week, changes),
        f"10,000 changes, {len(large.arrivals):,} arrivals": (read_changes, large, changes),
        "10,000 trains to keep": (checked_keep, "keep", [f"Train{n}x" for n in range(10_000)], large, large),
        "100,000 rows of a timetable": (read_timetable, table("train,event,time", "{0},dep{0},06:00\n", 100_000)),
        "4,000,000 rows of a plan": (read_plan, table("header", "T;d1 06:00;Arrival{};P;;;\n", 4_000_000)),
    }
    print("unknown names in                 seconds")
    for name, case in cases.items():
        print(f"{name:33}{timed(refuse, *case)[1]:7.2f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        refusals(Path(folder))  # first, as a child's peak memory starts from its parent's
        unknown_names(Path(sys.argv[1]), Path(folder))
        growth(Path(sys.argv[1]), Path(folder))
