"""Small extracts, drawn in metres east and north."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

METRES_A_DEGREE = 111_195
OUT, IN = {"railway:preferred_direction": "forward"}, {"railway:preferred_direction": "backward"}
POINTS, DIAMOND = {"railway": "switch"}, {"railway": "railway_crossing"}


class Drawing:
    """A place is `(x, y)`. Ways that name the same place are joined there."""

    def __init__(self, name="Endham"):
        self.name, self.nodes, self.ways = name, {}, []

    def mark(self, place, **tags):
        self.nodes.setdefault(place, {}).update(tags)
        return place

    def stop(self, place, number, name=None):
        return self.mark(place, railway="stop", name=name or self.name, **({"local_ref": number} if number else {}))

    def points(self, place, ref, **tags):
        return self.mark(place, **{**POINTS, "ref": ref, **tags})

    def way(self, *places, **tags):
        self.ways.append(([self.mark(place) for place in places], {"railway": "rail", **tags}))

    def bay(self, number, y):
        """The beginning of a platform track, from its buffer stop at x = 0."""
        return self.mark((0, y), railway="buffer_stop"), self.stop((100, y), number)

    def write(self, path):
        root, ids = Element("osm", version="0.6"), {place: str(at) for at, place in enumerate(self.nodes, 1)}
        for (x, y), tags in self.nodes.items():
            where = {"lat": f"{y / METRES_A_DEGREE:.7f}", "lon": f"{x / METRES_A_DEGREE:.7f}"}
            tagged(SubElement(root, "node", id=ids[x, y], **where), tags)
        for at, (places, tags) in enumerate(self.ways, 1):
            way = SubElement(root, "way", id=str(at))
            way.extend(Element("nd", ref=ids[place]) for place in places)
            tagged(way, tags)
        indent(root)
        path.write_bytes(tostring(root, "utf-8", xml_declaration=True))
        return path


def tagged(element, tags):
    element.extend(Element("tag", k=key, v=value) for key, value in tags.items())


def two_tracks(upper=(), lower=(), drawing=None):
    """Platform 1 runs on as line N, and Platform 2 below it as line S, by way of these places."""
    drawing = drawing or Drawing()
    drawing.way(*drawing.bay("1", 10), *upper, (2000, 10), ref="N")
    drawing.way(*drawing.bay("2", 0), *lower, (2000, 0), ref="S")
    return drawing


def crossed(**tags):
    """The track from Platform 1 to line S crosses that from Platform 2 to line N."""
    drawing = Drawing()
    middle = drawing.mark((350, 5), ref="K", **tags)
    drawing.way(*drawing.bay("1", 10), (300, 10), middle, (400, 0))
    drawing.way(*drawing.bay("2", 0), (300, 0), middle, (400, 10))
    drawing.way((400, 10), (2000, 10), ref="N")
    drawing.way((400, 0), (2000, 0), ref="S")
    return drawing


def through_station():
    """Two loops. A single line leads west to Upton, and two lead east, one to the north and one to the south."""
    drawing = Drawing()
    west, east, fork = drawing.points((-300, 0), "W"), drawing.points((300, 0), "E"), drawing.points((400, 0), "F")
    drawing.way(west, drawing.stop((0, 0), "1"), east, fork)
    drawing.way(west, (-250, 8), drawing.stop((0, 8), "2"), (250, 8), east)
    drawing.way(west, drawing.stop((-3000, 0), "", "Upton"), (-5000, 0), ref="1", usage="main")
    drawing.way(fork, (800, 60), (1500, 500), (4000, 3000), ref="2", usage="main")
    drawing.way(fork, (800, -60), (1500, -500), (4000, -3000), ref="3", usage="main")
    return drawing
