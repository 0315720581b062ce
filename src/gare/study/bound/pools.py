"""What the matching knows of a unit: its *pool* of like categories, and its *level* of km or hours left."""

from bisect import bisect_right
from collections import Counter, defaultdict
from dataclasses import dataclass
from math import gcd

import networkx
import numpy

from gare.model import Arrival, Category, Departure, InitialTrain, Instance, Kind
from gare.study.wear import Wear

_LONGEST_CHAIN = 6  # links in a row that the choice of levels looks at
_BINS = 2000


@dataclass(frozen=True, eq=False, slots=True)
class CategoryPool:
    """Categories that serve the same departures and have the same maximum. In all else, it is the best of them."""

    categories: frozenset[str]
    departures: tuple[Departure, ...]  # in time order
    maximum: int
    work: int | None  # the seconds that a maintenance takes, if a facility can do one
    ceilings: tuple[int, ...]  # a unit counts as having the lowest of these that is no less than what it has

    def level(self, left: int) -> int:
        return bisect_right(self.ceilings, left - 1)


def find_pools(instance: Instance, wear: Wear, levels: int) -> dict[str, CategoryPool]:
    """Each category's pool, with at most this many levels."""
    serves: defaultdict[str, list[Departure]] = defaultdict(list)
    for departure in sorted(instance.departures.values(), key=lambda departure: departure.time):
        for name in departure.categories:
            serves[name].append(departure)
    alike: defaultdict[object, list[Category]] = defaultdict(list)
    for category in instance.categories.values():
        alike[tuple(departure.id for departure in serves[category.id]), wear.maximum(category)].append(category)
    trains: list[Arrival | InitialTrain] = [*instance.arrivals.values(), *instance.initial_trains.values()]
    linked = {arrival.linked_departure for arrival in instance.arrivals.values()}
    facilities = [resource for resource in instance.site.resources.values() if resource.maintenance == wear]

    pools: dict[str, CategoryPool] = {}
    for categories in alike.values():
        names = frozenset(category.id for category in categories)
        departures, maximum = serves[categories[0].id], wear.maximum(categories[0])
        works = [
            wear.duration(category)
            for category in categories
            if any(category.id in at.categories and category.length <= (at.length or 0) for at in facilities)
        ]
        amounts = [maximum, *(wear.left(train) for train in trains if train.category in names)]
        needs = Counter(map(wear.required, departures))
        returning = Counter(wear.required(departure) for departure in departures if departure.id in linked)
        # No amount falls between two multiples of the grain, so a level can end a whole grain below the next one.
        grain = gcd(*amounts, *needs) or 1
        floors = _telling_amounts(needs, returning, max(amounts), grain, levels - 1)
        ceilings = (*(floor - grain for floor in floors), max(amounts))
        pools |= dict.fromkeys(
            names, CategoryPool(names, tuple(departures), maximum, min(works, default=None), ceilings)
        )
    return pools


def _telling_amounts(needs: Counter[int], returning: Counter[int], most: int, grain: int, count: int) -> list[int]:
    """Amounts that it matters whether a unit has: quantiles of what a departure, or a chain of linked ones, needs."""
    step = grain * (most // grain // _BINS + 1)
    size = most // step + 1
    chains, links = numpy.zeros(size), numpy.zeros(size)
    for histogram, amounts in ((chains, needs), (links, returning)):
        for amount, number in amounts.items():
            if amount <= most:
                histogram[amount // step] += number / needs.total()
    weights = chains
    for _ in range(_LONGEST_CHAIN):
        chains = numpy.convolve(chains, links)[:size]
        weights = weights + chains
    # The square root spreads the levels: rounding up adds a level's width at each link, wherever the level is.
    cumulated = numpy.sqrt(weights).cumsum()
    chosen = numpy.searchsorted(cumulated, (numpy.arange(count) + 0.5) / max(1, count) * cumulated[-1])
    return sorted({int(place) * step for place in chosen} - {0})


def distance_to_facilities(instance: Instance, wear: Wear) -> int:
    """No train gets from a platform to a facility of this type, or back, in fewer seconds."""
    resources = instance.site.resources
    graph = networkx.DiGraph()
    graph.add_nodes_from(resources)
    for gate, neighbour in instance.site.gates.items():
        if neighbour:
            graph.add_edge(gate.resource, neighbour.resource, weight=resources[neighbour.resource].travel_time)
    platforms = [name for name, resource in resources.items() if resource.kind is Kind.PLATFORM]
    distances = networkx.multi_source_dijkstra_path_length(graph, platforms) if platforms else {}
    return min((int(time) for name, time in distances.items() if resources[name].maintenance == wear), default=0)
