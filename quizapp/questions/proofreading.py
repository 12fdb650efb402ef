"""Slips that make a sound file ask absurd questions. Such files must still load, so only the check fails."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from quizapp.maths.units import UNITS
from quizapp.questions.content_files import read_toml
from quizapp.questions.question import Question

_STRING_OR_COMMENT = re.compile(
    r'''"""(?:\\.|[^\\])*?"""|\'\'\'.*?\'\'\'|"(?:\\.|[^"\\])*"|'[^']*'|#[^\n]*''', re.DOTALL
)
_INNERMOST_LIST = re.compile(r"\[([^\[\]]*)\]")
_TIGHT_NUMBERS = re.compile(r"(?<![\w.])\d+(?:,\d+)+")
_GROUPED = re.compile(r"[1-9]\d?(,\d\d)*,\d{3}|[1-9]\d{0,2}(,\d{3})+")
# With no spaces to go by, 12,500,15,600 still shows its rhythm. 100,200,500 and 50,100 have none.
_ALL_GROUPED = re.compile(r"(?:[1-9]\d?(?:,\d\d)?,\d{3},){2,}")
_AMOUNT = r"\d[\d,.]*[½⅓⅔¼¾]?|[½⅓⅔¼¾]"
_RUPEES = r"rs\.?|re\.|inr|₹|रु\.?"
# After a quantity these begin something else: "₹50 rupee coins", "in 10 seconds second place is lost".
_NOT_A_UNIT = r"(?!-|\s(?:coins?|notes?|hand)\b)"
_OTHER_WORDS = frozenset({"re", "second", "lit", "mon", "pc", "percentage"})
_SPELT_OUT = {"percent": "per cent", "speed": "km/h|km/hr|m/s|m/sec|km|kilometres|metres|per hour|per second"}


def grouped_numbers(path: Path, text: str | None = None) -> list[str]:
    """A fault for each list in which a number such as 12,500 is read as two."""
    return [
        f"{path}: line {line}: “{number}” in a list is read as separate numbers, "
        f"{number.replace(',', ' and ')}. Write {number.replace(',', '')}, "
        "or put a space after each comma if they are separate"
        for line, number in _grouped_in(read_toml(path)[1] if text is None else text, 1)
    ]


def _grouped_in(text: str, first_line: int) -> Iterator[tuple[int, str]]:
    def line_at(place: int) -> int:
        return first_line + text.count("\n", 0, place)

    bare = _STRING_OR_COMMENT.sub(lambda it: (" " if it[0][0] == "#" else "x") * len(it[0]), text)
    for found in _INNERMOST_LIST.finditer(bare):
        if number := _grouped_among(found[1]):
            yield line_at(bare.index(number, found.start())), number
    for string in _STRING_OR_COMMENT.finditer(text):
        # An expression may hold a list. A wording has gaps, and its commas are for the reader.
        if string[0][0] != "#" and "{{" not in string[0]:
            for found in _INNERMOST_LIST.finditer(string[0]):
                if number := _grouped_among(found[1]):
                    yield line_at(string.start()), number


def _grouped_among(entries: str) -> str | None:
    runs: list[str] = _TIGHT_NUMBERS.findall(entries)
    if not runs:
        return None
    if re.search(r",\s+\S", entries):
        return runs[0] if all(map(_GROUPED.fullmatch, runs)) else None
    first = _GROUPED.match(runs[0])
    return first[0] if first and _ALL_GROUPED.fullmatch(runs[0] + ",") else None


@cache
def _doubled() -> re.Pattern[str]:
    """A quantity as we print it, with a word for the same kind of unit before or after it."""
    forms = []
    for unit in UNITS.values():
        names = {
            name
            for other in UNITS.values()
            if other.dimension == unit.dimension
            for name in other.names.split()
        }
        words = [re.escape(name) for name in names - _OTHER_WORDS if len(name) > 1 or not name.isalpha()]
        endings = [re.escape(ending) for ending in (unit.suffix, unit.singular) if ending]
        words += [ending.removeprefix("\\ ") for ending in endings] + _SPELT_OUT.get(
            unit.dimension, ""
        ).split("|")
        again = "|".join(sorted(filter(None, set(words)), key=lambda word: (-len(word), word)))
        if unit.prefix:
            forms.append(rf"(?<!\w)(?:{_RUPEES})\s?{unit.prefix}(?:{_AMOUNT})")
        if unit.prefix or endings:
            printed = f"{unit.prefix}(?:{_AMOUNT})(?<![,.])(?:{'|'.join(endings)})"
            forms.append(rf"{printed}(?:[\s-]|(?=%))(?:{again})(?!\w|\.?\s?\d){_NOT_A_UNIT}")
            if unit.directions:
                forms += [rf"{printed} {way} {way}\b" for way in unit.directions[:2]]
    # Most places in a text start no quantity, and are passed over without trying each unit there.
    starts = [_AMOUNT, _RUPEES, *sorted({unit.prefix for unit in UNITS.values() if unit.prefix})]
    return re.compile(f"(?={'|'.join(starts)})(?:{'|'.join(forms)})", re.IGNORECASE)


def doubled_in(texts: list[str | None]) -> list[str]:
    return [found[0].rstrip(",.") for text in filter(None, texts) for found in _doubled().finditer(text)]


def doubled_units(question: Question) -> dict[str, list[str]]:
    """What each part of a question prints with its unit twice, such as "Rs. ₹18,400"."""
    parts: dict[str, list[str | None]] = {
        "ask": [question.text],
        "steps": [step.say for step in question.steps],
        "shortcut": [step.say for step in question.shortcut],
        "choices": [text for option in question.options for text in (option.text, option.sentence)],
        "mistakes": [trap.sentence for trap in question.traps],
    }
    return {field: found for field, texts in parts.items() if (found := doubled_in(texts))}


def doubled_fault(place: str, found: list[str]) -> str:
    quoted = ", ".join(f"“{each}”" for each in dict.fromkeys(found))
    return f"{place}: a unit is printed twice: {quoted}. A gap prints its own, so take out the other"
