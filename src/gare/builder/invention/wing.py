"""The part of an invented station that one mode has to itself: platforms, throats, lines and depots."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import accumulate, count, pairwise
from math import ceil

from gare.builder.consists import Consist, needs_of
from gare.builder.invention.ends import ends_of
from gare.builder.layout import ARRIVALS_PER_DEPOT, ARRIVALS_PER_SIDING, Approach, Depot, LaidTrackGroup, SiteBuilder
from gare.builder.platforms import name_for, natural
from gare.builder.station import CROSSING, HEADWAY, MINUTE, ApproachLine
from gare.builder.station_file.values import format_span
from gare.builder.traffic import TimetabledCall, Traffic, folded

MARGIN = 20  # metres of a track beyond its longest train
ROOM = 1.25  # platforms and yard places, for each that is taken at the busiest time
TIGHT_SHARE = 0.05  # of trains, that may follow the one before closer than the headway
BUSY = 10 * MINUTE
MOVES_PER_TRACK = 2  # in that time
MAX_TRACKS = 12


class Wing:
    """`mode` goes before its names, and is blank for the main one."""

    def __init__(self, traffic: Traffic, consists: Mapping[TimetabledCall, Consist], mode: str) -> None:
        self.traffic, self.mode = traffic, mode
        self.consists = {call: consists[call] for call in traffic.calls}
        self.categories = frozenset(stock.name for call in traffic.moves for stock in consists[call].types)
        self.places = ends_of(traffic)
        self.ends = "AB" if self.places else "B"
        self.length = MARGIN + max(consists[call].stock.length * consists[call].units for call in traffic.moves)
        spellings = {
            folded(name): name for call in traffic.calls[::-1] if call.platform for name in [name_for(call.platform)]
        }
        self.named = sorted(spellings.values(), key=natural)
        self.headway = min(_headway(self._moves_at(end)) for end in self.ends)
        self.platforms: list[str] = []

    def lay(self, builder: SiteBuilder, taken: set[str]) -> Iterator[ApproachLine]:
        """`taken` has the folded names of the platforms that any wing has."""
        builder.categories = self.categories
        suffix = {end: f" {end}" if self.places else "" for end in self.ends}
        throats = {end: builder.track_group(self._crossing(self._name(f"Throat{suffix[end]}"))) for end in self.ends}
        self.platforms = self._platforms(taken)
        for number, name in enumerate(self.platforms):
            if number == len(self.platforms) // 2 and self.traffic.passes and self.places:
                for track in (1, 2):
                    builder.through_track(throats, self.length, self._name(f"Through track {track}"))
            builder.platform(throats, self.length, name)
        depots = self._depots()
        services = sorted({call.services[0] for call in self.traffic.moves if call.services and self.mode})
        for end in self.ends:
            approach = [self._crossing(self._name(f"Approach{suffix[end]}"))]
            # Two depots lie one at each end, or one on each hand of a terminal's line.
            right = depots.pop(0) if depots else None
            left = depots.pop(0) if depots and not self.places else None
            (group,) = builder.line(throats[end], end, approach, _tracks(self._moves_at(end)), left, right)
            towards = {folded(call.places[0]): call.places[0] for call in self._moves_at(end)[::-1] if call.places}
            places = sorted(towards.values()) if self.places or self.mode else []
            yield ApproachLine(self._name(f"Line{suffix[end]}"), group, end, tuple(services), tuple(places))

    def end_of(self, call: TimetabledCall) -> str:
        return self.places.get(folded(call.places[0]), "B") if call.places else "B"

    def assumed(self) -> Iterator[str]:
        platforms, named = len(self.platforms), len(self.named)
        origin = "all" if named == platforms else str(named or "none")
        shape = "through station" if self.places else "terminal"
        shape = f"For the {self.mode.lower()}, apart from the rest, a {shape}" if self.mode else f"A {shape}"
        yield f"{shape} with {platforms} platforms of {self.length} m, {origin} of them named by the timetable."
        tracks = " and ".join(str(_tracks(self._moves_at(end))) for end in self.ends)
        lines = f"A line at each end, of {tracks} tracks" if self.places else f"One line of {tracks} tracks"
        yield f"{lines}. Any track reaches any platform, with a headway of {format_span(self.headway)}."

    def _name(self, name: str) -> str:
        return f"{self.mode} {name[0].lower()}{name[1:]}" if self.mode else name

    def _moves_at(self, end: str) -> list[TimetabledCall]:
        return [call for call in self.traffic.moves if self.end_of(call) == end]

    def _crossing(self, name: str = "") -> LaidTrackGroup:
        return LaidTrackGroup(CROSSING, self.headway, name)

    def _platforms(self, taken: set[str]) -> list[str]:
        """Those that are named, and enough for the busiest time: with some to spare, if some trains have none."""
        busiest = _most_at_once(self._platform_stays())
        is_planned = all(call.platform for call in self.traffic.calls) and self.named
        wanted = busiest if is_planned else max(2, ceil(ROOM * busiest))
        spare = (name for number in count(1) if folded(name := self._name(f"Platform {number}")) not in taken)
        return sorted([*self.named, *(next(spare) for _ in range(wanted - len(self.named)))], key=natural)

    def _platform_stays(self) -> Iterator[tuple[int, int]]:
        staying, stays = set(), dict[TimetabledCall, tuple[int, int]]()
        turns = self.traffic.turns_by_call()
        for arrival, departure, through in self.traffic.turns:
            if through or departure.time - arrival.time <= self.consists[arrival].stock.usual_max_dwell:
                staying |= {arrival, departure}
                whole, margin = departure if turns[departure][1:] else arrival, 0 if arrival.platform else self.headway
                begin, end = arrival.time - margin - 1, departure.time + margin
                known = stays.get(whole, (begin, end))  # the portions of a train share a platform
                stays[whole] = min(begin, known[0]), max(end, known[1])
        yield from stays.values()
        for call, consist in self.consists.items():
            if call not in staying:
                dwell = consist.stock.arrival_dwell if call.arrives else consist.stock.departure_dwell
                dwell, margin = (MINUTE, 0) if call.platform else (dwell, self.headway)
                yield call.time - dwell * (not call.arrives) - margin, call.time + dwell * call.arrives + margin

    def _depots(self) -> list[Depot]:
        through = len({turn.arrival for turn in self.traffic.turns if turn.through})
        per_day = (sum(call.arrives for call in self.traffic.calls) - through) / self.traffic.days
        number = 2 if per_day > ARRIVALS_PER_DEPOT else 1
        standing = sum(need.at_most + need.spare for need in needs_of(self.traffic, self.consists).values())
        longest = max((consist.units for consist in self.consists.values()), default=1)
        depot = Depot(
            access=Approach.FAN,
            fan=self._crossing(),
            leads=3,
            entrance="A",
            categories=self.categories,
            places=ceil(ROOM * standing / number) + 2,
            yard_leads=3,
            sidings=[(self.length, longest)] * min(4, ceil(per_day / number / ARRIVALS_PER_SIDING)),
            facilities=[("D", self.length), ("T", self.length)],
        )
        entrances = "BA" if self.places else "AA"  # side A of everything faces the same way
        return [replace(depot, entrance=entrance) for entrance in entrances[:number]]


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
