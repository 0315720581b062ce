"""Where the next task lies, and how large it is."""

import math

from gare.solver.settings import SweepSettings


class Sweep:
    """The workers move forwards through the calls in time order, evenly apart, and round again.

    Wide tasks save merges, but give the workers more time to spoil each other's work. So they are as wide as they can
    be while most of that work is kept.
    """

    def __init__(self, calls: int, settings: SweepSettings) -> None:
        self.calls = calls
        self.settings = settings
        self.most_workers = max(1, calls // settings.calls_a_worker)
        self.width = float(settings.window)
        self.place = 0.0  # of the first worker

    def advance(self, worker: int, workers: int, total_steps: float) -> tuple[int, int, int]:
        """A task's first call, its number of calls, and its steps, in a run of about `total_steps`."""
        settings = self.settings
        width = min(self.calls, int(self.width))
        first = int(self.place + worker * self.calls / workers) % self.calls
        self.place += width / workers
        # Many sweeps spread the cooling evenly. Few save merges, and keep the ledgers in the processor's cache.
        steps_a_call = total_steps / self.calls
        sweeps = max(settings.fewest_sweeps, settings.sweep_growth * steps_a_call ** (2 / 3))
        return first, width, math.ceil(width * max(1.0, steps_a_call / sweeps))

    def learn(self, offered: int, kept: int) -> None:
        """From the routes of one merge."""
        settings = self.settings
        if offered:
            self.width *= 1 + settings.learning * (kept / offered - settings.kept_share)
            self.width = min(settings.widest, max(settings.narrowest, self.width))
