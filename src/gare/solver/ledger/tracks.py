"""The stays on one track: its room (rules 4.3.2, 4.3.5, 4.3.6, O4) and its order (4.3.8 to 4.3.10)."""

from gare.runtime.rng import Rng
from gare.solver.data.buckets import Buckets
from gare.solver.data.constants import FAR, FOREVER, METRE
from gare.solver.data.intervals import MultiInterval
from gare.solver.data.itinerary import Move, Stay
from gare.solver.data.network import Stop
from gare.solver.data.parameters import SolverParameters
from gare.solver.data.start import Bar

# A bucket of stays is 2**shift seconds: about two hours where trains pass, nine on a siding, and 18 in a yard.
PASSAGE_SHIFT, SIDING_SHIFT, YARD_SHIFT = 13, 15, 16


class Track:
    """Every stay knows the track's load in its first second. The load peaks only there, so room takes one pass.

    A `Yard` answers the same questions, but has its own ways to keep the load and to admit.
    """

    def __init__(self, stop: Stop, parameters: SolverParameters) -> None:
        self.stop = stop
        group = stop.group
        is_passage = group.platform or (group.first_side < group.last_side and not stop.service)
        shift = YARD_SHIFT if group.wide else PASSAGE_SHIFT if is_passage else SIDING_SHIFT
        self.stays = Buckets(parameters.horizon_end, shift)
        self.alone_from = (
            parameters.horizon_end if parameters.strict else FAR
        )  # one convoy at most is here from then on (S1)
        self.bars: list[Bar] = []
        # Why `admits` last said no: a train out of order, or else an instant without room.
        self.obstacle: Stay | None = None
        self.full_at = 0
        self.bar: Bar | None = None  # if that is what left none

    def during(self, start: int, end: int) -> list[Stay]:
        """The stays that overlap or touch [start, end]."""
        found = []
        first = self.stays.index(start)
        for index in range(first, self.stays.index(end) + 1):
            since = -FAR if index == first else index << self.stays.shift  # earlier ones were in an earlier bucket
            bucket = self.stays.buckets[index]
            while bucket is not None:
                for cell in range(bucket.count):
                    if since <= bucket.starts[cell] <= end and start <= bucket.marks[cell]:
                        found.append(bucket.items[cell])
                bucket = bucket.more
        return found

    def twin_of(self, move: Move, sign: int) -> Move:
        """The same move as a train has it booked that enters (sign 1) or leaves (-1) by it; or else the move itself."""
        time = move.time + move.corridor.duration if sign > 0 else move.time
        bucket = self.stays.buckets[self.stays.index(time)]
        while bucket is not None:
            for cell in range(bucket.count):
                if time == (bucket.starts[cell] if sign > 0 else bucket.marks[cell]):
                    stay = bucket.items[cell]
                    twin: Move | None = stay.in_move if sign > 0 else stay.out_move
                    if twin is not None and twin.is_like(move):
                        return twin
            bucket = bucket.more
        return move

    def add(self, stay: Stay) -> None:
        stay.total_load = self.load_at(stay.enter)
        self.stays.add(stay, stay.enter, stay.exit, stay.exit, stay.load)
        self._share_load(stay, stay.load)

    def remove(self, stay: Stay) -> None:
        self.stays.remove(stay, stay.enter, stay.exit)
        self._share_load(stay, -stay.load)

    def load_at(self, time: int) -> int:
        load = 0
        bucket = self.stays.buckets[self.stays.index(time)]
        while bucket is not None:
            for cell in range(bucket.count):
                if bucket.starts[cell] <= time < bucket.marks[cell]:
                    load += bucket.loads[cell]
            bucket = bucket.more
        return load

    def _share_load(self, stay: Stay, change: int) -> None:
        """Tell those that enter during a stay."""
        for index in range(self.stays.index(stay.enter), self.stays.index(stay.exit) + 1):
            since = max(stay.enter, index << self.stays.shift)
            bucket = self.stays.buckets[index]
            while bucket is not None:
                for cell in range(bucket.count):
                    if since <= bucket.starts[cell] < stay.exit:
                        other = bucket.items[cell]
                        other.total_load += change
                bucket = bucket.more

    def has_room(self, start: int, end: int, load: int) -> bool:
        """During [start, end), whatever the order."""
        if end >= self.alone_from and not self.stop.group.wide and any(stay.unit for stay in self.during(end, end)):
            return False
        entries = [stay.enter for stay in self.during(start, end) if start < stay.enter < end]
        for time in [start, *entries]:
            if not self.stop.holds(self.load_at(time) + load):
                return False
        return True

    def admits(self, stay: Stay) -> bool:
        self.obstacle, self.full_at = None, stay.enter
        if (self.bars and self._is_barred(stay)) or not self.stop.holds(stay.load + self.load_at(stay.enter)):
            return False
        first = self.stays.index(stay.enter)
        for index in range(first, self.stays.index(stay.exit) + 1):
            since = -FAR if index == first else index << self.stays.shift
            bucket = self.stays.buckets[index]
            while bucket is not None:
                for cell in range(bucket.count):
                    if since <= bucket.starts[cell] <= stay.exit and stay.enter <= bucket.marks[cell]:
                        if not self._goes_with(stay, bucket.items[cell]):
                            return False
                bucket = bucket.more
        return True

    def _is_barred(self, stay: Stay) -> bool:
        self.bar = None
        for bar in self.bars:
            if bar.spared_until < stay.enter < bar.end and bar.begin < stay.exit:
                self.bar, self.full_at = bar, max(stay.enter, bar.begin)
                return True
        return False

    def _goes_with(self, stay: Stay, other: Stay) -> bool:
        if stay.enter < other.enter < stay.exit and not self.stop.holds(other.total_load + stay.load):
            self.full_at = other.enter
            return False
        if self.stop.most_trains and other.unit is not None and self._is_one_too_many(stay, other):
            self.full_at = max(stay.enter, other.enter)
            return False
        if other.unit is not None and not self._keeps_order(stay, other):
            self.obstacle = other
            return False
        return True

    def _is_one_too_many(self, stay: Stay, other: Stay) -> bool:
        """When the later of the two enters. The units of one train are those that enter in one second."""
        time = max(stay.enter, other.enter)
        if other.enter == stay.enter or time >= min(stay.exit, other.exit):
            return False
        if self.stop.most_trains == 1:
            return True
        entries = {stay.enter}
        for present in self.during(time, time):
            if time < present.exit and present.unit is not None:
                entries.add(present.enter)
        return len(entries) > self.stop.most_trains

    def _keeps_order(self, stay: Stay, other: Stay) -> bool:
        if stay.exit >= self.alone_from and other.exit >= self.alone_from:
            move = stay.in_move if stay.out_move is None else stay.out_move
            if move is None or move is not (other.in_move if other.out_move is None else other.out_move):
                return False
        return stay.keeps_order_with(other)

    def blockers(self, stay: Stay, most: int, rng: Rng) -> list[Stay] | None:
        """Trains without which it would be admitted; None if the first `most` that were drawn are not enough."""
        gone: list[Stay] = []
        while not (fits := self.admits(stay)) and len(gone) < most:
            other = self._draw_occupant(stay, rng) if self.obstacle is None else self.obstacle
            if other is None:
                break
            self.remove(other)
            gone.append(other)
        for other in gone:
            self.add(other)
        return gone if fits else None

    def _draw_occupant(self, stay: Stay, rng: Rng) -> Stay | None:
        """Of the trains that are here at `full_at`: one that is out of order too, if there is any.

        Otherwise the likelier, the shorter it is and the longer it would be in the way.
        """
        chosen, total = None, 0.0
        for other in self.during(self.full_at, self.full_at):
            if other.unit is not None and self.full_at < other.exit:
                if not self.stop.group.wide and not self._keeps_order(stay, other):
                    return other
                weight = (1.0 + min(other.exit, stay.exit) - self.full_at) / (1 + other.load // METRE)
                total += weight
                if rng.uniform() * total <= weight:
                    chosen = other
        return chosen

    def shorten_by(self, stay: Stay, sign: int) -> int:
        """For a stay just refused: the least by which it must leave sooner (sign 1), or else enter later (-1)."""
        other = self.obstacle
        if other is None and sign > 0:
            return stay.exit - self.full_at
        if other is None:
            return (self._next_exit(self.full_at) if self.bar is None else self.bar.end) - stay.enter
        end = stay.exit if sign > 0 else -stay.enter
        on, off = (other.enter, other.exit) if sign > 0 else (-other.exit, -other.enter)
        return end - (off if off <= end else on) + 1

    def lengthen_by(self, stay: Stay, sign: int) -> int:
        """The least by which it must leave later instead, or enter sooner: only to outlast a train in its way."""
        other = self.obstacle
        if other is None:
            return FOREVER
        beyond = other.exit - stay.exit if sign > 0 else stay.enter - other.enter
        return beyond + 1 if beyond >= 0 else FOREVER

    def _next_exit(self, time: int) -> int:
        """Of those that are here at `time`."""
        first = time + FOREVER
        bucket = self.stays.buckets[self.stays.index(time)]
        while bucket is not None:
            for cell in range(bucket.count):
                if bucket.starts[cell] <= time < bucket.marks[cell]:
                    first = min(first, bucket.marks[cell])
            bucket = bucket.more
        return first

    def keep_free(self, load: int, turning: bool, usage: MultiInterval) -> None:
        """Equation 48: cut `usage` into the windows within which any stay of this load is allowed.

        On an individual track a window holds no other train's entry or exit, and only a train that turns back can
        share the track.
        """
        for other in self.during(usage.lower(), usage.upper()):
            if other.unit is not None and not self.stop.group.wide:
                usage.remove(other.enter, other.enter if turning else other.exit)
                usage.remove(other.exit, other.exit)
            if not self.stop.holds(self.load_at(other.enter) + load):
                usage.remove(other.enter + 1, max(other.enter + 1, self._room_again(other.enter, load) - 1))
        if not self.stop.holds(load):
            usage.reset(0, -1)

    def _room_again(self, time: int, load: int) -> int:
        """The first exit from `time` on after which there is room."""
        while self.load_at(time) and not self.stop.holds(self.load_at(time) + load):
            time = self._next_exit(time)
        return time
