"""A timetable with rush hours, made of *turns*: units that come in and the departures that they are meant for.

The turns are not written to the instance, but they make sure that its arrivals can cover its departures.
"""

from collections import defaultdict
from dataclasses import dataclass
from enum import Enum, auto
from random import Random

from gare.model import DAY
from gare.study.generator.fleet import HOUR, MINUTE, Family, RoundTrip
from gare.study.generator.recipe import Recipe
from gare.study.generator.station import GeneratedLine, GeneratedStation, Sector

# How busy each hour of the day is.
TURNROUNDS = dict(enumerate((1, 4, 7, 7, 4, 3, 4, 5, 5, 4, 5, 8, 9, 8, 5, 3, 2), 5))
LAYOVER_ARRIVALS = dict(enumerate((3, 9, 12, 6, 2, 2, 2, 2, 1), 6))
EVENING_ARRIVALS = dict(enumerate((3, 5, 5, 4, 3), 18))
MORNING_DEPARTURES = dict(enumerate((3, 8, 5, 2), 5))

LAYOVER_SHARE = 0.28  # of the turns within a day
REGROUPED_SHARE = 0.3  # of the convoys that leave the platform: split up, or made from single units
LONGEST_DELAY = 12 * MINUTE  # past this, a train keeps its time even though the line is taken


class StayKind(Enum):
    TURNROUND = auto()  # on the platform
    LAYOVER = auto()  # hours, between the peaks
    OVERNIGHT = auto()


@dataclass(frozen=True, eq=False, slots=True)
class ConvoyCall:
    """A convoy that arrives or departs."""

    time: int
    line: GeneratedLine
    units: int
    trip: RoundTrip


@dataclass(frozen=True, slots=True)
class Turnround:
    """The last night's turns wrap round: their departures are the first morning's, and take initial trains."""

    sector: Sector
    family: Family
    stay: StayKind
    arrivals: tuple[ConvoyCall, ...]
    departures: tuple[ConvoyCall, ...]


class GeneratedTimetable:
    def __init__(self, recipe: Recipe, station: GeneratedStation, random: Random) -> None:
        self.recipe, self.station, self.random = recipe, station, random
        self.taken: defaultdict[str, set[int]] = defaultdict(set)  # by sequence, the minutes too near a train

    def draw_turns(self) -> list[Turnround]:
        turns = []
        for day in range(self.recipe.days):
            left = self.recipe.arrivals_on(day)
            overnight = min(left, self.recipe.overnight)
            for at_night, units in ((True, overnight), (False, left - overnight)):
                while units:
                    turns.append(self._turn(day, at_night, units))
                    units -= sum(run.units for run in turns[-1].arrivals)
        return turns

    def book(self, sequence: str, spacing: int, wish: int) -> int:
        """The first minute from `wish` on that is a headway away from the sequence's other trains."""
        taken = self.taken[sequence]
        time = next((t for t in range(wish, wish + LONGEST_DELAY, MINUTE) if t not in taken), wish)
        reach = (spacing - 1) // MINUTE * MINUTE
        taken.update(range(time - reach, time + reach + 1, MINUTE))
        return time

    def draw_time(self, day: int, profile: dict[int, int]) -> int:
        hour = self.random.choices(list(profile), list(profile.values()))[0]
        return day * DAY + hour * HOUR + self.random.randrange(60) * MINUTE

    def _turn(self, day: int, at_night: bool, most_units: int) -> Turnround:
        random = self.random
        sector = random.choice(self.station.sectors)
        family = random.choices(sector.families, [family.weight for family in sector.families])[0]
        stay = (
            StayKind.OVERNIGHT
            if at_night
            else StayKind.LAYOVER
            if random.random() < LAYOVER_SHARE
            else StayKind.TURNROUND
        )
        units = min(most_units, self._convoy_size(family))
        incoming, outgoing = [units], [units]
        if units > 1 and stay is not StayKind.TURNROUND and random.random() < REGROUPED_SHARE:
            random.choice((incoming, outgoing))[:] = [units - 1, 1]
        arrivals = []
        for size in incoming:
            line = random.choice(sector.lines)
            profile = {StayKind.TURNROUND: TURNROUNDS, StayKind.LAYOVER: LAYOVER_ARRIVALS}.get(stay, EVENING_ARRIVALS)
            time = self.book(line.arrival_sequence, line.spacing, self.draw_time(day, profile))
            arrivals.append(ConvoyCall(time, line, size, random.choice(family.trips)))
        departures = []
        for size in outgoing:
            # Most trains at a through station carry on the way they were going.
            line = random.choices(sector.lines, [1 if way is arrivals[0].line else 3 for way in sector.lines])[0]
            wish = self._departure_time(day, stay, family, max(run.time for run in arrivals))
            time = self.book(line.departure_sequence, line.spacing, wish)
            departures.append(ConvoyCall(time, line, size, random.choice(family.trips)))
        return Turnround(sector, family, stay, tuple(arrivals), tuple(departures))

    def _convoy_size(self, family: Family) -> int:
        share = self.recipe.joint_share
        if self.random.random() >= share / (2 - share):  # the part of the convoys that holds this part of the units
            return 1
        return family.service.longest_convoy if self.random.random() < 0.05 else 2

    def _departure_time(self, day: int, stay: StayKind, family: Family, arrival: int) -> int:
        if stay is StayKind.OVERNIGHT:
            return self.draw_time((day + 1) % self.recipe.days, MORNING_DEPARTURES)
        if stay is StayKind.TURNROUND:
            ideal = family.service.arrival_dwell + family.service.departure_dwell
            return arrival + ideal + self.random.randint(-4, 4) * MINUTE
        evening_peak = day * DAY + self.random.randrange(15 * HOUR, 19 * HOUR, MINUTE)
        return min(max(evening_peak, arrival + 2 * HOUR), arrival + self.random.randrange(2 * HOUR, 14 * HOUR, MINUTE))
