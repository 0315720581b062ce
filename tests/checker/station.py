"""A station for the rules' tests, and a short way to write a day on it.

    boundary - Line -+- P1 -+- West -+- Yard -+- East - Far
                     +- P2 -+        +- Loop -+
                                     +- Shed (D), Wash (T), Spur (entered by its side B)

Side A is on the left. Every track group takes a minute. Headways are 0 unless a test sets one.
"""

from dataclasses import replace
from fractions import Fraction

from gare import check
from gare.io.times import parse_duration as seconds
from gare.model import (
    DAY,
    Arrival,
    Category,
    Departure,
    Event,
    EventType,
    Gate,
    InitialTrain,
    Instance,
    Kind,
    Parameters,
    Plan,
    Resource,
    Site,
)

HOUR = 3600
CATEGORIES = {
    name: Category(name, length, group, 1000, 10 * HOUR, HOUR, HOUR // 2)
    for name, length, group in [("Short", 50, "Electric"), ("Long", 120, "Electric"), ("Diesel", 50, "Diesel")]
}
ALL = frozenset(CATEGORIES)
RESOURCES = [
    *(Resource(name, Kind.TRACK_GROUP, ALL, travel_time=60) for name in ("Line", "West", "East")),
    *(Resource(name, Kind.PLATFORM, ALL, length=400) for name in ("P1", "P2")),
    *(Resource(name, Kind.SINGLE_TRACK, ALL, length=400, capacity=8) for name in ("Loop", "Spur")),
    *(Resource(name, Kind.YARD, ALL, capacity=8) for name in ("Yard", "Far")),
    Resource("Shed", Kind.FACILITY, ALL, length=400, maintenance="D"),
    Resource("Wash", Kind.FACILITY, ALL, length=400, maintenance="T"),
]
LINKS = [
    "Line B1 P1 A1",
    "Line B2 P2 A1",
    "West A1 P1 B1",
    "West A2 P2 B1",
    "West B1 Yard A1",
    "West B2 Loop A1",
    "West B3 Shed A1",
    "West B4 Wash A1",
    "West B5 Spur B1",
    "East A1 Yard B1",
    "East A2 Loop B1",
    "East B1 Far A1",
]
PARAMETERS = Parameters(
    days=1,
    junction_time=300,
    disjunction_time=240,
    reversal_time=180,
    min_assembly_time=600,
    min_stay=60,
    max_dwell=DAY,
    max_maintenances=5,
    junction_cost=Fraction(100),
    disjunction_cost=Fraction(70),
    km_left_cost=Fraction("0.1"),
    seconds_left_cost=Fraction("0.00005"),
    platform_cost=Fraction(30),
    dwell_cost=Fraction("0.5"),
    reuse_cost=Fraction(11),
    uncovered_cost=Fraction(1000),
)


def gate(resource, label):
    return Gate(resource, label[0], int(label[1:]))


GATES = {gate("Line", "A1"): None, gate("Line", "A2"): None}
for link in map(str.split, LINKS):
    GATES[gate(*link[:2])], GATES[gate(*link[2:])] = gate(*link[2:]), gate(*link[:2])


class Day:
    """Each call adds to the instance and to the plan. Trains that do not depart stay to the end."""

    def __init__(self, **parameters):
        self.parameters = replace(PARAMETERS, **parameters)
        self.resources = {resource.id: resource for resource in RESOURCES}
        self.arrivals, self.departures, self.initial_trains, self.events = {}, {}, {}, {}
        self.joint_arrivals, self.joint_departures = {}, {}
        self.reuses, self.imposed_stays, self.imposed_moves = [], [], []

    def change(self, resource, **fields):
        self.resources[resource] = replace(self.resources[resource], **fields)
        return self

    def start(self, trains, resource, category="Short", dbm=500, tbm=5 * HOUR):
        for train in trains.split():
            self.initial_trains[train] = InitialTrain(train, category, resource, dbm, tbm)
            self.events[train] = [
                Event(0, EventType.ENTER_SYSTEM, resource),
                Event(0, EventType.ENTER_RESOURCE, resource),
            ]
        return self

    def arrive(self, trains, time, platform="P1", **fields):
        """Train `a` comes on arrival `in-a`. Several trains make a joint arrival, in that order."""
        joint, at, lane = self._joint(self.joint_arrivals, "in", trains), seconds(time), platform[1]
        for train in trains.split():
            arrival = Arrival(
                f"in-{train}", train, at, "In", joint, None, "Short", 300, DAY, 500, 5 * HOUR, frozenset({"P1"})
            )
            self.arrivals[arrival.id] = replace(arrival, **fields)
            self.events[train] = [Event(at - 60, EventType.ENTER_SYSTEM, "Line")]
            self._cross(train, at - 60, gate("Line", f"A{lane}"), gate("Line", f"B{lane}"))
            self.add(train, time, "Arrival", arrival.id)
        return self

    def go(self, trains, time, to):
        """Leave at `time`, over the track group that lies between."""
        for train in trains.split():
            here = self.events[train][-1].resource
            ((way_in, way_out),) = [
                (one, other)
                for one in self._doors(here)
                for other in self._doors(to)
                if one.resource == other.resource and one.side != other.side
            ]
            self._cross(train, seconds(time), way_in, way_out)
        return self

    def depart(self, trains, time, **fields):
        """Train `a` leaves on departure `out-a`. Several trains make a joint departure, in that order."""
        joint, at = self._joint(self.joint_departures, "out", trains), seconds(time)
        for train in trains.split():
            departure = Departure(f"out-{train}", at, "Out", joint, 600, DAY, 100, HOUR, ALL, frozenset({"P1"}))
            self.departures[departure.id] = replace(departure, **fields)
            self.add(train, time, "Departure", departure.id)
            lane = self.events[train][-1].resource[1]
            self._cross(train, at, gate("Line", f"B{lane}"), gate("Line", f"A{lane}"))
            self.events[train].append(Event(at + 60, EventType.EXIT_SYSTEM, "Line"))
        return self

    def join(self, left, right, time):
        whole = "+".join(f"{left} {right}".split())
        for part in (left.split(), right.split()):
            self._operate(part, "Junction", time, self.parameters.junction_time, "+".join(part), whole)
        return self

    def split(self, left, right, time):
        whole = "+".join(f"{left} {right}".split())
        for part in (left.split(), right.split()):
            self._operate(part, "Disjunction", time, self.parameters.disjunction_time, whole, "+".join(part))
        return self

    def maintain(self, trains, time, kind):
        self._operate(trains.split(), "Maintenance", time, HOUR if kind == "D" else HOUR // 2, kind, kind)
        return self

    def add(self, train, time, event_type, complement=""):
        self.events[train].append(
            Event(seconds(time), EventType(event_type), self.events[train][-1].resource, "", complement)
        )
        return self

    def edit(self, train, event_type, on, /, **fields):
        """Change the train's first such event on a resource; with no fields, take it out."""
        events = self.events[train] = list(self.plan.schedules[train])
        place = next(place for place, event in enumerate(events) if (event.type, event.resource) == (event_type, on))
        events[place : place + 1] = [events[place]._replace(**fields)] if fields else []
        return self

    @property
    def instance(self):
        site = Site(self.resources, GATES, {"In": ("Line",), "Out": ("Line",), "Other": ("West",)})
        traffic = (self.arrivals, self.departures, self.initial_trains, self.joint_arrivals, self.joint_departures)
        extras = map(tuple, (self.reuses, self.imposed_stays, self.imposed_moves))
        return Instance("station", self.parameters, site, CATEGORIES, *traffic, *extras)

    @property
    def plan(self):
        end, ends = self.parameters.days * DAY - 1, (EventType.EXIT_RESOURCE, EventType.EXIT_SYSTEM)
        return Plan(
            {
                train: (
                    *events,
                    *(Event(end, kind, events[-1].resource) for kind in ends if events[-1].type not in ends),
                )
                for train, events in self.events.items()
            }
        )

    @property
    def verdict(self):
        return check(self.instance, self.plan)

    @property
    def broken(self):
        return {violation.rule for violation in self.verdict.violations}

    def _joint(self, joints, prefix, trains):
        if " " not in trains:
            return None
        joints[f"{prefix}({trains})"] = tuple(f"{prefix}-{train}" for train in trains.split())
        return f"{prefix}({trains})"

    def _doors(self, resource):
        return [neighbour for own, neighbour in GATES.items() if own.resource == resource]

    def _cross(self, train, at, way_in, way_out):
        steps = [
            (at, "Exit", GATES[way_in]),
            (at, "Enter", way_in),
            (at + 60, "Exit", way_out),
            (at + 60, "Enter", GATES[way_out]),
        ]
        self.events[train] += [Event(t, EventType(f"{verb}Resource"), g.resource, g.label) for t, verb, g in steps if g]

    def _operate(self, trains, what, time, duration, before, after):
        for train in trains:
            self.add(train, time, f"Beg{what}", before).add(train, time, f"End{what}", after)
            self.events[train][-1] = self.events[train][-1]._replace(time=seconds(time) + duration)
