"""What each cluster of fixed-time sequences must lose, and which of its convoys clash."""

from dataclasses import dataclass, field
from random import Random

from gare.model import Instance
from gare.runtime.deadline import Deadline
from gare.study.bound.conflicts import ConflictingMoves
from gare.study.bound.convoys import Convoy
from gare.study.bound.gates import GateModel

PATIENCE = 12  # tries in a row that find no new clash in a cluster
MOST_CLASHES = 200  # a cluster
CALL_SHARE = 0.05  # of the time left, for one call of CP-SAT


@dataclass(slots=True)
class Cluster:
    convoys: list[Convoy]
    model: GateModel
    lost: int  # arrivals and departures, at least
    cost: float  # of those, and of those off their preferred platforms, at least
    clashes: list[list[Convoy]] = field(default_factory=list)  # sets of convoys that cannot all run


def study_clusters(instance: Instance, convoys: list[Convoy], deadline: Deadline) -> list[Cluster]:
    """The most valuable step first: whatever has been proved when time runs out stands."""
    if deadline.expired():
        return []
    conflicts = ConflictingMoves(instance, convoys)
    clusters = []
    for members in conflicts.clusters():
        if deadline.expired():
            break
        model = GateModel(instance, conflicts, members)
        lost = model.least_loss(deadline.remaining() * CALL_SHARE)
        clusters.append(Cluster(members, model, lost, float(lost * instance.parameters.uncovered_cost)))
    for cluster in clusters:
        if cluster.lost:
            _find_clashes(cluster, deadline)
    for cluster in clusters:
        if not deadline.expired():
            cluster.cost = max(cluster.cost, cluster.model.least_cost(cluster.lost, deadline.remaining() * CALL_SHARE))
    return clusters


def _find_clashes(cluster: Cluster, deadline: Deadline) -> None:
    """Drop a random convoy of each known clash, and see whether the rest can run."""
    random = Random(0)
    tried = set()
    failures = 0
    while failures < PATIENCE and len(cluster.clashes) < MOST_CLASHES and not deadline.expired():
        dropped: set[Convoy] = set()
        for clash in random.sample(cluster.clashes, len(cluster.clashes)):
            if dropped.isdisjoint(clash):
                dropped.add(random.choice(clash))
        failures += 1
        if frozenset(dropped) in tried:
            continue
        tried.add(frozenset(dropped))
        rest = [convoy for convoy in cluster.convoys if convoy not in dropped]
        if clash := cluster.model.clash(rest, deadline.remaining() * CALL_SHARE):
            cluster.clashes.append(_minimal(cluster.model, clash, deadline))
            failures = 0


def _minimal(model: GateModel, clash: list[Convoy], deadline: Deadline) -> list[Convoy]:
    for convoy in tuple(clash):
        if convoy in clash and len(clash) > 1:
            rest = [other for other in clash if other is not convoy]
            clash = model.clash(rest, deadline.remaining() * CALL_SHARE) or clash
    return clash
