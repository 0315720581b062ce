"""Wall-clock limits, and stopping early on a signal."""

import math
import time
from contextlib import AbstractContextManager

from gare.runtime.signals import on_any_signal

# `gare` imports this module first; the allowance stands for the interpreter's own start.
_PROCESS_START = time.monotonic() - 0.05


class Deadline:
    """A time limit that can also be ended early. `math.inf` seconds is no limit."""

    counts_work = False  # and not the time that passes

    def __init__(self, seconds: float, start: float | None = None) -> None:
        self.seconds = seconds
        self.start = self.now() if start is None else start
        self.stopped = False

    @classmethod
    def for_process(cls, seconds: float) -> "Deadline":
        """A limit that counts from the start of the process, as `-t` does."""
        return cls(seconds, _PROCESS_START)

    def now(self) -> float:
        return time.monotonic()

    def spend(self, seconds: float) -> None:
        """Tell of work that usually takes so long. Only a `WorkClock` goes by it."""

    def elapsed(self) -> float:
        return self.now() - self.start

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
        self.whole = whole
        self.counts_work = whole.counts_work
        super().__init__(min(whole.remaining() * part, seconds))

    def now(self) -> float:
        return self.whole.now()

    def spend(self, seconds: float) -> None:
        self.whole.spend(seconds)

    def remaining(self) -> float:
        return min(super().remaining(), self.whole.remaining())


class WorkClock(Deadline):
    """A limit on a clock that only `spend` moves, so that its stages end at the same point on any machine.

    It also ends when the real one does.
    """

    counts_work = True

    def __init__(self, real: Deadline, seconds: float) -> None:
        self.real = real
        self.spent = 0.0
        super().__init__(seconds)

    def now(self) -> float:
        return self.spent

    def spend(self, seconds: float) -> None:
        self.spent += seconds

    def remaining(self) -> float:
        return 0.0 if self.real.expired() else super().remaining()
