"""What the router walks on. A set of stops in a group is a bit mask."""

from __future__ import annotations

from gare.solver.data.constants import BITS, METRE, TRAIN_COUNT


class Group:
    """Stops of one kind between the same neighbours. A yard is alone in its group, and so is the site's boundary."""

    def __init__(self, index: int, platform: bool, wide: bool, longest: int) -> None:
        self.index = index
        self.platform = platform
        self.wide = wide  # its one member has many gates a side, as a yard has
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
        self.most_trains = 0  # at a time, whatever their units; 0 is no limit

    def holds(self, load: int) -> bool:
        return load < (self.length + 1) * METRE and load & TRAIN_COUNT <= self.capacity


class Step:
    """One track group of a corridor."""

    def __init__(self, group: int, direction: int, offset: int, travel: int, headway: int) -> None:
        self.group = group
        self.direction = direction  # the side it leads to
        self.offset = offset  # from the corridor's start
        self.travel = travel
        self.headway = headway


class Corridor:
    """A chain of track groups from one group to another, crossed without stopping."""

    reverse: Corridor

    def __init__(
        self, index: int, connectors: tuple[int, ...], origin: Group, out_side: int, target: Group, in_side: int
    ) -> None:
        self.index = index
        self.connectors = connectors  # before each of its track groups, and after the last
        self.origin = origin
        self.out_side = out_side
        self.target = target
        self.in_side = in_side
        self.flip = -out_side * in_side  # -1 if it reverses a convoy's order from side A
        self.steps: list[Step] = []
        self.crossings = self.duration = 0  # how many track groups it crosses, and in what time
        self.turn = 0  # least stay before it, for a train that came in by the side it leaves by
        self.admits = bytearray()  # by category
        # The members that it joins on an empty site: none if one-way tracks or route tables shut it in this direction.
        self.starts = self.ends = -1
        # Two moves that come in by one `entrance` less than `abreast` seconds apart are sure to be on different tracks.
        self.entrance, self.abreast = connectors[0], 0

    def add(self, step: Step) -> None:
        self.steps.append(step)
        self.crossings += 1
        self.duration += step.travel


class Way:
    """Corridors from one group to another, with a short stay between each two."""

    def __init__(self, corridors: list[Corridor], least: int, greatest: int) -> None:
        self.corridors = corridors
        self.last = corridors[len(corridors) - 1]
        self.least = least
        self.greatest = greatest
        self.moves = len(corridors)
        self.crossings = sum([corridor.crossings for corridor in corridors])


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
