"""Which trains leave no feasible plan, and why, in a planner's words."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from gare.checker import Verdict, check
from gare.io.times import format_time
from gare.model import Plan
from gare.replanning.old_plan.old_itinerary import OldItinerary
from gare.replanning.old_plan.reading import OldPlan
from gare.replanning.stranded import Stranded
from gare.runtime.rng import Rng
from gare.solver.data.itinerary import Itinerary, Stay
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.timetable import keeps_call
from gare.solver.schedule.schedule import Schedule


def beyond_help(old: OldPlan, schedule: Schedule, keep: frozenset[str]) -> list[str]:
    """The trains that no search could save, once the schedule has all the old itineraries that fit."""
    known = {unit.name for unit in old.problem.units}
    unknown = Plan({train: events for train, events in old.plan.schedules.items() if train not in known})
    trains = [*replace(old.history, plan=unknown).disturbed(Plan({}), keep), *sorted(old.unreadable)]
    if old.problem.instance.disruption:  # the others may be caught, and excused
        return trains
    lost = [each for each in old.trains if each.is_bound and schedule.ledger.itinerary_of(each.unit) is None]
    site = Schedule(old.problem, Rng(0)).ledger
    return trains + [
        each.unit.name for each in lost if each.itinerary and _is_doomed(each, each.itinerary, each.now, site)
    ]


def _is_doomed(past: OldItinerary, itinerary: Itinerary, now: int, empty_site: Ledger) -> bool:
    """Whether what is fixed of it breaks the timetable or a closure, or is all over and still does not fit."""
    if not keeps_call(itinerary, itinerary.unit):
        return True
    if past.is_fixed:
        if itinerary.last.out_move and (itinerary.departure is None or not keeps_call(itinerary, itinerary.departure)):
            return True
        if itinerary.last.exit < now:
            return True
    return not all(empty_site.track(stay.stop).admits(stay) for stay in _fixed_stays(past, itinerary))


def _fixed_stays(past: OldItinerary, itinerary: Itinerary) -> Iterator[Stay]:
    """Its current one lasts until it is ready, at least."""
    yield from itinerary.stays if past.is_fixed else itinerary.stays[: max(0, past.index)]
    if (current := past.current) and past.ready > current.enter:
        stay = Stay(current.stop, current.unit, current.stock)
        stay.fix(1, current.enter, current.in_side, 0, None)
        stay.fix(-1, past.ready, 0, 0, None)
        yield stay


def stranded(
    old: OldPlan, trains: Iterable[str], keep: frozenset[str], refusal: Verdict | None, was_searched: bool
) -> Stranded:
    """The checker says what is wrong with the plan that it refused, or with a train's or a mate's old schedule."""
    verdict = check(old.problem.instance, old.plan, strict=old.problem.parameters.strict)
    faults: dict[str, str] = {}
    for violation in (*(refusal.violations if refusal else ()), *verdict.violations):
        for train in violation.trains:
            faults.setdefault(train, f"{violation.message} (rule {violation.rule})")
    pasts = {past.unit.name: past for past in old.trains}
    reasons = {}
    for train in trains:
        past = pasts.get(train)
        state = _state(past, train in keep, old.history.now_of(train), was_searched)
        suspects = [train, *(mate.name for mate in (past.mates if past else ()))]
        reasons[train] = next((f"{state}: {faults[name]}" for name in suspects if name in faults), state)
    return Stranded(reasons)


def _state(past: OldItinerary | None, is_kept: bool, now: int, was_searched: bool) -> str:
    if past is None:
        return f"it {'is kept' if is_kept else f'came in before {format_time(now)}'}, but is no longer in the instance"
    if is_kept:
        return "it is kept, but its schedule no longer holds"
    if past.is_ordered:
        return "no way was found to carry out its order"
    if not past.is_bound:
        return "no schedule was found for it that the checker accepts"
    if (stay := past.current) is None or not was_searched:
        return f"what it had begun by {format_time(now)} cannot be changed"
    place = f"{'stands on' if stay.enter <= now else 'is heading for'} {stay.stop.name}"
    return f"at {format_time(now)} it {place}, and no way on was found"
