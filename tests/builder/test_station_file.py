from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gare import read_instance
from gare.builder.station import ApproachLine, Station, StockType
from gare.builder.station_file import format_station, parse_station, read_station
from gare.errors import InputError
from gare.model import Gate, ImposedStay
from tests.builder.cases import STATION, faults_of
from tests.support import DATA, ROOT, needs_data

MOVE = "Unit = 100\n[[moves]]\nthroat = 'East'\nfrom = 'P2'\nto = 'Sea'\nto_track = 2\ntime = '06:10'"


def changed(old, new):
    assert old in STATION
    return parse_station(STATION.replace(old, new, 1), "station.toml")


def test_gates_and_ways_come_from_the_throats():
    station = parse_station(STATION, "")
    gates = station.site.gates
    assert gates[Gate("P2", "A", 1)] == Gate("West", "B", 2)
    assert gates[Gate("East", "B", 4)] == Gate("Yard", "A", 2)
    assert [gate for gate, other in gates.items() if not other] == [
        Gate(*gate) for gate in (("West", "A", 1), ("West", "A", 2), ("East", "B", 1), ("East", "B", 2))
    ]
    platforms = [{"P1", "P2", "P3"}] * 3
    assert [line.ways for line in station.lines] == [(((end,), *platforms),) for end in ("West", "East")]


def test_by_the_challenges_rules_lines_side_by_side_get_track_groups_of_their_own():
    station = parse_station(STATION.replace('"Sea x2",', '"Sea x2", "Port",') + "[lines.Port]", "", False)
    assert [line.ways[0].throats for line in station.lines] == [("West",), ("Sea", "East"), ("Port", "East")]
    assert station.site.gates[Gate("East", "B", 3)] == Gate("Port", "A", 1)


@pytest.mark.parametrize(
    ("names", "expected"),
    [("P1..P3", "P1 P2 P3"), ("P10..8", "P10 P9 P8"), ("P08..10", "P08 P09 P10"), ("7..9", "7 8 9")],
)
def test_ranges(names, expected):
    station = parse_station(STATION.replace("P1..3", names), "", False)
    assert [station.site.gates[Gate("West", "B", place)].resource for place in (1, 2, 3)] == expected.split()
    assert parse_station(format_station(station), "", False) == station


def test_defaults_and_what_replaces_them():
    text = STATION.replace("Yard = { units = 4 }", 'Yard = { length = 450, only = "Short" }')
    text = text.replace('"Yard x2",', '"Yard x2", "Spur", "Shed"').replace(
        "[throats.East]", "[throats.East]\nheadway = 00:01:30"
    )
    station = parse_station(
        text
        + """Half = { length = 50, family = "Short", max_dwell = "1 h 30 min" }
        [sidings]
        Spur = 160
        [workshops]
        Shed = { length = 200, restores = "time" }
        [parameters]
        revTime = "2 min"
        remTCost = 1e-4
        [[closures]]
        track = ["P1..2", "Yard"]
        from = "06:00"
        to = "d2 01:00"
        """,
        "",
    )
    tracks = station.site.resources
    assert (tracks["Yard"].capacity, tracks["Yard"].categories) == (9, {"Half"})
    assert (tracks["Spur"].capacity, tracks["Shed"].maintenance) == (3, "T")
    assert (tracks["East"].headway, tracks["West"].headway, station.fleet[1].max_dwell) == (90, 150, 5400)
    assert (station.parameters.reversal_time, station.parameters.junction_time) == (120, 300)
    assert station.parameters.seconds_left_cost == Fraction(1, 10_000)
    assert station.closures == tuple(
        ImposedStay(track, 6 * 3600, 25 * 3600, units) for track, units in (("P1", 0), ("P2", 0), ("Yard", 9))
    )


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("version = 1", "version = 2", 3, "unknown version 2"),
        ('"P1..3" = 300', '"P1..3" = 300\nP4 = 200', 6, "no line reaches 'P4'"),
        ('"P1..3" = 300', '"P1..3" = 300\nP2 = 200', 6, "'P2' is already among the platforms"),
        ('"P1..3" = 300', "P1..3 = 300", 5, "goes in quotes"),
        ("= 300", '= "300 m"', 5, "expected a whole number"),
        ("Yard = { units = 4 }", "Yard = 4", 7, "{ units = N }"),
        ("units = 4", "units = 4, only = ['Tram']", 7, "no type or family 'Tram'"),
        ('"Yard x2"', '"Yards x2"', 15, "did you mean 'Yard'?"),
        ('"Yard x2"', '"Yard", "West"', 15, "'West' must list 'East' in its side_a"),
        ('"Yard x2"', '"Yard", "Hills"', 15, "already meets 'West'"),
        ('"Yard x2"', '"Yard", "P1"', 15, "'P1' is on both sides"),
        ('side_b = ["P1..3"]', 'side_b = ["P1..3 x2"]', 10, "'P1' is one track"),
        ('side_b = ["P1..3"]', 'side_b = ["Yard"]', 17, "the line reaches no platform"),
        ('side_b = ["P1..3"]', "", 8, "side_b: missing"),
        ("[throats.East]", '[throats.East]\nheadway = "2:30"', 12, "expected a duration"),
        ("Unit = 100", '"=Unit" = 100', 22, "cannot begin with ="),
        ("Unit = 100", "Unit = 100\n[start]\nYard = { Unit = 5 }", 24, "holds 4 units, not 5"),
        ("Unit = 100", "Unit = 100\n[start]\nP1 = { Unit = 4 }", 24, "300 m long, and these need 400"),
        ("Unit = 100", "Unit = 100\n[parameters]\nrevtime = '1 min'", 24, "did you mean 'revTime'?"),
        ("Unit = 100", "Unit = 100\n[[closures]]\ntrack = 'P1'\n[[closures]]\ntrack = 'East'", 26, "is not a platform"),
        ("Unit = 100", "Unit = 100\n[[closures]]\ntrack = 'P1'\nfrom = '22:00'\nto = '05:00'", 26, "must end after"),
        ("Unit = 100", MOVE.replace("East", "Eastt"), 24, "no throat 'Eastt'; did you mean 'East'?"),
        ("Unit = 100", MOVE.replace("P2", "Hills"), 25, "'Hills' does not meet 'East'"),
        ("Unit = 100", MOVE.replace("to_track = 2", ""), 23, "which track of 'Sea' it takes, from 1 at the top to 2"),
        ("Unit = 100", MOVE.replace("= 2", "= 3"), 27, "which track of 'Sea'"),
        ("Unit = 100", MOVE.replace("'P2'", "'Yard'\nfrom_track = 1"), 27, "both its ends are on one"),
        ("Unit = 100", MOVE.replace("06:10", "6.10"), 28, "expected a time such as"),
        ("Unit = 100", MOVE.replace("time", "times"), 23, "time: missing"),
    ],
)
def test_a_fault_has_its_line_and_cause(old, new, line, cause):
    fault = faults_of(changed, old, new)[0]
    assert (fault.file, fault.line) == ("station.toml", line)
    assert cause in fault.cause


def test_a_platform_behind_a_reversal_is_not_reached():
    text = STATION.replace('side_a = ["Hills x2"]', 'side_a = ["Hills x2", "Bay"]').replace("= 300", "= 300\nBay = 90")
    (fault,) = faults_of(parse_station, text, "")
    assert (fault.line, fault.cause) == (6, "platforms.Bay: no line reaches 'Bay' without reversing")


@settings(max_examples=150)
@given(st.integers(0, 21), st.sampled_from(["", "0", "-1", "[]", "{}", "[[1]]", "'P1'", "true", "nan", "2026-01-01"]))
def test_no_value_gives_a_traceback(row, value):
    rows = STATION.split("\n")
    rows[row] = f"{rows[row].partition('=')[0].strip('[]')} = {value}" if value else ""
    try:
        assert parse_station("\n".join(rows), "station.toml").lines
    except InputError as error:
        assert all(fault.file == "station.toml" for fault in error.faults)


def test_a_file_from_a_word_processor(tmp_path):
    (tmp_path / "station.toml").write_text(STATION.replace(" = ", "\xa0= "), "utf-16", newline="\r\n")
    assert read_station(tmp_path / "station.toml") == parse_station(STATION, "")


@needs_data
def test_sncfs_site_is_said_in_under_100_lines():
    week = read_instance(DATA / "roadef" / "sncf-week")
    lines = ApproachLine("One", "TrackGroup7", "B"), ApproachLine("Two", "TrackGroup10", "B")
    fleet = tuple(StockType(c.id, c.length, c.group, max_km=c.max_dbm) for c in week.categories.values())
    text = format_station(Station(week.site, lines, fleet)).replace("\n\n", "\n")
    station = parse_station(text, "")
    assert text.count("\n") < 100
    assert (station.site.gates, station.site.resources) == (week.site.gates, week.site.resources)
    assert [way.throats for line in station.lines for way in line.ways] == [
        week.site.sequences[f"ArrSeq{n}"] for n in "12"
    ]


@pytest.mark.parametrize(("page", "platforms"), [("build.md", 5), ("your-own-station.md", 4)])
def test_the_manuals_station_files_are_sound(page, platforms, monkeypatch):
    monkeypatch.chdir(ROOT / "instances" / "brackwell")
    text = (ROOT / "docs" / page).read_text("utf-8").partition("```toml\n")[2].partition("```")[0]
    assert len(parse_station(text, page).lines[0].ways[0].platforms) == platforms
