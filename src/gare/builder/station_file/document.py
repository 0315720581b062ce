"""The file as TOML, and the line on which each of its values stands."""

import re
import tomllib
from bisect import bisect_left
from functools import lru_cache
from typing import Any

from gare.errors import Fault, InputError
from gare.io.faults import MAX_LISTED, Faults
from gare.saturation.io.fields import Field

FORMAT, VERSION = "gare-station", 1
MAX_BYTES = 2**17
MAX_DOTS = 1_000  # on a line: tomllib takes quadratic time and memory over a dotted key

_LOOK_BACK = 5  # lines


class _Located(Field):
    """Names recur in a station file, in lists and comments, so a search for one would often tell the wrong line."""

    def refuse(self, cause: str) -> None:
        place = ".".join(step for step in self.path if isinstance(step, str))
        line = self._first_line() if len(self.faults) < MAX_LISTED else None
        self.faults.add(Fault(f"{repr(place)[1:-1][:200]}: {cause}" if place else cause, self.file, line))

    def _first_line(self) -> int | None:
        """The shortest beginning of the file that holds the value, or as much of its path as there is."""
        count = self.text.count("\n") + 1
        depth = _depth(_beginning(self.text, count), self.path)
        line = bisect_left(range(count + 1), depth, key=lambda lines: _depth(_beginning(self.text, lines), self.path))
        return line or None


def parse_document(text: str, file: str) -> Field:
    text = text.replace("\xa0", " ")  # as pasted from a web page or a word processor
    if not text.strip():
        raise InputError(Fault("it is empty", file))
    try:
        if any(line.count(".") > MAX_DOTS for line in text.split("\n")):
            raise RecursionError
        document = _Located(tomllib.loads(text), file, text, Faults())
    except RecursionError:
        raise InputError(Fault("it is nested too deeply to be a station file", file)) from None
    except ValueError as error:
        raise InputError(_syntax_fault(str(error), text, file)) from None
    document.require_format(FORMAT, VERSION)
    return document


def _syntax_fault(message: str, text: str, file: str) -> Fault:
    place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", message)
    line = int(place[1]) if place and place[1] else text.rstrip().count("\n") + 1
    cause, row = message[: place.start() if place else None], text.split("\n")[line - 1]
    if cause.startswith(("Cannot overwrite", "Cannot declare", "Duplicate")):
        cause = "this name is given twice"
    elif re.search("[“”„‘’]", row):
        cause += '; quotes must be straight ones, "'
    elif re.match(r"\s*\[?[\w.-]+( +\w|\.\.)", row):
        cause += '; a name with spaces, or a range, goes in quotes: "Platform 1..4"'
    return Fault(f"not valid TOML: {cause}", file, line)


@lru_cache(maxsize=64)
def _beginning(text: str, count: int) -> dict[str, Any]:
    """What the first lines hold. A list that they leave open is closed."""
    lines = text.split("\n")
    for end in range(count, max(0, count - _LOOK_BACK), -1):
        for closing in ("", "]", "]}"):
            try:
                return tomllib.loads("\n".join([*lines[:end], closing]))
            except ValueError:
                continue
    return {}


def _depth(value: Any, path: tuple[str | int, ...]) -> int:
    for depth, step in enumerate(path):
        try:
            value = value[step]
        except (LookupError, TypeError):
            return depth
    return len(path)
