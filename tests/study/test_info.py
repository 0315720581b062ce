import csv
import json
import shutil
from dataclasses import replace

import pytest

from gare.errors import InputError
from gare.io.instance_file import read_instance
from gare.model import Gate, ImposedMove
from gare.study.sets import find_instances
from gare.study.statistics import describe
from tests.support import DATA, INSTANCES, gare, needs_data


@pytest.fixture
def set_b(tmp_path):
    folder = tmp_path / "B"
    shutil.copytree(INSTANCES / "tiny", folder / "B10")
    shutil.copytree(INSTANCES / "day", folder / "=B2")
    shutil.make_archive(folder / "B9", "zip", INSTANCES / "tiny")
    shutil.copy(INSTANCES / "tiny-plan.csv", folder)
    return folder


def test_the_figures_of_the_tiny_instance():
    figures = describe(read_instance(INSTANCES / "tiny")).with_shares()
    expected = {"days": 1, "arrivals": 3, "departures": 4, "reuses": 1, "platforms": 2, "resource_groups": 6}
    expected |= {"joint_departures_percent": 50, "linked_arrivals_percent": 33.33}
    expected |= {"maintenance_need": 1, "maintenance_capacity": 2}
    assert {name: figures[name] for name in expected} == expected


def test_the_peak_hour_slides_and_counts_a_joint_once():
    tiny = read_instance(INSTANCES / "tiny")
    times = (16 * 3600 + 2400, 17 * 3600 + 600)  # between Arr3 at 16:30 and the hour after it, with the joint at 17:00
    moves = tuple(ImposedMove(Gate("Throat", "A", 1), Gate("Throat", "B", 1), time) for time in times)
    figures = describe(replace(tiny, imposed_moves=moves))
    assert (figures.busiest_track_group, figures.peak_moves) == ("Throat", 4)


def test_a_set_holds_folders_and_zips_in_natural_order(set_b):
    assert [member[:2] for member in find_instances([set_b, set_b / "B10"])] == [
        ("B", "=B2"),
        ("B", "B9"),
        ("B", "B10"),
    ]


def test_paths_without_instances_are_all_named(tmp_path):
    with pytest.raises(InputError) as error:
        find_instances([tmp_path, tmp_path / "missing"])
    assert [fault.file for fault in error.value.faults] == [str(tmp_path), str(tmp_path / "missing")]


def test_a_csv_has_a_summary_and_keeps_names_as_text(set_b):
    rows = list(csv.DictReader(gare("info", set_b, "--format", "csv").stdout.splitlines()))
    assert [(row["instance"], row["arrivals"]) for row in rows] == [
        ("'=B2", "150"),
        ("B9", "3"),
        ("B10", "3"),
        ("(all 3)", "156"),
    ]


def test_a_bad_instance_does_not_hide_the_others(set_b):
    (set_b / "B10" / "gates.csv").unlink()
    done = gare("info", set_b, "--json")
    assert done.returncode == 2 and "gates.csv" in done.stderr
    assert [(one["set"], one["instances"]) for one in json.loads(done.stdout)["sets"]] == [("B", 2)]


@needs_data
def test_the_week_has_its_published_counts():
    figures = describe(read_instance(DATA / "roadef" / "sncf-week"))
    assert (figures.days, figures.arrivals, figures.linked_arrivals, figures.initial_trains) == (7, 1235, 475, 37)
