"""Which way each train leaves the station, or comes to it. That tells a reversal, and the side that a line is on."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from gare.builder.geometry import KM_A_DEGREE, Point
from gare.builder.gtfs.calls import TripCall
from gare.builder.gtfs.feed import Feed, narrow
from gare.builder.gtfs.stops import FeedStop, parse_angle, read_points
from gare.io.numbers import parse_whole

AT_STATION, CLEAR, FAR = 0.4, 1.0, 3.0  # km: a shape must come within the first, and have a point between the others


def take_bearings(feed: Feed, calls: Sequence[TripCall], station: Point) -> None:
    """A heading is by the shape. A bearing is towards the nearest stop that any train makes on the way to the next."""
    shapes = _shapes_near(feed, {call.run.trip.shape for call in calls} - {""}, station)
    along = {(name, arrives): _along(points, station, arrives) for name, points in shapes.items() for arrives in (0, 1)}
    ways = {call: tuple(stop for stop, _ in call.beyond()) for call in calls}
    nearest: dict[object, Point] = {}
    for way in dict.fromkeys(ways.values()):
        for stop in way:
            if way[0].point and stop.point:
                nearest[_place(stop)] = min(nearest.get(_place(stop), stop.point), way[0].point, key=station.km_to)
    for call, way in ways.items():
        points = along.get((call.run.trip.shape, call.arrives)), nearest.get(_place(way[0]))
        call.heading, call.bearing = (point and round(station.bearing_to(point)) % 360 for point in points)


def _place(stop: FeedStop) -> object:
    """Some feeds have a stop for each platform, and no parent."""
    return stop.name, stop.point and (round(stop.point.latitude, 1), round(stop.point.longitude, 1))


def _shapes_near(feed: Feed, wanted: Collection[str], station: Point) -> dict[str, list[Point]]:
    near: defaultdict[str, list[tuple[int, Point]]] = defaultdict(list)
    columns = ("shape_id", "shape_pt_lat", "shape_pt_lon")
    for table in feed.pieces("shapes", columns, ("shape_pt_sequence",)) if wanted else ():
        narrow(table, "shape_id", wanted)
        latitudes = zip(table.cells[columns[1]], table.column(columns[1], parse_angle, 0.0), strict=True)
        narrow(
            table, columns[1], {text for text, angle in latitudes if abs(angle - station.latitude) < FAR / KM_A_DEGREE}
        )
        numbers = table.column("shape_pt_sequence", lambda text: parse_whole(text, high=2**32), 0)
        points = read_points(table, *columns[1:])
        close = {point for point in set(points) if point and station.km_to(point) < FAR}
        for shape, number, point in zip(table.cells["shape_id"], numbers, points, strict=True):
            if point and point in close:
                near[shape].append((number, point))
    return {name: [each for _, each in sorted(near[name])] for name in near if name not in feed.flaws["shapes"]}


def _along(points: list[Point], station: Point, arrives: int) -> Point | None:
    distances = [station.km_to(point) for point in points]
    at = distances.index(min(distances))
    outwards = range(at, -1, -1) if arrives else range(at, len(points))
    return next((points[row] for row in outwards if distances[row] >= CLEAR and distances[at] < AT_STATION), None)
