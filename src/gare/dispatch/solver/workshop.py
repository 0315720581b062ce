"""How a worker does each kind of task, on a schedule of its own."""

import math
import operator
import random
from collections.abc import Iterator
from typing import NamedTuple

from gare.dispatch.solver.annealer import DispatchAnnealer
from gare.dispatch.solver.bounds import Bounds
from gare.dispatch.solver.crossing import DEPTH_BITS, Candidate, graft, splice, transplant
from gare.dispatch.solver.network import Network
from gare.dispatch.solver.scope import Scope
from gare.dispatch.solver.settings import DispatchSettings, Range
from gare.dispatch.solver.tasks import (
    Fresh,
    PolishTask,
    Proof,
    Reheat,
    RepairTask,
    Reversal,
    Splice,
    Task,
    TaskOutcome,
    Transplant,
)
from gare.runtime.compiled import is_compiled
from gare.runtime.deadline import Deadline
from gare.runtime.libraries import load_ortools

NONE = -1
_BATCH = 25 if is_compiled() else 1  # steps between two looks at the clock


class _Heat(NamedTuple):
    """How a cooling begins: see `DispatchAnnealer.run`. Its end is the same however it began."""

    temperature: float
    long_cuts: float
    boldness: float = 1.0


Stage = tuple[int, _Heat]  # so many steps


class Workshop:
    def __init__(self, bounds: Bounds, settings: DispatchSettings, target: int) -> None:
        self.bounds = bounds
        self.settings = settings
        self.enough = max(target, bounds.floor)
        self.network = Network(bounds.problem)
        self.trains = list(range(self.network.trains))
        self.annealer = DispatchAnnealer(
            self.network, [alone.floor for alone in bounds.alone], bounds.section, settings, 0
        )
        self.random = random.Random(0)
        self.has_ortools = True  # as far as is known

    def do(self, task: Task, deadline: Deadline) -> TaskOutcome:
        self.seed(task.seed)
        match task:
            case Fresh():
                return TaskOutcome(self._start_afresh(task, deadline))
            case Splice():
                return TaskOutcome(self._splice(task, deadline))
            case Transplant():
                return TaskOutcome(self._transplant(task, deadline))
            case Reheat():
                return TaskOutcome(self._reheat(task, deadline))
            case PolishTask():
                return TaskOutcome(self._polish(task, deadline))
            case Reversal():
                return self._reverse(task, deadline)
            case RepairTask():
                return self._repair(task, deadline)
            case Proof():
                return self._prove(task, deadline)

    def seed(self, seed: int) -> None:
        self.random.seed(seed)
        self.annealer.rng.seed(seed)
        self.annealer.spared = self.annealer.ahead = NONE
        self.annealer.new_waiting = 0.0

    def insert_all(self, order: list[int], deadline: Deadline) -> Candidate | None:
        """Insert the trains in this order. One that finds no path is moved up in it, for the next attempt."""
        self.annealer.clear()
        for position, train in enumerate(order):
            if deadline.expired():
                return None
            if not self.annealer.add(train):
                order.insert(self.random.randrange(max(1, position)), order.pop(position))
                return None
        self.annealer.record()
        return self._best()

    def _start_afresh(self, task: Fresh, deadline: Deadline) -> Candidate:
        settings, blur = self.settings, self.settings.fresh_blur * self.bounds.journey
        share = self.random.random()  # of its journey: the greater, the more a long one gives way to short ones
        times = [self.random.gauss(alone.entry + share * alone.journey, blur) for alone in self.bounds.alone]
        order = sorted(self.trains, key=times.__getitem__)
        if not any(self.insert_all(order, deadline) for _ in range(settings.fresh_attempts)):
            self.annealer.load(task.fallback.ranks)
        self.annealer.focus_on(self.trains)
        unit = task.fallback.typical()
        self._cool(
            task.steps,
            _Heat(unit * settings.fresh_heat, settings.fresh_long_cuts),
            unit,
            deadline,
        )
        return self._best()

    def _splice(self, task: Splice, deadline: Deadline) -> Candidate | None:
        settings, early, late = self.settings, task.early.ranks, task.late.ranks
        middle = task.time
        half = round(self._draw(settings.seam) * self.bounds.section)
        if not self.annealer.load(splice(self.network, early, late, middle - half, middle + half)):
            return None
        opens, closes = (middle + round(sections * self.bounds.section) for sections in settings.splice_window)
        running = [train for train in self.trains if self._runs_between(train, opens, closes)]
        self.annealer.focus_on(running or self.trains, opens, closes)
        unit = task.late.typical()
        self._cool(task.steps, _Heat(unit * settings.splice_heat, settings.splice_long_cuts), unit, deadline)
        return self._best()

    def _runs_between(self, train: int, opens: int, closes: int) -> bool:
        leaves = self.annealer.best[self.network.first[train + 1] - 1] >> DEPTH_BITS
        return self.bounds.alone[train].entry <= closes and leaves >= opens

    def _transplant(self, task: Transplant, deadline: Deadline) -> Candidate | None:
        settings, start = self.settings, task.start
        gains = [max(0, own - other) for own, other in zip(start.excesses, task.donor.excesses, strict=True)]
        if not any(gains):
            return None
        (train,) = self.random.choices(self.trains, gains)
        most, margin = (
            round(self._draw(settings.transplant_trains)),
            round(self._draw(settings.seam) * self.bounds.section),
        )
        ranks, touched = transplant(self.network, start, task.donor, train, most, margin)
        if not self.annealer.load(ranks):
            return None
        unit = start.typical()
        heat = _Heat(unit * settings.splice_heat, settings.transplant_long_cuts)
        return self._recover(start, self._stages(task.steps, heat, unit), touched, (), deadline)

    def _reheat(self, task: Reheat, deadline: Deadline) -> Candidate:
        settings, annealer, excesses = self.settings, self.annealer, task.start.excesses
        annealer.load(task.start.ranks)
        unit, gives_way = task.start.typical(), self.random.random() < settings.right_of_way
        if gives_way:
            power = self._draw(settings.right_of_way_power)
            weights = [math.pow(min(excess, settings.outlier * unit), power) for excess in excesses]
        else:
            weights = [math.sqrt(excess) for excess in excesses]
        (train,) = self.random.choices(self.trains, weights)
        annealer.focus_on([train])
        middle, length = annealer.time_of_a_wait(train), round(self._draw(settings.reheat_window) * self.bounds.section)
        window = middle - length // 3, middle + length
        group = annealer.meeting(train, round(self._draw(settings.reheat_trains)), *window)

        annealer.focus_on(group, *window)
        long_cuts, shaking = self._draw(settings.reheat_long_cuts), 0
        if gives_way:
            heat = _Heat(self._draw(settings.right_of_way_heat) * unit, long_cuts)
            annealer.give_way_to(train, self._draw(settings.right_of_way_courtesy))
        else:
            hot = self._draw(settings.reheat_heat) * math.sqrt(unit * excesses[train])
            heat = _Heat(hot, long_cuts, self._draw(settings.reheat_boldness))
            shaking = round(task.steps * settings.reheat_shaking)
            self._anneal(shaking, heat, deadline)
        if annealer.best_total >= task.start.cost:
            annealer.record()
        return self._recover(task.start, self._stages(task.steps - shaking, heat, unit), group, window, deadline)

    def _recover(
        self, start: Candidate, stages: Iterator[Stage], group: list[int], window: tuple[int, ...], deadline: Deadline
    ) -> Candidate:
        """Cool round these trains and any that have come to harm. Graft what has gained on the start."""
        for number, stage in enumerate(stages):
            if number == self.settings.spared_stages:
                self.annealer.spared = NONE
            now = self.annealer.excesses()
            if now == start.excesses and number >= self.settings.patience:  # it has fallen back to where it began
                break
            self.annealer.focus_on(group + [each for each in self.trains if now[each] > start.excesses[each]], *window)
            self._anneal(*stage, deadline)
        return graft(self.network, start, self._best())

    def _polish(self, task: PolishTask, deadline: Deadline) -> Candidate:
        settings, start, unit = self.settings, task.start, task.start.typical()
        self.annealer.load(start.ranks)
        self.annealer.focus_on([train for train in self.trains if start.excesses[train]] or self.trains)
        heat = _Heat(unit * self._draw(settings.polish_heat), settings.polish_long_cuts, settings.polish_boldness)
        self._cool(task.steps, heat, unit * settings.polish_cooling, deadline)
        return graft(self.network, start, self._best())

    def _reverse(self, task: Reversal, deadline: Deadline) -> TaskOutcome:
        settings, annealer, start = self.settings, self.annealer, task.start
        annealer.load(start.ranks)
        waits = annealer.note_waits()
        barrier = start.cost + settings.barrier * start.typical()
        for order in self.random.sample(waits, min(len(waits), settings.reversal_draws)):
            if deadline.expired():
                break
            if annealer.reverse(*order, settings.reversal_attempts) and not start.cost <= annealer.best_total < barrier:
                return self._repair(RepairTask(task.seed, task.steps, start, self._best(), order, 0), deadline)
        return TaskOutcome()

    def _repair(self, task: RepairTask, deadline: Deadline) -> TaskOutcome:
        """The first rounds work on the waits that have grown, of the trains that have come to most harm."""
        settings, annealer, start = self.settings, self.annealer, task.start
        if by_harm := task.round < settings.harm_rounds:
            annealer.load(start.ranks)
            annealer.note_waits()
            annealer.new_waiting = settings.new_waiting
        annealer.load(task.upset.ranks)
        annealer.ahead, annealer.behind = task.order
        pair = [self.network.train[op] for op in task.order]
        opens = (start.ranks[annealer.behind] >> DEPTH_BITS) - round(settings.repair_lead * self.bounds.section)
        unit = start.typical()
        heat = _Heat(unit * settings.repair_heat, settings.repair_long_cuts, settings.repair_boldness)
        for stage in self._stages(task.steps, heat, unit):
            changes = list(map(operator.sub, annealer.excesses(), start.excesses))
            trains = [train for train in self.trains if changes[train]]
            if not trains:
                break
            if by_harm and max(changes) > 0:
                harms = [max(0, changes[train]) for train in trains]
                trains = self.random.choices(trains, harms, k=settings.repair_trains)
            annealer.focus_on(pair + trains, opens)
            self._anneal(*stage, deadline)
        return TaskOutcome(self._best(), order=task.order)

    def _cool(self, steps: int, heat: _Heat, unit: float, deadline: Deadline) -> None:
        for stage in self._stages(steps, heat, unit):
            self._anneal(*stage, deadline)

    def _stages(self, steps: int, heat: _Heat, unit: float) -> Iterator[Stage]:
        stages, cold = self.settings.stages, self.settings.cold * unit
        for stage in range(stages):
            warmth = 1 - (stage + 1) / stages
            temperature = cold * math.pow(heat.temperature / cold, warmth)
            yield (steps + stage) // stages, _Heat(temperature, heat.long_cuts, math.pow(heat.boldness, warmth))

    def _anneal(self, steps: int, heat: _Heat, deadline: Deadline) -> None:
        for done in range(0, steps, _BATCH):
            if deadline.expired() or self.annealer.best_total <= self.enough:
                return
            self.annealer.run(min(steps - done, _BATCH), *heat)

    def _best(self) -> Candidate:
        self.annealer.load(self.annealer.best)
        return Candidate(self.annealer.best_total, self.annealer.excesses(), self.annealer.best[:])

    def _draw(self, limits: Range) -> float:
        low, high = limits
        return low * math.pow(high / low, self.random.random())

    def _prove(self, task: Proof, deadline: Deadline) -> TaskOutcome:
        scope = Scope.whole(self.bounds, task.ceiling)
        if not (self.has_ortools and scope.is_within(task.most_pairs)):
            return TaskOutcome()
        self.has_ortools = load_ortools()
        if not self.has_ortools:
            return TaskOutcome()
        from gare.dispatch.solver.cpsat import optimise

        answer = optimise(scope, task.seconds, deadline, task.seed, task.deterministic)
        if answer.solution is None:
            return TaskOutcome(None, answer.bound, answer.complete)
        self.annealer.load(self.network.ranks(answer.solution))
        return TaskOutcome(self._best(), answer.bound, answer.complete)
