"""Timetables and changes as a spreadsheet stores them."""

from datetime import date, datetime, time, timedelta

import pytest
from openpyxl import Workbook

from gare import build, read_instance
from gare.builder.timetable_file import read_timetable
from gare.io.times import format_time
from gare.replanning import read_changes
from tests.builder.cases import faults_of
from tests.support import INSTANCES

HEADER = ["Train", "Event", "Time", "Platform"]


def saved(tmp_path, *sheets, hidden=()):
    book = Workbook()
    book.active.append(["Notes for Monday"])
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"Plan {number}")
        sheet.sheet_state = "hidden" if number in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "book.XLSX")
    return path


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        (time(7, 45), "d1 07:45:00"),
        (time(7, 44, 59, 999_000), "d1 07:45:00"),
        (timedelta(hours=24, minutes=10), "d2 00:10:00"),
        (datetime(1900, 1, 1, 0, 10), "d2 00:10:00"),
        (datetime(2026, 6, 3, 7, 45), "d1 07:45:00"),
        ("d2 7:45", "d2 07:45:00"),
    ],
)
def test_times_and_numbers(tmp_path, cell, shown):
    (call,) = read_timetable(saved(tmp_path, [["Summer"], [], HEADER, [101.0, "arr", cell, 2]])).calls
    assert (call.train, format_time(call.time), call.platform, call.source.line) == ("101", shown, "2", 4)


def test_dates_give_days_and_a_change_may_have_one(tmp_path):
    rows = [[1, "arr", time(9), 1, date(2026, 6, 4)], [2, "dep", time(8), 1, date(2026, 6, 3)]]
    instance = build(timetable=saved(tmp_path, [[*HEADER, "Date"], *rows]))
    assert format_time(instance.arrivals["Arr 1 d2"].time) == "d2 09:00:00"
    changes = [["change", "id", "value", "to"], ["delay", "Arr 1 d2", None, datetime(2026, 6, 4, 9, 30)]]
    changes.append(["delay", "Dep 2 d1", time(0, 10)])
    delays = read_changes(instance, saved(tmp_path, changes))
    assert [format_time(delay.time) for delay in delays] == ["d2 09:30:00", "d1 08:10:00"]
    changes[1][1] = "Arr1"
    assert (
        "has a date"
        in faults_of(read_changes, read_instance(INSTANCES / "tiny"), saved(tmp_path, changes[:2]))[0].cause
    )


def test_a_fault_names_the_sheet_and_the_row(tmp_path):
    (fault,) = faults_of(read_timetable, saved(tmp_path, [HEADER, ["two\nlines", "arr", time(7)], [2, "arr", 0.3]]))
    assert "sheet 'Plan 0', line 3" in str(fault)


def test_no_sheet_is_lost_in_silence(tmp_path):
    rows = [HEADER, [1, "arr", time(7)]]
    assert "both have such a table" in faults_of(read_timetable, saved(tmp_path, rows, rows))[0].cause
    assert len(read_timetable(saved(tmp_path, rows, rows, hidden=[0])).calls) == 1


def test_a_damaged_workbook(tmp_path):
    path = saved(tmp_path, [HEADER])
    path.write_bytes(path.read_bytes()[:-50])
    assert "not a sound workbook" in faults_of(read_timetable, path)[0].cause
