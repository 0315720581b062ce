"""What each train is made of, and so how many units must be there at the start."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from math import ceil
from typing import NamedTuple

from gare.builder.platforms import platform_named
from gare.builder.station import MINUTE, Standing, StockType
from gare.builder.traffic import TimetabledCall, Traffic, folded
from gare.errors import InputError
from gare.io.faults import Faults, shown, suggestion
from gare.io.instance_file.layout import MAX_ROWS
from gare.model import Kind, Resource, Site

SPARE = 0.1  # units at the start, for each that is needed
FETCHING = 10 * MINUTE  # a train that leaves earlier than this starts on its platform


class Consist(NamedTuple):
    """An arrival is of the first type. A departure takes any."""

    types: tuple[StockType, ...]
    units: int

    @property
    def stock(self) -> StockType:
        return self.types[0]


class Need(NamedTuple):
    at_start: int
    at_most: int  # on the site at one time, given those

    @property
    def spare(self) -> int:
        return ceil(self.at_start * SPARE)


def consists_of(traffic: Traffic, fleet: Sequence[StockType]) -> dict[TimetabledCall, Consist]:
    """What a row does not say is taken from the other half of its turn, or else from the fleet."""
    partners = {a: b for turn in traffic.turns for a, b in (turn[:2], turn[1::-1])}
    found: dict[tuple[str, tuple[str, ...]], tuple[StockType, ...]] = {}
    faults, consists = Faults(), {}
    for call in traffic.calls:
        partner = partners.get(call, call)
        key = (call.stock or partner.stock, call.services)
        if key not in found:
            found[key] = _types(call if call.stock or not partner.stock else partner, fleet, faults)
        if types := found[key]:
            consists[call] = Consist(types, call.units or partner.units or types[0].units)
    faults.raise_any()
    for arrival, departure, _ in traffic.turns:
        shared = [stock for stock in consists[arrival].types if stock in consists[departure].types]
        if shared:
            consists[arrival] = consists[arrival]._replace(types=tuple(shared))
    return consists


def _types(call: TimetabledCall, fleet: Sequence[StockType], faults: Faults) -> tuple[StockType, ...]:
    if call.stock:
        types = [stock for stock in fleet if folded(call.stock) == folded(stock.name)]
        types = types or [stock for stock in fleet if folded(call.stock) == folded(stock.family)]
        cause = f"the fleet has no type {shown(call.stock)}{suggestion(call.stock, (stock.name for stock in fleet))}"
    else:
        types = [stock for stock in fleet if call.is_among(stock.services)]
        types = types or [stock for stock in fleet if not stock.services]
        service = f"the service {shown(call.services[0])}" if call.services else f"{call}, which has no service"
        cause = f"no type of the fleet runs {service}; add it to a type's services in the station file"
    if not types:
        faults.add(call.source._replace(cause=cause))
    return tuple(types)


def needs_of(traffic: Traffic, consists: Mapping[TimetabledCall, Consist]) -> dict[StockType, Need]:
    """A unit is free again after both its dwells, or in time for the departure that it is meant for."""
    meant = {turn.arrival: turn.departure.time for turn in traffic.turns}
    changes: defaultdict[StockType, list[tuple[int, bool, int]]] = defaultdict(list)
    for call, consist in consists.items():
        stock, time = consist.stock, call.time
        if call.arrives:
            time = meant.get(call, time + stock.arrival_dwell + stock.departure_dwell)
        changes[stock].append((time, not call.arrives, consist.units if call.arrives else -consist.units))
    needs = {}
    for stock, steps in changes.items():
        levels = list(accumulate((units for _, _, units in sorted(steps)), initial=0))
        waiting = _waiting([(c, u.units) for c, u in consists.items() if u.stock is stock])
        needs[stock] = Need(-min(levels), waiting - min(levels))
    return needs


def _waiting(call_units: list[tuple[TimetabledCall, int]]) -> int:
    """The most that have arrived and not left."""
    steps = sorted((call.time, units if call.arrives else -units) for call, units in call_units)
    return max(accumulate((units for _, units in steps), initial=0))


def starting_units(site: Site, traffic: Traffic, consists: Mapping[TimetabledCall, Consist]) -> tuple[Standing, ...]:
    """Enough to start the day, with a few spare, as far as there is room."""
    wanted = Counter({stock: need.at_start + need.spare for stock, need in needs_of(traffic, consists).items()})
    if wanted.total() > (most := MAX_ROWS["initialTrains"]):
        raise InputError(f"the departures need {wanted.total():,} units at the start, past the limit of {most:,}")
    standing: defaultdict[str, list[StockType]] = defaultdict(list)
    platforms = [track.id for track in site.resources.values() if track.kind is Kind.PLATFORM]
    turning = {turn.departure for turn in traffic.turns}
    for call in traffic.calls:
        if not call.arrives and call.time < FETCHING and call not in turning:
            units = [consists[call].stock] * min(consists[call].units, wanted[consists[call].stock])
            choices = filter(None, (platform_named(call.platform, platforms), *platforms))
            if free := next((p for p in choices if not standing[p] and _fit(site.resources[p], units)), None):
                standing[free] += units
                wanted.subtract(units)
    for stock in wanted.elements():
        if tracks := list(_parking(site, standing, stock)):
            emptiest = min(tracks, key=lambda t: (t.kind is not Kind.YARD, len(standing[t.id]) / (t.capacity or 1)))
            standing[emptiest.id].append(stock)
    counts = Counter((track, stock.name) for track in site.resources for stock in standing[track])
    return tuple(Standing(track, stock, units) for (track, stock), units in counts.items())


def _parking(site: Site, standing: Mapping[str, list[StockType]], stock: StockType) -> Iterator[Resource]:
    for track in site.resources.values():
        if track.kind in (Kind.YARD, Kind.SINGLE_TRACK) and _fit(track, [*standing[track.id], stock]):
            yield track


def _fit(track: Resource, units: Sequence[StockType]) -> bool:
    return (
        all(stock.name in track.categories for stock in units)
        and (track.capacity is None or len(units) <= track.capacity)
        and (track.length is None or sum(stock.length for stock in units) <= track.length)
    )
