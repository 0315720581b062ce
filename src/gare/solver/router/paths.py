"""The paper's Algorithm 1: a whole convoy along one path of groups, by contracting multi-intervals."""

from gare.solver.data.itinerary import Itinerary, Move, Stay
from gare.solver.data.network import Corridor, Stop
from gare.solver.data.traffic import DepartureCall, Unit
from gare.solver.router.contractors import Passage
from gare.solver.schedule.schedule import Schedule

MOST_PATHS = 200  # of stops, tried within one path of groups


class GroupPath:
    """Corridor k leads to stop k, and the last one out of the site. An initial train has None for its first.

    `stays` gives each stop's least and greatest stay, besides what the rules ask.
    """

    def __init__(self, corridors: list[Corridor | None], stays: list[tuple[int, int]]) -> None:
        self.corridors = corridors
        self.stays = stays


class PathRouter:
    path: GroupPath

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.ledger = schedule.ledger
        self.parameters = schedule.parameters
        self.conflicts = schedule.ledger.conflicts
        self.units: list[Unit] = []
        self.departures: list[DepartureCall] = []
        self.load = self.start = self.end = self.paths_left = 0
        self.stops: list[Stop] = []
        self.passages: list[Passage] = []
        self.attempts = 0

    def route(self, units: list[Unit], departures: list[DepartureCall], path: GroupPath) -> bool:
        """Book the units, each for its departure, on the first path of stops that has a schedule."""
        self.attempts += 1
        self.units, self.departures, self.path = units, departures, path
        self.load = 0
        for unit in units:
            self.load += self.ledger.condition(unit).stock.load
        unit, departure = units[0], departures[0]
        self.start, self.end = unit.time, departure.time
        while len(self.passages) < len(path.stays):
            self.passages.append(Passage())
        options = []
        for index in range(len(path.stays)):
            options.append(self._options(index))
            if not options[index]:
                return False
        self.stops.clear()
        self.paths_left = MOST_PATHS
        return self._try_paths(options)

    def _options(self, index: int) -> list[Stop]:
        """The stops that could be number `index` of the path, taken alone; preferred platforms first."""
        unit, departure = self.units[0], self.departures[0]
        entry, onward = self.path.corridors[index], self.path.corridors[index + 1]
        assert onward is not None
        first, last = index == 0, index + 1 == len(self.path.stays)
        members: int = onward.origin.serving[0]
        for member in self.units:
            allowed: int = self.ledger.condition(member).stock.members[onward.origin.index]
            members &= allowed
        if entry is None:
            members &= 0 if unit.start is None else unit.start.bit
        elif first:
            members &= self.conflicts.reach(entry, self.start - entry.duration, 1, 1)
        if last:
            members &= self.conflicts.reach_back(onward, self.end, 1, 1)
        ranked: list[list[Stop]] = [[], [], []]
        for stop in onward.origin.stops:
            if members & stop.bit and (not (first or last) or self._fits_alone(index, stop)):
                misses = (first and entry is not None and not unit.prefers(stop)) + (
                    last and not departure.prefers(stop)
                )
                ranked[misses].append(stop)
        return ranked[0] + ranked[1] + ranked[2]

    def _fits_alone(self, index: int, stop: Stop) -> bool:
        passage = self._reset(index)
        passage.contract()
        self._contract_room(index, stop)
        entry, onward = self.path.corridors[index], self.path.corridors[index + 1]
        assert onward is not None
        if index > 0 and entry is not None and passage.enter.lower() == passage.enter.upper():
            anywhere: int = entry.origin.serving[0]
            return self.conflicts.reach(entry, passage.enter.lower() - entry.duration, 1, anywhere) & stop.bit != 0
        if passage.leave.lower() == passage.leave.upper():
            return self.conflicts.reach(onward, passage.leave.lower(), 1, stop.bit) != 0
        return not passage.is_empty()

    def _try_paths(self, options: list[list[Stop]]) -> bool:
        """Line 1: every path of stops within the path of groups."""
        if len(self.stops) == len(options):
            self.paths_left -= 1
            return self._filter_resource_usage() and self._filter_connectors() and self._book()
        for stop in options[len(self.stops)]:
            self.stops.append(stop)
            if self.paths_left > 0 and self._try_paths(options):
                return True
            self.stops.pop()
        return False

    def _reset(self, index: int) -> Passage:
        passage = self.passages[index]
        least, greatest = self.path.stays[index]
        onward = self.path.corridors[index + 1]
        assert onward is not None
        least = max(least, onward.turn if self._turns(index) else self.parameters.min_stay)
        if self.path.corridors[index] is None and self.parameters.blank_gates_reverse:
            least = max(least, self.parameters.reversal_time)
        passage.reset(self.start, self.end, least, greatest)
        if index == 0:
            passage.enter.reset(self.start, self.start)
        if index + 1 == len(self.path.stays):
            passage.leave.reset(self.end, self.end)
        return passage

    def _turns(self, index: int) -> bool:
        entry, onward = self.path.corridors[index], self.path.corridors[index + 1]
        return entry is not None and onward is not None and entry.in_side == onward.out_side

    def _contract_room(self, index: int, stop: Stop) -> None:
        passage = self.passages[index]
        passage.contract_room(self.ledger.track(stop), self.load, self._turns(index))
        passage.contract()

    def _filter_resource_usage(self) -> bool:
        """Line 2. The windows are narrowed by time alone before any ledger is read."""
        for index in range(len(self.stops)):
            self._reset(index)
        if not self._propagate():
            return False
        for index in range(len(self.stops)):
            self._contract_room(index, self.stops[index])
        return self._propagate()

    def _filter_connectors(self) -> bool:
        """Line 4."""
        for index in range(1, len(self.stops)):
            passage, origin, target = self.passages[index - 1], self.stops[index - 1], self.stops[index]
            corridor = self.path.corridors[index]
            assert corridor is not None
            self.conflicts.keep_open(corridor, origin.bit, target.bit, passage.leave)
            if not passage.leave.count:
                return False
        return self._propagate()

    def _propagate(self) -> bool:
        """A path is a chain, so one pass each way leaves only instants that are part of a schedule."""
        count = len(self.stops)
        for step in range(2 * count - 1):
            index = step if step < count else 2 * count - 2 - step
            passage = self.passages[index]
            entry, onward = self.path.corridors[index], self.path.corridors[index + 1]
            if index > 0 and entry is not None:
                neighbour = self.passages[index - 1]
                passage.enter.intersect(neighbour.leave, entry.duration)
            if index + 1 < count and onward is not None:
                neighbour = self.passages[index + 1]
                passage.leave.intersect(neighbour.enter, -onward.duration)
            passage.contract()
            if passage.is_empty():
                return False
        return True

    def _book(self) -> bool:
        """Take every transition at its earliest."""
        moves: list[Move | None] = [None]
        entry = self.path.corridors[0]
        if entry is not None:
            moves[0] = Move(entry, self.start - entry.duration, 1, self.stops[0].bit)
        for index, stop in enumerate(self.stops):
            passage, onward = self.passages[index], self.path.corridors[index + 1]
            assert onward is not None
            time = passage.leave.lower()
            passage.leave.reset(time, time)
            self._propagate()
            moves.append(Move(onward, time, stop.bit, self.stops[index + 1].bit if index + 1 < len(self.stops) else 1))
        mark = self.schedule.mark()
        for unit, departure in zip(self.units, self.departures, strict=True):
            if not self.schedule.admit(self._itinerary_of(unit, departure, moves)):
                self.schedule.undo(mark)
                return False
        return True

    def _itinerary_of(self, unit: Unit, departure: DepartureCall, moves: list[Move | None]) -> Itinerary:
        condition = self.ledger.condition(unit)
        stays = []
        rank = unit.position * self.stops[0].turned
        for index, stop in enumerate(self.stops):
            entry, onward = moves[index], moves[index + 1]
            assert onward is not None
            stay = Stay(stop, unit, condition.stock)
            if entry is None:
                stay.fix(1, 0, 0, rank, None)
            else:
                stay.fix(1, entry.time + entry.corridor.duration, entry.corridor.in_side, rank, entry)
            if index + 1 == len(self.stops):
                rank = departure.position * stop.turned
            stay.fix(-1, onward.time, onward.corridor.out_side, rank, onward)
            rank *= onward.corridor.flip
            stays.append(stay)
        return Itinerary(unit, condition, departure, stays)
