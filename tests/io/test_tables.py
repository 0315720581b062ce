import pytest
from hypothesis import given
from hypothesis import strategies as st

from gare.io.faults import MAX_COUNTED, MAX_LISTED
from gare.io.headers import MAX_LINE_LENGTH
from gare.io.numbers import parse_whole
from gare.io.tables import format_table, parse_table
from gare.io.text import MAX_LINES, composed, decode, read_text
from tests.io.samples import faults


def counts(text):
    table = parse_table(text, "t.csv", ["name", "count"], ["remark"], keep_others=True)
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


def test_columns_that_are_passed_over_are_named():
    with pytest.warns(UserWarning, match=r"t.csv, line 1: the columns 'Note', number 3 \(no name\) are passed over"):
        parse_table("Note,name,,,count\n,a,b,,1\n", "t.csv", ["name", "count"])


@pytest.mark.parametrize("place", [0, 1, 49, 50, 51, 199, 200])
@pytest.mark.parametrize("title", [[], ["Counts", "Timetable,June 2026", "Exported,2026-06-01,08:15"]])
def test_a_header_may_be_sorted_anywhere(title, place):
    rows = [f"n{number},{number}" for number in range(200)]
    lines = [*title, *rows[:place], "Name,Count", *rows[place:]]
    assert [(lines[line - 1], count) for line, _, count, _ in counts("\n".join(lines))] == list(
        zip(rows, range(200), strict=True)
    )


@pytest.mark.parametrize(
    "note", ['"two\nlines"', '"a, b\n\nc, d, e, f" ', '"he said ""go""\nat 5, sharp"', '"cars\n1, 2"']
)
@pytest.mark.parametrize("layout", ["{0},{1},{2}", "{2},{0},{1}", "{0},{2},{1}"])
def test_a_quoted_note_may_hold_line_breaks(layout, note):
    text = "\n".join(layout.format(*row) for row in (("name", "count", "remark"), ("a", 1, note), ("b", 2, "")))
    assert [row[1:3] for row in counts(text)] == [("a", 1), ("b", 2)]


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
        ("name,count" + ",x" * 999, 1, None, "more columns"),
        ("name,count,Count\n", 1, "count", "2 times"),
        ("name,count,remarks\n", 1, "'remarks'", "did you mean 'remark'"),
        ("name,count,\na,1,5\n", 2, 3, "more filled cells"),
        ('name,count,other\na,1,"x\nb,2,y\n', 2, None, "quote"),
        ('name,count,other\na,1,"x\nb,2,y\nc,3,"z\nd,4,\n', 2, None, "quote"),
        ('name,count,other\na,1,"x\nb,2,y\nc,3,z"\nd,4,\n', 2, None, "quote"),
        ('name,count,other\na,1,"x\nb,2,"y"\n', 2, None, "quote"),
        ('name,count\n"a,1\nb",2\n', 2, None, "quote"),
        ("a,1\nb,x\nname,count\n", 2, "count", "above the header"),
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


def is_plain(name):
    """Over several lines, `1;1` may be a row that a stray quote has swallowed."""
    return name == name.strip() and not ("\n" in name and set(name) & set(",;"))


@given(st.lists(st.text("=+-@'\",;\né1 ").filter(is_plain)), st.sampled_from(",;\t"))
def test_names_stay_text_and_read_back(names, separator):
    text = format_table(["name", "count"], [(name, -1) for name in names], separator)
    assert parse_table(text, "t.csv", ["name", "count"]).cells == {"name": names, "count": ["-1"] * len(names)}
    as_a_spreadsheet_reads_it = parse_table(text, "t.csv", ["name", "count"], verbatim=True).cells["name"]
    assert not any(name.startswith(tuple("=+-@")) for name in as_a_spreadsheet_reads_it)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_encodings_and_line_ends(encoding):
    assert decode("Évry €\r\na\rb\n".encode(encoding), "t.csv") == "Évry €\na\nb\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04", "workbook"),
        (b"name\0;count\n", "NUL"),
        (b"\x81\xff", "save it as UTF-8"),
        ("name;count".encode("utf-16-le"), "byte-order mark"),
        (b"\r" * (MAX_LINES + 1), "more lines"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_text(data, cause):
    assert cause in faults(decode, data, "t.csv")[0].cause


WESTERN = [
    "é",
    "€",
    "“Bay”",
    "A – B",
    "«\xa0Été\xa0» créée",
    "20 m² ±½",
    "1ª estação",
    "Größe",
    "¿Él?",
    "l’Étoile…",
    "§°",
]
OTHERS = ["北京", "Москва", "ホテル", "서울", "Łódź", "Αθήνα", "→ ✓", "🚆", "القاهرة", "東京駅 1番線"]
FRAMES = [
    "{}",
    "{}\n",
    "a;b\n{};1\n",
    "{};;;\nid;x\n",
    '"{}";"=+-";#;%;@\n',
    "# coding: cp1252\n{}",
    "1,2\n" * 999 + "{}",
]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_short_and_symbol_heavy_texts_are_never_misread(encoding):
    for word in WESTERN if encoding == "cp1252" else WESTERN + OTHERS:
        for text in (frame.format(word) for frame in FRAMES):
            assert decode(text.encode(encoding), "t.csv") == text


@given(st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0\r\x1a\x03\ufeff")))
def test_any_valid_utf8_is_read_as_that(text):
    assert decode(text.encode(), "t.csv") == composed(text)


def test_a_folder_is_not_a_file(tmp_path):
    assert "cannot be read" in faults(read_text, tmp_path)[0].cause
