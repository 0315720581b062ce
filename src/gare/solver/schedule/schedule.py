"""The plan in the making. Nothing enters it but through `admit`, so it is feasible whatever the routers propose."""

from gare.runtime.rng import Rng
from gare.solver.conflicts.gate_order.gate_order import GateOrder
from gare.solver.conflicts.interface import PathChange
from gare.solver.conflicts.routes.route_locking import RouteLocking
from gare.solver.costs.objective import Objective
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.problem import Problem
from gare.solver.data.start import Start
from gare.solver.data.traffic import Unit
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.compatibility import Compatibility
from gare.solver.rules.continuity import Continuity
from gare.solver.rules.coupling import Couplings
from gare.solver.rules.cover import OneTrainEach
from gare.solver.rules.direction import RunningDirection
from gare.solver.rules.durations import Durations
from gare.solver.rules.fitness import Fitness, is_fit
from gare.solver.rules.headway import Headway
from gare.solver.rules.joints import Joints
from gare.solver.rules.maintenance import Servicing
from gare.solver.rules.pins import Pins
from gare.solver.rules.queue import ArrivalOrder
from gare.solver.rules.room import RoomAndOrder
from gare.solver.rules.rule import Rule
from gare.solver.rules.timetable import OnTime
from gare.solver.rules.turnaround import LeastTurnaround
from gare.solver.schedule.suggestions import Suggestions

RULES = [
    OneTrainEach(),
    OnTime(),
    Continuity(),
    Joints(),
    Fitness(),
    Compatibility(),
    Durations(),
    Servicing(),
    RoomAndOrder(),
    Couplings(),
    Headway(),
]
OPERATING_RULES = [RunningDirection(), ArrivalOrder(), LeastTurnaround(), Pins()]  # a challenge instance is spared them


class Schedule:
    """A train keeps the condition it was admitted with. When a link may have changed that, it is listed in `stale`."""

    def __init__(self, problem: Problem, rng: Rng, start: Start | None = None) -> None:
        self.problem = problem
        self.parameters = problem.parameters
        self.rng = rng
        self.start = start or Start(0, [])
        self.journal: list[Itinerary | PathChange] = []  # an itinerary in it was either admitted or removed
        conflicts = RouteLocking if problem.locks_routes else GateOrder
        self.ledger = Ledger(problem, conflicts(problem, self.journal, rng))
        self.rules = list(RULES)
        self.paths_matter = False  # to any of the rules
        for rule in OPERATING_RULES if self.parameters.is_operating else []:
            self.add_rule(rule)
        self.objective = Objective(problem, self.ledger)
        self.suggestions = Suggestions(problem.calls)
        self.stale: list[Unit] = []
        self.touched: set[int] = set()  # the units whose itineraries have changed since someone last emptied this

    def add_rule(self, rule: Rule) -> None:
        """Such as a caller's own, while the schedule is empty. `Headway` stays last."""
        self.rules.insert(len(self.rules) - 1, rule)
        self.paths_matter |= rule.reads_paths

    def become_copy(self, number: int, seed: int) -> None:
        """For a worker, which must not make the same choices as the others."""
        self.rng.seed(seed)
        self.ledger.become_copy(number)

    def cost(self) -> float:
        return self.objective.cost()

    def admit(self, itinerary: Itinerary) -> bool:
        """Book it if it keeps every rule. Its moves get paths, for which other moves may have to change theirs."""
        mark = self.mark()
        for rule in self.rules:
            if not rule.allows(itinerary, self.ledger):
                self.ledger.release_moves(itinerary)
                self.undo(mark)
                return False
        self._attach(itinerary)
        for rule in self.rules:
            if not rule.allows_booked(itinerary, self.ledger):
                self._detach(itinerary)
                self.undo(mark)
                return False
        self._record(itinerary)
        return True

    def remove(self, itinerary: Itinerary) -> None:
        self._detach(itinerary)
        self._record(itinerary)

    def refit(self, itinerary: Itinerary, services: int) -> bool:
        """Give a booked train its present condition, keeping only these services. If that fails it is left out."""
        condition = self.ledger.condition(itinerary.unit)
        for rule in self.rules:
            services |= rule.services_held(itinerary)
        if not self.paths_matter and condition.stock is itinerary.condition.stock and services == itinerary.services:
            # Only its km and hours differ, so its stays and moves can stay booked.
            renewed = Itinerary(itinerary.unit, condition, itinerary.departure, itinerary.stays)
            if is_fit(renewed):
                self._count(itinerary, -1)
                self._record(itinerary)
                self._count(renewed, 1)
                self._record(renewed)
                return True
        self.remove(itinerary)
        return self.admit(itinerary.refitted(condition, services))

    def mark(self) -> int:
        return len(self.journal)

    def undo(self, mark: int) -> None:
        """Go back to the state in which `mark` was taken."""
        while len(self.journal) > mark:
            entry = self.journal.pop()
            if isinstance(entry, PathChange):
                self.ledger.conflicts.restore(entry)
            else:
                self._reverse(entry)

    def commit(self) -> None:
        """Forget the way back."""
        for entry in self.journal:
            if isinstance(entry, PathChange):
                change = entry
                for stay in change.move.riders():
                    assert stay.unit is not None
                    self.touched.add(stay.unit.index)
            else:
                itinerary = entry
                self.touched.add(itinerary.unit.index)
        self.journal.clear()
        self.stale.clear()

    def _record(self, itinerary: Itinerary) -> None:
        self.journal.append(itinerary)
        if itinerary.departure is not None:
            for unit in itinerary.departure.returns:
                self.stale.append(unit)

    def _reverse(self, itinerary: Itinerary) -> None:
        if self.ledger.itinerary_of(itinerary.unit) is itinerary:
            self._detach(itinerary)
            return
        for index in range(len(itinerary.stays) + 1):
            move = itinerary.move(index)
            if move is not None and not move.is_booked:
                self.ledger.conflicts.put_back(move)
        self._attach(itinerary)

    def _attach(self, itinerary: Itinerary) -> None:
        self.ledger.add_stays(itinerary)
        self._count(itinerary, 1)

    def _detach(self, itinerary: Itinerary) -> None:
        self.ledger.remove_stays(itinerary)
        self._count(itinerary, -1)
        self.ledger.release_moves(itinerary)

    def _count(self, itinerary: Itinerary, times: int) -> None:
        self.ledger.count(itinerary, times)
        self.objective.count(itinerary, times)
        self.suggestions.count(itinerary, times)
