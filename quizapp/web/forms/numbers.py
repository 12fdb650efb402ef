"""Whole numbers from forms and addresses."""

import re

from flask import request

_STORABLE = re.compile(r"-?[0-9]{1,18}")
_LAST_PAGE = 100_000


def whole_number(text: str | None) -> int | None:
    """None for anything else, and for a number too large for the database."""
    return int(text) if text and _STORABLE.fullmatch(text) else None


def whole_between(typed: str, least: int, most: int) -> int | None:
    """For a box that someone types in, where the digits of any script will do."""
    text = typed.strip()
    return int(text) if text.isdecimal() and len(text) < 10 and least <= int(text) <= most else None


def page_number() -> int:
    return min(max(whole_number(request.args.get("page")) or 1, 1), _LAST_PAGE)


def seconds_on_screen() -> float | None:
    """For how long the page was in view, by its own script. None with scripts off."""
    milliseconds = whole_number(request.form.get("spent_ms"))
    return milliseconds / 1000 if milliseconds and milliseconds > 0 else None
