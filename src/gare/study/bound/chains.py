"""The cheapest chains at given prices, by a dynamic program that runs backwards in time.

A *chain* is the visits of one unit, each tied to the next by a link. For each departure and each pair of levels, the
program knows the least that it costs to serve the departure and go on from there.
"""

from collections.abc import Mapping
from math import inf
from typing import NamedTuple

import numpy

from gare.model import Arrival, Departure, Instance
from gare.runtime.deadline import Deadline
from gare.study.bound.detours import Detours
from gare.study.bound.pools import CategoryPool, Train
from gare.study.bound.visits import UPKEEPS, Choices, Costs, Visits
from gare.study.wear import Wear

_SLOTS = numpy.array([len(upkeep) for upkeep in UPKEEPS])
_TIE = 1e-7


class OutOfTime(Exception):
    pass


class ChainPrices(NamedTuple):
    """What a chain pays besides its own cost. A unit is *coupled* if it leaves or stays with a mate it came with."""

    visit: Mapping[str, float]  # by arrival
    departure: Mapping[str, float]
    coupled_in: Mapping[str, Costs]  # by member of a joint arrival, and upkeep
    coupled_out: Mapping[str, float]  # by member of a joint departure
    slots: Costs  # by day


class ChainVisit(NamedTuple):
    train: Train
    departure: Departure | None
    upkeep: int  # its index in UPKEEPS
    day: int  # of its maintenance
    is_coupled: bool
    cost: float


class Chains:
    """Of the units of one pool. A *place* is an index among its departures."""

    def __init__(self, instance: Instance, pool: CategoryPool, detours: Detours, arrivals: list[Arrival]) -> None:
        """`arrivals` are all of the instance's, in time order."""
        self.pool, self.visits = pool, Visits(instance, pool, detours)
        parameters, departures = instance.parameters, pool.departures
        self.km, self.time = pool.scales[Wear.KM], pool.scales[Wear.TIME]
        self.km_price, self.time_price = float(parameters.km_left_cost), float(parameters.seconds_left_cost)
        self.full = self.km.level(pool.maximum[Wear.KM]), self.time.level(pool.maximum[Wear.TIME])
        self.needs = [(d.required_dbm // self.km.grain, d.required_tbm // self.time.grain) for d in departures]
        self.returns: dict[int, Arrival] = {}  # by place, in the arrivals' order
        for arrival in arrivals:
            if arrival.linked_departure in self.visits.places:
                self.returns.setdefault(self.visits.places[arrival.linked_departure], arrival)
        # Rounding a need down leaves the unit more than it has, which it may be charged for wasting.
        self.refunds = numpy.zeros(len(departures))
        for place in self.returns:
            km, seconds = departures[place].required_dbm, departures[place].required_tbm
            self.refunds[place] = self.km_price * (km % self.km.grain) + self.time_price * (seconds % self.time.grain)
        self.onward = numpy.full((len(departures), self.km.levels, self.time.levels), inf)
        self.onward_with_full_time = numpy.empty((len(departures), self.km.levels))  # a copy that is faster to read

    def price(self, prices: ChainPrices, deadline: Deadline) -> None:
        """Work out `onward`. No departure is taken."""
        departures = self.pool.departures
        self.prices, self.taken = prices, numpy.zeros(len(departures))
        self.served = numpy.array([prices.departure[departure.id] for departure in departures]) - self.refunds
        self.coupled_out = numpy.array([prices.coupled_out.get(departure.id, inf) for departure in departures])
        self.slot_costs = [self._slot_costs(day) for day in range(len(prices.slots))]
        for place in range(len(departures)):
            if place not in self.returns:
                self._set_onward(place, None)
        # The least of `onward` from the place `far` on, for a unit that is not coupled and for one that is.
        far, best = len(departures), numpy.full((2, self.km.levels, self.time.levels), inf)
        fars = numpy.maximum.accumulate([0, *(self.visits.choices(each).far for each in self.returns.values())])
        for place, arrival_far in zip(reversed(self.returns), fars[::-1].tolist(), strict=False):
            if deadline.expired():
                raise OutOfTime
            while far > arrival_far:
                far -= 1
                numpy.minimum(best[0], self.onward[far], out=best[0])
                if self.coupled_out[far] < inf:
                    numpy.minimum(best[1], self.onward[far] + self.coupled_out[far], out=best[1])
            self._set_onward(place, self._on_return(self.returns[place], far, best))

    def _slot_costs(self, first_day: int) -> Costs:
        """By place and upkeep: the price of the cheapest slots from this day on that are early enough."""
        cheapest = self.prices.slots.copy()
        cheapest[:first_day] = inf
        costs = numpy.minimum.accumulate(cheapest)[self.visits.last_days]
        costs[:, 0] = 0
        costs[:, 1:] *= _SLOTS[1:]
        costs[:, ~self.visits.is_possible] = inf
        return costs

    def _set_onward(self, place: int, on_return: Costs | None) -> None:
        km, time = self.needs[place]
        reached = self.onward[place, km:, time:]
        if on_return is None:
            reached[...] = self.served[place]
        else:
            numpy.add(on_return[: reached.shape[0], : reached.shape[1]], self.served[place], out=reached)
        self.onward_with_full_time[place] = self.onward[place, :, self.full[1]]

    def _on_return(self, arrival: Arrival, far: int, best: Costs) -> Costs:
        """By its levels, the least cost of a unit that comes back. It is at most 0, since the chain may end before."""
        choices, coupled = self.visits.choices(arrival), self._coupled(arrival)
        first, costs = choices.first, self._costs(choices, coupled)
        km_waste = self.km_price * self.km.grain * numpy.arange(self.km.levels)[:, None]
        time_waste = self.time_price * self.time.grain * numpy.arange(self.time.levels)
        with_full_km = self.onward[first:, self.full[0]]
        by_km = (with_full_km + costs[:, 1, None]).min(axis=0, initial=inf)
        by_time = (self.onward_with_full_time[first:] + costs[:, 2, None]).min(axis=0, initial=inf)
        by_both = (with_full_km[:, self.full[1]] + costs[:, 3]).min(initial=inf)
        least: Costs = km_waste + numpy.minimum(by_km, by_both + time_waste)
        numpy.minimum(least, by_time[:, None] + time_waste, out=least)
        numpy.minimum(least, best[0], out=least)
        if coupled is not None:
            numpy.minimum(least, best[1] + coupled[0], out=least)
        for place in {*range(first, far), *choices.bargains}:
            if costs[place - first, 0] < inf:
                numpy.minimum(least, self.onward[place] + costs[place - first, 0], out=least)
        visit = self.prices.visit[arrival.id]
        least += visit
        return numpy.minimum(least, 0.0 if coupled is None else min(0.0, coupled[0] + visit), out=least)

    def _coupled(self, train: Train) -> Costs | None:
        return self.prices.coupled_in.get(train.id) if isinstance(train, Arrival) else None

    def _costs(self, choices: Choices, coupled: Costs | None) -> Costs:
        """By place from its first, and by upkeep: all that a visit pays but for its waste and its departure."""
        costs = self.slot_costs[choices.day][choices.first :].copy()
        costs[: len(choices.dwell)] += choices.dwell
        for place, saving in choices.reuses.items():
            costs[place - choices.first] -= saving
        if coupled is not None:
            costs += numpy.minimum(0, self.coupled_out[choices.first :, None] + coupled) * choices.suits_a_mate
        return costs

    def cheapest(
        self, train: Train, left: tuple[int, int] | None, under: float = inf, avoids_taken: bool = False
    ) -> tuple[float, list[ChainVisit]]:
        """The best chain of a unit with so many km and seconds left, or none if it does not cost less than `under`.

        The cost is without the price of this first visit. A unit that may have anything left wastes nothing.
        """
        choices, coupled = self.visits.choices(train), self._coupled(train)
        own = (self.km.level(left[0]), self.time.level(left[1])) if left else (self.km.levels - 1, self.time.levels - 1)
        kms, times = [own[0], self.full[0]] * 2, [own[1], own[1], self.full[1], self.full[1]]
        km_waste, time_waste = (self.km_price * left[0], self.time_price * left[1]) if left else (0.0, 0.0)
        wastes = 0.0, km_waste, time_waste, km_waste + time_waste
        costs = self._costs(choices, coupled)
        costs += self.onward[choices.first :, kms, times]
        costs += wastes
        if avoids_taken:
            costs += self.taken[choices.first :, None]
        row, upkeep = divmod(int(costs.argmin()), len(UPKEEPS)) if len(costs) else (0, 0)
        least = costs.item(row, upkeep) if len(costs) else inf
        if coupled is not None and coupled[0] < min(least, under):
            return coupled[0], [ChainVisit(train, None, 0, 0, True, 0.0)]
        if least >= under:
            return least, []
        place = choices.first + row
        cost = wastes[upkeep] - self.refunds.item(place) - choices.reuses.get(place, 0.0)
        cost += choices.dwell.item(row, upkeep) if row < len(choices.dwell) else 0.0
        days = slice(choices.day, self.visits.last_days[place, upkeep] + 1)
        day = choices.day + int(self.prices.slots[days].argmin()) if upkeep else 0
        is_coupled = coupled is not None and coupled[upkeep] + self.coupled_out[place] < 0
        is_coupled = is_coupled and choices.suits_a_mate[row, upkeep]
        chain = [ChainVisit(train, self.pool.departures[place], upkeep, day, is_coupled, cost)]
        if self.onward[place, kms[upkeep], times[upkeep]] < self.served[place] - _TIE:
            km, seconds = kms[upkeep] - self.needs[place][0], times[upkeep] - self.needs[place][1]
            left = km * self.km.grain, seconds * self.time.grain
            chain += self.cheapest(self.returns[place], left, inf, avoids_taken)[1]
        return least, chain

    def take(self, chain: list[ChainVisit]) -> None:
        for visit in chain:
            if visit.departure and visit.departure.id in self.visits.places:
                self.taken[self.visits.places[visit.departure.id]] = inf

    def is_in_the_way(self, chain: list[ChainVisit]) -> bool:
        """Whether it serves a departure that is taken."""
        return any(visit.departure and self.taken[self.visits.places[visit.departure.id]] for visit in chain)
