"""The trains that share a run, and the junctions and disjunctions that this implies."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route, Run, Stay
    from gare.solver.occupancy.tally import Tally
    from gare.solver.traffic import Rules


class Convoys:
    def __init__(self, rules: Rules, tally: Tally) -> None:
        self.rules = rules
        self.tally = tally

    def board(self, stay: Stay) -> None:
        """List a stay in the runs at its two ends."""
        if stay.in_run is not None:
            _insert(stay.in_run.after, stay, 1)
        if stay.out_run is not None:
            _insert(stay.out_run.before, stay, -1)
        self._recount(stay)

    def alight(self, stay: Stay) -> None:
        if stay.in_run is not None:
            _delete(stay.in_run.after, stay)
        if stay.out_run is not None:
            _delete(stay.out_run.before, stay)
        self._recount(stay)

    def _recount(self, stay: Stay) -> None:
        if stay.in_run is not None:
            self.tally.disjunctions -= stay.in_run.disjunctions
            stay.in_run.disjunctions = _seams(stay.in_run.after)
            self.tally.disjunctions += stay.in_run.disjunctions
        if stay.out_run is not None:
            self.tally.junctions -= stay.out_run.junctions
            stay.out_run.junctions = _seams(stay.out_run.before)
            self.tally.junctions += stay.out_run.junctions

    def goes_through(self, in_run: Run | None, out_run: Run | None, service: int) -> bool:
        """Whether a train that took these two runs, and had this service between, would be in another's block."""
        if in_run is not None:
            for stay in in_run.after:
                if stay.out_run is out_run and stay.service == service:
                    return True
        return False

    def cost_between(self, in_run: Run | None, out_run: Run | None, service: int) -> float:
        """About what such a train would add in junctions and disjunctions."""
        if self.goes_through(in_run, out_run, service):
            return 0.0
        cost = self.rules.disjunction_cost if in_run is not None and in_run.after else 0.0
        return cost + self.rules.junction_cost if out_run is not None and out_run.before else cost

    def allow(self, route: Route) -> bool:
        """Maintenance and coupling, for a train that has just boarded its runs and for those it runs with."""
        for stay in route.stays:
            if stay.service and stay.slack(self.rules) < 0:
                return False
            if stay.in_run is not None and len(stay.in_run.after) > 1 and not self._may_part(stay.in_run):
                return False
            if stay.out_run is not None and len(stay.out_run.before) > 1 and not self._may_join(route, stay):
                return False
        return True

    def _may_part(self, run: Run) -> bool:
        """Time for the disjunctions; and S3, by which none of the trains may then stay to the end."""
        for other in run.after:
            if other.slack(self.rules) < 0 or (self.rules.strict and run.disjunctions and other.out_run is None):
                return False
        return True

    def _may_join(self, route: Route, stay: Stay) -> bool:
        """Rules 4.2.5 and 4.4.2, and time for the junctions."""
        run = stay.out_run
        assert run is not None
        one_group = run.junctions > 0 or stay is route.last
        for other in run.before:
            assert other.stock is not None
            if other.slack(self.rules) < 0:
                return False
            if one_group and other.stock.coupling_group != route.condition.stock.coupling_group:
                return False
        if self.rules.strict and run.junctions and not _joins_surely(run.before):
            return False
        entered = 0 if route.first.in_run is None else route.first.in_run.time
        return stay is not route.last or run.time - entered >= self.rules.min_assembly_time


def _joins_surely(convoy: list[Stay]) -> bool:
    """S3: no initial train is joined in the yard where it starts. S4: no two trains are parted and joined again."""
    for index in range(len(convoy)):
        stay = convoy[index]
        if stay.in_run is None:
            if stay.stop.group.wide:
                return False
            continue
        for later in range(index + 1, len(convoy)):
            other = convoy[later]
            if other.in_run is stay.in_run and not (
                _one_block(convoy, stay, other) and _one_block(stay.in_run.after, stay, other)
            ):
                return False
    return True


def _one_block(convoy: list[Stay], one: Stay, other: Stay) -> bool:
    """Whether no seam lies between two trains of a convoy."""
    between = False
    for stay in convoy:
        if between and not stay.in_block_with(one):
            return False
        between ^= stay is one or stay is other
    return one.in_block_with(other)


def _insert(convoy: list[Stay], stay: Stay, sign: int) -> None:
    at = 0
    for other in convoy:
        at += other.in_rank < stay.in_rank if sign > 0 else other.out_rank < stay.out_rank
    if at == len(convoy):
        convoy.append(stay)
    else:
        convoy.insert(at, stay)


def _delete(convoy: list[Stay], stay: Stay) -> None:
    at = len(convoy) - 1
    if convoy[at] is stay:
        convoy.pop()
    else:
        convoy.remove(stay)


def _seams(convoy: list[Stay]) -> int:
    """The boundaries between blocks: each takes one junction or disjunction."""
    seams = 0
    for index in range(1, len(convoy)):
        stay = convoy[index]
        seams += not stay.in_block_with(convoy[index - 1])
    return seams
