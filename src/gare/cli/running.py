"""What every command that writes a result or runs a solver does around it."""

import atexit
import gc
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from gare.cli.common import warn
from gare.cli.progress import progress_display
from gare.errors import InputError
from gare.io.output import ensure_all_writable
from gare.io.streams import STDOUT, descriptor_of, is_stream
from gare.runtime.deadline import Deadline
from gare.runtime.run import Run, Solution


def claim_outputs(outputs: Sequence[Path | None], inputs: Sequence[Path | None], as_json: bool = False) -> None:
    """Before any work, refuse outputs that cannot be used. If one is a pipe, what is printed goes to stderr."""
    ensure_all_writable(outputs, inputs)
    for path in filter(None, outputs):
        takes_stdout = descriptor_of(path) == STDOUT
        if takes_stdout and as_json:
            raise InputError(f"the JSON and the output {path} cannot share standard output: write to a file")
        if takes_stdout or (path.is_fifo() and not as_json):
            sys.stdout = sys.stderr


def collect_no_garbage() -> None:
    """The process ends soon, and a pass over a booked week takes a tenth of a second, at the exit too."""
    gc.disable()
    atexit.register(gc.freeze)


@contextmanager
def run_for_command(
    deadline: Deadline, seed: int, output: Path | None, write: Callable[[Solution, Path], object]
) -> Iterator[Run[Solution]]:
    """A run that shows its progress and, if `output` is a file, has `write` save the best so far in it.

    The command itself writes the final result. It does both within `deadline.stopped_by_signals()`.
    """
    failures = set()

    def save(solution: Solution) -> None:
        assert output
        try:
            write(solution, output)
        except InputError as error:  # a full disk may have room again by the end
            if str(error) not in failures:
                failures.add(str(error))
                warn(f"the best so far is not saved: {error}")

    with (
        progress_display(deadline.seconds) as show,
        Run(deadline, seed, show, save if output and not is_stream(output) else None) as run,
    ):
        yield run
