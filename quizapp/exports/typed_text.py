"""The words that a teacher gives for a worksheet, made fit to print."""

import re
import unicodedata

from quizapp.errors import QuizError

LONGEST = {"title": 120, "school": 120, "instructions": 600, "name": 120, "roll": 40, "advice": 1500}
INSTRUCTION_LINES = 12

# What XML cannot hold and no font draws.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_LINE_END = re.compile("\r\n|[\r\v\f\x1c-\x1e\x85\u2028\u2029]")


class WorksheetError(QuizError):
    """The worksheet cannot be made as it was asked for."""


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("", _LINE_END.sub("\n", text).replace("\t", " "))


def tidy(owner: object, field: str) -> None:
    """Cleans that field of a frozen dataclass as it is made, or refuses it."""
    lines = [line.strip() for line in printable(getattr(owner, field)).strip().split("\n")]
    text = unicodedata.normalize("NFC", ("\n" if field in ("instructions", "advice") else " ").join(lines))
    if len(text) > LONGEST[field]:
        raise WorksheetError(f"Keep the {field} to {LONGEST[field]} characters. It has {len(text):,}.")
    if text.count("\n") >= INSTRUCTION_LINES:
        raise WorksheetError(f"Keep the {field} to {INSTRUCTION_LINES} lines.")
    object.__setattr__(owner, field, text)
