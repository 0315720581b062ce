import gc
import re
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gare import check, read_instance, read_plan, write_plan
from gare.io.plan_file import format_plan
from gare.model import Event, EventType, Plan
from tests.io.samples import PLAN, PLAN_TEXT, TEXTS, faults, folder

NAMES = st.text("aé=+-@'\";,| ", min_size=1).filter(lambda name: name == name.strip())


def test_the_official_format():
    assert PLAN.schedules["Train0"][2] == Event(20_940, EventType.EXIT_RESOURCE, "Yard", "A1", "", 4)
    assert format_plan(PLAN) == PLAN_TEXT
    assert format_plan(Plan({})) == "Train;Time;Event type;Resource;Gate;Complement;\n"


@given(train=NAMES, resource=NAMES, complement=NAMES)
def test_any_id_reads_back(train, resource, complement, tmp_path):
    plan = Plan({train: (Event(-60, EventType.ARRIVAL, resource, "", complement, 2),)})
    write_plan(plan, tmp_path / "plan.csv")
    assert read_plan(tmp_path / "plan.csv") == plan


def test_trains_may_be_interleaved(tmp_path):
    header, *rows = PLAN_TEXT.splitlines()
    (tmp_path / "plan.csv").write_text("\n".join([header, *sorted(rows, key=lambda row: row.split(";")[1])]))
    assert format_plan(read_plan(tmp_path / "plan.csv")) == PLAN_TEXT


def test_every_unreadable_row_is_told(tmp_path):
    text = PLAN_TEXT.replace("EnterSystem", "EnterSytem", 1).replace("d1 05:49:00", "noon", 1)
    (tmp_path / "plan.csv").write_text(text)
    first, second = faults(read_plan, tmp_path / "plan.csv")
    assert (first.line, first.column, second.line, second.column) == (2, "Event type", 4, "Time")
    assert "did you mean 'EnterSystem'?" in first.cause


def test_a_failed_read_leaves_the_garbage_collector_running(tmp_path):
    faults(read_plan, tmp_path / "absent.csv")
    assert gc.isenabled()


def test_only_a_maintenance_type_is_put_in_capitals(tmp_path):
    types = EventType.BEGIN_MAINTENANCE, EventType.END_MAINTENANCE, EventType.DEPARTURE
    write_plan(Plan({"a": tuple(Event(0, each, "Shed", "", "d", 0) for each in types)}), tmp_path / "plan.csv")
    assert [event.complement for event in read_plan(tmp_path / "plan.csv").schedules["a"]] == ["D", "D", "d"]


@pytest.mark.parametrize(("in_instance", "in_plan"), list(product(["D\u00e9p\u00f4t", "De\u0301po\u0302t"], repeat=2)))
def test_accents_match_however_they_are_spelt(in_instance, in_plan, tmp_path):
    texts = {name: re.sub(r"\bYard\b", in_instance, text) for name, text in TEXTS.items()}
    instance = read_instance(folder(tmp_path / "instance", texts))
    assert "Dépôt" in instance.site.resources
    (path := tmp_path / "plan.csv").write_text(re.sub(r"\bYard\b", in_plan, PLAN_TEXT), encoding="utf-8")
    assert check(instance, read_plan(path)).feasible
    write_plan(read_plan(path), path)
    assert check(instance, read_plan(path)).feasible
