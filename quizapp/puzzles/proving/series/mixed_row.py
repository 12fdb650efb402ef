"""Answers a question about a row of letters, digits and symbols, as a search in its text."""

import re

from quizapp.puzzles.proving.series.rivals import lines_called
from quizapp.puzzles.stated import Line, Stated, Unsound

_PATTERNS = {
    "letter": "[A-Z]",
    "vowel": "[AEIOU]",
    "consonant": "[B-DF-HJ-NP-TV-Z]",
    "digit": "[0-9]",
    "even": "[02468]",
    "odd": "[13579]",
    "symbol": "[^A-Z0-9]",
}


def check(stated: Stated) -> list[list[int]]:
    (shown,), (((asked,), options),) = lines_called(stated, "row"), stated.questions
    text = "".join(shown["elements"])
    for line in stated.lines:
        if line.key == "drop":
            text = re.sub(_pattern(line["these"]), "", text)
        elif line.key == "then-reverse":
            text = "".join(reversed(text[: line["count"]])) + text[line["count"] :]
    answer = _element(text, asked) if asked.key == "ask-place" else _count(text, asked)
    return [[at for at, option in enumerate(options) if option == answer]]


def _element(text: str, asked: Line) -> str:
    start, steps = (int(_name(asked[gap])) for gap in ("start", "steps"))
    at = start - 1 if asked["end"].key == "left" else len(text) - start
    beyond = text[at + 1 :] if asked["way"].key == "right" else text[:at][::-1]
    if start > len(text) or steps > len(beyond):
        raise Unsound("the place is off the row")
    return beyond[steps - 1]


def _count(text: str, asked: Line) -> int:
    behind = f"(?<={_pattern(asked['before'])})" if asked.key in ("ask-before", "ask-both") else ""
    ahead = f"(?={_pattern(asked['after'])})" if asked.key in ("ask-after", "ask-both") else ""
    return len(re.findall(behind + _pattern(asked["these"]) + ahead, text))


def _pattern(noun: Line) -> str:
    return _PATTERNS[_name(noun)]


def _name(noun: Line) -> str:
    return noun.key.partition("-")[2]
