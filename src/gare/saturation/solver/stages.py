"""What the methods share: their result, and the sharing of a time limit among stages."""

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

    def __init__(self, whole: Deadline, part: float) -> None:
        super().__init__(whole.remaining() * part)
        self.whole = whole

    def remaining(self) -> float:
        return min(super().remaining(), self.whole.remaining())
