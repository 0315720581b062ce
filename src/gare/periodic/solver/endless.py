"""Series so long that only their phase matters, and not which train meets which."""

from dataclasses import replace

from gare.periodic.model import Direction, PeriodicProblem, Range
from gare.periodic.solver.days import meets_other_days


def is_endless(problem: PeriodicProblem) -> bool:
    """Whether the line is empty, and one more train would come too late to meet the first opposing one.

    Then every kind of meeting takes place, and delaying a series by a period only renumbers the crossings.
    """
    line, request, existing = problem.line, problem.request, problem.existing
    return not (existing.trains or existing.closures) and all(
        series.trains > 1
        and series.window.low + series.trains * request.frequency.low
        > request.series[way.opposite].window.high + request.longest_journey(line, way.opposite) + max(existing.margins)
        for way, series in request.series.items()
    )


def within_one_period(problem: PeriodicProblem) -> PeriodicProblem:
    """A problem with the same optimum, whose windows allow each phase of endless series only once."""
    if not is_endless(problem) or meets_other_days(problem):
        return problem
    request = problem.request
    narrowed, width = {}, request.frequency.high
    for way in reversed(Direction):
        low, high = request.series[way].window
        kept = min(high - low, width)
        narrowed[way] = replace(request.series[way], window=Range(low, low + kept))
        width -= kept
    return replace(problem, request=replace(request, series={way: narrowed[way] for way in Direction}))
