"""The two things that a unit uses up, km and time, and the maintenance that they call for."""

from collections import Counter, defaultdict
from enum import StrEnum
from typing import NamedTuple

from gare.model import Arrival, Category, Departure, InitialTrain, Instance

_LOOK_BACK = 200  # waiting units of a category that a departure chooses among


class Wear(StrEnum):
    """Its value is the type of the maintenance that restores it."""

    KM = "D"
    TIME = "T"

    def left(self, train: Arrival | InitialTrain) -> int:
        return train.dbm if self is Wear.KM else train.tbm

    def required(self, departure: Departure) -> int:
        return departure.required_dbm if self is Wear.KM else departure.required_tbm

    def maximum(self, category: Category) -> int:
        return category.max_dbm if self is Wear.KM else category.max_tbm

    def duration(self, category: Category) -> int:
        return category.maintenance_time_d if self is Wear.KM else category.maintenance_time_t


class _Wear(NamedTuple):
    dbm: int
    tbm: int


def maintenance_need(instance: Instance) -> Counter[Wear]:
    """An estimate of the operations that the timetable calls for, were the site no obstacle and maintenance instant.

    In time order, each departure takes the waiting unit that needs the fewest operations and, of those, has the fewest
    km left; or the most if it comes back by a link, since those km are not lost.
    """
    need: Counter[Wear] = Counter()
    waiting: defaultdict[str, list[_Wear]] = defaultdict(list)
    away: dict[str | None, tuple[str, _Wear]] = {}
    linked = {arrival.linked_departure for arrival in instance.arrivals.values()}
    for train in instance.initial_trains.values():
        waiting[train.category].append(_Wear(train.dbm, train.tbm))
    services: list[Arrival | Departure] = [*instance.departures.values(), *instance.arrivals.values()]
    for service in sorted(services, key=lambda service: service.time):
        if isinstance(service, Arrival):
            name, unit = away.get(service.linked_departure, (service.category, _Wear(service.dbm, service.tbm)))
            waiting[name].append(unit)
            continue
        km, seconds = service.required_dbm, service.required_tbm
        sign = -1 if service.id in linked else 1
        choices = [
            ((unit.dbm < km) + (unit.tbm < seconds), sign * unit.dbm, unit, name)
            for name in service.categories
            if instance.categories[name].max_dbm >= km and instance.categories[name].max_tbm >= seconds
            for unit in waiting[name][-_LOOK_BACK:]
        ]
        if choices:
            *_, unit, name = min(choices)
            waiting[name].remove(unit)
            need.update({Wear.KM: int(unit.dbm < km), Wear.TIME: int(unit.tbm < seconds)})
            dbm = instance.categories[name].max_dbm if unit.dbm < km else unit.dbm
            tbm = instance.categories[name].max_tbm if unit.tbm < seconds else unit.tbm
            away[service.id] = name, _Wear(dbm - km, tbm - seconds)
    return need
