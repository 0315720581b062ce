"""The challenge's conflicts: two moves meet if they share a gate, or their paths through a track group cross."""

from typing import Any
from weakref import WeakKeyDictionary

from gare.runtime.rng import Rng
from gare.solver.conflicts.gate_order.channels import ChannelSearch
from gare.solver.conflicts.gate_order.geometry import Geometries
from gare.solver.conflicts.gate_order.headways import Headways
from gare.solver.conflicts.gate_order.placement import Placement
from gare.solver.conflicts.interface import Channels, Conflicts, PathChange
from gare.solver.data.graph import Link
from gare.solver.data.itinerary import Move
from gare.solver.data.network import Corridor
from gare.solver.data.problem import Problem

_GEOMETRIES: WeakKeyDictionary[Problem, Geometries] = WeakKeyDictionary()  # all the schedules of a problem share them


class GateOrder(Conflicts):
    """Which lane a move takes is no decision of the search: moves slide aside whenever that lets another through."""

    def __init__(self, problem: Problem, journal: list[Any], rng: Rng) -> None:
        Conflicts.__init__(self, journal)
        self.graph = problem.graph
        self.geometries = _GEOMETRIES.setdefault(problem, Geometries(problem.graph))
        self.headways = Headways(problem.parameters.horizon_end, journal)
        self.search = ChannelSearch(self.headways, rng)
        for imposed in problem.instance.imposed_moves:
            geometry, path = self.geometries.of_imposed(imposed)
            self._impose(Placement(geometry, imposed.time), path)

    def _impose(self, own: Placement, path: bytes) -> None:
        own.follow(path)
        self.headways.find_near(own.geometry, own.time)
        self.headways.add(own)
        self.crossings += 1

    def find(
        self, corridor: Corridor, time: int, sign: int, origins: int, targets: int, forward: bool, found: Channels
    ) -> None:
        if sign < 0:
            corridor, time, origins, targets = corridor.reverse, -time - corridor.duration, targets, origins
        geometry = self.geometries.of(corridor)
        self.headways.find_near(geometry, time)
        self.search.find_all(geometry, time, sign, origins, targets, forward == (sign > 0), found)

    def unchanged_for(self, corridor: Corridor, time: int) -> int:
        return self.headways.until_next_move(self.geometries.of(corridor), time)

    def is_open(self, move: Move) -> bool:
        own = self._look_round(move)
        return self._is_clear(own, move) or self.search.find_one(own, move.origin, move.target, True)

    def blockers(
        self, corridor: Corridor, time: int, sign: int, origins: int, targets: int, most: int
    ) -> list[Move] | None:
        if sign < 0:
            corridor, time, origins, targets = corridor.reverse, -time - corridor.duration, targets, origins
        geometry = self.geometries.of(corridor)
        self.headways.find_near(geometry, time)
        return self.search.blockers(geometry, time, origins, targets, most)

    def near(self, corridor: Corridor, time: int) -> list[Move | None]:
        self.headways.find_near(self.geometries.of(corridor), time)
        return [other.move for other in self.headways.near[: self.headways.near_count]]

    def book(self, move: Move) -> bool:
        own = self._look_round(move)
        own.move = move
        if not self._is_clear(own, move) and not self._find_links(own, move):
            own.move = None
            return False
        self._add(own, move)
        return True

    def book_begun(self, move: Move) -> bool:
        own, trains = self._look_round(move), []
        for other in self.headways.near[: self.headways.near_count]:
            if other.move is not None:
                trains.append(other)
        if not self.headways.is_clear_of(own, trains, len(trains)):
            return False
        self._add(own, move)
        return True

    def release(self, move: Move) -> None:
        own: Placement = move.note
        self.headways.remove(own)
        own.move, move.is_booked = None, False
        self.crossings -= move.corridor.crossings

    def pin(self, move: Move, times: int) -> None:
        own: Placement = move.note
        own.pins += times
        own.surveyed = 0

    def change_paths(self, moves: list[Move], paths: list[bytes]) -> bool:
        for index in range(len(moves)):
            move = moves[index]
            own: Placement = move.note
            own.follow(paths[index])
            self.headways.publish_path(own)
        for move in moves:
            own = move.note
            if not self.headways.is_clear_of(own, own.neighbours, own.neighbour_count):
                return False
        return True

    def put_back(self, move: Move) -> None:
        self._add(self._look_round(move), move)

    def restore(self, change: PathChange) -> None:
        assert change.path is not None
        own: Placement = change.move.note
        own.follow(change.path)
        change.move.path, own.surveyed = change.path, 0

    def gates_of(self, move: Move) -> list[Link]:
        assert move.path is not None
        connectors = self.graph.connectors
        return [connectors[index].links[link] for index, link in zip(move.corridor.connectors, move.path, strict=True)]

    def routes_of(self, move: Move) -> list[str]:
        return [""] * move.corridor.crossings

    def path_by(self, corridor: Corridor, gates: list[Link], routes: list[str]) -> bytes:
        return bytes([self.graph.connector_of[link][1] for link in gates])

    def _look_round(self, move: Move) -> Placement:
        """List the moves that are near this one, and return its placement."""
        own: Placement | None = move.note
        if own is None:
            own = move.note = Placement(self.geometries.of(move.corridor), move.time)
            if move.path is not None:
                own.follow(move.path)
        self.headways.find_near(own.geometry, own.time)
        return own

    def _is_clear(self, own: Placement, move: Move) -> bool:
        """Whether its links join its two stops, and cross none of the moves near it as they now lie."""
        geometry = own.geometry
        return (
            own.has_links
            and (geometry.is_from_wide or move.origin >> own.links[0] & 1 != 0)
            and (geometry.is_to_wide or move.target >> own.links[geometry.last] & 1 != 0)
            and self.headways.is_clear_of(own, self.headways.near, self.headways.near_count)
        )

    def _find_links(self, own: Placement, move: Move) -> bool:
        """Links that are free, or else some from which the neighbours can be pushed aside."""
        if self.search.find_one(own, move.origin, move.target, False):
            self.search.take_links(own)
            return True
        if not self.search.find_one(own, move.origin, move.target, True):
            return False
        self.search.take_links(own)
        return self.search.push_others(own) and self._is_clear(own, move)

    def _add(self, own: Placement, move: Move) -> None:
        self.headways.add(own)
        own.move, move.is_booked = move, True
        self.crossings += move.corridor.crossings
