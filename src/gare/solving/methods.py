"""The solver's parts, wired into the search and the paper's two greedy methods."""

from contextlib import closing

from gare.runtime.rng import Rng
from gare.solver.adoption import adopt
from gare.solver.greedy.phases import COMPLETE, IMMEDIATE, Greedy
from gare.solver.occupancy.schedule import Schedule
from gare.solver.problem import Problem
from gare.solver.search.search import Search
from gare.solver.snapshot import Snapshot
from gare.solving.incumbent import Incumbent, SolverTime
from gare.solving.options import Options


def improve(incumbent: Incumbent, options: Options) -> int:
    """Run the method, and offer its plans to the incumbent. Returns the steps of the search."""
    run = incumbent.run
    began = run.elapsed()
    schedule = Schedule(Problem(incumbent.instance, options.strict, options.start is not None), Rng(run.seed))
    run.reserve(run.elapsed() - began)  # letting go of it all takes less than making it did
    clock = SolverTime(incumbent, schedule)
    if options.method != "search":
        Greedy(schedule, clock).run(COMPLETE if options.method == "greedy" else IMMEDIATE)
        incumbent.finish(Snapshot.of(schedule))
        return 0
    # A start plan that must be mended is booked however short the time is, or all of it would be lost.
    if options.start is not None and (incumbent.plan is not options.start or not clock.expired()):
        adopt(schedule, options.start)
    search = Search(schedule, options.settings, clock, options.effort)
    incumbent.inherit_cores(search.workers)
    return follow(search, incumbent)


def follow(search: Search, incumbent: Incumbent) -> int:
    """Run a search to its end, with the incumbent checking and saving as it goes. Returns its steps."""
    with closing(incumbent), closing(search.run()) as progress:
        for _ in progress:
            incumbent.follow(search.best, may_fork=search.workers > 1)
    incumbent.finish(search.best)
    return search.steps
