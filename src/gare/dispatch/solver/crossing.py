"""Two ways to make one schedule of two: by time, and by train. Both work on the ranks that `Schedule.save` writes."""

from array import array
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from gare.dispatch.solver.network import Network

NEVER = 1 << 61
DEPTH_BITS = 23
OFF_PATH = -1


class Candidate(NamedTuple):
    """A feasible schedule at rest. `excesses` is what each train costs above its floor."""

    cost: int
    excesses: list[int]
    ranks: "array[int]"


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
    spans = [slice(*ends) for ends in pairwise(network.first)]
    differing = [train for train, span in enumerate(spans) if stock.ranks[span] != donor.ranks[span]]
    gains = {train: stock.excesses[train] - donor.excesses[train] for train in differing}
    in_the_way = _in_the_way(network, stock, donor, differing)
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
        excesses[train], ranks[spans[train]] = donor.excesses[train], donor.ranks[spans[train]]
    return Candidate(cost, excesses, ranks)


def _in_the_way(network: Network, stock: Candidate, donor: Candidate, trains: list[int]) -> dict[int, set[int]]:
    """For each train as the donor runs it, those that it would clash with as the stock runs them."""
    held = defaultdict(list)
    for train in trains:
        for resource, start, end in _holds(network, stock.ranks, train):
            held[resource].append((start, end, train))
    return {
        train: {
            other
            for resource, start, end in _holds(network, donor.ranks, train)
            for other_start, other_end, other in held[resource]
            if start < other_end and other_start < end
        }
        for train in trains
    }


def _holds(network: Network, ranks: "array[int]", train: int) -> Iterable[tuple[int, int, int]]:
    """Each resource that a train takes, the rank at which it does, and the first at which another may."""
    first_use, resource, release = network.first_use, network.resource, network.release
    ops = path(network, ranks, train)
    for op, end in zip(ops, [*(ranks[op] for op in ops[1:]), NEVER], strict=True):
        for use in range(first_use[op], first_use[op + 1]):
            free = ((end >> DEPTH_BITS) + release[use]) << DEPTH_BITS
            yield resource[use], ranks[op], max(end + 2, free)


def _with_all_in_its_way(train: int, in_the_way: dict[int, set[int]], gone: set[int]) -> set[int]:
    group, unseen = {train}, [train]
    while unseen:
        new = in_the_way[unseen.pop()] - group - gone
        group |= new
        unseen += new
    return group
