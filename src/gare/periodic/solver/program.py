"""The integer program of a problem: variables, constraints and objective put together and given to CP-SAT."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ortools.sat.python import cp_model

from gare.errors import InputError
from gare.periodic.model import Direction, PeriodicProblem, Timing
from gare.periodic.solver.constraints import Constraints
from gare.periodic.solver.days import meets_other_days
from gare.periodic.solver.objective import total_journey
from gare.periodic.solver.pairs import Pairs, opposing_pairs
from gare.periodic.solver.schedule import Found, MethodOutcome, SeriesTimes
from gare.periodic.solver.variables import Time, Variables
from gare.runtime.cpsat import new_solver, solve_until
from gare.runtime.deadline import Deadline

MAX_CONSTRAINTS = 2_000_000

Decided = Callable[[int, int], Sequence[bool | None]]  # for a pair of trains: who is first at each place, if fixed


class TooLarge(InputError):
    def __init__(self) -> None:
        super().__init__(f"the model is past the limit of {MAX_CONSTRAINTS:,} constraints; ask for fewer trains")


class _Relay(cp_model.CpSolverSolutionCallback):
    """Hands on each solution, as the function that gives its values."""

    def __init__(self, receive: Callable[[Callable[[Time], int]], object]) -> None:
        super().__init__()
        self._receive = receive

    def on_solution_callback(self) -> None:
        self._receive(self.value)


def solver_for_times(seconds: float, seed: int) -> cp_model.CpSolver:
    solver = new_solver(seconds, seed)
    solver.parameters.linearization_level = 2  # put the enforced constraints in the LP, as big-M rows
    solver.parameters.cp_model_probing_level = 0  # probing times in seconds costs more than it saves
    solver.parameters.symmetry_level = 0
    return solver


class TimetableProgram:
    """A model is built only as far as the deadline allows; an incomplete one solves to nothing."""

    def __init__(
        self, problem: PeriodicProblem, pairs: Pairs, deadline: Deadline, decided: Decided | None = None
    ) -> None:
        self.deadline = deadline
        self.model = cp_model.CpModel()
        self.variables = Variables(self.model, problem, copies=pairs is Pairs.DIFFERENCES)
        self.complete = False
        began = deadline.elapsed()
        for _ in self._build(problem, pairs, decided):
            # CP-SAT cannot be stopped while it loads a model, which takes about as long as building it.
            self._loading = deadline.elapsed() - began
            if deadline.remaining() <= self._loading:
                return
            if self.size > MAX_CONSTRAINTS:
                raise TooLarge
        self.complete = True

    @property
    def size(self) -> int:
        return len(self.model.proto.constraints)

    def _build(self, problem: PeriodicProblem, pairs: Pairs, decided: Decided | None) -> Iterator[None]:
        """Add the constraints, pausing after each small part."""
        variables, constraints = self.variables, Constraints(self.model, self.variables)
        for direction, count in variables.counts.items():
            for number in range(1 if variables.copies else count):
                constraints.train(direction, number)
                yield
            if count > 1:
                constraints.spacing(direction)
        for i, j in opposing_pairs(variables, pairs):
            down, up = variables.run(Direction.DOWN, i), variables.run(Direction.UP, j)
            constraints.opposing(down, up, decided(i, j) if decided else ())
            yield
        surrounded = problem.existing.trains or problem.existing.closures
        if surrounded or meets_other_days(problem):
            yield from self._build_surroundings(constraints)
        if not surrounded:
            constraints.earliest_start()
        self.objective = total_journey(variables)
        self.model.minimize(self.objective)

    def _build_surroundings(self, constraints: Constraints) -> Iterator[None]:
        runs = []
        for direction, count in self.variables.counts.items():
            for number in range(count):
                runs.append(self.variables.run(direction, number))
                constraints.existing_trains(runs[-1])
                constraints.closures(runs[-1], constraints.repeats)
                yield
        yield from constraints.own_trains_overnight()
        yield from constraints.tracks(runs)

    def solve(
        self,
        seed: int,
        *,
        any_solution: bool = False,
        better_than: SeriesTimes | None = None,
        share: float = 1,
        found: Found | None = None,
    ) -> MethodOutcome:
        """Solve within a `share` of the time left. Given `better_than`, that schedule stands unless it is beaten."""
        if not self.complete:
            return MethodOutcome(better_than)
        if better_than:
            self.model.add(self.objective <= better_than.journey - 1)
        if any_solution:
            self.model.clear_objective()  # type: ignore[no-untyped-call]
        solver = solver_for_times(share * max(self.deadline.remaining() - self._loading / 2, 0), seed)
        if found:
            relay = _Relay(lambda value: found(self.schedule(value)))
            solver.solve = partial(solver.solve, solution_callback=relay)  # type: ignore[method-assign]
        status = solve_until(solver, self.model, self.deadline)
        if status == cp_model.MODEL_INVALID:
            raise RuntimeError(self.model.validate())
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return MethodOutcome(self.schedule(solver.value), status == cp_model.OPTIMAL and not any_solution)
        return MethodOutcome(better_than, status == cp_model.INFEASIBLE)

    def schedule(self, value: Callable[[Time], int]) -> SeriesTimes:
        runs = [self.variables.run(direction) for direction in self.variables.counts]
        first = {run.direction: list(map(Timing, map(value, run.arrival), map(value, run.departure))) for run in runs}
        return SeriesTimes(value(self.variables.period), first, value(self.objective))
