"""Section 4.1: what must hold of each train's own schedule."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from gare.checker.convoys import COUPLING_ENDS
from gare.checker.replay import INDIVIDUAL_TRACKS, Replay
from gare.checker.verdict import Violation
from gare.checker.visits import LocatedStay, Visit
from gare.io.faults import shown
from gare.io.times import format_duration, format_time
from gare.model import Arrival, Departure, Event, EventType, Gate, InitialTrain, Kind

_Findings = Iterator[tuple[Event, str]]  # where, and what the train does wrong

_ENDS = {EventType.BEGIN_MAINTENANCE: EventType.END_MAINTENANCE, **COUPLING_ENDS}


def entry(replay: Replay) -> Iterator[Violation]:
    """4.1.1: a train enters as an initial train, or by its arrival's sequence."""
    for train, events in replay.plan.schedules.items():
        if events and train not in replay.visits:
            yield Violation.at(
                events[0], "4.1.1", [train], f"{train} is neither an arrival's train nor an initial train"
            )
    for visit in replay.visits.values():
        origin = visit.origin
        yield from _told(
            visit, "4.1.1", _bound(visit.events, EventType.ENTER_SYSTEM, EventType.ENTER_RESOURCE, "first")
        )
        findings = _arrives(replay, visit, origin) if isinstance(origin, Arrival) else _starts(visit, origin)
        yield from _told(visit, "4.1.1", findings)


def exit_(replay: Replay) -> Iterator[Violation]:
    """4.1.2: a train leaves by its departure's sequence, or stays to the end."""
    for visit in replay.visits.values():
        backwards = visit.events[::-1]
        yield from _told(visit, "4.1.2", _bound(backwards, EventType.EXIT_SYSTEM, EventType.EXIT_RESOURCE, "last"))
        yield from _told(visit, "4.1.2", _departs(replay, visit) if visit.departure_leg else _remains(replay, visit))


def stays(replay: Replay) -> Iterator[Violation]:
    """4.1.3: time goes forward, and each event is between the EnterResource and the ExitResource of its resource."""
    for visit in replay.visits.values():
        yield from _told(visit, "4.1.3", _in_time_order(visit.events))
        yield from _told(visit, "4.1.3", _nested(visit.events))


def transitions(replay: Replay) -> Iterator[Violation]:
    """4.1.4: the next resource is entered in the same second, by the neighbour of the exit gate."""
    for visit in replay.visits.values():
        yield from _told(visit, "4.1.4", _connected(replay, visit.events))


def maintenance(replay: Replay) -> Iterator[Violation]:
    """4.1.5: on a facility of its type, for exactly the category's time, at most once a type."""
    for visit in replay.visits.values():
        for leg in visit.legs:
            if leg.events:
                yield from _told(visit, "4.1.5", _paired(leg, EventType.BEGIN_MAINTENANCE))
                yield from _told(visit, "4.1.5", _maintained(visit, leg))
        done: Counter[str] = Counter()
        for kind, begin, _ in visit.maintenances:
            done[kind] += 1
            if done[kind] > 1:
                yield Violation.at(
                    begin, "4.1.5", [visit.train], f"{visit.train} has a second maintenance of type {kind}"
                )


def coupling_events(replay: Replay) -> Iterator[Violation]:
    """4.1.6, for one train: off track groups, for exactly junTime or disjTime, with End directly after Begin."""
    parameters = replay.instance.parameters
    for visit in replay.visits.values():
        for leg in visit.legs:
            for begin_type in COUPLING_ENDS if leg.events else ():
                yield from _told(visit, "4.1.6", _paired(leg, begin_type))
        for share in replay.shares[visit.train]:
            what, name = ("junction", "junTime") if share.is_junction else ("disjunction", "disjTime")
            due = parameters.junction_time if share.is_junction else parameters.disjunction_time
            if share.leg.resource.kind is Kind.TRACK_GROUP:
                yield Violation.at(share.begin, "4.1.6", [visit.train], f"{visit.train} has a {what} on a track group")
            if (took := share.end.time - share.begin.time) != due:
                message = f"the {what} of {visit.train} lasts {format_duration(took)}; {name} is {format_duration(due)}"
                yield Violation.at(share.end, "4.1.6", [visit.train], message)


def crossing(replay: Replay) -> Iterator[Violation]:
    """4.1.7: a track group is crossed in exactly trTime, to its other side."""
    routed = replay.instance.site.routed_groups()
    for group, legs in replay.used(Kind.TRACK_GROUP):
        for leg in legs:
            if leg.duration != group.travel_time and group.id not in routed:  # O1 sees to the others
                took, due = format_duration(leg.duration), format_duration(group.travel_time)
                message = f"{leg.train} crosses {group.id} in {took}; its trTime is {due}"
                yield Violation.at(leg.exit, "4.1.7", [leg.train], message)
            if leg.way_in and leg.leaves_by(leg.way_in.side):
                message = f"{leg.train} enters and leaves {group.id} on side {leg.way_in.side}; it must cross it"
                yield Violation.at(leg.exit, "4.1.7", [leg.train], message)


def reversal(replay: Replay) -> Iterator[Violation]:
    """4.1.8: leaving by the side of entry takes at least revTime."""
    least = replay.instance.parameters.reversal_time
    for resource, legs in replay.used(*INDIVIDUAL_TRACKS, Kind.YARD):
        for leg in legs:
            if leg.duration < least and leg.way_in and leg.leaves_by(leg.way_in.side):
                took, due = format_duration(leg.duration), format_duration(least)
                message = f"{leg.train} reverses on {resource.id} in {took}; revTime is {due}"
                yield Violation.at(leg.exit, "4.1.8", [leg.train], message)


RULES = (entry, exit_, stays, transitions, maintenance, coupling_events, crossing, reversal)


def _told(visit: Visit, rule: str, findings: _Findings) -> Iterator[Violation]:
    return (Violation.at(event, rule, [visit.train], f"{visit.train} {finding}") for event, finding in findings)


def _only(events: Sequence[Event], event_type: EventType) -> list[Event]:
    return [event for event in events if event.type is event_type]


def _bound(events: Sequence[Event], system: EventType, resource: EventType, which: str) -> _Findings:
    """One end of a schedule, read from that end."""
    outer = events[0]
    if outer.type is not system:
        yield outer, f"has {outer.type} as its {which} event, not {system}"
    elif len(events) < 2 or (events[1].type, events[1].time, events[1].resource) != (
        resource,
        outer.time,
        outer.resource,
    ):
        yield outer, f"must have its {which} {resource} next to its {system}, at the same time and on the same resource"
    for event in _only(events[1:], system):
        yield event, f"has an {system} that is not its {which} event"


def _starts(visit: Visit, train: InitialTrain) -> _Findings:
    if (visit.events[0].resource, visit.events[0].time) != (train.resource, 0):
        yield visit.events[0], f"is an initial train: it must start on {train.resource} at {format_time(0)}"
    for event in _only(visit.events, EventType.ARRIVAL):
        yield event, "is an initial train: it has no Arrival"


def _arrives(replay: Replay, visit: Visit, arrival: Arrival) -> _Findings:
    leg, events = visit.arrival_leg, _only(visit.events, EventType.ARRIVAL)
    if not leg:
        yield visit.events[0], f"has no Arrival: {arrival.id} is due on a platform at {format_time(arrival.time)}"
        return
    for event in events[1:]:
        yield event, "has a second Arrival"
    if events[0].complement != arrival.id:
        yield events[0], f"is the train of {arrival.id}, but its Arrival names {shown(events[0].complement)}"
    yield from _on_time(replay, arrival, leg, events[0], leg.enter)
    first = visit.legs[0]
    yield from _by_sequence(replay, arrival, visit.legs[: visit.legs.index(leg)], first.enter)
    yield from _at_boundary(replay, first.way_in, first.enter)
    if first.enter.time < 0:
        yield first.enter, f"enters before the horizon begins, so {arrival.id} cannot be covered"


def _departs(replay: Replay, visit: Visit) -> _Findings:
    leg, event, last = visit.departure_leg, visit.departure_event, visit.legs[-1]
    assert leg and event
    for second in _only(visit.events, EventType.DEPARTURE)[1:]:
        yield second, "has a second Departure"
    if visit.departure:
        yield from _on_time(replay, visit.departure, leg, event, leg.exit)
        yield from _by_sequence(replay, visit.departure, visit.legs[visit.legs.index(leg) + 1 :], leg.exit)
    else:
        yield event, f"has a Departure that names {shown(event.complement)}, which is not a departure"
    yield from _at_boundary(replay, last.way_out, last.exit)


def _remains(replay: Replay, visit: Visit) -> _Findings:
    last, end = visit.events[-1], replay.instance.horizon_end
    if last.time != end:
        yield last, f"covers no departure, so it must stay until {format_time(end)}, not {format_time(last.time)}"
    if visit.legs and visit.legs[-1].resource.kind is Kind.TRACK_GROUP:
        yield last, f"covers no departure, so it cannot end on the track group {visit.legs[-1].resource.id}"


def _on_time(replay: Replay, service: Arrival | Departure, leg: LocatedStay, *events: Event) -> _Findings:
    if leg.resource.kind is not Kind.PLATFORM:
        yield events[0], f"has its {events[0].type} on the {leg.resource.kind} {leg.resource.id}, not on a platform"
    if replay.instance.parameters.max_hold:  # O3 sees to the time itself
        if events[0].time != events[1].time:
            yield events[0], f"must have its {events[0].type} in the second of its {events[1].type}"
        return
    for event in events:
        if event.time != service.time:
            due = format_time(service.time)
            yield event, f"has its {event.type} at {format_time(event.time)}, but {service.id} is due at {due}"


def _by_sequence(replay: Replay, service: Arrival | Departure, legs: list[LocatedStay], event: Event) -> _Findings:
    due, taken = replay.instance.site.sequences[service.sequence], tuple(leg.resource.id for leg in legs)
    if taken != due:
        yield event, f"crosses {', '.join(taken) or 'nothing'} for {service.id}, whose sequence is {', '.join(due)}"


def _at_boundary(replay: Replay, gate: Gate | None, event: Event) -> _Findings:
    if gate is None:
        yield event, _no_such_gate(event)
    elif replay.instance.site.gates[gate]:
        yield event, f"must use a gate at the site's boundary, and {gate.label} of {gate.resource} is not one"


def _no_such_gate(event: Event) -> str:
    if not event.gate:
        return f"gives no gate for its {event.type} on {event.resource}"
    return f"uses the gate {shown(event.gate)}, which {event.resource} does not have"


def _in_time_order(events: Sequence[Event]) -> _Findings:
    for earlier, event in pairwise(events):
        if event.time < earlier.time:
            yield event, f"goes back in time, from {format_time(earlier.time)} to {format_time(event.time)}"


def _nested(events: Sequence[Event]) -> _Findings:
    enter, exit_, outside = (
        EventType.ENTER_RESOURCE,
        EventType.EXIT_RESOURCE,
        (EventType.ENTER_SYSTEM, EventType.EXIT_SYSTEM),
    )
    opened = None
    for event in events:
        if event.type is enter:
            if opened:
                yield event, f"enters {event.resource} with no ExitResource from {opened.resource}"
            opened = event
        elif event.type not in outside:
            if not opened or opened.resource != event.resource:
                place = opened.resource if opened else "no resource"
                yield event, f"has {event.type} on {event.resource} while it is on {place}"
            if event.type is exit_:
                opened = None
    if opened:
        yield opened, f"has no ExitResource from {opened.resource}"


def _connected(replay: Replay, events: Sequence[Event]) -> _Findings:
    site, enter, exit_ = replay.instance.site, EventType.ENTER_RESOURCE, EventType.EXIT_RESOURCE
    for event in events:
        if event.type is enter and event.resource not in site.resources:
            yield event, f"enters {shown(event.resource)}, which is not a resource"
    for left, entered in pairwise(events):
        if left.type is not exit_ or entered.type is not enter:
            continue
        if left.time != entered.time:
            yield (
                entered,
                f"leaves {left.resource} at {format_time(left.time)} but enters {entered.resource} in another second",
            )
        way_out, way_in = (
            replay.gates.get((left.resource, left.gate)),
            replay.gates.get((entered.resource, entered.gate)),
        )
        if way_out is None or way_in is None:
            ends = ((left, way_out), (entered, way_in))
            yield from ((end, _no_such_gate(end)) for end, gate in ends if not gate and end.resource in site.resources)
        elif (neighbour := site.gates[way_out]) != way_in:
            leads = f"{neighbour.label} of {neighbour.resource}" if neighbour else "the site's boundary"
            yield (
                entered,
                f"enters {entered.resource} by {entered.gate}, but {left.gate} of {left.resource} leads to {leads}",
            )


def _paired(leg: LocatedStay, begin: EventType) -> _Findings:
    """End follows Begin directly."""
    end = _ENDS[begin]
    for event, following in pairwise((leg.enter, *leg.events, leg.exit)):
        if event.type is begin and following.type is not end:
            yield event, f"has {begin} followed by {following.type}, not by {end}"
        if following.type is end and event.type is not begin:
            yield following, f"has {end} with no {begin} directly before it"


def _maintained(visit: Visit, leg: LocatedStay) -> _Findings:
    category = visit.unit.category
    for begin, end in pairwise(leg.events):
        if begin.type is not EventType.BEGIN_MAINTENANCE or end.type is not EventType.END_MAINTENANCE:
            continue
        kind = begin.complement
        if kind not in ("D", "T") or end.complement != kind:
            yield (
                begin,
                f"has a maintenance marked {shown(begin.complement)}, then {shown(end.complement)}; not D or T twice",
            )
            continue
        if leg.resource.maintenance != kind:
            yield begin, f"has maintenance {kind} on {leg.resource.id}, which is not a facility of type {kind}"
        due = category.maintenance_time_d if kind == "D" else category.maintenance_time_t
        if (took := end.time - begin.time) != due:
            yield end, f"has maintenance {kind} for {format_duration(took)}; {category.id} takes {format_duration(due)}"
