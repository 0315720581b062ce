"""What the pins fix of each service (O7), and so how late it may run."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

from gare.io.times import format_time
from gare.model import Arrival, Departure, Fixed, Instance
from gare.report.causes.findings import either, listed


class ServicePins:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.fixed: defaultdict[str, set[Fixed]] = defaultdict(set)
        for name, fixed in instance.pins:
            for member in instance.service_of(name) if fixed is Fixed.TIME else [name]:
                self.fixed[member].add(fixed)
        self.partners = {a: b for reuse in instance.pinned_turnarounds() for a, b in (reuse, reuse[::-1])}

    def of(self, call: Arrival | Departure) -> set[Fixed]:
        return self.fixed.get(call.id, set())

    def latest(self, call: Arrival | Departure) -> int:
        hold = 0 if Fixed.TIME in self.of(call) else self.instance.longest_hold(call.time)
        return max(call.time, min(call.time + hold, self.instance.horizon_end))

    def allow(self, origin: str, departure: str) -> bool:
        """Whether the one may form the other."""
        return self.partners.get(origin, departure) == departure and self.partners.get(departure, origin) == origin

    def told(self, call: Arrival | Departure) -> str:
        """A sentence on its pins, and on those of the other half of its pinned turnaround; empty with none."""
        own, partner = self._places_and_times(call), self.partners.get(call.id)
        if partner:
            other = self.instance.arrivals.get(partner) or self.instance.departures[partner]
            theirs = self._places_and_times(other)
            own.append(f"its turnaround with {partner}" + f", which is pinned to {listed(theirs)}" * bool(theirs))
        return f"It is pinned to {listed(own)}." if own else ""

    def _places_and_times(self, call: Arrival | Departure) -> list[str]:
        words = {Fixed.PLATFORM: either(call.preferred_platforms), Fixed.TIME: format_time(call.time)}
        return [word for fixed, word in words.items() if fixed in self.of(call)]

    def lifted(self, calls: Collection[str]) -> Instance:
        """The instance without the pins of these calls."""
        return replace(self.instance, pins=tuple(pin for pin in self.instance.pins if pin.call not in calls))
