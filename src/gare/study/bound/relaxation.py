"""The combined relaxation. One variable says whether an arrival or departure is covered, and every argument speaks of
that same variable, so no loss is counted twice."""

from collections.abc import Iterable

from gare.model import Instance
from gare.study.bound.convoys import Convoy, Service
from gare.study.bound.program import Program, Terms
from gare.study.bound.visits import least_dwell_cost


class Relaxation:
    def __init__(self, instance: Instance, convoys: list[Convoy]) -> None:
        self.instance, self.convoys = instance, convoys
        self.program = program = Program()
        self.covered: dict[Service, int] = {}
        self.runs: dict[Convoy, int] = {}
        price = float(instance.parameters.uncovered_cost)
        program.constant = float(instance.parameters.reuse_cost) * len(instance.reuses)
        for convoy in convoys:
            for member, platforms in zip(convoy.members, convoy.lengths, strict=True):
                cost = least_dwell_cost(instance, member) + self._least_platform_cost(member)
                self.covered[member] = program.variable(cost - price, upper=bool(platforms))
                program.constant += price
            members = [self.covered[member] for member in convoy.members]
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

    def _least_platform_cost(self, service: Service) -> float:
        """One that prefers no platform pays wherever it goes. The clusters count only the others."""
        return 0.0 if service.preferred_platforms else float(self.instance.parameters.platform_cost)

    def _any_of(self, members: list[int]) -> int:
        runs = self.program.variable()
        for member in members:
            self.program.at_least(0, {runs: 1, member: -1})
        self.program.at_least(0, {**dict.fromkeys(members, 1), runs: -1})
        return runs
