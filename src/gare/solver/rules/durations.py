"""4.1.8, 4.3.3, 4.3.4 and S2: a stay is neither too short nor too long."""

from gare.solver.data.itinerary import Itinerary, Stay
from gare.solver.data.parameters import SolverParameters
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class Durations(Rule):
    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        parameters = ledger.parameters
        for stay in itinerary.stays:
            length = stay.exit - stay.enter
            if length < parameters.min_stay or (
                length > _longest(stay, itinerary) and not _is_excused(stay, itinerary)
            ):
                return False
            if length < parameters.reversal_time and _may_reverse(stay, parameters):
                return False
        return True


def _longest(stay: Stay, itinerary: Itinerary) -> int:
    longest = -1
    if stay is itinerary.first and itinerary.unit.start is None:
        longest = itinerary.unit.max_dwell
    if stay is itinerary.last and itinerary.departure is not None:
        longest = max(longest, itinerary.departure.max_dwell)
    return longest if longest >= 0 else stay.stop.group.longest


def _is_excused(stay: Stay, itinerary: Itinerary) -> bool:
    """D1."""
    unit = itinerary.unit
    return stay.exit < unit.excused_until or (stay.enter == unit.caught_in and stay.exit >= unit.caught_from)


def _may_reverse(stay: Stay, parameters: SolverParameters) -> bool:
    """By S2, a blank gate could be read as either side, unless the train never moves."""
    if stay.in_side == 0 or stay.out_side == 0:
        return stay.in_side != stay.out_side and parameters.blank_gates_reverse
    return stay.in_side == stay.out_side
