"""Whole numbers from forms and addresses."""

import re

_STORABLE = re.compile(r"-?[0-9]{1,18}")


def whole_number(text: str | None) -> int | None:
    """None for anything else, and for a number too large for the database."""
    return int(text) if text and _STORABLE.fullmatch(text) else None
