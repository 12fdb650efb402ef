"""Headers and compression for everything that we send."""

import zlib

from flask import Response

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


def finish_response(response: Response) -> Response:
    headers = response.headers
    own = set(headers.keys())
    for name, value in _HEADERS:
        if name not in own:
            headers.add(name, value)
    if site().settings.https:
        headers.add("Strict-Transport-Security", "max-age=31536000")
    if "Content-Encoding" not in own and response.is_sequence and not response.direct_passthrough:
        _compress(response)
    return response


def accepts_gzip() -> bool:
    request = this_request()
    offered = request.environ.get("HTTP_ACCEPT_ENCODING", "")
    return "gzip" in offered and ("q=" not in offered or request.accept_encodings["gzip"] > 0)


def gzipped(body: bytes, level: int) -> bytes:
    return zlib.compress(body, level, wbits=31)


def _compress(response: Response) -> None:
    if accepts_gzip() and (response.content_type or "").startswith(("text/html", "application/json")):
        body = response.get_data()
        if len(body) >= _WORTH_COMPRESSING:
            response.set_data(gzipped(body, level=1))
            response.headers.add("Content-Encoding", "gzip")
            response.headers.add("Vary", "Accept-Encoding")
