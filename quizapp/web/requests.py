"""Limits and cleaning that every request passes through before a view sees it."""

import json
import re
from collections.abc import Callable
from functools import lru_cache
from io import BytesIO
from typing import Any, NoReturn, TypeVar

from flask import Request, abort
from flask.json.provider import DefaultJSONProvider
from werkzeug.datastructures import ImmutableMultiDict
from werkzeug.routing import IntegerConverter, Map
from werkzeug.sansio.http import parse_cookie
from werkzeug.utils import cached_property

from quizapp.web.context import this_app, this_request
from quizapp.web.csrf import check_csrf

DEFAULT_BODY_LIMIT = 64 * 1024
LARGEST_BODY_LIMIT = 16 * 1024 * 1024
QUERY_LIMIT = 8 * 1024
LARGEST_NUMBER = 2**31 - 1

# PostgreSQL refuses NUL, XML refuses the other controls, and UTF-8 has no lone surrogates.
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_URLENCODED = "application/x-www-form-urlencoded"
_SMALL_FORM = 1024
_PLAIN_FIELDS = re.compile(rb"[\w=&.-]*")
_NO_FILES: ImmutableMultiDict[str, Any] = ImmutableMultiDict()
View = TypeVar("View", bound=Callable[..., Any])


def body_limit(size: int) -> Callable[[View], View]:
    """Let a view take a body of `size` bytes in place of the default."""
    if size > LARGEST_BODY_LIMIT:
        raise ValueError(f"The server takes no body over {LARGEST_BODY_LIMIT} bytes.")

    def mark(view: View) -> View:
        vars(view)["body_limit"] = size
        return view

    return mark


def check_request() -> None:
    request = this_request()
    if _UNSTORABLE.search(request.path):
        abort(404)
    if len(request.query_string) > QUERY_LIMIT:
        abort(414)
    if request.method in ("GET", "HEAD", "OPTIONS") or request.endpoint is None:
        return
    limit = getattr(this_app().view_functions[request.endpoint], "body_limit", DEFAULT_BODY_LIMIT)
    request.max_content_length = request.max_form_memory_size = limit
    if (request.content_length or 0) > limit:
        abort(413)
    check_csrf()


def _cleaned(value: Any) -> Any:
    if isinstance(value, str):
        return _UNSTORABLE.sub("", value)
    if isinstance(value, list):
        return [_cleaned(item) for item in value]
    if isinstance(value, dict):
        return {_cleaned(key): _cleaned(item) for key, item in value.items()}
    return value


class _CleanFields(ImmutableMultiDict[str, Any]):
    def __init__(self, fields: Any = None) -> None:
        if fields is not None and not hasattr(fields, "items"):
            fields = [(_cleaned(name), _cleaned(value)) for name, value in fields]
        super().__init__(fields)

    def get(self, key: str, default: Any = None, type: Any = None) -> Any:  # type: ignore[override]
        # Werkzeug would raise an error for a missing field, only to catch it.
        return super().get(key, default, type) if key in self else default


class CleanRequest(Request):
    parameter_storage_class = _CleanFields

    @cached_property
    def cookies(self) -> ImmutableMultiDict[str, str]:
        return _cookies(self.environ.get("HTTP_COOKIE", ""))

    @cached_property
    def blueprints(self) -> list[str]:
        return super().blueprints

    def close(self) -> None:
        if vars(self).get("files"):
            super().close()

    def _load_form_data(self) -> None:
        """A button's form is a few plain words, and is read without Werkzeug's layers of streams."""
        environ, known = self.environ, vars(self)
        # The server sets this flag once it has the whole body, so one read gets it all.
        whole = environ.get("wsgi.input_terminated") and "stream" not in known
        if (
            whole
            and environ.get("CONTENT_TYPE") == _URLENCODED
            and 0 < (self.content_length or 0) <= _SMALL_FORM
        ):
            body = environ["wsgi.input"].read(self.content_length)
            if _PLAIN_FIELDS.fullmatch(body):
                fields = [field.partition("=")[::2] for field in body.decode().split("&") if field]
                known.update(stream=BytesIO(), form=_CleanFields(fields), files=_NO_FILES)
                return
            environ["wsgi.input"] = BytesIO(body)
        super()._load_form_data()


@lru_cache(maxsize=256)
def _cookies(header: str) -> ImmutableMultiDict[str, str]:
    """A browser sends the same ones with request after request."""
    return ImmutableMultiDict(parse_cookie(header))


class CleanJson(DefaultJSONProvider):
    ensure_ascii = False
    sort_keys = False

    def loads(self, s: str | bytes, **kwargs: Any) -> Any:
        try:
            return _cleaned(json.loads(s, parse_constant=_refuse, parse_float=_finite, **kwargs))
        except RecursionError:
            raise ValueError("The JSON is nested too deeply.") from None


def _refuse(text: str) -> NoReturn:
    raise ValueError(f"{text} is not a number.")


def _finite(text: str) -> float:
    number = float(text)
    return number if abs(number) < float("inf") else _refuse(text)


class StorableInteger(IntegerConverter):
    """`<int:...>` in a route matches only what a database column can hold."""

    regex = r"[0-9]{1,19}"

    def __init__(self, url_map: Map, min: int | None = None, max: int = LARGEST_NUMBER) -> None:
        super().__init__(url_map, min=min, max=max)
