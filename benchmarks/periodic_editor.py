"""How fast `gare periodic edit` is in Chromium, with 75 trains each way on the invented line's 40 locations.

Example: python benchmarks/periodic_editor.py --screenshot docs/periodic-editor.png
"""

import argparse
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))  # for the tests' helpers

from gare import periodic
from tests.periodic.editing import command, drag, hold, opened, point_on
from tests.periodic.lines import INVENTED
from tests.report.browser import chromium

OPENINGS, DROPS, MENDS = 3, 10, 3

# Milliseconds from the next release of the pointer until the frame with the verdict has been painted.
TIMER = """() => {
  window.timed = new Promise((done) => addEventListener("pointerup", ({ timeStamp }) => {
    const painted = () => requestAnimationFrame(() => setTimeout(() => done(performance.now() - timeStamp)));
    new MutationObserver((_, observer) => (observer.disconnect(), painted()))
      .observe(document.getElementById("verdict"), { childList: true });
  }, { once: true, capture: true }));
}"""


def timed(page, release) -> float:
    page.evaluate(TIMER)
    release()
    return page.evaluate("timed")


def measure(browser, path: Path) -> dict[str, list[float]]:
    times = defaultdict(list)
    for _ in range(OPENINGS):
        began = time.perf_counter()
        with command(INVENTED, path, "--no-browser") as (_, address):
            times["the command prints its address"].append(1000 * (time.perf_counter() - began))
            with opened(browser, address) as page:
                painted = (
                    "new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))"
                )
                times["the page opens"].append(page.evaluate(painted))
    with command(INVENTED, path, "--no-browser") as (_, address), opened(browser, address) as page:
        for scope, name in (("train", "one train"), ("series", "75 trains")):
            page.select_option("#scope", scope)
            for turn in range(DROPS):
                hold(page, point_on(page, "D2", 2), 20 + 3 * turn)
                times[f"from dropping {name} to the verdict"].append(timed(page, page.mouse.up))
                assert "conflict" in page.inner_text("#verdict")
                if scope == "series" and turn < MENDS:
                    timed(page, lambda: page.click("#lock"))
                    times["Mend moves the 75 opposing trains"].append(timed(page, lambda: page.click("#mend")))
                    assert page.inner_text("#verdict") == "Valid"
                while page.is_enabled("#undo"):
                    timed(page, lambda: page.click("#undo"))
    return times


def photograph(browser, path: Path, picture: Path) -> None:
    with command(INVENTED, path, "--no-browser") as (_, address), opened(browser, address) as page:
        page.mouse.click(*point_on(page, "D2", 2))
        dot = page.locator('circle[data-location="13"]').bounding_box()
        timed(page, lambda: drag(page, (dot["x"] + dot["width"] / 2, dot["y"] + dot["height"] / 2), 18))
        page.screenshot(path=picture)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--screenshot", type=Path, help="also take the manual's picture")
    arguments = parser.parse_args()
    line = periodic.read_line(INVENTED)
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        path = Path(folder) / "timetable.csv"
        periodic.write_timetable(line, periodic.solve(periodic.make_problem(line, trains=75)).timetable, path)
        print("| step, in milliseconds | runs | median | longest |\n|---|---|---|---|")
        for name, times in measure(browser, path).items():
            print(f"| {name} | {len(times)} | {statistics.median(times):,.0f} | {max(times):,.0f} |")
        if arguments.screenshot:
            periodic.write_timetable(line, periodic.solve(periodic.make_problem(line, trains=10)).timetable, path)
            photograph(browser, path, arguments.screenshot)


if __name__ == "__main__":
    main()
