"""A linear program that gains columns as it goes, and is solved only for its prices.

By weak duality any prices give a valid bound, so the proof rests neither on tolerances nor on its having finished.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy
from numpy.typing import NDArray
from scipy import sparse

Terms = dict[int, float]
Vector = NDArray[numpy.float64]

_IN_USE = 1e-4


class Program:
    """Minimise `constant` plus the variables' costs. Variables and rows are numbers; a variable is at least 0."""

    def __init__(self) -> None:
        self.constant = 0.0
        self.costs: list[float] = []
        self.uppers: list[float] = []
        self.rows: list[Terms] = []
        self.limits: list[float] = []
        self.is_equation: list[bool] = []

    def variable(self, cost: float = 0, upper: float = 1) -> int:
        self.costs.append(cost)
        self.uppers.append(upper)
        return len(self.costs) - 1

    def at_least(self, limit: float, terms: Terms | None = None) -> int:
        self.rows.append(dict(terms or {}))
        self.limits.append(limit)
        self.is_equation.append(False)
        return len(self.rows) - 1

    def exactly(self, limit: float, terms: Terms | None = None) -> int:
        row = self.at_least(limit, terms)
        self.is_equation[row] = True
        return row


class AddedColumn(NamedTuple):
    """A variable with no upper bound."""

    cost: float
    rows: tuple[int, ...]  # one may come twice
    coefficients: tuple[float, ...]


class Master:
    """The program with the columns that have been added, and a solution that is improved a little at a time.

    It is not solved between two additions. That would send the prices far off, to wherever columns are still missing.
    """

    def __init__(self, program: Program) -> None:
        self.constant, self.own = program.constant, len(program.costs)
        self.limits, self.uppers = numpy.array(program.limits, float), numpy.array(program.uppers, float)
        self.least_prices = numpy.where(program.is_equation, -numpy.inf, 0)
        self.costs = numpy.array(program.costs, float)
        self.own_matrix = _matrix([(tuple(row), tuple(row.values())) for row in program.rows], self.own).T.tocsr()
        self.matrix = self.own_matrix  # a row of this is a column of the program
        self.added: list[AddedColumn] = []
        self.values, self.prices = numpy.zeros(self.own), numpy.zeros(len(self.limits))

    def add(self, columns: Iterable[AddedColumn], most: int) -> None:
        """Of the earlier ones, those in use stay, and the most promising others as long as there are at most `most`."""
        if len(self.added) > most:
            dearness = numpy.where(self.values > _IN_USE, -numpy.inf, self.costs - self.matrix @ self.prices)
            dearness[: self.own] = -numpy.inf
            kept = numpy.flatnonzero(dearness <= numpy.partition(dearness, self.own + most)[self.own + most])
            self.matrix, self.costs, self.values = self.matrix[kept], self.costs[kept], self.values[kept]
            self.added = [self.added[number - self.own] for number in kept[self.own :].tolist()]
        known = set(self.added)
        new = [column for column in dict.fromkeys(columns) if column not in known]
        self.added += new
        self.matrix = sparse.vstack([self.matrix, _matrix([column[1:] for column in new], len(self.limits))], "csr")
        self.costs = numpy.append(self.costs, [column.cost for column in new])
        self.values = numpy.append(self.values, numpy.zeros(len(new)))

    def improve(self, steps: int, stride: float) -> None:
        """By Halpern's primal-dual steps. In one, a price moves by up to `stride` for a row that is off by 1."""
        by_column, by_row, sizes = self.matrix, self.matrix.T.tocsr(), abs(self.matrix)
        value_steps = 1 / stride / numpy.maximum(1, sizes.sum(axis=1))
        price_steps = stride / numpy.maximum(1, sizes.sum(axis=0))
        uppers = numpy.append(self.uppers, numpy.full(len(self.added), numpy.inf))
        values, prices = first_values, first_prices = self.values, self.prices
        for step in range(steps):
            self.values = numpy.clip(values - value_steps * (self.costs - by_column @ prices), 0, uppers)
            values = 2 * self.values - values
            self.prices = numpy.maximum(self.least_prices, prices + price_steps * (self.limits - by_row @ values))
            prices = 2 * self.prices - prices
            values += (first_values - values) / (step + 2)
            prices += (first_prices - prices) / (step + 2)

    def cost(self) -> float:
        return float(self.constant + self.costs @ self.values)

    def shortfall(self) -> float:
        """By how much the rows are off, in all."""
        lack = self.limits - self.values @ self.matrix
        return float(numpy.where(self.least_prices < 0, abs(lack), numpy.maximum(lack, 0)).sum())

    def bound_at(self, prices: Vector) -> float:
        """The bound that these prices prove, if no column that could be added has a negative reduced cost."""
        reduced = self.costs[: self.own] - self.own_matrix @ prices
        return float(self.constant + prices @ self.limits + numpy.minimum(reduced, 0) @ self.uppers)


def _matrix(rows: list[tuple[tuple[int, ...], tuple[float, ...]]], width: int) -> sparse.csr_array:
    places = [place for row, _ in rows for place in row]
    coefficients = [coefficient for _, row in rows for coefficient in row]
    ends = numpy.cumsum([0, *(len(row) for row, _ in rows)])
    return sparse.csr_array((coefficients, numpy.array(places, int), ends), (len(rows), width), float)
