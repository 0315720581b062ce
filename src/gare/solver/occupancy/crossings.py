"""Where two corridors meet: worked out once for each pair, when two runs of them first come near each other."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import FAR

if TYPE_CHECKING:
    from gare.solver.station.network import Comb, Corridor, Step


class Crossing:
    """One side of a track group that our corridor and theirs both cross. Those of one pair are chained by `next`.

    Two runs that are there within a headway must keep to the same hand of each other on both sides of the track
    group (rule 4.3.11), and so on along the lanes that they share.
    """

    def __init__(self, at: int, comb: Comb, their_at: int, their_comb: Comb, earliest: int, latest: int) -> None:
        self.at = at  # the connector's number in our corridor
        self.comb = comb
        self.their_at = their_at
        self.their_comb = their_comb
        # They are too near if they start from `earliest` to `latest` seconds after us.
        self.earliest = self.chain_earliest = earliest
        self.latest = self.chain_latest = latest  # the chain's: over this crossing and those that follow it
        self.is_entry = False  # we enter the track group here, and leave it at the next crossing
        self.repeats = False  # it is the other end of the lanes of the crossing before
        self.can_yield = (  # their choice of lane matters to us
            their_comb.are_lanes
            and their_comb.lowest_place <= comb.highest_place
            and comb.lowest_place <= their_comb.highest_place
        )
        self.next: Crossing | None = None


def find_crossings(ours: Corridor, theirs: Corridor) -> Crossing | None:
    """The first of the pair's crossings, in our order."""
    return _chain(ours, theirs)


def _chain(ours: Corridor, theirs: Corridor) -> Crossing | None:
    chain: list[Crossing] = []
    for at, step in enumerate(ours.steps):
        for their_at, other in enumerate(theirs.steps):
            if step.group == other.group:
                _add(chain, at, step, their_at, other)
    following = None
    earliest, latest = FAR, -FAR
    for crossing in reversed(chain):
        earliest, latest = min(earliest, crossing.earliest), max(latest, crossing.latest)
        crossing.chain_earliest, crossing.chain_latest, crossing.next = earliest, latest, following
        following = crossing
    return following


def _add(chain: list[Crossing], at: int, step: Step, their_at: int, other: Step) -> None:
    together = step.offset - other.offset
    if step.direction == other.direction:
        earliest, latest = together - step.headway + 1, together + step.headway - 1
        entry = Crossing(at, step.near, their_at, other.near, earliest, latest)
        leaving = Crossing(at + 1, step.far, their_at + 1, other.far, earliest, latest)
    else:
        earliest, latest = together - step.travel - step.headway + 1, together + step.travel + step.headway - 1
        entry = Crossing(at, step.near, their_at + 1, other.far, earliest, latest)
        leaving = Crossing(at + 1, step.far, their_at, other.near, earliest, latest)
    entry.is_entry = True
    if chain and entry.comb is entry.their_comb and entry.comb.are_lanes:
        before = chain[len(chain) - 1]
        entry.repeats = before.at == entry.at and before.their_at == entry.their_at
    chain += [entry, leaving]
