"""`gare build`."""

from __future__ import annotations

from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gare.cli.common import AsJson, print_json, warn
from gare.errors import InputError

if TYPE_CHECKING:
    from gare.builder.traffic import Traffic


class RuleSet(StrEnum):
    OPERATING = "operating"
    CHALLENGE = "challenge"


def _path(name: str, metavar: str, meaning: str) -> Any:
    return typer.Option(name, metavar=metavar, readable=False, help=meaning)


def build(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The instance's folder.")],
    station: Annotated[Path | None, _path("--station", "FILE", "The station file.  [default: invent one]")] = None,
    timetable: Annotated[Path | None, _path("--timetable", "FILE", "A CSV row for each arrival or departure.")] = None,
    gtfs: Annotated[Path | None, _path("--gtfs", "FEED", "A GTFS feed, as a zip or a folder.")] = None,
    stop: Annotated[str | None, typer.Option(metavar="NAME", help="The station's name or id in the feed.")] = None,
    first: Annotated[str | None, typer.Option("--date", metavar="YYYY-MM-DD", help="The first day of service.")] = None,
    days: Annotated[int | None, typer.Option(min=1, max=365, help="Days of service.  [default: 1]")] = None,
    rules: Annotated[
        RuleSet, typer.Option(help="A real station's, with routes, holds and a planner's prices; or the challenge's.")
    ] = RuleSet.OPERATING,
    force: Annotated[bool, typer.Option("--force", help="Replace the instance; edited tables are kept aside.")] = False,
    as_json: AsJson = False,
) -> None:
    """Make an instance of your own station, from a timetable or a GTFS feed.

    With no station file, a layout is invented, and written to DIR/station.toml for you to correct.

    \b
    Example: gare build --gtfs instances/alderport/feed --stop Alderport --date 2026-06-03 -o alderport
    """
    from gare.builder import notes
    from gare.builder.assembly import Assembly
    from gare.builder.folder import STATION_FILE, write_folder
    from gare.builder.invention import WARNING, invent_station
    from gare.builder.station_file import parse_station, read_station
    from gare.io.faults import read_both
    from gare.io.text import printable

    is_operating = rules is RuleSet.OPERATING
    described, traffic = read_both(
        lambda: read_station(station, is_operating) if station else None,
        lambda: _read_traffic(timetable, gtfs, stop, first, days),
    )
    invented, guesses = None, list[str]()
    if described is None:
        invented, guesses = invent_station(traffic, is_operating)
        described = parse_station(invented, "the invented station", is_operating)
    assembly = Assembly(described, traffic)
    instance = assembly.instance(output.name)
    assumed, warnings = [*guesses, *notes.assumptions(assembly)], list(notes.warnings(assembly))
    inputs = [path for path in (station, timetable, gtfs, *described.route_files) if path]
    warnings += write_folder(output, instance, invented, inputs, force)

    for warning in warnings:
        warn(warning)
    station_file = printable(str(station or output / STATION_FILE))
    counts = {
        "days": instance.parameters.days,
        "arrivals": len(instance.arrivals),
        "departures": len(instance.departures),
        "initial_trains": len(instance.initial_trains),
        "reuses": len(instance.reuses),
    }
    if as_json:
        files = {"instance": printable(str(output)), "station": station_file, "invented": station is None}
        print_json({**files, **counts, "assumed": assumed, "warnings": warnings})
        return
    print(f"{output}: " + ", ".join(f"{name.replace('_', ' ')} {count}" for name, count in counts.items()))
    if assumed:
        print("Assumed:", *(f"  {note}" for note in assumed), sep="\n")
    if invented:
        print(f"{WARNING}\nCorrect {station_file}, and build again with --station.")


def _read_traffic(
    timetable: Path | None, gtfs: Path | None, stop: str | None, first: str | None, days: int | None
) -> Traffic:
    from gare.builder.gtfs import read_gtfs
    from gare.builder.timetable_file import read_timetable

    if timetable and not gtfs:
        if (stop, first, days) != (None, None, None):
            raise InputError("--stop, --date and --days go with --gtfs; a timetable is taken whole")
        return read_timetable(timetable)
    if timetable or not gtfs:
        raise InputError("give the traffic by either --timetable FILE or --gtfs FEED")
    if stop is None or first is None:
        raise InputError("--gtfs needs --stop NAME and --date YYYY-MM-DD")
    try:
        day = date.fromisoformat(first)
    except ValueError:
        raise InputError(f"--date: {first!r} is not a date such as 2026-08-26") from None
    return read_gtfs(gtfs, stop, day, days or 1)
