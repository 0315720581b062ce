"""The editor's page on a small timetable."""

import pytest

from gare import periodic
from gare.periodic.editor.draft import EditedTimetable
from gare.periodic.editor.server import serving
from tests.periodic.editing import LINE, opened
from tests.report.browser import chromium


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def path(tmp_path):
    problem = periodic.make_problem(LINE, trains=3, frequency=60, window_down="6:00", window_up="6:30")
    periodic.write_timetable(LINE, periodic.solve(problem).timetable, tmp_path / "t.csv")
    return tmp_path / "t.csv"


@pytest.fixture
def page(browser, path):
    with serving(EditedTimetable(LINE, path)) as address, opened(browser, address) as page:
        yield page
