"""From tables to an Instance."""

from collections.abc import Mapping
from pathlib import Path

from gare.io.bulk import collector_paused
from gare.io.instance_file.about import read_about
from gare.io.instance_file.imposed import read_imposed
from gare.io.instance_file.operating import read_pins, with_operating_tables
from gare.io.instance_file.parameters import read_parameters
from gare.io.instance_file.sheets import Sheets
from gare.io.instance_file.site import read_site
from gare.io.instance_file.sources import instance_name
from gare.io.instance_file.traffic import read_categories, read_traffic
from gare.model import Instance


@collector_paused()
def read_instance(path: str | Path, overrides: Mapping[str, str] | None = None) -> Instance:
    """Read a folder of tables, a zip of them, or an inputData.csv.

    `overrides` replaces parameters, written as in the file: `{"uncovCost": "500", "revTime": "00:02:00"}`.
    Raises InputError with every fault found. Slips that need not stop a run are in the instance's `warnings`.
    """
    sheets = Sheets(Path(path))
    parameters = read_parameters(sheets, overrides or {})
    categories = read_categories(sheets)
    site = with_operating_tables(sheets, read_site(sheets, categories))
    traffic = read_traffic(sheets, site, categories, parameters.days)
    stays, moves = read_imposed(sheets, site)
    pins, about = read_pins(sheets, traffic), read_about(sheets)
    sheets.faults.raise_any()
    return Instance(
        name=instance_name(Path(path)),
        parameters=parameters,
        site=site,
        categories=categories,
        **traffic._asdict(),
        imposed_stays=stays,
        imposed_moves=moves,
        warnings=sheets.warnings,
        pins=pins,
        about=about,
    )
