import pytest
from hypothesis import given
from hypothesis import strategies as st

from gare.io.faults import MAX_COUNTED, MAX_LISTED
from gare.io.numbers import parse_whole
from gare.io.tables import MAX_LINE_LENGTH, format_table, parse_table
from gare.io.text import MAX_LINES, decode, read_text
from tests.io.samples import faults


def counts(text):
    table = parse_table(text, "t.csv", ["name", "count"], ["remark"])
    values = table.column("count", parse_whole, 0)
    table.faults.raise_any()
    return list(zip(table.lines, table.cells["name"], values, table.cells["remark"], strict=True))


def test_columns_are_found_by_name_below_a_title():
    text = 'My "table, of counts\n\n COUNT ;other;Name;\n 1 ;x; "a;b"\n;;;\n2;"two\nlines";c\n3\n'
    assert counts(text) == [(4, "a;b", 1, ""), (6, "c", 2, ""), (8, "", 3, "")]


def test_the_title_and_other_columns_can_be_kept():
    text = "Counts,June\n,,\nNote,name,,Note,,count,\n'=a,n,b,c,d,1,\n,m,e\n"
    table = parse_table(text, "t.csv", ["name", "count"], keep_others=True)
    assert table.title == ["Counts,June"]
    others = [(name.strip(), cells) for name, cells in table.others.items()]
    assert others == [("Note", ["=a", ""]), ("", ["b", "e"]), ("Note", ["c", ""]), ("", ["d", ""])]


def test_lines_keep_their_numbers_in_a_long_table():
    rows = counts("name,count\n" + "".join(f'"n{line}",{line}\n\n' for line in range(2, 60_000, 2)))
    assert len(rows) == 29_999
    assert all(line == count for line, _, count, _ in rows)


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        (" \n", None, None, "empty"),
        ("a,1\n", 1, None, "expected a header"),
        ("name\na\n", 1, "count", "lacks"),
        ("name,count,Count\n", 1, "count", "2 times"),
        ("name,count,remarks\n", 1, "'remarks'", "did you mean 'remark'"),
        ("name,count,\na,1,5\n", 2, 3, "more filled cells"),
        ('name,count,other\na,1,"x\nb,2,y\n', 2, None, "quote"),
        ('name,count\na,"1\n' + "b,2\n" * 50_000, 2, None, "quote"),
        ("name,count\na,1\n" + "x" * (MAX_LINE_LENGTH + 1), 3, None, "longer than the limit"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_faults_are_placed(text, line, column, cause):
    (fault,) = faults(counts, text)
    assert fault[1:] == ("t.csv", line, column)
    assert cause in fault.cause


@pytest.mark.parametrize(("rows", "last"), [(MAX_LISTED + 7, "and 7 more"), (2 * MAX_COUNTED, "reading stopped")])
def test_a_flood_of_faults_is_cut_short(rows, last):
    found = faults(counts, "name,count\n" + "a,x\n" * rows)
    assert len(found) == MAX_LISTED + 1
    assert last in found[-1].cause


@given(st.lists(st.text("=+-@'\",;\né1 ").filter(lambda name: name == name.strip())), st.sampled_from(",;\t"))
def test_names_stay_text_and_read_back(names, separator):
    text = format_table(["name", "count"], [(name, -1) for name in names], separator)
    assert parse_table(text, "t.csv", ["name", "count"]).cells == {"name": names, "count": ["-1"] * len(names)}
    as_a_spreadsheet_reads_it = parse_table(text, "t.csv", ["name"], verbatim=True).cells["name"]
    assert not any(name.startswith(tuple("=+-@")) for name in as_a_spreadsheet_reads_it)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(encoding):
    assert decode("Évry €\r\na\rb\n".encode(encoding), "t.csv") == "Évry €\na\nb\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04", "workbook"),
        (b"name\0;count\n", "NUL"),
        (b"\x81\xff", "save it as UTF-8"),
        ("Évry Sète".encode() + b"\xe9", "stray byte"),
        ("Москва".encode("cp1251"), "code page"),
        ("北京".encode("gbk"), "code page"),
        ("ホテル".encode("cp932"), "code page"),
        ("上海".encode("gbk"), "code page"),
        (b"\r" * (MAX_LINES + 1), "more lines"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_text(data, cause):
    assert cause in faults(decode, data, "t.csv")[0].cause


def test_western_signs_are_not_taken_for_another_code_page():
    text = "«\xa0Été\xa0» créée, 20 m², ±½, São João, 1ª estação, Größe, ¿Él?"
    assert decode(text.encode("cp1252"), "t.csv") == text


def test_a_folder_is_not_a_file(tmp_path):
    assert "cannot be read" in faults(read_text, tmp_path)[0].cause
