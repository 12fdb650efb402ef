"""How large a request may be."""

from collections.abc import Callable
from typing import Any, TypeVar

from flask import abort, current_app, request
from werkzeug.routing import IntegerConverter, Map

DEFAULT_BODY_LIMIT = 64 * 1024
LARGEST_BODY_LIMIT = 16 * 1024 * 1024
QUERY_LIMIT = 8 * 1024
LARGEST_NUMBER = 2**31 - 1

View = TypeVar("View", bound=Callable[..., Any])


def body_limit(size: int) -> Callable[[View], View]:
    """Let a view take a body of `size` bytes in place of the default."""
    if size > LARGEST_BODY_LIMIT:
        raise ValueError(f"The server takes no body over {LARGEST_BODY_LIMIT} bytes.")

    def mark(view: View) -> View:
        vars(view)["body_limit"] = size
        return view

    return mark


def check_limits() -> None:
    if len(request.query_string) > QUERY_LIMIT:
        abort(414)
    if request.method in ("GET", "HEAD", "OPTIONS") or request.endpoint is None:
        return
    limit = getattr(current_app.view_functions[request.endpoint], "body_limit", DEFAULT_BODY_LIMIT)
    request.max_content_length = request.max_form_memory_size = limit
    if (request.content_length or 0) > limit:
        abort(413)


class StorableInteger(IntegerConverter):
    """`<int:...>` in a route matches only what a database column can hold."""

    regex = r"[0-9]{1,19}"

    def __init__(self, url_map: Map, min: int | None = None, max: int = LARGEST_NUMBER) -> None:
        super().__init__(url_map, min=min, max=max)
