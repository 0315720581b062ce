"""The changes file, the instance that it gives, and the trains that it hits."""

from dataclasses import replace

import pytest

from gare import InputError, check, read_instance
from gare.io.instance_file import write_instance
from gare.io.times import format_duration, parse_time
from gare.model import DAY, ImposedStay, Reuse
from gare.replanning import apply_changes, read_changes
from gare.replanning.hits import find_hits
from tests.checker.station import HOUR, Day
from tests.replanning.typed import PLAN, TINY, changed, changes_file

EVERY_KIND = (
    "version,,1",
    "delay,Arr2,20 min",
    "delay,Evening,,,d1 17:30",
    "cancel,Dep1",
    "close,Platform2,,d1 07:15,d1 09:00",
    "close,Main,,d1 16:00,d1 16:28",
    "take,Yard,1,d1 05:00,end",
)


def hits(folder, instance, plan, *rows):
    changes = read_changes(instance, changes_file(folder, *rows))
    return [hit.trains for hit in find_hits(apply_changes(instance, changes), plan, changes)]


def test_no_rows_change_nothing(tmp_path):
    assert changed(tmp_path, TINY) == changed(tmp_path, TINY, "version,1") == TINY


@pytest.mark.parametrize("row", ["Arr2,90 min", "Arr2,1 H 30 Min", "Train2,5400s", "Arr2,1:30:00", "Arr2,,,d1 12:30"])
def test_a_delay_moves_one_time_and_nothing_else(tmp_path, row):
    late = replace(TINY.arrivals["Arr2"], time=parse_time("d1 12:30"))
    assert changed(tmp_path, TINY, f"Delay,{row}") == replace(TINY, arrivals={**TINY.arrivals, "Arr2": late})


@pytest.mark.parametrize("names", [["Evening"], ["Dep4"], ["Dep3", "Dep4"]])
def test_a_joint_is_delayed_as_one(tmp_path, names):
    departures = changed(tmp_path, TINY, *(f"delay,{name},5 min" for name in names)).departures
    assert departures["Dep3"].time == departures["Dep4"].time == parse_time("d1 17:05")


def test_what_is_cancelled_takes_its_links_and_reuses_along(tmp_path):
    instance = changed(tmp_path, TINY, "cancel,Dep1", "cancel,Train1")
    assert (list(instance.arrivals), list(instance.departures)) == (["Arr2", "Arr3"], ["Dep2", "Dep3", "Dep4"])
    assert (TINY.arrivals["Arr2"].linked_departure, instance.arrivals["Arr2"].linked_departure) == ("Dep1", None)
    assert (TINY.reuses, instance.reuses) == ((Reuse("Arr1", "Dep2"),), ())


def test_a_joint_is_cancelled_whole_or_in_part(tmp_path):
    instance = Day().arrive("a b c", "06:00").instance
    assert changed(tmp_path, instance, "cancel,b").joint_arrivals == {"in(a b c)": ("in-a", "in-c")}
    alone = changed(tmp_path, instance, "cancel,a", "cancel,b")
    assert (alone.joint_arrivals, alone.arrivals["in-c"].joint) == ({}, None)
    assert changed(tmp_path, instance, "cancel,in(a b c)").arrivals == {}


@pytest.mark.parametrize("mend", ["delay,Arr2,2 h", "cancel,Arr2"])
def test_a_departure_may_pass_its_return_if_that_changes_too(tmp_path, mend):
    assert changed(tmp_path, TINY, "delay,Dep1,6 h", mend).departures["Dep1"].time == 12 * HOUR


def test_places_add_up_to_the_yards_capacity(tmp_path):
    instance = changed(tmp_path, TINY, "take,Yard,2,d1 08:00,d1 10:00", "close,Yard,,d1 20:00,d3 00:00")
    steps = [(use.begin // HOUR, use.end // HOUR, use.trains) for use in instance.imposed_stays if use[0] == "Yard"]
    assert steps == [(8, 9, 2), (9, 10, 3), (10, 18, 2), (20, 24, 3)]


def test_a_closure_may_last_to_the_end(tmp_path):
    assert ImposedStay("Shed", 6 * HOUR, DAY) in changed(tmp_path, TINY, "close,Shed,,d1 06:00,End").imposed_stays


def test_the_changed_instance_keeps_the_promises_of_any_instance(tmp_path):
    instance = changed(tmp_path, TINY, *EVERY_KIND, "cancel,Dep3")
    write_instance(instance, tmp_path / "tiny")
    assert read_instance(tmp_path / "tiny") == instance


@pytest.mark.parametrize("headway", [0, 45, 150])
@pytest.mark.parametrize("platform", ["P1", "P2"])
@pytest.mark.parametrize("length", [360, 1000])
def test_a_closed_track_group_bars_exactly_the_trains_on_it(tmp_path, headway, platform, length):
    begin, end = 6 * HOUR, 6 * HOUR + length
    row = f"close,Line,,d1 {format_duration(begin)},d1 {format_duration(end)}"
    closed = changed(tmp_path, Day().change("Line", headway=headway).instance, row).imposed_moves
    for entry in (*range(begin - 62, begin - 57), *range(begin, end, 29), *range(end - 2, end + 2)):
        inwards = Day().arrive("a", format_duration(entry + 60), platform)
        outwards = Day().arrive("a", "01:00", platform).depart("a", format_duration(entry))
        for day in (inwards, outwards):
            day.change("Line", headway=headway).imposed_moves += closed
            assert day.broken == ({"4.3.11"} if begin - 60 < entry < end else set()), entry


def test_each_change_names_the_trains_that_it_hits(tmp_path):
    expected = [("Train2",), ("Train3", "Train2"), ("Train0",), ("Train1",), ("Train3",), ()]
    assert hits(tmp_path, TINY, PLAN, *EVERY_KIND) == expected


@pytest.mark.parametrize(
    ("row", "trains"),
    [
        ("close,Platform2,,d1 07:00,d1 07:30", ()),
        ("close,Platform2,,d1 07:50,d1 08:00", ()),
        ("close,Platform2,,d1 07:27:00,d1 08:00", ("Train1",)),
        ("close,Throat,,d1 05:00,d1 07:30", ("Train0", "Train1")),
        ("take,Yard,2,d1 05:00,d1 06:00", ()),
        ("platform,Arr1,Platform1", ("Train1",)),
        ("platform,Arr1,Platform2", ()),
        ("fail,Train0,,05:00", ("Train0",)),
        ("fail,Train0,,04:00,05:00", ()),
        ("delay,Arr1,0 s", ()),
    ],
)
def test_a_train_is_hit_just_when_the_checker_objects(tmp_path, row, trains):
    assert hits(tmp_path, TINY, PLAN, row) == [trains]
    assert {train for v in check(changed(tmp_path, TINY, row), PLAN).violations for train in v.trains} == set(trains)


@pytest.mark.parametrize(
    ("row", "train"), [("close,Platform2,,07:28,08:00", "Train1"), ("take,Yard,3,05:00,06:00", "Train0")]
)
def test_a_train_that_had_set_off_is_hit_but_not_at_fault(tmp_path, row, train):
    assert hits(tmp_path, TINY, PLAN, row) == [(train,)]
    assert check(changed(tmp_path, TINY, row), PLAN).feasible


@pytest.mark.parametrize(
    ("rows", "time"),
    [
        (["delay,Arr1,10 min", "delay,Train1,4 min"], "d1 07:34"),
        (["cancel,Arr1", "delay,Arr1,4 min"], "d1 07:34"),
        (["delay,Arr1,4 min", "cancel,Arr1"], None),
    ],
)
def test_the_later_row_stands(tmp_path, rows, time):
    arrival = changed(tmp_path, TINY, *rows).arrivals.get("Arr1")
    assert (arrival and arrival.time) == (time and parse_time(time))
    assert hits(tmp_path, TINY, PLAN, *rows) == [(), ("Train1",)]


def test_a_delay_of_a_joint_does_not_bring_back_a_cancelled_member(tmp_path):
    assert list(changed(tmp_path, TINY, "cancel,Dep4", "delay,Evening,5 min").departures) == ["Dep1", "Dep2", "Dep3"]


def test_a_later_order_takes_the_place_of_an_earlier_one(tmp_path):
    rows = "platform,Arr2,Platform1", "platform,Arr2,Platform2", "form,Arr2,Dep3", "form,Arr3,Dep3"
    instance = changed(tmp_path, TINY, *rows)
    assert instance.arrivals["Arr2"].preferred_platforms == {"Platform2"}
    assert list(instance.pinned_turnarounds()) == [Reuse("Arr3", "Dep3")]


def test_an_added_train_is_like_another_and_other_rows_may_name_it(tmp_path):
    instance = changed(tmp_path, TINY, "delay,Late,5 min", "add,Late,Evening,,22:00")
    assert instance.joint_departures["Late"] == ("Late/1", "Late/2")
    added, model = instance.departures["Late/2"], TINY.departures["Dep4"]
    assert (added.time, added.sequence, added.categories) == (parse_time("d1 22:05"), model.sequence, model.categories)


def test_a_time_needs_its_day_only_where_it_could_be_on_two(tmp_path):
    night = Day(days=2).arrive("a", "06:00").arrive("b", "24:40").instance
    (closure,) = read_changes(night, changes_file(tmp_path, "close,P1,,23:50,00:20"))
    assert (closure.begin, closure.end) == (DAY - 600, DAY + 1200)
    with pytest.raises(InputError, match="could be d1 07:00:00 or d2 07:00:00"):
        changed(tmp_path, Day(days=2).arrive("a", "06:00").arrive("b", "32:00").instance, "close,P1,,07:00,end")


def test_in_a_yard_only_those_there_while_it_is_too_full_are_hit(tmp_path):
    day = Day().start("early stays", "Yard").go("early", "02:00", "Far")
    day.arrive("late", "06:00").go("late", "06:10", "Yard")
    assert hits(tmp_path, day.instance, day.plan, "take,Yard,7,d1 03:00,end") == [("stays", "late")]


@pytest.mark.parametrize(
    ("rows", "column", "cause"),
    [
        ("version,,3", "value", "version '3' is unknown"),
        ("dealy,Arr1,5 min", "change", "did you mean 'delay'?"),
        (",Arr1", "change", "choose from delay, cancel, close, take"),
        ("cancel,", "id", "a name is missing"),
        ("cancel,arr1", "id", "did you mean 'Arr1'?"),
        ("cancel,Train0", "id", "on the site from the start"),
        ("cancel,Arr1,5 min", "value", "cancel takes only id"),
        ("delay,Arr1", "value", "needs either"),
        ("delay,Arr1,5 min,,d1 09:00", "value", "needs either"),
        ("delay,Arr1,10", "value", "such as 10 min"),
        ("delay,Arr1,10:00", "value", "such as 10 min"),
        ("delay,Arr1,-00:05:00", "value", "negative"),
        ("delay,Arr1,,,d1 07:00", "to", "cannot advance"),
        ("delay,Dep3,7 h", "value", "after the horizon's end"),
        ("delay,Dep1,5 h", "id", "due back as 'Arr2' at d1 11:00:00"),
        ("close,Platfrom2,,d1 07:00,end", "id", "did you mean 'Platform2'?"),
        ("close,Platform2,d1 07:00,d1 08:00", "value", "close takes only id, from, to"),
        ("close,Platform2,,7 o'clock,08:00", "from", "not a time such as"),
        ("close,Platform2,,d1 07:00", "to", "write 'end'"),
        ("close,Platform2,,d2 07:00,end", "from", "outside the horizon"),
        ("close,Platform2,,d1 07:00,d1 07:00", "to", "no later than it begins"),
        ("close,Main,,d1 07:00,d1 07:07", "to", "less than 00:08:00"),
        ("take,Shed,1,d1 07:00,end", "id", "only a yard has places"),
        ("take,Yard,4,d1 07:00,end", "value", "has only 3 places"),
        ("take,Yard,0,d1 07:00,end", "value", "less than 1"),
        ("take,Yard,,d1 07:00,end", "value", "a number is missing"),
        ("platform,Arr1,Platform9", "value", "did you mean"),
        ("platform,Arr1,Shed", "value", "there is no platform"),
        ("form,Dep1,Dep2", "id", "is a departure"),
        ("form,Arr1,Arr2", "value", "is no departure"),
        ("form,Arr1,Dep3", "value", "does not take a unit of category 'Railcar'"),
        ("add,Arr1,Arr2,,09:00", "id", "called 'Arr1' already"),
        ("add,Extra,Arr2,,09:00\nadd,Extra,Dep2,,10:00", "id", "called 'Extra' already"),
        ("add,Extra,,,09:00", "value", "whose line and stock"),
        ("add,Extra,Arr2", "to", "a time is missing"),
        ("fail,Dep1,,08:00", "id", "is a departure"),
        ("fail,Train0", "from", "a time is missing"),
        ("cancel,Arr1,,,,why", 6, "more filled cells"),
    ],
)
def test_a_fault_has_its_file_line_and_cause(tmp_path, rows, column, cause):
    with pytest.raises(InputError) as refusal:
        changed(tmp_path, TINY, rows)
    (fault,) = refusal.value.faults
    assert (fault.file, fault.line, fault.column) == (str(tmp_path / "changes.csv"), 2 + rows.count("\n"), column)
    assert cause in fault.cause


def test_all_faulty_rows_are_told_at_once(tmp_path):
    with pytest.raises(InputError) as refusal:
        changed(tmp_path, TINY, "cancel,Nobody", "cancel,Arr1", "close,Nowhere")
    assert [fault.line for fault in refusal.value.faults] == [2, 4]


def test_a_name_that_means_two_things_is_refused(tmp_path):
    name = TINY.arrivals["Arr1"].train
    departures = TINY.departures | {"Dep1": replace(TINY.departures["Dep1"], joint=name)}
    instance = replace(TINY, departures=departures, joint_departures=TINY.joint_departures | {name: ("Dep1",)})
    with pytest.raises(InputError, match="may mean Dep1 or Arr1"):
        read_changes(instance, changes_file(tmp_path, f"cancel,{name}"))


@pytest.mark.parametrize(("travel_time", "cause"), [(0, "both zero"), (1, "more than the limit")])
def test_a_track_group_that_imposed_moves_cannot_close(tmp_path, travel_time, cause):
    with pytest.raises(InputError, match=cause):
        changed(tmp_path, Day(days=7).change("West", travel_time=travel_time).instance, "close,West,,d1 00:00,end")


def test_a_file_from_a_spreadsheet(tmp_path):
    text = "Works, été;;;;\r\nID;Change;Note;To;From\r\n;;;;\r\n Platform2 ;CLOSE;rails;D1 9:00;d1 7:15\r\n"
    (tmp_path / "saved.csv").write_bytes(text.encode("utf-16"))
    (closure,) = read_changes(TINY, tmp_path / "saved.csv")
    assert (str(closure), closure.line) == ("Platform2 closed from d1 07:15:00 to d1 09:00:00", 4)
