"""The site's layout as the shapes of an SVG drawing."""

from typing import NamedTuple

from gare.model import Gate, Kind, Resource, Site
from gare.report.layout import Box, Layout, Link

PITCH = 15  # pixels between two tracks
WIDTH = 104  # of a box
STRIDE = 176  # from one column to the next
MARGIN = 44
STUB = 22  # a way out of the site
LABEL = 16  # characters that fit in a box


class Shape(NamedTuple):
    resource: Resource
    label: str
    note: str
    x: float
    y: float
    width: float
    height: float


class Wire(NamedTuple):
    path: str
    title: str
    leaves_site: bool


class Schematic:
    def __init__(self, site: Site) -> None:
        self.layout = layout = Layout(site)
        self.top = min((box.middle - box.height / 2 for box in layout.boxes), default=0)
        bottom = max((box.middle + box.height / 2 for box in layout.boxes), default=0)
        self.width = 2 * MARGIN + WIDTH + STRIDE * max((box.column for box in layout.boxes), default=0)
        self.height = self._y(bottom) + PITCH
        self.shapes = [self._shape(box, resource) for box in layout.boxes for resource in box.resources]
        self.wires = [self._wire(link, between) for link, between in layout.wires.items()]
        self.wires += [self._way_out(gate) for gate, neighbour in site.gates.items() if neighbour is None]

    def _y(self, level: float) -> float:
        return round((level - self.top + 1) * PITCH, 1)

    def _point(self, gate: Gate) -> tuple[float, float]:
        box = self.layout.box_of[gate.resource]
        return _x(box, self.layout.hand(gate)), self._y(box.level(gate))

    def _shape(self, box: Box, resource: Resource) -> Shape:
        height = PITCH - 3 if resource.kind.is_individual_track else box.height * PITCH
        label = resource.id if len(resource.id) <= LABEL else f"{resource.id[:7]}…{resource.id[-8:]}"
        top = self._y(box.level(resource.id)) - height / 2
        return Shape(resource, label, describe(resource), _x(box, -1), top, WIDTH, height)

    def _wire(self, link: Link, between: list[Box]) -> Wire:
        start, end = link
        (x, y), hand = self._point(start), self.layout.hand(start)
        path = f"M{x} {y}"
        for box in between:
            level = self._y(box.level(link))
            path += _curve(x, y, hand, _x(box, -1), level, -1)
            x, y = _x(box, 1), level
            path += f"H{x}"
        path += _curve(x, y, hand, *self._point(end), self.layout.hand(end))
        return Wire(path, f"{start.resource} {start.label} – {end.resource} {end.label}", False)

    def _way_out(self, gate: Gate) -> Wire:
        x, y = self._point(gate)
        return Wire(f"M{x} {y}h{STUB * self.layout.hand(gate)}", f"{gate.resource} {gate.label} – boundary", True)


def describe(resource: Resource) -> str:
    if resource.kind is Kind.TRACK_GROUP:
        return f"track group, crossed in {resource.travel_time} s, headway {resource.headway} s"
    facts = (
        f"type {resource.maintenance}" if resource.maintenance else "",
        "" if resource.length is None else f"{resource.length} m",
        "" if resource.capacity is None else f"capacity {resource.capacity}",
    )
    return ", ".join(filter(None, (resource.kind.value, *facts)))


def _x(box: Box, hand: int) -> float:
    return MARGIN + STRIDE * box.column + (WIDTH if hand > 0 else 0)


def _curve(x: float, y: float, hand: int, to_x: float, to_y: float, to_hand: int) -> str:
    bend = (STRIDE - WIDTH) / 2
    return f"C{x + hand * bend} {y} {to_x + to_hand * bend} {to_y} {to_x} {to_y}"
