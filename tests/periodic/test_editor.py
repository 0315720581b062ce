"""The editor's actions, its file and its guards, without a browser."""

import os
import random
import re
import signal
import socket
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from gare import InputError, periodic
from gare.io.times import parse_duration as at
from gare.periodic.editor.draft import EditedTimetable
from gare.periodic.editor.server import Editor, serving
from tests.periodic.editing import command
from tests.periodic.lines import DOWN, INVENTED, UP, make_line
from tests.support import INSTANCES, gare

LINE = make_line([2, 2, 1, 2], [600, 300, 300])
PORT = 8000  # of an application that is called directly; nothing listens
HOME = f"http://127.0.0.1:{PORT}"


@pytest.fixture(scope="module")
def solved():
    options = {"trains": 4, "frequency": 60, "window_down": "22:00", "window_up": "22:30"}
    return periodic.solve(periodic.make_problem(LINE, **options)).timetable


class Planner:
    def __init__(self, path):
        self.path, self.draft = path, EditedTimetable(LINE, path)
        self.editor = Editor(self.draft, PORT)
        self.client = self.editor.app.test_client()

    def __call__(self, action, **fields):
        fields = {"revision": self.draft.revision} | fields
        answer = self.client.post(f"{HOME}/{self.editor.token}/{action}", json=fields).json
        self.shown = answer["draft"]
        return answer["notice"]

    @property
    def trains(self):
        return {train.name: train for train in self.draft.state.timetable.trains}

    @property
    def rules(self):
        return {conflict["rule"] for conflict in self.shown["conflicts"]}


@pytest.fixture
def planner(tmp_path, solved):
    periodic.write_timetable(LINE, solved, tmp_path / "t.csv")
    return Planner(tmp_path / "t.csv")


def test_a_departure_moves_with_the_rest_of_its_run(planner):
    planner("move", train="D2", location=1, seconds=60, series=True)
    assert [call[:2] for call in planner.trains["D1"].calls.values()] == [
        (at(arrival), at(departure))
        for arrival, departure in (("22:00", "22:00"), ("22:10", "22:11"), ("22:16", "22:16"), ("22:21", "22:21"))
    ]
    assert (planner.rules, planner.shown["journey"]) == (set(), 8 * 1200 + 4 * 60)


def test_one_train_leaves_its_period_and_the_request_may_follow(planner):
    planner("move", train="D2", location=0, seconds=-120)
    assert planner.rules == {"frequency"}
    notice = planner("accept", service="1")
    assert notice["details"] == ["Service 2 is new, for D1.", "Service 3 is new, for D2."]
    assert planner.rules == set()


def test_accept_widens_window_and_slack_no_further_than_needed(planner):
    planner("move", train="D1", location=0, seconds=-120, series=True)
    planner("move", train="U1", location=1, seconds=300, series=True)
    assert planner.rules == {"window", "slack"}
    planner("accept", service="1")
    (request,) = planner.draft.state.timetable.requests.values()
    assert (planner.rules, request.slack, request.series[DOWN].window) == (set(), 25, (at("21:58"), at("22:00")))


@pytest.mark.parametrize(
    ("name", "fields", "start"),
    [
        ("D3", {"location": 0, "time": "0:05"}, "24:05"),
        ("D3", {"location": 0, "time": "23:58:30"}, "23:58:30"),
        ("D1", {"location": 0, "time": "8:00"}, "8:00"),
        ("U1", {"location": 1, "time": "22:45", "arrival": True}, "22:35"),
    ],
)
def test_a_typed_time(planner, name, fields, start):
    planner("retime", train=name, **fields)
    assert planner.trains[name].start == at(start)


@pytest.mark.parametrize("names", [["D1"], ["D2"], ["U4"], ["D2", "U3", "D4"]])
def test_removing_keeps_the_timetable_valid(planner, names):
    for name in names:
        planner("remove", train=name)
    assert (planner.rules, len(planner.trains)) == (set(), 8 - len(names))


def test_adding(planner):
    assert planner("add", name="U5", time="26:30", copy=True, train="U2")["text"] == "Added U5 to service 1."
    assert planner("add", name="=x", time="9:00", copy=True, train="U2")["text"] == "Added =x, in no service."
    planner("add", name="y", time="9:05", direction="down", type="standard")
    assert planner.draft.state.timetable.requests["1"].series[UP].trains == 5
    assert planner.rules == {"crossing"}


@pytest.mark.parametrize(
    ("action", "fields", "cause"),
    [
        ("move", {"train": "D1", "location": 1, "seconds": -1}, "cannot leave B before it arrives there, at 22:10:00"),
        ("move", {"train": "D1", "location": 0, "seconds": -(10**5)}, "cannot run before 00:00:00"),
        ("move", {"train": "D1", "location": 0, "seconds": 10**30}, "past the limit"),
        ("move", {"train": "D1", "location": 9, "seconds": 1}, "no location 9"),
        ("move", {"train": "D1", "location": 0, "seconds": 1.5}, "seconds must be"),
        ("move", {"train": "D1", "location": 0, "seconds": 1, "revision": 7}, "another tab"),
        ("retime", {"train": "D1", "location": 0, "time": "soon"}, "'soon' is not a time"),
        ("remove", {"train": "D9"}, "no train 'D9'"),
        ("add", {"name": "D1", "time": "9:00", "direction": "up", "type": "standard"}, "already"),
        ("add", {"name": " ", "time": "9:00", "direction": "up", "type": "standard"}, "a name is missing"),
    ],
)
def test_a_refusal_changes_nothing(planner, action, fields, cause):
    notice = planner(action, **fields)
    assert notice["kind"] == "refused" and cause in notice["text"]
    assert not (planner.shown["unsaved"] or planner.shown["canUndo"])


def test_after_any_edits_the_saved_file_is_what_the_page_shows(planner):
    rng, original, seen = random.Random(0), planner.path.read_bytes(), set()
    for turn in range(100):
        planner(
            action := rng.choice(["move", "move", "add", "add", "remove", "accept", "lock", "undo", "redo"]),
            train=rng.choice(list(planner.trains)),
            series=rng.random() < 0.3,
            location=rng.randrange(4),
            seconds=rng.randint(-900, 900),
            service=rng.choice([*planner.draft.state.timetable.requests, "1"]),
            name=f"T{turn}",
            time=f"{rng.randint(20, 27)}:30",
            copy=True,
        )
        assert planner("save")["text"] == "Saved.", action
        verdict = periodic.check(LINE, periodic.read_timetable(LINE, planner.path))
        assert [one.message for one in verdict.violations] == [one["message"] for one in planner.shown["conflicts"]]
        assert verdict.objective == planner.shown["journey"]
        seen |= planner.rules
    assert seen >= {"crossing", "frequency", "stop"} and "trains" not in seen
    while planner.shown["canUndo"]:
        planner("undo")
    planner("save")
    assert planner.path.read_bytes() == original
    assert os.listdir(planner.path.parent) == ["t.csv"]


def test_the_verdict_and_mend_reach_across_midnight(planner):
    planner("add", name="early", time="1:15", direction="down", type="standard")
    assert not planner.shown["repeats"] and planner.rules == set()  # U4 sets out at 25:30
    planner("move", train="early", location=0, seconds=16 * 60)
    assert planner.shown["repeats"]
    assert {(*one["trains"], *one["days"]) for one in planner.shown["conflicts"]} == {("U4", "early", 0, 1)}
    planner("lock", train="U4")
    assert "Mended: moved early" in planner("mend")["text"] and planner.rules == set()


def test_a_file_changed_on_disk_is_not_replaced_unasked(planner):
    planner("remove", train="D4")
    planner.path.write_text("theirs")
    assert (planner("save")["kind"], planner.path.read_text()) == ("changed-on-disk", "theirs")
    assert "t.csv, line 1" in planner("reload")["text"]
    assert (planner("save")["kind"], planner.shown["unsaved"]) == ("changed-on-disk", True)
    planner("save", overwrite=True)
    assert (len(periodic.read_timetable(LINE, planner.path).trains), planner.shown["unsaved"]) == (7, False)


def test_a_failed_save_keeps_the_work(planner):
    planner("remove", train="D4")
    planner.path.unlink()
    planner.path.parent.rmdir()
    assert "cannot be written" in planner("save", overwrite=True)["text"]
    assert planner.shown["unsaved"]


def test_notes_follow_their_trains(planner):
    text = planner.path.read_text().replace("value", "value,crew", 1)
    planner.path.write_text("Winter\n" + re.sub(r"(?m)^([DU]\d),\w+,B,.*", r"\g<0>,crew \1", text))
    planner("reload")
    planner("move", train="D2", location=0, seconds=1500)
    planner("lock", train="U1")
    assert "Mended" in planner("mend")["text"]
    planner("add", name="copy", time="9:00", copy=True, train="D1")
    planner("remove", train="U2")
    planner("add", name="U2", time="12:00", direction="up", type="standard")
    planner("save")
    saved = periodic.read_timetable(LINE, planner.path)
    crews = {one.name: {"B": {"crew": f"crew {one.name}"}} for one in saved.trains} | {"copy": {}, "U2": {}}
    assert ({one.name: one.notes for one in saved.trains}, saved.notes.title) == (crews, ("Winter",))


def test_a_train_that_is_not_on_the_line_is_refused_with_its_line(planner):
    planner.path.write_text(planner.path.read_text().replace("D1,down,B", "D1,down,Z"))
    with pytest.raises(InputError, match=r"t.csv, line 15: D1 calls at Z"):
        EditedTimetable(LINE, planner.path)


def test_guards(planner):
    client, page = planner.client, f"{HOME}/{planner.editor.token}/"
    order = {"revision": 0, "train": "D1"}
    assert client.get(page, headers={"Origin": HOME}).status_code == 200
    refused = [
        client.get(f"{HOME}/"),
        client.get(f"{HOME}/é/draft"),
        client.post(f"{HOME}/{planner.editor.token[:-1]}/remove", json=order),
        client.get(page + "draft", headers={"Host": f"other.test:{PORT}"}),
        *(client.post(page + "remove", json=order, headers={"Origin": one}) for one in ("null", "http://127.0.0.1:1")),
    ]
    assert {answer.status_code for answer in refused} == {403}
    assert client.get(page + "__init__.py").status_code == client.get(page + "../draft.py").status_code == 404
    assert client.post(page + "remove", data="train=D1").status_code == 415
    assert client.post(page + "remove", json=[]).status_code == 400
    assert not planner.draft.unsaved
    assert Editor(planner.draft, PORT).token != planner.editor.token


def test_a_port_in_use(planner):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        with (
            pytest.raises(InputError, match=r"port \d+ cannot be used"),
            serving(planner.draft, taken.getsockname()[1]),
        ):
            pass


def test_the_command_at_a_terminal_asks_before_it_gives_up_changes(tmp_path):
    (path := tmp_path / "t.csv").write_bytes((INSTANCES / "line" / "invented-timetable.csv").read_bytes())
    terminal = os.openpty()
    with command(INVENTED, path, "--no-browser", stdin=terminal[1]) as (process, address):
        opener = build_opener(ProxyHandler({}))
        order = Request(address + "remove", b'{"revision": 0, "train": "D2"}', {"Content-Type": "application/json"})
        opener.open(order).close()
        assert "Ctrl-C ends" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert "there are unsaved changes" in process.stderr.readline()
        opener.open(address).close()
        process.terminate()
        assert (process.wait(60), process.stdout.read()) == (0, "")
        assert process.stderr.read() == f"warning: the last changes were not saved to {path}\n"
    for end in terminal:
        os.close(end)


def test_the_command_edits_only_an_ordinary_file(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    done = gare("periodic", "edit", INVENTED, pipe, "--no-browser", timeout=60)
    assert (done.returncode, done.stdout, "not an ordinary file" in done.stderr) == (2, "", True)
