"""What the router is asked for."""

import math

from gare.solver.data.constants import FAR
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.network import Stop, Way
from gare.solver.data.traffic import DepartureCall, Unit


class RouterRequest:
    """The caller fills one in and reuses it."""

    unit: Unit

    def __init__(self) -> None:
        self.departure: DepartureCall | None = None  # None: to the horizon's end
        self.services = 0
        self.trials = 0  # choices of parking and ways
        self.patience = FAR  # they end once so many instants have been tried with no cheaper itinerary found
        self.budget = 0.0  # for dwell, platforms, coupling, holds, shunts and crossings
        self.crossing_price = 0.0  # of each track group that it crosses
        self.move_price = 0.0  # of each shunt
        self.content = 0.0  # an itinerary that needs no new move, and costs less than this, is taken without a trial
        self.enough = math.inf  # one with new moves that costs less than this ends the trials
        self.arrival_room = self.departure_room = 0  # the load of mates that are still to be routed
        # The itineraries that the two calls had. Each half may keep its former one up to any stop.
        self.arrival_former: Itinerary | None = None
        self.departure_former: Itinerary | None = None
        # A caller that has made way for the train says where, and for what holds. The router may hold it longer.
        self.platform: Stop | None = None
        self.arrival_hold = self.departure_hold = 0
        self.moving_weight = (
            0.0  # on the price of leaving an announced platform; at 0, the preferred ones count instead
        )
        self.overstay = 0  # seconds that a train which is caught where it stands may stay longer than it should
        self.clears_platforms = False  # whether a train with no departure must not end where it stands on one

    def price_of(self, way: Way) -> float:
        return self.crossing_price * way.crossings + self.move_price * way.moves
