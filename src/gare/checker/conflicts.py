"""4.3.11 and O1: conflicts between moves on a track group."""

from bisect import bisect, bisect_left
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from operator import attrgetter

from gare.checker.convoys import written
from gare.checker.disruption import set_off
from gare.checker.replay import Replay
from gare.checker.verdict import Violation
from gare.checker.visits import LocatedStay
from gare.io.times import format_duration, format_period, format_time
from gare.model import Gate, Kind, Outage, Resource, ThroatRoute

MAX_PER_MOVE = 20  # or a plan with every train in one second would have the square of their number


class GroupPassage:
    """A convoy's crossing. It uses the gate `a` on side A and the gate `b` on side B."""

    __slots__ = ("a", "b", "destination", "leg", "origin", "route", "side", "time")

    def __init__(
        self, time: int, origin: Gate, destination: Gate, leg: LocatedStay | None, route: ThroatRoute | None = None
    ) -> None:
        self.time, self.origin, self.destination = time, origin, destination
        self.leg = leg  # None for an imposed move
        self.route = route
        self.side = origin.side  # of entry
        first, last = origin.position, destination.position
        self.a, self.b = (first, last) if self.side == "A" else (last, first)

    @property
    def trains(self) -> tuple[str, ...]:
        return self.leg.convoy_in if self.leg else ()

    def __str__(self) -> str:
        who = written(self.trains) or "an imposed move"
        way = f"by {self.route.id}" if self.route else f"{self.origin.label} to {self.destination.label}"
        return f"{who} ({way} at {format_time(self.time)})"


def headways(replay: Replay) -> Iterator[Violation]:
    """4.3.11: moves whose paths meet are hwTime apart, or trTime + hwTime in opposite directions."""
    imposed, routed = imposed_passages(replay), replay.instance.site.routed_groups()
    for group, legs in replay.used(Kind.TRACK_GROUP):
        if group.id in routed:
            continue
        for move, near in _neighbours(passages_of(legs), imposed[group.id], group.travel_time + group.headway):
            told = 0
            for other in near:
                meet = (move.a - other.a) * (move.b - other.b) <= 0
                if meet and abs(move.time - other.time) < (gap := _gap(group, move, other)):
                    if _may_finish(replay, move, other):
                        continue
                    yield _conflict(replay, "4.3.11", group, move, other, gap)
                    if (told := told + 1) == MAX_PER_MOVE:
                        break


def route_headways(replay: Replay) -> Iterator[Violation]:
    """O1: moves whose routes share a section or an end keep those same times."""
    site = replay.instance.site
    imposed, routes = imposed_passages(replay), site.routes_by_ends()
    for group in (site.resources[name] for name in sorted(site.routed_groups())):
        own = [move for move in passages_of(replay.legs.get(group.id, [])) if move.route]
        longest = max((_crossing_time(group, move) for move in own), default=0)
        for move, near in _neighbours(own, imposed[group.id], max(longest, group.travel_time) + group.headway):
            met = (other for other in near if are_too_near(group, move, other, routes))
            for other in islice((other for other in met if not _may_finish(replay, move, other)), MAX_PER_MOVE):
                yield _conflict(replay, "O1", group, move, other, _route_gap(group, move, other))


RULES = (headways, route_headways)


def imposed_passages(replay: Replay) -> dict[str, list[GroupPassage]]:
    imposed = defaultdict(list)
    for origin, destination, time in sorted(replay.instance.imposed_moves, key=lambda move: move.time):
        imposed[origin.resource].append(GroupPassage(time, origin, destination, None))
    return imposed


def passages_of(legs: list[LocatedStay]) -> list[GroupPassage]:
    """One move a convoy, in time order."""
    convoys = {(leg.enter.time, leg.convoy_in, leg.way_in, leg.way_out): leg for leg in legs}
    moves = [
        GroupPassage(time, way_in, way_out, leg, leg.route)
        for (time, _, way_in, way_out), leg in convoys.items()
        if way_in and way_out and way_in.side != way_out.side
    ]
    return sorted(moves, key=attrgetter("time"))


def _neighbours(
    own: list[GroupPassage], imposed: list[GroupPassage], reach: int
) -> Iterator[tuple[GroupPassage, Iterable[GroupPassage]]]:
    """Each of the plan's moves, with its earlier ones and the imposed ones that are less than `reach` off."""
    times = [move.time for move in imposed]
    earlier: deque[GroupPassage] = deque()
    for move in own:
        while earlier and earlier[0].time <= move.time - reach:
            earlier.popleft()
        if imposed:
            yield (
                move,
                chain(earlier, imposed[bisect(times, move.time - reach) : bisect_left(times, move.time + reach)]),
            )
        elif earlier:
            yield move, earlier
        earlier.append(move)


def _gap(group: Resource, one: GroupPassage, other: GroupPassage) -> int:
    """The least time between the entries of two moves whose paths meet."""
    return group.headway if one.side == other.side else group.travel_time + group.headway


def are_too_near(
    group: Resource, move: GroupPassage, other: GroupPassage, routes: Mapping[tuple[Gate, Gate], list[ThroatRoute]]
) -> bool:
    """An imposed move names no route. It locks all that join its gates, and meets what the gates' order says too."""
    if move.route and other.route:
        meet = move.route.meets(other.route)
    else:
        locked = routes.get((other.origin, other.destination), ())
        meet = move.route is not None and any(map(move.route.meets, locked))
        meet = meet or (move.a - other.a) * (move.b - other.b) <= 0
    return meet and abs(move.time - other.time) < _route_gap(group, move, other)


def _route_gap(group: Resource, one: GroupPassage, other: GroupPassage) -> int:
    """As `_gap`, by the routes' own times. A quicker move must also leave a headway after the one that it follows."""
    pair = sorted((one, other), key=lambda move: (move.time, _crossing_time(group, move)))
    first, second = (_crossing_time(group, move) for move in pair)
    return group.headway + (max(0, first - second) if one.side == other.side else first)


def _crossing_time(group: Resource, move: GroupPassage) -> int:
    return move.route.travel_time if move.route else group.travel_time


def _closure_of(replay: Replay, move: GroupPassage) -> Outage | None:
    """The one that an imposed move stands for, if any."""
    disruption = replay.instance.disruption
    return disruption.closure_at(move.origin.resource, move.time) if disruption and not move.leg else None


def _may_finish(replay: Replay, move: GroupPassage, other: GroupPassage) -> bool:
    """D3: no train can stop on a track group, so a move that began before one closed goes on."""
    assert move.leg
    closure = _closure_of(replay, other)
    return closure is not None and set_off(replay, move.leg) < closure.begin


def _conflict(
    replay: Replay, rule: str, group: Resource, move: GroupPassage, other: GroupPassage, gap: int
) -> Violation:
    assert move.leg
    if closure := _closure_of(replay, other):
        message = f"{move} crosses {group.id}, which is closed from {format_period(closure.begin, closure.end)}"
        return Violation.at(move.leg.enter, rule, move.trains, message)
    way = "in the same direction" if move.side == other.side else "in opposite directions"
    apart, needed = format_duration(abs(move.time - other.time)), format_duration(gap)
    message = f"{move} and {other} meet on {group.id} {way}, {apart} apart; they need {needed}"
    return Violation.at(move.leg.enter, rule, move.trains + other.trains, message)
