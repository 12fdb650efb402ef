"""Numbers said in words, in English or Hindi, rewritten in digits: "two and a half" becomes "2 1/2"."""

import re

from quizapp.maths.typed_numerals import LETTER
from quizapp.maths.vocabulary import SCALES

# सात (7) and साठ (60) are both typed "sath" or "saath", so neither spelling is here.
_NAMES = {
    0: "zero shunya शून्य", 1: "one ek एक", 2: "two do दो", 3: "three teen तीन", 4: "four char chaar चार",
    5: "five panch paanch पांच पाँच", 6: "six chhe chhah che छह", 7: "seven saat सात",
    8: "eight aath आठ", 9: "nine nau नौ", 10: "ten das dus दस", 11: "eleven gyarah ग्यारह",
    12: "twelve barah baarah बारह", 13: "thirteen terah तेरह", 14: "fourteen chaudah चौदह",
    15: "fifteen pandrah पंद्रह", 16: "sixteen solah सोलह", 17: "seventeen satrah सत्रह",
    18: "eighteen atharah अठारह", 19: "nineteen unnis उन्नीस", 20: "twenty bees बीस",
    25: "pachees pachchis पच्चीस", 30: "thirty tees तीस", 40: "forty fourty chalis chalees चालीस",
    50: "fifty pachas pachaas पचास", 60: "sixty साठ", 70: "seventy sattar सत्तर", 80: "eighty assi अस्सी",
    90: "ninety ninty nabbe नब्बे",
}  # fmt: skip
_WHOLES = {name: whole for whole, names in _NAMES.items() for name in names.split()}
_HALVES = {
    **dict.fromkeys(("aadha", "adha", "aadhe", "आधा", "आधे"), "1/2"),
    **dict.fromkeys(("dedh", "derh", "डेढ़", "डेढ"), "1 1/2"),
    **dict.fromkeys(("dhai", "dhaai", "adhai", "ढाई"), "2 1/2"),
}
# "Sadhe teen" is three and a half, and "paune do" a quarter short of two.
_SHIFTS = {
    **dict.fromkeys(("sadhe", "saadhe", "sade", "साढ़े", "साढे"), (0, "1/2")),
    **dict.fromkeys(("sawa", "sava", "सवा"), (0, "1/4")),
    **dict.fromkeys(("paune", "पौने"), (-1, "3/4")),
}
_PARTS = {"half": 2, "third": 3, "fourth": 4, "quarter": 4, "fifth": 5, "sixth": 6, "seventh": 7}
_PARTS |= {"eighth": 8, "ninth": 9, "tenth": 10}
NUMBER_WORDS = frozenset({*_WHOLES, *_HALVES, *_SHIFTS, *_PARTS})

_END = f"(?!{LETTER})"
_SCALE = f"(?:{'|'.join(SCALES)}){_END}"
_WORD = re.compile(f"{LETTER}+")
_ONES = "one|two|three|four|five|six|seven|eight|nine"
_TENS_AND_ONES = re.compile(rf"\b((?:twen|thir|fou?r|fif|six|seven|eigh|nine?)ty)[ -]?({_ONES})\b")
_POINT = re.compile(r"(?:^|(?<=\d) ?)(?:point|dashamlav|दशमलव) ?(\d(?: \d(?!\d))+|\d+)")
_SHIFTED = re.compile(rf"(?<!{LETTER})({'|'.join(_SHIFTS)}) (?:([1-9]\d?)(?![\d.,/])|(?={_SCALE}))")
_PART = re.compile(rf"\b({_ONES})[ -]({'|'.join(_PARTS)})s?\b(?: of an?\b)?")
_OVER = re.compile(r"(?<=\d) ?(?:(?:divided? )?by|upon|over|out of|bata|batta|bate|बटा|बटे) ?(?=\d)")
_WHOLE_AND = re.compile(r"(?<=\d) ?(?:whole|sahi|सही|पूर्णांक)(?: and)? ?(?=\d+ ?/)")
_BARE_SCALE = re.compile(rf"^(?:an? )?(?={_SCALE})")
_ANY_SCALE = re.compile(rf"(?<!{LETTER}){_SCALE}")


def in_digits(text: str, *, quarters_are_periods: bool = False) -> str:
    """Scale words stay: "twelve hundred" becomes "12 hundred". So does whatever is not understood."""
    text = _TENS_AND_ONES.sub(lambda found: str(_WHOLES[found[1]] + _WHOLES[found[2]]), text)
    text = _PART.sub(lambda found: _part(found, quarters_are_periods), text)
    text = _WORD.sub(_digits, text)
    text = _POINT.sub(lambda found: "." + found[1].replace(" ", ""), text)
    text = _SHIFTED.sub(_shifted, text)
    text = re.sub(r"(?<=\d) (?:and|&|n) (?:a )?half\b", " 1/2", text)
    text = re.sub(r"^(?:a )?half\b(?: an?\b)?", "1/2", text)
    # "One by two hundred" is 1/200, which "1/2 hundred" is not.
    if not _ANY_SCALE.search(text):
        text = _OVER.sub("/", text)
    return _BARE_SCALE.sub("1 ", _WHOLE_AND.sub(" ", text))


def _digits(word: re.Match[str]) -> str:
    # Against a digit or a dot, the two would run together into another number.
    around = word.string[max(word.start() - 1, 0) : word.end() + 1]
    if re.search(r"\d|^\.", around):
        return word[0]
    return str(_WHOLES.get(word[0], _HALVES.get(word[0], word[0])))


def _shifted(found: re.Match[str]) -> str:
    step, part = _SHIFTS[found[1]]
    return f"{int(found[2] or 1) + step} {part} "


def _part(found: re.Match[str], quarters_are_periods: bool) -> str:
    top, bottom = _WHOLES[found[1]], _PARTS[found[2]]
    is_period = quarters_are_periods and found[2] in ("quarter", "half")
    return found[0] if top >= bottom or is_period else f"{top}/{bottom}"
