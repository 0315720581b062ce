"""`gare sheet`."""

from pathlib import Path
from typing import Annotated

import typer

from gare.cli.changes import ChangesPath, load_situation_and_plan
from gare.cli.common import warn
from gare.cli.running import claim_outputs
from gare.cli.verdicts import InstancePath, Overrides, PlanPath
from gare.errors import Fault, InputError
from gare.io.output import write_atomically
from gare.io.streams import is_stream
from gare.io.text import printable
from gare.lists.kinds import SheetKind

ENDINGS = (".csv", ".xlsx", ".html", ".htm")


def sheet(
    instance_path: InstancePath,
    plan_path: PlanPath,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", readable=False, help="A .csv, .xlsx or .html file.")
    ],
    kind: Annotated[SheetKind, typer.Option(help="Which list. A workbook has all three.")] = SheetKind.PLATFORMS,
    platform: Annotated[str | None, typer.Option(metavar="NAME", help="Only this platform.")] = None,
    begin: Annotated[str | None, typer.Option("--from", metavar="TIME", help='Such as 07:00 or "d2 07:00".')] = None,
    end: Annotated[str | None, typer.Option("--to", metavar="TIME", help="The period's end.")] = None,
    overrides: Overrides = None,
    changes: ChangesPath = None,
) -> None:
    """List a plan's arrivals and departures, its shunting or its units, to hand out.

    The CSV of the platforms is a timetable file, which gare build reads.

    Example: gare sheet instances/tiny instances/tiny-plan.csv -o platforms.html
    """
    from gare.checker import check
    from gare.lists import files, page
    from gare.lists.selection import PlanLists
    from gare.lists.words import title_of

    ending = ".csv" if is_stream(output) and not output.suffix else output.suffix.lower()
    if ending not in ENDINGS:
        raise InputError(Fault("its name must end in .csv, .xlsx or .html, which says what to write", str(output)))
    claim_outputs([output], [instance_path, plan_path, changes])
    situation, plan = load_situation_and_plan(instance_path, overrides, changes, plan_path)
    lists = PlanLists(situation.instance, situation.unchanged, plan)
    if platform is not None:
        lists.choose_platform("--platform", platform)
    lists.choose_period(("--from", "--to"), begin, end)
    title, is_feasible = (
        title_of(situation.instance, printable(plan_path.name)),
        check(situation.instance, plan).feasible,
    )
    if not is_feasible:
        warn("the plan is infeasible; gare check says why, and a re-plan needs its --changes")
    if ending == ".csv":
        write_atomically(output, files.as_csv(lists, kind))
    elif ending == ".xlsx":
        write_atomically(output, files.as_workbook(lists, kind, title))
    else:
        write_atomically(output, page.as_page(lists, kind, title, is_feasible))
    print(f"wrote {output}")
