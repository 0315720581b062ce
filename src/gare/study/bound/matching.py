"""The rows that tie the chains to each other and to what is covered: departures, arrivals, slots and couplings."""

from random import Random
from typing import NamedTuple

import numpy

from gare.model import Arrival
from gare.runtime.deadline import Deadline
from gare.study.bound.chains import ChainPrices, Chains, ChainVisit, OutOfTime
from gare.study.bound.convoys import Convoy
from gare.study.bound.detours import find_detours
from gare.study.bound.pools import Train, find_pools
from gare.study.bound.program import AddedColumn, Terms, Vector
from gare.study.bound.relaxation import Relaxation
from gare.study.bound.visits import UPKEEPS

_NEGATIVE = -1e-7


class _Origin(NamedTuple):
    """Where a chain may begin. At most one does."""

    train: Train
    chains: Chains
    left: tuple[int, int] | None  # km and seconds; None if they could be anything
    row: int | None  # that it uses up


class Matching:
    def __init__(self, relaxation: Relaxation, cells: int) -> None:
        """`cells` is for `find_pools`."""
        instance = self.instance = relaxation.instance
        self.relaxation, self.program = relaxation, relaxation.program
        program, covered = relaxation.program, relaxation.covered
        self.served = {name: program.exactly(0, {covered[each]: -1}) for name, each in instance.departures.items()}
        self.visited = {name: program.at_least(0, {covered[each]: 1}) for name, each in instance.arrivals.items()}
        self.links = [self.visited[name] for name, each in instance.arrivals.items() if each.linked_departure]
        self.slots = [program.at_least(-instance.parameters.max_maintenances) for _ in range(instance.parameters.days)]
        self.coupled_in: dict[str, list[Terms]] = {}  # by member of a joint, and upkeep
        self.coupled_out: dict[str, Terms] = {}
        for convoy in relaxation.convoys:
            if len(convoy.members) > 1:
                self._add_coupling(convoy)
        self._add_origins(cells)
        self.random = Random(0)

    def _add_coupling(self, convoy: Convoy) -> None:
        """Each two neighbours need a disjunction, or a junction, unless they both come and go together.

        The two units of a pair stay coupled alike, and then have the same upkeep. Of n units, k that stay coupled spare
        at most k - 1 operations, which is at most k (n - 1) / n.
        """
        program, parameters, size = self.program, self.instance.parameters, len(convoy.members)
        price = parameters.disjunction_cost if convoy.arrives else parameters.junction_cost
        terms: Terms = {program.variable(float(price), size - 1): 1, self.relaxation.runs[convoy]: 1}
        operations = program.at_least(0, terms | {self.relaxation.covered[member]: -1 for member in convoy.members})
        alike = [program.exactly(0) if size == 2 else None for _ in (UPKEEPS if convoy.arrives else UPKEEPS[:1])]
        for place, member in enumerate(convoy.members):
            rows = [{operations: (size - 1) / size} | ({} if row is None else {row: (-1) ** place}) for row in alike]
            if convoy.arrives:
                self.coupled_in[member.id] = rows
            else:
                self.coupled_out[member.id] = rows[0]

    def _add_origins(self, cells: int) -> None:
        instance, program = self.instance, self.program
        pools, detours = find_pools(instance, cells), find_detours(instance)
        arrivals = sorted(instance.arrivals.values(), key=lambda arrival: arrival.time)
        self.chains = {pool: Chains(instance, pool, detours, arrivals) for pool in dict.fromkeys(pools.values())}
        self.origins = [
            _Origin(train, self.chains[pools[train.category]], (train.dbm, train.tbm), program.at_least(-1))
            for train in instance.initial_trains.values()
        ]
        returned = set()
        for arrival in arrivals:
            link, row = arrival.linked_departure, None
            if link:  # it comes as the file says only if its departure is not covered
                row = program.at_least(-1, {self.relaxation.covered[instance.departures[link]]: -1})
                if link in returned:  # one chain cannot go on by two arrivals
                    possible = dict.fromkeys(pools[name] for name in sorted(instance.departures[link].categories))
                    self.origins += [_Origin(arrival, self.chains[pool], None, None) for pool in possible]
                returned.add(link)
            self.origins.append(_Origin(arrival, self.chains[pools[arrival.category]], (arrival.dbm, arrival.tbm), row))

    def cheapest_chains(self, prices: Vector, deadline: Deadline) -> tuple[float, list[AddedColumn]]:
        """The sum of each origin's most negative reduced cost, and columns that have such a cost.

        The best chains all seek the same few departures. So each origin also gives its best one among the departures
        that are still free, and those fit together nearly as a plan's would.
        """
        listed = prices.tolist()
        chain_prices = self._chain_prices(listed)
        for chains in self.chains.values():
            chains.price(chain_prices, deadline)
        total, columns = 0.0, []
        self.random.shuffle(self.origins)
        for origin in self.origins:
            if deadline.expired():
                raise OutOfTime
            start = 0.0 if origin.row is None else listed[origin.row]
            start += listed[self.visited[origin.train.id]] if isinstance(origin.train, Arrival) else 0.0
            cost, chain = origin.chains.cheapest(origin.train, origin.left, under=_NEGATIVE - start)
            if chain:
                total += start + cost
                columns.append(self._column(origin, chain))
                if origin.chains.is_in_the_way(chain):
                    chain = origin.chains.cheapest(origin.train, origin.left, _NEGATIVE - start, avoids_taken=True)[1]
                    columns += [self._column(origin, chain)] if chain else []
                for chains in self.chains.values():
                    chains.take(chain)
        return total, columns

    def _chain_prices(self, prices: list[float]) -> ChainPrices:
        def paid(terms: Terms) -> float:
            return -sum([prices[row] * coefficient for row, coefficient in terms.items()])

        return ChainPrices(
            {name: prices[row] for name, row in self.visited.items()},
            {name: -prices[row] for name, row in self.served.items()},
            {name: numpy.array([paid(terms) for terms in each]) for name, each in self.coupled_in.items()},
            {name: paid(terms) for name, terms in self.coupled_out.items()},
            numpy.array([prices[row] for row in self.slots]),
        )

    def _column(self, origin: _Origin, chain: list[ChainVisit]) -> AddedColumn:
        terms: list[tuple[int, float]] = [] if origin.row is None else [(origin.row, -1)]
        for train, departure, upkeep, day, is_coupled, _ in chain:
            if isinstance(train, Arrival):
                terms.append((self.visited[train.id], -1))
            if departure:
                terms.append((self.served[departure.id], 1))
            if upkeep:
                terms.append((self.slots[day], -len(UPKEEPS[upkeep])))
            if is_coupled:
                terms += self.coupled_in[train.id][upkeep].items()
                terms += self.coupled_out[departure.id].items() if departure else ()
        return AddedColumn(sum([visit.cost for visit in chain]), *zip(*terms, strict=True))
