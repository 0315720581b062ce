import json

import pytest
from typer.testing import CliRunner

from gare import check, read_instance, solve
from gare.errors import InputError
from gare.model import DAY, Gate, ImposedMove
from tests.support import INSTANCES, app, gare

HOME = INSTANCES / "alderport"
FEED = ("--gtfs", HOME / "feed", "--stop", "Alderport", "--date", "2026-06-03")


def build(*arguments):
    return CliRunner().invoke(app, ["build", *map(str, arguments)], catch_exceptions=False).stdout


def files(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir() if file.is_file()}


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


def test_comments_in_an_invented_file_stay(tmp_path):
    build(*FEED, "-o", tmp_path)
    station = tmp_path / "station.toml"
    station.write_text(mine := "# Ask about the yard.\n" + station.read_text().replace(" = ", "  =  "))
    build(*FEED, "-o", tmp_path, "--force")
    assert station.read_text() == mine


MOVES = """
[[moves]]
throat = "Throat"
from = "Platform 2"
to = "Approach"
to_track = 2
time = ["06:10", "d2 07:00", "d9 07:00"]
"""


def test_other_operators_moves_come_from_the_station_file(tmp_path):
    build(*FEED, "-o", tmp_path)
    station = tmp_path / "station.toml"
    station.write_text(station.read_text() + MOVES)
    result = json.loads(build(*FEED, "--days", 2, "-o", tmp_path, "--station", station, "--force", "--json"))
    ends = Gate("Throat", "A", 2), Gate("Throat", "B", 2)
    assert read_instance(tmp_path).imposed_moves == tuple(
        ImposedMove(*ends, time) for time in (22_200, DAY + 22_200, DAY + 25_200)
    )
    assert result["warnings"] == ["these moves are after the last day, and are left out: d9 07:00:00"]
    station.write_text(station.read_text().replace(MOVES, ""))
    build(*FEED, "-o", tmp_path, "--station", station, "--force")
    assert read_instance(tmp_path).imposed_moves == ()
    assert not list(tmp_path.glob("replaced*"))


@pytest.mark.parametrize("recorded", [True, False])
def test_moves_added_by_hand_stop_a_rebuild_until_the_station_file_has_them(tmp_path, recorded):
    build(*FEED, "-o", tmp_path)
    if not recorded:
        (tmp_path / ".written.sha256").unlink()
    station, imposed = tmp_path / "station.toml", tmp_path / "imposedConsumptions.csv"
    imposed.write_text(imposed.read_text() + "Throat;;;;A2;B2;d1 06:10;\n")
    before, moves = files(tmp_path), read_instance(tmp_path).imposed_moves
    with pytest.raises(InputError, match="lack 1 of its moves, the first on 'Throat' from A2 to B2 at d1 06:10:00"):
        build(*FEED, "-o", tmp_path, "--station", station, "--force")
    assert files(tmp_path) == before
    station.write_text(station.read_text() + MOVES)
    build(*FEED, "-o", tmp_path, "--station", station, "--force")
    assert read_instance(tmp_path).imposed_moves == moves


@pytest.mark.parametrize("command", [("build", *FEED), ("generate", "--preset", "small")], ids=["build", "generate"])
def test_force_keeps_edited_tables_aside(tmp_path, command):
    def again():
        return CliRunner().invoke(app, [*map(str, command), "-o", str(tmp_path), "--force"], catch_exceptions=False)

    again()
    first = files(tmp_path)
    for number, name in enumerate(["parameters.csv", "platforms.csv"], 1):
        (tmp_path / name).write_bytes(mine := first[name].replace(b"0;", b"1;"))
        assert f"replaced-{number} for: {name}" in again().output
        assert (files(tmp_path), files(tmp_path / f"replaced-{number}")) == (first, {name: mine})
        (tmp_path / ".written.sha256").unlink()  # as in a folder of version 0.1
    assert "warning" not in again().output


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


def test_a_third_platform_at_alderport_mends_the_dwells(tmp_path):
    instances, results = {}, {}
    for name in ("station", "larger", "works"):
        build(*FEED, "--station", HOME / f"{name}.toml", "-o", tmp_path / name, "--rules", "challenge")
        instances[name] = read_instance(tmp_path / name)
        results[name] = solve(instances[name], iterations=5000, workers=1)
    assert {result.verdict.departures for result in results.values()} == {33}
    assert results["larger"].verdict.objective == 0
    assert results["station"].verdict.costs["dwell"] > 0 and results["works"].verdict.costs["dwell"] > 0
    assert not check(instances["works"], results["larger"].plan).feasible
