"""The stays in a yard: its room (rule 4.3.12), and the order of the trains that couple there."""

from gare.solver.data.buckets import Buckets
from gare.solver.data.constants import FOREVER, TRAIN_COUNT
from gare.solver.data.itinerary import Move, Stay
from gare.solver.data.network import Stop
from gare.solver.data.parameters import SolverParameters
from gare.solver.ledger.tracks import Track

COUNT_SHIFT = 14  # buckets of four and a half hours


class Yard(Track):
    """Its room is a mere count of trains, so a stay of any length costs little more than its entry and its exit."""

    def __init__(self, stop: Stop, parameters: SolverParameters) -> None:
        Track.__init__(self, stop, parameters)
        # Entries and exits, each marked with the trains that come, or go if that is negative.
        self.changes = Buckets(parameters.horizon_end, COUNT_SHIFT)
        # By bucket: the trains that are there as it opens, and the most that it ever has on top of those.
        self.openings = [0] * (self.changes.last + 1)
        self.peaks = [0] * (self.changes.last + 1)

    def add(self, stay: Stay) -> None:
        trains = stay.load & TRAIN_COUNT
        self.stays.add(stay, stay.enter, stay.exit, stay.exit, stay.load)
        self.changes.add(stay, stay.enter, stay.enter, trains, 0)
        self.changes.add(stay, stay.exit, stay.exit, -trains, 0)
        self._recount(stay, trains)

    def remove(self, stay: Stay) -> None:
        self.stays.remove(stay, stay.enter, stay.exit)
        self.changes.remove(stay, stay.enter, stay.enter)
        self.changes.remove(stay, stay.exit, stay.exit)
        self._recount(stay, -(stay.load & TRAIN_COUNT))

    def _recount(self, stay: Stay, trains: int) -> None:
        first, last = self.changes.index(stay.enter), self.changes.index(stay.exit)
        for index in range(first + 1, last + 1):
            opening: int = self.openings[index]
            self.openings[index] = opening + trains
        self.peaks[first] = self._peak(first)
        if last > first:
            self.peaks[last] = self._peak(last)

    def _peak(self, index: int) -> int:
        peak = 0
        bucket = self.changes.buckets[index]
        while bucket is not None:
            for cell in range(bucket.count):
                if bucket.marks[cell] > 0:
                    peak = max(peak, self._rise(index, bucket.starts[cell]))
            bucket = bucket.more
        return peak

    def _rise(self, index: int, time: int) -> int:
        """In the count, from a bucket's opening to an instant in it."""
        rise = 0
        bucket = self.changes.buckets[index]
        while bucket is not None:
            for cell in range(bucket.count):
                rise += bucket.marks[cell] * (bucket.starts[cell] <= time)
            bucket = bucket.more
        return rise

    def load_at(self, time: int) -> int:
        """Without the trains' lengths, which a yard does not limit."""
        index = self.changes.index(time)
        opening: int = self.openings[index]
        return opening + self._rise(index, time)

    def admits(self, stay: Stay) -> bool:
        self.obstacle, self.full_at = None, stay.enter
        most_others = self.stop.capacity - (stay.load & TRAIN_COUNT)
        if (self.bars and self._is_barred(stay)) or self.load_at(stay.enter) > most_others:
            return False
        for index in range(self.changes.index(stay.enter), self.changes.index(stay.exit) + 1):
            opening: int = self.openings[index]
            peak: int = self.peaks[index]
            if opening + peak > most_others and self._overflows(stay, index, most_others - opening):
                return False
        return self._keeps_order_with_partners(stay)

    def _overflows(self, stay: Stay, index: int, most_rise: int) -> bool:
        """Whether a bucket's count rises too far during the stay. If so, `full_at` is when it first does."""
        first = stay.exit
        bucket = self.changes.buckets[index]
        while bucket is not None:
            for cell in range(bucket.count):
                time = bucket.starts[cell]
                if bucket.marks[cell] > 0 and stay.enter < time < first and self._rise(index, time) > most_rise:
                    self.full_at = first = time
            bucket = bucket.more
        return first < stay.exit

    def _next_exit(self, time: int) -> int:
        first = never = time + FOREVER
        for index in range(self.changes.index(time), self.changes.last + 1):
            bucket = self.changes.buckets[index]
            while bucket is not None:
                for cell in range(bucket.count):
                    if bucket.marks[cell] < 0 and time < bucket.starts[cell]:
                        first = min(first, bucket.starts[cell])
                bucket = bucket.more
            if first < never:
                break
        return first

    def _keeps_order_with_partners(self, stay: Stay) -> bool:
        """Rules 4.3.9 and 4.3.10: a train has an order against its partners, and none of theirs may come between."""
        if stay.in_move is not None:
            for partner in stay.in_move.after:
                if not self._in_order(stay, partner.out_move, -1) or not self._in_order(partner, stay.out_move, -1):
                    return False
        if stay.out_move is not None:
            for partner in stay.out_move.before:
                if not self._in_order(stay, partner.in_move, 1):
                    return False
        return self._in_order(stay, stay.in_move, 1) and self._in_order(stay, stay.out_move, -1)

    def _in_order(self, stay: Stay, move: Move | None, sign: int) -> bool:
        """Against the trains that this move brings (sign 1) or takes away (-1)."""
        if move is not None:
            for other in move.after if sign > 0 else move.before:
                if other is not stay and not stay.keeps_order_with(other):
                    self.obstacle = other
                    return False
        return True
