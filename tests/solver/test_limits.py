"""The corners of the documented limits. Compiled integers wrap round silently, so both builds must agree on them."""

import os
import random
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

from gare import solve
from gare.model import DAY, Kind
from tests.solver.sites import random_instance
from tests.support import INSTANCES, ROOT, gare

MOST = 2**29 - 1
MONTH = 30 * DAY
PRICES = [Fraction(0), Fraction(1, 10**7), Fraction(1), Fraction(10**9)]


def at_the_limits(seed):
    """A random site, with a share of its numbers pushed to one limit or the other."""
    rng, instance = random.Random(seed), random_instance(seed)

    def pushed(row, chance, **last_exits):
        return replace(row, **{name: rng.choice(ends) for name, ends in last_exits.items() if rng.random() < chance})

    def each(rows, **last_exits):
        return {name: pushed(row, 0.2, **last_exits) for name, row in rows.items()}

    parameters, wide = instance.parameters, (0, MOST)
    costs = {name: PRICES for name in parameters.__slots__ if name.endswith("_cost")}
    times = dict.fromkeys(("junction_time", "disjunction_time", "reversal_time", "min_assembly_time"), (0, MONTH))
    parameters = pushed(
        pushed(parameters, 0.7, **costs), 0.2, days=[366], max_dwell=wide, max_maintenances=wide, **times
    )
    resources = dict(instance.site.resources)
    for name, resource in resources.items():
        last_exits = {field: [MOST] for field in ("length", "capacity") if getattr(resource, field) is not None}
        if resource.kind is Kind.TRACK_GROUP:
            last_exits = {"travel_time": (1, DAY), "headway": (0, DAY)}
        resources[name] = pushed(resource, 0.1, **last_exits)
    services = dict.fromkeys(("maintenance_time_d", "maintenance_time_t"), (1, MONTH))
    return replace(
        instance,
        parameters=parameters,
        site=replace(instance.site, resources=resources),
        categories=each(instance.categories, length=[100_000], max_dbm=[MOST], max_tbm=[MOST], **services),
        arrivals=each(instance.arrivals, ideal_dwell=wide, max_dwell=[MOST], dbm=wide, tbm=wide),
        departures=each(instance.departures, ideal_dwell=wide, max_dwell=[MOST], required_dbm=wide, required_tbm=wide),
    )


@pytest.mark.parametrize("seed", range(60))
def test_no_error_and_no_refused_plan(seed):
    """Either would be a warning, which fails a test."""
    instance = at_the_limits(seed)
    assert solve(instance, iterations=300, workers=1, seed=seed).verdict.feasible
    assert solve(instance, method="greedy").verdict.feasible


def test_both_builds_agree():
    script = (
        "import hashlib, gare; from tests.solver.test_limits import at_the_limits\n"
        "for seed in range(12):\n"
        "    plan = gare.solve(at_the_limits(seed), iterations=60, workers=1).plan\n"
        "    print(hashlib.md5(repr(plan).encode()).hexdigest(), len(plan.schedules))"
    )
    moves = [
        subprocess.run(
            [sys.executable, "-c", script], cwd=ROOT, env=os.environ | {"GARE_INTERPRETED": flag}, capture_output=True
        )
        for flag in "01"
    ]
    assert [(move.returncode, move.stderr) for move in moves] == [(0, b"")] * 2
    assert moves[0].stdout == moves[1].stdout


def test_a_huge_cost_beside_a_tiny_one(tmp_path):
    prices = "--set", "uncovCost=1000000000", "--set", "dwellCost=0.0000001"
    result = gare("solve", INSTANCES / "day", "-o", tmp_path / "plan.csv", "--iterations", 1000, *prices)
    assert result.returncode == 0
    assert "Error" not in result.stderr
