"""The default method: insert the trains one by one, then alternate annealing and CP-SAT."""

import math
import random
import time
from functools import cached_property

from gare.dispatch.model import Solution
from gare.dispatch.solver.annealer import Annealer
from gare.dispatch.solver.bounds import Bounds
from gare.dispatch.solver.incumbent import Incumbent
from gare.dispatch.solver.network import Network
from gare.dispatch.solver.scope import Scope
from gare.dispatch.solver.settings import Settings
from gare.runtime.libraries import load_ortools

_SLICE_SECONDS = 0.002  # between two looks at the clock
_CPSAT_SECONDS = 2.0  # with less time than this left, loading OR-Tools is not worth it
_LONGEST_PLAN = 36_000.0  # stands for a time limit that is longer, or absent


class Search:
    def __init__(self, bounds: Bounds, incumbent: Incumbent, settings: Settings, seed: int) -> None:
        self.bounds = bounds
        self.incumbent = incumbent
        self.deadline = incumbent.run
        self.settings = settings
        self.random = random.Random(seed)
        floors = [alone.floor for alone in bounds.alone]
        self.annealer = Annealer(Network(bounds.problem), floors, bounds.journey, settings, seed)
        self.by_entry = sorted(range(len(floors)), key=lambda train: bounds.alone[train].entry)
        self.proofs = list(settings.proofs)  # the attempts that are left
        self.credit = 0.0  # seconds that subproblems may use

    def run(self) -> None:
        self._find_first()
        steps = self.settings.first_steps
        calm = 0  # rounds since the last improvement
        while not self.incumbent.finished():
            cost, started = self.incumbent.cost, time.monotonic()
            self._anneal(self.by_entry, steps)
            self._anneal_parts(steps)
            self.credit += self.settings.subproblem_share * (time.monotonic() - started)
            calm = calm + 1 if self.incumbent.cost == cost else 0
            if calm >= self.settings.calm_rounds:
                self._prove()
            self._solve_subproblems()
            steps = min(2 * steps, self.settings.most_steps)

    def _find_first(self) -> None:
        """Insertion nearly always works. If it does not, CP-SAT takes turns with it, and may prove that nothing can."""
        order = list(self.by_entry)
        attempts, seconds = 10 * len(order) + 10, 2.0
        while self.incumbent.solution is None and not self.incumbent.finished():
            until = time.monotonic() + seconds
            for _ in range(attempts):
                if self._insert_all(order):
                    self.incumbent.offer(self.annealer.solution())
                    return
                if self.deadline.expired() or time.monotonic() > until:
                    break
            self._solve_whole(self.settings.most_pairs, 2 * seconds)
            attempts, seconds = 4 * attempts, 2 * seconds

    def _insert_all(self, order: list[int]) -> bool:
        """Insert these trains afresh, in order. One that finds no path goes further up for the next attempt."""
        self.annealer.take_out(order)
        for position, train in enumerate(order):
            if self.deadline.expired():
                return False
            if not self.annealer.add(train):
                order.insert(self.random.randrange(max(1, position)), order.pop(position))
                return False
        self.annealer.record()
        return True

    def _anneal(self, trains: list[int], steps_a_train: int) -> None:
        """Cool once, over so many steps or the time that is left. Start from the best solution or shake it first."""
        if self.incumbent.solution is None or self.incumbent.finished():
            return
        annealer, settings = self.annealer, self.settings
        annealer.load(self.incumbent.solution)
        delayed = max(1, annealer.delayed())
        if self.random.random() < settings.afresh and not self._insert_all(self._shuffled(trains)):
            annealer.load(self.incumbent.solution)
        annealer.focus_on(trains)
        hot = settings.hot * settings.heat ** self.random.uniform(-1, 1)
        steps, seconds, start = steps_a_train * len(trains), self.deadline.remaining(), time.monotonic()
        done, batch, now = 0, 1, start
        while done < steps and not self.incumbent.is_enough(annealer.best_total) and not self.deadline.expired():
            progress = max(done / steps, (now - start) / seconds)
            unit = (annealer.best_total - self.bounds.floor) / delayed
            annealer.run(batch, unit * hot * math.pow(settings.cold / hot, progress))
            self.incumbent.note(annealer.best_total)
            if self.incumbent.would_save(annealer.best_total):
                self.incumbent.offer(annealer.solution())
            done += batch
            before, now = now, time.monotonic()
            batch = batch + 1 if now - before < _SLICE_SECONDS else max(1, batch // 2)
        self.incumbent.offer(annealer.solution())

    def _shuffled(self, trains: list[int]) -> list[int]:
        """By time of entry, give or take a journey."""
        return sorted(trains, key=lambda train: self.random.gauss(self.bounds.alone[train].entry, self.bounds.journey))

    def _anneal_parts(self, steps_a_train: int) -> None:
        """In one round on a whole day, luck in the morning is lost with bad luck at night. So cool parts alone too."""
        size = self.settings.focus
        if len(self.by_entry) > 2 * size:
            for _ in range(2 * len(self.by_entry) // size):
                middle = self.random.randrange(len(self.by_entry))
                trains = self.by_entry[max(0, middle - size // 2) : middle + size // 2]
                self._anneal(trains, steps_a_train // 2)

    def _prove(self) -> None:
        """Give CP-SAT the whole problem: briefly at first, and for longer once annealing has had its share."""
        limit = min(self.deadline.seconds, _LONGEST_PLAN)
        if self.proofs and self.deadline.elapsed() >= self.proofs[0][0] * limit and self._can_use_cpsat():
            self._solve_whole(self.settings.provable_pairs, self.proofs.pop(0)[1] * limit)

    def _solve_whole(self, most_pairs: int, seconds: float) -> None:
        if self.deadline.expired():
            return
        scope = Scope.whole(self.bounds, self.incumbent.ceiling)
        if scope.is_within(most_pairs) and self._has_ortools:
            from gare.dispatch.solver.cpsat import optimise

            answer = optimise(scope, seconds, self.deadline, self.random.getrandbits(31))
            if answer.solution is not None:
                self._adopt(answer.solution)
            self.incumbent.raise_bound(answer.bound)
            if answer.complete:
                self.incumbent.close()

    def _solve_subproblems(self) -> None:
        """Free a few trains that meet. A subproblem that pays earns time for more."""
        settings = self.settings
        while self.credit > settings.subproblem_seconds / 2 and self._can_use_cpsat() and self.incumbent.solution:
            from gare.dispatch.solver.cpsat import optimise

            started = time.monotonic()
            self.annealer.load(self.incumbent.solution)
            self.annealer.focus_on(self.by_entry)
            free = self.annealer.meeting(settings.subproblem_trains)
            scope = Scope.around(self.bounds, self.incumbent.solution, self.incumbent.ceiling, free)
            if scope.is_within(settings.provable_pairs):
                answer = optimise(scope, settings.subproblem_seconds, self.deadline, self.random.getrandbits(31))
                if answer.solution is not None:
                    self._adopt(answer.solution)
                    self.credit += 2 * settings.subproblem_seconds
            self.credit -= time.monotonic() - started

    def _adopt(self, solution: Solution) -> None:
        """Take CP-SAT's paths and orders, with every event as early as they allow."""
        self.annealer.load(solution)
        self.incumbent.offer(self.annealer.solution())

    def _can_use_cpsat(self) -> bool:
        return not self.incumbent.finished() and self.deadline.remaining() > _CPSAT_SECONDS and self._has_ortools

    @cached_property
    def _has_ortools(self) -> bool:
        return load_ortools()
