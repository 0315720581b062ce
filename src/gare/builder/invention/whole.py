"""An invented station: its fleet, a wing for each mode, and times that its traffic can keep."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import ceil

from gare.builder.consists import consists_of
from gare.builder.invention.wing import Wing
from gare.builder.layout import SiteBuilder
from gare.builder.platforms import name_for
from gare.builder.start import starting_units
from gare.builder.station import MINUTE, PARAMETERS, Station, StockType
from gare.builder.station_file import format_station
from gare.builder.station_file.values import format_span
from gare.builder.traffic import MODES, TimetabledCall, Traffic, folded, some
from gare.model import Kind, Parameters

MODELS = {
    "Train": StockType("Train", 200),
    "Metro": StockType("Metro", 120, arrival_dwell=MINUTE, departure_dwell=3 * MINUTE, max_dwell=20 * MINUTE),
    "Tram": StockType("Tram", 40, arrival_dwell=MINUTE, departure_dwell=3 * MINUTE, max_dwell=20 * MINUTE),
}
UNIT_LENGTH = 80  # where the timetable counts units
DWELL_COST = Fraction(1, 20)  # a tenth of SNCF's: the dwells are guesses, and must not outweigh the planned platforms
WARNING = "Results on an invented layout tell nothing of the real station."

_WORDS = {Kind.SINGLE_TRACK: "Siding ", Kind.FACILITY: "Workshop ", Kind.YARD: "Yard ", Kind.TRACK_GROUP: "Depot "}


def invent_station(traffic: Traffic, is_operating: bool = True) -> tuple[str, list[str]]:
    """The text of a station file, and what was assumed in it. The same traffic gives the same text."""
    invention = _Invention(traffic, is_operating)
    station = invention.station()
    assumed = list(invention.assumed(station))
    notes = [
        f"An INVENTED station for {traffic.title}. {WARNING}",
        "Correct it, take out the line `layout`, and give it to gare build with --station. Lengths are in metres.",
        "What was assumed:",
        *(f"- {note}" for note in assumed),
    ]
    return format_station(station, notes), assumed


class _Invention:
    def __init__(self, traffic: Traffic, is_operating: bool) -> None:
        self.traffic = traffic
        self.is_operating = is_operating
        self.modes = [mode for mode in MODES if any(call.mode == mode for call in traffic.moves)]
        self.fleet = tuple(self._fleet())
        self.consists = consists_of(replace(traffic, calls=traffic.moves), self.fleet)
        self.wings = list(self._wings())

    def station(self) -> Station:
        builder = SiteBuilder(frozenset(), _WORDS)
        taken = {folded(name) for wing in self.wings for name in wing.named}
        lines = tuple(line for wing in self.wings for line in wing.lay(builder, taken))
        site = builder.site({})
        fleet = tuple(replace(stock, max_dwell=None) for stock in self.fleet) if self.is_operating else self.fleet
        start = starting_units(site, self.traffic, {call: self.consists[call] for call in self.traffic.calls})
        return Station(site, lines, fleet, start, self._parameters(), layout="invented")

    def _fleet(self) -> Iterator[StockType]:
        """A type for each mode, and for each that the timetable names. The first mode runs what no other does."""
        calls = self.traffic.moves
        km = max(MODELS["Train"].max_km, 100 * ceil(max(call.km for call in calls) / 50))
        time = max(MODELS["Train"].max_time, 2 * max(call.seconds for call in calls))
        for mode in self.modes:
            services = {call.services[0] for call in calls if call.mode == mode != self.modes[0] and call.services}
            yield replace(MODELS[mode], services=tuple(sorted(services)), max_km=km, max_time=time)
        length = UNIT_LENGTH if any(call.units for call in calls) else MODELS["Train"].length
        names = {folded(call.stock): call.stock for call in reversed(calls) if call.stock}
        own = sorted(name for key, name in names.items() if key not in map(folded, self.modes))
        yield from (StockType(name, length, max_km=km, max_time=time) for name in own or ["Train"] * (not self.modes))

    def _wings(self) -> Iterator[Wing]:
        """A mode that shares a platform or a turnaround with an earlier one has that one's wing."""
        wing_of = {mode: mode for mode in self.modes} | {"": self.modes[0] if self.modes else ""}
        ties = [{call.mode for call in turn[:2]} for turn in self.traffic.turns]
        platforms = defaultdict(set)
        for call in self.traffic.calls:
            platforms[folded(name_for(call.platform)) if call.platform else call].add(call.mode)
        for tie in {frozenset(each) for each in (*ties, *platforms.values()) if len(each) > 1}:
            wings = {wing_of[mode] for mode in tie}
            wing_of = {mode: min(wings, key=MODES.index) if wing in wings else wing for mode, wing in wing_of.items()}
        for wing in dict.fromkeys(wing_of.values()):

            def belongs(call: TimetabledCall, wing: str = wing) -> bool:
                return wing_of[call.mode] == wing

            yield Wing(self.traffic.only(belongs), self.consists, "" if wing == wing_of[""] else wing)

    def _parameters(self) -> Parameters:
        """SNCF's, unless the timetable shows that trains reverse, split or join faster."""
        turns, least = self.traffic.turns_by_call(), PARAMETERS.min_stay
        reversals = [t for wing in self.wings for t in wing.traffic.turns if wing.end_of(t[0]) == wing.end_of(t[1])]
        reversal = min([PARAMETERS.reversal_time, *(max(least, t[1].time - t[0].time) for t in reversals)])
        shares: dict[bool, list[int]] = {True: [], False: []}  # of a stay, for each coupling: in splits, and in joins
        for call, own in turns.items():
            if own[1:]:
                shares[call.arrives].append(max(least, own[0].departure.time - own[0].arrival.time) // len(own))
        return replace(
            PARAMETERS,
            reversal_time=reversal,
            disjunction_time=min([PARAMETERS.disjunction_time, *shares[True]]),
            junction_time=min([PARAMETERS.junction_time, *shares[False]]),
            min_assembly_time=min([PARAMETERS.min_assembly_time, *shares[False]]),
            dwell_cost=DWELL_COST,
        )

    def assumed(self, station: Station) -> Iterator[str]:
        kinds = defaultdict(list)
        for resource in station.site.resources.values():
            kinds[resource.kind].append(resource)
        for wing in self.wings:
            yield from wing.assumed()
        yield (
            f"Yard places: {sum(yard.capacity or 0 for yard in kinds[Kind.YARD])}. "
            f"Sidings: {len(kinds[Kind.SINGLE_TRACK])}. Workshops: {len(kinds[Kind.FACILITY])}. "
            f"Units at the start: {sum(standing.units for standing in station.start or ())}."
        )
        whole = "" if any(call.units for call in self.traffic.calls) else "Each train, or portion, is one unit. "
        types = some(f"{stock.name} ({stock.length} m)" for stock in self.fleet)
        yield f"{whole}Types of unit: {types}. Any unit may run any service of its type."
        times = {"reverse": "reversal_time", "split": "disjunction_time", "join": "junction_time"}
        quick = [
            f"{verb} in {format_span(getattr(station.parameters, field))}"
            for verb, field in times.items()
            if getattr(station.parameters, field) < getattr(PARAMETERS, field)
        ]
        usual = "Times are SNCF's" if self.is_operating else "Times and costs are SNCF's"
        yield f"{usual}, but dwells are guesses and so cost little{', and trains ' * bool(quick)}{' and '.join(quick)}."
