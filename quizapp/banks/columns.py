"""Which column of a table holds what: from its headings, or from its cells where it has none."""

import re
from collections import Counter
from dataclasses import dataclass, field

from quizapp.banks.drafts import KeyKind
from quizapp.banks.labels import NAME, place_named
from quizapp.banks.styled import Styled

_ANSWER = r"(?:ans(?:wer)?s?|key|उत्तर)"
# The first that fits is taken.
_ROLES = {
    "serial": r"(?:s|sr|sl|q|qn|que|ques|question|serial|प्रश्न|क्र|क्रम) ?"
    r"(?:no|num|number|सं"
    r"|संख्या)|no|sn|sr|#|क्रमांक",
    "type": r"(?:question |q )?type",
    "question": r"(?:questions?|ques|que|qn|q|problem|stem|प्रश्न|सवाल|mcqs?)"
    r"(?: ?(?:text|statement|title|stem|description|name|body|in english|english))?",
    "passage": r"passage(?: text)?|directions?|comprehension|paragraph|context|common data|निर्देश|गद्यांश",
    "wrong": r"(?:(?:wrong|incorrect) ?(?:ans(?:wer)?|option|choice)?|distract[eo]r) ?\w?",
    "key": rf"(?:correct|right|सही) ?(?:{_ANSWER}|options?|opt|choice|response|विकल्प)?(?: ?(?:no"
    r"|number|index|letter|text|value|key))?"
    rf"|{_ANSWER}(?: ?(?:key|no|number|index|letter|option|text|value))?|is correct",
    "options": r"options?|choices?|answer (?:options|choices)|विकल्प",
    "solution": r"(?:(?:answer|detailed) )?(?:solutions?|explanations?)(?: text)?|sol|soln|exp"
    r"|working|rationale"
    r"|(?:general )?feedback|व्याख्या|हल",
    "unit": r"units?",
    "subject": r"subject|विषय",
    "topic": r"(?:sub ?)?(?:skill|topic|chapter|category)(?: name)?|अध्याय",
    "level": r"difficulty(?: level)?|level",
    "tags": r"tags?|keywords?",
    "set": r"set|(?:passage|group) (?:no|id)",
    "picture": r"(?:question )?(?:image|picture|figure|diagram)(?: link| url)?",
}
_OPTION = re.compile(
    rf"(?:(?:answer )?(?:options?|opt|op|choice|answer|ans|alternative|विकल्प) ?)?({NAME})(?: text)?"
)
_NOTE = re.compile(rf"(?:note|feedback) ?({NAME})")


@dataclass
class BankColumns:
    """Columns count from 0."""

    roles: dict[str, list[int]] = field(default_factory=dict)
    options: dict[int, int] = field(default_factory=dict)  # by the option's place
    notes: dict[int, int] = field(default_factory=dict)
    key_kind: KeyKind | None = None
    key_heading: str = ""
    width: int = 0

    @property
    def are_ours(self) -> bool:
        """Those of a bank's own export, whose cells mean just what they say."""
        return bool(self.notes) and {"passage", "set", "unit"} <= self.roles.keys()


def _names(heading: str) -> list[str]:
    """The heading, and the same without a remark such as "(A/B/C/D)" or "- max 120 characters"."""
    spaced = re.sub(r"[\s_.:*()\[\]/-]+", " ", heading.casefold()).strip()
    short = re.split(r" [-–] |\s*[(\[\n/]", heading.casefold().strip())[0]
    return [spaced, re.sub(r"[\s_.:*-]+", " ", short).strip()]


def role_named(heading: str) -> str | None:
    names = _names(heading[:200])
    return next((role for name in names for role, words in _ROLES.items() if re.fullmatch(words, name)), None)


def option_named(heading: str, pattern: re.Pattern[str] = _OPTION) -> int | None:
    return next(
        (place_named(found[1]) for name in _names(heading) if (found := pattern.fullmatch(name))), None
    )


def headed_columns(row: list[Styled]) -> BankColumns | None:
    """None unless the row is a header."""
    named = (
        at for at, cell in enumerate(row) if len(cell.text) < 100 and role_named(cell.text) == "question"
    )
    first = next(named, _before_options(row))
    # After "Who sits at the end?", Q is an option.
    if first is None or (len(row[first].words) < 9 and first and any(map(_is_asked, row[:first]))):
        return None
    columns = BankColumns(width=len(row))
    for at, cell in enumerate(row):
        if (place := option_named(cell.text)) is not None:
            columns.options.setdefault(place, at)
        elif (place := option_named(cell.text, _NOTE)) is not None:
            columns.notes[place] = at
        elif role := role_named(cell.text):
            columns.roles.setdefault(role, []).append(at)
    columns.roles.setdefault("question", [first])
    if not (columns.options or {"key", "options"} & columns.roles.keys()):
        return None
    # "Q" may head the numbers, beside "Question".
    asked = columns.roles["question"]
    if asked[1:] and len(row[asked[0]].words) < 3:
        columns.roles.setdefault("serial", []).append(asked.pop(0))
    if not columns.options and (listed := columns.roles.get("options")):
        # One heading may be merged over several columns, or repeated.
        end = next((at for at in range(listed[-1] + 1, len(row)) if row[at]), len(row))
        if end - listed[0] > 1:
            columns.options = dict(enumerate(range(columns.roles.pop("options")[0], end)))
    heading = " ".join(row[at].words.casefold() for at in columns.roles.get("key", []))
    columns.key_heading = heading
    if re.search(r"\b(no|number)\b|\(1 ?[/,-] ?[2-5]|choose at least", heading):
        columns.key_kind = "place"
    elif re.search(r"\b(text|value)\b", heading):
        columns.key_kind = "value"
    if len(columns.roles.get("key", [])) > 1:
        columns.key_kind = None
    return columns


def _before_options(row: list[Styled]) -> int | None:
    """The column before "Option A" holds the questions, whatever it is called."""
    for at, cell in enumerate(row[1:-1]):
        if re.fullmatch(r"(?i)(option|choice)[ _]?[a1]", cell.text) and option_named(row[at + 2].text) == 1:
            return None if _is_asked(row[at]) or role_named(row[at].text) else at
    return None


def _is_asked(cell: Styled) -> bool:
    return cell.text.endswith("?") or len(cell.text.split()) > 4


def unheaded_columns(rows: list[list[Styled]]) -> BankColumns | None:
    """A question, its options and then its key, perhaps with a number before and a solution after."""
    table = [[cell.words for cell in row] for row in rows if sum(map(bool, row)) > 1][:200]
    if not table:
        return None
    starts = Counter(next((at for at, cell in enumerate(row) if _is_sentence(cell)), -1) for row in table)
    asked, count = starts.most_common(1)[0]
    if asked < 0 or count * 2 <= len(table):
        return None
    width = max(map(len, table))
    table = [row + [""] * (width - len(row)) for row in table]
    columns = BankColumns({"question": [asked]}, width=width)
    if asked and all(row[asked - 1].rstrip(".").isdecimal() for row in table[1:]):
        columns.roles["serial"] = [asked - 1]
    filled = [at for at in range(asked + 1, width) if any(row[at] for row in table)]
    keyed = [at for at in filled[2:] if sum(_is_key(row, asked, at) for row in table) * 2 > len(table)]
    # A column of marks is all 1, and a column of small options looks like keys too.
    if keyed[1:]:
        keyed = [at for at in keyed if not all(row[at].isdecimal() for row in table)] or keyed
    if len(keyed) == 1 and not _may_be_an_option(table, asked, keyed[0]):
        columns.roles["key"] = keyed
        columns.options = dict(enumerate(range(asked + 1, keyed[0])))
        later = [at for at in filled if at > keyed[0] and any(_is_sentence(row[at]) for row in table)]
        columns.roles["solution"] = later[:1]
    elif len(filled) == 1:
        columns.roles["key"] = filled
    elif len(filled) > 2:
        columns.options = dict(enumerate(filled))
    else:
        return None
    return columns


def _is_sentence(text: str) -> bool:
    return len(text.split()) > 2 or text.endswith("?")


def _is_key(row: list[str], asked: int, at: int) -> bool:
    label = re.fullmatch(rf"(?i:option ?)?\(?({NAME})[).]?", row[at])
    return bool(row[at]) and (
        row[at] in row[asked + 1 : at] or bool(label and (place_named(label[1]) or 0) < at - asked - 1)
    )


def _may_be_an_option(table: list[list[str]], asked: int, at: int) -> bool:
    """A last column of small numbers, after other small numbers, may be a fourth option or the marks."""
    if not all(row[at].isdecimal() for row in table):
        return False
    is_constant = len(table) > 2 and len({row[at] for row in table}) == 1
    return is_constant or (at - asked < 5 and all(row[at - 1].isdecimal() for row in table))
