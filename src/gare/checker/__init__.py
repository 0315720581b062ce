"""The checker of ROADEF/EURO 2014 plans, written from the rules alone. It never imports the solver."""

from collections.abc import Callable, Iterable
from itertools import chain

from gare.checker import assembly, capacity, conflicts, departures, doubts, order, schedule, score
from gare.checker.replay import replay_plan
from gare.checker.verdict import Verdict, Violation
from gare.io.bulk import collector_paused
from gare.model import Instance, Plan

__all__ = ["Verdict", "Violation", "check"]

_RULES = (*schedule.RULES, *assembly.RULES, *departures.RULES, *capacity.RULES, *order.RULES, *conflicts.RULES)


def check(instance: Instance, plan: Plan, *, strict: bool = False) -> Verdict:
    """`gare.check` for an instance and a plan that are known to be valid. However wrong the plan, it never raises."""
    return check_with(map, instance, plan, strict)


@collector_paused()
def check_with(map_: Callable[..., Iterable[list[Violation]]], instance: Instance, plan: Plan, strict: bool) -> Verdict:
    """No rule changes the replay, so `map_` may share the rules out among processes."""
    replay = replay_plan(instance, plan)
    found = list(map_(lambda rule: list(rule(replay)), (*_RULES, *doubts.RULES)))
    broken, doubtful = list(chain(*found[: len(_RULES)])), list(chain(*found[len(_RULES) :]))
    violations = dict.fromkeys(broken + doubtful if strict else broken)
    return Verdict(
        violations=tuple(sorted(violations, key=lambda violation: violation.time)),
        costs=score.costs(replay),
        coupling_per_event=score.coupling_per_event(replay),
        departures=len(replay.covering),
        trains=len(replay.visits),
        doubts=doubts.trains_by_rule(doubtful),
    )
