"""The report in a planner's terms, on a laptop's screen."""

import math
from dataclasses import replace

import pytest

import gare
from gare.model import ImposedStay
from gare.replanning import apply_changes, read_changes
from gare.report import write_report
from gare.report.page import render
from gare.report.revision import RevisionView
from gare.runtime.deadline import Deadline
from tests.checker.station import HOUR, Day
from tests.replanning.typed import changes_file
from tests.report.browser import CHROMIUM, chromium, opened
from tests.report.test_page import drawn, point, search, window
from tests.support import INSTANCES

expect = pytest.importorskip("playwright.sync_api").expect
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on PATH")

TRAINS = """gare-traffic,2,station Midford,from 2026-06-03
train,event,time,platform,turnaround,pin
818,arr,07:00,1,511,all
511,dep,07:40,1,,all
1300,arr,07:10,2,1301,
1301,dep,07:40,1,,all
300,arr,09:00,2,301,
301,dep,09:20,2,,
45,arr,09:00,1,46,
46,dep,09:45,1,,
47,arr,15:00,1,48,
48,dep,15:30,1,,
"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def midford(tmp_path_factory):
    (folder := tmp_path_factory.mktemp("midford")).joinpath("trains.csv").write_text(TRAINS)
    instance = gare.build(timetable=folder / "trains.csv")
    plan = gare.solve(instance, iterations=2000, workers=1).plan
    write_report(instance, plan, folder / "report.html", name="monday.csv")
    return folder, instance, plan


@pytest.fixture
def page(browser, midford):
    with opened(browser, midford[0] / "report.html") as page:
        yield page


def show(page, begin, end):
    page.fill("#from", begin)
    page.fill("#to", end)
    page.press("#to", "Enter")


def is_on_screen(page, selector):
    """And clear of the controls and the axis, unless it is one of them."""
    box, axis = page.locator(selector).first.bounding_box(), page.locator("#axis").bounding_box()
    top = axis["y"] + axis["height"] if selector.startswith("[") else 0
    return top <= box["y"] and box["y"] + box["height"] <= page.viewport_size["height"]


def test_it_names_the_station_the_date_and_the_plan(page):
    assert page.inner_text("h1") == "Midford" and page.inner_text("#about") == "Wednesday 3 June 2026; plan monday.csv"
    expect(page.locator("#caveat")).to_contain_text("The layout is invented")


def test_a_bar_has_both_numbers_and_a_hold_shows(page):
    show(page, "6:50", "10:00")
    assert window(page) == (6 * HOUR + 3000, 10 * HOUR)
    assert {"818 → 511", "300 → 301"} <= set(page.locator("[data-layer=names] text").all_text_contents())
    assert drawn(page)["holds"] == page.locator("#deviations td:nth-child(3)", has_text="00:").count() > 0
    show(page, "soon", "10:00")
    assert window(page)[1] == 10 * HOUR and page.evaluate("byId('from').validationMessage").startswith("Type a time")


@pytest.mark.parametrize("how", ["name", "row", "schematic", "search"])
def test_a_platform_gives_its_list(page, how):
    show(page, "07:00", "09:30")
    {
        "name": lambda: page.click("#timeline [data-resource='Platform 1']"),
        "row": lambda: page.mouse.click(*point(page, 8.5 * HOUR, "Platform 1")),
        "schematic": lambda: page.click("#site [data-resource='Platform 1']"),
        "search": lambda: search(page, "1"),
    }[how]()
    assert page.locator("#details .calls td:nth-child(3)").all_inner_texts()[:2] == ["818", "511"]
    assert "46" not in page.inner_text("#details .calls td:nth-child(3) >> nth=-1")
    show(page, "14:00", "16:00")
    assert page.locator("#details .calls td:nth-child(3)").all_inner_texts() == ["47", "48"]


def test_printing_gives_the_list_and_the_chart_with_title_and_legend(page):
    search(page, "platform 1")
    show(page, "14:00", "16:00")
    page.emulate_media(media="print")
    assert all(
        map(page.is_visible, ("h1", "#about", "#caveat", "#window", "#timeline svg", "#legend", "#details .calls"))
    )
    assert not any(map(page.is_visible, ("#costs", "#site", "#find", "#axis", "#deviations")))
    assert "from Line" in page.inner_text("#details")
    assert page.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") == 1


def test_a_search_opens_only_what_it_names(page):
    search(page, "300")
    assert page.inner_text("#details h3") == "Arr 300"
    search(page, "130")
    assert page.locator("#details h3").count() == 0
    page.click("#details >> text=Arr 1300")
    expect(page.locator("#details h3").first).to_have_text("Arr 1300")
    search(page, "1301")
    assert page.inner_text("#details h3") == "Dep 1301" and "pinned" in page.inner_text("#details")


def test_back_and_reload_keep_the_view(page):
    search(page, "47")
    first = window(page), page.inner_text("#details")
    search(page, "Platform 2")
    show(page, "8:00", "9:30")
    page.reload()
    assert (window(page), page.inner_text("#details h3")) == ((8 * HOUR, 9.5 * HOUR), "Platform 2")
    assert is_on_screen(page, "[data-layer=track]")
    page.go_back()
    page.go_back()
    expect(page.locator("#details h3").first).to_have_text("Arr 47")
    assert (window(page), page.inner_text("#details")) == first


def test_what_is_in_a_trains_way_is_marked_and_linked(browser, tmp_path):
    home = INSTANCES / "brackwell"
    instance = gare.build(home / "station.toml", home / "timetable.csv")
    write_report(instance, gare.solve(instance, iterations=3000, workers=1).plan, tmp_path / "report.html")
    with opened(browser, tmp_path / "report.html") as page:
        page.click("#deviations tbody td")
        assert drawn(page)["in the way"] == 2 and is_on_screen(page, "[data-layer='in the way']")  # a move and a stay
        page.click("#details a >> text=Train 2H06")
        expect(page.locator("#details h3")).to_have_text("Train 2H06")


def test_on_a_tall_chart_a_violation_is_scrolled_to_and_the_controls_stay(browser, tmp_path):
    day = Day().arrive("a", "06:00").depart("a", "06:00:10")
    instance, platform = day.instance, day.instance.site.resources["P1"]
    resources = {f"Spare {n}": replace(platform, id=f"Spare {n}") for n in range(70)} | dict(instance.site.resources)
    write_report(
        replace(instance, site=replace(instance.site, resources=resources)), day.plan, tmp_path / "report.html"
    )
    with opened(browser, tmp_path / "report.html") as page:
        page.click("#violations tbody tr:has-text('4.3.4') td")
        assert page.locator("#timeline").bounding_box()["y"] < -200 and drawn(page)["asked"] == 1
        assert all(is_on_screen(page, each) for each in ("[data-layer=asked]", "#axis", "#search", "#details h3"))


def test_the_load_says_when(browser, tmp_path):
    day = Day().start("idle", "Yard").arrive("a", "06:10").depart("a", "06:40")
    yard = day.instance.site.resources["Yard"]
    day.imposed_stays.append(ImposedStay("Yard", 10 * HOUR, 12 * HOUR, yard.capacity - 1))
    write_report(day.instance, day.plan, tmp_path / "report.html")
    with opened(browser, tmp_path / "report.html") as page:
        expect(page.locator("#loads table").first).to_contain_text("d1 06:00:00 to 07:00:00")
        page.click("#yards >> text=d1 10:00:00 to 12:00:00")
        expect(page.locator("#window")).to_have_text("d1 10:00:00 to d1 12:00:00")


def test_a_re_plan_is_told_by_train_and_opens_on_its_hours(browser, midford, tmp_path):
    _, instance, old = midford
    changes = read_changes(instance, changes_file(tmp_path, "delay,Arr 47,10 min", "cancel,Dep 48"))
    new = gare.replan(instance, old, changes=changes, now="14:00", iterations=200, workers=1)
    revision = RevisionView((), new.changed, old, instance, 14 * HOUR)
    html = render(apply_changes(instance, changes), new.plan, new.verdict, (), Deadline(math.inf), revision)
    (tmp_path / "report.html").write_text(html, "utf-8")
    with opened(browser, tmp_path / "report.html") as page:
        assert window(page) == pytest.approx((15 * HOUR, 15.5 * HOUR), abs=HOUR)
        late, gone = (row.inner_text().split() for row in page.locator("#changed-services tbody tr").all())
        assert late[:2] == ["47", "arrival"] and "15:00:00d1" in late and "15:10:00" in late
        assert gone[:2] == ["48", "departure"] and "Train" in gone
        search(page, "48")
        expect(page.locator("#details")).to_contain_text("Cancelled by the changes.")
