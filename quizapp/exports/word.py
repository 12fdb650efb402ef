"""Word, for a teacher who wants to edit before printing."""

from collections.abc import Callable, Iterator
from itertools import chain

from quizapp.exports import paper
from quizapp.exports.omml import equation
from quizapp.exports.word_document import (
    INDENT,
    TAB,
    TWIPS_PER_MM,
    WIDTH,
    paragraph,
    run,
    tab_stops,
    table,
    write_document,
)
from quizapp.exports.worksheet import SPACE_MM, Progress, Worksheet, quietly
from quizapp.maths.numerals import unbroken
from quizapp.maths.tree import Step
from quizapp.questions.question import Option, Question

_RULE = '<w:pBdr><w:bottom w:val="single" w:sz="8" w:space="1" w:color="000000"/></w:pBdr>'


def write_sheets(worksheet: Worksheet, progress: Progress = quietly) -> bytes:
    layout = worksheet.layout
    footers = [_footer(layout.title, worksheet.caption(i)) for i in range(len(worksheet.sets))]
    return write_document(layout.title, footers, _each_set(worksheet, _sheet, progress), layout.two_sided)


def write_key(worksheet: Worksheet, progress: Progress = quietly) -> bytes:
    title = worksheet.layout.title
    answers = paper.answer_table(worksheet)
    first = 95 * answers.caption_width  # in twips
    across = len(answers.rows[0]) - 1
    widths = [first, *[(WIDTH - first) // across] * across]
    gap = paragraph("Cell", "")
    opening = _masthead(worksheet, "Key") + gap + table(answers.headers, answers.rows, widths) + gap
    footers, sections = [_footer(title, "Key")], iter([opening])
    if worksheet.layout.key == "solutions":
        footers += [_footer(title, "Solutions", worksheet.caption(i)) for i in range(len(worksheet.sets))]
        sections = chain(sections, _each_set(worksheet, _solutions, progress))
    return write_document(title, footers, sections, False)


def _each_set(
    worksheet: Worksheet, write: Callable[[Worksheet, int], str], progress: Progress
) -> Iterator[str]:
    for index in range(len(worksheet.sets)):
        yield write(worksheet, index)
        progress((index + 1) / len(worksheet.sets))


def _footer(*parts: str) -> str:
    return " · ".join(filter(None, parts))


def _masthead(worksheet: Worksheet, label: str) -> str:
    layout = worksheet.layout
    school = paragraph("School", run(layout.school)) if layout.school else ""
    stops = tab_stops(("right", "none", WIDTH))
    return school + paragraph(
        "Masthead", run(layout.title) + TAB + run(label.replace(" ", "\u00a0")), extra=stops
    )


def _sheet(worksheet: Worksheet, index: int) -> str:
    layout, each = worksheet.layout, worksheet.sets[index]
    name, roll = each.pupil.name, each.pupil.roll
    blanks = (("Name ", name), ("  Roll no. ", roll), ("  Date ", ""))
    places = (5400, 7900, WIDTH)
    stops = [
        ("left", "none" if filled else "underscore", at)
        for (_, filled), at in zip(blanks, places, strict=True)
    ]
    lines = "".join(run(label) + run(filled, bold=True) + TAB for label, filled in blanks)
    parts = [_masthead(worksheet, worksheet.label(index)), paragraph("Pupil", lines, extra=tab_stops(*stops))]
    parts += (
        paragraph("Instructions", run(text)) for text in (layout.instructions, each.pupil.advice) if text
    )
    parts.append(paragraph("Cell", "", extra=_RULE))
    space = round(SPACE_MM[layout.space] * TWIPS_PER_MM)
    parts += (_asked(number, question, space) for number, question in enumerate(each.questions, 1))
    return "".join(parts)


def _stem(number: int, question: Question) -> str:
    return paragraph("Question", run(f"{number}.", bold=True) + TAB + run(unbroken(question.text)), keep=True)


def _option(index: int, option: Option) -> str:
    shown = equation(option.formula) if option.formula else run(option.text)
    return run(f"{paper.option_label(index)} ") + shown


def _asked(number: int, question: Question, space: int) -> str:
    parts = [_stem(number, question)]
    if not question.options:
        look = tab_stops(("left", "none", 6800), ("left", "underscore", WIDTH))
        look += f'<w:spacing w:before="{space + 140}"/>'
        return parts[0] + paragraph("Working", TAB + run("Answer ") + TAB, extra=look)
    across = paper.options_across(question)
    stops = tab_stops(
        *(("left", "none", INDENT + (WIDTH - INDENT) * n // across) for n in range(1, across + 1))
    )
    options = [_option(index, option) for index, option in enumerate(question.options)]
    for start in range(0, len(options), across):
        last = start + across >= len(options)
        look = stops + (f'<w:spacing w:after="{space}"/>' if last else "")
        parts.append(
            paragraph("Working", TAB.join(options[start : start + across]), keep=not last, extra=look)
        )
    return "".join(parts)


def _solutions(worksheet: Worksheet, index: int) -> str:
    heading = paragraph("Masthead", run(_footer("Solutions", worksheet.caption(index))), extra=_RULE)
    questions = worksheet.sets[index].questions
    return heading + "".join(_solved(number, question) for number, question in enumerate(questions, 1))


def _steps(steps: tuple[Step, ...]) -> list[str]:
    return [
        run(f"{step.in_words}  ") + (equation(paper.stacked(step.working)) if step.working else "")
        for step in steps
    ]


def _solved(number: int, question: Question) -> str:
    answer = run(question.answer.text, bold=True)
    marking = [
        run(f"{text} — ") + run(paper.trap_note(trap), italic=True)
        for text, trap in paper.written_traps(question)
    ]
    for index, option in enumerate(question.options):
        if option.correct:
            answer = _option(index, option)
        elif note := paper.option_note(question, option):
            marking.append(_option(index, option) + run(" — ") + run(note, italic=True))
    working = [run("Answer: ", bold=True) + answer, *_steps(question.steps)]
    after = [run("Shortcut", bold=True), *_steps(question.shortcut)] if question.shortcut else []
    after += marking
    grid = ""
    if question.table:
        columns = len(question.table.headers)
        widths = [min(1700, (WIDTH - INDENT) // columns)] * columns
        grid = table(question.table.headers, question.table.rows, widths, INDENT)
    return _stem(number, question) + _together(working, bool(grid or after)) + grid + _together(after, False)


def _together(lines: list[str], more: bool) -> str:
    return "".join(paragraph("Working", line, keep=more or n < len(lines)) for n, line in enumerate(lines, 1))
