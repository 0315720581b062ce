"""One half of a route: the stays from which the router may go on."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import FOREVER, TRAIN_COUNT
from gare.solver.occupancy.route import Run, Stay
from gare.solver.revision.resumption import Resumption

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route
    from gare.solver.occupancy.schedule import Schedule
    from gare.solver.router.open_stay import OpenStay, Pool
    from gare.solver.router.request import Request
    from gare.solver.settings import RouterSettings
    from gare.solver.station.network import Stop
    from gare.solver.traffic import Call, Stock, Unit


class Half:
    """The arrival's half (sign 1) or the departure's (sign -1).

    It sets out from a platform, or from any stop of the call's former route that it can still get to. But if another
    member of the call's joint is covered, the train must ride with that *host*, and may part from it at any stop.
    In a revision, a train that has come in *resumes*: it sets out from the stop where it stands or is heading.
    """

    request: Request
    call: Call
    stock: Stock

    def __init__(self, schedule: Schedule, pool: Pool, settings: RouterSettings, sign: int) -> None:
        self.schedule = schedule
        self.rules = schedule.rules
        self.pool = pool
        self.settings = settings
        self.sign = sign
        self.stays: list[OpenStay] = []
        self.load = 0  # of the train, and of the mates that it keeps room for
        self.trains = 1
        self.resumption = Resumption(schedule)
        self.resumes = False
        self.trial = Stay(None, None, None)  # type: ignore[arg-type]  # a track judges it without asking where it is

    def is_reachable(self, call: Call) -> bool:
        """A quick test: whether its sequence leads to any platform."""
        if self.resumption.applies_to(call):
            return True
        if not call.approaches:
            return call.sign > 0 and call.time == 0  # an initial train has no sequence
        if call.mates and self.schedule.host(call) is not None:
            return True
        for corridor in call.approaches:
            if self.schedule.gates.reach(corridor, self.sign * call.time - corridor.duration, self.sign, 1):
                return True
        return False

    def open(self, request: Request, call: Call, stock: Stock) -> bool:
        """Find the stays to go on from. Returns whether there are any."""
        self.request, self.call, self.stock = request, call, stock
        self.stays.clear()
        former = request.arrival_former if self.sign > 0 else request.departure_former
        if former is not None and self.schedule.revision is not None and not self.schedule.revision.meets(former, call):
            former = None
        self.resumes = self.resumption.applies_to(call)
        if self.resumes:
            self._resume(request.unit, former)
            return True
        host = self.schedule.host(call) if call.mates else None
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
            if former is not None and self._run(former, 0) is self._run(host, 0):
                self._follow(former, None, 0, False, 0)
        return len(self.stays) > 0

    def _start(self, unit: Unit, former: Route | None) -> None:
        assert unit.start is not None
        here = self.pool.enter(unit.start.group, None, 0, unit.start.bit, self.load)
        here.rank = unit.position * unit.start.turned
        here.appeal = 1.0
        self.stays.append(here)
        if former is not None and self._may_pass(here, former.first, False):
            self._follow(former, here, 1, False, 0)

    def _resume(self, unit: Unit, former: Route | None) -> None:
        """It may go on by itself, as it was to, or with a train that it is coupled to."""
        resumption = self.resumption
        here = resumption.enter(self.pool, unit, self.stock, former, self.request.arrival_room != 0)
        self.load = here.load
        self.trains = self.load & TRAIN_COUNT
        if resumption.index == 0 and unit.start is None:
            self._call_at(here)
        self.stays.append(here)
        if resumption.host is not None:
            self._follow(resumption.host, here, resumption.host_index + 1, True, resumption.offset)
        if former is not None and self._may_pass(here, self._stay(former, resumption.index), False):
            self._follow(former, here, resumption.index + 1, False, 0)

    def _take_platforms(self) -> None:
        time = self.sign * self.call.time
        for corridor in self.call.approaches:
            if corridor.admits[self.stock.index]:
                members: int = self.stock.members[corridor.target.index]
                members &= self.schedule.gates.reach(corridor, time - corridor.duration, self.sign, 1)
                if members:
                    here = self.pool.enter(corridor.target, corridor, time, members, self.load)
                    self._call_at(here)
                    here.cost = corridor.moves * self.request.move_price
                    self.stays.append(here)

    def _call_at(self, here: OpenStay) -> None:
        """Make this the stay in which the train arrives or departs."""
        here.longest, here.ideal = self.call.max_dwell, self.call.ideal_dwell
        here.rate = self.trains * self.rules.dwell_cost
        here.preferred = self.call.preferred[here.group.index]
        here.surcharge = self.trains * self.rules.platform_cost
        here.appeal = self.settings.platform_appeal

    def _stay(self, route: Route, index: int) -> Stay:
        """Counted from this half's end."""
        return route.stays[index if self.sign > 0 else len(route.stays) - 1 - index]

    def _run(self, route: Route, index: int) -> Run | None:
        """The run that leads to that stay."""
        return route.run(index if self.sign > 0 else len(route.stays) - index)

    def _follow(self, route: Route, here: OpenStay | None, first: int, is_host: bool, offset: int) -> None:
        """Go along a route from its stay number `first`, as far as it is open, `offset` ranks from its train."""
        for index in range(first, len(route.stays)):
            model, run = self._stay(route, index), self._run(route, index)
            if run is None or not self._may_take(run, model.stop):
                return
            corridor = run.corridor if self.sign > 0 else run.corridor.reverse
            time = model.enter if self.sign > 0 else -model.exit
            rank = model.in_rank if self.sign > 0 else model.out_rank
            if here is None:
                here = self.pool.enter(corridor.target, corridor, time, model.stop.bit, self.load)
                self._call_at(here)
                offset = self.call.position * model.stop.turned - rank
            else:
                previous, before = here, self._stay(route, index - 1)
                previous.service = before.service & self.request.services & ~previous.served
                here = self.pool.follow(previous, before.stop, corridor, time - corridor.duration, model.stop.bit)
                here.cost += self._coupling(previous.run, run, previous.service)
                here.appeal = self._appeal(model)
                previous.service = 0
                offset *= corridor.flip
            here.run, here.rank = run, rank + offset
            if run.booked:
                self._hold(here, run, model)
            else:
                here.cost += corridor.moves * self.request.move_price
            if is_host or (index and not (self.call.mates and run.booked)):
                self.stays.append(here)
            if index + 1 == len(route.stays) or not self._may_pass(here, model, is_host):
                return

    def _appeal(self, model: Stay) -> float:
        if model.stop.group.platform:
            return 0.0
        return min(1.0, self.settings.transit_appeal + (model.exit - model.enter) / self.settings.parking_stay)

    def _may_take(self, run: Run, stop: Stop) -> bool:
        members: int = self.stock.members[stop.group.index]
        if not members & stop.bit:
            return False
        if self.schedule.revision is not None and run.time < self.schedule.revision.now:
            return False
        return run.booked or self.schedule.gates.is_open(run)

    def _may_pass(self, here: OpenStay, model: Stay, is_host: bool) -> bool:
        """Whether the train can stay here just as long as the route that it follows."""
        if model.exit - model.enter > here.longest:
            return False
        onward = model.out_run if self.sign > 0 else model.in_run
        if onward is None:
            return False
        stay = self.try_stay(here, here.time + model.exit - model.enter, 0)
        rank = model.out_rank if self.sign > 0 else model.in_rank
        if is_host:
            rank += here.rank - (model.in_rank if self.sign > 0 else model.out_rank)
        side = model.out_side if self.sign > 0 else model.in_side
        stay.fix(-self.sign, model.exit if self.sign > 0 else model.enter, side, rank, onward)
        return self.schedule.track(model.stop).admits(stay)

    def _coupling(self, earlier: Run | None, later: Run, service: int) -> float:
        if self.sign > 0:
            return self.schedule.convoys.cost_between(earlier, later, service)
        return self.schedule.convoys.cost_between(later, earlier, service)

    def _hold(self, here: OpenStay, run: Run, model: Stay) -> None:
        """Parting from a convoy here takes a disjunction; seen from the departure, a junction."""
        if self.sign > 0:
            here.hold = min(FOREVER, (run.disjunctions + 1) * self.rules.disjunction_time)
        else:
            early = max(0, model.exit - self.call.time + self.rules.min_assembly_time)
            here.hold = min(FOREVER, early + (run.junctions + 1) * self.rules.junction_time)
        for other in run.after if self.sign > 0 else run.before:
            if other.exit - other.enter < here.hold + other.service_time:
                here.hold, here.appeal = FOREVER, 0.0

    def parting_cost(self, here: OpenStay) -> float:
        """Of going on from this stay by a run of the train's own."""
        if here.run is None or not here.run.booked:
            return 0.0
        return self.rules.disjunction_cost if self.sign > 0 else self.rules.junction_cost

    def try_stay(self, here: OpenStay, leave: int, side: int) -> Stay:
        """An open stay, settled for a track to judge. It is good until the next call."""
        stay = self.trial
        stay.load = here.load
        stay.fix(self.sign, self.sign * here.time, here.side, here.rank, here.run)
        stay.fix(-self.sign, self.sign * leave, side, 0, None)
        return stay

    def trace(self, here: OpenStay, stay: Stay, stays: list[Stay]) -> None:
        """Settle this half's end of `stay`, and append the stays from there back to the call."""
        sign = self.sign
        while True:
            previous, before = here.previous, here.previous_stop
            run, rank = here.run, here.rank
            if run is None and here.corridor is not None:
                origin = 1 if before is None else before.bit
                if sign > 0:
                    run = Run(here.corridor, here.time - here.corridor.duration, origin, stay.stop.bit)
                else:
                    run = Run(here.corridor.reverse, -here.time, stay.stop.bit, origin)
                rank = self.call.position * stay.stop.turned if previous is None else 0
            stay.fix(sign, sign * here.time, here.side, rank, run)
            if previous is None or before is None or here.corridor is None:
                return
            stay = Stay(before, stay.unit, self.stock)
            left = here.time - here.corridor.duration
            stay.fix(-sign, sign * left, here.corridor.out_side, rank * here.corridor.flip, run)
            stay.serve(here.served & ~previous.served, 0)
            stays.append(stay)
            here = previous
