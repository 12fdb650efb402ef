"""What a line of a question paper announces: a question, a key, a solution, directions or a section."""

import re
from typing import NamedTuple

from quizapp.banks.labels import NAME, first_label, labels_along
from quizapp.banks.styled import HEADING, Styled

_Q = r"(?:Q(?:ues(?:tion)?|ue|n|s)?|प्रश्न|प्र)\.?[ -]{0,2}(?:(?:No|सं(?:ख्या)?)\.? ?)?"
_NUMBERED = re.compile(
    rf"(?i:{_Q})[:(]? ?(?P<q>\d{{1,4}})(?!\d|[,.]\d)(?: ?(?:[.):]+-?|[-–](?=\s)))?\s*"
    r"|(?P<open>[(\[])(?P<inside>\d{1,4})[)\]]\.?\s*"
    r"|(?P<bare>\d{1,4})(?: ?(?P<close>\.?\)|\.(?![\d.])|:(?=\s+[^\d\s]))|\t)\s*"
)
UNNUMBERED = re.compile(r"(?i)(?:Q|Ques|Question|प्रश्न) ?(?:[:)]-?|\.(?= (?!No\b)))\s*")
_AFTER = r"(?: ?(?:[:=–—]+-?|\.[:-]*|-+>?|→)\s*|\t\s*|\s*$)"
_KEY_WORD = (
    r"(?:(?:the )?(?:correct|right) (?:ans(?:wer)?|option|choice)(?: is)?|ans(?:wer)?(?: key| is)?"
    r"|(?:सही )?उत्तर)"
)
KEY = re.compile(
    rf"(?i)[✓✔✅👉]?\s?(?:{_KEY_WORD}(?: ?\d{{1,4}}[.:](?= \(| [a-f]$))?(?:{_AFTER}| ?(?=[(\[])"
    rf"| (?=(?:option )?{NAME}\.?$|[₹\d]\S*$)|(?<= is) )|(?:key|correct) ?[:=]-?\s*)\s*"
)
KEY_AT_END = re.compile(r"(?i)(?<=\s)[(\[]?(?:ans(?:wer)?|उत्तर) ?(?:[.:–-]+|(?=\())\s*(?=\S)")
SOLUTION = re.compile(
    r"(?i)(?:(?:detailed )?sol(?:ution|n)?|expl?(?:anation)?|hint|working|व्याख्या|हल|स्पष्टीकरण)"
    rf"(?: ?\d{{1,4}}(?=[.:]))?{_AFTER}"
)
DETAIL = re.compile(
    r"(?i)(marks?|negative marks?|points|type|source|subject|topic|chapter|skill|difficulty"
    r"(?: level)?|level|tags?)"
    r" ?:-? ?(.{0,120})"
)
ANSWERS = re.compile(
    r"(?i)[-=_* ]{0,40}(?:(?:detailed |correct )?(?:answers?(?: ?keys?| sheet)?|keys?|hints?"
    r"|solutions?|explanations?)"
    r"(?: ?(?:and|&|with|/|,) ?(?:detailed )?(?:answers|hints?|solutions?|explanations?))*"
    r"|उत्तर ?(?:माला|कुंजी|तालिका)|उत्तर(?: (?:एवं|और) (?:हल|व्याख्या))?)(?![\w\u0900-\u097f])"
)
_DIRECTIONS = re.compile(
    r"(?i)(?:directions?|instructions?|passage|comprehension|case study|common data|"
    r"(?:दिशा[- ]?)?निर्देश|गद्यांश)"
    r"(?: ?[-:(\[.–]|\s*$| (?:for|to|Q|\d|[IV]+\b))"
    r"|(?:read|study|refer to|use|answer|based on) (?:the |this )\D{0,60}"
    r"(?:passage|table|information|data|chart|graph|questions)"
)
_RANGE = re.compile(
    rf"(?i)(?P<lead>[(\[] ?)?(?P<named>(?:for )?(?:questions?|{_Q})(?: ?(?:nos?|numbers?)\.?)? ?)?"
    rf"(?<!\d)(?P<first>\d{{1,4}})"
    rf" ?(?:[-–—]|to|and|&|से) ?(?:{_Q})?(?P<last>\d{{1,4}})(?!\d)(?: ?[)\]])?"
)
_SECTION = re.compile(
    r"(?i)(?:section|part|unit|chapter|exercise|set|test|paper|खंड|खण्ड|भाग)[ :–-]{1,3}"
    r"(?-i:[A-H]|[IVX]{1,4}|\d{1,2}|[कखगघअबसद])(?:$| ?[:.(–—-].{0,70}$)"
)
FURNITURE = re.compile(
    r"(?i)[-=_*~. ]{3,}|page \d+(?: of \d+)?|[-* ]*(?:all the best|the end|best of luck)[-*! ]*"
)


class LineNumber(NamedTuple):
    value: int
    shape: str  # "Q" for Q1 and its like, or else the mark beside the number
    end: int


def number_of(line: str) -> LineNumber | None:
    found = _NUMBERED.match(line)
    if not found:
        return None
    if found["q"]:
        return LineNumber(int(found["q"]), "Q", found.end())
    # "(1) 20 (2) 30" is a row of options.
    if (label := first_label(line)) and labels_along(line, label)[1:]:
        return None
    shape = "(" if found["open"] else (found["close"] or ".")[-1]
    return LineNumber(int(found["inside"] or found["bare"]), shape, found.end())


class Directions(NamedTuple):
    covers: range | None
    end: int  # of the words that only announce them


def directions_of(line: str) -> Directions | None:
    cue, span = _DIRECTIONS.match(line), _RANGE.search(line[:200])
    if span and not 0 < int(span["last"]) - int(span["first"]) < 100:
        span = None
    if span and not span["named"] and not (cue and (span["lead"] or span.start() <= cue.end())):
        span = None
    if not cue and not (span and span.start() == 0):
        return None
    word = re.match(r"(?i)(?:directions?|instructions?|(?:दिशा[- ]?)?निर्देश)?[\s:.–-]*", line)
    end = word.end() if word else 0
    if (
        span
        and span.start() <= end
        and (rest := re.match(r"\s*(?:[:.–-]+\s*|$|(?=[A-Z]))", line[span.end() :]))
    ):
        end = span.end() + rest.end()
    return Directions(range(int(span["first"]), int(span["last"]) + 1) if span else None, end)


def is_section(line: Styled) -> bool:
    return bool(_SECTION.match(line.text)) or HEADING in line.looks


def is_title(line: Styled) -> bool:
    """Short, and neither a sentence nor working."""
    text = line.words
    if re.match(r"(?i)(time|max(imum|\.)? marks|name|class|date|duration|roll no)\b.{0,12}:", text):
        return True
    return (
        0 < len(text.split()) <= 8
        and not re.search(r"[.?:।_]$|[=<>|+×÷₹%]", text)
        and not text[0].islower()
        and text[0].isalpha()
        and not line.pictures
    )
