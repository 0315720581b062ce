"""Where a train that is under way goes on from, and the stays that it has had before."""

from gare.solver.data.constants import FOREVER
from gare.solver.data.itinerary import Itinerary, Move, Stay
from gare.solver.data.start import TrainState
from gare.solver.data.traffic import Stock, Unit
from gare.solver.router.open_stay import OpenStay, StayPool
from gare.solver.schedule.schedule import Schedule

# The chance that a train whose stop is to close does not leave at once, since room elsewhere may come later.
LEAVE_LATER = 0.5
LONG_WAIT = 3600  # seconds. The router tries only so many instants, so it skips the first half of a longer overstay.


class Resumption:
    state: TrainState

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.ledger = schedule.ledger
        # After `enter`: the number of the train's current stay, and a booked train that it is coupled to.
        self.index = 0
        self.host: Itinerary | None = None
        self.host_index = self.offset = 0  # that one's current stay, and this train's rank from it

    def enter(self, pool: StayPool, unit: Unit, stock: Stock, former: Itinerary | None, roomy: bool) -> OpenStay:
        """Its current stay. If `roomy`, it keeps room for the rest of its convoy."""
        self.state = state = self.schedule.start.state(unit)
        self.index, model = state.index, state.current
        assert model is not None
        move = self._move_to(model, self.index, former)
        here = pool.enter(model.stop.group, None if move is None else move.corridor, model.enter, model.stop.bit, 0)
        here.move, here.rank, here.served, here.appeal = move, model.in_rank, state.past_services, 1.0
        here.hold = state.ready - model.enter
        if state.closed_from > state.ready and self.schedule.rng.chance(LEAVE_LATER):
            here.hold += self.schedule.rng.below(state.closed_from - state.ready)
        waiting = self._find_host(model)
        is_tied = state.is_joined and here.group.wide  # in a yard, the order of those that were joined is not kept
        here.load = stock.load + (waiting if is_tied or (roomy and self.host is None) else 0)
        if self.host is not None and is_tied:
            here.appeal = 0.0
        elif self.host is not None:
            here.hold = min(FOREVER, here.hold + self.schedule.parameters.disjunction_time)
        if self.host is not None and state.is_joined:
            here.coupled_move = self.host.move(self.host_index + 1)
        here.hold = max(here.hold, min(unit.moves_from, self.schedule.parameters.horizon_end) - model.enter)
        return here

    def allow_overstay(self, here: OpenStay, seconds: int) -> None:
        """For a train that is caught in this stay. It leaves as soon as it can, unless it waits for a departure."""
        state = self.state
        ready = max(state.ready, state.unit.moves_from) - here.time
        here.may_wait = state.stands_ready()
        here.closes_after = min(FOREVER, max(ready, state.barred_from - here.time) + seconds)
        here.longest = min(here.closes_after, max(here.longest, ready + seconds))
        if seconds:
            here.rate = here.long_rate = 0.0
            here.hold = max(here.hold, ready + seconds // 2 if LONG_WAIT < seconds < FOREVER else 0)

    def reopening(self) -> int:
        """When its stop is free again, if it is to close and to open before the horizon's end; else 0."""
        until = self.state.closed_until
        return until if until < self.schedule.parameters.horizon_end else 0

    def add_past(self, stays: list[Stay], former: Itinerary | None) -> None:
        """Complete an itinerary that begins with the stay last entered."""
        old, current, after = self.state.itinerary, self.state.current, stays[0]
        assert old is not None and current is not None
        if current.service & self.state.past_services:
            after.serve(current.service, current.service_day)
        for index in range(self.index - 1, -1, -1):
            model = old.stays[index]
            stay = Stay(model.stop, after.unit, after.stock)
            stay.fix(1, model.enter, model.in_side, model.in_rank, self._move_to(model, index, former))
            stay.fix(-1, model.exit, model.out_side, model.out_rank, after.in_move)
            stay.serve(model.service, model.service_day)
            stays.insert(0, stay)
            after = stay

    def _find_host(self, model: Stay) -> int:
        """Returns the load of the convoy's other trains that have no itinerary."""
        self.host, waiting = None, 0
        for unit in self.state.convoy:
            mate, itinerary = self.schedule.start.state(unit), self.ledger.itinerary_of(unit)
            if itinerary is not None and mate.current is not None:
                self.host, self.host_index = itinerary, mate.index
                is_joined = self.state.is_joined
                self.offset = (
                    model.out_rank - mate.current.out_rank if is_joined else model.in_rank - mate.current.in_rank
                )
            elif mate is not self.state:
                waiting += self.ledger.condition(unit).stock.load
        return waiting

    def _move_to(self, model: Stay, index: int, former: Itinerary | None) -> Move | None:
        """A past move: as a mate has it booked, or as the train had it until this step, or else a copy."""
        old = model.in_move
        if old is None:
            return None
        move = None if former is None else former.move(index)
        if move is None:
            move = Move(old.corridor, old.time, old.origin, old.target)
            move.serial, move.path = old.serial, old.path
        return self.ledger.track(model.stop).twin_of(move, 1)
