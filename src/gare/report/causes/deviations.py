"""The services that run late or off their planned platform, and what is in their way in this plan."""

from gare.checker.replay import Replay
from gare.checker.services import ServiceAsRun
from gare.io.times import format_time
from gare.model import Arrival
from gare.report.causes.access import Access, holders
from gare.report.causes.findings import Deviation, either, listed


def deviating(replay: Replay) -> list[ServiceAsRun]:
    """In time order. A challenge instance has none: its preferred platforms are no timetable."""
    services = replay.services.values() if replay.instance.is_operating else ()
    found = (each for each in services if each.hold or (each.is_off_platform and each.calls[0].preferred_platforms))
    return sorted(found, key=lambda service: service.calls[0].time)


def deviation(service: ServiceAsRun, replay: Replay, site: Access | None) -> Deviation:
    """With no `site`, no cause is sought."""
    call = service.calls[0]
    causes = []
    if site and service.hold:
        causes.append(_why_held(service, replay, site))
    if site and service.is_off_platform:
        causes.append(_why_moved(service, replay, site))
    planned = tuple(sorted(call.preferred_platforms)) if service.is_off_platform else ()
    detail = " ".join(filter(None, causes))
    return Deviation(
        service.name, call.time, service.hold, service.event.resource, planned, tuple(service.trains), detail
    )


def _why_held(service: ServiceAsRun, replay: Replay, site: Access) -> str:
    """What it would meet a second sooner."""
    call, leg, time = service.calls[0], service.legs[0], service.event.time - 1
    platform, parameters = leg.resource.id, replay.instance.parameters
    if not isinstance(call, Arrival) and time - leg.enter.time < max(
        parameters.min_turnaround, site.least_seconds(platform)
    ):
        return f"Its train reaches the platform only at {format_time(leg.enter.time)}."
    if found := site.obstacle_at(call, time, {platform: _length(service, replay)}, service.trains):
        return f"Any sooner: {found.detail[0].lower()}{found.detail[1:]}"
    if ahead := _ahead(service, replay):
        return f"It follows {ahead.name}, which is held, by the same track."
    return ""


def _why_moved(service: ServiceAsRun, replay: Replay, site: Access) -> str:
    """For its stay as it is run, and so for both the calls of a turnaround."""
    leg, visit = service.legs[0], replay.visits[service.trains[0]]
    calls = [(call, leg.enter.time if isinstance(call, Arrival) else leg.exit.time) for call in visit.services(leg)]
    planned, length = sorted(service.calls[0].preferred_platforms), _length(service, replay)
    for call, time in calls:
        reached = site.throats.reach(call, time, [])
        if not (usable := [name for name in planned if name in reached]):
            return f"No route joins {either(planned)} and the line of {call.id}."
        planned = usable
    if not (usable := [name for name in planned if length <= (site.site.resources[name].length or 0)]):
        return f"It is too long for {either(planned)}."
    crowds = {name: site.crowd(name, length, leg.enter.time, leg.exit.time, service.trains) for name in usable}
    if all(crowds.values()):
        return f"During its stay {listed([holders(*each) for each in crowds.items()])}."
    for call, time in calls:
        free = {name: length for name, uses in crowds.items() if not uses}
        if found := site.obstacle_at(call, time, free, service.trains):
            return f"For {call.id} at {either(free)}: {found.detail[0].lower()}{found.detail[1:]}"
    return ""


def _length(service: ServiceAsRun, replay: Replay) -> int:
    return sum(replay.visits[train].unit.category.length for train in service.trains)


def _ahead(service: ServiceAsRun, replay: Replay) -> ServiceAsRun | None:
    """An arrival that it would overtake, were it on time."""

    def track(each: ServiceAsRun) -> object:
        return isinstance(each.calls[0], Arrival) and replay.visits[each.trains[0]].legs[0].way_in

    due, held = service.calls[0].time, (other for other in replay.services.values() if other.hold)
    ahead = (other for other in held if other.calls[0].time < due < other.event.time and track(other) == track(service))
    return max(ahead, key=lambda other: other.event.time, default=None) if track(service) else None
