"""Which way an answer in plain rupees or per cent is measured, and so what "4% loss" means as a reply."""

import re
from typing import Literal

from quizapp.maths.units import UNITS
from quizapp.maths.vocabulary import DOWN, UP

# up: "4% loss" is −4. down: the question asks for a fall, so it is 4. both: it could be either.
Direction = Literal["up", "down", "both"]

_REQUEST = re.compile(r"\b(?:find|what|how|calculate)\b(?:[^.?\n]|\.(?=\d))*")
_FALL = re.compile(rf"\b(?:{DOWN}|discount)\b")
_RISE = re.compile(rf"\b(?:{UP})\b")


def takes_direction(unit: str) -> bool:
    """A signed unit has its direction in its value, and the other units are never typed with one."""
    return unit in UNITS and not UNITS[unit].signed and UNITS[unit].dimension in ("money", "percent")


def direction_in(text: str, unit: str) -> Direction:
    """Read from the last request in English text, for a template or an old row that does not state it."""
    if not takes_direction(unit):
        return "up"
    text = text.casefold()
    asked = (_REQUEST.findall(text) or [text])[-1]
    if not _FALL.search(asked):
        return "up"
    return "both" if _RISE.search(asked) else "down"
