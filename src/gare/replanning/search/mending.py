"""The first revised plan: what still fits is booked, and the rest is routed again."""

from collections.abc import Iterable, Iterator
from heapq import nsmallest
from typing import NamedTuple

from gare.replanning.old_plan.old_itinerary import OldItinerary
from gare.replanning.old_plan.revision import Revision
from gare.replanning.search.focus import Focus
from gare.replanning.search.search import revising_annealer
from gare.replanning.settings import RevisionSettings
from gare.runtime.deadline import Deadline
from gare.solver.data.constants import FOREVER
from gare.solver.data.traffic import DepartureCall, Unit
from gare.solver.schedule.records import Changes, Recorder
from gare.solver.search.annealer import Annealer
from gare.solver.search.repair import Allowance
from gare.solver.settings import Settings

# What is allowed a train, one after the other, until it can be routed.
OVERSTAYS = 0, 300, 900, 3600, 7200, 14_400, 28_800, FOREVER
HOLDS = tuple(round(60 * 1.4**step) for step in range(18))  # up to five hours
SPARE_DEPARTURES = 4  # that are tried for a train which has lost its own

Pair = tuple[Unit, DepartureCall | None]


class Manner(NamedTuple):
    """By default, the trains that a change hits find room among all the others."""

    bound_first: bool = False  # the bound ones are routed before any train that is yet to come is booked
    in_turn: bool = False  # and each of those is routed before the next is booked, which may then have to wait for it
    moving_weight: float = 1.0


class Mending:
    """Bound trains come first in everything: the others may be left out."""

    def __init__(self, revision: Revision, settings: Settings, tuning: RevisionSettings, manner: Manner) -> None:
        self.revision = revision
        self.schedule = schedule = revision.schedule
        self.ledger = schedule.ledger
        self.changes = revision.changes
        self.tuning = tuning
        self.manner = manner
        self.settings = tuning.thorough(settings)
        self.recorder = Recorder(schedule)
        self.annealer = revising_annealer(revision, self.settings, tuning)
        self.annealer.guide.cool(1.0)
        self.focus = Focus(revision, tuning)
        self.stranded: list[Unit] = []
        expected = revision.old.expected
        trains = [train for train in self.changes.trains if train.record or train.is_ordered or train.unit in expected]
        self.bound = [train for train in trains if train.is_bound]
        self.free = [train for train in trains if not train.is_bound]
        self.needed = self._needed_by_the_kept()
        self.wanted_by = {train.wanted: train for train in trains if train.wanted}
        self.orphans = [call for call in schedule.problem.departures if call in expected and call not in self.wanted_by]

    def _needed_by_the_kept(self) -> list[OldItinerary]:
        """The bound trains, and those that a kept one runs with or has its unit from."""
        served_by = {train.itinerary.departure: train for train in self.changes.trains if train.itinerary}
        needed = [train for train in self.bound if train.is_kept]
        for train in needed:
            upstream = served_by.get(train.unit.source) if train.unit.source else None
            ties = [*map(self.changes.train, train.mates), *([upstream] if upstream else [])]
            needed += [other for other in ties if other not in needed]
        return list(dict.fromkeys(self.bound + needed))

    def adopt(self) -> None:
        """In time order, which follows the links. But no train may take the place of a later one that is kept."""
        everyone = self.needed if self.manner.bound_first else self.bound + self.free
        self.recorder.book(self._missing(everyone))
        if self._missing(each for each in self.bound if each.is_kept):
            self.schedule.undo(0)
            self.schedule.commit()
            self.recorder.book(self._missing(self.bound))
            self.recorder.book(self._missing(everyone))
        self.schedule.commit()

    def mend(self, deadline: Deadline) -> list[Unit]:
        """Returns the trains that stay stranded."""
        if self.manner.bound_first:
            self._take_out_neighbours()
        for train in sorted(self.bound, key=_urgency):
            self._book_again(train)
            self._route_again(train)
        self.stranded = self.changes.units(self.changes.is_stranded)
        if self.manner.bound_first:
            self._rescue_on_a_clear_site(deadline)
        else:
            self._rescue(self.annealer)
        if self.changes.stranded:
            return self.stranded
        for train in self.free if self.manner.bound_first and not self.manner.in_turn else ():
            self._book_again(train)
        for train in self.free:
            self._book_again(train)
            self._route_again(train)
        for call in (*self.schedule.problem.departures, *self.schedule.problem.units):
            if not deadline.expired():
                self.annealer.cover(call)
        return []

    def _take_out_neighbours(self) -> None:
        """Those that stand on one track with a train that is out, and may be shut in behind it."""
        standing = [(train, train.current.stop) for train in self.bound if train.current and not train.is_fixed]
        tracks = {stop for train, stop in standing if self._is_out(train) and not stop.group.wide}
        self.recorder.book({train.unit.index: None for train, stop in standing if stop in tracks})
        self.schedule.commit()

    def _is_out(self, train: OldItinerary) -> bool:
        return self.ledger.itinerary_of(train.unit) is None

    def _missing(self, trains: Iterable[OldItinerary]) -> Changes:
        """The old itineraries of those that are out, unless they are known not to be what is wanted now."""
        return {
            train.unit.index: train.record
            for train in trains
            if self._is_out(train) and train.itinerary and (train.is_fixed or self._still_serves(train))
        }

    def _still_serves(self, train: OldItinerary) -> bool:
        assert train.itinerary is not None
        is_diverted = train.unit.name in self.revision.old.history.diverted
        is_wanted = not train.must_depart or train.itinerary.departure is train.wanted
        return is_wanted and not is_diverted and not self.revision.upset.overstay_cost(train.itinerary)

    def _book_again(self, train: OldItinerary, even_if_it_overstays: bool = False) -> None:
        """Not if it would send a kept train the wrong unit."""
        is_given = even_if_it_overstays and train.is_whole and self._is_out(train)
        if changes := {train.unit.index: train.record} if is_given else self._missing([train]):
            stranded = self.changes.stranded
            self.recorder.book(changes)
            if self.changes.stranded > stranded:
                self.schedule.undo(0)
            self.schedule.commit()

    def _route_again(self, train: OldItinerary) -> None:
        """To the departure that it wants, with its convoys if it can; else to one with no train; else to none."""
        if not self._is_out(train) or train.is_fixed:
            return
        together = self._running_with(train)
        if train.wanted is not None and self.ledger.itinerary_of(train.wanted) is None:
            if len(together) > 1 and self._route([(each.unit, each.wanted) for each in together], together):
                return
            if self._route([(train.unit, train.wanted)], together):
                return
        self._book_again(train, even_if_it_overstays=True)
        for departure in () if train.must_depart else (*self._spare_departures(train), None):
            if not self._is_out(train) or self._route([(train.unit, departure)], together):
                return

    def _running_with(self, train: OldItinerary) -> list[OldItinerary]:
        """Itself, and the trains that are out and come or leave with it, or with one of those."""
        together = [train]
        for each in together:
            mates = [self.changes.trains[mate.index] for mate in each.unit.mates]
            mates += [
                self.wanted_by[mate] for mate in (each.wanted.mates if each.wanted else ()) if mate in self.wanted_by
            ]
            together += [mate for mate in mates if mate not in together and mate.was_used and self._is_out(mate)]
        return together

    def _spare_departures(self, train: OldItinerary) -> list[DepartureCall]:
        """Those that are expected to run and that no train wants, the nearest in time first."""
        unit = train.unit
        spare = (call for call in self.orphans if call.fleet == unit.fleet and self.ledger.itinerary_of(call) is None)
        in_time = (call for call in spare if call.time + call.max_hold > max(unit.time, unit.moves_from))
        return nsmallest(SPARE_DEPARTURES, in_time, key=lambda call: abs(call.time - unit.time))

    def _route(self, pairs: list[Pair], together: list[OldItinerary]) -> bool:
        """Along as much of their old itineraries as is open, and with no more allowed than they need."""
        repair, is_routed = self.annealer.repair, False
        formers = [self.recorder.decode(each.unit, each.record) for each in together if each.record]
        for allowance in self._allowances(*pairs[0], is_caught=any(each.unit.caught_in >= 0 for each in together)):
            repair.given = allowance
            if is_routed := any(self.annealer.cover_pairs(pairs, formers) for _ in range(self.tuning.attempts)):
                break
        repair.given = None
        return is_routed

    def _allowances(self, unit: Unit, departure: DepartureCall | None, is_caught: bool) -> Iterator[Allowance]:
        """A train that stays on a platform to the end is cheap for the router, and dear for all that come later."""
        weight, overstays = self.manner.moving_weight, OVERSTAYS if is_caught else OVERSTAYS[:1]
        old, can_shunt = self.changes.train(unit).itinerary, unit.condition.stock.can_shunt
        stayed = old is not None and old.last.out_move is None and old.last.stop.group.platform
        for clears_platforms in (True, False) if departure is None and can_shunt and not stayed else (False,):
            yield from (Allowance(weight, overstay, 0, clears_platforms) for overstay in overstays)
        if can_shunt and departure is not None and departure.max_hold > self.schedule.parameters.max_hold:
            yield from (Allowance(weight, overstays[-1], hold, False) for hold in HOLDS)

    def _rescue(self, annealer: Annealer) -> None:
        """One round. Steps may strand one train for another, so the first that were as few are the ones to blame."""
        changes, batch = self.changes, self.tuning.batch
        for _ in range(0, self.tuning.round, batch):
            if changes.stranded:
                annealer.run(self.focus.window(), batch)
            if changes.stranded < len(self.stranded):
                self.stranded = changes.units(changes.is_stranded)

    def _rescue_on_a_clear_site(self, deadline: Deadline) -> None:
        """A repair brings some of the trains yet to come in, so each round clears the site again."""
        tuning, problem = self.tuning, self.schedule.problem
        if not self.changes.stranded:
            return
        rescuer = revising_annealer(self.revision, self.settings, tuning, rescues_only=True)
        rescuer.guide.cool(1.0)
        rounds = 2 + tuning.rescues_a_call * len(problem.calls) // tuning.round
        needed = {train.unit for train in self.needed}
        for _ in range(tuning.rounds_after_news if problem.instance.disruption else rounds):
            self.recorder.book({each.unit.index: None for each in self.ledger.booked() if each.unit not in needed})
            self.schedule.commit()
            self._rescue(rescuer)
            if not self.changes.stranded or (deadline.expired() and not problem.instance.disruption):
                break


def _urgency(train: OldItinerary) -> tuple[int, int]:
    """One that cannot move comes first, and then they come as they were to leave."""
    return train.now - train.unit.moves_from, train.unit.time if train.current is None else train.current.exit
