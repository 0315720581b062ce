"""A dispatching problem and its solutions, in DISPLIB's terms. Trains and operations are counted from 0."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

DEFAULT_SECONDS = 60.0  # of a solve


class Use(NamedTuple):
    """A resource that an operation holds. No other train may take it until `release_time` after the operation ends."""

    resource: str
    release_time: int = 0


class Operation(NamedTuple):
    """One step of a train. It ends when the successor that the train takes starts; the last one never ends."""

    min_duration: int
    successors: tuple[int, ...]
    resources: tuple[Use, ...] = ()
    start_lb: int = 0
    start_ub: int | None = None


class DelayCost(NamedTuple):
    """An operation started at t costs coeff·max(0, t − threshold), plus increment if t ≥ threshold."""

    train: int
    operation: int
    threshold: int = 0
    coeff: int = 0
    increment: int = 0


@dataclass(frozen=True)
class DispatchProblem:
    """Each train takes one path from its first operation to its last."""

    trains: tuple[tuple[Operation, ...], ...]
    objective: tuple[DelayCost, ...] = ()


class OperationStart(NamedTuple):
    """A train starts an operation."""

    time: int
    train: int
    operation: int


@dataclass(frozen=True)
class Solution:
    """Events in the order in which they happen, which matters within one instant too."""

    events: tuple[OperationStart, ...]
    objective_value: int | None = None


class DispatchMethod(StrEnum):
    SEARCH = "search"
    CRITICALITY = "criticality"
    SEQUENTIAL = "sequential"


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"  # proved to have no solution
    UNKNOWN = "unknown"  # nothing found, nothing proved


class Improvement(NamedTuple):
    seconds: float
    objective: int


@dataclass(frozen=True)
class DispatchResult:
    """What a solver found. `lower_bound` holds for every solution of the problem."""

    status: Status
    solution: Solution | None
    lower_bound: int
    progress: tuple[Improvement, ...]
