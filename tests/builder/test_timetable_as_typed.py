"""Timetables as planners lay them out: sorted, with their own names for columns, and running past midnight."""

import pytest

from gare.io.times import format_time
from tests.builder.cases import faults_of, from_rows

HEADER = "train,event,time,platform,turnaround,day\n"


def times(traffic):
    return [format_time(call.time)[:-3] for call in traffic.calls]


def listing(rows):
    """`a23:50/2` is an arrival at platform 2. The trains are numbered from 0."""
    cells = ((row[0], *row[1:].replace("_", " ").split("/")) for row in rows.split())
    return HEADER + "".join(f"{number},{','.join(row)}\n" for number, row in enumerate(cells))


@pytest.mark.parametrize("header", range(4))
@pytest.mark.parametrize("version", range(5))
def test_the_header_and_the_version_may_be_sorted_anywhere(tmp_path, header, version):
    lines = ["1,dep,06:00", "2,a,06:40", "3,departure,07:00"]
    lines.insert(header, "train,event,time")
    lines.insert(version, "gare-traffic,1")
    text = "Plan,A\nTimetable,June 2026\nPrinted,2026-06-01,08:15\n" + "\n".join(lines)
    assert times(from_rows(tmp_path, text)) == ["d1 06:00", "d1 06:40", "d1 07:00"]
    assert faults_of(from_rows, tmp_path, text.replace("traffic,1", "traffic,3"))[0].line == version + 4


@pytest.mark.parametrize("row", ["1,depature,06:00", "1,departure,6 h", "1,departure", ",d,06:00"])
def test_a_faulty_row_above_the_header_is_refused(tmp_path, row):
    assert faults_of(from_rows, tmp_path, f"{row}\ntrain,event,time\n2,arr,07:00\n")[0].line == 1


@pytest.mark.parametrize("day", ["2026-06-0{}", "0{}.06.2026", "2026060{}"])
def test_the_usual_names_of_columns(tmp_path, day):
    rows = f"Date,Train No.,Arr/Dep,Planned time,Track\n{day.format(1)},1,d,06:00,4\n{day.format(3)},1,d,06:00,5\n"
    traffic = from_rows(tmp_path, rows)
    assert (times(traffic), traffic.warnings) == (["d1 06:00", "d3 06:00"], ())
    assert [call.platform for call in traffic.calls] == ["4", "5"]


def test_a_columns_own_name_goes_first_and_the_other_is_named(tmp_path):
    traffic = from_rows(tmp_path, "date,track,train,event,time,day,platform\nJune 1,Up fast,1,d,06:00,2,4\n")
    assert (times(traffic), traffic.calls[0].platform) == (["d2 06:00"], "4")
    assert traffic.warnings[0].endswith("line 1: the columns 'date', 'track' are passed over")


def test_what_reads_two_ways_is_refused(tmp_path):
    (fault,) = faults_of(from_rows, tmp_path, "headcode,trip,event,time\n1A01,7,d,06:00\n")
    assert "both 'headcode' and 'trip'" in fault.cause
    rows = "Date,train,event,time\n01/06/2026,1,d,06:00\n0{}/06/2026,2,d,07:00\n"
    assert faults_of(from_rows, tmp_path, rows.format(2))[0][2:] == (2, "Date")
    assert from_rows(tmp_path, rows.format(1)).days == 1
    traffic = from_rows(tmp_path, rows.format(2).replace("06:00", "d1 06:00").replace("07:00", "d2 07:00"))
    assert traffic.days == 2 and "'Date' is passed over" in traffic.warnings[0]


@pytest.mark.parametrize(
    ("rows", "late"),
    [
        ("d06:00 a22:40 d23:30 a23:50 d00:20", [4]),
        ("d00:20 a06:00 d12:00 a23:50 d00:10 a00:40", [4, 5]),
        ("d06:00 a23:40 d00:05 a23:55 d00:20", [2, 4]),  # each departure after its own arrival
        ("a06:00 a23:50 a00:10 d05:30 d23:30 d00:20", [2, 5]),  # arrivals, then departures
        ("d06:00/1 a23:50/1 d00:20/1 d07:00/2 a22:00/2", [2]),  # by platform
        ("a08:00 a23:50//2 d00:20", [2]),  # the turnaround decides
        ("a06:00 a23:50 d00:20 d06:30 d23:00", []),
        ("a18:00 a23:50 d00:20 d07:00", []),
        ("d06:00/1 a23:50/1 d00:20/2 a07:00/2", []),
        ("d00:20 a06:00 d23:50", []),
        ("d23:50 a12:00 d06:00 a00:20", []),
        ("d06:00 a22:00 d05:00", []),
        ("d06:00 a12:00 d23:50 a00:20//0", []),  # it forms the first train
        ("d06:00 a12:00 d23:50 ad1_00:20", []),
    ],
)
def test_the_order_of_the_rows_tells_which_are_after_midnight(tmp_path, rows, late):
    traffic = from_rows(tmp_path, listing(rows))
    assert [row for row, time in enumerate(times(traffic)) if time.startswith("d2")] == late
    assert any("is on the next morning" in note for note in traffic.assumed) == bool(late)


def test_each_day_has_its_own_night(tmp_path):
    rows = listing("d06:00///1 a23:50///1 d00:20///1 d06:00///2 a23:50///2 d00:30///3")
    assert times(from_rows(tmp_path, rows)) == ["d1 06:00", "d1 23:50", "d2 00:20", "d2 06:00", "d2 23:50", "d3 00:30"]


@pytest.mark.parametrize(
    "rows", ["a08:00 a23:50 d00:20", "d08:00/1 a23:50/1 d00:20/2", "d08:00 a14:00 d00:20", "d08:00 a24:05 d00:20"]
)
def test_where_it_cannot_tell_it_asks(tmp_path, rows):
    (fault,) = faults_of(from_rows, tmp_path, listing(rows))
    assert fault.line == 4 and "24:20 for the next morning, or d1 00:20 for the start" in fault.cause


def test_a_list_in_no_order_is_taken_as_written_with_a_note(tmp_path):
    traffic = from_rows(tmp_path, listing("d06:00 a23:50 d00:20 a09:00 d07:00"))
    assert times(traffic)[2] == "d1 00:20"
    assert traffic.assumed[0].startswith("On line 4, the departure of 2 is at the start of its day")
