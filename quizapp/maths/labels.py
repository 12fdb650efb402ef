"""Takes off what stands around a typed value and carries none: "Ans:-", "Rs .", "only", "p.a.", "!!"."""

import re

from quizapp.maths.filler_words import AFTER, BEFORE, LINKS, NAMES, could_change_value, is_counted, is_noun
from quizapp.maths.typed_numerals import LETTER
from quizapp.maths.units import UNITS, Unit
from quizapp.maths.vocabulary import DOWN, UP

RUPEES = "|".join(sorted(UNITS["money"].names.split(), key=len, reverse=True))
YEARLY = (
    r"p\.? ?a|(?:per|a|/|prati|प्रति) ?(?:annum|anum|annam|year|yr|varsh|वर्ष)"
    r"|yearly|annually|वार्षिक|सालाना|salana"
)
DASH_DOUBT = "That dash could be a minus sign. Type only the answer, with a minus sign if it needs one."

_SO = r"[-=]{1,3}>|[=≈~@∴⇒→⟹➡]"
_OPENER = re.compile(rf"(?:(?:{_SO}) ?)*")
_WORD = re.compile(
    r"(?P<short>ans(?:wer)?(?=rs|inr|rupee|loss|profit|minus)|(?:nos?\.? ?of|i\.e|[cs]\.? ?[ip])(?![a-z])"
    r"|%(?! ?[\d.]))"
    rf"|(?P<word>{LETTER}+)(?P<owner>'s\b)?"
)
_MARKS = re.compile(rf"(?:{_SO}|[ :;,)_]|\.(?!\d)|\((?=[a-z.]+\))|[+&/](?= ?[a-z]\b))*")
_DASH = re.compile(r"-+(?P<gap> ?)")
_DOTTED = re.compile(r"ans(?:wer)?|approx|[cs]\. ?[ip]")
_VERBS = ("is", "are", "be", "of", "by", "at", "about", "approx", "approximately")
_NAMED_NEXT = re.compile(rf"{UP}|{DOWN}|(?:{RUPEES})\.? ?[=:]")
_OTHER_UNIT = re.compile(r"\bin [a-z] ?[=:]|\bm ?/ ?s\b|\((?:in )?[hklm]\)")
_VALUE_NEXT = re.compile(rf"[\d.]|{RUPEES}")

_LAST_WORD = re.compile(
    rf"(?:(?<=[a-z])-|[ ,]*(?P<bracket>\()?)(?<!{LETTER})(?P<word>[cs]\.[ip]|{LETTER}+)\.?(?(bracket)\))$"
)
_LONGEST_ENDING = 30
_WAY = re.compile(f"{UP}|{DOWN}|fewer")
_PUNCTUATION = re.compile(r" ?[.,;?!=]$")
_ENDINGS = {
    "money": re.compile(
        rf" ?(?:/ ?[-=_~]*|\|-|(?<![a-z])(?:{YEARLY}|each|monthly)"
        r"|(?:per|a|/) ?(?:month|day|kg|litre|liter))$"
    ),
    "percent": re.compile(rf" ?(?:\((?:{YEARLY})\.?\)|{YEARLY})$"),
    "number": re.compile(r"(?<=[\d)]) ?x$| each$"),
}

_SIGNED_RUPEES = rf"((?:[-+] ?|minus )?(?:{RUPEES}))"
_RUPEE_MARKS = re.compile(rf"{_SIGNED_RUPEES}\.? ?(?:(?:[:;] ?)?-+ |[=;,] ?|\.+ |: |(?P<dash>[:;]-+))")
_RUPEE_DASH = re.compile(rf"(?:{RUPEES})(?<!₹)\.?-\d")
_RUPEE_DOT = re.compile(rf"{_SIGNED_RUPEES}(?<!₹)[ .:]\.(?=\d)")
_WHOLE_RUPEES = re.compile(r"[1-9](?:\d\d|\d?[,.]\d)[\d,.]*")


class Unclear(Exception):
    """Carries the reason, if there is one to give, up to where the unit's example is added."""


def without_label(text: str, row: Unit, *, after_word: bool = False) -> tuple[str, bool]:
    """The rest of the text, and whether a dash that went with the label could have been a minus sign."""
    at, doubt = _end(_OPENER, text, 0), False
    if after_word or text.startswith(":-"):
        at, doubt = _past_marks(text, at, "")
    rest, rest_doubt = at, doubt
    while (found := _WORD.match(text, at)) and _is_label(found, row):
        word, at = found[0], found.end()
        if text.startswith(".", at) and _DOTTED.fullmatch(word):
            at += 1
        if re.match(r":?\.\d", text[at:]):
            raise Unclear("That dot can be read in two ways.")
        at, doubt = _past_marks(text, at, word)
        # A letter or a link is a label only if "=", ":" or more of the label follows: "x 5" may be "× 5".
        needs_more = (len(word) == 1 and word != "%") or (word in LINKS and word not in _VERBS)
        takes_time = word == "in" and row.dimension in ("calendar", "days", "clock")
        if (
            not needs_more
            or takes_time
            or re.search("[=:]", text[found.end() : at])
            or _NAMED_NEXT.match(text, at)
        ):
            rest, rest_doubt = at, doubt
    if _OTHER_UNIT.search(text, 0, rest):
        raise Unclear("Put the unit after the number.")
    if rest and row.dimension == "money" and re.fullmatch(r"\.\d{3,}", text[rest:]):
        raise Unclear("That dot can be read in two ways.")
    return text[rest:], rest_doubt


def _end(pattern: re.Pattern[str], text: str, at: int) -> int:
    found = pattern.match(text, at)
    return found.end() if found else at


def _is_label(found: re.Match[str], row: Unit) -> bool:
    word = found["word"]
    if word is None:
        return found[0] != "%" or row.dimension == "percent"
    if (
        word in NAMES
        or word in BEFORE
        or word in LINKS
        or (len(word) == 1 and word.isascii())
        or is_noun(word)
    ):
        return True
    if word in ("each", "monthly", "yearly"):
        return row.dimension == "money"
    if found["owner"]:
        return not could_change_value(word)
    if row.dimension in ("number", "ratio"):
        return is_counted(word)
    # "Days = 12" names the unit asked for. "Months = 18", where years are asked for, is not 18.
    return word in (UNITS["percent"] if row.dimension == "percent" else row).names.split() and not row.prefix


def _past_marks(text: str, start: int, word: str) -> tuple[int, bool]:
    at = _end(_MARKS, text, start)
    marks, dash = text[start:at], _DASH.match(text, at)
    if not dash or re.search(_SO, marks):
        return at, False
    colon_dash = marks.endswith((":", ";"))
    complete = (
        not colon_dash
        and marks.endswith(" ")
        and (word in _VERBS or text[:at].rstrip().endswith((":", ";", ".", ",")))
    )
    if complete and not dash["gap"]:
        return at, False  # "Ans: -4"
    touches_value = not dash["gap"] and _VALUE_NEXT.match(text, dash.end())
    return dash.end(), bool(complete or touches_value)


def without_rupee_marks(text: str) -> tuple[str, bool]:
    """As `without_label`, for the marks between "Rs" and its number."""
    if _RUPEE_DASH.match(text):
        raise Unclear(DASH_DOUBT)
    if dot := _RUPEE_DOT.match(text):
        # Nobody writes ₹0.1261, but "Rs .50" may be fifty paise.
        if not _WHOLE_RUPEES.fullmatch(text, dot.end()):
            raise Unclear("That dot can be read in two ways.")
        return f"{dot[1]} {text[dot.end() :]}", False
    if marks := _RUPEE_MARKS.match(text):
        return f"{marks[1]} {text[marks.end() :]}", bool(marks["dash"])
    return text, False


def without_ending(text: str, row: Unit) -> str:
    own, dropped = _ENDINGS.get(row.dimension), ""
    while True:
        near_end = max(len(text) - _LONGEST_ENDING, 0)
        if mark := _PUNCTUATION.search(text, near_end):
            # "5!" may be a factorial, and "12," the start of ₹12,000.
            if re.fullmatch({"number": r".*\d ?!", "money": r"\d\d?,"}.get(row.dimension, ""), text):
                return text
            text = text[: mark.start()]
        elif ending := own and own.search(text, near_end):
            text = text[: ending.start()]
        elif (last := _LAST_WORD.search(text, near_end)) and _is_ending(last, row, dropped):
            text, dropped = text[: last.start()], last["word"]
        else:
            return text


def _is_ending(last: re.Match[str], row: Unit, dropped: str) -> bool:
    word = last["word"].replace(".", "")
    if word in NAMES or word in AFTER:
        return True
    counts = row.dimension in ("number", "fraction", "ratio")
    if not counts and word != "is" and last.string[: last.start()][-1:].isdigit():
        # "12 men" is not 12 days, nor "1/2 of the sum" 50 paise.
        return False
    if word in LINKS:
        return bool(dropped)
    if _WAY.fullmatch(word):
        compares = word in ("more", "less", "fewer") and row.dimension not in ("money", "percent")
        return compares or row.dimension == "number"
    return is_counted(word) if counts else is_noun(word)
