"""`gare info`."""

from gare.cli.common import AsJson
from gare.cli.studies import Format, FormatOption, InstancesOrSets, each_instance, show
from gare.cli.verdicts import Overrides
from gare.errors import Fault, InputError

_COLUMNS = (
    ("set", "set", ""),
    ("instance", "instance", ""),
    ("days", "days", "d"),
    ("arrivals", "arr.", ",d"),
    ("departures", "dep.", ",d"),
    ("initial_trains", "initial", ",d"),
    ("joint_arrivals_percent", "joint arr. %", ".0f"),
    ("joint_departures_percent", "joint dep. %", ".0f"),
    ("linked_arrivals_percent", "linked %", ".0f"),
    ("reuses", "reuses", ",d"),
    ("platforms", "platf.", "d"),
    ("single_tracks", "single tr.", "d"),
    ("facilities", "facil.", "d"),
    ("yards", "yards", "d"),
    ("track_groups", "track gr.", "d"),
    ("resource_groups", "res. groups", "d"),
    ("peak_moves", "peak moves/h", "d"),
    ("busiest_track_group", "on", ""),
    ("maintenance_need", "maint. need", ",d"),
    ("maintenance_capacity", "capacity", ",d"),
)
_SITE = 10  # the column at which a terminal's second table starts


def info(
    paths: InstancesOrSets, form: FormatOption = Format.TABLE, overrides: Overrides = None, as_json: AsJson = False
) -> None:
    """Describe instances: their traffic, their site, and how loaded it is.

    There is a row for each instance, and a summary for each set of several.

    Example: gare info instances/day instances/tiny --format markdown
    """
    from gare.study.statistics import Statistics, describe, summarise
    from gare.study.tables import Column, TitledTable

    faults: list[Fault] = []
    by_set: dict[str, list[tuple[str, Statistics]]] = {}
    for member, instance in each_instance(paths, overrides, faults):
        by_set.setdefault(member.set, []).append((member.name, describe(instance)))
    instances, sets, rows = [], [], []
    for name, members in by_set.items():
        own = [{"set": name, "instance": member, **figures.with_shares()} for member, figures in members]
        summary = {
            "set": name,
            "instances": len(members),
            **summarise([figures for _, figures in members]).with_shares(),
        }
        instances += own
        sets.append(summary)
        rows += own + [summary | {"instance": f"(all {len(members)})"}] * (len(members) > 1)

    form = Format.JSON if as_json else form
    columns = [Column(*column) for column in _COLUMNS]
    tables = [TitledTable("Instances", columns, rows)]
    if form is Format.TABLE:
        tables = [
            TitledTable("Traffic", columns[:_SITE], rows),
            TitledTable("Site and load", columns[:2] + columns[_SITE:], rows),
        ]
    if rows:
        show(tables, {"instances": instances, "sets": sets}, form)
    if faults:
        raise InputError(*faults)
