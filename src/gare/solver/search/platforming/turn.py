"""A turnaround on one platform: the options that the booked trains leave it, and booking the two that were chosen."""

from gare.solver.conflicts.interface import Meeting
from gare.solver.costs.dwell import cost_off_ideal
from gare.solver.data.constants import FOREVER
from gare.solver.data.itinerary import Itinerary, Move, Stay
from gare.solver.data.network import Stop
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.router.holds import least_hold_near
from gare.solver.rules.queue import out_of_order
from gare.solver.schedule.schedule import Schedule
from gare.solver.search.platforming.options import MOST_TIMES, CallOptions, PlatformRoute

MINUTE = 60
NOISE = 1e-3  # on the costs, to draw among equal plans


class PlatformTurn:
    """The units of one arrival, which all stay coupled and form one departure. `former` is one's itinerary."""

    def __init__(
        self, schedule: Schedule, units: list[Unit], departures: list[DepartureCall], former: Itinerary | None
    ) -> None:
        self.schedule = schedule
        self.ledger = schedule.ledger
        self.objective = schedule.objective
        self.units, self.departures, self.former = units, departures, former
        unit: Unit = units[0]
        departure: DepartureCall = departures[0]
        meeting = Meeting()
        self.arrival = CallOptions(unit, self._earliest(unit), meeting)
        self.departure = CallOptions(departure, max(self._earliest(departure), self.arrival.due + 1), meeting)
        self.arrival.departure = self.departure
        self.arrival.least = max(1, self.ledger.parameters.min_stay, unit.least_turn)
        self.arrival.longest = max(unit.max_dwell, departure.max_dwell)
        self.cancelling = self.objective.uncovered.price * (2 if self.ledger.parameters.by_service else 2 * len(units))
        self.cancelling += self.objective.reuse.price * len(units) * (departure in unit.reuses)
        self.cancelling += (unit.dropping_price + departure.dropping_price) * len(units)
        # What a caller asks for giving it another itinerary.
        self.changing = sum([term.price + term.estimate(unit, departure) for term in self.objective.surcharges], 0.0)
        self.first = self.last = 0  # between which the platform in question is free

    def _span(self, call: Call) -> int:
        """Of the holds that it is offered."""
        return min(call.max_hold, self.ledger.parameters.max_hold)

    def _earliest(self, call: Call) -> int:
        return call.time + least_hold_near(
            call, 0 if self.former is None else self.former.hold_at(call), self._span(call)
        )

    def present_cost(self) -> float:
        """As its options are priced."""
        former = self.former
        if former is None:
            return self.cancelling
        coming = self._cost(self.arrival.call, former.first.stop, former.start)
        return coming + self._cost(self.departure.call, former.first.stop, former.end)

    def list_options(self, platforms: list[Stop]) -> None:
        """Its own trains must be out of the plan."""
        coming: list[tuple[float, int, int, PlatformRoute]] = []
        going: list[tuple[float, int, int, PlatformRoute]] = []
        for stop in platforms:
            if self._fits(stop) and self._find_gap(stop):
                before = len(going)
                if self._offer(self.departure.call, stop, going) and not self._offer(self.arrival.call, stop, coming):
                    del going[before:]
        self.arrival.keep(coming, self.cancelling / 2)
        self.departure.keep(going, self.cancelling / 2)

    def book(self) -> None:
        """A unit that `admit` refuses is left to the repair."""
        if self.arrival.chosen == self.arrival.count - 1:
            return
        entry, leaving = self._move(self.arrival), self._move(self.departure)
        route = self.arrival.route_of[self.arrival.chosen]
        for index in range(len(self.units)):
            unit, departure = self.units[index], self.departures[index]
            stay, turned = Stay(route.stop, unit, self.ledger.condition(unit).stock), route.stop.turned
            stay.fix(1, entry.time + entry.corridor.duration, entry.corridor.in_side, unit.position * turned, entry)
            stay.fix(-1, leaving.time, leaving.corridor.out_side, departure.position * turned, leaving)
            self.schedule.admit(Itinerary(unit, self.ledger.condition(unit), departure, [stay]))

    def _move(self, end: CallOptions) -> Move:
        route = end.route_of[end.chosen]
        corridor = route.move.corridor
        time = end.times[end.chosen] - (corridor.duration if end.call.sign > 0 else 0)
        move = Move(corridor, time, route.move.origin, route.move.target)
        move.path = route.move.path
        return move

    def _fits(self, stop: Stop) -> bool:
        load = 0
        for unit in self.units:
            stock = self.ledger.condition(unit).stock
            members: int = stock.members[stop.group.index]
            if not members & stop.bit or not unit.may_use(stop):
                return False
            load += stock.load
        for departure in self.departures:
            if not departure.may_use(stop):
                return False
        return stop.holds(load)

    def _find_gap(self, stop: Stop) -> bool:
        """Between the booked stays that begin before it is due, and the others."""
        unit, departure = self.arrival.call, self.departure.call
        self.first, self.last = 0, FOREVER
        for other in self.ledger.track(stop).during(self.arrival.due, self.departure.due + self._span(departure)):
            if other.enter <= self.arrival.due:
                self.first = max(self.first, other.exit)
            else:
                self.last = min(self.last, other.enter)
        return self.first <= self.arrival.due + self._span(unit) and departure.time <= self.last

    def _offer(self, call: Call, stop: Stop, offers: list[tuple[float, int, int, PlatformRoute]]) -> bool:
        """Returns whether there is any."""
        before = len(offers)
        for approach in call.approaches:
            if approach.target is stop.group:
                corridor = approach if call.sign > 0 else approach.reverse
                origin, target = 1 if call.sign > 0 else stop.bit, stop.bit if call.sign > 0 else 1
                for path in self.ledger.conflicts.paths(corridor, origin, target):
                    move = Move(corridor, 0, origin, target)
                    move.path = path
                    self._offer_times(call, PlatformRoute(move, stop), offers)
        return len(offers) > before

    def _offer_times(
        self, call: Call, route: PlatformRoute, offers: list[tuple[float, int, int, PlatformRoute]]
    ) -> None:
        """Holds of whole minutes, or longer steps if there would be too many; and the hold that it had."""
        corridor, span, earliest = route.move.corridor, self._span(call), self._earliest(call)
        interval = MINUTE * (1 + (span - 1) // (MINUTE * (MOST_TIMES - 2))) if span else MINUTE
        had = 0 if self.former is None else self.former.hold_at(call)
        for number in range(-1 if (call.time + had - earliest) % interval else 0, span // interval + 1):
            time = call.time + had if number < 0 else earliest + number * interval
            route.move.time = time - (corridor.duration if call.sign > 0 else 0)
            if self.first <= time <= self.last and self._is_free(call, route.move, time):
                cost = self._cost(call, route.stop, time) + NOISE * self.schedule.rng.uniform()
                if self.former is not None and (route.stop is not self.former.first.stop or time != call.time + had):
                    cost += self.changing / 2
                offers.append((cost, len(offers), time, route))

    def _is_free(self, call: Call, move: Move, time: int) -> bool:
        unit: Unit = self.units[0]
        if move.time < unit.moves_from or not self.ledger.conflicts.is_clear(move):
            return False
        return out_of_order(call, move.corridor, time, self.ledger) is None

    def _cost(self, call: Call, stop: Stop, time: int) -> float:
        """The arrival pays for the platform of both. Each pays for the dwell as if the other were on time."""
        unit, departure, objective = self.arrival.call, self.departure.call, self.objective
        rate, long_rate = objective.dwell.rate(len(self.units)), objective.dwell.long_rate(len(self.units))
        hold, spare = time - call.time, departure.time - unit.time - unit.ideal_dwell - departure.ideal_dwell
        cost = objective.hold.price * hold + cost_off_ideal(rate, long_rate, spare - call.sign * hold)
        if call is departure:
            return cost - cost_off_ideal(rate, long_rate, spare)
        payers = 1 if self.ledger.parameters.by_service else len(self.units)
        cost += (unit.moving_cost(stop) + departure.moving_cost(stop)) * len(self.units)
        return cost + objective.platform.price * payers * (2 - unit.prefers(stop) - departure.prefers(stop))
