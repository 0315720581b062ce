import math
import random
from dataclasses import replace
from itertools import product

import pytest

from gare import periodic
from gare.periodic.editor import changes
from gare.periodic.model import Margins, SectionClosure, Timetable
from gare.periodic.solver import mend as mending
from gare.runtime.deadline import Deadline
from tests.periodic.lines import DOWN, UP, make_line, random_line, small_problem, train

LINE = make_line([2, 2, 2], [600, 600])
SEEDS = range(16)


def mend(line, timetable, *locked):
    return mending.mend(line, timetable, set(locked), Deadline(math.inf))


def seconds_moved(line, old, new):
    stations = [line.locations[k].name for k in line.path(old.direction)[:-1] if not line.is_halt(k)]
    return sum(abs(old.calls[name].departure - new.calls[name].departure) for name in stations)


def times(one):
    return {name: call[:2] for name, call in one.calls.items()}


@pytest.mark.parametrize("seed", SEEDS)
def test_no_valid_timetable_is_nearer(seed):
    """One train is free, among others that fit together; every run of it is tried, the nearest first."""
    rng = random.Random(seed)
    line = random_line(rng, 4, 3)
    fixed = Timetable(margins=Margins(*(rng.randint(0, 2) for _ in range(3))), closures=(SectionClosure(1, 2, 26, 28),))

    def random_train(name):
        waits = {k: rng.randint(0, 4) for k in line.inner if not line.is_halt(k)}
        return train(line, name, rng.choice([DOWN, UP]), rng.randint(15, 25), waits)

    for name in "abcde":
        if periodic.check(line, fuller := replace(fixed, trains=(*fixed.trains, random_train(name)))).feasible:
            fixed = fuller
    free = random_train("x")
    mended = mend(line, replace(fixed, trains=(*fixed.trains, free)), *"abcde")
    *others, moved = mended.timetable.trains
    assert mended.least and periodic.check(line, mended.timetable).feasible
    assert list(map(times, others)) == list(map(times, fixed.trains))
    least = seconds_moved(line, free, moved)
    for start, *waits in product(range(45), *(range(1 if line.is_halt(k) else 14) for k in line.inner)):
        other = train(line, "x", free.direction, start, dict(enumerate(waits, 1)))
        if seconds_moved(line, free, other) < least:
            assert not periodic.check(line, replace(fixed, trains=(*fixed.trains, other))).feasible


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_a_service_is_mended_round_the_opposite_one(seed):
    """The solver's own timetable is one answer, so a mend exists and moves no more than going back would."""
    problem = small_problem(seed)
    line, solved = problem.line, periodic.solve(replace(problem, request=replace(problem.request, slack=200))).timetable
    ups = {one.name for one in solved.trains if one.direction is UP}
    edited = changes.delayed(line, solved, ups, len(line.sections), 200)
    mended = mend(line, edited, "D1").timetable
    assert periodic.check(line, mended).feasible and mended.requests == solved.requests
    assert times(mended.trains[0]) == times(solved.trains[0])
    moved, back = (
        sum(seconds_moved(line, *pair) for pair in zip(edited.trains, other.trains, strict=True))
        for other in (mended, solved)
    )
    assert moved <= back


def test_two_locked_trains_in_conflict_are_named():
    mended = mend(LINE, Timetable((train(LINE, "D", DOWN, 0), train(LINE, "U", UP, 300))), "D", "U")
    assert mended.timetable is None
    assert mended.reasons == ("D enters the single track B..C at 00:10:00; U has it until 00:15:00 (locked: D, U)",)


def test_only_the_demands_that_clash_are_named():
    request = periodic.make_problem(LINE, trains_down=0, trains_up=1, window="0:05..0:06", slack=0).request
    trains = train(LINE, "D", DOWN, 0), train(LINE, "U", UP, 300, service="1"), train(LINE, "late", UP, 9000)
    mended = mend(LINE, Timetable(trains, {"1": request}), "D", "late")
    assert mended.timetable is None
    assert set(mended.reasons[:-1]) == {"D is locked", "service 1's first up train leaves from 00:05:00 to 00:06:00"}


def test_many_loose_trains_are_mended_by_turns(monkeypatch):
    monkeypatch.setattr(mending, "_MOST_AT_ONCE", 3)
    trains = [train(LINE, f"{way}{n}", way, 3600 * n + 300 * (way is UP)) for n in range(1, 4) for way in (DOWN, UP)]
    mended = mend(LINE, Timetable(tuple(trains)), "down2")
    assert periodic.check(LINE, mended.timetable).feasible and not mended.least
    assert [one.name for one in mended.timetable.trains] == [one.name for one in trains]
    assert times(mended.timetable.trains[2]) == times(trains[2])


def test_without_time_nothing_is_claimed():
    timetable = Timetable((train(LINE, "D", DOWN, 0), train(LINE, "U", UP, 300)))
    assert mending.mend(LINE, timetable, set(), Deadline(0)) == mending.Mended()
