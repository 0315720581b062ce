"""Plans on random sites, things that go wrong with them, and what every new plan owes the old one."""

from dataclasses import replace
from functools import cache

import gare
from gare.model import EventType, ImposedStay, Kind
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
