"""What makes a problem well formed, and how large it may be."""

from collections.abc import Callable, Iterator
from itertools import chain

from gare.dispatch.model import DelayCost, DispatchProblem, Operation, OperationStart, Solution, Use
from gare.errors import Fault, InputError
from gare.io.bulk import collector_paused
from gare.io.schema import ANYTHING, TEXT, Schema, ensure_shape, integer, list_of, or_none, record, refuse

MAX_OPERATIONS = 1_000_000
MAX_TIME = 10**11  # also of the horizon: the solver packs a time into 38 bits
MAX_COST = 10**18

_Flaws = Iterator[tuple[str, str]]
_Part = Callable[..., Schema]
_Whole = Callable[[int, int], Schema]


def problem_schema(part: _Part, whole: _Whole) -> Schema:
    """The same types and limits hold in a file and in a program, which spell an object and a number differently."""
    time, index, price = whole(0, MAX_TIME), whole(0, MAX_OPERATIONS), whole(0, MAX_COST)
    operation = part(
        Operation,
        min_duration=time,
        successors=list_of(index),
        resources=list_of(part(Use, resource=TEXT, release_time=time)),
        start_lb=time,
        start_ub=or_none(whole(0, 2**63 - 1)),
    )
    threshold = whole(-MAX_TIME, MAX_TIME)
    cost = part(DelayCost, train=index, operation=index, threshold=threshold, coeff=price, increment=price)
    return part(DispatchProblem, trains=list_of(list_of(operation, least=1)), objective=list_of(cost))


def solution_schema(part: _Part, whole: _Whole, stated: Schema = ANYTHING) -> Schema:
    number = whole(-(2**63), 2**64 - 1)
    event = part(OperationStart, time=number, train=number, operation=number)
    return part(Solution, events=list_of(event), objective_value=stated)


@collector_paused()
def validate(problem: DispatchProblem, file: str | None = None) -> None:
    """Raise an InputError with what is wrong with a problem that a program built."""
    ensure_shape(problem_schema(record, integer), problem, file or "problem")
    ensure_consistent(problem, file)


def validate_solution(solution: Solution) -> None:
    """Only its types: whether its events make sense is for the checker to say."""
    ensure_shape(solution_schema(record, integer, or_none(integer(-(2**63), 2**64 - 1))), solution, "solution")


def ensure_consistent(problem: DispatchProblem, file: str | None) -> None:
    """For a problem of the right shape. Each fault has its path in the DISPLIB document."""
    limit_operations(sum(map(len, problem.trains)), file)
    trains = (flaw for number, train in enumerate(problem.trains) for flaw in _train(train, f"trains[{number}]"))
    costs = (flaw for number, cost in enumerate(problem.objective) for flaw in _cost(cost, problem, number))
    refuse(chain(trains, costs), file)
    refuse(_size(problem), file)


def limit_operations(count: int, file: str | None) -> None:
    if count > MAX_OPERATIONS:
        raise InputError(Fault(f"{count:,} operations are more than the limit of {MAX_OPERATIONS:,}", file))


def horizon(problem: DispatchProblem) -> int:
    """No event is later than this when each is as early as the paths and the orders allow."""
    operations = [operation for train in problem.trains for operation in train]
    start = max((operation.start_lb for operation in operations), default=0)
    return start + sum(
        operation.min_duration + max((use.release_time for use in operation.resources), default=0)
        for operation in operations
    )


def _train(train: tuple[Operation, ...], place: str) -> _Flaws:
    reached = {successor for operation in train for successor in operation.successors}
    for number, operation in enumerate(train):
        for successor in operation.successors:
            if not number < successor < len(train):
                cause = f"{successor} is not a later operation of this train, whose last is {len(train) - 1}"
                yield f"{place}[{number}].successors", cause
        if not operation.successors and number < len(train) - 1:
            yield f"{place}[{number}].successors", "only a train's last operation may have no successor"
        if number and number not in reached:
            yield f"{place}[{number}]", "no operation leads to this one, and a train starts only at its first"


def _cost(cost: DelayCost, problem: DispatchProblem, number: int) -> _Flaws:
    if cost.train >= len(problem.trains):
        yield f"objective[{number}].train", f"there is no train {cost.train}"
    elif cost.operation >= len(problem.trains[cost.train]):
        yield f"objective[{number}].operation", f"train {cost.train} has no operation {cost.operation}"


def _size(problem: DispatchProblem) -> _Flaws:
    if (end := horizon(problem)) > MAX_TIME:
        yield "trains", f"the latest start_lb and all durations add up to {end:,}, above the limit of {MAX_TIME:,}"
    elif sum(cost.coeff * (end + abs(cost.threshold) + 1) + cost.increment for cost in problem.objective) > MAX_COST:
        yield "objective", f"the cost could pass the limit of {MAX_COST:,}; use smaller coefficients"
