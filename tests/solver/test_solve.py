"""`gare solve`, `challengeSNCF` and the library call, as their users meet them."""

import filecmp
import json
import os
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

import gare as library
from gare.model import Plan
from gare.solver.schedule.adoption import adopt
from tests.solver.sites import assert_checked, empty_schedule
from tests.support import DATA, INSTANCES, gare, needs_data, wait_for

DAY, TINY = INSTANCES / "day", INSTANCES / "tiny"
ROADEF = DATA / "roadef"


def challenge(*arguments):
    command = [sys.executable, "-m", "gare.cli.challenge", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True, check=False).stdout
    return bool(state.strip()) and not state.strip().startswith("Z")


@pytest.fixture
def running(tmp_path):
    """A long solve, in a process group of its own, that has saved a plan."""
    plan = tmp_path / "plan.csv"
    command = [sys.executable, "-m", "gare", "solve", DAY, "-o", plan, "-t", "300", "--workers", "2", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True) as process:
        try:
            wait_for(plan.exists)
            yield process, plan
        finally:
            process.kill()


@pytest.mark.parametrize("method", ["search", "greedy", "immediate"])
def test_solve_prints_what_check_finds(tmp_path, method):
    plan = tmp_path / "plan.csv"
    limit = ["--iterations", 500] if method == "search" else []
    solved = json.loads(gare("solve", DAY, "-o", plan, "--method", method, "--json", *limit).stdout)
    checked = json.loads(gare("check", DAY, plan, "--json").stdout)
    assert checked["feasible"]
    assert checked["departures"] > 0
    assert checked.items() <= solved.items()


@pytest.mark.parametrize("options", [("--iterations", 600, "--workers", 2, "-s", 5), ("--method", "greedy")])
def test_the_same_bytes_each_time_and_from_both_builds(tmp_path, options):
    plans = []
    for interpreted in (False, False, True):
        result = gare("solve", DAY, "-o", tmp_path / "plan.csv", *options, interpreted=interpreted)
        assert result.returncode == 0
        assert not interpreted or "running slowly" in result.stderr
        plans.append((tmp_path / "plan.csv").read_bytes())
    assert plans[0] == plans[1] == plans[2]


@needs_data
def test_both_builds_give_the_same_plan_where_lanes_and_slots_are_fought_over(tmp_path):
    options = "--iterations", 300, "--workers", 1, "-s", 2
    for interpreted in (False, True):
        gare("solve", ROADEF / "sncf-week", "-o", tmp_path / f"{interpreted}.csv", *options, interpreted=interpreted)
    assert filecmp.cmp(tmp_path / "False.csv", tmp_path / "True.csv", shallow=False)


def test_interpreted_no_index_is_out_of_range():
    """Compiled code does not check its indices or report its errors, so the random sites also run without it."""
    tests = os.path.join(os.path.dirname(__file__), "test_random_sites.py")
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", tests, "-k", "greedy or undo"]
    result = subprocess.run(command, env=os.environ | {"GARE_INTERPRETED": "1"}, capture_output=True, check=False)
    assert result.returncode == 0, result.stdout.decode()


def test_seeds_differ():
    instance = library.read_instance(DAY)
    plans = [library.solve(instance, seed=seed, iterations=100, workers=1).plan for seed in (1, 2)]
    assert plans[0] != plans[1]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_finishes_with_the_best_plan(running, number):
    process, plan = running
    (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)
    output, errors = process.communicate(timeout=60)
    assert process.returncode == 0
    assert b"Traceback" not in errors
    assert json.loads(gare("check", DAY, plan, "--json").stdout)["objective"] == json.loads(output)["objective"]


def test_after_sigkill_the_plan_is_whole_and_no_worker_lives(running):
    process, plan = running
    find = ["pgrep", "-P", str(process.pid)]
    workers = wait_for(lambda: subprocess.run(find, capture_output=True, check=False).stdout.split())
    process.kill()
    wait_for(lambda: not any(is_running(int(pid)) for pid in workers))
    assert gare("check", DAY, plan).returncode == 0


def test_a_start_plan_is_never_made_worse():
    instance = library.read_instance(DAY)
    good = library.solve(instance, iterations=5000, workers=1)
    for iterations in (0, 50):
        again = library.solve(instance, start=good.plan, iterations=iterations, workers=1)
        assert again.verdict.objective <= good.verdict.objective


def test_a_poor_start_plan_is_improved_in_place(tmp_path):
    plan = tmp_path / "plan.csv"
    before = json.loads(gare("solve", DAY, "-o", plan, "--method", "immediate", "--json").stdout)
    after = json.loads(gare("solve", DAY, "-o", plan, "--start", plan, "--iterations", 500, "--json").stdout)
    assert after["objective"] < before["objective"] / 2


def test_an_infeasible_start_plan_is_refused():
    instance, plan = library.read_instance(TINY), library.read_plan(INSTANCES / "tiny-plan.csv")
    broken = Plan({train: events[:-1] for train, events in plan.schedules.items()})
    with pytest.raises(library.InputError, match=r"start plan is infeasible \(rule 4\.1"):
        library.solve(instance, start=broken, iterations=1)


def test_the_command_names_an_infeasible_start_plans_file(tmp_path):
    start = tmp_path / "start.csv"
    start.write_text((INSTANCES / "tiny-plan.csv").read_text().replace("Train0", "Nobody"))
    assert f"error: {start}: the start plan" in gare("solve", TINY, "-o", start, "--start", start).stderr


def test_an_instance_with_no_traffic():
    nothing = dict.fromkeys(("arrivals", "departures", "initial_trains", "joint_arrivals", "joint_departures"), {})  # noqa: RUF024
    instance = replace(library.read_instance(TINY), reuses=(), **nothing)
    assert library.solve(instance).plan == library.solve(instance, method="greedy").plan == Plan({})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("-t", 0), "positive"),
        (("--method", "greedy", "--iterations", 5), "for method 'search'"),
        (("--set", "uncovCosts=5"), "uncovCost"),
        (("--start", "nowhere.csv"), "nowhere.csv"),
    ],
)
def test_bad_options_leave_the_old_plan(tmp_path, options, message):
    (tmp_path / "plan.csv").write_text("old")
    result = gare("solve", TINY, "-o", tmp_path / "plan.csv", *options)
    assert (result.returncode, (tmp_path / "plan.csv").read_text()) == (2, "old")
    assert message in result.stderr
    assert "Traceback" not in result.stderr


def test_an_output_that_cannot_be_written_is_found_before_the_solve(tmp_path):
    result = gare("solve", DAY, "-o", tmp_path / "missing" / "plan.csv", "-t", 600, timeout=60)
    assert result.returncode == 2
    assert "cannot be written" in result.stderr


def test_a_full_disk_leaves_the_old_plan_whole(tmp_path):
    resource = pytest.importorskip("resource")
    (tmp_path / "plan.csv").write_text("old")
    full = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))}
    result = gare("solve", DAY, "-o", tmp_path / "plan.csv", "--iterations", 10, **full)
    assert result.returncode == 2
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("plan.csv", "old")]


def test_the_competitions_flags(tmp_path):
    alone = challenge("-name")
    assert (alone.returncode, alone.stdout) == (0, "gare\n")
    solved = challenge("-t", 2, "-p", TINY, "-o", tmp_path / "plan.csv", "-s", 3, "-name")
    assert solved.stdout.startswith("gare\nfeasible")
    assert gare("check", TINY, tmp_path / "plan.csv").returncode == 0
    assert challenge("-p", TINY).returncode == 2


@needs_data
@pytest.mark.parametrize("number", range(1, 11))
def test_the_course_instances(number):
    instance = library.read_instance(ROADEF / "course" / str(number))
    greedy = library.solve(instance, method="greedy").verdict
    search = library.solve(instance, iterations=2000, workers=1).verdict
    assert search.objective <= greedy.objective < library.check(instance, Plan({})).objective


@needs_data
@pytest.mark.parametrize(("method", "departures"), [("immediate", 420), ("greedy", 540)])
def test_the_greedy_on_a_real_week(method, departures):
    assert library.solve(library.read_instance(ROADEF / "sncf-week"), method=method).verdict.departures >= departures


@needs_data
@pytest.mark.parametrize(
    ("instance", "plan"),
    [
        ("sncf-week", "plans/sncf-week-262118.csv"),
        ("cases/every-event.instance.csv", "cases/every-event.plan.csv"),
        ("cases/convoy-inverted-on-siding.instance.csv", "cases/convoy-inverted-on-siding.plan.csv"),
    ],
)
def test_other_peoples_plans_are_adopted_whole(instance, plan):
    instance, plan = library.read_instance(ROADEF / instance), library.read_plan(ROADEF / plan)
    schedule = empty_schedule(instance, takes_plans=True)
    assert adopt(schedule, plan) == 0
    ours, theirs = assert_checked(schedule), library.check(instance, plan)
    assert ours.departures == theirs.departures
    assert ours.objective <= theirs.objective  # a convoy that is split and joined again as it was is left whole
