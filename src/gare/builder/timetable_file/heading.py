"""The file's own line, such as `gare-traffic,2,station Alderport,from 2026-06-03,days 7`.

Each item is one cell that begins with a word, so that a spreadsheet leaves it as it is.
"""

import re
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from gare.builder.timetable_file.cells import FORMAT, VERSION
from gare.builder.traffic import label
from gare.io.headers import split_line
from gare.io.instance_file.layout import MAX_DAYS
from gare.io.numbers import parse_whole
from gare.io.tables import take_version


class Heading(NamedTuple):
    version: int = VERSION
    station: str = ""
    first: date | None = None
    days: int = 1  # at least

    def cells(self) -> list[object]:
        items = {"station": self.station, "from": self.first, "days": self.days if self.days > 1 else None}
        return [FORMAT, self.version, *(f"{word} {value}" for word, value in items.items() if value)]


def read_heading(text: str, file: str) -> tuple[str, Heading]:
    """The text with that line blank. Other items are the user's own remarks."""
    text, version, line = take_version(text, file, FORMAT, VERSION)
    heading, separator = Heading(version), re.search(r"[,;\t|]", line)
    for cell in split_line(line, separator[0]) if separator and version > 1 else ():
        word, _, value = cell.partition(" ")
        with suppress(ValueError):
            if word == "station":
                heading = heading._replace(station=label(value))
            elif word == "from":
                heading = heading._replace(first=date.fromisoformat(value))
            elif word == "days":
                heading = heading._replace(days=parse_whole(value, 1, MAX_DAYS))
    return text, heading
