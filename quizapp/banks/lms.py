"""What GIFT and Moodle XML share: weighted answers, categories, and what our own exports add."""

import html
import re
from dataclasses import dataclass
from fractions import Fraction

from quizapp.banks import cues
from quizapp.banks.drafts import OptionDraft, QuestionDraft, SharedPassage, WrittenKey
from quizapp.banks.html_text import PASSAGE_ENDS
from quizapp.banks.styled import Styled, joined
from quizapp.errors import QuizError
from quizapp.maths.units import UNITS
from quizapp.questions.fixed_answers import answer_of

_HOW_TO_TYPE = re.compile(
    r"Type (?:only the number|the exact answer)(?: \((.+?)\))?(?:, with no commas| in its simplest form)\b.*"
    r"|Type the (ratio|fraction) in its lowest terms, with .*"
)
_NUMBER = re.compile(r"[-+]?(?:\d{1,20}\.?\d{0,20}|\.\d{1,20})(?:[eE][-+]?\d{1,2})?")


@dataclass(frozen=True)
class WeightedAnswer:
    text: Styled
    weight: float  # in per cent of the marks
    feedback: Styled
    tolerance: Fraction = Fraction(0)


def number_in(text: str) -> Fraction | None:
    return Fraction(text.strip()) if _NUMBER.fullmatch(text.strip()) else None


def category_in(path: str) -> tuple[str, ...]:
    """A doubled slash is a slash in a name."""
    names = (html.unescape(part.replace("//", "/")).strip() for part in re.findall(r"(?:[^/]|//)+", path))
    return tuple(name for name in names if not re.fullmatch(r"\$\w+\$|top|Default for .*|", name))[-2:]


def give_options(draft: QuestionDraft, answers: list[WeightedAnswer]) -> None:
    draft.is_exact = True
    earning = [answer for answer in answers if answer.weight > 0]
    full = [answer for answer in answers if answer.weight > 99.9]
    if earning[1:] and len(full) != 1:
        draft.refuse_kind("a question with several right options")
    elif earning and not full:
        draft.doubt("No option earns full marks. Say which option is right.")
    for answer in answers:
        lines = [] if answer.weight > 99.9 else answer.feedback.words.split("\n")
        draft.options.append(OptionDraft(answer.text, " ".join(lines), answer.weight > 99.9))
        draft.problems += answer.feedback.losses if lines else []
    _take_stated_answer(draft)


def give_typed(draft: QuestionDraft, answers: list[WeightedAnswer], unit: str = "") -> None:
    """`unit` is written after a number, as Moodle's is."""
    right = [answer for answer in answers if answer.weight > 99.9]
    *asked, last = draft.text.stripped().split("\n")
    if (advice := _HOW_TO_TYPE.fullmatch(last.text)) and asked:
        draft.text = joined(asked, "\n")
        named = (name for name, row in UNITS.items() if advice[2] == name or advice[1] == row.label)
        draft.unit = next(named, "number")
    stated = _take_stated_answer(draft) if advice else ""
    marked = [(each, value) for each in right if (value := _value(each.text.words, draft)) is not None]
    if not marked:
        draft.keys = [WrittenKey(each.text.words) for each in right[:1]]
        return
    first, value = marked[0]
    if (own := _value(stated, draft)) is not None and _is_near(own, value, first.tolerance):
        draft.keys = [WrittenKey(stated)]
        return
    written = first.text.words
    with_unit = f"{unit}{written}" if unit in ("₹", "Rs", "Rs.") else f"{written} {unit}".strip()
    draft.keys = [WrittenKey(with_unit)]
    if not all(_is_near(other, value, first.tolerance) for _, other in marked):
        draft.problems.append("Several different answers earn full marks. Only one can be kept: check it.")
    elif isinstance(value, Fraction) and first.tolerance > max(abs(value) / 100, _half_a_place(written)):
        draft.problems.append(
            f"Any answer within {float(first.tolerance):g} of {written} was accepted. Here only {written} "
            "would be. Say in the question how to round."
        )


def _half_a_place(written: str) -> Fraction:
    return Fraction(1, 2 * 10 ** len(written.partition(".")[2]))


def _value(written: str, draft: QuestionDraft) -> object:
    try:
        return answer_of(written, draft.unit, draft.text.words).value if written else None
    except QuizError:
        return None


def _is_near(one: object, other: object, tolerance: Fraction) -> bool:
    if isinstance(one, Fraction) and isinstance(other, Fraction):
        return abs(one - other) <= max(tolerance, Fraction(1, 100))
    return one == other


def _take_stated_answer(draft: QuestionDraft) -> str:
    """Our exports state the answer in the solution, with its unit. Here it is shown anyway."""
    lines = draft.solution.split("\n")
    for at, line in enumerate(lines):
        said = line.words.removeprefix("Answer: ")
        is_key = not draft.options or any(each.ticked and each.text.words == said for each in draft.options)
        if said != line.words and is_key:
            draft.solution = joined([*lines[:at], *lines[at + 1 :]], "\n")
            return said
    return ""


def share_passages(drafts: list[QuestionDraft]) -> list[QuestionDraft]:
    """Our exports repeat a set's passage in each of its questions."""
    above = None
    for draft in drafts:
        *marked, draft.text = draft.text.split(PASSAGE_ENDS)
        if marked:
            text = joined(marked, "\n")
            is_same = above and (above.text.words, above.text.pictures) == (text.words, text.pictures)
            draft.passage = above if is_same else SharedPassage(text)
        above = draft.passage if marked else None
    return drafts


def give_descriptions(drafts: list[QuestionDraft], descriptions: list[tuple[int, Styled]]) -> None:
    """A description, which stands before the draft at its index, is a passage if it names its questions."""
    for start, text in descriptions:
        given = cues.directions_of(text.stripped().text)
        covered = drafts[start : start + len(given.covers)] if given and given.covers else []
        passage = SharedPassage(text.stripped()[given.end if given else 0 :])
        for draft in covered:
            draft.passage = passage
        if not covered:
            stray = QuestionDraft(start + 1, text, counted_in="Text before question")
            stray.doubt("This is a description, with nothing to answer. Leave it out, or make it a passage.")
            drafts.append(stray)
