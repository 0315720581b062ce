"""Take out the turnarounds of a stretch of the day on some of the platforms, and put them back by a beam search."""

from math import exp, inf, log
from operator import attrgetter

from gare.solver.data.constants import IMPOSSIBLE
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.network import Stop
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.search.estimates import Estimates
from gare.solver.search.platforming.beam import MOST_CALLS, CallBeam
from gare.solver.search.platforming.options import CallOptions
from gare.solver.search.platforming.turn import NOISE, PlatformTurn
from gare.solver.settings import PlatformingSettings

WORK_A_STEP = 4000  # of the beam, in the time that a step of the search takes
WORK_A_TURN = 5000  # to list its options
FEWEST_PLATFORMS = 6


class Stretch:
    """It needs the routes of a table: any gate reaching any other would give a call too many options."""

    def __init__(self, estimates: Estimates, settings: PlatformingSettings) -> None:
        self.estimates = estimates
        self.settings = settings
        self.draft = self.estimates.draft
        self.schedule = self.estimates.schedule
        self.ledger = self.schedule.ledger
        self.rng = self.schedule.rng
        problem = self.schedule.problem
        self.units = problem.units
        self.platforms = [stop for stop in problem.graph.stops.values() if stop.group.platform]
        corridors = [corridor for call in problem.calls for corridor in call.approaches]
        reaches = [step.headway + 2 * corridor.duration for corridor in set(corridors) for step in corridor.steps]
        self.near = problem.parameters.max_hold + max(reaches, default=0)
        self.beam = CallBeam(self.ledger.conflicts, self.rng)
        self.credit = 0.0  # of work
        self.until = inf  # on the monotonic clock: when a beam is given up

    def is_due(self, steps: int) -> bool:
        """After so many more steps of the search."""
        self.credit += steps * WORK_A_STEP * self.settings.effort
        return self.credit > 0

    def apply(self) -> bool:
        """Round a call of the draft's window, with a width and a number of trains and of platforms that are drawn."""
        call, settings, count = self.draft.any_call(), self.settings, len(self.platforms)
        itinerary = self.ledger.itinerary_of(call)
        unit = itinerary.unit if itinerary is not None else call.reuses[0] if call.sign < 0 and call.reuses else call
        self.credit -= WORK_A_TURN
        if unit.sign < 0 or not unit.approaches:
            return False
        taken = min(count, FEWEST_PLATFORMS + self.rng.below(max(1, count + 1 - FEWEST_PLATFORMS)))
        centre = self.rng.below(count)
        for at in range(count):
            centre = at if unit.prefers(self.platforms[at]) and self.rng.chance(settings.t_centre) else centre
        lowest = max(0, min(count - taken, centre - self.rng.below(taken)))
        span = int(settings.arrivals * (0.5 + self.rng.uniform()))
        width = int(settings.width * exp(log(4) * (2 * self.rng.uniform() - 1)))
        first = unit.index - self.rng.below(span)
        return self.platform(first, first + span, self.platforms[lowest : lowest + taken], width)

    def platform(self, first: int, end: int, platforms: list[Stop], width: int) -> bool:
        """The turnarounds of the units in this range: those on the platforms, and planned ones that do not run."""
        turns: list[PlatformTurn] = []
        bound = 0.0
        for unit in self.units[max(0, first) : end]:
            turn = self._turn_of(unit, platforms) if 2 * len(turns) < MOST_CALLS else None
            if turn is not None:
                turns.append(turn)
                bound += turn.present_cost()
        self.credit -= WORK_A_TURN * len(turns)
        if bound <= 0:
            return False
        bound += 2 * NOISE * len(turns) + self.settings.t_slack * self.draft.guide.small_cost
        calls: list[CallOptions] = []
        for turn in turns:
            if turn.former is not None and not self.draft.take_convoy(turn.former.first.in_move):
                return False
            calls += [turn.arrival, turn.departure]
        for turn in turns:
            turn.list_options(platforms)
        calls.sort(key=attrgetter("due"))
        is_found = self.beam.run(calls, width, bound, self.near, self.until)
        self.credit -= self.beam.work
        for turn in turns if is_found else ():
            turn.book()
        self.draft.keeps_pairs = True
        return is_found

    def _turn_of(self, unit: Unit, platforms: list[Stop]) -> PlatformTurn | None:
        """For the first unit of an arrival."""
        if unit.start is not None or unit.position:
            return None
        former = self.ledger.itinerary_of(unit)
        units: list[Call] = unit.joint if unit.mates else [unit]
        departures: list[DepartureCall] = []
        for member in units:
            departure = self._planned_for(member) if former is None else self._in_place(member)
            if departure is None or departure.position != member.position or len(departure.mates) != len(unit.mates):
                return None
            if departures and departure not in departures[0].mates:
                return None
            departures.append(departure)
        if former is not None and (former.first.stop not in platforms or self._shares_platform(former)):
            return None
        return PlatformTurn(self.schedule, units, departures, former)  # type: ignore[arg-type]

    def _planned_for(self, unit: Call) -> DepartureCall | None:
        """If neither runs, and the one can form the other with no maintenance."""
        if not unit.reuses or self.ledger.itinerary_of(unit) or self.ledger.itinerary_of(unit.reuses[0]):
            return None
        departure: DepartureCall = unit.reuses[0]  # type: ignore[assignment]
        is_able = self.estimates.estimate(unit, departure) < IMPOSSIBLE  # type: ignore[arg-type]
        return departure if is_able and not self.estimates.services else None

    def _in_place(self, unit: Call) -> DepartureCall | None:
        itinerary = self.ledger.itinerary_of(unit)
        return itinerary.departure if itinerary is not None and itinerary.first is itinerary.last else None

    def _shares_platform(self, itinerary: Itinerary) -> bool:
        """The beam could not put it back."""
        for other in self.ledger.track(itinerary.first.stop).during(itinerary.start + 1, itinerary.end - 1):
            if other.in_move is not itinerary.first.in_move:
                return True
        return False
