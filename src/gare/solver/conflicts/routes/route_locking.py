"""The conflicts of a site with route tables: two moves meet if their routes share a section or an end."""

from typing import Any
from weakref import WeakKeyDictionary

from gare.runtime.rng import Rng
from gare.solver.conflicts.interface import Channels, Conflicts, Meeting, PathChange
from gare.solver.conflicts.routes.locks import Choice, Locks, RouteStage
from gare.solver.conflicts.routes.occupation import TakenLocks, gap_ahead, gap_behind
from gare.solver.data.constants import FOREVER
from gare.solver.data.graph import Link
from gare.solver.data.itinerary import Move
from gare.solver.data.network import Corridor
from gare.solver.data.problem import Problem

_LOCKS: WeakKeyDictionary[Problem, Locks] = WeakKeyDictionary()  # all the schedules of a problem share them
EXCLUDED = -1  # in place of a choice's blockers: it does not join the members that are asked about


class RouteLocking(Conflicts):
    """A booked move keeps its routes. It takes others only when it is booked again."""

    def __init__(self, problem: Problem, journal: list[Any], rng: Rng) -> None:
        Conflicts.__init__(self, journal)
        self.graph = graph = problem.graph
        self.rng = rng
        if problem not in _LOCKS:
            _LOCKS[problem] = Locks(graph)
        self.locks = _LOCKS[problem]
        self.occupations: list[TakenLocks] = []  # by track group
        for group, longest in zip(graph.track_groups, self.locks.longest, strict=True):
            self.occupations.append(TakenLocks(self.locks.all, problem.parameters.horizon_end, longest + group.headway))
        for imposed in problem.instance.imposed_moves:
            occupation = self.occupations[graph.track_group_index[imposed.origin.resource]]
            self._impose(occupation, imposed.time, self.locks.of_imposed(imposed))

    def _impose(self, occupation: TakenLocks, time: int, lock: Any) -> None:
        occupation.add(None, time, lock)
        self.crossings += 1

    def find(
        self, corridor: Corridor, time: int, sign: int, origins: int, targets: int, forward: bool, found: Channels
    ) -> None:
        if sign < 0:
            corridor, time, origins, targets = corridor.reverse, -time - corridor.duration, targets, origins
        stages = self.locks.stages(corridor)
        found.count, found.jump = 0, self._survey(corridor, time, origins, targets, forward == (sign > 0))
        if corridor.origin.wide:
            ends = _links_reached(stages, -1, True)
            _note_channel(found, 1, 1 if ends and corridor.target.wide else ends, sign)
        elif corridor.target.wide:
            _note_channel(found, _links_reached(stages, -1, False), 1, sign)
        else:
            starts = _links_reached(stages, -1, False)
            while starts:
                start = starts & -starts
                _note_channel(found, start, _links_reached(stages, start, True), sign)
                starts -= start

    def unchanged_for(self, corridor: Corridor, time: int) -> int:
        span = FOREVER
        for step in corridor.steps:
            occupation = self.occupations[step.group]
            span = min(span, occupation.until_next_move(step, time + step.offset))
        return span

    def is_open(self, move: Move) -> bool:
        return self.is_clear(move) or self._best_path(move.corridor, move.time, move.origin, move.target, 0) is not None

    def paths(self, corridor: Corridor, origin: int, target: int) -> list[bytes]:
        return self.locks.paths(corridor, origin, target)

    def is_clear(self, move: Move) -> bool:
        corridor = move.corridor
        if move.path is None or not (corridor.origin.wide or move.origin & self._choice(move, 0).entry_bit):
            return False
        if not (corridor.target.wide or move.target & self._choice(move, max(0, corridor.crossings - 1)).exit_bit):
            return False
        for index in range(corridor.crossings):
            step = corridor.steps[index]
            occupation = self.occupations[step.group]
            if occupation.in_the_way(step, move.time + step.offset, self._choice(move, index).lock, None):
                return False
        return True

    def meet(self, move: Move, other: Move, found: Meeting) -> None:
        found.after, found.before = FOREVER, -FOREVER
        for index in range(move.corridor.crossings):
            step = move.corridor.steps[index]
            for at in range(other.corridor.crossings):
                theirs = other.corridor.steps[at]
                if step.group == theirs.group:
                    lock, other_lock = self._choice(move, index).lock, self._choice(other, at).lock
                    if lock is not None and other_lock is not None and lock.meets(other_lock):
                        found.after = min(found.after, step.offset - theirs.offset - gap_ahead(theirs, lock))
                        found.before = max(found.before, step.offset - theirs.offset + gap_behind(theirs, lock))

    def blockers(
        self, corridor: Corridor, time: int, sign: int, origins: int, targets: int, most: int
    ) -> list[Move] | None:
        if sign < 0:
            corridor, time, origins, targets = corridor.reverse, -time - corridor.duration, targets, origins
        choice = self._best_path(corridor, time, origins, targets, most)
        if choice is None:
            return None
        found: list[Any] = []
        for index in range(corridor.crossings - 1, -1, -1):
            assert choice is not None
            step = corridor.steps[index]
            occupation = self.occupations[step.group]
            if choice.blockers:
                occupation.in_the_way(step, time + step.offset, choice.lock, found)
            choice = choice.before
        return found

    def near(self, corridor: Corridor, time: int) -> list[Move | None]:
        found: list[Move | None] = []
        for step in corridor.steps:
            occupation = self.occupations[step.group]
            occupation.in_the_way(step, time + step.offset, None, found)
        return found

    def book(self, move: Move) -> bool:
        if not self.is_clear(move):
            choice = self._best_path(move.corridor, move.time, move.origin, move.target, 0)
            if choice is None:
                return False
            path = choice.code
            while choice.before is not None:
                choice = choice.before
                path = choice.code + path
            if move.path is not None:
                self.journal.append(PathChange(move))
            move.path = path
        self.put_back(move)
        return True

    def book_begun(self, move: Move) -> bool:
        found: list[Move | None] = [None]
        for index in range(move.corridor.crossings):
            step = move.corridor.steps[index]
            occupation = self.occupations[step.group]
            occupation.in_the_way(step, move.time + step.offset, self._choice(move, index).lock, found)
        if len(found) == 1:
            self.put_back(move)
        return move.is_booked

    def release(self, move: Move) -> None:
        for step in move.corridor.steps:
            occupation = self.occupations[step.group]
            occupation.remove(move, move.time + step.offset)
        move.is_booked = False
        self.crossings -= move.corridor.crossings

    def pin(self, move: Move, times: int) -> None:
        """No move is ever pushed aside."""

    def change_paths(self, moves: list[Move], paths: list[bytes]) -> bool:
        for index in range(len(moves)):
            self.journal.append(PathChange(moves[index]))
            self._follow(moves[index], paths[index])
        are_clear = True
        for move in moves:
            self.release(move)
            are_clear &= self.is_clear(move)
            self.put_back(move)
        return are_clear

    def put_back(self, move: Move) -> None:
        for index in range(move.corridor.crossings):
            step, lock = move.corridor.steps[index], self._choice(move, index).lock
            occupation = self.occupations[step.group]
            assert lock is not None
            occupation.add(move, move.time + step.offset, lock)
        move.is_booked = True
        self.crossings += move.corridor.crossings

    def restore(self, change: PathChange) -> None:
        self._follow(change.move, change.path)

    def gates_of(self, move: Move) -> list[Link]:
        links = [self._choice(move, 0).entry]
        links += [self._choice(move, index).exit for index in range(move.corridor.crossings)]
        connectors = self.graph.connectors
        return [connectors[index].links[link] for index, link in zip(move.corridor.connectors, links, strict=True)]

    def routes_of(self, move: Move) -> list[str]:
        locks = [self._choice(move, index).lock for index in range(move.corridor.crossings)]
        return [lock.name for lock in locks if lock]

    def path_by(self, corridor: Corridor, gates: list[Link], routes: list[str]) -> bytes:
        """They must be listed routes. A blank name stands for the only one between its gates."""
        links, path = [self.graph.connector_of[link][1] for link in gates], b""
        for index, stage in enumerate(self.locks.stages(corridor)):
            ends, name = (links[index], links[index + 1 if routes else 0]), routes[index] if routes else ""
            joining = [choice for choice in stage.choices if (choice.entry, choice.exit) == ends]
            path += ([choice for choice in joining if choice.lock and choice.lock.name == name] or joining)[0].code
        return path

    def _choice(self, move: Move, index: int) -> Choice:
        """The one that its path takes at a stage."""
        assert move.path is not None
        stage = self.locks.stages(move.corridor)[index]
        high, low = move.path[2 * index], move.path[2 * index + 1]
        return stage.choices[256 * high + low]

    def _follow(self, move: Move, path: bytes | None) -> None:
        is_booked = move.is_booked
        if is_booked:
            self.release(move)
        move.path = path
        if is_booked:
            self.put_back(move)

    def _survey(self, corridor: Corridor, time: int, origins: int, targets: int, forward: bool) -> int:
        """Count the blockers of every choice. Returns how far the start must move before there can be fewer."""
        stages, jump = self.locks.stages(corridor), FOREVER
        for index in range(len(stages)):
            stage = stages[index]
            entries = origins if index == 0 and not corridor.origin.wide else -1
            exits = targets if index + 1 == len(stages) and not corridor.target.wide else -1
            for choice in stage.choices:
                choice.blockers = 0 if choice.entry_bit & entries and choice.exit_bit & exits else EXCLUDED
            step = stage.step
            if step is not None:
                occupation = self.occupations[step.group]
                jump = min(jump, occupation.count_blockers(stage, step, time + step.offset, forward))
        return jump

    def _best_path(self, corridor: Corridor, time: int, origins: int, targets: int, most: int) -> Choice | None:
        """The last choice of a path with the fewest blockers, unless they are more than `most`. Ties are drawn."""
        self._survey(corridor, time, origins, targets, True)
        previous, best = None, None
        for stage in self.locks.stages(corridor):
            before, entry, best = None, -1, None
            for choice in stage.choices:
                choice.total = FOREVER
                if not 0 <= choice.blockers <= most:
                    continue
                if previous is not None and choice.entry != entry:
                    before, entry = _best_to(previous, choice.entry), choice.entry
                if previous is None or before is not None:
                    choice.before = before
                    choice.total = (
                        choice.blockers + self.rng.uniform() / 256 + (0.0 if before is None else before.total)
                    )
                    best = choice if best is None or choice.total < best.total else best
            previous = stage
        return best if best is not None and best.total < most + 1 else None


def _best_to(stage: RouteStage, link: int) -> Choice | None:
    best = None
    for choice in stage.choices:
        if choice.exit == link and choice.total < FOREVER and (best is None or choice.total < best.total):
            best = choice
    return best


def _links_reached(stages: list[RouteStage], links: int, forward: bool) -> int:
    """At the corridor's end from these links at its start, or else the other way round, by choices that are free."""
    for index in range(len(stages)):
        stage = stages[index if forward else len(stages) - 1 - index]
        reached = 0
        for choice in stage.choices:
            if choice.blockers == 0 and links & (choice.entry_bit if forward else choice.exit_bit):
                reached |= choice.exit_bit if forward else choice.entry_bit
        links = reached
    return links


def _note_channel(found: Channels, origins: int, targets: int, sign: int) -> None:
    """They are as the train really moves. With sign -1, `found` gets the two ends the other way round."""
    if origins and targets:
        found.origins[found.count] = origins if sign > 0 else targets
        found.targets[found.count] = targets if sign > 0 else origins
        found.count += 1
