"""What the router walks on. A set of stops in a group, or of links in a connector, is a bit mask."""

from __future__ import annotations

from gare.solver.constants import BITS


class Group:
    """Stops of one kind between the same neighbours. A yard is alone in its group, and so is the site's boundary."""

    def __init__(self, index: int, platform: bool, wide: bool, longest: int) -> None:
        self.index = index
        self.platform = platform
        self.wide = wide  # one member behind many links; otherwise link i leads to member i
        self.longest = longest  # stay without an arrival or a departure
        self.room = 0.0  # about how many trains can wait in it
        self.stops: list[Stop] = []
        self.serving = [0, 0, 0]  # members by kind of maintenance; all of them at 0


class Stop:
    """A resource where a train can stand.

    A load packs metres and trains in one number, `metres << 20 | trains`, so that loads simply add.
    """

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
        return load >> 20 <= self.length and load & 0xFFFFF <= self.capacity


class Comb:
    """Where the links of a connector meet one side of a track group."""

    def __init__(self, places: list[int], width: int) -> None:
        self.places = places  # of each link, among the `width` gates of that side
        self.below = [0] * (width + 1)  # by place: the links at lower places
        for link, place in enumerate(places):
            self.below[place + 1] = BITS[link]
        for place in range(width):
            self.below[place + 1] |= self.below[place]
        self.links = self.below[width]


class Step:
    """One track group of a corridor."""

    def __init__(self, group: int, direction: int, offset: int, travel: int, near: Comb, far: Comb) -> None:
        self.group = group
        self.direction = direction  # the side it leads to
        self.offset = offset  # from the corridor's start
        self.travel = travel
        self.near = near
        self.far = far


class Corridor:
    """A chain of track groups from one group to another, crossed without stopping."""

    reverse: Corridor

    def __init__(self, key: tuple[int, ...], origin: Group, out_side: int, target: Group, in_side: int) -> None:
        self.key = key  # its connectors
        self.origin = origin
        self.out_side = out_side
        self.target = target
        self.in_side = in_side
        self.flip = -out_side * in_side  # -1 if it reverses a convoy's order from side A
        self.steps: list[Step] = []
        self.duration = 0
        self.first_links = 0
        self.last_links = 0
        self.turn = 0  # least stay before it, for a train that came in by the side it leaves by
        self.admits: list[bool] = []  # by category


class Way:
    """Corridors from one group to another, with a short stay between each two."""

    def __init__(self, corridors: list[Corridor], least: int, greatest: int) -> None:
        self.corridors = corridors
        self.last = corridors[len(corridors) - 1]
        self.least = least
        self.greatest = greatest
        self.moves = sum([len(corridor.steps) for corridor in corridors])


class Parking:
    """A group to wait in between two others, with the ways to it from both, shortest first."""

    def __init__(self, group: Group, ways_in: list[Way], ways_out: list[Way]) -> None:
        self.group = group
        self.ways_in = ways_in
        self.ways_out = ways_out
        self.least = ways_in[0].least + ways_out[0].least
