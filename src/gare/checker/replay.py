"""A plan laid out for the rules to read: by train, by resource and by departure."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from gare.checker.convoys import Account, Coupling, follow_convoys
from gare.checker.services import ServiceAsRun, read_services
from gare.checker.visits import LocatedStay, Visit, read_visits
from gare.model import Gate, Instance, Kind, Plan, Resource


@dataclass(frozen=True, slots=True)
class Replay:
    instance: Instance
    plan: Plan
    gates: Mapping[tuple[str, str], Gate]  # by resource and label
    visits: Mapping[str, Visit]  # by train
    shares: Mapping[str, list[Account]]  # by train
    couplings: list[Coupling]
    legs: Mapping[str, list[LocatedStay]]  # by resource
    covering: Mapping[str, list[Visit]]  # by covered departure
    services: Mapping[str, ServiceAsRun]  # by the id of the first member

    def service_of(self, call: str) -> ServiceAsRun:
        return self.services[self.instance.service_of(call)[0]]

    def used(self, *kinds: Kind) -> Iterator[tuple[Resource, list[LocatedStay]]]:
        """The resources of these kinds that the plan uses, each with its legs."""
        return ((legs[0].resource, legs) for legs in self.legs.values() if legs[0].resource.kind in kinds)


INDIVIDUAL_TRACKS = tuple(kind for kind in Kind if kind.is_individual_track)


def replay_plan(instance: Instance, plan: Plan) -> Replay:
    gates = {(gate.resource, gate.label): gate for gate in instance.site.gates}
    visits = read_visits(instance, plan, gates)
    shares, couplings = follow_convoys(instance, visits)
    legs, covering = defaultdict(list), defaultdict(list)
    for visit in visits.values():
        for leg in visit.legs:
            legs[leg.resource.id].append(leg)
        if visit.departure:
            covering[visit.departure.id].append(visit)
    services = read_services(instance, visits)
    return Replay(instance, plan, gates, visits, shares, couplings, dict(legs), dict(covering), services)
