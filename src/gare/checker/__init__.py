"""The checker of ROADEF/EURO 2014 plans, written from the rules alone. It never imports the solver."""

from collections.abc import Callable, Iterable
from itertools import chain

from gare.checker import (
    assembly,
    capacity,
    conflicts,
    departures,
    disruption,
    doubts,
    operating,
    order,
    schedule,
    score,
)
from gare.checker.replay import replay_plan
from gare.checker.verdict import Summary, Verdict, Violation
from gare.io.bulk import collector_paused
from gare.model import Instance, Plan

__all__ = ["Summary", "Verdict", "Violation", "check"]

_SECTIONS = schedule, assembly, departures, capacity, order, conflicts, disruption
_RULES = tuple(rule for section in _SECTIONS for rule in section.RULES)


def check(instance: Instance, plan: Plan, *, strict: bool = False) -> Verdict:
    """`gare.check` for an instance and a plan that are known to be valid. However wrong the plan, it never raises."""
    return check_with(map, instance, plan, strict)


@collector_paused()
def check_with(map_: Callable[..., Iterable[list[Violation]]], instance: Instance, plan: Plan, strict: bool) -> Verdict:
    """No rule changes the replay, so `map_` may share the rules out among processes."""
    replay = replay_plan(instance, plan)
    # The strict rules are there for the challenge's own checker, which no operating instance will meet.
    rules, strict_rules = ((*_RULES, *operating.RULES), ()) if instance.is_operating else (_RULES, doubts.RULES)
    found = list(map_(lambda rule: list(rule(replay)), (*rules, *strict_rules)))
    broken, doubtful = list(chain(*found[: len(rules)])), list(chain(*found[len(rules) :]))
    violations = dict.fromkeys(broken + doubtful if strict else broken)
    return Verdict(
        violations=tuple(sorted(violations, key=lambda violation: violation.time)),
        costs=score.costs(replay),
        coupling_per_event=score.coupling_per_event(replay),
        departures=len(replay.covering),
        trains=len(replay.visits),
        doubts=doubts.trains_by_rule(doubtful),
        summary=score.summary(replay),
    )
