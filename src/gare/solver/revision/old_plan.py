"""The plan to revise, read train by train against the instance as it now is."""

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from gare.model import Event, EventType, Plan
from gare.runtime.rng import Rng
from gare.solver.adoption import Reader
from gare.solver.constants import FAR, FOREVER, SERVICES
from gare.solver.occupancy.convoys import Convoys
from gare.solver.occupancy.records import Record, Recorder
from gare.solver.occupancy.route import Route, Stay
from gare.solver.occupancy.schedule import Schedule
from gare.solver.problem import Problem
from gare.solver.revision.legible import Proofreader
from gare.solver.revision.precedent import Precedent
from gare.solver.revision.revision import Revision
from gare.solver.traffic import Unit

ENDS = {
    EventType.BEGIN_DISJUNCTION: EventType.END_DISJUNCTION,
    EventType.BEGIN_MAINTENANCE: EventType.END_MAINTENANCE,
    EventType.BEGIN_JUNCTION: EventType.END_JUNCTION,
}


class Operation(NamedTuple):
    """One train's two rows of a disjunction, a maintenance or a junction."""

    begin: Event
    end: Event


class OldPlan:
    """Events before `now` are the *past*. With `now` at 0 there is none."""

    def __init__(self, problem: Problem, plan: Plan, now: int, keep: Collection[str], price: float) -> None:
        self.problem = problem
        self.plan = plan
        self.now = min(now, FAR)
        self.price = price
        self.precedents = [Precedent(unit) for unit in problem.units]
        self.illegible: set[str] = set()  # the trains of which rows that must stay describe no route
        self._proofreader = Proofreader(problem)
        self._reader = Reader(problem)
        for precedent in self.precedents:
            self._read(precedent, precedent.unit.name in keep)
        self._lay_out()
        for precedent in self.precedents:
            if precedent.route is not None:
                self._find_mates(precedent, precedent.route)
                self._find_place(precedent, precedent.route)
        for precedent in self.precedents:
            if precedent.current is not None:
                self._find_state(precedent, precedent.current)
                self._find_closures(precedent, precedent.current)
        self._note_absent_mates()
        self._close_past_calls()

    def empty_schedule(self, seed: int) -> Schedule:
        schedule = Schedule(self.problem, Rng(seed))
        schedule.revision = Revision(schedule, self.precedents, self.now, self.price)
        return schedule

    def rows(self, unit: Unit) -> tuple[Event, ...]:
        return self.plan.schedules.get(unit.name, ())

    def operations(self, unit: Unit) -> list[list[Operation]]:
        """By stay."""
        stays: list[list[Operation]] = []
        for event, following in pairwise(self.rows(unit)):
            if event.type is EventType.ENTER_RESOURCE and event.resource in self.problem.graph.stops:
                stays.append([])
            elif stays and ENDS.get(event.type) is following.type:
                stays[-1].append(Operation(event, following))
        return stays

    def _read(self, precedent: Precedent, is_kept: bool) -> None:
        unit = precedent.unit
        rows = self.rows(unit)
        events, dropped = self._proofreader.read(unit, rows)
        precedent.was_used = bool(rows)
        precedent.is_kept = precedent.is_fixed = is_kept
        precedent.is_bound = bool(rows) and (is_kept or self._has_past(rows))
        precedent.is_whole = bool(events) and not dropped
        if self._has_past(dropped) or (is_kept and dropped):
            self.illegible.add(unit.name)
        if events:
            precedent.record = self._reader.record(unit, events)
            precedent.service_times = _service_times(events)

    def _has_past(self, events: Sequence[Event]) -> bool:
        return self.now > 0 and any(event.time < self.now for event in events)

    def _lay_out(self) -> None:
        """Make the routes, on a site where no rule holds, so that convoys share their runs and links are followed."""
        site = Schedule(self.problem, Rng(0))
        recorder, convoys = Recorder(site), Convoys(site.rules, site.tally)
        for precedent in self.precedents:
            record: Record | None = precedent.record
            if record is not None:
                route = precedent.route = recorder.decode(precedent.unit, record)
                for stay in route.stays:
                    site.track(stay.stop).add(stay)
                    convoys.board(stay)
                if route.departure is not None:
                    site.routes[route.departure.index] = route

    def _find_mates(self, precedent: Precedent, route: Route) -> None:
        runs = (route.run(index) for index in range(len(route.stays) + 1))
        riders = (stay.unit for run in runs if run for stay in run.riders())
        precedent.mates = list(dict.fromkeys(unit for unit in riders if unit and unit is not route.unit))
        precedent.signature = precedent.signature_of(route, self.problem.rules)
        if precedent.mates:
            margins = list(map(self._margins, route.stays, self.operations(route.unit)))
            precedent.margins = margins if any(map(any, margins)) else []

    def _margins(self, stay: Stay, operations: list[Operation]) -> tuple[int, int]:
        rules, late, early = self.problem.rules, 0, 0
        for begin, end in (operation for operation in operations if operation.begin.time >= self.now):
            if begin.type is EventType.BEGIN_DISJUNCTION and stay.in_run:
                late = max(late, end.time - stay.enter - stay.in_run.disjunctions * rules.disjunction_time)
            elif begin.type is EventType.BEGIN_JUNCTION and stay.out_run:
                early = max(early, stay.out_run.assembly_start(rules) - begin.time)
        return min(late, FOREVER), min(early, FOREVER)

    def _find_place(self, precedent: Precedent, route: Route) -> None:
        """Where the train is now. A run that has begun is finished."""
        if not self._has_past(self.rows(route.unit)):
            return
        leaving = route.last.out_run
        if self.now > self.problem.rules.horizon_end or (leaving is not None and leaving.time < self.now):
            precedent.is_fixed, precedent.past_services = True, route.services
        elif begun := sum(stay.in_run is None or stay.in_run.time < self.now for stay in route.stays):
            precedent.index, precedent.current = begun - 1, route.stays[begun - 1]
            for stay in route.stays[: begun - 1]:
                precedent.past_services |= stay.service

    def _find_state(self, precedent: Precedent, stay: Stay) -> None:
        """What the operations that have begun in its current stay leave of a train."""
        precedent.ready = max(self.now, stay.enter)
        convoy = [other.unit for other in stay.in_run.after if other.unit] if stay.in_run else [precedent.unit]
        for begin, end in self.operations(precedent.unit)[precedent.index]:
            if begin.time < self.now:
                precedent.ready = max(precedent.ready, min(end.time, FAR))
                if begin.type is EventType.BEGIN_MAINTENANCE:
                    precedent.past_services |= stay.service
                else:
                    convoy = _named(end, [precedent.unit, *precedent.mates])[:: stay.stop.turned]
                if begin.type is EventType.BEGIN_JUNCTION:
                    precedent.is_joined, precedent.joined_at = True, min(end.time, FAR)
        convoy = [unit for unit in convoy if (at := self.precedents[unit.index].current) and at.stop is stay.stop]
        precedent.convoy = convoy if precedent.unit in convoy else [precedent.unit]

    def _find_closures(self, precedent: Precedent, stay: Stay) -> None:
        uses = (use for use in self.problem.instance.imposed_stays if use.resource == stay.stop.name)
        if ahead := [use for use in uses if use.begin < stay.exit and use.end > precedent.ready]:
            precedent.closed_from = min(use.begin for use in ahead)
            precedent.closed_until = min(FAR, max(use.end for use in ahead))

    def _note_absent_mates(self) -> None:
        """Rows that tell of coupling with a train that no longer comes must change."""
        absent = self.plan.schedules.keys() - {each.unit.name for each in self.precedents if each.route}
        for precedent in self.precedents if absent else ():
            convoys = (event.complement for event in self.rows(precedent.unit) if "+" in event.complement)
            if any(not absent.isdisjoint(convoy.split("+")) for convoy in convoys):
                precedent.is_whole = False

    def _close_past_calls(self) -> None:
        """A call that the past left uncovered stays so. With no approach, the search wastes no step on it."""
        covered = (precedent for precedent in self.precedents if precedent.is_bound and precedent.route)
        served = {call for each in covered if each.route for call in (each.unit, each.route.departure)}
        for call in self.problem.calls:
            if call not in served:
                lead = 1 if call.sign > 0 else 0  # an arrival's sequence comes before its time
                call.approaches = [way for way in call.approaches if call.time - lead * way.duration >= self.now]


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
