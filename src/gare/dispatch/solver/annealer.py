"""Ruin and recreate under simulated annealing: a few trains that meet are taken out and routed again."""

import math
from array import array

from gare.dispatch.model import Solution
from gare.dispatch.solver.network import Network
from gare.dispatch.solver.router import Router
from gare.dispatch.solver.schedule import Schedule
from gare.dispatch.solver.settings import Settings
from gare.runtime.rng import Rng

NONE = -1
UNLIMITED = 1e30
ANY_TIME = 1 << 40
TIE_BREAK = 0.001
WIDE = 48  # labels an operation, where finding a path matters more than speed


class Annealer:
    """Holds a current schedule, and the best complete one since `load`."""

    def __init__(self, network: Network, floors: list[int], journey: int, settings: Settings, seed: int) -> None:
        """`floors` bounds each train's cost from below; `journey` is a typical train's time from entry to exit."""
        self.network = network
        self.rng = Rng(seed)
        self.schedule = Schedule(network)
        self.router = Router(network, self.schedule, self.rng)
        self.floor = array("q", floors)
        self.best = array("q", [0] * network.operations)
        self.best_total = 0
        self.chosen = array("i", [0] * (settings.most_removed + settings.most_repairs))
        self.count = 0
        self.focus = array("i", range(network.trains))  # each step starts from one of these trains

        self.most_removed, self.most_repairs = settings.most_removed, settings.most_repairs
        self.one_more, self.keep_times, self.shun = settings.one_more, settings.keep_times, settings.shun
        self.courtesy, self.caution, self.noise = settings.courtesy, settings.caution, settings.noise
        self.width, self.reach = settings.width, settings.reach * journey

    def take_out(self, trains: list[int]) -> None:
        for train in trains:
            if self.schedule.has(train):
                self.schedule.remove(train)
        self.schedule.settle()
        self.schedule.commit()

    def delayed(self) -> int:
        """How many trains cost more than they would alone."""
        return sum([self.schedule.cost.value[train] > self.floor[train] for train in range(self.network.trains)])

    def add(self, train: int) -> bool:
        """Put a train into an unfinished schedule, at any cost: first among its neighbours in time, then anywhere."""
        self.router.courtesy, self.router.caution, self.router.noise = 1.0, 0.5 * self.caution, TIE_BREAK
        self.router.shunned = NONE
        for width, reach in ((self.width, int(self.reach)), (WIDE, ANY_TIME), (WIDE * WIDE, 0)):
            self.router.width, self.router.reach = width, reach
            if self.router.insert(train, UNLIMITED):
                self.schedule.commit()
                return True
            self.schedule.rollback()
        return False

    def load(self, solution: Solution) -> None:
        self.schedule.load(solution)
        self.record()

    def record(self) -> None:
        """Take the current schedule, which has every train, as the best."""
        self.schedule.save(self.best)
        self.best_total = self.schedule.total

    def solution(self) -> Solution:
        return self.schedule.solution(self.best)

    def focus_on(self, trains: list[int]) -> None:
        self.focus = array("i", trains)

    def meeting(self, size: int) -> list[int]:
        """A delayed train and up to `size` − 1 that run close to it or to each other."""
        self._choose(min(size, self.most_removed), 1.0)
        return [self.chosen[k] for k in range(self.count)]

    def run(self, steps: int, temperature: float) -> None:
        for _ in range(steps):
            ceiling = self.schedule.total - temperature * math.log(self.rng.uniform())
            if self._step(ceiling, temperature):
                self.schedule.commit()
                if self.schedule.total < self.best_total:
                    self.record()
            else:
                self.schedule.rollback()

    def _step(self, ceiling: float, temperature: float) -> bool:
        """Change the schedule; True if it is feasible and costs no more than the ceiling."""
        self._choose(self.most_removed, self.one_more)
        self.router.shunned = self._some_operation(self.chosen[0]) if self.rng.chance(self.shun) else NONE
        absent = 0  # the least that the trains still out will cost
        for k in range(self.count):
            self.schedule.remove(self.chosen[k])
            absent += self.floor[self.chosen[k]]
        if not self.rng.chance(self.keep_times):
            self.schedule.settle()
        for k in range(self.count):
            absent -= self.floor[self.chosen[k]]
            if not self._insert(self.chosen[k], ceiling - absent, temperature):
                return False

        for _ in range(self.most_repairs):
            if self.schedule.total <= ceiling:
                break
            train = self._most_harmed()
            if train == NONE:
                break
            self._take(train)
            self.schedule.remove(train)
            self.schedule.settle()
            if not self._insert(train, ceiling, 0.0):
                return False
        return self.schedule.total <= ceiling

    def _insert(self, train: int, ceiling: float, temperature: float) -> bool:
        self.router.width = self.width
        self.router.reach = int(self.reach * self.rng.uniform())
        self.router.courtesy = self.courtesy * self.rng.uniform()
        self.router.caution = self.caution * self.rng.uniform() * self.rng.uniform()
        self.router.noise = TIE_BREAK
        if self.rng.chance(0.3):
            self.router.noise += self.noise * temperature * self.rng.uniform()
        allowance = TIE_BREAK + self.router.noise * (self.network.first[train + 1] - self.network.first[train])
        return self.router.insert(train, ceiling - self.schedule.total + allowance)

    def _choose(self, most: int, one_more: float) -> None:
        """Pick a train, a delayed one for choice, then trains that meet those already picked; shuffle them."""
        train = self.focus[self.rng.below(len(self.focus))]
        if self.schedule.cost.value[train] == self.floor[train]:
            train = self.focus[self.rng.below(len(self.focus))]
        self.count = 0
        self._take(train)
        for _ in range(most - 1):
            if not self.rng.chance(one_more):
                break
            train = self._neighbour(self.chosen[self.rng.below(self.count)])
            if train != NONE:
                self._take(train)
        for k in range(1, self.count):
            other = self.rng.below(k + 1)
            self.chosen[k], self.chosen[other] = self.chosen[other], self.chosen[k]

    def _take(self, train: int) -> None:
        self.chosen[self.count] = train
        self.count += 1

    def _is_chosen(self, train: int) -> bool:
        for k in range(self.count):
            if self.chosen[k] == train:
                return True
        return False

    def _neighbour(self, train: int) -> int:
        """A train next to this one on some resource: the nearer in time, the likelier."""
        nearest = NONE
        least = UNLIMITED
        blur = 0.02 * self.reach + 1
        op = self.network.first[train]
        while op != self.schedule.end:
            if self.network.first_use[op] < self.network.first_use[op + 1]:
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
        return self.schedule.time[self.network.user[later]] - self.schedule.time[leaving] - self.network.release[use]

    def _some_operation(self, train: int) -> int:
        """An operation on the train's path where it had a choice, or NONE."""
        picked = NONE
        seen = 0
        op = self.schedule.following.value[self.network.first[train]]
        while op < self.network.first[train + 1] - 1:
            following = self.schedule.following.value[op]
            if self.network.first_predecessor[following + 1] - self.network.first_predecessor[following] > 1:
                seen += 1
                if self.rng.below(seen) == 0:
                    picked = op
            op = following
        return picked

    def _most_harmed(self) -> int:
        """The train whose cost this step has raised most, among those that it has not routed."""
        harmed = NONE
        most = 0
        for k in range(self.schedule.cost.changes):
            train = self.schedule.cost.changed[k]
            harm = self.schedule.cost.value[train] - self.schedule.cost.committed[train]
            if harm > most and not self._is_chosen(train):
                harmed, most = train, harm
        return harmed
