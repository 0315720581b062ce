"""The terminal's side of `gare periodic edit`."""

import gc
import math
import signal
import sys
import threading
import time
import webbrowser
from collections.abc import Callable

from gare.cli.common import warn
from gare.periodic.editor.draft import EditedTimetable
from gare.periodic.editor.server import serving
from gare.runtime.deadline import Deadline

_POLL = 0.1  # seconds between looks for a signal
_CONFIRMING = 5  # seconds in which a second Ctrl-C gives up unsaved changes


def run_editor(draft: EditedTimetable, port: int, browser: bool) -> None:
    """Serve the page until a signal comes."""
    gc.freeze()  # or the collector would pass over every imported module in the middle of a verdict
    until = Deadline(math.inf)
    with until.stopped_by_signals(), serving(draft, port) as address:
        if sys.stdin and sys.stdin.isatty():
            signal.signal(signal.SIGINT, _asking_twice(draft, until))
        print(address, flush=True)
        print(f"Editing {draft.path}. Ctrl-C ends the editor.", file=sys.stderr)
        if browser:  # in a thread, because some browsers return only when they are closed
            threading.Thread(target=_open, args=[address], daemon=True).start()
        while not until.stopped:
            time.sleep(_POLL)
    if draft.unsaved:
        warn(f"the last changes were not saved to {draft.path}")


def _asking_twice(draft: EditedTimetable, until: Deadline) -> Callable[..., None]:
    """At a terminal, one Ctrl-C does not throw unsaved work away."""
    asked = Deadline(0)

    def on_ctrl_c(*_: object) -> None:
        nonlocal asked
        if draft.unsaved and asked.expired():
            asked = Deadline(_CONFIRMING)
            warn("there are unsaved changes: save them in the page, or press Ctrl-C again to give them up")
        else:
            until.stop()

    return on_ctrl_c


def _open(address: str) -> None:
    if not webbrowser.open(address):
        warn("no browser could be started; open the address above in one")
