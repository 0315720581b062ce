"""A day that has gone wrong: what the changes themselves force is no violation, and a failed unit does not move."""

from collections.abc import Iterator

from gare.checker.replay import Replay
from gare.checker.verdict import Violation
from gare.checker.visits import LocatedStay
from gare.io.times import format_period, format_time
from gare.model import ImposedStay, Kind

BEFORE_ALL = -1  # when an initial train set off


def set_off(replay: Replay, leg: LocatedStay) -> int:
    """When the move began that leads to a stay, or that a crossing is part of."""
    visit = replay.visits[leg.train]
    if leg is visit.start_leg:
        return BEFORE_ALL
    first = visit.legs.index(leg)
    while first and visit.legs[first - 1].resource.kind is Kind.TRACK_GROUP:
        first -= 1
    return visit.legs[first].enter.time


def is_caught(replay: Replay, leg: LocatedStay) -> bool:
    """D1: a stay has no limit if the train set off for it before a change struck, and is there until near then."""
    disruption = replay.instance.disruption
    return disruption is not None and leg.exit.time >= disruption.caught_from(set_off(replay, leg))


def is_spared(replay: Replay, leg: LocatedStay, use: ImposedStay) -> bool:
    """D2: nor is it barred by a closure, or another imposed use, that began after the train had set off."""
    return is_caught(replay, leg) and set_off(replay, leg) < use.begin


def failed_units(replay: Replay) -> Iterator[Violation]:
    """D4: a unit begins no move while it is out of service."""
    for train, begin, end in replay.instance.disruption.failures if replay.instance.disruption else ():
        for leg in replay.visits[train].legs if train in replay.visits else ():
            if begin <= set_off(replay, leg) == leg.enter.time < end:
                when = format_period(begin, end)
                message = f"{train} sets off at {format_time(leg.enter.time)}, but is out of service from {when}"
                yield Violation.at(leg.enter, "D4", [train], message)


RULES = (failed_units,)
