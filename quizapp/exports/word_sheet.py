"""The questions of one set in a Word file."""

from collections.abc import Iterator, Sequence

from quizapp.exports import paper, rubric
from quizapp.exports.omml import equation
from quizapp.exports.sections import Numbering
from quizapp.exports.word_column import WordColumn
from quizapp.exports.word_document import TAB, TWIPS_PER_MM, paragraph, run, sentence, tab_stops
from quizapp.exports.word_heading import section_heading
from quizapp.exports.word_stimulus import stimulus_height, write_stimulus
from quizapp.exports.worksheet import Worksheet
from quizapp.questions.question import Option, Question

_PAGE = 720  # points of height that are sure to fit
_HEAD = 110  # points for the school, the title and the line for a name
_FORMAL_HEAD = 60  # more for a logo, the time and the marks
_ANSWER_LINE = 3400  # twips


def write_questions(worksheet: Worksheet, index: int, column: WordColumn) -> str:
    layout, each, numbering = worksheet.layout, worksheet.sets[index], worksheet.numbering(index)
    questions, headings = each.questions, rubric.section_headings(layout, each.questions)
    spaces = [paper.answer_space(layout, item) for item in numbering.items]
    first_page: float = _PAGE - _HEAD - _FORMAL_HEAD * paper.is_formal(layout)
    first_page -= column.text_height(layout.instructions) + column.text_height(each.pupil.advice)
    parts = []
    for whole in paper.printed_runs(questions, numbering):
        parts.append(section_heading(headings.get(whole[0]), column))
        room = (_PAGE if whole[0] else first_page) - 4 * column.line * (whole[0] in headings)
        for places in _pagefuls(questions, whole, spaces, room, column):
            parts.append(shared(questions, places, numbering, column))
            for place in places:
                item, question = numbering.items[place], questions[place]
                marks = rubric.marks_figure(item.marks) if layout.sections else ""
                parts.append(stem(paper.number_of(item), question, marks, len(places) == 1, column))
                more = place != places[-1] or item.branch == "a"
                parts.append(_answer_space(question, spaces[place], more, column))
                parts.append(between_pair() if item.branch == "a" else "")
    return "".join(parts)


def _pagefuls(
    questions: Sequence[Question],
    places: range,
    spaces: Sequence[paper.AnswerSpace],
    room: float,
    column: WordColumn,
) -> Iterator[range]:
    """The questions on one stimulus, in as few groups as will each fit on a page under a copy of it."""
    stimulus = questions[places[0]].stimulus
    above = 2 * column.line + (stimulus_height(stimulus, column) if stimulus else 0)
    start, height = places[0], above
    for place in places:
        question = questions[place]
        rows = -(-len(question.options) // paper.options_across(question, column.share)) or 1
        tallest = max((_option_height(option, column) for option in question.options), default=column.line)
        space = spaces[place].millimetres * TWIPS_PER_MM / 20
        needed = column.text_height(question.wording) + rows * (tallest + 3) + space + 9
        if place > start and height + needed > room:
            yield range(start, place)
            start, height, room = place, above, _PAGE
        height += needed
    yield range(start, places.stop)


def shared(questions: Sequence[Question], places: range, numbering: Numbering, column: WordColumn) -> str:
    stimulus = questions[places[0]].stimulus
    if len(places) == 1 or stimulus is None:
        return ""
    heading = paragraph("Shared", run(paper.heading(places, numbering)), keep=True)
    return heading + write_stimulus(stimulus, column)


def between_pair() -> str:
    return paragraph("Working", run("OR", bold=True), keep=True, extra='<w:jc w:val="center"/>')


def in_margin(marks: str, *, bold: bool = False) -> str:
    """It ends a paragraph whose style has a tab stop at the column's right edge."""
    return TAB + run(marks, bold=bold) if marks else ""


def stem(number: str, question: Question, marks: str, alone: bool, column: WordColumn) -> str:
    label = run(number, bold=True) + TAB
    asked = sentence(question.wording) + in_margin(marks and f"[{marks}]", bold=True)
    if alone and question.stimulus:
        return write_stimulus(question.stimulus, column, label) + paragraph("Working", asked, keep=True)
    return paragraph("Question", label + asked, keep=True)


def option_shown(index: int, option: Option, column: WordColumn) -> str:
    label = run(f"{paper.option_label(index)} ")
    if option.figure:
        return label + column.show(option.figure)
    return label + (equation(option.formula) if option.formula else sentence(option.text))


def _option_height(option: Option, column: WordColumn) -> float:
    figure = option.figure
    return figure.height * column.scale(figure) if figure else column.text_height(option.text)


def _answer_space(question: Question, space: paper.AnswerSpace, more: bool, column: WordColumn) -> str:
    """The options or the line to write on. With `more`, they stay on the page of what follows."""
    height, edge = round(space.millimetres * TWIPS_PER_MM), column.width
    if not question.options:
        if not space.line:
            # The question above is kept with this, so that it is not tied to the next question.
            return paragraph("Cell", "", keep=more, extra='<w:spacing w:line="40" w:lineRule="exact"/>')
        look = tab_stops(("left", "none", edge - _ANSWER_LINE), ("left", "underscore", edge))
        look += f'<w:spacing w:before="{height + 140}"/>'
        return paragraph("Working", TAB + run("Answer ") + TAB, keep=more, extra=look)
    parts = []
    across = paper.options_across(question, column.share)
    stops = tab_stops(
        *(("left", "none", column.indent + column.room * n // across) for n in range(1, across + 1))
    )
    options = [option_shown(index, option, column) for index, option in enumerate(question.options)]
    for start in range(0, len(options), across):
        last = start + across >= len(options)
        look = stops + (f'<w:spacing w:after="{height}"/>' if last else "")
        parts.append(
            paragraph("Working", TAB.join(options[start : start + across]), keep=more or not last, extra=look)
        )
    return "".join(parts)
