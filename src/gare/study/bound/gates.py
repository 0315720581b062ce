"""A CP-SAT model of some convoys alone on the site: which of them run, by which gates and to which platforms."""

from math import ceil, floor

from ortools.sat.python import cp_model

from gare.model import Instance
from gare.runtime.cpsat import new_solver
from gare.study.bound.conflicts import ConflictingMoves, PossibleMove
from gare.study.bound.convoys import Convoy, SequenceWay, Service

Position = cp_model.LinearExpr | int
_STEPS = 10_000  # prices are rounded down to this fraction of the higher one


class GateModel:
    def __init__(self, instance: Instance, conflicts: ConflictingMoves, convoys: list[Convoy]) -> None:
        self.instance = instance
        self.model = cp_model.CpModel()
        self.runs: dict[Convoy, cp_model.IntVar] = {}
        self.covered: dict[Service, cp_model.IntVar] = {}
        self._takes: dict[tuple[Convoy, int], cp_model.IntVar] = {}
        self._platform_gate: dict[tuple[Convoy, int], cp_model.IntVar] = {}
        self._gates: dict[tuple[Convoy, int], list[tuple[Position, Position]]] = {}  # on side A and B of each step
        for convoy in convoys:
            self._add_convoy(convoy)
        for convoy in convoys:
            for move, other in conflicts.near[convoy]:
                if other.convoy is None or other.convoy in self.runs:
                    self._keep_apart(move, other)

    def least_loss(self, seconds: float) -> int:
        """A lower bound on the arrivals and departures lost: the minimum, given time."""
        return self._minimise(sum(1 - covered for covered in self.covered.values()), seconds)

    def least_cost(self, lost: int, seconds: float) -> float:
        """The same for the cost of what is lost or off its preferred platforms, given that at least `lost` are."""
        prices = self.instance.parameters
        step = max(prices.uncovered_cost, prices.platform_cost) / _STEPS or 1
        losses = sum(1 - covered for covered in self.covered.values())
        self.model.add(losses >= lost)
        misplaced = []
        for (convoy, number), gate in self._platform_gate.items():
            for member in convoy.members:
                platforms = convoy.ways[number].platforms
                preferred = [position for position, name in platforms.items() if name in member.preferred_platforms]
                if member.preferred_platforms and len(preferred) < len(platforms):
                    misplaced.append(self.model.new_bool_var(""))
                    self._restrict(gate, preferred, self._takes[convoy, number], self.covered[member], ~misplaced[-1])
        cost = floor(prices.uncovered_cost / step) * losses + floor(prices.platform_cost / step) * sum(misplaced)
        return float(self._minimise(cost, seconds) * step) if misplaced else float(lost * prices.uncovered_cost)

    def clash(self, convoys: list[Convoy], seconds: float) -> list[Convoy]:
        """Some of these convoys that cannot all run; none if they can, or if time runs out."""
        self.model.clear_objective()  # type: ignore[no-untyped-call]
        self.model.clear_assumptions()
        self.model.add_assumptions([self.runs[convoy] for convoy in convoys])
        solver = _solver(seconds)
        solver.parameters.cp_model_presolve = False
        if solver.solve(self.model) != cp_model.INFEASIBLE:
            return []
        blamed = set(solver.sufficient_assumptions_for_infeasibility())
        return [convoy for convoy in convoys if self.runs[convoy].index in blamed]

    def _minimise(self, objective: Position, seconds: float) -> int:
        self.model.clear_assumptions()
        self.model.minimize(objective)
        solver = _solver(seconds)
        solver.parameters.optimize_with_core = True
        status = solver.solve(self.model)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.UNKNOWN):
            raise RuntimeError(f"CP-SAT ended with {solver.status_name(status)}, though covering nothing is feasible")
        return ceil(max(0.0, solver.best_objective_bound - 1e-6))

    def _add_convoy(self, convoy: Convoy) -> None:
        model = self.model
        runs = self.runs[convoy] = model.new_bool_var("")
        covered = [runs] if len(convoy.members) == 1 else [model.new_bool_var("") for _ in convoy.members]
        self.covered.update(zip(convoy.members, covered, strict=True))
        if len(covered) > 1:
            model.add_max_equality(runs, covered)
        takes = [runs] if len(convoy.ways) == 1 else [model.new_bool_var("") for _ in convoy.ways]
        if len(takes) != 1:
            model.add(runs == sum(takes))
        for number, way in enumerate(convoy.ways):
            self._takes[convoy, number] = takes[number]
            gate = self._platform_gate[convoy, number] = self._one_of(list(way.platforms))
            self._gates[convoy, number] = self._gates_along(way, gate)
            self._fit_platform(convoy, way, gate, takes[number], covered)

    def _gates_along(self, way: SequenceWay, platform_gate: cp_model.IntVar) -> list[tuple[Position, Position]]:
        inner: list[Position] = [platform_gate]
        outer: list[Position] = []
        for between in way.tracks:
            here = self._one_of([position for position, _ in between])
            there: Position
            for sign in (1, -1):
                if len(shifts := {second - sign * first for first, second in between}) == 1:
                    there = sign * here + shifts.pop()
                    break
            else:
                there = self._one_of([position for _, position in between])
                self.model.add_allowed_assignments([here, there], between)
            outer.append(here)
            inner.append(there)
        outer.append(self._one_of(list(way.boundary)))
        steps = zip(way.crossings, inner, outer, strict=True)
        return [(near, far) if crossing.inner == "A" else (far, near) for crossing, near, far in steps]

    def _fit_platform(
        self,
        convoy: Convoy,
        way: SequenceWay,
        gate: cp_model.IntVar,
        takes: cp_model.IntVar,
        covered: list[cp_model.IntVar],
    ) -> None:
        """Each covered member needs a platform that takes it, and the whole convoy one that is long enough."""
        for lengths, member in zip(convoy.lengths, covered, strict=True):
            self._restrict(
                gate, [position for position, name in way.platforms.items() if name in lengths], takes, member
            )
        if len(covered) > 1:
            long_enough = [
                position
                for position, name in way.platforms.items()
                if sum(lengths.get(name, 0) for lengths in convoy.lengths)
                <= (self.instance.site.resources[name].length or 0)
            ]
            self._restrict(gate, long_enough, takes, *covered)

    def _keep_apart(self, move: PossibleMove, other: PossibleMove) -> None:
        """One move is strictly left of the other on both sides of the track group."""
        present = [self._takes[one.convoy, one.way] for one in (move, other) if one.convoy]
        left, right = self.model.new_bool_var(""), self.model.new_bool_var("")
        self.model.add_bool_or(left, right, *(~literal for literal in present))
        for mine, theirs in zip(self._positions(move), self._positions(other), strict=True):
            self.model.add(mine < theirs).only_enforce_if(left)
            self.model.add(mine > theirs).only_enforce_if(right)

    def _positions(self, move: PossibleMove) -> tuple[Position, Position]:
        return self._gates[move.convoy, move.way][move.step] if move.convoy else (move.spans[0][0], move.spans[1][0])

    def _one_of(self, positions: list[int]) -> cp_model.IntVar:
        return self.model.new_int_var_from_domain(cp_model.Domain.from_values(positions), "")

    def _restrict(self, gate: cp_model.IntVar, positions: list[int], *conditions: cp_model.LiteralT) -> None:
        self.model.add_linear_expression_in_domain(gate, cp_model.Domain.from_values(positions)).only_enforce_if(
            list(conditions)
        )


def _solver(seconds: float) -> cp_model.CpSolver:
    """Set for thousands of small models: no LP, little presolve, and no thread to watch them."""
    solver = new_solver(seconds)
    solver.parameters.linearization_level = 0
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.max_presolve_iterations = 1
    return solver
