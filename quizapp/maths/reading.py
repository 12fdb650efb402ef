"""Quantities as people type them. Whatever has two readings is refused, never guessed."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from math import gcd

from quizapp.errors import QuizError
from quizapp.maths.labels import (
    DASH_DOUBT,
    RUPEES,
    Unclear,
    without_ending,
    without_label,
    without_rupee_marks,
)
from quizapp.maths.number_words import in_digits
from quizapp.maths.spelling import unit_meant
from quizapp.maths.surds import Surd, as_fraction
from quizapp.maths.typed_numerals import LETTER, NUMERAL, plain, value_of
from quizapp.maths.typed_surds import SURD_EXAMPLES, has_surd, read_surd
from quizapp.maths.units import UNITS, Unit, Value, ratio_of, unit_named
from quizapp.maths.vocabulary import DOWN, NEITHER, SCALES, SHORT_SCALES, UP, measures

MAX_LENGTH = 200

_ONE = Fraction(1)
_WAY = rf"(?:(?:an?|net|overall) )*(?:(?P<up>{UP})|{DOWN})"
_WAY_FIRST = re.compile(rf"{_WAY}(?:(?![a-z])|(?=rs))(?: ?%| percent(?:age)?)?")
_WAY_LAST = re.compile(
    rf"[ ,]*(?:(?:of|ka|ki|की|का) |(?P<bracket>\())?(?:(?<![a-z])|(?<=rs)){_WAY}(?(bracket)\))$"
)
_OPENING = re.compile(
    rf"(?P<before>[-+]|minus|plus)? ?(?:(?P<rupees>{RUPEES})(?:(?<!₹)[.॰]|:)? ?(?P<after>[-+])? ?)?"
)
_WORDS = re.compile(r"(?:(?<=[a-z])-1$|[^\d.]|(?<=[^\d ])\.|\.(?!\d))*", re.ASCII)
_CLOCK = re.compile(r"(\d+) ?: ?([0-5]\d)(?: ?: ?([0-5]\d))? ?(\D*)", re.ASCII)
_RATIO_SIGN = re.compile(r" ?(?:[:;]|is ?to|to|ratio|anupat|अनुपात) ?")
_WRAPPED = re.compile(r"""\(([^()]+)\)|\[(.+)\]|"(.+)"|'(.+)'|\*(.+)\*""")
# A small l looks like 1, and few people write that many lakhs with one letter.
_L_OR_ONE = re.compile(r"(?<![\d.])(?:\d{2,}|\d{3,}\.\d)l(?![A-Za-z]| \d)|\dl\d+(?![\dkK])")
_MAY_RECUR = re.compile(r"\.(?:[36]\.\.|[124789]\.\.\.)")
_UNIT_POWER = re.compile(
    r"(?:(?<=m)|(?<=unit)|(?<=units)|(?<=met[er][re])|(?<=met[er][re]s))"
    r"(?: ?(?:\^|\*\*) ?| (?=\d[ .]*$))?([23])(?! ?[\d/]|[.,]\d| ?(?:[cm]?m|ml)\b)"
)
_DOTTED_MIXED = re.compile(r"[1-9]\d*\.([1-9]\d?) ?/ ?(\d\d?)")


class Unreadable(QuizError):
    """The text is not a quantity in the unit asked for. The message shows a form that works."""


@dataclass(frozen=True, slots=True)
class Reading:
    """A value, with what grading needs to know about how it was typed."""

    value: Value
    exact: bool = False  # typed as a fraction or a ratio, which nobody arrives at by rounding
    measure: Fraction | None = None  # the size, in the unit asked for, of the last unit typed
    has_sign: bool = False
    direction: int = 0  # 1 for a word such as "profit", -1 for one such as "loss"


def read(text: str, unit: str) -> Value:
    return read_fully(text, unit).value


def read_fully(text: str, unit: str) -> Reading:
    row, with_surd = unit_named(unit), False
    try:
        if len(text) > MAX_LENGTH:
            raise Unclear(f"An answer can have at most {MAX_LENGTH} characters.")
        if row.dimension == "money" and _L_OR_ONE.search(text):
            raise Unclear("The letter l could be the digit 1. For lakhs, type the word lakh.")
        if row.dimension not in ("money", "percent") and re.match(r"\s*[✓✔]\d", text):
            raise Unclear("That tick could be a root sign. For a root, type √ or the word root.")
        text = plain(text)
        with_surd = has_surd(text)
        if not text:
            raise Unclear("Nothing was typed.")
        text, doubt = without_label(_bare(_raised(_mended(text), row), row), row)
        text = _bare(text, row)
        if row.dimension == "ratio":
            return _surd_ratio(text) if with_surd else _ratio(in_digits(text))
        return _signed(text, row, doubt)
    except Unclear as refusal:
        reason = str(refusal) or "That could not be read."
        example = SURD_EXAMPLES if with_surd and row.dimension != "ratio" else row.example
        raise Unreadable(f"{reason} Type it like this: {example}") from None


def _mended(text: str) -> str:
    """Undoes what a phone's keyboard and a hurried thumb add."""
    if _MAY_RECUR.search(text):
        raise Unclear("If the digits go on, give two decimal places or a fraction.")
    text = re.sub(r"(?<=\d)\.{2,}(?![\d.])", "", text.replace("\\", "/"))
    text = re.sub(r"(?<=[a-z])'s(?=[ .]*(?:$|\d|old|and))", "s", text)  # year's
    if has_surd(text):
        return text  # √(3/2) needs its brackets
    return re.sub(r"(?<![\d/.])(?<![\d/] )\(([\d./]+(?: \d+/\d+)?)\)(?! ?[\d/(.])", r"\1", text)  # (50/3)%


def _raised(text: str, row: Unit) -> str:
    """Writes cm2 and cm^2 as cm², which would otherwise end in a second number."""
    if not row.dimension.endswith(("length", "area", "volume")):
        return text
    return _UNIT_POWER.sub(lambda found: "²" if found[1] == "2" else "³", text)


def _bare(text: str, row: Unit) -> str:
    """Without its ending, or any brackets or quotes around it."""
    text = without_ending(text, row)
    wrapped = _WRAPPED.fullmatch(text)
    return without_ending(wrapped[wrapped.lastindex or 0].strip(), row) if wrapped else text


def _signed(text: str, row: Unit, doubt: bool) -> Reading:
    """`doubt` is whether a dash that went with the label could have been a minus sign."""
    direction, settled = 0, False
    if row.dimension in ("money", "percent"):
        if re.fullmatch(NEITHER, text):
            return Reading(Fraction(0))
        if way := _WAY_FIRST.match(text):
            text, doubt = without_label(text[way.end() :], row, after_word=True)
        elif way := _WAY_LAST.search(text):
            text = without_ending(text[: way.start()], row)
        if way:
            direction = 1 if way["up"] else -1
            # "Profit:-4%" may still be a negative profit.
            settled = direction < 0 or way.re is _WAY_LAST
    text, rupee_doubt = without_rupee_marks(text)
    if (doubt or rupee_doubt) and row.may_be_negative and not settled:
        raise Unclear(DASH_DOUBT)
    opening = _OPENING.match(text)
    assert opening  # every part of it is optional
    if (opening["before"] and opening["after"]) or (opening["rupees"] and row.dimension != "money"):
        raise Unclear
    text = text[opening.end() :]
    if opening["rupees"] == "₹" and text.startswith("."):
        raise Unclear("The dot after ₹ can be read in two ways.")
    sign = {"-": -1, "minus": -1, None: 0}.get(opening["before"] or opening["after"], 1)
    if sign and direction and (sign, direction) != (1, 1):
        raise Unclear("Give a sign or a word for the direction, but not both.")
    if has_surd(text):
        # The sign belongs to the first term alone, as in −1 + √3.
        number, rest = read_surd("-" * (sign < 0) + text)
        reading = _surd_quantity(number * (direction or 1), rest, row)
        return replace(reading, has_sign=bool(sign), direction=direction)
    size, reading = _quantity(_spelt_out(text, row), row, in_rupees=bool(opening["rupees"]))
    return replace(reading, value=size * (sign or direction or 1), has_sign=bool(sign), direction=direction)


def _surd_quantity(number: Fraction | Surd, words: str, row: Unit) -> Reading:
    if re.search(r"\d", words):
        raise Unclear
    size, reading = _quantity(f"1 {words.strip()}".strip(), row, in_rupees=False)
    return replace(reading, value=as_fraction(number * size), exact=True)


def _surd_ratio(text: str) -> Reading:
    parts = [read_surd(part) for part in _RATIO_SIGN.split(text)]
    if len(parts) > 2 or any(rest for _, rest in parts):
        raise Unclear
    try:
        return Reading(as_fraction(parts[0][0] / (parts[1][0] if parts[1:] else 1)), exact=True)
    except (QuizError, ZeroDivisionError):
        raise Unclear from None


def _spelt_out(text: str, row: Unit) -> str:
    """Rewrites "2:24" and "2 and a half" in the forms that the rest of the reader knows."""
    text = in_digits(text, quarters_are_periods=row.dimension == "calendar")
    if row.dimension == "percent" and text.startswith("%") and text.count("%") == 1:
        return text[1:].lstrip() + "%"
    if row.dimension == "clock" and (clock := _CLOCK.fullmatch(text)):
        first, second, third, name = clock.groups()
        # With no unit after it, 7:30 is hours when hours are asked for and minutes when seconds are.
        size = (
            measures("clock").get(name) if name else 3600 if third else {3600: 3600, 1: 60}.get(int(row.size))
        )
        if size == 3600:
            return f"{first} h {second} min" + (f" {third} s" if third else "")
        if size == 60 and not third:
            return f"{first} min {second} s"
        raise Unclear("That time can be read in two ways.")
    return text


def _quantity(text: str, row: Unit, in_rupees: bool) -> tuple[Fraction, Reading]:
    """Adds up terms in falling order of size: "1 lakh 24 thousand 500 rupees 50 paise", "1y6m"."""
    terms = _terms(text)
    if (
        row.dimension == "money"
        and len(terms) == 1
        and "." in text.rstrip(".")
        and _is_paise(terms[0][1], row)
    ):
        # "Rs 307.50 paise" is how ₹307.50 is said aloud.
        if not (in_rupees and re.search(r"\d\.\d\d(?!\d)", text)):
            raise Unclear("That could be rupees or paise.")
        terms = [(terms[0][0], "")]
    total = pending = Fraction(0)
    sizes: list[Fraction] = []
    room: int | None = None
    for place, (number, words) in enumerate(terms, 1):
        last = place == len(terms)
        scale, size = _scale_and_size(words, row, last)
        if size is None and in_rupees and not sizes and not last and _is_paise(terms[place][1], row):
            size = _ONE
        if (room is not None and number * scale >= room) or (size is None and scale == 1 and not last):
            raise Unclear("Those digits can be read in more than one way." if words in ("", ",") else "")
        pending += number * scale
        room = scale
        if size is not None:
            if sizes and (size >= sizes[-1] or row.dimension == "speed"):
                raise Unclear
            total, pending, room = total + pending * size / row.size, Fraction(0), None
            if number or last:
                sizes.append(size)
        elif last and (sizes or total):
            raise Unclear("The last number needs its unit.")
    if in_rupees and sizes and sizes[0] != 1 and len(terms) == 1:
        raise Unclear
    if (
        row.dimension == "calendar"
        and any(size % UNITS["months"].size == 0 and size < 365 for size in (row.size, *sizes))
        and sizes
        and sizes[-1] <= 7
    ):
        raise Unclear("Months differ in length, so they cannot be mixed with days or weeks.")
    value = total + pending
    measure = sizes[-1] / row.size if sizes else None
    return value, Reading(value, exact=bool(re.search(r"\d ?/", text)), measure=measure)


def _terms(text: str) -> list[tuple[Fraction, str]]:
    """Each number, with the words that follow it."""
    terms: list[tuple[Fraction, str]] = []
    at = 0
    while at < len(text) or not terms:
        numeral = NUMERAL.match(text, at)
        number = _value(numeral)
        words = _WORDS.match(text, numeral.end()) if numeral else None
        if number is None or words is None:
            raise Unclear
        terms.append((number, words[0].strip()))
        at = words.end()
    return terms


def _value(numeral: re.Match[str] | None) -> Fraction | None:
    if numeral and (dotted := _DOTTED_MIXED.fullmatch(numeral[0])):
        part, of = int(dotted[1]), int(dotted[2])
        if part < of and gcd(part, of) == 1:
            raise Unclear("That dot can be read in two ways. For a mixed number leave a space, as in 7 1/4.")
    return value_of(numeral) if numeral else None


def _is_paise(words: str, row: Unit) -> bool:
    word = words.rstrip(".")
    return (measures(row.dimension).get(word) or unit_meant(word, row.dimension) or _ONE) < 1


def _scale_and_size(words: str, row: Unit, last: bool) -> tuple[int, Fraction | None]:
    """Takes "lakh rupees" apart. Either word may be missing."""
    # As in "2-year", "per-cent", "month(s)" and "500/- Rs".
    words = re.sub(r"^/[-=](?= ?(?:rs|rupee|inr|₹))|-(?=[a-z])|(?<=[a-z])\(s\)", " ", words).strip()
    if row.dimension in ("calendar", "days", "clock"):
        words = words.removeprefix("more ")
    if not last:
        words = re.sub(r"(?:(?<=.),)? ?(?:\band|\bn|\baur|और|&)?$", "", words, count=1)
    name = re.sub(r"^\.(?=[^.])|(?<=[^ .])\.| ", "", words)
    known = measures(row.dimension)
    if not name or name in known:
        return 1, known.get(name)
    scales = SCALES | SHORT_SCALES.get(row.dimension, {})
    for word, scale in scales.items():
        rest = name[len(word) :]
        if name.startswith(word) and (not rest or rest in known):
            return scale, known.get(rest)
    if row.dimension == "fraction" and last and name in ("th", "ths", "rd", "rds", "part", "times"):
        return 1, None
    if any(name in measures(unit.dimension) for unit in UNITS.values()):
        raise Unclear("That is not the unit asked for.")
    if size := unit_meant(words, row.dimension):
        return 1, size
    if re.fullmatch(f"{LETTER}{{3,}}", name):
        raise Unclear("A word after the number is not understood.")
    raise Unclear("Those digits can be read in more than one way." if name == "," else "")


def _ratio(text: str) -> Reading:
    parts = []
    for part in _RATIO_SIGN.split(text):
        numeral = NUMERAL.fullmatch(part.removeprefix("-").lstrip())
        number = _value(numeral)
        if number is None:
            raise Unclear
        parts.append(-number if part.startswith("-") else number)
    try:
        value = parts[0] if len(parts) == 1 else ratio_of(parts)
    except QuizError:
        raise Unclear("A ratio cannot divide by zero.") from None
    # Only 1.67 or 1.67 : 1 can be a rounding; 33 : 50 is a different ratio from 2 : 3.
    return Reading(value, exact="." not in text or "/" in text or parts[1:] not in ([], [1]))
