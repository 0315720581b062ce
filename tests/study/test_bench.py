import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

import pytest

from gare import __version__
from gare.checker import check
from gare.io.instance_file import read_instance
from gare.io.plan_file import read_plan
from gare.study.bench.jobs import Job, pack, run_job
from gare.study.bench.results import BenchSettings, Record, ResultFolder
from tests.support import INSTANCES, gare


@pytest.fixture
def instances(tmp_path):
    shutil.copytree(INSTANCES / "tiny", tmp_path / "A" / "A1")
    return tmp_path / "A"


@contextmanager
def started(*arguments, **options):
    with subprocess.Popen([sys.executable, "-m", *map(str, arguments)], text=True, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def until(condition):
    deadline = time.monotonic() + 90
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def stamps(results):
    return {file: file.stat().st_mtime_ns for file in results.glob("runs/*/*/*.json")}


def assert_kept_and_checked(results, count):
    folder = ResultFolder.open(results)
    records = [record for record in folder.records() if record.method != "bound"]
    assert len(records) == count
    for record in records:
        verdict = check(read_instance(record.path), read_plan(folder.plan_path(record)))
        assert record.feasible and verdict.feasible and record.objective == float(verdict.objective)
        assert record.gare_version == __version__ and record.machine["cores"] >= 1


def test_every_run_is_kept_and_a_second_call_does_only_what_is_new(instances, tmp_path):
    results = tmp_path / "results"
    command = (
        "bench",
        instances,
        "-o",
        results,
        "-t",
        0.2,
        "--iterations",
        50,
        "--bound-time",
        5,
        "--json",
        "--methods",
    )
    first = gare(*command, "immediate", "--workers", 1000)
    assert first.returncode == 0 and "--workers 1000 needs more" in first.stderr and "[2/2]" in first.stderr
    before = stamps(results)
    result = json.loads(gare(*command, "immediate,search").stdout)
    assert (result["runs"], result["resumed"], result["failed"]) == (3, 2, 0)
    assert before.items() < stamps(results).items()
    assert all(
        0 < row["lower_bound"] <= row["best"] and row["gap_to_bound_percent"] >= 0 for row in result["instances"]
    )
    assert_kept_and_checked(results, 2)

    before = stamps(results)
    other_limit = gare("bench", instances, "-o", results, "-t", 9, "--iterations", 50)
    assert other_limit.returncode == 2 and "time limit 0.2, not 9.0" in other_limit.stderr
    yards = instances / "A1" / "yards.csv"
    yards.write_text("idYard;capa;\nYard;77;\n")
    edited = gare(*command, "greedy")
    assert edited.returncode == 2 and "has changed" in edited.stderr
    assert stamps(results) == before


def test_a_bad_instance_does_not_end_the_rest_and_is_tried_again(instances, tmp_path):
    shutil.copytree(instances / "A1", instances / "A0", ignore=shutil.ignore_patterns("gates.csv"))
    command = ("bench", instances, "-o", tmp_path / "results", "--method", "greedy", "--json")
    done = gare(*command)
    assert done.returncode == 2 and "gates.csv" in done.stderr
    assert [(row["instance"], row["feasible"]) for row in json.loads(done.stdout)["instances"]] == [
        ("A0", 0),
        ("A1", 1),
    ]
    shutil.copy(instances / "A1" / "gates.csv", instances / "A0")
    assert gare(*command).returncode == 0
    assert_kept_and_checked(tmp_path / "results", 2)


def test_a_crash_becomes_the_error_of_its_run():
    job = Job(Record("A", "A1", "no such method", 0, ""), BenchSettings(1.0), pack(read_instance(INSTANCES / "tiny")))
    record, plan = run_job(job)
    assert plan is None and not record.feasible and "no such method" in record.error


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_batch_resumes(instances, tmp_path, stop):
    results = tmp_path / "results"
    command = ("bench", instances, "-o", results, "--method", "greedy", "--seeds", "1-4", "--workers", 1)
    with started("gare", *command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        until(lambda: stamps(results))
        process.send_signal(stop)
        assert "Traceback" not in process.communicate()[1] and process.returncode != 0
    before = stamps(results)
    assert gare(*command).returncode == 0
    assert before.items() < stamps(results).items()
    assert_kept_and_checked(results, 4)


@pytest.mark.parametrize("option", [("--seeds", "5-1"), ("--seeds", "0-99999999"), ("--methods", "best")])
def test_a_bad_option_is_refused_before_anything_is_written(instances, tmp_path, option):
    done = gare("bench", instances, "-o", tmp_path / "results", *option)
    assert done.returncode == 2 and option[1] in done.stderr and not (tmp_path / "results").exists()


def test_a_cluster_loses_a_worker_and_no_result(instances, tmp_path):
    """The instance is moved away while the workers run, since they may share no disk with the client."""
    distributed = pytest.importorskip("distributed")
    results, elsewhere = tmp_path / "results", tmp_path / "elsewhere"
    elsewhere.mkdir()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    loopback = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with ExitStack() as stack:
        cluster = stack.enter_context(
            distributed.LocalCluster(
                n_workers=0,
                scheduler_port=0,
                protocol="tcp",
                host="127.0.0.1",
                dashboard_address=None,
                scheduler_kwargs=loopback,
            )
        )
        address = cluster.scheduler_address
        worker = ("distributed.cli.dask_worker", address, "--host", "127.0.0.1", "--nthreads", 1, "--no-nanny")
        worker += ("--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--local-directory", elsewhere)
        workers = {name: stack.enter_context(started(*worker, "--name", name, cwd=elsewhere, **quiet)) for name in "ab"}
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=90)
        command = ("bench", instances, "-o", results, "-t", 0.3, "--seeds", "1-6", "--scheduler", address)
        bench = stack.enter_context(started("gare", *command, **quiet))

        until(lambda: stamps(results))
        instances.rename(tmp_path / "away")
        busy = until(lambda: [state.name for state in list(cluster.scheduler.workers.values()) if state.processing])
        os.kill(workers[busy[0]].pid, signal.SIGKILL)
        assert len(stamps(results)) < 6
        assert bench.wait(90) == 0
        assert len(client.nthreads()) == 1
    (tmp_path / "away").rename(instances)
    assert_kept_and_checked(results, 6)
