"""Junctions, timetables and set packing problems: frozen data. Equation numbers are those of the paper.

Times are whole seconds. A train starts when its head enters the first track circuit of its route.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple, get_args

Method = Literal["hybrid", "greedy", "grasp"]
METHODS: tuple[Method, ...] = get_args(Method)
DEFAULT_SECONDS = 10.0  # of a solve


def running_time(metres: Fraction, speed: Fraction) -> int:
    """Seconds to run a distance at a speed in km/h, rounded up."""
    return math.ceil(metres * Fraction(36, 10) / speed)


def headway(aspects: int, block_length: Fraction, train_length: Fraction, speed: Fraction) -> int:
    """Equation 3: the least time between two trains that follow each other on a line."""
    return running_time(aspects * block_length + train_length, speed)


@dataclass(frozen=True)
class TrainCategory:
    """`weight` is what one train counts for; `min_share` is the least part of all trains that must be of this kind."""

    name: str
    weight: Fraction = Fraction(1)
    min_share: Fraction = Fraction(0)


@dataclass(frozen=True)
class Flow:
    """A flow of one category through the junction, in one direction. The first of its routes is the usual one."""

    name: str
    category: str
    headway: int
    routes: tuple[str, ...]


class CircuitRun(NamedTuple):
    """The run through one track circuit: the head takes `running`, and the tail leaves `clearing` after the head."""

    circuit: str
    block: int  # counted along the route, from 0
    running: int
    clearing: int


class Blocking(NamedTuple):
    """A track circuit is reserved from `start`, entered at `entry` and free again at `end`, after the train's start."""

    circuit: str
    start: int
    entry: int
    end: int


@dataclass(frozen=True)
class Route:
    name: str
    line: str
    sections: tuple[CircuitRun, ...]
    aspects: int

    @cached_property
    def blocking(self) -> tuple[Blocking, ...]:
        """Equations 5 to 9: with no stop, a circuit is reserved when the head enters the block `aspects - 2` before."""
        times = []
        block_entry: dict[int, int] = {}
        entry = 0
        for circuit, block, running, clearing in self.sections:
            block_entry.setdefault(block, entry)
            reserved = block_entry[max(0, block - (self.aspects - 2))]
            times.append(Blocking(circuit, reserved, entry, entry + running + clearing))
            entry += running
        return tuple(times)


@dataclass(frozen=True)
class Junction:
    """Trains start from 0 to `period`, both included. A scenario names the lines that run in it."""

    name: str
    period: int
    circuits: tuple[str, ...]
    categories: Mapping[str, TrainCategory]
    lines: Mapping[str, Flow]
    routes: Mapping[str, Route]
    scenarios: Mapping[str, tuple[str, ...]]

    def capacity(self, line: Flow) -> int:
        """Equation 1: the trains that a line can bring in the period."""
        return self.period // line.headway

    def earliest_starts(self, line: Flow) -> range:
        """Equation 2: the line's saturating trains, each by its earliest start."""
        return range(0, self.capacity(line) * line.headway, line.headway)

    def line_of(self, route: str) -> Flow:
        return self.lines[self.routes[route].line]

    def category_of(self, route: str) -> TrainCategory:
        return self.categories[self.line_of(route).category]

    def with_lines(self, names: Collection[str]) -> "Junction":
        """The same junction with no other traffic than these lines."""
        lines = {name: line for name, line in self.lines.items() if name in names}
        running = {line.category for line in lines.values()}
        return replace(
            self,
            categories={name: category for name, category in self.categories.items() if name in running},
            lines=lines,
            routes={name: route for name, route in self.routes.items() if route.line in lines},
            scenarios={},
        )


class JunctionTrain(NamedTuple):
    id: str
    route: str
    start: int


Timetable = Sequence[JunctionTrain]


@dataclass(frozen=True)
class SetPacking:
    """Choose variables of the greatest total weight, at most one in each constraint. Variables count from 0."""

    weights: Sequence[int]
    constraints: Sequence[Sequence[int]]
