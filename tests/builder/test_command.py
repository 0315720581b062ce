import json

import pytest
from typer.testing import CliRunner

from gare import check, read_instance, solve
from gare.cli import app
from gare.errors import InputError
from tests.support import INSTANCES, gare

HOME = INSTANCES / "alderport"
FEED = ("--gtfs", HOME / "feed", "--stop", "Alderport", "--date", "2026-06-03")


def build(*arguments):
    return CliRunner().invoke(app, ["build", *map(str, arguments)], catch_exceptions=False).stdout


def files(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_the_invented_file_gives_the_same_instance_again(tmp_path):
    result = json.loads(gare("build", *FEED, "-o", tmp_path / "a", "--json").stdout)
    assert (result["arrivals"], result["departures"], result["invented"]) == (33, 33, True)
    assert "A terminal" in result["assumed"][0]
    build(*FEED, "--station", result["station"], "-o", tmp_path / "b")
    first = files(tmp_path / "a")
    assert b"tell nothing of the real station" in first.pop("station.toml")
    assert first == files(tmp_path / "b")


def test_corrections_are_never_replaced(tmp_path):
    build(*FEED, "-o", tmp_path)
    station = tmp_path / "station.toml"
    station.write_text(station.read_text().replace("220", "230"))
    before = files(tmp_path)
    for options, cause in ((["--force"], "your corrections"), (["--station", station], "--force replaces")):
        with pytest.raises(InputError, match=cause):
            build(*FEED, "-o", tmp_path, *options)
        assert files(tmp_path) == before
    build(*FEED, "-o", tmp_path, "--station", station, "--force")
    assert station.read_bytes() == before["station.toml"]
    assert read_instance(tmp_path).site.resources["Platform 1"].length == 230


def test_an_input_is_never_replaced(tmp_path):
    (tmp_path / "departures.csv").write_bytes(mine := (HOME / "timetable.csv").read_bytes())
    done = gare("build", "--timetable", tmp_path / "departures.csv", "-o", tmp_path, "--force")
    assert (done.returncode, files(tmp_path)) == (2, {"departures.csv": mine})
    assert "it is an input of this run" in done.stderr


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ((), "either --timetable"),
        (FEED[:4], "needs --stop NAME and --date"),
        ((*FEED[:5], "3/6/2026"), "is not a date"),
        (("--timetable", HOME / "timetable.csv", "--days", 2), "go with --gtfs"),
        (("--gtfs", "nowhere.zip", *FEED[2:]), "cannot be read"),
    ],
)
def test_bad_options_write_nothing(tmp_path, options, cause):
    with pytest.raises(InputError, match=cause):
        build(*options, "-o", tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_what_the_tutorial_says(tmp_path):
    instances, results = {}, {}
    for name in ("station", "larger", "works"):
        build(*FEED, "--station", HOME / f"{name}.toml", "-o", tmp_path / name)
        instances[name] = read_instance(tmp_path / name)
        results[name] = solve(instances[name], iterations=5000, workers=1)
    assert {result.verdict.departures for result in results.values()} == {33}
    assert results["larger"].verdict.objective == 0
    assert results["station"].verdict.costs["dwell"] > 0 and results["works"].verdict.costs["dwell"] > 0
    assert not check(instances["works"], results["larger"].plan).feasible
