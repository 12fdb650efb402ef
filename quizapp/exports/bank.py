"""A worksheet as a question bank: what every LMS format holds. Texts are HTML, and names are not."""

import html
import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from quizapp.exports import typed_answers
from quizapp.exports.paper import written_traps
from quizapp.exports.typed_answers import Window
from quizapp.exports.worksheet import Worksheet, printable
from quizapp.maths.tree import Step, to_text
from quizapp.maths.units import unit_named
from quizapp.questions.question import Question, Table, Trap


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


@dataclass(frozen=True, slots=True)
class Category:
    """The variants of one template."""

    name: str
    draw: int  # how many of them one set holds
    items: tuple[Item, ...]


def categories(worksheet: Worksheet) -> list[Category]:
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
        items = tuple(_item(question, number) for number, question in enumerate(questions, 1))
        title = _one_line(questions[0].title)
        found.append(Category(f"{title} ({template})", min(draws[template], len(items)), items))
    return found


def to_html(text: str) -> str:
    return html.escape(printable(text), quote=False).replace("\n", "<br>")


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


def _item(question: Question, number: int) -> Item:
    name = f"{_one_line(question.title)} {number} (level {question.level})"
    text = f"<p>{to_html(question.text)}</p>"
    solution = _solution(question)
    if question.options:
        options = tuple(
            BankAnswer(to_html(o.text), o.correct, _feedback(question, question.trap(o.mistake, place)))
            for place, o in enumerate(question.options)
        )
        return Item(name, "multichoice", question.level, text, options, solution, "")
    text += f"<p><em>{typed_answers.how_to_type(question)}</em></p>"
    usual = "".join(
        f"<p>If you got {to_html(value)}:</p>{_feedback(question, trap)}"
        for value, trap in written_traps(question)
    )
    if typed_answers.is_numerical(question):
        numbers, prefixes = _numbers(question), _prefixes(question)
        return Item(name, "numerical", question.level, text, numbers, solution, usual, prefixes)
    return Item(name, "shortanswer", question.level, text, _spellings(question), solution, usual)


def _numbers(question: Question) -> tuple[BankAnswer, ...]:
    responses = [BankAnswer(window, True) for window in typed_answers.right_windows(question)]
    for trap in question.traps:
        if isinstance(trap.value, Fraction):
            window = typed_answers.window(trap.value, question.answer.places)
            responses.append(BankAnswer(window, False, _feedback(question, trap)))
    return tuple(responses)


def _prefixes(question: Question) -> tuple[str, ...]:
    unit = unit_named(question.answer.unit)
    # Moodle would take the minus of -₹130 for part of the unit, and mark a loss right for a profit.
    return ("₹", "Rs") if unit.dimension == "money" and not unit.signed else ()


def _spellings(question: Question) -> tuple[BankAnswer, ...]:
    responses: dict[str, BankAnswer] = {}
    for value, trap in ((question.answer.value, None), *((trap.value, trap) for trap in question.traps)):
        for text in typed_answers.spellings(value, question.answer.unit) if value is not None else ():
            responses.setdefault(text, BankAnswer(text, trap is None, _feedback(question, trap)))
    return tuple(responses.values())


def _feedback(question: Question, trap: Trap | None) -> str:
    if trap is None:
        return ""
    wrong, right = trap.wrong or trap.working, question.right_step(trap)
    working = _labelled("Wrong:", to_text(wrong)) if wrong else ""
    if right:
        working += _labelled("Right:", str(right).strip())
    said = _labelled(f"{trap.name}.", trap.feedback)
    return f"{said}{working}<p>{to_html(trap.remedy)}</p>"


def _labelled(label: str, text: str) -> str:
    # Moodle's XML reader drops a space that stands alone between a tag and a letter outside ASCII.
    return f"<p><strong>{to_html(label)} </strong>{to_html(text)}</p>"


def _solution(question: Question) -> str:
    parts = [_steps(question.steps), f"<p><strong>Answer: {to_html(question.answer.text)}</strong></p>"]
    if question.table:
        parts.append(_table(question.table))
    if question.shortcut:
        parts += ["<p><strong>Shortcut</strong></p>", _steps(question.shortcut)]
    return "".join(parts)


def _steps(steps: tuple[Step, ...]) -> str:
    # Working is plain Unicode, which needs no maths filter and survives every LMS's editor and phone app.
    return f"<ol>{''.join(f'<li>{to_html(str(step))}</li>' for step in steps)}</ol>"


def _table(table: Table) -> str:
    rows = ["".join(f"<th>{to_html(cell)}</th>" for cell in table.headers)]
    rows += ["".join(f"<td>{to_html(cell)}</td>" for cell in cells) for cells in table.rows]
    return f'<table border="1" cellpadding="4">{"".join(f"<tr>{row}</tr>" for row in rows)}</table>'
