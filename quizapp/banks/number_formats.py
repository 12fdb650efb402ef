"""What an Excel cell shows for the number that it stores: 0.125 may be 12.5%, 1/8 or ₹0.13."""

import operator
import re
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

from quizapp.banks.styled import Styled, joined, lost, styled
from quizapp.banks.tables import made_into

_PIECE = re.compile(r'"[^"]*"|\\.|\[[^]]*]|[_*].|General|AM/PM|[Ee][+-]|.', re.IGNORECASE)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+(?:\.\d+)?)]")
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}
_PLACES = ("0", "#", "?")


def shown(stored: str, code: str, from_1904: bool = False) -> Styled:
    # Excel works to 15 digits.
    number = Decimal(f"{float(stored):.15g}")
    if not number.is_finite() or abs(number) >= 10**15:
        return joined([styled(stored[:30]), lost("A number is too long for Excel. Type it again as Text.")])
    pieces, sign = _section(number, code)
    letters = "".join(
        piece for piece in pieces if len(piece) == 1 or re.fullmatch(r"\[[hms]+]", piece)
    ).lower()
    if re.search("[dmyhs]", letters):
        return _moment(number, letters, "AM/PM" in code.upper(), from_1904)
    if any(piece.upper() in ("E+", "E-") for piece in pieces) or not pieces:
        pieces = ["General"]
    number = abs(number) * 100 ** pieces.count("%")
    places = [at for at, piece in enumerate(pieces) if piece in (*_PLACES, "@") or piece.lower() == "general"]
    if not places:
        return styled(_literal(pieces))
    first, last = places[0], places[-1] + 1
    while "/" in pieces and last < len(pieces) and (pieces[last] == "/" or pieces[last].isdigit()):
        last += 1
    first -= pieces[first - 1 : first] == ["."]
    while pieces[last : last + 1] == [","]:
        number, last = number / 1000, last + 1
    digits = _digits(number, pieces[first:last])
    text = styled(f"{sign}{_literal(pieces[:first])}{digits}{_literal(pieces[last:])}")
    if "/" in pieces[first:last] and abs(sum(map(Fraction, digits.split())) - Fraction(number)) > 1e-3:
        return joined([text, lost(f"A cell shows {digits} but holds {number:.4f}. Type it again as Text.")])
    return text


def _section(number: Decimal, code: str) -> tuple[list[str], str]:
    """The part of the format that applies, and the minus sign if the format does not show it itself."""
    sections: list[list[str]] = [[]]
    for piece in _PIECE.findall(code):
        if piece == ";":
            sections.append([])
        else:
            sections[-1].append(piece)
    sign = "-" if number < 0 else ""
    if _CONDITION.search(code):
        for pieces in sections:
            test = next(filter(None, map(_CONDITION.fullmatch, pieces)), None)
            if not test or _TESTS.get(test[1], operator.ne)(number, Decimal(test[2])):
                return pieces, sign
        return [], sign
    # A negative number may be shown by red or by brackets alone, which would not read as a minus.
    if number < 0 and sections[1:] and "-" in _literal(sections[1]):
        return sections[1], ""
    return sections[2] if number == 0 and sections[2:] and "0" in sections[2] else sections[0], sign


def _literal(pieces: list[str]) -> str:
    text = ""
    for piece in pieces:
        if piece.startswith("[$"):
            text += piece[2:-1].partition("-")[0]
        elif piece[0] not in "[_*":
            text += piece[1:-1] if piece[0] == '"' else piece.removeprefix("\\")
    return text


def _digits(number: Decimal, pieces: list[str]) -> str:
    if pieces[0] not in (*_PLACES, "."):
        return f"{Decimal(f'{number:.10g}' if number % 1 else number).normalize():f}"
    if "/" in pieces:
        return _fraction(Fraction(number), _literal(pieces))
    point = pieces.index(".") if "." in pieces else len(pieces)
    decimals = [piece for piece in pieces[point:] if piece in _PLACES][:12]
    rounded = number.quantize(Decimal(10) ** -len(decimals), ROUND_HALF_UP)
    whole, _, part = f"{rounded:f}".partition(".")
    part = part.rstrip("0").ljust(decimals.count("0"), "0")
    pattern = pieces[:point]
    if "," in pattern:
        # A file does not say how digits are grouped. Excel in India shows lakhs.
        whole = re.sub(r"(?<=\d)(?=(\d\d)*\d{3}$)", ",", whole.zfill(pattern.count("0")))
    elif pattern:
        left, whole = whole, ""
        for at, piece in reversed(list(enumerate(pattern))):
            if piece in _PLACES:
                taken, left = (left[-1:], left[:-1]) if at else (left, "")
                whole = (taken or "0" * (piece == "0")) + whole
            else:
                whole = _literal([piece]) + whole
    return whole.lstrip(",") + (part and f".{part}")


def _fraction(number: Fraction, pattern: str) -> str:
    top, _, bottom = pattern.partition("/")
    whole = int(number) if " " in top.strip() else 0
    if bottom.isdecimal() and int(bottom):
        above, below = round((number - whole) * int(bottom)), int(bottom)
    else:
        above, below = (number - whole).limit_denominator(10 ** len(bottom) - 1 or 9).as_integer_ratio()
    if above == 0 or below == 1:
        return str(whole + above)
    return f"{whole} {above}/{below}" if whole else f"{above}/{below}"


def _moment(number: Decimal, letters: str, has_noon: bool, from_1904: bool) -> Styled:
    """A date or time is trusted only in a form that Excel never gives to a typed fraction or ratio."""
    start = datetime.fromisoformat("1904-01-01" if from_1904 else "1899-12-30")
    moment = start + timedelta(seconds=round(min(max(number, Decimal(0)), Decimal(2_000_000)) * 86_400))
    if not re.search("[dy]|mmm", letters):
        if has_noon:
            return styled(f"{moment.hour % 12 or 12}:{moment:%M} {'AM' if moment.hour < 12 else 'PM'}")
        return joined([styled(f"{moment.hour}:{moment:%M}"), lost(made_into("time"))])
    if letters.strip() in ("ddd", "dddd"):
        return styled(f"{moment:%A}")
    text = styled(f"{moment.day} {moment:%B %Y}")
    is_meant = "mmm" in letters and "d" in letters and "y" in letters
    return text if is_meant else joined([text, lost(made_into("date"))])
