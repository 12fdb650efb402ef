"""Headers and compression for everything that we send."""

import re
import zlib
from collections.abc import Iterable
from typing import Self
from wsgiref.types import WSGIEnvironment

from flask import Response
from werkzeug.datastructures import Headers

from quizapp.web.context import site, this_request

CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
    "connect-src 'self'; manifest-src 'self'; worker-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'"
)
_HEADERS = (
    ("Content-Security-Policy", CONTENT_SECURITY_POLICY),
    ("X-Content-Type-Options", "nosniff"),
    ("X-Frame-Options", "DENY"),
    ("Referrer-Policy", "same-origin"),
    # Lab computers are shared: Back must not show the last person's pages.
    ("Cache-Control", "no-store"),
)
_WORTH_COMPRESSING = 600
_SMALL_PAGE = 16 * 1024
_COMPRESSED_TYPES = ("text/html", "application/json")
_NEEDS_NO_QUOTING = re.compile("[a-z0-9/]*")
_HTML = "text/html; charset=utf-8"
# No browser shows the page that goes with a redirect, so one will do for all.
_REDIRECTING = b"<!doctype html><title>Redirecting</title>"


class PlainResponse(Response):
    """Nearly every reply is whole and needs nothing more done to it, which Werkzeug takes long to find."""

    @classmethod
    def page(cls, html: str) -> Self:
        return cls._whole(html.encode(), 200, "200 OK")

    @classmethod
    def redirect(cls, location: str, code: int) -> Self:
        if code == 303 and _NEEDS_NO_QUOTING.fullmatch(location):
            return cls._whole(_REDIRECTING, 303, "303 SEE OTHER", ("Location", location))
        return cls(_REDIRECTING, code, [("Location", location)], content_type=_HTML)

    @classmethod
    def _whole(cls, body: bytes, code: int, status: str, *headers: tuple[str, str]) -> Self:
        """What the constructor makes, for values that need none of its checks."""
        made = cls.__new__(cls)
        made.headers = Headers()
        made.headers._list += [*headers, ("Content-Type", _HTML), ("Content-Length", str(len(body)))]
        made._status, made._status_code, made.response = status, code, [body]
        made.direct_passthrough, made._on_close = False, []
        return made

    def get_wsgi_response(
        self, environ: WSGIEnvironment
    ) -> tuple[Iterable[bytes], str, list[tuple[str, str]]]:
        headers, body = self.headers._list[:], self.response
        named = dict(headers)
        if (
            type(body) is list
            and len(body) == 1
            and type(body[0]) is bytes
            and self._status_code in (200, 303)
            and environ["REQUEST_METHOD"] != "HEAD"
            and "Content-Length" in named
            and not self._on_close
            and _NEEDS_NO_QUOTING.fullmatch(named.get("Location", ""))
        ):
            return body, self._status, headers
        return super().get_wsgi_response(environ)


def finish_response(response: Response) -> Response:
    headers, here = response.headers, site()
    own = dict(headers._list)
    # Werkzeug would search each of these for a line break again.
    headers._list += [header for header in _HEADERS if header[0] not in own]
    if here.settings.https:
        headers.add("Strict-Transport-Security", "max-age=31536000")
    if own.get("Content-Type", "").startswith(_COMPRESSED_TYPES) and "Content-Encoding" not in own:
        here.database.turn.give_up()  # zlib needs no interpreter.
        _compress(response)
    return response


def accepts_gzip() -> bool:
    request = this_request()
    offered = request.environ.get("HTTP_ACCEPT_ENCODING", "")
    return "gzip" in offered and ("q=" not in offered or request.accept_encodings["gzip"] > 0)


def gzipped(body: bytes, level: int) -> bytes:
    if level > 1 or len(body) > _SMALL_PAGE:
        return zlib.compress(body, level, wbits=31)
    # Setting up zlib's full-size tables would take as long as compressing a small page does.
    packer = zlib.compressobj(level, wbits=16 + 13, memLevel=5)
    return packer.compress(body) + packer.flush()


def _compress(response: Response) -> None:
    if response.response == [_REDIRECTING] or not response.is_sequence or response.direct_passthrough:
        return
    body = response.get_data()
    if len(body) >= _WORTH_COMPRESSING and accepts_gzip():
        response.response = [body := gzipped(body, level=1)]
        response.headers._list = [
            *[header for header in response.headers._list if header[0] != "Content-Length"],
            ("Content-Length", str(len(body))),
            ("Content-Encoding", "gzip"),
            ("Vary", "Accept-Encoding"),
        ]
