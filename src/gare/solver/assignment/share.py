"""Sharing a round of the assignment model among several workers."""

from typing import NamedTuple

from gare.solver.assignment.entry import Entry


class Share(NamedTuple):
    """One of `shares` equal parts of the calls, which are listed fleet by fleet and then in time order.

    So most fleets are whole in one share. A departure that has a unit goes with it, so no two shares pair one call.
    """

    number: int = 0
    shares: int = 1

    def claim(self, listed: list[Entry]) -> None:
        """Mark the entries of all the other shares."""
        for place, entry in enumerate(listed):
            entry.is_elsewhere = place * self.shares // len(listed) != self.number
        for entry in listed:
            if entry.call.sign < 0 and entry.partner is not None:
                entry.is_elsewhere = entry.partner.is_elsewhere
