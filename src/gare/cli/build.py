"""`gare build`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from gare.cli.common import AsJson, print_json, warn


class RuleSet(StrEnum):
    OPERATING = "operating"
    CHALLENGE = "challenge"


def _path(name: str, metavar: str, meaning: str) -> Any:
    return typer.Option(name, metavar=metavar, readable=False, help=meaning)


def build(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The instance's folder.")],
    station: Annotated[Path | None, _path("--station", "FILE", "The station file.  [default: invent one]")] = None,
    timetable: Annotated[Path | None, _path("--timetable", "FILE", "The trains, as CSV or .xlsx.")] = None,
    gtfs: Annotated[
        list[Path] | None, _path("--gtfs", "FEED", "A GTFS feed, as a zip or a folder; repeatable.")
    ] = None,
    stop: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="The station's name or id in the feed; repeatable.")
    ] = None,
    first: Annotated[str | None, typer.Option("--date", metavar="YYYY-MM-DD", help="The first day of service.")] = None,
    days: Annotated[int | None, typer.Option(min=1, max=365, help="Days of service.  [default: 1]")] = None,
    as_rail: Annotated[
        list[str] | None,
        typer.Option(metavar="all|none|ROUTE", help="Which routes are trains, though the feed marks them otherwise."),
    ] = None,
    rules: Annotated[
        RuleSet, typer.Option(help="A real station's, with routes, holds and a planner's prices; or the challenge's.")
    ] = RuleSet.OPERATING,
    force: Annotated[bool, typer.Option("--force", help="Replace the instance; edited tables are kept aside.")] = False,
    as_json: AsJson = False,
) -> None:
    """Make an instance of your own station, from a timetable or a GTFS feed.

    With no station file, a layout is invented, and written to DIR/station.toml for you to correct. A feed's trains
    are written to DIR/timetable.csv, for you to add to.

    \b
    Example: gare build --gtfs instances/alderport/feed --stop Alderport --date 2026-06-03 -o alderport
    """
    from gare.builder.call import TrafficOptions, build_by
    from gare.builder.folder import STATION_FILE, TIMETABLE_FILE, write_folder
    from gare.builder.invention import WARNING
    from gare.builder.timetable_file import format_timetable
    from gare.io.text import printable

    options = TrafficOptions(timetable, gtfs or [], stop or [], first, days, as_rail or [])
    built = build_by(station, options, rules is RuleSet.OPERATING, output.name)
    instance, traffic, invented, assumed, warnings, inputs = built
    warnings += write_folder(output, instance, invented, format_timetable(traffic) if gtfs else None, inputs, force)

    for warning in warnings:
        warn(warning)
    station_file = printable(str(station or output / STATION_FILE))
    timetable_file = printable(str(timetable or output / TIMETABLE_FILE))
    counts = {
        "days": instance.parameters.days,
        "arrivals": len(instance.arrivals),
        "departures": len(instance.departures),
        "initial_trains": len(instance.initial_trains),
        "reuses": len(instance.reuses),
    }
    if as_json:
        files = {"instance": printable(str(output)), "station": station_file, "invented": station is None}
        print_json({**files, "timetable": timetable_file, **counts, "assumed": assumed, "warnings": warnings})
        return
    print(f"{output}: " + ", ".join(f"{name.replace('_', ' ')} {count}" for name, count in counts.items()))
    if assumed:
        print("Assumed:", *(f"  {note}" for note in assumed), sep="\n")
    if gtfs:
        print(f"To add empty stock, formations or trains, edit {timetable_file}, and build again with --timetable.")
    if invented:
        print(f"{WARNING}\nCorrect {station_file}, and build again with --station.")
