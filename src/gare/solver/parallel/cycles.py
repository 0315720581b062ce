"""How a run is cut into cycles, each of which cools from hot to cold."""

import math


class Cycles:
    """A run that is shorter than two of them is one."""

    def __init__(self, steps: float) -> None:
        self.steps = steps  # that one should have
        self.began = 0.0  # the share of the run that was done when this one began
        self.progress = 0.0  # within it
        self.ended = 0

    def has_ended(self, progress: float, total_steps: float) -> bool:
        """Move on to this share of a run of about `total_steps`. If that ends a cycle, the next one begins."""
        left = 1 - self.began
        cycles = max(1, math.floor(total_steps * left / self.steps))
        self.progress = max(self.progress, (progress - self.began) * cycles / left)
        if self.progress < 1 or cycles == 1 or progress >= 1:
            return False
        self.began, self.progress, self.ended = progress, 0.0, self.ended + 1
        return True
