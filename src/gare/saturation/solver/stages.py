"""What the methods share: their result, and the sharing of a time limit among stages."""

import math
from typing import Generic, NamedTuple, TypeVar

from gare.runtime.deadline import Deadline

Solution = TypeVar("Solution")


class Result(NamedTuple, Generic[Solution]):
    """No solution is worth more than `upper_bound`. The paper's two methods prove none."""

    solution: Solution
    upper_bound: float | None = None
    variables: int | None = None  # of the packing model, where one was built


class Stage(Deadline):
    """A part of the time left to a whole run, which also ends when that run is stopped."""

    def __init__(self, whole: Deadline, part: float = 1, *, seconds: float = math.inf) -> None:
        super().__init__(min(whole.remaining() * part, seconds))
        self.whole = whole

    def remaining(self) -> float:
        return min(super().remaining(), self.whole.remaining())
