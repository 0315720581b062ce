"""The editor and a hand on its page, for the tests and the benchmark."""

import subprocess
import sys
from contextlib import contextmanager
from dataclasses import replace

from gare.periodic.model import Location
from tests.periodic.lines import make_line

ODD = "</script><b>x"
LINE = replace(make_line([2, 2, 2], [600, 600]), locations=tuple(Location(name, 2) for name in ("A", ODD, "C")))
LAPTOP = {"width": 1366, "height": 768}

_POINT = """([train, k]) => {
  const line = [...document.querySelectorAll("polyline.grip")].find((line) => line.dataset.train === train);
  const [from, to] = [2 * k + 1, 2 * k + 2].map((n) => line.points.getItem(n).matrixTransform(line.getScreenCTM()));
  return [(from.x + to.x) / 2, (from.y + to.y) / 2];
}"""


@contextmanager
def command(line, timetable, *options, **popen):
    """`gare periodic edit` as a user starts it, and the address that it prints."""
    words = [sys.executable, "-m", "gare", "periodic", "edit", *map(str, (line, timetable, *options))]
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(words, text=True, **streams | popen) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.kill()


@contextmanager
def opened(browser, address, viewport=LAPTOP):
    """The page, once it is drawn. It must log nothing and ask nobody but the editor."""
    page = browser.new_page(viewport=viewport)
    complaints, requests = [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("request", lambda request: requests.append(request.url))
    try:
        page.goto(address)
        page.wait_for_selector("body.ready")
        yield page
    finally:
        page.close()
    assert complaints == []
    assert all(request.startswith((address, "blob:")) for request in requests)


def point_on(page, train, section=0):
    """The middle of the train's line on a section, counted along its run."""
    return page.evaluate(_POINT, [train, section])


def hold(page, point, pixels):
    """A drag, all but the drop."""
    x, y = point
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + pixels, y, steps=3)


def drag(page, point, pixels):
    hold(page, point, pixels)
    page.mouse.up()
