"""The figures that describe an instance, and a set of them."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from gare.model import Arrival, Departure, Instance, Kind
from gare.solver.data.groups import resource_groups
from gare.study.wear import maintenance_need

HOUR = 3600


@dataclass(frozen=True, slots=True)
class Statistics:
    days: int
    arrivals: int
    departures: int
    initial_trains: int
    joint_arrivals: int  # arrivals that are members of a joint
    joint_departures: int
    linked_arrivals: int
    reuses: int
    platforms: int
    single_tracks: int
    facilities: int
    yards: int
    track_groups: int
    resource_groups: int
    peak_moves: int  # in any hour on one track group
    busiest_track_group: str | None
    maintenance_need: int  # operations
    maintenance_capacity: int

    def with_shares(self) -> dict[str, object]:
        """The counts, and the percentages that follow from them."""
        return {field.name: getattr(self, field.name) for field in fields(self)} | {
            "joint_arrivals_percent": percent(self.joint_arrivals, self.arrivals),
            "joint_departures_percent": percent(self.joint_departures, self.departures),
            "linked_arrivals_percent": percent(self.linked_arrivals, self.arrivals),
            "maintenance_load_percent": percent(self.maintenance_need, self.maintenance_capacity),
        }


def percent(part: float, whole: float) -> float | None:
    return round(100 * part / whole, 2) if whole else None


def describe(instance: Instance) -> Statistics:
    kinds = Counter(resource.kind for resource in instance.site.resources.values())
    peaks = _peak_moves(instance)
    busiest = max(peaks, key=lambda group: peaks[group], default=None)
    return Statistics(
        days=instance.parameters.days,
        arrivals=len(instance.arrivals),
        departures=len(instance.departures),
        initial_trains=len(instance.initial_trains),
        joint_arrivals=sum(arrival.joint is not None for arrival in instance.arrivals.values()),
        joint_departures=sum(departure.joint is not None for departure in instance.departures.values()),
        linked_arrivals=sum(arrival.linked_departure is not None for arrival in instance.arrivals.values()),
        reuses=len(instance.reuses),
        platforms=kinds[Kind.PLATFORM],
        single_tracks=kinds[Kind.SINGLE_TRACK],
        facilities=kinds[Kind.FACILITY],
        yards=kinds[Kind.YARD],
        track_groups=kinds[Kind.TRACK_GROUP],
        resource_groups=len(resource_groups(instance.site)),
        peak_moves=max(peaks.values(), default=0),
        busiest_track_group=busiest,
        maintenance_need=maintenance_need(instance).total(),
        maintenance_capacity=instance.parameters.max_maintenances * instance.parameters.days,
    )


def summarise(members: Sequence[Statistics]) -> Statistics:
    """The sums over a set, and its highest peak."""
    busiest = max(members, key=lambda member: member.peak_moves)
    counts = [field.name for field in fields(Statistics) if field.name not in ("peak_moves", "busiest_track_group")]
    sums: dict[str, Any] = {name: sum(getattr(member, name) for member in members) for name in counts}
    return replace(busiest, **sums)


def _peak_moves(instance: Instance) -> dict[str, int]:
    """Of the moves whose times are given: the sequences, with a joint as one move, and the imposed ones."""
    site = instance.site
    entries: defaultdict[str, list[int]] = defaultdict(list)
    for move in instance.imposed_moves:
        entries[move.origin.resource].append(move.time)
    services: list[Arrival | Departure] = [*instance.arrivals.values(), *instance.departures.values()]
    for service in {(type(service), service.joint or (service.id,)): service for service in services}.values():
        groups = [site.resources[name] for name in site.sequences[service.sequence]]
        time = service.time - (sum(group.travel_time for group in groups) if isinstance(service, Arrival) else 0)
        for group in groups:
            entries[group.id].append(time)
            time += group.travel_time
    peaks = {}
    for name, times in entries.items():
        times.sort()
        peaks[name] = max(bisect_left(times, time + HOUR) - number for number, time in enumerate(times))
    return peaks
