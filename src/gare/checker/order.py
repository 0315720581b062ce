"""4.3.8 to 4.3.10: the order in which trains stand, are joined and leave."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise, product

from gare.checker.convoys import Coupling, written
from gare.checker.replay import INDIVIDUAL_TRACKS, Replay
from gare.checker.verdict import Violation
from gare.checker.visits import LocatedStay
from gare.io.times import format_time
from gare.model import Kind

_Position = Callable[[LocatedStay], tuple[int, int, str]]


def one_entry_a_second(replay: Replay) -> Iterator[Violation]:
    """4.3.8: trains not assembled never enter a track in the same second, nor partners a yard by the same side."""
    for _, legs in replay.used(*INDIVIDUAL_TRACKS):
        yield from _same_second(replay, legs)
    for coupling in _sound(replay, junctions=True):
        legs = [share.leg for share in coupling.shares.values()]
        for side in "AB" if legs[0].resource.kind is Kind.YARD else "":
            yield from _same_second(replay, [leg for leg in legs if not leg.way_in or leg.way_in.side == side])


def no_overtaking(replay: Replay) -> Iterator[Violation]:
    """4.3.8: a train leaves a track only when all between it and the gate left strictly earlier, or leave with it."""
    position = _positions(replay)
    for track, legs in replay.used(*INDIVIDUAL_TRACKS):
        for _, line, leaving in _lines(legs, position):
            for leg in leaving:
                if leg.way_out and (blocker := _blocker(leg, line if leg.leaves_by("A") else reversed(line))):
                    message = (
                        f"{leg.train} leaves {track.id} by side {leg.way_out.side}, but {blocker.train} is in its way "
                        f"from {format_time(blocker.enter.time)} to {format_time(blocker.exit.time)}"
                    )
                    yield Violation.at(leg.exit, "4.3.8", [leg.train, blocker.train], message)


def junction_order(replay: Replay) -> Iterator[Violation]:
    """4.3.9: a junction's order is that in which its parts stand. 4.1.6: they are adjacent."""
    position = _positions(replay)
    for junction, others in _junctions_in_company(replay, position):
        own = [share.leg for share in junction.shares.values()]
        first, last = min(map(position, own)), max(map(position, own))
        between = [leg for leg in others if first < position(leg) < last and leg not in own]
        standing = tuple(leg.train for leg in sorted(own + between, key=position))
        if between:
            message = f"the parts of {written(junction.whole)} are not adjacent: {between[0].train} stands between them"
            yield Violation.at(junction.begin, "4.1.6", standing, message)
        if standing != junction.whole:
            message = (
                f"the junction makes {written(junction.whole)}, but from side A the trains stand {', '.join(standing)}"
            )
            yield Violation.at(junction.begin, "4.3.9", standing, message)


def disjunction_order(replay: Replay) -> Iterator[Violation]:
    """4.3.10: after a disjunction neither part leaves through the other, in yards too."""
    for disjunction in _sound(replay, junctions=False):
        left, right = ([disjunction.shares[train].leg for train in part] for part in disjunction.parts or ())
        for side, rear, front in (("B", left, right), ("A", right, left)):
            for leg, other in product(rear, front):
                gone = other.leaves_by(side) and other.exit.time < leg.exit.time
                if leg.leaves_by(side) and not gone and other.train not in leg.convoy_out:
                    message = (
                        f"{leg.train} leaves {leg.resource.id} by side {side}, but {other.train}, "
                        f"from which it was split, stands nearer that side and has not left by it before"
                    )
                    yield Violation.at(leg.exit, "4.3.10", [leg.train, other.train], message)


RULES = (one_entry_a_second, no_overtaking, junction_order, disjunction_order)


def _sound(replay: Replay, *, junctions: bool) -> Iterator[Coupling]:
    """The couplings on which all their trains agree; 4.1.6 tells of the others."""
    return (coupling for coupling in replay.couplings if coupling.is_junction == junctions and coupling.parts)


def _is_start(replay: Replay, leg: LocatedStay) -> bool:
    return leg is replay.visits[leg.train].start_leg


def _positions(replay: Replay) -> _Position:
    """A key that sorts a resource's legs from side A: the later a train came, the nearer it is to its side of entry."""
    file_order = {train: place for place, train in enumerate(replay.instance.initial_trains)}

    def position(leg: LocatedStay) -> tuple[int, int, str]:
        if not leg.way_in:
            return 0, file_order.get(leg.train, 0), leg.train
        depth = leg.enter.time + 1
        return -depth if leg.way_in.side == "A" else depth, leg.convoy_in.index(leg.train), leg.train

    return position


def _same_second(replay: Replay, legs: list[LocatedStay]) -> Iterator[Violation]:
    for first, second in pairwise(sorted(legs, key=lambda leg: leg.enter.time)):
        apart = first.enter.time == second.enter.time and first.train not in second.convoy_in
        if apart and not (_is_start(replay, first) and _is_start(replay, second)):
            message = f"{first.train} and {second.train} enter {second.resource.id} in the same second, not assembled"
            yield Violation.at(second.enter, "4.3.8", [first.train, second.train], message)


def _lines(
    legs: list[LocatedStay], position: _Position, also: Iterable[int] = ()
) -> Iterator[tuple[int, list[LocatedStay], list[LocatedStay]]]:
    """A track over time: the second, its trains from side A with those that come or go in it, and those that go."""
    coming, going = defaultdict(list), defaultdict(list)
    for leg in legs:
        if leg.duration >= 0:
            coming[leg.enter.time].append(leg)
            going[leg.exit.time].append(leg)
    line: list[LocatedStay] = []
    for time in sorted({*coming, *going, *also}):
        for leg in coming[time]:
            insort(line, leg, key=position)
        yield time, line, going[time]
        for leg in going[time]:
            del line[line.index(leg, bisect_left(line, position(leg), key=position))]


def _blocker(leg: LocatedStay, from_the_gate: Iterable[LocatedStay]) -> LocatedStay | None:
    for other in from_the_gate:
        if other is leg:
            break
        if other.train not in leg.convoy_out:
            return other
    return None


def _junctions_in_company(replay: Replay, position: _Position) -> Iterator[tuple[Coupling, list[LocatedStay]]]:
    """Each junction, with the trains that are there as it begins and have an order against its parts."""
    on_tracks: dict[str, dict[int, list[Coupling]]] = defaultdict(lambda: defaultdict(list))
    splits = defaultdict(list)
    for disjunction in _sound(replay, junctions=False):
        for share in disjunction.shares.values():
            splits[share.leg].append(disjunction)
    for junction in _sound(replay, junctions=True):
        time, resource = junction.begin.time, junction.begin.resource
        if replay.instance.site.resources[resource].kind.is_individual_track:
            on_tracks[resource][time].append(junction)
        else:  # reading 5: in a yard, only the parts' former partners
            earlier = (d for share in junction.shares.values() for d in splits[share.leg] if d.begin.time <= time)
            partners = dict.fromkeys(share.leg for disjunction in earlier for share in disjunction.shares.values())
            yield junction, [leg for leg in partners if leg.exit.time > time]
    for track, junctions in on_tracks.items():
        for time, line, _ in _lines(replay.legs[track], position, also=junctions):
            yield from ((junction, line) for junction in junctions.get(time, ()))
