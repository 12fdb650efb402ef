"""Word, for a teacher who wants to edit before printing."""

from collections.abc import Iterator, Sequence
from itertools import chain

from quizapp.exports import paper, rubric
from quizapp.exports.omml import equation
from quizapp.exports.pictures import pictures_of
from quizapp.exports.word_column import WIDTH, WordColumn
from quizapp.exports.word_document import paragraph, run, sentence, table, write_document
from quizapp.exports.word_heading import RULE, masthead, section_heading, set_heading
from quizapp.exports.word_pictures import Gallery
from quizapp.exports.word_sheet import between_pair, in_margin, option_shown, shared, stem, write_questions
from quizapp.exports.worksheet import Progress, Worksheet, quietly
from quizapp.figures.figure import Figure
from quizapp.maths.tree import Step
from quizapp.questions.question import Question

_DRAWING = 0.8  # its share of the time, where there are figures


def write_sheets(worksheet: Worksheet, progress: Progress = quietly) -> bytes:
    layout, figures = worksheet.layout, worksheet.figures(solved=False)
    column = WordColumn.of(layout, _gallery(worksheet, figures, progress), layout.columns == 2)

    def sections() -> Iterator[str]:
        for index in _each_set(worksheet, figures, progress):
            head = set_heading(layout, worksheet.label(index), worksheet.sets[index].pupil, column.gallery)
            questions = write_questions(worksheet, index, column)
            yield from (head, questions) if column.compact else (head + questions,)

    footers = [_footer(layout.title, worksheet.caption(i)) for i in range(len(worksheet.sets))]
    return write_document(layout.title, footers, sections(), layout.two_sided, column)


def write_key(worksheet: Worksheet, progress: Progress = quietly) -> bytes:
    notes, worksheet = rubric.notes_for_marker(worksheet), worksheet.for_key()
    layout, solved = worksheet.layout, worksheet.layout.key == "solutions"
    figures = worksheet.figures(solved=True) if solved else []
    column = WordColumn.of(layout, _gallery(worksheet, figures, progress), False)
    answers = paper.answer_table(worksheet)
    first = 115 * answers.caption_width  # in twips
    across = len(answers.rows[0]) - 1
    widths = [first, *[(WIDTH - first) // across] * across]
    gap = paragraph("Cell", "")
    opening = (
        masthead(layout, "Key", column.gallery) + gap + table(answers.headers, answers.rows, widths) + gap
    )
    opening += "".join(paragraph("Instructions", run(note)) for note in notes)
    footers, sections = [_footer(layout.title, "Key")], iter([opening])
    if solved:
        named = paper.solutions_title(layout)
        footers += [_footer(layout.title, named, worksheet.caption(i)) for i in range(len(worksheet.sets))]
        each = (_solutions(worksheet, index, column) for index in _each_set(worksheet, figures, progress))
        sections = chain(sections, each)
    return write_document(layout.title, footers, sections, False, column)


def _gallery(worksheet: Worksheet, figures: Sequence[Figure], progress: Progress) -> Gallery:
    drawing, logo = _DRAWING * bool(figures), paper.logo_figure(worksheet.layout)
    return Gallery(
        pictures_of([*figures, logo] if logo else figures, lambda share: progress(drawing * share))
    )


def _each_set(worksheet: Worksheet, figures: Sequence[Figure], progress: Progress) -> Iterator[int]:
    drawing = _DRAWING * bool(figures)
    for index in range(len(worksheet.sets)):
        yield index
        progress(drawing + (1 - drawing) * (index + 1) / len(worksheet.sets))


def _footer(*parts: str) -> str:
    return " · ".join(filter(None, parts))


def _solutions(worksheet: Worksheet, index: int, column: WordColumn) -> str:
    layout, numbering = worksheet.layout, worksheet.numbering(index)
    title = _footer(paper.solutions_title(layout), worksheet.caption(index))
    parts = [paragraph("Masthead", run(title), extra=RULE)]
    questions = paper.worked_once(worksheet.sets[index].questions, numbering)
    headings = rubric.section_headings(layout, questions)
    for places in paper.printed_runs(questions, numbering):
        parts.append(section_heading(headings.get(places[0]), column, said=False))
        parts.append(shared(questions, places, numbering, column))
        for place in places:
            item, question = numbering.items[place], questions[place]
            marks = paper.marks_shown(layout, item, question)
            parts.append(stem(paper.number_of(item), question, marks.whole, len(places) == 1, column))
            parts += _solved(question, marks, column), between_pair() if item.branch == "a" else ""
    return "".join(parts)


def _steps(steps: tuple[Step, ...], marks: Sequence[str], column: WordColumn) -> Iterator[str]:
    for step, earned in zip(steps, marks, strict=True):
        working = equation(paper.stacked(step.working)) if step.working else ""
        lines = [sentence(step.say) + run("  ") + working]
        if step.figure:
            # Word centres an equation that has a paragraph to itself.
            lines = list(
                filter(None, (sentence(step.say), column.show(step.figure), working and run(" ") + working))
            )
        yield from lines[:-1]
        yield lines[-1] + in_margin(earned)


def _solved(question: Question, marks: paper.MarksShown, column: WordColumn) -> str:
    answer = sentence(question.answer.text, bold=True)
    marking = [
        sentence(text) + run(" — ") + sentence(paper.trap_note(trap), italic=True)
        for text, trap in paper.written_traps(question)
    ]
    for index, option in enumerate(question.options):
        if option.correct:
            answer = option_shown(index, option, column)
        elif note := paper.option_note(question, option):
            shown = run(paper.option_label(index)) if option.figure else option_shown(index, option, column)
            marking.append(shown + run(" — ") + sentence(note, italic=True))
    answer = run("Answer: ", bold=True) + answer + in_margin(marks.answer)
    steps = list(_steps(question.steps, marks.steps, column))
    working = [*steps, answer] if any(marks.steps) else [answer, *steps]
    shortcut = _steps(question.shortcut, [""] * len(question.shortcut), column)
    after = ([run("Shortcut", bold=True), *shortcut] if question.shortcut else []) + marking
    grid = ""
    if question.table:
        columns = len(question.table.headers)
        widths = [min(1700, column.room // columns)] * columns
        grid = table(question.table.headers, question.table.rows, widths, column.indent)
    return _together(working, bool(grid or after)) + grid + _together(after, False)


def _together(lines: list[str], more: bool) -> str:
    return "".join(paragraph("Working", line, keep=more or n < len(lines)) for n, line in enumerate(lines, 1))
