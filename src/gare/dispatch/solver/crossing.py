"""Ways to make one schedule of two: by time, and by train. They work on the ranks that its `save` writes."""

import math
import operator
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from statistics import fmean
from typing import NamedTuple

from gare.dispatch.solver.network import Network

NEVER = 1 << 61
DEPTH_BITS = 23
OFF_PATH = -1

Held = dict[int, list[tuple[int, int, int]]]  # for each resource: from which rank, until which, and by which train


class Candidate(NamedTuple):
    """A feasible schedule at rest. `excesses` is what each train costs above its floor."""

    cost: int
    excesses: list[int]
    ranks: "array[int]"

    def typical(self) -> float:
        """Of the delayed trains' excesses. Unlike the mean, it is not carried away by one that must wait for hours."""
        return fmean([math.sqrt(excess) for excess in self.excesses if excess] or [1]) ** 2

    def gain_on(self, other: "Candidate") -> int:
        """What the trains that cost less here than in the other schedule save together."""
        return sum(others - own for own, others in zip(self.excesses, other.excesses, strict=True) if others > own)


def path(network: Network, ranks: "array[int]", train: int) -> list[int]:
    return [op for op in range(network.first[train], network.first[train + 1]) if ranks[op] != OFF_PATH]


def splice(network: Network, early: "array[int]", late: "array[int]", since: int, until: int) -> "array[int]":
    """One schedule up to a time, and the other from a later one. In the *seam* between, a train that does not do the
    same in both has a bridge."""
    since, until = since << DEPTH_BITS, until << DEPTH_BITS
    ranks = array("q", [OFF_PATH]) * network.end
    for train in range(network.trains):
        own = path(network, early, train)
        over = sum(early[op] < since for op in own[1:])  # the operations that end before the seam
        for op in own[:over]:
            ranks[op] = early[op]
        rest = [op for op in path(network, late, train) if op >= own[over]]
        within = max(1, sum(late[op] <= until for op in rest))
        if any(early[op] != late[op] for op in rest[: within + 1]) or rest[0] != own[over]:
            ranks[network.operations + train] = early[own[over]] if over else 0
            rest = rest[within:] if within < len(rest) - 1 else []
        for op in rest:
            ranks[op] = late[op]
    return ranks


def graft(network: Network, stock: Candidate, donor: Candidate) -> Candidate:
    """The stock, with each group of the donor's trains that fits in and costs less. It is no worse than either."""
    if all(map(operator.le, stock.excesses, donor.excesses)):
        return donor if donor.cost == stock.cost else stock
    differing = _differing(network, stock, donor)
    gains = {train: stock.excesses[train] - donor.excesses[train] for train in differing}
    held = _held(network, stock, differing)

    @cache
    def in_the_way(train: int) -> set[int]:
        return {other for other, _ in _clashes(network, held, donor, train)}

    taken: set[int] = set()
    for train in sorted(differing, key=lambda train: -gains[train]):
        if gains[train] > 0 and train not in taken:
            group = _with_all_in_its_way(train, in_the_way, taken)
            if sum(gains[each] for each in group) > 0:
                taken |= group
    cost = stock.cost - sum(gains[train] for train in taken)
    if donor.cost <= cost:
        return donor
    excesses, ranks = list(stock.excesses), stock.ranks[:]
    for train in taken:
        excesses[train], ranks[_span(network, train)] = donor.excesses[train], donor.ranks[_span(network, train)]
    return Candidate(cost, excesses, ranks)


def transplant(
    network: Network, stock: Candidate, donor: Candidate, train: int, most: int, margin: int
) -> tuple["array[int]", list[int]]:
    """The stock with up to `most` trains as the donor runs them, and all the trains that this touches.

    They are `train`, and those in its way or in theirs whose costs differ. Any other train in their way has a bridge,
    from `margin` seconds before the first clash to as long after the last.
    """
    held = _held(network, stock, _differing(network, stock, donor))
    ranks, group = stock.ranks[:], [train]
    clashes = defaultdict(list)
    for each in group:
        ranks[_span(network, each)] = donor.ranks[_span(network, each)]
        for other, rank in _clashes(network, held, donor, each):
            if other not in group and len(group) < most and stock.excesses[other] != donor.excesses[other]:
                group.append(other)
            clashes[other].append(rank)
    for other in clashes.keys() - group:
        own = path(network, ranks, other)
        over = sum(ranks[op] < min(clashes[other]) - (margin << DEPTH_BITS) for op in own[1:])
        rest = sum(ranks[op] > max(clashes[other]) + (margin << DEPTH_BITS) for op in own)
        ranks[network.operations + other] = ranks[own[over]] if over else 0
        for op in own[over : -rest if rest > 1 else None]:
            ranks[op] = OFF_PATH
    return ranks, sorted({*group, *clashes})


def _span(network: Network, train: int) -> slice:
    return slice(network.first[train], network.first[train + 1])


def _differing(network: Network, one: Candidate, other: Candidate) -> list[int]:
    spans = [_span(network, train) for train in range(network.trains)]
    return [train for train, span in enumerate(spans) if one.ranks[span] != other.ranks[span]]


def _held(network: Network, candidate: Candidate, trains: list[int]) -> Held:
    held = defaultdict(list)
    for train in trains:
        for resource, start, end in _holds(network, candidate.ranks, train):
            held[resource].append((start, end, train))
    return held


def _clashes(network: Network, held: Held, donor: Candidate, train: int) -> Iterator[tuple[int, int]]:
    """The trains in the way of this one as the donor runs it, each with the rank at which it takes the resource."""
    for resource, start, end in _holds(network, donor.ranks, train):
        for other_start, other_end, other in held.get(resource, ()):
            if start < other_end and other_start < end:
                yield other, other_start


def _holds(network: Network, ranks: "array[int]", train: int) -> Iterator[tuple[int, int, int]]:
    """Each resource that a train takes, the rank at which it does, and the first at which another may."""
    first_use, resource, release = network.first_use, network.resource, network.release
    ops = path(network, ranks, train)
    for op, end in zip(ops, [*(ranks[op] for op in ops[1:]), NEVER], strict=True):
        for use in range(first_use[op], first_use[op + 1]):
            free = ((end >> DEPTH_BITS) + release[use]) << DEPTH_BITS
            yield resource[use], ranks[op], max(end + 2, free)


def _with_all_in_its_way(train: int, in_the_way: Callable[[int], set[int]], gone: set[int]) -> set[int]:
    group, unseen = {train}, [train]
    while unseen:
        new = in_the_way(unseen.pop()) - group - gone
        group |= new
        unseen += new
    return group
