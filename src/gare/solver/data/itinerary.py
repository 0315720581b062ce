"""An itinerary is one train's stays and the moves between them. Trains that share a move are a convoy.

Junctions and disjunctions are not stored but implied. Neighbours that share both moves of a stay, and its
maintenance, form a block. A convoy is split into its blocks as soon as it is in, and the blocks of the next are
joined as late as they may be. So taking any train out of a plan leaves a plan.
"""

from __future__ import annotations

from typing import Any

from gare.model import DAY
from gare.solver.data.constants import FAR
from gare.solver.data.network import Corridor, Stop
from gare.solver.data.parameters import SolverParameters
from gare.solver.data.traffic import Call, Condition, DepartureCall, Stock, Unit


class Move:
    """A convoy's crossing of a corridor, from the member `origin` of one group to the member `target` of the next.

    Its *path* says which way it takes through each track group. That is for `Conflicts` to choose and to read.
    """

    def __init__(self, corridor: Corridor, time: int, origin: int, target: int) -> None:
        self.corridor = corridor
        self.time = time
        self.origin = origin
        self.target = target
        self.serial = 0  # tells it from others between the same two yards at the same instant
        self.path: bytes | None = None  # until it is first booked
        self.note: Any = None  # whatever `Conflicts` keeps about it
        self.is_booked = False
        self.before: list[Stay] = []  # its trains' stays at either end, from side A
        self.after: list[Stay] = []
        self.junctions = 0  # that make the convoy
        self.disjunctions = 0  # that undo it

    def is_like(self, other: Move) -> bool:
        same_ends = self.origin == other.origin and self.target == other.target
        return same_ends and self.corridor is other.corridor and self.time == other.time and self.serial == other.serial

    def riders(self) -> list[Stay]:
        return self.before if self.before else self.after

    def assembly_start(self, parameters: SolverParameters) -> int:
        """When the first junction begins: the last ends in time for the move and for minAsbTime."""
        end = self.time
        if self.junctions:
            for stay in self.before:
                end = min(end, stay.due - parameters.min_assembly_time)
        return max(-FAR, end - self.junctions * parameters.junction_time)


class Stay:
    """A train on a stop during [enter, exit), or an imposed use of it.

    Each end has an *order key*, which grows from side A to side B: a train stands on the side it came by, further out
    than those before it, and must be further out than those that leave after it. Trains of one move share a key, and
    their *ranks* order them from side A.
    """

    def __init__(self, stop: Stop, unit: Unit | None, stock: Stock | None) -> None:
        self.stop = stop
        self.unit = unit
        self.stock = stock
        self.load = 0 if stock is None else stock.load
        self.enter = self.in_side = self.in_rank = self.in_key = 0
        self.exit = self.out_side = self.out_rank = self.out_key = 0
        self.in_move: Move | None = None
        self.out_move: Move | None = None
        self.total_load = 0  # of an individual track, in this stay's first second
        self.service = self.service_time = self.service_day = 0
        self.due = FAR  # when its train departs

    def fix(self, sign: int, time: int, side: int, rank: int, move: Move | None) -> None:
        """Set the entry (sign 1) or the exit (sign -1)."""
        if sign > 0:
            self.enter, self.in_side, self.in_rank, self.in_move = time, side, rank, move
            self.in_key = side * (FAR + time)
        else:
            self.exit, self.out_side, self.out_rank, self.out_move = time, side, rank, move
            self.out_key = side * (FAR - time)

    def serve(self, service: int, day: int) -> None:
        assert self.stock is not None
        self.service = service
        self.service_time = self.stock.service_time(service)
        self.service_day = day if service else 0

    def keeps_order_with(self, other: Stay) -> bool:
        """Rule 4.3.8: two trains that meet on a stop leave in the order they stand in."""
        if other.exit < self.enter or self.exit < other.enter:
            return True
        if self.enter == other.enter and self.in_move is not other.in_move:
            return False
        if self.out_key == other.out_key and self.out_move is not other.out_move:
            return False
        standing = _compare(self.in_key, other.in_key) or _compare(self.in_rank, other.in_rank)
        leaving = _compare(self.out_key, other.out_key) or _compare(self.out_rank, other.out_rank)
        return standing != 0 and (standing == leaving or self.out_side == other.out_side == 0)

    def in_block_with(self, other: Stay) -> bool:
        return (
            self.in_move is other.in_move
            and self.in_move is not None
            and self.out_move is other.out_move
            and self.service == other.service
            and self.service_time == other.service_time
            and self.service_day == other.service_day
        )

    def service_start(self, parameters: SolverParameters) -> int:
        """When its block is alone, and not before the day whose maintenance slot it holds."""
        disjunctions = 0 if self.in_move is None else self.in_move.disjunctions
        return min(FAR, max(self.enter + disjunctions * parameters.disjunction_time, self.service_day * DAY))

    def slack(self, parameters: SolverParameters) -> int:
        """The seconds that its disjunctions, maintenance and junctions leave over; negative if they do not fit."""
        start = self.service_start(parameters)
        if self.service and start >= (self.service_day + 1) * DAY:
            return -1
        end = self.exit if self.out_move is None else self.out_move.assembly_start(parameters)
        return end - start - max(self.service_time, 1 if self.service else 0) if start <= end else -1


def _compare(a: int, b: int) -> int:
    return (a > b) - (a < b)


class Itinerary:
    """One train from its arrival or its start to a departure or the horizon's end.

    `start` and `end` are its times as run. Only the rule `OnTime` ties them to those of its calls.
    """

    def __init__(self, unit: Unit, condition: Condition, departure: DepartureCall | None, stays: list[Stay]) -> None:
        self.unit = unit
        self.condition = condition
        self.departure = departure
        self.stays = stays
        self.first = stays[0]
        self.last = stays[len(stays) - 1]
        self.start = self.first.enter
        self.end = FAR if departure is None else self.last.exit
        self.services = 0
        self.onward = condition  # as it comes back by a link
        self._sum_up()

    def _sum_up(self) -> None:
        for stay in self.stays:
            self.services |= stay.service
            stay.due = self.end
        if self.departure is not None:
            stock = self.condition.stock
            dbm = stock.dbm_after(self.services, self.condition.dbm) - self.departure.dbm
            tbm = stock.tbm_after(self.services, self.condition.tbm) - self.departure.tbm
            self.onward = Condition(stock, dbm, tbm)

    def hold_at(self, call: Call) -> int:
        """How long after its time in the timetable the call is run."""
        return (self.start if call.sign > 0 else self.end) - call.time

    def stay_at(self, call: Call) -> Stay:
        """The one in which it arrives, or departs."""
        return self.first if call.sign > 0 else self.last

    def move_at(self, call: Call) -> Move | None:
        """The one by which it comes in, or goes out."""
        return self.first.in_move if call.sign > 0 else self.last.out_move

    def move(self, index: int) -> Move | None:
        """The move before stay number `index`, or the one after the last."""
        if index == len(self.stays):
            return self.last.out_move
        stay = self.stays[index]
        return stay.in_move

    def refitted(self, condition: Condition, services: int) -> Itinerary:
        """The same places and times for a train in another condition, keeping only these services."""
        stays = []
        for old in self.stays:
            stay = Stay(old.stop, self.unit, condition.stock)
            stay.fix(1, old.enter, old.in_side, old.in_rank, old.in_move)
            stay.fix(-1, old.exit, old.out_side, old.out_rank, old.out_move)
            stay.serve(old.service & services, old.service_day)
            stays.append(stay)
        return Itinerary(self.unit, condition, self.departure, stays)
