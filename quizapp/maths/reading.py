"""Quantities as people type them. Whatever has two readings is refused, never guessed."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

from quizapp.errors import QuizError
from quizapp.maths.typed_numerals import NUMERAL, plain, value_of
from quizapp.maths.units import UNITS, Unit, Value, ratio_of, unit_named
from quizapp.maths.vocabulary import DOWN, NEITHER, SCALES, SHORT_SCALES, UP, is_noun, measures

MAX_LENGTH = 200

_ONE = Fraction(1)
_RUPEES = "|".join(sorted(UNITS["money"].names.split(), key=len, reverse=True))
_LEAD = re.compile(
    r"(?:(?:ans(?:wer)?|rate|time|amount|sum|principal|interest|speed|ratio|[cs]\.? ?[ip]\.?|[a-z]) ?=|"
    r"ans(?:wer)?(?: is|[.:]*)|[=≈~@]|about|approx(?:imately|\.)?) ?"
)
_TAIL = re.compile(r" ?(?:(?<!\.)\.|(?<![a-z])(?:only|approx(?:imately)?)|मात्र)$")
_YEARLY = r"p\.? ?a|(?:per|a|/) ?(?:annum|anum|year|yr)|yearly|annually|वार्षिक|सालाना"
_TAILS = {
    "money": re.compile(
        rf" ?(?:/ ?[-=]+|(?<![a-z])(?:{_YEARLY}|each|monthly)|(?:per|a|/) ?(?:month|day|kg|litre|liter))$"
    ),
    "percent": re.compile(rf" ?(?:\((?:{_YEARLY})\.?\)|{_YEARLY})$"),
}
_WAY = rf"(?:(?:an?|net|overall) )*(?:(?P<up>{UP})|{DOWN})"
_WAY_FIRST = re.compile(rf"{_WAY}(?:(?![a-z])|(?=rs))(?: ?%| percent(?:age)?)?(?: of| by| is| ?[:=])? ?")
_WAY_LAST = re.compile(rf"[ ,]*(?:(?:of|की|का) |(?P<bracket>\())?(?:(?<![a-z])|(?<=rs)){_WAY}(?(bracket)\))$")
_OPENING = re.compile(
    rf"(?P<before>[-+]|minus|plus)? ?(?:(?P<rupees>{_RUPEES})(?:(?<!₹)[.॰]|:)? ?(?P<after>[-+])? ?)?"
)
_WORDS = re.compile(r"(?:(?<=[a-z])-1$|[^\d.]|(?<=[^\d ])\.|\.(?!\d))*", re.ASCII)
_CLOCK = re.compile(r"(\d+) ?: ?([0-5]\d)(?: ?: ?([0-5]\d))? ?(\D*)", re.ASCII)
_RATIO_SIGN = re.compile(r" ?(?::|is ?to|to) ?")


class Unreadable(QuizError):
    """The text is not a quantity in the unit asked for. The message shows a form that works."""


class _Refused(Exception):
    """Carries the reason, if there is one to give, up to where the unit's example is added."""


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
    row = unit_named(unit)
    try:
        if len(text) > MAX_LENGTH:
            raise _Refused(f"An answer can have at most {MAX_LENGTH} characters.")
        text = plain(text)
        if not text:
            raise _Refused("Nothing was typed.")
        text = _trimmed(text, row)
        return _ratio(text) if row.dimension == "ratio" else _signed(text, row)
    except _Refused as refusal:
        reason = str(refusal) or "That could not be read."
        raise Unreadable(f"{reason} Type it like this: {row.example}") from None


def _trimmed(text: str, row: Unit) -> str:
    """Without the words and marks that carry no value, such as "Ans:", "only", "/-" and "p.a."."""
    while lead := _LEAD.match(text):
        text = text[lead.end() :]
    own = _TAILS.get(row.dimension)
    while tail := _TAIL.search(text) or (own and own.search(text)):
        text = text[: tail.start()]
    return text


def _signed(text: str, row: Unit) -> Reading:
    direction = 0
    if row.signed or row.dimension in ("money", "percent"):
        if re.fullmatch(NEITHER, text):
            return Reading(Fraction(0))
        if way := _WAY_FIRST.match(text) or _WAY_LAST.search(text):
            direction = 1 if way["up"] else -1
            text = _trimmed(text[: way.start()] + text[way.end() :], row)
    opening = _OPENING.match(text)
    assert opening  # every part of it is optional
    if (opening["before"] and opening["after"]) or (opening["rupees"] and row.dimension != "money"):
        raise _Refused
    text = text[opening.end() :]
    if opening["rupees"] == "₹" and text.startswith("."):
        raise _Refused("The dot after ₹ can be read in two ways.")
    sign = {"-": -1, "minus": -1, None: 0}.get(opening["before"] or opening["after"], 1)
    if sign and direction and (sign, direction) != (1, 1):
        raise _Refused("Give a sign or a word for the direction, but not both.")
    size, reading = _quantity(_spelt_out(text, row), row, in_rupees=bool(opening["rupees"]))
    return replace(reading, value=size * (sign or direction or 1), has_sign=bool(sign), direction=direction)


def _spelt_out(text: str, row: Unit) -> str:
    """Rewrites "2:24" and "2 and a half" in the forms that the rest of the reader knows."""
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
        raise _Refused("That time can be read in two ways.")
    text = re.sub(r"(?<=\d) (?:and|&) (?:a )?half\b", " 1/2", text)
    return re.sub(r"^half\b(?: an?\b)?", "1/2", text)


def _quantity(text: str, row: Unit, in_rupees: bool) -> tuple[Fraction, Reading]:
    """Adds up terms in falling order of size: "1 lakh 24 thousand 500 rupees 50 paise", "1y6m"."""
    terms = _terms(text)
    total = pending = Fraction(0)
    sizes: list[Fraction] = []
    room: int | None = None
    for place, (number, words) in enumerate(terms, 1):
        last = place == len(terms)
        scale, size = _scale_and_size(words, row, last)
        if size is None and in_rupees and not sizes and not last and _is_paise(terms[place][1], row):
            size = _ONE
        if (room is not None and number * scale >= room) or (size is None and scale == 1 and not last):
            raise _Refused("Those digits can be read in more than one way." if words in ("", ",") else "")
        pending += number * scale
        room = scale
        if size is not None:
            if sizes and (size >= sizes[-1] or row.dimension == "speed"):
                raise _Refused
            total, pending, room = total + pending * size / row.size, Fraction(0), None
            if number or last:
                sizes.append(size)
        elif last and (sizes or total):
            raise _Refused("The last number needs its unit.")
    if in_rupees and sizes and sizes[0] != 1 and len(terms) == 1:
        raise _Refused
    if (
        row.dimension == "calendar"
        and UNITS["months"].size in (row.size, *sizes)
        and sizes
        and sizes[-1] <= 7
    ):
        raise _Refused("Months differ in length, so they cannot be mixed with days or weeks.")
    value = total + pending
    measure = sizes[-1] / row.size if sizes else None
    return value, Reading(value, exact=bool(re.search(r"\d ?/", text)), measure=measure)


def _terms(text: str) -> list[tuple[Fraction, str]]:
    """Each number, with the words that follow it."""
    terms: list[tuple[Fraction, str]] = []
    at = 0
    while at < len(text) or not terms:
        numeral = NUMERAL.match(text, at)
        number = value_of(numeral) if numeral else None
        words = _WORDS.match(text, numeral.end()) if numeral else None
        if number is None or words is None:
            raise _Refused
        terms.append((number, words[0].strip()))
        at = words.end()
    return terms


def _is_paise(words: str, row: Unit) -> bool:
    return measures(row.dimension).get(words.rstrip("."), _ONE) < 1


def _scale_and_size(words: str, row: Unit, last: bool) -> tuple[int, Fraction | None]:
    """Takes "lakh rupees" apart. Either word may be missing."""
    # As in "2-year", "per-cent", "month(s)" and "500/- Rs".
    words = re.sub(r"^/[-=](?= ?(?:rs|rupee|inr|₹))|-(?=[a-z])|(?<=[a-z])\(s\)", " ", words).strip()
    if not last:
        words = re.sub(r"(?:(?<=.),)? ?(?:\band|&)?$", "", words, count=1)
    name = re.sub(r"^\.(?=[^.])|(?<=[^ .])\.| ", "", words)
    known = measures(row.dimension)
    if not name or name in known:
        return 1, known.get(name)
    scales = SCALES | SHORT_SCALES.get(row.dimension, {})
    for word, scale in scales.items():
        rest = name[len(word) :]
        if name.startswith(word) and (not rest or rest in known):
            return scale, known.get(rest)
    if row.dimension == "number" and last:
        first, *others = words.split()
        if len(others) < 3 and all(map(is_noun, others)) and (first in scales or is_noun(first)):
            return scales.get(first, 1), None
    if row.dimension == "fraction" and last and name in ("th", "ths", "rd", "rds", "part", "times"):
        return 1, None
    if any(name in measures(unit.dimension) for unit in UNITS.values()):
        raise _Refused("That is not the unit asked for.")
    raise _Refused("Those digits can be read in more than one way." if name == "," else "")


def _ratio(text: str) -> Reading:
    parts = []
    for part in _RATIO_SIGN.split(text):
        numeral = NUMERAL.fullmatch(part.removeprefix("-").lstrip())
        number = value_of(numeral) if numeral else None
        if number is None:
            raise _Refused
        parts.append(-number if part.startswith("-") else number)
    try:
        value = parts[0] if len(parts) == 1 else ratio_of(parts)
    except QuizError:
        raise _Refused("A ratio cannot divide by zero.") from None
    # Only 1.67 or 1.67 : 1 can be a rounding; 33 : 50 is a different ratio from 2 : 3.
    return Reading(value, exact="." not in text or "/" in text or parts[1:] not in ([], [1]))
