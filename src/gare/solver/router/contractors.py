"""The contractors of the paper's equations 49 to 53, for one stop of a path."""

from gare.solver.data.constants import FOREVER
from gare.solver.data.intervals import MultiInterval
from gare.solver.ledger.tracks import Track


class Passage:
    """When a convoy may enter a stop (the paper's t_k), be on it (u_k) and leave it (t_k+1)."""

    def __init__(self) -> None:
        self.enter = MultiInterval(0, -1)
        self.usage = MultiInterval(0, -1)
        self.leave = MultiInterval(0, -1)
        self.least = self.greatest = 0  # stay
        self._supported = MultiInterval(0, -1)

    def reset(self, start: int, end: int, least: int, greatest: int) -> None:
        self.enter.reset(start, end)
        self.usage.reset(start, end)
        self.leave.reset(start, end)
        self.least, self.greatest = least, min(greatest, FOREVER)

    def is_empty(self) -> bool:
        return not (self.enter.count and self.usage.count and self.leave.count)

    def contract_room(self, track: Track, load: int, turning: bool) -> None:
        """Equation 49: it is on the stop only while the stop can take it."""
        track.keep_free(load, turning, self.usage)

    def contract_usage(self) -> None:
        """Equation 50: it is on the stop only between its entry and its exit."""
        self.usage.clip(self.enter.lower(), self.leave.upper())

    def contract_duration(self) -> None:
        """Equation 51: entry and exit are between the least and the greatest stay apart."""
        self.leave.clip(self.enter.lower() + self.least, self.enter.upper() + self.greatest)
        self.enter.clip(self.leave.lower() - self.greatest, self.leave.upper() - self.least)

    def contract_windows(self) -> None:
        """Equation 52: a window of the stop is of use only if it holds both an entry and an exit."""
        for i in range(self.usage.count - 1, -1, -1):
            low, high = self.usage.lows[i], self.usage.highs[i]
            if self.enter.first_from(low) > high or self.leave.first_from(low) > high:
                self.usage.remove(low, high)

    def contract_transitions(self) -> None:
        """Equation 53: it enters and leaves only while the stop can take it."""
        self.enter.intersect(self.usage, 0)
        self.leave.intersect(self.usage, 0)

    def contract_within_windows(self) -> None:
        """Equation 51 inside each window. The paper's form bounds only the hull; this one leaves no false instant."""
        self._support(self.enter, self.least, self.greatest, self.leave)
        self._support(self.leave, -self.greatest, -self.least, self.enter)

    def _support(self, known: MultiInterval, least: int, greatest: int, unknown: MultiInterval) -> None:
        self._supported.reset(0, -1)
        for window in range(self.usage.count):
            start, end = self.usage.lows[window], self.usage.highs[window]
            for i in range(known.count):
                low, high = max(start, known.lows[i]), min(end, known.highs[i])
                if low <= high:
                    self._supported.append(max(start, low + least), min(end, high + greatest))
        unknown.intersect(self._supported, 0)

    def contract(self) -> None:
        """All that does not depend on other trains."""
        self.contract_usage()
        self.contract_duration()
        self.contract_windows()
        self.contract_transitions()
        self.contract_within_windows()
