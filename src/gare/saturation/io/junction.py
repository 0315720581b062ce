"""The junction file: TOML that a planner writes. `docs/saturation.md` describes it."""

from collections import Counter
from collections.abc import Collection
from fractions import Fraction
from functools import cache
from pathlib import Path

from gare.errors import Fault, InputError
from gare.io.document import Field, toml_document
from gare.io.faults import MAX_LISTED, shown, suggestion
from gare.io.schema import ANYTHING, NAME, Schema, list_of, named, number, optional, prepared, table, then, whole
from gare.io.text import read_text
from gare.saturation.model import CircuitRun, Flow, Junction, Route, TrainCategory, headway, running_time
from gare.saturation.validation import (
    MAX_ASPECTS,
    MAX_NAMES,
    MAX_PERIOD,
    MAX_ROUTES,
    MAX_SECONDS,
    MAX_SECTIONS,
    MAX_WEIGHT,
    in_thousandths,
    totals,
)

FORMAT, VERSION = "gare-junction", 1
MAX_BYTES = 2**20

PRIORITIES = {
    "weight": optional(then(number(0, MAX_WEIGHT), in_thousandths), Fraction(1)),
    "min_share": optional(then(number(0, 1), in_thousandths), Fraction(0)),
}
_METRES = number(1, 100_000)
_SPEED = number(1, 1_000)
_ASPECTS = whole(2, MAX_ASPECTS)


def read_junction(path: str | Path) -> Junction:
    return parse_junction(read_text(path, MAX_BYTES), str(path))


def parse_junction(text: str, file: str) -> Junction:
    if len(text) > MAX_BYTES:
        raise InputError(Fault(f"it is larger than the limit of {MAX_BYTES >> 20} MiB", file))
    written = toml_document(text, file)
    written.require_format(FORMAT, VERSION)
    document = written.shaped(_schema(written))
    routes = {name: _route(name, document, written) for name in document["routes"].value}
    junction = Junction(
        name=document["name"].value or Path(file).stem,
        period=document["period"].value,
        circuits=tuple(document["circuits"].value),
        categories={
            name: TrainCategory(name, entry["weight"], entry["min_share"])
            for name, entry in document["categories"].value.items()
        },
        lines={name: _line(name, document, routes.values()) for name in document["lines"].value},
        routes=routes,
        scenarios={name: _scenario(entry, document["lines"]) for name, entry in document["scenarios"].entries()},
    )
    for key, cause in totals(junction):
        document[key].refuse(cause)
    document.raise_any()
    return junction


def _schema(written: Field) -> Schema:
    """A reference must be to a name that this very file declares."""

    def among(kind: str, *tables: str) -> Schema:
        known = {name for key in tables if isinstance(written[key].value, dict) for name in written[key].value}
        hint = cache(lambda name: suggestion(name, known))

        def reference(name: str) -> str:
            if known and name not in known:
                few = hint.cache_info().currsize < MAX_LISTED // 10  # each hint takes long among many names
                raise ValueError(f"unknown {kind} {shown(name)}{hint(name) if few else ''}")
            return name

        return then(NAME, reference)

    def times(least: int) -> Schema:
        each = list_of(whole(least, MAX_SECONDS), MAX_SECTIONS, least=1)
        return optional(prepared(lambda value: value if isinstance(value, list) else [value], each))

    line = table(
        category=among("category", "categories"),
        block_length=optional(_METRES),
        aspects=optional(_ASPECTS),
        speed=optional(_SPEED),
        headway=optional(whole(1, MAX_SECONDS)),
    )
    blocks = list_of(among("block", "blocks"), MAX_SECTIONS, least=1)
    route = table(
        line=among("line", "lines"), blocks=blocks, speed=optional(_SPEED), running=times(1), clearing=times(0)
    )
    scenario = list_of(among("category or line", "categories", "lines"), 2 * MAX_ROUTES, least=1)
    return table(
        format=ANYTHING,
        version=ANYTHING,
        name=optional(NAME),
        period=whole(1, MAX_PERIOD),
        aspects=_ASPECTS,
        circuits=named(_METRES, MAX_NAMES, least=1),
        blocks=named(list_of(among("circuit", "circuits"), MAX_SECTIONS, least=1), MAX_NAMES, least=1),
        categories=named(table(length=_METRES, speed=_SPEED, **PRIORITIES), MAX_ROUTES, least=1),
        lines=named(line, MAX_ROUTES, least=1),
        routes=named(route, MAX_ROUTES, least=1),
        scenarios=optional(named(scenario, MAX_NAMES)),
    )


def _stock_of(line: str, entry: Field, document: Field) -> tuple[Fraction, Fraction]:
    """The length of the line's trains, and their speed unless the entry sets its own."""
    category = document["categories"][document["lines"][line]["category"].value].value
    return category["length"], entry["speed"].value or category["speed"]


def _line(name: str, document: Field, routes: Collection[Route]) -> Flow:
    entry = document["lines"][name]
    if not (own := tuple(route.name for route in routes if route.line == name)):
        entry.refuse("the line has no route")
    if seconds := entry["headway"].value:
        for key in ("block_length", "aspects", "speed"):
            if entry[key].given:
                entry[key].refuse("it would have no effect, since the line gives its headway")
    elif entry["block_length"].given:
        aspects = entry["aspects"].value or document["aspects"].value
        seconds = headway(aspects, entry["block_length"].value, *_stock_of(name, entry, document))
        if seconds > MAX_SECONDS:
            entry.refuse(f"its headway of {seconds:,} s is past the limit of {MAX_SECONDS:,} s")
    else:
        entry.refuse("it needs a block_length or a headway")
    return Flow(name, entry["category"].value, seconds or MAX_SECONDS, own)


def _route(name: str, document: Field, written: Field) -> Route:
    entry, aspects = document["routes"][name], document["aspects"].value
    line, blocks = entry["line"].value, (document["blocks"].value[block] for block in entry["blocks"].value)
    path = [(circuit, index) for index, block in enumerate(blocks) for circuit in block]
    if len(path) > MAX_SECTIONS:
        entry["blocks"].refuse(f"{len(path):,} circuits are past the limit of {MAX_SECTIONS}")
        return Route(name, line, (), aspects)
    for circuit, count in Counter(circuit for circuit, _ in path).items():
        if count > 1:
            entry["blocks"].refuse(f"the route passes circuit {shown(circuit)} more than once")
    length, speed = _stock_of(line, entry, document)
    running, clearing = (
        _times(
            entry[key], isinstance(written["routes"][name][key].value, list), [running_time(m, speed) for m in metres]
        )
        for key, metres in (
            ("running", [document["circuits"].value[circuit] for circuit, _ in path]),
            ("clearing", [length] * len(path)),
        )
    )
    sections = (CircuitRun(*step, run, clear) for step, run, clear in zip(path, running, clearing, strict=True))
    return Route(name, line, tuple(sections), aspects)


def _times(field: Field, listed: bool, computed: list[int]) -> list[int]:
    """One time for each circuit of a route: from a list, from one number for all, or else as computed."""
    if not field.given:
        if max(computed) > MAX_SECONDS:
            field.refuse(f"at this speed it comes to {max(computed):,} s, past the limit of {MAX_SECONDS:,} s")
        return computed
    if listed and len(field.value) != len(computed):
        field.refuse(f"{len(field.value)} times for the route's {len(computed)} circuits")
        return computed
    return list(field.value) * (1 if listed else len(computed))


def _scenario(entry: Field, lines: Field) -> tuple[str, ...]:
    names = set(entry.value)
    if not (running := tuple(name for name, line in lines.value.items() if {name, line["category"]} & names)):
        entry.refuse("no line runs in this scenario")
    return running
