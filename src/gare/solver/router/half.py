"""One half of an itinerary: the stays from which the router may go on."""

from gare.solver.data.constants import FAR, FOREVER, IMPOSSIBLE, TRAIN_COUNT
from gare.solver.data.itinerary import Itinerary, Move, Stay
from gare.solver.data.network import Corridor, Stop
from gare.solver.data.traffic import Call, Stock, Unit
from gare.solver.router.holds import Holds
from gare.solver.router.open_stay import OpenStay, StayPool
from gare.solver.router.request import RouterRequest
from gare.solver.router.resumption import Resumption
from gare.solver.rules.timetable import keeps_call
from gare.solver.schedule.schedule import Schedule
from gare.solver.settings import RouterSettings


class Half:
    """The arrival's half (sign 1) or the departure's (sign -1).

    It sets out from a platform, or from any stop of the call's former itinerary that it can still get to. But if
    another member of the call's joint is covered, the train must ride with that *host*, and may part from it at any
    stop. A train that is under way when planning starts *resumes*, from the stop where it stands or is heading.
    """

    request: RouterRequest
    call: Call
    stock: Stock

    def __init__(self, schedule: Schedule, pool: StayPool, settings: RouterSettings, sign: int) -> None:
        self.schedule = schedule
        self.ledger = schedule.ledger
        self.objective = schedule.objective
        self.parameters = schedule.parameters
        self.pool = pool
        self.settings = settings
        self.sign = sign
        self.time = 0  # the last at which the call may be run
        self.holds = Holds(schedule.ledger)
        self.stays: list[OpenStay] = []
        self.load = 0  # of the train, and of the mates that it keeps room for
        self.trains = 1
        self.resumption = Resumption(schedule)
        self.resumes = False
        self.trial = Stay(None, None, None)  # type: ignore[arg-type]  # a track judges it without asking where it is

    def is_reachable(self, call: Call) -> bool:
        """A quick test: whether its sequence leads to any platform."""
        if self.schedule.start.is_under_way(call):
            return True
        if not call.approaches:
            return call.sign > 0 and call.time == 0  # an initial train has no sequence
        if call.mates and self.ledger.host(call) is not None:
            return True
        self.holds.begin(call, self.schedule.start.time, 0, 0.0, IMPOSSIBLE)
        for corridor in call.approaches:
            if self.holds.first_open(corridor, 0, call.platforms[corridor.target.index]) < FAR:
                return True
        return False

    def open(self, request: RouterRequest, call: Call, stock: Stock) -> bool:
        """Find the stays to go on from. Returns whether there are any."""
        self.request, self.call, self.stock, self.time = request, call, stock, call.time + call.max_hold
        earliest = call.time + (request.arrival_hold if self.sign > 0 else request.departure_hold)
        if self.sign < 0 and call.max_hold:
            earliest = max(earliest, request.unit.time + request.unit.least_turn)
        self.holds.begin(call, request.unit.moves_from, earliest, self.objective.hold.rate(call), request.budget)
        self.stays.clear()
        former = request.arrival_former if self.sign > 0 else request.departure_former
        if former is not None and not keeps_call(former, call):
            former = None
        self.resumes = self.schedule.start.is_under_way(call)
        if self.resumes:
            self._resume(request.unit, former)
            return True
        host = self.ledger.host(call) if call.mates else None
        self.load = stock.load
        if host is None:
            self.load += request.arrival_room if self.sign > 0 else request.departure_room
        self.trains = self.load & TRAIN_COUNT
        if self.sign > 0 and request.unit.start is not None:
            self._start(request.unit, former)
        elif host is None:
            self._take_platforms()
            if former is not None and self.stays:
                self._follow(former, None, 0, False, 0)
        else:
            self._follow(host, None, 0, True, 0)
            if former is not None and self._move(former, 0) is self._move(host, 0):
                self._follow(former, None, 0, False, 0)
        return len(self.stays) > 0

    def _start(self, unit: Unit, former: Itinerary | None) -> None:
        assert unit.start is not None
        here = self.pool.enter(unit.start.group, None, 0, unit.start.bit, self.load)
        here.rank = unit.position * unit.start.turned
        here.appeal = 1.0
        self.stays.append(here)
        if former is not None and self._may_pass(here, former.first, False):
            self._follow(former, here, 1, False, 0)

    def _resume(self, unit: Unit, former: Itinerary | None) -> None:
        """It may go on by itself, as it was to, or with a train that it is coupled to."""
        resumption = self.resumption
        here = resumption.enter(self.pool, unit, self.stock, former, self.request.arrival_room != 0)
        self.load = here.load
        self.trains = self.load & TRAIN_COUNT
        if resumption.index == 0 and unit.start is None:
            self._call_at(here)
        if here.time == unit.caught_in:
            resumption.allow_overstay(here, self.request.overstay)
        self.stays.append(here)
        if resumption.host is not None:
            self._follow(resumption.host, here, resumption.host_index + 1, True, resumption.offset)
        if former is not None and self._may_pass(here, self._stay(former, resumption.index), False):
            self._follow(former, here, resumption.index + 1, False, 0)

    def _take_platforms(self) -> None:
        """By each corridor, as soon as it leads to any."""
        aim = self.request.platform
        for corridor in self.call.approaches:
            if corridor.admits[self.stock.index] and (aim is None or aim.group is corridor.target):
                members: int = self.stock.members[corridor.target.index]
                pinned: int = self.call.platforms[corridor.target.index]
                members &= pinned & (corridor.ends if self.sign > 0 else corridor.reverse.starts)
                members &= -1 if aim is None else aim.bit
                time = self.holds.first_open(corridor, 0, members) if members else FAR
                if time < FAR:
                    here = self._on_platforms(corridor, time, members & self.holds.reached)
                    here.if_held = members if self.call.max_hold else 0
                    self.stays.append(here)

    def _on_platforms(self, corridor: Corridor, time: int, members: int) -> OpenStay:
        here = self.pool.enter(corridor.target, corridor, self.sign * time, members, self.load)
        self._call_at(here)
        here.cost += corridor.crossings * self.request.crossing_price
        return here

    def first_open(self, here: OpenStay, time: int, stop: Stop) -> int:
        """The first instant on the clock, from `time` on, at which this stay could have its call on a stop; or FAR."""
        if here.if_held and here.corridor is not None:
            return self.holds.first_open(here.corridor, time, stop.bit)
        return self.sign * here.time if time <= self.sign * here.time and here.members & stop.bit else FAR

    def held(self, here: OpenStay, time: int, members: int) -> OpenStay:
        """The same stay with its call at an instant that `first_open` gave."""
        return self._on_platforms(here.corridor, time, members) if here.if_held and here.corridor is not None else here

    def add_held_stays(self) -> None:
        """Before the trials: the call may be held until a platform has room for it, or until a preferred one has."""
        for index in range(len(self.stays)):
            here = self.stays[index]
            if here.if_held:
                soonest = self._add_first_with_room(here, here.if_held, self.sign * here.time)
                if here.surcharge > 0 and here.if_held & ~here.preferred:
                    self._add_first_with_room(here, here.if_held & here.preferred, soonest)

    def _add_first_with_room(self, here: OpenStay, members: int, known: int) -> int:
        """A stay at the first instant at which one of these platforms could be used, if that is later than `known`."""
        first, usable = FAR, 0
        for stop in here.group.stops:
            time = self._first_with_room(here, stop, first) if members & stop.bit else FAR
            if time <= first:
                first, usable = time, stop.bit | (usable if time == first else 0)
        if known < first < FAR:
            self.stays.append(self.held(here, first, usable))
        return first

    def _first_with_room(self, here: OpenStay, stop: Stop, latest: int) -> int:
        """For the shortest stay that a shunt would need."""
        track, stay = self.ledger.track(stop), self.trial
        side = here.group.first_side if here.side > 0 else here.group.last_side  # the far one, if it is open
        least = max(self.parameters.min_stay, self.parameters.reversal_time * (side == here.side))
        time = self.first_open(here, 0, stop)
        while time <= min(latest, self.holds.latest):
            stay.load = here.load
            stay.fix(self.sign, time, here.side, 0, None)
            stay.fix(-self.sign, time + self.sign * least, side, 0, None)
            if track.admits(stay):
                return time
            time = self.first_open(here, time + max(1, track.shorten_by(stay, -1)), stop)
        return FAR

    def _call_at(self, here: OpenStay) -> None:
        """Make this the stay in which the train arrives or departs."""
        here.longest, here.ideal = self.call.max_dwell, self.call.ideal_dwell
        here.rate, here.long_rate = self.objective.dwell.rate(self.trains), self.objective.dwell.long_rate(self.trains)
        here.cost = self.holds.cost_at(self.sign * here.time)
        here.preferred = self.call.preferred[here.group.index]
        here.surcharge = self.objective.platform.surcharge(self.call, self.trains)
        here.appeal = 1.0
        announced = self.call.announced
        if announced is not None and self.request.moving_weight > 0:
            here.preferred = announced.bit if announced.group is here.group else 0
            here.surcharge *= self.call.prefers(announced)
            here.surcharge += self.request.moving_weight * self.call.moving_price * self.trains

    def _stay(self, itinerary: Itinerary, index: int) -> Stay:
        """Counted from this half's end."""
        return itinerary.stays[index if self.sign > 0 else len(itinerary.stays) - 1 - index]

    def _move(self, itinerary: Itinerary, index: int) -> Move | None:
        """The move that leads to that stay."""
        return itinerary.move(index if self.sign > 0 else len(itinerary.stays) - index)

    def _follow(self, itinerary: Itinerary, here: OpenStay | None, first: int, is_host: bool, offset: int) -> None:
        """Go along an itinerary from its stay number `first`, as far as it is open, `offset` ranks from its train."""
        for index in range(first, len(itinerary.stays)):
            model, move = self._stay(itinerary, index), self._move(itinerary, index)
            if move is None or not self._may_take(move, model.stop):
                return
            corridor = move.corridor if self.sign > 0 else move.corridor.reverse
            time = model.enter if self.sign > 0 else -model.exit
            rank = model.in_rank if self.sign > 0 else model.out_rank
            if here is None:
                here = self.pool.enter(corridor.target, corridor, time, model.stop.bit, self.load)
                self._call_at(here)
                offset = self.call.position * model.stop.turned - rank
            else:
                previous, before = here, self._stay(itinerary, index - 1)
                previous.service = before.service & self.request.services & ~previous.served
                here = self.pool.follow(previous, before.stop, corridor, time - corridor.duration, model.stop.bit)
                here.cost += self._coupling(previous.move, move, previous.service)
                here.appeal = self._appeal(model)
                previous.service = 0
                offset *= corridor.flip
            here.move, here.rank = move, rank + offset
            if move.is_booked:
                self._hold(here, move, model)
            else:
                here.cost += corridor.crossings * self.request.crossing_price
                here.cost += 0.0 if here.previous is None else self.request.move_price
            if is_host or (index and not (self.call.mates and move.is_booked)):
                self.stays.append(here)
            if index + 1 == len(itinerary.stays) or not self._may_pass(here, model, is_host):
                return

    def _appeal(self, model: Stay) -> float:
        """The odds of going on from a stay of another itinerary: the longer it was, the better."""
        return 0.0 if model.stop.group.platform else min(1.0, (model.exit - model.enter) / self.settings.parking_stay)

    def _may_take(self, move: Move, stop: Stop) -> bool:
        members: int = self.stock.members[stop.group.index]
        if not members & stop.bit or move.time < self.request.unit.moves_from:
            return False
        return move.is_booked or self.ledger.conflicts.is_open(move)

    def _may_pass(self, here: OpenStay, model: Stay, is_host: bool) -> bool:
        """Whether the train can stay here just as long as the itinerary that it follows."""
        if model.exit - model.enter > here.longest:
            return False
        onward = model.out_move if self.sign > 0 else model.in_move
        if onward is None:
            return False
        stay = self.try_stay(here, here.time + model.exit - model.enter, 0)
        rank = model.out_rank if self.sign > 0 else model.in_rank
        if is_host:
            rank += here.rank - (model.in_rank if self.sign > 0 else model.out_rank)
        side = model.out_side if self.sign > 0 else model.in_side
        stay.fix(-self.sign, model.exit if self.sign > 0 else model.enter, side, rank, onward)
        return self.ledger.track(model.stop).admits(stay)

    def _coupling(self, earlier: Move | None, later: Move, service: int) -> float:
        if self.sign > 0:
            return self.objective.coupling.of_stay(earlier, later, service)
        return self.objective.coupling.of_stay(later, earlier, service)

    def _hold(self, here: OpenStay, move: Move, model: Stay) -> None:
        """Parting from a convoy here takes a disjunction; seen from the departure, a junction."""
        if self.sign > 0:
            here.hold = min(FOREVER, (move.disjunctions + 1) * self.parameters.disjunction_time)
        else:
            early = max(0, model.exit - model.due + self.parameters.min_assembly_time)
            here.hold = min(FOREVER, early + (move.junctions + 1) * self.parameters.junction_time)
        for other in move.after if self.sign > 0 else move.before:
            if other.exit - other.enter < here.hold + other.service_time:
                here.hold, here.appeal = FOREVER, 0.0

    def parting_cost(self, here: OpenStay) -> float:
        """Of going on from this stay by a move of the train's own."""
        if here.move is None or not here.move.is_booked:
            return 0.0
        return self.objective.coupling.of_seam(self.sign)

    def try_stay(self, here: OpenStay, leave: int, side: int) -> Stay:
        """An open stay, settled for a track to judge. It is good until the next call."""
        stay = self.trial
        stay.load = here.load
        stay.fix(self.sign, self.sign * here.time, here.side, here.rank, here.move)
        stay.fix(-self.sign, self.sign * leave, side, 0, None)
        return stay

    def trace(self, here: OpenStay, stay: Stay, stays: list[Stay]) -> None:
        """Settle this half's end of `stay`, and append the stays from there back to the call."""
        sign = self.sign
        while True:
            previous, before = here.previous, here.previous_stop
            move, rank = here.move, here.rank
            if move is None and here.corridor is not None:
                origin = 1 if before is None else before.bit
                if sign > 0:
                    move = Move(here.corridor, here.time - here.corridor.duration, origin, stay.stop.bit)
                else:
                    move = Move(here.corridor.reverse, -here.time, stay.stop.bit, origin)
                rank = self.call.position * stay.stop.turned if previous is None else 0
            stay.fix(sign, sign * here.time, here.side, rank, move)
            if previous is None or before is None or here.corridor is None:
                return
            stay = Stay(before, stay.unit, self.stock)
            left = here.time - here.corridor.duration
            stay.fix(-sign, sign * left, here.corridor.out_side, rank * here.corridor.flip, move)
            stay.serve(here.served & ~previous.served, 0)
            stays.append(stay)
            here = previous
