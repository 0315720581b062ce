"""One end of a route: the fronts from which the router may set out."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import FAR
from gare.solver.occupancy.route import Run, Stay

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route
    from gare.solver.occupancy.schedule import Schedule
    from gare.solver.router.front import Front, Pool, Stand
    from gare.solver.traffic import Call, Stock, Unit


class End:
    """The arrival's end (sign 1) or the departure's (sign -1).

    If another member of the call's joint is covered, the train must ride with that host, and may part from it at
    any of its stops. Otherwise it sets out from a platform, or from where a former route of the call was parked.
    """

    call: Call
    stock: Stock

    def __init__(self, schedule: Schedule, pool: Pool, sign: int) -> None:
        self.schedule = schedule
        self.rules = schedule.rules
        self.pool = pool
        self.sign = sign
        self.fronts: list[Front] = []
        self.host: Route | None = None
        self.size = 0  # of the train, and of the mates that it keeps room for
        self.trains = 1

    def is_reachable(self, call: Call) -> bool:
        """A quick test: whether its sequence leads to any platform."""
        if not call.approaches:
            return call.sign > 0 and call.time == 0  # an initial train has no sequence
        if call.mates and self.schedule.host(call) is not None:
            return True
        for corridor in call.approaches:
            if self.schedule.headways.reach(corridor, self.sign * call.time - corridor.duration, self.sign, 1):
                return True
        return False

    def open(self, call: Call, stock: Stock, room: int, former: Route | None) -> bool:
        """Find the fronts, keeping `room` for mates still to be routed. Returns whether there are any."""
        self.call, self.stock = call, stock
        self.fronts.clear()
        self.host = self.schedule.host(call) if call.mates else None
        self.size = stock.size + (room if self.host is None else 0)
        self.trains = self.size & 0xFFFFF
        if self.host is not None:
            self._follow(self.host, True)
        elif former is not None and len(former.stays) > 1:
            self._follow(former, False)
        else:
            self._take_platforms()
        return len(self.fronts) > 0

    def open_initial(self, unit: Unit) -> bool:
        assert unit.start is not None
        self.call, self.stock, self.host = unit, unit.condition.stock, None
        self.size, self.trains = self.stock.size, 1
        front = self.pool.front(unit.start.group, None, 0, self.size)
        front.rank = unit.position * unit.start.turned
        front.add(self.pool.stand(front, unit.start, None, 0.0))
        self.fronts.clear()
        self.fronts.append(front)
        return True

    def _take_platforms(self) -> None:
        time = self.sign * self.call.time
        for corridor in self.call.approaches:
            if not corridor.admits[self.stock.index]:
                continue
            members: int = self.stock.members[corridor.target.index]
            members &= self.schedule.headways.reach(corridor, time - corridor.duration, self.sign, 1)
            front = self.pool.front(corridor.target, corridor, time, self.size)
            self._dwell_at(front)
            for stop in corridor.target.stops:
                if members & stop.bit and stop.holds(self.size):
                    cost = 0.0 if self.call.prefers(stop) else self.trains * self.rules.platform_cost
                    front.add(self.pool.stand(front, stop, None, cost))
            if front.stands:
                self.fronts.append(front)

    def _dwell_at(self, front: Front) -> None:
        front.longest = min(self.call.max_dwell, FAR // 4)
        front.ideal = self.call.ideal_dwell
        front.rate = self.trains * self.rules.dwell_cost

    def _follow(self, route: Route, riding: bool) -> None:
        """Go along a host's route, with a front at each stop; or along a former one, as far as its parking."""
        sign, count = self.sign, len(route.stays)
        goal = count - 1 if riding else self._longest_stay(route)
        previous: Stand | None = None
        cost, offset = 0.0, 0
        for index in range(goal + 1):
            stay = route.stays[index if sign > 0 else count - 1 - index]
            run = stay.in_run if sign > 0 else stay.out_run
            if run is None or not self._may_take(stay, run, riding):
                return
            corridor = run.corridor if sign > 0 else run.corridor.reverse
            front = self.pool.front(stay.stop.group, corridor, stay.enter if sign > 0 else -stay.exit, self.size)
            rank = stay.in_rank if sign > 0 else stay.out_rank
            if index == 0:
                self._dwell_at(front)
                cost = 0.0 if self.call.prefers(stay.stop) else self.trains * self.rules.platform_cost
                offset = self.call.position * stay.stop.turned - rank
            else:
                offset *= corridor.flip
            previous = self.pool.stand(front, stay.stop, previous, cost)
            if riding:
                front.run, front.rank = run, rank + offset
                self._price_coupling(previous, stay)
            front.add(previous)
            if riding or index == goal:
                self.fronts.append(front)
            if index == goal or not self._may_pass(front, stay, riding):
                return
            cost += front.rate * abs(stay.exit - stay.enter - front.ideal)

    def _longest_stay(self, route: Route) -> int:
        """Counted from this end; neither end's own platform counts."""
        count = len(route.stays)
        goal, longest = 0, -1
        for index in range(1, count):
            stay = route.stays[index if self.sign > 0 else count - 1 - index]
            if stay.exit - stay.enter > longest and not stay.stop.group.platform:
                goal, longest = index, stay.exit - stay.enter
        return goal

    def _may_take(self, stay: Stay, run: Run, riding: bool) -> bool:
        members: int = self.stock.members[stay.stop.group.index]
        if not members & stay.stop.bit:
            return False
        return riding or self.schedule.headways.reach(run.corridor, run.time, 1, run.origin) & run.target != 0

    def _may_pass(self, front: Front, stay: Stay, riding: bool) -> bool:
        """Whether the train can stay here just as long as the route it follows."""
        track = self.schedule.track(stay.stop)
        if stay.exit - stay.enter > front.longest:
            return False
        if riding:
            return track.has_room(stay.enter, stay.exit, self.size)
        stand = front.stands[0]
        leave = front.time + stay.exit - stay.enter
        stand.exits.reset(leave, leave)
        out_side = stay.out_side if self.sign > 0 else stay.in_side
        track.keep_exits(self.sign, front.time, front.side, 0, None, self.size, out_side, stand.exits)
        return stand.exits.count > 0

    def _price_coupling(self, stand: Stand, host: Stay) -> None:
        """Parting from the host here takes a disjunction; seen from the departure, a junction."""
        front = stand.front
        assert front.run is not None
        if self.sign > 0:
            stand.cost += self.rules.disjunction_cost
            front.hold = min(FAR // 4, (front.run.disjunctions + 1) * self.rules.disjunction_time)
        else:
            stand.cost += self.rules.junction_cost
            early = max(0, host.exit - self.call.time + self.rules.min_assembly_time)
            front.hold = min(FAR // 4, early + (front.run.junctions + 1) * self.rules.junction_time)
        if host.exit - host.enter < front.hold + host.service_time:
            front.hold = FAR // 4

    def trace(self, stand: Stand, stay: Stay, stays: list[Stay]) -> None:
        """Settle this end of `stay`, which is at the stand's stop, and append the stays from there back to the call."""
        sign = self.sign
        while True:
            front, previous = stand.front, stand.previous
            run, rank = front.run, front.rank
            if run is None and front.corridor is not None:
                origin = 1 if previous is None else previous.stop.bit
                if sign > 0:
                    run = Run(front.corridor, front.time - front.corridor.duration, origin, stand.stop.bit)
                else:
                    run = Run(front.corridor.reverse, -front.time, stand.stop.bit, origin)
                rank = self.call.position * stand.stop.turned if previous is None else 0
            stay.fix(sign, sign * front.time, front.side, rank, run)
            if front.service:
                stay.serve(front.service, 0)
            if previous is None or front.corridor is None:
                return
            stay = Stay(previous.stop, stay.unit, self.stock)
            left = front.time - front.corridor.duration
            stay.fix(-sign, sign * left, front.corridor.out_side, rank * front.corridor.flip, run)
            stays.append(stay)
            stand = previous
