"""Routing attempts a second on one core, compiled and interpreted.

Usage: python benchmarks/routing.py INSTANCE

Both builds take the same plan and do the same work on it. "router" takes each route out, routes it again and undoes
that. "search" is the whole search, choosing of ruins and partners included.
"""

import gc
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import gare
from gare.runtime.compiled import is_compiled
from gare.runtime.rng import Rng
from gare.solver.adoption import adopt
from gare.solver.occupancy.schedule import Schedule
from gare.solver.problem import Problem
from gare.solver.router.router import Request, Router
from gare.solver.search.annealer import Annealer
from gare.solver.settings import Settings

SECONDS = 4


def rate(work, router: Router) -> float:
    began, attempts = time.process_time(), router.attempts
    while time.process_time() - began < SECONDS:
        work()
    return (router.attempts - attempts) / (time.process_time() - began)


def measure(instance: str, plan: str) -> None:
    gc.disable()
    settings, schedule = Settings(), Schedule(Problem(gare.read_instance(instance)), Rng(0))
    adopt(schedule, gare.read_plan(plan))
    annealer, router, request = Annealer(schedule, settings), Router(schedule, settings), Request()
    request.trials, request.budget = settings.trials, schedule.rules.uncovered_cost
    routes = annealer.draft.routes()

    def reroute() -> None:
        for route in routes:
            request.unit, request.departure, request.services = route.unit, route.departure, route.services
            schedule.remove(route)
            router.route(request)
            schedule.undo(0)
            schedule.commit()

    annealer.guide.cool(0.7)
    print(rate(reroute, router), rate(lambda: annealer.run(settings.batch), annealer.repair.router))


def compare(instance: str) -> None:
    assert is_compiled(), "build the compiled core first"
    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder) / "plan.csv"
        gare.write_plan(gare.solve(gare.read_instance(instance), time_limit=10).plan, plan)
        command = [sys.executable, __file__, instance, plan]
        outputs = (subprocess.check_output(command, env=os.environ | {"GARE_INTERPRETED": flag}) for flag in "01")
        compiled, interpreted = ([float(word) for word in output.split()] for output in outputs)
    print("          compiled  interpreted  ratio")
    for name, fast, slow in zip(("router", "search"), compiled, interpreted, strict=True):
        print(f"{name:8}{fast:10,.0f}{slow:13,.0f}{fast / slow:7.1f}")


if __name__ == "__main__":
    (measure if len(sys.argv) == 3 else compare)(*sys.argv[1:])
