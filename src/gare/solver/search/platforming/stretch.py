"""Take out the turnarounds of a stretch of the day on some of the platforms, and put them back by a beam search."""

from bisect import bisect_left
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
from gare.solver.settings import OperatingSettings

WORK_A_STEP = 1500  # of the beam, in the time that a step of the search takes
WORK_A_TURN = 5000  # to list its options
FEWEST_PLATFORMS = 6
LEAST_SHARE = 0.1  # of its effort, where few turnarounds are planned and it is the pairs that are hard


class Stretch:
    """It is for a site that locks routes. Elsewhere a call may have too many paths, and so too many options."""

    def __init__(self, estimates: Estimates, settings: OperatingSettings) -> None:
        self.estimates = estimates
        self.settings = settings
        self.draft = self.estimates.draft
        self.schedule = self.estimates.schedule
        self.ledger = self.schedule.ledger
        self.rng = self.schedule.rng
        problem = self.schedule.problem
        self.arrivals = [unit for unit in problem.units if unit.start is None and not unit.position]  # a unit of each
        self.effort = settings.beam_effort * max(LEAST_SHARE, problem.planned_share)
        self.platforms = [stop for stop in problem.graph.stops.values() if stop.group.platform]
        corridors = [corridor for call in problem.calls for corridor in call.approaches]
        reaches = [step.headway + 2 * corridor.duration for corridor in set(corridors) for step in corridor.steps]
        self.near = problem.parameters.max_hold + max(reaches, default=0)
        self.beam = CallBeam(self.ledger.conflicts, self.rng)
        self.credit = 0.0  # of work
        self.until = inf  # on the monotonic clock: when a beam is given up

    def is_due(self, steps: int) -> bool:
        """After so many more steps of the search."""
        self.credit += steps * WORK_A_STEP * self.effort
        return self.credit > 0

    def apply(self) -> bool:
        """Round a call of the draft's window, with a width and a number of trains and of platforms that are drawn."""
        call, settings, count = self.draft.any_call(), self.settings, len(self.platforms)
        self.credit -= WORK_A_TURN
        taken = min(count, FEWEST_PLATFORMS + self.rng.below(max(1, count + 1 - FEWEST_PLATFORMS)))
        lowest = max(0, min(count - taken, self.rng.below(count + 1) - self.rng.below(taken + 1)))
        span = int(settings.beam_arrivals * (0.5 + self.rng.uniform()))
        width = int(settings.beam_width * exp(log(4) * (2 * self.rng.uniform() - 1)))
        first = bisect_left(self.arrivals, call.time, key=attrgetter("time")) - self.rng.below(span + 1)
        return self.platform(first, first + span, self.platforms[lowest : lowest + taken], width)

    def platform(self, first: int, end: int, platforms: list[Stop], width: int) -> bool:
        """The turnarounds of the arrivals in this range: those on the platforms, and planned ones that do not run."""
        turns: list[PlatformTurn] = []
        bound = 0.0
        for unit in self.arrivals[max(0, first) : end]:
            turn = self._turn_of(unit, platforms) if 2 * len(turns) < MOST_CALLS else None
            if turn is not None:
                turns.append(turn)
                bound += turn.present_cost()
        self.credit -= WORK_A_TURN * len(turns)
        if bound <= 0:
            return False
        bound += 2 * NOISE * len(turns)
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
        if former is not None and (former.first.stop not in platforms or not self._may_move(former)):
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

    def _may_move(self, itinerary: Itinerary) -> bool:
        """Not if it is under way or kept; nor if it shares its platform, where the beam could not put it back."""
        entry, start = itinerary.first.in_move, self.schedule.start
        if entry is None or entry.time < itinerary.unit.moves_from or start.is_fixed(itinerary.unit):
            return False
        for other in self.ledger.track(itinerary.first.stop).during(itinerary.start + 1, itinerary.end - 1):
            if other.in_move is not entry:
                return False
        return True
