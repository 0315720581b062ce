"""A plausible station for a traffic, when the user has described none."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, count, pairwise
from math import ceil

from gare.builder.consists import consists_of, needs_of
from gare.builder.ends import ends_of
from gare.builder.layout import ARRIVALS_PER_DEPOT, ARRIVALS_PER_SIDING, Approach, Depot, LaidTrackGroup, SiteBuilder
from gare.builder.platforms import name_for
from gare.builder.start import starting_units
from gare.builder.station import CROSSING, HEADWAY, MINUTE, PARAMETERS, ApproachLine, Station, StockType
from gare.builder.station_file import format_station
from gare.builder.station_file.values import format_span
from gare.builder.traffic import TimetabledCall, Traffic, folded, some
from gare.model import Kind

MODELS = {
    "Train": StockType("Train", 200),
    "Metro": StockType("Metro", 120, arrival_dwell=MINUTE, departure_dwell=3 * MINUTE, max_dwell=20 * MINUTE),
    "Tram": StockType("Tram", 40, arrival_dwell=MINUTE, departure_dwell=3 * MINUTE, max_dwell=20 * MINUTE),
}
UNIT_LENGTH = 80  # where the timetable counts units
MARGIN = 20  # metres of a track beyond its longest train
ROOM = 1.25  # platforms and yard places, for each that is taken at the busiest time
TIGHT_SHARE = 0.05  # of trains, that may follow the one before closer than the headway
BUSY = 10 * MINUTE
MOVES_PER_TRACK = 2  # in that time
MAX_TRACKS = 12
DWELL_COST = Fraction(1, 20)  # a tenth of SNCF's: the dwells are guesses, and must not outweigh the planned platforms

_WORDS = {Kind.SINGLE_TRACK: "Siding ", Kind.FACILITY: "Workshop ", Kind.YARD: "Yard ", Kind.TRACK_GROUP: "Depot "}
WARNING = "Results on an invented layout tell nothing of the real station."


def invent_station(traffic: Traffic, is_operating: bool = True) -> tuple[str, list[str]]:
    """The text of a station file, and what was assumed in it. The same traffic gives the same text."""
    invention = _Invention(traffic, is_operating)
    station = invention.station()
    assumed = list(invention.assumed(station))
    notes = [
        f"An INVENTED station for {traffic.title}. {WARNING}",
        "Correct it, and give it to gare build with --station. Lengths are in metres. What was assumed:",
        *(f"- {note}" for note in assumed),
    ]
    return format_station(station, notes), assumed


class _Invention:
    def __init__(self, traffic: Traffic, is_operating: bool) -> None:
        self.traffic = traffic
        self.is_operating = is_operating
        self.fleet = tuple(self._fleet())
        self.consists = consists_of(traffic, self.fleet)
        self.places = ends_of(traffic)
        self.ends = "AB" if self.places else "B"
        self.length = MARGIN + max(consist.stock.length * consist.units for consist in self.consists.values())
        self.builder = SiteBuilder(frozenset(stock.name for stock in self.fleet), _WORDS)
        self.named = sorted({name_for(call.platform) for call in traffic.calls if call.platform}, key=_natural)
        self.headway = min(_headway(self._calls_at(end)) for end in self.ends)

    def station(self) -> Station:
        suffix = {end: f" {end}" if self.places else "" for end in self.ends}
        throats = {end: self.builder.track_group(self._crossing(f"Throat{suffix[end]}")) for end in self.ends}
        for name in self._platforms():
            self.builder.platform(throats, self.length, name)
        depots, lines = self._depots(), []
        for end in self.ends:
            approach = [self._crossing(f"Approach{suffix[end]}")]
            # Two depots lie one at each end, or one on each hand of a terminal's line.
            right = depots.pop(0) if depots else None
            left = depots.pop(0) if depots and not self.places else None
            (group,) = self.builder.line(throats[end], end, approach, _tracks(self._calls_at(end)), left, right)
            towards = sorted(place for place in self.places if self.places[place] == end)
            lines.append(ApproachLine(f"Line{suffix[end]}", group, end, towards=tuple(towards)))
        site = self.builder.site({})
        parameters = replace(PARAMETERS, reversal_time=self._reversal_time(), dwell_cost=DWELL_COST)
        fleet = tuple(replace(stock, max_dwell=None) for stock in self.fleet) if self.is_operating else self.fleet
        return Station(site, tuple(lines), fleet, starting_units(site, self.traffic, self.consists), parameters)

    def _fleet(self) -> Iterator[StockType]:
        """A type for each that the timetable names, or for each mode of a feed."""
        calls, modes = self.traffic.calls, self.traffic.modes
        km = max(MODELS["Train"].max_km, 100 * ceil(max(call.km for call in calls) / 50))
        time = max(MODELS["Train"].max_time, 2 * max(call.seconds for call in calls))
        if not modes:
            length = UNIT_LENGTH if any(call.units for call in calls) else MODELS["Train"].length
            names = {folded(call.stock): call.stock for call in reversed(calls) if call.stock}
            yield from (StockType(name, length, max_km=km) for name in sorted(names.values()) or ["Train"])
        for mode in sorted(set(modes.values())):
            services = sorted(name for name in modes if modes[name] == mode) if len(set(modes.values())) > 1 else ()
            yield replace(MODELS[mode], services=tuple(services), max_km=km, max_time=time)

    def _end(self, call: TimetabledCall) -> str:
        return self.places.get(call.places[0], "B") if call.places else "B"

    def _calls_at(self, end: str) -> list[TimetabledCall]:
        return [call for call in self.traffic.calls if self._end(call) == end]

    def _crossing(self, name: str = "") -> LaidTrackGroup:
        return LaidTrackGroup(CROSSING, self.headway, name)

    def _platforms(self) -> list[str]:
        """Those that are named. If some trains have none, enough more for the busiest time."""
        names = list(self.named)
        if not all(call.platform for call in self.traffic.calls):
            wanted = max(2, ceil(ROOM * _most_at_once(self._platform_stays())))
            spare = (name for number in count(1) if (name := f"Platform {number}") not in self.named)
            names += (next(spare) for _ in range(wanted - len(names)))
        return sorted(names, key=_natural)

    def _platform_stays(self) -> Iterator[tuple[int, int]]:
        staying = set()
        for arrival, departure, through in self.traffic.turns:
            if through or departure.time - arrival.time <= self.consists[arrival].stock.usual_max_dwell:
                staying |= {arrival, departure}
                yield arrival.time - self.headway, departure.time + self.headway
        for call, consist in self.consists.items():
            if call not in staying:
                before, after = (0, consist.stock.arrival_dwell) if call.arrives else (consist.stock.departure_dwell, 0)
                yield call.time - before - self.headway, call.time + after + self.headway

    def _depots(self) -> list[Depot]:
        through = sum(turn.through for turn in self.traffic.turns)
        per_day = (sum(call.arrives for call in self.traffic.calls) - through) / self.traffic.days
        number = 2 if per_day > ARRIVALS_PER_DEPOT else 1
        standing = sum(need.at_most + need.spare for need in needs_of(self.traffic, self.consists).values())
        longest = max(consist.units for consist in self.consists.values())
        depot = Depot(
            access=Approach.FAN,
            fan=self._crossing(),
            leads=3,
            entrance="A",
            categories=self.builder.categories,
            places=ceil(ROOM * standing / number) + 2,
            yard_leads=3,
            sidings=[(self.length, longest)] * min(4, ceil(per_day / number / ARRIVALS_PER_SIDING)),
            facilities=[("D", self.length), ("T", self.length)],
        )
        entrances = "BA" if self.places else "AA"  # side A of everything faces the same way
        return [replace(depot, entrance=entrance) for entrance in entrances[:number]]

    def _reversal_time(self) -> int:
        """SNCF's, unless the timetable shows that trains reverse faster."""
        turns = (turn for turn in self.traffic.turns if self._end(turn.arrival) == self._end(turn.departure))
        quickest = min((turn.departure.time - turn.arrival.time for turn in turns), default=PARAMETERS.reversal_time)
        return min(PARAMETERS.reversal_time, max(PARAMETERS.min_stay, quickest))

    def assumed(self, station: Station) -> Iterator[str]:
        kinds = defaultdict(list)
        for resource in station.site.resources.values():
            kinds[resource.kind].append(resource)
        platforms, named = len(kinds[Kind.PLATFORM]), len(self.named)
        origin = "all" if named == platforms else str(named or "none")
        shape = "A through station" if self.places else "A terminal"
        yield f"{shape} with {platforms} platforms of {self.length} m, {origin} of them named by the timetable."
        tracks = " and ".join(str(_tracks(self._calls_at(end))) for end in self.ends)
        lines = f"A line at each end, of {tracks} tracks" if self.places else f"One line of {tracks} tracks"
        yield f"{lines}. Any track reaches any platform, with a headway of {format_span(self.headway)}."
        yield (
            f"Yard places: {sum(yard.capacity or 0 for yard in kinds[Kind.YARD])}. "
            f"Sidings: {len(kinds[Kind.SINGLE_TRACK])}. Workshops: {len(kinds[Kind.FACILITY])}. "
            f"Units at the start: {sum(standing.units for standing in station.start or ())}."
        )
        whole = "" if any(call.units for call in self.traffic.calls) else "Each train is one unit. "
        types = some(f"{stock.name} ({stock.length} m)" for stock in self.fleet)
        yield f"{whole}Types of unit: {types}. Any unit may run any service of its type."
        reversal = station.parameters.reversal_time
        quick = f", and trains reverse in {format_span(reversal)}" if reversal < PARAMETERS.reversal_time else ""
        usual = "Times are SNCF's" if self.is_operating else "Times and costs are SNCF's"
        yield f"{usual}, but dwells are guesses and so cost little{quick}."


def _headway(calls: Iterable[TimetabledCall]) -> int:
    """From a minute to the usual headway, as the trains in one direction follow each other."""
    times = sorted((call.arrives, call.time) for call in calls)
    gaps = sorted(later[1] - earlier[1] for earlier, later in pairwise(times) if earlier[0] == later[0])
    return min(HEADWAY, max(MINUTE, gaps[int(TIGHT_SHARE * len(gaps))] // 2)) if gaps else HEADWAY


def _tracks(calls: Iterable[TimetabledCall]) -> int:
    moves = _most_at_once((call.time, call.time + BUSY) for call in calls)
    return min(MAX_TRACKS, 2 * max(1, ceil(moves / MOVES_PER_TRACK / 2)))


def _most_at_once(periods: Iterable[tuple[int, int]]) -> int:
    steps = sorted(step for begin, end in periods for step in ((begin, 1), (end, -1)))
    return max(accumulate((change for _, change in steps), initial=0))


def _natural(name: str) -> tuple[str, str]:
    """Platform 9 before Platform 10."""
    return re.sub(r"[0-9]+", lambda number: number[0].zfill(10), name), name
