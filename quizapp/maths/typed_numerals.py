"""Bare numbers as people type them, from any keyboard."""

import re
import unicodedata
from fractions import Fraction

_RAISED_FRACTION = re.compile("[⁰¹²³⁴-⁹]+[/⁄∕][₀-₉]+")
_CHEERS = "✓✔✅☑👍🙏🙂😊😀😁😅🤔🏻🏼🏽🏾🏿"
_DEGREE_SIGNS = "º˚∘"
_LOOKALIKES = dict(zip("−➖˗⁃⁄∕÷➗∶ः·।٫٬’‘“”", "----////::...,''\"\"", strict=True))
_LOOKALIKES["c/o"] = "%"  # ℅ sits on Android's symbol keyboard, and is often tapped for %

LETTER = r"[a-z\u0900-\u0dff]"  # with the Indic scripts, whose vowel signs \w leaves out

# Indian or western groups, with commas or with spaces. Any other grouping has more than one reading.
_WHOLE = (
    r"(?:[1-9]\d{0,2}(?:, ?\d{3})+|[1-9]\d?(?:, ?\d\d)+, ?\d{3}"
    r"|[1-9]\d{0,2}(?: \d{3})+|[1-9]\d?(?: \d\d)+ \d{3}|\d+)(?!\d)"
)
# Calculators show long decimals in threes: 1.157 625.
_PLACES = r"\.(?:(?:\d{3} )+\d{1,3}(?![\d.]| ?/ ?\d)|\d+)"
DECIMAL = rf"(?:{_WHOLE}(?:{_PLACES})?|{_PLACES})"
NUMERAL = re.compile(
    rf"(?P<whole>{_WHOLE})(?: |- ?(?=\d)| ?(?:and|&) ?| ?(?P<bracket>\() ?)"
    r"(?P<part>\d+) ?/ ?(?P<of>\d+)(?(bracket) ?\))"
    rf"|(?P<top>{DECIMAL})(?: ?/ ?(?P<bottom>{DECIMAL}))?",
    re.ASCII,
)


def plain(text: str) -> str:
    """Lower case, with ASCII digits and signs, single spaces and nothing invisible."""
    text = re.sub("(?<=[A-Za-z])⁻¹", "-1", text)  # m s⁻¹
    text = re.sub(r"(?<=[\d/+*(])[✓✔](?=[\d(])", "√", text)  # the nearest thing to it on many keyboards
    text = _RAISED_FRACTION.sub(lambda found: f" {unicodedata.normalize('NFKC', found[0])} ", text)
    text = unicodedata.normalize("NFC", "".join(map(_plain_character, text)))
    return " ".join(text.casefold().split())


def _plain_character(char: str) -> str:
    if char.isascii():
        return char
    if char in _DEGREE_SIGNS:
        return "°"
    kind = unicodedata.category(char)
    if kind == "Nd":
        return str(unicodedata.decimal(char))
    if kind == "Pd":
        return "-"
    if kind == "Cf" or char in _CHEERS or "\ufe00" <= char <= "\ufe0f":
        return ""
    folded = unicodedata.normalize("NFKC", char)
    if "⁄" in folded[1:]:
        # Without the spaces 12½ would become 121/2.
        return f" {folded.replace('⁄', '/')} "
    if any(part.isdigit() for part in folded) or char == "⁻":
        # Left alone to be refused: 10² is not 102.
        return char
    return _LOOKALIKES.get(folded, folded)


def value_of(numeral: re.Match[str]) -> Fraction | None:
    """The value of a match of NUMERAL; None for one such as 1/0 or 12 5/2."""
    if numeral["whole"]:
        part, of = int(numeral["part"]), int(numeral["of"])
        proper = part < of and numeral["part"][0] != "0"
        return _decimal(numeral["whole"]) + Fraction(part, of) if proper else None
    if numeral["bottom"] is None:
        return _decimal(numeral["top"])
    bottom = _decimal(numeral["bottom"])
    return _decimal(numeral["top"]) / bottom if bottom else None


def _decimal(text: str) -> Fraction:
    return Fraction(text.replace(",", "").replace(" ", ""))
