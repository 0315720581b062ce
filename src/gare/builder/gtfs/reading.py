"""From feeds, a station and some days to their traffic."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, date, timedelta
from pathlib import Path

from gare.builder.geometry import angle_between
from gare.builder.gtfs.calls import TripCall
from gare.builder.gtfs.choice import choose, unknown
from gare.builder.gtfs.clock import StationClock
from gare.builder.gtfs.naming import Distinctions, train_name, without_namesakes
from gare.builder.gtfs.routes import ALL, NONE
from gare.builder.gtfs.source import FeedSource
from gare.builder.gtfs.twins import Twins, twins_among
from gare.builder.station import MINUTE
from gare.builder.traffic import TimetabledCall, Traffic, Turn, folded, some
from gare.errors import Fault, InputError
from gare.io.bulk import collector_paused
from gare.io.faults import shown
from gare.io.text import composed
from gare.model import DAY

# A train goes on under another trip if it leaves so far round from where it came, and so soon.
ONWARD, SOON = 120, 30 * MINUTE


@collector_paused()
def read_gtfs(
    paths: Sequence[Path], stops: Sequence[str], first: date, days: int, as_rail: Sequence[str] = ()
) -> Traffic:
    """`as_rail` says which routes of other types are trains: `all`, `none`, or their names."""
    wanted = list(dict.fromkeys(composed(stop).strip() for stop in stops))
    sources = [FeedSource(path, wanted) for path in dict.fromkeys(paths)]
    _ensure_known(sources, wanted)
    for source in sources:
        source.find_trips(first, days)
    by_feed = {source.feed: source for source in sources}
    matches = choose([each for one in sources for each in one.matches], lambda each: by_feed[each.feed].rank(each))
    zones = [*(source.choose(matches) for source in sources), *(source.zone for source in sources)]
    clock = StationClock(first, days, next(filter(None, zones), UTC))
    for source in sources:
        source.read_calls(clock, as_rail)
    name = matches[0].stations[0].name
    period = str(first) if days == 1 else f"{first} to {first + timedelta(days - 1)}"
    _ensure_trains(sources, name, period, as_rail)

    groups = twins_among(call for source in sources for call in source.calls)
    times = clock.times(call.instant for twins in groups for call in twins)
    distinctions = Distinctions(call for twins in groups for call in twins)
    calls = without_namesakes([_timetabled(twins, times, distinctions) for twins in groups])
    call_of = {each: call for twins, call in zip(groups, calls, strict=True) for each in twins}
    passing = _passing(sources, groups, call_of)
    calls.sort(key=lambda call: call.time)
    places = {call: at for at, call in enumerate(calls)}
    turns = sorted(_turns(sources, call_of), key=lambda turn: (places[turn.arrival], places[turn.departure]))
    late = sum(time != clock.time(instant) for instant, time in times.items())
    return Traffic(
        title=f"{name}, {period}",
        calls=tuple(call for call in calls if call not in passing),
        turns=tuple(turn for turn in turns if turn.arrival not in passing),
        passes=tuple(turn for turn in turns if turn.arrival in passing),
        days=days,
        station=name,
        first=first,
        assumed=tuple(_assumed(sources, groups, late)),
        warnings=tuple(warning for source in sources for warning in _warnings(source, name, period)),
    )


def _ensure_known(sources: list[FeedSource], wanted: list[str]) -> None:
    found = {match.wanted for source in sources for match in source.matches}
    lacking = [each for each in wanted if each not in found]
    if faults := [unknown(one.feed, one.stops, lacking or wanted) for one in sources if lacking or not one.matches]:
        raise InputError(*faults)


def _ensure_trains(sources: list[FeedSource], name: str, period: str, as_rail: Sequence[str]) -> None:
    routes = [route for source in sources for route in source.routes]
    for answer in as_rail:
        if folded(answer) in (ALL, NONE) and len(set(map(folded, as_rail))) > 1:
            raise InputError(f"--as-rail {answer} cannot go with another --as-rail")
        if folded(answer) not in (ALL, NONE) and not any(route.is_called(answer) for route in routes):
            others = some((route.names[0] for route in routes if not route.mode), 30) or "none"
            raise InputError(f"--as-rail: no route {shown(answer)} calls here; those not marked as rail are: {others}")
    if not any(source.calls for source in sources):
        others = some(str(route) for source in sources for route in source.left_out)
        only = f", only {others}; if those are trains, give --as-rail {ALL}" if others else ""
        dropped = [fault for source in sources for fault in source.dropped]
        raise InputError(
            Fault(f"no train calls at {shown(name)} on {period}{only}", str(sources[0].feed.path)), *dropped[:3]
        )


def _timetabled(twins: Twins, times: Mapping[int, int], distinctions: Distinctions) -> TimetabledCall:
    """Where the accounts of a train differ, it has the longest stay and the longest trip."""
    call = twins[0]
    time = times[(call if call.arrives else twins[-1]).instant]
    day = min(call.run.day, time // DAY)  # in a zone behind the agency's, it may call on the eve of its day
    return TimetabledCall(
        arrives=call.arrives,
        train=train_name(twins, time - max(0, day) * DAY),
        day=day,
        time=time,
        source=Fault("", call.run.file, call.halt.line),
        services=distinctions.services_of(twins),
        places=distinctions.places_of(twins),
        platform=distinctions.platform_of(twins),
        km=max(each.km for each in twins),
        seconds=max(each.seconds for each in twins),
        mode=call.run.mode,
        bearing=call.bearing,
        heading=call.heading,
    )


def _passing(
    sources: list[FeedSource], groups: list[Twins], call_of: Mapping[TripCall, TimetabledCall]
) -> set[TimetabledCall]:
    """A train passes unless any of its portions stops. Portions that part or meet here must stop too."""
    passing = {call_of[twins[0]] for twins in groups if all(call.passes for call in twins)}
    pairs = {(call_of[one], call_of[other]) for source in sources for one, other, _ in source.continuations}
    counts = Counter(call for pair in pairs for call in pair)
    return {call for pair in pairs if all(each in passing and counts[each] == 1 for each in pair) for call in pair}


def _turns(sources: list[FeedSource], call_of: Mapping[TripCall, TimetabledCall]) -> list[Turn]:
    through: dict[tuple[TimetabledCall, TimetabledCall], bool] = {}
    for source in sources:
        for one, other, is_through in source.continuations:
            pair = call_of[one], call_of[other]
            through[pair] = through.get(pair, False) or is_through or _goes_on(*pair)
    return [Turn(*pair, through[pair]) for pair in through]


def _goes_on(arrival: TimetabledCall, departure: TimetabledCall) -> bool:
    if arrival.train == departure.train or arrival.direction is None or departure.direction is None:
        return arrival.train == departure.train
    return angle_between(arrival.direction, departure.direction) > ONWARD and departure.time - arrival.time <= SOON


def _assumed(sources: list[FeedSource], groups: list[Twins], late: int) -> Iterator[str]:
    calls = [call for source in sources for call in source.calls]
    if count := sum(twins[0].run.day < 0 for twins in groups):
        yield f"Arrivals and departures of earlier days of service that fall after the first midnight: {count:,}."
    if merged := [twins for twins in groups if twins[1:]]:
        trips = " and ".join(shown(call.run.trip.id) for call in merged[0][:4])
        yield f"Trips that run together, as {trips} do, are one train. Such arrivals and departures: {len(merged):,}."
    if count := sum(call.halt.arrival is None and call.halt.departure is None for call in calls):
        yield f"The feed leaves {count:,} times blank; they are worked out from the stops on either side."
    if any(call.run.is_repeated for call in calls):
        yield "Trips given by frequency run at exactly their headway."
    if any(source.has_numbers_in_ids for source in sources):
        yield "Where trip_short_name has no number, trip_id is taken for the train's."
    if late:
        yield f"The clocks go back, so the next times ({late:,}) are up to an hour late, which keeps them in order."


def _warnings(source: FeedSource, name: str, period: str) -> Iterator[str]:
    yield from source.feed.warnings.values()
    if source.dropped:
        yield f"{source.dropped[0]} (trips left out that may call here: {len(source.dropped):,})"
    if source.left_out:
        yield f"these routes call at {name} but are not rail, and are left out: {some(map(str, source.left_out))}"
    if not source.calls:
        yield f"{source.feed.path}: none of its trains calls at {name} on {period}"
