"""The `gare` command: one module a subcommand, each importing what is heavy only when it runs."""

import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from gare import __version__
from gare.cli.common import command_group, run
from gare.runtime.compiled import is_compiled

DESCRIPTION = "Solve and check railway planning problems.\n\nExample: gare solve instances/day -o plan.csv -t 10"
# Each is a module here, with a function of its name or, for a tool with commands of its own, an `app`.
TOOLS = ("saturate", "dispatch", "periodic")
STUDIES = ("info", "generate", "bound", "bench", "compare")
COMMANDS = ("solve", "check", "replan", "diff", "report", "sheet", "explain", "survey", "build", *STUDIES, *TOOLS)


def main() -> None:
    """Only the command that is asked for is loaded, since the start counts against the time limit."""
    asked = [name for name in sys.argv[1:2] if name in COMMANDS]
    run(lambda: application(asked or COMMANDS)(prog_name="gare"))


def application(names: Sequence[str] = COMMANDS) -> typer.Typer:
    app = command_group(DESCRIPTION)
    app.callback()(_options)
    for name in names:
        module = import_module(f"{__name__}.{name}")
        if name in TOOLS:
            app.add_typer(module.app, name=name)
        else:
            app.command()(getattr(module, name))
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"gare {__version__} ({'compiled core' if is_compiled() else 'core not compiled: it runs slowly'})")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and the build.")
    ] = False,
) -> None:
    pass
