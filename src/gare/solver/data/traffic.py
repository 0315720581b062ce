"""The instance's trains and departures, in the form that the compiled code reads."""

from __future__ import annotations

from gare import model
from gare.solver.data.atlas import Atlas
from gare.solver.data.constants import METRE, SERVICE_D, SERVICE_T, SERVICES, TRAIN
from gare.solver.data.network import Corridor, Group, Parking, Stop, Way


class Stock:
    """A category of rolling stock, and where it may go."""

    def __init__(
        self, index: int, category: model.Category, group: int, members: list[int], atlas: Atlas, backward: Atlas
    ) -> None:
        self.index = index
        self.load = category.length * METRE + TRAIN
        self.coupling_group = group
        self.max_dbm = category.max_dbm
        self.max_tbm = category.max_tbm
        self.time_d = category.maintenance_time_d
        self.time_t = category.maintenance_time_t
        self.members = members  # by group: the stops that take it
        self.atlas = atlas
        self.backward = backward  # for ways that are walked against the clock: the same, unless some are one-way
        self.can_shunt = any(atlas.leaving.values())
        self.services = 0  # that some facility can give it
        for service in SERVICES.values():
            for stops in atlas.groups:
                self.services |= service if stops.serving[service] & members[stops.index] else 0
        # The atlases' answers, by origin and sign and then by target.
        self._ways: list[list[list[Way] | None] | None] = [None] * (2 * len(members))
        self._parkings: list[list[list[Parking] | None] | None] = [None] * (2 * len(members))

    def service_time(self, service: int) -> int:
        if not service:
            return 0
        return self.time_d if service == SERVICE_D else self.time_t

    def dbm_after(self, services: int, dbm: int) -> int:
        return self.max_dbm if services & SERVICE_D else dbm

    def tbm_after(self, services: int, tbm: int) -> int:
        return self.max_tbm if services & SERVICE_T else tbm

    def ways(self, origin: Group, target: Group, sign: int) -> list[Way]:
        """With sign -1 the train really goes from the target to the origin."""
        row = 2 * origin.index + (sign < 0)
        known = self._ways[row]
        if known is None:
            known = self._ways[row] = [None] * len(self.members)
        ways = known[target.index]
        if ways is None:
            ways = known[target.index] = (self.atlas if sign > 0 else self.backward).ways(origin, target)
        return ways

    def parkings(self, origin: Group, target: Group | None, sign: int) -> list[Parking]:
        row = 2 * origin.index + (sign < 0)
        known = self._parkings[row]
        if known is None:
            known = self._parkings[row] = [None] * (len(self.members) + 1)
        at = 0 if target is None else target.index + 1
        parkings = known[at]
        if parkings is None:
            own, other = (self.atlas, self.backward) if sign > 0 else (self.backward, self.atlas)
            parkings = known[at] = own.parkings(origin, target, other)
        return parkings


class Condition:
    """What a train is, and how far and long it may still move."""

    def __init__(self, stock: Stock, dbm: int, tbm: int) -> None:
        self.stock = stock
        self.dbm = dbm
        self.tbm = tbm

    def equals(self, other: Condition) -> bool:
        return self.stock is other.stock and self.dbm == other.dbm and self.tbm == other.tbm


class Call:
    """One end of an itinerary: an arrival, an initial train or a departure. It is uncovered until it has one."""

    def __init__(self, index: int, name: str, time: int, sign: int) -> None:
        self.index = index
        self.name = name
        self.time = time  # in the timetable
        self.sign = sign  # 1 if the itinerary lies after it, -1 if before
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
        self.partners_before = 0  # how many of those are earlier, were every departure held as long as it may be
        # The operating rules.
        self.max_hold = 0
        self.platforms: list[int] = []  # by group: those that a pin leaves it
        self.pinned: list[Call] = []  # it may have no partner that is not each of these
        self.queue_from = self.queue_until = 0  # the indices of the arrivals that holds could put out of order with it
        # Once a plan is out: the platform that it gave the call, and the prices of moving it and of not running it.
        self.announced: Stop | None = None
        self.moving_price = self.dropping_price = 0.0

    def prefers(self, stop: Stop) -> bool:
        members: int = self.preferred[stop.group.index]
        return members & stop.bit != 0

    def moving_cost(self, stop: Stop) -> float:
        return 0.0 if stop is self.announced else self.moving_price

    def may_use(self, stop: Stop) -> bool:
        members: int = self.platforms[stop.group.index]
        return members & stop.bit != 0


class Unit(Call):
    """A train: an arrival's, or an initial one."""

    def __init__(self, index: int, name: str, time: int, condition: Condition) -> None:
        Call.__init__(self, index, name, time, 1)
        self.condition = condition  # as in the files
        self.arrival = ""
        self.least_turn = 0  # from its coming to a departure
        self.start: Stop | None = None  # where an initial train stands
        self.source: DepartureCall | None = None  # its linked departure
        # In mid-day.
        self.moves_from = 0  # no new move of it begins sooner
        self.excused_until = 0  # what it began before then breaks no limit on its dwell, and no closure of a throat
        self.caught_in = -1  # the entry of a stay that has no such limit either, if it lasts until `caught_from`
        self.caught_from = 0


class DepartureCall(Call):
    def __init__(self, index: int, name: str, time: int, dbm: int, tbm: int, accepts: bytearray) -> None:
        Call.__init__(self, index, name, time, -1)
        self.dbm = dbm
        self.tbm = tbm
        self.accepts = accepts  # by category
        self.returns: list[Unit] = []  # the arrivals linked to it
