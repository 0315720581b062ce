"""The operating rules, O1 to O7, which an instance of a real station may state. O5 and O6 are only prices."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from gare.checker.convoys import written
from gare.checker.replay import Replay
from gare.checker.services import ServiceAsRun
from gare.checker.verdict import Violation
from gare.checker.visits import LocatedStay
from gare.io.faults import shown
from gare.io.times import format_duration, format_time
from gare.model import Arrival, Fixed, Kind, Reuse, Running


def listed_routes(replay: Replay) -> Iterator[Violation]:
    """O1: on a track group with a route table, a move takes a listed route, says which, and takes its time."""
    routes = replay.instance.site.routes_by_ends()
    for group in sorted(replay.instance.site.routed_groups()):
        for leg in replay.legs.get(group, ()):
            if leg.route and leg.duration != leg.route.travel_time:
                took, due = format_duration(leg.duration), format_duration(leg.route.travel_time)
                message = f"{leg.train} takes {took} by the route {leg.route.id}, whose time is {due}"
                yield Violation.at(leg.exit, "O1", [leg.train], message)
            elif not leg.route and leg.way_in and leg.way_out:
                listed = " or ".join(route.id for route in routes.get((leg.way_in, leg.way_out), ()))
                cause = f"it names {shown(leg.enter.complement)}, not {listed}" if listed else "no route is listed"
                message = f"{leg.train} crosses {group} from {leg.way_in.label} to {leg.way_out.label}, but {cause}"
                yield Violation.at(leg.enter, "O1", [leg.train], message)


def running_direction(replay: Replay) -> Iterator[Violation]:
    """O2: no train goes against a one-way track."""
    site = replay.instance.site
    for _, legs in replay.used(Kind.TRACK_GROUP):
        for leg in legs:
            for gate, direction, event in (leg.way_in, Running.IN, leg.enter), (leg.way_out, Running.OUT, leg.exit):
                if gate and not site.allows(gate, direction):
                    name, _, only = site.line_tracks[gate]
                    message = f"{leg.train} goes {direction} by {name}, which is only for trains that go {only}"
                    yield Violation.at(event, "O2", [leg.train], message)


def own_line(replay: Replay) -> Iterator[Violation]:
    """O2: a service comes or goes by a track of its own line."""
    site = replay.instance.site
    for visit in (visit for visit in replay.visits.values() if visit.legs):
        first, last = visit.legs[0], visit.legs[-1]
        for call, gate, event in (visit.arrival, first.way_in, first.enter), (visit.departure, last.way_out, last.exit):
            if call and gate and not site.is_on_line(gate, call.sequence):
                lines = " or ".join(sorted(site.lines[call.sequence]))
                message = f"{call.id} runs by the line {lines}, and gate {gate.label} is no track of it"
                yield Violation.at(event, "O2", [visit.train], message)


def holds(replay: Replay) -> Iterator[Violation]:
    """O3: a service runs up to maxHold after its time, never before, and within the horizon."""
    instance = replay.instance
    for service in replay.services.values() if instance.parameters.max_hold else ():
        due = service.calls[0].time
        last = min(due + instance.longest_hold(due), instance.horizon_end)
        if service.legs and not due <= service.event.time <= last:
            window = f"it may run from {format_time(due)} to {format_time(last)}"
            yield _against(service, "O3", f"runs at {format_time(service.event.time)}; {window}")


def arrival_order(replay: Replay) -> Iterator[Violation]:
    """O3: of two arrivals by one track, the one that is due first is not the later at its platform."""
    by_track = defaultdict(list)
    for service in replay.services.values():
        if service.legs and isinstance(service.calls[0], Arrival):
            by_track[replay.visits[service.trains[0]].legs[0].way_in].append(service)
    for services in by_track.values():
        latest: ServiceAsRun | None = None  # of those that are due earlier
        for _, due_together in groupby(sorted(services, key=_due), key=_due):
            together = list(due_together)
            for service in together:
                if latest and service.event.time < latest.event.time:
                    message = f"{service.name} overtakes {latest.name}, which is due before it by the same track"
                    yield Violation.at(service.event, "O3", service.trains + latest.trains, message)
            latest = max([*together, latest or together[0]], key=lambda service: service.event.time)


def links_as_run(replay: Replay) -> Iterator[Violation]:
    """O3: a unit does not come back by a link before it has left."""
    for visit in replay.visits.values():
        if visit.arrival and visit.arrival_leg and (link := visit.arrival.linked_departure) in replay.covering:
            gone = replay.covering[link or ""][0]
            if gone.departure_leg and gone.departure_leg.exit.time >= visit.arrival_leg.enter.time:
                message = f"{visit.arrival.id} brings back the unit of {link}, which has not left by then"
                yield Violation.at(visit.arrival_leg.enter, "O3", [visit.train, gone.train], message)


def trains_on_platform(replay: Replay) -> Iterator[Violation]:
    """O4: a platform holds at most so many trains. The units that came in together, or began there, are one."""
    for platform, legs in replay.used(Kind.PLATFORM):
        present: list[LocatedStay] = []
        for time, coming in groupby(sorted(legs if platform.trains else (), key=_entry), key=_entry):
            present = [leg for leg in (*present, *coming) if leg.exit.time > time]
            if (count := len(set(map(_entry, present)))) > (platform.trains or 0):
                trains = [leg.train for leg in present]
                message = f"{platform.id} holds {count} trains ({', '.join(trains)}); its limit is {platform.trains}"
                yield Violation.at(present[-1].enter, "O4", trains, message)
                present = present[-count:]  # or a plan with every train there would have the square of their number


def least_turnaround(replay: Replay) -> Iterator[Violation]:
    """O4: a unit departs at least minTurnTime after it arrived, unless its train runs through."""
    least, pinned = replay.instance.parameters.min_turnaround, replay.instance.pinned_turnarounds()
    for visit in replay.visits.values():
        if visit.arrival and visit.arrival_leg and visit.departure and visit.departure_leg:
            took = visit.departure_leg.exit.time - visit.arrival_leg.enter.time
            if 0 <= took < least and pinned.get(Reuse(visit.arrival.id, visit.departure.id)) is not Fixed.THROUGH:
                message = (
                    f"{visit.train} turns round in {format_duration(took)}; minTurnTime is {format_duration(least)}"
                )
                yield Violation.at(visit.departure_leg.exit, "O4", [visit.train], message)


def pinned_places_and_times(replay: Replay) -> Iterator[Violation]:
    """O7: a service that runs has its pinned platform, and its pinned time."""
    for name, fixed in replay.instance.pins:
        if (service := replay.service_of(name)).legs:
            [call] = (call for call in service.calls if call.id == name)
            if fixed is Fixed.PLATFORM and service.event.resource not in call.preferred_platforms:
                yield _against(service, "O7", f"is pinned to {' or '.join(sorted(call.preferred_platforms))}")
            elif fixed is Fixed.TIME and service.hold:
                yield _against(service, "O7", f"is pinned to its time, {format_time(call.time)}")


def pinned_turnarounds(replay: Replay) -> Iterator[Violation]:
    """O7: the arrival of a pinned turnaround forms no other departure, and its departure has no other train."""
    pins = defaultdict(list)
    for reuse in replay.instance.pinned_turnarounds():
        pins[reuse.arrival].append(reuse)
        pins[reuse.departure].append(reuse)
    for visit in replay.visits.values():
        if visit.departure and visit.departure_event:
            made = visit.origin.id, visit.departure.id
            for reuse in (*(pins[made[0]] if visit.arrival else ()), *pins[made[1]]):
                if reuse != made or not visit.arrival:
                    message = f"{reuse.arrival} is pinned to form {reuse.departure}, but {made[0]} forms {made[1]}"
                    yield Violation.at(visit.departure_event, "O7", [visit.train], message)


RULES = (
    listed_routes,
    running_direction,
    own_line,
    holds,
    arrival_order,
    links_as_run,
    trains_on_platform,
    least_turnaround,
    pinned_places_and_times,
    pinned_turnarounds,
)


def _against(service: ServiceAsRun, rule: str, finding: str) -> Violation:
    return Violation.at(service.event, rule, service.trains, f"{service.name} ({written(service.trains)}) {finding}")


def _due(service: ServiceAsRun) -> int:
    return service.calls[0].time


def _entry(leg: LocatedStay) -> int:
    return leg.enter.time
