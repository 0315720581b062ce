"""The greedy's three phases, and the three sub-steps of each (the paper's Algorithm 2).

It does no maintenance and no coupling, so a convoy is the same from its arrival to its departure.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

from gare.runtime.deadline import Deadline
from gare.solver.data.itinerary import Itinerary, Stay
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.greedy import candidates
from gare.solver.greedy.matching import match_in_order
from gare.solver.router.paths import PathRouter
from gare.solver.schedule.schedule import Schedule

LOOK_BACK = 100  # earlier arrivals of its fleet that a departure considers
TRIES = 8  # convoys routed for one departure in one sub-step


class Phase(NamedTuple):
    parking: bool
    reuses_only: bool


IMMEDIATE = (Phase(parking=False, reuses_only=True), Phase(parking=False, reuses_only=False))
COMPLETE = (*IMMEDIATE, Phase(parking=True, reuses_only=True), Phase(parking=True, reuses_only=False))


class Greedy:
    def __init__(self, schedule: Schedule, deadline: Deadline) -> None:
        self.schedule = schedule
        self.ledger = schedule.ledger
        self.deadline = deadline
        self.router = PathRouter(schedule)
        self.extended = {call: _extended(call) for call in schedule.problem.calls}
        self.longest_dwell = max((call.max_dwell for call in schedule.problem.calls), default=0)

    def run(self, phases: Sequence[Phase]) -> None:
        departures = [d for d in self.schedule.problem.departures if self.extended[d][0] is d]
        joint = sorted((d for d in departures if d.mates), key=lambda departure: -len(departure.mates))
        for phase in phases:
            self._assign(joint, phase, joint_arrivals=True)
            self._assign([d for d in departures if not d.mates], phase, joint_arrivals=False)
            self._assign(departures, phase, joint_arrivals=None)
        self._leave_initial_trains()

    def _assign(self, departures: list[DepartureCall], phase: Phase, joint_arrivals: bool | None) -> None:
        for departure in departures:
            members = cast(list[DepartureCall], self.extended[departure])
            if self.deadline.expired():
                return
            if not self._is_free(members) or (phase.reuses_only and not any(member.reuses for member in members)):
                continue
            tries = 0
            for units in self._arrivals_for(departure, phase, joint_arrivals):
                pairs = match_in_order(units, members, lambda unit, wanted: self._fits(unit, wanted, phase))
                attempts = self.router.attempts
                if pairs and self._route(pairs, phase):
                    break
                tries += self.router.attempts > attempts
                if tries == TRIES:
                    break

    def _arrivals_for(self, departure: DepartureCall, phase: Phase, joint: bool | None) -> Iterator[list[Unit]]:
        """Free extended arrivals: the largest first, then the nearest to the ideal dwells."""
        if phase.reuses_only:
            units = [unit for member in self.extended[departure] for unit in member.reuses]
        else:
            units = departure.partners[max(0, departure.partners_before - LOOK_BACK) : departure.partners_before]
        ideal = departure.time - departure.ideal_dwell
        earliest = 0 if phase.parking else departure.time - self.longest_dwell
        heads = {self.extended[unit][0] for unit in units if earliest <= unit.time < departure.time}
        wanted = (unit for unit in heads if joint in (None, bool(unit.mates)) and self._is_free(self.extended[unit]))

        def order(unit: Call) -> tuple[int, int, int]:
            return -len(unit.mates) if joint else 0, abs(ideal - unit.time - unit.ideal_dwell), unit.index

        for unit in sorted(wanted, key=order):
            yield cast(list[Unit], self.extended[unit])

    def _is_free(self, members: Sequence[Call]) -> bool:
        """Once one member of a joint is covered, the others are locked."""
        return not any(map(self.ledger.itinerary_of, members))

    def _fits(self, unit: Unit, departure: DepartureCall, phase: Phase) -> bool:
        condition = self.ledger.condition(unit)
        return (
            departure.accepts[condition.stock.index] != 0
            and condition.dbm >= departure.dbm
            and condition.tbm >= departure.tbm
            and (departure in unit.reuses or not phase.reuses_only)
        )

    def _route(self, pairs: list[tuple[Unit, DepartureCall]], phase: Phase) -> bool:
        schedule = self.schedule
        unit, departure = pairs[0]
        if phase.parking:
            paths = candidates.parked(unit, departure, schedule.ledger.condition(unit).stock)
        else:
            paths = candidates.immediate(unit, departure, schedule.objective)
        cost = schedule.cost()
        for path in paths:
            if self.router.route([unit for unit, _ in pairs], [departure for _, departure in pairs], path):
                kept = self._honour_links() and schedule.cost() < cost
                if not kept:
                    schedule.undo(0)
                schedule.commit()
                return kept
        return False

    def _honour_links(self) -> bool:
        """Whether the trains already routed that come back from this departure can still do what they do."""
        schedule = self.schedule
        while schedule.stale:
            itinerary = schedule.ledger.itinerary_of(schedule.stale.pop())
            if (
                itinerary
                and not itinerary.condition.equals(schedule.ledger.condition(itinerary.unit))
                and not schedule.refit(itinerary, 0)
            ):
                return False
        return True

    def _leave_initial_trains(self) -> None:
        """An unused initial train costs nothing if it can stand where it is to the end."""
        for unit in self.schedule.problem.units:
            if unit.start is not None and not self.ledger.itinerary_of(unit):
                stay = Stay(unit.start, unit, unit.condition.stock)
                stay.fix(1, 0, 0, unit.position * unit.start.turned, None)
                stay.fix(-1, self.schedule.parameters.horizon_end, 0, 0, None)
                self.schedule.admit(Itinerary(unit, unit.condition, None, [stay]))
        self.schedule.commit()


def _extended(call: Call) -> list[Call]:
    """Equations 6 and 7: a joint's members in order, or a call alone."""
    return sorted([call, *call.mates], key=lambda member: member.position)
