"""The key of a typed question, from what its teacher wrote."""

import re
from contextlib import suppress
from fractions import Fraction

from quizapp.errors import QuizError
from quizapp.maths.reading import read_fully
from quizapp.maths.typed_maths import set_maths
from quizapp.maths.units import UNITS, unit_named
from quizapp.questions.direction import direction_in
from quizapp.questions.question import Answer

_TIME_OF_DAY = re.compile(r"[0-9]{1,2}:[0-5][0-9]")
_ABOUT_TIME = re.compile(r"\b(?:time|clock|watch|when|hours?|minutes?)\b|समय|बजे", re.IGNORECASE)
_ABOUT_RATIO = re.compile(r"\bratio|अनुपात", re.IGNORECASE)


def answer_of(written: str, unit: str, question: str) -> Answer:
    """With no unit given, it is the one that the answer is written in."""
    written = " ".join(written.split())
    may_be_a_time = _TIME_OF_DAY.fullmatch(written) and _ABOUT_TIME.search(question)
    if may_be_a_time and not (unit or _ABOUT_RATIO.search(question)):
        raise QuizError(
            f"“{written}” could be a time or a ratio. For a time of day, give options. For a ratio, leave "
            "spaces, as in 3 : 10."
        )
    unit = unit or unit_written(written)
    reading = read_fully(written, unit)
    value, direction = reading.value, direction_in(question, unit)
    if reading.direction and not unit_named(unit).signed and isinstance(value, Fraction):
        # "20% less" is a fall of 20, which a student may type with the word or without it.
        value, direction = (-value, "down") if reading.direction < 0 else (value, "up")
    return Answer(value, unit, set_maths(written), direction=direction)


def unit_written(written: str) -> str:
    """ "₹500" is money, "12% loss" a profit or loss, "5 m" metres and not minutes, and "5 l" no lakhs."""
    said = written.casefold()
    if ":" in said:
        return "ratio"
    signed = (
        name for name, row in UNITS.items() if row.directions and any(w in said for w in row.directions[:2])
    )
    plain = [name for name in ("metres", *UNITS) if not UNITS[name].directions and name != "fraction"]
    ending = re.split(r"[\d)π]", said)[-1].strip(" .")
    larger = re.match(r"\d+ ?([a-z]+) \d", said)  # "2 hours 30 minutes" is in hours
    named = [name for name in plain if (larger[1] if larger else ending) in UNITS[name].names.split()]
    likely = (*signed, *named, "fraction" if "/" in said else "number", *plain)
    # A student's "2x" is read as two times. A teacher's is algebra.
    for name in dict.fromkeys(likely if ending != "x" else ()):
        with suppress(QuizError):
            reading = read_fully(written, name)
            fits = name in named or reading.measure in (None, 1)
            if fits and not ("%" in said and unit_named(name).dimension != "percent"):
                return name
    raise QuizError(
        f"“{written[:40]}” cannot be marked as a typed answer. Write a number with its unit, such as "
        "₹1,250, 12%, 3 : 4 or 5 km. For an answer in words, give options."
    )
