import zipfile
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from gare import check, read_instance
from gare.io.instance_file import write_instance
from gare.io.text import MAX_BYTES
from gare.model import Arrival, Gate, ImposedMove, ImposedStay
from tests.io.samples import PLAN, TEXTS, TINY, changed, faults, folder, in_one_file, is_tiny


def test_values():
    preferred = frozenset({"Platform1"})
    assert TINY.arrivals["Arr2"] == Arrival(
        "Arr2", "Train2", 39_600, "Inbound", None, "Dep1", "Regional", 300, 1200, 300, 108_000, preferred
    )
    assert (TINY.parameters.seconds_left_cost, TINY.parameters.min_assembly_time) == (Fraction(1, 10_000), 900)
    assert TINY.imposed_stays == (ImposedStay("Platform2", 43_200, 54_000), ImposedStay("Yard", 32_400, 64_800, 2))
    assert TINY.imposed_moves == (ImposedMove(Gate("Main", "A", 1), Gate("Main", "B", 1), 26_940),)
    assert (TINY.site.gates[Gate("Main", "B", 2)], TINY.warnings) == (None, ())


def test_ranks_give_the_order_and_rows_do_not(tmp_path):
    edits = ("jointArrDep", "Dep3;1", "Dep3;7"), ("arrDepSequences", "Main;1", "Main;3")
    instance = read_instance(folder(tmp_path, changed(*edits)))
    assert instance.joint_departures == {"Evening": ("Dep4", "Dep3")}
    assert instance.site.sequences["Inbound"] == ("Throat", "Main")


def test_what_is_written_reads_back(tmp_path):
    write_instance(TINY, tmp_path / "new/tiny")
    assert read_instance(tmp_path / "new/tiny") == TINY
    assert (tmp_path / "new/tiny/arrivals.csv").read_text() == TEXTS["arrivals.csv"]
    odd = {name: text.replace("Shed", '"=a;""é"""').replace("Arr1", "'=1") for name, text in TEXTS.items()}
    instance = read_instance(folder(tmp_path / "odd", odd))
    assert '=a;"é"' in instance.site.resources and "'=1" in instance.arrivals
    write_instance(instance, tmp_path / "odd")
    assert read_instance(tmp_path / "odd") == instance


def test_overrides(tmp_path):
    path = folder(tmp_path, changed(("parameters", "uncovCost;1000;\n", "")))
    assert read_instance(path).parameters == TINY.parameters
    assert "uncovCost is missing" in read_instance(path).warnings[0]
    instance = read_instance(path, {"UNCOVCOST": "2,5", "revTime": "0:07"})
    assert instance.parameters == replace(TINY.parameters, uncovered_cost=Fraction(5, 2), reversal_time=420)
    assert instance.warnings == ()
    assert [fault.file for fault in faults(read_instance, path, {"revTime": "7", "speed": "1"})] == ["--set"] * 2


FAULTS = [
    ("parameters", "maxMaint;2", "maxMaint;2;\nmaxMiant;2", 17, "parameterName", "did you mean 'maxMaint'"),
    ("parameters", "maxMaint;2", "maxMaint;2;\nmaxMaint;3", 17, "parameterName", "twice"),
    ("parameters", "maxMaint;2;\n", "", None, None, "maxMaint is missing"),
    ("parameters", "nbDays;1", "nbDays;1000000", 15, "value", "limit of 366"),
    ("parameters", "junCost;80", "junCost;-80", 6, "value", "negative"),
    ("trainCategories", "02:00:00", "-02:00:00", 2, "maintTimeD", "negative duration"),
    ("platforms", "220;", "220;9;", 2, 3, "more filled cells"),
    ("yards", "Yard;3;", "Yard;3;\nShed;1;", 3, "idYard", "facilities.csv, line 2"),
    ("facilities", ";D;", ";X;", 2, "type", "expected D or T"),
    ("trackGroups", "00:03:00", "25:00:00", 3, "hwTime", "limit"),
    ("gates", "Main;B;2;;;", "Main;B;1000000000;;;", 14, "index", "limit of 10,000"),
    ("gates", "Main;B;2;;;", "Main;B;1;;;", 14, "index", "duplicate gate"),
    ("gates", "Main;B;2;;;", "Main;B;2;Yard;A;1", 14, "neighborGateResource", "does not point back"),
    ("gates", "Main;B;2;;;", "Main;B;2;Yard;B;1", 14, "neighborGateResource", "not among the gates"),
    ("gates", "Main;B;2;;;", "Main;B;2;Main;B;2", 14, "neighborGateResource", "its own neighbour"),
    ("gates", "Main;B;2;;;", "Main;B;2;Yard;;1", 14, "neighborGateSide", "all three"),
    ("gates", "Main;B;2;;;", "Platform1;B;2;;;", 14, "side", "at most one gate a side"),
    ("arrDepSequences", "Main;1", "Yard;1", 2, "trackGroup", "unknown track group"),
    ("arrDepSequences", "Throat;2", "Throat;1", 3, "rankInSequence", "already has"),
    ("arrivals", "Arr3;", "Arr2;", 4, "idArrival", "also the idArrival of line 3"),
    ("arrivals", "Train3;", "Train2;", 4, "arrTrain", "duplicate id"),
    ("arrivals", "Railcar", "Tram", 2, "cat", "unknown category 'Tram'"),
    ("arrivals", "Dep1", "Dep3", 3, "linkedDep", "not earlier"),
    ("arrivals", "Dep1", "Dep9", 3, "linkedDep", "unknown departure"),
    ("arrivals", "d1 11", "d2 11", 3, "arrTime", "outside the horizon"),
    ("arrivals", "Inbound;;", "Inbound;Morning;", 2, "jointArr", "does not list"),
    ("departures", "Dep4;d1 17:00", "Dep4;d1 17:01", 5, "jointDep", "one time and sequence"),
    ("departures", "17:00:00;Outbound", "17:00:00;Inbound", 5, "jointDep", "one time and sequence"),
    ("departures", "Outbound", "Away", 2, "depSeq", "unknown sequence"),
    ("initialTrains", "Yard", "Main", 2, "resource", "track group"),
    ("initialTrains", "Train0", "Train1", 2, "idTrain", "arrivals.csv, line 2"),
    ("jointArrDep", "Evening;Dep4", "Night;Dep4", 3, "idJointArr/Dep", "puts it in 'Evening'"),
    ("jointArrDep", "Dep4;2", "Dep4;1", 3, "positionInSequence", "already has"),
    ("compCatDep", "Railcar", "Tram", 3, "compatibleCategory", "unknown category"),
    ("compCatRes", "Railcar", "Tram", 2, "compatibleCategory", "unknown category"),
    ("reuses", "Arr1", "Arr9", 2, "arrival", "unknown arrival"),
    ("imposedConsumptions", "d1 15", "d1 11", 2, "end", "ends before"),
    ("imposedConsumptions", ";2;", ";;", 3, "nb", "blank"),
    ("imposedConsumptions", "B1", "A2", 4, "destinationGate", "other side"),
    ("imposedConsumptions", "B1", "B1000000000", 4, "destinationGate", "limit"),
    ("imposedConsumptions", "Main;", "Yard;d1 17:00;d1 19:00;1\nMain;", 4, "beg", "overlaps"),
]


@pytest.mark.parametrize(("table", "old", "new", "line", "column", "cause"), FAULTS)
def test_a_fault_has_its_file_line_column_and_cause(table, old, new, line, column, cause, tmp_path):
    texts = changed((table, old, new))
    (fault,) = faults(read_instance, folder(tmp_path / "a", texts))
    assert (Path(fault.file).stem, fault.line, fault.column) == (table, line, column)
    assert cause in fault.cause
    (fault,) = faults(read_instance, folder(tmp_path / "b", {"inputData.csv": in_one_file(texts)}))
    if line:
        assert in_one_file(texts).split("\n")[fault.line - 1] == texts[f"{table}.csv"].split("\n")[line - 1]


def test_all_faults_come_at_once(tmp_path):
    one_a_table = {case[0]: case for case in reversed(FAULTS)}.values()
    found = faults(read_instance, folder(tmp_path, changed(*(case[:3] for case in one_a_table))))
    assert {(Path(f.file).stem, f.line, f.column) for f in found} >= {(c[0], c[3], c[4]) for c in one_a_table}


@pytest.mark.parametrize(
    ("table", "rows"),
    [
        ("gates", "Throat;B;9;Gone;A;1;\nGone;A;1;Throat;B;9;\n"),
        ("prefPlat", "Arr1;Gone;\nArr2;Gone;\n"),
        ("compCatRes", "Gone;Railcar;\nGone;Regional;\n"),
        ("imposedConsumptions", "Gone;d1 1:00;d1 2:00\nGone;;;;A1;B1;d1 1:00\n"),
    ],
)
def test_rows_on_a_missing_resource_are_dropped_with_one_warning(table, rows, tmp_path):
    instance = read_instance(folder(tmp_path, TEXTS | {f"{table}.csv": TEXTS[f"{table}.csv"] + rows}))
    (warning,) = instance.warnings
    assert f"{table}.csv" in warning and "'Gone'" in warning and "1 more" in warning
    assert is_tiny(replace(instance, warnings=()))


def test_other_slips_do_not_stop_a_run(tmp_path):
    texts = changed(
        ("imposedConsumptions", "A1;B1", "A77;B1"),
        ("imposedConsumptions", "resource;", "esource;"),
        ("reuses", "Dep2;", "Dep2;\nArr2;Dep2;"),
        ("arrivals", "00:05:00;00:20:00", "00:25:00;00:20:00"),
    )
    del texts["jointArrDep.csv"], texts["initialTrains.csv"]
    instance = read_instance(folder(tmp_path, texts))
    assert (len(instance.warnings), len(instance.reuses), instance.imposed_moves[0].origin.position) == (4, 2, 77)
    assert (instance.joint_departures, instance.initial_trains) == (TINY.joint_departures, {})


def test_many_gates_and_categories(tmp_path):
    texts = dict(TEXTS)
    texts["gates.csv"] += "".join(f"Main;B;{index};;;;\n" for index in range(3, 300))
    texts["trainCategories.csv"] += "".join(f"C{n};1;G;1;1:00;1:00;1:00\n" for n in range(300))
    instance = read_instance(folder(tmp_path, texts))
    assert (len(instance.site.gates), len(instance.categories)) == (313, 302)
    assert check(instance, PLAN).feasible


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({}, "holds no instance"),
        ({name: text for name, text in TEXTS.items() if name != "gates.csv"}, "gates.csv is missing"),
        ({"inputData.csv": TEXTS["gates.csv"]}, "not an instance"),
        ({"inputData.csv": in_one_file() * 2}, "second banner"),
        ({"inputData.csv": in_one_file() + "/***/\nYard2;1;\n"}, "rows follow"),
        (TEXTS | {"yards.csv": "idYard;capa\n" + "".join(f"Y{n};1\n" for n in range(1001))}, "limit of 1,000"),
    ],
)
def test_what_is_not_an_instance(files, cause, tmp_path):
    assert cause in faults(read_instance, folder(tmp_path, files))[0].cause


def zipped(path, files, method=zipfile.ZIP_DEFLATED, **claims):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
        for field, value in claims.items():
            setattr(archive.getinfo("gates.csv"), field, value)
    return path


@pytest.mark.parametrize(
    ("files", "options", "cause"),
    [
        (TEXTS, {"file_size": 5 * 2**30}, "larger than the limit"),
        (TEXTS, {"file_size": 10}, "damaged"),
        (TEXTS, {"flag_bits": 1}, "encrypted"),
        (TEXTS, {"method": zipfile.ZIP_BZIP2}, "Deflate"),
        (TEXTS | {"B2/gates.csv": ""}, {}, "2 folders"),
        (TEXTS | {"Gates.csv": ""}, {}, "both"),
    ],
)
def test_zips_that_are_refused(files, options, cause, tmp_path):
    assert cause in faults(read_instance, zipped(tmp_path / "a.zip", files, **options))[0].cause


def test_a_huge_file_is_refused_unread(tmp_path):
    with (folder(tmp_path) / "gates.csv").open("ab") as file:
        file.truncate(MAX_BYTES + 1)
    for path in (tmp_path, tmp_path / "gates.csv"):
        assert "larger than the limit" in faults(read_instance, path)[0].cause
