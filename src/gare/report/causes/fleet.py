"""Whether any train could be fit for a departure. Every doubt goes to the train, so a "no" holds in any plan."""

from collections import defaultdict
from collections.abc import Iterator

from gare.checker.visits import RollingStock
from gare.io.times import format_duration
from gare.model import Arrival, Category, Departure, InitialTrain, Instance
from gare.report.causes.findings import Cause, Finding, either, listed, time_of
from gare.report.causes.pins import ServicePins


class Fleet:
    def __init__(self, instance: Instance, pins: ServicePins) -> None:
        self.instance, self.pins = instance, pins
        origins: list[Arrival | InitialTrain] = [*instance.initial_trains.values(), *instance.arrivals.values()]
        self.fresh = {
            name: RollingStock(each, each.max_dbm, each.max_tbm) for name, each in instance.categories.items()
        }
        for origin in origins:  # the files may give a train more than its category's maximum
            category, dbm, tbm = self.fresh[origin.category]
            self.fresh[origin.category] = RollingStock(category, max(dbm, origin.dbm), max(tbm, origin.tbm))
        self.supply: dict[str, list[tuple[int, RollingStock]]] = defaultdict(list)  # by category, in time order
        for origin in sorted(origins, key=time_of):
            for unit in self.units(origin):
                self.supply[unit.category.id].append((time_of(origin), unit))

    def units(self, origin: Arrival | InitialTrain) -> Iterator[RollingStock]:
        """What a train may be at best: as in the files, or as it comes back by its link."""
        yield RollingStock(self.instance.categories[origin.category], origin.dbm, origin.tbm)
        if isinstance(origin, Arrival) and origin.linked_departure:
            link = self.instance.departures[origin.linked_departure]
            for category, dbm, tbm in (self.fresh[name] for name in sorted(link.categories)):
                yield RollingStock(category, dbm - link.required_dbm, tbm - link.required_tbm)

    def obstacle(self, departure: Departure) -> Finding | None:
        reasons: dict[str, None] = {}
        latest = self.pins.latest(departure)
        for name in sorted(departure.categories):
            for time, unit in self.supply[name]:
                if time + self.instance.parameters.min_stay > latest:
                    break
                if not (reason := self.unfit(unit, departure, latest - time)):
                    return None
                reasons[reason] = None
        if reasons:
            needed = allowance(departure.required_dbm, departure.required_tbm)
            return Finding(Cause.MAINTENANCE, f"No train has the {needed} that it needs: {listed([*reasons])}.")
        if not departure.categories:
            return Finding(Cause.TRAIN, "It takes no category.")
        return Finding(Cause.TRAIN, f"No train of category {either(departure.categories)} is in by then.")

    def unfit(self, unit: RollingStock, departure: Departure, seconds: int) -> str | None:
        """Why a unit that has this long cannot be maintained for a departure, were it alone on the site."""
        category = unit.category
        work = 0
        for kind, left, most, needed, duration in (
            ("D", unit.dbm, category.max_dbm, departure.required_dbm, category.maintenance_time_d),
            ("T", unit.tbm, category.max_tbm, departure.required_tbm, category.maintenance_time_t),
        ):
            if left >= needed:
                continue
            if most < needed:
                return f"type {kind} maintenance does not give {category.id} that much"
            if not self.instance.parameters.max_maintenances:
                return "maxMaint is 0"
            if not self._has_facility(category, kind):
                return f"no type {kind} facility takes {category.id}"
            work += duration
        return "there is no time for maintenance" if work > seconds else None

    def _has_facility(self, category: Category, kind: str) -> bool:
        return any(
            place.maintenance == kind and category.id in place.categories and category.length <= (place.length or 0)
            for place in self.instance.site.resources.values()
        )


def allowance(dbm: int, tbm: int) -> str:
    return f"{dbm:,} km and {format_duration(tbm)}"
