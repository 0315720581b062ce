"""Trips are not trains: what a feed's rows mean at one station."""

import json
from datetime import date

import pytest

from gare import build, read_instance, solve
from gare.builder.gtfs import read_gtfs
from gare.builder.invention import invent_station
from gare.io.times import format_time
from gare.model import Fixed
from tests.builder.cases import FEED, STATION, built, faults_of, from_feed, write_feed
from tests.builder.test_command import build as command

TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type\n"
EVERY_DAY = FEED["calendar"].split("W,")[0] + "W,1,1,1,1,1,1,1,20260101,20261231\n"
NEW_YORK = "agency_name,agency_timezone\nOurs,America/New_York\n"


def trips(*rows, **tables):
    """Each row is `id[,number[,block[,route]]]: stop time, stop arrival-departure, ...`. A `!` shuts the doors."""
    listed, times = "trip_id,trip_short_name,block_id,route_id,service_id\n", TIMES
    for row in rows:
        head, halts = row.split(": ")
        trip, number, block, route = (head.split(",") + [""] * 3)[:4]
        listed += f"{trip},{number if ',' in head else trip},{block},{route or 'R'},W\n"
        for at, (stop, span) in enumerate(map(str.split, halts.split(", "))):
            first, *_, last = span.strip("!").split("-") * 2
            times += f"{trip},{first},{last},{stop},{at}{',1,1' * span.endswith('!')}\n"
    return {"trips": listed, "stop_times": times, "calendar": EVERY_DAY, **tables}


def calls(traffic):
    return [f"{'Arr' if call.arrives else 'Dep'} {call.train} {format_time(call.time)[:-3]}" for call in traffic.calls]


def on(tmp_path, day, days=1, **tables):
    return read_gtfs([write_feed(tmp_path / "feed", **tables)], ["M"], day, days)


def runs_as_planned(instance):
    summary = solve(instance, iterations=3000, workers=1).verdict.summary
    return summary.cancelled == summary.short_of_units == summary.turnarounds_broken == 0


def test_the_night_before_is_there_under_a_name_of_its_own(tmp_path):
    feed = trips("1: U 23:40, M1 23:58-24:03, D 24:30", "2: U 20:00, M1 50:00")
    instance, _ = built(tmp_path, from_feed(tmp_path, day=3, **feed))
    times = {name: format_time(call.time) for name, call in (instance.arrivals | instance.departures).items()}
    assert times["Dep 1 d0"] == "d1 00:03:00" and "Arr 1 d0" not in times and times["Dep 1"] == "d2 00:03:00"
    assert times["Arr 2 d-1"] == "d1 02:00:00" and "Arr 2 d0" not in times
    assert runs_as_planned(instance)


def test_times_are_on_the_stations_clock(tmp_path):
    stops = (
        "stop_id,stop_name,stop_timezone,parent_station\nM,Midford,America/Los_Angeles,\nM1,1,Asia/Tokyo,M\nU,Upton\n"
    )
    feed = trips("1: U 10:00, M1 11:00", "2: U 0:30, M1 1:00", agency=NEW_YORK, stops=stops)
    assert calls(from_feed(tmp_path, **feed)) == ["Arr 1 d1 08:00", "Arr 2 d1 22:00"]


@pytest.mark.parametrize(
    ("day", "night"),
    [
        (date(2026, 3, 8), ["Arr 2 d1 00:30", "Arr 1 d1 01:30"]),
        (date(2026, 11, 1), ["Arr 1 d1 01:30", "Arr 2 d1 02:00"]),
    ],
)
def test_when_the_clocks_change_no_two_trains_collide(tmp_path, day, night):
    feed = trips("1: U 25:00, M1 25:30", "2: U 1:00, M1 1:30", "3: U 7:00, M1 8:00", agency=NEW_YORK)
    assert calls(on(tmp_path, day, **feed))[:3] == [*night, "Arr 3 d1 08:00"]


def test_an_unknown_zone_has_its_line(tmp_path):
    (fault,) = faults_of(from_feed, tmp_path, agency=NEW_YORK.replace("York", "Yrok"))
    assert fault.line == 2 and "did you mean 'America/New_York'" in fault.cause


SIDES = "stop_id,stop_name,stop_lat,stop_lon\nN,Midford,50,1\nS,Midford,50.0002,1\nU,Upton,50.1,1\nD,Downton,49.7,1\n"


@pytest.mark.parametrize("stop", ["Midford", "N"])
def test_stops_of_one_name_that_lie_together_are_one_station(tmp_path, stop):
    feed = trips("1: U 8:00, N 8:10", "2: S 9:00, U 9:10", stops=SIDES)
    assert calls(from_feed(tmp_path, stop, **feed)) == ["Arr 1 d1 08:10", "Dep 2 d1 09:00"]


def test_several_stops_and_feeds_are_one_station_and_a_shared_train_is_one(tmp_path):
    other = "stop_id,stop_name,stop_lat,stop_lon\nX,Midford Low Level,50.001,1\nY,Upton Town,50.1,1\nM,Far,40,1\n"
    ours = write_feed(tmp_path / "ours", **trips("1: U 8:00, M1 8:10"))
    theirs = write_feed(tmp_path / "theirs", **trips("1: Y 8:00, X 8:10", "2: X 9:00, M 12:00", stops=other))
    both = "--gtfs", ours, "--gtfs", theirs, "--stop", "M", "--stop", "X", "--date", "2026-06-03"
    command(*both, "-o", tmp_path / "out")
    instance = read_instance(tmp_path / "out")
    assert [*instance.arrivals, *instance.departures] == ["Arr 1", "Dep 2"]
    assert "km apart" in faults_of(build, gtfs=ours, stop=["M", "U"], date="2026-06-03")[0].cause
    assert "theirs" in faults_of(build, gtfs=[ours, theirs], stop="Midford", date="2026-06-03")[0].file


def linked(*rows):
    return "from_trip_id,to_trip_id,transfer_type\n" + "\n".join(rows)


def test_a_transfer_goes_before_a_block_and_may_be_to_the_next_day(tmp_path):
    feed = trips("1,1,b: U 8:00, M1 8:10", "2,2,b: M1 8:30, U 8:40", "3: M1 7:00, U 7:10", transfers=linked("1,3,5"))
    instance, _ = built(tmp_path, from_feed(tmp_path, days=2, **feed))
    assert instance.reuses[0] == ("Arr 1 d1", "Dep 3 d2") and not instance.pins


@pytest.mark.parametrize("tables", [{"transfers": linked("1,2,4")}, {"block": "b"}, {"number": "1"}])
def test_a_train_that_goes_on_under_another_trip_runs_through(tmp_path, tables):
    block, number = tables.get("block", ""), tables.get("number", "2")
    feed = trips(
        f"1,1,{block}: U 8:00, M1 8:10", f"2,{number},{block}: M1 8:12, D 8:40", transfers=tables.get("transfers")
    )
    traffic = from_feed(tmp_path, **feed)
    assert built(tmp_path, traffic)[0].pins == (("Arr 1", Fixed.THROUGH),)
    assert "A through station" in invent_station(traffic)[1][0]


@pytest.mark.parametrize(
    ("rows", "links", "reuses"),
    [
        (
            ("1: U 8:00, M1 8:10", "2: M1 8:16, D 8:40", "3: M1 8:20, D 8:50"),
            ("1,2,4", "1,3,4"),
            {("Arr 1/2", "Dep 2"), ("Arr 1/1", "Dep 3")},
        ),
        (
            ("1: U 8:00, M1 8:10", "2: U 8:05, M1 8:15", "3: M1 8:32, D 8:50"),
            ("1,3,4", "2,3,4"),
            {("Arr 1", "Dep 3/2"), ("Arr 2", "Dep 3/1")},
        ),
    ],
)
def test_portions_stand_so_that_they_need_no_shunt(tmp_path, rows, links, reuses):
    instance, _ = built(tmp_path, from_feed(tmp_path, **trips(*rows, transfers=linked(*links))), STATION)
    assert set(instance.reuses) == reuses
    assert not any(solve(instance, iterations=3000, workers=1).verdict.summary)


def test_coupled_trips_are_one_train_until_they_part(tmp_path):
    feed = trips("1: U 8:00, M1 8:10-8:16, D 8:40", "2: U 8:00, M1 8:10-8:25, U 8:40", "2b,2: U 8:00, M1 8:10:30")
    traffic = from_feed(tmp_path, **feed)
    assert calls(traffic) == ["Arr 1&2 d1 08:10", "Dep 1 d1 08:16", "Dep 2 d1 08:25"]
    instance, _ = built(tmp_path, traffic)
    assert len(instance.arrivals) == 2 and runs_as_planned(instance)


@pytest.mark.parametrize("second", ["2: U 8:00, M2 8:10", "2: U 7:55, M1 8:10", "2: D 8:00, M1 8:10"])
def test_two_trains_in_one_second_stay_two(tmp_path, second):
    assert len(from_feed(tmp_path, **trips("1: U 8:00, M1 8:10", second)).calls) == 2


def test_modes_keep_their_own_platforms_throats_and_types(tmp_path):
    feed = trips("1: U 8:00, M1 8:10-8:12, D 8:40", "2,2,,X: U 8:00, T 8:10-8:12, D 8:40")
    instance, _ = built(tmp_path, from_feed(tmp_path, routes="\nX,Red,1\n", stops="\nT,Midford,50,1,0,M,1\n", **feed))
    train, metro = instance.arrivals["Arr 1"], instance.arrivals["Arr 2"]
    assert (train.category, *train.preferred_platforms) == ("Train", "Platform 1")
    assert (metro.category, *metro.preferred_platforms) == ("Metro", "Metro platform 1")
    assert set(instance.site.sequences[train.sequence]).isdisjoint(instance.site.sequences[metro.sequence])
    assert not any(solve(instance, iterations=1000, workers=1).verdict.summary)


@pytest.mark.parametrize(("station", "track"), [(None, "Through track 1"), (STATION, "P2")])
def test_a_train_that_nobody_may_board_passes_and_others_keep_clear(tmp_path, station, track):
    traffic = from_feed(tmp_path, **trips("1: U 8:00, M2 8:10!, D 8:40", "2: U 7:50, M1 8:10-8:14, D 8:50"))
    instance, _ = built(tmp_path, traffic, station)
    assert list(instance.arrivals) == ["Arr 2"] and [stay.resource for stay in instance.imposed_stays] == [track]
    assert {move.origin.side for move in instance.imposed_moves} == {"A"}
    summary = solve(instance, iterations=1000, workers=1).verdict.summary
    assert summary.cancelled == 0 < summary.held


FAN = FEED["stops"] + "N,Near,50.03,1\nE,Eastbury,49.9,3\n"


@pytest.mark.parametrize(
    ("rows", "shape"),
    [
        (["1: E 7:00, M1 8:10-8:25, U 8:40"], "A terminal"),
        (["1: E 7:00, M1 8:10-8:12, U 8:40"], "A through"),
        (["1: E 7:00, M1 8:10-8:12, U 8:40", "2: E 8:00, N 9:00, M1 9:10"], "A terminal"),
    ],
)
def test_a_reversal_makes_no_through_station(tmp_path, rows, shape):
    assert shape in invent_station(from_feed(tmp_path, **trips(*rows, stops=FAN)))[1][0]


def test_a_shape_tells_which_way_a_train_leaves(tmp_path):
    points = [(50.1, 1), (50.015, 1), (50, 1), (50.01, 1.02), (49.7, 1)]
    shapes = "".join(f"s,{lat},{lon},{at}\n" for at, (lat, lon) in reversed(list(enumerate(points))))
    traffic = from_feed(
        tmp_path,
        trips="route_id,service_id,trip_id,shape_id\nR,W,a,s\n",
        shapes="shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n" + shapes,
    )
    assert [(call.heading, call.bearing) for call in traffic.calls] == [(0, 0), (52, 180)]


@pytest.mark.parametrize(
    ("heads", "names"),
    [
        (("1654,IR", "401,IR"), ["IR 1654", "IR 401"]),
        (("1,IR", "2,IR"), ["IR 08:00", "IR 09:00"]),
        (("a,7", "b,7"), ["7 08:00", "7 09:00"]),
        (("a,", "b,8"), ["Red 08:00", "8"]),
    ],
)
def test_a_name_is_a_number_or_else_a_service_and_a_time(tmp_path, heads, names):
    feed = trips(f"{heads[0]}: M1 8:00, U 8:10", f"{heads[1]}: M1 9:00, U 9:10")
    assert [call.train for call in from_feed(tmp_path, **feed).calls] == names


@pytest.mark.parametrize(
    "tables",
    [
        {"trips": FEED["trips"].replace("11,", "11,b") + "R,W,z,,b\n", "stop_times": "\nz,soon,,U,x\nz,,,D,1,9,9\n"},
        {"stops": "\nZ,Far,north,1,,,\n"},
        {"routes": "\nZ,Ferry,boat\n"},
        {"calendar": "\nZ,1,1,1,1,1,2,0,someday,20260630\n"},
        {"trips": "\nnone,W,z,,\n", "frequencies": "trip_id,start_time,end_time,headway_secs\nz,soon,7:00,0\n"},
    ],
)
def test_a_bad_row_elsewhere_stops_nothing(tmp_path, tables):
    assert calls(from_feed(tmp_path, **tables)) == ["Arr 11 d1 08:10", "Dep 11 d1 08:13"]


@pytest.mark.parametrize(("table", "old"), [("stops", "50.1"), ("routes", "2"), ("calendar", "20260630")])
def test_a_bad_row_that_matters_has_its_line(tmp_path, table, old):
    (fault,) = faults_of(from_feed, tmp_path, **{table: FEED[table].replace(old, "x")})
    assert fault.file.endswith(f"{table}.txt") and fault.line > 1 and "'x'" in fault.cause


def test_trips_with_a_mistyped_stop_are_counted(tmp_path):
    feed = trips("1: U 8:00, M1 8:10", "2: U 9:00, M11 9:10", "3: U 9:30, m1 9:40")
    (warning,) = from_feed(tmp_path, **feed).warnings
    assert "line 5: trip '2' is left out: unknown stop 'M11'" in warning and warning.endswith(": 2)")


def test_neighbours_of_one_name_are_told_apart(tmp_path):
    traffic = from_feed(tmp_path, stops=FEED["stops"].replace("Downton", "UPTON"))
    instance, _ = built(tmp_path, traffic)
    assert instance.arrivals["Arr 11"].sequence[-1] != instance.departures["Dep 11"].sequence[-1]


def test_buses_at_the_trains_own_stop_are_asked_about(tmp_path):
    feed = trips("1: U 8:00, M1 8:10", "2,2,,X: U 9:00, M1 9:10", "3,3,,Y: U 9:20, M1 9:30", "4,4,,Z: U 9:40, M2 9:50")
    feed["routes"] = "\nX,Main,3\nY,Shuttle,3\nZ,Town,3\n"
    (fault,) = faults_of(from_feed, tmp_path, **feed)
    assert "Main (route_type 3), Shuttle (route_type 3). Are they trains?" in fault.cause
    for answer, trains in ("all", "123"), ("none", "1"), ("main", "12"):
        assert "".join(call.train for call in from_feed(tmp_path, as_rail=[answer], **feed).calls) == trains
    assert "no route 'Mian'" in faults_of(from_feed, tmp_path, as_rail=["Mian"], **feed)[0].cause


def test_a_planner_adds_to_the_feeds_timetable_and_it_is_never_overwritten(tmp_path):
    out, feed = tmp_path / "out", ("--gtfs", write_feed(tmp_path / "feed"), "--stop", "M", "--force", "--json")
    command(*feed, "--date", "2026-06-02", "-o", out)
    timetable, station = out / "timetable.csv", ("--station", out / "station.toml")
    first = read_instance(out)
    command("--timetable", timetable, *station, "-o", out, "--force")
    assert (read_instance(out), read_instance(out).about) == (first, ("Midford", date(2026, 6, 2), "invented"))
    command(*feed, *station, "--date", "2026-06-03", "-o", out)
    assert "from 2026-06-03" in timetable.read_text()
    timetable.write_text(mine := timetable.read_text() + "5A01,arrival,1,09:00,2,Upton\n")
    assert "left as it is" in json.loads(command(*feed, *station, "--date", "2026-06-04", "-o", out))["warnings"][0]
    command("--timetable", timetable, *station, "-o", out, "--force")
    assert timetable.read_text() == mine and "Arr 5A01" in read_instance(out).arrivals
