"""The instance's trains, departures and prices, in the form that the compiled code reads."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.model import DAY
from gare.solver.constants import METRE, SERVICE_D, SERVICE_T, SERVICES, TRAIN

if TYPE_CHECKING:
    from gare import model
    from gare.solver.station.atlas import Atlas
    from gare.solver.station.network import Corridor, Group, Parking, Stop, Way


class Rules:
    """The parameters, with prices as floats."""

    def __init__(self, instance: model.Instance, strict: bool, takes_plans: bool) -> None:
        self.strict = strict
        # S2 mostly costs nothing. It is let go only where it would cost a call, or a given plan may break it.
        self.blank_gates_reverse = strict or not (takes_plans or _has_call_at_edge(instance))
        parameters = instance.parameters
        self.days = parameters.days
        self.horizon_end = instance.horizon_end
        # An operation of no length still takes up its second, so that its two rows never share one with the next event.
        self.junction_time = max(1, parameters.junction_time)
        self.disjunction_time = max(1, parameters.disjunction_time)
        self.reversal_time = parameters.reversal_time
        self.min_assembly_time = parameters.min_assembly_time
        self.min_stay = max(1, parameters.min_stay)  # the ledgers cannot see a stay of no length
        self.max_maintenances = parameters.max_maintenances
        self.junction_cost = float(parameters.junction_cost)
        self.disjunction_cost = float(parameters.disjunction_cost)
        self.km_left_cost = float(parameters.km_left_cost)
        self.seconds_left_cost = float(parameters.seconds_left_cost)
        self.platform_cost = float(parameters.platform_cost)
        self.dwell_cost = float(parameters.dwell_cost)
        self.reuse_cost = float(parameters.reuse_cost)
        self.uncovered_cost = float(parameters.uncovered_cost)

    def service_cost(self, services: int, dbm: int, tbm: int, price: float) -> float:
        """What a unit throws away by these services, and a price for each."""
        cost = price + self.km_left_cost * dbm if services & SERVICE_D else 0.0
        return cost + price + self.seconds_left_cost * tbm if services & SERVICE_T else cost

    def roomiest_day(self, slots: list[int], earliest: int, latest: int) -> int:
        """The day with the most slots left, for maintenance that begins between these instants."""
        best = min(earliest, self.horizon_end) // DAY
        most = slots[best]
        for day in range(best + 1, max(0, min(latest, self.horizon_end)) // DAY + 1):
            left = slots[day]
            if left > most:
                best, most = day, left
        return best


def _has_call_at_edge(instance: model.Instance) -> bool:
    """Whether a departure is too near the horizon's start, or an arrival too near its end, for a train to reverse."""
    gaps = [departure.time for departure in instance.departures.values()]
    gaps += [instance.horizon_end - arrival.time for arrival in instance.arrivals.values()]
    return any(0 < gap < instance.parameters.reversal_time for gap in gaps)


class Stock:
    """A category of rolling stock, and where it may go."""

    def __init__(self, index: int, category: model.Category, group: int, members: list[int], atlas: Atlas) -> None:
        self.index = index
        self.load = category.length * METRE + TRAIN
        self.coupling_group = group
        self.max_dbm = category.max_dbm
        self.max_tbm = category.max_tbm
        self.time_d = category.maintenance_time_d
        self.time_t = category.maintenance_time_t
        self.members = members  # by group: the stops that take it
        self.atlas = atlas
        self.services = 0  # that some facility can give it
        for service in SERVICES.values():
            for stops in atlas.groups:
                self.services |= service if stops.serving[service] & members[stops.index] else 0
        # The atlas's answers, by origin and then by target.
        self._ways: list[list[list[Way] | None] | None] = [None] * len(members)
        self._parkings: list[list[list[Parking] | None] | None] = [None] * len(members)

    def service_time(self, service: int) -> int:
        if not service:
            return 0
        return self.time_d if service == SERVICE_D else self.time_t

    def dbm_after(self, services: int, dbm: int) -> int:
        return self.max_dbm if services & SERVICE_D else dbm

    def tbm_after(self, services: int, tbm: int) -> int:
        return self.max_tbm if services & SERVICE_T else tbm

    def ways(self, origin: Group, target: Group) -> list[Way]:
        known = self._ways[origin.index]
        if known is None:
            known = self._ways[origin.index] = [None] * len(self.members)
        ways = known[target.index]
        if ways is None:
            ways = known[target.index] = self.atlas.ways(origin, target)
        return ways

    def parkings(self, origin: Group, target: Group | None) -> list[Parking]:
        known = self._parkings[origin.index]
        if known is None:
            known = self._parkings[origin.index] = [None] * (len(self.members) + 1)
        at = 0 if target is None else target.index + 1
        parkings = known[at]
        if parkings is None:
            parkings = known[at] = self.atlas.parkings(origin, target)
        return parkings


class Condition:
    """What a train is, and how far and long it may still run."""

    def __init__(self, stock: Stock, dbm: int, tbm: int) -> None:
        self.stock = stock
        self.dbm = dbm
        self.tbm = tbm

    def equals(self, other: Condition) -> bool:
        return self.stock is other.stock and self.dbm == other.dbm and self.tbm == other.tbm


class Call:
    """One end of a route: an arrival, an initial train or a departure. Each costs uncovCost until it has a route."""

    def __init__(self, index: int, name: str, time: int, sign: int) -> None:
        self.index = index
        self.name = name
        self.time = time
        self.sign = sign  # 1 if the route lies after it, -1 if before
        self.approaches: list[Corridor] = []  # from the boundary to platforms, for a departure too
        self.ideal_dwell = 0
        self.max_dwell = 0
        self.preferred: list[int] = []  # by group
        self.position = 0  # in its joint, or among the initial trains
        self.mates: list[Call] = []  # the rest of its joint
        self.joint: list[Call] = []  # all of it, in order
        self.reuses: list[Call] = []
        self.partners: list[Call] = []  # in time order, the calls of the other kind that share its categories
        self.fleet = -1  # calls of different fleets never exchange a train
        self.partners_before = 0  # how many of those are earlier

    def prefers(self, stop: Stop) -> bool:
        members: int = self.preferred[stop.group.index]
        return members & stop.bit != 0


class Unit(Call):
    """A train: an arrival's, or an initial one."""

    def __init__(self, index: int, name: str, time: int, condition: Condition) -> None:
        Call.__init__(self, index, name, time, 1)
        self.condition = condition  # as in the files
        self.arrival = ""
        self.start: Stop | None = None  # where an initial train stands
        self.source: Departure | None = None  # its linked departure


class Departure(Call):
    def __init__(self, index: int, name: str, time: int, dbm: int, tbm: int, accepts: bytearray) -> None:
        Call.__init__(self, index, name, time, -1)
        self.dbm = dbm
        self.tbm = tbm
        self.accepts = accepts  # by category
        self.returns: list[Unit] = []  # the arrivals linked to it
