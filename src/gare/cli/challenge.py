"""`challengeSNCF`: `gare solve` under the competition's flags."""

from pathlib import Path
from typing import Annotated

import typer

from gare.cli.common import Seed, TimeLimit, command_group, run
from gare.cli.solve import solve
from gare.errors import InputError

TEAM = "gare"

app = command_group("")


@app.command()
def challenge(
    instance: Annotated[
        Path | None, typer.Option("-p", metavar="INSTANCE", help="A folder, a zip or an inputData.csv.")
    ] = None,
    output: Annotated[Path | None, typer.Option("-o", metavar="PLAN", help="Where to write the plan.")] = None,
    time_limit: TimeLimit = 600,
    seed: Seed = 0,
    name: Annotated[bool, typer.Option("-name", help="Print the team's id; alone, do nothing else.")] = False,
) -> None:
    """Solve a ROADEF/EURO 2014 instance. The plan is always strict.

    Example: challengeSNCF -t 600 -p B1.zip -o B1.csv -s 1
    """
    if name:
        print(TEAM, flush=True)
    if instance and output:
        solve(instance, output, time_limit, seed, strict=True)
    elif instance or output or not name:
        raise InputError("give both -p INSTANCE and -o PLAN, or -name alone")


def main() -> None:
    run(lambda: app(prog_name="challengeSNCF"))


if __name__ == "__main__":
    main()
