"""What passengers and staff expect of each call after the old plan, and what the controller has ordered instead."""

from collections.abc import Mapping

from gare.replanning.hops import MadeCall
from gare.replanning.old_plan.old_itinerary import OldItinerary
from gare.replanning.old_plan.reading import OldPlan
from gare.replanning.settings import RevisionSettings
from gare.solver.data.traffic import Call, DepartureCall, Unit


def note_expectations(old: OldPlan, made: Mapping[str, MadeCall], tuning: RevisionSettings) -> None:
    """`made` are the calls of the plan as it was given out."""
    problem = old.problem
    had = {made[departure.name].train: departure for departure in problem.departures if departure.name in made}
    disruption, given = problem.instance.disruption, problem.instance.parameters
    dropping = tuning.rather_held * float(given.hold_cost) if disruption and given.max_hold else 0.0
    added = set(disruption.added if disruption else ())
    for call in problem.calls:
        name = call.arrival if isinstance(call, Unit) else call.name
        if name in made:
            _announce(old, call, made[name], tuning)
        if name in made or name in added:
            old.expected.add(call)
            call.dropping_price = call.moving_price + dropping / _payers(old, call)
    for train in old.trains:
        former = had.get(train.unit.name)
        train.wanted = _wanted(train.unit, former)
        if disruption and not train.is_fixed:
            _note_orders(old, train, former, made)


def _announce(old: OldPlan, call: Call, made: MadeCall, tuning: RevisionSettings) -> None:
    instance, stop = old.problem.instance, old.problem.graph.stops.get(made.event.resource)
    if stop is not None and call.may_use(stop):
        notice = max(0, call.time - old.history.now) if old.history.now else instance.horizon_end
        share = tuning.far_platform + tuning.near_platform / (1 + notice / tuning.notice)
        price = min(old.price, float(instance.parameters.uncovered_cost))
        call.announced, call.moving_price = stop, share * price / _payers(old, call)


def _payers(old: OldPlan, call: Call) -> int:
    """The calls that share a price: by O6, those of a service."""
    return 1 + len(call.mates) if old.problem.parameters.by_service else 1


def _wanted(unit: Unit, former: DepartureCall | None) -> DepartureCall | None:
    if unit.pinned:
        return unit.pinned[0]  # type: ignore[return-value]
    return None if former is None or former.pinned else former


def _note_orders(old: OldPlan, train: OldItinerary, former: DepartureCall | None, made: Mapping[str, MadeCall]) -> None:
    """A pin that the old plan goes against is a new order. Cancelling the train would keep it too, but is no answer."""
    unit, wanted, stops = train.unit, train.wanted, old.problem.graph.stops

    def is_misplaced(call: Call, name: str) -> bool:
        return (
            name in made and made[name].event.resource in stops and not call.may_use(stops[made[name].event.resource])
        )

    if wanted is not None:
        is_new = wanted is not former and (former is not None or wanted.name in made)
        train.must_depart = is_new or is_misplaced(wanted, wanted.name)
    train.is_ordered = train.must_depart or is_misplaced(unit, unit.arrival)
    train.is_bound |= train.is_ordered
