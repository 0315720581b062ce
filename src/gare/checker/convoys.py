"""Who is assembled with whom, and in what order, from each train's own events. Nothing here judges it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from gare.checker.visits import Convoy, LocatedStay, Visit
from gare.model import Event, EventType, Instance

COUPLING_ENDS = {
    EventType.BEGIN_JUNCTION: EventType.END_JUNCTION,
    EventType.BEGIN_DISJUNCTION: EventType.END_DISJUNCTION,
}


class Account(NamedTuple):
    """One train's account of a junction or a disjunction."""

    leg: LocatedStay
    begin: Event
    end: Event
    actual: Convoy  # its convoy as its earlier events made it
    before: Convoy  # its convoy as Begin tells it
    after: Convoy  # its convoy as End tells it
    as_arrived: bool  # this is its first coupling

    @property
    def is_junction(self) -> bool:
        return self.begin.type is EventType.BEGIN_JUNCTION

    @property
    def whole(self) -> Convoy:
        return self.after if self.is_junction else self.before

    @property
    def part(self) -> Convoy:
        return self.before if self.is_junction else self.after


@dataclass(slots=True, eq=False)
class Coupling:
    """One junction or disjunction: the accounts that agree on its place, its time and the whole convoy."""

    is_junction: bool
    begin: Event
    whole: Convoy
    shares: dict[str, Account] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return "junction" if self.is_junction else "disjunction"

    @property
    def parts(self) -> tuple[Convoy, Convoy] | None:
        """The two convoys from side A, if every train of the whole tells of one of them, its own."""
        if sorted(self.shares) != sorted(self.whole):
            return None
        left, right = self.shares[self.whole[0]].part, self.shares[self.whole[-1]].part
        agreed = all(share.part == (left if train in left else right) for train, share in self.shares.items())
        return (left, right) if agreed and left + right == self.whole else None


def written(convoy: Collection[str]) -> str:
    return "+".join(convoy)


def follow_convoys(instance: Instance, visits: Mapping[str, Visit]) -> tuple[dict[str, list[Account]], list[Coupling]]:
    """Set each leg's convoys. Gives each train's accounts of its couplings, and the couplings."""
    busy = defaultdict(set)
    for visit in visits.values():
        for leg in visit.legs:
            for begin, _ in _coupling_events(leg) if leg.events else ():
                busy[begin.resource, begin.time].add(visit.train)
    shares = {train: _follow(visit, _first_convoy(instance, visit, visits), busy) for train, visit in visits.items()}
    couplings: dict[object, Coupling] = {}
    repeats: Counter[object] = Counter()  # where couplings take no time, one may recur within a second
    for train, own in shares.items():
        for share in own:
            key = (share.begin.type, share.begin.resource, share.begin.time, share.whole)
            repeats[train, key] += 1
            coupling = Coupling(share.is_junction, share.begin, share.whole)
            couplings.setdefault((key, repeats[train, key]), coupling).shares[train] = share
    return shares, list(couplings.values())


def _coupling_events(leg: LocatedStay) -> Iterator[tuple[Event, Event]]:
    return ((begin, end) for begin, end in pairwise(leg.events) if COUPLING_ENDS.get(begin.type) is end.type)


def _first_convoy(instance: Instance, visit: Visit, visits: Mapping[str, Visit]) -> Convoy:
    """The covered members of its joint arrival, as they stand on the platform (4.4.3)."""
    if not visit.arrival or visit.arrival.joint is None:
        return (visit.train,)
    members = (instance.arrivals[member].train for member in instance.joint_arrivals[visit.arrival.joint])
    return tuple(train for train in members if train in visits)


def _follow(visit: Visit, convoy: Convoy, busy: Mapping[tuple[str, int], set[str]]) -> list[Account]:
    shares: list[Account] = []
    previous = None  # stays None up to the arrival's platform, where the order is given
    for leg in visit.legs:
        if previous and leg.way_in and previous.leaves_by(leg.way_in.side):
            convoy = convoy[::-1]  # 4.4.2
        leg.convoy_in = convoy
        for begin, end in _coupling_events(leg) if leg.events else ():
            before, after = (_parse(event.complement, busy[begin.resource, begin.time]) for event in (begin, end))
            shares.append(Account(leg, begin, end, convoy, before, after, as_arrived=not shares))
            convoy = after if visit.train in after else convoy
        leg.convoy_out = convoy
        if previous or leg is visit.arrival_leg or not visit.arrival_leg:
            previous = leg
    return shares


def _parse(complement: str, trains: Collection[str]) -> Convoy:
    """`T1+T2`. An id may itself hold a `+`, so the longest id among the trains at work there is taken first."""
    pieces = complement.split("+")
    most = 1 + max(train.count("+") for train in trains)
    convoy, start = [], 0
    while start < len(pieces):
        ends = range(min(start + most, len(pieces)), start, -1)
        end = next((end for end in ends if written(pieces[start:end]).strip() in trains), start + 1)
        convoy.append(written(pieces[start:end]).strip())
        start = end
    return tuple(convoy)
