"""What info, bound, bench and compare share: sets of instances as arguments, and tables as output."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gare.cli.common import print_json
from gare.cli.verdicts import load_instance, parse_overrides
from gare.errors import Fault, InputError

if TYPE_CHECKING:
    from gare.model import Instance
    from gare.study.sets import SetMember
    from gare.study.tables import TitledTable


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    MARKDOWN = "markdown"
    LATEX = "latex"
    JSON = "json"


InstancesOrSets = Annotated[
    list[Path], typer.Argument(metavar="INSTANCE_OR_SET...", readable=False, help="Instances, or folders of them.")
]
FormatOption = Annotated[Format, typer.Option("--format", "-f", case_sensitive=False, help="How to print the result.")]


def each_instance(
    paths: Sequence[Path], overrides: Sequence[str] | None, faults: list[Fault]
) -> Iterator[tuple[SetMember, Instance]]:
    """Those that can be read. What is wrong with the others goes to `faults`."""
    from gare.study.sets import find_instances

    parse_overrides(overrides)
    for member in find_instances(paths):
        try:
            instance = load_instance(member.path, overrides)
        except InputError as error:
            faults += (fault for fault in error.faults if fault not in faults)
        else:
            yield member, instance


def show(tables: Sequence[TitledTable], document: Mapping[str, object], form: Format) -> None:
    """Print the tables, or as JSON the document. A CSV holds the first table alone."""
    from gare.study.tables import as_csv, as_latex, as_markdown, as_text

    if form is Format.JSON:
        print_json(document)
    elif form is Format.CSV:
        print(as_csv(tables[0]), end="")
    else:
        render = {Format.TABLE: as_text, Format.MARKDOWN: as_markdown, Format.LATEX: as_latex}[form]
        print("\n".join(map(render, tables)), end="")
