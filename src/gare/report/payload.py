"""What the page's scripts draw from. Resources are given by their place in `resources`, and times in seconds."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from gare.checker import Violation
from gare.checker.replay import Replay
from gare.checker.visits import LocatedStay, Visit
from gare.lists.platforms import ListedService
from gare.lists.shunting import OPERATION_ENDS
from gare.lists.words import remarks, turnaround
from gare.model import DAY, EventType, ImposedStay
from gare.report.causes.crossings import moves_by_group
from gare.report.causes.findings import Diagnosis
from gare.report.revision import ChangedService, RevisionView
from gare.report.schematic import describe
from gare.report.summary import coverage

History = Sequence[tuple[float, float]]


def payload(
    replay: Replay,
    old: Replay | None,
    services: Sequence[ListedService],
    changed: Sequence[ChangedService],
    violations: Sequence[Violation],
    diagnosis: Diagnosis,
    history: History,
    revision: RevisionView,
) -> dict[str, object]:
    instance = replay.instance
    resources = instance.site.resources
    place = {name: index for index, name in enumerate(resources)}
    # A closed track group is drawn as closed, and not as the imposed moves that stand for its closure.
    shut = [ImposedStay(*each) for each in instance.disruption.closed_groups] if instance.disruption else []
    return {
        "horizon": instance.parameters.days * DAY,
        "resources": [
            {"id": r.id, "kind": r.kind, "capacity": r.capacity, "note": describe(r)} for r in resources.values()
        ],
        "trains": [_train(visit, place) for visit in replay.visits.values()],
        "services": [_service(each, place) for each in services],
        "moves": [
            (place[group], move.time, move.duration, move.origin.label, move.destination.label, move.trains)
            for group, moves in moves_by_group(instance, replay).items()
            for move in moves
            if not move.closed
        ],
        "closures": [(place[use.resource], use.begin, use.end, use.trains) for use in (*instance.imposed_stays, *shut)],
        "violations": [(place.get(v.resource), v.time, v.rule, v.message, v.trains) for v in violations],
        "gaps": [
            {
                "id": each.id,
                "train": instance.arrivals[each.id].train if each.kind == "arrival" else None,
                "kind": each.kind,
                "time": each.time,
                "cause": f"{each.cause}, {each.scope}",
                "detail": each.detail,
                "resources": [place[name] for name in each.resources],
                "others": each.trains,
            }
            for each in diagnosis.explanations
        ],
        "deviations": [(each.service, each.detail) for each in diagnosis.deviations],
        "coverage": {kind: counts._asdict() for kind, counts in coverage(replay).items()},
        "history": history,
        "changed": _changed(old, revision, place),
        "changedTimes": sorted(service.time for each in changed for service in filter(None, each[1:])),
        "now": revision.now,
    }


def _service(service: ListedService, place: dict[str, int]) -> tuple[object, ...]:
    """`plan.js` names the fields."""
    names = service.name, [call.id for call in service.calls], service.number, service.arrives
    run = service.due, service.time, place.get(service.platform), place.get(service.planned_platform), service.units
    return *names, *run, service.line, service.route, turnaround(service), remarks(service)


def _changed(old: Replay | None, revision: RevisionView, place: dict[str, int]) -> list[dict[str, object]]:
    """Each train that differs from the old plan, with what it did there."""
    if not (revision.difference and old):
        return []
    changed, visits = revision.difference.trains, old.visits
    return [
        {"id": train, "time": time, "what": what, "before": _train(visits[train], place) if train in visits else None}
        for train, time, what, _, _ in changed
    ]


def _train(visit: Visit, place: dict[str, int]) -> dict[str, object]:
    return {
        "id": visit.train,
        "category": visit.unit.category.id,
        "arrival": visit.arrival and visit.arrival.id,
        "departure": visit.departure and visit.departure.id,
        "due": {"arrival": visit.arrival and visit.arrival.time, "departure": visit.departure and visit.departure.time},
        "legs": [
            (place[leg.resource.id], leg.enter.time, leg.exit.time, leg.enter.gate, leg.exit.gate, [*_operations(leg)])
            for leg in visit.legs
        ],
    }


def _operations(leg: LocatedStay) -> Iterator[tuple[str, int, int, str]]:
    """Each as (kind, begin, end, complement). One that a broken plan never ends has no length."""
    if leg.route:
        yield "route", leg.enter.time, leg.enter.time, leg.route.id
    for event, following in pairwise((*leg.events, leg.exit)):
        if event.type in (EventType.ARRIVAL, EventType.DEPARTURE):
            yield event.type.lower(), event.time, event.time, event.complement
        elif event.type in OPERATION_ENDS:
            end = following if following.type is OPERATION_ENDS[event.type] else event
            whole = end if event.type is EventType.BEGIN_JUNCTION else event
            yield event.type.removeprefix("Beg").lower(), event.time, end.time, whole.complement
