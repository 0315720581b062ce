"""The report in a real browser."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

from gare import read_instance, read_plan
from gare.io.times import parse_time
from gare.model import DAY, Event, EventType, ImposedStay, Plan
from gare.report import write_report
from tests.checker.station import HOUR, Day
from tests.report.browser import CHROMIUM, chromium, opened
from tests.support import INSTANCES

expect = pytest.importorskip("playwright.sync_api").expect
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on PATH")

ODD = "</script><b>x"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def page(browser, tmp_path_factory):
    """A feasible week with every kind of event."""
    day = Day(days=7).start("idle", "Yard").arrive("a b", "06:00").split("a", "b", "06:01")
    day.go("b", "06:10", "Shed").maintain("b", "06:30", "D").go("b", "08:00", "P1").join("a", "b", "08:05")
    day.depart("a b", "08:30").arrive(ODD, "12:00", "P2").depart(ODD, "14:00").arrive("lost", "16:00")
    del day.events["lost"]
    day.imposed_stays += [ImposedStay(name, 15 * HOUR, 17 * HOUR) for name in ("P1", "P2")]
    day.imposed_stays.append(ImposedStay("Yard", 10 * HOUR, 20 * HOUR, 3))
    assert day.verdict.feasible
    path = tmp_path_factory.mktemp("report") / "report.html"
    write_report(replace(day.instance, name=ODD), day.plan, path, [(0.5, 9000.0), (1.0, 7000.0)])
    with opened(browser, path) as page:
        yield page


def window(page):
    return tuple(map(parse_time, page.inner_text("#window").split(" to ")))


def drawn(page):
    """How many shapes each layer of the chart has."""
    layers = page.locator("#timeline path[data-layer]").all()
    return {layer.get_attribute("data-layer"): layer.get_attribute("d").count("M") for layer in layers}


def search(page, name):
    page.fill("#search", name)
    page.press("#search", "Enter")


def point(page, time, resource):
    """Where an instant on a resource's row is on the screen."""
    page.locator("#timeline").scroll_into_view_if_needed()
    return page.evaluate(
        """([time, id]) => {
            const [area, [x, y]] = [timeline.element.getBoundingClientRect(), timeline.scales()];
            return [area.x + x(time), area.y + y(wholeRow(plan.resources.find((each) => each.id === id)).middle)];
        }""",
        [time, resource],
    )


def test_everything_is_on_the_chart(page):
    search(page, "")
    page.click("#zoom >> text=all")
    expected = {"arrival": 3, "departure": 3, "maintenance": 1, "junction": 2, "disjunction": 2, "closed": 2}
    assert drawn(page).items() >= (expected | {"platform": 4, "parked": 1, "uncovered": 1}).items()
    assert {"yard", "load"} <= drawn(page).keys()
    page.hover("#history circle")
    assert page.inner_text("#tooltip") == "7,000\nafter 1.0 s"
    page.locator("#coverage .day rect").first.hover()
    assert page.inner_text("#tooltip") == "Day 1\n3 of 3 departures\n3 of 4 arrivals"
    assert page.locator("#site [data-resource]").count() == 11
    assert page.locator("#loads tr", has_text="West").locator("td").all_inner_texts()[:3] == ["1", "2", "0"]


def test_zoom_from_the_week_to_the_minute(page):
    page.click("#zoom >> text=all")
    assert window(page) == (0, 7 * DAY)
    page.mouse.move(*point(page, DAY, "Loop"))
    page.mouse.down()
    page.mouse.move(*point(page, 2 * DAY, "Loop"), steps=3)
    page.mouse.up()
    expect(page.locator("#window")).not_to_contain_text("d8")
    assert window(page) == pytest.approx((DAY, 2 * DAY), abs=HOUR)
    page.click("text=1 min")
    begin, end = window(page)
    assert end - begin == 60
    page.click("[aria-label=Later]")
    assert window(page) == (begin + 30, end + 30)
    page.mouse.dblclick(*point(page, begin + 45, "Loop"))
    expect(page.locator("#window")).to_have_text("d1 00:00:00 to d8 00:00:00")


@pytest.mark.parametrize("name", ["b", "in-b", "OUT-B"])
def test_a_train_is_found_by_any_of_its_names(page, name):
    search(page, name)
    assert page.locator("#details h3").last.inner_text() == "b"
    assert page.locator("#details .stop td:nth-child(2)").all_inner_texts() == ["P1", "Shed", "P1"]
    assert "d1 06:30:00\tmaintenance D\t01:00:00" in page.inner_text("#details")
    assert 5.5 * HOUR < window(page)[0] < window(page)[1] < 9 * HOUR
    assert page.locator("#site .chosen").count() == 4


def test_what_is_not_covered_is_found_with_its_cause(page):
    search(page, "lost")
    assert "no platform, in any plan" in page.inner_text("#details")
    search(page, "nobody")
    assert page.inner_text("#details") == "Nothing is named nobody."
    page.click("#gaps tbody td")
    assert page.inner_text("#details h3") == "in-lost"


def test_a_name_stays_text_and_hovering_gives_details(page):
    search(page, ODD)
    assert page.inner_text("#details h3") == page.inner_text("h1") == ODD
    assert page.locator("#timeline [data-layer=names] text").all_text_contents() == [f"in-{ODD} → out-{ODD}"]
    page.mouse.move(*point(page, 13 * HOUR, "P2"))
    expect(page.locator("#tooltip")).to_contain_text(f"{ODD} on P2d1 12:00:00 to d1 14:00:00")
    page.mouse.move(*point(page, 13 * HOUR, "Yard"))
    expect(page.locator("#tooltip")).to_contain_text("Yard: 4 of 83 imposed")
    assert page.locator("b").count() == 0


def test_clicking_a_stay_shows_its_train(page):
    search(page, "a")
    page.mouse.click(*point(page, 7 * HOUR, "Shed"))
    expect(page.locator("#details h3")).to_have_text("b")


def test_the_chart_is_saved_as_svg_and_follows_the_window(page):
    search(page, ODD)
    with page.expect_download() as download:
        page.click("#save")
    assert ODD in "".join(ElementTree.parse(download.value.path()).getroot().itertext())
    width = int(page.get_attribute("#timeline svg", "width"))
    page.set_viewport_size({"width": page.viewport_size["width"] - 100, "height": 1100})
    expect(page.locator("#timeline svg")).to_have_attribute("width", str(width - 100))


def test_violations_are_listed_and_marked(browser, tmp_path):
    day = Day().arrive("a", "06:00").depart("a", "06:00:10").arrive(ODD, "09:00").edit(ODD, "ExitResource", "P1")
    plan = Plan({**day.plan.schedules, "ghost": (Event(5, EventType.ENTER_SYSTEM, "<i>Nowhere"),)})
    write_report(day.instance, plan, tmp_path / "report.html")
    with opened(browser, tmp_path / "report.html") as page:
        count = page.locator("#violations tbody tr").count()
        assert count == drawn(page)["violations"] > 3
        assert page.inner_text(".verdict") == f"infeasible: {count} violations"
        for row in page.locator("#violations tbody td:first-child").all():
            row.click()
        page.click("#violations tbody tr:has-text('4.3.4') td")
        assert page.locator("#details h3").all_inner_texts() == ["Rule 4.3.4", "a"]
        assert window(page) == pytest.approx((6 * HOUR - 900, 6 * HOUR + 900), abs=10)


@pytest.mark.parametrize("plan", [Plan({}), read_plan(INSTANCES / "tiny-plan.csv")], ids=["empty", "bundled"])
def test_the_tiny_example_opens(browser, tmp_path, plan):
    write_report(read_instance(INSTANCES / "tiny"), plan, tmp_path / "report.html")
    with opened(browser, tmp_path / "report.html") as page:
        assert page.inner_text(".verdict") == "feasible"
        assert ("arrival" in drawn(page)) == bool(plan.schedules)
        assert page.locator("#history").count() == 0


def test_a_held_train_is_listed_and_shown_with_its_hold(browser, tmp_path):
    day = Day(max_hold=300).arrive("a", "08:02").depart("a", "08:30")
    day.arrivals["in-a"] = replace(day.arrivals["in-a"], time=8 * HOUR)
    write_report(day.instance, day.plan, tmp_path / "report.html")
    with opened(browser, tmp_path / "report.html") as page:
        expect(page.locator("#summary")).to_contain_text("trains held")
        page.click("#deviations tbody td")
        expect(page.locator("#details")).to_contain_text("arrival in-a, held 00:02:00")
