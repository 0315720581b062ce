"""Really trying: the solver's router, on the plan as it stands. A success is a proof; a failure is not."""

import math
from typing import NamedTuple

from gare.model import Instance, Plan
from gare.replanning.history.history import History
from gare.replanning.old_plan.reading import OldPlan
from gare.replanning.old_plan.revision import Revision
from gare.replanning.settings import RevisionSettings
from gare.runtime.rng import Rng
from gare.solver.data.constants import SERVICE_D, SERVICE_T
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import DepartureCall, Unit
from gare.solver.router.request import RouterRequest
from gare.solver.router.router import Router
from gare.solver.schedule.adoption import adopt
from gare.solver.schedule.schedule import Schedule
from gare.solver.settings import RouterSettings

ATTEMPTS = 6  # for one pair; the cheapest itinerary counts
TRIALS = 24  # choices of parking and ways in one attempt


class TrialOutcome(NamedTuple):
    """An itinerary that fits. Outcomes sort from the best."""

    breaks: str  # a later departure whose train, coming back by a link, would no longer do; mostly empty
    change: float  # in the objective
    train: str
    departure: str  # empty if the train stays to the end
    stops: tuple[str, ...]


class Trials:
    def __init__(self, instance: Instance, plan: Plan, strict: bool, now: int) -> None:
        problem = Problem(instance, strict, takes_plans=True)
        if now:
            self.schedule = Revision(OldPlan(problem, History(plan, now), (), 0.0), 0, RevisionSettings()).schedule
        else:
            self.schedule = Schedule(problem, Rng(0))
        self.ledger = self.schedule.ledger
        self.lost = adopt(self.schedule, plan)
        self.router = Router(self.schedule, RouterSettings())
        self.units = {unit.name: unit for unit in problem.units}
        self.departures = {departure.name: departure for departure in problem.departures}

    def attempt(self, train: str, departure: str | None) -> TrialOutcome | None:
        """Route a train anew, to a departure or to the horizon's end. No other train moves."""
        schedule, request = self.schedule, RouterRequest()
        request.unit = unit = self.units[train]
        request.departure = None if departure is None else self.departures[departure]
        request.services = self._services(unit, request.departure)
        request.trials, request.budget = TRIALS, math.inf
        request.move_price = schedule.objective.shunting.price
        start, cost, former = schedule.mark(), self._objective(), schedule.ledger.itinerary_of(unit)
        if former is not None:
            schedule.remove(former)
        outcomes = []
        for attempt in range(ATTEMPTS):
            mark = schedule.mark()
            request.arrival_former = former if attempt % 2 else None
            if self.router.route(request) and (itinerary := schedule.ledger.itinerary_of(unit)):
                breaks = self._follow_links(request.departure)
                stops = tuple(stay.stop.name for stay in itinerary.stays)
                outcomes.append(TrialOutcome(breaks, self._objective() - cost, train, departure or "", stops))
            schedule.undo(mark)
        schedule.undo(start)
        schedule.commit()
        return min(outcomes, default=None)

    def _objective(self) -> float:
        return self.schedule.cost() - self.schedule.objective.surcharge()

    def slots(self, first_day: int, last_day: int) -> int:
        """The maintenances that may still begin on these days."""
        return sum(self.ledger.slots[first_day : last_day + 1])

    def shelters(self, train: str, since: int) -> tuple[int, int]:
        """How many stops off the platforms take the train, and how many of them have room for it to the end."""
        schedule = self.schedule
        stock = schedule.ledger.condition(self.units[train]).stock
        stops = schedule.problem.graph.stops.values()
        taking = [stop for stop in stops if not stop.group.platform and stock.members[stop.group.index] & stop.bit]
        end = schedule.parameters.horizon_end
        return len(taking), sum(
            schedule.ledger.track(stop).has_room(min(since, end), end, stock.load) for stop in taking
        )

    def _services(self, unit: Unit, departure: DepartureCall | None) -> int:
        if departure is None:
            return 0
        condition = self.ledger.condition(unit)
        return SERVICE_D * (condition.dbm < departure.dbm) + SERVICE_T * (condition.tbm < departure.tbm)

    def _follow_links(self, departure: DepartureCall | None) -> str:
        """Give the trains down the links their new condition. Returns the first call that is lost by it."""
        returning = list(departure.returns) if departure else []
        for unit in returning:
            itinerary = self.ledger.itinerary_of(unit)
            if itinerary is not None and not itinerary.condition.equals(self.ledger.condition(unit)):
                if not self.schedule.refit(itinerary, itinerary.services):
                    return itinerary.departure.name if itinerary.departure else unit.arrival
                returning += itinerary.departure.returns if itinerary.departure else []
        return ""
