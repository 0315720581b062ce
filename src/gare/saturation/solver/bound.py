"""An upper bound on a junction's traffic that holds for starts at any second, from clique constraints.

A clique gives some routes a window each, such that any two starts in their windows conflict. Wherever it is slid in
the period it holds one train at most, and a train is in it for as many positions as its window is long. So:

    sum over routes of (window length x trains on the route) <= number of positions that touch the period

An integer programme over the trains on each route takes the cliques of the circuits, then those that it violates.
"""

import math
from itertools import combinations

from ortools.sat.python import cp_model

from gare.runtime.deadline import Deadline, Stage
from gare.saturation.solver.cpsat import maximise
from gare.saturation.solver.settings import SETTINGS
from gare.saturation.solver.traffic import UNIT, JunctionTraffic

Clique = dict[int, tuple[int, int]]  # a route's first and last start


def clique_bound(traffic: JunctionTraffic, reached: int, deadline: Deadline) -> float:
    """Tighten until the bound meets what has been `reached`, no violated clique is found, or time is up."""
    model, trains = _counting_model(traffic)
    for clique in _circuit_cliques(traffic):
        _constrain(model, trains, clique, traffic.period)
    bound = math.inf
    while True:
        solver, proved = maximise(model, deadline, full_lp=True, presolve=False)
        bound = min(bound, proved)
        if solver is None or bound <= reached:
            return bound
        counts = [solver.value(count) for count in trains]
        clique = _most_violated(traffic, counts, Stage(deadline, SETTINGS.clique_time))
        load = sum((last - first + 1) * counts[route] for route, (first, last) in clique.items())
        if not clique or load <= _positions(clique, traffic.period):
            return bound
        _constrain(model, trains, _widened(traffic, clique), traffic.period)
        _constrain(model, trains, clique, traffic.period)


def _counting_model(traffic: JunctionTraffic) -> tuple[cp_model.CpModel, list[cp_model.IntVar]]:
    model = cp_model.CpModel()
    trains = [model.new_int_var(0, traffic.capacity[line], "") for line in traffic.line_of]
    for capacity, routes in zip(traffic.capacity, traffic.routes_of, strict=True):
        model.add(sum(trains[route] for route in routes) <= capacity)
    for category, share in enumerate(traffic.min_share):
        factors = [UNIT * (own == category) - share for own in traffic.category_of]
        model.add(cp_model.LinearExpr.weighted_sum(trains, factors) >= 0)
    model.maximize(cp_model.LinearExpr.weighted_sum(trains, traffic.weight))
    return model, trains


def _positions(clique: Clique, period: int) -> int:
    return period + 1 + max(last for _, last in clique.values()) - min(first for first, _ in clique.values())


def _constrain(model: cp_model.CpModel, trains: list[cp_model.IntVar], clique: Clique, period: int) -> None:
    load = sum((last - first + 1) * trains[route] for route, (first, last) in clique.items())
    model.add(load <= _positions(clique, period))


def _circuit_cliques(traffic: JunctionTraffic) -> list[Clique]:
    """For each circuit, the starts that have it blocked at time 0."""
    cliques: dict[str, Clique] = {}
    for number, route in enumerate(traffic.routes):
        for blocking in route.blocking:
            cliques.setdefault(blocking.circuit, {})[number] = 1 - blocking.end, -blocking.start
    return list(cliques.values())


def _widened(traffic: JunctionTraffic, clique: Clique) -> Clique:
    """Give a window to every other route that can have one, so that the trains cannot just move over to it."""
    clique = dict(clique)
    for route in range(len(traffic.routes)):
        if route not in clique:
            windows = [(-(2**40), 2**40)]
            for member, (first, last) in clique.items():
                allowed = [(last + low, first + high) for low, high in traffic.forbidden[member].get(route, ())]
                windows = [(max(a, c), min(b, d)) for a, b in windows for c, d in allowed if max(a, c) <= min(b, d)]
            if windows:
                first, last = max(windows, key=lambda window: window[1] - window[0])
                excess = max(0, last - first + 1 - _own_headway(traffic, route))
                clique[route] = first + excess // 2, last - (excess + 1) // 2
    return clique


def _own_headway(traffic: JunctionTraffic, route: int) -> int:
    """Two trains on one route conflict when they start less than this apart."""
    return next(high + 1 for low, high in traffic.forbidden[route][route] if low <= 0 <= high)


def _most_violated(traffic: JunctionTraffic, counts: list[int], deadline: Deadline) -> Clique:
    """The clique over the routes in use that these numbers of trains overload the most."""
    routes = [route for route, count in enumerate(counts) if count]
    span = 2 * max(ranges[-1][1] + 1 for row in traffic.forbidden for ranges in row.values())
    model = cp_model.CpModel()
    member = {route: model.new_bool_var("") for route in routes}
    first = {route: model.new_int_var(0, span, "") for route in routes}
    length = {route: model.new_int_var(0, _own_headway(traffic, route), "") for route in routes}
    end = model.new_int_var(0, span, "")
    for route in routes:
        model.add(length[route] <= _own_headway(traffic, route) * member[route])
        model.add(first[route] + length[route] <= end)
    for r, q in combinations(routes, 2):
        choices = []
        for low, high in traffic.forbidden[r].get(q, ()):
            choices.append(within := model.new_bool_var(""))
            model.add(first[q] - (first[r] + length[r] - 1) >= low).only_enforce_if(within)
            model.add(first[q] + length[q] - 1 - first[r] <= high).only_enforce_if(within)
        model.add_bool_or([~member[r], ~member[q], *choices])
    model.maximize(sum(counts[route] * length[route] for route in routes) - end)
    solver, _ = maximise(model, deadline, full_lp=True)
    if solver is None:
        return {}
    windows = {route: (solver.value(first[route]), solver.value(length[route])) for route in routes}
    return {route: (start, start + size - 1) for route, (start, size) in windows.items() if size}
