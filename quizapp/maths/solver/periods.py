"""Periods as exam papers word them: "8-monthly", "twice a year", "2% per month"."""

import re
from fractions import Fraction

from quizapp.errors import QuizError
from quizapp.maths.reading import MAX_LENGTH, read
from quizapp.maths.solver.errors import SolveError
from quizapp.maths.typed_numerals import plain

# `values` holds only Fractions, and continuous compounding has no periods to count.
CONTINUOUS = Fraction(0)
FREQUENCIES = {
    "yearly": Fraction(1),
    "half-yearly": Fraction(2),
    "quarterly": Fraction(4),
    "monthly": Fraction(12),
    "fortnightly": Fraction(26),
    "weekly": Fraction(52),
    "daily": Fraction(365),
    "hourly": Fraction(8760),
    "continuous": CONTINUOUS,
}
_SPELLINGS = {
    "yearly": "annual annually anually year yr annum pa varshik salana वार्षिक सालाना",
    "half-yearly": "semiannual semiannually halfyear halfannually chhamahi ardhvarshik छमाही अर्धवार्षिक",
    "quarterly": "quarter quaterly quater qtr qtrly quarteryearly timahi तिमाही त्रैमासिक",
    "monthly": "month mensem mahina masik माह महीना मासिक",
    "fortnightly": "fortnight",
    "weekly": "week",
    "daily": "day",
    "hourly": "hour",
    "continuous": "continuously",
}
_NAMED = {
    word: FREQUENCIES[name]
    for name, words in _SPELLINGS.items()
    for word in (name.replace("-", ""), *words.split())
}
_TIMES = {"once": "1", "twice": "2", "thrice": "3"}
_EACH = r"(?:per|a|an|each|every|in a|prati|प्रति|/)"
_LEAD = re.compile(r"^(?:interest )?(?:(?:compounded|compounding|payable|paid|reckoned) )?(?:on an? )?")
_COUNTED = re.compile(
    rf"(?:(once|twice|thrice)|(.+?) ?(?:times?|x)|(\d+)(?= ?(?:per|a|/) ?[a-z]))"
    rf"(?: ?{_EACH} ?(\D+)| yearly| annually)?"
)
_MULTIPLE = re.compile(r"(.+?)(-| | - |)(yearly|monthly|weekly|quarterly|half[ -]?yearly|daily)")
_LENGTH = re.compile(rf"(?:once )?(?:(?:in|after) )?(?:{_EACH} )?(.+)")

_RATE_FOR = re.compile(rf"(.+?) ?(?:(?<![a-z]){_EACH} ?(\D+|\d+ months)|p\.? ?m\.?)")
_PAISE_IN_A_RUPEE = re.compile(r"(.+?) ?(?:paise|paisa|p)\.? (?:per|a|in a|in the|on a) (?:rupee|re\.?)(.*)")
_RUPEES_IN_A_HUNDRED = re.compile(r"(.+?) per (?:rs\.? ?|₹ ?)?(?:hundred|100(?![\d,]))(?: rupees)?(.*)")


def read_frequency(text: str) -> Fraction | None:
    """How many periods make a year. None for a bare number, or for words that are not understood."""
    if len(text) > MAX_LENGTH:
        return None
    text = _LEAD.sub("", plain(text)).rstrip(" .,!")
    text = re.sub(r" (?:basis|compounding|compounded)$", "", text)
    if (named := _named(text)) is not None:
        return named
    if text == "half" or re.fullmatch(
        r"12 months|52 weeks|36[05] days|4 quarters|2 half[ -]?years|bi-? ?[a-z]+", text
    ):
        raise _two_readings()
    if counted := _COUNTED.fullmatch(text):
        times = _positive(_TIMES.get(counted[1], counted[2] or counted[3]), "number")
        span = _frequency_of(counted[4] or "year")
        return times * span if times and span else None
    if (multiple := _MULTIPLE.fullmatch(text)) and (count := _positive(multiple[1], "number")):
        return _every(count, _named(multiple[3]) or FREQUENCIES["yearly"], hyphen=multiple[2] == "-")
    length = _LENGTH.fullmatch(text)
    if length is None or (length[1] == text and _positive(text, "fraction")):
        return None
    return _frequency_of(length[1])


def _every(count: Fraction, named: Fraction, *, hyphen: bool) -> Fraction:
    """In "8-monthly" the number is the length of a period, but in "365 daily" it is how many there are."""
    if not hyphen and count > 1:
        if count == named != 12:
            return named
        if count == named or named != 12:
            raise _two_readings()
    return named / count


def _two_readings() -> SolveError:
    message = "That period can be read in two ways. Type it like this: 4 times a year, or every 8 months."
    return SolveError(message, "per_year")


def _named(text: str) -> Fraction | None:
    return _NAMED.get(re.sub(r"[ .-]", "", text))


def _frequency_of(length: str) -> Fraction | None:
    if named := _named(length):
        return named
    years = _positive(length, "years")
    return 1 / years if years else None


def _positive(text: str, unit: str) -> Fraction | None:
    try:
        value = read(text, unit)
    except QuizError:
        return None
    return value if isinstance(value, Fraction) and value > 0 else None


def split_rate(text: str) -> tuple[str, Fraction]:
    """A rate's percent, and how many of its periods make a year: "2% per month" is 2% and 12."""
    if len(text) > MAX_LENGTH:
        return text, FREQUENCIES["yearly"]
    rate = re.sub(r"per[ -]?cent(?:age|s)?", "%", plain(text))
    if share := _PAISE_IN_A_RUPEE.fullmatch(rate):
        rate = f"{share[1]}%{share[2]}"
    elif (share := _RUPEES_IN_A_HUNDRED.fullmatch(rate)) and (rupees := _positive(share[1], "money")):
        rate = f"{rupees}%{share[2]}"
    # "12% monthly" is left to be refused: it may be 12% a year, compounded monthly.
    if (found := _RATE_FOR.fullmatch(rate)) and (per_year := _frequency_of(found[2] or "month")):
        return found[1], per_year
    return rate, FREQUENCIES["yearly"]
