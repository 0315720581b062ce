"""Section 4.3: who may be on a resource, how many, and for how long."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from gare.checker.disruption import is_caught, is_spared
from gare.checker.replay import INDIVIDUAL_TRACKS, Replay
from gare.checker.verdict import Violation
from gare.checker.visits import LocatedStay
from gare.io.times import format_duration, format_time
from gare.model import DAY, ImposedStay, Kind

MAX_NAMED = 30  # trains in one violation


def compatible_resource(replay: Replay) -> Iterator[Violation]:
    """4.3.1: the category is allowed on every resource used."""
    for visit in replay.visits.values():
        category = visit.unit.category.id
        for leg in visit.legs:
            if category not in leg.resource.categories:
                message = f"{visit.train} is of category {category}, which is not allowed on {leg.resource.id}"
                yield Violation.at(leg.enter, "4.3.1", [visit.train], message)


def single_track_capacity(replay: Replay) -> Iterator[Violation]:
    """4.3.2: a single track holds at most capa trains."""
    for track, legs in replay.used(Kind.SINGLE_TRACK):
        for crowd in _crowds(legs):
            if crowd.load > (track.capacity or 0):
                yield crowd.violation(
                    "4.3.2", f"{track.id} holds {crowd.load} trains; its capacity is {track.capacity}"
                )


def dwell_limit(replay: Replay) -> Iterator[Violation]:
    """4.3.3: a platform stay is at most the larger maxDwell of its arrival and departure, else maxDwellTime."""
    for platform, legs in replay.used(Kind.PLATFORM):
        for leg in legs:
            limits = [(s.max_dwell, f"the maxDwell of {s.id}") for s in replay.visits[leg.train].services(leg)]
            most, name = max(limits, default=(replay.instance.parameters.max_dwell, "maxDwellTime"))
            if leg.duration > most and not is_caught(replay, leg):
                took, due = format_duration(leg.duration), format_duration(most)
                message = f"{leg.train} stays {took} on {platform.id}; {name} is {due}"
                yield Violation.at(leg.enter, "4.3.3", [leg.train], message)


def least_stay(replay: Replay) -> Iterator[Violation]:
    """4.3.4: any stay off a track group lasts at least minResTime."""
    least = replay.instance.parameters.min_stay
    for resource, legs in replay.used(*INDIVIDUAL_TRACKS, Kind.YARD):
        for leg in legs:
            if leg.duration < least:
                took, due = format_duration(leg.duration), format_duration(least)
                message = f"{leg.train} stays {took} on {resource.id}; minResTime is {due}"
                yield Violation.at(leg.enter, "4.3.4", [leg.train], message)


def closures(replay: Replay) -> Iterator[Violation]:
    """4.3.5: no train is on an individual track during an imposed use."""
    imposed = _imposed_by_resource(replay)
    for track, legs in replay.used(*INDIVIDUAL_TRACKS):
        for crowd in _crowds(legs, imposed[track.id]) if imposed[track.id] else ():
            if use := next(_unexcused(replay, crowd), None):
                message = f"{track.id} is closed from {format_time(use.begin)} to {format_time(use.end)}, but is in use"
                yield crowd.violation("4.3.5", message)


def track_length(replay: Replay) -> Iterator[Violation]:
    """4.3.6: the trains on an individual track fit its length."""
    for track, legs in replay.used(*INDIVIDUAL_TRACKS):
        for crowd in _crowds(legs, weight=lambda leg: replay.visits[leg.train].unit.category.length):
            if crowd.load > (track.length or 0):
                yield crowd.violation(
                    "4.3.6", f"{track.id} holds {crowd.load} m of trains; its length is {track.length}"
                )


def daily_maintenance(replay: Replay) -> Iterator[Violation]:
    """4.3.7: at most maxMaint maintenances begin in a day, counted per train."""
    most = replay.instance.parameters.max_maintenances
    begins = [(done.begin, visit.train) for visit in replay.visits.values() for done in visit.maintenances]
    count: Counter[int] = Counter()
    for begin, train in sorted(begins, key=lambda entry: entry[0].time):
        day = begin.time // DAY + 1
        count[day] += 1
        if count[day] > most:
            message = f"the maintenance of {train} is number {count[day]} on d{day}; maxMaint is {most}"
            yield Violation.at(begin, "4.3.7", [train], message)


def yard_capacity(replay: Replay) -> Iterator[Violation]:
    """4.3.12: a yard's trains, with the imposed ones, are at most capa."""
    imposed = _imposed_by_resource(replay)
    for yard, legs in replay.used(Kind.YARD):
        for crowd in _crowds(legs, imposed[yard.id]):
            foreign = sum(use.trains for use in _unexcused(replay, crowd))
            if crowd.load + foreign > (yard.capacity or 0):
                also = f" and {foreign} imposed" if foreign else ""
                message = f"{yard.id} holds {crowd.load} of the plan's trains{also}; its capacity is {yard.capacity}"
                yield crowd.violation("4.3.12", message)


RULES = (
    compatible_resource,
    single_track_capacity,
    dwell_limit,
    least_stay,
    closures,
    track_length,
    daily_maintenance,
    yard_capacity,
)


class _Crowd(NamedTuple):
    """What is on a resource during one second."""

    time: int
    legs: dict[LocatedStay, None]  # in order of entry
    load: int
    imposed: Collection[ImposedStay]

    def violation(self, rule: str, message: str) -> Violation:
        """Told at the train that came last."""
        latest = list(islice(reversed(self.legs), MAX_NAMED))
        trains = [leg.train for leg in reversed(latest)]
        names = ("..., " if len(self.legs) > MAX_NAMED else "") + ", ".join(trains)
        return Violation.at(latest[0].enter._replace(time=self.time), rule, trains, f"{message} ({names})")


def _unexcused(replay: Replay, crowd: _Crowd) -> Iterator[ImposedStay]:
    """Its imposed uses, but for those that came over all its trains unawares."""
    return (use for use in crowd.imposed if not all(is_spared(replay, leg, use) for leg in crowd.legs))


def _crowds(
    legs: Sequence[LocatedStay],
    imposed: Sequence[ImposedStay] = (),
    weight: Callable[[LocatedStay], int] = lambda leg: 1,
) -> Iterator[_Crowd]:
    """The resource at each second in which a stay or an imposed use begins, if one of the plan's trains is there."""
    spans: list[tuple[LocatedStay | ImposedStay, int, int]] = [(leg, leg.enter.time, leg.exit.time) for leg in legs]
    spans += [(use, use.begin, use.end) for use in dict.fromkeys(imposed)]
    coming, going = defaultdict(list), defaultdict(list)
    for what, begin, end in spans:
        if begin < end:
            coming[begin].append(what)
            going[end].append(what)
    present: dict[LocatedStay, None] = {}
    uses: dict[ImposedStay, None] = {}
    load = 0
    for time in sorted(coming.keys() | going.keys()):
        for what in going[time]:
            if isinstance(what, LocatedStay):
                del present[what]
                load -= weight(what)
            else:
                del uses[what]
        for what in coming[time]:
            if isinstance(what, LocatedStay):
                present[what] = None
                load += weight(what)
            else:
                uses[what] = None
        if coming[time] and present:
            yield _Crowd(time, present, load, uses)


def _imposed_by_resource(replay: Replay) -> dict[str, list[ImposedStay]]:
    imposed = defaultdict(list)
    for use in replay.instance.imposed_stays:
        imposed[use.resource].append(use)
    return imposed
