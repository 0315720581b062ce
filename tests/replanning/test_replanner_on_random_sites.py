"""Whatever the site and the change, the new plan passes the checker, and the past and the kept trains are unchanged."""

import os
import random
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import pytest

import gare
from gare.model import Plan
from gare.replanning import Stranded
from gare.replanning.history.history import History
from gare.replanning.hops import calls_made
from gare.replanning.old_plan.expectations import note_expectations
from gare.replanning.old_plan.reading import OldPlan
from gare.replanning.old_plan.revision import Revision
from gare.replanning.old_plan.rows import revised_plan
from gare.replanning.search.mending import Manner, Mending
from gare.replanning.search.search import revising_annealer
from gare.replanning.settings import RevisionSettings
from gare.solver.data.problem import Problem
from gare.solver.settings import Settings
from tests.replanning.disruptions import assert_faithful, changed, disruption, garbled, planned, retimed
from tests.solver.operating_sites import random_operating, tiny_terminus
from tests.solver.sites import costs_of
from tests.support import ROOT

SEEDS = range(24)
pytestmark = pytest.mark.filterwarnings("error")  # a plan that the checker refuses is only warned of


def outcome(seed, strict):
    """Of one disruption: "mended", "untouched" or "stranded". Every other plan is timed as ours are not."""
    rng = random.Random(seed)
    instance, old = planned(seed, strict)
    old = retimed(instance, old, rng) if seed % 2 else old
    instance, now, keep = disruption(instance, old, rng)
    options = {"change_cost": rng.choice([None, 0, 5000]), "iterations": 200, "workers": 1, "strict": strict}
    try:
        new = gare.replan(instance, old, now=now, keep=keep, **options).plan
    except Stranded as stranded:
        assert (now or keep) and stranded.trains.keys() <= old.schedules.keys() and all(stranded.trains.values())
        assert not gare.check(instance, old, strict=strict).feasible
        return "stranded"
    assert_faithful(instance, old, new, now, keep, strict)
    return "mended" if changed(old, new) else "untouched"


@pytest.mark.parametrize("strict", [False, True])
def test_a_disruption_is_mended_without_touching_the_past_or_the_kept(strict):
    outcomes = Counter(outcome(seed, strict) for seed in SEEDS)
    assert outcomes["mended"] > len(SEEDS) / 2 >= 2 * outcomes["stranded"]


@pytest.mark.parametrize("seed", range(40))
def test_under_the_operating_rules(seed):
    instance = random_operating(seed) if seed % 4 else tiny_terminus(seed)
    old = gare.solve(instance, iterations=300, workers=1).plan
    if old.schedules:
        instance, now, keep = disruption(instance, old, random.Random(seed))
        turning = {call for reuse in instance.reuses for call in reuse}  # a call may have been cancelled
        instance = replace(instance, pins=tuple(pin for pin in instance.pins if pin.call in turning))
        try:
            new = gare.replan(instance, old, now=now, keep=keep, iterations=200 if seed % 4 else 2500, workers=1).plan
        except Stranded:
            assert (now or keep) and not gare.check(instance, old).feasible
        else:
            assert_faithful(instance, old, new, now, keep)


@pytest.mark.parametrize(("seed", "strict"), [(1, False), (4, True)])
def test_with_several_workers(seed, strict):
    instance, old = planned(seed, strict, calls=60)
    times = sorted(events[0].time for events in old.schedules.values())
    now, keep = times[len(times) // 3], sorted(old.schedules)[::7]
    plans = [
        gare.replan(instance, old, now=now, keep=keep, change_cost=20, iterations=1500, workers=2, strict=strict).plan
        for _ in range(2)
    ]
    assert_faithful(instance, old, plans[0], now, keep, strict)
    assert plans[0] == plans[1] != old


@pytest.mark.parametrize("seed", SEEDS)
def test_every_state_of_the_search_keeps_the_past_and_counts_its_changes(seed):
    """Not only the best plan: `admit` lets nothing else in, however hot the search."""
    instance, plan = planned(seed)
    _, now, keep = disruption(instance, plan, random.Random(seed))
    old = OldPlan(Problem(instance, takes_plans=True), History(plan, now or 0), keep, 1.0)
    note_expectations(old, calls_made(plan), RevisionSettings())
    revision = Revision(old, seed, RevisionSettings())
    schedule, changes = revision.schedule, revision.changes
    Mending(revision, Settings(), RevisionSettings(), Manner()).adopt()
    assert changes.amount == changes.stranded == 0
    annealer = revising_annealer(revision, Settings(), RevisionSettings())
    for _ in range(3):
        annealer.run(schedule.problem.timeline, 100)
        new = revised_plan(revision, ())
        assert_faithful(instance, plan, new, now, keep)
        counted = {unit.name for unit in changes.units(changes.is_changed)}
        assert changed(plan, new) <= counted
        assert schedule.objective.by_term() == costs_of(gare.check(instance, new))


@pytest.mark.parametrize("seed", SEEDS[:12])
def test_a_train_that_need_not_move_keeps_its_very_rows(seed):
    rng = random.Random(seed)
    instance, ours = planned(seed)
    theirs = retimed(instance, ours, rng)
    _, now, _ = disruption(instance, theirs, rng)
    result = gare.replan(instance, theirs, now=now, change_cost=1e9, iterations=100, workers=1)
    assert result.plan == theirs
    assert result.iterations == 100  # the search had the plan, which was not just handed back


@pytest.mark.parametrize("seed", SEEDS)
def test_any_rows_are_mended(seed):
    instance, plan = planned(seed)
    broken = garbled(plan, random.Random(seed))
    result = gare.replan(instance, broken, change_cost=50, iterations=50, workers=1)
    assert_faithful(instance, broken, result.plan)
    assert result.verdict.objective <= gare.check(instance, Plan({})).objective


def test_both_builds_give_the_same_plans():
    script = """
import hashlib, random, gare
from tests.replanning.disruptions import disruption, planned
for seed in (1, 2, 3):
    instance, old = planned(seed)
    instance, now, _ = disruption(instance, old, random.Random(seed))
    try:
        new = gare.replan(instance, old, now=now, change_cost=20, iterations=200, workers=1).plan
        print("mended", hashlib.sha256(repr(new).encode()).hexdigest())
    except gare.replanning.Stranded as stranded:
        print(stranded)
"""
    environments = (os.environ | {"GARE_INTERPRETED": flag} for flag in "01")
    compiled, interpreted = (
        subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=environment, text=True)
        for environment in environments
    )
    assert compiled == interpreted and "mended" in compiled
