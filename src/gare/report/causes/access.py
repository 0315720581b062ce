"""Between the boundary and a platform: the part of an itinerary whose times are fixed, but for a hold.

Every path and every hold is tried, so an obstacle found among the imposed uses alone holds in any plan.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from gare.checker.replay import Replay
from gare.io.times import format_duration, format_time
from gare.model import Arrival, Fixed, Instance, Kind, Resource
from gare.report.causes.crossings import Call, GroupMove, ThroatTraffic
from gare.report.causes.findings import Cause, Finding, either, listed
from gare.report.causes.pins import ServicePins


class TrackUse(NamedTuple):
    begin: int
    end: int
    length: float
    train: str | None = None  # None for a closure


class Access:
    """The site under its imposed uses and, if one is given, a feasible plan."""

    def __init__(self, instance: Instance, replay: Replay | None = None) -> None:
        self.instance = instance
        self.site = instance.site
        self.throats = ThroatTraffic(instance, replay)
        self.pins = ServicePins(instance)
        self.uses: dict[str, list[TrackUse]] = defaultdict(list)
        for closure in instance.imposed_stays:
            self.uses[closure.resource].append(TrackUse(closure.begin, closure.end, math.inf))
        if replay:
            for platform, legs in replay.used(Kind.PLATFORM):
                for leg in legs:
                    length = replay.visits[leg.train].unit.category.length
                    self.uses[platform.id].append(TrackUse(leg.enter.time, leg.exit.time, length, leg.train))

    def obstacle(self, call: Call, categories: Collection[str], host: str | None = None) -> Finding | None:
        """What keeps a train of any of these categories from the call. With a `host`, on that platform."""
        latest = self.pins.latest(call)
        if self._start(call, latest) < 0:
            start = format_time(self._start(call, latest))
            return Finding(Cause.HORIZON, f"Its sequence would begin at {start}, before the horizon.")
        is_pinned = Fixed.PLATFORM in self.pins.of(call)
        reached = sorted(self.throats.reach(call, call.time, []))
        platforms = [host] if host else [name for name in reached if not is_pinned or name in call.preferred_platforms]
        if not (lengths := self.lengths(call, categories, platforms)):
            where = f"{host}, where its joint stands, is not a" if host else f"Sequence {call.sequence} leads to no"
            which = "platform that it may use with" if is_pinned else "platform for"
            return Finding(Cause.PLATFORM, f"{where} {which} a train of category {either(categories)}.")
        if host:
            taken = self.crowd(host, lengths[host], *self.least_stay(call, call.time, host), joins=True)
            return _no_platform({host: taken}, host) if taken and latest == call.time else None
        first, *later = (time for time in self._instants(call, latest, lengths) if self._start(call, time) >= 0)
        finding = self.obstacle_at(call, first, lengths)
        if not finding or any(self._is_open(call, time, lengths) for time in later):
            return None
        held = f" No hold of up to {format_duration(latest - call.time)} helps." * (latest > call.time)
        return finding._replace(detail=finding.detail + held)

    def obstacle_at(
        self, call: Call, time: int, lengths: Mapping[str, int], own: Collection[str] = ()
    ) -> Finding | None:
        """What keeps it from all these platforms at one instant. The trains `own` are taken to be out of the way."""
        taken = self._taken(call, time, lengths, own)
        if len(taken) == len(lengths):
            return _no_platform(taken, None)
        free, near = lengths.keys() - taken.keys(), self._moves_near(call, time, own)
        if not near or (reached := self.throats.reach(call, time, near)) & free:
            return None
        return _blocked(self.throats.blockers(call, time, near, free), bool(reached & taken.keys()))

    def lengths(self, call: Call, categories: Collection[str], platforms: Sequence[str]) -> dict[str, int]:
        """Those of the platforms that take a train of these categories, each with the shortest one's length."""
        groups = [self.site.resources[name] for name in self.site.sequences[call.sequence]]
        admitted = [name for name in categories if all(name in group.categories for group in groups)]
        shortest = ((name, self._shortest(self.site.resources[name], admitted)) for name in platforms)
        return {name: length for name, length in shortest if length is not None}

    def least_stay(self, call: Call, time: int, platform: str) -> tuple[int, int]:
        """The begin and the end of the shortest stay that the call allows."""
        if isinstance(call, Arrival):
            return time, min(time + self.least_seconds(platform), self.instance.horizon_end)
        return max(0, time - self.least_seconds(platform)), time

    def crowd(
        self, platform: str, length: int, begin: int, end: int, own: Collection[str] = (), joins: bool = False
    ) -> list[TrackUse]:
        """Those who leave no room at some instant of a stay. One that `joins` a train there does not add to them."""
        track = self.site.resources[platform]
        uses = [use for use in self.uses[platform] if use.begin < end and begin < use.end and use.train not in own]
        for instant in sorted({max(begin, use.begin) for use in uses if begin < end}):
            present = [use for use in uses if use.begin <= instant < use.end]
            is_full = track.trains and not joins and len({use.begin for use in present}) >= track.trains
            if is_full or length + sum(use.length for use in present) > (track.length or 0):
                return present
        return []

    def _start(self, call: Call, time: int) -> int:
        """Of its sequence, by the quickest routes."""
        return min(passage.time for passage in next(self.throats.timings(call, time)))

    def _shortest(self, platform: Resource, categories: Sequence[str]) -> int | None:
        lengths = (self.instance.categories[name].length for name in categories if name in platform.categories)
        return min((length for length in lengths if length <= (platform.length or 0)), default=None)

    def least_seconds(self, platform: str) -> int:
        parameters = self.instance.parameters
        return max(parameters.min_stay, parameters.reversal_time if len(self.throats.gates[platform]) == 1 else 0)

    def _instants(self, call: Call, latest: int, platforms: Collection[str]) -> list[int]:
        """Its time, and those up to the latest at which something ceases to be in its way."""
        later = self._releases(call, latest, platforms) if latest > call.time else ()
        return sorted({call.time, latest, *(time for time in later if call.time < time < latest)})

    def _releases(self, call: Call, latest: int, platforms: Collection[str]) -> Iterator[int]:
        yield call.time - self._start(call, call.time)
        for name in platforms:
            wait = 0 if isinstance(call, Arrival) else self.least_seconds(name)
            yield from (use.end + wait for use in self.uses[name])
        for move, passage in self.throats.moves_near(call, call.time, latest - call.time):
            after = passage._replace(time=move.time + 1)
            yield from (call.time + move.time + after.gap(move, way) - passage.time for way in (True, False))

    def _taken(
        self, call: Call, time: int, lengths: Mapping[str, int], own: Collection[str] = ()
    ) -> dict[str, list[TrackUse]]:
        crowds = ((n, self.crowd(n, length, *self.least_stay(call, time, n), own)) for n, length in lengths.items())
        return {name: uses for name, uses in crowds if uses}

    def _is_open(self, call: Call, time: int, lengths: Mapping[str, int]) -> bool:
        reached = self.throats.reach(call, time, self._moves_near(call, time))
        lengths = {name: length for name, length in lengths.items() if name in reached}
        return len(self._taken(call, time, lengths)) < len(lengths)

    def _moves_near(self, call: Call, time: int, own: Collection[str] = ()) -> list[GroupMove]:
        """Those that may conflict with it, the furthest in time first."""
        near = {move: abs(move.time - passage.time) for move, passage in self.throats.moves_near(call, time)}
        return sorted((move for move in near if not any(train in own for train in move.trains)), key=lambda m: -near[m])


def holders(platform: str, uses: list[TrackUse]) -> str:
    trains = [use.train for use in uses if use.train]
    return f"{platform} {f'holds {listed(trains)}' if trains else 'is closed'}"


def _blocked(moves: list[GroupMove], reaches_taken: bool) -> Finding:
    if closed := next((move for move in moves if move.closed), None):
        return Finding(
            Cause.CLOSED, f"Its way is by {closed.group}, which is closed from {closed.closed}.", (), (closed.group,)
        )
    groups = tuple(dict.fromkeys(move.group for move in moves))
    parts = [f"on {group} by {listed([str(move) for move in moves if move.group == group], 8)}" for group in groups]
    what = "The way to every platform with room" if reaches_taken else "Its sequence"
    trains = tuple(dict.fromkeys(train for move in moves for train in move.trains))
    return Finding(Cause.SEQUENCE, f"{what} is blocked {', and '.join(parts)}.", trains, groups)


def _no_platform(taken: dict[str, list[TrackUse]], host: str | None) -> Finding:
    trains = tuple(use.train for uses in taken.values() for use in uses if use.train)
    what = "There is no room beside the rest of its joint" if host else "No platform that it may use has room"
    return Finding(Cause.PLATFORM, f"{what}: {listed([holders(*each) for each in taken.items()])}.", trains, (*taken,))
