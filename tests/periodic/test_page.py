"""The editor and the diagrams in a real browser."""

import re
from xml.etree import ElementTree

import pytest

from gare import dispatch, periodic
from gare.dispatch.io.report import diagram
from gare.io.figures import write_figure
from gare.periodic.editor.draft import EditedTimetable
from gare.periodic.editor.server import serving
from gare.periodic.io.running_map import write_running_map
from gare.periodic.model import SectionClosure, Timetable
from tests.periodic.editing import LAPTOP, LINE, ODD, command, drag, opened, point_on
from tests.periodic.lines import DOWN, INVENTED, UP, train
from tests.report.browser import CHROMIUM
from tests.support import INSTANCES, gare

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=30_000)  # on a loaded machine, a mend may take longer than the default
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on PATH")

EXAMPLE = INSTANCES / "line" / "invented-timetable.csv"


def test_drag_undo_mend_save(browser, tmp_path):
    (path := tmp_path / "t.csv").write_bytes(EXAMPLE.read_bytes())
    with command(INVENTED, path, "--no-browser") as (_, address), opened(browser, address) as page:
        verdict = page.locator("#verdict")
        expect(verdict).to_have_text("Valid")
        page.select_option("#scope", "series")
        drag(page, point_on(page, "D1", 2), 30)
        expect(verdict).to_contain_text("conflict")
        expect(page.locator("#conflicts")).to_contain_text("enters the single track")
        assert page.locator("#map .conflict").count() == page.locator("#conflicts li").count()
        moved = page.get_by_label("Leaves Alderport").input_value()

        page.click("#undo")
        expect(verdict).to_have_text("Valid")
        assert (page.locator("#map .conflict").count(), page.inner_text("#saved")) == (0, "")

        page.keyboard.press("Control+y")
        page.click("#lock")
        page.click("#mend")
        expect(page.locator("#notice")).to_contain_text("Mended: moved U1, U2")
        expect(page.locator("#notice")).to_contain_text("The total journey time is")
        expect(verdict).to_have_text("Valid")
        page.click("#save")
        expect(page.locator("#notice")).to_have_text("Saved.")
        total = page.inner_text("#total").split()[-1]
    checked = gare("periodic", "check", INVENTED, path)
    assert checked.returncode == 0 and f"total journey time {total}" in checked.stdout
    assert moved != "07:07:28" and f"D1,down,Alderport,,{moved}" in path.read_text()


def test_a_departure_is_dragged_nudged_and_typed(page):
    page.select_option("#scope", "series")
    page.mouse.click(*point_on(page, "D2"))
    leaves = page.get_by_label(f"Leaves {ODD}")
    dot = page.locator('circle[data-location="1"]').bounding_box()
    drag(page, (dot["x"] + dot["width"] / 2, dot["y"] + dot["height"] / 2), 10)
    expect(leaves).to_have_value("07:12:00")
    expect(page.locator("#journeys")).to_contain_text("00:22:00")
    for key in ("ArrowLeft", "Shift+ArrowRight", "ArrowUp", "ArrowRight"):
        page.keyboard.press(key)
    expect(leaves).to_have_value("07:12:01")
    expect(page.get_by_label("Leaves A", exact=True)).to_have_value("07:01:00")

    page.select_option("#scope", "train")
    for text, outcome in (("7:05", "before it arrives"), ("7:13", "Moved D2 00:00:59 later")):
        leaves.fill(text)
        leaves.press("Enter")
        expect(page.locator("#notice")).to_contain_text(outcome)
    expect(leaves).to_have_value("07:13:00")
    page.locator("#conflicts .accept").first.click()
    expect(page.locator("#verdict")).to_have_text("Valid")


def test_names_stay_text_when_added_printed_and_saved(page):
    page.click("#add")
    page.get_by_label("Name").fill("<i>y")
    page.get_by_label("Leaves at").fill("6:35")
    page.keyboard.press("Enter")
    expect(page.locator("#conflicts")).to_contain_text(f"track A..{ODD} at 06:40:00; <i>y has it")
    with page.expect_download() as download:
        page.click("#svg")
    assert {ODD, "<i>y", "07:00"} <= set(ElementTree.parse(download.value.path()).getroot().itertext())

    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.is_visible("#sheet > svg") and not page.is_visible("header")
    page.evaluate("document.getElementById('show-times').click(), dispatchEvent(new Event('beforeprint'))")
    assert re.search(rf"{ODD}\s+dep\s+06:10:00\s+06:45:00\s+07:10:00", page.inner_text("#sheet"))
    assert page.locator("i, b:not(#conflicts button > b)").count() == 0
    page.emulate_media(media="screen")
    page.click("#remove")
    expect(page.locator("#verdict")).to_have_text("Valid")


def test_leaving_and_saving_ask_first(page, path):
    page.select_option("#scope", "series")
    page.select_option("#chosen", "U1")
    page.click("#remove")
    expect(page.locator("#saved")).to_have_text("Unsaved changes")
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    page.reload()
    page.wait_for_selector("body.ready")
    assert (asked, page.inner_text("#saved")) == (["beforeunload"], "Unsaved changes")

    path.write_text("theirs")
    for answer in ("Cancel", "Save over it"):
        page.click("#save")
        expect(page.locator("#changed")).to_be_visible()
        assert path.read_text() == "theirs"
        page.locator("#changed").get_by_text(answer, exact=True).click()
    expect(page.locator("#notice")).to_have_text("Saved.")
    assert len(periodic.read_timetable(LINE, path).trains) == 3
    page.reload()
    assert len(asked) == 1


def test_the_map_shows_the_night_before(browser, tmp_path):
    trains = train(LINE, "D", DOWN, 86_400 - 720), train(LINE, "U", UP, 120)
    night = Timetable(trains, closures=(SectionClosure(0, 1, 86_400 + 7200, 86_400 + 9000, once=True),))
    periodic.write_timetable(LINE, night, tmp_path / "t.csv")
    with serving(EditedTimetable(LINE, tmp_path / "t.csv")) as address, opened(browser, address) as page:
        expect(page.locator("#conflicts")).to_contain_text("D of the day before has it until 00:08:00")
        other, ring = (page.locator(f"#map {one}").bounding_box() for one in (".other-day", ".conflict circle"))
        assert other["x"] < ring["x"] + ring["width"] / 2 < other["x"] + other["width"]
        assert page.locator("#map .closure").count() == 1


def running_map(path):
    line = periodic.read_line(INVENTED)
    write_running_map(line, periodic.read_timetable(line, EXAMPLE), path)


def tall_dispatch_diagram(path):
    problem = dispatch.read_problem(INSTANCES / "dispatch" / "single-track.json")
    solution = dispatch.read_solution(INSTANCES / "dispatch" / "single-track-solution.json")
    write_figure(diagram(problem, solution, dispatch.check(problem, solution).delays).update_layout(height=3000), path)


@pytest.mark.parametrize("draw", [running_map, tall_dispatch_diagram])
def test_the_time_axis_stays_in_view(browser, tmp_path, draw):
    draw(path := tmp_path / "figure.html")
    page = browser.new_page(viewport=LAPTOP)
    page.goto(path.as_uri())
    for scroll in (0, 200, 5000):
        page.evaluate("y => scrollTo(0, y)", scroll)
        page.wait_for_function(
            "innerHeight - 200 < (y = document.querySelector('.xtick text').getBoundingClientRect().bottom)"
            " && y <= innerHeight"
        )
    page.close()
