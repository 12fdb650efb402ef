"""Verdicts. There is no relative tolerance: 1% would accept simple interest for compound on many sums."""

from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from quizapp.errors import QuizError
from quizapp.maths.reading import Reading, Unreadable, read, read_fully
from quizapp.maths.rounding import cut, decimal_places, round_half_up
from quizapp.maths.surd_writing import write_exactly
from quizapp.maths.surds import (
    PI,
    PLACES,
    Approximation,
    Real,
    Surd,
    as_fraction,
    rounded,
    square_root,
    taking,
)
from quizapp.maths.units import Unit, Value, ratio_of, unit_named, write_rounded
from quizapp.questions.direction import Direction
from quizapp.questions.question import CHOICE, Question, Trap

Verdict = Literal["correct", "almost", "wrong", "unreadable"]

_CORRECT = "Correct."
_WRONG = "That is not the answer."
_CHOOSE = "Choose one of the options."


@dataclass(frozen=True, slots=True)
class Grade:
    verdict: Verdict
    message: str
    mistake: str | None = None
    value: Value | None = None  # what the answer was read as


def grade(typed: str, expected: Value | int | str | Decimal, unit: str) -> Grade:
    """Marks typed text against a key. Only a bad key or unit raises; bad text is `unreadable`."""
    key = _key(expected, unit)
    try:
        reading = _read(typed, unit)
    except Unreadable as error:
        return Grade("unreadable", str(error))
    return _judge(reading, key, unit)


def grade_typed(question: Question, typed: str) -> Grade:
    """As `grade`, but heeds the question's rounding and knows its named mistakes."""
    answer = question.answer
    if answer.unit == CHOICE or answer.value is None:
        return Grade("unreadable", _CHOOSE)
    try:
        reading = _as_asked(typed, answer.value, answer.unit, answer.direction)
    except Unreadable as error:
        return Grade("unreadable", str(error))
    return _judge(reading, answer.value, answer.unit, answer.places, question.traps)


def grade_step(question: Question, index: int, typed: str) -> Grade:
    """Marks the result of a step that has a value. The last is the answer, and is marked as the answer is."""
    step = question.steps[index]
    if step.value is None or step.unit is None:
        return Grade("unreadable", "This step has no result to type.")
    if step is question.steps[-1] and question.answer.unit != CHOICE:
        return grade_typed(question, typed)
    try:
        # Nothing records whether a step asks for a rise or a fall, so "₹50 loss" is never guessed at.
        reading = _as_asked(typed, step.value, step.unit, "both")
    except Unreadable as error:
        return Grade("unreadable", str(error))
    return _judge(reading, step.value, step.unit)


def grade_option(question: Question, index: int) -> Grade:
    """`index` counts from 0. One that names no option is `unreadable`, and so is never an attempt."""
    if not 0 <= index < len(question.options):
        return Grade("unreadable", _CHOOSE)
    option = question.options[index]
    if option.correct:
        return Grade("correct", _CORRECT, value=option.value)
    trap = question.trap(option.mistake, index)
    return Grade("wrong", trap.feedback if trap else _WRONG, option.mistake, option.value)


def _key(expected: object, unit: str) -> Value:
    is_ratio = unit_named(unit).dimension == "ratio"
    key: Value | None = None
    if isinstance(expected, Fraction | int):
        key = expected if isinstance(expected, Fraction) else Fraction(expected)
    elif isinstance(expected, tuple | list):
        if is_ratio and all(isinstance(part, Fraction | int) for part in expected):
            key = ratio_of(expected)
    elif isinstance(expected, str | Decimal | float):
        try:
            key = read(str(expected), unit)
        except Unreadable:
            key = None
    if key is None:
        raise QuizError(f"The expected answer {expected!r:.60} is not a quantity in the unit {unit!r}.")
    return key


def _read(typed: str | None, unit: str) -> Reading:
    reading = read_fully("" if typed is None else str(typed), unit)
    row = unit_named(unit)
    # Asked whatever the key is, so that being asked tells nothing about its sign.
    if row.directions and reading.value and not (reading.has_sign or reading.direction):
        up, down, _ = row.directions
        raise Unreadable(f"Say which way it goes: {row.example} or {row.example.replace(up, down)}")
    return reading


def _in_parts(typed: str, unit: str, parts: int) -> Reading:
    """The unit's own example has two parts, and would mislead where the question asks for more."""
    example = " : ".join(str(7 + 4 * place) for place in range(parts))
    try:
        reading = _read(typed, unit)
    except Unreadable as error:
        raise Unreadable(str(error).replace(unit_named(unit).example, example)) from None
    if not isinstance(reading.value, tuple) or len(reading.value) != parts:
        raise Unreadable(f"This ratio has {parts} parts. Type it like this: {example}")
    return reading


def _as_asked(typed: str, key: Value, unit: str, direction: Direction) -> Reading:
    """Where a question asks for the loss per cent its key is 4, and "4% loss" only repeats its word."""
    if isinstance(key, tuple):
        return _in_parts(typed, unit, len(key))
    reading, row = _read(typed, unit), unit_named(unit)
    if direction == "up" or row.signed or not reading.direction or isinstance(reading.value, tuple):
        return reading
    if direction == "both":
        raise Unreadable(f"Type the number without a word for its direction, like this: {row.example}")
    return replace(reading, value=-reading.value) if key > 0 else reading


def _judge(
    reading: Reading, key: Value, unit: str, places: int | None = None, traps: tuple[Trap, ...] = ()
) -> Grade:
    value = reading.value
    if value == key:
        return Grade("correct", _CORRECT, value=value)
    if isinstance(value, Fraction) and isinstance(key, Fraction):
        if places is not None and round_half_up(value, places) == key:
            return Grade(
                "correct",
                f"Correct. Rounded as asked, it is {write_rounded(key, unit, places)}.",
                value=value,
            )
        # A caller may give the 12 decimals that stand for a surd, without the surd.
        stands_in = isinstance(key, Approximation) or decimal_places(key) in range(PLACES - 2, PLACES + 1)
        if places is None and (_is_close(reading, key) or (stands_in and abs(value - key) * 10**PLACES <= 1)):
            if stands_in and not isinstance(key, Approximation):
                return Grade("correct", _CORRECT, value=value)
            return Grade("correct", f"Correct. Exactly, it is {write_exactly(key, unit)}.", value=value)
    matched = [trap for trap in traps if _falls_into(reading, trap, places)]
    if matched:
        trap = min(matched, key=lambda trap: _distance(value, trap.value))
        return Grade("wrong", trap.feedback, trap.mistake, value)
    advice = _advice(reading, key, unit_named(unit), places) if isinstance(key, Fraction) else None
    return Grade("almost", advice, value=value) if advice else Grade("wrong", _WRONG, value=value)


def _could_be_rounded(reading: Reading) -> bool:
    return not reading.exact and reading.value != 0


def _agrees(value: Fraction, target: Fraction, size: Fraction = Fraction(1)) -> bool:
    """Whether the value is the target rounded or cut at two decimals or more."""
    places = decimal_places(value)
    if places is None:
        return False
    places = max(places, 2)
    # 1.23 km has two decimals, but does not say whether the answer is 1,230 m or 1,234 m.
    return size < 10**places and value in (round_half_up(target, places), cut(target, places))


def _is_close(reading: Reading, target: Fraction) -> bool:
    """Rounding counts in the unit asked for or in the one typed: 16.67 m/s is 60 km/h."""
    value, size = reading.value, reading.measure or Fraction(1)
    if not _could_be_rounded(reading) or isinstance(value, tuple):
        return False
    return _agrees(value, target) or _agrees(value / size, target / size, size)


def _falls_into(reading: Reading, trap: Trap, places: int | None) -> bool:
    value, target = reading.value, trap.value
    if value == target:
        return True
    if not isinstance(value, Fraction) or not isinstance(target, Fraction):
        return False
    if places is not None and round_half_up(value, places) == round_half_up(target, places):
        return True
    untidy = decimal_places(target) not in (0, 1)
    to_the_whole = untidy and _could_be_rounded(reading) and value == round_half_up(target)
    return to_the_whole or _is_close(reading, target)


def _distance(value: Value, target: Value | None) -> Fraction:
    return (
        abs(value - target) if isinstance(value, Fraction) and isinstance(target, Fraction) else Fraction(0)
    )


def _advice(reading: Reading, key: Fraction, row: Unit, places: int | None) -> str | None:
    """What would mend an answer that is almost right. It never holds a digit of the key."""
    if isinstance(key, Approximation) and isinstance(reading.value, Fraction):
        for name, results in _with_school_values(key.surd).items():
            if any(reading.value == result or _is_close(reading, result) for result in results):
                return f"Nearly: that uses a rounded value of {name}. Keep {name} in your answer."
    elif isinstance(reading.value, Approximation):
        for name, results in _with_school_values(reading.value.surd).items():
            if key in (results if places is None else [round_half_up(each, places) for each in results]):
                return f"Nearly: now put in the value of {name} that the question gives."
    if _is_rounded_too_far(reading, key, row):
        if places is not None:
            mend = "Round as the question says."
        elif row.dimension in ("fraction", "ratio"):
            mend = f"Give it exactly, as {row.label}."
        elif reading.measure not in (None, 1):
            mend = f"Give it in {row.label}, exactly or to two decimal places."
        else:
            mend = "Give it exactly, or to two decimal places."
        return f"Nearly: that is rounded too far. {mend}"
    if row.dimension == "percent" and reading.measure is None and isinstance(reading.value, Fraction):
        rate = reading.value * 100
        if rate and (rate in (key, round_half_up(key, 1)) or _agrees(rate, key)):
            return "Nearly: that is a fraction of one. Give it as a percentage."
    return None


def _with_school_values(surd: Surd) -> dict[str, list[Fraction]]:
    """What it comes to with 22/7 or 3.14 for π, or 1.73 or 1.732 for √3, by what is replaced."""
    found: dict[str, list[Real]] = {}
    if any(term.pi_power for term in surd.terms):
        found["π"] = [taking(surd, PI, near) for near in (Fraction(22, 7), *(rounded(PI, n) for n in (2, 3)))]
    elif len(radicands := {term.radicand for term in surd.terms} - {1}) == 1:
        root = square_root(Fraction(radicands.pop()))
        assert isinstance(root, Surd)
        found["the root"] = [taking(surd, root, rounded(root, places)) for places in (2, 3)]
    return {name: [as_fraction(each) for each in results] for name, results in found.items()}


def _is_rounded_too_far(reading: Reading, key: Fraction, row: Unit) -> bool:
    if not _could_be_rounded(reading) or isinstance(reading.value, tuple):
        return False
    size = reading.measure or Fraction(1)
    value = reading.value / size
    places = decimal_places(value)
    # Nobody reaches 1 by rounding 21/20, or "1 year" by rounding 14 months.
    if places is None or (places == 0 and (size > 1 or row.dimension in ("fraction", "ratio"))):
        return False
    return value == round_half_up(key / size, places)
