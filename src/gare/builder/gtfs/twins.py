"""Trips that are one train: coupled portions, and a train that is published twice or by two operators."""

from collections.abc import Iterable

from gare.builder.gtfs.calls import TripCall
from gare.builder.gtfs.trips import has_digit
from gare.builder.station import MINUTE
from gare.builder.traffic import folded

ROUNDING = MINUTE  # by which two accounts of one time may differ
# For how long two trips must keep the same times, so as not to be two trains side by side.
TOGETHER, TOGETHER_FROM_TWO_STOPS = 5 * MINUTE, 15 * MINUTE

Twins = list[TripCall]


def twins_among(calls: Iterable[TripCall]) -> list[Twins]:
    """Each call is in one group, mostly alone. The groups are in time order."""
    groups: list[Twins] = []
    recent: list[Twins] = []
    for call in sorted(calls, key=lambda call: (call.instant, not call.arrives)):
        recent = [group for group in recent if call.instant - group[0].instant <= ROUNDING]
        if group := next((group for group in recent if _is_same_train(group[0], call)), None):
            group.append(call)
        else:
            groups.append([call])
            recent.append(groups[-1])
    return groups


def _is_same_train(one: TripCall, other: TripCall) -> bool:
    if one.arrives != other.arrives or one.run.mode != other.run.mode or one.run.trip is other.run.trip:
        return False
    ours, theirs = one.beyond(), other.beyond()
    shared = [
        (at, their_at, abs(instant - one.instant))
        for at, (stop, instant) in enumerate(ours)
        for their_at, (their_stop, their_instant) in enumerate(theirs)
        if abs(instant - their_instant) <= ROUNDING and stop.is_at(their_stop)
    ]
    if not shared or all(shared[0][:2]):  # the next stop of one of them must be the other's too
        return False
    name = folded(one.run.trip.name)
    if has_digit(name) and name == folded(other.run.trip.name) and not one.run.is_repeated:
        return True
    if abs(one.instant - other.instant) == ROUNDING or len({one.platform, other.platform} - {""}) > 1:
        return False
    if one.run.file == other.run.file and one.halt.stop is not other.halt.stop:
        return shared[-1][2] >= TOGETHER_FROM_TWO_STOPS
    return shared[-1][2] >= TOGETHER or len(shared) >= max(len(ours), len(theirs))
