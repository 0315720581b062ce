"""What makes a problem well formed, and how large it may be."""

from collections.abc import Iterator

from gare.dispatch.model import DelayCost, Operation, Problem
from gare.errors import Fault, InputError
from gare.io.faults import Faults

MAX_OPERATIONS = 1_000_000
MAX_TIME = 10**11  # also of the horizon: the solver packs a time into 38 bits
MAX_COST = 10**18

_Flaws = Iterator[tuple[str, str]]


def validate(problem: Problem, file: str | None = None) -> None:
    """Raise an InputError with everything that is wrong, each at its path in the DISPLIB document."""
    limit_operations(sum(map(len, problem.trains)), file)
    flaws = [flaw for number, train in enumerate(problem.trains) for flaw in _train(train, f"trains[{number}]")]
    for number, cost in enumerate(problem.objective):
        flaws += _cost(cost, problem, f"objective[{number}]")
    faults = Faults()
    faults.add(*(Fault(cause, file, column=place) for place, cause in flaws or _size(problem)))
    faults.raise_any()


def limit_operations(count: int, file: str | None) -> None:
    if count > MAX_OPERATIONS:
        raise InputError(Fault(f"{count:,} operations are more than the limit of {MAX_OPERATIONS:,}", file))


def horizon(problem: Problem) -> int:
    """No event is later than this when each is as early as the paths and the orders allow."""
    operations = [operation for train in problem.trains for operation in train]
    start = max((operation.start_lb for operation in operations), default=0)
    return start + sum(
        operation.min_duration + max((use.release_time for use in operation.resources), default=0)
        for operation in operations
    )


def _within(value: int, lowest: int, highest: int, place: str) -> _Flaws:
    if value < lowest:
        yield place, f"{value} is negative" if lowest == 0 else f"{value} is below the limit of {lowest:,}"
    elif value > highest:
        yield place, f"{value} is above the limit of {highest:,}"


def _train(train: tuple[Operation, ...], place: str) -> _Flaws:
    if not train:
        yield place, "a train needs at least one operation"
    reached = {successor for operation in train for successor in operation.successors}
    for number, operation in enumerate(train):
        here = f"{place}[{number}]"
        yield from _within(operation.min_duration, 0, MAX_TIME, f"{here}.min_duration")
        yield from _within(operation.start_lb, 0, MAX_TIME, f"{here}.start_lb")
        yield from _within(operation.start_ub or 0, 0, 2**63 - 1, f"{here}.start_ub")
        for index, use in enumerate(operation.resources):
            yield from _within(use.release_time, 0, MAX_TIME, f"{here}.resources[{index}].release_time")
        for successor in operation.successors:
            if not number < successor < len(train):
                cause = f"{successor} is not a later operation of this train, whose last is {len(train) - 1}"
                yield f"{here}.successors", cause
        if not operation.successors and number < len(train) - 1:
            yield f"{here}.successors", "only a train's last operation may have no successor"
        if number and number not in reached:
            yield here, "no operation leads to this one, and a train starts only at its first"


def _cost(cost: DelayCost, problem: Problem, place: str) -> _Flaws:
    if not 0 <= cost.train < len(problem.trains):
        yield f"{place}.train", f"there is no train {cost.train}"
    elif not 0 <= cost.operation < len(problem.trains[cost.train]):
        yield f"{place}.operation", f"train {cost.train} has no operation {cost.operation}"
    yield from _within(cost.threshold, -MAX_TIME, MAX_TIME, f"{place}.threshold")
    yield from _within(cost.coeff, 0, MAX_COST, f"{place}.coeff")
    yield from _within(cost.increment, 0, MAX_COST, f"{place}.increment")


def _size(problem: Problem) -> _Flaws:
    if (end := horizon(problem)) > MAX_TIME:
        yield "trains", f"the latest start_lb and all durations add up to {end:,}, above the limit of {MAX_TIME:,}"
    elif sum(cost.coeff * (end + abs(cost.threshold) + 1) + cost.increment for cost in problem.objective) > MAX_COST:
        yield "objective", f"the cost could pass the limit of {MAX_COST:,}; use smaller coefficients"
