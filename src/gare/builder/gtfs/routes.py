"""routes.txt, and which routes run on rails."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import NamedTuple

from gare.builder.gtfs.feed import Feed
from gare.builder.gtfs.geometry import Point, read_points
from gare.builder.traffic import label
from gare.io.numbers import parse_whole

BUS = 3
# The reference's types, then the extended ones. 110 is a replacement for rail, and so a bus.
_MODES = {
    **dict.fromkeys((2, *range(100, 110), *range(111, 118), 300), "Train"),
    **dict.fromkeys((1, 12, *range(400, 406), 500, 600), "Metro"),
    **dict.fromkeys((0, 5, 7, *range(900, 907), 1400), "Tram"),
}
NEAR = 2  # km from the station within which shapes are compared
LEAST_POINTS = 5


class FeedRoute(NamedTuple):
    id: str
    names: tuple[str, ...]  # the usual one first
    type: int

    @property
    def mode(self) -> str | None:
        """None off the rails."""
        return _MODES.get(self.type)


def read_routes(feed: Feed) -> dict[str, FeedRoute]:
    routes = {}
    for table in feed.pieces("routes", ("route_id", "route_type"), ("route_short_name", "route_long_name")):
        columns = (table.cells[name] for name in ("route_id", "route_short_name", "route_long_name"))
        for kind, route, short, long in zip(table.column("route_type", parse_whole, BUS), *columns, strict=True):
            names = tuple(filter(None, map(label, (short, long))))
            routes[route] = FeedRoute(route, names or (label(route),), kind)
        feed.ensure_few("routes", len(routes))
    return routes


def buses_on_rails(feed: Feed, shapes: Mapping[FeedRoute, Collection[str]], station: Point | None) -> set[FeedRoute]:
    """The routes marked as buses that leave the station, point for point, along the shape of a train.

    Some feeds give trains the wrong type. A bus that stands in for a train takes the road, and is not among these.
    """
    buses = [route for route in shapes if route.type == BUS and any(shapes[route])]
    tracks = {shape for route in shapes if route.mode == "Train" for shape in shapes[route] if shape}
    if not (buses and tracks and station):
        return set()
    wanted = tracks.union(*(shapes[route] for route in buses))
    near: defaultdict[str, set[Point]] = defaultdict(set)
    for table in feed.pieces("shapes", ("shape_id", "shape_pt_lat", "shape_pt_lon")):
        if not wanted.isdisjoint(table.cells["shape_id"]):
            points = read_points(table, "shape_pt_lat", "shape_pt_lon")
            for shape, point in zip(table.cells["shape_id"], points, strict=True):
                if shape in wanted and point and station.km_to(point) < NEAR:
                    near[shape].add(point)
    rails = {point for shape in tracks for point in near[shape]}
    paths = {route: {point for shape in shapes[route] for point in near[shape]} for route in buses}
    return {route for route, path in paths.items() if len(path) >= LEAST_POINTS and path <= rails}
