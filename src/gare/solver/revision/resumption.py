"""For the router: where a train that has come in goes on from, and the stays that it has had before."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import FOREVER
from gare.solver.occupancy.route import Run, Stay

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route
    from gare.solver.occupancy.schedule import Schedule
    from gare.solver.revision.precedent import Precedent
    from gare.solver.router.open_stay import OpenStay, Pool
    from gare.solver.traffic import Call, Stock, Unit

LINGER = (
    0.5  # the chance that a train whose stop is to close does not leave at once, since room elsewhere may come later
)


class Resumption:
    precedent: Precedent

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        # After `enter`: the number of the train's current stay, and a booked train that it is coupled to.
        self.index = 0
        self.host: Route | None = None
        self.host_index = self.offset = 0  # that one's current stay, and this train's rank from it

    def applies_to(self, call: Call) -> bool:
        if self.schedule.revision is None or call.sign < 0:
            return False
        precedent = self.schedule.revision.precedents[call.index]
        return precedent.current is not None

    def enter(self, pool: Pool, unit: Unit, stock: Stock, former: Route | None, roomy: bool) -> OpenStay:
        """Its current stay. If `roomy`, it keeps room for the rest of its convoy."""
        assert self.schedule.revision is not None
        self.precedent = precedent = self.schedule.revision.precedent(unit)
        self.index, model = precedent.index, precedent.current
        assert model is not None
        run = self._run_to(model, self.index, former)
        here = pool.enter(model.stop.group, None if run is None else run.corridor, model.enter, model.stop.bit, 0)
        here.run, here.rank, here.served, here.appeal = run, model.in_rank, precedent.past_services, 1.0
        here.hold = precedent.ready - model.enter
        if precedent.closed_from > precedent.ready and self.schedule.rng.chance(LINGER):
            here.hold += self.schedule.rng.below(precedent.closed_from - precedent.ready)
        waiting = self._find_host(model)
        here.load = stock.load + (waiting if precedent.is_joined or (roomy and self.host is None) else 0)
        if self.host is not None and precedent.is_joined:
            here.appeal = 0.0
        elif self.host is not None:
            here.hold = min(FOREVER, here.hold + self.schedule.rules.disjunction_time)
        return here

    def reopening(self) -> int:
        """When its stop is free again, if it is to close and to open before the horizon's end; else 0."""
        until = self.precedent.closed_until
        return until if until < self.schedule.rules.horizon_end else 0

    def add_past(self, stays: list[Stay], former: Route | None) -> None:
        """Complete a route that begins with the stay last entered."""
        old, current, after = self.precedent.route, self.precedent.current, stays[0]
        assert old is not None and current is not None
        if current.service & self.precedent.past_services:
            after.serve(current.service, current.service_day)
        for index in range(self.index - 1, -1, -1):
            model = old.stays[index]
            stay = Stay(model.stop, after.unit, after.stock)
            stay.fix(1, model.enter, model.in_side, model.in_rank, self._run_to(model, index, former))
            stay.fix(-1, model.exit, model.out_side, model.out_rank, after.in_run)
            stay.serve(model.service, model.service_day)
            stays.insert(0, stay)
            after = stay

    def _find_host(self, model: Stay) -> int:
        """Returns the load of the convoy's other trains that have no route."""
        assert self.schedule.revision is not None
        self.host, waiting = None, 0
        for unit in self.precedent.convoy:
            mate, route = self.schedule.revision.precedent(unit), self.schedule.route_of(unit)
            if route is not None and mate.current is not None:
                self.host, self.host_index = route, mate.index
                is_joined = self.precedent.is_joined
                self.offset = (
                    model.out_rank - mate.current.out_rank if is_joined else model.in_rank - mate.current.in_rank
                )
            elif mate is not self.precedent:
                waiting += self.schedule.condition(unit).stock.load
        return waiting

    def _run_to(self, model: Stay, index: int, former: Route | None) -> Run | None:
        """A past run: as a mate has it booked, or as the train had it until this step, or else a copy."""
        old = model.in_run
        if old is None:
            return None
        run = None if former is None else former.run(index)
        if run is None:
            run = Run(old.corridor, old.time, old.origin, old.target)
            run.serial, run.has_links = old.serial, True
            for at in range(old.corridor.moves + 1):
                run.links[at] = old.links[at]
        return self.schedule.track(model.stop).twin_of(run, 1)
