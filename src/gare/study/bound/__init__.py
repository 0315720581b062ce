"""A proven lower bound on the cost of any feasible plan.

CP-SAT finds what the fixed-time sequences must lose among themselves. Its findings become rows of one linear program,
with the matching of units to departures, maintenance, coupling and reuses.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import floor

from gare.errors import Fault, InputError
from gare.model import Instance
from gare.runtime.deadline import Deadline
from gare.study.bound.clusters import Cluster, study_clusters
from gare.study.bound.convoys import Convoy, find_convoys
from gare.study.bound.matching import add_matching
from gare.study.bound.relaxation import Relaxation
from gare.study.scope import why_no_bound
from gare.study.wear import Wear, maintenance_need

__all__ = ["Bound", "lower_bound"]

CLUSTERS_SHARE = 0.5  # of the time limit, at most
PROGRAM_SHARES = (0.3, 0.6, 1.0)  # of the time then left, for each refinement
LEVELS = 16
LEVELS_A_SECOND = 400  # departures times levels for which PDLP finds good prices in a second
SECONDS_TO_BUILD = 4e-5  # a departure and a level


@dataclass(frozen=True, slots=True)
class Bound:
    """Each part is what its argument adds to those before it, so the parts sum to the bound."""

    conflicts: float  # arrivals and departures that cannot all reach a platform
    platforms: float  # the others, where they cannot all have a preferred one
    matching: float  # too few units, km, hours or maintenance slots; dwell, coupling and reuses
    lost: int  # the arrivals and departures of `conflicts`

    @property
    def total(self) -> float:
        return round(self.conflicts + self.platforms + self.matching, 2)

    @property
    def parts(self) -> dict[str, float]:
        return {"conflicts": self.conflicts, "platforms": self.platforms, "matching": self.matching}


def lower_bound(instance: Instance, time_limit: float = 60.0) -> Bound:
    """The best bound proved within the limit. A shorter limit gives a lower bound, never a wrong one."""
    if cause := why_no_bound(instance):
        raise InputError(Fault(cause, instance.name))
    deadline = Deadline(time_limit)
    convoys = find_convoys(instance)
    clusters = study_clusters(instance, convoys, Deadline(deadline.remaining() * CLUSTERS_SHARE))
    lost = sum(cluster.lost for cluster in clusters)
    conflicts = _cents(float(lost * instance.parameters.uncovered_cost))
    best = with_platforms = max(conflicts, _cents(sum(cluster.cost for cluster in clusters)))
    for part, levels in zip(PROGRAM_SHARES, _refinements(instance, deadline), strict=False):
        share = Deadline(deadline.remaining() * part)
        if share.remaining() <= SECONDS_TO_BUILD * len(instance.departures) * (5 + sum(levels.values())):
            break
        best = max(best, _cents(_combine(instance, convoys, clusters, levels).program.lower_bound(share)))
    return Bound(conflicts / 100, (with_platforms - conflicts) / 100, (best - with_platforms) / 100, lost)


def _refinements(instance: Instance, deadline: Deadline) -> Iterator[dict[Wear, int]]:
    """Ever finer matchings: first without wear, then with the one that calls for more maintenance, then with both."""
    if deadline.expired():
        return
    need = maintenance_need(instance)
    main, other = sorted(Wear, key=lambda wear: -need[wear])
    yield {main: 1}
    levels = max(2, round(min(LEVELS, deadline.remaining() * LEVELS_A_SECOND / (len(instance.departures) or 1))))
    yield {main: levels}
    yield {main: 2 * levels, other: max(2, levels // 2)}


def _combine(instance: Instance, convoys: list[Convoy], clusters: list[Cluster], levels: dict[Wear, int]) -> Relaxation:
    relaxation = Relaxation(instance, convoys)
    for cluster in clusters:
        relaxation.charge(cluster.convoys, cluster.lost, cluster.cost)
        for clash in cluster.clashes:
            relaxation.forbid(clash)
    relaxation.add_reuses()
    relaxation.add_coupling()
    add_matching(relaxation, levels)
    return relaxation


def _cents(cost: float) -> int:
    """Rounded down, but for the noise of floating point."""
    return floor(cost * 100 + 1e-6)
