from itertools import combinations

import pytest

from gare import read_instance
from gare.model import Site
from gare.report.layout import Layout
from gare.report.schematic import Schematic
from tests.checker.station import Day, gate
from tests.support import INSTANCES


def with_links(*links):
    site = Day().instance.site
    gates = dict(site.gates)
    for link in map(str.split, links):
        gates[gate(*link[:2])], gates[gate(*link[2:])] = gate(*link[2:]), gate(*link[:2])
    return Site(site.resources, gates, site.sequences)


SITES = {
    "day": read_instance(INSTANCES / "day").site,
    "station": with_links(),
    "ring": with_links("Far B1 Line A3"),
    "turning loop": with_links("Shed B1 East B2"),
    "no gates": Site(Day().resources, {}, {}),
}


@pytest.mark.parametrize("site", SITES.values(), ids=SITES)
def test_every_resource_and_link_is_drawn_once_and_nothing_overlaps(site):
    drawing = Schematic(site)
    assert sorted(shape.resource.id for shape in drawing.shapes) == sorted(site.resources)
    assert sum(1 if wire.leaves_site else 2 for wire in drawing.wires) == len(site.gates)
    for shape in drawing.shapes:
        assert 0 <= shape.x <= drawing.width - shape.width and 0 <= shape.y <= drawing.height - shape.height
    for a, b in combinations(drawing.shapes, 2):
        assert a.x != b.x or a.y + a.height <= b.y or b.y + b.height <= a.y


def test_a_planar_site_is_drawn_without_crossings():
    layout = Layout(SITES["day"])
    hops = [
        (box.column, box.level(port), other.level(theirs))
        for box in layout.boxes
        for port, other, theirs in box.wired
        if other.column > box.column
    ]
    assert len(hops) >= len(layout.wires)
    assert not any(a[0] == b[0] and (a[1] - b[1]) * (a[2] - b[2]) < 0 for a, b in combinations(hops, 2))
