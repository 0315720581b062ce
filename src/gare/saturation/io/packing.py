"""Set packing files, as whitespace-separated integers, and their solutions, as JSON. Files count variables from 1."""

import re
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

import orjson

from gare.errors import Fault, InputError
from gare.io.document import json_document
from gare.io.faults import MAX_LISTED, Faults, shown
from gare.io.output import write_atomically
from gare.io.schema import list_of, whole
from gare.io.text import read_text
from gare.saturation.model import SetPacking

FORMAT, VERSION = "gare-packing-solution", 1

MAX_BYTES = 32 * 2**20
MAX_VARIABLES = 200_000
MAX_CONSTRAINTS = 1_000_000
MAX_WEIGHT = 10**9

_WORD = re.compile(r'[^\s;"]+')  # a spreadsheet adds semicolons and quotes; a comma might be a decimal one


def parse_packing(text: str, file: str) -> SetPacking:
    numbers = _Numbers(text, file)
    constraint_count = numbers.count("the number of constraints", MAX_CONSTRAINTS)
    variable_count = numbers.count("the number of variables", MAX_VARIABLES)
    weights = numbers.take(variable_count, "a weight", 0, MAX_WEIGHT)
    constraints = []
    for number in range(1, constraint_count + 1):
        size = numbers.count(f"the size of constraint {number}", MAX_VARIABLES)
        members = numbers.take(size, f"a variable of constraint {number}", 1, variable_count)
        constraints.append([member - 1 for member in dict.fromkeys(members)])
    numbers.finish()
    return SetPacking(weights, constraints)


class _Numbers:
    """The file's numbers in order. A place is worked out only for a fault."""

    def __init__(self, text: str, file: str) -> None:
        self.text, self.file = text, file
        self.words = _WORD.finditer(text)
        self.faults = Faults()

    def take(self, count: int, what: str, least: int, most: int) -> list[int]:
        values = []
        for word in islice(self.words, count):
            digits = word[0]
            value = int(digits) if digits.isdecimal() and len(digits) < 20 else -1
            if not least <= value <= most:
                self._refuse(f"{what} is a whole number from {least} to {most:,}, not {shown(digits)}", word.start())
            values.append(value)
        if len(values) < count:
            self._refuse(f"the file ends where {what} should stand", len(self.text.rstrip()))
            self.faults.raise_any()
        return values

    def count(self, what: str, most: int) -> int:
        """A number that says how to read on, so that a bad one ends the reading."""
        [value] = self.take(1, what, 0, most)
        if not 0 <= value <= most:
            self.faults.raise_any()
        return value

    def finish(self) -> None:
        if word := next(self.words, None):
            self._refuse("the file goes on after its last constraint", word.start())
        self.faults.raise_any()

    def _refuse(self, cause: str, position: int) -> None:
        line, column = self.text.count("\n", 0, position) + 1, position - self.text.rfind("\n", 0, position)
        self.faults.add(Fault(cause, self.file, line, column))
        if len(self.faults) >= MAX_LISTED // 10:  # by now the counts are surely out of step
            self.faults.raise_any()


def read_selection(path: str | Path) -> list[int]:
    """The `selected` variables, counted from 0. Other tools' files need no more than that key."""
    document = json_document(read_text(path, MAX_BYTES // 4), str(path))
    if not isinstance(document.value, dict):
        raise InputError(Fault('expected an object such as {"selected": [1, 5]}', str(path)))
    if document["format"].given or document["version"].given:
        document.require_format(FORMAT, VERSION)
    selected: dict[int, None] = {}
    for item in document["selected"].shaped(list_of(whole(-(10**9), 10**9), MAX_VARIABLES)).items():
        if item.value in selected:
            item.refuse(f"variable {item.value} is listed twice")
        selected[item.value] = None
    document.raise_any()
    return [variable - 1 for variable in selected]


def write_selection(selected: Iterable[int], path: str | Path) -> None:
    document = {"format": FORMAT, "version": VERSION, "selected": sorted(variable + 1 for variable in selected)}
    write_atomically(path, orjson.dumps(document, option=orjson.OPT_APPEND_NEWLINE))
