"""What a method gives back."""

from typing import Generic, NamedTuple, TypeVar

Solution = TypeVar("Solution")


class SaturationResult(NamedTuple, Generic[Solution]):
    """No solution is worth more than `upper_bound`. The paper's two methods prove none."""

    solution: Solution
    upper_bound: float | None = None
    variables: int | None = None  # of the packing model, where one was built
