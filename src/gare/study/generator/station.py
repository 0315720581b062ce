"""A station sized for its traffic.

The platforms end in a *throat*, at one end or at both. From each throat, *lines* run to the boundary, and between them
lie *depots*: a fan of tracks to a yard, facilities and sidings. A *sector* is the platforms that face one line.
"""

from collections import Counter
from dataclasses import dataclass
from enum import Enum, auto
from math import ceil
from random import Random
from typing import Any

from gare.model import Gate, Kind, Resource, Site
from gare.study.generator.fleet import HIGH_SPEED, Family
from gare.study.generator.recipe import Layout, Recipe

OTHER_SIDE = {"A": "B", "B": "A"}

# Arrivals a day for each resource. At 500 arrivals a day they give the upper sizes of the rules, or a little less.
ARRIVALS_PER_SECTOR = 100
ARRIVALS_PER_PLATFORM = 11
ARRIVALS_PER_FACILITY = 12
ARRIVALS_PER_SIDING = 30
MAX_TRACK_GROUPS = 20


@dataclass(frozen=True, slots=True)
class Line:
    arrival_sequence: str
    departure_sequence: str
    spacing: int  # the seconds that the timetable leaves between two trains in one direction


@dataclass(frozen=True, slots=True)
class Sector:
    platforms: tuple[str, ...]
    lines: tuple[Line, ...]  # one at each throat
    families: tuple[Family, ...]


@dataclass(frozen=True, slots=True)
class Station:
    site: Site
    sectors: tuple[Sector, ...]
    sidings: tuple[str, ...]  # the single tracks on which a standing train is in nobody's way

    def of_kind(self, kind: Kind) -> list[Resource]:
        return [resource for resource in self.site.resources.values() if resource.kind is kind]


class _Depot(Enum):
    FAN = auto()  # dead ends, straight off the throat
    BRANCH = auto()  # the same, off the line's first track group
    LOOP = auto()  # the facilities are open at the back, towards a headshunt
    SWITCHBACK = auto()  # the yard is reached by reversing in a headshunt


def draw_station(recipe: Recipe, fleet: list[Family], random: Random) -> Station:
    return _Builder(recipe, fleet, random).build()


class _Builder:
    """Gates are numbered in the order in which they are laid, so everything is built from left to right."""

    def __init__(self, recipe: Recipe, fleet: list[Family], random: Random) -> None:
        self.recipe, self.fleet, self.random = recipe, fleet, random
        self.categories = frozenset(category.id for family in fleet for category in family.categories)
        self.sector_count = ceil(recipe.per_day / ARRIVALS_PER_SECTOR)
        self.resources: dict[str, Resource] = {}
        self.gates: dict[Gate, Gate | None] = {}
        self.sequences: dict[str, tuple[str, ...]] = {}
        self.sidings: list[str] = []
        self.resources_laid: Counter[Kind] = Counter()
        self.gates_laid: Counter[tuple[str, str]] = Counter()
        layout = recipe.layout or random.choice(list(Layout))
        self.ends = "AB" if layout is Layout.THROUGH else random.choice("AB")
        needed = len(self.ends) + self.sector_count * (len(self.ends) + 1)
        self.spare_track_groups = MAX_TRACK_GROUPS - needed

    def build(self) -> Station:
        throats = {end: self.track_group(longest=50) for end in self.ends}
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
        by_kind = {key: value for kind in Kind for key, value in self.resources.items() if value.kind is kind}
        return Station(Site(by_kind, self.gates, self.sequences), tuple(sectors), tuple(self.sidings))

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
            platform = self.add(Kind.PLATFORM, length=self.random.choice((400, 440, 480) if long else (250, 270, 340)))
            for end, throat in throats.items():
                self.join(platform, end, throat)
            platforms.append(platform)
        return platforms

    def line(self, throat: str, end: str, sector: int, with_depot: bool) -> Line:
        """A chain of track groups from the throat to the boundary, and the depot beside it."""
        chain = [self.track_group(longest=60)]
        chain += [self.track_group(longest=180) for _ in range(self.random.randint(0, 2)) if self.take_spare()]
        tracks = 4 if self.recipe.per_day > 60 * self.sector_count * len(self.ends) else self.random.choice((2, 4))
        depot = self.depot_type(sector) if with_depot else None
        leads = self.random.randint(3, 5)
        steps = [("line", chain[0])] + ([("depot", self.track_group(longest=60))] if depot else [])
        self.random.shuffle(steps)
        if depot is _Depot.BRANCH:
            self.join(throat, end, chain[0], tracks + leads)
        for what, group in steps:
            if what == "depot" and depot:
                self.join(chain[0] if depot is _Depot.BRANCH else throat, end, group, leads)
                self.depot(group, end, depot, sector)
                continue
            if depot is not _Depot.BRANCH:
                self.join(throat, end, group, tracks)
            for inner, outer in zip(chain, [*chain[1:], None], strict=True):
                self.join(inner, end, outer, tracks)
        number = len(self.sequences) // 2 + 1
        headway = max(self.resources[group].headway for group in (throat, *chain))
        line = Line(f"ArrSeq{number}", f"DepSeq{number}", headway)
        self.sequences[line.arrival_sequence] = (*reversed(chain), throat)
        self.sequences[line.departure_sequence] = (throat, *chain)
        return line

    def depot_type(self, sector: int) -> _Depot:
        """The first depot's yard is always easy to reach."""
        depot = self.random.choice([kind for kind in _Depot if sector or kind is not _Depot.SWITCHBACK])
        return _Depot.FAN if depot is _Depot.LOOP and not self.take_spare() else depot

    def depot(self, fan: str, end: str, depot: _Depot, sector: int) -> None:
        random = self.random
        entrance = random.choice("AB")  # the side letters of neighbours need not alternate
        regional = frozenset(
            c.id for family in self.fleet if family.service is not HIGH_SPEED for c in family.categories
        )
        allowed = regional if sector == 2 else self.categories
        places = ceil(self.recipe.overnight / self.sector_count * random.uniform(1.1, 1.4)) + 2
        yard = self.add(Kind.YARD, allowed, capacity=places)
        self.join(fan, OTHER_SIDE[end] if depot is _Depot.SWITCHBACK else end, yard, random.randint(3, 5), entrance)
        for _ in range(self.share(ARRIVALS_PER_SIDING)):
            siding = self.add(Kind.SINGLE_TRACK, length=random.choice((400, 450)), capacity=random.randint(2, 3))
            self.join(fan, end, siding, 1, entrance)
            if depot is not _Depot.SWITCHBACK:
                self.sidings.append(siding)
        back = self.track_group(longest=40) if depot is _Depot.LOOP else None
        count = max(2, self.share(ARRIVALS_PER_FACILITY))
        for number in range(count):
            maintenance, length = ("D", 450) if number < round(count * 0.6) else ("T", random.choice((250, 450)))
            facility = self.add(Kind.FACILITY, allowed, length=length, maintenance=maintenance)
            self.join(fan, end, facility, 1, entrance)
            if back:
                self.join(facility, OTHER_SIDE[entrance], back, 1, OTHER_SIDE[end])
        if back:
            self.join(back, end, self.add(Kind.SINGLE_TRACK, length=450, capacity=3))

    def take_spare(self) -> bool:
        self.spare_track_groups -= 1
        return self.spare_track_groups >= 0

    def track_group(self, longest: int) -> str:
        travel_time, headway = self.random.randrange(30, longest + 1, 10), self.random.randrange(120, 181, 10)
        return self.add(Kind.TRACK_GROUP, travel_time=travel_time, headway=headway)

    def add(self, kind: Kind, categories: frozenset[str] | None = None, **features: Any) -> str:
        self.resources_laid[kind] += 1
        name = f"{kind.title().replace(' ', '')}{self.resources_laid[kind]}"
        self.resources[name] = Resource(name, kind, categories or self.categories, **features)
        return name

    def join(self, resource: str, side: str, other: str | None, tracks: int = 1, other_side: str = "") -> None:
        """Lay tracks from one side of a resource to another resource, or to the boundary."""
        for _ in range(tracks):
            gate = self.next_gate(resource, side)
            self.gates[gate] = neighbour = self.next_gate(other, other_side or OTHER_SIDE[side]) if other else None
            if neighbour:
                self.gates[neighbour] = gate

    def next_gate(self, resource: str, side: str) -> Gate:
        self.gates_laid[resource, side] += 1
        return Gate(resource, side, self.gates_laid[resource, side])
