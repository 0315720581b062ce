"""Which trains leave no feasible plan, and why, in a planner's words."""

from collections.abc import Iterable, Iterator

from gare.checker import Verdict, check
from gare.io.times import format_time
from gare.model import Plan
from gare.replanning.stranded import Stranded
from gare.solver.occupancy.route import Route, Stay
from gare.solver.occupancy.schedule import Schedule
from gare.solver.revision.old_plan import OldPlan
from gare.solver.revision.precedent import Precedent


def disturbed(old: Plan, new: Plan, now: int, keep: frozenset[str]) -> list[str]:
    """The trains whose past differs, or that are kept and differ. It goes by the rows alone, and trusts no solver."""

    def fixed(plan: Plan, train: str) -> list[tuple[object, ...]]:
        events = plan.schedules.get(train, ())
        return [event[:-1] for event in events if train in keep or (now and event.time < now)]

    trains = (
        train for train in {**old.schedules, **new.schedules} if old.schedules.get(train) != new.schedules.get(train)
    )
    return [train for train in trains if fixed(old, train) != fixed(new, train)]


def beyond_help(old: OldPlan, schedule: Schedule, keep: frozenset[str]) -> list[str]:
    """The trains that no search could save, once the schedule has all the old routes that fit."""
    known = {unit.name for unit in old.problem.units}
    unknown = Plan({train: events for train, events in old.plan.schedules.items() if train not in known})
    trains = [*disturbed(unknown, Plan({}), old.now, keep), *sorted(old.illegible)]
    lost = [each for each in old.precedents if each.is_bound and schedule.route_of(each.unit) is None]
    site = old.empty_schedule(0)
    return trains + [each.unit.name for each in lost if each.route and _is_doomed(each, each.route, site)]


def _is_doomed(precedent: Precedent, route: Route, empty_site: Schedule) -> bool:
    """Whether what is fixed of its route breaks the timetable or a closure, or is all over and still does not fit."""
    revision = empty_site.revision
    assert revision is not None
    if not revision.meets(route, route.unit):
        return True
    if precedent.is_fixed:
        if route.last.out_run and (route.departure is None or not revision.meets(route, route.departure)):
            return True
        if route.last.exit < revision.now:
            return True
    return not all(empty_site.track(stay.stop).admits(stay) for stay in _fixed_stays(precedent, route))


def _fixed_stays(precedent: Precedent, route: Route) -> Iterator[Stay]:
    """Its current one lasts until it is ready, at least."""
    yield from route.stays if precedent.is_fixed else route.stays[: max(0, precedent.index)]
    if (current := precedent.current) and precedent.ready > current.enter:
        stay = Stay(current.stop, current.unit, current.stock)
        stay.fix(1, current.enter, current.in_side, 0, None)
        stay.fix(-1, precedent.ready, 0, 0, None)
        yield stay


def stranded(
    old: OldPlan, trains: Iterable[str], keep: frozenset[str], refusal: Verdict | None, was_searched: bool
) -> Stranded:
    """The checker says what is wrong with the plan that it refused, or with a train's or a mate's old schedule."""
    verdict = check(old.problem.instance, old.plan, strict=old.problem.rules.strict)
    faults: dict[str, str] = {}
    for violation in (*(refusal.violations if refusal else ()), *verdict.violations):
        for train in violation.trains:
            faults.setdefault(train, f"{violation.message} (rule {violation.rule})")
    precedents = {precedent.unit.name: precedent for precedent in old.precedents}
    reasons = {}
    for train in trains:
        precedent = precedents.get(train)
        state = _state(precedent, train in keep, old.now, was_searched)
        suspects = [train, *(mate.name for mate in (precedent.mates if precedent else ()))]
        reasons[train] = next((f"{state}: {faults[name]}" for name in suspects if name in faults), state)
    return Stranded(reasons)


def _state(precedent: Precedent | None, is_kept: bool, now: int, was_searched: bool) -> str:
    if precedent is None:
        return f"it {'is kept' if is_kept else f'came in before {format_time(now)}'}, but is no longer in the instance"
    if is_kept:
        return "it is kept, but its schedule no longer holds"
    if not precedent.is_bound:
        return "no schedule was found for it that the checker accepts"
    if (stay := precedent.current) is None or not was_searched:
        return f"what it had begun by {format_time(now)} cannot be changed"
    place = f"{'stands on' if stay.enter <= now else 'is heading for'} {stay.stop.name}"
    return f"at {format_time(now)} it {place}, and no way on was found"
