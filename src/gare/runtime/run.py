"""One run of a solver: its clock, its seed, and the way out for its progress and its best solution so far.

Each solver is a function of a problem and a `Run`. A library call gives it one through `run_for_caller`, and a command
through `gare.cli.running.run_for_command`.
"""

import os
import random
import threading
from collections import deque
from collections.abc import Callable
from typing import Any, Generic, NamedTuple, Self, TypeVar

from gare.errors import InputError, Interrupted
from gare.runtime.arguments import seconds, whole_number
from gare.runtime.deadline import Deadline
from gare.runtime.signals import on_first_ctrl_c

Solution = TypeVar("Solution")
Result = TypeVar("Result")

PAUSE = 1.0  # seconds between two reports of progress, and at least between two saves
SAVE_EVERY = 12  # times as long as saving takes


class Progress(NamedTuple):
    """`objective` is the best so far. `detail` is for people to read, and may be empty."""

    seconds: float
    objective: float
    detail: str = ""


Watcher = Callable[[Progress], object]


class Run(Deadline, Generic[Solution]):
    """A deadline that also takes the solver's news, from any thread and as often as it likes.

    A solver looks at the clock all the time, so that is when news that had to wait is passed on. `watch` and `save` are
    called only in the thread and the process that made the run. If one raises, the run stops, and the error is raised
    at the end of its `with` block: compiled code would drop it.
    """

    def __init__(
        self,
        deadline: Deadline,
        seed: int = 0,
        watch: Watcher | None = None,
        save: Callable[[Solution], object] | None = None,
    ) -> None:
        super().__init__(deadline.seconds, deadline.start)
        self.whole = deadline
        self.seed = seed
        self.watch = watch
        self.save = save
        self._owner = os.getpid(), threading.get_ident()
        self._news: tuple[float, str] | None = None
        self._told: tuple[float, str] | None = None
        self._unsaved: deque[Solution] = deque(maxlen=1)
        self._next_report = self._next_save = self._save_seconds = 0.0
        self._error: BaseException | None = None

    def note(self, objective: float, detail: str = "") -> None:
        """The best objective so far."""
        self._news = objective, detail
        self._pass_on()

    def keep(self, solution: Solution) -> None:
        """The best solution so far, which must not change afterwards. It is saved now, or when a save is next due."""
        if self.save:
            self._unsaved.append(solution)
            self._pass_on()

    def save_is_due(self) -> bool:
        """A solver that must work to put its best solution together asks first. No save may pass the limit."""
        return self.save is not None and self._next_save <= self.elapsed() < self.seconds - self._save_seconds

    def remaining(self) -> float:
        self._pass_on()
        return min(super().remaining(), self.whole.remaining())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if self._error:
            raise self._error
        if kind is None and self.watch and self._news and self._news != self._told:
            self.watch(Progress(self.elapsed(), *self._news))

    def _pass_on(self) -> None:
        now = self.elapsed()
        to_report = self.watch and self._news and now >= self._next_report
        to_save = self._unsaved and self.save_is_due()
        if not (to_report or to_save) or self._error or self._owner != (os.getpid(), threading.get_ident()):
            return
        try:
            if to_save and self.save:
                self.save(self._unsaved.pop())
                self._save_seconds = self.elapsed() - now
                self._next_save = self.elapsed() + max(PAUSE, SAVE_EVERY * self._save_seconds)
            if to_report and self.watch and self._news:
                self._told = self._news
                self.watch(Progress(now, *self._told))
                self._next_report = self.elapsed() + PAUSE
        except BaseException as error:
            self._error = error
            self.stop()


def run_for_caller(
    solver: Callable[[Run[Any]], Result],
    time_limit: float | Deadline | None,
    seed: int | None,
    on_progress: Watcher | None,
    *,
    default_seconds: float,
) -> Result:
    """Run a solver with a library call's arguments. Ctrl-C raises Interrupted, which holds the result."""
    if not isinstance(time_limit, Deadline):
        time_limit = Deadline(default_seconds if time_limit is None else seconds("time_limit", time_limit))
    seed = random.SystemRandom().getrandbits(31) if seed is None else whole_number("seed", seed)
    if on_progress is not None and not callable(on_progress):
        raise InputError("on_progress must be a function of one argument")
    run: Run[Any] = Run(time_limit, seed, on_progress)
    with on_first_ctrl_c(run.stop), run:
        result = solver(run)
    if run.stopped:
        raise Interrupted(result)
    return result
