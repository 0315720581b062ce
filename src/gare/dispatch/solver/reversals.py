"""When a reversal is worth trying, and how long its repair goes on."""

import math

from gare.dispatch.solver.crossing import Candidate
from gare.dispatch.solver.settings import DispatchSettings


class Stall:
    """How long the best schedule has stood. Gains of less than a `stride` do not count."""

    def __init__(self, settings: DispatchSettings) -> None:
        self.settings = settings
        self.since = settings.founding  # in parts of the run
        self.cost = math.inf

    def note(self, best: Candidate, cost: int, used: float) -> None:
        """A schedule of this cost has taken the place of `best`."""
        if cost < self.cost - self.settings.stride * best.typical():
            self.since, self.cost = max(self.since, used), cost

    def share_of_reversals(self, best: Candidate, used: float) -> float:
        """They seldom pay, so they wait until the other tasks stall. The end of the run is left to those.

        Where few of the trains are delayed, they lie in small knots, which a reheat undoes at less cost.
        """
        settings = self.settings
        if used >= settings.narrowing:
            return 0.0
        delayed = sum(excess > 0 for excess in best.excesses) / len(best.excesses)
        return min(settings.most_reversals, delayed) * min(1.0, (used - self.since) / settings.stall)


def earns_a_round(start: Candidate, upset: Candidate, rounds: int, settings: DispatchSettings) -> bool:
    """Whether a repair, after so many further rounds, is closing in on its start and is not merely worse."""
    unit = start.typical()
    if rounds >= len(settings.repair_gaps) or upset.cost - start.cost > settings.repair_gaps[rounds] * unit:
        return False
    return not rounds or upset.gain_on(start) >= settings.repair_gain * unit
