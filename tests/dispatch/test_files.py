import json
import random

import pytest

from gare import InputError
from gare.dispatch import check, read_problem, read_solution, solve, validation, write_problem, write_solution
from gare.dispatch.io.report import diagram, occupations
from gare.dispatch.model import DispatchProblem, Operation, OperationStart, Solution, Use
from tests.dispatch.problems import EXAMPLE, EXAMPLE_SOLUTION, exit_times, random_problem, run_through


def faults(reader, path, text):
    path.write_text(text)
    with pytest.raises(InputError) as caught:
        reader(path)
    assert all(fault.file == str(path) for fault in caught.value.faults)
    return [str(fault).removeprefix(str(path)) for fault in caught.value.faults]


def test_problems_and_solutions_survive_writing(tmp_path):
    path = tmp_path / "file.json"
    for problem in (DispatchProblem(()), *map(random_problem, range(5))):
        write_problem(problem, path)
        assert read_problem(path) == problem
    for solution in (Solution(()), read_solution(EXAMPLE_SOLUTION)):
        write_solution(solution, path)
        assert read_solution(path) == solution
    assert list(json.loads(path.read_text())) == ["objective_value", "events"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_an_editor_may_have_saved_it(tmp_path, encoding):
    text = EXAMPLE.read_text().replace("Brie", "Brié").replace("\n", "\r\n").replace(":300,", ":3.0e2,")
    (tmp_path / "saved.json").write_bytes(text.encode(encoding))
    assert repr(read_problem(tmp_path / "saved.json")) == repr(read_problem(EXAMPLE)).replace("Brie", "Brié")


def test_every_fault_of_shape_is_told_at_once(tmp_path):
    operation = {"min_duraton": 1, "successors": [True], "start_lb": 1.5, "resources": [{"resource": 3}, "a"]}
    text = json.dumps({"trains": [[operation], 4], "objective": [{"type": "other", "train": "0", "operation": 0}]})
    time = "a whole number from 0 to 100,000,000,000"
    assert faults(read_problem, tmp_path / "p.json", text) == [
        f", trains[0][0].min_duration: missing; expected {time}",
        ", trains[0][0].successors[0]: expected a whole number from 0 to 1,000,000, found True",
        ", trains[0][0].resources[0].resource: expected a name in quotes, found 3",
        ", trains[0][0].resources[1]: expected an object, found the text 'a'",
        f", trains[0][0].start_lb: expected {time}, found 1.5",
        ", trains[0][0].min_duraton: unknown key; did you mean 'min_duration'?",
        ", trains[1]: expected a list, found 4",
        ", objective[0].type: expected 'op_delay', found the text 'other'",
        ", objective[0].train: expected a whole number from 0 to 1,000,000, found the text '0'",
    ]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"min_duration":300', '"min_duration":-3', "trains[0][1].min_duration: expected a whole number from 0"),
        ('"min_duration":300', '"min_duration":99999999999', "add up to"),
        ('"start_lb":240', f'"start_lb":{10**15}', "to 100,000,000,000, found"),
        ('"start_lb":240', f'"start_lb":{10**30}', "found 1e+30"),
        ('"successors":[2,3]', '"successors":[2,1000]', "1000 is not a later operation"),
        ('"successors":[2,3]', '"successors":[1,2,3]', "1 is not a later operation"),
        ('"successors":[2,3]', '"successors":[2]', "trains[0][3]: no operation leads to this one"),
        ('"successors":[4]', '"successors":[]', "only a train's last operation"),
        ('"trains": [', '"trains": [[], ', "trains[0]: it is empty"),
        ('"train":0', '"train":9', "there is no train 9"),
        ('"operation":8', '"operation":9', "train 0 has no operation 9"),
        ('"coeff":3', '"coeff":-3', "coeff: expected a whole number from 0"),
        ('"coeff":3', f'"coeff":{10**17}', "the cost could pass the limit"),
        ('"start_ub":0}', '"start_ub":0', "line 3, column 3: not valid JSON"),
        ('"trains": [', '"trains": ' + "[" * 5000, "nested deeper"),
    ],
    ids=lambda text: text[:30],
)
def test_a_bad_problem_is_refused(tmp_path, old, new, cause):
    assert cause in faults(read_problem, tmp_path / "p.json", EXAMPLE.read_text().replace(old, new, 1))[0]


def test_a_large_file_is_given_up_at_its_first_faulty_item(tmp_path):
    text = json.dumps({"events": [{"time": "0", "train": 0, "operation": 0}] * 20_000})
    (fault,) = faults(read_solution, tmp_path / "s.json", text)
    assert fault.startswith(", events[0].time: expected a whole number")


def test_too_many_operations(monkeypatch):
    monkeypatch.setattr(validation, "MAX_OPERATIONS", 35)
    with pytest.raises(InputError, match="36 operations are more than the limit of 35"):
        read_problem(EXAMPLE)


def test_files_in_the_wrong_order(tmp_path):
    assert "this is a solution" in faults(read_problem, tmp_path / "p.json", EXAMPLE_SOLUTION.read_text())[0]
    assert "this is a problem" in faults(read_solution, tmp_path / "s.json", EXAMPLE.read_text())[0]


def mutated(source, rng):
    document = json.loads(source.read_text())
    node = document
    while True:
        key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
        if not (isinstance(node[key], dict | list) and node[key]) or rng.random() < 0.1:
            break
        node = node[key]
    if rng.random() < 0.2:
        del node[key]
    else:
        node[key] = rng.choice([0, 1, 2, 5, 7, 900, -1, 2**31, 2**63, -(2**63), 0.5, "", "Cerf 1", None, [], {}, [[]]])
    return json.dumps(document)


@pytest.mark.filterwarnings("ignore:.*objective_value is")
def test_a_mutated_file_gives_a_result_or_a_clear_error(tmp_path):
    rng, path, problem = random.Random(1), tmp_path / "mutant.json", read_problem(EXAMPLE)
    outcomes = set()
    for _ in range(150):
        try:
            path.write_text(mutated(EXAMPLE_SOLUTION, rng))
            outcomes.add(check(problem, read_solution(path)).feasible)
        except InputError:
            outcomes.add("bad solution")
        try:
            path.write_text(mutated(EXAMPLE, rng))
            mutant = read_problem(path)
        except InputError:
            outcomes.add("bad problem")
            continue
        if solution := solve(mutant, iterations=50, workers=1).solution:
            assert check(mutant, solution).objective == solution.objective_value
            outcomes.add("solved")
    assert outcomes >= {False, "bad solution", "bad problem", "solved"}


def test_the_diagram_joins_a_trains_uses_and_shows_names_as_text():
    name = "<b>a</b>"
    problem = exit_times(run_through(name, name, "b", release=2), (Operation(0, (), (Use("c"),)),))
    events = [(0, 0, 0), (0, 0, 1), (0, 1, 0), (5, 0, 2), (10, 0, 3), (15, 0, 4)]
    solution = Solution(tuple(OperationStart(*event) for event in events))
    assert occupations(problem, solution) == [[(name, 0, 10, 12), ("b", 10, 15, 17)], [("c", 0, 16, 16)]]
    figure = diagram(problem, solution, check(problem, solution).delays)
    assert figure.layout.yaxis.ticktext == ("c", "&lt;b&gt;a&lt;/b&gt;", "b")
    assert [(bar.base, bar.x) for bar in figure.data[:2]] == [((0, 10), (10, 5)), ((10, 15), (2, 2))]
    assert name not in str(figure.data)
