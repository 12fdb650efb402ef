"""One cell at a time: tidying it, and telling a roll number or a name from something else."""

import re
import unicodedata

from quizapp.rosters.roster import MAX_NAME, MAX_ROLL

UNCALCULATED = "#UNCALCULATED"

_LONGEST_CELL = 300
_INVISIBLE = re.compile(
    r"[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff\ufffe\uffff]"
)
# After an Indic or Urdu letter a joiner changes the spelling, even at the end of a word.
_STRAY_JOINER = re.compile(r"(?<![\u0600-\u0dff])[\u200c\u200d]")
# A byte-order mark, after a program has read it as Windows-1252.
_MISREAD_MARK = "ï»¿"
# Word's own bullets are in the private-use range.
_BULLET = re.compile(
    r"[•‣⁃∙·\u2190-\u21ff\u25a0-\u27bf\u2b00-\u2bff\uf000-\uf0ff\U0001f300-\U0001faff]+\ufe0f? ?"
    r"|([-*–—>]|\(?[a-z]\)) (?=\w)"
)
_NOT_GIVEN = re.compile(
    r"n[./]?a\.?|nil|null|none|tb[ad]|pending|awaited"
    r"|not (yet )?(allott?ed|assigned|available|applicable|generated)",
    re.IGNORECASE,
)
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_SHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|ERROR!|#+)")
_GARBLED = re.compile(r"\?\?|\w\?\w|\ufffd|à[¤-µ]|Ã[¡-¿]|â€")
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = re.compile(
    rf"(19|20)\d\d-[01]\d-[0-3]\d|[0-3]?\d[-/.][0-3]?\d[-/.](19|20)\d\d|\d\d?-{_MONTH}(-\d+)?|{_MONTH}-\d\d",
    re.IGNORECASE,
)


def clean(text: str) -> str:
    if not text:
        return text
    text = _STRAY_JOINER.sub("", _INVISIBLE.sub("", text.removeprefix(_MISREAD_MARK))).strip()
    if formula := _TEXT_FORMULA.fullmatch(text):
        text = formula[1]
    return unicodedata.normalize("NFC", " ".join(text.split())[:_LONGEST_CELL])


def shape(text: str) -> str:
    """What the roll numbers of one class have in common: 8B-07 and 8B-112 are both `9b-9`."""
    return re.sub(r"\d+", "9", text.casefold())


def has_digit(text: str) -> bool:
    return re.search(r"\d", text) is not None


def is_blank(text: str) -> bool:
    """Empty, or what people type where there is nothing to say."""
    return not text.strip("-–—._ ") or text in ("NA", "N/A", "n/a", "N.A.", "NIL", "NULL")


def is_not_given(text: str) -> bool:
    """Whether a cell says in words that there is no number. As a name, Na or Nil is a name."""
    return _NOT_GIVEN.fullmatch(text) is not None


def without_bullet(text: str) -> str:
    bullet = _BULLET.match(text)
    return text[bullet.end() :] if bullet else text


def is_date(text: str) -> bool:
    return _DATE.fullmatch(text) is not None


def is_contact(text: str) -> bool:
    return re.fullmatch(r"[^@ ]+@[^@ ]+\.\w+|(\+91[ -]?)?[6-9]\d{4} ?\d{5}", text) is not None


def looks_like_roll(text: str) -> bool:
    return has_digit(text) and text.count(" ") < 3 and not re.search(r"[^\W\d]{3} |:|@", text)


def looks_like_name(text: str) -> bool:
    return sum(map(str.isalpha, text)) > 1 and not re.search(r"[\d@:]", text)


def tidy_roll(text: str) -> str:
    """Without the marks that keep a number as text, and in the digits that every keyboard has."""
    text = re.sub(r"\d", lambda digit: str(int(digit[0])), without_bullet(text).strip("'‘’` "))
    if whole := re.fullmatch(r"(\d+)(\.0*|\))", text):
        return whole[1]
    return "" if is_blank(text) or is_not_given(text) else text


def join_name(parts: list[str]) -> str:
    parts = [without_bullet(part) for part in parts]
    # A CSV file made safe for Excel has an apostrophe before anything that looks like a formula.
    return " ".join(re.sub(r"^'(?=[=+@-])", "", part) for part in parts if not is_blank(part))


def roll_fault(roll: str) -> str | None:
    if len(roll) > MAX_ROLL:
        return f"is longer than {MAX_ROLL} characters"
    if re.fullmatch(r"\d([.,]\d+)?[eE]\+\d+|\d[.,]\d+[eE]\d+", roll):
        return "was shortened by the spreadsheet, and its digits are lost. Format the column as Text"
    return _damage(roll)


def name_fault(name: str) -> str | None:
    if len(name) > MAX_NAME:
        return f"is longer than {MAX_NAME} characters"
    if damage := _damage(name):
        return damage
    if not any(map(str.isalnum, name)) or re.fullmatch(r"[\d .,/:()-]+", name):
        return "has no letters"
    if re.search(r"(^| )[\w/-]*\d ?[,;|] ?[^\W\d]", name) and name[0] not in "=+-@":
        return "looks like several cells run together. Check its quotation marks and separators"
    return None


def _damage(text: str) -> str | None:
    if text == UNCALCULATED:
        return "is a formula with no saved result. Open the file in a spreadsheet and save it again"
    if _SHEET_ERROR.search(text):
        return "is a spreadsheet error"
    if _GARBLED.search(text):
        return "lost its letters when the file was saved. Save the original as .xlsx or “CSV UTF-8”"
    return None
