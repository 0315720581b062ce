"""The search's router: one train, from its arrival and from its departure, until the two halves meet on a stop."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.model import DAY
from gare.solver.constants import FAR, SERVICE_D, SERVICE_T
from gare.solver.occupancy.route import Route, Stay
from gare.solver.router.end import End
from gare.solver.router.front import Pool
from gare.solver.router.sweep import Sweep

if TYPE_CHECKING:
    from gare.solver.occupancy.schedule import Schedule
    from gare.solver.router.front import Front, Stand
    from gare.solver.settings import Settings
    from gare.solver.station.network import Parking, Way
    from gare.solver.traffic import Call, Condition, Departure, Unit


class Request:
    """What to route. The caller fills one in and reuses it."""

    unit: Unit

    def __init__(self) -> None:
        self.departure: Departure | None = None  # None: to the horizon's end
        self.services = 0
        self.trials = 0  # choices of parking and ways
        self.budget = 0.0  # for dwell, platforms and coupling
        self.move_price = 0.0  # of each track group that its shunts cross, counted in the budget
        self.content = 0.0  # a route in place that costs less is taken without trying to park
        self.arrival_room = self.departure_room = 0  # kept for mates still to be routed
        self.arrival_former: Route | None = None  # routes whose half at that end is to be used again
        self.departure_former: Route | None = None


class Router:
    request: Request
    condition: Condition

    def __init__(self, schedule: Schedule, settings: Settings) -> None:
        self.schedule = schedule
        self.rules = schedule.rules
        self.rng = schedule.rng
        self.settings = settings
        self.pool = Pool()
        self.arriving = End(schedule, self.pool, 1)
        self.departing = End(schedule, self.pool, -1)
        self.forward = Sweep(self.arriving, self.pool, settings)
        self.backward = Sweep(self.departing, self.pool, settings)
        self.attempts = 0
        self.budget = 0.0
        self.near: Stand | None = None  # the best meeting so far, as each half sees it
        self.far: Stand | None = None

    def is_reachable(self, call: Call) -> bool:
        return self.arriving.is_reachable(call) if call.sign > 0 else self.departing.is_reachable(call)

    def route(self, request: Request) -> bool:
        """Find a route and book it."""
        self.attempts += 1
        self.request, self.condition = request, self.schedule.condition(request.unit)
        self.pool.recycle()
        if not self._open_ends():
            return False
        self.budget, self.near, self.far = request.budget, None, None
        self._meet_in_place()
        near, far = self.near, self.far
        if near is not None and self.budget < request.content:
            if self._book(near, far, request.services):
                return True
            near, self.budget = None, request.budget
        for trial in range(request.trials):
            if self._stay_to_end() if request.departure is None else self._meet_elsewhere(trial):
                return True
        return near is not None and self._book(near, far, request.services)

    def _open_ends(self) -> bool:
        request, stock = self.request, self.condition.stock
        if request.unit.start is not None:
            self.arriving.open_initial(request.unit)
        elif not self.arriving.open(request.unit, stock, request.arrival_room, request.arrival_former):
            return False
        if request.departure is None:
            return True
        return self.departing.open(request.departure, stock, request.departure_room, request.departure_former)

    def _meet_in_place(self) -> None:
        """The cheapest stop that both ends have: an immediate departure, or a stop of a host."""
        for front in self.arriving.fronts:
            if self.request.departure is None:
                for near in front.stands:
                    self._weigh(near, None)
                continue
            for other in self.departing.fronts:
                length = -other.time - front.time
                if other.group is front.group and 0 < length <= max(front.longest, other.longest):
                    for near in front.stands:
                        for far in other.stands:
                            if near.stop is far.stop:
                                self._weigh(near, far)

    def _weigh(self, near: Stand, far: Stand | None) -> None:
        front, services = near.front, self.request.services
        if services and near.stop.service != services:
            return
        leave = self.rules.horizon_end if far is None else -far.front.time
        cost, rate, ideal = near.cost, front.rate, front.ideal
        hold, longest = front.hold, front.longest
        if far is not None:
            cost, rate, ideal = cost + far.cost, max(rate, far.front.rate), ideal + far.front.ideal
            hold, longest = hold + far.front.hold, max(longest, far.front.longest)
        if self._rides_through(near, far):
            cost -= self.rules.disjunction_cost + (0.0 if far is None else self.rules.junction_cost)
            hold = 0
        cost += rate * abs(leave - front.time - ideal) + self.rng.uniform() * 1e-3
        if (
            cost >= self.budget
            or not hold + self.condition.stock.service_time(services) <= leave - front.time <= longest
        ):
            return
        stay = Stay(near.stop, self.request.unit, self.condition.stock)
        stay.size = front.size if far is None else max(front.size, far.front.size)
        stay.fix(1, front.time, front.side, front.rank, front.run)
        if far is None:
            stay.fix(-1, leave, 0, 0, None)
        else:
            stay.fix(-1, leave, far.front.side, far.front.rank, far.front.run)
        if near.stop.holds(stay.size) and self.schedule.track(near.stop).admits(stay):
            self.budget, self.near, self.far = cost, near, far

    def _rides_through(self, near: Stand, far: Stand | None) -> bool:
        """Whether the train would come and go with one host, and so need no coupling."""
        if near.front.run is None or self.request.services or (far is not None and far.front.run is None):
            return False
        for stay in near.front.run.after:
            if stay.out_run is (None if far is None else far.front.run):
                return True
        return False

    def _stay_to_end(self) -> bool:
        front = self._pick_front(self.arriving)
        parking = self._pick_parking(self.condition.stock.parkings(front.group, None), 0, FAR, True)
        if parking is None:
            return False
        end = self.rules.horizon_end
        self.forward.expect(None, 0, self.arriving.size, end, end, end)
        found = self.forward.park(front, self._pick_way(parking.ways_in, FAR), self.budget)
        return found is not None and self._book(found.stands[0], None, 0)

    def _meet_elsewhere(self, trial: int) -> bool:
        """One try, from one front of each end, by one choice of parking and ways."""
        near, far = self._pick_front(self.arriving), self._pick_front(self.departing)
        services = self.request.services
        self._clear_services()
        if near.cost + far.cost >= self.budget:
            return False
        services -= self._serve_at(near, services)
        services -= self._serve_at(far, services)
        if services == SERVICE_D + SERVICE_T:
            first = SERVICE_D if self.rng.chance(0.5) else SERVICE_T
            served = self._serve_on_the_way(near, far, first)
            if served is None:
                return False
            near, services = served, services - first
        if not services and self.rng.chance(self.settings.wait_in_place / (2 if trial else 1)):
            if self._can_wait_at(near) and (not self._can_wait_at(far) or self.rng.chance(0.5)):
                return self._meet_at_end(self.forward, near, self.backward, far)
            if self._can_wait_at(far):
                return self._meet_at_end(self.backward, far, self.forward, near)
        spare = self._time_between(near, far) - self.condition.stock.service_time(services)
        parkings = self.condition.stock.parkings(near.group, far.group)
        parking = self._pick_parking(parkings, services, spare, spare > self.settings.long_stay)
        if parking is None:
            return False
        way_in = self._pick_way(parking.ways_in, spare - parking.least)
        way_out = self._pick_way(parking.ways_out, spare - parking.least)
        if self.rng.chance(0.5):
            return self._meet(self.forward, near, way_in, self.backward, far, way_out, services)
        return self._meet(self.backward, far, way_out, self.forward, near, way_in, services)

    def _time_between(self, near: Front, far: Front) -> int:
        return max(-FAR, -self.backward.first_exit(far, None) - self.forward.first_exit(near, None))

    def _can_wait_at(self, front: Front) -> bool:
        return not front.group.platform and front.hold < FAR // 4

    def _serve_at(self, front: Front, services: int) -> int:
        """Mostly, do one of the services where the train already stands. Returns which."""
        stand = front.stands[0]
        if stand.stop.service & services and len(front.stands) == 1 and self.rng.chance(self.settings.serve_in_place):
            front.service = stand.stop.service
        return front.service

    def _serve_on_the_way(self, near: Front, far: Front, service: int) -> Front | None:
        """A front in a facility, for the first of two services."""
        stock = self.condition.stock
        spare = self._time_between(near, far) - stock.time_d - stock.time_t
        parking = self._pick_parking(stock.parkings(near.group, far.group), service, spare, False)
        if parking is None:
            return None
        onward = self._pick_way(parking.ways_out, FAR).last.reverse
        latest = -far.time - stock.service_time(SERVICE_D + SERVICE_T - service)
        self.forward.expect(onward, service, self.arriving.size, near.time, latest, latest)
        return self.forward.park(near, self._pick_way(parking.ways_in, spare - parking.least), self.budget - far.cost)

    def _meet_at_end(self, first: Sweep, front: Front, second: Sweep, other: Front) -> bool:
        """The train waits on the stop of `front`, and the other half comes all the way."""
        ways = self.condition.stock.ways(other.group, front.group)
        if not ways:
            return False
        way = ways[0]
        spare = max(-FAR, -first.first_exit(front, None) - second.first_exit(other, None)) - way.least
        return spare >= 0 and self._meet(first, front, None, second, other, self._pick_way(ways, spare), 0)

    def _meet(
        self, first: Sweep, front: Front, way: Way | None, second: Sweep, other: Front, other_way: Way, service: int
    ) -> bool:
        """Park one half where it can wait for the other, then bring the other there."""
        soonest = second.first_exit(other, other_way.corridors[0]) + other_way.least
        ideal = max(soonest, other.time + other.ideal + other_way.least)
        patience = (
            min(other.longest, other.ideal + self.settings.dwell_reach) if other.group.platform else other.longest
        )
        last = min(FAR, other.time + patience + other_way.least + self.settings.transit_wait)
        size = max(self.arriving.size, self.departing.size)
        first.expect(other_way.last.reverse, service, size, -last, -ideal, -soonest)
        budget = self.budget - self.request.move_price * (other_way.moves + (0 if way is None else way.moves))
        parked = first.remain(front) if way is None else first.park(front, way, budget - other.cost)
        if parked is None:
            return False
        found = second.meet(other, other_way, parked, budget - parked.cost)
        if found is None:
            return False
        met = found.stands[0]
        stand = parked.cheapest(met.stop.bit, self.rng)
        return self._book(stand, met, 0) if first.sign > 0 else self._book(met, stand, 0)

    def _pick_front(self, end: End) -> Front:
        """At random, preferring the stops where a train can wait."""
        front = end.fronts[self.rng.below(len(end.fronts))]
        for _ in range(3):
            if len(end.fronts) > 1 and not self._can_wait_at(front):
                front = end.fronts[self.rng.below(len(end.fronts))]
        return front

    def _pick_parking(self, parkings: list[Parking], service: int, spare: int, long_stay: bool) -> Parking | None:
        """At random among those in time. Near ones are likelier for a short stay, and large ones always."""
        chosen, total = None, 0.0
        nearness = 1.0
        for parking in parkings:
            if parking.least > spare:
                break
            if parking.group.serving[service] and not (parking.group.platform and long_stay):
                weight = nearness * parking.group.room
                nearness *= self.settings.nearness_long if long_stay else self.settings.nearness_short
                total += weight
                if self.rng.uniform() * total <= weight:
                    chosen = parking
        return chosen

    def _pick_way(self, ways: list[Way], spare: int) -> Way:
        """The shortest, or now and then the next that takes at most `spare` seconds more."""
        shortest = chosen = ways[0]
        for index in range(1, len(ways)):
            way = ways[index]
            if way.least - shortest.least > spare or not self.rng.chance(self.settings.other_way):
                break
            chosen = way
        return chosen

    def _book(self, near: Stand, far: Stand | None, service: int) -> bool:
        """Join the halves. `service` is done where they meet, if their fronts do not say where."""
        stay = Stay(near.stop, self.request.unit, self.condition.stock)
        stays = [stay]
        if service:
            self._clear_services()
            stay.serve(service, 0)
        self.arriving.trace(near, stay, stays)
        stays.reverse()
        if far is None:
            stay.fix(-1, self.rules.horizon_end, 0, 0, None)
        else:
            self.departing.trace(far, stay, stays)
        for stay in stays:
            if stay.service:
                stay.serve(stay.service, self._pick_day(stay))
        return self.schedule.admit(Route(self.request.unit, self.condition, self.request.departure, stays))

    def _clear_services(self) -> None:
        for front in self.arriving.fronts:
            front.service = 0
        for front in self.departing.fronts:
            front.service = 0

    def _pick_day(self, stay: Stay) -> int:
        """The day with the most slots left on which its maintenance can begin."""
        best = stay.enter // DAY
        most: int = self.schedule.slots[best]
        for day in range(best + 1, max(0, stay.exit - stay.service_time - 1) // DAY + 1):
            left: int = self.schedule.slots[day]
            if left > most:
                best, most = day, left
        return best
