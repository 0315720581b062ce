import json
import tomllib

import pytest
from typer.testing import CliRunner

import gare
from gare.errors import InputError
from tests.report.browser import CHROMIUM, chromium, opened
from tests.support import DATA, INSTANCES, app, needs_data
from tests.survey.drawing import Drawing, crossed, through_station, two_tracks

BRACKWELL = INSTANCES / "brackwell" / "brackwell.osm"


def call(*words):
    return CliRunner().invoke(app, [*map(str, words)], catch_exceptions=False)


def survey(extract, stop, folder):
    return call("survey", extract, "--stop", stop, "-o", folder, "--json")


def test_an_edited_draft_is_never_replaced(tmp_path):
    assert survey(BRACKWELL, "brackwell", tmp_path).exit_code == 0
    assert call("survey", BRACKWELL, "--stop", "Brackwell", "-o", tmp_path, "--radius", 500).exit_code == 0
    routes = tmp_path / "routes-e.csv"
    routes.write_text(routes.read_text() + "Platform 1,Siding 1,H1,60\n")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(InputError, match=r"you may have edited routes-e\.csv"):
        survey(BRACKWELL, "Brackwell", tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_the_station_file_credits_the_map_and_has_the_doubts(tmp_path):
    told = json.loads(survey(BRACKWELL, "Brackwell", tmp_path).stdout)
    comments = " ".join((tmp_path / "station.toml").read_text("utf-8").replace("#", "").split())
    assert "© OpenStreetMap contributors" in comments
    assert told["doubts"]
    assert all(doubt in comments for doubt in told["doubts"])


def test_an_unknown_name_gets_the_near_ones(tmp_path):
    with pytest.raises(InputError, match="the nearest are 'Brackwell'"):
        survey(BRACKWELL, "Brakwel", tmp_path / "draft")
    assert not (tmp_path / "draft").exists()


def test_namesakes_are_told_apart_by_a_node(tmp_path):
    drawing = through_station()
    drawing.stop((-3000, 0), "", drawing.name)
    extract = drawing.write(tmp_path / "map.osm")
    with pytest.raises(InputError, match="2 stations are called 'Endham'; give --stop one of: node/4 at"):
        survey(extract, "Endham", tmp_path)
    assert json.loads(survey(extract, "node/4", tmp_path).stdout)["platforms"] == 2


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.osm", b"stop_id,stop_name"),
        ("a.osm.pbf", b"<osm/>"),
        ("a.osm.pbf", b""),
        ("a.zip", b"PK"),
        ("a.osm", b"<html/>"),
    ],
)
def test_a_file_that_is_no_extract(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=r"it is not .* OpenStreetMap extract"):
        survey(tmp_path / name, "Endham", tmp_path / "draft")


def test_an_extract_that_ends_among_the_points_says_so(tmp_path):
    drawing = crossed()
    assert not json.loads(survey(drawing.write(tmp_path / "map.osm"), "Endham", tmp_path).stdout)["warnings"]
    del drawing.ways[2:]
    (warning,) = json.loads(survey(drawing.write(tmp_path / "map.osm"), "Endham", tmp_path).stdout)["warnings"]
    assert warning.startswith("The extract ends inside the throat, at 2 tracks")


def test_a_train_takes_the_line_that_is_named_or_that_goes_its_way_or_else_any(tmp_path):
    survey(through_station().write(tmp_path / "map.osm"), "Endham", tmp_path)
    (tmp_path / "trains.csv").write_text(
        "gare-traffic,2\ntrain,event,time,line,bearing,heading\n"
        "1,arrival,07:00,Upton,90,\n1,departure,07:02,Northby,30,\n"
        "2,arrival,08:00,Upton,,\n2,departure,08:02,Eastby,90,\n"
        "3,arrival,09:00,Upton,,\n3,departure,09:02,Farby,30,125\n"
        "4,arrival,10:00,Upton,,\n4,departure,10:02,Anywhere,,\n"
    )
    day = tmp_path / "day"
    result = call("build", "--station", tmp_path / "station.toml", "--timetable", tmp_path / "trains.csv", "-o", day)
    instance = gare.read_instance(day)
    assert {each.sequence for each in instance.arrivals.values()} == {"From W 1"}
    assert [each.sequence for each in instance.departures.values()] == [
        "To E 2",
        "To E 2 or E 3",
        "To E 3",
        "To E 2 or E 3",
    ]
    assert "is E 2: Northby." in result.output
    assert "is E 2 or E 3: Anywhere, Eastby." in result.output
    assert "Farby" not in result.output
    assert gare.solve(instance, iterations=200, workers=1).verdict.summary.cancelled == 0


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_a_click_lights_a_route_and_those_that_it_meets(tmp_path):
    drawing = Drawing("</script><b>Endham")
    a, b = drawing.points((300, 10), "A"), drawing.points((360, 0), "B")
    two_tracks([a], [b], drawing).way(a, b)
    survey(drawing.write(tmp_path / "map.osm"), drawing.name, tmp_path)
    with chromium() as browser, opened(browser, tmp_path / "survey.html") as page:
        assert page.inner_text("h1") == "</script><b>Endham: a draft"
        page.locator("#routes tr").first.click()
        assert page.inner_text("#told") == "E N track to Platform 1, 15 s, meets 3: A"
        calm = page.locator("#routes tr:not(.meets, .chosen)").all_inner_texts()
        assert len(calm) == 2
        assert all("Platform 2" in row for row in calm)
        assert page.get_attribute("path.chosen", "d") != page.get_attribute("path.meets", "d")


@needs_data
def test_cologne_from_the_map_to_a_plan(tmp_path):
    told = json.loads(survey(DATA / "osm" / "cologne-railway.osm.pbf", "Köln Hauptbahnhof", tmp_path).stdout)
    station = tomllib.loads((tmp_path / "station.toml").read_text("utf-8"))
    assert list(station["platforms"]) == [f"Platform {number}" for number in range(1, 12)]
    assert (told["line_tracks"], told["warnings"]) == (14, [])
    feed = "--gtfs", DATA / "gtfs" / "db-long-distance-2019.zip", "--stop", "Köln Hbf", "--date", "2019-03-12"
    assert call("build", "--station", tmp_path / "station.toml", *feed, "-o", tmp_path / "day").exit_code == 0
    assert gare.solve(gare.read_instance(tmp_path / "day"), iterations=3000, workers=1).verdict.summary.cancelled == 0
