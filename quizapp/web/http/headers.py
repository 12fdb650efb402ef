"""Headers and compression for everything that we send."""

import gzip

from flask import Response, request

from quizapp.web.context import site

CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
    "connect-src 'self'; manifest-src 'self'; worker-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": CONTENT_SECURITY_POLICY,
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    # Lab computers are shared: Back must not show the last person's pages.
    "Cache-Control": "no-store",
}
_WORTH_COMPRESSING = 600
_COMPRESSED_TYPES = ("text/html", "application/json")


def finish_response(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    if site().settings.https:
        response.headers["Strict-Transport-Security"] = "max-age=31536000"
    if response.mimetype in _COMPRESSED_TYPES and not response.content_encoding:
        _compress(response)
    return response


def accepts_gzip() -> bool:
    return request.accept_encodings["gzip"] > 0


def gzipped(body: bytes, level: int) -> bytes:
    return gzip.compress(body, level, mtime=0)


def _compress(response: Response) -> None:
    if not response.is_sequence or response.direct_passthrough:
        return
    body = response.get_data()
    if len(body) >= _WORTH_COMPRESSING and accepts_gzip():
        response.set_data(gzipped(body, level=1))
        response.content_encoding = "gzip"
        response.vary.add("Accept-Encoding")
