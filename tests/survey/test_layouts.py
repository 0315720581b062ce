import csv
import tomllib
from itertools import combinations

import pytest

from gare.survey import files
from gare.survey.draft import StationDraft
from tests.support import INSTANCES
from tests.survey.drawing import DIAMOND, IN, OUT, POINTS, Drawing, crossed, through_station, two_tracks


@pytest.fixture
def draft_of(tmp_path):
    return lambda drawing, radius=600: StationDraft(drawing.write(tmp_path / "map.osm"), drawing.name, radius)


def table(draft, side="B"):
    return list(csv.DictReader(files.routes_text(draft, side).splitlines()[1:]))


def outward(draft):
    """The sections of each route from a platform, by a name such as 1N. The route back must mirror it."""
    routes = {(row["from"], row["to"]): row["sections"].split() for row in table(draft)}
    assert routes == {ends[::-1]: sections[::-1] for ends, sections in routes.items()}
    return {one[-1] + other.split()[1]: " ".join(own) for (one, other), own in routes.items() if "Platform" in one}


def side_by_side(routes):
    """The pairs that do not conflict, by rule O1."""
    locks = {name: {*name, *sections.split()} for name, sections in routes.items()}
    return [pair for pair in combinations(sorted(routes), 2) if not locks[pair[0]] & locks[pair[1]]]


def test_a_crossover(draft_of):
    drawing = Drawing()
    a, b = drawing.points((300, 10), "A"), drawing.points((360, 0), "B")
    two_tracks([a], [b], drawing).way(a, b)
    routes = outward(draft_of(drawing))
    assert routes == {"1N": "A", "1S": "A B", "2S": "B"}
    assert side_by_side(routes) == [("1N", "2S")]


def test_a_scissors(draft_of):
    drawing = Drawing()
    places = (300, 10), (380, 10), (300, 0), (380, 0)
    a, b, c, d = map(drawing.points, places, "ABCD")
    middle = drawing.mark((340, 5), ref="K", **DIAMOND)
    two_tracks([a, b], [c, d], drawing).way(a, middle, d)
    drawing.way(c, middle, b)
    routes = outward(draft_of(drawing))
    assert routes == {"1N": "A B", "1S": "A K D", "2N": "C K B", "2S": "C D"}
    assert side_by_side(routes) == [("1N", "2S")]


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        (DIAMOND, "1S 2N"),
        ({}, "1S 2N"),
        ({**POINTS, "railway:switch": "double_slip"}, "1N 1S 2N 2S"),
        ({**POINTS, "railway:switch": "single_slip", "railway:turnout_side": "left"}, "1N 1S 2N"),
        ({**POINTS, "railway:switch": "single_slip", "railway:turnout_side": "right"}, "1S 2N 2S"),
    ],
    ids=["diamond", "untagged", "double slip", "single slip, left", "single slip, right"],
)
def test_where_two_tracks_cross(draft_of, tags, expected):
    draft = draft_of(crossed(**tags))
    assert outward(draft) == dict.fromkeys(expected.split(), "K" if tags else "Xn1")
    assert not any("slip" in doubt for doubt in draft.doubts())


def test_a_single_slip_with_no_side_is_a_doubt_and_gives_no_route(draft_of):
    draft = draft_of(crossed(**POINTS, **{"railway:switch": "single_slip"}))
    assert outward(draft) == {"1S": "K", "2N": "K"}
    assert any("single slips" in doubt and doubt.endswith(": K.") for doubt in draft.doubts())


def test_a_bridge_is_no_junction(draft_of):
    drawing = Drawing()
    drawing.way(*drawing.bay("1", 10), drawing.points((280, 10), "A"), (400, 0), (2000, 0), ref="S")
    drawing.way(*drawing.bay("2", 0), drawing.points((280, 0), "B"), (400, 10), (2000, 10), ref="N", bridge="yes")
    drawing.way((280, 10), drawing.mark((320, 20), railway="buffer_stop"))
    drawing.way((280, 0), drawing.mark((320, -10), railway="buffer_stop"))
    assert side_by_side(outward(draft_of(drawing))) == [("1S", "2N")]


def test_the_cut_moves_out_beyond_a_crossover(draft_of):
    drawing = Drawing()
    a, b, c, d = map(drawing.points, ((300, 10), (360, 0), (680, 0), (760, 10)), "ABCD")
    two_tracks([a, d], [b, c], drawing).way(a, b)
    drawing.way(c, d, service="crossover")
    assert outward(draft_of(drawing))["2N"] == "B C D"
    assert "2N" not in outward(draft_of(drawing, radius=400))


def test_many_crossovers_in_a_row_take_no_time(draft_of):
    """They make 2 ** 40 paths."""
    drawing = Drawing()
    upper, lower = ([(300 + 50 * at, y) for at in range(160)] for y in (5, 0))
    drawing.way(*drawing.bay("1", 5), *upper, (9000, 5), ref="N")
    drawing.way(*drawing.bay("2", 0), *lower, (9000, 0), ref="S")
    for at in range(0, 160, 4):
        drawing.way(upper[at], lower[at + 1])
        drawing.way(lower[at + 2], upper[at + 3])
    assert set(outward(draft_of(drawing, radius=8500))) == {"1N", "1S", "2N", "2S"}


def test_a_line_is_run_as_it_is_mapped(draft_of):
    drawing = Drawing()
    a, b, c, d = map(drawing.points, ((300, 10), (360, 0), (400, 0), (460, 10)), "ABCD")
    drawing.way(*drawing.bay("1", 10), a, d)
    drawing.way(*drawing.bay("2", 0), b, c)
    for places, tags in ((a, b), {}), ((c, d), {}), ((d, (2000, 10)), IN), ((c, (2000, 0)), OUT):
        drawing.way(*places, **tags)
    assert {(row["from"], row["to"]) for row in table(draft_of(drawing))} == {
        ("E line in", "Platform 1"),
        ("E line in", "Platform 2"),
        ("Platform 1", "E line out"),
        ("Platform 2", "E line out"),
    }


@pytest.mark.parametrize(("speed", "seconds"), [("20", "30"), ("10", "60"), ("10 mph", "45")])
def test_a_crossing_takes_its_length_at_the_mapped_speed(draft_of, speed, seconds):
    """With what lies before and beyond the points, it is 156 m."""
    drawing = Drawing()
    a, b = drawing.points((300, 10), "A"), drawing.points((380, 0), "B")
    two_tracks([a], [b], drawing).way(a, b)
    for _, tags in drawing.ways:
        tags["maxspeed"] = speed
    assert [row["crossing"] for row in table(draft_of(drawing)) if row["sections"] == "A B"] == [seconds]


def test_a_platform_is_as_long_as_it_is_mapped_or_else_as_its_signals_allow(draft_of):
    drawing = Drawing()
    a, b = drawing.points((300, 10), "A"), drawing.points((360, 0), "B")
    signal = drawing.mark((240, 0), railway="signal", **{"railway:signal:main": "yes"})
    two_tracks([a], [signal, b], drawing).way(a, b)
    drawing.way((0, 13), (180, 13), railway="platform")
    draft = draft_of(drawing)
    assert [track.length for track in draft.platforms] == [pytest.approx(180, abs=7), 240]
    assert any(doubt.endswith("from signal to signal: 2.") for doubt in draft.doubts())


def test_a_through_station_has_two_throats_and_knows_where_its_lines_lead(draft_of):
    station = tomllib.loads(files.station_text(draft_of(through_station())))
    assert {name: (len(each["side_a"]), len(each["side_b"])) for name, each in station["throats"].items()} == {
        "Throat W": (1, 2),
        "Throat E": (2, 2),
    }
    lines = {name.split()[1]: line for name, line in station["lines"].items()}
    assert lines["1"]["towards"] == ["Upton"]
    assert [lines[number]["bearings"] for number in "123"] == [[270], [50], [130]]


def test_the_tutorials_terminus_has_the_routes_of_its_table():
    folder = INSTANCES / "brackwell"
    draft = StationDraft(folder / "brackwell.osm", "Brackwell", 600)
    names = {
        "E Hills in": "Up Hills",
        "E Hills out": "Down Hills",
        "E Coast in": "Up Coast",
        "E Coast out": "Down Coast",
    }
    drafted = {tuple(names.get(row[end], row[end]) for end in ("from", "to")): row["sections"] for row in table(draft)}
    rows = csv.DictReader((folder / "routes.csv").read_text().splitlines()[1:])
    typed = {(row["from"], row["to"]): row["sections"] for row in rows}

    def conflicts(routes):
        locks = {ends: {*ends, *own.split()} for ends, own in routes.items() if "Siding" not in " ".join(ends)}
        return {(one, other) for one in locks for other in locks if locks[one] & locks[other]}

    assert conflicts(drafted) == conflicts(typed)
    assert [(track.number, track.length) for track in draft.platforms] == [(number, 170) for number in "1234"]
    assert draft.sidings() == {"Siding 1": 250}
