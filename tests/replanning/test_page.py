"""Old beside new, in a real browser."""

import math

import pytest

from gare.replanning import apply_changes, diff, read_changes
from gare.replanning.hits import find_hits
from gare.report.page import render
from gare.report.revision import RevisionView
from gare.runtime.deadline import Deadline
from tests.checker.station import HOUR, Day
from tests.replanning.typed import changes_file
from tests.report.browser import CHROMIUM, chromium, opened
from tests.report.test_page import ODD, drawn, search, window

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on PATH")


def traffic(platform, parking):
    day = Day().arrive("still", "02:00").depart("still", "02:30")
    return day.arrive(ODD, "08:00", platform).go(ODD, "08:30", parking)


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    old, new = traffic("P1", "Yard").arrive("gone", "10:00", "P2").depart("gone", "10:30"), traffic("P2", "Loop")
    rows = "close,P1,,d1 07:30,d1 09:00", "cancel,gone", "close,East,,d1 09:00,d1 10:00"
    changes = read_changes(old.instance, changes_file(folder, *rows))
    instance = apply_changes(old.instance, changes)
    difference = diff(instance, old.plan, new.plan, old_instance=old.instance)
    revision = RevisionView(find_hits(instance, old.plan, changes), difference, old.plan, old.instance, 7 * HOUR + 1500)
    html = render(instance, new.plan, difference.after, (), Deadline(math.inf), revision)
    (folder / "report.html").write_text(html, "utf-8")
    with chromium() as browser, opened(browser, folder / "report.html") as page:
        yield page


def test_the_chart_has_old_beside_new_on_the_period_that_changed(page):
    page.click("#zoom >> text=all")
    assert drawn(page).items() >= {"changed": 2, "old": 3, "platform": 2, "closed": 2, "past": 1}.items()
    page.click("#revised")
    begin, end = window(page)
    assert 6 * HOUR < begin < 8 * HOUR and 10.5 * HOUR < end < 12 * HOUR
    assert "imposed moves" not in drawn(page)


def test_the_lists_tell_what_changed_and_names_stay_text(page):
    assert page.locator("#changes td:last-child").all_inner_texts() == [ODD, "gone", "no train"]
    assert page.locator(".balance").all_inner_texts() == ["Cancelled: gone", "Lost: out-gone"]
    row = page.locator("#changed tbody tr").first
    assert (row.locator("del").inner_text(), row.locator("ins").inner_text()) == ("P1", "P2")
    assert page.locator("#costs tr", has_text="uncovered").inner_text().split()[1:] == ["0.00", "1,000.00", "+1,000.00"]
    assert page.locator("b").count() == 0


def test_a_changed_train_shows_both_its_routes(page):
    page.locator("#changed tbody tr").first.click()
    assert page.locator("#details h3").all_inner_texts() == [f"in-{ODD}", ODD]
    assert page.locator("#details .stop td:nth-child(2)").all_inner_texts() == ["P2", "Loop", "P1", "Yard"]
    assert drawn(page)["chosen old"] == 2


def test_a_train_that_is_gone_is_still_found(page):
    search(page, "gone")
    assert "Not in the plan." in page.inner_text("#details")
    assert page.locator("#details .stop td:nth-child(2)").all_inner_texts() == ["P2"]
