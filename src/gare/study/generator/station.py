"""A station sized for its traffic: the dimensions are drawn here, and `gare.builder.layout` lays them out.

A *sector* is the platforms that face one line, and has one depot.
"""

from dataclasses import dataclass
from math import ceil
from random import Random

from gare.builder.layout import ARRIVALS_PER_DEPOT, ARRIVALS_PER_SIDING, Approach, Depot, LaidTrackGroup, SiteBuilder
from gare.model import Kind, Resource, Site
from gare.study.generator.fleet import HIGH_SPEED, Family
from gare.study.generator.recipe import Recipe, StationKind

# Arrivals a day for each resource. At 500 arrivals a day they give the upper sizes of the rules, or a little less.
ARRIVALS_PER_PLATFORM = 11
ARRIVALS_PER_FACILITY = 12
MAX_TRACK_GROUPS = 20


@dataclass(frozen=True, slots=True)
class GeneratedLine:
    arrival_sequence: str
    departure_sequence: str
    spacing: int  # the seconds that the timetable leaves between two trains in one direction


@dataclass(frozen=True, slots=True)
class Sector:
    platforms: tuple[str, ...]
    lines: tuple[GeneratedLine, ...]  # one at each throat
    families: tuple[Family, ...]


@dataclass(frozen=True, slots=True)
class GeneratedStation:
    site: Site
    sectors: tuple[Sector, ...]
    sidings: tuple[str, ...]  # the single tracks on which a standing train is in nobody's way

    def of_kind(self, kind: Kind) -> list[Resource]:
        return [resource for resource in self.site.resources.values() if resource.kind is kind]


def draw_station(recipe: Recipe, fleet: list[Family], random: Random) -> GeneratedStation:
    return _Draw(recipe, fleet, random).station()


class _Draw:
    """The order of the draws is part of what a seed means."""

    def __init__(self, recipe: Recipe, fleet: list[Family], random: Random) -> None:
        self.recipe, self.fleet, self.random = recipe, fleet, random
        self.builder = SiteBuilder(frozenset(category.id for family in fleet for category in family.categories))
        self.sector_count = ceil(recipe.per_day / ARRIVALS_PER_DEPOT)
        self.sequences: dict[str, tuple[str, ...]] = {}
        layout = recipe.layout or random.choice(list(StationKind))
        self.ends = "AB" if layout is StationKind.THROUGH else random.choice("AB")
        needed = len(self.ends) + self.sector_count * (len(self.ends) + 1)
        self.spare_track_groups = MAX_TRACK_GROUPS - needed

    def station(self) -> GeneratedStation:
        throats = {end: self.builder.track_group(self.crossing(longest=50)) for end in self.ends}
        families = [self.families_of(sector) for sector in range(self.sector_count)]
        own_platforms = [self.platforms(throats, served) for served in families]
        platforms = [platform for own in own_platforms for platform in own]
        sectors = []
        for number, own in enumerate(own_platforms):
            depot_end = self.random.choice(self.ends)
            lines = tuple(self.line(throats[end], end, number, end == depot_end) for end in self.ends)
            first = platforms.index(own[0])
            with_neighbours = platforms[max(0, first - 1) : first + len(own) + 1]
            sectors.append(Sector(tuple(with_neighbours), lines, families[number]))
        return GeneratedStation(self.builder.site(self.sequences), tuple(sectors), tuple(self.builder.sidings))

    def families_of(self, sector: int) -> tuple[Family, ...]:
        return tuple(self.fleet[sector :: self.sector_count]) or (self.random.choice(self.fleet),)

    def share(self, arrivals_each: int) -> int:
        """One sector's part of a kind of resource."""
        return ceil(self.recipe.per_day / self.sector_count / arrivals_each)

    def platforms(self, throats: dict[str, str], families: tuple[Family, ...]) -> list[str]:
        high_speed = any(family.service is HIGH_SPEED for family in families)
        platforms = []
        for number in range(max(3, self.share(ARRIVALS_PER_PLATFORM))):
            long = high_speed and (number < 2 or self.random.random() < 0.7)
            length = self.random.choice((400, 440, 480) if long else (250, 270, 340))
            platforms.append(self.builder.platform(throats, length))
        return platforms

    def line(self, throat: str, end: str, sector: int, with_depot: bool) -> GeneratedLine:
        crossings = [self.crossing(longest=60)]
        crossings += [self.crossing(longest=180) for _ in range(self.random.randint(0, 2)) if self.take_spare()]
        tracks = 4 if self.recipe.per_day > 60 * self.sector_count * len(self.ends) else self.random.choice((2, 4))
        access = self.access(sector) if with_depot else None
        leads = self.random.randint(3, 5)
        depots: dict[str, Depot] = {}
        if access:
            fan, hands = self.crossing(longest=60), ["left", "right"]
            self.random.shuffle(hands)
            depots[hands[1]] = self.depot(access, fan, leads, sector)
        chain = self.builder.line(throat, end, crossings, tracks, depots.get("left"), depots.get("right"))
        number = len(self.sequences) // 2 + 1
        headway = max(self.builder.resources[group].headway for group in (throat, *chain))
        line = GeneratedLine(f"ArrSeq{number}", f"DepSeq{number}", headway)
        self.sequences[line.arrival_sequence] = (*reversed(chain), throat)
        self.sequences[line.departure_sequence] = (throat, *chain)
        return line

    def access(self, sector: int) -> Approach:
        """The first depot's yard is always easy to reach."""
        access = self.random.choice([kind for kind in Approach if sector or kind is not Approach.SWITCHBACK])
        return Approach.FAN if access is Approach.LOOP and not self.take_spare() else access

    def depot(self, access: Approach, fan: LaidTrackGroup, leads: int, sector: int) -> Depot:
        random = self.random
        entrance = random.choice("AB")  # the side letters of neighbours need not alternate
        regional = frozenset(
            c.id for family in self.fleet if family.service is not HIGH_SPEED for c in family.categories
        )
        allowed = regional if sector == 2 else self.builder.categories
        places = ceil(self.recipe.overnight / self.sector_count * random.uniform(1.1, 1.4)) + 2
        yard_leads = random.randint(3, 5)
        sidings = [(random.choice((400, 450)), random.randint(2, 3)) for _ in range(self.share(ARRIVALS_PER_SIDING))]
        back = self.crossing(longest=40) if access is Approach.LOOP else None
        count = max(2, self.share(ARRIVALS_PER_FACILITY))
        facilities = [
            ("D", 450) if number < round(count * 0.6) else ("T", random.choice((250, 450))) for number in range(count)
        ]
        return Depot(access, fan, leads, entrance, allowed, places, yard_leads, sidings, facilities, back)

    def take_spare(self) -> bool:
        self.spare_track_groups -= 1
        return self.spare_track_groups >= 0

    def crossing(self, longest: int) -> LaidTrackGroup:
        return LaidTrackGroup(self.random.randrange(30, longest + 1, 10), self.random.randrange(120, 181, 10))
