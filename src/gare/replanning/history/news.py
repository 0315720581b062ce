"""Taking back what the old plan expected to have happened, where the changes say that it has not."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

from gare.model import Disruption, EventType, Fixed, Instance, Kind, Outage, Pin, Plan
from gare.replanning.history.diversion import diverted
from gare.replanning.history.history import History
from gare.replanning.hops import Hop, calls_made, hops_of


def history_of(instance: Instance, plan: Plan, now: int, keep: frozenset[str]) -> History:
    """A kept train is never touched. Nor is any without a changes file, since an edited instance tells no news."""
    history, disruption = History(plan, now), instance.disruption
    if disruption is None:
        return history
    for failure in disruption.failures:
        history = _with_failure(instance, history, failure)
    recent = {train for train, events in plan.schedules.items() if events and events[0].time < now} - keep
    heading: list[str] = []
    for train, time, standing in _calls_not_made(instance, history, recent, heading):
        history = history.rewound([train], time)
        history = replace(history, standing={train: standing, **history.standing})
    for train in sorted(recent) if disruption.since < now else ():
        if (barred := _first_barred(instance, disruption, history, train)) is not None:
            history = history.rewound([train], barred)
    for train in sorted(recent):
        if train in heading or _heads_for_a_closed_track(instance, history, train):
            history = diverted(instance, history, train) or history
        if train in heading and train not in history.diverted:
            history = history.rewound([train], plan.schedules[train][0].time)
    return history


def _with_failure(instance: Instance, history: History, failure: Outage) -> History:
    """A failure that is yet to come finds the unit, and those coupled to it by then, where the old plan has them."""
    train, begin, end = failure
    events = history.plan.schedules.get(train, ())
    moves = (hop.set_off for hop in hops_of(instance.site, events) if begin <= hop.set_off < end)
    history = replace(history, standing={**history.standing, train: end})
    if begin <= history.now:
        return history.rewound([train], next(moves, history.now))
    convoys = (event.complement.split("+") for event in events if event.time < begin)
    trains = {train, *(mate for convoy in convoys if train in convoy for mate in convoy)}
    return replace(history, nows={**history.nows, **dict.fromkeys(trains, begin)})


def _calls_not_made(
    instance: Instance, history: History, trains: set[str], misplaced: list[str]
) -> Iterator[tuple[str, int, int]]:
    """Each train that was to have begun a call which is late, cancelled or ordered otherwise; from when; and until
    when it has stood since. Those that only arrive on the wrong platform go into `misplaced`.
    """
    pins, partners = set(instance.pins), {a: b for pair in instance.pinned_turnarounds() for a, b in (pair, pair[::-1])}
    made, now = calls_made(history.plan), history.now
    for name, (train, event) in made.items():
        if train not in trains:
            continue
        call = instance.arrivals.get(name) or instance.departures.get(name)
        is_timely = call is not None and call.time <= event.time <= call.time + instance.longest_hold(call.time)
        is_moved = call and Pin(name, Fixed.PLATFORM) in pins and event.resource not in call.preferred_platforms
        if event.type is EventType.ARRIVAL:
            if not is_timely:
                yield train, history.plan.schedules[train][0].time, 0
            elif is_moved:
                misplaced.append(train)
        elif event.time < now:
            is_formed_otherwise = name in partners and instance.arrivals[partners[name]].train != train
            if not is_timely or is_moved or is_formed_otherwise:
                yield train, event.time, min(now, call.time if call else now)


def _first_barred(instance: Instance, disruption: Disruption, history: History, train: str) -> int | None:
    """When the first of its past moves began that leads over, or onto, what was closed by then."""
    events = history.plan.schedules[train]
    for hop in hops_of(instance.site, events) if events[-1].time > disruption.since else ():
        if disruption.since <= hop.set_off < history.now_of(train):
            closed = (each for each in disruption.closed_groups if each.begin <= hop.set_off)
            if any(on.resource == name and on.begin < end for name, _, end in closed for on in hop.crossings):
                return hop.set_off
            if _closes_at(instance, hop) <= hop.set_off:
                return hop.set_off
    return None


def _heads_for_a_closed_track(instance: Instance, history: History, train: str) -> bool:
    """Or for one that closes before it could be left again."""
    now, events = history.now_of(train), history.plan.schedules[train]
    least = max(instance.parameters.min_stay, instance.parameters.reversal_time)
    hops = hops_of(instance.site, events) if events[-1].time >= now else ()
    under_way = (hop for hop in hops if hop.stay and hop.set_off < now <= hop.stay.begin)
    return any(hop.stay and _closes_at(instance, hop) < hop.stay.begin + least for hop in under_way)


def _closes_at(instance: Instance, hop: Hop) -> float:
    """The begin of the first use that takes the whole of its stop during its stay."""
    stay = hop.stay
    if stay is None or (stop := instance.site.resources.get(stay.resource)) is None:
        return inf
    uses = (use for use in instance.imposed_stays if use.resource == stop.id)
    whole = (use for use in uses if stop.kind is not Kind.YARD or use.trains >= (stop.capacity or 0))
    return min((use.begin for use in whole if use.begin < stay.end and stay.begin < use.end), default=inf)
