"""Serving the page to this machine's browser, and to nothing else."""

import os
import secrets
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import PurePath

import flask
import orjson
from werkzeug.serving import WSGIRequestHandler, make_server

from gare.errors import InputError
from gare.io.text import printable
from gare.periodic.editor.actions import Actions, Notice, PageRequest
from gare.periodic.editor.draft import EditedTimetable
from gare.periodic.editor.view import view

HOST = "127.0.0.1"

_MAX_REQUEST_BYTES = 2**16
_POLL = 0.05  # seconds in which the server notices that it is to stop
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Editor:
    """The web application. The token is the first part of every path, so the page's relative addresses carry it."""

    def __init__(self, draft: EditedTimetable, port: int) -> None:
        self.draft, self.actions = draft, Actions(draft)
        self.host, self.token = f"{HOST}:{port}".removesuffix(":80"), secrets.token_urlsafe(24)
        self.busy = threading.Lock()
        self._assets = {
            file.name: (file.read_bytes(), _TYPES[suffix])
            for file in files("gare.periodic.editor.assets").iterdir()
            if (suffix := PurePath(file.name).suffix) in _TYPES
        }
        app = self.app = flask.Flask(__name__, static_folder=None)
        app.config["MAX_CONTENT_LENGTH"] = _MAX_REQUEST_BYTES
        app.before_request(self._guard)
        app.after_request(_with_headers)
        app.get(f"/{self.token}/", defaults={"name": "page.html"}, endpoint="page")(self._asset)
        app.get(f"/{self.token}/<name>")(self._asset)
        app.get(f"/{self.token}/draft")(self._show)
        app.post(f"/{self.token}/stop")(self._stop)
        app.post(f"/{self.token}/<any({', '.join(Actions.NAMES)}):action>")(self._act)

    def _guard(self) -> None:
        """The host is tested against DNS rebinding, and the origin against other sites' pages."""
        request, origin = flask.request, f"http://{self.host}"
        token = request.path.removeprefix("/").partition("/")[0]
        if (
            request.headers.get("Host") != self.host
            or request.headers.get("Origin", origin) != origin
            or not secrets.compare_digest(token.encode(), self.token.encode())
        ):
            flask.abort(403, "Open the whole address that gare periodic edit has printed.")

    def _asset(self, name: str) -> flask.Response:
        content, kind = self._assets.get(name) or flask.abort(404)
        return flask.Response(content, mimetype=kind)

    def _show(self) -> flask.Response:
        with self.busy:
            changed = Notice("The file has changed on disk.", "changed-on-disk")
            return self._answer(changed if self.draft.changed_on_disk() else Notice())

    def _stop(self) -> tuple[str, int]:
        self.actions.mending.stop()
        return "", 204

    def _act(self, action: str) -> flask.Response:
        """A refusal is an answer like any other: the page shows it."""
        if not isinstance(fields := flask.request.get_json(), dict):
            flask.abort(400, "The request is not a JSON object.")
        with self.busy:
            try:
                if fields.get("revision") != self.draft.revision:
                    raise InputError("the timetable was changed in another tab, and is now shown as it is there")
                notice = getattr(self.actions, action)(PageRequest(fields))
            except InputError as error:
                first, *others = (printable(str(fault)) for fault in error.faults)
                notice = Notice(f"Not done: {first}.", "refused", tuple(others))
            return self._answer(notice)

    def _answer(self, notice: Notice) -> flask.Response:
        answer = orjson.dumps({"draft": view(self.draft), "notice": notice._asdict()})
        return flask.Response(answer, mimetype="application/json")


def _with_headers(response: flask.Response) -> flask.Response:
    response.headers.update(_HEADERS)
    return response


class _QuietHandler(WSGIRequestHandler):
    def log(self, type: str, message: str, *args: object) -> None:
        """A log of requests would only repeat the token."""


@contextmanager
def serving(draft: EditedTimetable, port: int = 0) -> Iterator[str]:
    """Serve the draft for as long as the block lasts, and give the page's address. Port 0 is any free one."""
    try:
        listener = socket.create_server((HOST, port))  # werkzeug would print its own advice and exit
    except OSError as error:
        raise InputError(f"port {port} cannot be used: {os.strerror(error.errno or 0)}; choose another") from None
    with listener:
        editor = Editor(draft, port := listener.getsockname()[1])
        server = make_server(HOST, port, editor.app, threaded=True, request_handler=_QuietHandler, fd=listener.fileno())
    threading.Thread(target=server.serve_forever, args=[_POLL], daemon=True).start()
    try:
        yield f"http://{editor.host}/{editor.token}/"
    finally:
        server.shutdown()
        while not editor.busy.acquire(timeout=_POLL):  # a save is finished, and nothing begins after it
            editor.actions.mending.stop()
