"""What the router is asked for."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from gare.solver.constants import FAR

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route
    from gare.solver.traffic import Departure, Unit


class Request:
    """The caller fills one in and reuses it."""

    unit: Unit

    def __init__(self) -> None:
        self.departure: Departure | None = None  # None: to the horizon's end
        self.services = 0
        self.trials = 0  # choices of parking and ways
        self.patience = FAR  # they end once so many instants have been tried with no cheaper route found
        self.budget = 0.0  # for dwell, platforms, coupling and moves
        self.move_price = 0.0  # of each track group that it crosses
        self.content = 0.0  # a route that needs no new run, and costs less than this, is taken without a trial
        self.enough = math.inf  # one with new runs that costs less than this ends the trials
        self.arrival_room = self.departure_room = 0  # the load of mates that are still to be routed
        # The routes that the two calls had. Each half may keep its former one up to any stop.
        self.arrival_former: Route | None = None
        self.departure_former: Route | None = None
