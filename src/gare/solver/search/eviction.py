"""Making way for a call: choosing a platform for it, and taking out just the trains that keep it from there."""

from gare.solver.data.itinerary import Stay
from gare.solver.data.network import Corridor, Stop
from gare.solver.data.traffic import Call, DepartureCall, Stock, Unit
from gare.solver.rules.queue import out_of_order
from gare.solver.search.draft import Draft
from gare.solver.settings import RuinSettings


class Eviction:
    """A call needs three things: its sequence, its platform, and the *shunt* between that and the next stop.

    As in the router, times run away from the call.
    """

    call: Call
    sequence: Corridor

    def __init__(self, draft: Draft, settings: RuinSettings) -> None:
        self.settings = settings
        self.draft = draft
        self.ledger = draft.schedule.ledger
        self.conflicts = self.ledger.conflicts
        self.rng = draft.rng
        self.shunt: Corridor | None = None
        self.partner: Call | None = None  # if the shunt is its sequence
        self.leave = self.targets = 0  # when the shunt starts, and the stops that it may lead to
        self.left = 0  # convoys that may still be taken out

    def for_call(self, call: Call, stock: Stock, shunts: bool, may_pay: bool, most: int) -> bool:
        """Open the way for an ideal dwell, by taking out at most `most` convoys. The call's own are out already.

        With `shunts`, it is also opened towards a parking. With `may_pay`, it is enough that the sequence is open.
        """
        self.call, self.left = call, most
        self.sequence = call.approaches[self.rng.below(len(call.approaches))]
        self.shunt, self.targets, self.partner = None, -1, None
        self.leave = call.sign * call.time + max(1, min(call.ideal_dwell, call.max_dwell))
        if shunts:
            self._choose_shunt(stock)
        return self._make_way(stock, may_pay)

    def for_pair(self, unit: Unit, departure: DepartureCall, most: int) -> bool:
        """The same for a train that leaves from the platform where it arrives."""
        self.call, self.partner, self.left, self.targets = unit, departure, most, -1
        if not unit.approaches:
            return False
        self.sequence = unit.approaches[self.rng.below(len(unit.approaches))]
        for corridor in departure.approaches:
            if corridor.target is self.sequence.target:
                self.shunt, self.leave = corridor.reverse, departure.time
                return self._make_way(self.ledger.condition(unit).stock, False)
        return False

    def _make_way(self, stock: Stock, may_pay: bool) -> bool:
        call = self.call
        stay = Stay(self.sequence.target.stops[0], None, stock)
        stay.load *= 1 + len(call.mates)
        stay.fix(call.sign, call.time, self.sequence.in_side, 0, None)
        side = self.sequence.in_side if self.shunt is None else self.shunt.out_side
        stay.fix(-call.sign, call.sign * self.leave, side, 0, None)
        platform = self._choose_platform(stock, stay)
        if platform is None:
            return False
        start = call.sign * call.time - self.sequence.duration
        if not self.clear_corridor(self.sequence, start, call.sign, 1, platform.bit):
            return False
        # Without the last two it may still find a way, at a cost.
        cleared = self.clear_platform(platform, stay)
        if self.shunt is not None:
            cleared &= self.clear_corridor(self.shunt, self.leave, call.sign, platform.bit, self.targets)
        return cleared or may_pay

    def _choose_shunt(self, stock: Stock) -> None:
        """Mostly the one that it had, since the rest of its itinerary is known to fit."""
        call, former = self.call, self.draft.former(self.call)
        if former is not None and len(former.stays) > 1 and self.rng.chance(self.settings.restore):
            move = former.move(1 if call.sign > 0 else len(former.stays) - 1)
            assert move is not None
            shunt = move.corridor if call.sign > 0 else move.corridor.reverse
            if shunt.origin is self.sequence.target:
                self.shunt = shunt
                if self.rng.chance(self.settings.restore):
                    self.targets = move.target if call.sign > 0 else move.origin
                return
        parkings = stock.parkings(self.sequence.target, None, self.call.sign)
        if parkings:
            parking = parkings[self.rng.below(1 + self.rng.below(len(parkings)))]
            way = parking.ways_in[0]
            self.shunt = way.corridors[0]

    def _choose_platform(self, stock: Stock, stay: Stay) -> Stop | None:
        """At random, the likelier the fewer of the three things are taken."""
        call, group = self.call, self.sequence.target
        members: int = stock.members[group.index]
        pinned: int = call.platforms[group.index]
        members &= pinned & (self.sequence.ends if call.sign > 0 else self.sequence.reverse.starts)
        preferred: int = call.preferred[group.index]
        if self.partner is not None:
            also: int = self.partner.preferred[group.index]
            preferred = preferred & also or preferred | also
        if members & preferred and not self.rng.chance(self.settings.taken):
            members &= preferred
        entered = self.conflicts.reach(self.sequence, call.sign * call.time - self.sequence.duration, call.sign, 1)
        left = -1 if self.shunt is None else self.conflicts.reach_back(self.shunt, self.leave, call.sign, self.targets)
        chosen, total = None, 0.0
        for stop in group.stops:
            if members & stop.bit and stop.holds(stay.load):
                weight = 1.0 if entered & stop.bit else self.settings.taken
                weight *= 1.0 if left & stop.bit else self.settings.taken
                weight *= 1.0 if self.ledger.track(stop).admits(stay) else self.settings.taken
                total += weight
                if self.rng.uniform() * total <= weight:
                    chosen = stop
        return chosen

    def clear_corridor(self, corridor: Corridor, time: int, sign: int, origins: int, targets: int) -> bool:
        moves = self.conflicts.blockers(corridor, time, sign, origins, targets, self.left)
        if moves is None:
            return False
        self.left -= len(moves)
        for move in moves:
            if not self.draft.take_convoy(move):
                return False
        return True

    def clear_queue(self, unit: Unit, corridor: Corridor, time: int) -> bool:
        """Take out the arrivals that would be out of order with this one."""
        other = out_of_order(unit, corridor, time, self.ledger)
        while other is not None and self.draft.take_convoy(other.first.in_move):
            other = out_of_order(unit, corridor, time, self.ledger)
        return other is None

    def clear_platform(self, platform: Stop, stay: Stay) -> bool:
        track = self.ledger.track(platform)
        while not track.admits(stay):
            other = track.obstacle
            if other is None:
                others = track.during(track.full_at, track.full_at)
                other = others[self.rng.below(len(others))]
            if other.unit is None or self.left == 0:
                return False
            self.left -= 1
            if not self.draft.take_convoy(other.out_move if other.in_move is None else other.in_move):
                return False
        return True
