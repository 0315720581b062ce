"""The file's platforms, sidings, workshops, yards and throats, each by itself."""

from collections.abc import Sequence
from dataclasses import replace

from gare.builder.station import CROSSING, HEADWAY, MINUTE, StockType
from gare.builder.station_file.values import MAX_NAMES, declared, duration, mentioned, one_or_more, or_length
from gare.io.document import Field
from gare.io.faults import shown, suggestion
from gare.io.instance_file.layout import MAX_CROSSING_TIME
from gare.io.schema import NAME, named, one_of, optional, prepared, table, whole
from gare.model import Kind, Resource

SECTIONS = {
    Kind.PLATFORM: "platforms",
    Kind.SINGLE_TRACK: "sidings",
    Kind.FACILITY: "workshops",
    Kind.YARD: "yards",
    Kind.TRACK_GROUP: "throats",
}
RESTORES = {"km": "D", "time": "T"}

_LENGTH = whole(1, 1_000_000)
_UNITS = optional(whole(1, 100_000))
_ONLY = optional(one_or_more())
_RESTORES = optional(prepared(lambda word: word or "km", one_of(*RESTORES)), "km")
_YARD_SIZE = "{ units = N }, or { length = METRES } of all its tracks together"
_THROAT = table(
    side_a=one_or_more(),
    side_b=one_or_more(),
    crossing=optional(duration(MAX_CROSSING_TIME, least=1), CROSSING),
    headway=optional(duration(MAX_CROSSING_TIME, least=1), HEADWAY),
    only=_ONLY,
    routes=optional(NAME),
)
_PLATFORM = table(length=_LENGTH, trains=optional(whole(1, 100)), only=_ONLY)
_DEPOT = table(line=NAME, away=optional(duration(MAX_CROSSING_TIME, least=1), 10 * MINUTE), units=_UNITS, only=_ONLY)
DEPOT_UNITS = 1_000
TRACKS = {
    "platforms": named(or_length(_PLATFORM), MAX_NAMES, least=1),
    "sidings": optional(named(or_length(table(length=_LENGTH, units=_UNITS, only=_ONLY)), MAX_NAMES)),
    "workshops": optional(named(or_length(table(length=_LENGTH, restores=_RESTORES, only=_ONLY)), MAX_NAMES)),
    "yards": optional(named(table(_YARD_SIZE, length=optional(_LENGTH), units=_UNITS, only=_ONLY), MAX_NAMES)),
    "throats": named(_THROAT, MAX_NAMES, least=1),
    "depots": optional(named(_DEPOT, MAX_NAMES)),
}


class Tracks:
    def __init__(self, document: Field, fleet: Sequence[StockType]) -> None:
        self.fleet = fleet
        self.resources: dict[str, Resource] = {}
        self.entries: dict[str, Field] = {}
        for kind, section in SECTIONS.items():
            self._read(kind, document[section])
        self._read(Kind.YARD, document["depots"])
        self.depots = [name for name, entry in self.entries.items() if entry["line"].given]  # off the site

    def _read(self, kind: Kind, section: Field) -> None:
        before = len(self.resources)
        for key, entry in section.entries():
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
        categories = self._only(entry["only"])
        if kind is Kind.TRACK_GROUP:
            return Resource("", kind, categories, travel_time=entry["crossing"].value, headway=entry["headway"].value)
        lengths = [stock.length for stock in self.fleet if stock.name in categories] or [1]
        length, units = entry["length"].value, entry["units"].value or (DEPOT_UNITS if entry["line"].given else None)
        if kind is Kind.SINGLE_TRACK:
            units = units or max(1, length // min(lengths))
        elif kind is Kind.YARD and length:
            room = length // max(lengths)
            length, units = None, min(room, units or room)
        elif kind is Kind.YARD and not units:
            entry.refuse(f"expected {_YARD_SIZE}")
        return Resource(
            "", kind, categories, length, units, RESTORES.get(entry["restores"].value), trains=entry["trains"].value
        )

    def _only(self, field: Field) -> frozenset[str]:
        """The types that a list of types and families stands for. With no list, all."""
        known = {name for stock in self.fleet for name in (stock.name, stock.family) if name}
        names = set()
        for item in field.items():
            for name in mentioned(item, known):
                names.add(name)
                if name not in known:
                    item.refuse(f"the fleet has no type or family {shown(name)}{suggestion(name, known)}")
                    break
        return frozenset(stock.name for stock in self.fleet if not names or names & {stock.name, stock.family})
