"""A plan's totals: by day, and by track group."""

from collections import Counter
from typing import NamedTuple

from gare.checker.replay import Replay
from gare.model import DAY, Kind, Outage
from gare.report.causes.crossings import moves_by_group

HOUR = 3600


class Coverage(NamedTuple):
    """Each is a count by day."""

    covered: list[int]
    uncovered: list[int]


class Load(NamedTuple):
    group: str
    moves: int  # the plan's; a convoy is one
    imposed: int
    peak: int  # of both, in a clock hour
    closed: tuple[Outage, ...]

    @property
    def total(self) -> int:
        return self.moves + self.imposed


def coverage(replay: Replay) -> dict[str, Coverage]:
    instance = replay.instance
    counts = {
        "departures": Counter((d.time // DAY, d.id in replay.covering) for d in instance.departures.values()),
        "arrivals": Counter((a.time // DAY, a.train in replay.visits) for a in instance.arrivals.values()),
    }
    days = range(instance.parameters.days)
    return {
        kind: Coverage([count[day, True] for day in days], [count[day, False] for day in days])
        for kind, count in counts.items()
    }


def loads(replay: Replay) -> list[Load]:
    by_group = moves_by_group(replay.instance, replay)
    rows, closed = [], replay.instance.disruption.closed_groups if replay.instance.disruption else ()
    for group in replay.instance.site.resources.values():
        if group.kind is Kind.TRACK_GROUP:
            moves = [move for move in by_group.get(group.id, []) if not move.closed]
            imposed = sum(not move.trains for move in moves)
            peak = max(Counter(move.time // HOUR for move in moves).values(), default=0)
            rows.append(
                Load(
                    group.id,
                    len(moves) - imposed,
                    imposed,
                    peak,
                    tuple(each for each in closed if each.name == group.id),
                )
            )
    return rows
