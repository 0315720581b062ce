"""Where the units stand at the start, if the station file does not say."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from gare.builder.consists import Consist, Need, needs_of
from gare.builder.platforms import platform_named
from gare.builder.routing import Path
from gare.builder.shunts import reached_from
from gare.builder.station import MINUTE, Standing, Station, StockType
from gare.builder.traffic import TimetabledCall, Traffic
from gare.errors import InputError
from gare.io.instance_file.layout import MAX_ROWS
from gare.model import Gate, ImposedStay, Kind, Resource, Site

FETCHING = 10 * MINUTE  # a train that leaves earlier than this starts on its platform
_STORES = (Kind.YARD, Kind.SINGLE_TRACK)
Consists = Mapping[TimetabledCall, Consist]


def starting_units(site: Site, traffic: Traffic, consists: Consists) -> tuple[Standing, ...]:
    """Enough to start the day, with a few spare, as far as the yards and the sidings have room."""
    wanted = _wanted(needs_of(traffic, consists))
    tracks = _Tracks(site, ())
    platforms = [track.id for track in site.resources.values() if track.kind is Kind.PLATFORM]
    turning = {turn.departure for turn in traffic.turns}
    for call in traffic.calls:
        if not call.arrives and call.time < FETCHING and call not in turning:
            units = [consists[call].stock] * min(consists[call].units, wanted[consists[call].stock])
            choices = filter(None, (platform_named(call.platform, platforms), *platforms))
            if free := next((name for name in choices if not tracks.units[name] and tracks.fit(name, units)), None):
                tracks.units[free] += units
                wanted.subtract(units)
    for stock in wanted.elements():
        tracks.store(stock)
    return tracks.standing()


def units_where_needed(
    station: Station, traffic: Traffic, consists: Consists, paths: Mapping[TimetabledCall, Path]
) -> tuple[Standing, ...]:
    """For the operating rules. A unit waits in a yard or a siding that leads to its departure's platform. Those for
    which there is none, which are the first to leave, wait on a platform that their departure can leave from.
    """
    needs = needs_within_room(station, traffic, consists)
    _wanted(needs)
    tracks, first = _Tracks(station.site, station.closures), list[tuple[TimetabledCall, list[StockType]]]()
    lacking = ((call, [stock] * units) for stock, need in needs.items() for call, units in need.lacking.items())
    reached = reached_from(station.site, [name for name, t in station.site.resources.items() if t.kind in _STORES])
    for call, units in sorted(lacking, key=lambda each: -each[0].time):
        goals = paths[call].usable & {paths[call].platform} or paths[call].usable
        stores = [name for name in reached if reached[name] & goals and call.time >= FETCHING]
        left = [stock for stock in units if not tracks.store(stock, stores)]
        first += [(call, left)] if left else []
    planned = defaultdict(list)  # by platform, the times of its trains
    for call in sorted(traffic.calls, key=lambda call: call.time):
        planned[paths[call].platform].append(call.time)
    for call, units in reversed(first):
        usable = [name for name in station.site.resources if name in paths[call].usable]
        if choices := [name for name in usable if tracks.fit(name, units) and tracks.is_open(name, call.time)]:
            changes = {name: bisect_left(planned[name], call.time) + (name != paths[call].platform) for name in choices}
            tracks.units[min(choices, key=lambda name: (len(tracks.units[name]), changes[name]))] += units
    for stock, need in needs.items():
        for _ in range(need.spare):
            tracks.store(stock, is_spare=True)
    for name, units in tracks.units.items():
        if Gate(name, "B", 1) not in station.site.gates:
            units.reverse()  # they stand from side A, and the first to leave must be at the open end
    return tracks.standing()


def needs_within_room(station: Station, traffic: Traffic, consists: Consists) -> dict[StockType, Need]:
    """If the units that the ideal dwells take would fill the station, it has to turn its trains round faster."""
    needs, parameters = needs_of(traffic, consists), station.parameters
    tracks = station.site.resources.values()
    room = sum(track.capacity or 0 for track in tracks if track.kind in _STORES)
    longest = max((consist.units for consist in consists.values()), default=1)
    room += longest * sum(track.kind is Kind.PLATFORM for track in tracks)
    if not station.is_operating or sum(need.at_most for need in needs.values()) < room:
        return needs
    return needs_of(traffic, consists, max(1, parameters.min_stay, parameters.reversal_time, parameters.min_turnaround))


def _wanted(needs: Mapping[StockType, Need]) -> Counter[StockType]:
    wanted = Counter({stock: need.at_start + need.spare for stock, need in needs.items()})
    if wanted.total() > (most := MAX_ROWS["initialTrains"]):
        raise InputError(f"the departures need {wanted.total():,} units at the start, past the limit of {most:,}")
    return wanted


class _Tracks:
    def __init__(self, site: Site, closures: Sequence[ImposedStay]) -> None:
        self.site, self.closures = site, closures
        self.units: defaultdict[str, list[StockType]] = defaultdict(list)

    def store(self, stock: StockType, among: Collection[str] | None = None, is_spare: bool = False) -> bool:
        """In the emptiest yard, or else siding, if any has room. A spare unit goes before the others there."""
        if tracks := [track for track in self._stores(stock) if among is None or track.id in among]:
            emptiest = min(tracks, key=lambda t: (t.kind is not Kind.YARD, len(self.units[t.id]) / (t.capacity or 1)))
            self.units[emptiest.id].insert(0 if is_spare else len(self.units[emptiest.id]), stock)
        return bool(tracks)

    def fit(self, name: str, more: Sequence[StockType]) -> bool:
        track, units = self.site.resources[name], [*self.units[name], *more]
        closed = sum(use.trains for use in self.closures if use.resource == name and use.begin <= 0)
        return (
            all(stock.name in track.categories for stock in units)
            and (track.capacity is None or len(units) + closed <= track.capacity)
            and (track.length is None or sum(stock.length for stock in units) <= track.length)
            and not (track.trains == 1 and self.units[name])
        )

    def is_open(self, name: str, until: int) -> bool:
        """From the start."""
        return not any(use.resource == name and use.begin <= until and not use.trains for use in self.closures)

    def standing(self) -> tuple[Standing, ...]:
        counts = Counter((track, stock.name) for track in self.site.resources for stock in self.units[track])
        return tuple(Standing(track, stock, units) for (track, stock), units in counts.items())

    def _stores(self, stock: StockType) -> Iterator[Resource]:
        for name, track in self.site.resources.items():
            if track.kind in _STORES and self.fit(name, [stock]) and self.is_open(name, FETCHING):
                yield track
