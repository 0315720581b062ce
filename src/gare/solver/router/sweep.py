"""The cheapest times and stops along one way.

This is the propagation of `contractors.py`, done lazily and for all the stops of a group at once. Instants
are tried outwards from the ideal one, and a blocked instant says how far to jump.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import FAR

if TYPE_CHECKING:
    from gare.solver.router.end import End
    from gare.solver.router.front import Front, Pool, Stand
    from gare.solver.settings import Settings
    from gare.solver.station.network import Corridor, Way

EPSILON = 1e-6


class Sweep:
    way: Way

    def __init__(self, end: End, pool: Pool, settings: Settings) -> None:
        self.end = end
        self.pool = pool
        self.settings = settings
        self.schedule = end.schedule
        self.headways = end.schedule.headways
        self.sign = end.sign
        self.budget = 0.0  # a result must cost less; it falls as results are found
        self.probes = 0  # corridor crossings left to try
        self.earliest = self.latest = 0  # entry at the way's end
        self.wanted = 0  # members there that are still worth reaching
        self.goal: Front | None = None
        self.found: Front | None = None
        # What is to follow the stay at the way's end; set by `expect`.
        self.onward: Corridor | None = None
        self.size = self.service = self.leave_from = self.leave_at = self.leave_until = 0

    def expect(self, onward: Corridor | None, service: int, size: int, earliest: int, ideal: int, latest: int) -> None:
        """Say how and when the stop that `park` finds will be left. With no corridor, the train stays to the end."""
        self.onward, self.service, self.size = onward, service, size
        self.leave_from, self.leave_at, self.leave_until = earliest, ideal, latest

    def park(self, front: Front, way: Way, budget: float) -> Front | None:
        """A front at the way's end, whose exits are those that suit what is expected."""
        group = way.last.target
        allowed: int = self.end.stock.members[group.index]
        serving: int = group.serving[self.service]
        self.wanted = allowed & serving
        self.goal = None
        self.earliest = max(front.time, self.leave_from - group.longest)
        self.latest = self.leave_until - self._least_stay(way.last.in_side, self.onward, 0, self.service)
        return self._run(front, way, budget)

    def remain(self, front: Front) -> Front | None:
        """Like `park`, for a train that waits where it is."""
        front.exits_side = 0
        open_stands = 0
        for stand in front.stands:
            self._find_last_exits(stand)
            open_stands += stand.exits.count
        return front if open_stands else None

    def meet(self, front: Front, way: Way, goal: Front, budget: float) -> Front | None:
        """A front of one stand, on a stop of the other end's `goal` and at one of its exits."""
        self.goal = goal
        self.wanted, self.earliest, self.latest = 0, FAR, -FAR
        for stand in goal.stands:
            if stand.exits.count:
                self.wanted |= stand.stop.bit
                self.earliest = min(self.earliest, -stand.exits.upper())
                self.latest = max(self.latest, -stand.exits.lower())
        return self._run(front, way, budget)

    def first_exit(self, front: Front, onward: Corridor | None) -> int:
        return front.time + self._least_stay(front.side, onward, front.hold, front.service)

    def _least_stay(self, side: int, onward: Corridor | None, hold: int, service: int) -> int:
        least = onward.turn if onward is not None and onward.out_side == side else self.end.rules.min_stay
        return min(FAR // 4, max(least, hold + self.end.stock.service_time(service)))

    def _run(self, front: Front, way: Way, budget: float) -> Front | None:
        self.way, self.budget, self.found = way, budget, None
        self.probes = self.settings.probes
        if self.wanted and self.earliest <= min(self.latest, front.time + front.longest + way.greatest):
            self._scan(front, 0, way.least)
        return self.found

    def _scan(self, front: Front, level: int, remaining: int) -> None:
        """Leave `front` by the way's corridor number `level`; the way's end is at least `remaining` seconds off."""
        corridor = self.way.corridors[level]
        stops_left = len(self.way.corridors) - 1 - level
        earliest = max(
            self.first_exit(front, corridor), self.earliest - remaining - stops_left * self.settings.transit_wait
        )
        latest = min(front.time + front.longest, self.latest - remaining)
        if earliest > latest:
            return
        self._find_exits(front, corridor.out_side)
        ideal = front.time + front.ideal if front.rate > 0 else max(earliest, self.earliest - remaining)
        later, sooner = max(ideal, earliest), min(ideal - 1, latest)
        while self.probes > 0 and self.wanted and (later <= latest or sooner >= earliest):
            forward = later <= latest and (sooner < earliest or later - ideal <= ideal - sooner)
            time = later if forward else sooner
            dwell = front.rate * abs(time - ideal)
            if front.cost + dwell >= self.budget:
                return
            jump = self._probe(front, level, remaining, time, dwell, forward)
            if forward:
                later = time + jump
            else:
                sooner = time - jump

    def _probe(self, front: Front, level: int, remaining: int, time: int, dwell: float, forward: bool) -> int:
        """Try one instant. Returns how far off the next one worth trying is, in the given direction."""
        corridor = self.way.corridors[level]
        members = front.look(time, self.budget - dwell)
        jump = front.wait if forward else front.hurry
        if not members:
            return jump
        if level + 1 < len(self.way.corridors):
            wanted: int = self.end.stock.members[corridor.target.index]
        elif self.goal is None:
            wanted = self.wanted
        else:
            wanted = self.goal.look(-time - corridor.duration, FAR)
            jump = min(jump, self.goal.hurry if forward else self.goal.wait)
            if not wanted:
                return jump
        self.probes -= 1
        reached = self.headways.reach(corridor, time, self.sign, members) & wanted
        jump = min(jump, self.headways.wait if forward else self.headways.hurry)
        if reached:
            jump = min(jump, self.settings.retry)
        while reached:
            origins = members
            if members & (members - 1):
                origins &= self.headways.reach_back(corridor, time, self.sign, reached)
            stand = front.cheapest(origins, self.schedule.rng)
            if stand.cost + dwell >= self.budget:
                break
            targets = reached
            if origins & (origins - 1):
                targets &= self.headways.reach(corridor, time, self.sign, stand.stop.bit)
            reached &= ~targets
            self._arrive(stand, level, remaining, time, stand.cost + dwell, targets)
        return jump

    def _arrive(self, stand: Stand, level: int, remaining: int, time: int, cost: float, targets: int) -> None:
        corridor = self.way.corridors[level]
        ahead = self.pool.front(corridor.target, corridor, time + corridor.duration, self.end.size)
        if level + 1 < len(self.way.corridors):
            ahead.longest = min(ahead.longest, self.way.least + self.settings.transit_wait)
            for stop in corridor.target.stops:
                if targets & stop.bit:
                    ahead.add(self.pool.stand(ahead, stop, stand, cost))
            stay = self._least_stay(ahead.side, self.way.corridors[level + 1], 0, 0)
            self._scan(ahead, level + 1, remaining - corridor.duration - stay)
            return
        if self.goal is None:
            self._choose_stops(ahead, stand, cost, targets)
        else:
            ahead.add(self.pool.stand(ahead, corridor.target.stops[self.headways.pick(targets, 0)], stand, cost))
        if ahead.stands:
            self.found = ahead
            self.budget = cost - EPSILON

    def _choose_stops(self, front: Front, previous: Stand, cost: float, targets: int) -> None:
        """Take stops, from a random one on, until a few of them can be left at the ideal instant."""
        front.size, front.service = self.size, self.service
        stops = front.group.stops
        start = self.schedule.rng.below(len(stops))
        good = 0
        for offset in range(len(stops)):
            stop = stops[(start + offset) % len(stops)]
            if targets & stop.bit and good < self.settings.choice:
                stand = self.pool.stand(front, stop, previous, cost)
                self._find_last_exits(stand)
                if stand.exits.count:
                    front.add(stand)
                    good += stand.exits.upper() >= self.leave_at
                else:
                    self.wanted &= ~stop.bit

    def _find_exits(self, front: Front, side: int) -> None:
        if front.exits_side != side:
            front.exits_side = side
            longest = front.longest
            if front.rate > 0:
                longest = min(longest, front.ideal + int(min(self.settings.dwell_reach, self.budget / front.rate + 1)))
            else:
                front.exits_side = 0  # its exits are cut to this way's needs, so they are not kept
                longest = min(longest, self.latest - front.time)
            for stand in front.stands:
                self._keep_exits(stand, side, front.time + 1, front.time + longest)

    def _find_last_exits(self, stand: Stand) -> None:
        front = stand.front
        earliest = max(self.leave_from, self.first_exit(front, self.onward))
        side = 0 if self.onward is None else self.onward.out_side
        self._keep_exits(stand, side, earliest, min(self.leave_until, front.time + front.longest))

    def _keep_exits(self, stand: Stand, side: int, earliest: int, latest: int) -> None:
        front = stand.front
        stand.exits.reset(earliest, latest if stand.stop.holds(front.size) else -FAR)
        track = self.schedule.track(stand.stop)
        track.keep_exits(self.sign, front.time, front.side, front.rank, front.run, front.size, side, stand.exits)
