"""Changed copies of an instance, to see that the solver owes nothing to its names, layout or numbers."""

import random
from dataclasses import replace

from gare.model import DAY, Gate, ImposedMove, ImposedStay, Instance, Kind, Reuse, Site


def repeated(week: Instance, copies: int) -> Instance:
    """Copies of the traffic end to end, a day apart. The names in copy `i` end in `.i`."""
    period = (week.parameters.days + 1) * DAY
    arrivals, departures, joint_arrivals, joint_departures = {}, {}, {}, {}
    stays, moves = [], []
    for copy in range(copies):
        shift = copy * period

        def new(name: str | None, copy: int = copy) -> str | None:
            return name and f"{name}.{copy}"

        for a in week.arrivals.values():
            names = {key: new(getattr(a, key)) for key in ("id", "train", "joint", "linked_departure")}
            arrivals[new(a.id)] = replace(a, time=a.time + shift, **names)
        for d in week.departures.values():
            departures[new(d.id)] = replace(d, id=new(d.id), joint=new(d.joint), time=d.time + shift)
        joint_arrivals |= {new(joint): tuple(map(new, members)) for joint, members in week.joint_arrivals.items()}
        joint_departures |= {new(joint): tuple(map(new, members)) for joint, members in week.joint_departures.items()}
        stays += [stay._replace(begin=stay.begin + shift, end=stay.end + shift) for stay in week.imposed_stays]
        moves += [move._replace(time=move.time + shift) for move in week.imposed_moves]
    return replace(
        week,
        parameters=replace(week.parameters, days=copies * period // DAY),
        arrivals=arrivals,
        departures=departures,
        initial_trains={f"{t.id}.0": replace(t, id=f"{t.id}.0") for t in week.initial_trains.values()},
        joint_arrivals=joint_arrivals,
        joint_departures=joint_departures,
        imposed_stays=tuple(stays),
        imposed_moves=tuple(moves),
    )


def disguised(instance: Instance, seed: int = 0) -> Instance:
    """The same problem with sides swapped, gates numbered backwards, and resources renamed and shuffled."""
    rng, site = random.Random(seed), instance.site
    order = rng.sample(list(site.resources), len(site.resources))
    names = {name: f"r{number}" for number, name in enumerate(order)}
    # All platforms turn together, so that reversing the joints' orders makes up for it.
    turned = {name for name in order if site.resources[name].kind is Kind.PLATFORM or rng.random() < 0.5}
    backwards = {name for name in order if rng.random() < 0.5}

    def gate(old: Gate | None) -> Gate | None:
        if old is None:
            return None
        side = "AB".replace(old.side, "") if old.resource in turned else old.side
        return Gate(names[old.resource], side, 1000 - old.position if old.resource in backwards else old.position)

    def calls(rows):
        rows = rng.sample(list(rows.values()), len(rows))
        return {r.id: replace(r, preferred_platforms=frozenset(map(names.get, r.preferred_platforms))) for r in rows}

    trains = list(instance.initial_trains.values())
    trains = [t for t in trains if t.resource not in turned] + [t for t in reversed(trains) if t.resource in turned]
    return replace(
        instance,
        site=Site(
            {names[name]: replace(site.resources[name], id=names[name]) for name in order},
            {gate(one): gate(other) for one, other in rng.sample(list(site.gates.items()), len(site.gates))},
            {name: tuple(map(names.get, groups)) for name, groups in site.sequences.items()},
        ),
        arrivals=calls(instance.arrivals),
        departures=calls(instance.departures),
        initial_trains={train.id: replace(train, resource=names[train.resource]) for train in trains},
        joint_arrivals={joint: members[::-1] for joint, members in instance.joint_arrivals.items()},
        joint_departures={joint: members[::-1] for joint, members in instance.joint_departures.items()},
        imposed_stays=tuple(stay._replace(resource=names[stay.resource]) for stay in instance.imposed_stays),
        imposed_moves=tuple(ImposedMove(gate(m.origin), gate(m.destination), m.time) for m in instance.imposed_moves),
    )


def with_reuses(instance: Instance) -> Instance:
    """A reuse for most departures: the latest free arrival, half an hour or more before, whose own values suffice."""
    waiting = sorted(instance.arrivals.values(), key=lambda arrival: -arrival.time)
    reuses = []
    for departure in sorted(instance.departures.values(), key=lambda departure: departure.time):
        for arrival in waiting:
            able = arrival.dbm >= departure.required_dbm and arrival.tbm >= departure.required_tbm
            if able and arrival.time + 1800 <= departure.time and arrival.category in departure.categories:
                reuses.append(Reuse(arrival.id, departure.id))
                waiting.remove(arrival)
                break
    return replace(instance, reuses=tuple(reuses))


def with_scarce_room(instance: Instance) -> Instance:
    """A third of the daily maintenance, and half of the largest yard taken from 22:00 to 05:00 each night."""
    yard = max((r for r in instance.site.resources.values() if r.kind is Kind.YARD), key=lambda yard: yard.capacity)
    nights = (day * DAY for day in range(1, instance.parameters.days))
    taken = [ImposedStay(yard.id, night - 2 * 3600, night + 5 * 3600, yard.capacity // 2) for night in nights]
    parameters = replace(instance.parameters, max_maintenances=instance.parameters.max_maintenances // 3)
    return replace(instance, parameters=parameters, imposed_stays=(*instance.imposed_stays, *taken))
