"""The code that lets a pupil into a class."""

import re
import secrets
import unicodedata

# No 0, 1, I, L or O, which are misread from a board, and no vowels, so that it spells nothing.
_SYMBOLS = "23456789BCDFGHJKMNPQRSTVWXZ"
LENGTH = 9


def new_code() -> str:
    return "".join(secrets.choice(_SYMBOLS) for _ in range(LENGTH))


def as_code(typed: str) -> str:
    """Capitals, spaces and dashes do not matter."""
    return re.sub("[^A-Z0-9]", "", unicodedata.normalize("NFKC", typed[: 10 * LENGTH]).upper())


def spaced(code: str) -> str:
    return "-".join(code[start : start + 3] for start in range(0, len(code), 3))
