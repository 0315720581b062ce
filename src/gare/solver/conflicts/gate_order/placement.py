"""What the gate order keeps about one move."""

from __future__ import annotations

from typing import Any

from gare.solver.conflicts.gate_order.geometry import Geometry
from gare.solver.data.constants import MOST_CONNECTORS
from gare.solver.data.itinerary import Move


class Placement:
    """The link that a move takes at each connector. Its `path` is the same numbers, as bytes."""

    def __init__(self, geometry: Geometry, time: int) -> None:
        self.geometry = geometry
        self.time = time
        self.move: Move | None = None  # only while it is booked, or the two would keep each other alive
        self.has_links = False
        self.links = [0] * MOST_CONNECTORS
        self.pins = 0  # reasons why it must keep them
        # While it is booked: the moves that it must not cross, and how far it could give way to either side.
        self.neighbours: list[Any] = []  # up to `neighbour_count`: a list that shrinks gives its memory back
        self.neighbour_count = 0
        self.surveyed = 0  # the sides for which the following are up to date
        self.lowest = [0] * MOST_CONNECTORS
        self.highest = [0] * MOST_CONNECTORS
        for at in range(self.geometry.last + 1):  # above every lane: until its first survey it gives no way
            self.lowest[at] = self.geometry.lanes[at]

    def path(self) -> bytes:
        return bytes(self.links[: self.geometry.last + 1])

    def follow(self, path: bytes) -> None:
        self.has_links = True
        for at in range(self.geometry.last + 1):
            self.links[at] = path[at]

    def add_neighbour(self, other: Placement) -> None:
        if self.neighbour_count == len(self.neighbours):
            self.neighbours.append(other)
        else:
            self.neighbours[self.neighbour_count] = other
        self.neighbour_count += 1
        self.surveyed = 0

    def drop_neighbour(self, other: Placement) -> None:
        last = at = self.neighbour_count - 1
        while self.neighbours[at] is not other:
            at -= 1
        self.neighbours[at] = self.neighbours[last]
        self.neighbours[last] = None
        self.neighbour_count, self.surveyed = last, 0
