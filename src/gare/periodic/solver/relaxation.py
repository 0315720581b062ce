"""The linear relaxation of a program, in which trains may cross anywhere."""

from ortools.linear_solver import pywraplp  # type: ignore[import-untyped]
from ortools.sat.python import cp_model

from gare.periodic.solver.program import TimetableProgram
from gare.periodic.solver.schedule import SeriesTimes
from gare.periodic.solver.variables import Time


def relaxed_schedule(program: TimetableProgram) -> SeriesTimes | None:
    """Write the enforced constraints with a big M, as Table 1 does, and let every variable be continuous."""
    if not program.complete:
        return None
    proto = program.model.proto
    solver = pywraplp.Solver.CreateSolver("GLOP")
    bounds = [(min(variable.domain), max(variable.domain)) for variable in proto.variables]
    columns = [solver.NumVar(low, high, "") for low, high in bounds]

    def add_row(terms: list[tuple[int, int]], at_least: int, literals: list[int]) -> None:
        big_m = at_least - sum(factor * bounds[index][factor < 0] for index, factor in terms)
        if big_m > 0:  # terms >= at_least - M * (the number of false literals)
            row = solver.RowConstraint(at_least - big_m * sum(literal >= 0 for literal in literals), solver.infinity())
            for index, factor in terms + [(i, -big_m) if i >= 0 else (~i, big_m) for i in literals]:
                row.SetCoefficient(columns[index], factor)

    for constraint in proto.constraints:
        if program.deadline.expired():
            return None
        if constraint.has_linear():
            linear, literals = constraint.linear, list(constraint.enforcement_literal)
            terms = list(zip(linear.vars, linear.coeffs, strict=True))
            low, *_, high = linear.domain
            if low > cp_model.INT_MIN:
                add_row(terms, low, literals)
            if high < cp_model.INT_MAX:
                add_row([(index, -factor) for index, factor in terms], -high, literals)
    for index, factor in zip(proto.objective.vars, proto.objective.coeffs, strict=True):
        solver.Objective().SetCoefficient(columns[index], factor)
    solver.SetTimeLimit(1 + int(1000 * min(program.deadline.remaining(), 10**6)))
    if solver.Solve() != solver.OPTIMAL:
        return None

    def value(expression: Time) -> int:
        if not isinstance(expression, cp_model.LinearExpr):
            return int(expression)
        flat = cp_model.FlatIntExpr(expression)
        terms = zip(flat.vars, flat.coeffs, strict=True)
        return round(flat.offset + sum(factor * columns[var.index].solution_value() for var, factor in terms))

    return program.schedule(value)
