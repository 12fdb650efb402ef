"""Taking out of a request the characters that a database or a document cannot hold."""

import json
import re
from typing import Any, NoReturn

from flask import abort, request
from flask.json.provider import DefaultJSONProvider
from werkzeug.datastructures import ImmutableMultiDict, MultiDict

# PostgreSQL refuses NUL, XML refuses the other controls, and UTF-8 has no lone surrogates.
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def clean_fields() -> None:
    """Views read `request.args` and `request.form` as usual, and find them cleaned."""
    if _UNSTORABLE.search(request.path):
        abort(404)
    request.args = _cleaned_fields(request.args)
    if request.method == "POST" and request.endpoint:
        request.form = _cleaned_fields(request.form)


def _cleaned_fields(fields: MultiDict[str, str]) -> ImmutableMultiDict[str, str]:
    # A part of a multipart body may have no name.
    named = ((name, value) for name, value in fields.items(multi=True) if name)
    return ImmutableMultiDict([(_cleaned(name), _cleaned(value)) for name, value in named])


def _cleaned(value: Any) -> Any:
    if isinstance(value, str):
        return _UNSTORABLE.sub("", value)
    if isinstance(value, list):
        return [_cleaned(item) for item in value]
    if isinstance(value, dict):
        return {_cleaned(key): _cleaned(item) for key, item in value.items()}
    return value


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
