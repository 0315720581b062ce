"""`gare compare`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from gare.cli.common import AsJson, warn
from gare.cli.running import claim_outputs
from gare.cli.studies import Format, FormatOption, show
from gare.cli.verdicts import Overrides, parse_overrides


class View(StrEnum):
    INSTANCES = "instances"
    MEANS = "means"
    SETS = "sets"
    PAIRS = "pairs"


def compare(
    folders: Annotated[
        list[Path], typer.Argument(metavar="DIR...", readable=False, help="Results of gare bench, or folders of plans.")
    ],
    instances: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="INSTANCE_OR_SET",
            readable=False,
            help="What to check plans against. May be repeated.  [default: the instances of the results]",
        ),
    ] = None,
    reference: Annotated[
        str | None,
        typer.Option(metavar="CSV", help="Columns instance and objective; or joudrier-thiard, for the official set B."),
    ] = None,
    views: Annotated[
        list[View] | None, typer.Option("--table", help="Print only this table. A CSV holds one, by default instances.")
    ] = None,
    form: FormatOption = Format.TABLE,
    plot: Annotated[Path | None, typer.Option(metavar="FILE.html", readable=False, help="Also write a plot.")] = None,
    overrides: Overrides = None,
    as_json: AsJson = False,
) -> None:
    """Set results side by side: best, mean, spread, coverage, gaps, wins and losses.

    In a folder of plans, each file's name starts with its instance's, as in B1.csv or B1-seed2.csv. They are checked.
    The example reads the folder that the example of gare bench writes.

    Example: gare compare results --format latex --plot compare.html
    """
    from gare.errors import InputError
    from gare.io.figures import write_figure
    from gare.study.compare.comparison import Comparison
    from gare.study.compare.references import References
    from gare.study.compare.sources import gather, inputs_of
    from gare.study.compare.views import figure, tables
    from gare.study.sets import find_instances

    if form is Format.CSV and len(views or ()) > 1:
        raise InputError("a CSV holds one table: give --table once")
    members = find_instances(instances or ())
    if plot:
        inputs = [*inputs_of(folders, members), Path(reference) if reference else None]
        claim_outputs([plot], inputs, as_json or form is Format.JSON)
    references = References(reference) if reference else None
    records = gather(folders, members, parse_overrides(overrides), warn)
    comparison = Comparison(records, references, warn)
    by_view = tables(comparison)
    shown = [by_view[view] for view in views or View if views or by_view[view].rows or view is View.INSTANCES]
    document = {view.value: by_view[view].rows for view in (View.INSTANCES, View.SETS, View.PAIRS)}
    if plot:
        write_figure(figure(comparison), plot)
    show(shown, document, Format.JSON if as_json else form)
