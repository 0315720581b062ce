"""The file's `fleet`, and the units of `start`."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gare.builder.station import Standing, StockType
from gare.builder.station_file.values import MAX_NAMES, declared, duration, labels, mentioned, or_length
from gare.io.document import Field
from gare.io.faults import shown, suggestion
from gare.io.instance_file.layout import MAX_JOINT, MAX_OPERATION_TIME, MAX_ROWS, MAX_TRAIN_LENGTH
from gare.io.numbers import MAX_WHOLE
from gare.io.schema import NAME, named, optional, table, whole
from gare.model import Kind, Resource

DURATIONS = {
    "max_time": MAX_WHOLE,
    **dict.fromkeys(("km_maintenance", "time_maintenance"), MAX_OPERATION_TIME),
    **dict.fromkeys(("arrival_dwell", "departure_dwell", "max_dwell"), MAX_OPERATION_TIME),
}
_STOCK = table(
    length=whole(1, MAX_TRAIN_LENGTH),
    family=optional(NAME),
    services=labels(),
    units=optional(whole(1, MAX_JOINT)),
    max_km=optional(whole(1, MAX_WHOLE)),
    **{key: optional(duration(most)) for key, most in DURATIONS.items()},
)
FLEET = named(or_length(_STOCK), MAX_NAMES, least=1)
START = optional(named(named(whole(0, MAX_ROWS["initialTrains"]), MAX_NAMES, least=1), MAX_NAMES))


def read_fleet(section: Field) -> tuple[StockType, ...]:
    fleet: dict[str, StockType] = {}
    for key, entry in section.entries():
        values = {name: value for name, value in entry.value.items() if value is not None}
        if entry["family"].given:
            declared(entry["family"].value, entry["family"])
        for name in declared(key, entry):
            if name in fleet:
                entry.refuse(f"{shown(name)} is given twice")
            fleet[name] = StockType(name, **values)
        if len(fleet) > MAX_NAMES:
            entry.refuse(f"the types are past the limit of {MAX_NAMES:,}")
            break
    return tuple(fleet.values())


def read_start(section: Field, resources: Mapping[str, Resource], fleet: Sequence[StockType]) -> Iterator[Standing]:
    """An empty table means that the station starts empty."""
    lengths = {stock.name: stock.length for stock in fleet}
    units: Counter[str] = Counter()
    metres: Counter[str] = Counter()
    for key, entry in section.entries():
        place = replace(entry, value=key)
        for track in tracks_named(place, resources):
            for stock, count in entry.entries():
                number = count.value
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
        section.refuse(f"{units.total():,} units are past the limit of {MAX_ROWS['initialTrains']:,}")


def tracks_named(item: Field, resources: Mapping[str, Resource]) -> Iterator[Resource]:
    """Places where a train may stand."""
    for name in dict.fromkeys(mentioned(item, resources)):
        if name not in resources or resources[name].kind is Kind.TRACK_GROUP:
            hint = "" if name in resources else suggestion(name, resources)
            item.refuse(f"{shown(name)} is not a platform, siding, workshop or yard{hint}")
            return
        yield resources[name]
