"""Static files, compressed once and cached by browsers for as long as their content stays the same."""

import hashlib
import mimetypes
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, request

from quizapp.web.responses import accepts_gzip, gzipped

FOLDER = Path(__file__).parent / "static"
# Windows takes these from its registry, which is often wrong about scripts.
_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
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


@cache
def _names() -> frozenset[str]:
    return frozenset(file.relative_to(FOLDER).as_posix() for file in FOLDER.rglob("*") if file.is_file())


@cache
def _load(name: str) -> _StaticFile:
    file = FOLDER / name
    body = file.read_bytes()
    compressed = gzipped(body, level=9)
    return _StaticFile(
        body,
        compressed if len(compressed) < 0.9 * len(body) else None,
        _TYPES.get(file.suffix) or mimetypes.guess_type(name)[0] or "application/octet-stream",
        hashlib.sha256(body).hexdigest()[:10],
    )


def _add_version(endpoint: str, values: dict[str, Any]) -> None:
    if endpoint == "static" and values.get("filename") in _names():
        values.setdefault("v", _load(values["filename"]).version)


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
    response.set_etag(file.version, weak=True)
    response.make_conditional(request)
    return response
