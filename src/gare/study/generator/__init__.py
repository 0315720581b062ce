"""Seeded, realistic instances: a fleet, a station sized for its traffic, a timetable, and the units that run it."""

from dataclasses import replace
from random import Random

from gare.builder.station import PARAMETERS
from gare.model import Instance
from gare.study.generator.fleet import draw_fleet
from gare.study.generator.imposed import draw_foreign_trains, draw_works
from gare.study.generator.recipe import PRESETS, Recipe
from gare.study.generator.rotations import Rotations
from gare.study.generator.station import draw_station
from gare.study.generator.timetable import GeneratedTimetable

__all__ = ["PRESETS", "Recipe", "generate"]


def generate(recipe: Recipe, seed: int = 0, name: str = "generated") -> Instance:
    """The same recipe and seed give the same instance."""
    random = Random(f"{seed}/{recipe.variant}")
    fleet = draw_fleet(recipe, random)
    station = draw_station(recipe, fleet, random)
    timetable = GeneratedTimetable(recipe, station, random)
    rotations = Rotations(recipe, station, timetable.draw_turns(), random)
    moves, stays = draw_foreign_trains(recipe, station, timetable, random)
    daily_limit = max(2, round(rotations.busiest_day_of_maintenance() * random.uniform(1.0, 1.4)))
    return Instance(
        name=name,
        parameters=replace(PARAMETERS, days=recipe.days, max_maintenances=daily_limit),
        site=station.site,
        categories={category.id: category for family in fleet for category in family.categories},
        arrivals=rotations.arrivals,
        departures=rotations.departures,
        initial_trains=rotations.initial_trains,
        joint_arrivals=rotations.joint_arrivals,
        joint_departures=rotations.joint_departures,
        reuses=tuple(rotations.reuses),
        imposed_stays=(*stays, *draw_works(recipe, station, random)),
        imposed_moves=tuple(moves),
    )
