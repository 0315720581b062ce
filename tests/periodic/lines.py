"""Small lines, random requests, and a brute force that knows only the checker."""

import random
from itertools import product

from gare import periodic
from gare.periodic.model import Direction, Line, Location, Section, Timetable, Timing, Train
from tests.support import INSTANCES

INVENTED = INSTANCES / "line" / "invented.csv"
DOWN, UP = Direction


def make_line(tracks, down, up=None, line_tracks=None):
    """Locations A, B, C and so on."""
    sections = zip(line_tracks or [1] * len(down), down, up or down, strict=True)
    return Line(
        tuple(Location(chr(65 + k), count) for k, count in enumerate(tracks)),
        tuple(Section(count, {("standard", DOWN): d, ("standard", UP): u}) for count, d, u in sections),
        ("standard",),
    )


def random_line(rng, size, longest):
    times = [[rng.randint(1, longest) for _ in range(size - 1)] for _ in Direction]
    return make_line([rng.choice([1, 2, 2]) for _ in range(size)], *times, rng.choices([1, 1, 1, 1, 2], k=size - 1))


def tiny_problem(seed):
    """Times of a few seconds, so that every timetable can be listed."""
    rng = random.Random(seed)
    line = random_line(rng, rng.randint(3, 4), 3)
    period = rng.randint(4, 9)
    return periodic.make_problem(
        line,
        trains_down=rng.randint(1, 3),
        trains_up=rng.randint(1, 3),
        frequency=f"{period}s..{period + rng.randint(0, 1)}s",
        window_down="0:00:02..0:00:03",
        window_up=f"0:00:01..0:00:0{rng.randint(1, 4)}",
        stop_up=f"B={rng.randint(0, 1)}s",
        slack=rng.choice([40, 70]),
        **{margin: f"{rng.randint(0, 2)}s" for margin in ("reception", "expedition", "headway")},
    )


def small_problem(seed):
    rng = random.Random(seed)
    period = rng.randint(18, 35)
    return periodic.make_problem(
        random_line(rng, rng.randint(6, 9), 400),
        trains_down=rng.randint(2, 5),
        trains_up=rng.randint(2, 5),
        frequency=f"{period}..{period + rng.choice([0, 0, 2])}",
        window="06:00..06:10",
        stop=rng.choice(["0", "30s"]),
        slack=rng.choice([15, 50]),
        reception=rng.randint(0, 2),
        expedition=rng.randint(0, 2),
    )


def train(line, name, direction, start, dwells=None, service=""):
    """A train that keeps its running times; `dwells` is by location number."""
    calls = {line.locations[line.path(direction)[0]].name: Timing(start, start)}
    for section, _, k in line.legs(direction):
        arrival = start + line.running_time(section, "standard", direction)
        start = arrival + (dwells or {}).get(k, 0)
        calls[line.locations[k].name] = Timing(arrival, start)
    return Train(name, direction, "standard", service, calls)


def brute_force(problem):
    """The least total journey time of the timetables that the checker accepts, or None."""
    line, request, existing = problem.line, problem.request, problem.existing

    def ways(direction, period):
        series = request.series[direction]
        if not series.trains:
            yield ()
            return
        spare = request.longest_journey(line, direction) - request.least_journey(line, direction)
        for waits in product(*(range(1 if line.is_halt(k) else spare + 1) for k in line.inner)):
            dwells = {k: wait + series.stops.get(k, 0) for k, wait in zip(line.inner, waits, strict=True)}
            for start in range(series.window.low, series.window.high + 1) if sum(waits) <= spare else ():
                starts = range(start, start + series.trains * period, period)
                yield tuple(train(line, f"{direction}{time}", direction, time, dwells, "new") for time in starts)

    requests = {**existing.requests, "new": request}
    timetables = [
        Timetable(existing.trains + down + up, requests, existing.margins, existing.closures)
        for period in range(request.frequency.low, request.frequency.high + 1)
        for down, up in product(ways(DOWN, period), ways(UP, period))
    ]
    timetables.sort(key=lambda timetable: timetable.total_journey)
    return next((one.total_journey for one in timetables if periodic.check(line, one).feasible), None)
