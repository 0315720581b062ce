"""Typed values out of a TOML or JSON document. A bad one is noted with its place, and reading goes on."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from gare.errors import Fault
from gare.io.faults import MAX_LISTED, Faults, shown, suggestion


@dataclass(frozen=True)
class Field:
    """A value and where it stands. After a fault, a method returns a harmless value of the right type."""

    value: Any
    file: str
    text: str
    faults: Faults
    path: tuple[str | int, ...] = ()

    @property
    def given(self) -> bool:
        return self.value is not None

    def __getitem__(self, key: str) -> "Field":
        value = self.value.get(key) if isinstance(self.value, dict) else None
        return replace(self, value=value, path=(*self.path, key))

    def refuse(self, cause: str) -> None:
        place = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in self.path)[1:]
        line = self._line() if len(self.faults) < MAX_LISTED else None
        self.faults.add(Fault(f"{shown(place)[1:-1]}: {cause}" if place else cause, self.file, line))

    def _line(self) -> int | None:
        """The parsers keep no places, so look for each key of the path in turn, past the one before."""
        position = skipped = 0
        for step in self.path:
            if isinstance(step, int):
                skipped = step
                continue
            if step == self.path[-1] and not self.given:
                break
            key = re.compile(rf"(?<![\w-]){re.escape(step)}[\"']?[ \t]*[=\].:]")
            for _ in range(skipped + 1):
                found = key.search(self.text, position)
                position = found.end() if found else position
            skipped = 0
        return self.text.count("\n", 0, position) + 1 if position else None

    def expected(self, what: str) -> None:
        match self.value:
            case dict():
                found = "a table"
            case list():
                found = "a list"
            case str():
                found = f"the text {shown(self.value)}"
            case int() if abs(self.value) > 2**64:
                found = "a huge number"
            case _:
                found = str(self.value)
        self.refuse(f"expected {what}, found {found}" if self.given else f"missing; expected {what}")

    def has_keys(self, *known: str) -> bool:
        """Whether this is a table. Any key but the known ones is a fault."""
        if not isinstance(self.value, dict):
            self.expected("a table")
            return False
        for key in self.value:
            if key not in known:
                self[key].refuse(f"unknown key{self._suggestion(key, known)}")
        return True

    def entries(self, limit: int) -> Iterator[tuple[str, "Field"]]:
        """The named entries of a table that must have some."""
        if not isinstance(self.value, dict) or not self.value:
            self.expected("a table with at least one entry")
        elif self._within(limit):
            yield from ((key, self[key]) for key in self.value)

    def items(self, limit: int, *, may_be_empty: bool = False) -> list["Field"]:
        if not isinstance(self.value, list):
            self.expected("a list")
        elif not self.value and not may_be_empty:
            self.refuse("the list is empty")
        elif self._within(limit):
            return [replace(self, value=item, path=(*self.path, index)) for index, item in enumerate(self.value)]
        return []

    def _within(self, limit: int) -> bool:
        if len(self.value) > limit:
            self.refuse(f"{len(self.value):,} entries are past the limit of {limit:,}")
        return len(self.value) <= limit

    def string(self) -> str:
        if isinstance(self.value, str) and self.value.strip():
            return self.value
        self.expected("a name in quotes")
        return ""

    def name_among(self, known: Collection[str], kind: str) -> str:
        """One of the known names; after a fault, the empty string."""
        name = self.string()
        if name and name not in known:
            self.refuse(f"unknown {kind} {shown(name)}{self._suggestion(name, known)}")
            return ""
        return name

    def _suggestion(self, word: str, known: Collection[str]) -> str:
        return suggestion(word, known) if len(self.faults) < MAX_LISTED // 10 else ""

    def integer(self, least: int, most: int) -> int:
        if type(self.value) in (int, float) and least <= self.value <= most and self.value == int(self.value):
            return int(self.value)
        self.expected(f"a whole number from {least:,} to {most:,}")
        return least

    def number(self, least: float, most: int) -> Fraction:
        if type(self.value) in (int, float) and least <= self.value <= most:
            return Fraction(str(self.value))
        self.expected(f"a number from {least:g} to {most:,}")
        return Fraction(str(least))

    def require_format(self, name: str, version: int) -> None:
        """Stop at once at a document of another kind or version: its other faults would only mislead."""
        if self["format"].value != name:
            self["format"].expected(f'"{name}"')
        elif type(self["version"].value) not in (int, float):
            self["version"].expected(f"the number {version}")
        elif self["version"].value != version:
            self["version"].refuse(f"unknown version {self['version'].value}; this gare reads version {version}")
        self.faults.raise_any()
