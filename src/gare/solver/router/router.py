"""The search's router: one train, from its arrival and from its departure, until the two halves meet on a stop."""

from gare.solver.costs.dwell import cost_off_ideal, seconds_within
from gare.solver.data.constants import FAR, FOREVER, SERVICE_D, SERVICE_T
from gare.solver.data.itinerary import Itinerary, Stay
from gare.solver.data.network import Parking, Stop, Way
from gare.solver.data.traffic import Call, Condition
from gare.solver.ledger.convoys import goes_through
from gare.solver.router.failures import FailureCache
from gare.solver.router.half import Half
from gare.solver.router.held_turn import HeldTurn
from gare.solver.router.open_stay import OpenStay, StayPool
from gare.solver.router.request import RouterRequest
from gare.solver.router.way_search import WaySearch
from gare.solver.schedule.schedule import Schedule
from gare.solver.settings import RouterSettings

MOST_PARKINGS = 256  # that are drawn from, the nearest


class Router:
    """`early` is always a stay of the arrival's half, and `late` one of the departure's."""

    request: RouterRequest
    condition: Condition

    def __init__(self, schedule: Schedule, settings: RouterSettings) -> None:
        self.schedule = schedule
        self.ledger = schedule.ledger
        self.parameters = schedule.parameters
        self.rng = schedule.rng
        self.settings = settings
        self.pool = StayPool()
        self.arriving = Half(schedule, self.pool, settings, 1)
        self.departing = Half(schedule, self.pool, settings, -1)
        self.held_turn = HeldTurn(self.arriving, self.departing)
        self.failures = FailureCache(len(schedule.problem.graph.groups))
        self.forward = WaySearch(self.arriving, self.failures)
        self.backward = WaySearch(self.departing, self.failures)
        self.attempts = 0
        self.odds = [0.0] * MOST_PARKINGS  # by parking: its weight and those of the nearer ones
        self.budget = 0.0  # it falls to the cost of the best meeting so far
        self.spent = 0.0  # by the present trial, on coupling and crossings
        self.tried = 0  # a bit for each choice of this attempt, by its hash
        # That meeting:
        self.early: OpenStay | None = None
        self.late: OpenStay | None = None
        self.stop: Stop | None = None
        self.service = 0

    def is_reachable(self, call: Call) -> bool:
        return self.arriving.is_reachable(call) if call.sign > 0 else self.departing.is_reachable(call)

    def route(self, request: RouterRequest) -> bool:
        """Find an itinerary and book it."""
        self.attempts += 1
        self.request, self.condition = request, self.ledger.condition(request.unit)
        self.pool.used = self.tried = 0
        self.failures.clear()
        if not self.arriving.open(request, request.unit, self.condition.stock):
            return False
        if request.departure is not None and not self.departing.open(request, request.departure, self.condition.stock):
            return False
        self.budget, self.early = request.budget, None
        self._meet_in_place()
        if not self.condition.stock.can_shunt:
            return self._book_best()
        if self.early is not None and self.budget < request.content:
            if self._book_best():
                return True
            self.budget, self.early = request.budget, None
        self.arriving.add_held_stays()
        self.forward.prepare()
        if request.departure is not None:
            self.departing.add_held_stays()
            self.backward.prepare()
        for _ in range(request.trials):
            if self._stay_to_end() if request.departure is None else self._meet_elsewhere():
                return True
            if self.failures.instants >= request.patience:
                break
        return self._book_best()

    def _meet_in_place(self) -> None:
        """The cheapest stop that both halves have: an immediate departure, or a stop of a host or of its former way."""
        for early in self.arriving.stays:
            if self.request.departure is None:
                if early.group.platform and self.request.clears_platforms:
                    continue
                if early.if_held:
                    self._weigh_held(early, None)
                else:
                    self._weigh(early, None)
                continue
            for late in self.departing.stays:
                if late.group is early.group and (early.if_held or late.if_held):
                    self._weigh_held(early, late)
                elif late.group is early.group and 0 < -late.time - early.time <= early.longest_with(late):
                    self._weigh(early, late)

    def _weigh_held(self, early: OpenStay, late: OpenStay | None) -> None:
        if self._services_left(early, late):
            return
        turn, onward = self.held_turn, None if late is None else late.move
        coupling = self.schedule.objective.coupling.of_stay(early.move, onward, 0)
        if turn.find(early, late, coupling, early.hold + (0 if late is None else late.hold), self.budget):
            self.budget, self.stop, self.service = turn.cost, turn.stop, 0
            self.early = self.arriving.held(early, turn.come, turn.stop.bit)
            self.late = None if late is None else self.departing.held(late, turn.go, turn.stop.bit)

    def _weigh(self, early: OpenStay, late: OpenStay | None) -> None:
        service = self._services_left(early, late)
        if not 0 <= service <= SERVICE_T:
            return
        members: int = early.group.serving[service]
        members &= early.members
        leave, onward = self.parameters.horizon_end, None
        cost, rate, ideal, hold, longest = early.cost, early.rate, early.ideal, early.hold, early.longest
        long_rate = early.long_rate
        if late is not None:
            members, leave, onward = members & late.members, -late.time, late.move
            cost, rate, ideal = cost + late.cost, max(rate, late.rate), ideal + late.ideal
            hold, longest, long_rate = hold + late.hold, early.longest_with(late), max(long_rate, late.long_rate)
        if goes_through(early.move, onward, service) or (onward is not None and onward is early.coupled_move):
            hold = 0
        cost += self.schedule.objective.coupling.of_stay(early.move, onward, service)
        cost += cost_off_ideal(rate, long_rate, leave - early.time - ideal) + self.rng.uniform() * 1e-3
        if not hold + self.condition.stock.service_time(service) <= leave - early.time <= longest:
            return
        while members and cost < self.budget:
            stop = early.group.stops[self.rng.member(members)]
            members &= ~stop.bit
            total = cost if early.preferred & stop.bit else cost + early.surcharge
            total += 0.0 if late is None or late.preferred & stop.bit else late.surcharge
            if total < self.budget and self._can_share(early, late, stop):
                self.budget, self.early, self.late, self.stop, self.service = total, early, late, stop, service

    def _can_share(self, early: OpenStay, late: OpenStay | None, stop: Stop) -> bool:
        stay = self.arriving.try_stay(early, self.parameters.horizon_end, 0)
        if late is not None:
            stay.load = max(early.load, late.load)
            stay.fix(-1, -late.time, late.side, late.rank, late.move)
        return self.ledger.track(stop).admits(stay)

    def _services_left(self, early: OpenStay, late: OpenStay | None) -> int:
        """-1 if the two halves have had the same one."""
        if late is None:
            return 0
        return -1 if early.served & late.served else self.request.services & ~(early.served | late.served)

    def _offer(self, early: OpenStay, late: OpenStay | None, stop: Stop, service: int, cost: float) -> bool:
        """Book what a trial has found if that is cheap enough. Otherwise the trials go on, and must beat it."""
        if cost < self.request.enough:
            return self._book(early, late, stop, service)
        self.failures.instants = 0
        self.budget, self.early, self.late, self.stop, self.service = cost, early, late, stop, service
        return False

    def _book_best(self) -> bool:
        if self.early is None or self.stop is None:
            return False
        return self._book(self.early, self.late, self.stop, self.service)

    def _stay_to_end(self) -> bool:
        early = self._pick_stay(self.arriving, FAR)
        if early is not None and self.arriving.resumes:
            early = self._step_aside(early, self.arriving.resumption.reopening())
        if early is None:
            return False
        parking = self._pick_wait(early, None, 0, FAR)
        if parking is None:
            return False
        end, way = self.parameters.horizon_end, self._pick_way(parking.ways_in, FAR)
        self.forward.expect(None, 0, self.arriving.load, end, end, end)
        cost = self.request.price_of(way) + self.arriving.parting_cost(early)
        found = self.forward.park(early, way, self.budget - cost)
        return found is not None and self._offer(found, None, self.forward.stop, 0, cost + found.cost)

    def _step_aside(self, here: OpenStay, until: int) -> OpenStay | None:
        """Now and then, a stay in which a train waits for its stop to open again, before it parks for good."""
        if until <= here.time + here.hold or self.rng.chance(0.5):
            return here
        parking = self._pick_parking(self.condition.stock.parkings(here.group, here.group, 1), 0, FAR, True)
        if parking is None:
            return None
        onward = self._pick_way(parking.ways_out, FAR).last.reverse
        self.forward.expect(onward, 0, self.arriving.load, until, until, until + self.settings.parking_stay)
        aside = self.forward.park(here, self._pick_way(parking.ways_in, FAR), self.budget)
        if aside is not None:
            aside.hold = max(0, until - aside.time)
        return aside

    def _meet_elsewhere(self) -> bool:
        """One trial: from one stay of each half, by one choice of parking and ways."""
        if self.rng.chance(0.5):
            early = self._pick_stay(self.arriving, self.departing.time)
            late = None if early is None else self._pick_stay(self.departing, -early.time)
        else:
            late = self._pick_stay(self.departing, -self.arriving.time)
            early = None if late is None else self._pick_stay(self.arriving, -late.time)
        if early is None or late is None:
            return False
        self.spent = self.arriving.parting_cost(early) + self.departing.parting_cost(late)
        services = self._services_left(early, late)
        if early.cost + late.cost + self.spent >= self.budget or services < 0:
            return False
        services -= self._serve_at(early, services)
        services -= self._serve_at(late, services)
        is_served = False
        if services == SERVICE_D + SERVICE_T or (services and self._has_time_to_park(early, late, services)):
            service = services if services <= SERVICE_T else SERVICE_D + self.rng.below(2)
            services, is_served = services - service, True
            if self.rng.chance(0.5):
                early = self._serve_on_the_way(self.forward, early, late, service, services)
            else:
                late = self._serve_on_the_way(self.backward, late, early, service, services)
        if early is None or late is None:
            return False
        if not services and not is_served and self.rng.chance(self.settings.in_place):
            if self._can_wait_at(early) and (not self._can_wait_at(late) or self.rng.chance(0.5)):
                return self._meet_at(self.forward, early, self.backward, late)
            if self._can_wait_at(late):
                return self._meet_at(self.backward, late, self.forward, early)
        spare = self._time_between(early, late) - self.condition.stock.service_time(services)
        parking = self._pick_wait(early, late, services, spare)
        if parking is None:
            return False
        way_in = self._pick_way(parking.ways_in, spare - parking.least)
        way_out = self._pick_way(parking.ways_out, spare - parking.least)
        if self.rng.chance(0.5):
            return self._meet(self.forward, early, way_in, self.backward, late, way_out, services)
        return self._meet(self.backward, late, way_out, self.forward, early, way_in, services)

    def _time_between(self, early: OpenStay, late: OpenStay) -> int:
        return -self.backward.ready_at(late) - self.forward.ready_at(early)

    def _can_wait_at(self, here: OpenStay) -> bool:
        return not here.group.platform and here.hold < FOREVER

    def _serve_at(self, here: OpenStay, services: int) -> int:
        """Mostly, do one of the services where the train already stands. Returns which."""
        here.service = 0
        if services and not here.members & (here.members - 1) and self.rng.chance(self.settings.in_place):
            stop = here.group.stops[self.rng.member(here.members)]
            here.service = stop.service & services
        return here.service

    def _has_time_to_park(self, early: OpenStay, late: OpenStay, service: int) -> bool:
        """Whether to have the train wait elsewhere than in the facility."""
        spare = self._time_between(early, late) - self.condition.stock.service_time(service)
        return spare > self.settings.parking_stay and self.rng.chance(self.settings.serve_apart)

    def _serve_on_the_way(
        self, search: WaySearch, here: OpenStay, other: OpenStay, service: int, more: int
    ) -> OpenStay | None:
        """A stay in a facility, from which a half goes on. Time is left for `more` services."""
        stock = self.condition.stock
        latest = -other.time - stock.service_time(more)
        spare = latest - here.time - stock.service_time(service)
        parking = self._pick_parking(stock.parkings(here.group, other.group, search.sign), service, spare, False)
        if parking is None:
            return None
        onward = self._pick_way(parking.ways_out, FAR).last.reverse
        way = self._pick_way(parking.ways_in, spare - parking.least)
        done = here.time + here.ideal + way.least + stock.service_time(service)
        search.expect(onward, service, search.half.load, here.time, done, latest)
        self.spent += self.request.price_of(way)
        shortest = parking.ways_out[0]
        budget = self.budget - self.spent - other.cost - self.request.price_of(shortest)
        return search.park(here, way, budget) if search.least_cost(here, way) < budget else None

    def _meet_at(self, first: WaySearch, here: OpenStay, second: WaySearch, other: OpenStay) -> bool:
        """The train waits on the stop of `here`, and the other half comes all the way."""
        ways = self.condition.stock.ways(other.group, here.group, second.sign)
        if not ways:
            return False
        way = ways[0]
        spare = -first.ready_at(here) - second.ready_at(other) - way.least
        return spare >= 0 and self._meet(first, here, None, second, other, self._pick_way(ways, spare), 0)

    def _meet(
        self,
        first: WaySearch,
        here: OpenStay,
        way: Way | None,
        second: WaySearch,
        other: OpenStay,
        other_way: Way,
        service: int,
    ) -> bool:
        """Park one half where it can wait for the other, then bring the other there."""
        self.spent += self.request.crossing_price * (other_way.crossings + (0 if way is None else way.crossings))
        self.spent += self.request.move_price * (other_way.moves + (0 if way is None else way.moves))
        budget = self.budget - self.spent
        if here.cost + other.cost >= budget or self._was_tried(here, way, other, other_way):
            return False
        ours, theirs = here.cost if way is None else first.least_cost(here, way), second.least_cost(other, other_way)
        if ours + theirs >= budget:
            return False
        soonest = other.time + second.least_stay(other, other_way.corridors[0]) + other_way.least
        ideal = max(soonest, other.time + other.ideal + other_way.least)
        last = other.time + other.longest + other_way.least
        if other.rate > 0:
            reach = int(min(self.settings.parking_stay, seconds_within(other.rate, budget - ours - other.cost)))
            last = min(last, ideal + reach)
            soonest = max(soonest, other.time + other.ideal + other_way.least - reach)
        last += (len(other_way.corridors) - 1) * self.settings.transit_wait
        onward = other_way.last.reverse
        first.expect(onward, service, max(self.arriving.load, self.departing.load), -last, -ideal, -soonest)
        if way is None:
            parked = here if first.can_remain(here) else None
        else:
            parked = first.park(here, way, budget - theirs)
        if parked is None:
            return False
        met = second.meet(other, other_way, parked, first.least_stay(parked, onward), budget - parked.cost)
        if met is None:
            return False
        early, late = (parked, met) if first.sign > 0 else (met, parked)
        return self._offer(early, late, second.stop, parked.service, self.spent + parked.cost + met.cost)

    def _was_tried(self, here: OpenStay, way: Way | None, other: OpenStay, other_way: Way) -> bool:
        """A trial differs little from another with the same choices. A hash stands for them."""
        choices = here.time + 3 * here.service
        choices += 5 * other.time + 7 * other_way.least + 11 * other_way.last.index + 17 * other.service
        if way is not None:
            choices += 13 * way.last.index + 19 * way.least
        bit = 1
        bit <<= abs(choices) % 61
        tried = self.tried & bit != 0
        self.tried |= bit
        return tried

    def _pick_stay(self, half: Half, before: int) -> OpenStay | None:
        """At random by appeal, among those that begin before this instant."""
        chosen, total = None, 0.0
        for stay in half.stays:
            if stay.time < before and stay.appeal > 0:
                total += stay.appeal
                if chosen is None or self.rng.uniform() * total <= stay.appeal:
                    chosen = stay
        return chosen

    def _pick_wait(self, early: OpenStay, late: OpenStay | None, service: int, spare: int) -> Parking | None:
        """A parking between two halves, or to the end. One that has refused a part of that wait is passed over."""
        parkings = self.condition.stock.parkings(early.group, None if late is None else late.group, 1)
        end = FAR if late is None else -self.backward.ready_at(late)
        is_long = spare > self.settings.long_stay
        return self._pick_unrefused(parkings, service, spare, is_long, self.forward.ready_at(early), end)

    def _pick_parking(self, parkings: list[Parking], service: int, spare: int, long_stay: bool) -> Parking | None:
        """For a stay that has no sure span, so that no refusal speaks against any."""
        return self._pick_unrefused(parkings, service, spare, long_stay, 0, 0)

    def _pick_unrefused(
        self, parkings: list[Parking], service: int, spare: int, long_stay: bool, start: int, end: int
    ) -> Parking | None:
        """At random among those in time. Near ones are likelier for a short stay, and large ones always.

        The train is sure to wait there from `start` to `end`.
        """
        count, total, nearness = 0, 0.0, 1.0
        factor = 1 / self.settings.nearness if long_stay else self.settings.nearness
        for parking in parkings:
            if parking.least > spare or count == MOST_PARKINGS:
                break
            suits = parking.services >> service & 1 and not (parking.is_platform and long_stay)
            if suits and not self.failures.has_refused(parking.group, service, start, end):
                total += nearness * parking.room
                nearness *= factor
            self.odds[count] = total
            count += 1
        if total == 0:
            return None
        draw, chosen = self.rng.uniform() * total, 0
        for at in range(count):
            chosen += self.odds[at] < draw
        return parkings[chosen]

    def _pick_way(self, ways: list[Way], spare: int) -> Way:
        """The shortest, or now and then the next that takes at most `spare` seconds more."""
        shortest = chosen = ways[0]
        for index in range(1, len(ways)):
            way = ways[index]
            if way.least - shortest.least > spare or not self.rng.chance(self.settings.other_way):
                break
            chosen = way
        return chosen

    def _book(self, early: OpenStay, late: OpenStay | None, stop: Stop, service: int) -> bool:
        """Join the halves on this stop, where the train has `service`."""
        stay = Stay(stop, self.request.unit, self.condition.stock)
        stay.serve(service, 0)
        stays = [stay]
        self.arriving.trace(early, stay, stays)
        stays.reverse()
        if late is None:
            stay.fix(-1, self.parameters.horizon_end, 0, 0, None)
        else:
            self.departing.trace(late, stay, stays)
        for stay in stays:
            if stay.service:
                stay.serve(stay.service, self._pick_day(stay))
        if self.arriving.resumes:
            self.arriving.resumption.add_past(stays, self.request.arrival_former)
        return self.schedule.admit(Itinerary(self.request.unit, self.condition, self.request.departure, stays))

    def _pick_day(self, stay: Stay) -> int:
        earliest = max(stay.enter, self.request.unit.moves_from)
        return self.ledger.roomiest_day(self.ledger.slots, earliest, stay.exit - stay.service_time - 1)
