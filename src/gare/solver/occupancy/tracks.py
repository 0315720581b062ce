"""The ledger of stays on one stop: its room (rules 4.3.2, 4.3.5, 4.3.6, 4.3.12) and its order (4.3.8 to 4.3.10)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import FAR
from gare.solver.occupancy.buckets import Buckets

if TYPE_CHECKING:
    from gare.solver.intervals import MultiInterval
    from gare.solver.occupancy.route import Run, Stay
    from gare.solver.station.network import Stop


class Track:
    """Every stay knows the load in its first and last second. The load peaks only there, so room takes one pass."""

    def __init__(self, stop: Stop, horizon_end: int) -> None:
        self.stop = stop
        self.yard = stop.group.wide
        self.stays = Buckets(horizon_end, 11 if stop.group.platform else 14)

    def during(self, start: int, end: int) -> list[Stay]:
        """The stays that overlap or touch [start, end]."""
        found = []
        first = self.stays.index(start)
        for index in range(first, self.stays.index(end) + 1):
            stays = self.stays.lists[index]
            for stay in stays:
                if (
                    stay.enter <= end
                    and start <= stay.exit
                    and (index == first or stay.enter >= index << self.stays.shift)
                ):
                    found.append(stay)
        return found

    def add(self, stay: Stay) -> None:
        stay.in_load = stay.out_load = stay.size
        self._share_load(stay, stay.size)
        self.stays.add(stay, stay.enter, stay.exit)

    def remove(self, stay: Stay) -> None:
        self.stays.remove(stay, stay.enter, stay.exit)
        self._share_load(stay, -stay.size)

    def _share_load(self, stay: Stay, change: int) -> None:
        for other in self.during(stay.enter, stay.exit):
            if stay.enter <= other.enter < stay.exit:
                other.in_load += change
            if stay.enter < other.exit <= stay.exit:
                other.out_load += change
            if other.enter <= stay.enter < other.exit:
                stay.in_load += other.size
            if other.enter < stay.exit <= other.exit:
                stay.out_load += other.size

    def has_room(self, start: int, end: int, size: int) -> bool:
        return self._fits(self.during(start, end), start, end, size)

    def _fits(self, others: list[Stay], start: int, end: int, size: int) -> bool:
        load = size
        for other in others:
            if other.enter <= start < other.exit:
                load += other.size
            elif start < other.enter < end and not self.stop.holds(other.in_load + size):
                return False
        return self.stop.holds(load)

    def admits(self, stay: Stay) -> bool:
        others = self.during(stay.enter, stay.exit)
        if not self._fits(others, stay.enter, stay.exit, stay.size):
            return False
        if self.yard:
            return self._keeps_order_with_partners(stay)
        for other in others:
            if other.unit is not None and not stay.keeps_order_with(other):
                return False
        return True

    def _keeps_order_with_partners(self, stay: Stay) -> bool:
        """In a yard a train has an order against its partners, and none of theirs may stand between them."""
        came_with = [] if stay.in_run is None else stay.in_run.after
        leaves_with = [] if stay.out_run is None else stay.out_run.before
        for partner in came_with:
            if not self._in_order(stay, partner.out_run, -1) or not self._in_order(partner, stay.out_run, -1):
                return False
        for partner in leaves_with:
            if not self._in_order(stay, partner.in_run, 1):
                return False
        return self._in_order(stay, stay.in_run, 1) and self._in_order(stay, stay.out_run, -1)

    def _in_order(self, stay: Stay, run: Run | None, sign: int) -> bool:
        """Against the trains that this run brings (sign 1) or takes away (-1)."""
        if run is not None:
            for other in run.after if sign > 0 else run.before:
                if other is not stay and not stay.keeps_order_with(other):
                    return False
        return True

    def keep_exits(
        self,
        sign: int,
        time: int,
        side: int,
        rank: int,
        run: Run | None,
        size: int,
        out_side: int,
        exits: MultiInterval,
    ) -> None:
        """Of `exits`, keep the instants at which a train that enters at `time` may leave by `out_side`.

        The order rule reads the same backwards, so with sign -1 and negated times this finds the entries that suit
        an exit.
        """
        key = side * (FAR + time)
        load = size
        earliest, latest = exits.lower(), exits.upper()
        index = first = self.stays.index(sign * time)
        while exits.count and sign * index <= sign * self.stays.index(sign * latest):
            stays = self.stays.lists[index]
            for other in stays:
                on = other.enter if sign > 0 else -other.exit
                off = other.exit if sign > 0 else -other.enter
                if off < time or on > latest or (index != first and self.stays.index(sign * on) != index):
                    continue
                if on <= time < off:
                    load += other.size
                elif on > time and not self.stop.holds(size + (other.in_load if sign > 0 else other.out_load)):
                    latest = on
                same_run = (other.in_run if sign > 0 else other.out_run) is run
                if other.unit is None or (self.yard and (run is None or not same_run)):
                    continue
                other_key = other.in_key if sign > 0 else other.out_key
                if other_key == key:
                    hand = 1 if (other.in_rank if sign > 0 else other.out_rank) > rank else -1
                else:
                    hand = 1 if other_key > key else -1  # the side of this train that the other stands on
                other_side = other.out_side if sign > 0 else other.in_side
                if on == time and not same_run:
                    latest = -FAR
                elif hand == out_side == other_side:  # it is in the way, and leaves first
                    exits.remove(on, off)
                elif -hand == out_side == other_side:  # this train is in its way, and leaves first
                    latest = min(latest, off - 1)
                elif hand == out_side or -hand == other_side:  # one of the two could never leave
                    latest = min(latest, on - 1)
                elif sign < 0:  # no two enter in one second
                    exits.remove(off, off)
                if latest < earliest:
                    break
            if not self.stop.holds(load):
                latest = -FAR
            exits.remove(latest + 1, FAR)
            index += sign

    def keep_free(self, size: int, turning: bool, usage: MultiInterval) -> None:
        """Equation 48: cut `usage` into the windows within which any stay of this size is allowed.

        On an individual track a window holds no other train's entry or exit, and only a train that turns back can
        share the track.
        """
        others = self.during(usage.lower(), usage.upper())
        for other in others:
            if other.unit is not None and not self.yard:
                usage.remove(other.enter, other.enter if turning else other.exit)
                usage.remove(other.exit, other.exit)
            if not self.stop.holds(other.in_load + size):
                usage.remove(other.enter + 1, max(other.enter + 1, self._room_again(other.enter, size) - 1))
        if not self.stop.holds(size):
            usage.reset(0, -1)

    def _room_again(self, time: int, size: int) -> int:
        """The first exit from `time` on after which there is room."""
        while True:
            load, next_exit = size, FAR
            for other in self.stays.at(time):
                if other.enter <= time < other.exit:
                    load += other.size
                    next_exit = min(next_exit, other.exit)
            if self.stop.holds(load) or next_exit == FAR:
                return time
            time = next_exit
