"""From an Instance to the competition's tables."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from gare.io.instance_file.about import about_rows
from gare.io.instance_file.layout import COLUMNS, FURTHER
from gare.io.instance_file.parameters import OPERATING_PARAMETERS, OPERATING_VERSION, PARAMETERS
from gare.io.output import make_folder, remove_file, write_atomically
from gare.io.tables import format_official
from gare.io.times import format_duration, format_time
from gare.model import Arrival, Departure, Instance, Kind, Resource, Site

_Tables = dict[str, Iterable[Iterable[object]]]


def write_instance(instance: Instance, folder: str | Path) -> None:
    """Write the tables into a folder, which is made if it is missing."""
    make_folder(folder)
    replace_tables(Path(folder), format_instance(instance))


def replace_tables(folder: Path, tables: Mapping[str, str]) -> None:
    for name, text in tables.items():
        write_atomically(folder / name, text)
    for name in left_over(tables):
        remove_file(folder / name)


def left_over(tables: Mapping[str, str]) -> list[str]:
    """The files of an earlier instance that these do not replace, and that would be read with them."""
    return [f"{name}.csv" for name in FURTHER if f"{name}.csv" not in tables]


def format_instance(instance: Instance) -> dict[str, str]:
    """The text of each table, by its file's name."""
    tables = _site_tables(instance.site) | _traffic_tables(instance)
    if instance.is_operating:
        tables |= _operating_tables(instance)
    if any(instance.about):
        tables["stationInfo"] = about_rows(instance.about)
    return {f"{name}.csv": format_official(COLUMNS[name], rows) for name, rows in tables.items()}


def _site_tables(site: Site) -> _Tables:
    def each(kind: Kind) -> list[Resource]:
        return [resource for resource in site.resources.values() if resource.kind is kind]

    return {
        "platforms": ((r.id, r.length) for r in each(Kind.PLATFORM)),
        "singleTracks": ((r.id, r.length, r.capacity) for r in each(Kind.SINGLE_TRACK)),
        "facilities": ((r.id, r.maintenance, r.length) for r in each(Kind.FACILITY)),
        "yards": ((r.id, r.capacity) for r in each(Kind.YARD)),
        "trackGroups": (
            (r.id, format_duration(r.travel_time), format_duration(r.headway)) for r in each(Kind.TRACK_GROUP)
        ),
        "gates": ((*gate, *(neighbour or ("", "", ""))) for gate, neighbour in site.gates.items()),
        "arrDepSequences": _ranked(site.sequences.items()),
        "compCatRes": ((r.id, category) for r in site.resources.values() for category in sorted(r.categories)),
    }


def _traffic_tables(instance: Instance) -> _Tables:
    clock, span = format_time, format_duration
    services: list[Arrival | Departure] = [*instance.arrivals.values(), *instance.departures.values()]
    return {
        "parameters": _parameters(instance),
        "trainCategories": (
            (c.id, c.length, c.group, c.max_dbm, *map(span, (c.max_tbm, c.maintenance_time_d, c.maintenance_time_t)))
            for c in instance.categories.values()
        ),
        "arrivals": (
            (
                a.id,
                a.train,
                clock(a.time),
                a.sequence,
                a.joint,
                a.linked_departure,
                a.category,
                *_dwells(a),
                a.dbm,
                span(a.tbm),
            )
            for a in instance.arrivals.values()
        ),
        "departures": (
            (d.id, clock(d.time), d.sequence, d.joint, *_dwells(d), d.required_dbm, span(d.required_tbm))
            for d in instance.departures.values()
        ),
        "initialTrains": ((t.id, t.category, t.resource, t.dbm, span(t.tbm)) for t in instance.initial_trains.values()),
        "jointArrDep": _ranked([*instance.joint_arrivals.items(), *instance.joint_departures.items()]),
        "prefPlat": ((s.id, platform) for s in services for platform in sorted(s.preferred_platforms)),
        "compCatDep": ((d.id, category) for d in instance.departures.values() for category in sorted(d.categories)),
        "reuses": instance.reuses,
        "imposedConsumptions": _imposed(instance),
    }


def _parameters(instance: Instance) -> Iterator[tuple[object, ...]]:
    named = PARAMETERS | OPERATING_PARAMETERS if instance.is_operating else PARAMETERS
    yield from ((name, each.format(getattr(instance.parameters, each.field))) for name, each in named.items())
    if instance.is_operating:
        yield OPERATING_VERSION


def _operating_tables(instance: Instance) -> _Tables:
    site = instance.site
    return {
        "throatRoutes": (
            (
                name,
                origin.resource,
                origin.label,
                destination.label,
                " ".join(sorted(sections)),
                "" if time == site.resources[origin.resource].travel_time else format_duration(time),
            )
            for name, origin, destination, sections, time in site.routes.values()
        ),
        "lineTracks": ((gate.resource, gate.label, *track) for gate, track in site.line_tracks.items()),
        "sequenceLines": ((sequence, line) for sequence, lines in site.lines.items() for line in sorted(lines)),
        "platformLimits": ((each.id, each.trains) for each in site.resources.values() if each.trains),
        "servicePins": instance.pins,
    }


def _dwells(service: Arrival | Departure) -> tuple[str, str]:
    return format_duration(service.ideal_dwell), format_duration(service.max_dwell)


def _ranked(lists: Iterable[tuple[str, tuple[str, ...]]]) -> Iterator[tuple[object, ...]]:
    return ((name, member, rank) for name, members in lists for rank, member in enumerate(members, 1))


def _imposed(instance: Instance) -> Iterator[tuple[object, ...]]:
    for resource, begin, end, trains in instance.imposed_stays:
        in_yard = instance.site.resources[resource].kind is Kind.YARD
        yield resource, format_time(begin), format_time(end), trains if in_yard else "", "", "", ""
    for origin, destination, time in instance.imposed_moves:
        yield origin.resource, "", "", "", origin.label, destination.label, format_time(time)
