"""`--changes`: loading an instance with its changes, and telling which trains they hit."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from gare.cli.listing import some_of
from gare.cli.verdicts import load_instance

if TYPE_CHECKING:
    from gare.model import Instance, Plan
    from gare.replanning.changes import Change
    from gare.replanning.hits import Hit

ChangesPath = Annotated[
    Path | None,
    typer.Option("--changes", metavar="FILE", readable=False, help="Delays, closures and orders to apply."),
]
Now = Annotated[
    str | None,
    typer.Option(metavar="TIME", help='Such as "d3 05:30", or 05:30 on a one-day instance: the past is over.'),
]


class Situation(NamedTuple):
    instance: Instance  # with the changes applied
    unchanged: Instance
    changes: tuple[Change, ...] = ()

    def hits(self, plan: Plan) -> list[Hit]:
        if not self.changes:
            return []
        from gare.replanning.hits import find_hits

        return find_hits(self.instance, plan, self.changes)


def load_situation(instance_path: Path, overrides: Sequence[str] | None, changes_path: Path | None) -> Situation:
    instance = load_instance(instance_path, overrides)
    if changes_path is None:
        return Situation(instance, instance)
    from gare.replanning.changes import with_changes
    from gare.replanning.changes_file import read_changes

    changes = read_changes(instance, changes_path)
    return Situation(with_changes(instance, changes), instance, changes)


def load_situation_and_plan(
    instance_path: Path, overrides: Sequence[str] | None, changes_path: Path | None, plan_path: Path
) -> tuple[Situation, Plan]:
    from gare.io.faults import read_both
    from gare.io.plan_file import read_plan

    return read_both(lambda: load_situation(instance_path, overrides, changes_path), lambda: read_plan(plan_path))


def hits_json(hits: Sequence[Hit]) -> list[dict[str, object]]:
    return [{"line": change.line, "change": str(change), "trains": trains} for change, trains in hits]


def print_hits(hits: Sequence[Hit]) -> None:
    for change, trains in hits:
        print(f"{change}: hits {some_of(trains) if trains else 'no train'}")
