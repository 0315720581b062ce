"""Files that went through a spreadsheet or an editor read as the clean ones do."""

import re
import zipfile

import pytest

from gare import check, read_instance, read_plan
from tests.io.samples import PLAN, PLAN_TEXT, TEXTS, TINY, folder, in_one_file, is_tiny


def by_cells(change, separator=";"):
    return lambda text: "".join(separator.join(change(line.split(";")[:-1])) + "\n" for line in text.splitlines())


def decimal_commas(text):
    return re.sub(r"(\d)\.(\d)", r"\1,\2", text)


FORMS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 with tabs": lambda text: text.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"),
    "windows title": lambda text: f"Données d’été;;\r\n\r\n{text}".encode("cp1252"),
    "commas": by_cells(list, ","),
    "decimal commas": decimal_commas,
    "quoted decimal commas": lambda text: by_cells(lambda cells: [f'"{c}"' for c in cells], ",")(decimal_commas(text)),
    "no closing separator": lambda text: re.sub(";+\n", "\n", text).rstrip(),
    "padded": lambda text: text.replace("\n", ";;;\n;;;;;\n\n"),
    "reordered": by_cells(reversed),
    "spaces": by_cells(lambda cells: [f"  {cell}\u00a0" for cell in cells]),
    "upper header": lambda text: text.partition("\n")[0].upper() + "\n" + text.partition("\n")[2],
    "short times": lambda text: re.sub(r"\b0(\d[:;])", r"\1", re.sub(r"(\d\d:\d\d):00", r"\1", text)),
}


def without_lines(plan):
    return {train: [event[:-1] for event in events] for train, events in plan.schedules.items()}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_instance_and_plan(form, tmp_path):
    assert is_tiny(read_instance(folder(tmp_path / "a", {name.upper(): form(text) for name, text in TEXTS.items()})))
    assert without_lines(read_plan(folder(tmp_path, {"p.csv": form(PLAN_TEXT)}) / "p.csv")) == without_lines(PLAN)


@pytest.mark.parametrize(
    "form",
    [
        str,
        lambda text: "A title\n" + text.replace("\n", ";;;;;\r\n"),
        lambda text: "".join(",".join(f'"{cell}"' for cell in line.split(";")) + "\n" for line in text.splitlines()),
        lambda text: text.replace(";", "\t").replace("gates.csv", "GATES.CSV").encode("utf-16"),
    ],
)
def test_one_file(form, tmp_path):
    home = folder(tmp_path / "tiny", {"inputData.csv": form(in_one_file())})
    assert read_instance(home) == read_instance(home / "inputData.csv") == TINY


@pytest.mark.parametrize("inside", ["", "B1/", "sets\\B1\\"])
def test_zips_as_macos_and_windows_make_them(inside, tmp_path):
    with zipfile.ZipFile(tmp_path / "tiny.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in (TEXTS | {"inputData.csv": "stale", ".DS_Store": "\0"}).items():
            archive.writestr(inside + name, text)
            archive.writestr(f"__MACOSX/{inside}._{name}", "\0\5\26\7")
    assert read_instance(tmp_path / "tiny.zip") == TINY


@pytest.mark.parametrize(
    "header", ["", "whatever", "train;heure;type;ressource;porte;complément", "Train;Time;Event;Resource"]
)
def test_the_first_line_of_a_plan_is_a_header_whatever_it_says(header, tmp_path):
    (tmp_path / "p.csv").write_text(header + "\n" + PLAN_TEXT.partition("\n")[2], encoding="utf-8")
    assert read_plan(tmp_path / "p.csv") == PLAN


def test_letter_case_of_events_and_gates_and_spaces_in_convoys(tmp_path):
    text = PLAN_TEXT.replace("EnterResource", "ENTERRESOURCE").replace(";B1;", ";b01;").replace("+", " + ")
    (tmp_path / "p.csv").write_text(text.replace(";D;", ";d;"))
    assert check(TINY, read_plan(tmp_path / "p.csv")) == check(TINY, PLAN)
