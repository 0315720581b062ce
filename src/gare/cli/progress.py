"""A solve's progress on stderr: one live line on a terminal, plain lines elsewhere."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gare.incumbent import Progress

LINES = 10  # in a run's log


@contextmanager
def progress_display(seconds: float, departures: int) -> Iterator[Callable[[Progress], None]]:
    def describe(progress: Progress) -> str:
        covered = f"{progress.departures:,} of {departures:,} departures"
        return f"{progress.seconds:6.1f} s  objective {progress.objective:,.0f}  {covered}"

    if sys.stderr.isatty():
        from rich import progress as bars
        from rich.console import Console

        columns = bars.BarColumn(20), bars.TextColumn("{task.description}")
        # No refreshing thread: the search forks.
        with bars.Progress(*columns, console=Console(stderr=True), auto_refresh=False, transient=True) as bar:
            task = bar.add_task("", total=seconds if seconds < math.inf else None)
            yield lambda now: bar.update(task, completed=now.seconds, description=describe(now), refresh=True)
    else:
        due = 0.0

        def log(progress: Progress) -> None:
            nonlocal due
            if progress.seconds >= due:
                due = progress.seconds + min(seconds / LINES, 30)
                print(describe(progress), file=sys.stderr, flush=True)

        yield log
