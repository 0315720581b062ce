"""When a trip is where: its blank times, and its distances."""

from collections.abc import Mapping
from itertools import accumulate, pairwise
from typing import NamedTuple

from gare.builder.gtfs.trips import Halt, Trip
from gare.errors import Fault, InputError
from gare.io.faults import shown

_KM_IN_UNIT = (0.0003048, 0.001, 1.0, 1.609344)  # feet, metres, km and miles
_LONGEST_DETOUR = 2.0  # a line against the straight way from stop to stop


class Course(NamedTuple):
    """For each halt of a trip."""

    arrivals: list[int]
    departures: list[int]
    km: list[float]


def course_of(trip: Trip, file: str) -> Course:
    """Blank times are put between their neighbours, in proportion to distance."""
    halts, km = trip.halts, _km(trip.halts)
    timed = {
        row: (times[0], times[-1])
        for row, halt in enumerate(halts)
        if (times := [time for time in (halt.arrival, halt.departure) if time is not None])
    }
    _check(trip, timed, file)
    for before, after in pairwise(list(timed)):
        left, reached, span = timed[before][1], timed[after][0], km[after] - km[before]
        for row in range(before + 1, after):
            part = (km[row] - km[before]) / span if span else (row - before) / (after - before)
            time = round(left + (reached - left) * part)
            timed[row] = time, time
    return Course([timed[row][0] for row in range(len(halts))], [timed[row][1] for row in range(len(halts))], km)


def _check(trip: Trip, timed: Mapping[int, tuple[int, int]], file: str) -> None:
    def refuse(row: int, cause: str) -> None:
        raise InputError(Fault(f"trip {shown(trip.id)} {cause}", file, trip.halts[row].line))

    for row, (first, second) in enumerate(pairwise(trip.halts), 1):
        if first.sequence == second.sequence:
            refuse(row, f"has stop_sequence {first.sequence} on line {first.line} too")
    for row in (0, len(trip.halts) - 1):
        if row not in timed:
            refuse(row, "needs a time at its first and last stops")
    for (_, earlier), (row, later) in pairwise((row, time) for row, times in timed.items() for time in times):
        if later < earlier:
            refuse(row, "goes back in time; after midnight, write 24:05:00")


def _km(halts: list[Halt]) -> list[float]:
    """From the first halt. GTFS gives shape_dist_traveled no unit, so the straight lines between stops tell it."""
    points = [halt.stop.point for halt in halts]
    straight = list(accumulate((a.km_to(b) if a and b else 0.0 for a, b in pairwise(points)), initial=0.0))
    along = [halt.distance for halt in halts if halt.distance is not None]
    if len(along) == len(halts) and along == sorted(along) and straight[-1]:
        for unit in _KM_IN_UNIT:
            if 0.95 <= (along[-1] - along[0]) * unit / straight[-1] <= _LONGEST_DETOUR:
                return [(distance - along[0]) * unit for distance in along]
    return straight
