"""Forcing a train onto one platform for its whole stay: choosing the platform and the holds, and clearing the way.

Each choice is drawn: the likelier, the less it costs and the fewer trains are in its way. One that was forced earlier
in the same step is never in question, so a chain of forced trains cannot undo itself.
"""

from math import exp

from gare.solver.data.constants import IMPOSSIBLE
from gare.solver.data.itinerary import Stay
from gare.solver.data.network import Corridor, Group, Stop
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.router.holds import least_hold_near
from gare.solver.router.request import RouterRequest
from gare.solver.rules.queue import out_of_order
from gare.solver.search.draft import Draft
from gare.solver.search.eviction import Eviction
from gare.solver.settings import Settings

MOST_EVICTED = 3  # convoys, for one train
MOST_HOLDS = 12  # that are weighed for one call, a headway apart


class Placing:
    """`come` and `go` are the two ends of the stay. With no departure, the train stays to the end."""

    unit: Unit

    def __init__(self, draft: Draft, settings: Settings) -> None:
        self.draft = draft
        self.settings = settings.operating
        self.ledger = draft.schedule.ledger
        self.objective = draft.schedule.objective
        self.rng = draft.rng
        self.eviction = Eviction(draft, settings.ruins)
        self.stay = Stay(None, None, None)  # type: ignore[arg-type]  # a track judges it without asking where it is
        self.departure: DepartureCall | None = None
        self.former: Stop | None = None  # where it stood before this step
        self.come = self.go = 0
        self.budget = 0.0
        # The platform that is drawn so far, and the odds of all that were weighed.
        self.stop: Stop | None = None
        self.entry: Corridor | None = None
        self.leaving: Corridor | None = None
        self.total = 0.0

    def make_way(self, unit: Unit, departure: DepartureCall | None, budget: float, request: RouterRequest) -> bool:
        """Take out the trains in its way, and aim the request at the place. The pair must have no itinerary."""
        self.unit, self.departure, self.budget = unit, departure, budget
        former = self.draft.former(unit)
        self.former = None if former is None else former.first.stop
        self.come = self._former_time(unit)
        self.go = self.ledger.parameters.horizon_end if departure is None else self._former_time(departure)
        longest = unit.max_dwell if unit.start is None else unit.start.group.longest
        if self.go - self.come > (longest if departure is None else max(longest, departure.max_dwell)):
            return False
        self._draw_platform()
        if self.stop is None or not self._draw_times(self.stop):
            return False
        request.platform, request.arrival_hold = self.stop, self.come - unit.time
        request.departure_hold = 0 if departure is None else self.go - departure.time
        return self._clear(self.stop)

    def _former_time(self, call: Call) -> int:
        former = self.draft.former(call)
        return call.time if former is None else call.time + former.hold_at(call)

    def _odds(self, cost: float) -> float:
        scale = self.settings.softness * self.draft.guide.small_cost
        return exp(-cost / scale) if cost and scale else 1.0

    # The platform, judged at the times that the train had.

    def _draw_platform(self) -> None:
        self.stop, self.total = None, 0.0
        unit = self.unit
        if unit.start is not None:
            self._weigh_ways_out(None, unit.start.group, unit.start.bit, -1)
        for entry in unit.approaches:
            members: int = self.ledger.condition(unit).stock.members[entry.target.index]
            entered = self.ledger.conflicts.reach(entry, self.come - entry.duration, 1, 1)
            self._weigh_ways_out(entry, entry.target, members & entry.ends, entered)

    def _weigh_ways_out(self, entry: Corridor | None, group: Group, members: int, entered: int) -> None:
        if self.departure is None:
            self._weigh_stops(entry, None, group, members, entered, -1)
            return
        for leaving in self.departure.approaches:
            if leaving.target is group and members & leaving.reverse.starts:
                left = self.ledger.conflicts.reach(leaving, -self.go - leaving.duration, -1, 1)
                self._weigh_stops(entry, leaving, group, members & leaving.reverse.starts, entered, left)

    def _weigh_stops(
        self, entry: Corridor | None, leaving: Corridor | None, group: Group, members: int, entered: int, left: int
    ) -> None:
        stay = self._stay(entry, leaving)
        for stop in group.stops:
            if members & stop.bit and stop.holds(stay.load):
                cost = self._platform_cost(self.unit, stop) + self._platform_cost(self.departure, stop)
                if cost < self.budget:
                    weight = self._odds(cost) * self._room_on(stop, stay)
                    if stop is not self.former:
                        weight *= 1.0 if entered & stop.bit else self.settings.route_taken
                        weight *= 1.0 if left & stop.bit else self.settings.route_taken
                    self.total += weight
                    if weight > 0 and self.rng.uniform() * self.total <= weight:
                        self.stop, self.entry, self.leaving = stop, entry, leaving

    def _platform_cost(self, call: Call | None, stop: Stop) -> float:
        if call is None or not call.approaches:
            return 0.0
        if not call.may_use(stop):
            return IMPOSSIBLE
        return call.moving_cost(stop) + (0.0 if call.prefers(stop) else self.objective.platform.price)

    def _room_on(self, stop: Stop, stay: Stay) -> float:
        """A factor on its odds. A closure rules it out, and so does a forced train that no hold would outlast."""
        track, factor = self.ledger.track(stop), 1.0
        for other in () if track.admits(stay) else track.during(stay.enter, stay.exit):
            if other.unit is None:
                factor *= other.exit <= stay.enter or stay.exit <= other.enter
            elif other.unit in self.draft.forced:
                factor *= other.enter < stay.enter and other.exit < min(stay.exit, stay.enter + self.unit.max_hold)
            else:
                factor *= self.settings.platform_taken
        return factor

    def _stay(self, entry: Corridor | None, leaving: Corridor | None) -> Stay:
        stay, unit = self.stay, self.unit
        units = 1 + max(len(unit.mates), 0 if self.departure is None else len(self.departure.mates))
        stay.load = self.ledger.condition(unit).stock.load * units
        stay.fix(1, self.come, 0 if entry is None else entry.in_side, unit.position, None)
        stay.fix(-1, self.go, 0 if leaving is None else leaving.in_side, 0, None)
        return stay

    # The holds.

    def _draw_times(self, stop: Stop) -> bool:
        """The first train of a step must change something. If not its platform, then the time of one call."""
        unit, departure, entry, leaving = self.unit, self.departure, self.entry, self.leaving
        self.budget -= self._platform_cost(unit, stop) + self._platform_cost(departure, stop)
        changing: Call | None = None
        if stop is self.former and not self.draft.forced:
            changing = self.draft.first_call
        if entry is not None:
            self.come = self._draw_time(unit, entry, stop, unit.time, self.come, unit is changing)
            self.budget -= self.objective.hold.price * (self.come - unit.time)
        if departure is not None and leaving is not None and self.come >= 0:
            least = max(
                unit.least_turn, leaving.reverse.turn if entry is not None and entry.in_side == leaving.in_side else 0
            )
            earliest = max(departure.time, self.come + least)
            self.go = self._draw_time(departure, leaving, stop, earliest, self.go, departure is changing)
        return 0 <= self.come < self.go

    def _draw_time(self, call: Call, corridor: Corridor, stop: Stop, earliest: int, former: int, changes: bool) -> int:
        """-1 if there is none. Often it keeps its former one while that is free."""
        if not changes and former >= earliest and self.rng.chance(0.5):
            if self._openness(call, corridor, stop, former) == 1:
                return former
        step = corridor.steps[corridor.crossings - 1]
        span = min(call.max_hold, self.ledger.parameters.max_hold)
        chosen, total, interval = -1, 0.0, max(1, step.headway, span // MOST_HOLDS)
        earliest = max(earliest, call.time + least_hold_near(call, former - call.time, span))
        for number in range(MOST_HOLDS + 1):
            time = earliest + number * interval
            cost = self.objective.hold.price * (time - call.time)
            if cost >= self.budget or time > call.time + call.max_hold:
                break
            if not (changes and time == former):
                weight = self._odds(cost) * self._openness(call, corridor, stop, time)
                total += weight
                if weight > 0 and self.rng.uniform() * total <= weight:
                    chosen = time
        return chosen

    def _openness(self, call: Call, corridor: Corridor, stop: Stop, time: int) -> float:
        """A factor on the odds of an instant: 1 if no train is in the way."""
        start = call.sign * time - corridor.duration
        moves = self.ledger.conflicts.blockers(corridor, start, call.sign, 1, stop.bit, MOST_EVICTED)
        if moves is None:
            return 0.0
        factor = 1.0
        for move in moves:
            rider = move.riders()[0]
            factor *= 0.0 if rider.unit in self.draft.forced else self.settings.route_taken
        other = out_of_order(call, corridor, time, self.ledger)
        if other is not None:
            factor *= 0.0 if other.unit in self.draft.forced else self.settings.route_taken
        return factor

    def _clear(self, stop: Stop) -> bool:
        eviction, entry, leaving = self.eviction, self.entry, self.leaving
        eviction.left = MOST_EVICTED
        if entry is not None:
            if not eviction.clear_corridor(entry, self.come - entry.duration, 1, 1, stop.bit):
                return False
            if not eviction.clear_queue(self.unit, entry, self.come):
                return False
        if leaving is not None and not eviction.clear_corridor(leaving, -self.go - leaving.duration, -1, 1, stop.bit):
            return False
        return eviction.clear_platform(stop, self._stay(entry, leaving))
