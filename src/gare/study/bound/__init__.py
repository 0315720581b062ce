"""A proven lower bound on the cost of any feasible plan.

CP-SAT finds what the fixed-time sequences must lose among themselves. Its findings become rows of one linear program,
whose columns are the chains of visits that one unit could make, with their maintenance, coupling, dwells and reuses.
"""

from dataclasses import dataclass
from math import floor

from gare.errors import Fault, InputError
from gare.model import Instance
from gare.runtime.deadline import Deadline
from gare.study.bound.clusters import Cluster, study_clusters
from gare.study.bound.convoys import Convoy, find_convoys
from gare.study.bound.generation import Generation
from gare.study.bound.matching import Matching
from gare.study.bound.relaxation import Relaxation
from gare.study.scope import why_no_bound

__all__ = ["Bound", "lower_bound"]

CLUSTERS_SHARE = 0.5  # of the time limit, at most
CELLS_A_SECOND = 500_000  # of the chains' tables, for each second of the limit: then some hundreds of rounds fit in
MOST_CELLS = 80_000_000  # of 8 bytes
SECONDS_TO_BUILD = 1e-4  # the matching, for each arrival and departure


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
    if deadline.remaining() > SECONDS_TO_BUILD * (len(instance.arrivals) + len(instance.departures)):
        cells = int(min(MOST_CELLS, CELLS_A_SECOND * deadline.remaining()))
        best = max(best, _cents(Generation(Matching(_combine(instance, convoys, clusters), cells), deadline).run()))
    return Bound(conflicts / 100, (with_platforms - conflicts) / 100, (best - with_platforms) / 100, lost)


def _combine(instance: Instance, convoys: list[Convoy], clusters: list[Cluster]) -> Relaxation:
    relaxation = Relaxation(instance, convoys)
    for cluster in clusters:
        relaxation.charge(cluster.convoys, cluster.lost, cluster.cost)
        for clash in cluster.clashes:
            relaxation.forbid(clash)
    return relaxation


def _cents(cost: float) -> int:
    """Rounded down, but for the noise of floating point."""
    return floor(cost * 100 + 1e-6)
