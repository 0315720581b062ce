"""The file's platforms, sidings, workshops, yards and throats, each by itself."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gare.builder.station import CROSSING, HEADWAY, Stock
from gare.builder.station_file.values import MAX_NAMES, declared, duration, mentioned, one_or_more
from gare.io.faults import shown, suggestion
from gare.io.instance_file.layout import MAX_CROSSING_TIME
from gare.model import Kind, Resource
from gare.saturation.io.fields import Field

SECTIONS = {
    Kind.PLATFORM: "platforms",
    Kind.SINGLE_TRACK: "sidings",
    Kind.FACILITY: "workshops",
    Kind.YARD: "yards",
    Kind.TRACK_GROUP: "throats",
}
RESTORES = {"km": "D", "time": "T"}
MAX_LENGTH = 1_000_000
MAX_UNITS = 100_000

_KEYS = {
    Kind.PLATFORM: ("length",),
    Kind.SINGLE_TRACK: ("length", "units"),
    Kind.FACILITY: ("length", "restores"),
    Kind.YARD: ("length", "units"),
    Kind.TRACK_GROUP: ("side_a", "side_b", "crossing", "headway"),
}


class Tracks:
    def __init__(self, document: Field, fleet: Sequence[Stock]) -> None:
        self.fleet = fleet
        self.resources: dict[str, Resource] = {}
        self.entries: dict[str, Field] = {}
        for kind, section in SECTIONS.items():
            if kind in (Kind.PLATFORM, Kind.TRACK_GROUP) or document[section].value not in (None, {}):
                self._read(kind, document[section])

    def _read(self, kind: Kind, table: Field) -> None:
        before = len(self.resources)
        for key, entry in table.entries(MAX_NAMES):
            model = self._resource(kind, entry)
            for name in declared(key, entry):
                if name in self.resources:
                    entry.refuse(f"{shown(name)} is already among the {SECTIONS[self.resources[name].kind]}")
                else:
                    self.resources[name], self.entries[name] = replace(model, id=name), entry
            if len(self.resources) - before > MAX_NAMES:
                entry.refuse(f"the {SECTIONS[kind]} are past the limit of {MAX_NAMES:,}")
                return

    def _resource(self, kind: Kind, entry: Field) -> Resource:
        """A bare number is a length."""
        values: dict[str, Any] = {}
        if kind is Kind.TRACK_GROUP:
            entry.has_keys(*_KEYS[kind], "only")
            for field, key, default in (("travel_time", "crossing", CROSSING), ("headway", "headway", HEADWAY)):
                values[field] = duration(entry[key], MAX_CROSSING_TIME, 1) if entry[key].given else default
        elif isinstance(entry.value, dict):
            entry.has_keys(*_KEYS[kind], "only")
        categories = self._only(entry["only"])
        lengths = [stock.length for stock in self.fleet if stock.name in categories] or [1]
        if kind.is_individual_track:
            values["length"] = (entry["length"] if isinstance(entry.value, dict) else entry).integer(1, MAX_LENGTH)
        if kind is Kind.FACILITY:
            restores = entry["restores"].value or "km"
            if restores not in list(RESTORES):
                entry["restores"].expected('"km" or "time"')
            values["maintenance"] = RESTORES.get(str(restores))
        elif entry["units"].given:
            values["capacity"] = entry["units"].integer(1, MAX_UNITS)
        elif kind is Kind.SINGLE_TRACK:
            values["capacity"] = max(1, values["length"] // min(lengths))
        if kind is Kind.YARD:
            if entry["length"].given:
                room = entry["length"].integer(1, MAX_LENGTH) // max(lengths)
                values["capacity"] = min(room, values.get("capacity", room))
            elif not entry["units"].given:
                entry.expected("{ units = N }, or { length = METRES } of all its tracks together")
        return Resource("", kind, categories, **values)

    def _only(self, field: Field) -> frozenset[str]:
        """The types that a list of types and families stands for. With no list, all."""
        known = {name for stock in self.fleet for name in (stock.name, stock.family) if name}
        names = set()
        for item in one_or_more(field):
            for name in mentioned(item, known):
                names.add(name)
                if name not in known:
                    item.refuse(f"the fleet has no type or family {shown(name)}{suggestion(name, known)}")
                    break
        return frozenset(stock.name for stock in self.fleet if not names or names & {stock.name, stock.family})
