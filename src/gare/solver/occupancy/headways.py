"""The ledger of moves on track groups (rule 4.3.11).

Gate paths are never listed. The moves near an instant cut a track group into channels, and a set of gates crosses
it as one mask. A corridor can also be walked against the clock: with sign -1, times are negated and the train
really runs from the corridor's target to its origin.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import BITS, FAR
from gare.solver.occupancy.buckets import Buckets

if TYPE_CHECKING:
    from gare.runtime.rng import Rng
    from gare.solver.intervals import MultiInterval
    from gare.solver.occupancy.moves import TrackGroup
    from gare.solver.occupancy.route import Run
    from gare.solver.station.network import Corridor, Step

MOST_NEAR = 128  # with more moves than this near one instant, a track group counts as full


class Headways:
    def __init__(self, groups: list[TrackGroup], horizon_end: int, rng: Rng) -> None:
        self.groups = groups
        self.rng = rng
        self.runs = Buckets(horizon_end, 9)  # by their start
        self.booked = 0  # moves
        self.longest = 0  # the most that a run's start is before an instant at which it could conflict
        # After `reach`: how much later, or sooner, one of the moves that it met would be out of the way.
        self.wait = self.hurry = FAR
        # For each move near the instant: the links on its low hand at either end of the step, and on its high hand.
        self._near_low = [0] * 128
        self._far_low = [0] * 128
        self._far_high = [0] * 128

    def book(self, run: Run) -> None:
        self._change(run, True)
        self.runs.add(run, run.time, run.time)
        self.booked += len(run.corridor.steps)

    def release(self, run: Run) -> None:
        self._change(run, False)
        self.runs.remove(run, run.time, run.time)
        self.booked -= len(run.corridor.steps)

    def _change(self, run: Run, present: bool) -> None:
        for index, step in enumerate(run.corridor.steps):
            link, onward = run.links[index], run.links[index + 1]
            near, far = step.near.places[link], step.far.places[onward]
            group = self.groups[step.group]
            if step.direction > 0:
                group.change(run.time + step.offset, 1, near, far, present)
            else:
                group.change(run.time + step.offset, -1, far, near, present)
            self.longest = max(self.longest, step.offset + group.opposing)

    def runs_near(self, corridor: Corridor, time: int) -> list[Run]:
        """The booked runs that would conflict with a start at `time`, if their gates crossed."""
        near = []
        first, last = self.runs.index(time - self.longest), self.runs.index(time + corridor.duration + self.longest)
        for index in range(first, last + 1):
            runs = self.runs.lists[index]
            for run in runs:
                if self._meets(run, corridor, time):
                    near.append(run)
        return near

    def _meets(self, run: Run, corridor: Corridor, time: int) -> bool:
        for step in corridor.steps:
            for other in run.corridor.steps:
                if other.group == step.group:
                    group = self.groups[step.group]
                    gap = group.following if other.direction == step.direction else group.opposing
                    if abs(run.time + other.offset - time - step.offset) < gap:
                        return True
        return False

    def reach(self, corridor: Corridor, time: int, sign: int, members: int) -> int:
        """The members of the target that can be reached by leaving one of these members of the origin at `time`."""
        self.wait = self.hurry = FAR
        links = corridor.first_links if corridor.origin.wide else members
        for step in corridor.steps:
            links = self._cross(step, time, sign, links)
            if not links:
                return 0
        return 1 if corridor.target.wide else links

    def reach_back(self, corridor: Corridor, time: int, sign: int, members: int) -> int:
        """The members of the origin from which a start at `time` reaches one of these members of the target."""
        return self.reach(corridor.reverse, -time - corridor.duration, -sign, members)

    def keep_open(self, corridor: Corridor, origin: int, target: int, starts: MultiInterval) -> None:
        """Remove the instants at which the corridor is shut between these members."""
        time = starts.lower()
        while time < FAR:
            if self.reach(corridor, time, 1, origin) & target:
                span = self._until_next_move(corridor, time)
            else:
                span = self.wait
                starts.remove(time, time + span - 1)
            time = starts.first_from(time + span)

    def _until_next_move(self, corridor: Corridor, time: int) -> int:
        """For how long after `time` no further move comes near."""
        span = FAR
        for step in corridor.steps:
            group = self.groups[step.group]
            at = time + step.offset
            span = min(span, (((at >> group.shift) + 1) << group.shift) - at)
            bucket = group.at(at)
            while bucket is not None:
                for cell in range(bucket.count):
                    move = bucket.cells[cell]
                    gap = group.following if (move >> 27 & 2) - 1 == step.direction else group.opposing
                    if (move >> 30) - gap >= at:
                        span = min(span, (move >> 30) - gap + 1 - at)
                bucket = bucket.more
        return span

    def _cross(self, step: Step, time: int, sign: int, links: int) -> int:
        group = self.groups[step.group]
        entry = time + step.offset if sign > 0 else -time - step.offset - step.travel
        count = 0
        bucket = group.at(entry)
        while bucket is not None:
            for cell in range(bucket.count):
                move = bucket.cells[cell]
                gap = group.following if (move >> 27 & 2) - 1 == step.direction * sign else group.opposing
                ahead = sign * ((move >> 30) - entry)
                if -gap < ahead < gap:
                    self.wait = min(self.wait, gap + ahead)
                    self.hurry = min(self.hurry, gap - ahead)
                    if count == MOST_NEAR:
                        return 0
                    links &= self._note(count, step, move >> 14 & 0x3FFF, move & 0x3FFF)
                    count += 1
            bucket = bucket.more
        return self._channels(step, links, count)

    def _note(self, slot: int, step: Step, a: int, b: int) -> int:
        """Note how a move divides the step. Returns the links that do not share its gate at the near end."""
        near = a if step.direction > 0 else b
        far = b if step.direction > 0 else a
        self._near_low[slot] = step.near.below[near]
        self._far_low[slot] = step.far.below[far]
        up_to = step.far.below[far + 1]
        self._far_high[slot] = ~up_to
        up_to = step.near.below[near + 1]
        return self._near_low[slot] | ~up_to

    def _channels(self, step: Step, links: int, count: int) -> int:
        """A link reaches the far links that are on the same hand of every noted move."""
        reached = 0
        while links:
            link = links & -links
            channel, exits = links, step.far.links
            for i in range(count):
                if link & self._near_low[i]:
                    channel &= self._near_low[i]
                    exits &= self._far_low[i]
                else:
                    channel &= ~self._near_low[i]
                    exits &= self._far_high[i]
            reached |= exits
            links &= ~channel
        return reached

    def is_clear(self, run: Run) -> bool:
        """Whether a run that is not booked could be, by the gates it has."""
        for index, step in enumerate(run.corridor.steps):
            near, far = BITS[run.links[index]], BITS[run.links[index + 1]]
            if not self._cross(step, run.time, 1, near) & far:
                return False
        return True

    def draw_gates(self, run: Run, lean: int) -> bool:
        """Give a run free gates: the lowest (lean -1), the highest (1) or any (0). False if there are none."""
        links: list[int] = []
        if not self._draw(run, 0, run.corridor.first_links if run.corridor.origin.wide else run.origin, lean, links):
            return False
        links.reverse()
        run.links = links
        return True

    def _draw(self, run: Run, index: int, links: int, lean: int, drawn: list[int]) -> int:
        """Carry the mask to the corridor's end, then choose on the way back. Returns the chosen link's bit."""
        corridor = run.corridor
        last = len(corridor.steps)
        if index == last:
            links &= corridor.last_links if corridor.target.wide else run.target
        elif links:
            onward = self._cross(corridor.steps[index], run.time, 1, links)
            onward = self._draw(run, index + 1, onward, lean, drawn)
            links &= self._cross(corridor.reverse.steps[last - 1 - index], -run.time - corridor.duration, -1, onward)
        if not links:
            return 0
        link = self.pick(links, lean)
        drawn.append(link)
        return BITS[link]

    def pick(self, mask: int, lean: int) -> int:
        """The number of one bit of a mask that is not empty."""
        chosen = seen = bit = 0
        while mask:
            if mask & 1:
                if lean < 0:
                    return bit
                seen += 1
                if lean > 0 or seen == 1 or self.rng.below(seen) == 0:
                    chosen = bit
            mask >>= 1
            bit += 1
        return chosen
