"""How large a junction may be, and refusing a junction or a timetable that a program got wrong."""

from collections.abc import Iterator
from fractions import Fraction

from gare.io.faults import shown
from gare.io.schema import TEXT, ensure_shape, fraction, integer, list_of, named, record, refuse, then
from gare.saturation.model import CircuitRun, Flow, Junction, JunctionTrain, Route, Timetable, TrainCategory

MAX_PERIOD = 86_400
MAX_SECONDS = 7_200  # of a headway, a running time or a clearing time
MAX_ASPECTS = 20
MAX_NAMES = 5_000  # circuits, blocks or scenarios
MAX_ROUTES = 300  # and so lines and categories
MAX_SECTIONS = 200  # circuits on a route
MAX_TRAINS = 50_000
MAX_WEIGHT = 10_000
MAX_START = 10**9


def in_thousandths(value: Fraction) -> Fraction:
    """A weight or a share has three decimals at most, so that the solvers count exactly."""
    if (value * 1000).denominator != 1:
        raise ValueError("it has more than three decimals")
    return value


_SECTION = record(
    CircuitRun,
    circuit=TEXT,
    block=integer(0, MAX_SECTIONS),
    running=integer(1, MAX_SECONDS),
    clearing=integer(0, MAX_SECONDS),
)
_CATEGORY = record(
    TrainCategory,
    name=TEXT,
    weight=then(fraction(MAX_WEIGHT), in_thousandths),
    min_share=then(fraction(1), in_thousandths),
)
_LINE = record(Flow, name=TEXT, category=TEXT, headway=integer(1, MAX_SECONDS), routes=list_of(TEXT, least=1))
_ROUTE = record(
    Route, name=TEXT, line=TEXT, sections=list_of(_SECTION, MAX_SECTIONS, least=1), aspects=integer(2, MAX_ASPECTS)
)
_JUNCTION = record(
    Junction,
    name=TEXT,
    period=integer(1, MAX_PERIOD),
    circuits=list_of(TEXT, MAX_NAMES),
    categories=named(_CATEGORY, MAX_ROUTES),
    lines=named(_LINE, MAX_ROUTES, least=1),
    routes=named(_ROUTE, MAX_ROUTES),
)
_TIMETABLE = list_of(record(JunctionTrain, id=TEXT, route=TEXT, start=integer(-MAX_START, MAX_START)))


def ensure_valid_junction(junction: Junction) -> None:
    ensure_shape(_JUNCTION, junction, "junction")
    refuse((f"junction.{place}", cause) for place, cause in (*_references(junction), *totals(junction)))


def ensure_valid_timetable(timetable: Timetable) -> None:
    """Only its types: whether its routes exist and its starts are allowed is for the checker to say."""
    ensure_shape(_TIMETABLE, timetable, "timetable")


def totals(junction: Junction) -> Iterator[tuple[str, str]]:
    """The faults of the junction as a whole, each with the table that it lies in."""
    if sum(category.min_share for category in junction.categories.values()) > 1:
        yield "categories", "the least shares add up to more than 1"
    if (trains := sum(map(junction.capacity, junction.lines.values()))) > MAX_TRAINS:
        yield "lines", f"they bring {trains:,} trains, past the limit of {MAX_TRAINS:,}"


def _references(junction: Junction) -> Iterator[tuple[str, str]]:
    for table in ("categories", "lines", "routes"):
        for key, entry in getattr(junction, table).items():
            if entry.name != key:
                yield f"{table}.{key}.name", f"it is {shown(entry.name)}, but the entry's key is {shown(key)}"
    for name, line in junction.lines.items():
        if line.category not in junction.categories:
            yield f"lines.{name}.category", f"there is no category {shown(line.category)}"
        if sorted(line.routes) != sorted(key for key, route in junction.routes.items() if route.line == name):
            yield f"lines.{name}.routes", "they must be the routes that have this as their line, each once"
    known = set(junction.circuits)
    if len(known) < len(junction.circuits):
        yield "circuits", "a circuit is listed twice"
    for name, route in junction.routes.items():
        if route.line not in junction.lines:
            yield f"routes.{name}.line", f"there is no line {shown(route.line)}"
        if len(known.intersection(section.circuit for section in route.sections)) < len(route.sections):
            yield f"routes.{name}.sections", "each must be on one of the junction's circuits, and no two on the same"
        blocks = [section.block for section in route.sections]
        if blocks != sorted(blocks) or len(set(blocks)) != blocks[-1] + 1:
            yield f"routes.{name}.sections", "their blocks must be counted along the route from 0, with none left out"
