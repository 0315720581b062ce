"""4.3.11: conflicts between moves on a track group."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from gare.checker.convoys import written
from gare.checker.replay import Replay
from gare.checker.verdict import Violation
from gare.checker.visits import Leg
from gare.io.times import format_duration, format_time
from gare.model import Gate, Kind, Resource

MAX_PER_MOVE = 20  # or a plan with every train in one second would have the square of their number


class _Move(NamedTuple):
    time: int
    origin: Gate
    destination: Gate
    leg: Leg | None  # None for an imposed move

    @property
    def trains(self) -> tuple[str, ...]:
        return self.leg.convoy_in if self.leg else ()

    def __str__(self) -> str:
        who = written(self.trains) or "an imposed move"
        return f"{who} ({self.origin.label} to {self.destination.label} at {format_time(self.time)})"


def headways(replay: Replay) -> Iterator[Violation]:
    """4.3.11: moves whose paths meet are hwTime apart, or trTime + hwTime in opposite directions."""
    imposed = defaultdict(list)
    for origin, destination, time in sorted(replay.instance.imposed_moves, key=lambda move: move.time):
        imposed[origin.resource].append(_Move(time, origin, destination, None))
    for group, legs in replay.used(Kind.TRACK_GROUP):
        reach = group.travel_time + group.headway
        own, foreign = _moves(legs), imposed[group.id]
        own_times, foreign_times = [move.time for move in own], [move.time for move in foreign]
        for place, move in enumerate(own):
            since, until = move.time - reach + 1, move.time + reach
            near: Iterator[_Move] = map(own.__getitem__, range(bisect_left(own_times, since), place))
            if foreign:
                near = chain(near, foreign[bisect_left(foreign_times, since) : bisect_left(foreign_times, until)])
            told = 0
            for other in near:
                if abs(move.time - other.time) < _gap(group, move, other):
                    yield _conflict(group, move, other)
                    if (told := told + 1) == MAX_PER_MOVE:
                        break


RULES = (headways,)


def _moves(legs: list[Leg]) -> list[_Move]:
    """One move a convoy, in time order."""
    moves = {
        (leg.enter.time, leg.convoy_in, leg.way_in, leg.way_out): _Move(leg.enter.time, leg.way_in, leg.way_out, leg)
        for leg in legs
        if leg.way_in and leg.way_out and leg.way_in.side != leg.way_out.side
    }
    return sorted(moves.values(), key=lambda move: move.time)


def _gap(group: Resource, one: _Move, other: _Move) -> int:
    """The least time between the entries of two moves."""
    same_way = one.origin.side == other.origin.side
    by_origin, by_destination = (other.origin, other.destination) if same_way else (other.destination, other.origin)
    if (one.origin.position - by_origin.position) * (one.destination.position - by_destination.position) > 0:
        return 0
    return group.headway if same_way else group.travel_time + group.headway


def _conflict(group: Resource, move: _Move, other: _Move) -> Violation:
    assert move.leg
    way = "in the same direction" if move.origin.side == other.origin.side else "in opposite directions"
    apart, needed = format_duration(abs(move.time - other.time)), format_duration(_gap(group, move, other))
    message = f"{move} and {other} meet on {group.id} {way}, {apart} apart; they need {needed}"
    return Violation.at(move.leg.enter, "4.3.11", move.trains + other.trains, message)
