"""What the rest of the solver may ask about conflicts between moves.

Stops are given as masks of the members of a corridor's origin and target. A corridor can also be walked against the
clock: with sign -1, times are negated and the train really goes from the corridor's target to its origin.
"""

from typing import Any

from gare.solver.data.constants import FAR, MASK_BITS
from gare.solver.data.graph import Link
from gare.solver.data.intervals import MultiInterval
from gare.solver.data.itinerary import Move
from gare.solver.data.network import Corridor


class Channels:
    """The ways through a corridor at one instant: any member in `origins[i]` reaches any in `targets[i]`."""

    def __init__(self) -> None:
        self.count = 0
        self.origins = [0] * MASK_BITS
        self.targets = [0] * MASK_BITS
        self.jump = 0  # how far the start must move, in the direction asked for, before there can be others


class Meeting:
    """Two moves meet if the second starts more than `after` and less than `before` seconds after the first."""

    def __init__(self) -> None:
        self.after = self.before = 0


class PathChange:
    """An entry of the schedule's journal: the path that a move had before it was given another."""

    def __init__(self, move: Move) -> None:
        self.move = move
        self.path = self.move.path


class Conflicts:
    """The booked moves, and the imposed ones. A subclass says which of them meet."""

    def __init__(self, journal: list[Any]) -> None:
        self.journal = journal
        self.crossings = 0  # of track groups, by all those moves
        self.channels = Channels()  # of the last `reach`

    # Finding a way.

    def find(
        self, corridor: Corridor, time: int, sign: int, origins: int, targets: int, forward: bool, found: Channels
    ) -> None:
        """The channels between these members, for a start at `time`; `forward` if the next try would be later."""
        raise NotImplementedError

    def unchanged_for(self, corridor: Corridor, time: int) -> int:
        """For how long after `time` a start comes near no further move."""
        raise NotImplementedError

    def is_open(self, move: Move) -> bool:
        """Whether `book` is likely to take a move that was released."""
        raise NotImplementedError

    # Choosing a path, for a caller that places many moves at once. Only route tables make the paths few enough.

    def paths(self, corridor: Corridor, origin: int, target: int) -> list[bytes]:
        """Between two members, on an empty site."""
        raise NotImplementedError

    def is_clear(self, move: Move) -> bool:
        """Whether a move that is not booked has a path, which joins its two stops and meets no other."""
        raise NotImplementedError

    def meet(self, move: Move, other: Move, found: Meeting) -> None:
        """When two moves would meet by the paths that they have. It may err on the safe side."""
        raise NotImplementedError

    # Naming the blockers.

    def blockers(
        self, corridor: Corridor, time: int, sign: int, origins: int, targets: int, most: int
    ) -> list[Move] | None:
        """As few moves as must go to open a channel between these members; None if that takes more than `most`."""
        raise NotImplementedError

    def near(self, corridor: Corridor, time: int) -> list[Move | None]:
        """The moves that a start at `time` could meet. None stands for an imposed one."""
        raise NotImplementedError

    # Booking and releasing. A path that is replaced goes into the journal, as a `PathChange`.

    def book(self, move: Move) -> bool:
        """By the path that it has, or else by another. Other moves may be given new paths to let it through."""
        raise NotImplementedError

    def book_begun(self, move: Move) -> bool:
        """By the path that it has, whatever is imposed: the move can no longer stop."""
        raise NotImplementedError

    def release(self, move: Move) -> None:
        raise NotImplementedError

    def pin(self, move: Move, times: int) -> None:
        """Add (1) or take away (-1) a reason why a booked move must keep its path."""
        raise NotImplementedError

    def change_paths(self, moves: list[Move], paths: list[bytes]) -> bool:
        """Give booked moves these paths. If that returns False they are in conflict, and the caller must undo it."""
        raise NotImplementedError

    # Undoing, which needs no test.

    def put_back(self, move: Move) -> None:
        """Undo `release`."""
        raise NotImplementedError

    def restore(self, change: PathChange) -> None:
        raise NotImplementedError

    # Between a path and a plan's rows: for each connector, the gate that is left and the one that is entered;
    # and for each track group, the name of the route, which is blank if it has no table.

    def gates_of(self, move: Move) -> list[Link]:
        raise NotImplementedError

    def routes_of(self, move: Move) -> list[str]:
        raise NotImplementedError

    def path_by(self, corridor: Corridor, gates: list[Link], routes: list[str]) -> bytes:
        raise NotImplementedError

    # Shorter forms of `find`.

    def reach(self, corridor: Corridor, time: int, sign: int, origins: int) -> int:
        """The members of the target that can be reached by leaving one of these members of the origin at `time`."""
        self.find(corridor, time, sign, origins, -1, True, self.channels)
        targets = 0
        for index in range(self.channels.count):
            targets |= self.channels.targets[index]
        return targets

    def reach_back(self, corridor: Corridor, time: int, sign: int, targets: int) -> int:
        """The members of the origin from which a start at `time` reaches one of these members of the target."""
        return self.reach(corridor.reverse, -time - corridor.duration, -sign, targets)

    def keep_open(self, corridor: Corridor, origin: int, target: int, starts: MultiInterval) -> None:
        """Remove the instants at which the corridor is shut between these members."""
        time = starts.lower()
        while time < FAR:
            if self.reach(corridor, time, 1, origin) & target:
                span = self.unchanged_for(corridor, time)
            else:
                span = self.channels.jump
                starts.remove(time, time + span - 1)
            time = starts.first_from(time + span)
