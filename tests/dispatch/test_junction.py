import pytest

from gare import InputError
from gare.dispatch import check, solve
from gare.dispatch.io.junction import EntryDelay, convert, read_disturbance
from gare.dispatch.io.report import occupations
from gare.dispatch.model import OperationStart, Solution
from gare.saturation.io.junction import read_junction
from gare.saturation.model import JunctionTrain
from tests.support import INSTANCES

CROSSING = INSTANCES / "junction" / "crossing.toml"
TIMETABLE = INSTANCES / "dispatch" / "crossing-timetable.json"
DELAYS = INSTANCES / "dispatch" / "crossing-delays.csv"


def delays_of(timetable, **delays):
    problem = convert(read_junction(CROSSING), timetable, delays).problem
    return [delay.delay for delay in check(problem, solve(problem, method="criticality").solution).delays]


def run(junction, route, stop=(None, 0)):
    """What a train blocks on the route, if it waits so long at the end of one section."""
    problem, _, (entries,) = convert(junction, [JunctionTrain("t", route.name, 0)], {})
    events, time = [OperationStart(0, 0, 0), OperationStart(0, 0, entries[route.name])], 0
    for index, section in enumerate(route.sections):
        events.append(OperationStart(time, 0, entries[route.name] + 1 + index))
        time += section.running + (stop[1] if index == stop[0] else 0)
    solution = Solution((*events, OperationStart(time, 0, len(problem.trains[0]) - 1)))
    assert check(problem, solution).objective == stop[1]
    spans = occupations(problem, solution)[0]
    return sorted((span.resource, span.start, span.released) for span in spans if span.resource in junction.circuits)


@pytest.mark.parametrize("name", ["crossing", "gonesse"])
def test_a_train_that_does_not_stop_has_the_junctions_blocking_times(name):
    junction = read_junction(INSTANCES / "junction" / f"{name}.toml")
    for route in junction.routes.values():
        assert run(junction, route) == sorted((each.circuit, each.start, each.end) for each in route.blocking)


def test_a_long_train_that_stops_keeps_the_circuit_under_its_tail():
    junction = read_junction(CROSSING)
    assert ("south", 0, 66 + 100) in run(junction, junction.routes["flat"], stop=(1, 100))
    assert ("south", 0, 66) in run(junction, junction.routes["flat"], stop=(2, 100))


def test_a_feasible_timetable_with_no_delay_costs_nothing():
    assert solve(read_disturbance(CROSSING, TIMETABLE, None).problem).solution.objective_value == 0


def test_weights_decide_who_waits():
    timetable = [JunctionTrain("express", "through", 0), JunctionTrain("freight", "flat", 39)]
    assert delays_of(timetable, express=EntryDelay(30)) == [30, 30]
    assert delays_of(timetable, express=EntryDelay(30), freight=EntryDelay(0, 5)) == [111, 0]


def test_a_train_is_rerouted_and_the_lines_headway_is_kept():
    assert delays_of([JunctionTrain("freight", "round", 0)], freight=EntryDelay(100)) == [0]
    assert delays_of([JunctionTrain("a", "flat", 0), JunctionTrain("b", "flat", 150)], a=EntryDelay(20)) == [20, 20]


def test_delays_from_a_spreadsheet(tmp_path):
    text = 'Monday\r\nWeight; Delay ;TRAIN\r\n3;90,0;"express-1"\r\n\r\n'
    text += "3;0;express-2\r\n3;0;express-3\r\n;0:02;freight-1\r\n"
    (tmp_path / "d.csv").write_bytes(text.encode("utf-16"))
    assert read_disturbance(CROSSING, TIMETABLE, tmp_path / "d.csv") == read_disturbance(CROSSING, TIMETABLE, DELAYS)


def test_every_fault_is_told(tmp_path):
    (tmp_path / "d.csv").write_text("train,delay\nexpres-1,5\nfreight-1,-5\nfreight-1,5\n")
    (tmp_path / "t.json").write_text(TIMETABLE.read_text().replace("flat", "flatt", 1))
    with pytest.raises(InputError) as caught:
        read_disturbance(CROSSING, tmp_path / "t.json", tmp_path / "d.csv")
    assert [fault[:1] + fault[2:] for fault in caught.value.faults] == [
        ("the timetable has no train 'expres-1'; did you mean 'express-1'?", 2, "train"),
        ("'-5' is negative", 3, "delay"),
        ("'freight-1' has a delay on an earlier line", 4, "train"),
        ("the junction has no route 'flatt'; did you mean 'flat'?", None, "trains[2].route"),
    ]
