"""A route is one train's stays and the runs between them. Trains that share a run are a convoy.

Junctions and disjunctions are not stored but implied. Neighbours that share both runs of a stay, and its
maintenance, form a block. A convoy is split into its blocks as soon as it is in, and the blocks of the next are
joined as late as they may be. So taking any train out of a plan leaves a plan.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from gare.model import DAY
from gare.solver.constants import FAR
from gare.solver.traffic import Condition

if TYPE_CHECKING:
    from gare.solver.station.network import Corridor, Stop
    from gare.solver.traffic import Call, Departure, Rules, Stock, Unit


class Run:
    """A convoy's crossing of a corridor, from the member `origin` of one group to the member `target` of the next.

    The links that it takes are the ledger's to choose, and on lanes to change, for as long as it is booked.
    """

    def __init__(self, corridor: Corridor, time: int, origin: int, target: int) -> None:
        self.corridor = corridor
        self.time = time
        self.origin = origin
        self.target = target
        self.serial = 0  # tells it from others between the same two yards at the same instant
        self.has_links = self.booked = False
        self.links = [0] * 101  # by connector
        # While it is booked: the runs that it must not cross, and how far it could give way to either hand.
        # Until its first survey these two lie on the wrong sides of any lane, so it counts as giving no way.
        self.neighbours: list[Any] = []  # up to `neighbour_count`: a list that shrinks gives its memory back
        self.neighbour_count = 0
        self.lowest = self.corridor.lanes[:]
        self.highest = [0] * 101
        self.surveyed = 0  # the hands for which that is up to date
        self.pins = 0  # its trains that are to keep their lanes, in a revision
        self.before: list[Stay] = []  # its trains' stays at either end, from side A
        self.after: list[Stay] = []
        self.junctions = 0  # that make the convoy
        self.disjunctions = 0  # that undo it

    def link(self, at: int) -> int:
        return self.links[at]

    def set_links(self, links: bytes, first: int) -> None:
        self.has_links = True
        for at in range(self.corridor.moves + 1):
            self.links[at] = links[first + at]

    def add_neighbour(self, other: Run) -> None:
        if self.neighbour_count == len(self.neighbours):
            self.neighbours.append(other)
        else:
            self.neighbours[self.neighbour_count] = other
        self.neighbour_count += 1
        self.surveyed = 0

    def drop_neighbour(self, other: Run) -> None:
        last = at = self.neighbour_count - 1
        while self.neighbours[at] is not other:
            at -= 1
        self.neighbours[at] = self.neighbours[last]
        self.neighbours[last] = None
        self.neighbour_count, self.surveyed = last, 0

    def is_like(self, other: Run) -> bool:
        same_ends = self.origin == other.origin and self.target == other.target
        return same_ends and self.corridor is other.corridor and self.time == other.time and self.serial == other.serial

    def riders(self) -> list[Stay]:
        return self.before if self.before else self.after

    def assembly_start(self, rules: Rules) -> int:
        """When the first junction begins: the last ends in time for the run and for minAsbTime."""
        end = self.time
        if self.junctions:
            for stay in self.before:
                end = min(end, stay.due - rules.min_assembly_time)
        return max(-FAR, end - self.junctions * rules.junction_time)


class Stay:
    """A train on a stop during [enter, exit), or an imposed use of it.

    Each end has a *spot*, which grows from side A to side B: a train stands on the side it came by, further out than
    those before it, and must be further out than those that leave after it. Trains of one run share a spot, and their
    *ranks* order them from side A.
    """

    def __init__(self, stop: Stop, unit: Unit | None, stock: Stock | None) -> None:
        self.stop = stop
        self.unit = unit
        self.stock = stock
        self.load = 0 if stock is None else stock.load
        self.enter = self.in_side = self.in_rank = self.in_spot = 0
        self.exit = self.out_side = self.out_rank = self.out_spot = 0
        self.in_run: Run | None = None
        self.out_run: Run | None = None
        self.total_load = 0  # of an individual track, in this stay's first second
        self.service = self.service_time = self.service_day = 0
        self.due = FAR  # its train's departure

    def fix(self, sign: int, time: int, side: int, rank: int, run: Run | None) -> None:
        """Set the entry (sign 1) or the exit (sign -1)."""
        if sign > 0:
            self.enter, self.in_side, self.in_rank, self.in_run = time, side, rank, run
            self.in_spot = side * (FAR + time)
        else:
            self.exit, self.out_side, self.out_rank, self.out_run = time, side, rank, run
            self.out_spot = side * (FAR - time)

    def serve(self, service: int, day: int) -> None:
        assert self.stock is not None
        self.service = service
        self.service_time = self.stock.service_time(service)
        self.service_day = day if service else 0

    def keeps_order_with(self, other: Stay) -> bool:
        """Rule 4.3.8: two trains that meet on a stop leave in the order they stand in."""
        if other.exit < self.enter or self.exit < other.enter:
            return True
        if self.enter == other.enter and self.in_run is not other.in_run:
            return False
        if self.out_spot == other.out_spot and self.out_run is not other.out_run:
            return False
        standing = _compare(self.in_spot, other.in_spot) or _compare(self.in_rank, other.in_rank)
        leaving = _compare(self.out_spot, other.out_spot) or _compare(self.out_rank, other.out_rank)
        return standing != 0 and (standing == leaving or self.out_side == other.out_side == 0)

    def in_block_with(self, other: Stay) -> bool:
        return (
            self.in_run is other.in_run
            and self.in_run is not None
            and self.out_run is other.out_run
            and self.service == other.service
            and self.service_time == other.service_time
            and self.service_day == other.service_day
        )

    def service_start(self, rules: Rules) -> int:
        """When its block is alone, and not before the day whose maintenance slot it holds."""
        disjunctions = 0 if self.in_run is None else self.in_run.disjunctions
        return min(FAR, max(self.enter + disjunctions * rules.disjunction_time, self.service_day * DAY))

    def slack(self, rules: Rules) -> int:
        """The seconds that its disjunctions, maintenance and junctions leave over; negative if they do not fit."""
        start = self.service_start(rules)
        if self.service and start >= (self.service_day + 1) * DAY:
            return -1
        end = self.exit if self.out_run is None else self.out_run.assembly_start(rules)
        return end - start - max(self.service_time, 1 if self.service else 0) if start <= end else -1


def _compare(a: int, b: int) -> int:
    return (a > b) - (a < b)


class Route:
    """One train from its arrival or its start to a departure or the horizon's end, with what that costs."""

    def __init__(self, unit: Unit, condition: Condition, departure: Departure | None, stays: list[Stay]) -> None:
        self.unit = unit
        self.condition = condition
        self.departure = departure
        self.stays = stays
        self.first = stays[0]
        self.last = stays[len(stays) - 1]
        self.start = unit.time
        self.end = FAR if departure is None else departure.time
        self.services = self.moves = 0
        self.saving = 0.0  # what the search saved when it last took this route out
        self._survey()
        self.onward = condition  # as it comes back by a link
        self.dwell = self.off_platform = self.reuses = 0
        if unit.start is None:
            self.dwell = self.first.exit - self.first.enter - unit.ideal_dwell
            self.off_platform = not unit.prefers(self.first.stop)
        if departure is not None:
            self._depart(departure)
        self.dwell = abs(self.dwell)

    def _survey(self) -> None:
        for stay in self.stays:
            self.services |= stay.service
            self.moves += 0 if stay.in_run is None else stay.in_run.corridor.moves
            stay.due = self.end

    def _depart(self, departure: Departure) -> None:
        stock = self.condition.stock
        dbm = stock.dbm_after(self.services, self.condition.dbm)
        tbm = stock.tbm_after(self.services, self.condition.tbm)
        self.onward = Condition(stock, dbm - departure.dbm, tbm - departure.tbm)
        if self.first is self.last and self.unit.start is None:
            self.dwell -= departure.ideal_dwell
        else:
            self.dwell = abs(self.dwell) + abs(self.last.exit - self.last.enter - departure.ideal_dwell)
        self.off_platform += not departure.prefers(self.last.stop)
        for wanted in self.unit.reuses:
            self.reuses += wanted is departure

    def run(self, index: int) -> Run | None:
        """The run before stay number `index`, or the one after the last."""
        if index == len(self.stays):
            return self.last.out_run
        stay = self.stays[index]
        return stay.in_run

    def paid_by(self, call: Call, rules: Rules) -> float:
        """For the dwell and the platform of one of its two calls. The dwell of a stay that both share is neither's."""
        if not call.approaches:  # an initial train
            return 0.0
        stay = self.first if call.sign > 0 else self.last
        dwell = 0 if self.first is self.last else abs(stay.exit - stay.enter - call.ideal_dwell)
        return rules.dwell_cost * dwell + (0.0 if call.prefers(stay.stop) else rules.platform_cost)

    def is_sound(self, rules: Rules) -> bool:
        """Whether it keeps the rules that concern no other train."""
        stock = self.condition.stock
        if self.departure is not None and not (
            self.departure.accepts[stock.index] and self.onward.dbm >= 0 and self.onward.tbm >= 0
        ):
            return False
        done = 0
        for stay in self.stays:
            if stay.service & done:
                return False
            done |= stay.service
            members: int = stock.members[stay.stop.group.index]
            length = stay.exit - stay.enter
            if not members & stay.stop.bit or not rules.min_stay <= length <= self._longest(stay):
                return False
            if length < rules.reversal_time and self._may_reverse(stay, rules):
                return False
            if stay.in_run is not None and not stay.in_run.corridor.admits[stock.index]:
                return False
        return self.last.out_run is None or self.last.out_run.corridor.admits[stock.index] != 0

    def _may_reverse(self, stay: Stay, rules: Rules) -> bool:
        """Rule 4.1.8, and S2: a blank gate could be read as either side, unless the train never moves."""
        if stay.in_side == 0 or stay.out_side == 0:
            return stay.in_side != stay.out_side and rules.blank_gates_reverse
        return stay.in_side == stay.out_side

    def _longest(self, stay: Stay) -> int:
        """Rule 4.3.3."""
        longest = -1
        if stay is self.first and self.unit.start is None:
            longest = self.unit.max_dwell
        if stay is self.last and self.departure is not None:
            longest = max(longest, self.departure.max_dwell)
        return longest if longest >= 0 else stay.stop.group.longest

    def refitted(self, condition: Condition, services: int) -> Route:
        """The same places and times for a train in another condition, keeping only these services."""
        stays = []
        for old in self.stays:
            stay = Stay(old.stop, self.unit, condition.stock)
            stay.fix(1, old.enter, old.in_side, old.in_rank, old.in_run)
            stay.fix(-1, old.exit, old.out_side, old.out_rank, old.out_run)
            stay.serve(old.service & services, old.service_day)
            stays.append(stay)
        return Route(self.unit, condition, self.departure, stays)
