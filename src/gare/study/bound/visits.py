"""What one visit of a unit must cost on an empty site, by the departure that it serves and the maintenance it gets."""

from collections import Counter, defaultdict
from math import inf
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from gare.model import DAY, Arrival, Departure, Instance
from gare.study.bound.convoys import Service
from gare.study.bound.detours import Detours
from gare.study.bound.pools import CategoryPool, Train
from gare.study.wear import Wear

Costs = NDArray[numpy.float64]

UPKEEPS: tuple[tuple[Wear, ...], ...] = (), (Wear.KM,), (Wear.TIME,), (Wear.KM, Wear.TIME)  # of one visit


def best_stay(instance: Instance, service: Service) -> int:
    """The nearest to its ideal dwell that a platform stay of its own can be."""
    return max(instance.parameters.min_stay, min(service.ideal_dwell, service.max_dwell))


def least_dwell_cost(instance: Instance, service: Service) -> float:
    """Of a stay of its own. A visit's cost is counted from this, and is negative if a shared stay does better."""
    return float(instance.parameters.dwell_cost) * abs(service.ideal_dwell - best_stay(instance, service))


class Choices(NamedTuple):
    """The departures that a train could serve. A table has a row for each place from `first`, by upkeep."""

    first: int
    day: int  # the first on which it can be maintained
    dwell: Costs  # the places after its last row cost nothing
    reuses: dict[int, float]  # what each saves, by place
    suits_a_mate: NDArray[numpy.bool_]  # whether a mate of the train could serve a mate of the departure
    far: int  # from this place on, none costs it anything with no upkeep
    bargains: tuple[int, ...]  # the places that cost it less than nothing


class Visits:
    """For the units of one pool. A *place* is an index among its departures."""

    def __init__(self, instance: Instance, pool: CategoryPool, detours: Detours) -> None:
        self.instance, self.pool, self.detours = instance, pool, detours
        departures, least = pool.departures, instance.parameters.min_stay
        self.places = {departure.id: place for place, departure in enumerate(departures)}
        self.times = numpy.array([departure.time for departure in departures], float)
        self.ideals = numpy.array([departure.ideal_dwell for departure in departures], float)
        self.longest = numpy.array([departure.max_dwell for departure in departures], float)
        self.stays = numpy.array([best_stay(instance, departure) for departure in departures], float)
        self.mates_needs = {wear: numpy.array([self._mates_need(each, wear) for each in departures]) for wear in Wear}
        # By upkeep, the least time until the first maintenance can begin, and from then until the unit is back.
        self.out = numpy.array([min((detours.out[wear] for wear in each), default=0) for each in UPKEEPS])
        backs = numpy.array([min((detours.back[wear] for wear in each), default=0) for each in UPKEEPS])
        self.back = backs + [sum(pool.work[wear] for wear in each) for each in UPKEEPS]
        self.is_possible = numpy.isfinite(self.out + self.back)
        last = backs + [min((pool.work[wear] for wear in each), default=0) for each in UPKEEPS]
        self.last_days = self._day(self.times[:, None] - least - last)  # on which a maintenance may begin
        self.savings: defaultdict[str, dict[int, float]] = defaultdict(dict)
        for (arrival, departure), rows in Counter(instance.reuses).items():
            if departure in self.places:
                self.savings[arrival][self.places[departure]] = rows * float(instance.parameters.reuse_cost)
        self._choices: dict[int, Choices] = {}

    def choices(self, train: Train) -> Choices:
        if id(train) not in self._choices:
            ready = _time(train) + self.instance.parameters.min_stay
            first, day, reuses = int(numpy.searchsorted(self.times, ready)), 0, {}
            dwell = self._dwell_costs(train, slice(first, None))
            if isinstance(train, Arrival):
                day = int(self._day(ready + min(self.detours.out.values())))
                reuses = {place: saving for place, saving in self.savings[train.id].items() if place >= first}
            far = first + 1 + int(numpy.flatnonzero(dwell[:, 0] > 0).max(initial=-1))
            bargains = (*reuses, *(first + numpy.flatnonzero(dwell[:, 0] < 0)).tolist())
            self._choices[id(train)] = Choices(first, day, dwell, reuses, self._suits(train, first), far, bargains)
        return self._choices[id(train)]

    def _mates_need(self, departure: Departure, wear: Wear) -> float:
        mates = (name for name in self.instance.joint_departures.get(departure.joint or "", ()) if name != departure.id)
        return min((wear.required(self.instance.departures[name]) for name in mates), default=inf)

    def _suits(self, train: Train, first: int) -> NDArray[numpy.bool_]:
        """What a linked arrival has left is not known, so a joint with one is taken to suit any departure."""
        instance = self.instance
        names = instance.joint_arrivals[train.joint] if isinstance(train, Arrival) and train.joint else ()
        joint, shape = [instance.arrivals[name] for name in names], (len(self.times) - first, len(UPKEEPS))
        if not joint or any(member.linked_departure for member in joint):
            return numpy.broadcast_to(True, shape)
        suits = numpy.ones(shape, bool)
        for wear in Wear:
            mates = [
                (wear.left(mate), wear.maximum(instance.categories[mate.category])) for mate in joint if mate != train
            ]
            most = [max(left[wear in upkeep] for left in mates) for upkeep in UPKEEPS]
            suits &= self.mates_needs[wear][first:, None] <= most
        return suits

    def _dwell_costs(self, train: Train, later: slice) -> Costs:
        parameters = self.instance.parameters
        gaps = self.times[later] - _time(train)
        away, least, wanted = self.back, parameters.min_stay, self.stays[later]
        if isinstance(train, Arrival):
            away = numpy.array([self.detours.shunt, *(self.out + self.back)[1:]])
            least, wanted = 2 * least, wanted + best_stay(self.instance, train)
        standing = gaps[:, None] - away
        seconds = numpy.where(standing >= least, numpy.maximum(0, wanted[:, None] - standing), inf)
        if isinstance(train, Arrival):
            off = abs(gaps - train.ideal_dwell - self.ideals[later]) - abs(self.ideals[later] - self.stays[later])
            off -= abs(train.ideal_dwell - best_stay(self.instance, train))
            may_stay = gaps <= numpy.maximum(train.max_dwell, self.longest[later])
            seconds[:, 0] = numpy.minimum(seconds[:, 0], numpy.where(may_stay, off, inf))
        else:  # one that starts on a platform may leave from it, and has no other stay
            seconds[:, 0] = numpy.maximum(0, wanted - gaps)
        rows = 1 + int(numpy.flatnonzero(seconds[:, self.is_possible].any(axis=1)).max(initial=-1))
        costs = seconds[:rows].copy()
        costs[numpy.isfinite(costs)] *= float(parameters.dwell_cost)
        return costs

    def _day(self, time: Costs | float) -> NDArray[numpy.intp]:
        days = self.instance.parameters.days
        return numpy.asarray(numpy.clip(time, 0, days * DAY - 1) // DAY, numpy.intp)


def _time(train: Train) -> int:
    return train.time if isinstance(train, Arrival) else 0
