"""Which end of the station each neighbouring place lies at, as far as the trains that run through tell."""

from collections import Counter
from collections.abc import Mapping

from gare.builder.layout import OTHER_SIDE
from gare.builder.traffic import Traffic

SAME_WAY = 45  # degrees: a train that leaves this near to where it came from has reversed


def ends_of(traffic: Traffic) -> dict[str, str]:
    """A or B by place; nothing for a terminal."""
    bearings = traffic.bearings
    pairs = (
        (turn.arrival.places[0], turn.departure.places[0])
        for turn in traffic.turns
        if turn.through and turn.arrival.places and turn.departure.places
    )
    counts = Counter(pair for pair in pairs if pair[0] != pair[1] and _angle(bearings, *pair) > SAME_WAY)
    opposite = [pair for (one, other), _ in counts.most_common() for pair in ((one, other), (other, one))]
    if not opposite:
        return {}
    ends = {opposite[0][0]: "A"}
    left = dict.fromkeys(call.places[0] for call in traffic.calls if call.places)
    while left := {place: None for place in left if place not in ends}:
        if pair := next((pair for pair in opposite if pair[0] in ends and pair[1] not in ends), None):
            ends[pair[1]] = OTHER_SIDE[ends[pair[0]]]
        else:
            place = next(iter(left))
            ends[place] = ends[min(ends, key=lambda other: _angle(bearings, place, other))]
    return ends


def _angle(bearings: Mapping[str, float], one: str, other: str) -> float:
    if one not in bearings or other not in bearings:
        return 180
    return abs((bearings[one] - bearings[other] + 180) % 360 - 180)
