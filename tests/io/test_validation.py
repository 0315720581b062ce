"""Whatever a program does to its data, a library call gives a sound result or an InputError."""

import os
import random
import subprocess
import sys
from collections import Counter
from dataclasses import fields, is_dataclass, replace
from fractions import Fraction
from types import MappingProxyType

import numpy as np
import pytest

import gare
from gare import InputError, dispatch, saturation
from gare.io.instance_file import write_instance
from gare.io.validation import ensure_valid
from gare.model import EventType, Gate, ImposedMove, ImposedStay, Kind, Plan
from gare.replanning import apply_changes, diff, read_changes
from gare.replanning.changes import Cancellation
from gare.replanning.closures import Closure
from gare.report import explain, write_report
from gare.study import generator
from tests.dispatch.problems import random_problem
from tests.saturation.cases import random_junction
from tests.solver.sites import random_instance
from tests.support import DATA, INSTANCES, ROOT, needs_data

TINY = gare.read_instance(INSTANCES / "tiny")
PLAN = gare.read_plan(INSTANCES / "tiny-plan.csv")
ODD = [None, -1, 0, 1, 2**29 - 1, 2**31, 10**30, 1.5, 60.0, True, "", "x", (), [], {}, frozenset(), np.int64(1)]
ODD += [Fraction(1, 4), frozenset({1}), Kind.YARD, Kind.PLATFORM, Kind.TRACK_GROUP]


def parts(value):
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, tuple):
        return value._asdict() if hasattr(value, "_asdict") else dict(enumerate(value))
    return dict(value) if isinstance(value, dict) else {}


def changed(value, path, new):
    """A copy with `new` at the path, or with nothing there if `new` is `...`."""
    if not path:
        return new
    own = parts(value) | {path[0]: changed(parts(value).get(path[0]), path[1:], new)}
    if is_dataclass(value) or hasattr(value, "_asdict"):
        return type(value)(**own)
    kept = {key: part for key, part in own.items() if part is not ...}
    return kept if isinstance(value, dict) else tuple(kept.values())


def places(value, path=()):
    for key, part in parts(value).items():
        yield (*path, key), part
        yield from places(part, (*path, key))


def spoiled(value, rng):
    """One part is removed, or becomes an odd value, or takes the value of another part of its type."""
    everything = list(places(value))
    path, old = rng.choice(everything)
    alike = [part for _, part in everything if type(part) is type(old)]
    return changed(value, path, rng.choice([..., rng.choice(ODD), rng.choice(alike), rng.choice(alike)]))


def faults(call, *arguments, **options):
    with pytest.raises(InputError) as error:
        call(*arguments, **options)
    return str(error.value)


@pytest.mark.parametrize(
    ("path", "new", "message"),
    [
        (("arrivals", "Arr1", "time"), 25200.0, "instance.arrivals.Arr1.time: expected a whole number"),
        (("arrivals", "Arr1", "time"), np.int64(5), "found numpy's int64; convert it"),
        (("arrivals", "Arr1", "time"), 10**8, "Arr1.time: it is after the horizon's end"),
        (("arrivals", "Arr1", "id"), "Other", "Arr1.id: it is 'Other', but the entry's key is 'Arr1'"),
        (("arrivals", "Arr1", "train"), TINY.arrivals["Arr2"].train, "Arr2.train: another train is named"),
        (("arrivals", "Arr1", "linked_departure"), "Dep2", "'Dep2' is not earlier than this arrival"),
        (("departures", "Dep1", "joint"), "J", "Dep1.joint: joint_departures does not list it"),
        (("departures", "Dep1", "categories"), ["x"], "Dep1.categories: expected a frozenset of ids, found a list"),
        (("parameters", "dwell_cost"), 0.5, 'dwell_cost: expected an int, or a Fraction such as Fraction("0.5")'),
        (("site", "resources", "Platform1"), ..., "preferred_platforms: there is no platform 'Platform1'"),
        (("site", "resources", "Platform1", "length"), None, "Platform1.length: a platform needs one"),
        (("site", "resources", "Platform1", "kind"), "platform", "Platform1.kind: expected a gare.model.Kind"),
        (("site", "gates", Gate("Platform1", "B", 1)), None, "must be on another resource and lead back"),
        (("imposed_stays",), (ImposedStay("Yard", 0, 9, 1), ImposedStay("Yard", 8, 20, 1)), "overlaps"),
        (("imposed_moves",), (ImposedMove(*[Gate("Throat", "A", 1)] * 2, 0),), "on the other side"),
        ((), "instances/tiny", "instance: expected a gare.model.Instance, found the text"),
    ],
)
def test_a_fault_names_its_id_and_field(path, new, message):
    assert message in faults(ensure_valid, changed(TINY, path, new))


def test_whole_prices_and_any_mapping_or_list_work(tmp_path):
    prices = replace(TINY.parameters, uncovered_cost=1000, dwell_cost=1, km_left_cost=0)
    exact = replace(prices, uncovered_cost=Fraction(1000), dwell_cost=Fraction(1), km_left_cost=Fraction(0))
    mine = replace(TINY, parameters=prices, arrivals=MappingProxyType(TINY.arrivals), reuses=list(TINY.reuses))
    results = [gare.solve(each, iterations=100, workers=1) for each in (mine, replace(TINY, parameters=exact))]
    assert results[0].verdict == results[1].verdict
    write_report(mine, results[0].plan, tmp_path / "report.html")


def test_every_call_validates_each_time(tmp_path):
    instance = replace(TINY, arrivals=dict(TINY.arrivals))
    assert gare.check(instance, PLAN).feasible
    instance.arrivals["Arr1"] = replace(instance.arrivals["Arr1"], category="Tram")
    train = next(iter(PLAN.schedules))
    plan = changed(PLAN, ("schedules", train, 0, "type"), str(EventType.ENTER_SYSTEM))
    assert "there is no category 'Tram'" in faults(gare.solve, instance, iterations=1)
    assert "there is no category 'Tram'" in faults(read_changes, instance, tmp_path / "changes.csv")
    assert "there is no category 'Tram'" in faults(apply_changes, instance, [])
    assert "old_instance.arrivals.Arr1.category" in faults(diff, TINY, PLAN, PLAN, old_instance=instance)
    assert f"start.schedules.{train}[0].type" in faults(gare.solve, TINY, start=plan, iterations=1)
    assert f"new.schedules.{train}[0].type" in faults(diff, TINY, PLAN, plan)
    for call in (gare.check, gare.replan, explain, lambda *both: write_report(*both, tmp_path / "out")):
        assert "there is no category 'Tram'" in faults(call, instance, PLAN)
        assert f"plan.schedules.{train}[0].type: expected a gare.model.EventType" in faults(call, TINY, plan)
    assert "EventType" in faults(gare.write_plan, plan, tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("change", [Closure("Nowhere", 0, 60), Cancellation(("Arr1", "Nobody"))])
def test_changes_that_were_read_for_another_instance_are_refused(change):
    assert "was read for another instance" in faults(apply_changes, TINY, [change])


def test_the_commands_do_not_load_the_validator(tmp_path):
    arguments = ["solve", INSTANCES / "tiny", "-o", tmp_path / "p", "--iterations", "9", "--report", tmp_path / "r"]
    done = subprocess.run([sys.executable, "-X", "importtime", "-m", "gare", *arguments], capture_output=True)
    assert done.returncode == 0 and b"gare.report.page" in done.stderr and b"gare.io.schema" not in done.stderr


def test_what_gare_makes_is_valid(tmp_path):
    rows = [f"close,{name},,d1 00:00,end" for name in TINY.site.resources] + ["cancel,Arr2,,,", "delay,Dep1,5 min,,"]
    (tmp_path / "changes.csv").write_text("\n".join(["change,id,value,from,to", *rows]))
    made = [apply_changes(TINY, read_changes(TINY, tmp_path / "changes.csv"))]
    made += [generator.generate(generator.PRESETS[name], 1, name) for name in ("small", "day")]
    assert all(gare.check(instance, Plan({})).departures == 0 for instance in made)


@needs_data
def test_the_public_instances_are_valid():
    paths = [DATA / "roadef/sncf-week", *(DATA / "roadef").glob("course/*"), *(DATA / "roadef").glob("hard/*")]
    assert all(gare.check(gare.read_instance(path), Plan({})).departures == 0 for path in paths)


def station_outcome(rng, folder):
    instance = spoiled(rng.choice([TINY, random_instance(rng.randrange(50), calls=6)]), rng)
    try:
        ensure_valid(instance)
    except InputError:
        return "refused"
    write_instance(instance, folder)
    assert not gare.read_instance(folder).arrivals.keys() ^ instance.arrivals.keys()
    result = gare.solve(instance, iterations=20, workers=1)
    assert gare.check(instance, result.plan).feasible
    return "solved"


def plan_outcome(rng, folder):
    plan = spoiled(PLAN, rng)
    try:
        verdict = gare.check(TINY, plan)
    except InputError:
        return "refused"
    assert verdict.trains <= len(plan.schedules)
    explain(TINY, plan)
    assert gare.replan(TINY, plan, iterations=5, workers=1).verdict.feasible
    return "solved"


def junction_outcome(rng, folder):
    junction = spoiled(random_junction(rng.randrange(50)), rng)
    try:
        result = saturation.solve(junction, 0.02, method=rng.choice(["greedy", "grasp", "hybrid"]), workers=1)
    except InputError:
        return "refused"
    assert saturation.check(junction, result.solution).feasible
    return "solved"


def dispatch_outcome(rng, folder):
    problem = spoiled(random_problem(rng.randrange(50)), rng)
    try:
        solution = dispatch.solve(problem, iterations=5, workers=1).solution
    except InputError:
        return "refused"
    assert not solution or dispatch.check(problem, solution).feasible
    return "solved"


def spoil_many(outcome, count, folder):
    outcomes = Counter(outcome(random.Random(seed), folder) for seed in range(count))
    assert min(outcomes["refused"], outcomes["solved"]) > count / 10


@pytest.mark.parametrize(("kind", "count"), [("station", 150), ("plan", 60), ("junction", 60), ("dispatch", 60)])
def test_spoiled_data_is_refused_or_solved_with_every_index_checked(tmp_path, kind, count):
    script = f"from tests.io.test_validation import *; spoil_many({kind}_outcome, {count}, {str(tmp_path)!r})"
    command = [sys.executable, "-W", "error:the checker refused", "-c", script]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | {"GARE_INTERPRETED": "1"}, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_solutions_of_the_smaller_tools_are_validated(tmp_path):
    junction, problem = random_junction(0), random_problem(0)
    timetable = [saturation.model.JunctionTrain("a", "r00", 1.5)]
    solution = dispatch.model.Solution((dispatch.model.OperationStart(0, 0.0, 0),))
    assert "timetable[0].start" in faults(saturation.check, junction, timetable)
    assert "timetable[0].start" in faults(saturation.write_timetable, timetable, tmp_path / "out")
    assert "solution.events[0].train" in faults(dispatch.check, problem, solution)
    assert "solution.events[0].train" in faults(dispatch.write_solution, solution, tmp_path / "out")
