"""The rule that re-planning gives the solver: what has begun stays as it was, and so does a kept train."""

from gare.replanning.old_plan.change_cost import ChangeCost
from gare.replanning.old_plan.operations import PendingOperations
from gare.solver.data.itinerary import Itinerary
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class KeepsThePast(Rule):
    def __init__(self, changes: ChangeCost, pending: PendingOperations) -> None:
        Rule.__init__(self)
        self.reads_paths = True
        self.changes = changes
        self.pending = pending

    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        train = self.changes.train(itinerary.unit)
        for index in range(len(itinerary.stays) + 1):
            move = itinerary.move(index)
            if move is not None and train.now <= move.time < itinerary.unit.moves_from:
                return False
        return self._has_its_past(itinerary, False)

    def allows_booked(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        for stay in itinerary.stays:
            if not self.pending.allows(stay):
                return False
        return self._has_its_past(itinerary, True)

    def services_held(self, itinerary: Itinerary) -> int:
        unit = itinerary.unit
        return itinerary.services if self.changes.is_held(unit) else self.changes.train(unit).past_services

    def _has_its_past(self, itinerary: Itinerary, by_paths: bool) -> bool:
        train = self.changes.train(itinerary.unit)
        if train.is_fixed:
            return train.is_followed(itinerary, by_paths)
        if train.current is None:
            return (0 if itinerary.first.in_move is None else itinerary.first.in_move.time) >= train.now
        if len(itinerary.stays) <= train.index or not train.shares(itinerary, train.index, by_paths):
            return False
        stay = itinerary.stays[train.index]
        if train.current.service & train.past_services:
            return train.is_current(stay) and train.is_served_alike(stay, train.current)
        return train.is_current(stay)
