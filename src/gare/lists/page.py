"""One list as a page to print."""

from collections.abc import Iterator
from importlib.resources import files
from itertools import groupby
from typing import NamedTuple

import jinja2

from gare import __version__
from gare.lists.kinds import SheetKind
from gare.lists.selection import PlanLists
from gare.lists.words import Title, clock, day_name, moment, remarks, turnaround
from gare.model import DAY

HEADERS = {
    SheetKind.PLATFORMS: ("Time", "", "Train", "Platform", "Line", "Route", "Units", "Turnaround", "Note"),
    SheetKind.SHUNTING: ("Time", "Until", "Task", "From", "To", "Route", "Units", "Came as", "Leaves as"),
    SheetKind.UNITS: ("From", "Until", "Track", "Arrives as", "Leaves as", "Work"),
}


class PrintedRow(NamedTuple):
    group: str  # the day or the unit that it is listed under
    cells: tuple[str, ...]


def as_page(lists: PlanLists, kind: SheetKind, title: Title, is_feasible: bool) -> str:
    rows = {SheetKind.PLATFORMS: _platforms, SheetKind.SHUNTING: _shunting, SheetKind.UNITS: _units}[kind](lists)
    begin, end = lists.begin, min(lists.end, lists.instance.horizon_end)
    period = f"{moment(begin, 0)} to {moment(end, begin // DAY)}" if lists.has_period else ""
    subject = lists.platform if kind is SheetKind.PLATFORMS and lists.platform else kind.title()
    template = (files("gare.lists") / "page.html.j2").read_text("utf-8")
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    return environment.from_string(template).render(
        version=__version__,
        title=title,
        kind=kind,
        heading=", ".join(filter(None, dict.fromkeys((subject, lists.platform, period)))),
        is_feasible=is_feasible,
        notes=list(_notes(lists)) if kind is SheetKind.PLATFORMS and lists.platform else [],
        header=HEADERS[kind],
        groups=[(name, [row.cells for row in group]) for name, group in groupby(rows, lambda row: row.group)],
    )


def _platforms(lists: PlanLists) -> Iterator[PrintedRow]:
    for each in lists.services():
        event, line = ("arr", f"from {each.line}") if each.arrives else ("dep", f"to {each.line}")
        cells = clock(each.time), event, each.number, each.platform, line, each.route, " + ".join(each.units)
        yield PrintedRow(day_name(lists.instance, each.time // DAY), (*cells, turnaround(each), remarks(each)))


def _shunting(lists: PlanLists) -> Iterator[PrintedRow]:
    for time, until, task, origin, destination, route, *names in lists.tasks():
        cells = clock(time), moment(until, time // DAY), task, origin, destination * (task == "move"), route
        yield PrintedRow(day_name(lists.instance, time // DAY), (*cells, *map(" + ".join, names)))


def _units(lists: PlanLists) -> Iterator[PrintedRow]:
    for unit, stock, time, until, *cells in lists.stays():
        last = "the end" if until >= lists.instance.horizon_end else moment(until, time // DAY)
        yield PrintedRow(f"{unit} ({stock})", (moment(time, 0), last, *cells))


def _notes(lists: PlanLists) -> Iterator[str]:
    """What else the platform's staff must know of the period."""
    for stay in lists.stays():
        if stay.track == lists.platform and stay.time < lists.begin < stay.until:
            came = f"arrived as {stay.arrives_as} at" if stay.arrives_as else "there since"
            yield f"{stay.unit} stands here as the period begins: {came} {moment(stay.time, lists.begin // DAY)}."
    for each in lists.diverted():
        fate = f"is at {each.platform}" if each.units else "is cancelled"
        event = "arrive" if each.arrives else "leave"
        yield f"{each.number}, due to {event} here at {moment(each.due, lists.begin // DAY)}, {fate}."
    for track, begin, end, _ in lists.instance.imposed_stays:
        if track == lists.platform and begin <= lists.end and lists.begin < end:
            day = lists.begin // DAY
            yield f"Closed to other trains from {moment(begin, day)} to {moment(end, day)}."
