"""What each train is made of, and so how many units must be there at the start."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate
from math import ceil
from typing import NamedTuple

from gare.builder.station import StockType
from gare.builder.traffic import TimetabledCall, Traffic, Turn, folded
from gare.io.faults import Faults, shown, suggestion

SPARE = 0.1  # units at the start, for each that is needed


class Consist(NamedTuple):
    """An arrival is of the first type. A departure takes any."""

    types: tuple[StockType, ...]
    units: int

    @property
    def stock(self) -> StockType:
        return self.types[0]


class Need(NamedTuple):
    lacking: dict[TimetabledCall, int]  # the departures that no arrival can form, in time order, and by how many units
    at_most: int  # units on the site at one time, given those

    @property
    def at_start(self) -> int:
        return sum(self.lacking.values())

    @property
    def spare(self) -> int:
        return ceil(self.at_start * SPARE)


def consists_of(traffic: Traffic, fleet: Sequence[StockType]) -> dict[TimetabledCall, Consist]:
    """What a row does not say is taken from the other half of its turn, or else from the fleet."""
    turns = traffic.turns_by_call()
    found: dict[tuple[str, tuple[str, ...]], tuple[StockType, ...]] = {}
    faults, consists = Faults(), {}
    for call in traffic.calls:
        partner = turns[call][0].other(call) if call in turns else call
        key = (call.stock or partner.stock, call.services)
        if key not in found:
            found[key] = _types(call if call.stock or not partner.stock else partner, fleet, faults)
        if types := found[key]:
            consists[call] = Consist(types, call.units or _units(call, turns, types[0].units))
    faults.raise_any()
    for arrival, departure, _ in traffic.turns:
        shared = [stock for stock in consists[arrival].types if stock in consists[departure].types]
        if shared:
            consists[arrival] = consists[arrival]._replace(types=tuple(shared))
    return consists


def _units(call: TimetabledCall, turns: Mapping[TimetabledCall, list[Turn]], usual: int) -> int:
    """Those of its portions. A train that splits or joins has an equal share of its units for each of its own."""
    others = [turn.other(call) for turn in turns.get(call, ())]
    return sum(max(1, other.units // len(turns[other])) if other.units else usual for other in others) or usual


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


def needs_of(
    traffic: Traffic, consists: Mapping[TimetabledCall, Consist], turnaround: int | None = None
) -> dict[StockType, Need]:
    """A unit is free again in time for the departure that it is meant for, or else `turnaround` after it came: by
    default, after both its dwells.
    """
    turns = traffic.turns_by_call()
    changes: defaultdict[StockType, list[tuple[int, TimetabledCall, int]]] = defaultdict(list)
    for call, consist in consists.items():
        stock, time, left = consist.stock, call.time, consist.units
        if call.arrives:
            time += turnaround or stock.arrival_dwell + stock.departure_dwell
            for _, departure, _ in turns.get(call, ()):
                portion = min(left, max(1, consists[departure].units // len(turns[departure])))
                time, left = departure.time, left - portion
                changes[stock].append((time, call, portion))
        changes[stock].append((time, call, left if call.arrives else -left))
    needs = {}
    for stock, steps in changes.items():
        free, lacking = 0, {}
        for _, call, units in sorted(steps, key=lambda step: (step[0], not step[1].arrives, step[1] not in turns)):
            free += units
            if free < 0:
                free, lacking[call] = 0, -free
        waiting = _waiting([(c, u.units) for c, u in consists.items() if u.stock is stock])
        needs[stock] = Need(lacking, waiting + sum(lacking.values()))
    return needs


def _waiting(call_units: list[tuple[TimetabledCall, int]]) -> int:
    """The most that have arrived and not left."""
    steps = sorted((call.time, units if call.arrives else -units) for call, units in call_units)
    return max(accumulate((units for _, units in steps), initial=0))
