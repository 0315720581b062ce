"""Which trip the units of another go on as: by transfers.txt, or else by block_id, or else by the train's number."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import pairwise

from gare.builder.gtfs.calls import Continuation, TripCall
from gare.builder.gtfs.feed import Feed
from gare.builder.gtfs.trips import Trip, has_digit
from gare.builder.station import HOUR
from gare.errors import Fault, InputError
from gare.io.numbers import parse_whole
from gare.model import DAY

_IN_SEAT, _SAME_VEHICLE = 4, 5  # types of transfer


def continuations(
    feed: Feed, calls: Sequence[TripCall], trips: Iterable[Trip], calling: Container[str], stops: Container[str]
) -> list[Continuation]:
    """`trips` also has the others of their blocks, `calling` all that ever call, and `stops` the station's own."""
    by_trip: defaultdict[tuple[str, bool], list[TripCall]] = defaultdict(list)
    for call in calls:
        if not call.run.is_repeated and not call.passes:  # one vehicle cannot run all the repeats
            by_trip[call.run.trip.id, call.arrives].append(call)
    found, taken = list[Continuation](), set[TripCall]()
    for first, second, stop, is_through in _linked_trips(feed, {trip for trip, _ in by_trip}):
        arrivals, departures = by_trip[first, True], by_trip[second, False]
        found += _linked(arrivals, departures, stop in stops, is_through)
        if first not in calling or second not in calling:  # it goes on elsewhere, whatever its block says
            taken.update(call for call in (*arrivals, *departures) if call.is_end)
    ends = [call for same in by_trip.values() for call in same if call.is_end]
    for candidates in (_in_blocks(ends, trips), _under_one_number(ends)):
        taken.update(call for each in found for call in each[:2])
        found += (each for each in candidates if taken.isdisjoint(each[:2]))
    return found


def _linked_trips(feed: Feed, trips: set[str]) -> Iterator[tuple[str, str, str, bool]]:
    columns = ("from_trip_id", "to_trip_id", "from_stop_id")
    for table in feed.pieces("transfers", ("transfer_type",), columns):
        for line, kind, first, second, stop in zip(
            table.lines, *(table.cells[name] for name in ("transfer_type", *columns)), strict=True
        ):
            if first and second and (first in trips or second in trips):
                try:
                    number = parse_whole(kind or "0")
                except ValueError as error:
                    raise InputError(Fault(str(error), table.file, line, "transfer_type")) from None
                if number in (_IN_SEAT, _SAME_VEHICLE):
                    yield first, second, stop, number == _IN_SEAT


def _linked(
    arrivals: list[TripCall], departures: list[TripCall], is_here: bool, is_through: bool
) -> Iterator[Continuation]:
    """On the same day of service, or on the next if it has left by then.

    Where the row names this station, one of the two trips may run on: a portion is left behind, or is taken along.
    """
    for arrival in arrivals:
        for departure in departures:
            wait, days = departure.instant - arrival.instant, departure.run.day - arrival.run.day
            if days in (0, 1) and 0 <= wait < DAY and arrival.is_end + departure.is_end + is_here >= 2:
                yield Continuation(arrival, departure, is_through)
                break


def _in_blocks(ends: Iterable[TripCall], trips: Iterable[Trip]) -> Iterator[Continuation]:
    """A trip that ends here and the block's next, if that begins here."""
    calls = {(call.run.trip, call.run.day, call.arrives): call for call in ends}
    blocks: defaultdict[tuple[str, int], list[tuple[int, Trip]]] = defaultdict(list)
    for trip in trips:
        times = (time for halt in trip.halts for time in (halt.departure, halt.arrival) if time is not None)
        if trip.block and (start := next(times, None)) is not None:
            for day in trip.days:
                blocks[trip.block, day].append((start, trip))
    for (_, day), block in blocks.items():
        for (_, before), (_, after) in pairwise(sorted(block, key=lambda each: each[0])):
            arrival, departure = calls.get((before, day, True)), calls.get((after, day, False))
            if arrival and departure and 0 <= departure.instant - arrival.instant < DAY:
                yield Continuation(arrival, departure, False)


def _under_one_number(ends: Iterable[TripCall]) -> Iterator[Continuation]:
    """Some feeds cut a train in two where its route or its operator changes."""
    numbered: defaultdict[tuple[str, str, int], list[TripCall]] = defaultdict(list)
    for call in ends:
        if has_digit(call.run.trip.name):
            numbered[call.run.trip.name, call.run.mode, call.run.day].append(call)
    for same in numbered.values():
        if len(same) == 2 and same[0].arrives != same[1].arrives:
            departure, arrival = sorted(same, key=lambda call: call.arrives)
            if 0 <= departure.instant - arrival.instant < HOUR:
                yield Continuation(arrival, departure, True)
