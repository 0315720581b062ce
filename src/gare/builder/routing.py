"""Which line each train takes, which way through the throats, and which platform it should have."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from gare.builder.consists import Consist
from gare.builder.platforms import platform_named
from gare.builder.station import ApproachLine, Station, WayIn
from gare.builder.traffic import TimetabledCall, Traffic, folded, some
from gare.io.faults import Faults, shown
from gare.model import Kind, Site

EITHER = " or "  # between the lines that a train may take


class Path(NamedTuple):
    line: ApproachLine
    way: WayIn
    platform: str | None  # the planned one
    usable: frozenset[str]  # the platforms on the way that take the train


def paths_of(
    traffic: Traffic, station: Station, consists: Mapping[TimetabledCall, Consist]
) -> dict[TimetabledCall, Path]:
    """An instance fixes each train's way. Of several, it gets that to its platform, or else to the most platforms."""
    lines = _lines_of(traffic, station.lines)
    platforms = [track.id for track in station.site.resources.values() if track.kind is Kind.PLATFORM]
    planned = cache(lambda code: platform_named(code, platforms))
    usable = cache(lambda way, arrives, consist: _usable(station.site, way, arrives, consist))

    def merit(calls: Sequence[TimetabledCall], ways: Sequence[WayIn]) -> tuple[bool, int, int]:
        own = [usable(way, call.arrives, consists[call]) for call, way in zip(calls, ways, strict=True)]
        shared = frozenset.intersection(*own)
        hits = sum(planned(call.platform) in reached for call, reached in zip(calls, own, strict=True))
        return bool(shared), hits, len(shared)

    paths = {}
    for calls in (*((call,) for call in traffic.calls), *(turn[:2] for turn in traffic.turns)):
        best = max(product(*(lines[call].ways for call in calls)), key=lambda ways: merit(calls, ways))
        for call, way in zip(calls, best, strict=True):
            paths[call] = Path(lines[call], way, planned(call.platform), usable(way, call.arrives, consists[call]))
    return paths


def _usable(site: Site, way: WayIn, arrives: bool, consist: Consist) -> frozenset[str]:
    return frozenset(
        platform
        for platform in way.open_to(arrives)
        for stock in consist.types
        if stock.length * consist.units <= (site.resources[platform].length or 0)
        and all(stock.name in site.resources[name].categories for name in (platform, *way.throats))
    )


def _lines_of(traffic: Traffic, lines: Sequence[ApproachLine]) -> dict[TimetabledCall, ApproachLine]:
    found: dict[tuple[tuple[str, ...], ...], list[ApproachLine]] = {}
    faults, told = Faults(), set()
    for call in traffic.calls:
        if (key := (call.services, call.places)) in found:
            continue
        found[key] = fitting = lines_for(call, lines)
        if len(fitting) != 1 and (kind := (call.services, call.places[:1])) not in told:
            told.add(kind)
            faults.add(call.source._replace(cause=_why_not(call, fitting)))
    faults.raise_any()
    return {call: found[call.services, call.places][0] for call in traffic.calls}


def lines_for(call: TimetabledCall, lines: Sequence[ApproachLine]) -> list[ApproachLine]:
    """The nearest place that a line names decides; then a line that names the service goes before one open to all."""
    if not call.services and call.places:  # as on a sheet, which names the line itself
        for names in ([call.places[0]], call.places[0].split(EITHER)):
            if len(own := [line for line in lines if folded(line.name) in map(folded, names)]) == len(names):
                return own
    open_to = [line for line in lines if not line.services or call.is_among(line.services)]
    for place in map(folded, call.places):
        if named := [line for line in open_to if place in map(folded, (line.name, *line.towards))]:
            open_to = named
            break
    else:
        open_to = [line for line in open_to if not (line.towards and call.places)]
    return [line for line in open_to if line.services] or open_to


def _why_not(call: TimetabledCall, fitting: Sequence[ApproachLine]) -> str:
    details = [f"service {shown(name)}" for name in call.services[:1]]
    details += [f"{'from' if call.arrives else 'towards'} {shown(name)}" for name in call.places[:1]]
    train = f"{call} ({', '.join(details)})" if details else str(call)
    if not fitting:
        return f"no line takes {train}; add to a line's services or towards in the station file"
    remedy = "tell them apart by services or towards in the station file" if details else "fill in its line"
    return f"{train} could take any of the lines {some(line.name for line in fitting)}; {remedy}"
