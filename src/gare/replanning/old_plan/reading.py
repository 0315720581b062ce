"""The plan to revise, read train by train against the instance as it now is."""

from collections.abc import Collection, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from gare.model import Event, EventType
from gare.replanning.history.history import History
from gare.replanning.old_plan.catching import note_catches
from gare.replanning.old_plan.old_itinerary import OldItinerary
from gare.replanning.old_plan.valid_prefix import PrefixFinder
from gare.runtime.rng import Rng
from gare.solver.data.constants import FAR, FOREVER, SERVICES
from gare.solver.data.itinerary import Itinerary, Stay
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import Call, Unit
from gare.solver.schedule.adoption import EventReader
from gare.solver.schedule.records import Record, Recorder
from gare.solver.schedule.schedule import Schedule

ENDS = {
    EventType.BEGIN_DISJUNCTION: EventType.END_DISJUNCTION,
    EventType.BEGIN_MAINTENANCE: EventType.END_MAINTENANCE,
    EventType.BEGIN_JUNCTION: EventType.END_JUNCTION,
}


class OperationRows(NamedTuple):
    """One train's two rows of a disjunction, a maintenance or a junction."""

    begin: Event
    end: Event


class OldPlan:
    """A train's events before its `now` are its *past*."""

    def __init__(self, problem: Problem, history: History, keep: Collection[str], price: float) -> None:
        self.problem = problem
        self.history = history
        self.plan = history.plan
        self.price = price
        self.trains = [OldItinerary(unit) for unit in problem.units]
        self.unreadable: set[str] = set()  # the trains of which rows that must stay describe no itinerary
        self.expected: set[Call] = set()  # those that the old plan runs, and those that were added since
        self._prefixes = PrefixFinder(problem)
        self._site = Schedule(problem, Rng(0))  # where no rule holds
        self._reader = EventReader(self._site)
        for train in self.trains:
            self._read(train, train.unit.name in keep)
        self._lay_out()
        for train in self.trains:
            if train.itinerary is not None:
                self._find_mates(train, train.itinerary)
                self._find_place(train, train.itinerary)
        for train in self.trains:
            if train.current is not None:
                self._find_state(train, train.current)
                self._find_closures(train, train.current)
        self._note_absent_mates()
        self._close_past_calls()
        note_catches(problem, self.trains)

    def rows(self, unit: Unit) -> tuple[Event, ...]:
        return self.plan.schedules.get(unit.name, ())

    def operations(self, unit: Unit) -> list[list[OperationRows]]:
        """By stay."""
        stays: list[list[OperationRows]] = []
        for event, following in pairwise(self.rows(unit)):
            if event.type is EventType.ENTER_RESOURCE and event.resource in self.problem.graph.stops:
                stays.append([])
            elif stays and ENDS.get(event.type) is following.type:
                stays[-1].append(OperationRows(event, following))
        return stays

    def _read(self, train: OldItinerary, is_kept: bool) -> None:
        unit = train.unit
        rows = self.rows(unit)
        events, dropped = self._prefixes.read(unit, rows)
        train.now = min(self.history.now_of(unit.name), FAR)
        unit.moves_from = max(train.now, self.history.standing.get(unit.name, 0))
        train.was_used = bool(rows)
        train.is_kept = train.is_fixed = is_kept
        train.is_bound = bool(rows) and (is_kept or _has_past(train, rows))
        train.is_whole = bool(events) and not dropped and unit.name not in self.history.diverted
        if _has_past(train, dropped) or (is_kept and dropped):
            self.unreadable.add(unit.name)
        if events:
            train.record = self._reader.record(unit, events)
            train.service_times = _service_times(events)

    def _lay_out(self) -> None:
        """Make the itineraries, so that convoys share their moves and links are followed."""
        recorder, ledger = Recorder(self._site), self._site.ledger
        for train in self.trains:
            record: Record | None = train.record
            if record is not None:
                itinerary = train.itinerary = recorder.decode(train.unit, record)
                ledger.add_stays(itinerary)
                if itinerary.departure is not None:
                    ledger.itineraries[itinerary.departure.index] = itinerary

    def _find_mates(self, train: OldItinerary, itinerary: Itinerary) -> None:
        moves = (itinerary.move(index) for index in range(len(itinerary.stays) + 1))
        riders = (stay.unit for move in moves if move for stay in move.riders())
        train.mates = list(dict.fromkeys(unit for unit in riders if unit and unit is not itinerary.unit))
        train.signature = train.signature_of(itinerary, self.problem.parameters)
        if train.mates:
            margins = list(map(partial(self._margins, train.now), itinerary.stays, self.operations(itinerary.unit)))
            train.margins = margins if any(map(any, margins)) else []

    def _margins(self, now: int, stay: Stay, operations: list[OperationRows]) -> tuple[int, int]:
        parameters, late, early = self.problem.parameters, 0, 0
        for begin, end in (operation for operation in operations if operation.begin.time >= now):
            if begin.type is EventType.BEGIN_DISJUNCTION and stay.in_move:
                late = max(late, end.time - stay.enter - stay.in_move.disjunctions * parameters.disjunction_time)
            elif begin.type is EventType.BEGIN_JUNCTION and stay.out_move:
                early = max(early, stay.out_move.assembly_start(parameters) - begin.time)
        return min(late, FOREVER), min(early, FOREVER)

    def _find_place(self, train: OldItinerary, itinerary: Itinerary) -> None:
        """Where the train is now. A move that has begun is finished."""
        if not _has_past(train, self.rows(itinerary.unit)):
            return
        leaving = itinerary.last.out_move
        if train.now > self.problem.parameters.horizon_end or (leaving is not None and leaving.time < train.now):
            train.is_fixed, train.past_services = True, itinerary.services
        elif begun := sum(stay.in_move is None or stay.in_move.time < train.now for stay in itinerary.stays):
            train.index, train.current = begun - 1, itinerary.stays[begun - 1]
            for stay in itinerary.stays[: begun - 1]:
                train.past_services |= stay.service

    def _find_state(self, train: OldItinerary, stay: Stay) -> None:
        """What the operations that have begun in its current stay leave of a train."""
        train.ready = max(train.now, stay.enter)
        convoy = [other.unit for other in stay.in_move.after if other.unit] if stay.in_move else [train.unit]
        for begin, end in self.operations(train.unit)[train.index]:
            if begin.time < train.now:
                train.ready = max(train.ready, min(end.time, FAR))
                if begin.type is EventType.BEGIN_MAINTENANCE:
                    train.past_services |= stay.service
                else:
                    convoy = _named(end, [train.unit, *train.mates])[:: stay.stop.turned]
                if begin.type is EventType.BEGIN_JUNCTION:
                    train.is_joined, train.joined_at = True, min(end.time, FAR)
        convoy = [unit for unit in convoy if (at := self.trains[unit.index].current) and at.stop is stay.stop]
        train.convoy = convoy if train.unit in convoy else [train.unit]

    def _find_closures(self, train: OldItinerary, stay: Stay) -> None:
        uses = (use for use in self.problem.instance.imposed_stays if use.resource == stay.stop.name)
        if ahead := [use for use in uses if use.begin < stay.exit and use.end > train.ready]:
            train.closed_from = min(use.begin for use in ahead)
            train.closed_until = min(FAR, max(use.end for use in ahead))

    def _note_absent_mates(self) -> None:
        """Rows that tell of coupling with a train that no longer comes must change."""
        absent = self.plan.schedules.keys() - {each.unit.name for each in self.trains if each.itinerary}
        for train in self.trains if absent else ():
            convoys = (event.complement for event in self.rows(train.unit) if "+" in event.complement)
            if any(not absent.isdisjoint(convoy.split("+")) for convoy in convoys):
                train.is_whole = False

    def _close_past_calls(self) -> None:
        """A call that the past left uncovered stays so. With no approach, the search wastes no step on it."""
        covered = (train.itinerary for train in self.trains if train.itinerary)
        served = {call for itinerary in covered for call in (itinerary.unit, itinerary.departure)}
        for call in self.problem.calls:
            if call not in served:
                lead = 1 if call.sign > 0 else 0  # an arrival's sequence comes before its time
                latest = call.time + min(call.max_hold, self.problem.parameters.max_hold)
                call.approaches = [way for way in call.approaches if latest - lead * way.duration >= self.history.now]


def _has_past(train: OldItinerary, events: Sequence[Event]) -> bool:
    return train.now > 0 and any(event.time < train.now for event in events)


def _service_times(events: Sequence[Event]) -> list[int]:
    times = [0, 0, 0]
    for begin, end in pairwise(events):
        if begin.type is EventType.BEGIN_MAINTENANCE:
            times[SERVICES[begin.complement]] = end.time - begin.time
    return times


def _named(event: Event, units: list[Unit]) -> list[Unit]:
    """Those of them that are in the event's convoy, in its order."""
    places = {unit: f"+{event.complement}+".find(f"+{unit.name}+") for unit in units}
    return sorted((unit for unit in units if places[unit] >= 0), key=places.__getitem__)
