"""What it must cost to leave a call's platform by a corridor, whatever comes after.

In a crowded throat most trials fail right there, and many of them by the same corridor.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import FOREVER

if TYPE_CHECKING:
    from gare.solver.router.half import Half
    from gare.solver.router.open_stay import OpenStay
    from gare.solver.station.network import Corridor
    from gare.solver.traffic import Call


class Exit:
    """It is shut nearer than `delay` seconds to the ideal instant."""

    def __init__(self, sequence: Corridor | None, corridor: Corridor, following: Exit | None) -> None:
        self.sequence = sequence  # by which the train came to the platform
        self.corridor = corridor
        self.delay = 0
        self.is_exact = False  # or else nobody has looked further
        self.following = following


class Exits:
    """Of one half. They hold for its call until it is routed: other partners are taken to need the same room."""

    def __init__(self, half: Half) -> None:
        self.half = half
        self.schedule = half.schedule
        self.call: Call | None = None
        self.first: Exit | None = None

    def forget(self) -> None:
        self.first = None

    def delay(self, here: OpenStay, corridor: Corridor) -> int:
        """As far as is known."""
        return self._find(here, corridor).delay if here.is_free_call() else 0

    def least_cost(self, here: OpenStay, corridor: Corridor, least_stay: int, budget: float) -> float:
        """Of the half so far, once it has left. It looks no further than the budget allows."""
        if not here.is_free_call():
            return here.cost
        known = self._find(here, corridor)
        if not known.is_exact:
            earliest, ideal = here.time + least_stay, here.time + here.ideal
            latest = min(here.time + here.longest, max(ideal, earliest) + self.half.settings.dwell_reach)
            here.instants.begin(earliest, ideal, latest, known.delay)
            self._look(here, known, budget)
        return here.cost + here.rate * known.delay

    def _look(self, here: OpenStay, known: Exit, budget: float) -> None:
        instants = here.instants
        while instants.advance():
            known.delay = instants.delay
            if here.cost + here.rate * known.delay >= budget:
                return
            jump = self._until_open(here, known.corridor, instants.time, instants.forward)
            if jump == 0:
                known.is_exact = True
                return
            instants.skip(jump)
        known.delay, known.is_exact = FOREVER, True

    def _find(self, here: OpenStay, corridor: Corridor) -> Exit:
        if self.call is not self.half.call:
            self.call, self.first = self.half.call, None
        known = self.first
        while known is not None and not (known.corridor is corridor and known.sequence is here.corridor):
            known = known.following
        if known is None:
            known = self.first = Exit(here.corridor, corridor, self.first)
        return known

    def _until_open(self, here: OpenStay, corridor: Corridor, time: int, forward: bool) -> int:
        """0 if some platform can be left at this instant. Otherwise how far off the next one worth trying is."""
        sign, channels = self.half.sign, here.channels
        targets: int = self.half.stock.members[corridor.target.index]
        self.schedule.gates.find(corridor, time, sign, here.members, targets, forward, channels)
        origins, jump = 0, channels.jump
        for channel in range(channels.count):
            origins |= here.members & channels.origins[channel]
        while origins:
            stop = here.group.stops[self.schedule.rng.member(origins)]
            origins &= ~stop.bit
            track, stay = self.schedule.track(stop), self.half.try_stay(here, time, corridor.out_side)
            if track.admits(stay):
                return 0
            jump = min(jump, track.lengthen_by(stay, sign) if forward else track.shorten_by(stay, sign))
        return max(1, jump)
