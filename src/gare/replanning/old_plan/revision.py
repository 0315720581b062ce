"""An empty schedule, tied to the old plan."""

from gare.replanning.old_plan.change_cost import ChangeCost
from gare.replanning.old_plan.operations import PendingOperations
from gare.replanning.old_plan.past import KeepsThePast
from gare.replanning.old_plan.reading import OldPlan
from gare.replanning.old_plan.upset import Upset
from gare.replanning.settings import RevisionSettings
from gare.runtime.rng import Rng
from gare.solver.data.start import Start
from gare.solver.schedule.schedule import Schedule


class Revision:
    """All that the solver gets from re-planning: a start, a rule and two costs."""

    def __init__(self, old: OldPlan, seed: int, tuning: RevisionSettings) -> None:
        self.old = old
        start = Start(min((train.now for train in old.trains), default=0), list(old.trains))
        self.schedule = schedule = Schedule(old.problem, Rng(seed), start)
        self.pending = PendingOperations(old.trains, schedule.ledger.itineraries, schedule.parameters)
        self.changes = ChangeCost(schedule, old.trains, self.pending, old.price)
        self.upset = Upset(old.problem, old.trains, tuning)
        schedule.add_rule(KeepsThePast(self.changes, self.pending))
        schedule.objective.add_surcharge(self.changes)
        schedule.objective.add_surcharge(self.upset)
