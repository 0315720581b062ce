"""Seeded last-minute disruptions. Each strikes something that the plan is doing, or is about to."""

from random import Random
from typing import NamedTuple

from gare.checker.replay import replay_plan
from gare.io.times import format_time
from gare.model import Arrival, Instance, Kind, Plan
from gare.replanning.closures import shortest_closure
from gare.replanning.orders import PlatformOrder, with_orders
from gare.report.causes.trials import Trials

MINUTE = 60
# With holds, the first six must cancel no train.
KINDS = (
    "late arrival",
    "late departure",
    "closed under a train",
    "closed ahead of a train",
    "closed throat",
    "reported late",
    "closed siding",
    "cancelled arrival",
    "cancelled departure",
    "failed unit",
    "platform order",
    "turnaround order",
    "added train",
)


class Incident(NamedTuple):
    kind: str
    now: int
    rows: list[tuple[object, ...]]  # change, id, value, from, to


class Incidents:
    """`instance` has all the changes so far, and `plan` fits it."""

    def __init__(self, instance: Instance, plan: Plan, random: Random) -> None:
        self.instance, self.random = instance, random
        self.replay = replay_plan(instance, plan)
        self.services = [service for service in self.replay.services.values() if service.legs]

    def draw(self, kind: str, first: int, last: int) -> Incident | None:
        """With its now between two instants. None if the plan has nothing there for this kind to strike."""
        for _ in range(100):
            self.first, self.last = first, last
            drawn = getattr(self, "_" + kind.replace(" ", "_"))()
            if drawn and first <= drawn[0] <= last and drawn[0] + 60 * MINUTE < self.instance.horizon_end:
                return Incident(kind, drawn[0], list(drawn[1:]))
        return None

    def _one(self, options):
        return self.random.choice(options) if (options := list(options)) else None

    def _service(self, arrives: bool):
        near = (each for each in self.services if self.first <= each.event.time <= self.last + 20 * MINUTE)
        return self._one(each for each in near if isinstance(each.calls[0], Arrival) == arrives)

    def _leg(self, *kinds: Kind):
        legs = (leg for _, legs in self.replay.used(*kinds) for leg in legs)
        return self._one(leg for leg in legs if leg.exit.time > self.first and leg.enter.time < self.last)

    def _set_off(self, service) -> int:
        arrives = isinstance(service.calls[0], Arrival)
        return self.replay.visits[service.trains[0]].events[0].time if arrives else service.event.time

    def _just_before(self, service) -> int:
        return self._set_off(service) - self.random.randrange(5 * MINUTE)

    def _delay(self, service, seconds: int):
        """No departure is delayed until its unit is due back."""
        time, calls = service.calls[0].time + seconds, {call.id for call in service.calls}
        if not any(each.linked_departure in calls and each.time <= time for each in self.instance.arrivals.values()):
            return "delay", service.calls[0].id, None, None, format_time(time)
        return None

    def _late(self, arrives: bool):
        service = self._service(arrives)
        row = service and self._delay(service, MINUTE * self.random.randint(1, 15))
        return row and (self._just_before(service), row)

    def _late_arrival(self):
        return self._late(arrives=True)

    def _late_departure(self):
        return self._late(arrives=False)

    def _reported_late(self):
        service, minutes = self._service(self.random.random() < 0.5), self.random.randint(3, 15)
        row = service and self._delay(service, service.hold + MINUTE * minutes)
        return row and (service.event.time + self.random.randint(1, 2 * MINUTE), row)

    def _closure(self, name: str, now: int, least: int = 5 * MINUTE):
        end = now + max(least, MINUTE * self.random.randint(10, 30))
        return now, ("close", name, None, format_time(now), format_time(end))

    def _closed_under(self, *kinds: Kind):
        leg = self._leg(*kinds)
        return leg and self._closure(leg.resource.id, self.random.randint(leg.enter.time, leg.exit.time))

    def _closed_under_a_train(self):
        return self._closed_under(Kind.PLATFORM)

    def _closed_siding(self):
        return self._closed_under(Kind.SINGLE_TRACK, Kind.FACILITY, Kind.YARD)

    def _closed_ahead_of_a_train(self):
        service = self._service(arrives=True)
        return service and self._closure(service.event.resource, self._set_off(service) + self.random.randint(1, 30))

    def _closed_throat(self):
        leg = self._leg(Kind.TRACK_GROUP)
        now = leg and leg.enter.time - self.random.randrange(2 * MINUTE)
        return leg and self._closure(leg.resource.id, now, shortest_closure(leg.resource))

    def _cancelled(self, arrives: bool):
        service = self._service(arrives)
        return service and (self._just_before(service), *(("cancel", call.id) for call in service.calls))

    def _cancelled_arrival(self):
        return self._cancelled(arrives=True)

    def _cancelled_departure(self):
        return self._cancelled(arrives=False)

    def _failed_unit(self):
        """Every other one is mended within two hours."""
        leg = self._leg(Kind.PLATFORM, Kind.SINGLE_TRACK, Kind.FACILITY, Kind.YARD)
        now = leg and self.random.randint(leg.enter.time, leg.exit.time)
        end = leg and self.random.choice([None, format_time(now + MINUTE * self.random.randint(20, 120))])
        return leg and (now, ("fail", leg.train, None, format_time(now), end))

    def _platform_order(self):
        """To one that the plan uses for trains as long, by the same lines, and that is open on an empty site."""
        service = self._service(arrives=True)
        if not service:
            return None

        def lines(each):
            departure = self.replay.visits[each.trains[0]].departure
            return each.calls[0].sequence, departure and departure.sequence, each.calls[0].category, len(each.calls)

        alike = (each for each in self.services if isinstance(each.calls[0], Arrival) and lines(each) == lines(service))
        platform = self._one(sorted({each.event.resource for each in alike} - {service.event.resource}))
        call, now = service.calls[0], self._just_before(service) - 15 * MINUTE
        if not platform or any(
            leg.enter.time < now + 10 * MINUTE < call.time < leg.exit.time for leg in self.replay.legs[platform]
        ):
            return None
        length = sum(self.instance.categories[each.category].length for each in service.calls)
        if length > self.instance.site.resources[platform].length:  # the plan may use it for a part of such a train
            return None
        ordered = with_orders(self.instance, [PlatformOrder(tuple(each.id for each in service.calls), platform)])
        is_possible = Trials(ordered, Plan({}), strict=False, now=0).attempt(service.trains[0], None)
        return is_possible and (now, ("platform", call.id, platform))

    def _turnaround_order(self):
        """An arrival is to form a departure like its own, but up to an hour later."""
        service = self._service(arrives=True)
        visit = service and self.replay.visits[service.trains[0]]
        if not visit or not visit.departure or visit.maintenances or visit.arrival.linked_departure:
            return None
        now, own = self._just_before(service) - 10 * MINUTE, self.replay.service_of(visit.departure.id)

        def is_like(other):
            ours, theirs = own.calls[0], other.calls[0]
            if isinstance(theirs, Arrival) or not 0 < theirs.time - ours.time <= 60 * MINUTE:
                return False
            is_fit = all(
                call.category in wanted.categories
                and call.dbm >= wanted.required_dbm
                and call.tbm >= wanted.required_tbm
                for call, wanted in zip(service.calls, other.calls, strict=False)
            )
            is_same = theirs.sequence == ours.sequence and len(other.calls) == len(own.calls) == len(service.calls)
            return is_fit and is_same and other.legs[0].enter.time > now + 10 * MINUTE

        other = self._one(filter(is_like, self.services))
        return other and (now, ("form", service.name, other.name))

    def _added_train(self):
        """It comes in like one arrival, and leaves again like that one's departure."""
        service = self._service(arrives=True)
        departure = service and self.replay.visits[service.trains[0]].departure
        if not departure:
            return None
        now, name = self._just_before(service), f"Extra {self.random.randrange(10**6)}"
        come, go = (format_time(now + MINUTE * minutes) for minutes in (self.random.randint(12, 20), 45))
        leaving = self.replay.service_of(departure.id).name
        return now, ("add", f"{name} in", service.name, None, come), ("add", f"{name} out", leaving, None, go)
