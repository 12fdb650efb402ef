"""Turns a fixed sum into a template, from the numbers that may change and a formula for the key."""

import json
import re
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import floor

from quizapp.errors import QuizError
from quizapp.maths.numerals import write_decimal
from quizapp.maths.rounding import round_half_up
from quizapp.maths.surds import Approximation, Surd, as_fraction
from quizapp.maths.typed_maths import set_maths
from quizapp.maths.units import UNITS, write, write_rounded
from quizapp.questions.fixed import FixedSet
from quizapp.questions.fixed_answers import answer_of
from quizapp.questions.language.blackboard import as_expression
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.functions import BY_HAND
from quizapp.questions.language.limits import Values
from quizapp.questions.question import Answer

CHANGE, KEEP = "change", "keep"
# No e, i, l or o, which read as other things, and no x, which people type for "times".
LETTERS = "abcdfghkmnpq"
_NUMBER = re.compile(
    r"(?<![A-Za-z0-9])(?<![0-9]\.)[0-9]+(?:(?:,[0-9]{2,3})*,[0-9]{3})?(?:\.[0-9]+)?(?![0-9]|st|nd|rd|th)"
)
# The parts of a fraction, a value for π, and how to round.
_BEFORE_A_CONSTANT = re.compile(r"(?:[0-9]/|(?:π|\bpi) ?(?:=|as) ?|nearest )$")
_AFTER_A_CONSTANT = re.compile(r"/[0-9]| (?:decimal|places?\b)")
_PLACES_NAMED = re.compile(r"\b([0-9]|one|two|three|four) (?:decimal|places? of decimal|d\.?p\b)")
_NEAREST = re.compile(r"nearest (?:(tenth)|(hundredth|pais[ae]))?")
_MOST_ORDERED = 3
_MOST_VALUES = 1_000_000


class VariationFault(QuizError):
    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


@dataclass(frozen=True, slots=True)
class Spot:
    """A number in the question's text."""

    letter: str
    start: int
    end: int
    value: Fraction
    is_constant: bool = False  # so it is kept, unless the teacher says otherwise
    is_percentage: bool = False

    @property
    def suggested(self) -> tuple[Fraction, Fraction, Fraction]:
        """From about a half of it to twice it, as round as it is."""
        steps = [
            Fraction(step) for step in (1000, 100, 50, 10, 5, 1, "1/2", "1/4", "1/10", "1/100", "1/1000")
        ]
        step = next((s for s in steps if self.value % s == 0 and (self.value >= 5 * s or s <= 1)), self.value)
        low = max(floor(self.value / 2 / step) * step, 2 * step if step == 1 else step)
        high = max(2 * self.value, low + 4 * step)
        return low, min(high, 100 - step) if self.is_percentage and self.value < 100 else high, step


@dataclass(frozen=True, slots=True)
class Original:
    text: str
    spots: tuple[Spot, ...]
    key: Answer

    @property
    def suggested_condition(self) -> str:
        """Numbers whose ranges meet stay in order, so that 45 out of 60 never becomes 90 out of 50."""
        changing = sorted((spot for spot in self.spots if not spot.is_constant), key=lambda spot: spot.value)
        orders = [
            f"{less.letter} < {more.letter}"
            for less, more in pairwise(changing)
            if less.value < more.value and less.suggested[1] >= more.suggested[0]
        ]
        return " and ".join(orders) if len(orders) <= _MOST_ORDERED else ""


@dataclass(frozen=True, slots=True)
class Variable:
    """As the teacher typed it. `does` is CHANGE, KEEP, or the letter of an earlier number that it repeats."""

    does: str
    low: str = ""
    high: str = ""
    step: str = ""


@dataclass(frozen=True, slots=True)
class Variation:
    variables: tuple[Variable, ...]  # one for each spot
    formula: str
    condition: str = ""
    method: str = ""


def original_of(fixed: FixedSet) -> Original:
    if fixed.questions[1:] or fixed.pictures or "|" in fixed.passage:
        raise QuizError("Variations are made of one question in words. This has a picture, a table or a set.")
    [question] = fixed.questions
    written = question.answer if question.right is None else question.options[question.right].text
    try:
        key = answer_of(written, question.unit, question.text)
    except QuizError:
        raise QuizError(f"Variations need an answer that is a number, and this one is “{written}”.") from None
    text = str(set_maths(f"{fixed.passage}\n{question.text}".strip()))
    found = list(_NUMBER.finditer(text))
    if not 1 <= len(found) <= len(LETTERS):
        raise QuizError(f"Variations need a question with 1 to {len(LETTERS)} numbers written in digits.")
    return Original(text, tuple(map(_spot, LETTERS, found)), key)


def _spot(letter: str, found: re.Match[str]) -> Spot:
    before, after = found.string[: found.start()], found.string[found.end() :]
    is_constant = bool(_BEFORE_A_CONSTANT.search(before) or _AFTER_A_CONSTANT.match(after))
    value = Fraction(found[0].replace(",", ""))
    return Spot(letter, *found.span(), value, is_constant, after.lstrip().startswith(("%", "per cent")))


def as_toml(original: Original, variation: Variation, title: str, whole_by: str = "") -> str:
    """`whole_by` names a number to draw so that the key is whole. The formula must be linear in it."""
    spots, key = original.spots, original.key
    does = {spot.letter: variable.does for spot, variable in zip(spots, variation.variables, strict=True)}
    names = _names(spots, does)
    if not variation.formula.strip():
        raise VariationFault("formula", "Type the formula for the answer, with the letters above.")
    # "SI = abc/100" is how a formula is written.
    formula = _expression(variation.formula.rpartition("=")[2], names, "formula")
    condition = _expression(variation.condition, names, "condition")
    if isinstance(key.value, Approximation):
        formula = formula.replace("sqrt(", "surd(")
    formula, rounds = _reproducing(formula, original)
    used = Expression(formula, BY_HAND, "formula").names
    for spot in spots:
        if does[spot.letter] == CHANGE and spot.letter not in used:
            raise VariationFault(
                "formula",
                f"{spot.letter} changes, but the formula does not use it. Use it, or choose “Keep it”.",
            )
    if CHANGE not in does.values():
        raise VariationFault("formula", "No number changes. Choose “Change it” for at least one.")
    text = _with_blanks(original, names)
    is_whole = (
        isinstance(key.value, Fraction) and key.value.denominator == 1 and key.unit != "ratio" and not rounds
    )
    lines = [f"title = {_quoted(title)}", f"ask = [{_quoted(text)}]", 'answer = "key"']
    if rounds is not None:
        lines.append(f"round = {rounds}")
    required = ["whole(key)"] * (is_whole and rounds is None) + [condition] * bool(condition)
    is_measure = key.unit not in ("ratio", "fraction") and not key.exact
    if isinstance(key.value, Fraction) and is_measure and not is_whole and rounds is None:
        # Beside 2½ hours, 2 4/11 hours is no clean answer.
        required.append(f"whole(key * {key.value.denominator})")
    if isinstance(key.value, Fraction) and key.value:
        # The words may ask for "the profit", which must not turn into a loss.
        required.append("key > 0" if key.value > 0 else "key < 0")
    if required:
        lines.append(f"require = [{', '.join(map(_quoted, required))}]")
    if not is_whole:
        lines.append('exceptions.not_whole = "The first question\'s answer is not whole."')
    lines += ["", "[values]"]
    for spot, variable in zip(spots, variation.variables, strict=True):
        if variable.does == CHANGE:
            lines.append(_drawn(spot, variable, is_whole and rounds is None and whole_by == spot.letter))
    lines += [f"key = {{ unit = {_quoted(key.unit)}, is = {_quoted(formula)} }}", "", "[[steps]]"]
    say = variation.method.strip() or "Work it out from the numbers in the question."
    return "\n".join([*lines, f"say = {_quoted(say)}", f"result = {_quoted(formula)}", ""])


def _with_blanks(original: Original, names: dict[str, str]) -> str:
    """The teacher's own braces, as in the set {4, 8}, are spaced so that they cannot open a blank."""
    text, at = "", 0
    spaced = str.maketrans({"{": "{ ", "}": " }"})
    for spot in original.spots:
        if names[spot.letter] in LETTERS:
            text += original.text[at : spot.start].translate(spaced) + f"{{{{ {names[spot.letter]} }}}}"
            at = spot.end
    return text + original.text[at:].translate(spaced)


def _names(spots: tuple[Spot, ...], does: dict[str, str]) -> dict[str, str]:
    """What stands for each letter in the template: a letter that is drawn, or a number."""
    names: dict[str, str] = {}
    for spot in spots:
        chosen = does[spot.letter]
        if chosen in (CHANGE, KEEP):
            names[spot.letter] = spot.letter if chosen == CHANGE else _numeral(spot.value)
        elif any(other.letter == chosen and other.value == spot.value for other in spots) and chosen in names:
            names[spot.letter] = names[chosen]
        else:
            raise VariationFault(f"does-{spot.letter}", "Choose one of these.")
    return names


def _expression(typed: str, names: dict[str, str], field: str) -> str:
    try:
        return as_expression(typed, names)
    except QuizError as error:
        raise VariationFault(field, str(error)) from None


def _reproducing(formula: str, original: Original) -> tuple[str, int | None]:
    """The formula that gives the teacher's key, and the decimals to round to if the text names them."""
    values, key = Values(), original.key
    values.update({spot.letter: spot.value for spot in original.spots})
    try:
        result = Expression(formula, BY_HAND, "formula")(values)
        result = as_fraction(result) if isinstance(result, Surd) else result
    except QuizError:
        raise VariationFault(
            "formula", "That formula cannot be worked out. Check its signs and brackets."
        ) from None
    if isinstance(result, tuple) and result == key.value:
        return formula, None
    if not (isinstance(result, Fraction) and isinstance(key.value, Fraction)):
        raise VariationFault("formula", f"That does not give {key.text}, which is your key.")
    if UNITS[key.unit].signed and key.value < 0 < result:
        # A loss is worked out as its size, and held as a profit below zero.
        formula, result = f"-({formula})", -result
    places = _places_named(original.text.casefold())
    if places is not None and round_half_up(result, places) == key.value:
        return formula, places
    if result == key.value:
        return formula, None
    gives = (
        write(result, key.unit) if result.denominator <= 100 else "about " + write_rounded(result, key.unit)
    )
    advice = ""
    if "pi()" in formula:
        advice = " If your key takes π as 22/7 or 3.14, type that."
    elif places is None and abs(result - key.value) < 1 and result.denominator > 1:
        advice = " If your key is rounded, the question must say how, such as “to 2 decimal places”."
    raise VariationFault(
        "formula", f"With your question's numbers that gives {gives}, but your key is {key.text}.{advice}"
    )


def _places_named(text: str) -> int | None:
    if named := _PLACES_NAMED.search(text):
        return int(named[1]) if named[1].isdigit() else ("one", "two", "three", "four").index(named[1]) + 1
    nearest = _NEAREST.search(text)
    return (nearest.lastindex or 0) if nearest else None


def _drawn(spot: Spot, variable: Variable, makes_whole: bool) -> str:
    field = f"range-{spot.letter}"
    typed = [each.strip().replace(",", "") for each in (variable.low, variable.high, variable.step)]
    if not all(re.fullmatch(r"[0-9]{1,12}(\.[0-9]{1,4})?", each) for each in typed):
        raise VariationFault(field, "Give three numbers, such as 10, 50 and 5.")
    low, high, step = map(Fraction, typed)
    if not step or low > high or (high - low) / step > _MOST_VALUES:
        raise VariationFault(
            field, "The first number is the smallest, the second the largest, and the step is above 0."
        )
    if low % step:
        # A template's `between` draws multiples of its step, and the teacher counts on from the smallest.
        if (high - low) / step >= 1000:
            raise VariationFault(field, f"Start from a multiple of {typed[2]}, or take a larger step.")
        numbers = ", ".join(_numeral(low + step * n) for n in range(int((high - low) / step) + 1))
        return f'{spot.letter} = {{ unit = "number", from = [{numbers}] }}'
    whole = ', so_that_whole = ["key"]' * makes_whole
    between = f"between = [{_numeral(low)}, {_numeral(high)}], step = {_numeral(step)}"
    return f'{spot.letter} = {{ unit = "number", {between}{whole} }}'


def _numeral(value: Fraction) -> str:
    return write_decimal(value).replace(",", "")


def _quoted(text: str) -> str:
    """JSON's escapes are TOML's too."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "")
