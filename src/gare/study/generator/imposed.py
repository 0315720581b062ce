"""What the planner must work round: other operators' trains, and works."""

from collections import defaultdict
from collections.abc import Iterator
from random import Random

from gare.builder.layout import OTHER_SIDE
from gare.model import DAY, Gate, ImposedMove, ImposedStay, Kind, Site
from gare.study.generator.fleet import HOUR, MINUTE
from gare.study.generator.recipe import Recipe
from gare.study.generator.station import GeneratedStation
from gare.study.generator.timetable import TURNROUNDS, GeneratedTimetable


def draw_foreign_trains(
    recipe: Recipe, station: GeneratedStation, timetable: GeneratedTimetable, random: Random
) -> tuple[list[ImposedMove], list[ImposedStay]]:
    """Each comes in by a line, calls at a platform and leaves."""
    site = station.site
    moves: list[ImposedMove] = []
    calls: defaultdict[str, list[ImposedStay]] = defaultdict(list)
    for number in range(round(recipe.departures * recipe.imposed_share)):
        sector = random.choice(station.sectors)
        way_in, way_out = random.choice(sector.lines), random.choice(sector.lines)
        wish = timetable.draw_time(number % recipe.days, TURNROUNDS)
        begin = timetable.book(way_in.arrival_sequence, way_in.spacing, wish)
        end = timetable.book(way_out.departure_sequence, way_out.spacing, begin + random.randint(8, 20) * MINUTE)
        free = [name for name in sector.platforms if all(end < call.begin or call.end < begin for call in calls[name])]
        if not free:
            continue
        platform = random.choice(free)
        calls[platform].append(ImposedStay(platform, begin, end))
        time = begin
        for inner, outer in _way_out(site, platform, site.sequences[way_in.departure_sequence], track=0):
            time -= site.resources[inner.resource].travel_time
            moves.append(ImposedMove(outer, inner, time))
        time = end
        for inner, outer in _way_out(site, platform, site.sequences[way_out.departure_sequence], track=-1):
            moves.append(ImposedMove(inner, outer, time))
            time += site.resources[inner.resource].travel_time
    stays = [call for platform in calls.values() for call in platform]
    return sorted(moves, key=lambda move: move.time), sorted(stays, key=lambda stay: stay.begin)


def draw_works(recipe: Recipe, station: GeneratedStation, random: Random) -> Iterator[ImposedStay]:
    """Each day a facility is closed for some hours, and foreign stock takes places in a yard."""
    for day in range(recipe.days if recipe.imposed_share else 0):
        for kind, trains in ((Kind.FACILITY, 0), (Kind.YARD, random.randint(1, 2))):
            begin = day * DAY + random.randint(9, 13) * HOUR
            yield ImposedStay(
                random.choice(station.of_kind(kind)).id, begin, begin + random.randint(2, 4) * HOUR, trains
            )


def _way_out(site: Site, platform: str, sequence: tuple[str, ...], track: int) -> Iterator[tuple[Gate, Gate]]:
    """The two gates on each track group from a platform to the boundary, keeping to one track of the line."""
    ends = (site.gates.get(Gate(platform, side, 1)) for side in "AB")
    inner = next(gate for gate in ends if gate and gate.resource == sequence[0])
    for following in (*sequence[1:], None):
        exits = [
            gate
            for gate, neighbour in site.gates.items()
            if gate[:2] == (inner.resource, OTHER_SIDE[inner.side]) and (neighbour and neighbour.resource) == following
        ]
        yield inner, exits[track]
        inner = site.gates[exits[track]] or inner
