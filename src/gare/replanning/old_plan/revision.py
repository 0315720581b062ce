"""An empty schedule, tied to the old plan."""

from gare.replanning.old_plan.change_cost import ChangeCost
from gare.replanning.old_plan.operations import PendingOperations
from gare.replanning.old_plan.past import KeepsThePast
from gare.replanning.old_plan.reading import OldPlan
from gare.runtime.rng import Rng
from gare.solver.data.start import Start
from gare.solver.schedule.schedule import Schedule


class Revision:
    """All that the solver gets from re-planning: a start, a rule and a cost."""

    def __init__(self, old: OldPlan, seed: int) -> None:
        self.old = old
        self.schedule = schedule = Schedule(old.problem, Rng(seed), Start(old.now, list(old.trains)))
        self.pending = PendingOperations(old.trains, schedule.ledger.itineraries, schedule.parameters)
        self.changes = ChangeCost(schedule, old.trains, self.pending, old.price)
        schedule.add_rule(KeepsThePast(self.changes, self.pending, old.now))
        schedule.objective.add_surcharge(self.changes)
