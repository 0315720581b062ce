"""The cheapest times and stops along one way.

This is the propagation of `contractors.py`, done lazily. Instants are tried outwards from the ideal one, and whatever
blocks an instant says how far to jump.
"""

from gare.solver.costs.dwell import cost_off_ideal
from gare.solver.data.constants import FOREVER
from gare.solver.data.itinerary import Stay
from gare.solver.data.network import Corridor, Stop, Way
from gare.solver.ledger.tracks import Track
from gare.solver.router.exits import BlockedIntervals
from gare.solver.router.failures import FailureCache
from gare.solver.router.half import Half
from gare.solver.router.open_stay import OpenStay

EPSILON = 1e-6
OTHER_EXITS = 3  # tried on a stop that cannot be left at the ideal instant


class WaySearch:
    """Leads one half from an open stay to the way's end: to `park` there, or to `meet` the other half."""

    way: Way
    stop: Stop  # of `found`: the member that is known to do

    def __init__(self, half: Half, failures: FailureCache) -> None:
        self.half = half
        self.failures = failures
        self.pool = self.half.pool
        self.settings = self.half.settings
        self.ledger = half.schedule.ledger
        self.rng = half.schedule.rng
        self.sign = half.sign
        self.blocked_in_transit = (
            BlockedIntervals()
        )  # for all the stays that are only passed through, which each trial makes anew
        self.budget = 0.0  # a result must cost less; it falls as results are found
        self.probes = 0  # instants left to try
        self.earliest = self.latest = 0  # entry at the way's end
        self.wanted = 0  # members there
        self.goal: OpenStay | None = None  # the other half's stay
        self.found: OpenStay | None = None
        self.later = self.sooner = 0  # how far the instant must move for a stop that refused it to take it
        # What is to follow the stay at the way's end; set by `expect`.
        self.onward: Corridor | None = None
        self.load = self.service = self.leave_from = self.leave_at = self.leave_until = 0

    def expect(self, onward: Corridor | None, service: int, load: int, earliest: int, ideal: int, latest: int) -> None:
        """Say how and when the stop that `park` finds will be left. With no corridor, the train stays to the end."""
        self.onward, self.service, self.load = onward, service, load
        self.leave_from, self.leave_at, self.leave_until = earliest, ideal, latest

    def park(self, here: OpenStay, way: Way, budget: float) -> OpenStay | None:
        """A stay at the way's end. At least one of its members can be left as expected."""
        group = way.last.target
        allowed: int = self.half.stock.members[group.index]
        serving: int = group.serving[self.service]
        self.wanted = allowed & serving
        self.goal = None
        if not self._has_room(here, way):
            return None
        self.earliest = max(here.time, self.leave_from - group.longest)
        side = 0 if self.onward is None else way.last.in_side
        self.latest = self.leave_until - self._least_stay(side, self.onward, 0, self.service)
        return self._search(here, way, budget)

    def _has_room(self, here: OpenStay, way: Way) -> bool:
        """A quick test before any way is searched: whether a stop could hold the train for the core of its stay."""
        entry = here.time + max(here.ideal, self.least_stay(here, None)) + way.least + self.settings.core_margin
        leave = self.leave_at - (0 if self.onward is None else self.settings.core_margin)
        if entry >= leave:
            return True
        core = self.pool.enter(way.last.target, way.last, entry, self.wanted, self.load)
        stay = self.half.try_stay(core, leave, 0 if self.onward is None else self.onward.out_side)
        members = self.wanted
        while self.wanted:
            stop = core.group.stops[self.rng.member(self.wanted)]
            if self.ledger.track(stop).admits(stay):
                return True
            self.wanted &= ~stop.bit
        if members and not core.group.platform:
            self.failures.note_refusal(stay, core.group.stops[self.rng.member(members)], self.service)
        return False

    def can_remain(self, here: OpenStay) -> bool:
        """Whether a train could wait as expected on the one stop where it is."""
        return self._can_wait(here, here.group.stops[self.rng.member(here.members)])

    def meet(self, here: OpenStay, way: Way, goal: OpenStay, least: int, budget: float) -> OpenStay | None:
        """A stay on one member of the other half's `goal`, which the two then share for at least `least` seconds."""
        self.goal, self.wanted = goal, goal.members
        self.earliest, self.latest = -goal.time - goal.longest, -goal.time - least
        return self._search(here, way, budget)

    def prepare(self) -> None:
        """Before the trials: find the last exits of the platform stays. One that cannot be left is not drawn."""
        self.blocked_in_transit.clear()
        for here in self.half.stays:
            if here.rate > 0:
                earliest = self.ready_at(here)
                latest = self._last_worth_trying(here, earliest)
                for stop in here.group.stops:
                    if here.members & stop.bit:
                        here.last_exits.note(stop, self._last_exit(here, stop, earliest, latest))
                if here.last_exits.last < earliest:
                    here.appeal = 0.0

    def _last_worth_trying(self, here: OpenStay, earliest: int) -> int:
        """Of the instants at which to leave. A stay that pays for its dwell does not go far beyond the ideal one."""
        last = here.time + here.longest
        return min(last, max(here.time + here.ideal, earliest) + self.settings.parking_stay) if here.rate > 0 else last

    def _last_exit(self, here: OpenStay, stop: Stop, earliest: int, latest: int) -> int:
        """The last of these instants at which the stop can be left, by either side; or else one before them all."""
        limit = earliest - 1
        for side in range(here.group.first_side, here.group.last_side + 1, 2):
            time = latest
            while time > limit and not self._can_leave(here, stop, time, side):
                time -= max(1, self.sooner)
            limit = max(limit, time)
        return limit

    def least_cost(self, here: OpenStay, way: Way) -> float:
        """Of a stay that is left by this way, for all that the attempt has learnt of its exits."""
        if here.rate == 0:
            return here.cost
        corridor, last = way.corridors[0], here.last_exits.last
        targets: int = self.half.stock.members[corridor.target.index]
        earliest, ideal = here.time + self.least_stay(here, corridor), here.time + here.ideal
        later, sooner = max(ideal, earliest), min(ideal - 1, last)
        later += here.blocked.blocked_for(corridor, here.members, targets, later, True)
        sooner -= here.blocked.blocked_for(corridor, here.members, targets, sooner, False)
        longer = cost_off_ideal(here.rate, here.long_rate, later - ideal if later <= last else FOREVER)
        shorter = cost_off_ideal(here.rate, here.long_rate, sooner - ideal if sooner >= earliest else -FOREVER)
        return here.cost + min(longer, shorter)

    def ready_at(self, here: OpenStay) -> int:
        """The first instant at which the train could leave, by whatever corridor."""
        return here.time + self.least_stay(here, None)

    def least_stay(self, here: OpenStay, onward: Corridor | None) -> int:
        return self._least_stay(here.side, onward, here.hold, here.service)

    def _least_stay(self, side: int, onward: Corridor | None, hold: int, service: int) -> int:
        least = onward.turn if onward is not None and onward.out_side == side else self.half.parameters.min_stay
        if side == 0 and self.half.parameters.blank_gates_reverse:
            least = max(least, self.half.parameters.reversal_time)
        return min(FOREVER, max(least, hold + self.half.stock.service_time(service)))

    def _search(self, here: OpenStay, way: Way, budget: float) -> OpenStay | None:
        self.way, self.budget, self.found = way, budget, None
        self.probes = self.settings.probes
        if self.wanted and self.earliest <= min(self.latest, here.time + here.longest + way.greatest):
            self._scan(here, 0, way.least)
        return self.found

    def _scan(self, here: OpenStay, level: int, remaining: int) -> None:
        """Leave `here` by the way's corridor number `level`; the way's end is at least `remaining` seconds off."""
        corridor = self.way.corridors[level]
        transits = len(self.way.corridors) - 1 - level
        here.targets = self.half.stock.members[corridor.target.index] if transits else self.wanted
        waits = transits * self.settings.transit_wait
        earliest = max(here.time + self.least_stay(here, corridor), self.earliest - remaining - waits)
        latest = min(self._last_worth_trying(here, earliest), here.last_exits.last, self.latest - remaining)
        ideal = here.time + here.ideal if here.rate > 0 else max(earliest, self.earliest - remaining)
        later, sooner = max(ideal, earliest), min(ideal - 1, latest)
        while self.probes > 0 and (later <= latest or sooner >= earliest):
            forward = later <= latest and (sooner < earliest or later - ideal <= ideal - sooner)
            time = later if forward else sooner
            cost = here.cost + cost_off_ideal(here.rate, here.long_rate, time - ideal)
            if cost >= self.budget:
                if forward or here.long_rate > 0:
                    return
                sooner = earliest - 1  # but a longer stay is free
                continue
            jump = self._visit(here, level, remaining, time, cost, forward)
            if forward:
                later = time + jump
            else:
                sooner = time - jump

    def _visit(self, here: OpenStay, level: int, remaining: int, time: int, cost: float, forward: bool) -> int:
        """Probe one instant, unless it is known to be shut. Returns how far off the next one worth trying is."""
        corridor, blocked = self.way.corridors[level], self.blocked_in_transit if level else here.blocked
        # The members that the budget allows.
        origins = here.members if cost + here.surcharge < self.budget else here.members & here.preferred
        jump = blocked.blocked_for(corridor, origins, here.targets, time, forward)
        if jump:
            return jump
        stays = self.pool.used
        jump = max(1, self._probe(here, origins, level, remaining, time, cost, forward))
        jump = jump if forward else min(jump, here.last_exits.since(time))
        if here.channels.count == 0 or (level == 0 and self.pool.used == stays):  # or no member could be left
            first = time if forward else time - jump + 1
            blocked.note(corridor, origins, here.targets, first, first + jump - 1)
        return jump

    def _probe(
        self, here: OpenStay, origins: int, level: int, remaining: int, time: int, cost: float, forward: bool
    ) -> int:
        """Go on from these members by each channel of this instant. Returns how far off anything else can happen."""
        self.probes -= 1
        self.failures.instants += 1
        corridor = self.way.corridors[level]
        is_last = level + 1 == len(self.way.corridors)
        origins, targets = origins & ~here.last_exits.too_late(time), here.targets
        channels = here.channels
        self.ledger.conflicts.find(corridor, time, self.sign, origins, targets, forward, channels)
        jump = channels.jump
        origin_jump = target_jump = FOREVER
        for choice in range(2):
            preferred = choice == 0
            first = self.rng.below(channels.count)
            for offset in range(channels.count):
                channel = (first + offset) % channels.count
                candidates = origins & channels.origins[channel] & (here.preferred if preferred else ~here.preferred)
                while candidates and targets & channels.targets[channel]:
                    if cost + (0.0 if preferred else here.surcharge) >= self.budget:
                        break
                    stop = here.group.stops[self.rng.member(candidates)]
                    candidates &= ~stop.bit
                    if not self._can_leave(here, stop, time, corridor.out_side):
                        origins &= ~stop.bit
                        origin_jump = min(origin_jump, self.later if forward else self.sooner)
                        continue
                    ahead = self.pool.follow(here, stop, corridor, time, targets & channels.targets[channel])
                    targets &= ~ahead.members
                    if is_last:
                        self._arrive(ahead)
                    else:
                        self._pass_through(ahead, level + 1, remaining - corridor.duration)
                    target_jump = min(target_jump, self.later if forward else self.sooner)
        if not origins:
            return origin_jump
        return min(jump, origin_jump, target_jump) if targets else target_jump

    def _can_leave(self, here: OpenStay, stop: Stop, time: int, side: int) -> bool:
        track = self.ledger.track(stop)
        stay = self.half.try_stay(here, time, side)
        if track.admits(stay):
            return True
        self.later, self.sooner = track.lengthen_by(stay, self.sign), track.shorten_by(stay, self.sign)
        return False

    def _pass_through(self, here: OpenStay, level: int, remaining: int) -> None:
        here.longest = min(here.longest, self.way.least + self.settings.transit_wait)
        self._scan(here, level, remaining - self.least_stay(here, self.way.corridors[level]))
        self.later = self.sooner = self.settings.retry

    def _arrive(self, here: OpenStay) -> None:
        """At the way's end: look for one stop that will do."""
        if self.goal is None:
            here.load, here.service = self.load, self.service
        else:
            here.load = max(here.load, self.goal.load)
        later = sooner = FOREVER
        while here.members:
            stop = here.group.stops[self.rng.member(here.members)]
            if self._can_wait(here, stop) if self.goal is None else self._can_meet(here, stop, self.goal):
                self.found, self.stop, self.budget = here, stop, here.cost - EPSILON
                break
            here.members &= ~stop.bit
            later, sooner = min(later, self.later), min(sooner, self.sooner)
        self.later, self.sooner = later, sooner

    def _can_meet(self, here: OpenStay, stop: Stop, goal: OpenStay) -> bool:
        track = self.ledger.track(stop)
        stay = self.half.try_stay(here, -goal.time, goal.side)
        stay.fix(-self.sign, -self.sign * goal.time, goal.side, goal.rank, goal.move)
        if track.admits(stay):
            return True
        self._move_entry(track, stay)
        return False

    def _can_wait(self, here: OpenStay, stop: Stop) -> bool:
        """Whether the stop can be left at the ideal instant, or else at another that is expected."""
        track = self.ledger.track(stop)
        side = 0 if self.onward is None else self.onward.out_side
        earliest = max(self.leave_from, here.time + self.least_stay(here, self.onward))
        latest = min(self.leave_until, here.time + here.longest)
        time = min(max(self.leave_at, earliest), latest)
        self.later = self.sooner = FOREVER
        for _ in range(OTHER_EXITS + 1):
            if not earliest <= time <= latest:
                return False
            stay = self.half.try_stay(here, time, side)
            if track.admits(stay):
                return True
            self._move_entry(track, stay)
            sooner = time - max(1, track.shorten_by(stay, self.sign))
            if sooner >= earliest:
                time = sooner
            else:
                time = earliest = time + track.lengthen_by(stay, self.sign)
        return False

    def _move_entry(self, track: Track, stay: Stay) -> None:
        self.later, self.sooner = track.shorten_by(stay, -self.sign), track.lengthen_by(stay, -self.sign)
