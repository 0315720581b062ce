"""Plans on random sites, things that go wrong with them, and what every new plan owes the old one."""

from dataclasses import replace
from functools import cache

import gare
from gare.model import EventType, ImposedStay, Kind, Plan
from tests.solver.sites import random_instance


@cache
def planned(seed, strict=False, calls=14):
    instance = random_instance(seed, calls)
    return instance, gare.solve(instance, iterations=500, workers=1, seed=seed, strict=strict).plan


def closed(instance, resource, begin, end):
    yard = instance.site.resources[resource]
    use = ImposedStay(resource, begin, end, yard.capacity if yard.kind is Kind.YARD else 0)
    others = [other for other in instance.imposed_stays if other.resource != resource or not other.trains]
    return replace(instance, imposed_stays=(*others, use))


def delayed(instance, kind, name, seconds):
    """`kind` is "arrivals" or "departures". A joint moves as one, and no link may then run backwards."""
    rows = getattr(instance, kind)
    late = {
        row.id: replace(row, time=row.time + seconds)
        for row in rows.values()
        if row.id == name or (row.joint and row.joint == rows[name].joint)
    }
    return _with_sound_links(replace(instance, **{kind: {**rows, **late}}))


def cancelled(instance, kind, name):
    joints = {
        joint: tuple(member for member in members if member != name)
        for joint, members in getattr(instance, f"joint_{kind}").items()
    }
    rows = {row.id: row for row in getattr(instance, kind).values() if row.id != name}
    reuses = tuple(reuse for reuse in instance.reuses if name not in reuse)
    return _with_sound_links(replace(instance, **{kind: rows, f"joint_{kind}": joints}, reuses=reuses))


def _with_sound_links(instance):
    def sound(arrival):
        departure = instance.departures.get(arrival.linked_departure)
        return arrival if departure and departure.time < arrival.time else replace(arrival, linked_departure=None)

    return replace(instance, arrivals={name: sound(arrival) for name, arrival in instance.arrivals.items()})


def disruption(instance, plan, rng):
    """The changed instance, an instant that is often within an operation or a move, and trains to keep."""
    events = [event for events in plan.schedules.values() for event in events if event.time < instance.horizon_end]
    operations = [event for event in events if event.type.startswith(("Beg", "End"))]
    pivot = rng.choice(operations if operations and rng.random() < 0.5 else events).time if events else 0
    now = min(instance.horizon_end, max(0, pivot + rng.choice([-200, -10, 0, 1, 30])))
    later = [event for event in events if event.time > now + 300] or events
    for event in rng.sample(later, min(len(later), 6)):
        if event.type in (EventType.ARRIVAL, EventType.DEPARTURE):
            kind = "arrivals" if event.type is EventType.ARRIVAL else "departures"
            if event.complement in getattr(instance, kind):
                name, seconds = event.complement, 60 * rng.randint(1, 30)
                is_late = rng.random() < 0.6 and event.time + 3 * seconds < instance.horizon_end
                instance = delayed(instance, kind, name, seconds) if is_late else cancelled(instance, kind, name)
        elif instance.site.resources[event.resource].kind is not Kind.TRACK_GROUP and rng.random() < 0.4:
            instance = closed(instance, event.resource, event.time, event.time + 1200)
    trains = sorted(plan.schedules.keys() & instance.trains)
    keep = rng.sample(trains, min(len(trains), rng.choice([0, 0, 1, 2])))
    return instance, now if rng.random() < 0.8 else None, keep


def rows(plan, train, before=None):
    return [event[:-1] for event in plan.schedules.get(train, ()) if before is None or event.time < before]


def changed(old, new):
    return {train for train in {*old.schedules, *new.schedules} if rows(old, train) != rows(new, train)}


def assert_faithful(instance, old, new, now=None, keep=(), strict=False):
    assert gare.check(instance, new, strict=strict).violations == ()
    assert changed(old, new).isdisjoint(keep)
    for train in {*old.schedules, *new.schedules} if now else ():
        assert rows(new, train, now) == rows(old, train, now)


def retimed(instance, plan, rng):
    """The same routes as another solver might write them: operations at other times, and gates that are ignored."""
    begins = {event[:3] for events in plan.schedules.values() for event in events if event.type.startswith("Beg")}
    for begin in sorted(begins):
        shift = rng.choice([7, 40, 200]) * (-1 if begin[1] is EventType.BEGIN_JUNCTION else 1)
        moved = Plan({train: _shifted(events, begin, shift) for train, events in plan.schedules.items()})
        if gare.check(instance, moved).feasible:
            plan = moved
    gates = {gate.resource: gate.label for gate in instance.site.gates}
    starts = {
        train: (events[0], events[1]._replace(gate=gates[events[1].resource]), *events[2:])
        for train, events in plan.schedules.items()
        if train in instance.initial_trains
    }
    return Plan({**plan.schedules, **starts})


def _shifted(events, begin, shift):
    places = {place + row for place, event in enumerate(events) if event[:3] == begin for row in (0, 1)}
    return tuple(event._replace(time=event.time + shift * (place in places)) for place, event in enumerate(events))


def garbled(plan, rng):
    """A few rows are lost, repeated, given to another train, or wrong in one field."""
    schedules = {train: list(events) for train, events in plan.schedules.items()}
    everything = [event for events in schedules.values() for event in events]
    for _ in range(rng.choice([1, 3, 12]) if schedules else 0):
        events, other = schedules[rng.choice(sorted(schedules))], rng.choice(everything)
        place = rng.randrange(len(events))
        event = events[place]
        events[place : place + 1] = rng.choice(
            [
                [],
                [event, event],
                [event, other._replace(time=event.time, resource=event.resource)],
                [event._replace(time=event.time + rng.choice([-1, 1, 500, 10**12, -(10**12)]))],
                [event._replace(type=other.type)],
                [event._replace(resource=rng.choice([other.resource, "nowhere"]))],
                [event._replace(gate=rng.choice([other.gate, "", "A99", "?"]))],
                [event._replace(complement=rng.choice([other.complement, "", "D", "+"]))],
            ]
        )
    for _ in range(rng.randrange(3) if schedules else 0):
        schedules[rng.choice([*sorted(schedules), "nobody"])] = schedules[rng.choice(sorted(schedules))]
    return Plan({train: tuple(events) for train, events in schedules.items()})
