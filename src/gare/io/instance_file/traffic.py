"""The tables of the trains: categories, arrivals, departures, initial trains and reuses."""

from collections import defaultdict
from collections.abc import Container, Mapping
from functools import partial
from typing import NamedTuple

from gare.errors import Fault
from gare.io.faults import shown
from gare.io.instance_file.joints import Joints, read_joints
from gare.io.instance_file.layout import MAX_OPERATION_TIME, MAX_TRAIN_LENGTH
from gare.io.instance_file.sheets import (
    Sheets,
    Taken,
    compatible_categories,
    duration_up_to,
    new_ids,
    optional_name,
    references,
)
from gare.io.numbers import parse_whole
from gare.io.tables import Table, parse_name
from gare.io.times import format_time, parse_duration, parse_time
from gare.model import DAY, Arrival, Category, Departure, InitialTrain, Kind, Reuse, Site


class TrafficTables(NamedTuple):
    arrivals: dict[str, Arrival]
    departures: dict[str, Departure]
    initial_trains: dict[str, InitialTrain]
    joint_arrivals: Joints
    joint_departures: Joints
    reuses: tuple[Reuse, ...]


def read_categories(sheets: Sheets) -> dict[str, Category]:
    table = sheets["trainCategories"]
    categories = map(
        Category,
        new_ids(table, "idCategory", {}),
        table.column("length", partial(parse_whole, high=MAX_TRAIN_LENGTH), 0),
        table.column("catGroup", parse_name, ""),
        table.column("maxDBM", parse_whole, 0),
        table.column("maxTBM", parse_duration, 0),
        table.column("maintTimeD", duration_up_to(MAX_OPERATION_TIME), 0),
        table.column("maintTimeT", duration_up_to(MAX_OPERATION_TIME), 0),
    )
    return {category.id: category for category in categories}


def read_traffic(sheets: Sheets, site: Site, categories: Container[str], days: int) -> TrafficTables:
    services: Taken = {}  # arrivals and departures share columns, so they must not share ids
    trains: Taken = {}
    arrival_ids = new_ids(sheets["arrivals"], "idArrival", services)
    departure_ids = new_ids(sheets["departures"], "idDeparture", services)
    preferred = _read_preferences(sheets, site, services)

    table = sheets["departures"]
    allowed = compatible_categories(sheets, "compCatDep", set(table.cells["idDeparture"]), categories)
    departure_rows = map(
        Departure,
        departure_ids,
        table.column("depTime", partial(_parse_time_within, days), 0),
        references(table, "depSeq", site.sequences, "sequence"),
        table.column("jointDep", optional_name, None),
        table.column("idealDwell", parse_duration, 0),
        table.column("maxDwell", parse_duration, 0),
        table.column("reqDBM", parse_whole, 0),
        table.column("reqTBM", parse_duration, 0),
        (frozenset(allowed[name]) for name in departure_ids),
        (frozenset(preferred[name]) for name in departure_ids),
    )
    departures = {departure.id: departure for departure in departure_rows if departure.id}

    table = sheets["arrivals"]
    arrival_rows = map(
        Arrival,
        arrival_ids,
        new_ids(table, "arrTrain", trains),
        table.column("arrTime", partial(_parse_time_within, days), 0),
        references(table, "arrSeq", site.sequences, "sequence"),
        table.column("jointArr", optional_name, None),
        (name or None for name in references(table, "linkedDep", departures, "departure", blank=True)),
        references(table, "cat", categories, "category"),
        table.column("idealDwell", parse_duration, 0),
        table.column("maxDwell", parse_duration, 0),
        table.column("remDBM", parse_whole, 0),
        table.column("remTBM", parse_duration, 0),
        (frozenset(preferred[name]) for name in arrival_ids),
    )
    arrivals = {arrival.id: arrival for arrival in arrival_rows if arrival.id}

    lines = {name: line for name, (_, line, _) in services.items()}
    _check_links(table, lines, arrivals, departures)
    return TrafficTables(
        arrivals,
        departures,
        _read_initial_trains(sheets["initialTrains"], site, categories, trains),
        *read_joints(sheets, lines, arrivals, departures),
        _read_reuses(sheets, arrivals, departures),
    )


def _parse_time_within(days: int, text: str) -> int:
    if not 0 <= (time := parse_time(text)) < days * DAY:
        raise ValueError(f"{shown(text)} is outside the horizon, d1 00:00:00 to {format_time(days * DAY - 1)} (nbDays)")
    return time


def _read_preferences(sheets: Sheets, site: Site, services: Container[str]) -> dict[str, list[str]]:
    table = sheets["prefPlat"]
    platforms = {resource.id for resource in site.resources.values() if resource.kind is Kind.PLATFORM}
    preferred = defaultdict(list)
    for line, service, platform in zip(
        table.lines, table.column("arr/dep", parse_name, ""), table.column("platform", parse_name, ""), strict=True
    ):
        if platform not in platforms:
            sheets.drop(table, line, "platform", platform, "platform")
        elif service not in services:
            sheets.drop(table, line, "arr/dep", service, "arrival or departure")
        else:
            preferred[service].append(platform)
    return preferred


def _check_links(
    table: Table, lines: Mapping[str, int], arrivals: Mapping[str, Arrival], departures: Mapping[str, Departure]
) -> None:
    for arrival in arrivals.values():
        linked = departures.get(arrival.linked_departure or "")
        if linked and linked.time >= arrival.time and lines[arrival.id] not in table.faulty_lines:
            cause = (
                f"the linked departure {shown(linked.id)}, at {format_time(linked.time)}, "
                f"is not earlier than this arrival, at {format_time(arrival.time)}"
            )
            table.fault(lines[arrival.id], "linkedDep", cause)


def _read_initial_trains(
    table: Table, site: Site, categories: Container[str], trains: Taken
) -> dict[str, InitialTrain]:
    rows = list(
        map(
            InitialTrain,
            new_ids(table, "idTrain", trains),
            references(table, "category", categories, "category"),
            references(table, "resource", site.resources, "resource"),
            table.column("remDBM", parse_whole, 0),
            table.column("remTBM", parse_duration, 0),
        )
    )
    for line, train in zip(table.lines, rows, strict=True):
        if train.resource and site.resources[train.resource].kind is Kind.TRACK_GROUP:
            table.fault(line, "resource", f"a train cannot stand on the track group {shown(train.resource)}")
    return {train.id: train for train in rows}


def _read_reuses(sheets: Sheets, arrivals: Container[str], departures: Container[str]) -> tuple[Reuse, ...]:
    table = sheets["reuses"]
    reuses = tuple(
        map(
            Reuse,
            references(table, "arrival", arrivals, "arrival"),
            references(table, "departure", departures, "departure"),
        )
    )
    seen: set[str] = set()
    for line, reuse in zip(table.lines, reuses, strict=True):
        for column, name in reuse._asdict().items():
            if name in seen:
                sheets.slip(
                    "reuses", Fault(f"{shown(name)} is in another reuse too; each row counts", table.file, line, column)
                )
            seen.add(name)
    return reuses
