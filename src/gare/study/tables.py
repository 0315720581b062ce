"""Tables of results, for a terminal, a spreadsheet, a README or a paper. Names stay text in each."""

import io
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gare.io.tables import format_table

Row = Mapping[str, object]

_MARKDOWN = re.compile(r"[\\`*_\[\]|<>&~$]")
_LATEX = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*"}  # after the end of a row they would be its arguments
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)


class Column(NamedTuple):
    key: str  # in a row, and in the header of a CSV
    heading: str
    style: str = ""  # a number's format; text has none


class TitledTable(NamedTuple):
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]


def as_csv(table: TitledTable) -> str:
    keys = [column.key for column in table.columns]
    return format_table(keys, ([row.get(key) for key in keys] for row in table.rows))


def as_text(table: TitledTable) -> str:
    from rich import box
    from rich import table as rich_table
    from rich.console import Console
    from rich.text import Text

    drawn = rich_table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    headings, *rows = _cells(table)
    for column, heading in zip(table.columns, headings, strict=True):
        drawn.add_column(Text(heading), justify="right" if column.style else "left")
    for row in rows:
        drawn.add_row(*map(Text, row))
    text = io.StringIO()
    Console(file=text, width=100_000, color_system=None).print(drawn)  # never cut a figure to fit the window
    return "".join(f"{line.rstrip()}\n" for line in (table.title, *text.getvalue().splitlines()))


def as_markdown(table: TitledTable) -> str:
    headings, *rows = ([_MARKDOWN.sub(r"\\\g<0>", cell) for cell in row] for row in _cells(table))
    rule = ["---:" if column.style else "---" for column in table.columns]
    return f"**{table.title}**\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in (headings, rule, *rows))


def as_latex(table: TitledTable) -> str:
    """A `tabular` that needs no package."""
    headings, *rows = (" & ".join(cell.translate(_LATEX) for cell in row) + r" \\" for row in _cells(table))
    alignment = "".join("r" if column.style else "l" for column in table.columns)
    lines = [f"% {table.title}", rf"\begin{{tabular}}{{{alignment}}}", r"\hline", headings, r"\hline", *rows]
    return "\n".join([*lines, r"\hline", r"\end{tabular}", ""])


def _cells(table: TitledTable) -> list[list[str]]:
    """The headings, then the rows."""
    rows = [[_cell(row.get(column.key), column.style) for column in table.columns] for row in table.rows]
    return [[_cell(column.heading, "") for column in table.columns], *rows]


def _cell(value: object, style: str) -> str:
    return "-" if value is None else "".join(sign if sign.isprintable() else " " for sign in format(value, style))
