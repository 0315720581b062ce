import random
import re

import pytest

from gare.errors import InputError
from gare.runtime.deadline import Deadline
from gare.runtime.run import Run
from gare.saturation import read_junction, read_timetable, solve, write_timetable
from gare.saturation.checker import check, check_packing
from gare.saturation.io.junction import parse_junction
from gare.saturation.io.packing import parse_packing, read_selection
from gare.saturation.io.problem import read_problem
from gare.saturation.model import JunctionTrain, SetPacking
from gare.saturation.solver.packing import solve_packing
from tests.saturation.cases import CROSSING

TEXT = CROSSING.read_text()
PACKING = "2 3\n5 6 7\n2\n1 2\n2\n2 3\n"


def faults(read, *arguments):
    with pytest.raises(InputError) as error:
        read(*arguments)
    return error.value.faults


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_editors_save_them(tmp_path, encoding):
    path = tmp_path / "saved"
    path.write_bytes(f"# café\n{TEXT}".replace("\n", "\r\n").encode(encoding))
    assert read_problem(path) == read_junction(CROSSING)
    path.write_bytes(f"\n {PACKING}".replace(" ", ";").lstrip("\n;").replace("\n", "\t\r\n\r\n").encode(encoding))
    assert read_problem(path) == SetPacking([5, 6, 7], [[0, 1], [1, 2]])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("version = 1", "version = 2", "unknown version 2"),
        ("period = 900", "period = 86400000000", "from 1 to 86,400"),
        ("period = 900", "period = true", "whole number"),
        ("period = 900", 'period = "900"', "found the text '900'"),
        ("aspects = 3", "aspects = 1", "from 2 to"),
        ("east = 900", "west = 900", "given twice"),
        ("east = 900", "east = -900", "circuits.east"),
        ("east = 900", "east = nan", "circuits.east"),
        ("east = 900", "east = 900,5", "not valid TOML"),
        ('W = ["west"]', 'W = ["wesst"]', "did you mean 'west'"),
        ("headway = 150", "headway = 150, sped = 3", "did you mean 'speed'"),
        ("headway = 150", "headway = 150, speed = 3", "no effect"),
        ('category = "Freight"', 'category = "Goods"', "unknown category"),
        ("speed = 60", "speed = 60, weight = 0.0001", "three decimals"),
        ('blocks = ["S", "N"]', 'blocks = ["S", "N", "E"]', "more than once"),
        ('blocks = ["S", "N"]', "blocks = []", "empty"),
        ("[40, 130, 40]", "[40, 130]", "2 times for the route's 3 circuits"),
        ("[40, 45, 30]", "[40, -45, 30]", "clearing[2]"),
        ('["main"]', '["mains"]', "did you mean 'main'"),
    ],
)
def test_a_bad_junction_names_line_and_cause(old, new, cause):
    [fault] = faults(parse_junction, TEXT.replace(old, new), "j.toml")
    assert (fault.file, fault.line) == ("j.toml", TEXT.count("\n", 0, TEXT.index(old)) + 1)
    assert cause in fault.cause


def test_all_faults_are_told_at_once():
    text = TEXT.replace("east = 900", "east = 0").replace('line = "main"', 'line = "mane"').replace("period", "perod")
    assert len(faults(parse_junction, text, "j.toml")) == 4


@pytest.mark.parametrize("text", ["", "a = " + "[" * 100_000, "a" + ".a" * 200_000 + " = 1", "a = " + "9" * 9000])
def test_junctions_past_the_limits(text):
    assert faults(parse_junction, text, "j.toml")[0].file == "j.toml"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (PACKING.replace("2 3\n5", "2 3000000000\n5"), 1, "number of variables"),
        (PACKING.replace("6", "6.5"), 2, "a weight"),
        (PACKING.replace("1 2", "0 2"), 4, "from 1 to 3"),
        (PACKING[:-3], 6, "ends where"),
        (PACKING + "1", 7, "goes on"),
    ],
)
def test_a_bad_packing_names_line_and_cause(text, line, cause):
    [fault] = faults(parse_packing, text, "p.dat")
    assert fault.line == line and cause in fault.cause


def test_timetables_round_trip_and_refuse_a_repeated_id(tmp_path):
    path = tmp_path / "t.json"
    for trains in ((), (JunctionTrain('é"', "r", 0), JunctionTrain("b", "r", 9))):
        write_timetable(trains, path)
        assert read_timetable(path) == trains
    write_timetable([JunctionTrain("a", "r", 0), JunctionTrain("a", "r", 9)], path)
    assert [(fault.line, "earlier train" in fault.cause) for fault in faults(read_timetable, path)] == [(3, True)]


@pytest.mark.parametrize(
    "text", ["[1]", "{}", '{"selected": [1, 1]}', '{"selected": [true]}', '{"selected": [], "version": 2}']
)
def test_bad_selections(tmp_path, text):
    (tmp_path / "s.json").write_text(text)
    assert len(faults(read_selection, tmp_path / "s.json")) == 1


def mutated(text, rng):
    words = re.findall(r'"[^"]*"|[\w.]+|\s+|.', re.sub("#.*", "", text))
    values = [k for k, word in enumerate(words) if word[0] == '"' or word[0].isalnum()]
    odd = ["", "0", "1", "2", "-1", "7200", "1e99", "inf", "[]", "{}", '""', "[[1]]", "true", "1979-05-27"]
    words[rng.choice(values)] = rng.choice(odd) if rng.random() < 0.6 else words[rng.choice(values)]
    return "".join(words)


def test_mutated_files_give_a_result_or_a_clear_error():
    rng, solved = random.Random(0), 0
    for _ in range(400):
        try:
            junction = parse_junction(mutated(TEXT, rng), "j.toml")
            assert check(junction, solve(junction, Deadline(0.01)).solution).feasible
            solved += 1
        except InputError as error:
            assert all(fault.file for fault in error.faults)
        try:
            problem = parse_packing(mutated(PACKING, rng), "p.dat")
            assert check_packing(problem, solve_packing(problem, Run(Deadline(0.002))).solution).feasible
            solved += 1
        except InputError as error:
            assert all(fault.line for fault in error.faults)
    assert solved > 50
