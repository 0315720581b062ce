"""The ways through each track group of a corridor, and which of them meet."""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise, product

from gare.model import Gate, ImposedMove, ThroatRoute
from gare.solver.data.constants import BITS, SIDES
from gare.solver.data.graph import Graph
from gare.solver.data.network import Corridor, Step

MOST_PATHS, MOST_BEGUN = 4, 1000


class Lock:
    """What a move takes of one track group: a listed route, or else a pair of gates."""

    def __init__(self, index: int, origin: Gate, destination: Gate, travel: int, name: str) -> None:
        self.index = index
        self.name = name
        self.direction = SIDES[destination.side]
        self.travel = travel
        self.on_a, self.on_b = min(origin, destination).position, max(origin, destination).position
        self.met: bytes | None = None  # with a route table: a bit for each listed route that it meets

    def meets(self, other: Lock) -> bool:
        """The other is never an imposed move's."""
        if self.met is None:
            return self.crosses(other)
        byte: int = self.met[other.index >> 3]
        return byte >> (other.index & 7) & 1 != 0

    def crosses(self, other: Lock) -> bool:
        """Rule 4.3.11."""
        return (self.on_a - other.on_a) * (self.on_b - other.on_b) <= 0


class Choice:
    """One way across a stage, from a link of the connector before it to a link of the one after."""

    def __init__(self, number: int, entry: int, exit_: int, lock: Lock | None) -> None:
        self.code = number.to_bytes(2)  # a path is the codes of its choices
        self.entry, self.exit = entry, exit_
        self.entry_bit, self.exit_bit = BITS[entry], BITS[exit_]
        self.lock = lock
        # For the question in hand: the moves in its way, and the path to its end that has fewest.
        self.blockers = 0
        self.total = 0.0
        self.before: Choice | None = None


class RouteStage:
    """One track group of a corridor. A corridor that crosses none has one stage, with no step and no locks."""

    def __init__(self, step: Step | None, ways: list[tuple[int, int, Lock | None]]) -> None:
        self.step = step
        self.choices = [Choice(number, *way) for number, way in enumerate(ways)]


class Locks:
    """Those of one site. The listed routes come first, and the others are made when they are first needed."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.all: list[Lock] = []
        self.by_corridor: list[list[RouteStage] | None] = []
        self.listed = {
            route: self._add(route.origin, route.destination, route.travel_time, route.id)
            for route in graph.site.routes.values()
        }
        self.by_gates: dict[tuple[Gate, Gate], Lock] = {}
        self.between: dict[tuple[int, int, int], list[bytes]] = {}
        self.by_ends = graph.site.routes_by_ends()
        self.users: dict[object, int] = defaultdict(int)  # by section or end: a bit for each route that takes it
        self.longest = [group.travel_time for group in graph.track_groups]  # crossing, by track group
        for route, lock in self.listed.items():
            group = graph.track_group_index[route.origin.resource]
            self.longest[group] = max(self.longest[group], route.travel_time)
            for part in _parts(route):
                self.users[part] |= 1 << lock.index
        for route, lock in self.listed.items():
            lock.met = self._as_bytes(self._met_by(route))

    def stages(self, corridor: Corridor) -> list[RouteStage]:
        stages = self.by_corridor[corridor.index] if corridor.index < len(self.by_corridor) else None
        if stages is None:
            self.by_corridor += [None] * (corridor.index + 1 - len(self.by_corridor))
            stages = self.by_corridor[corridor.index] = self._make(corridor)
        return stages

    def paths(self, corridor: Corridor, origin: int, target: int) -> list[bytes]:
        """Between two members: the first few, if there are many."""
        key = corridor.index, origin, target
        if key not in self.between:
            stages = self.stages(corridor)
            ends = -1 if corridor.target.wide else target
            found = [(b"", -1 if corridor.origin.wide else origin)]  # each with the links that it may go on by
            for stage in stages:
                onward = [
                    (path + c.code, BITS[c.exit]) for path, at in found for c in stage.choices if at >> c.entry & 1
                ]
                found = onward[:MOST_BEGUN]
            self.between[key] = [path for path, at in found if at & ends][:MOST_PATHS]
        return self.between[key]

    def of_imposed(self, move: ImposedMove) -> Lock:
        """It names no route. So it locks all that join its gates, and meets what the order of the gates says too."""
        lock = self._between(move.origin, move.destination)
        if lock.met is None and self.graph.track_group_index[move.origin.resource] in self.graph.routed:
            met = sum([1 << other.index for other in self.listed.values() if lock.crosses(other)])
            for route in self.by_ends.get((move.origin, move.destination), ()):
                met |= self._met_by(route)
            lock.met = self._as_bytes(met)
        return lock

    def _make(self, corridor: Corridor) -> list[RouteStage]:
        if not corridor.steps:
            links = len(self.graph.connectors[corridor.connectors[0]].links)
            return [RouteStage(None, [(link, link, None) for link in range(links)])]
        pairs = zip(corridor.steps, pairwise(corridor.connectors), strict=True)
        return [RouteStage(step, self._ways(step, *connectors)) for step, connectors in pairs]

    def _ways(self, step: Step, before: int, after: int) -> list[tuple[int, int, Lock | None]]:
        """In the order of their entries."""
        if step.group in self.graph.routed:
            routes = sorted(self.graph.routes.get((before, after), ()))
            return [(r.entry, r.exit, self.listed[r.route]) for r in routes if r.route.travel_time == step.travel]
        entries = [gate for _, gate in self.graph.connectors[before].links if gate]
        exits = [gate for gate, _ in self.graph.connectors[after].links if gate]
        links = product(range(len(entries)), range(len(exits)))
        return [(entry, exit_, self._between(entries[entry], exits[exit_])) for entry, exit_ in links]

    def _between(self, origin: Gate, destination: Gate) -> Lock:
        if (origin, destination) not in self.by_gates:
            travel = self.graph.site.resources[origin.resource].travel_time
            self.by_gates[origin, destination] = self._add(origin, destination, travel, "")
        return self.by_gates[origin, destination]

    def _add(self, origin: Gate, destination: Gate, travel: int, name: str) -> Lock:
        lock = Lock(len(self.all), origin, destination, travel, name)
        self.all.append(lock)
        return lock

    def _met_by(self, route: ThroatRoute) -> int:
        met = 0
        for part in _parts(route):
            met |= self.users[part]
        return met

    def _as_bytes(self, routes: int) -> bytes:
        return routes.to_bytes(len(self.listed) // 8 + 1, "little")


def _parts(route: ThroatRoute) -> list[object]:
    return [route.origin, route.destination, *route.sections]
