"""The moves on the track groups, and the platforms that a call can reach in spite of them. Every path is followed."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from gare.checker.replay import Replay
from gare.io.times import format_period, format_time
from gare.model import Arrival, Departure, Gate, Instance, Kind, Resource, Running, ThroatRoute

Call = Arrival | Departure


class GroupMove(NamedTuple):
    time: int
    origin: Gate
    destination: Gate
    duration: int
    trains: tuple[str, ...] = ()  # none if it is imposed
    route: str = ""  # if it is the plan's, and its track group has a table
    closed: str = ""  # the period of the closure that it stands for, if it does

    @property
    def group(self) -> str:
        return self.origin.resource

    def __str__(self) -> str:
        who = "+".join(self.trains) or "an imposed move"
        way = self.route or f"{self.origin.label} to {self.destination.label}"
        return f"{who} ({way} at {format_time(self.time)})"


class CallCrossing(NamedTuple):
    """A call's crossing of one track group."""

    group: Resource
    time: int  # of its entry
    duration: int

    def gap(self, move: GroupMove, following: bool) -> int:
        """The least time between its entry and that of a move which it meets."""
        (_, first), (_, second) = sorted([(self.time, self.duration), (move.time, move.duration)])
        return self.group.headway + (max(0, first - second) if following else first)


def moves_by_group(instance: Instance, replay: Replay | None) -> dict[str, list[GroupMove]]:
    """The imposed moves and a plan's, one a convoy, in time order."""
    resources = instance.site.resources
    moves = set()
    for a, b, time in instance.imposed_moves:
        closure = instance.disruption and instance.disruption.closure_at(a.resource, time)
        period = format_period(closure.begin, closure.end) if closure else ""
        moves.add(GroupMove(time, a, b, resources[a.resource].travel_time, closed=period))
    for group, legs in replay.used(Kind.TRACK_GROUP) if replay else ():
        for leg in legs:
            if leg.way_in and leg.way_out:
                duration, route = (leg.route.travel_time, leg.route.id) if leg.route else (group.travel_time, "")
                moves.add(GroupMove(leg.enter.time, leg.way_in, leg.way_out, duration, leg.convoy_in, route))
    by_group = defaultdict(list)
    for move in sorted(moves):
        by_group[move.group].append(move)
    return by_group


class ThroatTraffic:
    """Where a method takes a `time`, the call is at its platform then."""

    def __init__(self, instance: Instance, replay: Replay | None) -> None:
        self.site = site = instance.site
        self.moves = moves_by_group(instance, replay)
        self.gates: dict[str, list[Gate]] = defaultdict(list)
        for gate in site.gates:
            self.gates[gate.resource].append(gate)
        self.routes_by_ends = site.routes_by_ends()
        self.routes: dict[str, list[ThroatRoute]] = {}
        for route in site.routes.values():
            self.routes.setdefault(route.origin.resource, []).append(route)
        self.durations = {
            name: sorted({route.travel_time for route in self.routes.get(name, ())} or [group.travel_time])
            for name, group in site.resources.items()
        }

    def timings(self, call: Call, time: int) -> Iterator[list[CallCrossing]]:
        """Its passages from the boundary inwards, for each choice among the routes' times."""
        names, arriving = self.site.sequences[call.sequence], isinstance(call, Arrival)
        for durations in product(*(self.durations[name] for name in names)):
            entry, passages = time - arriving * sum(durations), []
            for name, duration in zip(names, durations, strict=True):
                passages.append(CallCrossing(self.site.resources[name], entry, duration))
                entry += duration
            yield passages if arriving else passages[::-1]

    def moves_near(self, call: Call, time: int, hold: int = 0) -> Iterator[tuple[GroupMove, CallCrossing]]:
        """Those that may conflict with a passage, were it held by up to `hold`."""
        for passage in dict.fromkeys(passage for timing in self.timings(call, time) for passage in timing):
            group = passage.group
            moves = self.moves.get(group.id, [])
            span = max(group.travel_time, self.durations[group.id][-1]) + group.headway
            ends = passage.time - span + 1, passage.time + hold + span
            first, last = (bisect_left(moves, at, key=lambda move: move.time) for at in ends)
            yield from ((move, passage) for move in moves[first:last])

    def reach(self, call: Call, time: int, moves: Sequence[GroupMove]) -> set[str]:
        """The platforms that some path links to the call's line in spite of these moves."""
        reached: set[Gate] = set()
        for timing in self.timings(call, time):
            outermost = self.gates[timing[0].group.id]
            gates = {g for g in outermost if self.site.gates[g] is None and self.site.is_on_line(g, call.sequence)}
            for passage in timing:
                own = [move for move in moves if move.group == passage.group.id]
                beyond = (self.site.gates[gate] for gate in self._across(call, passage, gates, own))
                gates = {gate for gate in beyond if gate}
            reached |= gates
        return {gate.resource for gate in reached if self.site.resources[gate.resource].kind is Kind.PLATFORM}

    def blockers(self, call: Call, time: int, moves: list[GroupMove], platforms: set[str]) -> list[GroupMove]:
        """Moves that together shut the way and of which none can be spared; on one track group if that is enough."""
        for passage in next(self.timings(call, time)):
            own = [move for move in moves if move.group == passage.group.id]
            if not self.reach(call, time, own) & platforms:
                moves = own
                break
        for move in list(moves):
            others = [other for other in moves if other is not move]
            if not self.reach(call, time, others) & platforms:
                moves = others
        return sorted(moves)

    def _across(self, call: Call, passage: CallCrossing, outer: set[Gate], moves: list[GroupMove]) -> Iterator[Gate]:
        """The gates on the inner side that are open from any of these on the outer."""
        name, arriving = passage.group.id, isinstance(call, Arrival)
        at_outer, at_inner = (Running.IN, Running.OUT) if arriving else (Running.OUT, Running.IN)
        outer = {gate for gate in outer if gate.resource == name and self.site.allows(gate, at_outer)}
        for route in self.routes.get(name, ()):
            near, far = (route.origin, route.destination) if arriving else (route.destination, route.origin)
            if near in outer and route.travel_time == passage.duration and self.site.allows(far, at_inner):
                if not any(self._conflicts(route, passage, move) for move in moves):
                    yield far
        for side, low, high in () if name in self.routes else {_channel(passage, g, arriving, moves) for g in outer}:
            between = (gate for gate in self.gates[name] if gate.side != side and low < gate.position < high)
            yield from (gate for gate in between if self.site.allows(gate, at_inner))

    def _conflicts(self, route: ThroatRoute, passage: CallCrossing, move: GroupMove) -> bool:
        """Rule O1. An imposed move locks every route between its gates, and meets what the gates' order says too."""
        if abs(move.time - passage.time) >= passage.gap(move, move.origin.side == route.origin.side):
            return False
        if move.route:
            return route.meets(self.site.routes[move.route])
        (a, b), (other_a, other_b) = sorted((route.origin, route.destination)), sorted((move.origin, move.destination))
        crosses = (a.position - other_a.position) * (b.position - other_b.position) <= 0
        return crosses or any(map(route.meets, self.routes_by_ends.get((move.origin, move.destination), ())))


def _channel(passage: CallCrossing, gate: Gate, arriving: bool, moves: list[GroupMove]) -> tuple[str, float, float]:
    """Rule 4.3.11: from a gate on the outer side, the free gates on the other lie strictly between two positions."""
    low, high = -math.inf, math.inf
    for move in moves:
        inwards = move.origin.side == gate.side
        if abs(move.time - passage.time) < passage.group.headway + (0 if inwards == arriving else passage.duration):
            outer, inner = (move.origin, move.destination) if inwards else (move.destination, move.origin)
            if outer.position <= gate.position:
                low = max(low, inner.position)
            if outer.position >= gate.position:
                high = min(high, inner.position)
    return gate.side, low, high
