"""Searching for crossings in windows round those of a guide: the heart of filtering technique 2."""

from dataclasses import dataclass

from gare.periodic.model import Direction, PeriodicProblem
from gare.periodic.solver.layout import Block, blocks_of, layout_of
from gare.periodic.solver.pairs import Pairs
from gare.periodic.solver.program import TimetableProgram
from gare.periodic.solver.schedule import Found, MethodOutcome, SeriesTimes
from gare.runtime.deadline import Deadline

_FARTHEST_MOVE = 2  # blocks, in one step of the improvement


@dataclass(frozen=True)
class CrossingWindows:
    problem: PeriodicProblem
    pairs: Pairs
    deadline: Deadline
    seed: int
    found: Found | None = None

    def first_solution(self, guide: SeriesTimes | None) -> MethodOutcome:
        """Widen the windows until they hold a solution; then keep its crossings and choose the order of arrival."""
        width = 0
        while True:
            whole = guide is None or width >= len(blocks_of(self.problem.line))
            outcome = self._program(guide, width).solve(self.seed, any_solution=True, found=self.found)
            if outcome.schedule:
                return MethodOutcome(self._best_near(outcome.schedule, 0))
            if whole or not outcome.proved:
                return outcome
            width = 2 * width or 1

    def improved(self, best: SeriesTimes) -> SeriesTimes:
        """Move crossings to neighbouring stations for as long as that shortens the journeys."""
        width = 1
        while width <= _FARTHEST_MOVE:
            found = self._best_near(best, width)
            best, width = found, width + 1 if found is best else 1
        return best

    def _best_near(self, guide: SeriesTimes, width: int) -> SeriesTimes:
        return self._program(guide, width).solve(self.seed, better_than=guide, found=self.found).schedule or guide

    def _program(self, guide: SeriesTimes | None, width: int) -> TimetableProgram:
        """Each crossing stays within `width` blocks of where the guide has it."""
        if guide is None:
            return TimetableProgram(self.problem, self.pairs, self.deadline)
        layout = layout_of(self.problem.line)
        places = [p for p, place in enumerate(layout) if isinstance(place, Block)]
        ends = [(block.first, block.last) for block in blocks_of(self.problem.line)]

        def decided(i: int, j: int) -> list[bool | None]:
            down_first = up_first = 0
            for first, last in ends:
                down_first += guide.call(Direction.DOWN, i, last).arrival <= guide.call(Direction.UP, j, last).departure
                up_first += guide.call(Direction.UP, j, first).arrival <= guide.call(Direction.DOWN, i, first).departure
            low, high = sorted((down_first, len(ends) - up_first))
            opens = places[low - width - 1] + 1 if low > width else 0
            closes = places[high + width] if high + width < len(places) else len(layout)
            return [True if p < opens else False if p >= closes else None for p in range(len(layout))]

        return TimetableProgram(self.problem, self.pairs, self.deadline, decided)
