"""How far a search has come: by the clock, or by its steps, so that a seed gives the same result every time."""

import math
from typing import NamedTuple, Self

from gare.errors import InputError
from gare.runtime.arguments import whole_number
from gare.runtime.deadline import Deadline

LONGEST_PLAN = 36_000.0  # seconds: stands for a time limit that is longer, or absent


class Effort(NamedTuple):
    """What a caller asks of a search, besides its time. None leaves the workers to it, and the steps unlimited."""

    workers: int | None = None
    iterations: int | None = None

    @classmethod
    def checked(cls, workers: object, iterations: object, method: str, searching: str) -> Self:
        """From a caller's values. Only the method called `searching` counts steps."""
        if iterations is not None and method != searching:
            raise InputError(f"an iteration limit is for method '{searching}', not for '{method}'")
        return cls(
            None if workers is None else whole_number("workers", workers, least=1),
            None if iterations is None else whole_number("iterations", iterations, least=0),
        )

    def default_seconds(self, usual: float) -> float:
        return usual if self.iterations is None else math.inf


class Budget:
    """With `iterations`, the deadline can only cut the search short."""

    def __init__(self, deadline: Deadline, iterations: int | None) -> None:
        self.deadline = deadline
        self.iterations = iterations
        self.steps = 0
        self.seconds = min(deadline.remaining(), LONGEST_PLAN)
        self._began = deadline.elapsed()

    @property
    def repeatable(self) -> bool:
        return self.iterations is not None

    def used(self) -> float:
        """From 0 to 1."""
        if self.iterations is not None:
            return self.steps / self.iterations if self.iterations else 1.0
        return min(1.0, (self.deadline.elapsed() - self._began) / self.seconds) if self.seconds else 1.0

    def take(self, steps: int) -> int:
        """Count so many steps as made, or as many as are left."""
        if self.iterations is not None:
            steps = min(steps, self.iterations - self.steps)
        self.steps += steps
        return steps

    def is_spent(self) -> bool:
        return self.steps == self.iterations or self.deadline.expired()
