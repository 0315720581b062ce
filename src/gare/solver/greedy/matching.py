"""Which members of a joint arrival serve which members of a joint departure."""

from collections.abc import Callable, Sequence
from typing import TypeVar

A = TypeVar("A")
D = TypeVar("D")


def match_in_order(arrivals: Sequence[A], departures: Sequence[D], fits: Callable[[A, D], bool]) -> list[tuple[A, D]]:
    """The most pairs that fit and keep both orders: a longest common subsequence, by dynamic programming."""
    best: list[list[tuple[A, D]]] = [[] for _ in range(len(departures) + 1)]  # by number of departures considered
    for arrival in arrivals:
        before = list(best)
        for count, departure in enumerate(departures, start=1):
            best[count] = max(before[count], best[count - 1], key=len)
            if len(before[count - 1]) >= len(best[count]) and fits(arrival, departure):
                best[count] = [*before[count - 1], (arrival, departure)]
    return best[-1]
