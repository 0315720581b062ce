"""Which line each train takes, which way through the throats, and which platform it should have."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from gare.builder.consists import Consist
from gare.builder.lines import are_open, is_guessed, lines_for, misfit, why_not
from gare.builder.platforms import platform_named
from gare.builder.station import ApproachLine, Station, WayIn
from gare.builder.traffic import TimetabledCall, Traffic
from gare.io.faults import Faults
from gare.model import Kind, Site


class Entrance(NamedTuple):
    """One way through the throats, and the lines by it that a train may take."""

    lines: tuple[ApproachLine, ...]
    way: WayIn
    is_fallback: bool  # it has other open lines than those that fit the train best
    misfit: float


class Path(NamedTuple):
    lines: tuple[ApproachLine, ...]
    way: WayIn
    platform: str | None  # the planned one
    usable: frozenset[str]  # the platforms on the way that take the train

    @property
    def side(self) -> str:
        return self.lines[0].side


def paths_of(
    traffic: Traffic, station: Station, consists: Mapping[TimetabledCall, Consist]
) -> dict[TimetabledCall, Path]:
    """An instance fixes each train's way. Of several, it gets that to its platform, or else to the most platforms."""
    entrances = _entrances_of(traffic, station.lines)
    platforms = [track.id for track in station.site.resources.values() if track.kind is Kind.PLATFORM]
    planned = cache(lambda code: platform_named(code, platforms))
    usable = cache(lambda way, arrives, consist: _usable(station.site, way, arrives, consist))

    def merit(calls: Sequence[TimetabledCall], chosen: Sequence[Entrance], runs_on: bool) -> tuple[float, ...]:
        own = [usable(each.way, call.arrives, consists[call]) for call, each in zip(calls, chosen, strict=True)]
        shared = frozenset.intersection(*own)
        hits = sum(planned(call.platform) in reached for call, reached in zip(calls, own, strict=True))
        as_meant = runs_on == (chosen[0].lines[0].side != chosen[-1].lines[0].side)
        fallbacks, degrees = sum(each.is_fallback for each in chosen), sum(each.misfit for each in chosen)
        return bool(shared), hits, -fallbacks, as_meant, -degrees, len(shared)

    paths = {}
    alone: list[tuple[Sequence[TimetabledCall], bool]] = [([call], False) for call in traffic.calls]
    for calls, runs_on in (*alone, *((turn[:2], turn.through) for turn in traffic.turns)):
        best = max(product(*(entrances[call] for call in calls)), key=lambda chosen: merit(calls, chosen, runs_on))
        for call, (lines, way, *_) in zip(calls, best, strict=True):
            paths[call] = Path(lines, way, planned(call.platform), usable(way, call.arrives, consists[call]))
    return paths


def _usable(site: Site, way: WayIn, arrives: bool, consist: Consist) -> frozenset[str]:
    return frozenset(
        platform
        for platform in way.open_to(arrives)
        for stock in consist.types
        if stock.length * consist.units <= (site.resources[platform].length or 0)
        and all(stock.name in site.resources[name].categories for name in (platform, *way.throats))
    )


def _entrances_of(traffic: Traffic, lines: Sequence[ApproachLine]) -> dict[TimetabledCall, list[Entrance]]:
    found: dict[object, list[Entrance]] = {}
    faults, told, entrances = Faults(), set(), {}
    for call in traffic.calls:
        if (key := (call.services, call.places, call.heading, call.bearing)) not in found:
            fitting = lines_for(call, lines)
            found[key] = _entrances(call, fitting, False)
            if is_guessed(call, lines):  # so as not to lose a train by a guess
                sides = {line.side for line in fitting}
                others = [each for each in lines if are_open([each]) and each.side in sides]
                found[key] += _entrances(call, others, True)
            elif len(fitting) != 1 and not are_open(fitting) and (kind := (call.services, call.places[:1])) not in told:
                told.add(kind)
                faults.add(call.source._replace(cause=why_not(call, fitting)))
        entrances[call] = found[key]
    faults.raise_any()
    return entrances


def _entrances(call: TimetabledCall, lines: Sequence[ApproachLine], is_fallback: bool) -> list[Entrance]:
    """Lines that come by the same throats are one entrance, and the solver chooses among them."""
    shared = defaultdict(list)
    for line in lines:
        for way in line.ways:
            shared[way.throats, line.side].append((line, way))
    entrances = []
    for (throats, _), own in shared.items():
        platforms = (frozenset[str]().union(*each) for each in zip(*(way[1:] for _, way in own), strict=True))
        degrees = min(misfit(call, line) for line, _ in own)
        entrances.append(Entrance(tuple(line for line, _ in own), WayIn(throats, *platforms), is_fallback, degrees))
    return entrances
