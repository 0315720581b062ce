"""What a user typed in a timetable is still there when gare has rewritten it."""

import csv
from dataclasses import replace

import pytest

from gare import InputError, periodic
from gare.periodic.editor import changes
from tests.periodic.lines import make_line
from tests.support import gare

LINE = make_line([2, 2, 2], [600, 600])
HEADER = "train,direction,location,arrival,departure"
TYPED = f"""Winter "draft", second try
# ask the depot
{HEADER},service,setting,value,crew,note
,,,,,,close,A-B@2:00-3:00,,bridge
,,,,,,close,B..C@2:00..3:00,,tamping
,,,,,1,trains,1,,contract
,,,,,1,trains-up,0,,
,,,,,1,Stop,1,,parcels
,,,,,1,window,8:00,,school
,,,,,,,,,MORNING
D1,down,A,07:50,08:00,1,,,007,"two
lines, and ""more""!"
D1,down,B,08:10,08:11,1,,,-5,=1+1
D1,down,C,08:21,08:30,1,,,,
,,,,,,,,,the end
"""


@pytest.fixture
def rewritten(tmp_path):
    """The text after a round trip, which a second one must not change."""

    def rewrite(text, change=lambda timetable: timetable):
        (path := tmp_path / "t.csv").write_text(text, encoding="utf-8")
        periodic.write_timetable(LINE, change(periodic.read_timetable(LINE, path)), path)
        first = path.read_text(encoding="utf-8")
        periodic.write_timetable(LINE, periodic.read_timetable(LINE, path), path)
        assert path.read_text(encoding="utf-8") == first
        return first

    return rewrite


def noted(text):
    rows = csv.DictReader(text[text.index(HEADER) :].splitlines(keepends=True))
    return [(row["setting"] or row["location"], row["value"], row["crew"], row["note"]) for row in rows if row["note"]]


def test_every_note_stays_at_its_row(rewritten):
    text = rewritten(TYPED)
    assert text.startswith('Winter "draft", second try\n# ask the depot\ntrain,')
    assert noted(text) == [
        ("close", "A..B@02:00:00..03:00:00", "", "bridge"),
        ("close", "B..C@02:00:00..03:00:00", "", "tamping"),
        ("trains-down", "1", "", "contract"),
        ("window-down", "08:00:00..08:00:00", "", "school"),
        ("stop-down", "B=1", "", "parcels"),
        ("", "", "", "MORNING"),
        ("A", "", "007", 'two\nlines, and "more"!'),
        ("B", "", "-5", "'=1+1"),
        ("", "", "", "the end"),
    ]


def test_a_note_whose_setting_is_gone_gets_its_own_row(rewritten):
    text = rewritten(TYPED, lambda timetable: replace(timetable, closures=timetable.closures[1:]))
    assert ("", "", "", "bridge") in noted(text) and ("close", "B..C@02:00:00..03:00:00", "", "tamping") in noted(text)


def test_a_renamed_train_keeps_its_notes(rewritten):
    text = rewritten(TYPED, lambda old: replace(old, trains=(replace(old.trains[0], name="X"),)))
    assert sorted(noted(text)) == sorted(noted(rewritten(TYPED)))


@pytest.mark.parametrize(
    ("seconds", "first", "last"),
    [(0, "07:50:00,08:00:00", "08:21:00,08:30:00"), (-8 * 3600, "23:50:00,00:00:00", "00:21:00,00:30:00")],
)
def test_the_stays_at_the_termini_move_with_the_train(rewritten, seconds, first, last):
    text = rewritten(TYPED, lambda timetable: changes.delayed(LINE, timetable, {"D1"}, 0, seconds))
    assert f"D1,down,A,{first}" in text and f"D1,down,C,{last}" in text


def test_columns_without_a_name_or_with_one_name(rewritten):
    text = rewritten(f",{HEADER},=x,=x\n1,D,down,A,,8:00,a,b\n")
    assert text.startswith(f",{HEADER},type,service,setting,value,'=x,'=x\n")
    assert text.endswith("\n1,D,down,A,,08:00:00,standard,,,,a,b\n")


def test_a_title_stays_text(rewritten):
    text = rewritten(f'sep=;\n=1+1,"@x"\n{HEADER}\nD,down,A,,8:00\n'.replace(",", ";").replace(';"', ',"'))
    assert text.startswith("'=1+1,\"'@x\"\ntrain,")


def test_a_train_that_strays_from_the_line_is_written_whole(rewritten):
    assert "D,down,Z,08:10:00,08:11:00" in rewritten(f"{HEADER}\nD,down,A,,8:00\nD,down,Z,8:10,8:11\n")


def test_a_row_of_a_train_without_its_name_is_no_note(rewritten):
    with pytest.raises(InputError, match="line 3, column train: a name is missing"):
        rewritten(f"{HEADER},note\nD,down,A,,8:00\n,,B,8:10,8:11,x\n")


def test_solving_into_the_file_itself(tmp_path, rewritten):
    (line := tmp_path / "line.csv").write_text(
        "from,to,tracks_in_from,tracks_in_to,line_tracks,run_s\nA,B,2,2,1,600\nB,C,2,2,1,600"
    )
    (path := tmp_path / "own.csv").write_text(TYPED)
    done = gare("periodic", "solve", line, "--into", path, "-o", path)
    assert done.returncode == 0 and done.stderr.count("warning") == 1
    assert "other columns are kept, but not read: 'crew', 'note'" in done.stderr
    assert len(periodic.read_timetable(LINE, path).trains) == 3
    assert noted(path.read_text()) == noted(rewritten(TYPED))
