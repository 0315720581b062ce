"""No row is taken for a title, in any table, and no title for a row."""

import warnings
from dataclasses import replace

import pytest

from gare import periodic, read_instance, read_plan
from gare.dispatch.io.junction import read_disturbance
from gare.replanning.changes_file import read_changes
from gare.study.compare.references import References
from tests.io.samples import PLAN, PLAN_TEXT, TEXTS, TINY, faults, folder, in_one_file, is_tiny
from tests.support import INSTANCES

TITLES = "Our station\nTimetable,June 2026\nExported,2026-06-01\nPrinted,01.06.2026,08:15\n"
RELEASED = INSTANCES.parent / "tests/released/8eabb40"


def layouts(text, separator=","):
    """With the header in each place, with and without a title."""
    header, *rows = text.splitlines(keepends=True)
    for place in sorted({0, 1, len(rows) // 2, len(rows)}):
        for title in ("", TITLES.replace(",", separator)):
            yield "".join([title, *rows[:place], header, *rows[place:]])


def saved(tmp_path, text):
    return folder(tmp_path, {"table.csv": text}) / "table.csv"


def events(plan):
    return {train: [event[:-1] for event in schedule] for train, schedule in plan.schedules.items()}


def changes(tmp_path, text):
    return [str(change) for change in read_changes(TINY, saved(tmp_path, text))]


def disturbance(tmp_path, text):
    files = INSTANCES / "junction/crossing.toml", INSTANCES / "dispatch/crossing-timetable.json"
    return read_disturbance(*files, saved(tmp_path, text))


@pytest.mark.parametrize("name", TEXTS)
def test_an_instances_tables(tmp_path, name):
    for text in layouts(TEXTS[name], ";"):
        for path in (folder(tmp_path / "a", TEXTS | {name: text}), saved(tmp_path, in_one_file(TEXTS | {name: text}))):
            instance = read_instance(path)
            assert is_tiny(replace(instance, warnings=()))
            assert all("is read as a row" in warning for warning in instance.warnings)


def test_only_a_title_may_stand_before_the_first_banner(tmp_path):
    assert is_tiny(read_instance(saved(tmp_path, TITLES.replace(",", ";") + in_one_file())))
    for row in ("Platform9;400;", "Arr1;Dep1;", "uncovCost;5;"):
        (fault,) = faults(read_instance, saved(tmp_path, f"Our station\n{row}\n{in_one_file()}"))
        assert fault.line == 2 and "before the first banner" in fault.cause


def test_an_instance_names_the_columns_that_it_passes_over(tmp_path):
    texts = TEXTS | {"yards.csv": TEXTS["yards.csv"].replace("capa;", "capa;owner;")}
    (warning,) = read_instance(folder(tmp_path, texts)).warnings
    assert warning.endswith("yards.csv, line 1: the column 'owner' is passed over")


def test_plans(tmp_path):
    for text in layouts(PLAN_TEXT, ";"):
        assert events(read_plan(saved(tmp_path, text))) == events(PLAN)
    with pytest.warns(UserWarning, match="line 1: there is no header"):
        assert events(read_plan(saved(tmp_path, PLAN_TEXT.partition("\n")[2]))) == events(PLAN)


def test_changes(tmp_path):
    clean = "change,id,value,from,to\ncancel,Dep1\nversion,,1\nclose,Platform2,,d1 07:15,end\ndelay,Arr2,20\xa0min\n"
    assert len(expected := changes(tmp_path, clean)) == 3
    assert all(changes(tmp_path, text) == expected for text in layouts(clean))
    assert changes(tmp_path, clean.replace("change,id,value,from,to", "Action,Name,Delay,Start,Until")) == expected


@pytest.mark.parametrize("row", ["cancle,Dep1", "cancel,Dep99", "remove,Dep1", "version,,3", "delay,No one,5 min"])
def test_a_faulty_change_above_the_header_is_refused(tmp_path, row):
    assert faults(changes, tmp_path, f"{row}\nchange,id,value\ncancel,Dep2\n")[0].line == 1


def test_quotes_in_a_changes_file(tmp_path):
    rows = 'change,id,note\ncancel,Dep1,"No driver\n{}"\n'
    with warnings.catch_warnings(action="ignore"):
        for note in ("delay, if need be", "It affects Arr1, Arr2"):
            assert len(changes(tmp_path, rows.format(note))) == 1
    for row in ("cancel,Dep2", "cancel,Dep2,no unit"):
        assert faults(changes, tmp_path, rows.format(row))[0].line == 2


def test_delays(tmp_path):
    clean = (INSTANCES / "dispatch/crossing-delays.csv").read_text()
    expected = disturbance(tmp_path, clean)
    assert all(disturbance(tmp_path, text) == expected for text in (*layouts(clean), f"Week,23\n{clean}"))
    assert disturbance(tmp_path, clean.replace("train,delay", "Train ID,Delay (s)")) == expected
    assert faults(disturbance, tmp_path, f"Z99,60\n{clean}")[0].line == 1


def test_references(tmp_path):
    clean = "instance,objective\nB1,100\nB2,200.5\n"
    for text in (*layouts(clean), clean.replace("instance,objective", "Name,Best known")):
        assert References(str(saved(tmp_path, text)))._values == {("", "b1"): (100, None), ("", "b2"): (200.5, None)}
    with warnings.catch_warnings(action="error"):
        References("joudrier-thiard")


def test_periodic_lines_and_timetables(tmp_path):
    def facts(path):
        timetable = periodic.read_timetable(line, path)
        trains = [(train.name, [call[:2] for call in train.calls.values()]) for train in timetable.trains]
        return trains, timetable.requests

    line = periodic.read_line(RELEASED / "line.csv")
    for text in layouts((RELEASED / "line.csv").read_text().partition("\n")[2]):
        assert periodic.read_line(saved(tmp_path, text)) == line
    for text in layouts((RELEASED / "periodic.csv").read_text()):
        assert facts(saved(tmp_path, text)) == facts(RELEASED / "periodic.csv")
