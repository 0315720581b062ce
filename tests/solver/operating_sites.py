"""Random instances under the operating rules."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

from gare.model import Fixed, Kind, LineTrack, Pin, Reuse, Running, ThroatRoute
from tests.solver.sites import HOUR, Builder, random_instance

MINUTE = 60


def random_operating(seed, *, routes=True):
    """A random site with a random choice of the rules."""
    rng, instance = random.Random(-seed), random_instance(seed)
    site = instance.site
    groups = [group for group in site.resources.values() if group.kind is Kind.TRACK_GROUP]
    tabled = [group for group in groups if routes and rng.random() < 0.6]
    table = [route for group in tabled for route in _routes(site, group, rng, [10, 20, group.travel_time or 40])]
    tracks = _line_tracks(site, rng) if rng.random() < 0.6 else {}
    lines = sorted({track.line for track in tracks.values()})
    site = replace(
        site,
        resources={
            name: replace(each, trains=rng.choice([None, 1, 2])) if each.kind is Kind.PLATFORM else each
            for name, each in site.resources.items()
        },
        routes={route.id: route for route in table},
        line_tracks=tracks,
        lines={name: frozenset(rng.sample(lines, 1)) for name in site.sequences if lines and rng.random() < 0.3},
    )
    parameters = replace(
        instance.parameters,
        max_hold=rng.choice([0, 90, 600]),
        hold_cost=Fraction(rng.choice(["0", "0.1", "1"])),
        move_cost=Fraction(rng.choice([5, 40])),
        min_turnaround=rng.choice([0, 0, 600]),
        free_standing=rng.random() < 0.5,
        by_service=rng.random() < 0.5,
    )
    return _with_pins(replace(instance, site=site, parameters=parameters), rng, 0.1)


def tiny_terminus(seed):
    """Three trains in and three out, within minutes, at two platforms. Every time is a whole minute."""
    rng, site = random.Random(seed), Builder(reversal=2 * MINUTE, stay=MINUTE, assembly=0)
    throat = site.add("throat", Kind.TRACK_GROUP, travel_time=MINUTE, headway=MINUTE)
    site.sequences = {"in": (throat,), "out": (throat,)}
    for name in ("P1", "P2"):
        site.link(throat, "A")
        site.link(throat, "B", site.add(name, Kind.PLATFORM, length=200, trains=rng.choice([1, 1, None])), "A")
    for number in range(3):
        time = 6 * HOUR + MINUTE * rng.randint(3 * number, 3 * number + 3)
        fields = {"ideal_dwell": 0, "max_dwell": 24 * HOUR, "preferred_platforms": frozenset([f"P{rng.randint(1, 2)}"])}
        site.arrive(f"a{number}", time, **fields)
        site.depart(f"d{number}", time + MINUTE * rng.randint(1, 5), **fields)
        site.reuses.append(Reuse(f"a{number}", f"d{number}"))
    instance = site.instance()
    table = _routes(instance.site, site.resources[throat], rng, [MINUTE, MINUTE, MINUTE, 2 * MINUTE])
    prices = {"hold_cost": Fraction(1, 3), "dwell_cost": Fraction(0), "free_standing": True, "by_service": True}
    instance = replace(
        instance,
        site=replace(instance.site, routes={route.id: route for route in table}),
        parameters=replace(instance.parameters, max_hold=2 * MINUTE, **prices),
    )
    return _with_pins(instance, rng, 0.1)


def _routes(site, group, rng, times):
    """Two gates may have none, or several."""
    gates = [gate for gate in site.gates if gate.resource == group.id]
    for origin, destination in product(gates, gates):
        for copy in range(rng.choice([0, 1, 1, 1, 1, 2]) * (origin.side != destination.side)):
            sections = frozenset(f"{group.id[-1]}{number}" for number in rng.sample(range(6), rng.randint(0, 2)))
            name = f"{group.id[-1]} {origin.label}-{destination.label} {copy}"
            yield ThroatRoute(name, origin, destination, sections, rng.choice(times))


def _line_tracks(site, rng):
    boundary = [gate for gate, beyond in site.gates.items() if beyond is None]
    ways = [Running.IN, Running.OUT, Running.BOTH] if len(boundary) > 1 else [Running.BOTH]
    return {g: LineTrack(f"track {g.label}", rng.choice("XXXY"), way) for g, way in zip(boundary, ways, strict=False)}


def _with_pins(instance, rng, chance):
    calls = [*instance.arrivals.values(), *instance.departures.values()]
    pins = [Pin(call.id, Fixed.TIME) for call in calls if rng.random() < chance]
    pins += [Pin(call.id, Fixed.PLATFORM) for call in calls if call.preferred_platforms and rng.random() < chance]
    reuses = tuple({reuse.departure: reuse for reuse in instance.reuses}.values())
    kinds = Fixed.TURNAROUND, Fixed.THROUGH
    pins += [Pin(rng.choice(reuse), rng.choice(kinds)) for reuse in reuses if rng.random() < 3 * chance]
    return replace(instance, reuses=reuses, pins=tuple(pins))
