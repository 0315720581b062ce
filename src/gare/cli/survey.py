"""`gare survey`."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from gare.cli.common import AsJson, print_json, warn
from gare.errors import InputError

PAGE = "survey.html"


def survey(
    extract: Annotated[Path, typer.Argument(metavar="EXTRACT", readable=False, help="An .osm.pbf or .osm file.")],
    stop: Annotated[str, typer.Option(metavar="NAME", help="The station's name on the map.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder for the draft.")],
    radius: Annotated[
        int, typer.Option(metavar="METRES", min=50, max=10_000, help="From the station's centre to the cut.")
    ] = 600,
    as_json: AsJson = False,
) -> None:
    """Draft a station file and its route tables from OpenStreetMap, with a page to check them on.

    Files that you have edited are never replaced.

    \b
    Example: gare survey instances/brackwell/brackwell.osm --stop Brackwell -o draft
    """
    if find_spec("osmium") is None:
        raise InputError("survey needs pyosmium; in gare's folder, run: pip install '.[survey]'")
    from gare.builder.folder import STATION_FILE, write_drafts
    from gare.io.text import printable
    from gare.survey import files
    from gare.survey.draft import StationDraft
    from gare.survey.page import page_text
    from gare.survey.throats import Role

    draft = StationDraft(extract, stop, radius)
    tables = {files.route_file(throat): files.routes_text(draft, side) for side, throat in draft.throats.items()}
    write_drafts(output, {STATION_FILE: files.station_text(draft), **tables, PAGE: page_text(draft)}, extract)

    for warning in (warnings := draft.cut_short()):
        warn(warning)
    station, page = (printable(str(output / name)) for name in (STATION_FILE, PAGE))
    counts = {
        "platforms": len(draft.platforms),
        "line_tracks": sum(end.role is Role.LINE for end in draft.ends),
        "lines": len(draft.lines),
        "sidings": len(draft.sidings()),
        "routes": len(draft.routes),
    }
    doubts = list(draft.doubts())
    if as_json:
        print_json(
            {
                "name": draft.place.name,
                "station": station,
                "page": page,
                **counts,
                "doubts": doubts,
                "warnings": warnings,
            }
        )
        return
    print(f"{draft.place.name}: " + ", ".join(f"{name.replace('_', ' ')} {count}" for name, count in counts.items()))
    print("Guessed:", *(f"  {doubt}" for doubt in doubts if doubt not in warnings), sep="\n")
    print(f"Check the draft on {page}, correct {station}, and give it to gare build with --station.")
