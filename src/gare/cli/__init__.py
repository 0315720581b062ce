"""The `gare` command: one module a subcommand, each importing what is heavy only when it runs."""

from typing import Annotated

import typer

from gare import __version__
from gare.cli import (
    bench,
    bound,
    build,
    check,
    compare,
    diff,
    dispatch,
    explain,
    generate,
    info,
    periodic,
    replan,
    report,
    saturate,
    solve,
)
from gare.cli.common import command_group, run
from gare.runtime.compiled import is_compiled

app = command_group("Solve and check railway planning problems.\n\nExample: gare solve instances/day -o plan.csv -t 10")
app.command()(solve.solve)
app.command()(check.check)
app.command()(replan.replan)
app.command()(diff.diff)
app.command()(report.report)
app.command()(explain.explain)
app.command()(build.build)
app.command()(info.info)
app.command()(generate.generate)
app.command()(bound.bound)
app.command()(bench.bench)
app.command()(compare.compare)
app.add_typer(saturate.app, name="saturate")
app.add_typer(dispatch.app, name="dispatch")
app.add_typer(periodic.app, name="periodic")


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"gare {__version__} ({'compiled core' if is_compiled() else 'core not compiled: it runs slowly'})")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and the build.")
    ] = False,
) -> None:
    pass


def main() -> None:
    run(lambda: app(prog_name="gare"))
