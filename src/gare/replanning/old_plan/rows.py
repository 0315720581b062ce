"""From a revised schedule to events. Whatever can stay as the old plan has it, does."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import chain

from gare.model import DAY, Event, EventType, Plan
from gare.replanning.old_plan.reading import OperationRows
from gare.replanning.old_plan.revision import Revision
from gare.solver.data.itinerary import Itinerary, Stay
from gare.solver.data.traffic import Unit
from gare.solver.schedule.export import EventWriter

Rows = dict[Stay, list[OperationRows]]


def revised_plan(revision: Revision, suspects: Collection[str]) -> Plan:
    """The old rows of `suspects` are not trusted, even where their itineraries are the same. The old order is kept."""
    writer, schedule, old = _Reviser(revision, suspects), revision.schedule, revision.old
    schedules = {itinerary.unit.name: writer.rows(itinerary) for itinerary in schedule.ledger.booked()}
    return Plan({train: schedules[train] for train in chain(old.plan.schedules, schedules) if train in schedules})


class _Reviser(EventWriter):
    """A *meeting* is the stays on one stop that shared moves tie together. Its operations are timed as a whole."""

    def __init__(self, revision: Revision, suspects: Collection[str]) -> None:
        schedule, old, changes = revision.schedule, revision.old, revision.changes
        super().__init__(schedule)
        self.ledger = schedule.ledger
        self.old = old
        self.pending = revision.pending
        self.suspects = {unit for unit in schedule.problem.units if unit.name in suspects}
        self.changed = self.suspects.union(changes.units(changes.is_changed))
        self.timed: Rows = {}  # the operations to come, in the meetings that have a changed train
        for itinerary in schedule.ledger.booked():
            for stay in itinerary.stays if itinerary.unit in self.changed else ():
                if stay not in self.timed and stay.exit >= self._now(stay):
                    self.timed |= self._time(self._meeting(stay))

    def _now(self, stay: Stay) -> int:
        return self.pending.train_of(stay).now

    def rows(self, itinerary: Itinerary) -> tuple[Event, ...]:
        unit, now = itinerary.unit, self._now(itinerary.first)
        before = self.old.rows(unit)
        if unit not in self.changed and not any(stay in self.timed for stay in itinerary.stays):
            return before
        past = (event for event in before if now and event.time < now)
        after = (*past, *(event for event in self.events(itinerary) if event.time >= now))
        return before if unit not in self.suspects and _gist(after) == _gist(before) else after

    def operations(self, stay: Stay) -> Iterator[Event]:
        unit = _unit(stay)
        itinerary = self.ledger.itinerary_of(unit)
        assert itinerary is not None
        old, index = self.old.operations(unit), itinerary.stays.index(stay)
        if stay not in self.timed:
            return chain.from_iterable(old[index] if index < len(old) else ())
        is_current = self.pending.train_of(stay).is_current(stay)
        begun = [operation for operation in old[index] if operation.begin.time < self._now(stay)] if is_current else []
        return chain.from_iterable(begun + self.timed[stay])

    def _meeting(self, first: Stay) -> list[Stay]:
        meeting = [first]
        for stay in meeting:
            partners = [*(stay.in_move.after if stay.in_move else ()), *(stay.out_move.before if stay.out_move else ())]
            meeting += [other for other in dict.fromkeys(partners + self.pending.convoy(stay)) if other not in meeting]
        return meeting

    def _time(self, meeting: list[Stay]) -> Rows:
        """At the usual times, but an operation that the old plan has too keeps its time if the rest leave room."""
        usual = {stay: self._to_come(stay) for stay in meeting}
        wishes: dict[object, set[int | None]] = defaultdict(set)
        for stay, operations in usual.items():
            for operation in operations:
                wishes[self._key(stay, operation)].add(self._old_time(stay, operation))
        times = {key: time for key, (time, *others) in wishes.items() if time is not None and not others}
        if not self._fit(self._moved(usual, times)):
            wanted, times = times, {}
            for key, time in wanted.items():
                if self._fit(self._moved(usual, times | {key: time})):
                    times[key] = time
        return self._moved(usual, times)

    def _to_come(self, stay: Stay) -> list[OperationRows]:
        if stay.exit < self._now(stay):
            return []
        pending, convoy = self.pending, self.pending.convoy(stay)
        events = list(self.disjunctions(stay, convoy, pending.seams(convoy), pending.ready(stay)))
        if pending.service(stay):
            events += self.maintenance(stay, pending.service_start(stay))
        if move := stay.out_move:
            events += self.junctions(stay, move.before, pending.seams(move.before), pending.assembly_start(move))
        return list(map(OperationRows, events[::2], events[1::2]))

    def _key(self, stay: Stay, operation: OperationRows) -> object:
        """The same for all the trains that share the operation."""
        begin, end = operation
        if begin.type is EventType.BEGIN_MAINTENANCE:
            return begin.time, self.pending.convoy(stay)[0], stay.out_move
        return begin.type, end.complement if begin.type is EventType.BEGIN_JUNCTION else begin.complement

    def _old_time(self, stay: Stay, operation: OperationRows) -> int | None:
        for begin, end in chain.from_iterable(self.old.operations(_unit(stay))):
            if _what(begin) == _what(operation.begin) and _what(end) == _what(operation.end):
                if stay.enter <= begin.time <= stay.exit:
                    return begin.time
        return None

    def _moved(self, usual: Rows, times: dict[object, int]) -> Rows:
        def moved(stay: Stay, operation: OperationRows) -> OperationRows:
            shift = times.get(self._key(stay, operation), operation.begin.time) - operation.begin.time
            return OperationRows(*(event._replace(time=event.time + shift) for event in operation))

        return {stay: [moved(stay, operation) for operation in operations] for stay, operations in usual.items()}

    def _fit(self, rows: Rows) -> bool:
        for stay, operations in rows.items():
            time = self.pending.ready(stay)
            for begin, end in operations:
                if begin.time < time or end.time > stay.exit:
                    return False
                if begin.type is EventType.BEGIN_MAINTENANCE and begin.time // DAY != stay.service_day:
                    return False
                if begin.type is EventType.BEGIN_JUNCTION and end.time > stay.due - self.parameters.min_assembly_time:
                    return False
                time = end.time
        return True


def _unit(stay: Stay) -> Unit:
    assert stay.unit is not None
    return stay.unit


def _what(event: Event) -> tuple[EventType, str, str]:
    return event.type, event.resource, event.complement


def _gist(events: Sequence[Event]) -> list[tuple[object, ...]]:
    """What rows mean: not their order within a second, nor a gate where the train starts or stays to the end."""
    crossings = (EventType.ENTER_RESOURCE, EventType.EXIT_RESOURCE)
    gates = [event.gate for event in events if event.type in crossings]
    first = 0 if any(event.type is EventType.ARRIVAL for event in events) else 1
    last = len(gates) if any(event.type is EventType.DEPARTURE for event in events) else -1
    return [tuple(gates[first:last]), *sorted((event.time, *_what(event)) for event in events)]
