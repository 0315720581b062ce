"""`gare.replan`. What it shares with the other solvers' calls is tested with them."""

import math

import numpy as np
import pytest

import gare
from gare.replanning import Stranded, apply_changes, diff, read_changes
from tests.replanning.typed import PLAN, TINY, changes_file
from tests.support import INSTANCES

CHANGES = read_changes(TINY, INSTANCES / "tiny-changes.csv")
QUICK = {"iterations": 300, "workers": 1}


def test_changes_or_a_changed_instance_give_the_same_plan():
    instance = apply_changes(TINY, CHANGES)
    result = gare.replan(TINY, PLAN, changes=CHANGES, now="d1 07:00", keep="Train3", change_cost=50, **QUICK)
    edited = gare.replan(instance, PLAN, now=np.int64(7 * 3600), keep={"Train3"}, change_cost=np.float32(50), **QUICK)
    assert result.plan == edited.plan
    assert result.verdict == gare.check(instance, result.plan) and result.verdict.feasible
    assert result.changed == diff(instance, PLAN, result.plan, old_instance=TINY)
    assert [each.train for each in result.changed.trains] == ["Train1", "Train2"]
    assert (result.changed.before.feasible, edited.changed.before.feasible) == (True, False)


def test_a_kept_train_that_leaves_no_plan_raises_with_the_trains():
    with pytest.raises(Stranded) as stranded:
        gare.replan(TINY, PLAN, changes=CHANGES, keep="Train1", **QUICK)
    assert list(stranded.value.trains) == ["Train1"]


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("plan", ["plan.csv", None]),
        ("changes", ["changes.csv", None, ["cancel,Arr1"]]),
        ("now", ["noon", -1, 1.5, True, 10**6]),
        ("keep", ["Nobody", ["Train1", 2], 3, None]),
        ("change_cost", [-1, math.nan, math.inf, "5", True]),
        ("strict", ["yes"]),
        ("time_limit", [math.inf]),
    ],
)
def test_a_wrong_value_is_refused_by_name(name, values):
    for value in values:
        with pytest.raises(gare.InputError, match=name):
            gare.replan(TINY, **{"plan": PLAN, name: value})


def test_a_cancelled_train_cannot_be_kept(tmp_path):
    with pytest.raises(gare.InputError, match="'Train1' is cancelled"):
        gare.replan(TINY, PLAN, changes=read_changes(TINY, changes_file(tmp_path, "cancel,Arr1")), keep=["Train1"])
