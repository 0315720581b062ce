"""Ruin and recreate under simulated annealing: a few trains that meet are cut, and routed again."""

import math
from array import array

from gare.dispatch.solver.network import Network
from gare.dispatch.solver.router import DispatchRouter
from gare.dispatch.solver.schedule import DispatchSchedule
from gare.dispatch.solver.settings import DispatchSettings
from gare.runtime.rng import Rng

NEVER = 1 << 61
DEPTH_BITS = 23
NONE = -1
UNLIMITED = 1e30
ANY_TIME = 1 << 37  # longer than any problem lasts
TIE_BREAK = 0.001
WIDE = 48  # labels an operation, where finding a path matters more than speed


class DispatchAnnealer:
    """Holds a current schedule, and the best complete one since `record`."""

    def __init__(
        self, network: Network, floors: list[int], section: int, settings: DispatchSettings, seed: int
    ) -> None:
        """`floors` bounds each train's cost from below."""
        self.network = network
        self.rng = Rng(seed)
        self.schedule = DispatchSchedule(network)
        self.router = DispatchRouter(network, self.schedule, self.rng)
        self.floor = array("q", floors)
        self.best = array("q", [0] * network.end)
        self.best_total = 0
        self.chosen = array("i", [0] * settings.most_removed)  # the trains that a step cuts
        self.count = 0
        self.since, self.until = 0, NEVER  # and between which ranks
        self.focus_on(list(range(network.trains)))

        self.spared = NONE  # a train that no step may make dearer
        self.ahead = self.behind = NONE  # two operations that every step must leave in this order
        self.known_wait = array("q", [0] * network.end)  # how long each event was held back at `note_waits`
        self.new_waiting = 0.0  # how much likelier a step is about an event, for each section by which that has grown
        self.boldness = 1.0
        self.section = section
        self.most_removed, self.one_more = settings.most_removed, settings.one_more
        self.shortest_span, self.longest_span = settings.span
        self.waiting, self.long_waiting, self.in_window = settings.waiting, settings.long_waiting, settings.in_window
        self.upstream = settings.upstream
        self.keep_times, self.shun, self.width = settings.keep_times, settings.shun, settings.width
        (self.least_reach, self.most_reach), self.far_reach = settings.reach, settings.far_reach
        self.courtesy, self.caution, self.span_caution = settings.courtesy, settings.caution, settings.span_caution
        self.haste, self.noise, self.noisy = settings.haste, settings.noise, settings.noisy
        self.reversal_boldness, self.reversal_long_cuts = settings.reversal_boldness, settings.reversal_long_cuts

    def clear(self) -> None:
        for train in range(self.network.trains):
            self.schedule.cut(train, 0, NEVER)
        self.schedule.commit()

    def add(self, train: int) -> bool:
        """Put a train into an unfinished schedule, at any cost: first among its neighbours in time, then anywhere."""
        self.router.courtesy, self.router.caution, self.router.noise = 1.0, 0.5, TIE_BREAK
        self.router.shunned = NONE
        for width, reach in ((self.width, int(self.most_reach * self.section)), (WIDE, ANY_TIME), (WIDE * WIDE, 0)):
            self.router.width, self.router.reach = width, reach
            if self.router.insert(train, UNLIMITED) and self.schedule.settle(NEVER):
                self.schedule.commit()
                return True
            self.schedule.rollback()
        return False

    def load(self, ranks: "array[int]") -> bool:
        """Take these paths and orders, as early as they can be. False if a train cannot get across its bridge."""
        self.schedule.load(ranks)
        broken = [train for train in range(self.network.trains) if not self.schedule.has(train)]
        mended = True
        while broken and mended:
            mended = self._mend(broken.pop(self.rng.below(len(broken))))
        if not (mended and self.schedule.tighten()):
            self.schedule.rollback()
            return False
        self.schedule.commit()
        self.record()
        return True

    def _mend(self, train: int) -> bool:
        """Route the train across its bridge, which grows until there is a way."""
        bridge = self.schedule.bridge(train)
        self.router.shunned = NONE
        self.boldness, margin = 1.0, self.section
        while True:
            self.until = self.schedule.rank.value[self.schedule.following.value[bridge]]
            if self._insert(train, UNLIMITED, 0.0):
                return self.schedule.settle(0)
            if self.until == NEVER and self.schedule.preceding.value[bridge] == NONE:
                return False
            since = self.schedule.rank.value[bridge] - (margin << DEPTH_BITS)
            self.schedule.cut(train, since, self.until + (margin << DEPTH_BITS))
            margin = min(2 * margin, ANY_TIME)

    def record(self) -> None:
        """Take the current schedule, which has every train, as the best."""
        self.schedule.save(self.best)
        self.best_total = self.schedule.total

    def excesses(self) -> list[int]:
        """How much more each train now costs than its floor."""
        return [self.schedule.cost.value[train] - self.floor[train] for train in range(self.network.trains)]

    def focus_on(self, trains: list[int], opens: int = 0, closes: int = ANY_TIME) -> None:
        """Each step will start from one of these trains, and for choice within this window of time."""
        self.focus = array("i", trains)
        self.opens, self.closes = opens, closes

    def time_of_a_wait(self, train: int) -> int:
        return self.schedule.time(self._some_wait(train))

    def meeting(self, train: int, size: int, opens: int, closes: int) -> list[int]:
        """The train, and up to `size` − 1 that run close to it or to each other in a window of time."""
        self.since, self.until = max(0, opens) << DEPTH_BITS, min(closes, ANY_TIME) << DEPTH_BITS
        trains = [train]
        for _ in range(size - 1):
            self.chosen[0], self.count = trains[self.rng.below(len(trains))], 1
            other = self._neighbour(self.chosen[0])
            if other != NONE and other not in trains:
                trains.append(other)
        return trains

    def give_way_to(self, train: int, courtesy: float) -> None:
        """Route a train on from one of its waits with little regard for the others, and spare it from then on."""
        self._choose_span(self._some_wait(train), 0.0)
        self.schedule.cut(train, self.since, NEVER)
        self.spared = train
        self.router.courtesy, self.router.caution = courtesy, TIE_BREAK
        self.router.width, self.router.reach, self.router.noise = WIDE, ANY_TIME, TIE_BREAK
        self.router.shunned = NONE
        if self.router.insert(train, UNLIMITED) and self.schedule.settle(NEVER):
            self.schedule.commit()
        else:
            self.schedule.rollback()

    def note_waits(self) -> list[tuple[int, int]]:
        """Remember how long each event waits. Returns each operation that waits, and the one that is in its way."""
        waits = []
        for op in range(self.network.operations):
            on_path = self.schedule.following.value[op] != NONE
            self.known_wait[op] = self.schedule.time(op) - self._ready(op) if on_path else 0
            if self.known_wait[op] and (blocker := self._blocker(op)) != NONE:
                waits.append((op, blocker))
        return waits

    def reverse(self, op: int, blocker: int, attempts: int) -> bool:
        """Route two trains again so that an operation goes before the one that it waits for; False if none does it.

        The cheapest attempt becomes the best schedule, whatever it costs. The current one stays.
        """
        self.ahead, self.behind = op, blocker
        self.boldness, self.best_total = self.reversal_boldness, NEVER
        self.chosen[0], self.chosen[1], self.count = self.network.train[op], self.network.train[blocker], 2
        for _ in range(attempts):
            self._choose_span(op, self.reversal_long_cuts)
            self.since = min(self.since, self.schedule.rank.value[blocker] - 1)
            if self._step(self.best_total, 0.0) and self._keeps_order():
                self.record()
            self.schedule.rollback()
        return self.best_total != NEVER

    def run(self, steps: int, temperature: float, long_cuts: float, boldness: float) -> None:
        """With a `boldness` above 1, more trains are cut at once, and they hold others up longer and more readily."""
        self.boldness = boldness
        for _ in range(steps):
            ceiling = self.schedule.total - temperature * math.log(self.rng.uniform())
            self._choose(long_cuts)
            if self._step(ceiling, temperature) and not self._has_harmed(self.spared) and self._keeps_order():
                self.schedule.commit()
                if self.schedule.total < self.best_total:
                    self.record()
            else:
                self.schedule.rollback()

    def _step(self, ceiling: float, temperature: float) -> bool:
        """Change the schedule; True if it is feasible and costs no more than the ceiling."""
        self.router.shunned = self._some_choice(self.chosen[0]) if self.rng.chance(self.shun) else NONE
        owed = 0  # the least that the trains still out will add
        for k in range(self.count):
            self.schedule.cut(self.chosen[k], self.since, self.until)
            owed += self._owed(self.chosen[k])
        if not self.rng.chance(self.keep_times):
            self.schedule.settle(self.until)
        for k in range(self.count):
            owed -= self._owed(self.chosen[k])
            # What a span gains does not show until the last train is back.
            if not self._insert(self.chosen[k], ceiling - owed if self.until == NEVER else UNLIMITED, temperature):
                return False
            if not self.schedule.settle(self.until if k + 1 < self.count else NEVER):
                return False
        return self.schedule.total <= ceiling

    def _has_harmed(self, train: int) -> bool:
        return train != NONE and self.schedule.cost.value[train] > self.schedule.cost.committed[train]

    def _keeps_order(self) -> bool:
        if self.ahead == NONE:
            return True
        if self.schedule.following.value[self.ahead] == NONE or self.schedule.following.value[self.behind] == NONE:
            return False
        return self.schedule.rank.value[self.ahead] < self.schedule.rank.value[self.behind]

    def _owed(self, train: int) -> int:
        return max(0, self.floor[train] - self.schedule.cost.value[train])

    def _insert(self, train: int, ceiling: float, temperature: float) -> bool:
        self.router.width = self.width
        far = self.rng.chance(self.far_reach)
        self.router.reach = ANY_TIME if far else self._sections(self.least_reach, self.most_reach * self.boldness)
        self.router.courtesy = self.courtesy * self.rng.uniform()
        caution = self.caution if self.until == NEVER else self.span_caution
        self.router.caution = caution * self.rng.uniform() * self.rng.uniform() / self.boldness
        self.router.haste = self.haste * self.rng.uniform() * self.rng.uniform()
        self.router.noise = TIE_BREAK
        if self.rng.chance(self.noisy):
            self.router.noise += self.noise * temperature * self.rng.uniform()
        allowance = TIE_BREAK + self.router.noise * (self.network.first[train + 1] - self.network.first[train])
        return self.router.insert(train, ceiling - self.schedule.total + allowance)

    def _sections(self, least: float, most: float) -> int:
        """A time in this range, more often a short one."""
        share = self.rng.uniform()
        return int(min(self.section * (least + (most - least) * share * share), ANY_TIME))

    def _choose(self, long_cuts: float) -> None:
        """Pick a wait, of a delayed train for choice, and a span; then trains that meet there. Shuffle them."""
        for _ in range(3):
            train = self.focus[self.rng.below(len(self.focus))]
            if self.schedule.cost.value[train] > self.floor[train]:
                break
        op = self._some_wait(train)
        while self.rng.chance(self.upstream):
            op = self._cause(op)
        self.chosen[0], self.count = self.network.train[op], 1
        self._choose_span(op, long_cuts)
        for _ in range(self.most_removed - 1):
            if self.rng.chance((1 - self.one_more) / math.sqrt(self.boldness)):
                break
            train = self._neighbour(self.chosen[self.rng.below(self.count)])
            if train != NONE:
                self.chosen[self.count] = train
                self.count += 1
        for k in range(1, self.count):
            other = self.rng.below(k + 1)
            self.chosen[k], self.chosen[other] = self.chosen[other], self.chosen[k]

    def _choose_span(self, op: int, long_cuts: float) -> None:
        """Round a wait. A long cut goes on to the exit, and one in three starts at the entry."""
        self.since, self.until = 0, NEVER
        draw = self.rng.uniform()
        if 3 * draw < long_cuts:
            return
        before = self._sections(self.shortest_span, self.longest_span) // 2
        self.since = max(0, self._ready(op) - before) << DEPTH_BITS
        if draw > long_cuts:
            after = self._sections(self.shortest_span, self.longest_span) // 2
            self.until = (self.schedule.time(op) + after) << DEPTH_BITS

    def _ready(self, op: int) -> int:
        """When an event could be, but for other trains."""
        before = self.schedule.preceding.value[op]
        if before == NONE:
            return self.network.start_lb[op]
        return max(self.schedule.time(before) + self.network.duration[before], self.network.start_lb[op])

    def _some_wait(self, train: int) -> int:
        """One of the train's events: for choice, one that another train holds back."""
        op = picked = self.network.first[train]
        seen = 0.0
        while op != self.schedule.end:
            ready = self._ready(op)
            time = self.schedule.time(op)
            weight = self.waiting + self.long_waiting * (time - ready) / self.section if time > ready else 1.0
            weight += self.new_waiting * max(0, time - ready - self.known_wait[op]) / self.section
            if time >= self.opens and ready <= self.closes:
                weight *= self.in_window
            seen += weight
            if self.rng.uniform() * seen < weight:
                picked = op
            op = self.schedule.following.value[op]
        return picked

    def _cause(self, op: int) -> int:
        """The last wait of the train that holds this event back, or else the event itself.

        That train may lose nothing by its wait, and so would never be picked for its own sake.
        """
        blocker = self._blocker(op)
        if blocker == NONE:
            return op
        cause = self.schedule.following.value[blocker]
        while self.schedule.preceding.value[cause] != NONE and self.schedule.time(cause) == self._ready(cause):
            cause = self.schedule.preceding.value[cause]
        return cause

    def _blocker(self, op: int) -> int:
        """The operation whose release of a resource sets the time of this event, or NONE."""
        for use in range(self.network.first_use[op], self.network.first_use[op + 1]):
            before = self.schedule.earlier.value[use]
            if before < self.network.uses and self.schedule.released(before) == self.schedule.rank.value[op]:
                return self.network.user[before]
        return NONE

    def _is_chosen(self, train: int) -> bool:
        for k in range(self.count):
            if self.chosen[k] == train:
                return True
        return False

    def _is_in_span(self, op: int) -> bool:
        leaving = self.schedule.following.value[op]
        return self.schedule.rank.value[op] <= self.until and self.schedule.rank.value[leaving] >= self.since

    def _neighbour(self, train: int) -> int:
        """A train next to this one on some resource: the nearer in time, the likelier."""
        nearest = NONE
        least = UNLIMITED
        blur = 0.3 * self.section
        op = self.network.first[train]
        while op != self.schedule.end:
            if self.network.first_use[op] < self.network.first_use[op + 1] and self._is_in_span(op):
                use = self.network.first_use[op]
                use += self.rng.below(self.network.first_use[op + 1] - use)
                for side in range(2):
                    other = self.schedule.later.value[use] if side else self.schedule.earlier.value[use]
                    candidate = self.network.user_train[other]
                    if candidate != NONE and not self._is_chosen(candidate):
                        gap = self._gap(use, other) if side else self._gap(other, use)
                        distance = (gap + blur) * self.rng.uniform()
                        if distance < least:
                            nearest, least = candidate, distance
            op = self.schedule.following.value[op]
        return nearest

    def _gap(self, use: int, later: int) -> int:
        leaving = self.schedule.following.value[self.network.user[use]]
        return self.schedule.time(self.network.user[later]) - self.schedule.time(leaving) - self.network.release[use]

    def _some_choice(self, train: int) -> int:
        """An operation in the span to which the train had an alternative, or NONE."""
        picked = NONE
        seen = 0
        op = self.schedule.following.value[self.network.first[train]]
        while op < self.network.first[train + 1] - 1:
            following = self.schedule.following.value[op]
            ways = self.network.first_predecessor[following + 1] - self.network.first_predecessor[following]
            if ways > 1 and self._is_in_span(op):
                seen += 1
                if self.rng.below(seen) == 0:
                    picked = op
            op = following
        return picked
