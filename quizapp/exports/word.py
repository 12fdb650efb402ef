"""Word, for a teacher who wants to edit before printing."""

from collections.abc import Iterator, Sequence
from itertools import chain

from quizapp.exports import paper
from quizapp.exports.omml import equation
from quizapp.exports.pictures import pictures_of
from quizapp.exports.word_document import (
    INDENT,
    TAB,
    TWIPS_PER_MM,
    WIDTH,
    paragraph,
    run,
    sentence,
    tab_stops,
    table,
    write_document,
)
from quizapp.exports.word_pictures import POINTS_A_UNIT, Gallery
from quizapp.exports.word_stimulus import LINE, stimulus_height, text_height, write_stimulus
from quizapp.exports.worksheet import SPACE_MM, Progress, Worksheet, quietly
from quizapp.maths.tree import Step
from quizapp.questions.question import Option, Question
from quizapp.questions.sets import runs

_RULE = '<w:pBdr><w:bottom w:val="single" w:sz="8" w:space="1" w:color="000000"/></w:pBdr>'
_PAGE = 720  # points of height that are sure to fit
_HEAD = 110  # points for the school, the title and the line for a name


def write_sheets(worksheet: Worksheet, progress: Progress = quietly) -> bytes:
    layout = worksheet.layout
    footers = [_footer(layout.title, worksheet.caption(i)) for i in range(len(worksheet.sets))]
    gallery, sections = _each_set(worksheet, False, progress)
    return write_document(layout.title, footers, sections, layout.two_sided, gallery)


def write_key(worksheet: Worksheet, progress: Progress = quietly) -> bytes:
    title = worksheet.layout.title
    answers = paper.answer_table(worksheet)
    first = 115 * answers.caption_width  # in twips
    across = len(answers.rows[0]) - 1
    widths = [first, *[(WIDTH - first) // across] * across]
    gap = paragraph("Cell", "")
    opening = _masthead(worksheet, "Key") + gap + table(answers.headers, answers.rows, widths) + gap
    footers, sections = [_footer(title, "Key")], iter([opening])
    gallery = Gallery({})
    if worksheet.layout.key == "solutions":
        footers += [_footer(title, "Solutions", worksheet.caption(i)) for i in range(len(worksheet.sets))]
        gallery, solutions = _each_set(worksheet, True, progress)
        sections = chain(sections, solutions)
    return write_document(title, footers, sections, False, gallery)


def _each_set(worksheet: Worksheet, solved: bool, progress: Progress) -> tuple[Gallery, Iterator[str]]:
    figures = worksheet.figures(solved=solved)
    drawing = 0.8 if figures else 0  # its share of the time
    gallery = Gallery(pictures_of(figures, lambda share: progress(drawing * share)))

    def sections() -> Iterator[str]:
        for index in range(len(worksheet.sets)):
            yield (_solutions if solved else _sheet)(worksheet, index, gallery)
            progress(drawing + (1 - drawing) * (index + 1) / len(worksheet.sets))

    return gallery, sections()


def _footer(*parts: str) -> str:
    return " · ".join(filter(None, parts))


def _masthead(worksheet: Worksheet, label: str) -> str:
    layout = worksheet.layout
    school = paragraph("School", run(layout.school)) if layout.school else ""
    stops = tab_stops(("right", "none", WIDTH))
    return school + paragraph(
        "Masthead", run(layout.title) + TAB + run(label.replace(" ", "\u00a0")), extra=stops
    )


def _sheet(worksheet: Worksheet, index: int, gallery: Gallery) -> str:
    layout, each = worksheet.layout, worksheet.sets[index]
    name, roll = each.pupil.name, each.pupil.roll
    blanks = (("Name ", name), ("  Roll no. ", roll), ("  Date ", ""))
    edges = (5400, 7900, WIDTH)
    stops = [
        ("left", "none" if filled else "underscore", at)
        for (_, filled), at in zip(blanks, edges, strict=True)
    ]
    lines = "".join(run(label) + run(filled, bold=True) + TAB for label, filled in blanks)
    parts = [_masthead(worksheet, worksheet.label(index)), paragraph("Pupil", lines, extra=tab_stops(*stops))]
    parts += (
        paragraph("Instructions", run(text)) for text in (layout.instructions, each.pupil.advice) if text
    )
    parts.append(paragraph("Cell", "", extra=_RULE))
    space = round(SPACE_MM[layout.space] * TWIPS_PER_MM)
    room = _PAGE - _HEAD - text_height(layout.instructions) - text_height(each.pupil.advice)
    for whole in runs(each.questions):
        for places in _pagefuls(each.questions, whole, space / 20, _PAGE if whole[0] else room):
            parts.append(_shared(each.questions, places, gallery))
            for place in places:
                stem = _stem(place + 1, each.questions[place], gallery, len(places) == 1)
                parts += stem, _answer_space(each.questions[place], space, place != places[-1], gallery)
    return "".join(parts)


def _pagefuls(questions: Sequence[Question], places: range, space: float, room: float) -> Iterator[range]:
    """The questions on one stimulus, in as few groups as will each fit on a page under a copy of it."""
    stimulus = questions[places[0]].stimulus
    above = 2 * LINE + (stimulus_height(stimulus) if stimulus else 0)
    start, height = places[0], above
    for place in places:
        question = questions[place]
        rows = -(-len(question.options) // paper.options_across(question)) if question.options else 1
        tallest = max(map(_option_height, question.options), default=LINE)
        needed = text_height(question.wording) + rows * (tallest + 3) + space + 9
        if place > start and height + needed > room:
            yield range(start, place)
            start, height, room = place, above, _PAGE
        height += needed
    yield range(start, places.stop)


def _shared(questions: Sequence[Question], places: range, gallery: Gallery) -> str:
    stimulus = questions[places[0]].stimulus
    if len(places) == 1 or stimulus is None:
        return ""
    return paragraph("Shared", run(paper.heading(places)), keep=True) + write_stimulus(stimulus, gallery)


def _stem(number: int, question: Question, gallery: Gallery, alone: bool) -> str:
    label = run(f"{number}.", bold=True) + TAB
    if alone and question.stimulus:
        asked = paragraph("Working", sentence(question.wording), keep=True)
        return write_stimulus(question.stimulus, gallery, label) + asked
    return paragraph("Question", label + sentence(question.wording), keep=True)


def _option(index: int, option: Option, gallery: Gallery) -> str:
    label = run(f"{paper.option_label(index)} ")
    if option.figure:
        return label + gallery.show(option.figure)
    return label + (equation(option.formula) if option.formula else sentence(option.text))


def _option_height(option: Option) -> float:
    return option.figure.height * POINTS_A_UNIT if option.figure else text_height(option.text)


def _answer_space(question: Question, space: int, more: bool, gallery: Gallery) -> str:
    """The options or the line to write on. With `more`, they stay on the page of the next question."""
    if not question.options:
        look = tab_stops(("left", "none", 6800), ("left", "underscore", WIDTH))
        look += f'<w:spacing w:before="{space + 140}"/>'
        return paragraph("Working", TAB + run("Answer ") + TAB, keep=more, extra=look)
    parts = []
    across = paper.options_across(question)
    stops = tab_stops(
        *(("left", "none", INDENT + (WIDTH - INDENT) * n // across) for n in range(1, across + 1))
    )
    options = [_option(index, option, gallery) for index, option in enumerate(question.options)]
    for start in range(0, len(options), across):
        last = start + across >= len(options)
        look = stops + (f'<w:spacing w:after="{space}"/>' if last else "")
        parts.append(
            paragraph("Working", TAB.join(options[start : start + across]), keep=more or not last, extra=look)
        )
    return "".join(parts)


def _solutions(worksheet: Worksheet, index: int, gallery: Gallery) -> str:
    parts = [paragraph("Masthead", run(_footer("Solutions", worksheet.caption(index))), extra=_RULE)]
    questions = paper.worked_once(worksheet.sets[index].questions)
    for places in runs(questions):
        parts.append(_shared(questions, places, gallery))
        for place in places:
            question = questions[place]
            parts += _stem(place + 1, question, gallery, len(places) == 1), _solved(question, gallery)
    return "".join(parts)


def _steps(steps: tuple[Step, ...], gallery: Gallery) -> Iterator[str]:
    for step in steps:
        working = equation(paper.stacked(step.working)) if step.working else ""
        if step.figure is None:
            yield sentence(step.say) + run("  ") + working
        else:
            # Word centres an equation that has a paragraph to itself.
            yield from filter(
                None, (sentence(step.say), gallery.show(step.figure), working and run(" ") + working)
            )


def _solved(question: Question, gallery: Gallery) -> str:
    answer = sentence(question.answer.text, bold=True)
    marking = [
        sentence(text) + run(" — ") + sentence(paper.trap_note(trap), italic=True)
        for text, trap in paper.written_traps(question)
    ]
    for index, option in enumerate(question.options):
        if option.correct:
            answer = _option(index, option, gallery)
        elif note := paper.option_note(question, option):
            shown = run(paper.option_label(index)) if option.figure else _option(index, option, gallery)
            marking.append(shown + run(" — ") + sentence(note, italic=True))
    working = [run("Answer: ", bold=True) + answer, *_steps(question.steps, gallery)]
    after = [run("Shortcut", bold=True), *_steps(question.shortcut, gallery)] if question.shortcut else []
    after += marking
    grid = ""
    if question.table:
        columns = len(question.table.headers)
        widths = [min(1700, (WIDTH - INDENT) // columns)] * columns
        grid = table(question.table.headers, question.table.rows, widths, INDENT)
    return _together(working, bool(grid or after)) + grid + _together(after, False)


def _together(lines: list[str], more: bool) -> str:
    return "".join(paragraph("Working", line, keep=more or n < len(lines)) for n, line in enumerate(lines, 1))
