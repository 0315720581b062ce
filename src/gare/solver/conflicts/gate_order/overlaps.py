"""Where two corridors meet: worked out once for each pair, when two moves on them first come near each other."""

from gare.solver.conflicts.gate_order.geometry import GateRow, Geometry
from gare.solver.data.constants import FAR


class Overlap:
    """One side of a track group that our corridor and theirs both cross. Those of one pair are chained by `next`.

    If two moves are there within a headway, one must have the lower gate both where they enter the track group and
    where they leave it (rule 4.3.11), and so on along the lanes that they share.
    """

    def __init__(self, at: int, row: GateRow, their_at: int, their_row: GateRow, earliest: int, latest: int) -> None:
        self.at = at  # the connector's number in our corridor
        self.row = row
        self.their_at = their_at
        self.their_row = their_row
        # They are too near if they start from `earliest` to `latest` seconds after us.
        self.earliest = self.chain_earliest = earliest
        self.latest = self.chain_latest = latest  # the chain's: over this overlap and those that follow it
        self.is_entry = False  # we enter the track group here, and leave it at the next overlap
        self.repeats = False  # it is the other end of the lanes of the overlap before
        self.can_yield = (  # their choice of lane matters to us
            their_row.are_lanes
            and their_row.lowest_place <= row.highest_place
            and row.lowest_place <= their_row.highest_place
        )
        self.next: Overlap | None = None


def first_overlap(ours: Geometry, theirs: Geometry) -> Overlap | None:
    """In our order."""
    known = ours.overlaps
    if theirs.index >= len(known):
        known.extend([Ellipsis] * (theirs.index + 1 - len(known)))
    first = known[theirs.index]
    if first is Ellipsis:
        first = known[theirs.index] = _find_overlaps(ours, theirs)
    return first  # type: ignore[no-any-return]


def _find_overlaps(ours: Geometry, theirs: Geometry) -> Overlap | None:
    chain: list[Overlap] = []
    for at in range(ours.last):
        for their_at in range(theirs.last):
            _add_overlaps(chain, ours, at, theirs, their_at)
    following = None
    earliest, latest = FAR, -FAR
    for overlap in reversed(chain):
        earliest, latest = min(earliest, overlap.earliest), max(latest, overlap.latest)
        overlap.chain_earliest, overlap.chain_latest, overlap.next = earliest, latest, following
        following = overlap
    return following


def _add_overlaps(chain: list[Overlap], ours: Geometry, at: int, theirs: Geometry, their_at: int) -> None:
    """If these two steps cross the same track group."""
    step, near, far = ours.steps[at]
    other, their_near, their_far = theirs.steps[their_at]
    if step.group != other.group:
        return
    together = step.offset - other.offset
    if step.direction == other.direction:
        earliest, latest = together - step.headway + 1, together + step.headway - 1
        entry = Overlap(at, near, their_at, their_near, earliest, latest)
        leaving = Overlap(at + 1, far, their_at + 1, their_far, earliest, latest)
    else:
        earliest, latest = together - step.travel - step.headway + 1, together + step.travel + step.headway - 1
        entry = Overlap(at, near, their_at + 1, their_far, earliest, latest)
        leaving = Overlap(at + 1, far, their_at, their_near, earliest, latest)
    entry.is_entry = True
    if chain and entry.row is entry.their_row and entry.row.are_lanes:
        before = chain[len(chain) - 1]
        entry.repeats = before.at == entry.at and before.their_at == entry.their_at
    chain += [entry, leaving]
