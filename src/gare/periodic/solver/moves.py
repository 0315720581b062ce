"""The integer program of a mend, which grows by one broken rule at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Set
from dataclasses import dataclass, replace
from itertools import permutations
from typing import NamedTuple

from ortools.sat.python import cp_model

from gare.io.numbers import format_decimal
from gare.io.times import format_duration as clock
from gare.model import DAY
from gare.periodic.checker import LineTraffic, PeriodicViolation
from gare.periodic.model import Direction, Line, Range, Timetable, Timing, Train
from gare.periodic.solver.program import solver_for_times
from gare.periodic.solver.separation import Separation
from gare.periodic.solver.variables import Time, TrainTimes
from gare.runtime.cpsat import solve_until
from gare.runtime.deadline import Deadline

REACH = DAY // 2  # the farthest that a train is moved
_NAMED = 3  # locked trains, in a reason
_BETWEEN_TWO = ("crossing", "expedition", "reception", "headway")


@dataclass(frozen=True, eq=False)
class TrainGroup:
    """Trains that move as one: a service's in one direction, or a train of no service."""

    trains: list[Train]
    period: int


class Slot(NamedTuple):
    """A train runs as the first of its group does, `lag` seconds later."""

    group: TrainGroup
    lag: int


class Moves:
    def __init__(self, line: Line, timetable: Timetable, locked: Set[str], repeats: bool) -> None:
        self.line, self.timetable, self.locked, self.repeats = line, timetable, locked, repeats
        self.model = cp_model.CpModel()
        self.separation = Separation(self.model, line, timetable)
        self.slots = {
            train.name: Slot(group, number * group.period)
            for group in _groups(LineTraffic(line, timetable))
            for number, train in enumerate(group.trains)
        }
        self._firsts: dict[TrainGroup, TrainTimes] = {}  # of the groups that may move so far
        self._seconds_moved: list[Time] = []
        self._demands: dict[str, cp_model.IntVar] = {}  # what the user could give up, in words
        self._kept: set[object] = set()

    def forbid(self, violation: PeriodicViolation) -> None:
        """Let the violation's trains move, and hold them to its rule."""
        written = (self.slots[name] for name in violation.trains)
        slots = [Slot(group, lag + days * DAY) for (group, lag), days in zip(written, violation.days, strict=True)]
        for group, _ in slots:
            if group not in self._firsts:
                self._admit(group)
        if violation.rule in _BETWEEN_TWO and self._is_new("apart", slots):
            self.separation.apart(*map(self._run, slots))
        elif violation.rule == "tracks" and self._is_new(("tracks", violation.resource), slots):
            self._not_all_at(self.line.index[violation.resource or ""], slots)
        elif violation.rule == "closure" and self._is_new(("closure", slots[0].lag), slots):
            self.separation.closures(self._run(slots[0]), self.repeats)

    def nearest(self, deadline: Deadline, share: float) -> tuple[Timetable | None, bool]:
        """The timetable that moves least, and whether that is proved or, without one, that there is none."""
        model = self._demanding(list(self._demands))
        model.minimize(sum(self._seconds_moved))
        status, solver = _solve(model, deadline, share)
        if status == cp_model.UNKNOWN:
            status, solver = _solve(model, deadline, 1, first_only=True)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None, status == cp_model.INFEASIBLE
        trains = tuple(self._moved(train, solver.value) for train in self.timetable.trains)
        return replace(self.timetable, trains=trains), status == cp_model.OPTIMAL

    def obstacles(self, deadline: Deadline) -> tuple[str, ...]:
        """Of a program without a solution: demands that cannot all hold, less each that is shown not to matter."""
        needed = list(self._demands)
        for demand in self._demands:
            others = [other for other in needed if other != demand]
            if _solve(self._demanding(others), deadline, 0.5)[0] == cp_model.INFEASIBLE:
                needed = others
        rules = f"the line's rules and closures, with each service at its period and no move over {REACH // 3600} hours"
        return (*needed, rules)

    def _admit(self, group: TrainGroup) -> None:
        first = self._firsts[group] = self._free(group)
        if group.trains[0].service:
            self._request(group, first)
        alike: dict[tuple[tuple[int, int], ...], list[Train]] = defaultdict(list)
        for train in group.trains:
            alike[self._departures(train)].append(train)
        for departures, trains in alike.items():
            if locked := [train.name for train in trains if train.name in self.locked]:
                demand = self._demand(_locked_in_words(locked))
            for k, time in departures:
                seconds = self.model.new_int_var(0, abs(time - first.span.low) + first.span.high - first.span.low, "")
                self.model.add(seconds >= first.departure[k] - time)
                self.model.add(seconds >= time - first.departure[k])
                self._seconds_moved.append(len(trains) * seconds)
                if locked:
                    self.model.add(first.departure[k] == time).only_enforce_if(demand)

    def _free(self, group: TrainGroup) -> TrainTimes:
        """The group's first train, with a variable for each departure from a station."""
        line, train = self.line, group.trains[0]
        starts = [one.start - self.slots[one.name].lag for one in group.trains]
        running = sum(line.running_time(k, train.type, train.direction) for k in range(len(line.sections)))
        stops = self._least_stops(train)
        span = Range(
            max(min(starts) - REACH, 0), max(starts) + max(train.journey, running + sum(stops.values())) + REACH
        )
        arrival: list[Time] = [self.model.new_int_var(*span, "")] * len(line.locations)
        departure = arrival.copy()
        for section, before, k in line.legs(train.direction):
            arrival[k] = departure[before] + line.running_time(section, train.type, train.direction)
            departure[k] = arrival[k] + stops.get(k, 0)
            if k in line.inner and not line.is_halt(k):
                ready, departure[k] = departure[k], self.model.new_int_var(*span, "")
                self.model.add(departure[k] >= ready)
        return TrainTimes(train.direction, arrival, departure, span)

    def _least_stops(self, train: Train) -> dict[int, int]:
        """A train of no service keeps its stops at halts, which can only be for passengers."""
        if train.service:
            return dict(self.timetable.commercial_stops(train))
        halts = {k: train.calls[self.line.locations[k].name] for k in self.line.inner if self.line.is_halt(k)}
        return {k: max(call.departure - call.arrival, 0) for k, call in halts.items()}

    def _request(self, group: TrainGroup, first: TrainTimes) -> None:
        service, direction = group.trains[0].service, first.direction
        request, path = self.timetable.requests[service], self.line.path(direction)
        start, (low, high) = first.departure[path[0]], request.series[direction].window
        window = self._demand(f"service {service}'s first {direction} train leaves from {clock(low)} to {clock(high)}")
        self.model.add_linear_constraint(start, low, high).only_enforce_if(window)
        slack = self._demand(
            f"service {service}'s {direction} trains keep to a slack of {format_decimal(request.slack)}%"
        )
        longest = request.longest_journey(self.line, direction)
        self.model.add(first.arrival[path[-1]] - start <= longest).only_enforce_if(slack)
        for k in self.line.inner if len(group.trains) > 1 else ():
            self.model.add(first.departure[k] + 1 <= first.arrival[k] + group.period)

    def _not_all_at(self, k: int, slots: list[Slot]) -> None:
        """One of the trains has left the location before another comes."""
        gone = []
        for run, other in permutations(map(self._run, slots), 2):
            gone.append(self.model.new_bool_var(""))
            self.separation.after(other.arrival[k], run.departure[k], 1, gone[-1])
        self.model.add_bool_or(gone)

    def _is_new(self, rule: object, slots: list[Slot]) -> bool:
        """Trains that are all a period later meet in the same way."""
        least = min(slot.lag for slot in slots)
        key = rule, frozenset((group, lag - least) for group, lag in slots)
        new = key not in self._kept
        self._kept.add(key)
        return new

    def _demand(self, words: str) -> cp_model.IntVar:
        self._demands[words] = self.model.new_bool_var("")
        return self._demands[words]

    def _demanding(self, demands: list[str]) -> cp_model.CpModel:
        model = self.model.clone()
        model.add_bool_and(model.get_bool_var_from_proto_index(self._demands[words].index) for words in demands)
        return model

    def _departures(self, train: Train) -> tuple[tuple[int, int], ...]:
        """From each station, as the group's first train would have to leave for this one to stay as it is."""
        line, lag = self.line, self.slots[train.name].lag
        stations = (k for k in line.path(train.direction)[:-1] if not line.is_halt(k))
        return tuple((k, train.calls[line.locations[k].name].departure - lag) for k in stations)

    def _run(self, slot: Slot) -> TrainTimes:
        return self._firsts[slot.group].later(slot.lag)

    def _moved(self, train: Train, value: Callable[[Time], int]) -> Train:
        group, lag = self.slots[train.name]
        if not (first := self._firsts.get(group)):
            return train
        times = zip(self.line.locations, first.arrival, first.departure, strict=True)
        calls = {
            place.name: Timing(value(arrival) + lag, value(departure) + lag) for place, arrival, departure in times
        }
        return replace(train, calls=calls)


def _groups(traffic: LineTraffic) -> Iterator[TrainGroup]:
    for service in traffic.timetable.requests:
        for direction in Direction:
            yield TrainGroup(traffic.series(service, direction), traffic.period(service))
    for train in traffic.trains:
        if not train.service:
            yield TrainGroup([train], 0)


def _locked_in_words(names: list[str]) -> str:
    more = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
    return f"{', '.join(names[:_NAMED])}{more} {'are' if names[1:] else 'is'} locked"


def _solve(
    model: cp_model.CpModel, deadline: Deadline, share: float, first_only: bool = False
) -> tuple[cp_model.CpSolverStatus, cp_model.CpSolver]:
    solver = solver_for_times(share * deadline.remaining(), 0)
    solver.parameters.stop_after_first_solution = first_only
    return solve_until(solver, model, deadline), solver
