"""`gare bench`."""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gare import __version__
from gare.cli.common import INFEASIBLE, AsJson, TimeLimit, strict_option, warn, warn_if_interpreted
from gare.cli.studies import Format, FormatOption, InstancesOrSets, show
from gare.cli.verdicts import Overrides, parse_overrides
from gare.errors import InputError
from gare.runtime.cores import available_cores
from gare.runtime.deadline import Deadline

if TYPE_CHECKING:
    from gare.study.bench.results import Record

METHODS = ("immediate", "greedy", "search")
MAX_SEEDS = 10_000


def bench(
    paths: InstancesOrSets,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder of results.")],
    methods: Annotated[
        list[str] | None,
        typer.Option("--methods", "--method", metavar="LIST", help="Of immediate,greedy,search.  [default: search]"),
    ] = None,
    seeds: Annotated[
        list[str] | None,
        typer.Option("--seeds", "--seed", "-s", metavar="LIST", help="As in 1,2,3 or 1-5.  [default: 0]"),
    ] = None,
    time_limit: TimeLimit = 60.0,
    iterations: Annotated[
        int | None, typer.Option(min=0, max=2**62, help="End each search after this many steps.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Runs at a time.  [default: as many as the cores allow]")
    ] = None,
    cores_per_run: Annotated[int, typer.Option(min=1, max=256, help="The solver's workers in each run.")] = 1,
    bound: Annotated[
        bool, typer.Option("--bound", help="Prove a lower bound for each instance; show the gap.")
    ] = False,
    bound_time: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="--bound, with a time limit of its own.")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    form: FormatOption = Format.TABLE,
    overrides: Overrides = None,
    as_json: AsJson = False,
    strict: Annotated[bool | None, strict_option("strict, or as the folder began")] = None,
) -> None:
    """Run instances × methods × seeds, and keep and check every plan.

    The time limit is for each run. Stop it at any time: the same command resumes, and tries failed runs again. The exit
    status is 1 if a run is missing or infeasible, and 2 if an instance cannot be read.

    \b
    Example: gare bench instances/day -o results --methods greedy,search --seeds 1-2 -t 5 --bound
    """
    from gare.study.bench.batch import Batch, ensure_distinct
    from gare.study.bench.pools import cluster_pool, local_pool
    from gare.study.bench.results import BOUND, MANIFEST, BenchSettings, ResultFolder
    from gare.study.compare.comparison import Comparison
    from gare.study.compare.views import tables
    from gare.study.sets import find_instances

    runs = [(method, seed) for method in _parse_methods(methods or ["search"]) for seed in _parse_seeds(seeds or ["0"])]
    if bound_time is not None and not 0 < bound_time < math.inf:
        raise InputError("--bound-time is a positive number of seconds")
    members = find_instances(paths)
    ensure_distinct(members)
    if scheduler:
        pool = cluster_pool(scheduler, workers, warn)
    else:
        warn_if_interpreted()
        cores_per_run = _at_most(cores_per_run, available_cores(), "--cores-per-run")
        pool = local_pool(_at_most(workers, available_cores() // cores_per_run, "--workers"))

    deadline = Deadline(math.inf)
    with pool as places, deadline.stopped_by_signals():
        if strict is None:
            strict = ResultFolder.open(output).settings.strict if (output / MANIFEST).is_file() else True
        settings = BenchSettings(time_limit, iterations, cores_per_run, parse_overrides(overrides), strict)
        folder = ResultFolder.start_or_resume(output, settings)
        batch = Batch(folder, members, runs, bound_time or (time_limit if bound else None))
        if others := {record.gare_version for record in batch.finished.values()} - {__version__}:
            warn(f"{output} holds runs of gare {', '.join(sorted(others))}, and this is {__version__}")
        _report_progress(batch.run(places, deadline), batch.already_done, batch.total)

    for warning in batch.warnings:
        warn(warning)
    records = batch.records()
    failed = sum(bool(record.error) or not (record.feasible or record.method == BOUND) for record in records)
    counts = {
        "runs": batch.total,
        "resumed": batch.already_done,
        "failed": failed,
        "missing": batch.total - len(records),
    }
    by_view = tables(Comparison(records, None, warn))
    document = {"output": str(output), **counts, "instances": by_view["instances"].rows, "sets": by_view["sets"].rows}
    show([by_view["instances"], by_view["sets"]], document, Format.JSON if as_json else form)
    if deadline.stopped:
        warn(f"stopped with {counts['missing']} of {batch.total} runs to do; the same command resumes")
    if batch.faults:
        raise InputError(*dict.fromkeys(batch.faults))
    if failed or counts["missing"]:
        raise typer.Exit(INFEASIBLE)


def _report_progress(records: Iterator[Record], done: int, total: int) -> None:
    """A line for each run, which suits a terminal and a log alike."""
    if done:
        print(f"{done} of {total} runs are already done", file=sys.stderr)
    for number, record in enumerate(records, done + 1):
        if record.error:
            result = f"failed: {record.error}"
        else:
            state = "" if record.feasible or record.departures is None else "infeasible, "
            result = f"{state}{record.objective:,.2f} in {record.seconds:.1f} s"
        run = record.method if record.method not in METHODS else f"{record.method}, seed {record.seed}"
        print(f"[{number}/{total}] {record.set}/{record.instance} {run}: {result}", file=sys.stderr)


def _at_most(wanted: int | None, most: int, option: str) -> int:
    if wanted and wanted > most:
        warn(f"{option} {wanted} needs more than the {available_cores()} cores available; using {most}")
    return min(wanted or most, most)


def _items(lists: Iterable[str]) -> list[str]:
    return [item.strip().lower() for text in lists for item in text.split(",")]


def _parse_methods(lists: Iterable[str]) -> list[str]:
    if unknown := [item for item in _items(lists) if item not in METHODS]:
        raise InputError(f"there is no method {unknown[0]!r}: choose among {', '.join(METHODS)}")
    return list(dict.fromkeys(_items(lists)))


def _parse_seeds(lists: Iterable[str]) -> list[int]:
    seeds: list[int] = []
    for item in _items(lists):
        match = re.fullmatch(r"([0-9]{1,18})(?:-([0-9]{1,18}))?", item)
        span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        if not span or len(seeds) + len(span) > MAX_SEEDS:
            raise InputError(f"--seeds takes up to {MAX_SEEDS:,} whole numbers, as in 1,2,3 or 1-5, not {item!r}")
        seeds += span
    return list(dict.fromkeys(seeds))
