"""A solve's progress on stderr: one live line on a terminal, plain lines elsewhere."""

import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from gare.runtime.run import Progress, Watcher

LINES = 10  # in a run's log


def describe(progress: Progress) -> str:
    objective = f"{progress.objective:,.0f}" if progress.objective >= 1000 else f"{progress.objective:g}"
    return f"{progress.seconds:6.1f} s  objective {objective}  {progress.detail}".rstrip()


@contextmanager
def progress_display(seconds: float) -> Iterator[Watcher]:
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
