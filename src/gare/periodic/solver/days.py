"""Whether the timetable that answers a request is a day that repeats, as far as that is known before it is solved."""

from gare.model import DAY
from gare.periodic.checker import PeriodicViolation, check, violations_of
from gare.periodic.model import PeriodicProblem
from gare.periodic.solver.schedule import SeriesTimes


def may_repeat(problem: PeriodicProblem) -> bool:
    """Whether the windows and the shortest period let all trains set out within one day."""
    request, starts = problem.request, [train.start for train in problem.existing.trains]
    lengths = [(one.window, (one.trains - 1) * request.frequency.low) for one in request.series.values() if one.trains]
    first = min(starts + [window.high for window, _ in lengths])
    last = max(starts + [window.low + length for window, length in lengths])
    return not problem.sample and last - first < DAY and all(length < DAY for _, length in lengths)


def meets_other_days(problem: PeriodicProblem) -> bool:
    """Whether the day may repeat, with its last new trains still near the line when the next day's first set out."""
    request = problem.request
    asked = {way: one for way, one in request.series.items() if one.trains}
    last = max(
        one.window.high + (one.trains - 1) * request.frequency.high + request.longest_journey(problem.line, way)
        for way, one in asked.items()
    )
    first = min(one.window.low for one in asked.values())
    return last + max(problem.existing.margins) >= first + DAY and may_repeat(problem)


def holds_overnight(problem: PeriodicProblem, schedule: SeriesTimes) -> bool:
    """Whether a schedule that was found on an empty line, with no thought of other days, is valid all the same."""
    return not meets_other_days(problem) or check(problem.line, schedule.timetable(problem)).feasible


def standing_violations(problem: PeriodicProblem) -> tuple[PeriodicViolation, ...]:
    """What the existing trains break, however the new ones run."""
    return violations_of(problem.line, problem.existing, may_repeat(problem))
