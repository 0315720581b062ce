"""A TOML or JSON file that people edit: its values, and faults that name the line and the key."""

import json
import re
import tomllib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from gare.errors import Fault, InputError
from gare.io.faults import MAX_LISTED, Faults
from gare.io.jsonfile import parse_json
from gare.io.schema import MISSING, NUMBER, KeyPath, Schema, expecting, format_path, one_of, validated

MAX_NUMBERED = 2**20  # characters. A fault in a larger file has only its key, since the line would take long to find.

_STRING = r"""(?:"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_KEY = rf"(?:(?:{_STRING}|[\w.-]++)[ \t]*+)++"
_LONG_DOTTED_KEY = re.compile(rf"(?:\.[ \t]*+(?:[\w-]++|{_STRING})[ \t]*+){{32}}")
_TOKEN = re.compile(
    rf"""(?P<heading>^[ \t]*+\[\[?[ \t]*+{_KEY}\]\]?(?=[ \t]*+(?:\#|$)))
    | \#.* | {_KEY}= | {_STRING}\s*+:
    | (?P<value>(?s:"{{3}}(?:[^\\]|\\.)*?"{{3,5}} | '{{3}}.*?'{{3,5}})
        | {_STRING} | [\[{{]\s*+[\]}}] | [\w+-][\w.:+ -]*+)""",
    re.MULTILINE | re.VERBOSE,
)


class _Source:
    def __init__(self, text: str, file: str, loads: Callable[[str], Any]) -> None:
        self.text, self.file, self.loads = text, file, loads
        self.faults = Faults()

    @cached_property
    def _lines(self) -> Any:
        """The parsers keep no places, so parse the text again with each value replaced by the number of its line."""
        line, position = 1, 0

        def numbered(token: re.Match[str]) -> str:
            nonlocal line, position
            line, position = line + self.text.count("\n", position, token.start()), token.start()
            return str(line) if token["value"] else token[0] + (f'\n"\\u0000" = {line}' if token["heading"] else "")

        with suppress(ValueError, RecursionError):
            return self.loads(_TOKEN.sub(numbered, self.text)) if len(self.text) <= MAX_NUMBERED else None

    def fault(self, path: KeyPath, cause: str) -> Fault:
        """Its line is that of the value, or else the first of the table that lacks it."""
        found = self._lines
        for step in path:
            try:
                found = found[step]
            except (LookupError, TypeError):
                break
        found = None if found is self._lines else found
        while isinstance(found, dict | list):
            found = next(iter(found.values() if isinstance(found, dict) else found))
        return Fault(f"{format_path(path, first=1)}: {cause}" if path else cause, self.file, found)


@dataclass(frozen=True)
class Field:
    """A value and where it stands. One that the file lacks is None."""

    value: Any
    source: _Source
    path: KeyPath = ()

    @property
    def given(self) -> bool:
        return self.value is not None

    def __getitem__(self, key: str) -> "Field":
        return Field(self.value.get(key) if isinstance(self.value, dict) else None, self.source, (*self.path, key))

    def entries(self) -> Iterator[tuple[str, "Field"]]:
        return ((key, self[key]) for key in self.value or ())

    def items(self) -> Iterator["Field"]:
        return (Field(item, self.source, (*self.path, index)) for index, item in enumerate(self.value or ()))

    def shaped(self, schema: Schema) -> "Field":
        """The field as the schema converts it. Every fault of shape is raised at once."""
        value = self.value if self.given else MISSING
        value = validated(schema, value, lambda at, why: self.source.fault(self.path + at, why), len(self.source.text))
        return replace(self, value=value)

    def refuse(self, cause: str) -> None:
        """Note a fault and go on, until `raise_any`."""
        faults = self.source.faults
        faults.add(self.source.fault(self.path, cause) if len(faults) < MAX_LISTED else Fault(cause))

    def raise_any(self) -> None:
        self.source.faults.raise_any()

    def require_format(self, name: str, version: int) -> None:
        """Stop at once at a document of another kind or version: its other faults would only mislead."""
        self["format"].shaped(one_of(name))
        if (found := self["version"].shaped(expecting(f"the number {version}", NUMBER)).value) != version:
            self["version"].refuse(f"unknown version {found:g}; this gare reads version {version}")
        self.raise_any()


def json_document(text: str, file: str) -> Field:
    return Field(parse_json(text, file), _Source(text, file, json.loads))


def toml_document(text: str, file: str) -> Field:
    if not text.strip():
        raise InputError(Fault("it is empty", file))
    try:
        if _LONG_DOTTED_KEY.search(text):  # tomllib takes quadratic time and memory over one
            raise RecursionError
        return Field(tomllib.loads(text), _Source(text, file, tomllib.loads))
    except RecursionError:
        raise InputError(Fault("it is nested too deeply", file)) from None
    except ValueError as error:
        raise InputError(_syntax_fault(str(error), text, file)) from None


def _syntax_fault(message: str, text: str, file: str) -> Fault:
    place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", message)
    line = int(place[1]) if place and place[1] else text.rstrip().count("\n") + 1
    cause, row = message[: place.start() if place else None], text.split("\n")[line - 1]
    if cause.startswith(("Cannot overwrite", "Cannot declare", "Duplicate")):
        cause = "this name is given twice"
    elif re.search("[“”„‘’]", row):
        cause += '; quotes must be straight ones, "'
    elif "\xa0" in row:
        cause += "; the line holds a no-break space"
    elif re.match(r"\s*\[?[\w.-]+( +\w|\.\.)", row):
        cause += '; a name with spaces or dots goes in quotes, as "Platform 1..4" does'
    return Fault(f"not valid TOML: {cause}", file, line)
