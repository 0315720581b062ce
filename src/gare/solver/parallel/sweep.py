"""Where the next task lies, and how large it is."""

import math

from gare.solver.parallel.weights import SamplingWeights
from gare.solver.settings import SweepSettings


class Sweep:
    """The workers move forwards through the *ring*, evenly apart, and round again.

    The ring lists the calls in time order, each as often as its weight says. A task moves its worker on
    by a *stride*, and has the steps of that many places. Long strides save merges, but give the workers more time to
    spoil each other's work. So they are as long as they can be while most of it is kept.

    However short its stride, a task has a whole window of calls. Most ruins look for a call that pays for something,
    and among a few they would seldom find one.
    """

    def __init__(self, weights: SamplingWeights, settings: SweepSettings) -> None:
        self.weights = weights
        self.settings = settings
        self.size = len(weights.calls)
        self.ring: list[int] = []  # twice round, so that any stretch of it is a slice
        self.stride = float(settings.window)
        self.longest = max(settings.window, self.size * settings.longest_share)
        self.place = 0.0  # of the first worker
        self.left = 0  # places to hand out before the ring is drawn again

    def advance(self, worker: int, workers: int, total_steps: float) -> tuple[list[int], int]:
        """A task's calls and its steps, in a run of about `total_steps`."""
        settings = self.settings
        if self.left <= 0:
            self.ring, self.left = self.weights.draw() * 2, self.size
        stride = min(self.size, int(self.stride))
        first = int(self.place + worker * self.size / workers) % self.size
        self.place += stride / workers
        self.left -= stride
        # Many sweeps spread the cooling evenly, and carry changes along the links. Few save merges.
        steps_a_call = total_steps / self.size
        sweeps = max(settings.fewest_sweeps, steps_a_call ** (2 / 3))
        width = min(self.size, max(stride, settings.window))
        return self.ring[first : first + width], math.ceil(stride * max(settings.fewest_steps, steps_a_call / sweeps))

    def part(self, worker: int, workers: int) -> list[int]:
        """For episodes, which choose their own places: the worker's share of all the calls. The shares move round."""
        self.place += self.settings.window
        first = int(self.place + worker * self.size / workers) % self.size
        return [call.index for call in (self.weights.calls * 2)[first : first + self.size // workers]]

    def learn(self, offered: int, kept: int) -> None:
        """From the itineraries of one merge."""
        settings = self.settings
        if offered:
            self.stride *= 1 + settings.learning * (kept / offered - settings.kept_share)
            self.stride = min(self.longest, max(settings.batch, self.stride))
