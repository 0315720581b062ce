"""`build`: from a station and its traffic to an instance, for the command and for the library."""

import datetime
import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from gare.builder import notes
from gare.builder.assembly import Assembly
from gare.builder.gtfs import read_gtfs
from gare.builder.invention import WARNING, invent_station
from gare.builder.station_file import parse_station, read_station
from gare.builder.timetable_file import read_timetable
from gare.builder.traffic import Traffic
from gare.errors import InputError
from gare.io.faults import read_both, shown
from gare.io.instance_file.layout import MAX_DAYS
from gare.model import Instance
from gare.runtime.arguments import choice, whole_number

File = str | os.PathLike[str]
YEARS = range(1900, 9000)


class TrafficOptions(NamedTuple):
    timetable: Path | None
    feeds: Sequence[Path]
    stops: Sequence[str]
    first: str | None
    days: int | None
    as_rail: Sequence[str]

    def read(self) -> Traffic:
        if self.timetable and not self.feeds:
            if self.stops or self.as_rail or (self.first, self.days) != (None, None):
                raise InputError("--stop, --date, --days and --as-rail go with --gtfs; a timetable is taken whole")
            return read_timetable(self.timetable)
        if self.timetable or not self.feeds:
            raise InputError("give the traffic by either --timetable FILE or --gtfs FEED")
        if not self.stops or self.first is None:
            raise InputError("--gtfs needs --stop NAME and --date YYYY-MM-DD")
        return read_gtfs(self.feeds, self.stops, _day(self.first), self.days or 1, self.as_rail)


class Built(NamedTuple):
    instance: Instance
    traffic: Traffic
    invented: str | None  # the text of the station file, if none was given
    assumed: list[str]
    warnings: list[str]
    inputs: list[Path]


def build(
    station: File | None = None,
    timetable: File | None = None,
    *,
    gtfs: File | Iterable[File] = (),
    stop: str | Iterable[str] = (),
    date: str | datetime.date | None = None,
    days: int | None = None,
    as_rail: str | Iterable[str] = (),
    rules: str = "operating",
) -> Instance:
    """The instance that `gare build` would write; the arguments are its options. Nothing is written.

    `gtfs`, `stop` and `as_rail` take one value or a list. The instance's `warnings` has what will spoil its plans.
    """
    if days is not None and (days := whole_number("days", days, 1)) >= MAX_DAYS:
        raise InputError(f"days must be less than {MAX_DAYS}")
    first = None if date is None else str(date).removesuffix(" 00:00:00")
    table = Path(timetable) if timetable else None
    options = TrafficOptions(table, list(map(Path, _listed(gtfs))), _listed(stop), first, days, _listed(as_rail))
    is_operating = choice("rules", rules, ("operating", "challenge")) == "operating"
    built = build_by(Path(station) if station else None, options, is_operating, "")
    name = built.instance.about.station or Path(station or timetable or "").stem
    return replace(built.instance, name=name, warnings=(*built.warnings, *[WARNING] * bool(built.invented)))


def build_by(station: Path | None, options: TrafficOptions, is_operating: bool, name: str) -> Built:
    described, traffic = read_both(lambda: read_station(station, is_operating) if station else None, options.read)
    invented, guesses = None, list[str]()
    if described is None:
        invented, guesses = invent_station(traffic, is_operating)
        described = parse_station(invented, "the invented station", is_operating)
    assembly = Assembly(described, traffic)
    instance = assembly.instance(name)
    assumed, warnings = [*guesses, *notes.assumptions(assembly)], list(notes.warnings(assembly))
    inputs = [path for path in (station, options.timetable, *options.feeds, *described.route_files) if path]
    return Built(instance, traffic, invented, assumed, warnings, inputs)


def _listed(value: object) -> list[str]:
    several = isinstance(value, Iterable) and not isinstance(value, str)
    return [] if value is None else list(map(str, value if several else [value]))  # type: ignore[call-overload]


def _day(text: str) -> datetime.date:
    try:
        if (day := datetime.date.fromisoformat(text)).year in YEARS:
            return day
    except ValueError:
        pass
    raise InputError(f"--date: {shown(text)} is not a date such as 2026-08-26")
