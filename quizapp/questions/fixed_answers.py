"""The key of a typed question, from what its teacher wrote."""

from contextlib import suppress

from quizapp.errors import QuizError
from quizapp.maths.reading import read_fully
from quizapp.maths.units import UNITS, unit_named
from quizapp.questions.direction import direction_in
from quizapp.questions.question import Answer


def answer_of(written: str, unit: str, question: str) -> Answer:
    """With no unit given, it is the one that the answer is written in."""
    unit = unit or unit_written(written)
    value = read_fully(written, unit).value
    return Answer(value, unit, " ".join(written.split()), direction=direction_in(question, unit))


def unit_written(written: str) -> str:
    """ "₹500" is money, "12% loss" a profit or loss, and "5 m" metres and not minutes."""
    said = written.casefold()
    if ":" in said:
        return "ratio"
    signed = (
        name for name, row in UNITS.items() if row.directions and any(w in said for w in row.directions[:2])
    )
    plain = (name for name, row in UNITS.items() if not row.directions)
    for name in dict.fromkeys((*signed, "fraction" if "/" in said else "number", "metres", *plain)):
        with suppress(QuizError):
            reading = read_fully(written, name)
            if reading.measure in (None, 1) and not ("%" in said and unit_named(name).dimension != "percent"):
                return name
    raise QuizError(
        f"“{written[:40]}” cannot be marked as a typed answer. Write a number with its unit, such as "
        "₹1,250, 12%, 3 : 4 or 5 km. For an answer in words, give options."
    )
