"""A refusal does a bounded amount of work, however many names are unknown."""

import pytest

from gare.io import faults as module
from gare.io import plan_file
from gare.io.faults import MAX_COUNTED, Faults, suggestion
from gare.io.tables import parse_table
from gare.replanning.arguments import checked_keep
from gare.replanning.changes_file import read_changes
from tests.io.samples import TINY, faults


@pytest.fixture
def compared(monkeypatch):
    """How many known names each search went through."""
    counts, closest = [], module.closest
    monkeypatch.setattr(module, "MAX_COMPARED", 100)
    monkeypatch.setattr(module, "closest", lambda word, known: counts.append(len(known)) or closest(word, known))
    return counts


def test_only_the_first_unknown_ids_get_a_suggestion_each_time(tmp_path, compared):
    (tmp_path / "c.csv").write_text("change,id\n" + "".join(f"cancel,Dep1{n}\n" for n in range(5_000)))
    for _ in range(2):
        assert "did you mean 'Dep1'" in faults(read_changes, TINY, tmp_path / "c.csv")[0].cause
        assert 100 <= sum(compared) < 100 + compared[0]
        compared.clear()


def test_unknown_trains_to_keep(compared):
    assert "and 4,800 more" in faults(checked_keep, "keep", [f"T{n}" for n in range(5_000)], TINY, TINY)[-1].cause
    assert sum(compared) < 100 + compared[0]


def test_parsing_a_column_stops_with_the_count_of_faults():
    def refuse(cell):
        parsed.append(cell)
        raise ValueError("no")

    parsed = []
    table = parse_table("a,b\n" + "".join(f"{n},1\n" for n in range(3 * MAX_COUNTED)), "t.csv", ["a", "b"])
    assert faults(table.column, "a", refuse, 0)[0].line == 2
    assert len(parsed) == MAX_COUNTED + 1


def test_a_suggestion_does_not_depend_on_the_order_of_the_known_names():
    Faults()
    assert suggestion("platform", ["Platform2", "Platform1"]) == "; did you mean 'Platform1'?"
    assert suggestion("Yard", ["Platform1"]) == ""


def test_a_long_plan_that_is_wrong_throughout_is_not_split_whole(tmp_path, monkeypatch):
    sizes = []
    monkeypatch.setattr(
        plan_file,
        "parse_table",
        lambda text, *given, **named: sizes.append(len(text)) or parse_table(text, *given, **named),
    )
    (tmp_path / "p.csv").write_text("header\n" + "Train1;noon;Arrival;Platform1;;Arr1;\n" * 250_000)
    assert faults(plan_file.read_plan, tmp_path / "p.csv")[0].line == 2
    assert sum(sizes) <= 2**20
