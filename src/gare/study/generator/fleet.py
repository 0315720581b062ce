"""Rolling stock: families of categories that couple with each other, and the trips that each family runs."""

from dataclasses import dataclass
from itertools import count, islice
from random import Random
from typing import NamedTuple

from gare.model import Category
from gare.study.generator.recipe import Recipe

MINUTE = 60
HOUR = 3600


class RoundTrip(NamedTuple):
    """A round trip from the station."""

    km: int
    seconds: int


class Service(NamedTuple):
    """What sets regional and high-speed trains apart."""

    lengths: tuple[int, ...]
    max_dbm: int
    km: tuple[int, int]
    speed: int  # km/h over a round trip, stops included
    arrival_dwell: int
    departure_dwell: int
    max_dwell: int
    longest_convoy: int  # units


REGIONAL = Service((52, 57, 64, 73, 81), 1500, (60, 480), 55, 5 * MINUTE, 15 * MINUTE, 40 * MINUTE, 3)
HIGH_SPEED = Service((200,), 5000, (700, 2000), 170, 15 * MINUTE, 30 * MINUTE, 60 * MINUTE, 2)


@dataclass(frozen=True, slots=True)
class Family:
    service: Service
    categories: tuple[Category, ...]
    trips: tuple[RoundTrip, ...]
    weight: float  # its part of the traffic on its lines


def draw_fleet(recipe: Recipe, random: Random) -> list[Family]:
    """Two regional families to each high-speed one, until the categories are used up."""
    names = iter(f"Cat{number}" for number in range(1, recipe.categories + 1))
    fleet = []
    for number in count(1):
        service = HIGH_SPEED if number % 3 == 2 else REGIONAL
        members = list(islice(names, random.randint(1, 2) if service is HIGH_SPEED else random.randint(2, 3)))
        if not members:
            break
        categories = tuple(_category(name, f"CatGroup{number}", service, random) for name in members)
        trips = tuple(_trip(service, random) for _ in range(5))
        fleet.append(Family(service, categories, trips, len(members) * random.uniform(0.6, 1.4)))
    return fleet


def _category(name: str, group: str, service: Service, random: Random) -> Category:
    return Category(
        id=name,
        length=random.choice(service.lengths),
        group=group,
        max_dbm=service.max_dbm,
        max_tbm=72 * HOUR,
        maintenance_time_d=random.choice((90, 120, 150)) * MINUTE,
        maintenance_time_t=random.choice((45, 60)) * MINUTE,
    )


def _trip(service: Service, random: Random) -> RoundTrip:
    km = random.randrange(*service.km, 10)
    return RoundTrip(km, round(6 * km / service.speed) * 10 * MINUTE)
