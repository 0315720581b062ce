"""All that is booked. It takes whatever it is given: `Schedule.admit` asks the rules first."""

from gare.model import DAY
from gare.solver.conflicts.interface import Conflicts
from gare.solver.data.constants import METRE
from gare.solver.data.itinerary import Itinerary, Move, Stay
from gare.solver.data.network import Stop
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import Call, Condition, Unit
from gare.solver.ledger.convoys import Convoys
from gare.solver.ledger.tracks import Track
from gare.solver.ledger.yards import Yard

SERIALS = 1 << 20  # for each copy of a plan


class Ledger:
    def __init__(self, problem: Problem, conflicts: Conflicts) -> None:
        self.parameters = parameters = problem.parameters
        self.units = len(problem.units)
        self.conflicts = conflicts
        self.convoys = Convoys()
        self.tracks = [(Yard if stop.group.wide else Track)(stop, parameters) for stop in problem.graph.stops.values()]
        self.itineraries: list[Itinerary | None] = [None] * len(problem.calls)  # by call
        self.paired = bytearray(len(problem.calls))  # by call: whether its itinerary has a departure
        self.slots = [parameters.max_maintenances] * parameters.days  # maintenances left, by day
        self.trains = self.departures = self.maintenances = 0
        self.serial_base = self.serials = 0
        for use in problem.imposed_stays:
            if use.begin < use.end and use.begin <= parameters.horizon_end:
                stop = problem.graph.stops[use.resource]
                load = min(use.trains, stop.capacity) if stop.group.wide else (stop.length + 1) * METRE
                self._impose(stop, use.begin, use.end, load)
        for bar in problem.bars:
            self._impose(problem.graph.stops[bar.stop], bar.begin, bar.end, 0)  # for those who ask what is in the way
            self.track(problem.graph.stops[bar.stop]).bars.append(bar)

    def _impose(self, stop: Stop, begin: int, end: int, load: int) -> None:
        stay = Stay(stop, None, None)
        stay.load = load
        stay.fix(1, begin, 0, 0, None)
        stay.fix(-1, end, 0, 0, None)
        self.track(stop).add(stay)

    def become_copy(self, number: int) -> None:
        """The serials of a worker's moves must differ from those of the other workers."""
        self.serial_base = number * SERIALS

    def track(self, stop: Stop) -> Track:
        return self.tracks[stop.index]

    def itinerary_of(self, call: Call) -> Itinerary | None:
        return self.itineraries[call.index]

    def booked(self) -> list[Itinerary]:
        """In the order of the units."""
        return [itinerary for itinerary in self.itineraries[: self.units] if itinerary is not None]

    def host(self, call: Call) -> Itinerary | None:
        """That of the nearest covered member of its joint, with which its train would have to run."""
        host, nearest = None, len(call.mates) + 1
        for mate in call.mates:
            if self.itineraries[mate.index] is not None and abs(mate.position - call.position) < nearest:
                host, nearest = self.itineraries[mate.index], abs(mate.position - call.position)
        return host

    def is_alone(self, call: Call) -> bool:
        """Whether no other member of its joint is covered, so that what a service pays once falls on this one."""
        return not call.mates or self.host(call) is None

    def condition(self, unit: Unit) -> Condition:
        """As it comes in, given the train that its linked departure now has."""
        upstream = None if unit.source is None else self.itinerary_of(unit.source)
        return unit.condition if upstream is None else upstream.onward

    def roomiest_day(self, slots: list[int], earliest: int, latest: int) -> int:
        """The day with the most of these slots left, for maintenance that begins between two instants."""
        best = min(earliest, self.parameters.horizon_end) // DAY
        most = slots[best]
        for day in range(best + 1, max(0, min(latest, self.parameters.horizon_end)) // DAY + 1):
            left = slots[day]
            if left > most:
                best, most = day, left
        return best

    def book_move(self, move: Move) -> bool:
        if move.path is None and move.corridor.origin.wide and move.corridor.target.wide:
            self.serials += 1
            move.serial = self.serial_base + self.serials % SERIALS
        return self.conflicts.book(move)

    def release_moves(self, itinerary: Itinerary) -> None:
        """Those of its moves that no train rides."""
        for index in range(len(itinerary.stays) + 1):
            move = itinerary.move(index)
            if move is not None and move.is_booked and not move.before and not move.after:
                self.conflicts.release(move)

    def add_stays(self, itinerary: Itinerary) -> None:
        for stay in itinerary.stays:
            self.track(stay.stop).add(stay)
            self.convoys.board(stay)

    def remove_stays(self, itinerary: Itinerary) -> None:
        for stay in itinerary.stays:
            self.track(stay.stop).remove(stay)
            self.convoys.alight(stay)

    def count(self, itinerary: Itinerary, times: int) -> None:
        """Give it its calls and its maintenance slots (1), or take them back (-1)."""
        unit, departure = itinerary.unit, itinerary.departure
        self.trains += times
        self.itineraries[unit.index] = itinerary if times > 0 else None
        if departure is not None:
            self.departures += times
            self.itineraries[departure.index] = itinerary if times > 0 else None
            self.paired[unit.index] = self.paired[departure.index] = times > 0
        if itinerary.services:
            for stay in itinerary.stays:
                if stay.service:
                    self.maintenances += times
                    self.slots[stay.service_day] -= times
