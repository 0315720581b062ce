"""The file's `fleet`, and the units of `start`."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from gare.builder.station import Standing, Stock
from gare.builder.station_file.values import MAX_NAMES, declared, duration, labels, mentioned
from gare.io.faults import shown, suggestion
from gare.io.instance_file.layout import MAX_JOINT, MAX_OPERATION_TIME, MAX_ROWS, MAX_TRAIN_LENGTH
from gare.io.numbers import MAX_WHOLE
from gare.model import Kind, Resource
from gare.saturation.io.fields import Field

NUMBERS = {"length": MAX_TRAIN_LENGTH, "units": MAX_JOINT, "max_km": MAX_WHOLE}
DURATIONS = {
    "max_time": MAX_WHOLE,
    **dict.fromkeys(("km_maintenance", "time_maintenance"), MAX_OPERATION_TIME),
    **dict.fromkeys(("arrival_dwell", "departure_dwell", "max_dwell"), MAX_OPERATION_TIME),
}


def read_fleet(table: Field) -> tuple[Stock, ...]:
    fleet: dict[str, Stock] = {}
    for key, entry in table.entries(MAX_NAMES):
        values: dict[str, Any] = {"length": 1}
        if not isinstance(entry.value, dict):
            values["length"] = entry.integer(1, MAX_TRAIN_LENGTH)
        elif entry.has_keys(*NUMBERS, *DURATIONS, "family", "services"):
            given = {*entry.value, "length"}
            values |= {name: entry[name].integer(1, most) for name, most in NUMBERS.items() if name in given}
            values |= {name: duration(entry[name], most) for name, most in DURATIONS.items() if name in given}
            values["services"] = labels(entry["services"])
            if entry["family"].given and (family := entry["family"].string()):
                declared(family, entry["family"])
                values["family"] = family
        for name in declared(key, entry):
            if name in fleet:
                entry.refuse(f"{shown(name)} is given twice")
            fleet[name] = Stock(name, **values)
        if len(fleet) > MAX_NAMES:
            entry.refuse(f"the types are past the limit of {MAX_NAMES:,}")
            break
    return tuple(fleet.values())


def read_start(table: Field, resources: Mapping[str, Resource], fleet: Sequence[Stock]) -> Iterator[Standing]:
    """An empty table means that the station starts empty."""
    lengths = {stock.name: stock.length for stock in fleet}
    units: Counter[str] = Counter()
    metres: Counter[str] = Counter()
    for key, entry in table.entries(MAX_NAMES) if table.value != {} else ():
        place = replace(entry, value=key)
        for track in tracks_named(place, resources):
            for stock, count in entry.entries(MAX_NAMES):
                number = count.integer(0, MAX_ROWS["initialTrains"])
                units[track.id] += number
                metres[track.id] += number * lengths.get(stock, 0)
                if stock not in lengths:
                    count.refuse(f"the fleet has no type {shown(stock)}{suggestion(stock, lengths)}")
                elif stock not in track.categories:
                    count.refuse(f"{shown(track.id)} does not take {shown(stock)}")
                elif track.capacity is not None and units[track.id] > track.capacity:
                    count.refuse(f"{shown(track.id)} holds {track.capacity:,} units, not {units[track.id]:,}")
                elif track.length is not None and metres[track.id] > track.length:
                    count.refuse(f"{shown(track.id)} is {track.length:,} m long, and these need {metres[track.id]:,}")
                elif number:
                    yield Standing(track.id, stock, number)
    if units.total() > MAX_ROWS["initialTrains"]:
        table.refuse(f"{units.total():,} units are past the limit of {MAX_ROWS['initialTrains']:,}")


def tracks_named(item: Field, resources: Mapping[str, Resource]) -> Iterator[Resource]:
    """Places where a train may stand."""
    for name in dict.fromkeys(mentioned(item, resources)):
        if name not in resources or resources[name].kind is Kind.TRACK_GROUP:
            hint = "" if name in resources else suggestion(name, resources)
            item.refuse(f"{shown(name)} is not a platform, siding, workshop or yard{hint}")
            return
        yield resources[name]
