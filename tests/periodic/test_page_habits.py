"""The editor under a real planner's hands: reloads, slips, double clicks and paper."""

from dataclasses import replace
from itertools import combinations

import pytest

from gare import periodic
from gare.periodic.editor.draft import EditedTimetable
from gare.periodic.editor.server import serving
from gare.periodic.model import Timetable
from tests.periodic.editing import opened
from tests.periodic.lines import DOWN, UP, train
from tests.periodic.test_page import LINE, expect
from tests.report.browser import CHROMIUM

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on PATH")


def reload(page):
    page.once("dialog", lambda dialog: dialog.accept())
    page.reload()
    page.wait_for_selector("body.ready")


def leaves(page):
    return page.get_by_label("Leaves A", exact=True)


def retime(page, name, time):
    page.select_option("#chosen", name)
    leaves(page).fill(time)
    leaves(page).press("Enter")
    expect(page.locator("#notice")).to_contain_text("Moved")


def test_it_begins_with_one_train_and_a_reload_keeps_the_choices(page):
    retime(page, "D2", "7:01")
    expect(page.locator("#notice")).to_contain_text("Moved D2 00:01:00")
    page.select_option("#scope", "series")
    page.click("#zoom-in")
    axis = page.text_content("#axis")
    reload(page)
    assert (page.input_value("#scope"), page.input_value("#chosen"), page.text_content("#axis")) == (
        "series",
        "D2",
        axis,
    )


def test_a_mistyped_time_stops_the_save_until_it_is_given_up(page, path):
    before = path.read_text()
    retime(page, "D1", "6:01")
    leaves(page).fill("6:o5")
    page.click("#save")
    expect(page.locator("#notice")).to_contain_text('Not saved: "6:o5"')
    assert path.read_text() == before
    page.keyboard.press("Escape")
    leaves(page).fill("6:09")
    page.keyboard.press("Escape")
    page.click("#save")
    expect(page.locator("#notice")).to_contain_text("Saved")
    assert "06:01:00" in path.read_text() and "06:09:00" not in path.read_text()


@pytest.mark.parametrize("where", ["#chosen", "#step", "#conflicts button"])
def test_arrow_keys_in_a_list_move_no_train(page, where):
    retime(page, "D2", "7:01")
    page.focus(where)
    page.keyboard.press("ArrowRight")
    page.click("#undo")
    expect(page.locator("#undo")).to_be_disabled()


def edit_elsewhere(path):
    timetable = periodic.read_timetable(LINE, path)
    periodic.write_timetable(LINE, replace(timetable, trains=(*timetable.trains, train(LINE, "X", DOWN, 50_000))), path)


def test_after_loading_and_undoing_save_asks_again(page, path):
    retime(page, "D1", "6:01")
    edit_elsewhere(path)
    page.click("#save")
    page.click("#changed >> text=Load the file")
    expect(page.locator("#chosen")).to_contain_text("X, ")
    page.click("#undo")
    page.click("#save")
    expect(page.locator("#changed")).to_be_visible()
    assert "\nX," in path.read_text()


def test_a_reload_notices_that_the_file_has_changed(page, path):
    edit_elsewhere(path)
    page.reload()
    expect(page.locator("#notice")).to_contain_text("is shown as it is now")
    retime(page, "X", "13:00")
    path.write_text(path.read_text().replace("\nX,", "\nY,"))
    reload(page)
    expect(page.locator("#changed")).to_be_visible()


def test_a_double_click_counts_once(page):
    page.dblclick("#add")
    page.get_by_label("Leaves at").fill("6:01")
    page.dblclick("#new-train .primary")
    expect(page.locator("#notice")).to_contain_text("Added D4")
    page.dblclick("#mend")
    expect(page.locator("#notice")).to_contain_text("Mended")
    page.select_option("#chosen", "D4")
    page.dblclick("#remove")
    page.wait_for_timeout(200)
    expect(page.locator("#notice")).to_have_text("Removed D4.")


def test_accept_claims_no_fit_that_it_has_not_reached(page):
    page.select_option("#scope", "series")
    page.select_option("#chosen", "D1")
    middle = page.locator("#calls input").nth(2)
    middle.fill("11:00")
    middle.press("Enter")
    page.click("#conflicts .accept")
    expect(page.locator("#notice")).to_contain_text("cannot be made to fit")


BOXES = """() => [...document.querySelectorAll("#sheet .name")].map((name) => {
  const { left, top, right, bottom } = name.getBoundingClientRect();
  return [name.textContent, left, top, right, bottom];
})"""


def test_a_whole_day_is_printed_with_a_grid_and_every_name_clear(browser, tmp_path):
    trains = [
        train(LINE, f"{way}-{n}", way, 4 * 3600 + 1500 * (n // 2) + 30 * n) for way in (DOWN, UP) for n in range(90)
    ]
    periodic.write_timetable(LINE, Timetable(tuple(trains)), tmp_path / "t.csv")
    with serving(EditedTimetable(LINE, tmp_path / "t.csv")) as address, opened(browser, address) as page:
        page.click("#whole")
        assert page.locator("#map polyline.grip").count() == len(trains)
        page.emulate_media(media="print")
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        boxes = page.evaluate(BOXES)
        assert {name for name, *_ in boxes} == {each.name for each in trains}
        for (_, *one), (_, *other) in combinations(boxes, 2):
            assert (
                min(one[2], other[2]) - max(one[0], other[0]) < 1 or min(one[3], other[3]) - max(one[1], other[1]) < 1
            )
        assert page.locator("#sheet .grid").count() > 10 and page.locator("#sheet [shape-rendering]").count() == 0


def test_a_stations_two_rows_stay_on_one_page(page):
    retime(page, "D1", "6:01")
    page.locator("#calls input").nth(2).fill("6:15")
    page.click("#show-times")
    both = page.locator("#times tbody:has(tr + tr)")
    expect(both).to_have_count(1)
    assert both.evaluate("rows => getComputedStyle(rows).breakInside") == "avoid"
