"""The cost that re-planning gives the solver: a price on each train whose rows differ from the old plan's."""

from gare.model import DAY
from gare.replanning.old_plan.old_itinerary import OldItinerary
from gare.replanning.old_plan.operations import PendingOperations
from gare.solver.costs.term import Term
from gare.solver.data.constants import IMPOSSIBLE
from gare.solver.data.itinerary import Itinerary, Stay
from gare.solver.data.traffic import DepartureCall, Unit
from gare.solver.schedule.schedule import Schedule

PENALTY = 1000  # times all that one train can be charged


class ChangeCost(Term):
    """`amount` counts the *changed* trains. A *stranded* one is bound but has no itinerary, is kept but changed,
    or does not form the departure that it must.

    A step of the search may take a bound train out, so stranding is not refused but priced beyond any gain.
    """

    def __init__(
        self, schedule: Schedule, trains: list[OldItinerary], pending: PendingOperations, price: float
    ) -> None:
        Term.__init__(self, "change", price)
        self.ledger = schedule.ledger
        self.itineraries = schedule.ledger.itineraries
        self.parameters = schedule.parameters
        self.trains = trains
        self.pending = pending
        objective = schedule.objective
        costs = objective.uncovered.price + objective.platform.price + objective.coupling.price
        costs += objective.coupling.disjunction_price
        self.penalty = PENALTY * (1 + price + costs + objective.reuse.price) + DAY * objective.dwell.price
        self.stranded = 0
        # By unit.
        self.is_changed = bytearray(len(trains))
        self.is_stranded = bytearray(len(trains))
        self.is_on_old_itinerary = bytearray(len(trains))
        self.hidden_junctions = bytearray(len(trains))
        self.hidden_disjunctions = bytearray(len(trains))
        self.stakes = [self._stake(train) for train in trains]
        self.is_spoken_for = bytearray(len(self.itineraries))  # by call: whether it is a fixed train's departure
        for train in trains:
            self._enter(train)

    def _stake(self, train: OldItinerary) -> float:
        stake = self.price * train.was_used + self.penalty * train.is_bound
        for unit in train.mates:
            mate = self.trains[unit.index]
            stake += self.price + self.penalty * mate.is_kept
        return stake

    def _enter(self, train: OldItinerary) -> None:
        self._review(train.unit)
        if train.is_fixed and train.itinerary is not None and train.itinerary.departure is not None:
            self.is_spoken_for[train.itinerary.departure.index] = True

    def train(self, unit: Unit) -> OldItinerary:
        return self.trains[unit.index]

    def stake(self, unit: Unit) -> float:
        return self.stakes[unit.index]

    def estimate(self, unit: Unit, departure: DepartureCall | None) -> float:
        old = self.train(unit).itinerary
        is_new = old is None or old.departure is not departure
        if is_new and (self.train(unit).is_fixed or (departure is not None and self.is_spoken_for[departure.index])):
            return IMPOSSIBLE
        if self.train(unit).must_depart and departure is not self.train(unit).wanted:
            return IMPOSSIBLE
        return self.price * (is_new - self.is_changed[unit.index])

    def add_to(self, total: float) -> float:
        return total + (self.price * self.amount + self.penalty * self.stranded)

    def count(self, itinerary: Itinerary, times: int) -> None:
        """This may change the rows of the trains that it runs with too. What is past or held keeps its paths."""
        unit = itinerary.unit
        train = self.train(unit)
        if times > 0:
            self.is_on_old_itinerary[unit.index] = train.is_followed(itinerary, True)
        for index in range(len(itinerary.stays) + 1 if self.is_held(unit) else train.index + 1):
            move = itinerary.move(index)
            if move is not None:
                self.ledger.conflicts.pin(move, times)
        self._review(unit)
        for mate in train.convoy:
            self._review(mate)
        for stay in itinerary.stays:
            if stay.in_move is not None:
                self._review_others(stay.in_move.after, stay)
            if stay.out_move is not None:
                self._review_others(stay.out_move.before, stay)

    def is_held(self, unit: Unit) -> bool:
        """Whether a booked train is on its old itinerary, and may not be moved off it for nothing."""
        return self.is_on_old_itinerary[unit.index] != 0 and (self.price > 0 or self.train(unit).is_fixed)

    def _review_others(self, convoy: list[Stay], own: Stay) -> None:
        for stay in convoy:
            if stay is not own and stay.unit is not None:
                self._review(stay.unit)

    def _review(self, unit: Unit) -> None:
        index, train = unit.index, self.train(unit)
        itinerary = self.itineraries[index]
        if itinerary is None:
            changed, stranded = train.was_used, train.is_bound
        else:
            changed = not (train.is_whole and self.is_on_old_itinerary[index])
            changed = changed or train.signature_of(itinerary, self.parameters) != train.signature
            changed = changed or self._is_hurried(train, itinerary)
            stranded = (changed and train.is_kept) or (train.must_depart and itinerary.departure is not train.wanted)
        self.amount += changed - self.is_changed[index]
        self.stranded += stranded - self.is_stranded[index]
        self.is_changed[index], self.is_stranded[index] = changed, stranded
        self._count_hidden(train, itinerary)

    def _count_hidden(self, train: OldItinerary, itinerary: Itinerary | None) -> None:
        """The couplings of its current stay that its moves do not imply."""
        junctions = disjunctions = 0
        if itinerary is not None and 0 <= train.index < len(itinerary.stays):
            stay = itinerary.stays[train.index]
            junctions, disjunctions = self.pending.hidden_junctions(stay), self.pending.hidden_disjunctions(stay)
        index, convoys = train.unit.index, self.ledger.convoys
        convoys.junctions += junctions - self.hidden_junctions[index]
        convoys.disjunctions += disjunctions - self.hidden_disjunctions[index]
        self.hidden_junctions[index], self.hidden_disjunctions[index] = junctions, disjunctions

    def _is_hurried(self, train: OldItinerary, itinerary: Itinerary) -> bool:
        """Whether a mate's new itinerary leaves no time for their couplings to be when the old plan has them."""
        for index in range(len(train.margins)):
            stay = itinerary.stays[index]
            late, early = train.margins[index]
            if stay.in_move is not None and not self._can_spare(stay.in_move.after, late):
                return True
            if stay.out_move is not None and not self._can_spare(stay.out_move.before, early):
                return True
        return False

    def _can_spare(self, convoy: list[Stay], seconds: int) -> bool:
        for stay in convoy:
            assert stay.unit is not None
            if seconds and not self.is_on_old_itinerary[stay.unit.index] and stay.slack(self.parameters) < seconds:
                return False
        return True

    def units(self, flags: bytearray) -> list[Unit]:
        """Those that `is_changed` or `is_stranded` marks."""
        units = []
        for index in range(len(flags)):
            if flags[index]:
                train = self.trains[index]
                units.append(train.unit)
        return units
