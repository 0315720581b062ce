"""Tracks closed and places taken in yards, said as the imposed uses that the checker and the solver know."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from gare.io.times import format_time
from gare.model import ImposedMove, ImposedStay, Instance, Kind, Resource, Site


@dataclass(frozen=True, slots=True)
class Closure:
    """No train may be on the resource during [begin, end); or, in a yard, so many `places` are taken."""

    resource: str
    begin: int
    end: int
    places: int | None = None
    line: int | None = None

    def __str__(self) -> str:
        what = f"{self.resource} closed"
        if self.places is not None:
            what = f"{self.places} place{'s' * (self.places > 1)} of {self.resource} taken"
        return f"{what} from {format_time(self.begin)} to {format_time(self.end)}"


def with_closures(instance: Instance, closures: Sequence[Closure]) -> Instance:
    stays, moves = list(instance.imposed_stays), list(instance.imposed_moves)
    yards = {}
    for closure in closures:
        resource = instance.site.resources[closure.resource]
        if resource.kind is Kind.TRACK_GROUP:
            moves += _blocking_moves(instance.site, resource, closure)
        elif resource.kind is Kind.YARD:
            yards[resource.id] = resource
            stays.append(ImposedStay(resource.id, closure.begin, closure.end, closure.places or resource.capacity or 0))
        else:
            stays.append(ImposedStay(resource.id, closure.begin, closure.end))
    added_up = [step for yard in yards.values() for step in _added_up(yard, stays)]
    others = [stay for stay in stays if stay.resource not in yards]
    return replace(instance, imposed_stays=(*others, *added_up), imposed_moves=tuple(moves))


def shortest_closure(group: Resource) -> int:
    """Of a track group. Even one imposed move each way keeps it clear for this long."""
    return group.travel_time + 2 * group.headway


def blocking_interval(site: Site, group: Resource) -> int:
    """A move each way bars every entry less than trTime + hwTime from its own (rule 4.3.11): so many seconds.

    A route that is quicker than trTime may be entered that much later ahead of it.
    """
    times = (route.travel_time for route in site.routes.values() if route.origin.resource == group.id)
    return max(1, group.travel_time + min([group.travel_time, *times]) + 2 * group.headway - 1)


def _blocking_moves(site: Site, group: Resource, closure: Closure) -> Iterator[ImposedMove]:
    """An instance cannot close a track group, but a move from one corner to the opposite one meets every path.

    The first and the last are timed so that the trains barred are exactly those on it while it is closed.
    """
    side_a, side_b = ([gate for gate in site.gates if gate[:2] == (group.id, side)] for side in "AB")
    if side_a and side_b:
        corner, opposite = min(side_a), max(side_b)
        first, last = closure.begin + group.headway, closure.end - group.travel_time - group.headway
        for time in (*range(first, last, blocking_interval(site, group)), last):
            yield ImposedMove(corner, opposite, time)
            yield ImposedMove(opposite, corner, time)


def _added_up(yard: Resource, stays: Sequence[ImposedStay]) -> Iterator[ImposedStay]:
    """The yard's imposed uses as steps, because those of an instance may not overlap."""
    rises: Counter[int] = Counter()
    for stay in stays:
        if stay.resource == yard.id:
            rises[stay.begin] += stay.trains
            rises[stay.end] -= stay.trains
    taken = 0
    for begin, end in pairwise(sorted(rises)):
        if taken := taken + rises[begin]:
            yield ImposedStay(yard.id, begin, end, min(taken, yard.capacity or 0))
