"""Recreate: give trains to the departures that a ruin opened, and follow the changes down the links."""

from gare.solver.data.constants import FOREVER, IMPOSSIBLE
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.router.request import RouterRequest
from gare.solver.router.router import Router
from gare.solver.search.estimates import Estimates
from gare.solver.search.partners import Partners
from gare.solver.search.placing import Placing
from gare.solver.search.room import Room
from gare.solver.settings import Settings

MOST_RELINKS = 64  # in one step
REFUSALS = 3  # of room to stand, after which a failed attempt is taken to have lacked it
LONGEST_OVERSTAY = 10  # doublings of a minute that are drawn from, beside none and for ever


class Allowance:
    """What the router may do to get a train through. See `RouterRequest`."""

    def __init__(self, moving_weight: float, overstay: int, hold: int, clears_platforms: bool) -> None:
        self.moving_weight = moving_weight
        self.overstay = overstay
        self.hold = hold  # of its departure, at least, if it cannot be routed without
        self.clears_platforms = clears_platforms


class Repair:
    def __init__(self, estimates: Estimates, settings: Settings) -> None:
        self.estimates = estimates
        self.draft = self.estimates.draft
        self.schedule = self.estimates.schedule
        self.ledger = self.schedule.ledger
        self.objective = self.schedule.objective
        self.parameters = self.estimates.parameters
        self.guide = self.estimates.guide
        self.rng = self.schedule.rng
        self.settings = settings.repair
        self.calls = self.schedule.problem.calls
        self.router = Router(self.schedule, settings.router)
        self.partners = Partners(estimates, settings.repair)
        self.room = Room(self.draft, settings.repair.most_displaced)
        self.placing = Placing(self.draft, settings)
        self.request = RouterRequest()
        self.keep_half = 0.0  # the chance of offering a call's former itinerary to the router; a caller may raise it
        self.given: Allowance | None = None  # by a caller; otherwise each attempt draws its own

    def run(self) -> bool:
        """Returns whether the result is whole and its guided cost under the limit. It gives up once it cannot be."""
        draft = self.draft
        for index in range(len(draft.planned_units)):
            unit, departure = draft.planned_units[index], draft.planned_departures[index]
            if not (self._force(unit, departure) if draft.forcings and not index else self._insert(unit, departure)):
                return False
        if draft.seed is not None and not self._plant(draft.seed):
            return False
        for _ in range(MOST_RELINKS):
            if not self._refill():
                return False
            if not self.schedule.stale:
                return self.guide.cost() < draft.limit
            self._relink()
        return False

    def _plant(self, seed: Call) -> bool:
        return self._assign(seed, self.draft.steal) or (seed.sign > 0 and self._pair(seed, None))

    def _pair(self, call: Call, partner: Call | None) -> bool:
        unit = call if call.sign > 0 else partner
        departure = partner if call.sign > 0 else call
        return self._insert(unit, departure)  # type: ignore[arg-type]

    def _refill(self) -> bool:
        draft = self.draft
        while draft.wanted or draft.spare:
            if self._leeway(None, None) < 0:
                return False
            if draft.wanted:
                departure = self._next_departure()
                if self.ledger.itinerary_of(departure) is not None or self._as_before(departure):
                    continue
                if draft.insists:
                    return False
                if not self._assign(departure, False):
                    if len(draft.removed) < self.settings.chain and self.rng.chance(0.5):
                        self._assign(departure, True)
            else:
                unit = draft.spare.pop()
                if self.ledger.itinerary_of(unit) is not None or self._as_before(unit):
                    continue
                if draft.insists:
                    return False
                if not self._assign(unit, False):
                    self._insert(unit, None)
        return True

    def _leeway(self, unit: Unit | None, departure: DepartureCall | None) -> float:
        """What the step may still spend on this pair, were all that is waiting to be covered."""
        units = departures = 0
        gain = self.draft.credit
        if unit is not None:
            units, gain = 1, gain + self.objective.further_stake(unit)
        if departure is not None:
            departures, gain = 1, gain + self.objective.reuse.at_stake(departure)
        for wanted in self.draft.wanted:
            if wanted is not departure and self.ledger.itinerary_of(wanted) is None:
                departures, gain = departures + 1, gain + self.objective.reuse.at_stake(wanted)
        for spare in self.draft.spare:
            if spare is not unit and self.ledger.itinerary_of(spare) is None:
                units, gain = units + 1, gain + self.objective.further_stake(spare)
        gain += (departures + max(departures, units)) * self.objective.uncovered.price
        return self.draft.limit - self.guide.cost() + gain

    def is_open(self, call: Call) -> bool:
        """A quick test: whether the call has an itinerary, or its sequence leads to a platform."""
        if self.ledger.itinerary_of(call) is not None:
            return True
        return not self.draft.hopeless[call.index] and self.router.is_reachable(call)

    def _as_before(self, call: Call) -> bool:
        """If the ruin asks for it, give a call the partner that it had, and if it can the same itinerary."""
        former = self.draft.former(call) if self.draft.keeps_pairs else None
        if former is None or self.ledger.itinerary_of(former.unit) is not None:
            return False
        if call.sign > 0 and former.departure is not None:
            return False  # that was tried from the departure
        if self.draft.restores and former.condition.equals(self.ledger.condition(former.unit)):
            if self.schedule.admit(former):
                return True
        if self._insert(former.unit, former.departure):
            return True
        return self.draft.forcings > 0 and self._force(former.unit, former.departure)

    def _force(self, unit: Unit, departure: DepartureCall | None) -> bool:
        """Route a pair that has no itinerary at the expense of others, but not of one that was forced before it."""
        self.draft.forcings -= 1
        request = self.request
        is_placed = self.ledger.is_alone(unit) and (departure is None or self.ledger.is_alone(departure))
        is_placed = is_placed and self.placing.make_way(unit, departure, self._leeway(unit, departure), request)
        for earlier in self.draft.forced:
            is_placed &= self.ledger.itinerary_of(earlier) is not None
        is_placed = is_placed and self._insert(unit, departure)
        request.platform, request.arrival_hold, request.departure_hold = None, 0, 0
        if is_placed:
            self.draft.forced.append(unit)
        return is_placed

    def _next_departure(self) -> DepartureCall:
        """Joints first, and one that is begun before any other; the rest at random."""
        wanted = self.draft.wanted
        at = self.rng.below(len(wanted))
        for index in range(len(wanted)):
            departure = wanted[index]
            if departure.mates and self.ledger.host(departure) is not None:
                return wanted.pop(index)
            if departure.mates:
                at = index
        return wanted.pop(at)

    def _assign(self, call: Call, steal: bool) -> bool:
        """Route a call with the best-looking partner that can be routed."""
        if not self.is_open(call):
            return False
        if isinstance(call, DepartureCall):
            self.partners.list_units(call, steal, self._leeway(None, call))
        elif isinstance(call, Unit):
            self.partners.list_departures(call, steal, self._leeway(call, None))
        tries = self.settings.candidates
        for rank in range(self.partners.count):
            partner = self.calls[self.partners.indices[rank]]
            if tries and self.is_open(partner):
                tries -= 1
                bonus = self._drift_bonus(call, partner)
                self.draft.limit += bonus
                if self._pair(call, partner):
                    return True
                self.draft.limit -= bonus
        return False

    def _drift_bonus(self, call: Call, partner: Call) -> float:
        victim = self.ledger.itinerary_of(partner)
        if call.sign > 0 or victim is None or victim.departure is None or not self.draft.drifts:
            return 0.0
        return self.guide.drift_bonus(victim.end - call.time)

    def _insert(self, unit: Unit, departure: DepartureCall | None) -> bool:
        """Route this pair, in place of any itinerary that either has."""
        schedule, draft = self.schedule, self.draft
        mark, stale, removed = schedule.mark(), len(schedule.stale), len(draft.removed)
        if self._free(unit) and (departure is None or self._free(departure)) and self._route(unit, departure):
            draft.invite_mates(unit)
            if departure is not None:
                draft.invite_mates(departure)
            return True
        schedule.undo(mark)
        draft.put_back(removed)
        while len(schedule.stale) > stale:
            schedule.stale.pop()
        return False

    def _free(self, call: Call) -> bool:
        itinerary = self.ledger.itinerary_of(call)
        return itinerary is None or self.draft.take(itinerary)

    def _route(self, unit: Unit, departure: DepartureCall | None) -> bool:
        request, settings, guide = self.request, self.settings, self.guide
        if self.estimates.estimate(unit, departure) >= IMPOSSIBLE:
            return False
        request.unit, request.departure, request.services = unit, departure, self.estimates.services
        condition = self.ledger.condition(unit)
        leeway = self._leeway(unit, departure) - self.estimates.service_cost(
            request.services, condition.dbm, condition.tbm
        )
        if not self.schedule.suggestions.allows(unit, departure, request.services):
            leeway -= guide.suggestion_price
        if leeway <= 0:
            return False
        request.budget = leeway
        request.content = guide.shunt_price + settings.usual_crossings * guide.crossing_price
        request.enough = settings.enough * guide.small_cost + settings.usual_crossings * guide.crossing_price
        request.crossing_price, request.move_price = guide.crossing_price, self.objective.shunting.price
        shunting = request.move_price * (1 if departure is None or unit.start is not None else 2)
        request.content, request.enough = request.content + shunting, request.enough + shunting
        roomy = self.rng.chance(settings.keep_room)
        request.arrival_room = self._mates_load(unit, unit) if roomy else 0
        request.departure_room = self._mates_load(departure, unit) if roomy and departure is not None else 0
        request.arrival_former = self._half_to_keep(unit)
        request.departure_former = None if departure is None else self._half_to_keep(departure)
        request.trials, request.patience = settings.trials, settings.patience
        if self.keep_half:
            self._allow(unit)
        if self.router.route(request) or (self._free_room(unit, departure) and self.router.route(request)):
            return True
        return departure is not None and departure.max_hold > self.parameters.max_hold and self._route_later(departure)

    def _allow(self, unit: Unit) -> None:
        """In mid-day: how much the announced platforms weigh, and how long a train that is caught may stay."""
        request, given = self.request, self.given
        if unit.caught_in >= 0 and self.schedule.start.state(unit).stands_ready():
            if request.departure is not None and (given is not None or self.rng.chance(self.keep_half)):
                request.content = IMPOSSIBLE  # it waits there if it can
        request.clears_platforms = given is not None and given.clears_platforms
        if given is not None:
            request.moving_weight, request.overstay = given.moving_weight, given.overstay
            return
        request.moving_weight = self.rng.chance(self.keep_half)
        draw = self.rng.below(LONGEST_OVERSTAY + 4) if unit.caught_in >= 0 else 0
        request.overstay = 0 if draw < 3 else FOREVER if draw == 3 else 60 << (draw - 4)

    def _route_later(self, departure: DepartureCall) -> bool:
        """The router holds a departure until its way out is free, but not until its train can be at the platform."""
        request, former = self.request, self.draft.former(departure)
        if self.given is not None:
            hold = self.given.hold
        else:
            hold = 0 if former is None else int(former.hold_at(departure) * (0.5 + 0.6 * self.rng.uniform()))
        if hold <= request.departure_hold:
            return False
        asked, request.departure_hold = request.departure_hold, hold
        is_routed = self.router.route(request)
        request.departure_hold = asked
        return is_routed

    def _free_room(self, unit: Unit, departure: DepartureCall | None) -> bool:
        """Displace other trains, if it was room to stand that the last attempt lacked."""
        refusals, settings = self.router.failures.refusals, self.settings
        if len(refusals) < min(REFUSALS, self.router.failures.instants + 1):  # a small site has few to refuse
            return False
        if self.draft.is_first_plan or len(self.draft.removed) >= settings.chain:
            return False
        to_end = max(1, self.parameters.horizon_end - unit.time)
        if not self.rng.chance(settings.displace_within / to_end if departure is None else settings.may_displace):
            return False
        return self.room.free_one(refusals[max(0, len(refusals) - REFUSALS) :])

    def _half_to_keep(self, call: Call) -> Itinerary | None:
        return self.draft.former(call) if self.rng.chance(self.keep_half) else None

    def _mates_load(self, call: Call, unit: Unit) -> int:
        """The load of a joint's other members, taking them to be like this unit."""
        return len(call.mates) * self.ledger.condition(unit).stock.load

    def _relink(self) -> None:
        """Bring the earliest stale unit up to date. If its itinerary then fails, it is left to be routed again."""
        stale = self.schedule.stale
        at = 0
        for index in range(len(stale)):
            unit, earliest = stale[index], stale[at]
            if unit.index < earliest.index:
                at = index
        unit = stale.pop(at)
        itinerary = self.ledger.itinerary_of(unit)
        if itinerary is None or itinerary.condition.equals(self.ledger.condition(unit)):
            return
        if not self.schedule.refit(itinerary, self.estimates.services_to_keep(itinerary)):
            self.draft.credit = max(0.0, self.draft.credit)
            self.draft.note(itinerary)
