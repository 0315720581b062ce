import shutil
from datetime import date

import pytest

from gare import solve
from gare.builder.gtfs import feed, read_gtfs
from gare.builder.timetable_file import format_timetable
from gare.io.times import format_time
from tests.builder.cases import FEED, STATION, built, faults_of, from_feed, from_rows, write_feed
from tests.support import DATA, needs_data

TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence"


def times(traffic, arrives=True):
    return sorted(format_time(call.time) for call in traffic.calls if call.arrives == arrives)


def test_a_through_train_at_a_parent_station(tmp_path):
    instance, _ = built(tmp_path, from_feed(tmp_path), STATION)
    arrival, departure = instance.arrivals["Arr 11"], instance.departures["Dep 11"]
    assert (arrival.train, arrival.sequence, departure.sequence) == ("Train 11", "From Hills", "To Sea")
    assert instance.reuses == (("Arr 11", "Dep 11"),)
    assert arrival.ideal_dwell + departure.ideal_dwell == 180
    assert arrival.preferred_platforms == departure.preferred_platforms == {"P2"}
    assert (departure.required_dbm, departure.required_tbm) == (34, 27 * 60)  # 0.3 degrees are 33.4 km


@pytest.mark.parametrize(
    ("calendar", "exceptions", "days"),
    [
        (FEED["calendar"], None, "1 4"),
        (FEED["calendar"], "W,20260605,2\nW,20260607,1", "3 4"),
        (None, "W,20260605,1\nW,20260608,1\nX,20260606,1", "1 4"),
    ],
)
def test_calendars_alone_or_together(tmp_path, calendar, exceptions, days):
    dates = exceptions and f"service_id,date,exception_type\n{exceptions}"
    traffic = from_feed(tmp_path, day=5, days=4, calendar=calendar, calendar_dates=dates)
    assert list(built(tmp_path, traffic)[0].arrivals) == [f"Arr 11 d{day}" for day in days.split()]


def test_a_trip_after_midnight_lengthens_the_horizon(tmp_path):
    traffic = from_feed(
        tmp_path, trips="\nR,W,b,,\n", stop_times="\nb,25:30:00,25:30:00,D,9\nb,25:00:00,25:00:00,M1,2\n"
    )
    instance, _ = built(tmp_path, traffic)
    assert (instance.parameters.days, format_time(instance.departures["Dep Red 25:00"].time)) == (2, "d2 01:00:00")


def test_frequencies_count_from_the_first_stop_and_end_before_their_end(tmp_path):
    rows = "trip_id,start_time,end_time,headway_secs\na,06:00:00,07:00:00,1800\na,07:00:00,07:01:00,600\n"
    assert times(from_feed(tmp_path, frequencies=rows)) == ["d1 06:10:00", "d1 06:40:00", "d1 07:10:00"]


def test_a_blank_time_is_put_by_distance_and_the_train_stands_a_minute(tmp_path):
    traffic = from_feed(tmp_path, stop_times=FEED["stop_times"].replace("08:10:00,08:13:00", ","))
    instance, _ = built(tmp_path, traffic)
    assert [format_time(c.time) for c in (instance.arrivals["Arr 11"], instance.departures["Dep 11"])] == [
        "d1 08:09:00",
        "d1 08:10:00",
    ]


@pytest.mark.parametrize("km", [0.001, 1, 1.609344])
def test_distances_in_any_unit_and_a_track_column(tmp_path, km):
    rows = f"a,8:00:00,8:00:00,U,1,0,\na,8:10:00,8:13:00,M2,2,{12 / km},7\na,8:40:00,8:40:00,D,3,{51.5 / km},\n"
    departure = from_feed(tmp_path, stop_times=f"{TIMES},shape_dist_traveled,track\n{rows}").calls[1]
    assert (departure.km, departure.platform) == (40, "7")


def test_a_block_gives_a_reuse_unless_it_works_elsewhere_between(tmp_path):
    legs = {"b": "9 U M1", "c": "10 M1 U", "d": "11 U M1", "e": "12 U D", "f": "13 M1 U"}
    rows = "".join(
        f"{trip},{hour}:00:00,{hour}:00:00,{first},1\n{trip},{hour}:30:00,{hour}:30:00,{last},2\n"
        for trip, (hour, first, last) in ((trip, leg.split()) for trip, leg in legs.items())
    )
    traffic = from_feed(tmp_path, trips="\n" + "".join(f"R,W,{t},{t},B1\n" for t in legs), stop_times="\n" + rows)
    assert built(tmp_path, traffic)[0].reuses == (("Arr 11", "Dep 11"), ("Arr b 09:30", "Dep c 10:00"))


def second_route(tmp_path, kind, **more):
    return from_feed(
        tmp_path,
        routes=f"\nX,Other,{kind}\n",
        trips="route_id,service_id,trip_id,shape_id\nR,W,a,rail\nX,W,b,other\n",
        stop_times="\nb,9:00:00,9:00:00,U,1\nb,9:10:00,9:10:00,M1,2\n",
        **more,
    )


@pytest.mark.parametrize(
    ("kind", "rail"), [*((k, True) for k in (0, 1, 109, 401, 900)), *((k, False) for k in (3, 4, 110, 714))]
)
def test_rail_modes_only(tmp_path, kind, rail):
    traffic = second_route(tmp_path, kind)
    assert len(built(tmp_path, traffic)[0].arrivals) == 1 + rail
    assert any("Other" in warning for warning in traffic.warnings) != rail


@pytest.mark.parametrize("stop", ["M", "M1", " MÍDFORD "])
def test_a_stop_by_id_or_name(tmp_path, stop):
    assert times(from_feed(tmp_path, stop, stops="\nB,Midford,50.0,1.0,,,\n")) == ["d1 08:10:00"]


@pytest.mark.parametrize(
    ("changes", "line", "cause"),
    [
        ({"stop": "Midfort"}, None, "the nearest are 'Midford' (id M)"),
        ({"stops": FEED["stops"].replace("Upton", "Midford")}, None, "'Midford' (id M), 'Midford' (id U)"),
        ({"day": 29, "days": 3}, None, "runs from 2026-06-01 to 2026-06-30"),
        ({"day": 6}, None, "no train calls at 'Midford' on 2026-06-06"),
        ({"calendar": None}, None, "it lacks calendar.txt or calendar_dates.txt"),
        ({"stop_times": "\na,00:10:00,00:10:00,U,4\n"}, 5, "goes back in time"),
        ({"stop_times": "\na,,,U,4\n"}, 5, "needs a time"),
        ({"stop_times": "\na,9:00:00,9:00:00,Z,4\n"}, 5, "unknown stop 'Z'"),
    ],
)
def test_faults(tmp_path, changes, line, cause):
    (fault,) = faults_of(from_feed, tmp_path, **changes)
    assert fault.line == line and cause in fault.cause


def test_a_trip_that_cannot_be_placed_is_not_lost_in_silence(tmp_path):
    (warning,) = from_feed(tmp_path, stop_times="\nz,9:00:00,9:00:00,M1,1\n").warnings
    assert "stop_times.txt, line 5: trip 'z' is left out" in warning


def test_a_zip_read_in_pieces(tmp_path, monkeypatch):
    whole = from_feed(tmp_path)
    monkeypatch.setattr(feed, "PIECE", 100)
    archive = tmp_path / "feed.zip"
    shutil.make_archive(tmp_path / "feed", "zip", tmp_path, "feed")
    assert built(tmp_path, read_gtfs([archive], ["M"], date(2026, 6, 1), 1)) == built(tmp_path, whole)
    write_feed(tmp_path / "feed", stop_times="\n" + "z,9:00:00,9:00:00,U,1\n" * 30 + "a,soon,,U,4\n")
    assert faults_of(read_gtfs, [tmp_path / "feed"], ["M"], date(2026, 6, 1), 1)[0].line == 35
    archive.write_bytes(archive.read_bytes()[:-40])
    assert "sound zip" in faults_of(read_gtfs, [archive], ["M"], date(2026, 6, 1), 1)[0].cause


@needs_data
@pytest.mark.parametrize(
    ("file", "stop", "day", "counts"),
    [
        ("metro-north.zip", "Grand Central", date(2026, 8, 26), (294, 299)),
        ("nj-transit-2014.zip", "Hoboken", date(2014, 3, 19), (131, 136)),
    ],
)
def test_real_feeds(tmp_path, file, stop, day, counts):
    traffic = read_gtfs([DATA / "gtfs" / file], [stop], day, 1, ["all"])
    instance, warnings = built(tmp_path, traffic)
    assert tuple(sum(call.day == 0 and call.arrives == kind for call in traffic.calls) for kind in (1, 0)) == counts
    assert all("passed over" in warning for warning in warnings)
    assert built(tmp_path, from_rows(tmp_path, format_timetable(traffic)))[0] == instance


@pytest.mark.parametrize("name", FEED)
def test_no_row_is_taken_for_a_title(tmp_path, name):
    header, *rows = FEED[name].splitlines(keepends=True)
    for place in range(len(rows) + 1):
        text = "".join(["Our feed\nExported,2026-06-01\n", *rows[:place], header, *rows[place:]])
        traffic = from_feed(tmp_path, **{name: text})
        assert (times(traffic), traffic.calls[0].places, traffic.calls[0].platform) == (
            ["d1 08:10:00"],
            ("Upton",),
            "2",
        )


def test_only_columns_that_the_reference_lacks_are_named(tmp_path):
    traffic = from_feed(tmp_path, stop_times=FEED["stop_times"].replace(TIMES, f"{TIMES},timepoint,tracks"))
    assert [warning.partition("feed/")[2] for warning in traffic.warnings] == [
        "stop_times.txt, line 1: the column 'tracks' is passed over"
    ]


@pytest.mark.parametrize("second", ['"Down', 'Down"'])
def test_two_stray_quotes_do_not_swallow_rows(tmp_path, second):
    rows = f'a,08:00:00,08:00:00,U,1,"Down\na,08:10:00,08:13:00,M2,2,\na,08:40:00,08:40:00,D,3,{second}\n'
    (fault,) = faults_of(from_feed, tmp_path, stop_times=f"{TIMES},stop_headsign\n{rows}")
    assert fault.line == 2 and "quote" in fault.cause


def test_a_description_may_hold_line_breaks(tmp_path):
    stops = "stop_id,stop_name,stop_desc,stop_lat,stop_lon,location_type\nU,Upton,,50.1,1\nD,Downton,,49.7,1\n"
    stops += 'M2,Midford,"Main Street, Midford\nPlatforms 1, 2, 3, 4\nStep-free",50,1,0\n'
    assert times(from_feed(tmp_path, stops=stops)) == ["d1 08:10:00"]


def test_the_pieces_of_a_table_are_decoded_alike(tmp_path, monkeypatch):
    def names(first, last):
        rows = b"stop_id,stop_name\nA," + first + b"\n" + b"B,Plain\n" * 50 + b"C," + last
        (write_feed(tmp_path) / "stops.txt").write_bytes(rows)
        cells = [
            name
            for table in feed.Feed(tmp_path).pieces("stops", ("stop_id", "stop_name"))
            for name in table.cells["stop_name"]
        ]
        return cells[0], cells[-1]

    monkeypatch.setattr(feed, "PIECE", 64)
    assert names(b"Plain", "Sète".encode("cp1252")) == ("Plain", "Sète")
    assert names("Sète".encode("cp1252"), "É™".encode("cp1252")) == ("Sète", "É™")  # which is valid UTF-8 too
    assert "encoding changes" in faults_of(names, "Sète".encode(), "Sète".encode("cp1252"))[0].cause


@needs_data
def test_units_that_wait_all_day_are_found_for_the_evening_peak(tmp_path):
    traffic = read_gtfs([DATA / "gtfs/metro-north.zip"], ["Grand Central"], date(2026, 8, 26), 1)
    assert solve(built(tmp_path, traffic)[0], iterations=150_000, workers=1).verdict.departures >= 296
