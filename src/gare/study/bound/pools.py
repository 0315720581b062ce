"""What the chains know of a unit: its *pool* of like categories, and its *levels* of km and of time left."""

from collections import defaultdict
from dataclasses import dataclass
from math import gcd, inf, sqrt

from gare.model import Arrival, Category, Departure, InitialTrain, Instance
from gare.study.wear import Wear

Train = Arrival | InitialTrain

MOST_CELLS = 100_000  # pairs of levels in a pool
FINER_KM = 4  # levels of km for each one of time, where neither can be exact


@dataclass(frozen=True, slots=True)
class Scale:
    """Levels of one wear. What a unit has and what a departure needs are both rounded down, so no chain is lost."""

    grain: int  # km or seconds from one level to the next
    levels: int  # more than the highest is of no use

    def level(self, amount: int) -> int:
        return min(max(0, amount) // self.grain, self.levels - 1)


@dataclass(frozen=True, eq=False, slots=True)
class CategoryPool:
    """Categories that serve the same departures, and are maintained alike."""

    departures: tuple[Departure, ...]  # in time order
    maximum: dict[Wear, int]
    work: dict[Wear, float]  # the seconds that a maintenance takes; infinite if no facility can do it
    scales: dict[Wear, Scale]


def find_pools(instance: Instance, cells: int) -> dict[str, CategoryPool]:
    """Each category's pool. Over all pools, their departures times their pairs of levels are at most about `cells`."""
    serves: defaultdict[str, list[Departure]] = defaultdict(list)
    for departure in sorted(instance.departures.values(), key=lambda departure: departure.time):
        for name in departure.categories:
            serves[name].append(departure)
    alike: defaultdict[object, list[Category]] = defaultdict(list)
    for category in instance.categories.values():
        upkeep = tuple((wear.maximum(category), _work(instance, category, wear)) for wear in Wear)
        alike[tuple(departure.id for departure in serves[category.id]), upkeep].append(category)
    trains: list[Train] = [*instance.arrivals.values(), *instance.initial_trains.values()]
    linked = {arrival.linked_departure for arrival in instance.arrivals.values()}
    cells = min(MOST_CELLS, cells // max(1, sum(len(serves[first.id]) for first, *_ in alike.values())))

    pools: dict[str, CategoryPool] = {}
    for categories in alike.values():
        first, names = categories[0], {category.id for category in categories}
        departures = serves[first.id]
        own = [train for train in trains if train.category in names]
        has_links = any(departure.id in linked for departure in departures)
        scales: dict[Wear, Scale] = {}
        for wear in Wear:
            most = max([wear.maximum(first), *map(wear.left, own)])
            needs = [need for need in map(wear.required, departures) if need <= most]
            levels = cells // scales[Wear.KM].levels if scales else int(sqrt(cells * FINER_KM))
            scales[wear] = _scale(most if has_links else max(needs, default=0), needs, levels)
        maximum = {wear: wear.maximum(first) for wear in Wear}
        work = {wear: _work(instance, first, wear) for wear in Wear}
        pools |= dict.fromkeys(names, CategoryPool(tuple(departures), maximum, work, scales))
    return pools


def _work(instance: Instance, category: Category, wear: Wear) -> float:
    facilities = (resource for resource in instance.site.resources.values() if resource.maintenance == wear)
    is_taken = any(category.id in at.categories and category.length <= (at.length or 0) for at in facilities)
    return wear.duration(category) if is_taken else inf


def _scale(most: int, needs: list[int], levels: int) -> Scale:
    """The finest up to `most` with at most so many levels. It is exact if every need is a multiple of its grain."""
    exact = gcd(*needs) or 1
    grain = exact * (most // (exact * max(2, levels)) + 1)
    return Scale(grain, most // grain + 1)
