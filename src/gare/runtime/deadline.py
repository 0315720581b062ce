"""Wall-clock limits, and stopping early on a signal."""

import math
import time
from contextlib import AbstractContextManager

from gare.runtime.signals import on_any_signal

# `gare` imports this module first; the allowance stands for the interpreter's own start.
_PROCESS_START = time.monotonic() - 0.05


class Deadline:
    """A time limit that can also be ended early. `math.inf` seconds is no limit."""

    def __init__(self, seconds: float, start: float | None = None) -> None:
        self.seconds = seconds
        self.start = time.monotonic() if start is None else start
        self.stopped = False

    @classmethod
    def for_process(cls, seconds: float) -> "Deadline":
        """A limit that counts from the start of the process, as `-t` does."""
        return cls(seconds, _PROCESS_START)

    def elapsed(self) -> float:
        return time.monotonic() - self.start

    def remaining(self) -> float:
        return 0.0 if self.stopped else max(0.0, self.seconds - self.elapsed())

    def expired(self) -> bool:
        return self.remaining() <= 0

    def reserve(self, seconds: float) -> None:
        """Keep time back for what follows the search: checking, writing, exiting."""
        self.seconds -= seconds

    def stop(self) -> None:
        self.stopped = True

    def stopped_by_signals(self) -> AbstractContextManager[None]:
        """Within this block a signal ends the limit, so that the command finishes with its best result."""
        return on_any_signal(self.stop)


class Stage(Deadline):
    """A part of the time left to a whole run, which also ends when that run is stopped."""

    def __init__(self, whole: Deadline, part: float = 1, *, seconds: float = math.inf) -> None:
        super().__init__(min(whole.remaining() * part, seconds))
        self.whole = whole

    def remaining(self) -> float:
        return min(super().remaining(), self.whole.remaining())
