"""The objective, term by term, in exact arithmetic."""

from fractions import Fraction

from gare.checker.convoys import Coupling
from gare.checker.replay import Replay
from gare.checker.verdict import Summary
from gare.model import Kind, Reuse


def costs(replay: Replay) -> dict[str, Fraction]:
    terms = [uncovered, maintenance, coupling, dwell, platform, reuse]
    if replay.instance.is_operating:
        terms += [hold, shunting]
    return {term.__name__: term(replay) for term in terms}


def summary(replay: Replay) -> Summary:
    services, service_of = replay.services.values(), replay.instance.service_of
    holds = [service.hold for service in services if service.hold]
    return Summary(
        cancelled=sum(not service.legs for service in services),
        short_of_units=sum(0 < len(service.legs) < len(service.calls) for service in services),
        held=len(holds),
        minutes_held=round(sum(holds) / 60, 2),
        platform_changes=sum(service.is_off_platform for service in services),
        turnarounds_broken=len({tuple(map(service_of, reuse)) for reuse in _unmet_reuses(replay)}),
        shunting_moves=_shunts(replay),
    )


def uncovered(replay: Replay) -> Fraction:
    """Trains left out, and departures with no train.

    By O6 a service pays once if it is cancelled. If it runs short, it pays half that for the share that it lacks.
    """
    instance = replay.instance
    if instance.parameters.by_service:
        sizes = ((len(service.calls), len(service.legs)) for service in replay.services.values())
        lost = sum(Fraction(units - run, 2 * units) if run else 1 for units, run in sizes if run < units)
        return instance.parameters.uncovered_cost * (lost + len(instance.initial_trains.keys() - replay.visits.keys()))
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
    """How far each stay with an arrival, a departure or both is from its ideal. By O4 a longer one is free."""
    seconds, is_free = 0, replay.instance.parameters.free_standing
    for visit in replay.visits.values():
        for leg in {visit.arrival_leg, visit.departure_leg}:
            if leg and (services := visit.services(leg)):
                short = sum(service.ideal_dwell for service in services) - leg.duration
                seconds += max(0, short) if is_free else abs(short)
    return replay.instance.parameters.dwell_cost * seconds


def platform(replay: Replay) -> Fraction:
    """Covered arrivals and departures off their preferred platforms. By O6 a service pays once."""
    if replay.instance.parameters.by_service:
        return replay.instance.parameters.platform_cost * sum(each.is_off_platform for each in replay.services.values())
    count = sum(
        leg.resource.id not in service.preferred_platforms
        for visit in replay.visits.values()
        for service, leg in ((visit.arrival, visit.arrival_leg), (visit.departure, visit.departure_leg))
        if service and leg
    )
    return replay.instance.parameters.platform_cost * count


def reuse(replay: Replay) -> Fraction:
    """Reuse rows not met, covered or not."""
    return replay.instance.parameters.reuse_cost * len(_unmet_reuses(replay))


def hold(replay: Replay) -> Fraction:
    """O3: each second by which a service is held."""
    return replay.instance.parameters.hold_cost * sum(service.hold for service in replay.services.values())


def shunting(replay: Replay) -> Fraction:
    """O5: each move that is no arrival or departure."""
    return replay.instance.parameters.move_cost * _shunts(replay)


def _unmet_reuses(replay: Replay) -> list[Reuse]:
    met = {(v.arrival.id, v.departure.id) for v in replay.visits.values() if v.arrival and v.departure}
    return [row for row in replay.instance.reuses if row not in met]


def _shunts(replay: Replay) -> int:
    """A convoy's move from one stop to the next counts once."""
    moves = set[object]()
    for visit in replay.visits.values():
        stops = [leg for leg in visit.legs if leg.resource.kind is not Kind.TRACK_GROUP]
        moves.update((leg.resource.id, leg.exit.time, leg.convoy_out) for leg in stops[:-1])
    return len(moves)


def _price(replay: Replay, operation: Coupling) -> Fraction:
    parameters = replay.instance.parameters
    return parameters.junction_cost if operation.is_junction else parameters.disjunction_cost
