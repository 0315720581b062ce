"""The paths of groups that the greedy offers to the router, and its limits on dwell (the paper's section 5)."""

from collections.abc import Iterator
from itertools import product

from gare.solver.costs.objective import Objective
from gare.solver.data.constants import FAR
from gare.solver.data.network import Corridor, Way
from gare.solver.data.traffic import Call, DepartureCall, Stock, Unit
from gare.solver.router.paths import GroupPath

TRANSIT = 600  # longest stay on a stop that is only passed through
WAYS = 2  # tried to and from each yard


def immediate(unit: Unit, departure: DepartureCall, objective: Objective) -> Iterator[GroupPath]:
    """On one platform, if the dwell costs no more than an uncovered train."""
    stay = departure.time - unit.time
    if objective.dwell.in_place(unit, departure) <= objective.uncovered.price:
        for entry, leaving in product(_approaches(unit), _approaches(departure)):
            if entry.target is leaving.target:
                yield GroupPath([entry, leaving.reverse], [(stay, stay)])


def parked(unit: Unit, departure: DepartureCall, stock: Stock) -> Iterator[GroupPath]:
    """By a yard, with exactly the ideal dwell on each platform. An initial train waits where it starts."""
    arriving, departing = min(unit.ideal_dwell, unit.max_dwell), min(departure.ideal_dwell, departure.max_dwell)
    spare = departure.time - unit.time - arriving - departing
    for leaving in _approaches(departure):
        if unit.start is not None:
            for way in stock.ways(unit.start.group, leaving.target, 1)[:WAYS]:
                stays = [(0, unit.start.group.longest), *_transits(way), (departing, departing)]
                yield GroupPath([None, *way.corridors, leaving.reverse], stays)
        for entry in _approaches(unit):
            for parking in stock.parkings(entry.target, leaving.target, 1):
                for there, back in product(parking.ways_in[:WAYS], parking.ways_out[:WAYS]):
                    if parking.group.wide and there.least + back.least <= spare:  # equation 54
                        corridors: list[Corridor | None] = [entry, *there.corridors]
                        corridors += [corridor.reverse for corridor in reversed([leaving, *back.corridors])]
                        waits = [*_transits(there), (0, FAR), *reversed(_transits(back))]
                        yield GroupPath(corridors, [(arriving, arriving), *waits, (departing, departing)])


def _approaches(call: Call) -> list[Corridor]:
    """Those to a preferred platform first."""
    return sorted(call.approaches, key=lambda corridor: not call.preferred[corridor.target.index])


def _transits(way: Way) -> list[tuple[int, int]]:
    return [(0, min(corridor.origin.longest, corridor.turn + TRANSIT)) for corridor in way.corridors[1:]]
