"""A plan's totals: by day, by track group and by yard."""

from collections import Counter
from itertools import accumulate
from operator import itemgetter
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
    peak_at: int  # the start of the first such hour
    closed: tuple[Outage, ...]

    @property
    def total(self) -> int:
        return self.moves + self.imposed


class YardLoad(NamedTuple):
    yard: str
    capacity: int
    peak: int  # with the imposed ones
    peak_at: int
    full: list[tuple[int, int]]  # periods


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
            hour, peak = max(Counter(move.time // HOUR for move in moves).items(), key=itemgetter(1), default=(0, 0))
            rows.append(
                Load(
                    group.id,
                    len(moves) - imposed,
                    imposed,
                    peak,
                    hour * HOUR,
                    tuple(each for each in closed if each.name == group.id),
                )
            )
    return rows


def yard_loads(replay: Replay) -> list[YardLoad]:
    instance, rows = replay.instance, []
    for yard in (each for each in instance.site.resources.values() if each.kind is Kind.YARD):
        uses = [(leg.enter.time, leg.exit.time, 1) for leg in replay.legs.get(yard.id, ())]
        changes = Counter({0: 0})
        for begin, end, trains in (*uses, *(use[1:] for use in instance.imposed_stays if use.resource == yard.id)):
            changes[begin] += trains
            changes[end] -= trains
        times = sorted(changes)
        steps = list(
            zip(times, [*times[1:], instance.horizon_end], accumulate(map(changes.__getitem__, times)), strict=True)
        )
        full: list[tuple[int, int]] = []
        for begin, end, trains in steps:
            if trains >= (yard.capacity or 0) and begin < end:
                full.append((full.pop()[0] if full and full[-1][1] == begin else begin, end))
        peak_at, _, peak = max(steps, key=itemgetter(2))
        rows.append(YardLoad(yard.id, yard.capacity or 0, peak, peak_at, full))
    return rows
