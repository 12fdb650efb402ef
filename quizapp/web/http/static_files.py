"""Static files, compressed once and cached by browsers for as long as their content stays the same."""

import hashlib
import mimetypes
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask, Response, abort, request

from quizapp.web.http.headers import accepts_gzip, gzipped
from quizapp.web.http.queueing import own_queue

FOLDER = Path(__file__).parents[1] / "static"
_MOST_KEPT = 500
# Sent as one file each: a browser would open a connection for every part, and a hall would open thousands.
_JOINED = {
    "base.css": ("site.css", "parts.css", "question.css", "older.css"),
    "base.js": (
        "older.js",
        "site.js",
        "outbox.js",
        "outbox-pages.js",
        "outbox-forms.js",
        "sitting-queue.js",
        "outbox-leftovers.js",
        "bookmarks.js",
    ),
    "secure.js": ("kept-store.js", "kept-paper.js", "installing.js"),
    "offline.js": ("kept-store.js", "offline-page.js"),
    "round.js": ("stopwatch.js", "practice.js"),
    "exam.js": (
        "sitting-clock.js",
        "sitting-paper.js",
        "sitting-below.js",
        "sitting-taps.js",
        "sitting-saving.js",
        "sitting-ending.js",
        "sitting.js",
    ),
}
# Windows takes these from its registry, which is often wrong about scripts.
_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".webmanifest": "application/manifest+json",
    ".woff2": "font/woff2",
}


@dataclass(frozen=True)
class _StaticFile:
    body: bytes
    compressed: bytes | None
    mimetype: str
    version: str


def serve_static_files(app: Flask) -> None:
    app.add_url_rule("/static/<path:filename>", "static", _send)
    app.url_defaults(_add_version)
    app.wsgi_app = _repeating(app.wsgi_app)  # type: ignore[method-assign, assignment]


def _repeating(app: WSGIApplication) -> WSGIApplication:
    """Most of a hall's requests are for the same few files, so the app's replies to them are kept whole."""
    replies: dict[tuple[str, ...], tuple[list[tuple[str, str]], bytes]] = {}

    def reply(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        is_file = environ["PATH_INFO"].startswith("/static/") and environ["REQUEST_METHOD"] == "GET"
        if not is_file or any(name.startswith("HTTP_IF_") for name in environ):
            return app(environ, start_response)
        asked = tuple(environ.get(name, "") for name in ("PATH_INFO", "QUERY_STRING", "HTTP_ACCEPT_ENCODING"))
        status, kept = "200 OK", replies.get(asked)
        if kept is None:
            made = Response.from_app(app, environ, buffered=True)
            status, kept = made.status, ([each for each in made.headers if each[0] != "Date"], made.data)
            if made.status_code == 200 and len(replies) < _MOST_KEPT:
                replies[asked] = kept
        start_response(status, list(kept[0]))
        return [kept[1]]

    return reply


@cache
def _names() -> frozenset[str]:
    files = (file.relative_to(FOLDER).as_posix() for file in FOLDER.rglob("*") if file.is_file())
    return frozenset((*files, *_JOINED))


@cache
def _load(name: str) -> _StaticFile:
    body = b"\n".join((FOLDER / part).read_bytes() for part in _JOINED.get(name, [name]))
    compressed = gzipped(body, level=9)
    return _StaticFile(
        body,
        compressed if len(compressed) < 0.9 * len(body) else None,
        _TYPES.get(Path(name).suffix) or mimetypes.guess_type(name)[0] or "application/octet-stream",
        hashlib.sha256(body).hexdigest()[:10],
    )


def _add_version(endpoint: str, values: dict[str, Any]) -> None:
    if endpoint == "static" and values.get("filename") in _names():
        values.setdefault("v", _load(values["filename"]).version)


@own_queue("static files", threads=2, eager=True)
def _send(filename: str) -> Response:
    if filename not in _names():
        abort(404)
    file = _load(filename)
    if file.compressed and accepts_gzip():
        response = Response(file.compressed, mimetype=file.mimetype, headers={"Content-Encoding": "gzip"})
    else:
        response = Response(file.body, mimetype=file.mimetype)
    if request.args.get("v") == file.version:
        caching = "public, max-age=31536000, immutable"
    else:
        # Named from inside a stylesheet or script. An old font is harmless; an old script is not.
        caching = "public, max-age=604800" if file.mimetype.startswith("font/") else "no-cache"
    response.headers["Cache-Control"] = caching
    response.headers["Vary"] = "Accept-Encoding"
    if filename == "worker.js":
        response.headers["Service-Worker-Allowed"] = "/"
    response.set_etag(file.version, weak=True)
    response.make_conditional(request)
    return response
