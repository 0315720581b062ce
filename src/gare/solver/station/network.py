"""What the router walks on. A set of stops in a group, or of links in a connector, is a bit mask."""

from __future__ import annotations

from bisect import bisect_left
from typing import Any

from gare.solver.constants import BITS, METRE, TRAIN_COUNT


class Group:
    """Stops of one kind between the same neighbours. A yard is alone in its group, and so is the site's boundary."""

    def __init__(self, index: int, platform: bool, wide: bool, longest: int) -> None:
        self.index = index
        self.platform = platform
        self.wide = wide  # one member behind many links; otherwise link i leads to member i
        self.longest = longest  # stay without an arrival or a departure
        self.room = 0.0  # about how many trains can wait in it
        self.stops: list[Stop] = []
        self.first_side, self.last_side = 1, -1  # of those that connectors leave it by
        self.serving = [0, 0, 0]  # members by kind of maintenance; all of them at 0


class Stop:
    """A resource where a train can stand."""

    def __init__(
        self, name: str, index: int, group: Group, turned: int, length: int, capacity: int, service: int
    ) -> None:
        self.name = name
        self.index = index
        self.group = group
        self.member = len(group.stops)
        self.bit = BITS[self.member]
        self.turned = turned  # -1 if its side A is its group's side B
        self.length = length
        self.capacity = capacity
        self.service = service

    def holds(self, load: int) -> bool:
        return load < (self.length + 1) * METRE and load & TRAIN_COUNT <= self.capacity


class Comb:
    """Where the links of a connector meet one side of a track group. A place is a gate's number on that side.

    The links are *lanes* if a train may take any of them and they lie side by side, link 0 at the lowest place.
    """

    def __init__(self, places: list[int], width: int, are_lanes: bool) -> None:
        self.count = len(places)
        self.are_lanes = are_lanes
        self.places = places + [0] * (62 - len(places))  # by link
        ordered = sorted(places)
        self.lowest_place, self.highest_place = ordered[0], ordered[len(ordered) - 1]
        self.count_below = bytearray([bisect_left(ordered, place) for place in range(width + 1)])  # by place
        masks = [0]
        for place in ordered:
            masks.append(masks[len(masks) - 1] | BITS[places.index(place)])
        self.lowest = masks + [0] * (63 - len(masks))  # by number: that many links, from the lowest place up


class Step:
    """One track group of a corridor."""

    def __init__(
        self, group: int, direction: int, offset: int, travel: int, headway: int, near: Comb, far: Comb
    ) -> None:
        self.group = group
        self.direction = direction  # the side it leads to
        self.offset = offset  # from the corridor's start
        self.travel = travel
        self.headway = headway
        self.near = near
        self.far = far


class Corridor:
    """A chain of track groups from one group to another, crossed without stopping.

    Its connectors are numbered from 0, at the origin, to `moves`, at the target.
    """

    reverse: Corridor

    def __init__(
        self, index: int, key: tuple[int, ...], origin: Group, out_side: int, target: Group, in_side: int, width: int
    ) -> None:
        self.index = index
        self.key = key  # its connectors
        self.origin = origin
        self.out_side = out_side
        self.target = target
        self.in_side = in_side
        self.flip = -out_side * in_side  # -1 if it reverses a convoy's order from side A
        self.steps: list[Step] = []
        self.moves = self.duration = 0
        self.shadow = 0  # from its start until it is in the way of no other run
        self.turn = 0  # least stay before it, for a train that came in by the side it leaves by
        self.admits = bytearray()  # by category
        self.links = [sum(BITS[:width])] * 101  # by connector: all its links
        self.lanes = [0] * 101  # by connector: how many lanes it has, or 0
        self.crossings: list[Any] = []  # by other corridor, filled in by the ledger of runs
        # The same in short, for the others met last: how soon and how late after us a run of theirs is near.
        self.memo_of = [-1] * 128
        self.memo_earliest = [0] * 128
        self.memo_latest = [0] * 128

    def add(self, step: Step) -> None:
        self.links[self.moves] = step.near.lowest[step.near.count]
        self.links[self.moves + 1] = step.far.lowest[step.far.count]
        self.lanes[self.moves] = step.near.count * step.near.are_lanes
        self.lanes[self.moves + 1] = step.far.count * step.far.are_lanes
        self.steps.append(step)
        self.moves += 1
        self.duration += step.travel
        self.shadow = max(self.shadow, self.duration + step.headway)


class Way:
    """Corridors from one group to another, with a short stay between each two."""

    def __init__(self, corridors: list[Corridor], least: int, greatest: int) -> None:
        self.corridors = corridors
        self.last = corridors[len(corridors) - 1]
        self.least = least
        self.greatest = greatest
        self.moves = sum([corridor.moves for corridor in corridors])


class Parking:
    """A group to wait in between two others, with the ways to it from both, shortest first."""

    def __init__(self, group: Group, ways_in: list[Way], ways_out: list[Way]) -> None:
        self.group = group
        # What the router asks of the group, for every parking in every trial.
        self.room, self.is_platform = group.room, group.platform
        self.services = sum([1 << service for service, members in enumerate(group.serving) if members])
        self.ways_in = ways_in
        self.ways_out = ways_out
        self.least = ways_in[0].least + ways_out[0].least
