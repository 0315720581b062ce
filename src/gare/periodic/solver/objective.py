"""(1) The total journey time."""

from gare.periodic.model import Problem
from gare.periodic.solver.variables import Time, Variables


def total_journey(variables: Variables) -> Time:
    counts = variables.counts.items()
    if variables.copies:
        return sum(count * variables.journey(variables.run(way)) for way, count in counts)
    return sum(variables.journey(variables.run(way, number)) for way, count in counts for number in range(count))


def least_total_journey(problem: Problem) -> int:
    """A lower bound: no train ever waits."""
    request = problem.request
    return sum(series.trains * request.least_journey(problem.line, way) for way, series in request.series.items())
