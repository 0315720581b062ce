"""Small instances for the solver's tests: built by hand, or at random with every feature."""

import random
from collections import Counter
from fractions import Fraction
from itertools import cycle

import pytest

from gare import check
from gare.model import (
    Arrival,
    Category,
    Departure,
    Gate,
    ImposedMove,
    ImposedStay,
    InitialTrain,
    Instance,
    Kind,
    Parameters,
    Resource,
    Reuse,
    Site,
)
from gare.runtime.rng import Rng
from gare.solver.data.problem import Problem
from gare.solver.schedule.export import to_plan
from gare.solver.schedule.schedule import Schedule

HOUR = 3600
OTHER = {"A": "B", "B": "A"}
PRICES = [Fraction(price) for price in ("100", "70", "0.2", "0.00005", "30", "0.1", "110", "1000")]


class Builder:
    def __init__(self, *, categories=None, days=1, coupling=60, reversal=120, assembly=120, stay=30, slots=3):
        self.parameters = Parameters(days, coupling, coupling, reversal, assembly, stay, 300, slots, *PRICES)
        self.categories = {c.id: c for c in categories or [Category("unit", 100, "G", 1000, 20 * HOUR, 1200, 600)]}
        self.resources, self.gates, self.sequences = {}, {}, {}
        self.arrivals, self.departures, self.initial = {}, {}, {}
        self.reuses, self.stays, self.moves = [], [], []
        self.used = Counter()

    def add(self, name, kind, categories=None, **fields):
        self.resources[name] = Resource(name, kind, frozenset(categories or self.categories), **fields)
        return name

    def gate(self, name, side):
        self.used[name, side] += 1
        return Gate(name, side, self.used[name, side])

    def link(self, one, side, other=None, other_side=None):
        gate, neighbour = self.gate(one, side), other and self.gate(other, other_side)
        self.gates[gate] = neighbour
        if neighbour:
            self.gates[neighbour] = gate

    def arrive(self, name, time, *, sequence="in", joint=None, link=None, category="unit", **more):
        values = {"ideal_dwell": 300, "max_dwell": 1200, "dbm": 800, "tbm": 10 * HOUR} | more
        values.setdefault("preferred_platforms", frozenset(self.of_kind(Kind.PLATFORM)))
        self.arrivals[name] = Arrival(name, f"train {name}", time, sequence, joint, link, category, **values)

    def depart(self, name, time, *, sequence="out", joint=None, **more):
        values = {"ideal_dwell": 300, "max_dwell": 1200, "required_dbm": 300, "required_tbm": HOUR} | more
        values.setdefault("preferred_platforms", frozenset(self.of_kind(Kind.PLATFORM)))
        values.setdefault("categories", frozenset(self.categories))
        self.departures[name] = Departure(name, time, sequence, joint, **values)

    def of_kind(self, *kinds):
        return [name for name, resource in self.resources.items() if resource.kind in kinds]

    def instance(self):
        joints = [{}, {}]
        for found, rows in zip(joints, (self.arrivals, self.departures), strict=True):
            for row in rows.values():
                if row.joint:
                    found[row.joint] = (*found.get(row.joint, ()), row.id)
        site = Site(self.resources, self.gates, self.sequences)
        traffic = self.categories, self.arrivals, self.departures, self.initial, *joints
        return Instance(
            "test", self.parameters, site, *traffic, tuple(self.reuses), tuple(self.stays), tuple(self.moves)
        )


def terminal(*, platforms=2, yard=4, workshops="", travel=30, headway=60, **options):
    """The line, the platforms, a throat, and behind it a yard and workshops."""
    site = Builder(**options)
    site.add("line", Kind.TRACK_GROUP, travel_time=travel, headway=headway)
    site.add("throat", Kind.TRACK_GROUP, travel_time=travel, headway=headway)
    site.add("yard", Kind.YARD, capacity=yard)
    for _ in range(2):
        site.link("line", "A")
        site.link("throat", "B", "yard", "A")
    for number in range(1, platforms + 1):
        site.add(f"P{number}", Kind.PLATFORM, length=300)
        site.link("line", "B", f"P{number}", "A")
        site.link(f"P{number}", "B", "throat", "A")
    for kind in workshops:
        site.add(f"shop {kind}", Kind.FACILITY, length=200, maintenance=kind)
        site.link("throat", "B", f"shop {kind}", "A")
    site.sequences = {"in": ("line",), "out": ("line",)}
    return site


def random_instance(seed, calls=14):
    rng = random.Random(seed)
    categories = [
        Category(
            f"cat;{i}", rng.choice([50, 100, 150]), rng.choice("GGH"), 1000, 20 * HOUR, *rng.choices([600, 900], k=2)
        )
        for i in range(rng.randint(1, 3))
    ]
    site = Builder(
        categories=categories,
        days=rng.randint(1, 2),
        coupling=rng.choice([0, 60, 200]),
        reversal=rng.choice([0, 120]),
        assembly=rng.choice([0, 300, 900]),
        stay=rng.choice([0, 30]),
        slots=rng.choice([0, 2, 20]),
    )
    _random_site(site, rng)
    _random_traffic(site, rng, calls)
    return site.instance()


def _random_site(site, rng):
    """Any side may face any other, so that either may be a dead end and a convoy's order may flip."""

    def group(name):
        site.add(name, Kind.TRACK_GROUP, travel_time=rng.choice([0, 20, 40, 40]), headway=rng.choice([0, 60, 150]))
        return name, rng.choice("AB")

    def stop(name, kind, **fields):
        some = rng.sample(sorted(site.categories), 1) if rng.random() < 0.1 else None
        return site.add(name, kind, some, **fields), rng.choice("AB")

    def behind(port):
        return port[0], OTHER[port[1]]

    line, throat, fan = group("1"), group("é throat"), group("=fan")
    for _ in range(rng.randint(1, 3)):
        site.link(*line)
        site.link(*behind(line), *throat)
    for _ in range(rng.randint(0, 2)):
        site.link(*behind(line), *fan)
    through = rng.random() < 0.6
    for number in range(rng.randint(2, 4)):
        platform = stop(f"Yard {number}", Kind.PLATFORM, length=rng.choice([200, 450]))
        site.link(*behind(throat), *platform)
        if through:
            site.link(*behind(platform), *fan)
    site.sequences = {"in": (line[0], throat[0]), "out": (throat[0], line[0])}
    workshops = cycle("DT")
    for number in range(rng.randint(2, 6)):
        kind, fields = rng.choice(
            [
                (Kind.YARD, {"capacity": rng.randint(1, 5)}),
                (Kind.SINGLE_TRACK, {"length": 400, "capacity": rng.randint(1, 3)}),
                (Kind.FACILITY, {"length": 300}),
                (Kind.FACILITY, {"length": 200}),
            ]
        )
        fields |= {"maintenance": next(workshops)} if kind is Kind.FACILITY else {}
        place = stop(f"Platform{number}", kind, **fields)
        near = behind(fan) if through else throat
        for _ in range(rng.randint(1, 2) if kind is Kind.YARD else 1):
            site.link(*near, *place)
        if (draw := rng.random()) < 0.3:
            site.link(*behind(place), *behind(line))
        elif draw < 0.5:
            site.link(*behind(place), *stop(f"beyond {number}", Kind.YARD, capacity=3))


def _random_traffic(site, rng, calls):
    categories, platforms = sorted(site.categories), site.of_kind(Kind.PLATFORM)
    stops = [name for name, resource in site.resources.items() if resource.kind is not Kind.TRACK_GROUP]
    end = site.parameters.days * 24 * HOUR - 1
    start = rng.choice([0, 20 * HOUR, end - 5 * HOUR])

    def instant():
        return min(end, start + 60 * rng.randrange(calls * 22))

    def joints(prefix):
        for number in range(calls):
            time, size = instant(), rng.choice([1, 1, 2, 2, 3])
            for member in range(size):
                dwells = {"ideal_dwell": rng.choice([120, 600]), "max_dwell": rng.choice([400, 2400])}
                dwells["preferred_platforms"] = frozenset(rng.sample(platforms, rng.randint(0, 2)))
                yield (
                    f"{prefix}{number}.{member}",
                    time,
                    {"joint": f"{prefix}J{number}" if size > 1 else None, **dwells},
                )

    for name, time, fields in joints("d"):
        accepted = frozenset(rng.sample(categories, rng.randint(1, len(categories))))
        needs = {"required_dbm": rng.choice([100, 500]), "required_tbm": rng.choice([1, 6]) * HOUR}
        site.depart(name, time, categories=accepted, **needs, **fields)
    for name, time, fields in joints("a"):
        earlier = [row.id for row in site.departures.values() if row.time < time]
        link = rng.choice(earlier) if earlier and rng.random() < 0.4 else None
        state = {"dbm": rng.choice([200, 900]), "tbm": rng.choice([2, 15]) * HOUR}
        site.arrive(name, time, link=link, category=rng.choice(categories), **state, **fields)
    site.reuses = [Reuse(name, rng.choice(list(site.departures))) for name in rng.sample(list(site.arrivals), 4)]
    for number in range(rng.randint(0, 4)):
        site.initial[f"t{number}"] = InitialTrain(
            f"t{number}", rng.choice(categories), rng.choice(stops), 600, 9 * HOUR
        )
    for name in rng.sample(stops, 2):
        begin = instant()
        site.stays.append(ImposedStay(name, begin, begin + 900, 2 if site.resources[name].kind is Kind.YARD else 0))
    for _ in range(5):
        group, side = rng.choice(site.of_kind(Kind.TRACK_GROUP)), rng.choice("AB")
        gates = Gate(group, side, rng.randint(1, 5)), Gate(group, OTHER[side], rng.randint(1, 5))
        site.moves.append(ImposedMove(*gates, instant()))


def empty_schedule(instance, seed=0, **options):
    return Schedule(Problem(instance, **options), Rng(seed))


def costs_of(verdict):
    return pytest.approx({term: float(cost) for term, cost in verdict.costs.items()}, rel=1e-12)


def assert_checked(schedule):
    """The checker accepts the schedule's plan, at exactly the cost that the schedule claims."""
    instance = schedule.problem.instance
    verdict = check(instance, to_plan(schedule), strict=schedule.parameters.strict)
    assert verdict.violations == ()
    assert schedule.objective.by_term() == costs_of(verdict)
    return verdict
