"""Assembled trains: what a coupling joins or makes (4.1.6), and section 4.4."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from gare.checker.convoys import Account, written
from gare.checker.replay import Replay
from gare.checker.verdict import Violation
from gare.checker.visits import Convoy, Visit
from gare.io.faults import shown
from gare.io.times import format_duration, format_time
from gare.model import Event, EventType


def convoy_before(replay: Replay) -> Iterator[Violation]:
    """4.1.6: Begin tells the train's convoy as it stands. 4.4.3: a joint arrival stands in the listed order."""
    for train, shares in replay.shares.items():
        for share in shares:
            if share.before != share.actual:
                told, actual = shown(share.begin.complement), written(share.actual)
                message = f"the {share.begin.type} of {train} names {told}, but from side A its convoy is {actual}"
                yield Violation.at(share.begin, "4.1.6", [train], message)
                if share.as_arrived and sorted(share.before) == sorted(share.actual):
                    message = f"a joint arrival stands on its platform in the listed order, which here gives {actual}"
                    yield Violation.at(share.begin, "4.4.3", share.actual, message)


def two_parts(replay: Replay) -> Iterator[Violation]:
    """4.1.6: a junction joins two convoys and a disjunction makes two, and every train of them takes part."""
    for coupling in replay.couplings:
        if coupling.parts:
            continue
        whole = shown(written(coupling.whole))
        if absent := [train for train in coupling.whole if train not in coupling.shares]:
            cause = f"{shown(absent[0])} has no {coupling.name} of that convoy, in that order, there and then"
        else:
            parts = dict.fromkeys(shown(written(share.part)) for share in coupling.shares.values())
            cause = f"two parts must make it up in order, but its trains name {', '.join(parts)}"
        yield Violation.at(coupling.begin, "4.1.6", coupling.shares, f"the {coupling.name} of {whole}: {cause}")


def same_events(replay: Replay) -> Iterator[Violation]:
    """4.4.1: assembled trains have the same events, and the covered members of a joint arrival come in assembled."""
    together = defaultdict(list)
    for visit in replay.visits.values():
        times: Counter[frozenset[str]] = Counter()
        for convoy, events in _spells(visit, replay.shares[visit.train]):
            if len(members := frozenset(convoy)) > 1:
                times[members] += 1
                together[members, times[members]].append((visit, events))
    for (first, expected), *others in together.values():
        for other, events in others:
            for ours, theirs in zip_longest(expected, events):
                if not ours or not theirs or _gist(first, ours) != _gist(other, theirs):
                    message = (
                        f"{first.train} and {other.train} are assembled, so their events must be the same, "
                        f"but {first.train} has {_described(ours)} and {other.train} has {_described(theirs)}"
                    )
                    yield Violation.at(theirs or ours, "4.4.1", [first.train, other.train], message)
                    break


def joint_departures(replay: Replay) -> Iterator[Violation]:
    """4.4.2: the covered members leave as one convoy, in the listed order, assembled minAsbTime before."""
    least = replay.instance.parameters.min_assembly_time

    def is_joined(train: str) -> bool:
        return any(share.is_junction for share in replay.shares[train])

    for joint, members in replay.instance.joint_departures.items():
        visits = [replay.covering[member][0] for member in members if member in replay.covering]
        if len(visits) < 2:
            continue
        due = tuple(visit.train for visit in visits)
        leg, event = visits[0].departure_leg, visits[0].departure_event
        assert leg and event
        if leg.convoy_out != due:
            actual = written(leg.convoy_out)
            message = f"{joint} must leave as the convoy {written(due)} from side A, but {due[0]} leaves in {actual}"
            yield Violation.at(event, "4.4.2", due, message)
        elif replay.instance.parameters.by_service and not any(map(is_joined, due)):
            continue  # O6: a train that came in whole is ready as one unit would be
        elif (ready := event.time - max(_assembled_at(visit, replay.shares[visit.train]) for visit in visits)) < least:
            ahead, needed = format_duration(ready), format_duration(least)
            message = f"{written(due)} is assembled {ahead} before {joint}; minAsbTime is {needed}"
            yield Violation.at(event, "4.4.2", due, message)


RULES = (convoy_before, two_parts, same_events, joint_departures)


def _spells(visit: Visit, shares: list[Account]) -> Iterator[tuple[Convoy, Sequence[Event]]]:
    """Each convoy that a train is in, with its events from the coupling that makes it to the one that ends it."""
    convoy, start = visit.legs[0].convoy_in if visit.legs else (), 0
    for share in shares:
        place = visit.events.index(share.end, start + 1)
        yield convoy, visit.events[start:place]
        convoy, start = share.after, place
    yield convoy, visit.events[start:]


def _gist(visit: Visit, event: Event) -> tuple[object, ...]:
    """What assembled trains share of an event. 4.1.5 and 4.1.6 see to the complements, as a facility has one type."""
    crosses = event.type in (EventType.ENTER_RESOURCE, EventType.EXIT_RESOURCE)
    at_the_end = event is visit.legs[-1].exit and not visit.departure_leg
    return event.time, event.type, event.resource, event.gate if crosses and not at_the_end else ""


def _described(event: Event | None) -> str:
    if event is None:
        return "no more events"
    return f"{event.type} on {event.resource}{f' by {event.gate}' if event.gate else ''} at {format_time(event.time)}"


def _assembled_at(visit: Visit, shares: list[Account]) -> int:
    """Reading 2: the last EndJunction, else the entry into the system."""
    return max((share.end.time for share in shares if share.is_junction), default=visit.events[0].time)
