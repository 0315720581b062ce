"""A second cost of re-planning: what it upsets for passengers and for works, beyond a train's rows.

A call pays for leaving the platform that the old plan announced, and more for not running. A train that is caught where
it stands pays for staying longer than it should.
"""

from gare.replanning.old_plan.old_itinerary import OldItinerary
from gare.replanning.settings import RevisionSettings
from gare.solver.costs.term import Term
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import Call, Unit

PARTS = 1000  # of a unit of cost: amounts are whole numbers
# The seconds that cost half of the most: beyond the limit on a dwell, and on a closed track.
HALF_OVERSTAY, HALF_LINGERING = 1800, 300
LONGEST_FREE_WAIT = 3600  # seconds


class Upset(Term):
    """However long a train stays, it pays less than these prices, so that none is cancelled to shorten that."""

    def __init__(self, problem: Problem, trains: list[OldItinerary], settings: RevisionSettings) -> None:
        Term.__init__(self, "upset", 1.0 / PARTS)
        self.trains = trains
        given = problem.instance.parameters
        uncovered = float(given.uncovered_cost)
        self.overstay_price = settings.overstay * uncovered
        self.lingering_price = settings.lingering * uncovered
        self.bar_price = (settings.closed_with_holds if given.max_hold else settings.closed) * uncovered
        self.waiting_price = 0.0 if given.free_standing else float(given.dwell_cost)
        for call in problem.calls:
            self.amount += int(PARTS * call.dropping_price)

    def amount_of(self, itinerary: Itinerary) -> int:
        amount = int(PARTS * (self.overstay_cost(itinerary) - self._forced_dwell(itinerary)))
        amount += self._moving(itinerary, itinerary.unit)
        return amount if itinerary.departure is None else amount + self._moving(itinerary, itinerary.departure)

    def count(self, itinerary: Itinerary, times: int) -> None:
        amount = self.amount_of(itinerary) - int(PARTS * itinerary.unit.dropping_price)
        if itinerary.departure is not None:
            amount -= int(PARTS * itinerary.departure.dropping_price)
        self.amount += times * amount

    def stake(self, unit: Unit) -> float:
        train = self.trains[unit.index]
        return unit.dropping_price + (0.0 if train.wanted is None else train.wanted.dropping_price)

    def _moving(self, itinerary: Itinerary, call: Call) -> int:
        return int(PARTS * call.moving_cost(itinerary.stay_at(call).stop))

    def overstay_cost(self, itinerary: Itinerary) -> float:
        """On a track that is closed; or beyond the limit on its dwell, unless it waits for its own departure."""
        unit = itinerary.unit
        train = self.trains[unit.index]
        if unit.caught_in < 0 or len(itinerary.stays) <= train.index:
            return 0.0
        stay = itinerary.stays[train.index]
        if stay.exit > train.barred_from:
            lingers = min(stay.exit, train.barred_until) - max(train.ready, unit.moves_from, train.barred_from)
            is_about_to_go = lingers <= HALF_LINGERING and self._waits(train, itinerary)
            return self.bar_price + (0.0 if is_about_to_go else self.lingering_price * _share(lingers, HALF_LINGERING))
        if self._waits(train, itinerary):
            return 0.0
        longest = unit.max_dwell if train.index == 0 and unit.start is None else stay.stop.group.longest
        return self.overstay_price * _share(
            stay.exit - max(stay.enter + longest, train.ready, unit.moves_from), HALF_OVERSTAY
        )

    def _waits(self, train: OldItinerary, itinerary: Itinerary) -> bool:
        """Whether it stood ready for its departure, and still leaves from there."""
        is_same = itinerary.departure is train.wanted and len(itinerary.stays) == train.index + 1
        return itinerary.unit.caught_in >= 0 and is_same and train.wanted is not None and train.stands_ready()

    def _forced_dwell(self, itinerary: Itinerary) -> float:
        """What the objective charges for waiting until a delayed departure is due. It is no reason to shunt."""
        train = self.trains[itinerary.unit.index]
        if train.current is None or train.wanted is None or not self._waits(train, itinerary):
            return 0.0
        return self.waiting_price * max(0, min(LONGEST_FREE_WAIT, train.wanted.time - train.current.exit))


def _share(seconds: int, half: int) -> float:
    return seconds / (seconds + half) if seconds > 0 else 0.0
