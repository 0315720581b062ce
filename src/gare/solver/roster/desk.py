"""Sharing the work on paper among several workers."""

from typing import NamedTuple

from gare.solver.roster.entry import Entry


class Desk(NamedTuple):
    """One of `desks` equal shares of the calls, which are listed fleet by fleet and then in time order.

    So most fleets are whole on one desk. A departure that has a unit goes with it, and no two desks pair the same call.
    """

    number: int = 0
    desks: int = 1

    def claim(self, listed: list[Entry]) -> None:
        """Mark the entries of all the other desks."""
        for place, entry in enumerate(listed):
            entry.is_elsewhere = place * self.desks // len(listed) != self.number
        for entry in listed:
            if entry.call.sign < 0 and entry.partner is not None:
                entry.is_elsewhere = entry.partner.is_elsewhere
