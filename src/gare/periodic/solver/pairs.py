"""Which pairs of new trains get crossing constraints: this is where the exact methods differ."""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import product

from gare.periodic.model import Direction, Margins, Range
from gare.periodic.solver.variables import Variables


class Pairs(Enum):
    ALL = auto()  # Table 1
    POSSIBLE = auto()  # filtering technique 1: those that can be on the line together
    DIFFERENCES = auto()  # of those, one pair for each difference of the trains' numbers


def opposing_pairs(variables: Variables, which: Pairs) -> Iterator[tuple[int, int]]:
    """The numbers of a down and an up train."""
    downs, ups = (range(variables.counts.get(way, 0)) for way in Direction)
    if not downs or not ups:
        return
    # Trains i + 1 and j + 1 meet as i and j do, a period later.
    firsts = [(0, j) for j in ups] + [(i, 0) for i in downs[1:]]
    margins = variables.problem.existing.margins
    for i, j in firsts if which is Pairs.DIFFERENCES else product(downs, ups):
        if which is Pairs.ALL or may_meet(variables.span(Direction.DOWN, i), variables.span(Direction.UP, j), margins):
            yield i, j


def may_meet(one: Range, other: Range, margins: Margins) -> bool:
    """Whether two trains, on the line within these spans, can come near enough for any rule to bind."""
    margin = max(margins)
    return one.low <= other.high + margin and other.low <= one.high + margin
