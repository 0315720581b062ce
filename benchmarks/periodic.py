"""The three sweeps of Salido et al. (2005), Table 3, and the real lines.

Example: python benchmarks/periodic.py DATA --cap 3
"""

import argparse
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from gare import periodic
from gare.io.times import format_duration
from gare.periodic.model import Line, Location, PeriodicMethod, PeriodicProblem
from gare.periodic.solver import solve

INVENTED = Path(__file__).resolve().parent.parent / "instances" / "line" / "invented.csv"
SWEEPS = ("trains", "stations", "frequency", "lines")
METHODS = (
    PeriodicMethod.FULL,
    PeriodicMethod.FILTER1,
    PeriodicMethod.FILTER2,
    PeriodicMethod.INCREMENTAL,
    PeriodicMethod.SHIFT,
    PeriodicMethod.AUTO,
)
TARGET = 10  # seconds in which the default must prove each optimum


def stations_only(line: Line, count: int) -> Line:
    """A line of `count` stations and no halts, whose sections repeat those of `line`."""
    sections = tuple(line.sections[k % len(line.sections)] for k in range(count - 1))
    return Line(tuple(Location(f"S{k}", 2) for k in range(count)), sections, line.types)


def cases(sweep: str, data: Path | None) -> Iterator[tuple[str, PeriodicProblem]]:
    line = periodic.read_line(INVENTED)
    if sweep == "trains":
        for trains in (5, 10, 15, 20, 50, 75):
            yield f"{trains}, 40, 90", periodic.make_problem(line, trains=trains, frequency=90)
    elif sweep == "stations":
        for count in (10, 20, 30, 40, 60):
            yield f"10, {count}, 90", periodic.make_problem(stations_only(line, count), trains=10, frequency=90)
    elif sweep == "frequency":
        for minutes in (140, 120, 100, 90, 75, 60):
            yield f"20, 40, {minutes}", periodic.make_problem(line, trains=20, frequency=minutes)
    elif data:
        for path in sorted((data / "lines").glob("*.csv")):
            yield path.stem, periodic.make_problem(periodic.read_line(path), trains=75, frequency=90)


def measure(problem: PeriodicProblem, method: PeriodicMethod, cap: float) -> tuple[float, str, int | None]:
    """Seconds, status and checked objective."""
    start = time.perf_counter()
    result = solve(problem, cap, method=method, advice=False)
    seconds = time.perf_counter() - start
    if not result.timetable:
        return seconds, result.status, None
    verdict = periodic.check(problem.line, result.timetable)
    if not verdict.feasible:
        sys.exit(f"{method} gave an invalid timetable: {verdict.violations[0].message}")
    return seconds, result.status, verdict.objective


def row(name: str, problem: PeriodicProblem, cap: float) -> str:
    runs = {method: measure(problem, method, TARGET if method is PeriodicMethod.AUTO else cap) for method in METHODS}
    _, status, best = runs[PeriodicMethod.AUTO]
    if status != "optimal" or best is None:
        sys.exit(f"{name}: the default proved no optimum in {TARGET} s")
    cells = []
    for method, (seconds, status, objective) in runs.items():
        if status == "infeasible" or (objective and objective != best and (status == "optimal" or objective < best)):
            sys.exit(f"{name}: {method} contradicts the default")
        gap = "" if status == "optimal" or not objective else f" (+{objective / best - 1:.1%})"
        cells.append(f"{seconds:.2f}{gap}" if objective else "–")
    trains = sum(series.trains for series in problem.request.series.values())
    return f"| {name} | {format_duration(best // trains)} | {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, help="a folder with lines/*.csv")
    parser.add_argument("--cap", type=float, default=3, help="seconds for each method but the default")
    parser.add_argument("--sweep", choices=SWEEPS, action="append", help="run only this one")
    arguments = parser.parse_args()
    print(f"| trains, locations, minutes | mean journey | {' | '.join(METHODS)} |")
    print("|---" * (2 + len(METHODS)) + "|")
    for sweep in arguments.sweep or SWEEPS:
        for name, problem in cases(sweep, arguments.data):
            print(row(name, problem, arguments.cap), flush=True)


if __name__ == "__main__":
    main()
