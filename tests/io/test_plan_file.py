import gc

from hypothesis import given
from hypothesis import strategies as st

from gare import read_plan, write_plan
from gare.io.plan_file import format_plan
from gare.model import Event, EventType, Plan
from tests.io.samples import PLAN, PLAN_TEXT, faults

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
