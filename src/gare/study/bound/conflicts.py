"""Which convoys can meet on a track group (rule 4.3.11), and the clusters that they fall into."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import networkx

from gare.model import Instance
from gare.study.bound.convoys import Convoy

MAX_CLUSTER = 40  # convoys; a longer chain is cut, which drops the conflicts across the cut


class PossibleMove(NamedTuple):
    """A convoy on one track group of one of its ways, or else an imposed move."""

    time: int
    entry_side: str
    spans: tuple[tuple[int, int], tuple[int, int]]  # the lowest and highest gate that it may use on side A and side B
    convoy: Convoy | None = None
    way: int = 0
    step: int = 0


class ConflictingMoves:
    """`near[convoy]` holds its moves, each with an imposed or earlier one that it must stay clear of."""

    def __init__(self, instance: Instance, convoys: list[Convoy]) -> None:
        self.convoys = convoys
        self.near: defaultdict[Convoy, list[tuple[PossibleMove, PossibleMove]]] = defaultdict(list)
        for name, moves in _moves_by_group(instance, convoys).items():
            group = instance.site.resources[name]
            moves.sort(key=lambda move: move.time)
            times = [move.time for move in moves]
            for number, move in enumerate(moves):
                for other in moves[bisect_left(times, move.time - group.headway - group.travel_time) : number]:
                    gap = group.headway + (group.travel_time if move.entry_side != other.entry_side else 0)
                    if move.time - other.time >= gap or move.convoy is other.convoy or _always_apart(move, other):
                        continue
                    if move.convoy:
                        self.near[move.convoy].append((move, other))
                    elif other.convoy:
                        self.near[other.convoy].append((other, move))

    def clusters(self, convoys: list[Convoy] | None = None) -> Iterator[list[Convoy]]:
        """Disjoint sets of convoys, each in time order."""
        convoys = self.convoys if convoys is None else convoys
        numbers = {convoy: number for number, convoy in enumerate(convoys)}
        graph = networkx.empty_graph(len(convoys))
        graph.add_edges_from(
            (number, numbers[other.convoy])
            for convoy, number in numbers.items()
            for _, other in self.near[convoy]
            if other.convoy and other.convoy in numbers
        )
        for component in networkx.connected_components(graph):
            cluster = [convoys[number] for number in sorted(component)]
            if len(cluster) <= MAX_CLUSTER:
                yield cluster
                continue
            middle = range(len(cluster) // 3, 2 * len(cluster) // 3)
            cut = max(middle, key=lambda number: cluster[number].time - cluster[number - 1].time)
            yield from self.clusters(cluster[:cut])
            yield from self.clusters(cluster[cut:])


def _always_apart(one: PossibleMove, other: PossibleMove) -> bool:
    sides = list(zip(one.spans, other.spans, strict=True))
    return all(mine[1] < theirs[0] for mine, theirs in sides) or all(mine[0] > theirs[1] for mine, theirs in sides)


def _moves_by_group(instance: Instance, convoys: list[Convoy]) -> dict[str, list[PossibleMove]]:
    moves: defaultdict[str, list[PossibleMove]] = defaultdict(list)
    for origin, destination, time in instance.imposed_moves:
        a, b = sorted((origin, destination), key=lambda gate: gate.side)
        moves[origin.resource].append(PossibleMove(time, origin.side, ((a.position,) * 2, (b.position,) * 2)))
    for convoy in convoys:
        for number, way in enumerate(convoy.ways):
            inner_gates = [list(way.platforms), *([there for _, there in between] for between in way.tracks)]
            outer_gates = [*([here for here, _ in between] for between in way.tracks), list(way.boundary)]
            offset = 0
            for step, (group, inner) in enumerate(way.crossings):
                travel_time = instance.site.resources[group].travel_time
                near, far = ((min(gates[step]), max(gates[step])) for gates in (inner_gates, outer_gates))
                spans, outer = ((near, far), "B") if inner == "A" else ((far, near), "A")
                time, side = (
                    (convoy.time - offset - travel_time, outer) if convoy.arrives else (convoy.time + offset, inner)
                )
                moves[group].append(PossibleMove(time, side, spans, convoy, number, step))
                offset += travel_time
    return moves
