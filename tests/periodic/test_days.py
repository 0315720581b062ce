"""A day that repeats, and closures that hold every day: in the checker, the solver, Mend and the diagram."""

import json
import math
import random
from dataclasses import replace
from itertools import product

import pytest

from gare import periodic
from gare.io.times import format_duration as clock
from gare.io.times import parse_duration as at
from gare.model import DAY
from gare.periodic.checker import violations_of
from gare.periodic.io import running_map
from gare.periodic.model import Margins, PeriodicMethod, SectionClosure, Timetable, Timing
from gare.periodic.solver import mend as mending
from gare.runtime.deadline import Deadline
from tests.periodic.lines import DOWN, UP, brute_force, make_line, random_line, train
from tests.periodic.test_solver import EXACT, optimum
from tests.support import gare

LINE = make_line([2, 2, 2], [600, 600])
NIGHT = Timetable((train(LINE, "D", DOWN, at("23:48"), {1: 60}), train(LINE, "U", UP, at("0:02"), {1: 60})))
DAYS = range(-6, 7)  # more than any journey of these tests takes


def mend(line, timetable, *locked):
    return mending.mend(line, timetable, set(locked), Deadline(math.inf))


def unrolled(line, timetable):
    """The broken rules, each with its train, found by writing out every day. Closures are tested one by one."""
    starts = [one.start for one in timetable.trains]
    trains = []
    for day, one in product(DAYS if max(starts) - min(starts) < DAY else [0], timetable.trains):
        calls = {name: Timing(call.arrival + day * DAY, call.departure + day * DAY) for name, call in one.calls.items()}
        trains.append(replace(one, name=f"{one.name}{day or ''}", calls=calls))
    found = violations_of(line, Timetable(tuple(trains), margins=timetable.margins), repeats=False)
    broken = {(one.rule, one.trains[0]) for one in found if len(one.trains[0]) == 1}
    for one, closure in product(trains, timetable.closures):
        for (section, *ends), day in product(line.legs(one.direction), [0] if closure.once else DAYS):
            enters, leaves = (one.calls[line.locations[k].name] for k in ends)
            if enters.departure < closure.end + day * DAY and closure.start + day * DAY < leaves.arrival:
                broken |= {("closure", one.name[0])} if closure.first <= section < closure.last else set()
    return broken


def random_night(seed, unit=1):
    """Trains at both ends of a day, in steps of `unit`: either seconds, or so long that journeys take days."""
    rng = random.Random(seed)
    line, dawn = random_line(rng, 4, 6 * unit), rng.choice([0, DAY - 9, 30_000])
    trains = []
    for name in "abcde"[: rng.randint(1, 5)]:
        start = dawn + rng.choice([rng.randint(0, 9) * unit, DAY - rng.randint(-1, 14) * unit])
        dwells = {k: rng.choice([0, 1, 3, 20]) * unit for k in line.inner}
        trains.append(train(line, name, rng.choice([DOWN, UP]), start, dwells))
    start, once = dawn + DAY * rng.randint(0, 2) + rng.randint(0, 30) * unit, rng.random() < 0.5
    closure = SectionClosure(1, rng.randint(2, 3), start, start + rng.randint(1, 4) * unit, once)
    margins = Margins(*(rng.randint(0, 4) * unit for _ in range(3)))
    return line, Timetable(tuple(trains), margins=margins, closures=(closure,))


def test_the_checker_agrees_with_writing_out_the_days():
    overnight = set()
    for line, timetable in map(random_night, range(300), [1, 1, 1, 5000] * 75):
        found = periodic.check(line, timetable).violations
        broken, expected = {(one.rule, one.trains[0]) for one in found}, unrolled(line, timetable)
        # Of two trains that come in one instant, either may be named.
        assert {rule for rule, _ in broken} == {rule for rule, _ in expected}, timetable
        assert {one for one in broken ^ expected if one[0] in ("closure", "expedition")} == set(), timetable
        overnight |= {one.rule for one in found if any(one.days)}
    assert overnight == {"crossing", "expedition", "reception", "headway", "tracks"}


def test_the_last_train_meets_the_next_days_first():
    (violation,) = periodic.check(LINE, NIGHT).violations
    assert violation.message == "U enters the single track B..C at 00:02:00; D of the day before has it until 00:09:00"
    assert (violation.time, violation.days) == (120, (0, -1))


@pytest.mark.parametrize(("start", "feasible"), [("24:01:59", False), ("24:02", True)])
def test_a_whole_day_between_departures_is_taken_as_written(start, feasible):
    timetable = replace(NIGHT, trains=(*NIGHT.trains, train(LINE, "late", DOWN, at(start))))
    assert periodic.check(LINE, timetable).feasible == feasible


def test_a_train_that_stands_for_years_is_soon_refused():
    timetable = Timetable((train(LINE, "x", DOWN, 0, {1: 10**12}),))
    assert [one.rule for one in periodic.check(LINE, timetable).violations] == ["tracks"]


def without_repeating(problem):
    timetable = periodic.solve(replace(problem, sample=True), advice=False).timetable
    return timetable and timetable.total_journey


def overnight_problem(seed):
    """The last trains set out within seconds of a day after the first, and every timetable can be listed."""
    rng = random.Random(seed)
    line, trains = random_line(rng, 3, 4), rng.randint(2, 3)
    period = (DAY - rng.randint(0, 12)) // (trains - 1)
    start = rng.randint(0, 20)
    return periodic.make_problem(
        line,
        trains_down=trains,
        trains_up=rng.choice([1, trains, trains]),
        frequency=f"{period - rng.randint(0, 1)}s..{period}s",
        window_down="0:00:05..0:00:07",
        window_up=f"0:00:02..0:00:{rng.randint(2, 9)}",
        stop_down=f"B={rng.choice([0, 0, 4])}s",
        slack=60,
        close=rng.choice([None, None, *(f"A..B@{day}0:00:{start}..0:00:{start + 1}" for day in ("", "d2 ", "d3 "))]),
        **{margin: f"{rng.randint(0, 2)}s" for margin in ("reception", "expedition", "headway")},
    )


def test_every_method_agrees_with_brute_force_across_midnight():
    kinds = set()
    for problem in map(overnight_problem, range(50)):
        best = brute_force(problem)
        for method in PeriodicMethod:
            found = optimum(problem, method)  # which has passed the checker
            assert found == best if method in EXACT or best is None else found >= best, (method, problem)
        timetable = periodic.solve(problem, advice=False).timetable
        kinds.add((timetable and timetable.repeats, best == without_repeating(problem)))
    assert kinds >= {(True, True), (True, False), (False, True), (None, False)}


def test_insertion_agrees_with_brute_force_across_midnight():
    kinds = set()
    for seed in range(120):
        rng, (line, existing) = random.Random(seed), random_night(seed)
        if not (existing.repeats and periodic.check(line, existing).feasible):
            continue
        first = min(one.start for one in existing.trains)
        last = max(one.start for one in existing.trains)
        low = rng.choice([first + DAY - 9, max(last - DAY + 1, 0)])
        way = rng.choice([DOWN, UP])
        options = {f"trains_{way.opposite}": 0, "window": f"{clock(low)}..{clock(low + 8)}", "slack": 40}
        problem = periodic.make_problem(line, existing, **options)
        best = brute_force(problem)
        assert [optimum(problem, method) for method in ("auto", "full", "filter2")] == [best] * 3, problem
        kinds.add(best == without_repeating(problem))
    assert kinds == {True, False}


def test_trains_of_one_service_share_a_station_with_the_next_days():
    """Each way, the last train still stands at B when the next day's first comes."""
    line = make_line([2, 2, 2], [600, 600], line_tracks=[2, 2])
    options = {"trains": 2, "frequency": 1430, "window": "06:00", "stop": 15}
    assert optimum(periodic.make_problem(line, **options)) is None
    assert optimum(periodic.make_problem(line, **options, trains_up=0)) is not None


def test_the_solver_does_not_stretch_a_day_to_escape_the_morning():
    existing = Timetable((train(LINE, "U", UP, at("0:02")),))
    problem = periodic.make_problem(LINE, existing, trains_up=0, window="23:55..24:30", slack=0)
    assert periodic.solve(problem).timetable.trains[-1].start >= at("24:23")


def test_existing_trains_repeat_only_if_the_new_ones_leave_them_within_a_day():
    assert periodic.solve(periodic.make_problem(LINE, NIGHT)).violations[0].rule == "crossing"
    assert optimum(periodic.make_problem(LINE, NIGHT, window="30:00..32:00")) is not None


@pytest.mark.parametrize(
    "options",
    [
        {"window": "00:30..01:00", "close": "A..B@23:00..05:00"},
        {"window": "06:00", "trains": 3, "trains_up": 0, "frequency": 719.5},
        {"window": "06:00", "trains": 30, "trains_up": 0, "frequency": 60, "close": "A..B@d2 10:00..10:30"},
    ],
)
def test_advice_holds_across_midnight(options):
    result = periodic.solve(periodic.make_problem(LINE, **options))
    assert result.status == "infeasible" and result.advice
    for one in result.advice:
        changed = options | {one.setting: one.value or None}
        assert optimum(periodic.make_problem(LINE, **changed)) is not None


def test_advice_finds_more_trains_beyond_a_day_that_cannot_repeat():
    options = {"window": "06:00", "trains": 60, "trains_up": 0, "frequency": 60, "close": "A..B@d2 08:00..08:30"}
    advice = periodic.solve(periodic.make_problem(LINE, **options)).advice
    assert [one.value for one in advice if one.setting == "trains"] == ["26"]


def test_mend_across_midnight():
    for line, timetable in map(random_night, range(20)):
        assert unrolled(line, mend(line, timetable).timetable) == set()


def test_mend_moves_least_and_does_not_stretch_the_day():
    mended = mend(LINE, NIGHT, "D")
    assert (mended.least, mended.timetable.trains[1].start) == (True, at("0:10"))
    late = replace(NIGHT, trains=(train(LINE, "D", DOWN, at("24:01")), NIGHT.trains[1]))
    assert violations_of(LINE, mend(LINE, late, "U").timetable, repeats=True) == ()


def test_mend_that_brings_a_timetable_within_a_day_makes_it_repeat():
    trains = train(LINE, "U", UP, at("1:00")), train(LINE, "D", DOWN, at("25:00"))
    timetable = Timetable(trains, closures=(SectionClosure(0, 1, at("25:09"), at("28:00"), once=True),))
    mended = mend(LINE, timetable)
    assert mended.timetable.repeats and periodic.check(LINE, mended.timetable).feasible and not mended.least


def test_the_diagram_draws_other_days(monkeypatch):
    figures = []
    monkeypatch.setattr(running_map, "write_figure", lambda figure, _: figures.append(figure))
    running_map.write_running_map(LINE, replace(NIGHT, closures=(SectionClosure(0, 1, at("23:00"), at("29:00")),)), "")
    (other_days,) = (trace for trace in figures[0].data if trace.name == "other days")
    assert {9 / 60, at("24:02") / 3600} <= set(other_days.x)
    assert [(one.x0, one.x1) for one in figures[0].layout.shapes if one.type == "rect"] == [(-1, 5), (23, 29)]


def test_the_command_keeps_out_of_a_nightly_closure(tmp_path):
    (line := tmp_path / "line.csv").write_text("from,to,tracks_in_from,tracks_in_to,line_tracks,run_s\nA,B,2,2,1,600")
    words = "periodic", "solve", line, "--close", "A..B@23:00..05:00", "-o", tmp_path / "t.csv", "--json", "--window"
    assert json.loads(gare(*words, "00:30..01:00").stdout)["status"] == "infeasible"
    solved = json.loads(gare(*words, "00:30..05:20").stdout)
    assert solved["repeats"] and min(one["first_departure"] for one in solved["series"]) >= at("05:00")
