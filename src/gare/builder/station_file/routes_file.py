"""A throat's route table: a CSV row for each route. `docs/operating.md` describes it."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import product
from pathlib import Path

from gare.builder.platforms import platform_named
from gare.builder.station_file.throats import Facing
from gare.builder.station_file.values import MAX_TRACKS
from gare.builder.traffic import FORMULA_SIGNS, label
from gare.errors import Fault, InputError
from gare.io.faults import Faults, shown, suggestion
from gare.io.instance_file.layout import MAX_CROSSING_TIME, MAX_ROWS
from gare.io.instance_file.operating import parse_sections
from gare.io.numbers import parse_decimal, parse_whole
from gare.io.tables import Row, Table, parse_name, parse_table, parses, take_version
from gare.io.text import read_text
from gare.io.times import parse_span
from gare.model import Gate, Running, Site, ThroatRoute

FORMAT, VERSION = "gare-routes", 1
COLUMNS = ("from", "to", "sections")
OPTIONAL = ("crossing", "route", "from_track", "to_track")
MAX_BYTES = 8 * 2**20
MAX_ROUTES = MAX_ROWS["throatRoutes"]
_ALIASES = {
    "from": "origin entry start",
    "to": "destination exit end",
    "sections": "points locks",
    "crossing": "crossing_time time",
    "route": "name route_name id",
}


class RouteTables:
    """Those of one station. A name with several tracks stands for a route by each."""

    def __init__(self, site: Site, facing: Mapping[str, Facing]) -> None:
        self.site, self.facing = site, facing
        self.faults = Faults()
        self.routes: dict[str, ThroatRoute] = {}
        self.rows: dict[str, Fault] = {}  # by route
        self.warnings: list[str] = []
        self._names: Counter[str] = Counter()
        self._spellings: dict[str, str] = {}
        self._known: set[tuple[object, ...]] = set()

    def read(self, throat: str, path: Path) -> None:
        text, *_ = take_version(read_text(path, MAX_BYTES), str(path), FORMAT, VERSION)
        table = parse_table(
            text,
            str(path),
            COLUMNS,
            OPTIONAL,
            self.faults,
            aliases=_ALIASES,
            is_row=partial(self._is_row, throat),
            warn=self.warnings.append,
            max_rows=MAX_ROUTES,
        )
        if not table.lines:
            self.faults.add(Fault("it has no routes", str(path)))
        elif not any(table.cells["sections"]):
            self.warnings.append(f"{path}: no route has any sections, so only routes that share an end are kept apart")
        usual = self.site.resources[throat].travel_time
        for line, origins, destinations, sections, time, name in zip(
            table.lines,
            self._ends(table, throat, "from", Running.IN),
            self._ends(table, throat, "to", Running.OUT),
            table.column("sections", self._parse_sections, frozenset[str]()),
            table.column("crossing", lambda text: _parse_crossing(text) if text else usual, usual),
            table.column("route", _parse_route_name, ""),
            strict=True,
        ):
            for (start, origin), (end, destination) in product(origins, destinations):
                if origin.side == destination.side:
                    cause = f"{shown(start)} and {shown(end)} are on one side of {shown(throat)}; a route crosses it"
                    table.fault(line, "to", cause)
                    break
                route = ThroatRoute(name or f"{start} > {end}", origin, destination, sections, time)
                self._add(route, Fault("", table.file, line, "to"))

    def checked(self) -> dict[str, ThroatRoute]:
        """All that were read, unless any is at fault."""
        self.faults.raise_any()
        routed = {route.origin.resource for route in self.routes.values()}
        exits = {route.origin for route in self.routes.values()}
        exits.update(gate for gate in self.site.gates if gate.resource not in routed)
        can_leave = {beyond.resource for gate in exits if (beyond := self.site.gates[gate])}
        for name, route in self.routes.items():
            if (beyond := self.site.gates[route.destination]) and beyond.resource not in can_leave:
                if self.site.resources[beyond.resource].kind.is_individual_track:
                    cause = f"{shown(beyond.resource)} can be entered by this route, and no route leaves it"
                    self.faults.add(self.rows[name]._replace(cause=cause))
                    can_leave.add(beyond.resource)  # once is enough
        self.faults.raise_any()
        return self.routes

    def _add(self, route: ThroatRoute, row: Fault) -> None:
        """A row that only repeats another adds nothing."""
        if route[1:] in self._known:
            return
        self._known.add(route[1:])
        name = route.id
        while name in self.routes:
            self._names[route.id] += 1
            name = f"{route.id} #{self._names[route.id] + 1}"
        self.routes[name], self.rows[name] = route._replace(id=name), row
        if len(self.routes) > MAX_ROUTES:
            raise InputError(row._replace(cause=f"the routes are past the limit of {MAX_ROUTES:,}"))

    def _parse_sections(self, text: str) -> frozenset[str]:
        """Letter case does not count: `w12` is the `W12` of an earlier row."""
        return frozenset(self._spellings.setdefault(name.casefold(), name) for name in sorted(parse_sections(text)))

    def _is_row(self, throat: str, row: Row) -> bool:
        return any(row[end] in self.facing[throat] for end in ("from", "to"))

    def _ends(self, table: Table, throat: str, column: str, way: Running) -> Iterator[list[tuple[str, Gate]]]:
        """For each row, the name of one end with each gate that it stands for. There is none if it is at fault."""
        facing = self.facing[throat]
        names = table.column(column, partial(_parse_end, throat, facing), "")
        numbers = table.column(f"{column}_track", lambda text: parse_whole(text, 1, MAX_TRACKS) if text else 0, 0)
        for line, name, number in zip(table.lines, names, numbers, strict=True):
            gates = facing.get(name, [])
            chosen = gates[number - 1 : number] if number else gates
            allowed = [gate for gate in chosen if self.site.allows(gate, way)]
            if gates and not chosen:
                table.fault(line, f"{column}_track", f"{shown(name)} has tracks from 1 at the top to {len(gates)}")
            elif chosen and not allowed:
                track = self.site.line_tracks[chosen[0]]
                table.fault(line, column, f"{shown(track.name)} is only for trains that go {track.direction}")
            yield [(name, gate) for gate in allowed]


def _parse_end(throat: str, facing: Facing, text: str) -> str:
    """As in a timetable, `3` finds `Platform 3`."""
    if name := platform_named(" ".join(parse_name(text).split()), list(facing)):
        return name
    raise ValueError(f"{shown(text)} does not meet {shown(throat)}{suggestion(text, facing)}")


def _parse_crossing(text: str) -> int:
    """A bare number is seconds."""
    seconds = parse_whole(text) if parses(parse_decimal, text) else parse_span(text)
    if not 1 <= seconds <= MAX_CROSSING_TIME:
        raise ValueError(f"{shown(text)} is not from 1 s to {MAX_CROSSING_TIME // 3600} h")
    return seconds


def _parse_route_name(text: str) -> str:
    if text and text[0] in FORMULA_SIGNS:
        raise ValueError(f"{shown(text)}: a route's name cannot begin with {text[0]}")
    return label(text)
