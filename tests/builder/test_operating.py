"""What `build` makes under the operating rules, and whether its plans are a planner's."""

import shutil

import pytest

from gare import solve
from gare.builder.station_file import read_station
from gare.model import EventType, Fixed, Running
from tests.builder.cases import built, faults_of, from_rows
from tests.support import INSTANCES

HOME = INSTANCES / "brackwell"
HEADER = "train,event,time,line,platform,units,turnaround,pin\n"
TERMINUS = """format = "gare-station"
version = 1
[platforms]
"P1..2" = { length = 250, trains = 1 }
[throats.Throat]
side_a = ["P1..2"]
side_b = ["Main x2"]
headway = "60 s"
[lines.Main]
[fleet]
Unit = 100
"""


def planned(tmp_path, rows, station=TERMINUS):
    instance, warnings = built(tmp_path, from_rows(tmp_path, HEADER + rows), station)
    assert warnings == []
    return instance, solve(instance, iterations=2000, workers=1)


def with_routes(tmp_path, change):
    shutil.copytree(HOME, tmp_path, dirs_exist_ok=True)
    (tmp_path / "routes.csv").write_text(change((HOME / "routes.csv").read_text()))
    return read_station(tmp_path / "station.toml")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Up Hils,Platform 1,H1", "'Up Hils' does not meet 'Throat'; did you mean 'Up Hills'?"),
        ("Platform 1,Platform 2,H1", "are on one side of 'Throat'"),
        ("Down Hills,Platform 1,H1", "'Down Hills' is only for trains that go out"),
        ("Up Hills,Platform 4,H1,0", "is not from 1 s"),
    ],
)
def test_a_wrong_route_has_its_line_and_cause(tmp_path, row, cause):
    (fault,) = faults_of(with_routes, tmp_path, lambda text: text + row)
    assert (fault.file, fault.line) == (str(tmp_path / "routes.csv"), 17) and cause in fault.cause


def test_a_platform_that_is_entered_and_never_left(tmp_path):
    (fault,) = faults_of(with_routes, tmp_path, lambda text: text.replace("Platform 1,Down Hills,H1 HX H2,\n", ""))
    assert (fault.line, fault.cause) == (3, "'Platform 1' can be entered by this route, and no route leaves it")


def test_a_route_table_of_a_later_version_is_refused(tmp_path):
    (fault,) = faults_of(with_routes, tmp_path, lambda text: text.replace("routes,1", "routes,2"))
    assert fault.line == 1 and "unknown version '2'" in fault.cause


def test_a_route_table_as_it_is_typed(tmp_path):
    def typed(text):
        text = text.replace("Siding,Platform 4,S C2", "Siding,Platform 4,s c2")
        return text.partition("\n")[2].replace(",", ";").replace("Platform ", "").replace(";90", ";1 min 30 s")

    assert with_routes(tmp_path, typed).site == read_station(HOME / "station.toml").site


@pytest.mark.parametrize(
    ("key", "ways"), [("", "in out"), ('running = "left"', "out in"), ('running = "either"', "both both")]
)
def test_a_double_line_has_a_track_for_each_direction(tmp_path, key, ways):
    instance, _ = planned(tmp_path, "1,arr,08:00\n", TERMINUS.replace("[fleet]", f"{key}\n[fleet]"))
    assert [track.direction for _, track in sorted(instance.site.line_tracks.items())] == [*map(Running, ways.split())]


def test_a_long_layover_stays_on_its_platform(tmp_path):
    assert planned(tmp_path, "1,arr,08:00\n2,dep,13:00\n")[1].verdict.objective == 0


def test_a_train_is_held_rather_than_cancelled_or_moved(tmp_path):
    _, result = planned(tmp_path, "1,arr,08:00,,1\n2,arr,08:00,,2\n")
    assert (result.verdict.objective, result.verdict.summary.minutes_held) == (60, 1)


def test_a_departure_waits_for_the_minimum_turnaround(tmp_path):
    station = TERMINUS + '[parameters]\nminTurnTime = "7 min"\n[start]'
    instance, warnings = built(tmp_path, from_rows(tmp_path, HEADER + "1,arr,08:00,,,,2\n2,dep,08:05\n"), station)
    assert warnings == ["these trains have less than minTurnTime to turn round: 2"]
    summary = solve(instance, iterations=500, workers=1).verdict.summary
    assert (summary.cancelled, summary.minutes_held) == (0, 2)


def test_with_no_yard_the_first_departures_begin_on_their_platforms(tmp_path):
    instance, result = planned(tmp_path, "1,dep,06:00,,2\n2,dep,06:30,,1\n")
    assert sorted(unit.resource for unit in instance.initial_trains.values()) == ["P1", "P2"]
    assert result.verdict.objective == 0


def test_a_unit_does_not_begin_in_a_siding_that_leads_elsewhere(tmp_path):
    shutil.copy(HOME / "routes.csv", tmp_path)
    instance, result = planned(tmp_path, "1,dep,06:00,Hills,1\n", (HOME / "station.toml").read_text())
    assert "Platform 1" in {unit.resource for unit in instance.initial_trains.values()}
    assert result.verdict.objective == 0


def test_a_depot_off_the_site_gives_and_takes_empty_stock(tmp_path):
    rows = "".join(f"{n},dep,0{n}:00\n1{n},arr,1{n}:00\n" for n in range(4, 9))
    _, result = planned(tmp_path, rows, TERMINUS + '[depots.Sheds]\nline = "Main"\naway = "15 min"')
    assert result.verdict.summary._replace(shunting_moves=0) == (0,) * 7
    assert result.verdict.summary.shunting_moves == 5 + 3  # the last two stay on the platforms
    moves = [events for events in result.plan.schedules.values() if events[0].resource == "Sheds" and len(events) > 4]
    arrivals = (next(e for e in events if e.resource in ("P1", "P2")).time - events[2].time for events in moves)
    assert len(moves) == 5 and min(arrivals) > 15 * 60


def test_a_train_of_two_units_is_not_split_to_turn_round(tmp_path):
    _, result = planned(tmp_path, "1,arr,08:00,,1,2,2\n2,dep,08:05,,1\n")
    assert result.verdict.objective == 0


def test_pins_decide_which_train_gives_way(tmp_path):
    for pins, first in ((("time", ""), "Arr 1"), (("", "yes"), "Arr 2")):
        instance, result = planned(tmp_path, "1,arr,08:00,,1,,,{}\n2,arr,08:00,,2,,,{}\n".format(*pins))
        events = [event for each in result.plan.schedules.values() for event in each if event.type is EventType.ARRIVAL]
        assert min(events).complement == first and (first, Fixed.TIME) in instance.pins


@pytest.mark.parametrize(
    ("row", "cause"), [("1,arr,8:00,,,,,platform", "no platform to pin"), ("1,arr,8:00,,,,,soon", "not what can")]
)
def test_a_wrong_pin_has_its_line_and_cause(tmp_path, row, cause):
    (fault,) = faults_of(from_rows, tmp_path, HEADER + row)
    assert fault.line == 2 and cause in fault.cause


def test_the_challenges_rules_give_a_plain_instance_and_say_what_is_lost(tmp_path):
    shutil.copy(HOME / "routes.csv", tmp_path)
    traffic = from_rows(tmp_path, (HOME / "timetable.csv").read_text())
    instance, warnings = built(tmp_path, traffic, (HOME / "station.toml").read_text(), False)
    assert not instance.is_operating and not (tmp_path / "built" / "throatRoutes.csv").exists()
    assert sum("the challenge's rules have no place for" in warning for warning in warnings) == 2
