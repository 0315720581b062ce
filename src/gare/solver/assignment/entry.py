"""What the assignment model holds for one call."""

from __future__ import annotations

from gare.solver.data.traffic import Call, Stock


class Entry:
    def __init__(self, call: Call) -> None:
        self.call = call
        self.is_absent = False  # whether the site does not let it in or out
        self.is_elsewhere = False  # whether its pair is for another worker to change
        self.before: Entry | None = None  # its neighbours in its joint, of those that are not absent
        self.after: Entry | None = None
        self.returns: list[Entry] = []  # the arrivals linked to a departure
        self.planned: Entry | None = None  # a unit's departure in the plan
        self.keep_bonus = 0.0  # what it is worth to keep that one
        self.saved: Entry | None = None  # the state below, to undo a change
        self.is_saved = False
        # A pair may be impossible as things stand. It is kept, but does not count as served.
        self.partner: Entry | None = None
        self.is_served = False
        self.seam = 0.0  # the cost of being split from, or joined to, the one before
        # Of a unit:
        self.stock: Stock | None = None  # its condition as it comes in
        self.dbm = self.tbm = 0
        self.next_stale: Entry | None = None
        self.extra = 0  # services that it gets although its departure may not need them
        self.services = self.day = 0
        self.cost = 0.0  # of its pair, less what an uncovered departure would cost

    def copy(self, other: Entry) -> None:
        self.partner, self.is_served, self.seam = other.partner, other.is_served, other.seam
        self.stock, self.dbm, self.tbm = other.stock, other.dbm, other.tbm
        self.extra, self.services, self.day, self.cost = other.extra, other.services, other.day, other.cost

    def slots(self) -> int:
        return (self.services + 1) // 2  # each kind of service is a bit
