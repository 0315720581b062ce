"""Which stops of which feeds are the station that the user means."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from gare.builder.gtfs.feed import Feed
from gare.builder.gtfs.stops import FeedStop, station_of
from gare.builder.search_names import nearest_names, plain
from gare.builder.traffic import label, some
from gare.errors import Fault, InputError
from gare.io.faults import shown

WIDEST = 2.0  # km between two stops that are given as one station


class Match(NamedTuple):
    """One place that a `--stop` may mean in a feed."""

    feed: Feed
    wanted: str
    stations: tuple[FeedStop, ...]

    def is_near(self, other: "Match") -> bool:
        one, two = self.stations[0].point, other.stations[0].point
        return not (one and two) or one.km_to(two) < WIDEST


def matches_in(feed: Feed, stops: Mapping[str, FeedStop], wanted: Sequence[str]) -> list[Match]:
    """A name or an id. Stops of one name that lie together are one station, though they have no parent."""
    matches = []
    for each in wanted:
        name = plain(stops[each].name if each in stops else each)
        found = {stop.station: station_of(stop, stops) for stop in stops.values() if plain(stop.name) == name}
        if each in stops:
            own = station_of(stops[each], stops)
            parents = {stop.station for stop in stops.values() if stop.station != stop.id}
            alone = [] if own.station in parents else [one for one in found.values() if one.station not in parents]
            groups = _together([own, *(one for one in alone if one is not own)])[:1]
        else:
            groups = _together(found.values())
        matches += [Match(feed, each, tuple(group)) for group in groups]
    return matches


def _together(stations: Iterable[FeedStop]) -> list[list[FeedStop]]:
    groups: list[list[FeedStop]] = []
    for station in stations:
        near = (group for group in groups if station.point and group[0].point and station.is_at(group[0]))
        if group := next(near, None):
            group.append(station)
        else:
            groups.append([station])
    return groups


def unknown(feed: Feed, stops: Mapping[str, FeedStop], wanted: Sequence[str]) -> Fault:
    stations = {plain(stop.name): stop for stop in stops.values() if stop is station_of(stop, stops)}
    near = [stations[name] for each in wanted for name in nearest_names(plain(each), stations)]
    hint = f"the nearest are {_listed(near)}" if near else "see stop_name and stop_id"
    return Fault(f"no stop has the name or id {' or '.join(map(shown, wanted))}; {hint}", feed.file("stops"))


def choose(matches: Sequence[Match], rank: Callable[[Match], int]) -> list[Match]:
    """Those at the one place that answers to every `--stop`, in every feed. An id may mean another place in each feed.

    Of a feed's places of one name, only those of the highest `rank` count: where trains call, and not only buses.
    """
    ranks = [rank(match) for match in matches]
    best: dict[tuple[Feed, str], int] = {}
    for match, own in zip(matches, ranks, strict=True):
        best[match[:2]] = max(own, best.get(match[:2], own))
    served = [match for match, own in zip(matches, ranks, strict=True) if own == best[match[:2]]]
    needed = {part for match in matches for part in match[:2]}
    places = {tuple(other for other in served if match.is_near(other)) for match in served}
    whole = [place for place in places if needed <= {part for match in place for part in match[:2]}]
    if not whole:
        raise InputError(f"these stops are over {WIDEST:g} km apart, so they are not one station: {_of(served)}")
    if any(ranks) and (whole[1:] or any(one[:2] == other[:2] for one, other in combinations(whole[0], 2))):
        rivals = [match for match in served if any(match in place for place in whole)]
        cause = f"{len(rivals)} places answer to {shown(rivals[0].wanted)}; give --stop the id of one: {_of(rivals)}"
        raise InputError(Fault(cause, rivals[0].feed.file("stops")))
    return list(whole[0])


def _of(matches: Iterable[Match]) -> str:
    return _listed(match.stations[0] for match in matches)


def _listed(stops: Iterable[FeedStop]) -> str:
    return some(f"{shown(stop.name)} (id {label(stop.id)})" for stop in stops)
