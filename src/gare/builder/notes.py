"""What the user is told of an instance: what was assumed, and what will spoil its plans."""

from collections import defaultdict
from collections.abc import Iterator

from gare.builder.assembly import Assembly
from gare.builder.lines import EITHER, is_guessed
from gare.builder.start import needs_within_room
from gare.builder.station_file.values import format_span
from gare.builder.traffic import TimetabledCall, some
from gare.io.times import format_time
from gare.model import DAY


def assumptions(assembly: Assembly) -> Iterator[str]:
    yield from assembly.traffic.assumed
    yield from assembly.station.assumed
    if early := sum(assembly.time(call) < call.time for call in assembly.calls):
        stay = format_span(assembly.least_stay)
        yield f"Trains that stop for less than minResTime ({early:,}) arrive early enough to stand for {stay}."
    if count := len(assembly.passes.stays):
        yield f"Trains that pass without stopping ({count:,}) are imposed moves, which others keep clear of."
    yield from _guessed_lines(assembly)
    if assembly.days > assembly.traffic.days:
        last = format_time(max(call.time for call in assembly.traffic.moves))
        yield f"The last train is at {last}, so the instance has {assembly.days} days."
    if assembly.station.start is None:
        units = sum(standing.units for standing in assembly.start)
        yield f"The station file has no [start], so units are put there to start the day: {units:,}."


def warnings(assembly: Assembly) -> Iterator[str]:
    station, calls = assembly.station, assembly.calls
    yield from assembly.traffic.warnings
    yield from station.warnings
    if not station.is_operating and any(call.pins for call in calls):
        yield "the challenge's rules have no place for the timetable's pins"
    if unused := [name for name in station.leave_out if not any(call.is_among([name]) for call in assembly.left_out)]:
        yield f"leave_out names services that do not call here: {some(unused)}"
    if passing := [turn.arrival.train for turn in assembly.passes.elsewhere]:
        yield f"these trains pass without stopping, but the station has no way through for them: {some(passing)}"
    if codes := [call.platform for call in calls if call.platform and not assembly.paths[call].platform]:
        yield f"the station has no platform {some(codes)}; trains planned there may use any"
    for cause, holds in (
        ("reach no platform that takes them", _without_platform),
        ("cannot reach their planned platform by their line", _off_its_way),
        ("have less than revTime to reverse", _too_hasty),
        ("have less than minTurnTime to turn round", _too_quick),
        ("need more than max_km or max_time", _too_far),
        ("would have to enter the station before d1 00:00:00", _too_early),
        ("leave within revTime of d1 00:00:00, so solve needs --no-strict to run them", _at_the_start),
    ):
        if trains := [assembly.names[call] for call in calls if holds(assembly, call)]:
            yield f"these trains {cause}: {some(trains)}"
    needed = sum(need.at_start for need in needs_within_room(station, assembly.traffic, assembly.consists).values())
    if (there := sum(standing.units for standing in assembly.start)) < needed:
        remedy = "there is no room for more" if station.start is None else "see [start] in the station file"
        yield f"the departures need about {needed:,} units at the start, and there are {there:,}; {remedy}"
    if late := [stay.resource for stay in station.closures if stay.begin >= assembly.days * DAY]:
        yield f"these closures begin after the last day, and are left out: {some(late)}"
    if late := [format_time(m.time) for m in station.moves if not m.daily and m.time >= assembly.days * DAY]:
        yield f"these moves are after the last day, and are left out: {some(late)}"


def _guessed_lines(assembly: Assembly) -> Iterator[str]:
    kinds = {(call.services, call.places, call.heading, call.bearing): call for call in assembly.calls}
    places: defaultdict[str, list[str]] = defaultdict(list)
    for call in (each for each in kinds.values() if is_guessed(each, assembly.station.lines)):
        places[EITHER.join(line.name for line in assembly.paths[call].lines)] += call.places[:1] or ["no named place"]
    for lines, names in places.items():
        yield f"No line has these places in its towards, so the guess for them is {lines}: {some(sorted(names), 60)}."


def _without_platform(assembly: Assembly, call: TimetabledCall) -> bool:
    return not assembly.paths[call].usable


def _too_hasty(assembly: Assembly, call: TimetabledCall) -> bool:
    if call.arrives or call not in assembly.turns:
        return False
    arrival = assembly.turns[call].arrival
    reverses = assembly.paths[arrival].side == assembly.paths[call].side
    return reverses and call.time - assembly.time(arrival) < assembly.station.parameters.reversal_time


def _too_quick(assembly: Assembly, call: TimetabledCall) -> bool:
    if call.arrives or (turn := assembly.turns.get(call)) is None or turn.through:
        return False
    return call.time - assembly.time(turn.arrival) < assembly.station.parameters.min_turnaround


def _off_its_way(assembly: Assembly, call: TimetabledCall) -> bool:
    path = assembly.paths[call]
    return path.platform is not None and path.platform not in path.way.open_to(call.arrives)


def _too_far(assembly: Assembly, call: TimetabledCall) -> bool:
    types = assembly.consists[call].types
    return not call.arrives and all(call.km > stock.max_km or call.seconds > stock.max_time for stock in types)


def _too_early(assembly: Assembly, call: TimetabledCall) -> bool:
    crossing = sum(assembly.station.site.resources[name].travel_time for name in assembly.paths[call].way.throats)
    return call.arrives and assembly.time(call) + assembly.station.parameters.max_hold < crossing


def _at_the_start(assembly: Assembly, call: TimetabledCall) -> bool:
    station = assembly.station
    return not station.is_operating and not call.arrives and call.time < station.parameters.reversal_time
