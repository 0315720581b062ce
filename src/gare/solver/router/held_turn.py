"""A train that stays on one platform, where one of its calls or both may be held: the cheapest platform and times."""

from gare.solver.costs.dwell import cost_off_ideal
from gare.solver.data.constants import FAR, FOREVER
from gare.solver.data.network import Stop
from gare.solver.router.half import Half
from gare.solver.router.open_stay import OpenStay


class HeldTurn:
    """`come` and `go` are the two ends of the stay, on the clock. With no `late` stay, the train stays to the end."""

    early: OpenStay
    stop: Stop

    def __init__(self, arriving: Half, departing: Half) -> None:
        self.arriving = arriving
        self.departing = departing
        self.ledger = self.arriving.ledger
        self.rng = self.arriving.schedule.rng
        self.late: OpenStay | None = None
        self.least = self.longest = self.ideal = 0  # stay
        self.rate = self.long_rate = 0.0
        self.cost = 0.0  # of the best so far, which is on `stop` from `come` to `go`; at first, the budget
        self.come = self.go = 0

    def find(self, early: OpenStay, late: OpenStay | None, coupling: float, least: int, budget: float) -> bool:
        """Whether there is one within the budget. `coupling` and `least` are the cost and the time of any."""
        self._describe(early, late, least)
        self.cost = budget
        group, base = early.group, early.cost + coupling + (0.0 if late is None else late.cost)
        members = early.members | early.if_held
        arrives_on, leaves_from, surcharge = early.preferred, -1, 0.0
        if late is not None:
            members, leaves_from, surcharge = members & (late.members | late.if_held), late.preferred, late.surcharge
        for misses in range(4):  # the preferred platforms first: the others are mostly too dear to be looked at
            cost = base + (early.surcharge if misses & 1 else 0.0) + (surcharge if misses & 2 else 0.0)
            left = members & (~arrives_on if misses & 1 else arrives_on) & (~leaves_from if misses & 2 else leaves_from)
            while left and cost < self.cost:
                stop = group.stops[self.rng.member(left)]
                left &= ~stop.bit
                self._try(stop, cost)
        return self.cost < budget

    def _describe(self, early: OpenStay, late: OpenStay | None, least: int) -> None:
        self.early, self.late = early, late
        self.least, self.longest, self.ideal = max(least, self.ledger.parameters.min_stay), early.longest, early.ideal
        self.rate, self.long_rate = early.rate, early.long_rate
        if late is not None:
            self.longest, self.ideal = early.longest_with(late), self.ideal + late.ideal
            self.rate, self.long_rate = max(self.rate, late.rate), max(self.long_rate, late.long_rate)
            if late.corridor is not None and late.side == early.side:
                self.least = max(self.least, late.corridor.reverse.turn)
            if early.previous is None and late.previous is None:
                self.least = max(self.least, self.arriving.request.unit.least_turn)

    def _try(self, stop: Stop, cost: float) -> None:
        """As soon as it can be run; and with the ideal stay, if a hold costs less than the dwell that it mends."""
        early, late = self.early, self.late
        come, go = early.time, self.ledger.parameters.horizon_end if late is None else -late.time
        self._settle(stop, cost, come, go)
        if late is not None and late.if_held and self.rate > self.departing.holds.rate and go < come + self.ideal:
            self._settle(stop, cost, come, min(come + self.ideal, self.departing.holds.latest))
        elif early.if_held and self.long_rate > self.arriving.holds.rate and go > come + self.ideal:
            self._settle(stop, cost, min(go - self.ideal, self.arriving.holds.latest), go)

    def _settle(self, stop: Stop, cost: float, come: int, go: int) -> None:
        """Hold either end, from these instants on, until the routes are free and the platform takes the stay."""
        early, late, track = self.early, self.late, self.ledger.track(stop)
        end = self.ledger.parameters.horizon_end
        while True:
            come = self.arriving.first_open(early, max(come, go - self.longest), stop)
            if come == FAR or come + self.least > end:
                return
            go = end if late is None else self.departing.first_open(late, max(go, come + self.least), stop)
            if go == FAR:
                return
            held = self.arriving.holds.rate * (come - early.time)
            held += 0.0 if late is None else self.departing.holds.rate * (go + late.time)
            if cost + held >= self.cost:
                return
            if go - come > self.longest:
                continue
            stay = self.arriving.try_stay(early, go, 0)
            stay.fix(1, come, early.side, early.rank, early.move)
            if late is not None:
                stay.load = max(early.load, late.load)
                stay.fix(-1, go, late.side, late.rank, late.move)
            if track.admits(stay):
                total = cost + held + cost_off_ideal(self.rate, self.long_rate, go - come - self.ideal)
                if total < self.cost:
                    self.cost, self.stop, self.come, self.go = total, stop, come, go
                return
            sooner_gone = max(1, track.shorten_by(stay, -1))
            outlasted = track.lengthen_by(stay, 1) if late is not None and late.if_held else FOREVER
            if outlasted < sooner_gone or (outlasted < FOREVER and not early.if_held):
                go += outlasted
            else:
                come += sooner_gone
