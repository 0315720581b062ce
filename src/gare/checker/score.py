"""The objective, term by term, in exact arithmetic."""

from fractions import Fraction

from gare.checker.convoys import Coupling
from gare.checker.replay import Replay


def costs(replay: Replay) -> dict[str, Fraction]:
    return {term.__name__: term(replay) for term in (uncovered, maintenance, coupling, dwell, platform, reuse)}


def uncovered(replay: Replay) -> Fraction:
    """Trains left out, and departures with no train."""
    instance = replay.instance
    left_out = len(instance.arrivals) + len(instance.initial_trains) - len(replay.visits)
    return instance.parameters.uncovered_cost * (left_out + len(instance.departures) - len(replay.covering))


def maintenance(replay: Replay) -> Fraction:
    """The km, or the seconds, that were left when each maintenance began."""
    done = [operation for visit in replay.visits.values() for operation in visit.maintenances]
    km = sum(before.dbm for kind, _, before in done if kind == "D")
    seconds = sum(before.tbm for kind, _, before in done if kind == "T")
    return replay.instance.parameters.km_left_cost * km + replay.instance.parameters.seconds_left_cost * seconds


def coupling(replay: Replay) -> Fraction:
    """Once a junction or disjunction (reading 1)."""
    return sum((_price(replay, operation) for operation in replay.couplings), Fraction(0))


def coupling_per_event(replay: Replay) -> Fraction:
    """Once for each train in a junction or disjunction, as the statement's formula has it."""
    return sum((_price(replay, operation) * len(operation.shares) for operation in replay.couplings), Fraction(0))


def dwell(replay: Replay) -> Fraction:
    """How far each stay with an arrival, a departure or both is from its ideal."""
    seconds = 0
    for visit in replay.visits.values():
        for leg in {visit.arrival_leg, visit.departure_leg}:
            if leg and (services := visit.services(leg)):
                seconds += abs(leg.duration - sum(service.ideal_dwell for service in services))
    return replay.instance.parameters.dwell_cost * seconds


def platform(replay: Replay) -> Fraction:
    """Covered arrivals and departures off their preferred platforms."""
    count = sum(
        leg.resource.id not in service.preferred_platforms
        for visit in replay.visits.values()
        for service, leg in ((visit.arrival, visit.arrival_leg), (visit.departure, visit.departure_leg))
        if service and leg
    )
    return replay.instance.parameters.platform_cost * count


def reuse(replay: Replay) -> Fraction:
    """Reuse rows not met, covered or not."""
    met = {(v.arrival.id, v.departure.id) for v in replay.visits.values() if v.arrival and v.departure}
    return replay.instance.parameters.reuse_cost * sum(row not in met for row in replay.instance.reuses)


def _price(replay: Replay, operation: Coupling) -> Fraction:
    parameters = replay.instance.parameters
    return parameters.junction_cost if operation.is_junction else parameters.disjunction_cost
