"""A linear program that is solved only for its prices, from which the bound is worked out afresh.

By weak duality any prices give a valid bound, so the proof rests neither on the solver's tolerances nor on its having
finished.
"""

import numpy
from numpy.typing import NDArray
from ortools.linear_solver import linear_solver_pb2, pywraplp  # type: ignore[import-untyped]

from gare.runtime.deadline import Deadline
from gare.runtime.libraries import stdout_silenced

Terms = dict[int, float]

_SETTINGS = """
    termination_criteria { simple_optimality_criteria { eps_optimal_relative: 1e-5 eps_optimal_absolute: 1e-6 } }
    l_inf_ruiz_iterations: 0  # nearly every coefficient is 1 or -1 already
"""
_OVERHEAD = 1e-5  # seconds a variable, to hand the program over and to price it afterwards


class Program:
    """Minimise `constant` plus the variables' costs. Variables and rows are numbers; a variable is at least 0."""

    def __init__(self) -> None:
        self.constant = 0.0
        self._costs: list[float] = []
        self._uppers: list[float] = []
        self._rows: list[Terms] = []
        self._limits: list[float] = []
        self._is_equation: list[bool] = []
        self._free_arcs: list[tuple[int, int]] = []

    def variable(self, cost: float = 0, upper: float = 1, rows: Terms | None = None) -> int:
        """A new variable, with its coefficients in existing rows."""
        number = len(self._costs)
        self._costs.append(cost)
        self._uppers.append(upper)
        for row, coefficient in (rows or {}).items():
            self._rows[row][number] = coefficient
        return number

    def at_least(self, limit: float, terms: Terms | None = None) -> int:
        self._rows.append(dict(terms or {}))
        self._limits.append(limit)
        self._is_equation.append(False)
        return len(self._rows) - 1

    def exactly(self, limit: float, terms: Terms | None = None) -> int:
        row = self.at_least(limit, terms)
        self._is_equation[row] = True
        return row

    def free_arc(self, tail: int, head: int, upper: float) -> None:
        """Flow at no cost between two `at_least` rows. Add an arc before any that leaves its head."""
        self.variable(0, upper, {tail: -1, head: 1})
        self._free_arcs.append((tail, head))

    def lower_bound(self, deadline: Deadline) -> float:
        """By PDLP: on these degenerate flows it has good prices long before simplex or barrier have any."""
        request = linear_solver_pb2.MPModelRequest(solver_type="PDLP_LINEAR_PROGRAMMING")
        request.solver_specific_parameters = _SETTINGS
        request.model.objective_offset = self.constant
        for cost, upper in zip(self._costs, self._uppers, strict=True):
            request.model.variable.add(lower_bound=0, upper_bound=upper, objective_coefficient=cost)
        for terms, limit, is_equation in zip(self._rows, self._limits, self._is_equation, strict=True):
            upper = limit if is_equation else numpy.inf
            request.model.constraint.add(
                lower_bound=limit, upper_bound=upper, var_index=terms, coefficient=terms.values()
            )
        seconds = deadline.remaining() - len(self._costs) * _OVERHEAD
        if seconds <= 0:
            return 0.0
        request.solver_time_limit_seconds = seconds
        response = linear_solver_pb2.MPSolutionResponse()
        with stdout_silenced():  # PDLP prints its complaints, such as of a program with no coefficients
            pywraplp.Solver.SolveWithProto(request, response)
        prices = numpy.array(response.dual_value)
        if len(prices) != len(self._rows) or not numpy.isfinite(prices).all():
            return 0.0
        return max(self._bound_at(prices), self._bound_at(prices.round(1)))  # exact prices are often round

    def _bound_at(self, prices: NDArray[numpy.float64]) -> float:
        prices = numpy.where(self._is_equation, prices, numpy.maximum(prices, 0))
        # A free arc has a large capacity, so the least error in its prices would cost much of the bound.
        for tail, head in reversed(self._free_arcs):
            prices[tail] = max(prices[tail], prices[head])
        reduced = list(self._costs)
        for terms, price in zip(self._rows, prices.tolist(), strict=True):
            for variable, coefficient in terms.items():
                reduced[variable] -= price * coefficient
        return float(self.constant + prices @ self._limits + numpy.minimum(reduced, 0) @ self._uppers)
