"""routes.txt, and which routes run on rails."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from gare.builder.gtfs.feed import Feed
from gare.builder.traffic import folded, listed_label, some
from gare.io.numbers import parse_whole

BUS = 3
# The reference's types, then the extended ones. 110 is a replacement for rail, and so a bus.
_MODES = {
    **dict.fromkeys((2, *range(100, 110), *range(111, 118), 300), "Train"),
    **dict.fromkeys((1, 12, *range(400, 406), 500, 600), "Metro"),
    **dict.fromkeys((0, 5, 7, *range(900, 907), 1400), "Tram"),
}
ALL, NONE = "all", "none"  # answers to whether routes of other types are trains


class FeedRoute(NamedTuple):
    id: str
    names: tuple[str, ...]  # the usual one first
    type: int

    @property
    def mode(self) -> str | None:
        """None off the rails."""
        return _MODES.get(self.type)

    def __str__(self) -> str:
        return f"{self.names[0]} (route_type {self.type})"

    def is_called(self, name: str) -> bool:
        return folded(name) in map(folded, (self.id, *self.names))


def read_routes(feed: Feed) -> dict[str, FeedRoute]:
    routes = {}
    for table in feed.pieces("routes", ("route_id", "route_type"), ("route_short_name", "route_long_name")):
        columns = (table.cells[name] for name in ("route_id", "route_short_name", "route_long_name"))
        for kind, route, short, long in zip(table.column("route_type", parse_whole, BUS), *columns, strict=True):
            names = tuple(filter(None, map(listed_label, (short, long))))
            routes[route] = FeedRoute(route, names or (listed_label(route),), kind)
        feed.ensure_few("routes", len(routes))
    return routes


def modes_of(calls: Mapping[FeedRoute, Collection[str]], as_rail: Sequence[str]) -> dict[FeedRoute, str]:
    """The routes that are trains, among those that call at these stops of the station.

    Some feeds mark railway lines as buses, and others let buses call at a railway's stop. Nothing in a feed tells which
    it is, so without the user's answer in `as_rail` it raises ValueError with the question.
    """
    modes = {route: route.mode for route in calls if route.mode}
    by_stop = {stop: mode for route, mode in modes.items() for stop in calls[route]}
    others = [route for route in calls if not route.mode]
    doubtful = [route for route in others if not by_stop.keys().isdisjoint(calls[route])]
    if doubtful and not as_rail:
        raise ValueError(
            f"these routes are not marked as rail, but call at the trains' own stops: {some(map(str, doubtful), 30)}. "
            f"Are they trains? Give --as-rail {ALL}, --as-rail {NONE}, or --as-rail ROUTE for each that is"
        )
    for route in others:
        if any(map(route.is_called, as_rail)) or (ALL in map(folded, as_rail) and (route in doubtful or not by_stop)):
            modes[route] = next((by_stop[stop] for stop in calls[route] if stop in by_stop), "Train")
    return modes
