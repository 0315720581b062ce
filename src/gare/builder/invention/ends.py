"""Which end of the station each neighbouring place lies at, as far as the trains that run through tell."""

from collections import Counter
from collections.abc import Mapping

from gare.builder.geometry import angle_between
from gare.builder.layout import OTHER_SIDE
from gare.builder.station import MINUTE
from gare.builder.traffic import Traffic, Turn, folded

# A train that leaves within the first angle of where it came from has reversed, and one beyond the second has not.
SAME_WAY, OPPOSITE = 45, 120
REVERSAL = 4 * MINUTE  # between the two, it has not if it stands for less than this


def ends_of(traffic: Traffic) -> dict[str, str]:
    """A or B by folded place; nothing for a terminal."""
    calls = [call for call in traffic.moves if call.places]
    bearings = {folded(call.places[0]): call.direction for call in reversed(calls) if call.direction is not None}
    turns = (turn for turn in (*traffic.turns, *traffic.passes) if _runs_through(turn))
    counts = Counter((folded(turn.arrival.places[0]), folded(turn.departure.places[0])) for turn in turns)
    opposite = [pair for (one, other), _ in counts.most_common() for pair in ((one, other), (other, one))]
    if not opposite:
        return {}
    ends = {opposite[0][0]: "A"}
    left = dict.fromkeys(folded(call.places[0]) for call in calls)
    while left := {place: None for place in left if place not in ends}:
        if pair := next((pair for pair in opposite if pair[0] in ends and pair[1] not in ends), None):
            ends[pair[1]] = OTHER_SIDE[ends[pair[0]]]
        else:
            place = next(iter(left))
            ends[place] = ends[min(ends, key=lambda other: _angle(bearings, place, other))]
    return ends


def _runs_through(turn: Turn) -> bool:
    arrival, departure, is_through = turn
    if not (is_through and arrival.places and departure.places):
        return False
    if folded(arrival.places[0]) == folded(departure.places[0]):
        return False
    if arrival.direction is None or departure.direction is None:
        return True
    least = SAME_WAY if departure.time - arrival.time < REVERSAL else OPPOSITE
    return angle_between(arrival.direction, departure.direction) > least


def _angle(bearings: Mapping[str, int], one: str, other: str) -> float:
    return angle_between(bearings[one], bearings[other]) if one in bearings and other in bearings else 180
