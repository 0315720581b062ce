"""The combined relaxation. One variable says whether an arrival or departure is covered, and every argument speaks of
that same variable, so no loss is counted twice."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import groupby

import networkx

from gare.model import Arrival, Departure, Instance
from gare.study.bound.convoys import Convoy, Service, possible_categories
from gare.study.bound.program import Program, Terms
from gare.study.wear import Wear


class Relaxation:
    def __init__(self, instance: Instance, convoys: list[Convoy]) -> None:
        self.instance, self.convoys = instance, convoys
        self.program = program = Program()
        self.covered: dict[Service, int] = {}
        self.runs: dict[Convoy, int] = {}
        price = float(instance.parameters.uncovered_cost)
        for convoy in convoys:
            members = [program.variable(-price, upper=bool(platforms)) for platforms in convoy.lengths]
            program.constant += price * len(members)
            self.covered.update(zip(convoy.members, members, strict=True))
            self.runs[convoy] = members[0] if len(members) == 1 else self._any_of(members)

    def forbid(self, clash: Iterable[Convoy]) -> None:
        """These convoys cannot all run."""
        terms: Terms = {self.runs[convoy]: -1 for convoy in clash}
        self.program.at_least(1 - len(terms), terms)

    def charge(self, cluster: list[Convoy], lost: int, cost: float) -> None:
        """At least `lost` of the cluster's members are lost, and its losses and platforms cost at least `cost`."""
        members = [self.covered[member] for convoy in cluster for member in convoy.members]
        price = float(self.instance.parameters.uncovered_cost)
        if lost:
            self.program.at_least(lost - len(members), dict.fromkeys(members, -1))
        if cost > lost * price:
            platforms = self.program.variable(cost)  # as a share of `cost`
            terms = dict.fromkeys(members, -price / cost) | {platforms: 1.0}
            self.program.at_least(1 - price * len(members) / cost, terms)

    def add_reuses(self) -> None:
        """A reuse is met only if both its ends are covered and one train can do both."""
        instance, program = self.instance, self.program
        price = float(instance.parameters.reuse_cost)
        program.constant += price * len(instance.reuses)
        rows: dict[Service, int] = {}
        for reuse, count in Counter(instance.reuses).items():
            arrival, departure = instance.arrivals[reuse.arrival], instance.departures[reuse.departure]
            if self._can_serve(arrival, departure):
                for end in (arrival, departure):
                    if end not in rows:
                        rows[end] = program.at_least(0, {self.covered[end]: 1})
                program.variable(-price * count, rows={rows[arrival]: -1, rows[departure]: -1})

    def add_coupling(self) -> None:
        """On the site, neither the convoys nor the couplings within them ever number less than none.

        A convoy of n units brings or takes one convoy and n - 1 couplings. A junction turns a convoy into a coupling,
        and a disjunction does the reverse.
        """
        instance, program = self.instance, self.program
        family = self._families()
        initial = Counter(family[train.category] for train in instance.initial_trains.values())
        traffic: defaultdict[int, list[Convoy]] = defaultdict(list)
        for convoy in sorted(self.convoys, key=lambda convoy: (convoy.time, not convoy.arrives)):
            if categories := self._categories(convoy):
                traffic[family[min(categories)]].append(convoy)
        junction, disjunction = float(instance.parameters.junction_cost), float(instance.parameters.disjunction_cost)
        for number, convoys in traffic.items():
            most = initial[number] + sum(len(convoy.members) for convoy in convoys)
            stock: tuple[int, int] | None = None
            for period in _periods(convoys):
                sign = {convoy: 1 if convoy.arrives else -1 for convoy in period}
                wholes: Terms = {self.runs[convoy]: sign[convoy] for convoy in period}
                couplings: Terms = {}
                for convoy in period:
                    if len(convoy.members) > 1:
                        couplings |= {self.covered[member]: sign[convoy] for member in convoy.members}
                        couplings[self.runs[convoy]] = -sign[convoy]
                rows = program.at_least(0 if stock else -initial[number], wholes), program.at_least(0, couplings)
                for before, now in zip(stock or (), rows, strict=False):
                    program.free_arc(before, now, most)
                leaving = sum(len(convoy.members) for convoy in period if not convoy.arrives)
                program.variable(junction, leaving, {rows[0]: -1, rows[1]: 1})
                program.variable(disjunction, leaving, {rows[0]: 1, rows[1]: -1})
                stock = rows

    def _can_serve(self, arrival: Arrival, departure: Departure) -> bool:
        instance = self.instance
        work = 0
        if not arrival.linked_departure:
            short = [wear for wear in Wear if wear.left(arrival) < wear.required(departure)]
            work = sum(wear.duration(instance.categories[arrival.category]) for wear in short)
        in_time = departure.time - arrival.time >= instance.parameters.min_stay + work
        return in_time and not possible_categories(instance, arrival).isdisjoint(departure.categories)

    def _any_of(self, members: list[int]) -> int:
        runs = self.program.variable()
        for member in members:
            self.program.at_least(0, {runs: 1, member: -1})
        self.program.at_least(0, {**dict.fromkeys(members, 1), runs: -1})
        return runs

    def _categories(self, convoy: Convoy) -> set[str]:
        return {category for member in convoy.members for category in possible_categories(self.instance, member)}

    def _families(self) -> dict[str, int]:
        """Categories that may ever share a convoy, or stand in for each other, have the same number."""
        sets = networkx.utils.UnionFind(self.instance.categories)
        first_of_group: dict[str, str] = {}
        for category in self.instance.categories.values():
            sets.union(category.id, first_of_group.setdefault(category.group, category.id))
        for convoy in self.convoys:
            sets.union(*self._categories(convoy))
        return {category: number for number, members in enumerate(sets.to_sets()) for category in members}


def _periods(convoys: list[Convoy]) -> Iterable[list[Convoy]]:
    """Stretches of arrivals followed by departures: a stock is lowest at the end of one."""
    period: list[Convoy] = []
    for arrives, stretch in groupby(convoys, key=lambda convoy: convoy.arrives):
        period += stretch
        if not arrives:
            yield period
            period = []
