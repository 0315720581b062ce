import json
import re

from tests.periodic.lines import INVENTED
from tests.support import gare


def test_solve_then_check_then_edit(tmp_path):
    path = tmp_path / "t.csv"
    solved = json.loads(
        gare("periodic", "solve", INVENTED, "--trains", 75, "--frequency", 90, "-o", path, "--json").stdout
    )
    checked = json.loads(gare("periodic", "check", INVENTED, path, "--json").stdout)
    assert (solved["feasible"], solved["optimal"], solved["trains"]) == (True, True, 150)
    assert "no train type is given" in solved["warnings"][0]  # which the written timetable then names
    assert checked == {key: solved[key] for key in checked} | {"warnings": []}

    path.write_text(path.read_text().replace("D2,down,Ashcombe", "D2,down,Nowhere"))
    edited = gare("periodic", "check", INVENTED, path)
    assert edited.returncode == 1
    assert re.search(r"line \d+: path: D2 calls at Nowhere", edited.stdout)


def test_an_infeasible_request_gets_advice_and_keeps_the_old_file(tmp_path):
    (path := tmp_path / "t.csv").write_text("old")
    done = gare("periodic", "solve", INVENTED, "--trains", 1, "--window", "06:00", "--slack", 0, "-o", path)
    assert (done.returncode, path.read_text()) == (1, "old")
    assert "raise the slack from 0% to" in done.stdout


def test_bad_input_is_status_2(tmp_path):
    done = gare("periodic", "solve", INVENTED, "--frequency", "often", "-o", tmp_path / "t.csv")
    assert (done.returncode, done.stderr.startswith("error: --frequency: 'often' is neither")) == (2, True)
    done = gare("periodic", "solve", INVENTED, "-o", tmp_path / "absent" / "t.csv")
    assert (done.returncode, "cannot be written" in done.stderr) == (2, True)
