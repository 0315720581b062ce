"""What differs between two plans."""

from dataclasses import replace

import pytest

from gare import read_plan
from gare.model import Event, EventType, Plan
from gare.replanning import diff
from tests.checker.station import HOUR, Day
from tests.replanning.typed import PLAN, TINY, changed
from tests.support import INSTANCES


def parked(leaves="06:10", where="Yard", platform="P1"):
    return Day().arrive("a", "06:00", platform).go("a", leaves, where)


def test_the_place_of_a_row_in_its_file_is_no_difference(tmp_path):
    header, *rows = (INSTANCES / "tiny-plan.csv").read_text().splitlines()
    (tmp_path / "plan.csv").write_text("\n".join([header, *sorted(rows, key=lambda row: row[:6], reverse=True)]))
    difference = diff(TINY, PLAN, read_plan(tmp_path / "plan.csv"))
    assert difference.trains == ()
    assert difference.lost == difference.won == difference.cancelled == ((), ())


@pytest.mark.parametrize(
    ("new", "what", "since"),
    [
        (parked(platform="P2"), ("platform",), 6 * HOUR - 60),
        (parked(leaves="06:05"), ("times",), 6 * HOUR + 300),
        (parked(where="Loop"), ("parking",), 6 * HOUR + 660),
        (parked(where="Shed").maintain("a", "07:00", "D"), ("parking", "operations"), 6 * HOUR + 660),
        (parked().edit("a", "EnterResource", "Line", gate="A2"), ("path",), 6 * HOUR - 60),
        (parked().go("a", "07:00", "P1").depart("a", "07:30"), ("departure", "times"), 7 * HOUR),
    ],
)
def test_how_and_from_when_a_train_differs(new, what, since):
    (train,) = diff(new.instance, parked().plan, new.plan).trains
    assert train[:3] == ("a", since, what)


def test_a_train_has_its_old_and_new_departure_platform_and_times():
    old = Day().arrive("a", "06:00").depart("a", "06:20")
    new = Day().arrive("a", "06:00", "P2").depart("a", "07:00").edit("a", "Departure", "P2", complement="later")
    difference = diff(old.instance, old.plan, new.plan)
    (train,) = difference.trains
    assert train.before.departure == ("out-a", 6 * HOUR + 1200, "P1", 6 * HOUR, 6 * HOUR + 1200)
    assert train.after.departure == ("later", 7 * HOUR, "P2", 6 * HOUR, 7 * HOUR)
    assert (difference.lost.departures, difference.won.departures) == (("out-a",), ("later",))
    assert (difference.before.feasible, difference.after.feasible) == (True, False)


def test_lost_won_and_cancelled_are_told_apart(tmp_path):
    fewer = Plan({train: PLAN.schedules[train] for train in ("Train2", "Train3")})
    difference = diff(changed(tmp_path, TINY, "cancel,Arr1", "cancel,Dep1"), PLAN, fewer, old_instance=TINY)
    assert [(each.train, *each.what) for each in difference.trains] == [("Train0", "dropped"), ("Train1", "cancelled")]
    assert (difference.cancelled, difference.lost) == ((("Dep1",), ("Train1",)), (("Dep2",), ("Train0",)))
    assert difference.before.feasible
    back = diff(TINY, fewer, PLAN)
    assert back.won == (("Dep1", "Dep2"), ("Train0", "Train1"))
    assert {(each.what, each.before) for each in back.trains} == {(("added",), None)}


def test_a_broken_plan_is_compared_too():
    schedules = {"Train0": PLAN.schedules["Train0"][:4], "ghost": (Event(5, EventType.DEPARTURE, "Nowhere"),)}
    difference = diff(TINY, replace(PLAN, schedules={**PLAN.schedules, **schedules}), PLAN)
    assert [each.train for each in difference.trains] == ["ghost", "Train0"]
