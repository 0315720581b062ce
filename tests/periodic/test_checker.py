import subprocess
import sys
from dataclasses import replace

import pytest

from gare import periodic
from gare.periodic.model import Margins, SectionClosure, Timetable, Timing
from tests.periodic.lines import DOWN, UP, make_line, train

LINE = make_line([2, 2, 2], [600, 600])
HALT = make_line([2, 1, 2], [600, 600])
DOUBLE = make_line([2, 2, 2], [600, 600], line_tracks=[2, 2])


def broken(line, *trains, **rest):
    return {violation.rule for violation in periodic.check(line, Timetable(trains, **rest)).violations}


@pytest.mark.parametrize(
    ("line", "dwell", "up_start", "rules"),
    [
        (LINE, 120, 60, set()),
        (LINE, 119, 60, {"expedition"}),
        (LINE, 120, 59, {"reception"}),
        (LINE, 59, 60, {"crossing"}),
        (LINE, 0, 1260, set()),
        (LINE, 0, 1259, {"expedition"}),
        (LINE, 0, 1199, {"crossing"}),
        (HALT, 120, 60, {"tracks"}),
        (DOUBLE, 0, 0, set()),
        (DOUBLE, 0, 300, set()),
    ],
)
def test_opposing_trains(line, dwell, up_start, rules):
    assert broken(line, train(line, "D", DOWN, 0, {1: dwell}), train(line, "U", UP, up_start)) == rules


def test_only_the_detoured_train_needs_expedition():
    trains = train(LINE, "D", DOWN, 0, {1: 360}), train(LINE, "U", UP, 60)
    assert broken(LINE, *trains, margins=Margins(60, 300)) == set()


@pytest.mark.parametrize(
    ("line", "dwell", "start", "rules"),
    [(LINE, 0, 120, set()), (LINE, 0, 119, {"headway"}), (LINE, 240, 120, set()), (HALT, 240, 120, {"tracks"})],
)
def test_following_trains(line, dwell, start, rules):
    assert broken(line, train(line, "1", DOWN, 0, {1: dwell}), train(line, "2", DOWN, start)) == rules


def test_a_third_train_finds_no_track():
    trains = [train(LINE, str(k), DOWN, 200 * k, {1: 400}) for k in range(3)]
    assert broken(LINE, *trains) == {"tracks"}


@pytest.mark.parametrize(("start", "end", "rules"), [(0, 600, set()), (0, 601, {"closure"}), (1200, 1300, set())])
def test_closure(start, end, rules):
    assert broken(LINE, train(LINE, "D", DOWN, 0), closures=(SectionClosure(1, 2, start, end),)) == rules


@pytest.mark.parametrize(
    ("calls", "rules"),
    [
        ({"C": Timing(1201, 1201)}, {"running time"}),
        ({"Z": Timing(5, 5)}, {"path"}),
        ({"B": Timing(600, 590)}, {"stop", "running time"}),
    ],
)
def test_one_train(calls, rules):
    one = train(LINE, "D", DOWN, 0)
    assert broken(LINE, replace(one, calls=one.calls | calls)) == rules


def test_missing_location_and_unknown_type():
    one = train(LINE, "D", DOWN, 0)
    assert broken(LINE, replace(one, calls={"A": Timing(0, 0)})) == broken(LINE, replace(one, type="fast")) == {"path"}


@pytest.mark.parametrize(
    ("line", "starts", "dwell", "rules"),
    [
        (LINE, (0, 600, 1200), 60, set()),
        (LINE, (0, 600), 60, {"trains"}),
        (LINE, (61, 661, 1261), 60, {"window"}),
        (LINE, (0, 600, 1201), 60, {"frequency"}),
        (LINE, (0, 599, 1198), 60, {"frequency"}),
        (LINE, (0, 600, 1200), 59, {"stop"}),
        (LINE, (0, 600, 1200), 186, set()),
        (LINE, (0, 600, 1200), 187, {"slack"}),
        (LINE, (0, 600, 1200), 600, {"slack", "frequency"}),
        (HALT, (0, 600, 1200), 61, {"stop"}),
    ],
)
def test_request(line, starts, dwell, rules):
    options = {"trains_down": 3, "trains_up": 0, "frequency": "10..11", "window": "0:00..0:01", "stop": 1, "slack": 10}
    trains = (train(line, str(start), DOWN, start, {1: dwell}, "1") for start in starts)
    assert broken(line, *trains, requests={"1": periodic.make_problem(line, **options).request}) == rules


def test_the_checker_stands_without_the_solver():
    code = "import sys, gare.periodic.checker; print([m for m in sys.modules if 'solver' in m or 'ortools' in m])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"
