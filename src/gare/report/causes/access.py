"""Between the boundary and a platform: the part of a route whose times are fixed.

Every gate path is followed, so an obstacle found among the imposed uses alone holds in any plan.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from gare.checker.replay import Replay
from gare.io.times import format_time
from gare.model import Arrival, Departure, Gate, Instance, Kind, Resource
from gare.report.causes.findings import Cause, Finding, either, listed

Call = Arrival | Departure


class GroupMove(NamedTuple):
    time: int
    origin: Gate
    destination: Gate
    trains: tuple[str, ...] = ()  # none if it is imposed

    @property
    def group(self) -> str:
        return self.origin.resource

    def __str__(self) -> str:
        who = "+".join(self.trains) or "an imposed move"
        return f"{who} ({self.origin.label} to {self.destination.label} at {format_time(self.time)})"


class TrackUse(NamedTuple):
    begin: int
    end: int
    length: float
    train: str | None = None  # None for a closure


def moves_by_group(instance: Instance, replay: Replay | None) -> dict[str, list[GroupMove]]:
    """The imposed moves and a plan's, one a convoy, in time order."""
    moves = {GroupMove(time, origin, destination) for origin, destination, time in instance.imposed_moves}
    for _, legs in replay.used(Kind.TRACK_GROUP) if replay else ():
        moves |= {GroupMove(x.enter.time, x.way_in, x.way_out, x.convoy_in) for x in legs if x.way_in and x.way_out}
    by_group = defaultdict(list)
    for move in sorted(moves):
        by_group[move.group].append(move)
    return by_group


class Access:
    """The site under its imposed uses and, if one is given, a feasible plan."""

    def __init__(self, instance: Instance, replay: Replay | None = None) -> None:
        self.instance = instance
        self.site = instance.site
        self.moves = moves_by_group(instance, replay)
        self.gates: dict[str, list[Gate]] = defaultdict(list)
        for gate in self.site.gates:
            self.gates[gate.resource].append(gate)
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
        if isinstance(call, Arrival) and (start := min(time for _, time in self._crossings(call))) < 0:
            return Finding(Cause.HORIZON, f"Its sequence would begin at {format_time(start)}, before the horizon.")
        groups = [self.site.resources[name] for name in self.site.sequences[call.sequence]]
        admitted = [name for name in categories if all(name in group.categories for group in groups)]
        lengths = {
            platform: length
            for platform in ([host] if host else sorted(self._reach(call, [])))
            if (length := self._shortest(self.site.resources[platform], admitted)) is not None
        }
        if not lengths:
            where = f"{host}, where its joint stands, is not a" if host else f"Sequence {call.sequence} leads to no"
            return Finding(Cause.PLATFORM, f"{where} platform for a train of category {either(categories)}.")
        taken = {name: uses for name, length in lengths.items() if (uses := self._crowd(call, name, length))}
        if len(taken) == len(lengths):
            return _no_platform(taken, host)
        free, near = lengths.keys() - taken.keys(), self._moves_near(call)
        if host or not near or self._reach(call, near) & free:
            return None
        return _blocked(self._blockers(call, near, free), bool(self._reach(call, near) & taken.keys()))

    def _shortest(self, platform: Resource, categories: Sequence[str]) -> int | None:
        lengths = (self.instance.categories[name].length for name in categories if name in platform.categories)
        return min((length for length in lengths if length <= (platform.length or 0)), default=None)

    def _crowd(self, call: Call, platform: str, length: int) -> list[TrackUse]:
        """Those who leave no room at some instant of the shortest stay that the call allows."""
        parameters = self.instance.parameters
        stay = max(parameters.min_stay, parameters.reversal_time if len(self.gates[platform]) == 1 else 0)
        if isinstance(call, Arrival):
            begin, end = call.time, min(call.time + stay, self.instance.horizon_end)
        else:
            begin, end = max(0, call.time - stay), call.time
        uses = [use for use in self.uses[platform] if use.begin < end and begin < use.end and begin < end]
        for instant in sorted({max(begin, use.begin) for use in uses}):
            present = [use for use in uses if use.begin <= instant < use.end]
            if length + sum(use.length for use in present) > (self.site.resources[platform].length or 0):
                return present
        return []

    def _crossings(self, call: Call) -> list[tuple[Resource, int]]:
        """The call's track groups from the boundary inwards, each with the instant at which the train enters it."""
        groups = [self.site.resources[name] for name in self.site.sequences[call.sequence]]
        arriving = isinstance(call, Arrival)
        time = call.time - arriving * sum(group.travel_time for group in groups)
        crossings = []
        for group in groups:
            crossings.append((group, time))
            time += group.travel_time
        return crossings if arriving else crossings[::-1]

    def _moves_near(self, call: Call) -> list[GroupMove]:
        """Those that may conflict with it, the furthest in time first."""
        near: dict[GroupMove, int] = {}
        for group, time in self._crossings(call):
            moves, span = self.moves.get(group.id, []), group.travel_time + group.headway
            first, last = (bisect_left(moves, at, key=lambda move: move.time) for at in (time - span + 1, time + span))
            near |= {move: abs(move.time - time) for move in moves[first:last]}
        return sorted(near, key=lambda move: -near[move])

    def _reach(self, call: Call, moves: Sequence[GroupMove]) -> set[str]:
        """The platforms that some gate path links to the boundary in spite of these moves."""
        crossings = self._crossings(call)
        entries = {gate for gate in self.gates[crossings[0][0].id] if self.site.gates[gate] is None}
        for group, time in crossings:
            own = [move for move in moves if move.group == group.id]
            channels = {_channel(call, group, time, gate, own) for gate in entries if gate.resource == group.id}
            entries = {
                neighbour
                for side, low, high in channels
                for gate in self.gates[group.id]
                if gate.side != side and low < gate.position < high and (neighbour := self.site.gates[gate])
            }
        return {gate.resource for gate in entries if self.site.resources[gate.resource].kind is Kind.PLATFORM}

    def _blockers(self, call: Call, moves: list[GroupMove], platforms: set[str]) -> list[GroupMove]:
        """Moves that together shut the way and of which none can be spared; on one track group if that is enough."""
        for group, _ in self._crossings(call):
            own = [move for move in moves if move.group == group.id]
            if not self._reach(call, own) & platforms:
                moves = own
                break
        for move in list(moves):
            others = [other for other in moves if other is not move]
            if not self._reach(call, others) & platforms:
                moves = others
        return sorted(moves)


def _channel(call: Call, group: Resource, time: int, gate: Gate, moves: list[GroupMove]) -> tuple[str, float, float]:
    """Rule 4.3.11: from a gate on the outer side, the free gates on the other lie strictly between two positions."""
    low, high = -math.inf, math.inf
    for move in moves:
        inwards = move.origin.side == gate.side
        following = inwards == isinstance(call, Arrival)
        if abs(move.time - time) < group.headway + (0 if following else group.travel_time):
            outer, inner = (move.origin, move.destination) if inwards else (move.destination, move.origin)
            if outer.position <= gate.position:
                low = max(low, inner.position)
            if outer.position >= gate.position:
                high = min(high, inner.position)
    return gate.side, low, high


def _blocked(moves: list[GroupMove], reaches_taken: bool) -> Finding:
    groups = tuple(dict.fromkeys(move.group for move in moves))
    parts = [f"on {group} by {listed([str(move) for move in moves if move.group == group], 8)}" for group in groups]
    what = "The way to every platform with room" if reaches_taken else "Its sequence"
    trains = tuple(dict.fromkeys(train for move in moves for train in move.trains))
    return Finding(Cause.SEQUENCE, f"{what} is blocked {', and '.join(parts)}.", trains, groups)


def _no_platform(taken: dict[str, list[TrackUse]], host: str | None) -> Finding:
    holders = {name: [use.train for use in uses if use.train] for name, uses in taken.items()}
    states = [f"{name} {f'holds {listed(trains)}' if trains else 'is closed'}" for name, trains in holders.items()]
    trains = tuple(train for trains in holders.values() for train in trains)
    what = "There is no room beside the rest of its joint" if host else "No platform that it may use has room"
    return Finding(Cause.PLATFORM, f"{what}: {listed(states)}.", trains, tuple(taken))
