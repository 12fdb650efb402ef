"""Bare numbers, written as Indian papers print them.

Every question writes about twenty of these, so they work on numerators and denominators, not on Fractions.
"""

import re
from fractions import Fraction

from quizapp.errors import QuizError
from quizapp.maths.rounding import decimal_places

MINUS = "−"

# Only the glyphs that every font has.
_GLYPHS = {(1, 2): "½", (1, 3): "⅓", (2, 3): "⅔", (1, 4): "¼", (3, 4): "¾"}
_INSIDE_A_NUMBER = re.compile(
    r" (?:(?<=\d )(?=: \d|\d+/\d)|(?<=[\dπ)] )(?=(?:[kcm]?m[²³]?|k?g|ml)\b)|(?<=\d : )(?=\d))"
)


def unbroken(text: str) -> str:
    """Keeps ratios, mixed numbers and short units on one line: "11" above "1/9" would read as two numbers."""
    return _INSIDE_A_NUMBER.sub("\N{NO-BREAK SPACE}", text)


def write_whole(whole: int) -> str:
    """With lakh grouping: 1,24,500."""
    if whole < 0:
        return MINUS + write_whole(-whole)
    digits = str(whole)
    if whole < 1000:
        return digits
    text = digits[-3:]
    for end in range(len(digits) - 3, 0, -2):
        text = f"{digits[end - 2 if end > 1 else 0 : end]},{text}"
    return text


def write_decimal(value: Fraction, places: int | None = None) -> str:
    """Rounded or padded to exactly `places` decimals; without `places`, all that the value has."""
    top, bottom = value.numerator, value.denominator
    if places is None:
        places = 0 if bottom == 1 else decimal_places(value)
        if places is None:
            raise QuizError(f"The decimals of {value} never end: say how many places to write.")
    elif places < 0:
        raise QuizError(f"A number cannot be written to {places} decimal places.")
    scale = 10**places
    size = (2 * abs(top) * scale + bottom) // (2 * bottom)
    whole, decimals = divmod(size, scale)
    text = f"{write_whole(whole)}.{decimals:0{places}}" if places else write_whole(whole)
    return MINUS + text if top < 0 and size else text


def write_fraction(value: Fraction) -> str:
    """Left improper: 21/20."""
    top, bottom = value.numerator, value.denominator
    if bottom == 1:
        return write_whole(top)
    return f"{MINUS}{-top}/{bottom}" if top < 0 else f"{top}/{bottom}"


def write_mixed(value: Fraction) -> str:
    """16⅔, or 11 1/9."""
    top, bottom = value.numerator, value.denominator
    whole, rest = divmod(abs(top), bottom)
    if not rest:
        return write_whole(top)
    text = _GLYPHS.get((rest, bottom)) or f" {rest}/{bottom}"
    text = write_whole(whole) + text if whole else text.lstrip()
    return MINUS + text if top < 0 else text


def write_number(value: Fraction, most_places: int = 8) -> str:
    """Decimals where they end soon enough, else a mixed number: 2.5, 1.2697, 6⅔."""
    places = decimal_places(value)
    return write_mixed(value) if places is None or places > most_places else write_decimal(value, places)


def write_rate(value: Fraction) -> str:
    """As rates and periods are printed: 12½, 6¼, 16⅔, 12.36, 3 1/8, 11 1/9."""
    return write_mixed(value) if value.denominator in (2, 4, 8) else write_number(value, 4)


def write_days(value: Fraction) -> str:
    """Work problems print 22 2/5 beside 22⅔, not 22.4."""
    return write_mixed(value) if value.denominator <= 12 else write_rate(value)


def write_rupees(value: Fraction) -> str:
    """Paise take two places (824.30), and a fraction appears only where decimals would never end."""
    places = decimal_places(value)
    return write_mixed(value) if places is None else write_decimal(value, 2 if places == 1 else places)
