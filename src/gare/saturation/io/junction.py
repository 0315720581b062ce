"""The junction file: TOML that a planner writes. `docs/saturation.md` describes it."""

import re
import tomllib
from collections import Counter
from fractions import Fraction
from pathlib import Path

from gare.errors import Fault, InputError
from gare.io.faults import Faults, shown
from gare.io.text import read_text
from gare.saturation.io.fields import Field
from gare.saturation.model import Category, Junction, Line, Route, Section, headway, running_time

FORMAT, VERSION = "gare-junction", 1

MAX_BYTES = 2**20
MAX_PERIOD = 86_400
MAX_SECONDS = 7_200  # of a headway, a running time or a clearing time
MAX_METRES = 100_000
MAX_SPEED = 1_000
MAX_ASPECTS = 20
MAX_NAMES = 5_000  # circuits, blocks or scenarios
MAX_ROUTES = 300  # and so lines and categories
MAX_SECTIONS = 200  # circuits on a route
MAX_TRAINS = 50_000
MAX_WEIGHT = 10_000

_LONG_DOTTED_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){32}""")


def read_junction(path: str | Path) -> Junction:
    return parse_junction(read_text(path, MAX_BYTES), str(path))


def parse_junction(text: str, file: str) -> Junction:
    document = Field(_parse_toml(text, file), file, text, Faults())
    document.require_format(FORMAT, VERSION)
    junction = _Reader(document).junction()
    document.faults.raise_any()
    if (trains := sum(map(junction.capacity, junction.lines.values()))) > MAX_TRAINS:
        raise InputError(Fault(f"the lines bring {trains:,} trains, past the limit of {MAX_TRAINS:,}", file))
    return junction


def read_category(name: str, entry: Field) -> Category:
    """A category's weight and least share, which have three decimals at most so that the solvers count exactly."""
    values = {}
    for key, most in (("weight", MAX_WEIGHT), ("min_share", 1)):
        if entry[key].given:
            values[key] = entry[key].number(0, most)
            if (values[key] * 1000).denominator != 1:
                entry[key].refuse("it has more than three decimals")
    return Category(name, **values)


def _parse_toml(text: str, file: str) -> object:
    too_deep = InputError(Fault("it is nested too deeply to be a junction file", file))
    if len(text) > MAX_BYTES:
        raise InputError(Fault(f"it is larger than the limit of {MAX_BYTES >> 20} MiB", file))
    if not text.strip():
        raise InputError(Fault("it is empty", file))
    if _LONG_DOTTED_KEY.search(text):  # tomllib takes quadratic time and memory over one
        raise too_deep
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        cause, _, place = str(error).partition(" (at ")
        line, column = map(int, re.findall(r"\d+", place)[-2:] or (text.count("\n") + 1, 0))
        cause = "this name is given twice" if re.match("Cannot (overwrite|declare)|Duplicate", cause) else cause
        raise InputError(Fault(f"not valid TOML: {cause}", file, line, column or None)) from None


class _Reader:
    def __init__(self, document: Field) -> None:
        self.document = document
        tables = ("circuits", "blocks", "categories", "lines", "routes", "scenarios")
        document.has_keys("format", "version", "name", "period", "aspects", *tables)
        self.aspects = document["aspects"].integer(2, MAX_ASPECTS)
        self.lengths = {name: entry.number(1, MAX_METRES) for name, entry in document["circuits"].entries(MAX_NAMES)}
        self.blocks = {
            name: [item.name_among(self.lengths, "circuit") for item in entry.items(MAX_SECTIONS)]
            for name, entry in document["blocks"].entries(MAX_NAMES)
        }
        self.categories: dict[str, Category] = {}
        self.stock: dict[str, tuple[Fraction, Fraction]] = {}  # a category's length and speed
        for name, entry in document["categories"].entries(MAX_ROUTES):
            if entry.has_keys("length", "speed", "weight", "min_share"):
                self.stock[name] = entry["length"].number(1, MAX_METRES), entry["speed"].number(1, MAX_SPEED)
            self.categories[name] = read_category(name, entry)
        self.line_entries = dict(document["lines"].entries(MAX_ROUTES))
        self.line_category = {
            name: entry["category"].name_among(self.categories, "category")
            for name, entry in self.line_entries.items()
            if entry.has_keys("category", "block_length", "aspects", "speed", "headway")
        }

    def junction(self) -> Junction:
        document = self.document
        period = document["period"].integer(1, MAX_PERIOD)
        routes = {
            name: self._route(name, entry)
            for name, entry in document["routes"].entries(MAX_ROUTES)
            if entry.has_keys("line", "blocks", "speed", "running", "clearing")
        }
        lines = {name: self._line(name, routes) for name in self.line_category}
        scenarios = document["scenarios"].entries(MAX_NAMES) if document["scenarios"].given else ()
        if sum(category.min_share for category in self.categories.values()) > 1:
            document["categories"].refuse("the least shares add up to more than 1")
        return Junction(
            name=document["name"].string() if document["name"].given else Path(document.file).stem,
            period=period,
            circuits=tuple(self.lengths),
            categories=self.categories,
            lines=lines,
            routes=routes,
            scenarios={name: self._scenario(entry) for name, entry in scenarios},
        )

    def _stock_of(self, line: str, entry: Field) -> tuple[Fraction, Fraction]:
        """The length of the line's trains, and their speed unless the entry sets its own."""
        length, speed = self.stock.get(self.line_category.get(line, ""), (Fraction(1), Fraction(MAX_SPEED)))
        return length, entry["speed"].number(1, MAX_SPEED) if entry["speed"].given else speed

    def _line(self, name: str, routes: dict[str, Route]) -> Line:
        entry = self.line_entries[name]
        own = tuple(route.name for route in routes.values() if route.line == name)
        if not own and routes and all(route.line for route in routes.values()):
            entry.refuse("the line has no route")
        if entry["headway"].given:
            for key in ("block_length", "aspects", "speed"):
                if entry[key].given:
                    entry[key].refuse("it would have no effect, since the line gives its headway")
            seconds = entry["headway"].integer(1, MAX_SECONDS)
        else:
            aspects = entry["aspects"].integer(2, MAX_ASPECTS) if entry["aspects"].given else self.aspects
            seconds = headway(aspects, entry["block_length"].number(1, MAX_METRES), *self._stock_of(name, entry))
            if seconds > MAX_SECONDS:
                entry.refuse(f"its headway of {seconds:,} s is past the limit of {MAX_SECONDS:,} s")
        return Line(name, self.line_category[name], seconds, own)

    def _route(self, name: str, entry: Field) -> Route:
        line = entry["line"].name_among(self.line_entries, "line")
        blocks = [
            self.blocks.get(item.name_among(self.blocks, "block")) for item in entry["blocks"].items(MAX_SECTIONS)
        ]
        path = [(circuit, index) for index, block in enumerate(blocks) for circuit in block or [""]]
        circuits = [circuit for circuit, _ in path]
        length, speed = self._stock_of(line, entry)
        if len(path) > MAX_SECTIONS:
            entry["blocks"].refuse(f"{len(path):,} circuits are past the limit of {MAX_SECTIONS}")
        if not 0 < len(path) <= MAX_SECTIONS or "" in circuits:
            return Route(name, line, (), self.aspects)
        for circuit, count in Counter(circuits).items():
            if count > 1:
                entry["blocks"].refuse(f"the route passes circuit {shown(circuit)} more than once")
        running = _times(entry["running"], 1, [running_time(self.lengths[circuit], speed) for circuit in circuits])
        clearing = _times(entry["clearing"], 0, [running_time(length, speed)] * len(path))
        sections = (Section(*step, run, clear) for step, run, clear in zip(path, running, clearing, strict=True))
        return Route(name, line, tuple(sections), self.aspects)

    def _scenario(self, entry: Field) -> tuple[str, ...]:
        known = {*self.categories, *self.line_entries}
        names = {item.name_among(known, "category or line") for item in entry.items(2 * MAX_ROUTES)}
        lines = tuple(line for line, category in self.line_category.items() if {line, category} & names)
        if names and "" not in names and not lines:
            entry.refuse("no line runs in this scenario")
        return lines


def _times(field: Field, least: int, computed: list[int]) -> list[int]:
    """One time for each circuit of a route: from a list, from one number for all, or else as computed."""
    if not field.given:
        if max(computed) > MAX_SECONDS:
            field.refuse(f"at this speed it comes to {max(computed):,} s, past the limit of {MAX_SECONDS:,} s")
        return computed
    if not isinstance(field.value, list):
        return [field.integer(least, MAX_SECONDS)] * len(computed)
    if len(field.value) != len(computed):
        field.refuse(f"{len(field.value)} times for the route's {len(computed)} circuits")
        return computed
    return [item.integer(least, MAX_SECONDS) for item in field.items(MAX_SECTIONS)]
