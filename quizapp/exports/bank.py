"""A worksheet as a question bank: what every LMS format holds. Texts are HTML, and names are not."""

import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from quizapp.exports import typed_answers
from quizapp.exports.markup import Markup, to_html
from quizapp.exports.paper import written_traps
from quizapp.exports.picture_limits import step_in_words
from quizapp.exports.pictures import PictureFile
from quizapp.exports.typed_answers import Window
from quizapp.exports.worksheet import Worksheet, printable, question_figures
from quizapp.maths.prose import prose
from quizapp.maths.tree import to_text
from quizapp.maths.units import unit_named
from quizapp.questions.question import Question, Trap

_MISTAKE_SPELLINGS = 8  # Each carries the feedback again, and one that is not listed is still marked wrong.


@dataclass(frozen=True, slots=True)
class BankAnswer:
    given: str | Window  # an option's HTML, a spelling, or a range of numbers
    correct: bool
    feedback: str = ""


@dataclass(frozen=True, slots=True)
class Item:
    name: str
    kind: Literal["multichoice", "numerical", "shortanswer"]
    level: int
    text: str
    responses: tuple[BankAnswer, ...]  # typed ones are tried in order, and the right ones come first
    solution: str
    usual_mistakes: str  # for an LMS that cannot match a wrong typed answer
    prefixes: tuple[str, ...] = ()  # what a student may type before the number
    pictures: tuple[PictureFile, ...] = ()  # those that `text` and `solution` show


@dataclass(frozen=True, slots=True)
class Category:
    """The variants of one template."""

    name: str
    draw: int  # how many of them one set holds
    items: tuple[Item, ...]


def categories(worksheet: Worksheet, markup: Markup) -> list[Category]:
    variants: dict[str, list[Question]] = {}
    seen: dict[str, set[Hashable]] = {}
    draws: Counter[str] = Counter()
    for each in worksheet.sets:
        held = Counter[str]()
        for question in each.questions:
            # Sets may share a question, and a pupil must not draw it twice.
            kept = seen.setdefault(question.template, set())
            if kept.isdisjoint(question.identity):
                kept |= question.identity
                variants.setdefault(question.template, []).append(question)
            held[question.template] += 1
        draws |= held
    found = []
    for template, questions in variants.items():
        items = tuple(_item(question, number, markup) for number, question in enumerate(questions, 1))
        title = _one_line(questions[0].title)
        found.append(Category(f"{title} ({template})", min(draws[template], len(items)), items))
    return found


def introduction(worksheet: Worksheet) -> str:
    layout = worksheet.layout
    return "".join(
        f"<p>{to_html(text)}</p>" for text in (layout.title, layout.school, layout.instructions) if text
    )


def moodle_name(text: str) -> str:
    """Moodle strips tags from a name, and shows entities as their characters."""
    # Its XML reader would drop the space in "& ₹", as in `_labelled`.
    text = re.sub(r"&(?= +[^ -~]| +[&<>\\])", "&amp;", text)
    return text.replace("<", "&lt;").replace(">", "&gt;").replace("\\", "&#92;")


def moodle_path(*names: str) -> str:
    """A slash divides categories, and a doubled one is a slash in a name. Moodle trims each name."""
    parts = (moodle_name(name).replace("/", "//") for name in names)
    padded = (f" {part} " if "/" in (part[0], part[-1]) else part for part in parts)
    return "/".join(("$course$", "top", *padded))


def _one_line(text: str) -> str:
    return " ".join(printable(text).split())


def _item(question: Question, number: int, markup: Markup) -> Item:
    blocks = question.stimulus.blocks if question.stimulus else ()
    # An LMS draws each question by itself, so each has the whole stimulus.
    passage = "".join(map(markup.block, blocks))
    text = (passage and f'<div class="passage">{passage}</div>') + markup.block(question.wording)
    item = Item(
        name=f"{_one_line(question.title)} {number} (level {question.level})",
        kind="multichoice",
        level=question.level,
        text=text,
        responses=_options(question, markup),
        solution=_solution(question, markup),
        usual_mistakes="",
        pictures=tuple(dict.fromkeys(markup.pictures[figure] for figure in question_figures(question, True))),
    )
    if question.options:
        return item
    usual = "".join(
        f"<p>If you got {markup.sentence(value)}:</p>{_feedback(question, trap, markup)}"
        for value, trap in written_traps(question)
    )
    item = replace(
        item, text=f"{text}<p><em>{typed_answers.how_to_type(question)}</em></p>", usual_mistakes=usual
    )
    if typed_answers.is_numerical(question):
        return replace(
            item, kind="numerical", responses=_numbers(question, markup), prefixes=_prefixes(question)
        )
    return replace(item, kind="shortanswer", responses=_spellings(question, markup))


def _options(question: Question, markup: Markup) -> tuple[BankAnswer, ...]:
    return tuple(
        BankAnswer(markup.option(option), option.correct, _note(question, place, markup))
        for place, option in enumerate(question.options)
    )


def _note(question: Question, place: int, markup: Markup) -> str:
    option = question.options[place]
    trap = question.trap(option.mistake, place)
    # A teacher's own note names no mistake.
    return (
        markup.block(option.sentence) if option.sentence and not trap else _feedback(question, trap, markup)
    )


def _numbers(question: Question, markup: Markup) -> tuple[BankAnswer, ...]:
    responses = [BankAnswer(window, True) for window in typed_answers.right_windows(question)]
    for trap in question.traps:
        if isinstance(trap.value, Fraction):
            window = typed_answers.window(trap.value, question.answer.places)
            responses.append(BankAnswer(window, False, _feedback(question, trap, markup)))
    return tuple(responses)


def _prefixes(question: Question) -> tuple[str, ...]:
    unit = unit_named(question.answer.unit)
    # Moodle would take the minus of -₹130 for part of the unit, and mark a loss right for a profit.
    return ("₹", "Rs") if unit.dimension == "money" and not unit.signed else ()


def _spellings(question: Question, markup: Markup) -> tuple[BankAnswer, ...]:
    responses: dict[str, BankAnswer] = {}
    for value, trap in ((question.answer.value, None), *((trap.value, trap) for trap in question.traps)):
        texts = typed_answers.spellings(value, question.answer.unit) if value is not None else []
        for text in texts[:_MISTAKE_SPELLINGS] if trap else texts:
            responses.setdefault(text, BankAnswer(text, trap is None, _feedback(question, trap, markup)))
    return tuple(responses.values())


def _feedback(question: Question, trap: Trap | None, markup: Markup) -> str:
    if trap is None:
        return ""
    wrong, right = trap.wrong or trap.working, question.right_step(trap)
    working = _labelled("Wrong:", to_html(to_text(wrong))) if wrong else ""
    if right:
        line = prose(step_in_words(right).say, " ", to_text(right.working) if right.working else "")
        working += _labelled("Right:", markup.sentence(line).strip())
    said = _labelled(f"{trap.name}.", markup.sentence(trap.feedback))
    return f"{said}{working}{markup.block(trap.remedy)}"


def _labelled(label: str, content: str) -> str:
    # Moodle's XML reader drops a space that stands alone between a tag and a letter outside ASCII.
    return f"<p><strong>{to_html(label)} </strong>{content}</p>"


def _solution(question: Question, markup: Markup) -> str:
    drawn = next((option.figure for option in question.options if option.correct), None)
    answer = "" if drawn else markup.sentence(question.answer.text)
    parts = [markup.steps(question.steps), f"<p><strong>Answer: {answer}</strong></p>"]
    if drawn:
        parts.append(markup.block(drawn))
    if question.table:
        parts.append(markup.block(question.table))
    if question.shortcut:
        parts += ["<p><strong>Shortcut</strong></p>", markup.steps(question.shortcut)]
    return "".join(parts)
